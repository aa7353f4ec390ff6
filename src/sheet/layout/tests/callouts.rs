//! Depths that only a callout or a hole table gives.

use super::*;

const CENTERS: [[f64; 2]; 4] = [[15.0, 10.0], [45.0, 10.0], [15.0, 30.0], [45.0, 30.0]];
/// The block is 60 by 40 by 12.
const BLOCK: f64 = 28800.0;

/// The block's face, with circles of these diameters about each of four centres, and a note beside it.
fn face(diameters: &[f64], note: &str) -> Sheet {
    let circles =
        CENTERS.iter().flat_map(|&center| diameters.iter().map(move |diameter| circle(center, diameter / 2.0)));
    let marks = rectangle([0.0, 0.0], [60.0, 40.0]).into_iter().chain(circles).map(mark).collect();
    Sheet { marks, texts: vec![text(note, [100.0, 50.0])], unit: Some(1.0), ..Sheet::default() }
}

fn plate(diameters: &[f64], note: &str) -> Sheet {
    let mut sheet = face(diameters, note);
    sheet.texts.push(text("t=12", [30.0, -20.0]));
    sheet
}

/// The face, and under it a front view with no hidden lines.
fn two_views(diameters: &[f64], note: &str) -> Sheet {
    let mut sheet = face(diameters, note);
    sheet.marks.extend(rectangle([0.0, -32.0], [60.0, -20.0]).into_iter().map(mark));
    sheet.texts.push(text("THIRD ANGLE PROJECTION", [100.0, -60.0]));
    sheet
}

fn cylinder(diameter: f64, length: f64) -> f64 {
    PI * diameter * diameter / 4.0 * length
}

#[test]
fn a_counterbore_has_its_depth_in_every_hole_of_a_row() {
    for sheet in [plate, two_views].map(|drawn| drawn(&[6.0, 10.0], "4X Ø6 THRU\n⌴Ø10 ↧4")) {
        let report = solved(&sheet);
        assert_first(&report, BLOCK - 4.0 * (cylinder(6.0, 8.0) + cylinder(10.0, 4.0)));
        assert!(report.sure && says(&report.assumptions, "counterbore 10 depth 4"), "{:?}", report.doubts);
    }
}

#[test]
fn a_countersink_is_a_cone() {
    for sheet in [plate, two_views].map(|drawn| drawn(&[6.0, 10.0], "4x Ø6 THRU ⌵Ø10 X 90°")) {
        let report = solved(&sheet);
        assert_first(&report, BLOCK - 4.0 * (cylinder(6.0, 10.0) + 2.0 * PI * (25.0 + 15.0 + 9.0) / 3.0));
        assert!(report.sure, "{:?}", report.doubts);
    }
}

#[test]
fn a_blind_hole_is_sure_only_if_its_floor_is_given() {
    for (note, is_sure) in [("4X Ø6 ↧5 FLAT BOTTOM", true), ("Ø6 5 tief", false)] {
        let report = solved(&two_views(&[6.0], note));
        assert_first(&report, BLOCK - 4.0 * cylinder(6.0, 5.0));
        assert_eq!(report.sure, is_sure, "{:?}", report.doubts);
    }
}

#[test]
fn a_tapped_hole_ends_in_a_point_and_its_thread_is_listed() {
    let report = solved(&plate(&[5.0], "4X Ø5 ↧8\nM6x1 - 6H ↧6"));
    assert_first(&report, BLOCK - 4.0 * cylinder(5.0, 8.0 + 2.5 / 59f64.to_radians().tan() / 3.0));
    assert!(says(&report.assumptions, "M6x1 - 6H") && has_doubt(&report, DoubtKind::Unseen, "118°"));
}

#[test]
fn a_recess_on_the_far_side_needs_no_circle() {
    let report = solved(&plate(&[6.0], "4X Ø6 THRU ⌴Ø10 ↧4 FAR SIDE"));
    assert_first(&report, BLOCK - 4.0 * (cylinder(6.0, 8.0) + cylinder(10.0, 4.0)));
}

#[test]
fn a_hole_table_gives_each_hole_its_own_depth() {
    let mut sheet = plate(&[6.0], "TAG");
    let rows = [
        ["", "X LOC", "Y LOC", "SIZE"],
        ["A1", "15", "10", "Ø6 ↧3"],
        ["B1", "45", "10", "Ø6 THRU"],
        ["B2", "15", "30", ""],
        ["C1", "45", "30", "Ø6 ↧7"],
    ];
    for (row, y) in rows.iter().zip([50.0, 44.0, 38.0, 32.0, 26.0]) {
        let cells = row.iter().zip([100.0, 115.0, 130.0, 150.0]).filter(|cell| !cell.0.is_empty());
        sheet.texts.extend(cells.map(|(words, x)| text(words, [x, y])));
    }
    assert_first(&solved(&sheet), BLOCK - cylinder(6.0, 3.0 + 12.0 + 12.0 + 7.0));
}

#[test]
fn a_callout_that_cannot_be_used_is_a_doubt() {
    let notes = ["3X Ø6 ↧5", "Ø6 ↧5 from datum B", "Ø6 ↧1\u{FFFD}", "Ø6 blind", "Ø6 ↧20", "Ø3 THRU", "1 x 45°"];
    for note in notes {
        let report = solved(&plate(&[6.0], note));
        assert_first(&report, BLOCK - 4.0 * cylinder(6.0, 12.0));
        assert!(has_doubt(&report, DoubtKind::Unused, note), "{note}: {:?}", report.doubts);
    }
}

#[test]
fn hidden_lines_leave_a_callout_nothing_to_add() {
    let count = |note| {
        readings(&Sheet { texts: vec![text(note, [90.0, 60.0])], ..sheet(&THIRD) }, &ReadOptions::default()).len()
    };
    assert_eq!(count("Ø8 ↧5"), count("Ø8"));
}

#[test]
fn the_picture_shows_what_a_callout_was_understood_to_say() {
    let sheet = plate(&[6.0], "4X Ø6 ↧5 <b>");
    let (readings, survey) = read(&sheet, &ReadOptions::default(), &Budget::default()).expect("it is a plate");
    let picture = Input { readings, survey: Some(survey), ..Input::default() }.picture();
    assert!(
        picture.contains(">thickness 12<")
            && picture.contains(">4 of hole 6 depth 5, and more that was not understood<")
    );
    assert!(!picture.contains("<b>"));
}
