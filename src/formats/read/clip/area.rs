//! What some paths enclose, under either fill rule.

use crate::geom::{Bounds, BoxTree, Curve2, Point2, Polygon, left_of, unit};

/// The boundary is held as chords that are true to this share of its size: a micrometre in a hundred millimetres.
const ACCURACY: f64 = 1e-5;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Rule {
    #[default]
    NonZero,
    EvenOdd,
}

/// A filled path of a mask, which adds to the area or takes from it.
pub(crate) struct Patch {
    /// Closed loops.
    pub curves: Vec<Curve2>,
    pub rule: Rule,
    pub adds: bool,
}

/// What some filled paths enclose. Where they overlap, the last one counts.
pub(crate) struct Area {
    /// Closed loops, as they were given.
    pub boundary: Vec<Curve2>,
    /// For each path: its rule, and whether it adds.
    rules: Vec<(Rule, bool)>,
    /// Each with the position of its path.
    chords: Vec<([Point2; 2], usize)>,
    tree: BoxTree<2>,
    pub bounds: Bounds<2>,
}

impl Area {
    /// The union of paths, each of which is the curves of closed loops.
    pub fn new(paths: Vec<(Vec<Curve2>, Rule)>) -> Self {
        Self::of_patches(paths.into_iter().map(|(curves, rule)| Patch { curves, rule, adds: true }).collect())
    }

    pub fn of_patches(patches: Vec<Patch>) -> Self {
        let bounds = Bounds::all(patches.iter().flat_map(|patch| &patch.curves).map(Curve2::bounds));
        let mut chords = Vec::new();
        for (k, patch) in patches.iter().enumerate() {
            for points in patch.curves.iter().map(|curve| curve.polyline(ACCURACY * bounds.diagonal())) {
                chords.extend(points.windows(2).map(|ends| ([ends[0], ends[1]], k)));
            }
        }
        let tree = BoxTree::new(chords.iter().map(|chord| Bounds::of(chord.0)));
        let rules = patches.iter().map(|patch| (patch.rule, patch.adds)).collect();
        Self { boundary: patches.into_iter().flat_map(|patch| patch.curves).collect(), rules, chords, tree, bounds }
    }

    /// What lies inside an odd number of these polygons.
    pub fn of_polygons(polygons: &[Polygon]) -> Self {
        let sides = polygons.iter().flat_map(Polygon::sides).filter(|[a, b]| a != b);
        Self::new(vec![(sides.map(|[a, b]| Curve2::Line(a, b)).collect(), Rule::EvenOdd)])
    }

    pub fn of_box(bounds: &Bounds<2>) -> Self {
        Self::of_polygons(&[Polygon::of_box(bounds)])
    }

    /// How far the boundary may be from where it is taken to be.
    pub fn error(&self) -> f64 {
        ACCURACY * self.bounds.diagonal()
    }

    /// On the boundary, either answer may come.
    pub fn contains(&self, p: &Point2) -> bool {
        // The ends of two curves can differ by rounding. A ray that is off by a hair is level with neither.
        let level = p.y + ACCURACY * self.error();
        let mut passes = Vec::new();
        self.tree.search(
            |b| b.high.x >= p.x && (b.low.y..=b.high.y).contains(&level),
            |k| {
                let ([a, b], path) = self.chords[k];
                if (a.y > level) != (b.y > level) && a.x + (b.x - a.x) * (level - a.y) / (b.y - a.y) > p.x {
                    passes.push((path, if b.y > a.y { 1 } else { -1 }));
                }
            },
        );
        passes.sort_unstable();
        let topmost = passes.chunk_by(|a, b| a.0 == b.0).rfind(|own| match self.rules[own[0].0].0 {
            Rule::NonZero => own.iter().map(|pass| pass.1).sum::<i32>() != 0,
            Rule::EvenOdd => own.len() % 2 == 1,
        });
        topmost.is_some_and(|own| self.rules[own[0].0].1)
    }

    /// Whether a box is plainly inside. One that is near the boundary may be inside too.
    pub fn holds(&self, bounds: &Bounds<2>) -> bool {
        self.tree.meeting(&bounds.grown(self.error())).is_empty() && self.contains(&bounds.center())
    }

    /// Whether some point of the boundary is within `reach`.
    pub fn borders(&self, p: &Point2, reach: f64) -> bool {
        let nearby = self.tree.meeting(&Bounds::around(*p, reach)).into_iter().map(|k| self.chords[k].0);
        nearby.map(|[a, b]| Curve2::Line(a, b)).any(|chord| chord.distance(p) <= reach)
    }

    /// The parameters, in no order, at which a curve meets the boundary.
    pub fn crossings(&self, curve: &Curve2) -> Vec<f64> {
        let mut found = Vec::new();
        for [a, b] in self.tree.meeting(&curve.bounds().grown(self.error())).into_iter().map(|k| self.chords[k].0) {
            let normal = left_of(unit(b - a));
            let is_on_chord = |t: &f64| Curve2::Line(a, b).distance(&curve.at(*t)) <= self.error();
            found.extend(curve.crossings(&normal, a.coords.dot(&normal)).into_iter().filter(is_on_chord));
        }
        found
    }
}
