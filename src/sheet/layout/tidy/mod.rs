//! Makes a noisy drawing exact.
//!
//! Takes a drawing of standard views and a tolerance. Returns one in which what was equal within the tolerance is
//! equal: coordinates in all the views that share their axis, radii, ends and the curves they meet, tangents. Sizes
//! come out as dimensioned, or round if they plainly are. No line moves by much more than the tolerance.

mod apart;
pub(super) mod askew;
mod carrier;
mod chords;
pub(super) mod ends;
mod figure;
pub(super) mod free;
mod levels;
pub(super) mod reach;
mod relations;
pub(super) mod rings;
pub(super) mod round;
pub(super) mod squared;
pub(super) mod stated;
mod steps;
mod symmetry;
mod system;
#[cfg(test)]
mod tests;

use super::STAGE;
use super::axes::{self, Axes};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::Id;
use crate::sheet::drawing::{Drawing, Line};
use figure::{Figure, Gauge, RADII};
use levels::Measurement;
use stated::Stated;

use system::{Relation, System, UnknownId};

/// Two roundings of one level differ by up to a tolerance, and a third measurement can be further out.
pub(super) const WIDE: f64 = 1.5;
/// Two true levels can be that close too, as the bore of a tapped hole and a plain one are.
pub(super) const NARROW: f64 = 0.75;

/// What is known of a drawing's errors.
#[derive(Clone, Copy)]
pub(super) struct Precision<'a> {
    /// How far apart two points that should be one can be.
    pub tolerance: f64,
    /// The most by which two measurements of one size differ.
    pub accuracy: f64,
    /// How far the centre or the radius of a nearly whole circle is likely to be out.
    pub ring_error: f64,
    /// How many tolerances wide a cluster of coordinates may be and still be one level.
    pub widest: f64,
    /// Whether arcs were fitted to points, so that a short one's centre is in doubt.
    pub fitted: bool,
    /// The steps of round sizes, coarsest first.
    pub steps: &'static [f64],
    pub stated: &'a [Stated],
}

impl Precision<'_> {
    /// For a drawing that has true arcs, and whose sizes are to stay as they are.
    pub fn within(tolerance: f64) -> Self {
        Self {
            tolerance,
            accuracy: tolerance,
            ring_error: tolerance,
            widest: WIDE,
            fitted: false,
            steps: &[],
            stated: &[],
        }
    }
}

pub(super) fn tidy(drawing: &Drawing, precision: Precision, budget: &Budget) -> Result<Drawing> {
    let Some(axes) = drawing.views.iter().map(Axes::of).collect::<Option<Vec<_>>>() else { return Ok(drawing.clone()) };
    let mut views: Vec<_> = drawing.views.iter().zip(&axes).map(|(view, axes)| axes.flipped(&view.lines)).collect();
    axes::align(&mut views, &axes, precision.tolerance);
    // The centre of a short arc is known only once its tangents hold. The second pass then finds what it equals.
    for precision in [Precision { steps: &[], stated: &[], ..precision }, precision] {
        if precision.fitted {
            views.iter_mut().for_each(|lines| *lines = chords::bent(lines, &precision));
        }
        views = pass(&views, &axes, &precision, budget)?;
    }
    let mut tidied = drawing.views.clone();
    tidied.iter_mut().zip(views).zip(&axes).for_each(|((view, lines), axes)| view.lines = axes.flipped(&lines));
    let mut tidied = Drawing { noise: precision.tolerance, ..Drawing::register_again(tidied) };
    steps::restore(drawing, &mut tidied);
    Ok(tidied)
}

fn pass(views: &[Vec<Line>], axes: &[Axes], precision: &Precision, budget: &Budget) -> Result<Vec<Vec<Line>>> {
    let tolerance = precision.tolerance;
    let carriers: Vec<_> = views.iter().map(|lines| carrier::carriers(lines, tolerance)).collect();
    let figures = |measure: &mut figure::Measure| -> Vec<Vec<Figure>> {
        let of_view = |view: usize| {
            let gauge = &mut Gauge { view, axes: axes[view].space, precision, measure: &mut *measure };
            carriers[view].iter().map(|carrier| Figure::of(carrier, gauge)).collect()
        };
        (0..views.len()).map(of_view).collect()
    };
    // The figures are made twice: once to gather their measurements, and once with the unknowns that those form.
    let mut measurements: [Vec<Measurement>; RADII + 1] = Default::default();
    figures(&mut |quantity, measurement| {
        measurements[quantity].push(measurement);
        UnknownId::new(0)
    });
    let mut system = System::new(tolerance);
    let reach = |quantity: usize| if quantity == RADII { tolerance / 2.0 } else { tolerance };
    let unknowns: [_; RADII + 1] =
        std::array::from_fn(|k| levels::cluster(&measurements[k], reach(k), precision.widest, &mut system));
    let mut taken = [0; RADII + 1];
    let figures = figures(&mut |quantity, _| {
        taken[quantity] += 1;
        unknowns[quantity][taken[quantity] - 1]
    });
    let levels = round::dimensioned(&figures, axes);
    for (axis, unknowns) in unknowns[..RADII].iter().enumerate() {
        stated::spread(precision.stated, axis, (&levels, unknowns), &mut system, tolerance);
    }
    let mut relations: Vec<_> =
        figures.iter().flat_map(|view| relations::relations(view, &system, tolerance)).collect();
    relations.sort_by_key(|relation| relation.0);
    for (_, relation) in relations {
        budget.check(STAGE)?;
        system.impose(relation);
    }
    for stated in precision.stated {
        budget.check(STAGE)?;
        stated.relation(&levels, &system, tolerance).into_iter().for_each(|relation| system.insist(relation));
    }
    for (unknown, value) in round::sizes(&figures, axes, &system, precision) {
        budget.check(STAGE)?;
        system.impose(Relation::Equals(unknown, value));
    }
    for relation in symmetry::relations(&figures, axes, &system, tolerance) {
        budget.check(STAGE)?;
        system.impose(relation);
    }
    Ok(figures.iter().map(|view| view.iter().flat_map(|figure| figure.lines(&system)).collect()).collect())
}
