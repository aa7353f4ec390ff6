//! Takes the symbols of screw threads out of a drawing. A tapped hole becomes a plain hole of the minor diameter, and
//! a threaded shank a plain one of the major.
//!
//! A thread is two circles about one centre, of which one is a three-quarter arc, is thin, or has the diameter that a
//! note such as "M6" calls for. Its lines in the other views go with it. Where one of them may belong to
//! another feature, it stays as a doubtful line, and the solver settles it.

use std::f64::consts::TAU;

use super::axes::{Axes, levels, step_to};
use super::figure;
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Vector2};
use crate::sheet::drawing::{Drawing, Line, Style};
use crate::sheet::marks::Text;

/// The minor diameter of a thread over the major.
const DEPTH: std::ops::Range<f64> = 0.7..0.94;
/// The share of its circle that a thread's arc covers.
const THREE_QUARTERS: std::ops::Range<f64> = 0.62..0.92;
/// ISO 261: diameters and their coarse pitches.
const PITCHES: [(f64, f64); 14] = [
    (1.6, 0.35),
    (2.0, 0.4),
    (2.5, 0.45),
    (3.0, 0.5),
    (4.0, 0.7),
    (5.0, 0.8),
    (6.0, 1.0),
    (8.0, 1.25),
    (10.0, 1.5),
    (12.0, 1.75),
    (14.0, 2.0),
    (16.0, 2.0),
    (20.0, 2.5),
    (24.0, 3.0),
];
/// The minor diameter is less than the major by one pitch (the drill) to this many (the root of the screw).
const MOST_PITCHES: f64 = 1.23;
/// Points at which a circle is tested for being drawn.
const PROBES: usize = 48;

/// The arcs of a view that lie on one circle.
struct Ring {
    center: Point2,
    radius: f64,
    lines: Vec<usize>,
}

struct Thread<'a> {
    minor: &'a Ring,
    major: &'a Ring,
    /// Whether the inner circle is the symbol, as it is on a shank.
    inner_symbol: bool,
    /// Whether both circles are drawn like edges.
    is_only_named: bool,
}

/// The diameters of the threads that the texts call for.
pub(super) fn callouts(texts: &[Text]) -> Vec<f64> {
    let after = texts.iter().flat_map(|text| text.text.split(['M', 'М']).skip(1));
    after
        .filter_map(|rest| {
            rest.split(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').next()?.replace(',', ".").parse().ok()
        })
        .collect()
}

/// `thin` says for each line of each view whether its pen is thin. Returns a note for each size of thread.
pub(super) fn remove(drawing: &mut Drawing, thin: &[Vec<bool>], callouts: &[f64], tolerance: f64) -> Vec<String> {
    let Some(axes) = drawing.views.iter().map(Axes::of).collect::<Option<Vec<_>>>() else { return Vec::new() };
    let mut views: Vec<Vec<Option<Line>>> = drawing
        .views
        .iter()
        .zip(&axes)
        .map(|(view, axes)| axes.flipped(&view.lines).into_iter().map(Some).collect())
        .collect();
    let (drawn, mut notes) = (views.clone(), Vec::new());
    for source in 0..views.len() {
        let lines = axes[source].flipped(&drawing.views[source].lines);
        let rings = rings(&lines, tolerance);
        let threads = threads(&rings, &lines, &thin[source], callouts, tolerance);
        let symbols: Vec<_> =
            threads.iter().flat_map(|thread| [thread.minor, thread.major]).flat_map(|ring| &ring.lines).collect();
        let others: Vec<_> = (0..lines.len()).filter(|k| !symbols.contains(&k)).map(|k| &lines[k].curve).collect();
        for thread in &threads {
            let mut sides = Vec::new();
            for view in (0..views.len()).filter(|&view| axes[view].space != axes[source].space) {
                let shared = (0..2).find_map(|own| Some((own, axes[view].find(axes[source].space[own])?)));
                sides.extend(
                    shared.map(|(own, across)| {
                        (view, own, Profile { across, center: thread.minor.center[own], tolerance })
                    }),
                );
            }
            // Students draw a hole with the symbol of a shank. Hidden lines at the major diameter show it to be a hole.
            let is_hidden = |(view, _, side): &(usize, usize, Profile)| {
                side.flanks(&drawn[*view], thread.major.radius).map(|(_, line)| line.style).min() == Some(Style::Hidden)
            };
            let is_outline = |(view, _, side): &(usize, usize, Profile)| {
                side.flanks(&drawn[*view], thread.major.radius).any(|(_, line)| line.style == Style::Visible)
                    && side.flanks(&drawn[*view], thread.minor.radius).next().is_none()
            };
            // Only a note speaks of this thread, and it is a shank. The inner circle may be that of a chamfer.
            if thread.is_only_named && sides.iter().any(is_outline) {
                thread.minor.doubt(&mut views[source]);
                notes.push(format!(
                    "Threaded shanks of diameter {0} were read as plain ones of diameter {0}.",
                    diameter(thread.major)
                ));
                continue;
            }
            let is_hole = !thread.inner_symbol || sides.iter().any(is_hidden);
            let (kept, symbol) = if is_hole { (thread.minor, thread.major) } else { (thread.major, thread.minor) };
            for (view, own, side) in sides {
                let mut taken = levels(
                    others
                        .iter()
                        .copied()
                        .filter(|curve| !curve.is_line() || curve.bounds().extent()[own] <= tolerance),
                    own,
                );
                taken.extend(
                    threads
                        .iter()
                        .flat_map(|other| [-1.0, 1.0].map(|sign| other.minor.center[own] + sign * other.minor.radius))
                        .filter(|_| is_hole),
                );
                // A whole circle in the outline's pen may be a clearance hole in front of the thread.
                let symbol_levels = [-1.0, 1.0].map(|sign| symbol.center[own] + sign * symbol.radius);
                taken.extend(symbol_levels.into_iter().filter(|_| thread.is_only_named));
                taken.sort_by(f64::total_cmp);
                side.strip(&mut views[view], kept.radius, symbol.radius, &taken);
            }
            if thread.is_only_named {
                symbol.doubt(&mut views[source]);
            } else {
                symbol.lines.iter().for_each(|&k| views[source][k] = None);
            }
            if is_hole && thread.inner_symbol {
                kept.lines
                    .iter()
                    .filter_map(|&k| Some((k, lines.get(k)?)))
                    .for_each(|(k, line)| views[source][k] = Some(Line::new(kept.circle(), line.style)));
            }
            let what = if is_hole { "Tapped holes" } else { "Threaded shanks" };
            notes.push(format!(
                "{what} of diameter {} were read as plain ones of diameter {}.",
                diameter(thread.major),
                diameter(kept)
            ));
        }
    }
    if !notes.is_empty() {
        for ((view, lines), axes) in drawing.views.iter_mut().zip(views).zip(&axes) {
            view.lines = axes.flipped(&lines.into_iter().flatten().collect::<Vec<_>>());
        }
    }
    notes.sort();
    notes.dedup();
    notes
}

fn diameter(ring: &Ring) -> String {
    figure((20.0 * ring.radius).round() / 10.0)
}

fn rings(lines: &[Line], tolerance: f64) -> Vec<Ring> {
    let circles: Vec<_> = lines.iter().map(|line| line.curve.circle()).collect();
    let tree = BoxTree::new(
        circles.iter().map(|circle| circle.map_or(Bounds::empty(), |(center, _)| Bounds::around(center, 0.0))),
    );
    let (mut taken, mut rings) = (vec![false; lines.len()], Vec::new());
    for (k, (center, radius)) in circles.iter().enumerate().filter_map(|(k, circle)| Some((k, (*circle)?))) {
        if !taken[k] {
            let mut lines = tree.meeting(&Bounds::around(center, tolerance));
            lines.retain(|&other| {
                !taken[other] && circles[other].is_some_and(|circle| (circle.1 - radius).abs() <= tolerance)
            });
            lines.iter().for_each(|&other| taken[other] = true);
            rings.push(Ring { center, radius, lines });
        }
    }
    rings
}

impl Ring {
    fn circle(&self) -> Curve2 {
        Curve2::arc(self.center, self.radius, 0.0, TAU)
    }

    fn doubt(&self, view: &mut [Option<Line>]) {
        self.lines.iter().for_each(|&k| view[k].iter_mut().for_each(|line| line.doubtful = true));
    }

    /// The share of the circle that is drawn.
    fn cover(&self, lines: &[Line], tolerance: f64) -> f64 {
        let drawn = |k: &usize| {
            self.lines.iter().any(|&line| {
                lines[line].curve.distance(&self.circle().at(*k as f64 / PROBES as f64)) <= 2.0 * tolerance
            })
        };
        (0..PROBES).filter(drawn).count() as f64 / PROBES as f64
    }

    /// Whether no other line meets the ends of its arcs, as one would meet an edge of the part.
    fn hangs_free(&self, lines: &[Line], tolerance: f64) -> bool {
        let others = || (0..lines.len()).filter(|k| !self.lines.contains(k)).map(|k| &lines[k].curve);
        self.lines
            .iter()
            .flat_map(|&k| lines[k].curve.ends())
            .all(|end| others().all(|curve| curve.distance(&end) > tolerance))
    }
}

fn threads<'a>(rings: &'a [Ring], lines: &[Line], thin: &[bool], callouts: &[f64], tolerance: f64) -> Vec<Thread<'a>> {
    let tree = BoxTree::new(rings.iter().map(|ring| Bounds::around(ring.center, 0.0)));
    let is_thin = |ring: &Ring| ring.lines.iter().all(|&k| thin[k]);
    let is_symbol =
        |ring: &Ring| THREE_QUARTERS.contains(&ring.cover(lines, tolerance)) && ring.hangs_free(lines, tolerance);
    let thread = |minor: &'a Ring, major: &'a Ring| {
        let is_whole = |ring: &Ring| ring.cover(lines, tolerance) >= THREE_QUARTERS.end;
        let depth = 2.0 * (major.radius - minor.radius);
        let iso = PITCHES.iter().find(|(size, pitch)| {
            (size - 2.0 * major.radius).abs() <= 2.0 * tolerance
                && (pitch - 2.0 * tolerance..=MOST_PITCHES * pitch + 2.0 * tolerance).contains(&depth)
        });
        let named = iso.is_some_and(|(size, _)| callouts.contains(size))
            || (is_thin(major)
                && !is_thin(minor)
                && is_whole(major)
                && (iso.is_some() || callouts.iter().any(|size| (size - 2.0 * major.radius).abs() <= 2.0 * tolerance)));
        let inner_symbol = is_symbol(minor) && is_whole(major);
        (inner_symbol || named || (is_symbol(major) && is_whole(minor))).then_some(Thread {
            minor,
            major,
            inner_symbol,
            is_only_named: is_whole(minor) && is_whole(major) && !is_thin(major),
        })
    };
    let pairs = rings.iter().flat_map(|minor| {
        tree.meeting(&Bounds::around(minor.center, 2.0 * tolerance)).into_iter().map(move |k| (minor, &rings[k]))
    });
    // A fine thread is so shallow that it takes a note and the symbol to tell it from a chamfer.
    let is_fine = |minor: &Ring, major: &Ring| {
        let is_named = callouts.iter().any(|size| (size - 2.0 * major.radius).abs() <= 2.0 * tolerance);
        (DEPTH.end..1.0).contains(&(minor.radius / major.radius)) && is_named && (is_symbol(major) || is_symbol(minor))
    };
    pairs
        .filter(|(minor, major)| DEPTH.contains(&(minor.radius / major.radius)) || is_fine(minor, major))
        .filter_map(|(minor, major)| thread(minor, major))
        .collect()
}

/// A thread as a view shows it from the side.
struct Profile {
    /// The view's coordinate that runs across the thread.
    across: usize,
    center: f64,
    tolerance: f64,
}

/// A line along a thread.
struct Flank {
    line: usize,
    ends: [Point2; 2],
    /// Whether another feature has a line at its level.
    is_shared: bool,
}

impl Profile {
    fn is_at(&self, p: &Point2, radius: f64) -> bool {
        ((p[self.across] - self.center).abs() - radius).abs() <= self.tolerance
    }

    /// The lines along the thread at a radius.
    fn flanks<'a>(&self, view: &'a [Option<Line>], radius: f64) -> impl Iterator<Item = (usize, &'a Line)> {
        let lines = view.iter().enumerate().filter_map(|(k, line)| Some((k, line.as_ref()?)));
        lines.filter(move |(_, line)| {
            line.curve.is_line()
                && line.curve.bounds().extent()[self.across] <= self.tolerance
                && self.is_at(&line.curve.at(0.5), radius)
        })
    }

    /// The lines at the radius of the `symbol` that run beside the bore. One at a level that another feature has
    /// `taken` may be that feature's, in whole or in part.
    fn symbol_flanks(&self, view: &[Option<Line>], kept: f64, symbol: f64, taken: &[f64]) -> Vec<Flank> {
        let along = Vector2::ith(1 - self.across, 1.0);
        let bores: Vec<_> = self.flanks(view, kept).map(|(_, line)| line.curve.range(&along)).collect();
        let is_beside_bore = |line: &Line| {
            let (low, high) = line.curve.range(&along);
            bores.is_empty() || bores.iter().any(|bore| high.min(bore.1) > low.max(bore.0))
        };
        let own = self
            .flanks(view, symbol)
            .filter(|(_, line)| (symbol < kept || line.style == Style::Hidden) && is_beside_bore(line));
        let flank = |(line, drawn): (usize, &Line)| {
            let nearest = step_to(taken, drawn.curve.at(0.5)[self.across]);
            Flank {
                line,
                ends: drawn.curve.ends(),
                is_shared: nearest.is_some_and(|step| step.abs() <= self.tolerance),
            }
        };
        own.map(flank).collect()
    }

    /// Removes the lines of the symbol and the line that ends the thread. If no line is drawn at the `kept` radius,
    /// they move there instead.
    fn strip(&self, view: &mut [Option<Line>], kept: f64, symbol: f64, taken: &[f64]) {
        let along = 1 - self.across;
        let stops: Vec<_> =
            self.flanks(view, kept).flat_map(|(_, line)| line.curve.ends()).map(|end| end[along]).collect();
        let flanks = self.symbol_flanks(view, kept, symbol, taken);
        let ends: Vec<_> = flanks.iter().flat_map(|flank| flank.ends).collect();
        let is_shared = flanks.iter().any(|flank| flank.is_shared);
        let on_flank = |p: &Point2| ends.iter().any(|end| (end - p).norm() <= 2.0 * self.tolerance);
        let inwards =
            |p: Point2| p + Vector2::ith(self.across, (kept - symbol) * (p[self.across] - self.center).signum());
        for (k, slot) in view.iter_mut().enumerate() {
            let Some(Line { curve: Curve2::Line(a, b), style, .. }) = *slot else { continue };
            let level = |p: &Point2| (p[along] - a[along]).abs() <= self.tolerance;
            let spans = (a[self.across] - self.center) * (b[self.across] - self.center) < 0.0
                && [a, b].iter().all(|p| self.is_at(p, kept.max(symbol)));
            let ends_bore = stops.iter().any(|stop| (stop - a[along]).abs() <= self.tolerance);
            // The dashes of a flank can stop short of the floor of a hole that is tapped all the way.
            let ends_thread = level(&b) && spans && (ends.iter().any(level) || ends_bore && !ends.is_empty());
            let flank = flanks.iter().find(|flank| flank.line == k);
            if is_shared && (flank.is_some_and(|flank| flank.is_shared) || ends_thread) {
                slot.iter_mut().for_each(|line| line.doubtful = true);
            } else if stops.is_empty() || (ends_thread && ends_bore && symbol > kept) {
                let moved = |p: Point2| if on_flank(&p) || ends_thread && symbol > kept { inwards(p) } else { p };
                slot.iter_mut()
                    .filter(|_| style == Style::Hidden)
                    .for_each(|line| line.curve = Curve2::Line(moved(a), moved(b)));
            } else if flank.is_some() || (ends_thread && !ends_bore) {
                *slot = None;
            }
        }
    }
}

/// Cuts each doubtful hidden line wherever another line meets it, as a part of it may be a thread's and a part an edge.
pub(super) fn cut_doubtful(lines: &mut Vec<Line>, tolerance: f64) {
    let is_open = |line: &Line| line.doubtful && line.style == Style::Hidden && line.curve.is_line();
    let pieces = |line: &Line| {
        let meetings = lines
            .iter()
            .flat_map(|other| line.curve.meets(&other.curve, tolerance).into_iter().chain(other.curve.ends()));
        let feet = meetings.map(|p| line.curve.nearest(&p)).filter(|foot| foot.1 <= tolerance / 2.0);
        let least = tolerance / line.curve.length();
        let mut stops: Vec<_> =
            feet.map(|foot| foot.0).filter(|t| (least..1.0 - least).contains(t)).chain([0.0, 1.0]).collect();
        stops.sort_by(f64::total_cmp);
        stops.dedup_by(|next, kept| *next - *kept < least / 2.0);
        stops.windows(2).map(|t| Line { curve: line.curve.part(t[0], t[1]), ..*line }).collect::<Vec<_>>()
    };
    let cut: Vec<_> = lines.iter().filter(|line| is_open(line)).flat_map(pieces).collect();
    lines.retain(|line| !is_open(line));
    lines.extend(cut);
}
