//! The steps from ink to strokes, in their order.

use nalgebra::Matrix3;

use super::arrows::{self, Head};
use super::dashes::{self, Pattern};
use super::follow::Follower;
use super::ink::Ink;
use super::pens::{self, Pen};
use super::section::Gauge;
use super::square::Pose;
use super::stroke::Stroke;
use super::{STAGE, fillets, hidden, joints, mask, mend, overhangs, skeleton, strokes, tangents, warp, words};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};

use crate::sheet::lettering::scanned::Lettering;
use crate::sheet::pixels::Pixels;

/// A line tells how the sheet lies if it has this many pens, and is straight for this many pixels between crossings.
const LONG: f64 = 15.0;
const LONG_SEED: usize = 24;
/// In a drawing, at least this share of the strokes' length is in long ones. In a photograph of anything else it is not.
const LEAST_LONG: f64 = 0.2;

/// What a picture shows, in the pixels of its squared ink.
pub(super) struct Tracing {
    pub strokes: Vec<Stroke>,
    pub heads: Vec<Head>,
    pub lettering: Lettering,
    pub pattern: Option<Pattern>,
    pub outline: Pen,
    /// How many of those pixels one of the picture's is wide.
    pub zoom: f64,
    pub to_picture: Matrix3<f64>,
    /// The squared ink, small enough to be shown under the strokes, and how many times smaller that is.
    pub backdrop: (Pixels, usize),
}

pub(super) fn no_drawing() -> Error {
    Error::input("the picture is no drawing: it has no long lines or arcs on plain paper")
}

/// The long straight lines of a picture that is not squared yet.
pub(super) fn long_lines(ink: &Ink, mask: Pixels, pen: f64, budget: &Budget) -> Result<Vec<Stroke>> {
    let gauge = Gauge::new(ink, pen);
    let mut chains = skeleton::chains(mask, pen, budget)?;
    chains.retain(|chain| chain.len() >= LONG_SEED);
    let found = strokes::find(&chains, &Follower { gauge: &gauge, is_squared: false }, LONG_SEED, budget)?;
    let long = found.into_iter().filter(|stroke| stroke.carrier.is_line() && stroke.points.len() as f64 >= LONG * pen);
    Ok(long.collect())
}

impl Tracing {
    pub fn of(picture: &Ink, pose: &Pose, zoom: f64, budget: &Budget) -> Result<Self> {
        /// The longer side of the backdrop, at most.
        const BACKDROP: usize = 2800;
        let (mut ink, to_picture) = warp::squared(picture, pose, zoom, budget)?;
        let reduction = ink.pixels.longer_side().div_ceil(BACKDROP);
        let backdrop = (ink.pixels.reduced(reduction), reduction);
        let mut mask = mask::of(&ink, zoom as isize + 1);
        let pen = mask::pen(&mask).ok_or_else(no_drawing)?;
        let lettering = words::lift(&mut ink, &mut mask, pen, budget)?;

        let pen = mask::pen(&mask).ok_or_else(no_drawing)?;
        let gauge = &Gauge::new(&ink, pen);
        let follower = &Follower { gauge, is_squared: true };
        let mut strokes = strokes::find(&skeleton::chains(mask, pen, budget)?, follower, 0, budget)?;
        let length = |least: f64| {
            strokes.iter().map(|stroke| stroke.points.len() as f64).filter(|&length| length >= least).sum::<f64>()
        };
        if length(LONG * pen) <= LEAST_LONG * length(0.0) {
            return Err(no_drawing());
        }
        let pattern = dashes::settle(&mut strokes, gauge);

        // Corners show which pen is the outline's, and that helps to find the true corners.
        let mut joined = strokes.clone();
        tangents::refit(&mut joined, gauge);
        joints::join(&mut joined, pattern, gauge);
        let makes_corner = pens::corners(&joined, gauge);
        let outline = pens::outline(&joined, &makes_corner, gauge);
        pens::sort(&mut strokes, outline, gauge);
        let heads = arrows::find(&mut strokes, &makes_corner, outline, gauge);
        strokes.retain(|stroke| !pens::is_blunt_corner(stroke, outline));
        budget.check(STAGE)?;
        pens::part_doubles(&mut strokes, outline, gauge);
        mend::merge(&mut strokes, gauge);
        tangents::refit(&mut strokes, gauge);
        joints::join(&mut strokes, pattern, gauge);
        budget.check(STAGE)?;
        mend::bridge(&mut strokes, gauge);
        mend::prop(&mut strokes, gauge);
        pattern.into_iter().for_each(|pattern| hidden::lone_dashes(&mut strokes, pattern, gauge));
        overhangs::set_aside(&mut strokes, gauge);
        pattern.into_iter().for_each(|pattern| hidden::close(&mut strokes, pattern, gauge));
        pens::promote(&mut strokes, outline, gauge);
        fillets::restore(&mut strokes, gauge);
        strokes.retain(|stroke| stroke.length() > gauge.slack / 2.0);
        Ok(Self { strokes, heads, lettering, pattern, outline, zoom, to_picture, backdrop })
    }
}
