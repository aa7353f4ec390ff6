//! Clauses that count the connected groups of the nodes that are on, by eliminating one node after another (the
//! method of Rankooh and Rintanen, 2022, for reachability).
//!
//! A node that goes leaves a link between each two of its neighbours, which holds if both were linked to it. A node that
//! is on and has no link left when it goes is the last of its group. So the clauses force one such "root" for each group,
//! and allow a model with no more. Their number grows with the square of the most neighbours that a node has as it goes.

use std::collections::{BTreeMap, BTreeSet};

use varisat::Lit;

use super::{Formula, Meaning};

/// Something that takes new variables and clauses.
pub(crate) trait Sink {
    fn fresh(&mut self) -> Lit;
    fn clause(&mut self, literals: &[Lit]);
}

impl Sink for Formula {
    fn fresh(&mut self) -> Lit {
        self.variable(Meaning::Link)
    }

    fn clause(&mut self, literals: &[Lit]) {
        self.add(literals.iter().copied());
    }
}

/// The order in which the nodes go, each with the neighbours that it then has.
pub(crate) struct Elimination {
    order: Vec<(usize, Vec<usize>)>,
    links: BTreeSet<[usize; 2]>,
    widest: usize,
    /// Whether every node left its links. Otherwise a group can have more than one root.
    pub exact: bool,
}

fn key(a: usize, b: usize) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

fn pairs(nodes: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    nodes.iter().enumerate().flat_map(|(k, &b)| nodes[..k].iter().map(move |&a| [a, b]))
}

impl Elimination {
    /// The node with the fewest neighbours goes first. One with more than `widest` leaves no links.
    pub fn new(nodes: usize, links: impl IntoIterator<Item = [usize; 2]>, widest: usize) -> Self {
        let links: BTreeSet<_> = links.into_iter().filter(|[a, b]| a != b).map(|[a, b]| key(a, b)).collect();
        let mut neighbours = vec![BTreeSet::new(); nodes];
        for &[a, b] in &links {
            neighbours[a].insert(b);
            neighbours[b].insert(a);
        }
        let mut waiting: BTreeSet<_> = (0..nodes).map(|node| (neighbours[node].len(), node)).collect();
        let (mut order, mut exact) = (Vec::new(), true);
        while let Some((_, node)) = waiting.pop_first() {
            let around: Vec<_> = std::mem::take(&mut neighbours[node]).into_iter().collect();
            let leaves_links = around.len() <= widest;
            exact &= leaves_links;
            for &other in &around {
                waiting.remove(&(neighbours[other].len(), other));
                neighbours[other].remove(&node);
                neighbours[other].extend(around.iter().filter(|&&third| leaves_links && third != other));
                waiting.insert((neighbours[other].len(), other));
            }
            order.push((node, around));
        }
        Self { order, links, widest, exact }
    }

    /// For each node, a literal that is true if it is the root of its group. `on` says which nodes are on.
    pub fn roots(&self, on: &[Lit], sink: &mut impl Sink) -> Vec<Lit> {
        // For two nodes without a link of their own, a literal for each node that has gone and may link them.
        let mut detours: BTreeMap<[usize; 2], Vec<Lit>> = BTreeMap::new();
        let mut roots = on.to_vec();
        for (node, around) in self.order.iter().filter(|(_, around)| !around.is_empty()) {
            let mut reaches = BTreeMap::new();
            for &other in around {
                let literal = detours.remove(&key(*node, other)).map_or(on[other], |ways| one_of(ways, sink));
                reaches.insert(other, literal);
            }
            roots[*node] = sink.fresh();
            let clause: Vec<_> = reaches.values().copied().chain([!on[*node], roots[*node]]).collect();
            sink.clause(&clause);
            for [a, b] in pairs(around).filter(|pair| around.len() <= self.widest && !self.links.contains(pair)) {
                let through = sink.fresh();
                for needed in [on[*node], reaches[&a], reaches[&b]] {
                    sink.clause(&[!through, needed]);
                }
                detours.entry([a, b]).or_default().push(through);
            }
        }
        roots
    }
}

/// A literal that can be true only if one of these is.
fn one_of(mut ways: Vec<Lit>, sink: &mut impl Sink) -> Lit {
    if let [only] = ways[..] {
        return only;
    }
    let any = sink.fresh();
    ways.push(!any);
    sink.clause(&ways);
    any
}

#[cfg(test)]
mod tests {
    use petgraph::unionfind::UnionFind;

    use super::*;
    use crate::base::budget::Budget;
    use crate::sat::enumerate::{Cheapest, Sat};

    #[test]
    fn the_fewest_roots_are_the_groups_of_every_subset_of_a_grid() {
        let links: Vec<_> = (0..9)
            .flat_map(|k| [[k, k + 3], [k, if k % 3 < 2 { k + 1 } else { k }]])
            .filter(|link| link[1] < 9)
            .collect();
        for subset in 0..1 << 9 {
            let is_on = |node: usize| subset >> node & 1 == 1;
            let mut groups = UnionFind::new(9);
            links.iter().filter(|link| link.iter().all(|&node| is_on(node))).for_each(|&[a, b]| _ = groups.union(a, b));
            let count = (0..9).filter(|&node| is_on(node) && groups.find(node) == node).count();

            let mut formula = Formula::default();
            let on: Vec<_> = (0..9).map(|_| formula.fresh()).collect();
            (0..9).for_each(|node| formula.add([on[node].var().lit(is_on(node))]));
            let roots = Elimination::new(9, links.iter().copied(), 9).roots(&on, &mut formula);
            let sat = Sat::new(&formula.clauses, formula.variables.len(), &Budget::default());
            let mut cheapest = Cheapest::new(sat, roots.into_iter().map(|root| (root, 3)));
            assert!(cheapest.next().unwrap().is_some());
            assert_eq!(cheapest.paid, 3 * count as u64, "{subset:09b}");
        }
    }
}
