//! Reconciles views that disagree on a size or a position by a few percent.
//!
//! Two views that share an axis have their lines at the same levels along it. A level that only one has, near a level
//! that only the other has, is one level drawn twice. Each reconciled drawing trusts the views in one order, and says
//! what it moved.

use super::axes::{self, Axes, step_to};
use super::figure;
use super::tidy::{self, Precision, reach};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Curve2, Ellipse, Vector2};
use crate::sheet::drawing::{Drawing, Line, Problem, ProblemKind};

/// Levels within this share of the size agree.
const AGREE: f64 = 1e-3;
/// A level moves by up to this share of the size to one that also lacks a partner.
const MOST_MOVE: f64 = 0.06;
/// It moves by up to this share to any level.
const SLIP: f64 = 0.008;
const MOST_DRAWINGS: usize = 4;

/// One level of one view, moved to where a trusted view has it.
#[derive(Clone, Copy, PartialEq)]
struct Move {
    view: usize,
    coordinate: usize,
    from: f64,
    to: f64,
    /// How far the whole view was shifted first.
    shift: f64,
    trusted: usize,
}

/// Where a level that lacks a partner may move if no other lacks one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Liberty {
    /// To a level that it misses by a slip of the hand.
    Slips,
    /// To the next level on either side, though other lines account for that one.
    Neighbours,
}

/// The drawings in which the views agree, least changed first, each with a problem for each change. None if the views
/// agree already.
pub(crate) fn reconcile(drawing: &Drawing, liberty: Liberty, budget: &Budget) -> Result<Vec<(Drawing, Vec<Problem>)>> {
    let Some(axes) = drawing.views.iter().map(Axes::of).collect::<Option<Vec<_>>>() else { return Ok(Vec::new()) };
    // A section has levels that no other view has, and need not be as large as the part.
    if drawing.views.iter().any(|view| !view.scope.is_whole()) {
        return Ok(Vec::new());
    }
    let views: Vec<_> = drawing.views.iter().zip(&axes).map(|(view, axes)| axes.flipped(&view.lines)).collect();
    let (count, size) = (views.len(), drawing.size());
    let tolerance = drawing.noise.max(AGREE * size);
    let orders = (0..count).flat_map(|first| {
        [1, count - 1].map(|step| (0..count).map(|k| (first + k * step) % count).collect::<Vec<_>>())
    });
    let mut options: Vec<(Vec<Vec<Line>>, Vec<Move>)> = Vec::new();
    let sides: &[f64] = if liberty == Liberty::Slips { &[0.0] } else { &[1.0, -1.0] };
    for (order, &side) in orders.flat_map(|order| sides.iter().map(move |side| (order.clone(), side))) {
        budget.check(super::STAGE)?;
        let mut views = views.clone();
        let mut moves: Vec<_> =
            (0..3).flat_map(|axis| agree_along(&mut views, &axes, &order, (axis, side), tolerance, size)).collect();
        moves.sort_by_key(|change| (change.view, change.coordinate));
        if !moves.is_empty() && options.iter().all(|option| option.1 != moves) {
            options.push((views, moves));
        }
    }
    // One view that is wrong is likelier than two.
    options.sort_by_key(|(_, moves)| (moves.chunk_by(|a, b| a.view == b.view).count(), moves.len()));
    let finish = |(moved, moves): (Vec<Vec<Line>>, Vec<Move>)| {
        let mut reconciled = drawing.clone();
        for ((view, lines), axes) in reconciled.views.iter_mut().zip(moved).zip(&axes) {
            view.lines = axes.flipped(&lines);
            reach::extend(&mut view.lines, 2.0 * SLIP * size, tolerance);
        }
        let problems = moves.iter().map(|change| problem(drawing, &axes, change, tolerance)).collect();
        Ok((tidy::tidy(&Drawing::register(reconciled.views), Precision::within(tolerance), budget)?, problems))
    };
    options.into_iter().take(MOST_DRAWINGS).map(finish).collect()
}

/// Moves the levels of each view along one axis to those of the first view in `order` that has the axis. One
/// that is left over moves to the next level on the `side` that the sign gives.
fn agree_along(
    views: &mut [Vec<Line>],
    axes: &[Axes],
    order: &[usize],
    (axis, side): (usize, f64),
    tolerance: f64,
    size: f64,
) -> Vec<Move> {
    let mut sharing = order.iter().filter_map(|&view| Some((view, axes[view].find(axis)?)));
    let Some((trusted, own)) = sharing.next() else { return Vec::new() };
    let known = Levels::of(&views[trusted], own, tolerance);
    let mut moves = Vec::new();
    for (view, coordinate) in sharing {
        let shift = known.shift_for(&Levels::of(&views[view], coordinate, tolerance), tolerance);
        views[view].iter_mut().for_each(|line| line.curve = line.curve.shifted(Vector2::ith(coordinate, shift)));
        let found = Levels::of(&views[view], coordinate, tolerance);
        let (strays, vacant) = (found.unmatched(&known, tolerance), known.unmatched(&found, tolerance));
        let mut steps = paired(&strays, &vacant, MOST_MOVE * size);
        let unpaired: Vec<_> = strays.into_iter().filter(|stray| steps.iter().all(|step| step.0 != *stray)).collect();
        steps.extend(unpaired.into_iter().filter_map(|stray| {
            let slip = step_to(&known.firm, stray).filter(|step| step.abs() <= SLIP * size);
            let beside = known.firm.iter().map(|level| level - stray).filter(|step| step * side > 0.0);
            let next = beside.filter(|step| step.abs() <= MOST_MOVE * size).min_by(|a, b| a.abs().total_cmp(&b.abs()));
            Some((stray, stray + slip.or(next)?))
        }));
        let moved = |value: f64| {
            steps.iter().find(|step| (step.0 - value).abs() <= tolerance).map_or(value, |step| value + step.1 - step.0)
        };
        views[view].iter_mut().for_each(|line| line.curve = warped(&line.curve, coordinate, moved));
        if side != 0.0 {
            let known = slant_ends(&views[trusted], own, size);
            steps.extend(match_slants(&mut views[view], coordinate, &known, tolerance, size));
        }
        moves.extend(steps.iter().map(|&(from, to)| Move { view, coordinate, from, to, shift, trusted }));
    }
    moves
}

fn is_slanted(curve: &Curve2, size: f64) -> bool {
    curve.is_line() && curve.bounds().extent().min() > SLIP * size
}

/// The levels at which slanted lines end.
fn slant_ends(lines: &[Line], coordinate: usize, size: f64) -> Levels {
    let all = axes::levels(lines.iter().map(|line| &line.curve).filter(|curve| is_slanted(curve, size)), coordinate);
    Levels { firm: all.clone(), all }
}

/// A cut corner is slanted in each view, over the same range. Moves the ends of slanted lines to those that the
/// trusted view has, whatever else lies at their level, and returns the moves.
fn match_slants(lines: &mut [Line], coordinate: usize, known: &Levels, tolerance: f64, size: f64) -> Vec<(f64, f64)> {
    let found = slant_ends(lines, coordinate, size);
    let steps = paired(&found.unmatched(known, tolerance), &known.unmatched(&found, tolerance), MOST_MOVE * size);
    let moved = |value: f64| steps.iter().find(|step| (step.0 - value).abs() <= tolerance).map_or(value, |step| step.1);
    for line in lines.iter_mut().filter(|line| is_slanted(&line.curve, size)) {
        line.curve = warped(&line.curve, coordinate, moved);
    }
    steps
}

/// A view's levels along one coordinate, ascending.
struct Levels {
    all: Vec<f64>,
    /// Those that another view must show: not the ends of a line that runs on smoothly into a curve.
    firm: Vec<f64>,
}

impl Levels {
    fn of(lines: &[Line], coordinate: usize, tolerance: f64) -> Self {
        let curves = || lines.iter().map(|line| &line.curve);
        let mut joints: Vec<_> =
            curves().filter(|curve| !curve.is_line()).flat_map(Curve2::ends).map(|end| end[coordinate]).collect();
        joints.sort_by(f64::total_cmp);
        let mut firm = Vec::new();
        for curve in curves() {
            let is_square = curve.bounds().extent()[coordinate] <= tolerance;
            let is_corner =
                |level: &f64| is_square || step_to(&joints, *level).is_none_or(|step| step.abs() > tolerance);
            firm.extend(
                curve.ends().map(|end| end[coordinate]).into_iter().filter(|_| curve.is_line()).filter(is_corner),
            );
            firm.extend(curve.extremes(&Vector2::ith(coordinate, 1.0)).into_iter().map(|t| curve.at(t)[coordinate]));
        }
        firm.sort_by(f64::total_cmp);
        firm.dedup_by(|next, kept| *next - *kept <= tolerance);
        Self { all: axes::levels(curves(), coordinate), firm }
    }

    fn unmatched(&self, other: &Self, tolerance: f64) -> Vec<f64> {
        self.firm
            .iter()
            .copied()
            .filter(|&level| step_to(&other.all, level).is_none_or(|step| step.abs() > tolerance))
            .collect()
    }

    /// Views of different sizes can be lined up by either side or by their middles: the shift that matches most.
    fn shift_for(&self, other: &Self, tolerance: f64) -> f64 {
        let excess = self.all.last().zip(other.all.last()).map_or(0.0, |(own, other)| own - other);
        let misses = |shift: &f64| {
            other
                .firm
                .iter()
                .filter(|&&level| step_to(&self.all, level + shift).is_none_or(|step| step.abs() > tolerance))
                .count()
        };
        [0.0, excess, excess / 2.0].into_iter().min_by_key(misses).unwrap_or(0.0)
    }
}

/// Pairs of a stray and a vacant level, nearest first, each level in at most one.
fn paired(strays: &[f64], vacant: &[f64], reach: f64) -> Vec<(f64, f64)> {
    let near = |&stray: &f64| {
        let next = vacant.partition_point(|&level| level < stray);
        vacant[next.saturating_sub(2)..].iter().take(4).map(move |&level| (stray, level))
    };
    let mut candidates: Vec<_> = strays.iter().flat_map(near).filter(|(from, to)| (to - from).abs() <= reach).collect();
    candidates.sort_by(|a, b| (a.1 - a.0).abs().total_cmp(&(b.1 - b.0).abs()));
    let mut pairs: Vec<(f64, f64)> = Vec::new();
    for (from, to) in candidates {
        if pairs.iter().all(|pair| pair.0 != from && pair.1 != to) {
            pairs.push((from, to));
        }
    }
    pairs
}

/// The curve with one coordinate of its ends, or of its sides if it is round, mapped. A circle stays a circle.
fn warped(curve: &Curve2, coordinate: usize, moved: impl Fn(f64) -> f64) -> Curve2 {
    let along = Vector2::ith(coordinate, 1.0);
    let (low, high) = curve.circle().map_or_else(
        || curve.range(&along),
        |(center, radius)| (center[coordinate] - radius, center[coordinate] + radius),
    );
    let (down, up) = (moved(low) - low, moved(high) - high);
    match curve {
        Curve2::Line(a, b) => Curve2::Line(
            a + along * (moved(a[coordinate]) - a[coordinate]),
            b + along * (moved(b[coordinate]) - b[coordinate]),
        ),
        _ if high <= low || high + up <= low + down => curve.clone(),
        Curve2::Ellipse(e) if e.radius().is_some() && curve.extremes(&along).len() < 2 && !e.is_full() => {
            curve.shifted(along * (down + up))
        }
        Curve2::Ellipse(e) if e.radius().is_some() => {
            let stretch = 1.0 + (up - down) / (high - low);
            Curve2::Ellipse(Ellipse {
                center: e.center + along * down.midpoint(up),
                u: e.u * stretch,
                v: e.v * stretch,
                ..*e
            })
        }
        _ => {
            let rate = (up - down) / (high - low);
            curve.mapped(|p| p + along * (down + rate * (p[coordinate] - low)), |v| v + along * rate * v[coordinate])
        }
    }
}

fn problem(drawing: &Drawing, axes: &[Axes], change: &Move, tolerance: f64) -> Problem {
    let (view, k) = (&drawing.views[change.view], change.coordinate);
    let (low, sign) = (view.bounds().low, axes[change.view].signs[k]);
    let [from, to] = [change.from, change.to].map(|level| (level - change.shift) * sign);
    let has_level =
        |curve: &&Curve2| step_to(&axes::levels([*curve], k), from).is_some_and(|step| step.abs() <= tolerance);
    let lines = view.lines.iter().map(|line| &line.curve).filter(has_level);
    let marked = lines.min_by(|a, b| a.bounds().extent()[k].total_cmp(&b.bounds().extent()[k]));
    let points = marked.into_iter().flat_map(|curve| curve.polyline(tolerance)).map(|p| (p - low).into()).collect();
    let (side, trusted) = (["from the left", "from the bottom"][k], &drawing.views[change.trusted].name);
    let message = format!(
        "{} view: a line is {} {side}, where the {trusted} view has it at {}; the {trusted} view was trusted",
        view.name,
        figure(from - low[k]),
        figure(to - low[k])
    );
    Problem { kind: ProblemKind::SizeMismatch, view: view.name.clone(), points, message }
}
