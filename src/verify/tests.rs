//! The projector against closed forms, and against lines of sight cast one by one.

use std::f64::consts::{PI, TAU};

use super::*;
use crate::geom::solid::samples;
use crate::geom::{Point2, Vector2, roots};
use crate::sheet::drawing::{Drawing, Hidden, Problem, ProblemKind, Side, View};

fn sample(name: &str) -> Solid {
    samples::all().into_iter().find(|sample| sample.0 == name).unwrap().1
}

fn tolerance(solid: &Solid) -> Tolerance {
    Tolerance::tight(bounds(solid).diagonal())
}

fn seen(solid: &Solid, frame: &Frame) -> Vec<Line> {
    view(solid, frame, tolerance(solid), Tangents::Omitted, &Budget::default()).unwrap()
}

fn length(lines: &[Line], style: Style) -> f64 {
    lines.iter().filter(|line| line.style == style).map(|line| line.curve.length()).sum()
}

/// Views along a sample's axis, across it through the seams and between them, and aslant.
fn attitudes(solid: &Solid) -> [Frame; 6] {
    let Frame { origin, x, y, z } = *solid.faces.first().unwrap().surface.frame();
    [z, x, y, x + y * 0.4, x + z * 0.3, y * 0.5 - x * 0.3 - z].map(|sight| Frame::along(origin, sight))
}

fn drawing(solid: &Solid) -> Drawing {
    let view = |side: Side| View::standard(side, seen(solid, &side.frame()));
    Drawing { views: [Side::Front, Side::Top, Side::Right].map(view).into(), noise: 0.0 }
}

fn compare(solid: &Solid, drawing: &Drawing, hidden: Hidden, tolerance: Tolerance) -> Vec<Problem> {
    super::compare(solid, drawing, hidden, tolerance, &Budget::default()).unwrap()
}

/// How many faces a line of sight passes through.
fn layers(solid: &Solid, frame: &Frame, p: Point2) -> usize {
    let start = frame.raise(&p, 0.0);
    let through = |face: &crate::geom::solid::Face| {
        let hits = face.surface.hits(&start, &frame.z).into_iter();
        hits.filter(|t| solid.region(face).contains(&(start + frame.z * *t))).count()
    };
    solid.faces.iter().map(through).sum()
}

#[test]
fn round_solids_have_the_lengths_of_their_closed_forms() {
    let expected = [
        ("cylinder", [(4.0 * PI, 0.0), (18.0, 0.0)]),
        ("cone", [(6.0 * PI, 0.0), (16.0, 0.0)]),
        ("sphere", [(6.0 * PI, 0.0), (6.0 * PI, 0.0)]),
        ("dome", [(6.0 * PI, 0.0), (3.0 * PI + 6.0, 0.0)]),
        ("ring", [(12.0 * PI, 0.0), (12.0 + TAU, TAU)]),
        ("lemon", [(TAU, 0.0), (8.0 * PI / 3.0, 0.0)]),
    ];
    for (name, [along, across]) in expected {
        let solid = sample(name);
        for (frame, (visible, hidden)) in attitudes(&solid).iter().zip([along, across, across, across]) {
            let lines = seen(&solid, frame);
            assert!((length(&lines, Style::Visible) - visible).abs() < 1e-6, "{name}: {lines:?}");
            assert!((length(&lines, Style::Hidden) - hidden).abs() < 1e-6, "{name}: {lines:?}");
        }
    }
}

#[test]
fn a_slanted_cylinder_hides_half_of_its_far_rim() {
    let solid = sample("cylinder");
    let lines = seen(&solid, &attitudes(&solid)[4]);
    let hidden: Vec<_> = lines.iter().filter(|line| line.style == Style::Hidden).collect();
    assert_eq!((lines.len(), hidden.len()), (5, 1));
    assert!(matches!(hidden[0].curve, Curve2::Ellipse(e) if (e.sweep - PI).abs() < 1e-6));
}

#[test]
fn a_line_is_drawn_wherever_the_number_of_layers_changes_and_outlines_are_visible() {
    for (name, solid, _) in samples::all() {
        for frame in attitudes(&solid) {
            let lines = seen(&solid, &frame);
            let row = |y: f64| roots::steps(150).map(move |t| Point2::new(19.9 * t - 10.0, y));
            for points in [-2.3, -0.71, 0.13, 0.87, 1.9].map(|y| row(y).collect::<Vec<_>>()) {
                let counts: Vec<_> = points.iter().map(|&p| layers(&solid, &frame, p)).collect();
                for k in (1..points.len()).filter(|&k| counts[k - 1] != counts[k]) {
                    let crosses = |line: &&Line| {
                        let crossings = line.curve.crossings(&Vector2::y(), points[k].y).into_iter();
                        crossings.map(|t| line.curve.at(t).x).any(|x| (points[k - 1].x..points[k].x).contains(&x))
                    };
                    let best = lines.iter().filter(crosses).map(|line| line.style).min();
                    let outline = counts[k - 1].min(counts[k]) == 0;
                    assert!(best == Some(Style::Visible) || (best.is_some() && !outline), "{name} at {}", points[k]);
                }
            }
        }
    }
}

#[test]
fn each_sample_has_its_own_drawing_and_no_other() {
    let all = samples::all();
    for (name, solid, _) in &all {
        let verifier = Verifier::new(&drawing(solid), Hidden::Dashed, tolerance(solid));
        for (other, candidate, _) in &all {
            let problems = verifier.differences(candidate, &Budget::default()).unwrap();
            assert_eq!(problems.is_empty(), name == other, "{other} against {name}: {problems:?}");
        }
    }
}

#[test]
fn each_line_that_is_dropped_or_restyled_is_found_and_put_right() {
    let budget = Budget::default();
    for (name, solid, _) in samples::all() {
        let (right, tolerance) = (drawing(&solid), tolerance(&solid));
        let lines = right.views[0].lines.iter().enumerate();
        for (k, line) in lines.filter(|(_, line)| line.curve.length() > 0.1 * tolerance.size) {
            let (mut dropped, mut restyled) = (right.clone(), right.clone());
            dropped.views[0].lines.remove(k);
            restyled.views[0].lines[k].style = if line.style == Style::Hidden { Style::Visible } else { Style::Hidden };
            for (wrong, kind) in [(&dropped, ProblemKind::MissingLine), (&restyled, ProblemKind::WrongStyle)] {
                let found = Verifier::new(wrong, Hidden::Dashed, tolerance).differences(&solid, &budget).unwrap();
                assert!(found.iter().any(|d| (d.view, d.kind, d.style) == (0, kind, line.style)), "{name}: {found:?}");
                let mended = corrected(wrong, &found, tolerance);
                assert_eq!(compare(&solid, &mended, Hidden::Dashed, tolerance), [], "{name}");
            }
            let passes = |wrong, hidden| compare(&solid, wrong, hidden, tolerance).is_empty();
            assert_eq!(passes(&dropped, Hidden::Omitted), line.style == Style::Hidden, "{name}");
            assert!(passes(&restyled, Hidden::Solid) && !passes(&restyled, Hidden::Omitted), "{name}");
        }
    }
}

#[test]
fn a_surplus_circle_counts_however_small_it_is() {
    let solid = sample("sphere");
    let mut wrong = drawing(&solid);
    wrong.views[1].lines.push(Line::new(Curve2::arc(Point2::new(4.0, 5.0), 0.002, 0.0, TAU), Style::Hidden));
    let problems = compare(&solid, &wrong, Hidden::Omitted, tolerance(&solid));
    let messages: Vec<_> = problems.iter().map(|problem| problem.message.as_str()).collect();
    assert_eq!(messages, ["top view: no edge explains the hidden circle at (3, 3) with diameter 0.004"]);
}

#[test]
fn hatching_covers_exactly_the_material_on_the_plane() {
    for (name, solid, _) in samples::all() {
        let inside = |p: Point3| {
            let ray = crate::geom::unit(Vector3::new(0.31, 0.77, -0.23));
            let through = |face: &crate::geom::solid::Face| {
                let hits = face.surface.hits(&p, &ray).into_iter();
                hits.filter(|&t| t > 0.0 && solid.region(face).contains(&(p + ray * t))).count()
            };
            solid.faces.iter().map(through).sum::<usize>() % 2 == 1
        };
        let mut hatched = 0;
        for (frame, height) in attitudes(&solid).into_iter().flat_map(|frame| [(frame, 0.0), (frame, 0.7)]) {
            let tolerance = tolerance(&solid);
            let cut = section(&solid, &frame, height, tolerance, Tangents::Omitted, &Budget::default()).unwrap();
            let solid_at = |line: &Curve2, t: f64| inside(frame.raise(&line.at(t), height - tolerance.point));
            let hatching = crate::formats::draw::hatching::lines(&cut.outline, &cut.outline);
            for line in hatching.iter().filter(|line| line.length() > 0.1) {
                assert!(solid_at(line, 0.002) && solid_at(line, 0.5) && solid_at(line, 0.998), "{name} {frame:?}");
                assert!(!solid_at(line, -0.002) && !solid_at(line, 1.002), "{name} {frame:?} {height}");
                assert!(cut.lines.iter().all(|drawn| drawn.curve.distance(&line.at(0.5)) > tolerance.point), "{name}");
            }
            hatched += usize::from(hatching.len() > 15);
        }
        assert!(hatched >= 7, "{name}: {hatched}");
    }
}
