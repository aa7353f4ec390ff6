//! The surfaces of the splines that no strand explains. One that is the same on both sides of a circle's axis is
//! revolved about it. Any other is swept along the line of sight.

use crate::base::ids::Table;
use crate::candidates::arrange::{Stroke, ViewGraph, Views};
use crate::candidates::surfaces::{SurfaceId, Surfaces, wall};
use crate::candidates::wireframe::{Strand, StrandId};
use crate::geom::free::turned::meridian;
use crate::geom::{Bounds, BoxTree, Curve2, Curve3, Frame, Surface, unit};

/// Where along a spline it is asked whether something else is there, and at how many of those something must be.
const STATIONS: [f64; 5] = [0.13, 0.31, 0.47, 0.71, 0.89];
const MOST_STATIONS: usize = 4;

pub(super) fn surfaces_of_unexplained(
    strands: &Table<StrandId, Strand>,
    surfaces: &mut Surfaces,
    views: &Views,
) -> Vec<SurfaceId> {
    let (near, mut added, mut silhouettes) = (views.tolerance.spline, Vec::new(), Vec::<Curve3>::new());
    for view in views.graphs.iter().filter(|view| view.strokes.iter().any(Stroke::is_rough)) {
        let images: Vec<_> = strands.iter().map(|strand| view.frame.flatten_curve(&strand.curve)).collect();
        let tree = BoxTree::new(images.iter().map(|image| image.bounds().grown(near)));
        let mut done: Vec<_> = silhouettes.iter().map(|curve| view.frame.flatten_curve(curve)).collect();
        let mut splines: Vec<_> = view.strokes.iter().filter(|stroke| stroke.is_rough()).map(|s| &s.curve).collect();
        splines.sort_by(|a, b| b.bounds().diagonal().total_cmp(&a.bounds().diagonal()));
        for spline in splines {
            let is_explained = |t: &f64| {
                let p = spline.at(*t);
                let passing = tree.matching(|b| b.contains(&p)).into_iter().map(|k| &images[k]);
                passing.chain(&done).any(|other| other.distance(&p) <= near)
            };
            if STATIONS.into_iter().filter(is_explained).count() >= MOST_STATIONS {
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
                let (surface, bounds) = wall(views, &view.frame, drawn.unwrap_or(spline));
                added.push(surfaces.add(surface, bounds, true));
                done.push(spline.clone());
            }
        }
    }
    added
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
