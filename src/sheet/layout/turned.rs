//! Makes a drawing of one view of a turned part.
//!
//! Its diameters become a second view, from its end, so that the same clauses and the same verifier hold. The widest
//! circle is the outline. Which others show depends on the solid, so they are doubtful, and the solver settles them.

use std::f64::consts::TAU;

use super::text::{Annotation, Meaning, Measure};
use super::{Reading, figure, spans};
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Tolerance, Vector2};
use crate::sheet::drawing::{Doubt, DoubtKind, Drawing, Line, Side, Style, View};

/// The side that the drawn view is taken for.
pub(super) const PROFILE: Side = Side::Front;
/// Where along a line its mirror image is looked for.
const STATIONS: [f64; 3] = [0.1, 0.47, 0.9];

/// The diameters that the texts show to be round, in millimetres.
struct Rounds {
    signed: Vec<f64>,
    threads: Vec<std::ops::RangeInclusive<f64>>,
}

/// A line through the middle of a view.
#[derive(Clone, Copy)]
struct Axis {
    /// The coordinate that runs across it.
    across: usize,
    level: f64,
    near: f64,
}

/// Whether a text has a diameter sign, without which one view is no turned part.
pub(super) fn is_signed(annotation: &Annotation) -> bool {
    matches!(&annotation.meaning, Meaning::Dimension(dimension) if dimension.measure == Measure::Diameter)
}

/// The reading of a turned part, from that of its one view. `None` if that is not one.
pub(super) fn revolve(mut reading: Reading, annotations: &[Annotation]) -> Option<Reading> {
    let (noise, mut view) = (reading.drawing.noise, reading.drawing.views.pop()?);
    let (rounds, bounds) = (Rounds::of(annotations, reading.evidence.unit), view.bounds());
    let near = noise.max(Tolerance::TIGHT * bounds.diagonal());
    let axes = [1, 0].map(|across| Axis { across, level: bounds.center()[across], near });
    let signs = |axis: &Axis| axis.diameters(&view).into_iter().filter(|&drawn| rounds.has_sign(drawn)).count();
    let (section, placement) = (reading.sections.first(), reading.placements.first()?);
    let hatched = section
        .map(|section| section.hatched_box())
        .map(|b| Bounds::of([b.low, b.high].map(|p| placement.point(&view, &p))));
    // A section that is alone and has an axis drawn through it is of a turned part, even with no sign that can be read.
    let has_centre_line = |axis: &Axis| {
        let ends = section.iter().flat_map(|section| section.centre_lines.iter().map(Curve2::ends));
        ends.into_iter().any(|ends| ends.iter().all(|end| axis.radius(&placement.point(&view, end)) <= 2.0 * near))
    };
    let is_half = |axis: &Axis| {
        hatched.is_some_and(|b| b.low[axis.across] >= axis.level - near || b.high[axis.across] <= axis.level + near)
    };
    let axis = axes
        .into_iter()
        .filter(|axis| (signs(axis) > 0 || has_centre_line(axis)) && axis.is_of_turned(&view, is_half(axis)))
        .max_by_key(signs)?;

    let shanks: Vec<_> = axis.diameters(&view).into_iter().filter(|&drawn| rounds.is_thread(drawn)).collect();
    let is_symbol = |drawn: f64| drawn <= near || !rounds.has_sign(drawn) && rounds.is_root(drawn, &shanks);
    let lines = view.lines.clone();
    view.lines.retain(|line| !(axis.diameter(line).is_some_and(is_symbol) && axis.is_covered(line, &lines)));
    let unsigned =
        axis.diameters(&view).into_iter().filter(|&drawn| !rounds.has_sign(drawn) && !rounds.is_thread(drawn));
    let unsigned: Vec<_> = unsigned.map(figure).collect();
    if !unsigned.is_empty() {
        let message = "have no diameter sign, and were made round like the rest; a second view settles it";
        reading
            .doubts
            .push(Doubt::new(DoubtKind::Unseen, format!("The widths of {} mm {message}.", unsigned.join(", "))));
    }
    let end = if axis.across == 1 { Side::Right } else { Side::Top };
    let circles = View::standard(end, axis.circles(&view));
    reading.drawing = Drawing { noise, ..Drawing::register(vec![view, circles]) };
    reading.evidence.end_view = Some(end);
    reading.assumptions.push("The part is turned about the middle line of its one view.".to_owned());
    Some(reading)
}

impl Rounds {
    fn of(annotations: &[Annotation], usual: f64) -> Self {
        let mut rounds = Self { signed: Vec::new(), threads: Vec::new() };
        for annotation in annotations {
            match &annotation.meaning {
                Meaning::Dimension(dimension) if is_signed(annotation) => {
                    rounds.signed.push(dimension.size.millimetres(usual))
                }
                Meaning::Hole(hole) => {
                    rounds.signed.extend(hole.steps().filter_map(|step| Some(step.diameter?.millimetres(usual))));
                    rounds.threads.extend(hole.thread.iter().map(|thread| thread.drills()));
                }
                _ => {}
            }
        }
        rounds
    }

    fn has_sign(&self, drawn: f64) -> bool {
        self.signed.iter().any(|&stated| spans::agree(stated, drawn))
    }

    fn is_thread(&self, drawn: f64) -> bool {
        self.threads.iter().any(|sizes| spans::agree(*sizes.end(), drawn))
    }

    /// Whether a diameter may be the minor one of a thread that has one of these major ones.
    fn is_root(&self, drawn: f64, majors: &[f64]) -> bool {
        let mut drawn_threads =
            self.threads.iter().filter(|sizes| majors.iter().any(|&major| spans::agree(*sizes.end(), major)));
        !self.is_thread(drawn) && drawn_threads.any(|sizes| sizes.contains(&drawn))
    }
}

impl Axis {
    fn radius(&self, p: &Point2) -> f64 {
        (p[self.across] - self.level).abs()
    }

    /// That of the cylinder whose silhouette a line is, if it runs along the axis.
    fn diameter(&self, line: &Line) -> Option<f64> {
        let is_parallel = line.curve.is_line() && line.curve.bounds().extent()[self.across] <= self.near;
        is_parallel.then(|| 2.0 * self.radius(&line.curve.at(0.5)))
    }

    fn diameters(&self, view: &View) -> Vec<f64> {
        self.distinct(view.lines.iter().filter_map(|line| self.diameter(line)).collect())
    }

    /// The sizes above zero, ascending and each once.
    fn distinct(&self, mut sizes: Vec<f64>) -> Vec<f64> {
        sizes.retain(|&size| size > self.near);
        sizes.sort_by(f64::total_cmp);
        sizes.dedup_by(|next, kept| *next - *kept <= self.near);
        sizes
    }

    /// Whether a line lies within the outline, and is no part of it.
    fn is_covered(&self, line: &Line, lines: &[Line]) -> bool {
        let (middle, along) = (line.curve.at(0.5), Vector2::ith(1 - self.across, 1.0));
        let passes_outside = |curve: &Curve2| {
            let crossings = curve.crossings(&along, middle.coords.dot(&along));
            crossings.into_iter().any(|t| self.radius(&curve.at(t)) > self.radius(&middle) + self.near)
        };
        lines.iter().any(|other| passes_outside(&other.curve))
    }

    /// Whether a view is the same on both sides, and has no circle, which would be a cross hole or a plate's.
    /// The two sides of a half section differ.
    fn is_of_turned(&self, view: &View, is_half: bool) -> bool {
        let reach = 2.0 * self.near;
        let tree = BoxTree::new(view.lines.iter().map(|line| line.curve.bounds()));
        let is_drawn = |p: Point2| {
            tree.meeting(&Bounds::around(p, reach)).iter().any(|&k| view.lines[k].curve.distance(&p) <= reach)
        };
        let mirrored = |p: Point2| p + Vector2::ith(self.across, 2.0 * (self.level - p[self.across]));
        let is_closed =
            |curve: &Curve2| curve.circle().is_some_and(|(_, radius)| curve.length() > TAU * radius - reach);
        let mut firm = view.lines.iter().filter(|line| !line.doubtful).map(|line| &line.curve);
        firm.all(|curve| !is_closed(curve) && (is_half || STATIONS.iter().all(|&t| is_drawn(mirrored(curve.at(t))))))
    }

    /// A circle for each distance from the axis at which a line ends or turns back.
    fn circles(&self, view: &View) -> Vec<Line> {
        let levels = super::axes::levels(view.lines.iter().map(|line| &line.curve), self.across);
        let radii = self.distinct(levels.into_iter().map(|level| (level - self.level).abs()).collect());
        let circle = |(k, &radius): (usize, &f64)| Line {
            doubtful: k + 1 < radii.len(),
            ..Line::new(Curve2::arc(Point2::origin(), radius, 0.0, TAU), Style::Visible)
        };
        radii.iter().enumerate().map(circle).collect()
    }
}
