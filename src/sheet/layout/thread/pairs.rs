//! Finds the threads that a view shows end-on: each symbol, and the one circle that it belongs to.

use super::rings::Ring;
use crate::geom::{Bounds, BoxTree};
use crate::sheet::drawing::Line;
use crate::sheet::layout::Units;

/// The minor diameter of a coarse thread over the major. A fine one is shallower.
const DEPTH: std::ops::Range<f64> = 0.7..0.94;
/// The share of its circle that a thread's arc covers.
const THREE_QUARTERS: std::ops::Range<f64> = 0.62..0.92;
/// ISO 261: diameters and their coarse pitches.
const PITCHES: [(f64, f64); 14] = [
    (1.6, 0.35),
    (2.0, 0.4),
    (2.5, 0.45),
    (3.0, 0.5),
    (4.0, 0.7),
    (5.0, 0.8),
    (6.0, 1.0),
    (8.0, 1.25),
    (10.0, 1.5),
    (12.0, 1.75),
    (14.0, 2.0),
    (16.0, 2.0),
    (20.0, 2.5),
    (24.0, 3.0),
];
/// ASME B1.1: diameters in inches, and their coarse threads to the inch.
const UNIFIED: [(f64, f64); 12] = [
    (0.086, 56.0),
    (0.112, 40.0),
    (0.125, 40.0),
    (0.138, 32.0),
    (0.164, 32.0),
    (0.19, 24.0),
    (0.25, 20.0),
    (0.3125, 18.0),
    (0.375, 16.0),
    (0.5, 13.0),
    (0.625, 11.0),
    (0.75, 10.0),
];
const INCH: f64 = Units::In.millimetres();
/// No thread outside these tables is deeper than this share of its diameter.
const DEEPEST: f64 = 0.22;
/// The minor diameter is less than the major by one pitch (the drill) to this many (the root of the screw).
const MOST_PITCHES: f64 = 1.23;

pub(super) struct Thread<'a> {
    pub minor: &'a Ring,
    pub major: &'a Ring,
    /// Whether the inner circle is the symbol, as it is on a shank.
    pub inner_symbol: bool,
    /// Whether both circles are drawn like edges.
    pub is_only_named: bool,
}

/// What is known of a view's circles.
pub(super) struct Evidence<'a> {
    pub lines: &'a [Line],
    /// For each line, whether its pen is thin.
    pub thin: &'a [bool],
    /// The diameters that notes call for.
    pub callouts: &'a [f64],
    pub tolerance: f64,
}

impl Evidence<'_> {
    pub fn threads<'r>(&self, rings: &'r [Ring]) -> Vec<Thread<'r>> {
        let tree = BoxTree::new(rings.iter().map(|ring| Bounds::around(ring.center, 0.0)));
        let of_symbol = |symbol: &'r Ring| {
            let concentric = tree.meeting(&Bounds::around(symbol.center, 2.0 * self.tolerance));
            let is_arc = concentric.len() > 1 && self.is_three_quarters(symbol);
            let threads = concentric.into_iter().filter_map(|k| self.thread(symbol, is_arc, &rings[k]));
            threads.min_by(|a, b| self.rank(a).cmp(&self.rank(b)).then(depth(a).total_cmp(&depth(b))))
        };
        rings.iter().filter_map(of_symbol).collect()
    }

    /// The thread of which one ring is the symbol and the other the edge, if they can be.
    fn thread<'r>(&self, symbol: &'r Ring, is_arc: bool, edge: &'r Ring) -> Option<Thread<'r>> {
        let inner_symbol = symbol.radius < edge.radius;
        let (minor, major) = if inner_symbol { (symbol, edge) } else { (edge, symbol) };
        let ratio = minor.radius / major.radius;
        if !(DEPTH.start..1.0).contains(&ratio) {
            return None;
        }
        if is_arc {
            return self.is_whole(edge).then_some(Thread { minor, major, inner_symbol, is_only_named: false });
        }
        // A whole circle is a symbol only with a note or a thin pen, and a shallow one is more likely a chamfer.
        let is_only_named = !self.is_thin(major);
        let thread = Thread { minor, major, inner_symbol, is_only_named };
        let (is_named, is_coarse) = (self.is_named(&thread), self.is_coarse(&thread));
        let by_pen = !is_only_named && !self.is_thin(minor) && (is_named || is_coarse) && self.is_whole(major);
        let is_thread = !inner_symbol && DEPTH.contains(&ratio) && (by_pen || is_named && is_coarse);
        is_thread
            .then(|| Thread { is_only_named: is_only_named && self.is_whole(minor) && self.is_whole(major), ..thread })
    }

    /// Lower is likelier.
    fn rank(&self, thread: &Thread) -> [bool; 2] {
        [!self.is_named(thread), !self.is_coarse(thread)]
    }

    fn is_named(&self, thread: &Thread) -> bool {
        let (diameter, slack) = (2.0 * thread.major.radius, 2.0 * self.tolerance);
        let is_shallow = self.is_coarse(thread) || depth(thread) <= DEEPEST * diameter + slack;
        is_shallow && self.callouts.iter().any(|size| (size - diameter).abs() <= slack)
    }

    fn is_coarse(&self, thread: &Thread) -> bool {
        let slack = 2.0 * self.tolerance;
        let unified = UNIFIED.map(|(size, threads)| (size * INCH, INCH / threads));
        PITCHES.iter().chain(&unified).any(|(size, pitch)| {
            (size - 2.0 * thread.major.radius).abs() <= slack
                && (pitch - slack..=MOST_PITCHES * pitch + slack).contains(&depth(thread))
        })
    }

    fn is_thin(&self, ring: &Ring) -> bool {
        ring.lines.iter().all(|&k| self.thin[k])
    }

    fn is_whole(&self, ring: &Ring) -> bool {
        ring.cover(self.lines, self.tolerance) >= THREE_QUARTERS.end
    }

    fn is_three_quarters(&self, ring: &Ring) -> bool {
        THREE_QUARTERS.contains(&ring.cover(self.lines, self.tolerance)) && ring.hangs_free(self.lines, self.tolerance)
    }
}

/// The difference of the diameters.
fn depth(thread: &Thread) -> f64 {
    2.0 * (thread.major.radius - thread.minor.radius)
}
