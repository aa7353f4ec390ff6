//! Faces against closed forms, and against a sum over a grid of the chart.

use std::f64::consts::{PI, TAU};

use super::*;
use crate::geom::{Curve2, Ellipse, Frame, Point2, Spline, Vector2, roots};

fn frame() -> Frame {
    Frame::along(Point3::new(1.0, -2.0, 3.0), Vector3::new(1.0, 2.0, 2.0))
}

fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-7 * (1.0 + expected.abs()), "{found} is not {expected}");
}

fn ring(radius: f64, height: f64) -> Curve3 {
    frame().raise_curve(&Curve2::arc(Point2::origin(), radius, 0.0, TAU), height)
}

/// The boundary of a rectangle of the chart. A side that is a pole is left out.
fn patch(surface: &Surface, [u0, u1]: [f64; 2], [v0, v1]: [f64; 2]) -> Vec<Curve3> {
    let corners = [(u0, v0), (u1, v0), (u1, v1), (u0, v1), (u0, v0)].map(|(u, v)| Point2::new(u, v));
    let side = |ends: &[Point2]| {
        let points: Vec<_> = roots::steps(300).map(|t| surface.point(&(ends[0] + (ends[1] - ends[0]) * t))).collect();
        ((points[0] - points[1]).norm() > 1e-9).then(|| Curve3::Spline(Spline::through(&points)))
    };
    corners.windows(2).filter_map(side).collect()
}

fn summed(surface: &Surface, [u0, u1]: [f64; 2], [v0, v1]: [f64; 2]) -> Vector3 {
    let element = |at: Point2| {
        let slope = |step: Vector2| (surface.point(&(at + step * 1e-5)) - surface.point(&(at - step * 1e-5))) / 2e-5;
        let normal = slope(Vector2::x()).cross(&slope(Vector2::y()));
        Vector3::new(normal.norm(), surface.point(&at).coords.dot(&normal) / 3.0, 0.0)
    };
    let over = |f: &dyn Fn(f64) -> Vector3, from: f64, to: f64| -> Vector3 {
        (0..8).map(|k| quadrature::gauss(&f, [k, k + 1].map(|k| from + (to - from) * f64::from(k) / 8.0))).sum()
    };
    over(&|u| over(&|v| element(Point2::new(u, v)), v0, v1), u0, u1)
}

#[test]
fn patches_of_every_kind_agree_with_a_sum_over_the_chart() {
    let frame = frame();
    let oval = Curve2::Ellipse(Ellipse::full(Point2::new(1.0, 0.0), Vector2::x() * 3.0, Vector2::y()));
    let (apple, lemon) = ((-1.0f64 / 3.0).acos(), (1.0f64 / 3.0).acos());
    let cases = [
        (Surface::Plane(frame), [-1.0, 2.0]),
        (Surface::Cylinder { frame, radius: 2.0 }, [-1.0, 2.0]),
        (Surface::Cone { frame, angle: 0.4 }, [0.0, 2.0]),
        (Surface::Sphere { frame, radius: 2.0 }, [-PI / 2.0, PI / 2.0]),
        (Surface::Sphere { frame, radius: 2.0 }, [0.3, PI / 2.0]),
        (Surface::Torus { frame, major: 3.0, minor: 1.0 }, [1.0, 6.0]),
        (Surface::Torus { frame, major: 3.0, minor: 1.0 }, [0.0, PI]),
        (Surface::Torus { frame, major: 1.0, minor: 3.0 }, [-apple, apple]),
        (Surface::Torus { frame, major: -1.0, minor: 3.0 }, [-lemon, 0.5]),
        (Surface::Sweep { frame, profile: oval }, [-1.0, 2.0]),
    ];
    for (surface, v) in cases {
        for u in [[0.5, 2.0], [0.0, PI], [2.0, 7.0]] {
            let (found, expected) = (face(&surface, &patch(&surface, u, v)), summed(&surface, u, v));
            assert_near(found.area, expected.x);
            assert_near(found.flux, expected.y);
        }
    }
}

#[test]
fn faces_that_wrap_or_hold_a_pole_need_no_seam() {
    let frame = frame();
    let sphere = Surface::Sphere { frame, radius: 5.0 };
    let (cap, lid) = (
        face(&sphere, &[ring(4.0, 3.0)]),
        face(&Surface::Plane(Frame { origin: frame.raise(&Point2::origin(), 3.0), ..frame }), &[ring(4.0, 3.0)]),
    );
    assert_near(cap.area, TAU * 5.0 * 2.0);
    assert_near(cap.flux - lid.flux, PI * 4.0 * 13.0 / 3.0);
    assert_near(face(&sphere, &[ring(4.0, 3.0).reversed()]).area, TAU * 5.0 * 8.0);
    assert_near(face(&sphere, &[]).flux, 4.0 / 3.0 * PI * 125.0);

    let torus = Surface::Torus { frame, major: 3.0, minor: 1.0 };
    assert_near(face(&torus, &[]).flux, 2.0 * PI * PI * 3.0);
    assert_near(face(&torus, &[ring(3.0, 1.0), ring(3.0, -1.0).reversed()]).area, TAU * (3.0 * PI - 2.0));
    let hoop = |u: f64| {
        let outward = frame.raise_vector(&Vector2::new(u.cos(), u.sin()));
        Curve3::Ellipse(Ellipse::full(frame.origin + outward * 3.0, outward, frame.z))
    };
    assert_near(face(&torus, &[hoop(2.5).reversed(), hoop(4.0)]).area, TAU * 3.0 * 1.5);
}

#[test]
fn a_circle_through_both_poles_bounds_half_a_sphere() {
    let frame = frame();
    let rim = Curve3::Ellipse(Ellipse { start: 0.3, ..Ellipse::full(frame.origin, frame.x * 2.0, frame.z * 2.0) });
    assert_near(face(&Surface::Sphere { frame, radius: 2.0 }, &[rim]).area, TAU * 4.0);
}

#[test]
fn solids_have_their_volumes() {
    for (_, solid, volume) in crate::geom::solid::samples::all() {
        assert_near(solid.volume(), volume);
    }
}
