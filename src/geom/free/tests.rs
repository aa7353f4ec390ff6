//! A free-form surface that is a sphere or a cylinder in fact must answer as those do.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI};
use std::sync::Arc;

use super::{Basis, Patch};
use crate::geom::{Curve2, Curve3, Ellipse, Frame, Point2, Point3, Region, Surface, Vector3, measure, unit};

const RADIUS: f64 = 3.0;

fn frame() -> Frame {
    Frame::along(Point3::new(1.0, 2.0, 3.0), Vector3::new(1.0, 2.0, 2.0))
}

/// Quarter circles of radius one from an angle on, as a basis and its weighted poles.
fn quarters(start: f64, count: usize) -> (Basis, Vec<(Point2, f64)>) {
    let inner = (0..=count).flat_map(|k| [k as f64; 2]);
    let pole = |k: usize| {
        let (weight, (sin, cos)) =
            (if k.is_multiple_of(2) { 1.0 } else { FRAC_1_SQRT_2 }, (start + k as f64 * PI / 4.0).sin_cos());
        (Point2::new(cos, sin) / weight, weight)
    };
    (
        Basis { degree: 2, knots: [0.0].into_iter().chain(inner).chain([count as f64]).collect() },
        (0..=2 * count).map(pole).collect(),
    )
}

/// The ball as a revolved half circle, and as a patch whose parameters must be swapped.
fn balls() -> [Surface; 2] {
    let ((round, equator), (up, meridian)) = (quarters(0.0, 4), quarters(-FRAC_PI_2, 2));
    let row = |&(p, first): &(Point2, f64)| {
        let pole = |&(q, second): &(Point2, f64)| {
            frame().raise(&(q * p.x * RADIUS), p.y * RADIUS).to_homogeneous() * first * second
        };
        equator.iter().rev().map(pole).collect()
    };
    let patch = Patch::new([up, round], meridian.iter().map(row).collect()).charted().unwrap();
    [
        Surface::Turned { frame: frame(), profile: Curve2::arc(Point2::origin(), RADIUS, -FRAC_PI_2, PI) },
        Surface::Patch(Arc::new(patch)),
    ]
}

#[test]
fn distances_normals_and_rays_are_those_of_the_sphere() {
    let sphere = Surface::Sphere { frame: frame(), radius: RADIUS };
    let (origin, direction) = (Point3::new(2.0, 1.0, 4.5), unit(Vector3::new(0.3, -1.0, 0.9)));
    for ball in balls() {
        for p in [origin, Point3::new(-4.0, 3.0, 3.0), frame().raise(&Point2::new(0.1, 0.0), 3.2)] {
            let ((distance, normal), (expected, outward)) = (ball.offset(&p), sphere.offset(&p));
            assert!((distance - expected).abs() < 1e-7 && (normal - outward).norm() < 1e-5, "{p}");
            assert!((ball.point(&ball.chart(&p)) - sphere.foot(&p)).norm() < 1e-6);
        }
        let mut hits = ball.hits(&origin, &direction);
        hits.sort_by(f64::total_cmp);
        assert_eq!(hits.len(), 2);
        assert!(hits.iter().zip(sphere.hits(&origin, &direction)).all(|(ours, theirs)| (ours - theirs).abs() < 1e-7));
    }
}

#[test]
fn a_cap_has_its_area_and_its_inside_wherever_the_poles_are() {
    for (ball, tilt) in balls().iter().flat_map(|ball| [0.0, 0.4, FRAC_PI_2, PI].map(|tilt: f64| (ball, tilt))) {
        let axis = Frame::along(frame().origin, frame().z * tilt.cos() + frame().x * tilt.sin());
        let rim = Curve3::Ellipse(Ellipse::full(axis.origin + axis.z * 1.8, axis.x * 2.4, axis.y * 2.4));
        let ours = measure::face(ball, std::slice::from_ref(&rim));
        let exact = measure::face(&Surface::Sphere { frame: frame(), radius: RADIUS }, std::slice::from_ref(&rim));
        assert!((ours.area / (2.0 * PI * RADIUS * 1.2) - 1.0).abs() < 1e-5, "{tilt}: {ours:?}");
        assert!((ours.flux - exact.flux).abs() < 1e-3, "{tilt}: {ours:?}");
        let (cap, aside) = (Region::new(ball.clone(), vec![rim]), unit(axis.z + axis.y * 0.2) * RADIUS);
        assert!(cap.contains(&(axis.origin + aside)) && !cap.contains(&(axis.origin - aside)), "{tilt}");
    }
}

#[test]
fn the_silhouette_is_a_great_circle() {
    let sight = unit(Vector3::new(0.2, 1.0, -0.4));
    for ball in balls() {
        let pieces = ball.contours(|_, normal| normal.dot(&sight), 1e-4);
        assert!((pieces.iter().map(Curve3::length).sum::<f64>() - 2.0 * PI * RADIUS).abs() < 1e-2);
        assert!(pieces.iter().all(|piece| (piece.at(0.3) - frame().origin).dot(&sight).abs() < 1e-4));
    }
}
