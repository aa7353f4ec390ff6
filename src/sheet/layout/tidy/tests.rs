//! Small noisy views, and what tidying must make of them.

use std::f64::consts::TAU;

use super::*;
use crate::geom::{Bounds, Curve2, Point2, Vector2};
use crate::sheet::drawing::{Side, Style, View};

const TOLERANCE: f64 = 0.2;
/// That of a print whose circles have many chords.
const PRINT: Precision = Precision {
    tolerance: TOLERANCE,
    accuracy: 0.12,
    ring_error: 0.03,
    widest: WIDE,
    fitted: true,
    steps: &[],
    stated: &[],
};

fn polygon(corners: &[[f64; 2]]) -> Vec<Curve2> {
    (0..corners.len()).map(|k| Curve2::Line(corners[k].into(), corners[(k + 1) % corners.len()].into())).collect()
}

fn rectangle(width: f64, height: f64) -> Vec<Curve2> {
    polygon(&[[0.0, 0.0], [width, 0.0], [width, height], [0.0, height]])
}

fn hole(x: f64, y: f64) -> Curve2 {
    Curve2::arc(Point2::new(x, y), 2.0, 0.0, TAU)
}

fn view(side: Side, curves: Vec<Curve2>) -> View {
    View::standard(side, curves.into_iter().map(|curve| Line::new(curve, Style::Visible)).collect())
}

/// The lines of the first view, tidied.
fn tidied(views: Vec<View>, precision: Precision) -> Vec<Curve2> {
    let mut drawing = tidy(&Drawing::register(views), precision, &Budget::default()).unwrap();
    drawing.views.swap_remove(0).lines.into_iter().map(|line| line.curve).collect()
}

/// From the bottom up.
fn centres(curves: &[Curve2]) -> Vec<Point2> {
    let mut centres: Vec<_> = curves.iter().filter_map(|curve| Some(curve.circle()?.0)).collect();
    centres.sort_by(|a, b| a.y.total_cmp(&b.y));
    centres
}

fn slanted(curves: &[Curve2]) -> [Point2; 2] {
    curves.iter().find(|curve| curve.is_line() && curve.bounds().extent().min() > 0.0).unwrap().ends()
}

fn plate_with_three_holes() -> View {
    view(Side::Front, [rectangle(60.0, 50.0), vec![hole(20.4, 10.0), hole(20.42, 25.0), hole(20.55, 40.0)]].concat())
}

#[test]
fn well_measured_centres_share_a_level_only_if_they_agree() {
    let found = centres(&tidied(vec![plate_with_three_holes()], PRINT));
    assert!(found[0].x == found[1].x && (found[0].x - 20.41).abs() < 1e-6, "{found:?}");
    assert!((found[2].x - 20.55).abs() < 1e-6, "{found:?}");
}

#[test]
fn a_level_that_another_view_shows_stays_one() {
    let line = Curve2::Line(Point2::new(20.5, 0.0), Point2::new(20.5, 8.0));
    let top = view(Side::Top, [rectangle(60.0, 8.0), vec![line]].concat());
    let found = centres(&tidied(vec![plate_with_three_holes(), top], PRINT));
    assert!((found[0].x - found[2].x).abs() < 1e-6, "{found:?}");
}

#[test]
fn a_corner_is_not_drawn_to_the_side_of_a_distant_hole() {
    let outline = polygon(&[[0.0, 0.0], [60.0, 0.0], [60.0, 50.0], [8.15, 50.0], [0.0, 45.0]]);
    let found = tidied(vec![view(Side::Front, [outline, vec![hole(10.0, 10.0)]].concat())], PRINT);
    let [a, b] = slanted(&found);
    assert!(((a.x - b.x).abs() - 8.15).abs() < 1e-6 && (centres(&found)[0].x - 10.0).abs() < 1e-6);
}

#[test]
fn a_well_measured_centre_is_not_rounded_beyond_its_error() {
    let holes = vec![hole(10.01, 10.0), hole(29.99, 20.0), hole(44.925, 30.0)];
    let plate = view(Side::Front, [rectangle(60.0, 50.0), holes].concat());
    let found = centres(&tidied(vec![plate], Precision { steps: &round::METRIC, ..PRINT }));
    let misses = [found[0].x - 10.0, found[1].x - 30.0, found[2].x - 44.925];
    assert!(misses.iter().all(|miss| miss.abs() < 1e-6), "{found:?}");
}

#[test]
fn an_overall_dimension_moves_a_hole_with_the_side_that_it_is_near() {
    let plate = view(Side::Front, [rectangle(100.2, 50.0), vec![hole(95.19, 10.0)]].concat());
    let stated = [Stated { axis: 0, levels: [0.0, 100.2], length: 100.0 }];
    let found = centres(&tidied(vec![plate], Precision { stated: &stated, ..PRINT }));
    assert!((found[0].x - 95.0).abs() < 1e-3, "{found:?}");
}

#[test]
fn a_chamfer_stays_at_45_degrees_when_a_side_is_rounded() {
    let outline = polygon(&[[0.0, 0.0], [60.07, 0.0], [60.07, 49.3], [59.37, 50.0], [0.0, 50.0]]);
    let plate = view(Side::Front, [outline, vec![hole(10.0, 10.0), hole(30.0, 20.0)]].concat());
    let [a, b] = slanted(&tidied(vec![plate], Precision { steps: &round::METRIC, ..PRINT }));
    assert!((a.x.max(b.x) - 60.0).abs() < 1e-6 && ((a.x - b.x).abs() - (a.y - b.y).abs()).abs() < 1e-6, "{a} {b}");
}

#[test]
fn the_chords_of_a_chamfer_do_not_lead_a_line_off_its_course() {
    let chord = |k: u8| [k, k + 1].map(|k| Point2::new(10.0, 90.0) + Vector2::repeat(0.15 * f64::from(k)));
    let chamfer = (0..12).map(chord).map(|[from, to]| Curve2::Line(from, to));
    let upright = Curve2::Line(Point2::new(10.0, 0.0), Point2::new(10.0, 90.0));
    let lines = view(Side::Front, [upright].into_iter().chain(chamfer).collect()).lines;
    let longest = &carrier::carriers(&lines, TOLERANCE)[0].whole;
    assert!(longest.bounds().extent().x <= 2.0 * TOLERANCE + 1e-9, "{longest:?}");
}

#[test]
fn the_corners_of_a_spigot_that_the_plan_does_not_show_are_made_even() {
    let plan = view(Side::Top, vec![Curve2::arc(Point2::new(20.0, 20.0), 20.0, 0.0, TAU)]);
    let outline =
        [[0.0, 9.0], [0.0, 4.0], [6.31, 4.0], [6.31, 0.0], [33.8, 0.0], [33.8, 4.0], [40.0, 4.0], [40.0, 9.0]];
    let front = tidied(vec![view(Side::Front, polygon(&outline)), plan], PRINT);
    let foot = front.iter().map(Curve2::bounds).find(|line| line.high.y < 1.0).unwrap();
    let whole = Bounds::all(front.iter().map(Curve2::bounds));
    assert!((foot.center().x - whole.center().x).abs() < 1e-6, "{foot:?} in {whole:?}");
}
