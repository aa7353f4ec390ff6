//! Half views, and holes that a note repeats.

use super::*;

const CHAIN: [f64; 4] = [6.0, 1.0, 1.0, 1.0];

fn of_curves(curves: Vec<Curve2>) -> Sheet {
    Sheet { marks: curves.into_iter().map(mark).collect(), unit: Some(1.0), ..Sheet::default() }
}

/// The doubts of mending a sheet, which must then have this volume.
#[track_caller]
fn assert_mended(mut sheet: Sheet, volume: f64) -> Vec<crate::Doubt> {
    let remarks = mend(&mut sheet);
    assert_first(&solved(&sheet), volume);
    remarks.doubts
}

/// A centre line with two short strokes across each end.
fn marked(sheet: &mut Sheet, from: [f64; 2], to: [f64; 2]) {
    let along = (Point2::from(to) - Point2::from(from)).normalize();
    let across = crate::geom::left_of(along) * 2.0;
    let middles = [(from, 1.0), (from, 2.0), (to, -1.0), (to, -2.0)].map(|(end, by)| Point2::from(end) + along * by);
    sheet.marks.extend(middles.map(|middle| mark(Curve2::Line(middle - across, middle + across))));
    sheet.marks.push(dashed(line(from, to), &CHAIN));
}

/// The edge of a flange of diameter 60 with a bore of 20, and its plan from the angle `start` on, about (0, `y`).
fn flange(y: f64, arc: impl Fn(f64) -> (f64, f64)) -> Sheet {
    let arcs = [30.0, 10.0].map(|radius| Curve2::arc([0.0, y].into(), radius, arc(radius).0, arc(radius).1));
    let mut sheet = of_curves([rectangle([-30.0, 0.0], [30.0, 8.0]), arcs.to_vec()].concat());
    sheet.marks.extend([-10.0, 10.0].map(|x| dashed(line([x, 0.0], [x, 8.0]), &[2.0, 1.0])));
    sheet
}

const FLANGE: f64 = 6400.0 * PI;

#[test]
fn a_half_view_with_symmetry_marks_is_completed_even_where_there_is_no_room() {
    for y in [60.0, 20.0] {
        let mut sheet = flange(y, |_| (0.0, PI));
        marked(&mut sheet, [-36.0, y], [36.0, y]);
        assert!(assert_mended(sheet, FLANGE).is_empty());
    }
}

#[test]
fn a_quarter_view_is_mirrored_twice() {
    let mut sheet = flange(60.0, |_| (0.0, PI / 2.0));
    marked(&mut sheet, [-6.0, 60.0], [36.0, 60.0]);
    marked(&mut sheet, [0.0, 54.0], [0.0, 96.0]);
    assert!(assert_mended(sheet, FLANGE).is_empty());
}

#[test]
fn a_half_view_may_end_just_past_its_centre_line() {
    let mut sheet = flange(60.0, |radius| (-(3.0 / radius).asin(), PI + 2.0 * (3.0 / radius).asin()));
    sheet.marks.push(dashed(line([-34.0, 60.0], [34.0, 60.0]), &CHAIN));
    assert!(assert_mended(sheet, FLANGE).is_empty());
}

#[test]
fn a_whole_view_with_symmetry_marks_stays_as_it_is() {
    let mut sheet = flange(60.0, |_| (0.0, TAU));
    marked(&mut sheet, [-36.0, 60.0], [36.0, 60.0]);
    assert!(mend(&mut sheet).notes.is_empty());
}

/// A bar 260 by 20 by 5, with holes of diameter 6 at these places, from above and from the front.
fn bar(holes: &[f64]) -> Sheet {
    let circles = holes.iter().map(|&x| circle([x, 10.0], 3.0)).collect();
    let mut sheet =
        of_curves([rectangle([0.0, 0.0], [260.0, 20.0]), rectangle([0.0, 50.0], [260.0, 55.0]), circles].concat());
    let sides = holes.iter().flat_map(|x| [x - 3.0, x + 3.0]).map(|x| line([x, 50.0], [x, 55.0]));
    sheet.marks.extend(sides.map(|side| dashed(side, &[2.0, 1.0])));
    sheet
}

#[test]
fn a_dimension_of_equal_steps_repeats_the_hole_at_its_ends() {
    for (holes, note) in
        [(&[10.0, 250.0][..], "12 x 20 = 240"), (&[10.0], "12×20(=240)"), (&[10.0, 30.0], "12X 20 (=240)")]
    {
        let mut sheet = bar(holes);
        dimension(&mut sheet, [10.0, 250.0], -10.0, note);
        assert!(assert_mended(sheet, 26000.0 - 13.0 * 45.0 * PI).is_empty());
    }
    let mut sheet = bar(&[]);
    dimension(&mut sheet, [10.0, 250.0], -10.0, "12 x 20 = 240");
    assert_eq!(assert_mended(sheet, 26000.0).len(), 1);
}

#[test]
fn equally_spaced_holes_lie_between_the_first_and_the_last() {
    let mut sheet = bar(&[10.0, 250.0]);
    sheet.texts.push(text("5X Ø6 EQUALLY SPACED", [130.0, 30.0]));
    assert!(assert_mended(sheet, 26000.0 - 5.0 * 45.0 * PI).is_empty());
    let mut sheet = bar(&[10.0]);
    sheet.texts.push(text("5X Ø6 EQUALLY SPACED", [130.0, 30.0]));
    assert_eq!(assert_mended(sheet, 26000.0 - 45.0 * PI).len(), 1);
}

#[test]
fn equally_spaced_holes_go_round_their_pitch_circle() {
    let mut sheet = of_curves(vec![circle([0.0, 0.0], 30.0), circle([0.0, 0.0], 10.0), circle([20.0, 0.0], 2.0)]);
    sheet.marks.push(dashed(circle([0.0, 0.0], 20.0), &CHAIN));
    sheet.texts = vec![text("8 HOLES Ø4 EQ SP", [50.0, 30.0]), text("t=3", [0.0, -40.0])];
    assert!(assert_mended(sheet, 3.0 * PI * (800.0 - 32.0)).is_empty());
}
