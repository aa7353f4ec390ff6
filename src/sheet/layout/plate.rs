//! Makes a drawing of one view and a thickness.
//!
//! The thickness becomes a second view, of the plate's edge, so that the same clauses and the same verifier hold. Its
//! outline is known. Which corners show in it depends on the solid, so their lines are doubtful, and the solver settles them.

use super::text::{self, Length};
use super::{Reading, figure};
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Tolerance, Vector2};
use crate::sheet::drawing::{Doubt, DoubtKind, Drawing, Line, Side, Style, View};
use crate::sheet::marks::Text;

/// The side that the drawn view is taken for, and that of the view of the edge.
pub(crate) const FACE: Side = Side::Top;
pub(crate) const EDGE: Side = Side::Front;

/// The reading of a plate, from that of its one view.
pub(super) fn thicken(mut reading: Reading, thickness: Length, texts: &[Text]) -> Reading {
    let thickness = thickness.millimetres(reading.evidence.unit);
    let (noise, Some(face)) = (reading.drawing.noise, reading.drawing.views.pop()) else { return reading };
    let edge = edge_view(&face, thickness, noise.max(Tolerance::TIGHT * face.bounds().diagonal()));
    reading.drawing = Drawing { noise, ..Drawing::register(vec![edge, face]) };
    reading.thickness = Some(thickness);
    reading.assumptions.push(format!("The part is a flat plate, {} mm thick.", figure(thickness)));
    let unused = |note| format!("The note {note:?} was not used: the part may be more than a flat plate.");
    reading.doubts.extend(text::forming_note(texts).map(|note| Doubt::new(DoubtKind::Unused, unused(note))));
    reading
}

fn edge_view(face: &View, thickness: f64, near: f64) -> View {
    let [left, right] = [face.bounds().low.x, face.bounds().high.x];
    let line = |from: [f64; 2], to: [f64; 2]| Line::new(Curve2::Line(from.into(), to.into()), Style::Visible);
    let across = |x: f64| line([x, 0.0], [x, thickness]);
    let mut lines = vec![across(left), across(right)];
    lines.extend([0.0, thickness].map(|z| line([left, z], [right, z])));
    let inner = corners_in_sight(face, near).into_iter().filter(|x| x - left > near && right - x > near);
    lines.extend(inner.map(|x| Line { doubtful: true, ..across(x) }));
    View::standard(EDGE, lines)
}

/// The levels, ascending, at which a line of the face ends or turns back, but for those that another line surely hides.
fn corners_in_sight(face: &View, near: f64) -> Vec<f64> {
    let curves = face.lines.iter().map(|line| &line.curve);
    let solid = face.lines.iter().filter(|line| line.style == Style::Visible && !line.doubtful);
    let screens: Vec<_> = solid.map(|line| line.curve.bounds()).collect();
    let tree = BoxTree::new(screens.iter().copied());
    let is_in_sight = |p: &Point2| {
        let spans = |bounds: &Bounds<2>| bounds.low.x < p.x - near && bounds.high.x > p.x + near && bounds.low.y < p.y;
        tree.matching(spans).into_iter().all(|k| screens[k].high.y >= p.y - near)
    };
    let corners = |curve: &Curve2| {
        let turns: Vec<_> = curve.extremes(&Vector2::x()).into_iter().map(|t| curve.at(t)).collect();
        turns.into_iter().chain(curve.ends())
    };
    let mut levels: Vec<_> = curves.flat_map(corners).filter(is_in_sight).map(|p| p.x).collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup_by(|next, kept| *next - *kept <= near);
    levels
}
