//! Views that do not stand in line, figures that are no views, and views that are broken.

use super::*;

#[test]
fn views_that_are_not_lined_up_are_paired_by_their_sizes() {
    let sheet = sheet(&[(Side::Front, [0.0, 0.0]), (Side::Top, [70.0, 55.0]), (Side::Right, [-60.0, -70.0])]);
    assert!(says(&first(&sheet).notes, "not lined up"));
    assert!((volumes(readings(&sheet, &ReadOptions::default()))[0] - VOLUME).abs() < EXACT);
}

#[test]
fn a_view_on_a_later_page_is_paired_with_one_on_the_first() {
    let mut both = sheet(&[(Side::Front, [0.0, 0.0])]);
    both.append(sheet(&[(Side::Top, [0.0, 0.0])]));
    assert!((volumes(readings(&both, &ReadOptions::default()))[0] - VOLUME).abs() < EXACT);
}

#[test]
fn a_detail_beside_a_plate_is_no_second_view() {
    let curves = [rectangle([0.0, 0.0], [80.0, 50.0]), rectangle([100.0, 5.0], [110.0, 45.0])].concat();
    let texts = vec![text("DETAIL A", [105.0, 0.0]), text("t=3", [40.0, -10.0])];
    let sheet = Sheet { marks: curves.into_iter().map(mark).collect(), texts, ..Sheet::default() };
    assert!((volumes(readings(&sheet, &ReadOptions::default()))[0] - 12000.0).abs() < EXACT);
}

/// A bar 20 by 10 from the front and from its end. The front is in pieces of 30, 5 apart, with a hole amid each of `holed`.
fn broken_bar(pieces: u32, holed: &[u32]) -> Sheet {
    let start = |piece: u32| 35.0 * f64::from(piece);
    let end = start(pieces) - 5.0;
    let mut curves = vec![line([0.0, 0.0], [0.0, 20.0]), line([end, 0.0], [end, 20.0])];
    curves.extend((0..pieces).flat_map(|k| [0.0, 20.0].map(|y| line([start(k), y], [start(k) + 30.0, y]))));
    curves.extend(holed.iter().map(|&k| circle([start(k) + 15.0, 10.0], 3.0)));
    curves.extend(rectangle([end + 20.0, 0.0], [end + 30.0, 20.0]));
    let mut sheet = Sheet { marks: curves.into_iter().map(mark).collect(), ..Sheet::default() };
    sheet.marks.extend([7.0, 13.0].map(|y| dashed(line([end + 20.0, y], [end + 30.0, y]), &[2.0, 1.0])));
    for x in (1..pieces).flat_map(|k| [start(k) - 5.0, start(k)]) {
        let zigzag = [[x, -3.0], [x, 8.0], [x + 2.0, 9.0], [x - 2.0, 11.0], [x, 12.0], [x, 23.0]];
        sheet.marks.extend(zigzag.windows(2).map(|ends| mark(line(ends[0], ends[1]))));
    }
    dimension(&mut sheet, [0.0, end], -20.0, "500");
    dimension(&mut sheet, [0.0, 15.0], -8.0, "15");
    dimension(&mut sheet, [end + 20.0, end + 30.0], -8.0, "10");
    sheet
}

/// What is said of the breaks, and the places of the holes along the bar, whose volume must be right.
fn mended(mut sheet: Sheet, holes: f64) -> (Remarks, Vec<f64>) {
    let mending = mend(&mut sheet);
    let found = volumes(readings(&sheet, &ReadOptions::default()));
    assert!((found[0] - (100_000.0 - holes * 90.0 * PI)).abs() < EXACT, "{found:?}");
    let front = first(&sheet).drawing.views.swap_remove(0);
    (mending, front.lines.iter().filter_map(|line| Some(line.curve.circle()?.0.x)).collect())
}

#[test]
fn a_broken_view_gets_its_length_from_the_dimension() {
    let (mending, holes) = mended(broken_bar(2, &[0, 1]), 2.0);
    assert!(says(&mending.notes, "435 mm") && mending.doubts.is_empty());
    assert_eq!(holes, [15.0, 485.0]);
}

#[test]
fn a_feature_between_two_breaks_needs_a_dimension_of_its_own() {
    assert!(mended(broken_bar(3, &[0]), 1.0).0.doubts.is_empty());
    assert_eq!(mended(broken_bar(3, &[0, 1]), 2.0).0.doubts.len(), 1);
    let mut sheet = broken_bar(3, &[0, 1]);
    dimension(&mut sheet, [0.0, 50.0], -14.0, "200");
    let (mending, holes) = mended(sheet, 2.0);
    assert!(mending.doubts.is_empty());
    assert_eq!(holes, [15.0, 200.0]);
}

#[test]
fn a_dimension_that_is_too_long_for_an_unbroken_view_changes_nothing() {
    let mut sheet = sheet(&THIRD);
    [([0.0, 40.0], -16.0, "90"), ([0.0, 25.0], -8.0, "25"), ([60.0, 80.0], -8.0, "20")]
        .into_iter()
        .for_each(|(tips, y, number)| dimension(&mut sheet, tips, y, number));
    assert!(mend(&mut sheet).notes.is_empty());
    assert_part(&sheet);
}

#[test]
fn a_ring_round_a_bore_is_a_chamfer_where_no_depth_is_shown() {
    let plan = [rectangle([0.0, 30.0], [40.0, 70.0]), vec![circle([20.0, 50.0], 5.0), circle([20.0, 50.0], 6.0)]];
    let marks = plan.concat().into_iter().chain(rectangle([0.0, 0.0], [40.0, 10.0])).map(mark).collect();
    let found = volumes(readings(&Sheet { marks, ..Sheet::default() }, &ReadOptions::default()));
    assert!((found[0] - (16000.0 - 250.0 * PI - PI * (5.0 + 1.0 / 3.0))).abs() < EXACT, "{found:?}");
}

#[test]
fn a_flat_pattern_in_line_with_the_views_is_a_check_and_no_view() {
    // An angle of two legs of 30 in sheet of 2, bent round a radius of 2, and 40 long.
    let bend = |radius: f64| Curve2::arc(Point2::new(4.0, 4.0), radius, PI, PI / 2.0);
    let legs = [[[0.0, 4.0], [0.0, 30.0], [2.0, 30.0], [2.0, 4.0]], [[4.0, 0.0], [30.0, 0.0], [30.0, 2.0], [4.0, 2.0]]];
    let mut curves: Vec<_> = legs.iter().flat_map(|leg| leg.windows(2).map(|ends| line(ends[0], ends[1]))).collect();
    curves.extend([bend(2.0), bend(4.0), line([2.0, 50.0], [2.0, 90.0]), circle([18.0, 70.0], 3.0)]);
    curves.extend(rectangle([0.0, 50.0], [30.0, 90.0]));
    let report = |blank: Vec<Curve2>| {
        let marks = curves.iter().cloned().chain(blank).map(mark).collect();
        let texts = vec![text("FLAT PATTERN", [88.0, 44.0]), text("THIRD ANGLE", [88.0, 0.0])];
        let readings = readings(&Sheet { marks, texts, unit: Some(1.0), ..Sheet::default() }, &ReadOptions::default());
        crate::solve(&Input { readings, ..Input::default() }, &crate::Options::default()).unwrap()
    };
    let passes =
        |report: &crate::Report| report.checks.iter().find(|check| check.against == "flat pattern").unwrap().passed;
    let outline = |length: f64| rectangle([60.0, 50.0], [60.0 + length, 90.0]);
    let holed = |length: f64| [outline(length), vec![circle([105.0, 70.0], 3.0)]].concat();
    let agreeing = report(holed(56.5));
    assert!((agreeing.solutions[0].volume - ((104.0 + 3.0 * PI) * 40.0 - 18.0 * PI)).abs() < EXACT);
    assert!(passes(&agreeing) && agreeing.sure, "{:?}", agreeing.doubts);
    assert!([report(holed(66.5)), report(outline(56.5))].iter().all(|report| !passes(report) && !report.sure));
}

#[test]
fn a_view_has_the_scale_of_its_caption() {
    let mut both = sheet(&[(Side::Front, [0.0, 0.0])]);
    both.marks.extend(scaled(sheet(&[(Side::Top, [40.0, 30.0])]), 2.0).marks);
    both.texts = vec![text("VIEW A (2 : 1)", [120.0, 54.0]), text("SCALE 1:1", [200.0, -60.0])];
    assert!((volumes(readings(&both, &ReadOptions::default()))[0] - VOLUME).abs() < EXACT);
}

#[test]
fn a_hole_table_places_a_hole_between_two_breaks() {
    let mut sheet = broken_bar(3, &[0, 1]);
    let rows = [["TAG", "X", "Y", "SIZE"], ["A1", "15", "10", "Ø6 THRU"], ["A2", "310", "10", "Ø6 THRU"]];
    for (row, y) in rows.into_iter().zip([60.0, 55.0, 50.0]) {
        sheet.texts.extend(row.into_iter().zip([-80.0, -65.0, -50.0, -30.0]).map(|(cell, x)| text(cell, [x, y])));
    }
    let (mending, holes) = mended(sheet, 2.0);
    assert!(mending.doubts.is_empty());
    assert_eq!(holes, [15.0, 310.0]);
}

#[test]
fn a_hole_in_a_channel_goes_through_both_flanges() {
    let side = [rectangle([0.0, 0.0], [60.0, 20.0]), vec![circle([15.0, 10.0], 3.0)]].concat();
    let corners = [[0, 0], [20, 0], [20, 20], [18, 20], [18, 2], [2, 2], [2, 20], [0, 20]];
    let end = polygon(&corners.map(|[x, y]: [u8; 2]| [80.0 + f64::from(x), f64::from(y)]));
    let sheet = Sheet { marks: [side, end].concat().into_iter().map(mark).collect(), ..Sheet::default() };
    let found = volumes(readings(&sheet, &ReadOptions::default()));
    assert!((found[0] - (112.0 * 60.0 - 36.0 * PI)).abs() < EXACT, "{found:?}");
}

#[test]
fn a_picture_whose_box_overlaps_a_view_is_parted_from_it() {
    let corner = |[x, y, z]: [f64; 3]| [105.0 + 0.866 * (x - y), 22.0 + 0.5 * (x + y) + z];
    let corners = [[0, 0, 0], [1, 0, 0], [1, 0, 1], [1, 1, 1], [0, 1, 1], [0, 1, 0]];
    let outline = corners.map(|steps: [u8; 3]| corner(steps.map(|step| 35.0 * f64::from(step))));
    let spokes = [0, 2, 4].map(|k| line(corner([0.0, 0.0, 35.0]), outline[k]));
    let halves =
        polygon(&outline).into_iter().chain(spokes).flat_map(|line| [line.part(0.0, 0.5), line.part(0.5, 1.0)]);
    assert_eq!(assert_part(&with(halves)).pictures.len(), 1);
}
