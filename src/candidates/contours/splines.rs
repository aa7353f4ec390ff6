//! The surfaces of the splines that no strand explains. One that is the same on both sides of a circle's axis is
//! revolved about it. Any other is swept along the line of sight, unless it is the edge of a `slanted` sweep.

use super::{chains, slanted};
use crate::base::ids::Table;
use crate::candidates::arrange::{ViewGraph, Views};
use crate::candidates::surfaces::{SurfaceId, Surfaces, wall};
use crate::candidates::wireframe::{Strand, StrandId};
use crate::geom::free::turned::meridian;
use crate::geom::{Bounds, BoxTree, Curve2, Curve3, Frame, Point2, Spline, Surface, Vector2, unit};

/// Where along a spline it is asked whether something else is there, and at how many of those something must be.
const STATIONS: [f64; 5] = [0.13, 0.31, 0.47, 0.71, 0.89];
const MOST_STATIONS: usize = 4;

/// The views in the groups in which their splines get surfaces. If only confirmed lines are trusted, each goes by itself,
/// the one with the longest unexplained curve first: the edges of its walls may be the splines of the others.
pub(super) fn rounds<'a>(strands: &Table<StrandId, Strand>, views: &'a Views) -> Vec<Vec<&'a ViewGraph>> {
    if !views.is_wary() {
        return vec![views.graphs.iter().collect()];
    }
    let length = |view| {
        let curves = chains::joined(&unexplained(view, strands, views, Ends::Held), views.tolerance.spline);
        curves.iter().map(Curve2::length).fold(0.0, f64::max)
    };
    let mut lengths: Vec<_> = views.graphs.iter().map(|view| (length(view), view)).collect();
    lengths.sort_by(|a, b| b.0.total_cmp(&a.0));
    lengths.into_iter().filter(|(length, _)| *length > 0.0).map(|(_, view)| vec![view]).collect()
}

fn is_on(spline: &Curve2, is_there: impl Fn(&Point2) -> bool) -> bool {
    STATIONS.into_iter().filter(|&t| is_there(&spline.at(t))).count() >= MOST_STATIONS
}

/// Where a spline may end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ends {
    /// On other lines, as the outline of a wall does.
    Held,
    /// In the open too, as a silhouette may.
    Any,
}

/// The splines of a view that are not the images of strands, the largest first.
pub(super) fn unexplained<'a>(
    view: &'a ViewGraph,
    strands: &Table<StrandId, Strand>,
    views: &Views,
    ends: Ends,
) -> Vec<&'a Curve2> {
    let near = views.tolerance.spline;
    let mut splines: Vec<_> = view.strokes.iter().filter(|stroke| stroke.is_rough()).map(|s| &s.curve).collect();
    if splines.is_empty() {
        return splines;
    }
    let mut images: Vec<_> = strands.iter().map(|strand| view.frame.flatten_curve(&strand.curve)).collect();
    if views.is_wary() && ends == Ends::Held {
        drop_dangling(view, &mut splines, near);
    }
    if views.is_wary() {
        // What follows a line or a circle has that for its wall.
        images.extend(view.exact_curves().cloned());
    }
    let tree = BoxTree::new(images.iter().map(|image| image.bounds().grown(near)));
    let is_drawn = |p: &Point2| tree.matching(|b| b.contains(p)).into_iter().any(|k| images[k].distance(p) <= near);
    splines.retain(|spline| !is_on(spline, is_drawn));
    splines.sort_by(|a, b| b.bounds().diagonal().total_cmp(&a.bounds().diagonal()));
    splines
}

/// Drops the splines that end in the open, and those that lead only to such. They are creases that fade, and no outlines.
fn drop_dangling(view: &ViewGraph, splines: &mut Vec<&Curve2>, near: f64) {
    loop {
        let is_kept = |curve: &Curve2| !matches!(curve, Curve2::Spline(_)) || splines.contains(&curve);
        let goes_on = |spline: &Curve2, end: &Point2| {
            let mut there = view.strokes_at(end, near).into_iter().map(|(stroke, _)| &view.strokes[stroke].curve);
            there.any(|other| other != spline && is_kept(other))
        };
        let is_held = |spline: &&Curve2| {
            let ends = spline.ends();
            (ends[0] - ends[1]).norm() <= near || ends.iter().all(|end| goes_on(spline, end))
        };
        let held: Vec<_> = splines.iter().copied().filter(is_held).collect();
        if held.len() == std::mem::replace(splines, held.clone()).len() {
            return;
        }
    }
}

pub(super) fn surfaces_of_unexplained(
    round: &[&ViewGraph],
    strands: &Table<StrandId, Strand>,
    surfaces: &mut Surfaces,
    views: &Views,
) -> Vec<SurfaceId> {
    let (near, mut added, mut silhouettes) = (views.tolerance.spline, Vec::new(), Vec::<Curve3>::new());
    for view in round {
        let mut done: Vec<_> = silhouettes.iter().map(|curve| view.frame.flatten_curve(curve)).collect();
        let (mut profiles, mut pieces) = (Vec::new(), Vec::new());
        for spline in unexplained(view, strands, views, Ends::Held) {
            if is_on(spline, |p| done.iter().any(|other| other.distance(p) <= near)) {
                continue;
            }
            let drawn = view.replaced_by(spline);
            if let Some((axis, profile)) = drawn.is_none().then(|| lathe(views, view, spline)).flatten() {
                let sides = [axis.x, -axis.x, axis.y, -axis.y].map(|out| meridian(&axis, &profile, &out));
                done.extend(sides.iter().map(|side| view.frame.flatten_curve(side)));
                let bounds = Bounds::all(sides.iter().map(Curve3::bounds));
                added.push(surfaces.add(Surface::turned(axis, profile).0, bounds, false));
                silhouettes.extend(sides);
            } else {
                match drawn {
                    Some(arc) => profiles.push(arc.clone()),
                    None if views.is_wary() => pieces.push(spline),
                    None => profiles.push(spline.clone()),
                }
                done.push(spline.clone());
            }
        }
        let mut aslant: Vec<Surface> = Vec::new();
        for chain in chains::joined(&pieces, near).iter().map(|chain| with_tangent_ends(view, chain, views)) {
            if aslant.iter().any(|sweep| is_on(&chain, |p| slanted::holds(sweep, view, p, views))) {
                continue;
            }
            match slanted::sweep((view, &chain), strands, surfaces, views) {
                Some(sweep) => aslant.push(sweep),
                None => profiles.extend(chains::stretches(chain)),
            }
        }
        added.extend(aslant.into_iter().map(|sweep| surfaces.add(sweep, views.bounds, false)));
        for profile in &profiles {
            let (surface, bounds) = wall(views, &view.frame, profile);
            added.push(surfaces.add(surface, bounds, true));
        }
    }
    added
}

/// The spline, leaving each line that it nearly continues at an exact tangent. A fitted spline's last direction is its least
/// sure, and a wall that missed it would need an edge which no view has.
fn with_tangent_ends(view: &ViewGraph, spline: &Curve2, views: &Views) -> Curve2 {
    /// The sine of the most by which that direction is out.
    const UNSURE: f64 = 0.1;
    let Curve2::Spline(Spline { poles }) = spline else { return spline.clone() };
    let (mut poles, last) = (poles.clone(), poles.len() - 1);
    for (end, handle) in [(0, 1), (last, last - 1)] {
        let (lead, there) = (poles[handle] - poles[end], view.strokes_at(&poles[end], 0.0));
        let lines = there.iter().map(|(stroke, _)| &view.strokes[*stroke].curve).filter(|curve| curve.is_line());
        let is_continued =
            |along: &Vector2| along.perp(&lead).abs() <= views.tolerance.spline.min(UNSURE * lead.norm());
        if let Some(along) = lines.map(|line| line.tangent(0.0)).find(is_continued) {
            poles[handle] = poles[end] + along * along.dot(&lead);
        }
    }
    Curve2::Spline(Spline { poles })
}

/// The axis and the profile, if a spline of a view is the silhouette of a turned face. A view along the axis then has a
/// circle through one of its ends or turns, and each view across it has the profile on both sides.
fn lathe(views: &Views, view: &ViewGraph, spline: &Curve2) -> Option<(Frame, Curve2)> {
    let tolerance = views.tolerance;
    let is_across = |a: &ViewGraph, b: &ViewGraph| a.frame.z.dot(&b.frame.z).abs() <= tolerance.angle();
    let circles = |plan| ViewGraph::exact_curves(plan).filter_map(move |curve| Some((plan, curve.circle()?)));
    let about = |(plan, (center, radius)): (&ViewGraph, _)| {
        let (origin, along) = (plan.frame.raise(&center, 0.0), plan.frame.z);
        let (raised, side) = (view.frame.raise_curve(spline, view.frame.height(&origin)), view.frame.z.cross(&along));
        let out = unit(side * side.dot(&(raised.at(0.5) - origin)));
        let profile = Frame { origin, x: out, y: along, z: out.cross(&along) }.flatten_curve(&raised);
        let mut rims = profile.extremes(&[1.0, 0.0].into()).into_iter().chain([0.0, 1.0]).map(|t| profile.at(t).x);
        let has_rim = rims.any(|rim| f64::abs(rim - radius) <= tolerance.spline);
        let axis = Frame::new(origin, along, out);
        let shows = |other: &ViewGraph| {
            let sides = [1.0, -1.0].map(|sign| meridian(&axis, &profile, &(other.frame.z.cross(&along) * sign)));
            let is_inked = |side: &Curve3, t: f64| other.is_inked(&other.frame.flatten(&side.at(t)), 0.0);
            sides.iter().all(|side| STATIONS.into_iter().all(|t| is_inked(side, t)))
        };
        let is_beside_axis = profile.bounds().low.x >= -tolerance.point;
        let is_open = (profile.at(0.0) - profile.at(1.0)).norm() > tolerance.spline;
        let is_shown = || views.graphs.iter().filter(|other| is_across(other, plan)).all(shows);
        (has_rim && is_beside_axis && is_open && is_shown()).then(|| (axis, profile.clone()))
    };
    views.graphs.iter().filter(|plan| is_across(plan, view)).flat_map(circles).find_map(about)
}
