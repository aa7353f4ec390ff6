//! The ends of hidden lines that were printed as loose dashes. A gap can fall on any stretch, so such a line's end is
//! known only to the length of a gap. What is in question becomes a doubtful line, and the solver settles it.

use crate::geom::{Bounds, BoxTree, Curve2, Point2, Spline, Vector2};
use crate::sheet::drawing::{Line, Style};

/// A curve turns by less than this (radians) from a dash to the gap after it.
const BEND: f64 = 0.7;

/// A view's lines, indexed by place.
struct Neighbours<'a> {
    lines: &'a [Line],
    tree: BoxTree<2>,
    tolerance: f64,
}

impl<'a> Neighbours<'a> {
    fn of(lines: &'a [Line], tolerance: f64) -> Self {
        Self { lines, tree: BoxTree::new(lines.iter().map(|line| line.curve.bounds())), tolerance }
    }

    fn near(&self, own: usize, window: Bounds<2>) -> impl Iterator<Item = &'a Curve2> + use<'a> {
        let (lines, found) = (self.lines, self.tree.meeting(&window.grown(self.tolerance)));
        found.into_iter().filter(move |&k| k != own).map(move |k| &lines[k].curve)
    }

    fn is_inked(&self, own: usize, p: Point2) -> bool {
        self.near(own, Bounds::around(p, 0.0)).any(|curve| curve.distance(&p) <= self.tolerance)
    }

    /// The parameters, ascending, at which other lines cross a probe or end on it. Its start does not count.
    fn stops(&self, own: usize, probe: &Curve2) -> Vec<f64> {
        let meetings = |other: &Curve2| probe.meets(other, self.tolerance).into_iter().chain(other.ends());
        let feet = self.near(own, probe.bounds()).flat_map(meetings).map(|p| probe.nearest(&p));
        let least = self.tolerance / probe.length();
        let mut stops: Vec<_> =
            feet.filter(|&(t, distance)| t > least && distance <= self.tolerance / 2.0).map(|foot| foot.0).collect();
        stops.sort_by(f64::total_cmp);
        stops.dedup_by(|next, kept| *next - *kept < least);
        stops
    }
}

fn is_dashed(line: &Line) -> bool {
    line.style == Style::Hidden && !matches!(&line.curve, Curve2::Spline(_)) && line.curve.length() > 0.0
}

fn doubtful(curve: Curve2) -> Line {
    Line { doubtful: true, ..Line::new(curve, Style::Hidden) }
}

/// Makes doubtful the stub by which a hidden line runs past the last line that it meets, if that is shorter than a gap.
pub(crate) fn doubt_stubs(lines: &mut Vec<Line>, gap: f64, tolerance: f64) {
    let (neighbours, mut stubs, mut cuts) = (Neighbours::of(lines, tolerance), Vec::new(), Vec::new());
    for (k, line) in lines.iter().enumerate().filter(|(_, line)| is_dashed(line) && !line.doubtful) {
        let (curve, length) = (&line.curve, line.curve.length());
        let is_closed = (curve.at(0.0) - curve.at(1.0)).norm() <= tolerance;
        let [start, end] = curve.ends().map(|end| !is_closed && !neighbours.is_inked(k, end));
        if !start && !end {
            continue;
        }
        let stops = neighbours.stops(k, curve);
        let from = Some(*stops.first().unwrap_or(&1.0)).filter(|t| start && t * length <= gap).unwrap_or(0.0);
        let to = Some(*stops.last().unwrap_or(&0.0)).filter(|t| end && (1.0 - t) * length <= gap).unwrap_or(1.0);
        if (to - from) * length > tolerance {
            stubs.extend([(0.0, from), (to, 1.0)].into_iter().filter(|(a, b)| a < b).map(|(a, b)| curve.part(a, b)));
            cuts.push((k, Line { curve: curve.part(from, to), ..*line }));
        } else {
            cuts.push((k, doubtful(curve.clone())));
        }
    }
    cuts.into_iter().for_each(|(k, line)| lines[k] = line);
    lines.extend(stubs.into_iter().map(doubtful));
}

/// Adds a doubtful line from each end of a hidden line to each line that it would meet within a gap. Returns how many.
pub(crate) fn prolong(lines: &mut Vec<Line>, gap: f64, tolerance: f64) -> usize {
    let (neighbours, mut added) = (Neighbours::of(lines, tolerance), Vec::<Line>::new());
    for (k, line) in lines.iter().enumerate().filter(|(_, line)| is_dashed(line)) {
        for probe in beyond(&line.curve, gap) {
            let stops: Vec<_> = [0.0].into_iter().chain(neighbours.stops(k, &probe)).collect();
            for piece in stops.windows(2).map(|t| probe.part(t[0], t[1])) {
                let is_added = |other: &Line| other.curve.distance(&piece.at(0.5)) <= tolerance;
                if !neighbours.is_inked(k, piece.at(0.5)) && !added.iter().any(is_added) {
                    added.push(doubtful(piece));
                }
            }
        }
    }
    let count = added.len();
    lines.append(&mut added);
    count
}

/// The stretches that continue a line or an arc, each from one of its ends outwards.
fn beyond(curve: &Curve2, reach: f64) -> Vec<Curve2> {
    let room = match curve {
        Curve2::Ellipse(arc) => std::f64::consts::TAU / arc.sweep.abs() - 1.0,
        _ => f64::INFINITY,
    };
    let share = (reach / curve.length()).min(room);
    if share <= crate::geom::ROUNDING {
        return Vec::new();
    }
    vec![curve.part(-share, 0.0).reversed(), curve.part(1.0, 1.0 + share)]
}

/// Adds a doubtful curve across the gap from each loose end of a hidden free curve to the nearest end that faces it.
/// Such a curve has no line or circle along which it could be prolonged.
pub(crate) fn bridge(lines: &mut Vec<Line>, gap: f64, tolerance: f64) {
    let (neighbours, mut added) = (Neighbours::of(lines, tolerance), Vec::<Line>::new());
    let is_free = |line: &Line| line.style == Style::Hidden && matches!(line.curve, Curve2::Spline(_));
    for (k, line) in lines.iter().enumerate().filter(|(_, line)| is_free(line)) {
        for (from, leaving) in outward_ends(&line.curve).into_iter().filter(|end| !neighbours.is_inked(k, end.0)) {
            let faces = |(to, outward): &(Point2, Vector2)| {
                let across = to - from;
                (tolerance..=gap).contains(&across.norm()) && leaving.angle(&across).max(outward.angle(&-across)) < BEND
            };
            let facing = neighbours.near(k, Bounds::around(from, gap)).flat_map(outward_ends).filter(faces);
            let nearest = facing.min_by(|a, b| (a.0 - from).norm().total_cmp(&(b.0 - from).norm()));
            let Some((to, outward)) = nearest else { continue };
            let handle = (to - from).norm() / 3.0;
            let curve =
                Curve2::Spline(Spline { poles: vec![from, from + leaving * handle, to + outward * handle, to] });
            if added.iter().all(|other| other.curve.distance(&curve.at(0.5)) > tolerance) {
                added.push(doubtful(curve));
            }
        }
    }
    lines.append(&mut added);
}

/// The ends of a curve, each with the direction in which it would go on.
pub(super) fn outward_ends(curve: &Curve2) -> [(Point2, Vector2); 2] {
    [(curve.at(0.0), -curve.tangent(0.0)), (curve.at(1.0), curve.tangent(1.0))]
}

/// Cuts each doubtful hidden line wherever another line meets it, as a part of it may be a thread's and a part an edge.
pub(crate) fn cut_doubtful(lines: &mut Vec<Line>, tolerance: f64) {
    let is_open = |line: &Line| line.doubtful && line.style == Style::Hidden && line.curve.is_line();
    let (neighbours, mut cut) = (Neighbours::of(lines, tolerance), Vec::new());
    for (k, line) in lines.iter().enumerate().filter(|(_, line)| is_open(line)) {
        let last = 1.0 - tolerance / line.curve.length();
        let inner = neighbours.stops(k, &line.curve).into_iter().filter(|&t| t < last);
        let stops: Vec<_> = [0.0].into_iter().chain(inner).chain([1.0]).collect();
        cut.extend(stops.windows(2).map(|t| Line { curve: line.curve.part(t[0], t[1]), ..*line }));
    }
    lines.retain(|line| !is_open(line));
    lines.extend(cut);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::roots;

    #[test]
    fn a_gap_in_a_hidden_free_curve_is_bridged_once() {
        let wave = |x: f64| Point2::new(x, (x / 3.0).sin());
        let stretch = |from: f64| {
            let points: Vec<_> = roots::steps(8).map(|t| wave(from + 4.0 * t)).collect();
            Line::new(Curve2::Spline(Spline::through(&points)), Style::Hidden)
        };
        let mut lines = vec![stretch(0.0), stretch(5.0), stretch(12.0)];
        bridge(&mut lines, 1.3, 0.02);
        assert!(lines.len() == 4 && lines[3].doubtful && lines[3].curve.distance(&wave(4.5)) < 0.005);
    }
}
