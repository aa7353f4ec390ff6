//! Finds the loose dimensions and the chamfer notes that the lines of a reading plainly contradict.
//!
//! A number is held against a line only if nothing else on the sheet agrees with either of them.

use std::f64::consts::FRAC_PI_3;

use super::circles::Circles;
use super::{Notes, nearness};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Bounds, Curve2, Point2, Vector2};
use crate::sheet::drawing::{Doubt, DoubtKind, View};
use crate::sheet::layout::placement::Placement;
use crate::sheet::layout::spans::{Loose, agree, distance};
use crate::sheet::layout::text::{self, Annotation, Chamfer, Dimension, Length, Meaning, Measure};
use crate::sheet::layout::{Reading, STAGE, axes, figure};

/// A number stands within this share of its line's length from the middle.
const CENTRED: f64 = 0.25;
/// The radius of a shorter arc, in radians, is too badly known to contradict a number.
const SHORTEST_ARC: f64 = FRAC_PI_3;
/// A chamfer's line has the stated size to this share.
const CHAMFER_SLACK: f64 = 0.1;

pub(super) fn contradicted(reading: &Reading, notes: &Notes, circles: &Circles, budget: &Budget) -> Result<Vec<Doubt>> {
    let usual = reading.evidence.unit;
    let agreeing = |loose: &Loose| reading.placements.iter().find_map(|view| loose.agreeing(view.factor, usual));
    let claimed: Vec<_> = notes.loose.iter().filter_map(agreeing).map(|span| span.tips).collect();
    // At a scale that the user has set against the sheet, every dimension is wrong, and the size has a doubt for that.
    if claimed.is_empty() {
        return Ok(Vec::new());
    }
    let is_claimed = |[a, b]: &[Point2; 2]| claimed.iter().any(|tips| tips.contains(a) && tips.contains(b));
    let open = notes.loose.iter().filter(|loose| agreeing(loose).is_none() && !loose.shares_line);
    let linear = open.filter(|loose| loose.between.first().is_some_and(|tips| !is_claimed(tips)));
    let has_line = |annotation: &Annotation| {
        let is_own = |loose: &&Loose| (loose.text.at - annotation.text.at).norm() <= text::half_width(&annotation.text);
        notes.loose.iter().filter(is_own).any(|loose| !loose.between.is_empty() || agreeing(loose).is_some())
    };
    let mut doubts = Vec::new();
    for loose in linear {
        budget.check(STAGE)?;
        doubts.extend(of_line(loose, reading));
    }
    for annotation in notes.annotations {
        budget.check(STAGE)?;
        doubts.extend(of_circle(annotation, reading, circles).filter(|_| !has_line(annotation)));
    }
    Ok(doubts)
}

fn doubt(words: &str, stated: f64, drawn: &str, view: &View, points: [Point2; 2]) -> Doubt {
    let message =
        format!("The dimension {words:?} says {} mm, and its {drawn}. The solid is as drawn.", figure(stated));
    let corner = view.bounds().low;
    Doubt::new(DoubtKind::Dimension, message).at(&view.name, points.map(|p| (p - corner).into()).to_vec())
}

/// Whether neither rounding nor noise explains how a drawn length differs from a stated one.
fn differs(size: Length, drawn: f64, reading: &Reading) -> bool {
    let (stated, rounding) = (size.millimetres(reading.evidence.unit), size.rounding(reading.evidence.unit));
    !agree(stated, drawn) && (stated - drawn).abs() > rounding + 2.0 * nearness(reading)
}

fn of_line(loose: &Loose, reading: &Reading) -> Option<Doubt> {
    let Some(Meaning::Dimension(Dimension { is_plain: true, count: None, measure, .. })) =
        text::meaning(&loose.text.text)
    else {
        return None;
    };
    let tips = loose.between.first()?;
    let off_centre = (loose.text.at - nalgebra::center(&tips[0], &tips[1])).dot(&(tips[1] - tips[0])).abs();
    let placement = nearest_view(reading, tips).filter(|_| off_centre <= CENTRED * distance(tips).powi(2))?;
    let view = reading.drawing.views.iter().find(|view| view.name == placement.name)?;
    let points = tips.map(|tip| placement.point(view, &tip));
    let (along, slack) = ((points[1] - points[0]).iamax(), 2.0 * nearness(reading));
    let curves = || view.lines.iter().map(|line| &line.curve);
    let mut levels = axes::levels(curves(), along);
    levels.extend(curves().filter_map(|curve| Some(curve.circle()?.0[along])));
    levels.sort_by(f64::total_cmp);
    let level =
        |p: Point2| axes::step_to(&levels, p[along]).filter(|step| step.abs() <= slack).map(|step| p[along] + step);
    let drawn = (level(points[1])? - level(points[0])?).abs();
    let is_square = (points[1] - points[0])[1 - along].abs() <= slack;
    // In a chain whose other numbers were not read, its own two levels lie to each side of it.
    let (middle, stated) =
        (placement.point(view, &loose.text.at)[along], loose.size.millimetres(reading.evidence.unit));
    let is_own = |low: &f64| {
        let is_centred = (low + stated / 2.0 - middle).abs() <= CENTRED * stated;
        is_centred && axes::step_to(&levels, low + stated).is_some_and(|step| step.abs() <= slack)
    };
    // A diameter may be dimensioned from the axis.
    let is_halved = measure == Measure::Diameter && !differs(loose.size, 2.0 * drawn, reading);
    (is_square && !is_halved && !levels.iter().any(is_own) && stated > 0.0 && differs(loose.size, drawn, reading))
        .then(|| doubt(&loose.text.text, stated, &format!("line is {} mm long", figure(drawn)), view, points))
}

/// The view that a dimension lies beside, unless another figure is nearer.
fn nearest_view<'r>(reading: &'r Reading, tips: &[Point2; 2]) -> Option<&'r Placement> {
    let gap = |figure: &Bounds<2>| (-figure.intersection(&Bounds::of(*tips)).extent()).sup(&Vector2::zeros()).norm();
    let nearest = reading.placements.iter().min_by(|a, b| gap(&a.window).total_cmp(&gap(&b.window)))?;
    reading.pictures.iter().all(|picture| gap(&picture.bounds) > gap(&nearest.window)).then_some(nearest)
}

fn of_circle(annotation: &Annotation, reading: &Reading, circles: &Circles) -> Option<Doubt> {
    let (size, times, name) = match &annotation.meaning {
        Meaning::Dimension(Dimension { measure: Measure::Radius, size, is_plain: true, .. }) => (*size, 2.0, "radius"),
        Meaning::Dimension(Dimension { measure: Measure::Diameter, size, is_plain: true, .. }) => {
            (*size, 1.0, "diameter")
        }
        Meaning::Hole(hole) if hole.is_understood() && !hole.lacks_signs && hole.thread.is_none() => {
            (hole.bore.diameter?, 1.0, "diameter")
        }
        _ => return None,
    };
    if circles.count(size, times) > 0 {
        return None;
    }
    let pointed = circles.pointed_at(&annotation.text);
    // The leader of a neighbour can pass the text too, and that neighbour has the size of its circle.
    let is_free = |radius: f64| !circles.notes.annotations.iter().any(|other| states(other, radius, reading));
    let &(view, center, ring) =
        pointed.iter().find(|(_, _, ring)| ring.sweep >= SHORTEST_ARC && is_free(ring.radius))?;
    let drawn = 2.0 * ring.radius / times;
    let points = [-ring.radius, ring.radius].map(|by| center + Vector2::x() * by);
    let (stated, words) =
        (size.millimetres(reading.evidence.unit), format!("circle has a {name} of {} mm", figure(drawn)));
    differs(size, drawn, reading)
        .then(|| doubt(&annotation.text.text, stated, &words, &reading.drawing.views[view], points))
}

/// Whether an annotation gives a circle of this radius its size.
fn states(annotation: &Annotation, radius: f64, reading: &Reading) -> bool {
    let fits = |size: Length, times: f64| !differs(size, times * radius, reading);
    match &annotation.meaning {
        Meaning::Dimension(dimension) if dimension.measure == Measure::Linear => false,
        Meaning::Dimension(dimension) => {
            fits(dimension.size, if dimension.measure == Measure::Radius { 1.0 } else { 2.0 })
        }
        Meaning::Hole(hole) => {
            hole.steps().filter_map(|step| step.diameter).any(|diameter| fits(diameter, 2.0))
                || hole.thread.as_ref().is_some_and(|thread| thread.drills().contains(&(2.0 * radius)))
        }
        _ => false,
    }
}

/// A doubt for each chamfer note that no slanted line has the size of.
pub(super) fn missing_chamfers(reading: &Reading, annotations: &[Annotation]) -> Vec<Doubt> {
    let near = nearness(reading);
    let is_drawn = |chamfer: &Chamfer| {
        let size = chamfer.size.millimetres(reading.evidence.unit);
        let has_size = |curve: &Curve2| {
            let legs = curve.bounds().extent();
            let is_leg = |leg: &f64| (leg - size).abs() <= CHAMFER_SLACK * size + 2.0 * near;
            curve.is_line() && legs.min() > near && legs.iter().any(is_leg)
        };
        reading.drawing.views.iter().flat_map(|view| &view.lines).any(|line| has_size(&line.curve))
    };
    let is_missing = |own: &&Annotation| matches!(&own.meaning, Meaning::Chamfer(chamfer) if !is_drawn(chamfer));
    let message = |own: &Annotation| {
        format!("No view shows the chamfer of the note {}, and the solid may lack it.", own.quoted())
    };
    annotations
        .iter()
        .filter(is_missing)
        .map(|own| Doubt::new(DoubtKind::Unused, message(own)).on_sheet(own.place()))
        .collect()
}
