//! One view and a thickness.

use super::*;

/// The area of the plate: 60 by 40, with a notch 10 by 5, a corner cut by 6, and three holes of diameter 8.
const AREA: f64 = 2400.0 - 50.0 - 18.0 - 48.0 * PI;

fn plate(notes: &[&str]) -> Sheet {
    let notch = [[20.0, 0.0], [20.0, 5.0], [30.0, 5.0], [30.0, 0.0]];
    let rest = [[54.0, 0.0], [60.0, 6.0], [60.0, 40.0], [0.0, 40.0], [0.0, 0.0]];
    let mut curves = polygon(&[&notch[..], &rest].concat());
    curves.extend([[15.0, 12.0], [45.0, 12.0], [15.0, 30.0]].map(|center| circle(center, 4.0)));
    let texts = notes.iter().zip(1..).map(|(note, row)| text(note, [30.0, -10.0 * f64::from(row)])).collect();
    Sheet { marks: curves.into_iter().map(mark).collect(), texts, unit: Some(1.0), ..Sheet::default() }
}

fn report(sheet: &Sheet, options: &ReadOptions) -> crate::Report {
    let input = Input { readings: readings(sheet, options), ..Input::default() };
    crate::solve(&input, &crate::Options::default()).expect("it runs")
}

#[track_caller]
fn assert_only(report: &crate::Report, volume: f64) {
    let volumes: Vec<_> = report.solutions.iter().map(|solution| solution.volume).collect();
    assert!(matches!(volumes[..], [only] if (only - volume).abs() < EXACT), "{volumes:?} against {volume}");
}

#[test]
fn a_note_makes_a_sure_plate_of_one_view() {
    let report = report(&plate(&["t = 3"]), &ReadOptions::default());
    assert_only(&report, 3.0 * AREA);
    assert!(report.sure && says(&report.assumptions, "a flat plate, 3 mm thick"), "{:?}", report.doubts);
    let against: Vec<_> = report.checks.iter().map(|check| check.against.as_str()).collect();
    assert_eq!(against, ["validity", "thickness", "top view"]);
}

#[test]
fn the_flag_overrules_the_note_and_works_with_one_window() {
    let options = ReadOptions { thickness: Some(5.0), ..ReadOptions::default() };
    assert_only(&report(&plate(&["t = 3"]), &options), 5.0 * AREA);
    let windows = vec!["front=-1,-1,61,41".parse().unwrap()];
    assert_only(&report(&plate(&[]), &ReadOptions { windows: windows.clone(), ..options }), 5.0 * AREA);
    assert!(refusal(&plate(&[]), &ReadOptions { windows, ..ReadOptions::default() }).contains("--thickness"));
    for thickness in [0.0, -1.0, f64::NAN, f64::INFINITY].map(Some) {
        assert!(ReadOptions { thickness, ..ReadOptions::default() }.validate().is_err());
    }
}

#[test]
fn a_bare_thickness_is_in_the_unit_of_the_sheet() {
    let sheet = Sheet { unit: Some(25.4), ..scaled(plate(&["1/8 THK"]), 1.0 / 25.4) };
    assert_only(&report(&sheet, &ReadOptions::default()), 3.175 * AREA);
}

#[test]
fn a_note_of_a_bend_or_a_pocket_is_a_doubt() {
    for note in ["UP 90° R1", "POCKET 2 DEEP"] {
        let report = report(&plate(&["t = 3", note]), &ReadOptions::default());
        assert!(report.doubts.iter().any(|doubt| doubt.kind == DoubtKind::Unused && doubt.message.contains(note)));
    }
}

#[test]
fn views_that_line_up_count_for_more_than_a_thickness() {
    let reading = assert_part(&Sheet { texts: vec![text("t = 3", [100.0, -20.0])], ..sheet(&THIRD) });
    assert_eq!(reading.thickness, None);
}

#[test]
fn a_rectangle_with_a_dimension_is_no_frame() {
    let holes = [([10.0, 10.0], 3.0), ([10.0, 50.0], 3.0), ([50.0, 10.0], 3.0), ([50.0, 50.0], 3.0)];
    let curves = rectangle([0.0, 0.0], [60.0, 60.0]).into_iter().chain(holes.map(|(at, radius)| circle(at, radius)));
    let mut sheet = Sheet { marks: curves.map(mark).collect(), texts: vec![text("t=2", [30.0, 30.0])], ..plate(&[]) };
    dimension(&mut sheet, [0.0, 60.0], -8.0, "60");
    assert_only(&report(&sheet, &ReadOptions::default()), 2.0 * (3600.0 - 36.0 * PI));
}

#[test]
fn a_short_slanted_line_that_is_read_as_square_is_a_doubt() {
    let step = |slant: f64| {
        let outline = [[0.0, 0.0], [20.0, 0.0], [20.0 + slant, 0.8], [60.0, 0.8], [60.0, 40.0], [0.0, 40.0]];
        let sheet = Sheet { marks: polygon(&outline).into_iter().map(mark).collect(), ..plate(&["t=2"]) };
        readings(&sheet, &ReadOptions { tolerance: Some(0.1), ..ReadOptions::default() }).swap_remove(0)
    };
    assert!(doubts(&step(0.09), "may be slanted"));
    assert!([0.0, 0.04, 0.4].into_iter().all(|slant| step(slant).doubts.is_empty()));
}
