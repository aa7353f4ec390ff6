//! Takes the symbol of a thread out of a view that shows it from the side.

use crate::geom::{Curve2, Point2, Vector2};
use crate::sheet::drawing::{Line, Style};
use crate::sheet::layout::axes::step_to;

/// A thread as a view shows it from the side.
pub(super) struct Profile {
    /// The view's coordinate that runs across the thread.
    pub across: usize,
    pub center: f64,
    pub tolerance: f64,
}

/// A line along a thread.
struct Flank {
    line: usize,
    ends: [Point2; 2],
    /// Whether another feature has a line at its level.
    is_shared: bool,
}

impl Profile {
    fn is_at(&self, p: &Point2, radius: f64) -> bool {
        ((p[self.across] - self.center).abs() - radius).abs() <= self.tolerance
    }

    /// The lines along the thread at a radius.
    pub fn flanks<'a>(&self, view: &'a [Option<Line>], radius: f64) -> impl Iterator<Item = (usize, &'a Line)> {
        let lines = view.iter().enumerate().filter_map(|(k, line)| Some((k, line.as_ref()?)));
        lines.filter(move |(_, line)| {
            line.curve.is_line()
                && line.curve.bounds().extent()[self.across] <= self.tolerance
                && self.is_at(&line.curve.at(0.5), radius)
        })
    }

    /// The lines at the radius of the `symbol` that run beside the bore. One at a level that another feature has
    /// `taken` may be that feature's, in whole or in part.
    fn symbol_flanks(&self, view: &[Option<Line>], kept: f64, symbol: f64, taken: &[f64]) -> Vec<Flank> {
        let along = Vector2::ith(1 - self.across, 1.0);
        let bores: Vec<_> = self.flanks(view, kept).map(|(_, line)| line.curve.range(&along)).collect();
        let is_beside_bore = |line: &Line| {
            let (low, high) = line.curve.range(&along);
            bores.is_empty() || bores.iter().any(|bore| high.min(bore.1) > low.max(bore.0))
        };
        let own = self
            .flanks(view, symbol)
            .filter(|(_, line)| (symbol < kept || line.style == Style::Hidden) && is_beside_bore(line));
        let flank = |(line, drawn): (usize, &Line)| {
            let nearest = step_to(taken, drawn.curve.at(0.5)[self.across]);
            Flank {
                line,
                ends: drawn.curve.ends(),
                is_shared: nearest.is_some_and(|step| step.abs() <= self.tolerance),
            }
        };
        own.map(flank).collect()
    }

    /// Removes the lines of the symbol and the line that ends the thread. If no line is drawn at the `kept` radius,
    /// they move there instead.
    pub fn strip(&self, view: &mut [Option<Line>], kept: f64, symbol: f64, taken: &[f64]) {
        let along = 1 - self.across;
        let stops: Vec<_> =
            self.flanks(view, kept).flat_map(|(_, line)| line.curve.ends()).map(|end| end[along]).collect();
        let flanks = self.symbol_flanks(view, kept, symbol, taken);
        let ends: Vec<_> = flanks.iter().flat_map(|flank| flank.ends).collect();
        let is_shared = flanks.iter().any(|flank| flank.is_shared);
        let on_flank = |p: &Point2| ends.iter().any(|end| (end - p).norm() <= 2.0 * self.tolerance);
        let inwards =
            |p: Point2| p + Vector2::ith(self.across, (kept - symbol) * (p[self.across] - self.center).signum());
        for (k, slot) in view.iter_mut().enumerate() {
            let Some(Line { curve: Curve2::Line(a, b), style, .. }) = *slot else { continue };
            let level = |p: &Point2| (p[along] - a[along]).abs() <= self.tolerance;
            let spans = (a[self.across] - self.center) * (b[self.across] - self.center) < 0.0
                && [a, b].iter().all(|p| self.is_at(p, kept.max(symbol)));
            let ends_bore = stops.iter().any(|stop| (stop - a[along]).abs() <= self.tolerance);
            // The dashes of a flank can stop short of the floor of a hole that is tapped all the way.
            let ends_thread = level(&b) && spans && (ends.iter().any(level) || ends_bore && !ends.is_empty());
            let flank = flanks.iter().find(|flank| flank.line == k);
            // Where a thread runs to the floor, the step from the bore to the symbol can be a line of its own.
            let steps = |[p, q]: [Point2; 2]| on_flank(&p) && self.is_at(&q, kept) && !on_flank(&q);
            let is_step = level(&b) && (a - b).norm() < kept.min(symbol) && (steps([a, b]) || steps([b, a]));
            if is_step || is_shared && (flank.is_some_and(|flank| flank.is_shared) || ends_thread) {
                slot.iter_mut().for_each(|line| line.doubtful = true);
            } else if stops.is_empty() || (ends_thread && ends_bore && symbol > kept) {
                let moved = |p: Point2| if on_flank(&p) || ends_thread && symbol > kept { inwards(p) } else { p };
                for line in slot.iter_mut().filter(|_| style == Style::Hidden) {
                    line.curve = Curve2::Line(moved(a), moved(b));
                    // The circle next to the symbol may be that of a chamfer, which has no lines along the bore.
                    line.doubtful |= stops.is_empty() && flank.is_some();
                }
            } else if flank.is_some() || (ends_thread && !ends_bore) {
                *slot = None;
            }
        }
    }
}
