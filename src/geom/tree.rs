//! A static bounding-box hierarchy. Items are known by their position in the list it was built from.
//!
//! It is built once and never changed, and most have a few dozen items: a median split builds in less time than
//! an R-tree takes to load, and its order of visits does not depend on the platform.

use super::Bounds;
use crate::base::effort;

const LEAF: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct BoxTree<const D: usize> {
    items: Vec<(Bounds<D>, u32)>,
    /// A heap: node `k` has children `2k + 1` and `2k + 2`, which halve its run of `items`.
    nodes: Vec<Bounds<D>>,
}

impl<const D: usize> BoxTree<D> {
    pub fn new(boxes: impl IntoIterator<Item = Bounds<D>>) -> Self {
        let items: Vec<_> = boxes.into_iter().zip(0..).filter(|(b, _)| !b.is_empty()).collect();
        let count = items.len();
        effort::add(20 * count as u64);
        let mut tree = Self { items, nodes: vec![Bounds::empty(); 2 * count.div_ceil(LEAF).next_power_of_two()] };
        tree.split(0, 0, count);
        tree
    }

    fn split(&mut self, node: usize, from: usize, to: usize) {
        let run = &mut self.items[from..to];
        if run.len() <= LEAF {
            self.nodes[node] = Bounds::all(run.iter().map(|item| item.0));
            return;
        }
        let spread = Bounds::of(run.iter().map(|item| item.0.center())).extent();
        let axis = (0..D).fold(0, |best, k| if spread[k] > spread[best] { k } else { best });
        let key = |b: &Bounds<D>| b.low[axis] + b.high[axis];
        let half = run.len() / 2;
        run.select_nth_unstable_by(half, |a, b| key(&a.0).total_cmp(&key(&b.0)).then(a.1.cmp(&b.1)));
        self.split(2 * node + 1, from, from + half);
        self.split(2 * node + 2, from + half, to);
        self.nodes[node] = self.nodes[2 * node + 1].union(&self.nodes[2 * node + 2]);
    }

    /// Visits each item whose box passes `test`, which must also pass every box that contains such a box.
    pub fn search(&self, test: impl Fn(&Bounds<D>) -> bool, mut visit: impl FnMut(usize)) {
        self.descend(0, 0, self.items.len(), &test, &mut visit);
    }

    fn descend(
        &self,
        node: usize,
        from: usize,
        to: usize,
        test: &impl Fn(&Bounds<D>) -> bool,
        visit: &mut impl FnMut(usize),
    ) {
        effort::add(2);
        if from == to || !test(&self.nodes[node]) {
            return;
        }
        if to - from <= LEAF {
            self.items[from..to].iter().filter(|item| test(&item.0)).for_each(|item| visit(item.1 as usize));
        } else {
            let middle = from + (to - from) / 2;
            self.descend(2 * node + 1, from, middle, test, visit);
            self.descend(2 * node + 2, middle, to, test, visit);
        }
    }

    /// The items whose boxes pass `test`, in ascending order.
    pub fn matching(&self, test: impl Fn(&Bounds<D>) -> bool) -> Vec<usize> {
        let mut found = Vec::new();
        self.search(test, |k| found.push(k));
        found.sort_unstable();
        found
    }

    /// The items whose boxes meet `window`, in ascending order.
    pub fn meeting(&self, window: &Bounds<D>) -> Vec<usize> {
        self.matching(|b| b.meets(window))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Point2;

    #[test]
    fn finds_what_a_scan_finds() {
        for count in [0, 1, 8, 9, 17, 33, 200] {
            let boxes: Vec<_> = (0..count)
                .map(|k| Bounds::around(Point2::new((k * 7 % 23) as f64, (k * 5 % 17) as f64), 1.0))
                .collect();
            let window = Bounds::around(Point2::new(8.0, 6.0), 3.5);
            let scanned: Vec<_> = (0..count).filter(|&k| boxes[k].meets(&window)).collect();
            assert_eq!(BoxTree::new(boxes).meeting(&window), scanned);
        }
    }
}
