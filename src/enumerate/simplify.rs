//! Unit propagation, and the split of what is left into components that share no variable.

use petgraph::unionfind::UnionFind;
use varisat::{Lit, Var};

use crate::encode::Clauses;

/// Clauses over variables numbered from zero, and the variable of the whole formula that each is, ascending.
#[derive(Clone, Default)]
pub(super) struct Component {
    pub variables: Vec<Var>,
    pub clauses: Clauses,
}

/// Fills in the values that unit clauses force. `None` if they contradict each other.
pub(super) fn split(clauses: &Clauses, values: &mut [Option<bool>]) -> Option<Vec<Component>> {
    propagate(clauses, values)?;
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

fn propagate(clauses: &Clauses, values: &mut [Option<bool>]) -> Option<()> {
    // The clauses that hold each literal, as runs of one list.
    let mut starts = vec![0u32; 2 * values.len() + 1];
    clauses.iter().flatten().for_each(|literal| starts[literal.code()] += 1);
    (1..starts.len()).for_each(|k| starts[k] += starts[k - 1]);
    let mut holders = vec![0u32; starts[starts.len() - 1] as usize];
    for (k, literal) in clauses.iter().zip(0..).flat_map(|(clause, k)| clause.iter().map(move |l| (k, l))) {
        starts[literal.code()] -= 1;
        holders[starts[literal.code()] as usize] = k;
    }
    let mut unfalsified: Vec<_> = clauses.iter().map(|clause| clause.len()).collect();
    let mut pending: Vec<_> = (0..clauses.len()).filter(|&k| unfalsified[k] <= 1).collect();
    while let Some(k) = pending.pop() {
        let &last = clauses.get(k).iter().find(|l| values[l.index()] != Some(l.is_negative()))?;
        if values[last.index()].replace(last.is_positive()).is_none() {
            for &k in &holders[starts[(!last).code()] as usize..starts[(!last).code() + 1] as usize] {
                unfalsified[k as usize] -= 1;
                pending.extend((unfalsified[k as usize] <= 1).then_some(k as usize));
            }
        }
    }
    Some(())
}
