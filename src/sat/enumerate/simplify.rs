//! The split of what is not forced into components that share no variable.

use petgraph::unionfind::UnionFind;
use varisat::{Lit, Var};

use super::propagate::Propagator;
use crate::sat::encode::Clauses;

/// Clauses over variables numbered from zero, and the variable of the whole formula that each is, ascending.
#[derive(Clone, Default)]
pub(super) struct Component {
    pub variables: Vec<Var>,
    pub clauses: Clauses,
}

/// Fills in the values that are plainly forced. `None` if they contradict each other.
pub(super) fn split(clauses: &Clauses, values: &mut [Option<bool>]) -> Option<Vec<Component>> {
    Propagator::new(clauses, values)?.probe()?;
    let holds = |literal: &Lit| values[literal.index()] == Some(literal.is_positive());
    let free = |literal: &&Lit| values[literal.index()].is_none();
    let open: Vec<_> = clauses.iter().filter(|clause| !clause.iter().any(holds)).collect();
    let mut linked = UnionFind::new(values.len());
    for clause in &open {
        clause.iter().filter(free).map(|literal| literal.index()).reduce(|a, b| {
            linked.union(a, b);
            a
        });
    }
    let (mut components, mut of_root) = (Vec::<Component>::new(), vec![None; values.len()]);
    let mut places = vec![(0, Var::from_index(0)); values.len()];
    for k in (0..values.len()).filter(|&k| values[k].is_none()) {
        let component = *of_root[linked.find_mut(k)].get_or_insert_with(|| {
            components.push(Component::default());
            components.len() - 1
        });
        places[k] = (component, Var::from_index(components[component].variables.len()));
        components[component].variables.push(Var::from_index(k));
    }
    for clause in open {
        let component = places[clause.iter().find(free)?.index()].0;
        components[component]
            .clauses
            .push(clause.iter().filter(free).map(|l| places[l.index()].1.lit(l.is_positive())));
    }
    Some(components)
}
