//! A pictorial view checks the first solid, and chooses between solids that have the same views.

use orthosat::{Angle, DoubtKind, Report};

use crate::templates::parts::{Blank, Part};
use crate::templates::template::{HiddenLines, Picture, Template};
use crate::templates::{sheet, solved};

const FROM_ABOVE: Picture = Picture { from: [1.0, -1.0, 1.0], up: [0.0, 0.0, 1.0], scale: 0.8, is_level: false };

/// The report of a sheet with the views of one part and a picture of another, or of the same.
fn report(viewed: &Part, pictured: &Part, template: &Template, limit: usize) -> Report {
    solved(sheet(viewed, pictured, template), limit).unwrap()
}

fn with_picture(picture: Picture) -> Template {
    Template { picture: Some(picture), ..Template::plain() }
}

fn checks(report: &Report) -> Vec<bool> {
    report.checks.iter().filter(|check| check.against == "pictorial view").map(|check| check.passed).collect()
}

fn doubts(report: &Report) -> Vec<DoubtKind> {
    report.doubts.iter().map(|doubt| doubt.kind).collect()
}

fn is_first(report: &Report, part: &Part) -> bool {
    (report.solutions[0].volume / part.volume - 1.0).abs() < 1e-6
}

/// A plate with a wide hole in one corner, which goes down to this height, and a narrow one in another.
fn plate(floor: f64) -> Blank {
    let mut blank = Blank::block([60.0, 40.0, 6.0], None);
    blank.bore([15.0, 14.0], 9.0, [floor, 6.0]);
    blank.bore([50.0, 30.0], 3.0, [0.0, 6.0]);
    blank
}

fn step() -> Part {
    let mut blank = Blank::block([60.0, 40.0, 20.0], Some([25.0, 8.0]));
    blank.bore([45.0, 12.0], 5.0, [0.0, 8.0]);
    blank.finish()
}

#[test]
fn a_picture_from_any_direction_confirms_the_solid() {
    let part = step();
    for (from, up) in [([-1.0, 1.0, -1.0], [1.0, 0.0, 0.0]), ([0.3, -0.8, 0.5], [0.2, 0.1, 1.0])] {
        let report = report(&part, &part, &with_picture(Picture { from, up, ..FROM_ABOVE }), 1);
        assert!(is_first(&report, &part) && checks(&report) == [true] && report.sure, "{:?}", report.doubts);
    }
}

#[test]
fn a_round_part_is_turned_until_its_holes_agree() {
    let mut blank = Blank::default();
    blank.turn([30.0; 2], [0.0, 8.0]);
    blank.bore([20.0, 0.0], 4.0, [0.0, 8.0]);
    let part = blank.finish();
    let report = report(&part, &part, &with_picture(Picture { from: [0.35, -0.9, 0.7], ..FROM_ABOVE }), 1);
    assert!(checks(&report) == [true] && report.sure && report.warnings.is_empty(), "{:?}", report.doubts);
}

#[test]
fn a_picture_chooses_the_costlier_of_two_solids() {
    // The two views of a block are also those of a wedge.
    let (block, wedge) = (Blank::block([60.0, 40.0, 20.0], None).finish(), Blank::wedge([60.0, 40.0, 20.0]).finish());
    let unpictured = report(&wedge, &wedge, &Template::plain(), 1);
    assert!(is_first(&unpictured, &block) && doubts(&unpictured) == [DoubtKind::Ambiguous]);
    for limit in [1, 100] {
        let chosen = report(&wedge, &wedge, &with_picture(FROM_ABOVE), limit);
        assert!(is_first(&chosen, &wedge) && checks(&chosen) == [true], "{:?}", chosen.checks);
        assert_eq!(chosen.count, unpictured.count);
    }
}

#[test]
fn a_picture_that_refutes_every_rival_leaves_no_doubt() {
    let block = Blank::block([60.0, 40.0, 20.0], None).finish();
    let report = report(&block, &block, &with_picture(FROM_ABOVE), 1);
    assert!(is_first(&report, &block) && report.sure, "{:?}", report.doubts);
}

#[test]
fn a_picture_tells_a_part_from_its_mirror_image() {
    // Both holes go through, so each view is the same from behind.
    let mut blank = Blank::block([60.0, 40.0, 24.0], None);
    blank.bore([15.0, 12.0], 5.0, [0.0, 24.0]);
    blank.front_bore([42.0, 8.0], 4.0, 40.0);
    let part = blank.finish();
    for angle in [Angle::First, Angle::Third] {
        let template = Template { angle, states_angle: false, ..Template::plain() };
        let unpictured = report(&part, &part, &template, 1);
        assert!(doubts(&unpictured).contains(&DoubtKind::Reading), "{:?}", unpictured.hypotheses);
        let report = report(&part, &part, &Template { picture: Some(FROM_ABOVE), ..template }, 1);
        assert_eq!((report.angle, checks(&report), doubts(&report)), (Some(angle), vec![true], vec![]));
        assert!(report.warnings.is_empty(), "{:?}", report.warnings);
    }
}

#[test]
fn a_picture_of_a_floor_that_the_views_lack_is_a_doubt() {
    let (through, blind) = (plate(0.0).finish(), plate(4.0).finish());
    let template = Template { hidden: HiddenLines::LeftOut, ..Template::plain() };
    assert!(report(&blind, &blind, &template, 1).sure);
    let report = report(&blind, &blind, &Template { picture: Some(FROM_ABOVE), ..template }, 1);
    assert!(is_first(&report, &through) && checks(&report) == [false] && !report.sure, "{:?}", report.checks);
}

#[test]
fn a_picture_of_something_else_is_a_failed_check_and_no_doubt() {
    let part = plate(0.0).finish();
    let report = report(&part, &Blank::block([30.0, 30.0, 70.0], None).finish(), &with_picture(FROM_ABOVE), 1);
    assert!(is_first(&report, &part) && checks(&report) == [false] && report.sure, "{:?}", report.doubts);
}
