//! Takes the symbols of screw threads out of a drawing. A tapped hole becomes a plain hole of the minor diameter, and
//! a threaded shank a plain one of the major.
//!
//! A thread is two circles about one centre, of which one is a three-quarter arc, is thin, or has the diameter that a
//! note such as "M6" calls for. Its lines in the other views go with it. Where one of them may belong to
//! another feature, it stays as a doubtful line, and the solver settles it.

mod pairs;
mod profile;
mod rings;

use super::axes::{Axes, levels};
use super::figure;
use crate::sheet::drawing::{Drawing, Line, Style};
use pairs::Evidence;
use profile::Profile;
use rings::{Ring, rings};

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
        let threads = Evidence { lines: &lines, thin: &thin[source], callouts, tolerance }.threads(&rings);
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
                symbol.doubt_fillers(&mut views[source], (thread.major.radius - thread.minor.radius) / 3.0);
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
