use super::*;
use crate::geom::solid::samples;
use crate::geom::{Curve2, Frame, Point2, Point3, Vector3};
use crate::sheet::drawing::Style;
use crate::verify::{self, Tangents};

fn tolerance(solid: &Solid) -> Tolerance {
    Tolerance::tight(verify::bounds(solid).diagonal())
}

fn bearing_block() -> Solid {
    Solid::open("fixtures/models/bearing-block.step").unwrap()
}

/// A trimetric picture with no axis upright, at three times the size.
fn picture(solid: &Solid, styles: &[Style]) -> Vec<Curve2> {
    let frame = Frame::new(Point3::origin(), Vector3::new(0.5, -0.8, 0.4), Vector3::new(1.0, 0.3, 0.2));
    let lines = verify::view(solid, &frame, tolerance(solid), Tangents::Drawn, &Budget::default()).unwrap();
    let drawn = lines.iter().filter(|line| styles.contains(&line.style));
    drawn.map(|line| line.curve.mapped(|p| p * 3.0, |v| v * 3.0)).collect()
}

fn likeness(solid: &Solid, lines: &[Curve2]) -> Likeness {
    Viewer::new([Figure::new(lines, 0.0)], tolerance(solid)).likenesses(solid, &Budget::default()).unwrap()[0]
}

#[test]
fn a_solid_of_each_kind_of_surface_agrees_with_its_picture() {
    let faults: Vec<_> = samples::all()
        .into_iter()
        .map(|(name, solid, _)| (name, likeness(&solid, &picture(&solid, &[Style::Visible]))))
        .filter(|(_, likeness)| *likeness != Likeness::Agrees)
        .collect();
    assert_eq!(faults, []);
}

#[test]
fn a_picture_may_draw_its_hidden_edges() {
    let solid = bearing_block();
    assert_eq!(likeness(&solid, &picture(&solid, &[Style::Visible, Style::Hidden])), Likeness::Agrees);
}

#[test]
fn a_surplus_line_counts_by_its_length() {
    let solid = bearing_block();
    let lines = picture(&solid, &[Style::Visible]);
    let bounds = crate::geom::Bounds::all(lines.iter().map(Curve2::bounds));
    for (share, expected) in [(0.01, Likeness::Agrees), (0.055, Likeness::Close), (0.2, Likeness::Differs)] {
        let surplus = Curve2::Line(bounds.center(), bounds.center() + bounds.extent() * share);
        assert_eq!(likeness(&solid, &[&lines[..], &[surplus]].concat()), expected, "{share}");
    }
}

#[test]
fn a_figure_without_extent_or_too_coarse_is_not_compared() {
    let dot = Curve2::Line(Point2::origin(), Point2::origin());
    assert!(Figure::new(&[], 0.0).is_none() && Figure::new(&[dot], 0.0).is_none());
    let circle = [Curve2::arc(Point2::origin(), 1.0, 0.0, std::f64::consts::TAU)];
    assert!(Figure::new(&circle, 0.1).is_none() && Figure::new(&circle, 0.001).is_some());
}

#[test]
fn three_directions_give_the_attitude_that_draws_them() {
    let truth = Attitude::from_euler_angles(0.9, 0.4, 0.2);
    let axes = [0, 1, 2].map(|k| Curve2::Line(Point2::origin(), (truth * Vector3::ith(k, 1.0)).xy().into()));
    let mut found = attitudes::suggested(&axes).into_iter().flat_map(attitudes::variants);
    assert!(found.any(|attitude| (attitude.matrix() - truth.matrix()).norm() < 1e-9));
}
