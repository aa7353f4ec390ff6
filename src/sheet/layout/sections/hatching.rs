//! The hatching of one figure as straight lines, whether the file has it as lines, as an outline or as a fill.

use std::f64::consts::FRAC_1_SQRT_2;

use rustc_hash::FxHashMap;

use super::loose::{bin, is_square, may_be_hatching};
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Vector2, left_of};
use crate::sheet::layout::find::Finder;
use crate::sheet::layout::quantile;
use crate::sheet::layout::stroke::{Ink, Stroke, encloses};
use crate::sheet::marks::Role;

/// An area that the file gives by its outline is ruled with this many lines, and each of its loops with a few more.
const RULED: [usize; 2] = [96, 3];
/// The pitch is the gap that this share of the gaps do not exceed. Double hatching has narrow ones and wide ones in turn.
const WIDE_GAPS: f64 = 0.7;
/// A direction is no hatching's if another has this many times as many lines.
const RARE_DIRECTION: usize = 5;

#[derive(Clone, Debug, Default)]
pub(crate) struct Hatching {
    /// The lines that run from one side of a hatched area to the other.
    pub spanning: Vec<Curve2>,
    /// Those that stop short, as dashes or at a text.
    pub broken: Vec<Curve2>,
    /// From one line to the next. An area that is wider than this and has none is not hatched.
    pub pitch: Vector2,
}

impl Hatching {
    /// Gives the figure's remaining hatch lines their ink. In a figure that is `captioned` it takes no run of them.
    pub(super) fn gather(finder: &Finder, strokes: &mut [Stroke], figure: &Bounds<2>, captioned: bool) -> Self {
        let (sheet, near) = (finder.sheet, 2.0 * finder.tolerance);
        let inside: Vec<_> =
            (0..strokes.len()).filter(|&k| encloses(&figure.grown(near), &strokes[k].bounds)).collect();
        let tree = BoxTree::new(inside.iter().map(|&k| strokes[k].bounds));
        let mark = |k: usize| &sheet.marks[strokes[k].mark];
        let under = |p: Point2| {
            let near_by = tree.meeting(&Bounds::around(p, near)).into_iter().map(|k| inside[k]);
            near_by.filter(|&k| strokes[k].curve.distance(&p) <= near).collect::<Vec<_>>()
        };
        let is_stopped = |line: usize, end: Point2| {
            under(end).into_iter().any(|k| strokes[k].ink != Ink::Hatch && k != line && mark(k).role == Role::Line)
        };
        let spans = |k: usize| strokes[k].curve.ends().into_iter().all(|end| is_stopped(k, end));
        // A text interrupts hatching, and no edge.
        let has_free_end = |k: usize| strokes[k].curve.ends().into_iter().any(|end| under(end) == [k]);
        let is_on_outline = |p: Point2| under(p).into_iter().any(|k| strokes[k].ink == Ink::Visible);

        let mut known: Vec<_> =
            inside.iter().copied().filter(|&k| strokes[k].ink == Ink::Hatch && mark(k).role == Role::Line).collect();
        known.dedup_by_key(|k| (mark(*k).pen(), bin(&strokes[*k])));
        let is_pointed = |k: usize| finder.arrows.iter().any(|arrow| strokes[k].curve.distance(&arrow.tip) <= near);
        let is_hatch_line = |&k: &usize| {
            let is_kin = |other: &usize| mark(*other).pen() == mark(k).pen();
            let is_parallel = |other: &usize| is_kin(other) && bin(&strokes[*other]) == bin(&strokes[k]);
            let is_slanted = !is_square(bin(&strokes[k]));
            match strokes[k].ink {
                _ if !may_be_hatching(&strokes[k], sheet, 0.0) || !is_slanted || is_pointed(k) => false,
                Ink::Visible => {
                    let is_edge = ends_at_corners(strokes, k, &under, near);
                    known.iter().any(is_parallel) && (spans(k) && !is_edge || has_free_end(k))
                }
                _ if known.is_empty() => {
                    captioned && strokes[k].ink != Ink::Hidden && strokes[k].curve.ends().into_iter().all(is_on_outline)
                }
                _ => known.iter().any(is_kin),
            }
        };
        let more: Vec<_> = inside.iter().copied().filter(is_hatch_line).collect();
        let lines = inside.iter().copied().filter(|&k| strokes[k].ink == Ink::Hatch && mark(k).role == Role::Line);
        let mut lines: Vec<_> = lines.chain(more.iter().copied()).collect();
        lines.sort_unstable();
        lines.dedup();
        let lines = in_common_directions(lines, strokes);

        let is_area = |chain: &&[usize]| match mark(chain[0]).role {
            Role::Hatch => true,
            Role::Fill => captioned && chain.iter().all(|&k| is_on_outline(strokes[k].curve.at(0.5))),
            _ => false,
        };
        let loops = inside.chunk_by(|a, b| strokes[*a].mark == strokes[*b].mark).filter(is_area);
        let loops: Vec<Vec<_>> = loops.map(|chain| chain.iter().map(|&k| strokes[k].curve.clone()).collect()).collect();
        let (spanning, broken): (Vec<_>, Vec<_>) = lines.into_iter().partition(|&k| spans(k));
        let [spanning, broken] =
            [spanning, broken].map(|list| list.into_iter().map(|k| strokes[k].curve.clone()).collect::<Vec<_>>());
        more.into_iter().for_each(|k| strokes[k].take_for(Ink::Hatch));
        if loops.is_empty() { Self { pitch: pitch(&spanning, near), spanning, broken } } else { Self::ruled(&loops) }
    }

    /// Lines at 45 degrees in what some loops enclose.
    fn ruled(loops: &[Vec<Curve2>]) -> Self {
        let (along, outline) = (Vector2::repeat(FRAC_1_SQRT_2), loops.concat());
        let (mut spanning, gap) = Curve2::ruling(&outline, &outline, along, RULED[0]);
        loops.iter().for_each(|own| spanning.extend(Curve2::ruling(&outline, own, along, RULED[1]).0));
        Self { spanning, broken: Vec::new(), pitch: left_of(along) * gap }
    }

    pub fn lines(&self) -> impl Iterator<Item = &Curve2> + Clone {
        self.spanning.iter().chain(&self.broken)
    }

    pub fn mapped(&self, point: impl Fn(&Point2) -> Point2, step: impl Fn(&Vector2) -> Vector2) -> Self {
        let map = |lines: &[Curve2]| lines.iter().map(|line| line.mapped(&point, &step)).collect();
        Self { spanning: map(&self.spanning), broken: map(&self.broken), pitch: step(&self.pitch) }
    }
}

/// Those that run as many others do. The strokes of a symbol can have the pen of the hatching, but not its direction.
fn in_common_directions(mut lines: Vec<usize>, strokes: &[Stroke]) -> Vec<usize> {
    let mut counts: FxHashMap<usize, usize> = FxHashMap::default();
    lines.iter().for_each(|&k| *counts.entry(bin(&strokes[k])).or_default() += 1);
    let most = counts.values().copied().max().unwrap_or(0);
    lines.retain(|&k| RARE_DIRECTION * counts[&bin(&strokes[k])] > most);
    lines
}

/// Whether both ends of a line are ends of the part's other lines, as those of a chamfer are.
fn ends_at_corners(strokes: &[Stroke], line: usize, under: &impl Fn(Point2) -> Vec<usize>, near: f64) -> bool {
    strokes[line].curve.ends().into_iter().all(|end| {
        let others = under(end).into_iter().filter(|&k| k != line && strokes[k].ink == Ink::Visible);
        others.flat_map(|k| strokes[k].curve.ends()).any(|p| (p - end).norm() <= near)
    })
}

/// The step between the lines that run as the longest does. With fewer than three it is not known, and is zero.
fn pitch(lines: &[Curve2], near: f64) -> Vector2 {
    let Some(longest) = lines.iter().max_by(|a, b| a.length().total_cmp(&b.length())) else { return Vector2::zeros() };
    let across = left_of(longest.tangent(0.0));
    let parallel = lines.iter().filter(|line| line.velocity(0.0).dot(&across).abs() <= 2.0 * near);
    let mut offsets: Vec<_> = parallel.map(|line| line.at(0.5).coords.dot(&across)).collect();
    offsets.sort_by(f64::total_cmp);
    let gaps: Vec<_> = offsets.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > 4.0 * near).collect();
    across * quantile(gaps.iter().copied(), WIDE_GAPS).filter(|_| gaps.len() > 1).unwrap_or(0.0)
}
