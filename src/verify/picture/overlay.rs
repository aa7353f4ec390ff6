//! The lines of a solid in one pose, laid over those of a figure.
//!
//! Every visible crease and silhouette must be in the figure. Every line of the figure must be one of those, a tangent
//! edge, the symbol of a thread, or a hidden edge in a figure that draws most of them.

use super::chords::{Chord, Chords};
use super::figure::Figure;
use super::model::Model;
use super::pose::Pose;
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Curve2, Curve3, Point2, Surface, Vector2};
use crate::sheet::drawing::Style;
use crate::verify::trace::{self, Hiding, Trace};

/// A figure draws hidden edges if it has more than this share of them. Dashes cover two thirds of a line.
const SEE_THROUGH: f64 = 0.6;
/// A thread is no deeper than this share of its radius (M2 has 0.28), nor than so many millimetres (M30 has 2.1).
const THREAD_SHARE: f64 = 0.35;
const THREAD_DEPTH: f64 = 2.2;
/// A chord follows a rim if the sine of the angle between them is less than this.
const FOLLOWS: f64 = 0.3;

/// Lengths, as shares of the figure's diagonal.
#[derive(Clone, Copy, Debug)]
pub(super) struct Overlay {
    /// Of the lines that only the solid or only the figure has.
    pub unmatched: f64,
    /// Of all the lines of both.
    pub total: f64,
}

/// The image of a circle that ends a hole or a shank.
struct Rim {
    center: Point2,
    spokes: [Vector2; 2],
    /// In radii, where the other diameter of a thread could be.
    band: [f64; 2],
}

pub(super) fn overlay(model: &Model, pose: &Pose, figure: &Figure, budget: &Budget) -> Result<Overlay> {
    let traces = trace::traces(&model.scene, &pose.frame(), Hiding::Solid, budget)?;
    let laid = |is_chosen: &dyn Fn(&Trace) -> bool| {
        let lay = |curve: &Curve2| curve.mapped(|p| p * pose.scale + pose.shift, |v| v * pose.scale);
        Chords::new(traces.iter().filter(|trace| is_chosen(trace)).map(|trace| lay(&trace.curve)))
    };
    let required = laid(&|trace| trace.style == Style::Visible && trace.required);
    let tangent = laid(&|trace| trace.style == Style::Visible && !trace.required);
    let missing: f64 = required.apart_from(&figure.ink, figure.reach).map(|chord| chord.length).sum();

    let is_off = |chord: &Chord, ink: &Chords| ink.nearest(&chord.middle, figure.reach).is_none();
    let mut surplus: Vec<_> = figure.ink.apart_from(&required, figure.reach).collect();
    surplus.retain(|chord| is_off(chord, &tangent));
    let rims = rims(model, pose);
    surplus.retain(|chord| !rims.iter().any(|rim| rim.may_be_thread(chord)));
    if !surplus.is_empty() {
        let hidden = laid(&|trace| trace.style == Style::Hidden && trace.required);
        let undrawn: f64 = hidden.apart_from(&figure.ink, figure.reach).map(|chord| chord.length).sum();
        if undrawn < (1.0 - SEE_THROUGH) * hidden.length() {
            let hidden = laid(&|trace| trace.style == Style::Hidden);
            surplus.retain(|chord| is_off(chord, &hidden));
        }
    }
    let surplus: f64 = surplus.iter().map(|chord| chord.length).sum();
    Ok(Overlay { unmatched: missing + surplus, total: required.length() + figure.ink.length() })
}

fn rims(model: &Model, pose: &Pose) -> Vec<Rim> {
    let (solid, mut rims) = (model.scene.solid, Vec::new());
    for face in solid.faces.iter() {
        let Surface::Cylinder { radius, .. } = face.surface else { continue };
        let depth = THREAD_SHARE.min(THREAD_DEPTH / radius);
        let band = if face.outward { [1.0 - depth, 1.0] } else { [1.0, 1.0 + depth] };
        for coedge in face.loops.iter().flatten() {
            let Curve3::Ellipse(circle) = &solid.edges[coedge.edge].curve else { continue };
            let spokes = [circle.u, circle.v].map(|spoke| (pose.attitude * spoke).xy() * pose.scale);
            rims.push(Rim { center: pose.image(&circle.center), spokes, band });
        }
    }
    rims
}

impl Rim {
    /// Whether a chord runs round the rim, a thread's depth into the material.
    fn may_be_thread(&self, chord: &Chord) -> bool {
        let [u, v] = self.spokes;
        let face_on = |step: Vector2| Vector2::new(step.perp(&v), u.perp(&step)) / u.perp(&v);
        let (place, along) = (face_on(chord.middle - self.center), face_on(chord.along));
        (self.band[0]..=self.band[1]).contains(&place.norm())
            && place.dot(&along).abs() < FOLLOWS * place.norm() * along.norm()
    }
}
