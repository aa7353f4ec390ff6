//! A flat map of one face, with no seam or pole in it, in which counter-clockwise is as on the surface.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::geom::{Bounds, Frame, Point2, Point3, Surface, Vector2, clear_directions, widest_gap};

/// The height of a ruled face in its chart, against radians across. Being flat, it gets triangles along its rulings.
const RULED_HEIGHT: f64 = 0.1;

/// A plane is squeezed by this. With points exactly on a circle, Delaunay's test needs its slow arithmetic.
const OUT_OF_ROUND: f64 = 0.9;
/// A face of a cone that comes nearer to the apex than this share of its own height is mapped about the apex.
const NEAR_APEX: f64 = 0.1;

pub(super) struct Chart<'a> {
    surface: &'a Surface,
    layout: Layout,
}

enum Layout {
    /// The surface's own chart, with each angle taken in the turn that starts at its cut, and `v` stretched.
    Unrolled { cuts: [Option<f64>; 2], stretch: f64 },
    /// `u` is the angle about the origin, and `v - hub` the distance from it.
    Polar { cut: Option<f64>, hub: f64 },
    /// A sphere, an apple or a lemon, seen from a point outside the face. `v` runs from `-pole` to `pole`.
    Stereographic { view: Frame, pole: f64 },
}

impl<'a> Chart<'a> {
    /// The chart for the face on the left of `segments`, which index `points`, and the places of the points in it.
    pub fn fit(surface: &'a Surface, points: &[Point3], segments: &[[usize; 2]]) -> (Self, Vec<Point2>) {
        let own: Vec<_> = points.iter().map(|p| surface.chart(p)).collect();
        let layout = match *surface {
            Surface::Plane(_) => Layout::Unrolled { cuts: [None; 2], stretch: OUT_OF_ROUND },
            Surface::Sphere { .. } => stereographic(FRAC_PI_2, &own, segments),
            Surface::Torus { major, minor, .. } if major <= minor => {
                stereographic((-major / minor).acos(), &own, segments)
            }
            _ => match surface.poles() {
                [Some(_), Some(_)] if surface.periodic()[0] => stereographic(FRAC_PI_2, &own, segments),
                [Some(_), None] if surface.periodic()[0] => Layout::Polar { cut: None, hub: -FRAC_PI_2 },
                _ => unrolled_or_polar(surface, &own, segments),
            },
        };
        let places = own.iter().map(|at| layout.place(at)).collect();
        (Self { surface, layout }, places)
    }

    pub fn point(&self, place: &Point2) -> Point3 {
        self.surface.point(&match self.layout {
            Layout::Unrolled { stretch, .. } => Point2::new(place.x, place.y / stretch),
            Layout::Polar { hub, .. } => Point2::new(-place.y.atan2(place.x), hub + place.coords.norm()),
            Layout::Stereographic { view, pole } => {
                let scale = 2.0 / (1.0 + place.coords.norm_squared());
                let p = view.raise(&(place * scale), scale - 1.0);
                Point2::new(p.y.atan2(p.x), p.z.atan2(p.xy().coords.norm()) * pole / FRAC_PI_2)
            }
        })
    }
}

impl Layout {
    fn place(&self, at: &Point2) -> Point2 {
        match *self {
            Self::Unrolled { cuts, stretch } => Point2::new(after(cuts[0], at.x), after(cuts[1], at.y) * stretch),
            Self::Polar { cut, hub } => Point2::new(at.x.cos(), -at.x.sin()) * (after(cut, at.y) - hub),
            Self::Stereographic { view, pole } => {
                let p = view.local(&on_unit_sphere(at, pole));
                p.xy() / (1.0 + p.z)
            }
        }
    }
}

fn after(cut: Option<f64>, angle: f64) -> f64 {
    cut.map_or(angle, |cut| cut + (angle - cut).rem_euclid(TAU))
}

fn on_unit_sphere(at: &Point2, pole: f64) -> Point3 {
    let (sin, cos) = (at.y * FRAC_PI_2 / pole).sin_cos();
    (Vector2::new(at.x.cos(), at.x.sin()) * cos).push(sin).into()
}

fn stereographic(pole: f64, own: &[Point2], segments: &[[usize; 2]]) -> Layout {
    let eyes = clear_directions(&own.iter().map(|at| on_unit_sphere(at, pole).coords).collect::<Vec<_>>());
    let from = |k: usize| Layout::Stereographic { view: Frame::along(Point3::origin(), -eyes[k]), pole };
    // From a point of the face, the boundary is seen to run clockwise.
    let is_outside = |layout: &Layout| {
        segments.iter().map(|&[a, b]| layout.place(&own[a]).coords.perp(&layout.place(&own[b]).coords)).sum::<f64>()
            > 0.0
    };
    (0..eyes.len()).map(from).find(is_outside).unwrap_or_else(|| from(0))
}

fn unrolled_or_polar(surface: &Surface, own: &[Point2], segments: &[[usize; 2]]) -> Layout {
    let cuts = [0, 1].map(|k| surface.periodic()[k].then(|| widest_gap(own.iter().map(|at| at[k]).collect())));
    let heights = Bounds::of(own.iter().map(|at| Point2::new(0.0, after(cuts[1], at.y))));
    let (low, height) = (heights.low.y, heights.extent().y);
    if matches!(surface, Surface::Cone { .. }) && low < NEAR_APEX * height {
        return Layout::Polar { cut: None, hub: 0.0 };
    }
    let is_cut = |&[a, b]: &[usize; 2]| (after(cuts[0], own[a].x) - after(cuts[0], own[b].x)).abs() > PI;
    if cuts[0].is_some() && segments.iter().any(is_cut) {
        return Layout::Polar { cut: cuts[1], hub: low - height };
    }
    let stretch = match surface {
        // Equal steps then give equal chord errors both ways.
        Surface::Torus { major, minor, .. } => (minor / (major + minor)).sqrt(),
        Surface::Turned { .. } | Surface::Pipe(_) | Surface::Patch(_) => 1.0,
        _ => RULED_HEIGHT / height,
    };
    Layout::Unrolled { cuts, stretch }
}
