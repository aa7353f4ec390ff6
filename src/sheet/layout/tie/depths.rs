//! Draws the depths of a callout as hidden lines, so that the same clauses and the same verifier hold.
//!
//! Holes that lie in a row have one image in a side view. So the lines of floors and cones say how many edges lie on
//! them, and no solid can have some of the holes and lack the others.

use std::f64::consts::TAU;

use super::cut::{Cut, is_side_view};
use super::{Rim, nearness};
use crate::geom::{Curve2, Point2, PointSet, Vector2, left_of};
use crate::sheet::drawing::{Line, Style, View};
use crate::sheet::layout::Reading;

/// Edges are counted only on a stretch that is this many tolerances long, as its ends belong to its neighbours too.
const SHORTEST_COUNTED: f64 = 6.0;

/// Adds the hidden lines of the cuts to the views.
pub(super) fn draw(reading: &mut Reading, cuts: &[Cut]) {
    let near = nearness(reading);
    let drawn = reading.drawing.views.clone();
    for (index, view) in reading.drawing.views.iter_mut().enumerate() {
        let seen: Vec<_> = cuts.iter().filter(|cut| is_drawn_in(cut, view, &drawn, near)).collect();
        let mut lines = Vec::new();
        for (k, cut) in seen.iter().enumerate() {
            let is_twin = |other: &&&Cut| {
                (view.frame.flatten_vector(&(other.origin - cut.origin))).norm() <= near
                    && other.profile.len() == cut.profile.len()
                    && other.profile.iter().zip(&cut.profile).all(|(a, b)| (a - b).norm() <= near)
            };
            if !seen[..k].iter().any(|other| is_twin(&other)) {
                lines.extend(walls(cut, view, seen.iter().filter(is_twin).count(), near));
                lines.extend(bore(cut, view, bores_in_row(cut, &seen, &drawn[cut.view], view, near), near));
            }
        }
        for up in [Vector2::x(), Vector2::y()] {
            let upright = seen.iter().filter(|cut| view.frame.flatten_vector(&cut.out).perp(&up).abs() < 0.5);
            lines.extend(floors(upright.flat_map(|cut| cut.rims()), view, up, near));
        }
        for cut in cuts.iter().filter(|cut| cut.view == index) {
            let circle = |&radius: &f64| Curve2::arc(view.frame.flatten(&cut.origin), radius, 0.0, TAU);
            lines.extend(cut.unseen.iter().map(|radius| Line::new(circle(radius), Style::Hidden)));
        }
        view.lines.extend(lines);
    }
    reading.evidence.rims = cuts.iter().flat_map(Cut::rims).collect();
}

/// Whether a view gets the lines of a cut. A section does only if no plain view can, and if the cut lies behind its plane.
fn is_drawn_in(cut: &Cut, view: &View, all: &[View], near: f64) -> bool {
    let is_plain_side = |view: &View| view.scope.is_whole() && is_side_view(view, &cut.out);
    let plane = view.scope.cut_at(&view.frame.flatten(&cut.origin), near);
    let is_behind = plane.is_none_or(|plane| view.frame.height(&cut.origin) < plane.height - near);
    is_plain_side(view) || is_side_view(view, &cut.out) && is_behind && !all.iter().any(is_plain_side)
}

/// A hidden line on which so many edges lie.
fn counted(curve: Curve2, edges: usize, view: &View, near: f64) -> Line {
    // Other edges lie where a line is drawn, and nothing says how many.
    let is_alone = view.lines.iter().all(|line| line.curve.distance(&curve.at(0.5)) > 2.0 * near);
    let is_counted = is_alone && view.scope.is_whole() && curve.length() > SHORTEST_COUNTED * near;
    Line { edges: is_counted.then_some(edges as u32), ..Line::new(curve, Style::Hidden) }
}

/// The two silhouettes of a stretch of a cut's wall.
fn silhouettes(cut: &Cut, view: &View, stretch: [Point2; 2]) -> [Curve2; 2] {
    let (origin, up) = (view.frame.flatten(&cut.origin), view.frame.flatten_vector(&cut.out));
    [-1.0, 1.0].map(|side| {
        let [from, to] = stretch.map(|corner| origin + left_of(up) * side * corner.x - up * corner.y);
        Curve2::Line(from, to)
    })
}

/// The silhouettes of the cylinders and cones of a row of like cuts.
fn walls(cut: &Cut, view: &View, in_row: usize, near: f64) -> Vec<Line> {
    let wall = |pair: &[Point2]| {
        let is_cone = pair[0].x != pair[1].x;
        let line = |curve| if is_cone { counted(curve, in_row, view, near) } else { Line::new(curve, Style::Hidden) };
        silhouettes(cut, view, [pair[0], pair[1]]).map(line)
    };
    cut.profile.windows(2).filter(|pair| pair[1].y > pair[0].y).flat_map(wall).collect()
}

/// The start of the bore below a countersink, which a flat floor could otherwise close. Where it ends is not known.
fn bore(cut: &Cut, view: &View, in_row: usize, near: f64) -> Vec<Line> {
    let (Some(rest), &[.., before, last]) = (cut.rest, &cut.profile[..]) else { return Vec::new() };
    let end = last + Vector2::y() * (rest.min(last.x) / 2.0);
    let curves = silhouettes(cut, view, [last, end]).into_iter().filter(|_| before.y < last.y);
    curves.map(|curve| counted(curve, in_row, view, near)).collect()
}

/// How many bores of a cut's size go through in line with it, whether a callout speaks of them or not.
fn bores_in_row(cut: &Cut, cuts: &[&Cut], plan: &View, view: &View, near: f64) -> usize {
    let is_in_row = |center: &Point2| {
        let step = plan.frame.raise_vector(&(center - plan.frame.flatten(&cut.origin)));
        view.frame.flatten_vector(&step).norm() <= near
    };
    let is_blind = |center: &Point2| {
        cuts.iter().any(|other| other.rest.is_none() && (plan.frame.flatten(&other.origin) - center).norm() <= near)
    };
    let mut centers = PointSet::new(near);
    for (center, radius) in plan.lines.iter().filter_map(|line| line.curve.circle()) {
        if cut.profile.last().is_some_and(|last| (last.x - radius).abs() <= near)
            && is_in_row(&center)
            && !is_blind(&center)
        {
            centers.insert(center);
        }
    }
    centers.len()
}

/// The images of circles that are square to `up`, in stretches that have one number of edges.
fn floors(rims: impl Iterator<Item = Rim>, view: &View, up: Vector2, near: f64) -> Vec<Line> {
    struct Image {
        level: f64,
        ends: [f64; 2],
    }
    let image = |rim: Rim| {
        let center = view.frame.flatten(&rim.center).coords;
        Image { level: center.dot(&up), ends: [-rim.radius, rim.radius].map(|by| center.dot(&left_of(up)) + by) }
    };
    let mut images: Vec<_> = rims.map(image).collect();
    images.sort_by(|a, b| a.level.total_cmp(&b.level));
    let mut lines = Vec::new();
    for alike in images.chunk_by(|a, b| b.level - a.level <= near) {
        let mut stops: Vec<_> = alike.iter().flat_map(|image| image.ends).collect();
        stops.sort_by(f64::total_cmp);
        stops.dedup_by(|next, kept| *next - *kept <= near);
        for stretch in stops.windows(2) {
            let middle = stretch[0].midpoint(stretch[1]);
            let circles = alike.iter().filter(|image| (image.ends[0]..image.ends[1]).contains(&middle)).count();
            let at = |across: f64| Point2::from(up * alike[0].level + left_of(up) * across);
            lines.extend(
                (circles > 0).then(|| counted(Curve2::Line(at(stretch[0]), at(stretch[1])), 2 * circles, view, near)),
            );
        }
    }
    lines
}
