//! Sets aside what hangs loose. Hardly a visible edge ends on bare paper, and extension lines, leaders and centre marks do.
//!
//! In a file those are strokes of their own. In a picture they can run on from an edge with nothing to show where.

use super::joints::meetings;
use super::mend::is_loose;
use super::pens::partners;
use super::section::Gauge;
use super::stroke::{self, OUTWARD, Stroke};
use crate::geom::BoxTree;
use crate::sheet::marks::Role;

/// What hung from a line that was set aside is loose in turn: a leader, its shoulder, and a symbol on that.
const ROUNDS: usize = 3;
/// A loose line that is longer than this many pens stays if it has the outline's own pen, or if one other line needs it for a
/// corner. It has only lost its neighbour.
const LONGEST_SPUR: f64 = 4.0;

/// The arc of a thread goes more than this share of the way round. It is left for the sheet's reader.
const THREAD: f64 = 0.6;

pub(super) fn set_aside(strokes: &mut Vec<Stroke>, gauge: &Gauge) {
    let has_thin_pen = has_thin_annotation(strokes, gauge);
    for _ in 0..ROUNDS {
        let tree = stroke::tree(strokes);
        let parts = |k: usize| {
            let own = &strokes[k];
            let is_outline = has_thin_pen && !own.is_thin;
            let is_thread = own.is_thin && own.length() > THREAD * own.carrier.period();
            let parts = (own.may_be_visible() && !is_thread).then(|| parted(strokes, &tree, k, gauge)).flatten();
            let is_spur = |part: &Stroke| part.length() <= LONGEST_SPUR * gauge.pen;
            let keeps_some = |parts: &[Stroke]| parts.iter().any(|part| part.role == Role::Line);
            let is_needed =
                || !own.is_thin && own.sides().any(|side| partners(strokes, &tree, k, side, gauge).count() == 1);
            let parts =
                parts.filter(|parts| !(is_outline || is_needed()) || keeps_some(parts) || parts.iter().all(is_spur));
            let mut parts = parts.unwrap_or_else(|| vec![own.clone()]);
            // An edge does fade out where two faces come to touch smoothly.
            let may_fade = |part: &&mut Stroke| {
                is_outline && own.role == Role::Line && part.role == Role::Annotation && !is_spur(part)
            };
            parts.iter_mut().filter(may_fade).for_each(|part| part.role = Role::Doubtful);
            parts
        };
        *strokes = (0..strokes.len()).flat_map(parts).collect();
    }
    strokes.retain(|stroke| stroke.role == Role::Line || stroke.length() > 2.0 * gauge.pen);
}

/// Whether most of the long strokes that have a loose end are thin.
fn has_thin_annotation(strokes: &[Stroke], gauge: &Gauge) -> bool {
    const MOSTLY: f64 = 0.6;
    let tree = stroke::tree(strokes);
    let hangs = |&k: &usize| {
        strokes[k].may_be_visible() && strokes[k].sides().any(|side| is_loose(strokes, &tree, k, side, gauge))
    };
    let loose: Vec<_> = (0..strokes.len())
        .filter(hangs)
        .map(|k| &strokes[k])
        .filter(|stroke| stroke.length() > LONGEST_SPUR * gauge.pen)
        .collect();
    loose.iter().filter(|stroke| stroke.is_thin).count() as f64 > MOSTLY * loose.len() as f64
}

/// The stretches of a stroke that has a loose end, each with its role.
fn parted(strokes: &[Stroke], tree: &BoxTree<2>, own: usize, gauge: &Gauge) -> Option<Vec<Stroke>> {
    let stroke = &strokes[own];
    let loose: Vec<_> = stroke.sides().filter(|&side| is_loose(strokes, tree, own, side, gauge)).collect();
    if loose.is_empty() {
        return None;
    }
    let near = tree.meeting(&stroke.bounds()).into_iter().filter(|&k| k != own).map(|k| &strokes[k]);
    let others: Vec<_> = near.filter(|other| other.may_be_visible()).collect();
    // It is needed from where another line ends on it. It may be an edge from where one crosses it.
    let ends = others.iter().flat_map(|other| other.sides().map(|side| other.end(side)));
    let needed: Vec<_> = ends.filter(|&end| stroke.distance(end) <= gauge.slack).map(|end| stroke.place(end)).collect();
    let crossings = others.iter().flat_map(|other| {
        let all = meetings(&stroke.carrier, &other.carrier, 0.0).into_iter().map(|meeting| meeting.at);
        all.filter(|&p| stroke.distance(p).max(other.distance(p)) <= gauge.slack).map(|p| stroke.place(p))
    });
    let held: Vec<_> = crossings.chain(needed.iter().copied()).collect();
    let within = |places: &[f64]| {
        [0, 1].map(|side| {
            let outermost =
                places.iter().map(|place| OUTWARD[side] * place).fold(OUTWARD[side] * stroke.span[1 - side], f64::max);
            if loose.contains(&side) {
                (OUTWARD[side] * outermost).max(stroke.span[0]).min(stroke.span[1])
            } else {
                stroke.span[side]
            }
        })
    };
    let (kept, doubtful) = (within(&needed), within(&held));
    let is_annotation = stroke.is_thin || loose.len() == 2;
    let between = if is_annotation { Role::Annotation } else { Role::Doubtful };
    let stretches = if kept[1] - kept[0] > gauge.slack {
        let cuts = [stroke.span[0], doubtful[0], kept[0], kept[1], doubtful[1], stroke.span[1]];
        let roles = [Role::Annotation, between, Role::Line, between, Role::Annotation];
        cuts.windows(2).map(|pair| [pair[0], pair[1]]).zip(roles).collect()
    } else if is_annotation || doubtful[1] - doubtful[0] <= gauge.slack {
        vec![(stroke.span, Role::Annotation)]
    } else {
        vec![
            ([stroke.span[0], doubtful[0]], Role::Annotation),
            (doubtful, between),
            ([doubtful[1], stroke.span[1]], Role::Annotation),
        ]
    };
    let long = stretches.into_iter().filter(|(span, _)| span[1] - span[0] > gauge.slack);
    Some(long.map(|(span, role)| Stroke { role, ..stroke.part(span) }).collect())
}
