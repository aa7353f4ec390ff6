//! Makes a sheet of a tracing: upright, and in millimetres of paper.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use nalgebra::{Matrix3, Rotation2};

use super::stroke::{Stroke, Style};
use super::tracing::Tracing;
use crate::geom::{Bounds, Curve2, Point2, Vector2, wrapped};
use crate::sheet::marks::{Backdrop, Mark, Role, Sheet, Text, Traced};
use crate::sheet::pixels::Pixels;

/// A picture that states no resolution is taken to be as wide as an A3 sheet, in millimetres.
const ASSUMED_WIDTH: f64 = 420.0;
/// Two places that should be one are up to this many of the picture's pixels apart, or this share of the outline's pen.
const NOISE: f64 = 0.6;
const NOISE_IN_PENS: f64 = 0.3;
/// The dash, the gap, the dot and the gap of a centre line, in pens (ISO 128).
const CHAIN: [f64; 4] = [24.0, 3.0, 0.5, 3.0];

/// `size` is the picture's longer side, in pixels.
pub(super) fn sheet(tracing: Tracing, pitch: Option<[f64; 2]>, size: f64, overlay: &Sheet) -> Sheet {
    let Tracing { strokes, heads, lettering, pattern, outline, zoom, to_picture, backdrop } = tracing;
    let unit = pitch.map_or(ASSUMED_WIDTH / size, |pitch| pitch[0]) / zoom;
    let (pixels, reduction) = backdrop;
    let extent = Vector2::new(pixels.width as f64, pixels.height as f64) * reduction as f64;
    let quarter = Matrix3::new(0.0, 1.0, 0.0, -1.0, 0.0, 0.0, 0.0, 0.0, 1.0);
    let turn = (0..lettering.turns).fold(Matrix3::new_scaling(unit), |turn, _| quarter * turn);
    let paper =
        Bounds::of([Point2::origin(), extent.into()].map(|p| turn.transform_point(&(p - Vector2::repeat(0.5)))));
    let to_sheet = Matrix3::new_translation(&-paper.low.coords) * turn;

    let mark = |stroke: &Stroke| {
        let lengths = match (&stroke.style, pattern) {
            (Style::Dashed(_), Some(pattern)) => vec![pattern.dash, pattern.gap],
            (Style::Chain, _) => CHAIN.map(|pens| pens * stroke.width).into(),
            _ => Vec::new(),
        };
        let width = outline.weight * unit * if stroke.is_thin { 0.5 } else { 1.0 };
        let dashes = lengths.into_iter().map(|length| length * unit).collect();
        Mark {
            given: None,
            curves: vec![moved(&stroke.curve(), &to_sheet)],
            dashes,
            width: Some(width),
            role: stroke.role,
            ..Mark::default()
        }
    };
    let filled = |curves: &[Curve2], to_sheet: &Matrix3<f64>| Mark {
        curves: curves.iter().map(|curve| moved(curve, to_sheet)).collect(),
        role: Role::Fill,
        ..Mark::default()
    };
    let mut marks: Vec<_> = strokes.iter().map(mark).collect();
    marks.extend(heads.iter().map(|head| filled(&head.outline(), &to_sheet)));
    let mut texts: Vec<_> = lettering.texts.iter().map(|text| moved_text(text, &to_sheet)).collect();
    if let (Some(pitch), Some(from_picture)) = (pitch, to_picture.try_inverse()) {
        let in_pixels = Matrix3::new_nonuniform_scaling(&Vector2::from(pitch).map(f64::recip))
            .append_translation(&Vector2::repeat(-0.5));
        let to_sheet = to_sheet * from_picture * in_pixels;
        marks.extend(overlay.marks.iter().map(|mark| filled(&mark.curves, &to_sheet)));
        // A scanner's own reading of the lettering lies over it too, and is worse at numbers.
        let is_new = |text: &Text| texts.iter().all(|read| (read.at - text.at).norm() > 2.0 * read.height);
        let more: Vec<_> = overlay.texts.iter().map(|text| moved_text(text, &to_sheet)).filter(is_new).collect();
        texts.extend(more);
    }
    let traced = Traced {
        noise: (NOISE * zoom).max(NOISE_IN_PENS * outline.width) * unit,
        has_resolution: pitch.is_some(),
        dashes: pattern.map(|pattern| [pattern.dash, pattern.gap].map(|length| length * unit)),
        backdrop: Arc::new(Backdrop { ink: turned(pixels, lettering.turns), size: paper.extent() }),
    };
    Sheet { marks, texts, unit: Some(1.0), on_paper: true, traced: Some(traced), ..Sheet::default() }
}

fn moved(curve: &Curve2, map: &Matrix3<f64>) -> Curve2 {
    curve.mapped(|p| map.transform_point(p), |v| map.fixed_view::<2, 2>(0, 0) * v)
}

fn moved_text(text: &Text, map: &Matrix3<f64>) -> Text {
    let rise = map.fixed_view::<2, 2>(0, 0) * (Rotation2::new(text.angle) * Vector2::y() * text.height);
    let angle = wrapped(rise.y.atan2(rise.x) - FRAC_PI_2);
    Text { text: text.text.clone(), at: map.transform_point(&text.at), height: rise.norm(), angle }
}

/// Turned clockwise by quarters. The first row is the lowest.
fn turned(mut pixels: Pixels, turns: usize) -> Pixels {
    for _ in 0..turns {
        pixels = pixels.transposed();
        pixels.flip();
    }
    pixels
}
