//! The parallel lines of a multiline.

use acadrust::CadDocument;
use acadrust::entities::{MLine, MLineFlags, MLineVertex};
use acadrust::objects::{MLineStyle, ObjectType};

use super::shapes::point;
use crate::geom::{Curve3, Point3};

/// One chain for each line and each cap. `None` if its style is missing or has round caps, a fill or linetypes of its
/// own, or if a line has been broken.
pub(super) fn chains(multiline: &MLine, document: &CadDocument) -> Option<Vec<Vec<Curve3>>> {
    let ObjectType::MLineStyle(style) = document.objects.get(&multiline.style_handle?)? else { return None };
    if !is_plain(style) {
        return None;
    }
    let mut rungs: Vec<_> = multiline.vertices.iter().map(rung).collect::<Option<_>>()?;
    let (count, is_closed) = (style.elements.len(), multiline.flags.contains(MLineFlags::CLOSED));
    if count == 0 || rungs.iter().any(|rung| rung.len() != count) {
        return None;
    }
    let across = |rung: &Vec<Point3>| rung.windows(2).map(|ends| Curve3::Line(ends[0], ends[1])).collect();
    let has_cap = |is_styled, suppressed| is_styled && !multiline.flags.contains(suppressed);
    let is_drawn = |k: usize| match k {
        _ if is_closed => style.flags.display_joints,
        0 => has_cap(style.flags.start_square_cap, MLineFlags::NO_START_CAPS),
        _ if k + 1 == rungs.len() => has_cap(style.flags.end_square_cap, MLineFlags::NO_END_CAPS),
        _ => style.flags.display_joints,
    };
    let mut chains: Vec<_> = (0..rungs.len()).filter(|&k| is_drawn(k)).map(|k| across(&rungs[k])).collect();
    rungs.extend(rungs.first().filter(|_| is_closed).cloned());
    chains.extend((0..count).map(|k| rungs.windows(2).map(|pair| Curve3::Line(pair[0][k], pair[1][k])).collect()));
    Some(chains)
}

fn is_plain(MLineStyle { flags, elements, .. }: &MLineStyle) -> bool {
    let has_arcs =
        flags.start_round_cap || flags.end_round_cap || flags.start_inner_arcs_cap || flags.end_inner_arcs_cap;
    let is_inherited = |name: &str| name.is_empty() || name.eq_ignore_ascii_case("ByLayer");
    !has_arcs && !flags.fill_on && elements.iter().all(|element| is_inherited(&element.linetype))
}

/// Where each line passes a vertex. A line's first number is its offset along the mitre, and the rest are its breaks.
fn rung(vertex: &MLineVertex) -> Option<Vec<Point3>> {
    let passes = |parameters: &[f64]| match *parameters {
        [offset] | [offset, 0.0] => Some(point(vertex.position) + point(vertex.miter).coords * offset),
        _ => None,
    };
    vertex.segments.iter().map(|segment| passes(&segment.parameters)).collect()
}
