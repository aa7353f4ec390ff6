//! Centre marks, and other strokes whose role the solver settles.

use super::*;

/// The cross on the part's hole, with arms of this length.
fn cross(arm: f64) -> [Curve2; 2] {
    [line([12.0 - arm, 58.0], [12.0 + arm, 58.0]), line([12.0, 58.0 - arm], [12.0, 58.0 + arm])]
}

fn doubtful_lines(reading: &Reading) -> usize {
    reading.drawing.views.iter().flat_map(|view| &view.lines).filter(|line| line.doubtful).count()
}

#[track_caller]
fn assert_volume(sheet: &Sheet, expected: f64) {
    let found = volumes(readings(sheet, &ReadOptions::default()));
    assert!((found[0] - expected).abs() < EXACT, "{found:?} against {expected}");
}

#[test]
fn a_cross_with_free_ends_is_set_aside() {
    for arm in [1.5, 6.0] {
        assert_part(&with(cross(arm)));
    }
}

#[test]
fn a_mark_in_pieces_is_told_by_its_pen() {
    let arms = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]]
        .map(|[x, y]| line([12.0 + 2.0 * x, 58.0 + 2.0 * y], [12.0 + 4.0 * x, 58.0 + 4.0 * y]));
    let mut sheet = sheet(&THIRD);
    sheet.marks.extend(arms.map(|arm| Mark { layer: "7".into(), ..mark(arm) }));
    assert_part(&sheet);
}

#[test]
fn a_cross_that_ends_on_its_circle_is_set_aside_by_the_solver() {
    let sheet = with(cross(4.0));
    assert_eq!(doubtful_lines(&first(&sheet)), 2);
    assert_volume(&sheet, VOLUME);
}

#[test]
fn a_cross_that_other_views_confirm_is_kept_as_edges() {
    // A disc of radius 10 whose quarters are 2, 4, 6 and 8 high, clockwise from the front left.
    let plan = [circle([10.0, 40.0], 10.0), line([0.0, 40.0], [20.0, 40.0]), line([10.0, 30.0], [10.0, 50.0])];
    let outline = polygon(&[[0.0, 0.0], [20.0, 0.0], [20.0, 8.0], [10.0, 8.0], [10.0, 4.0], [0.0, 4.0]]);
    let steps = [line([0.0, 2.0], [10.0, 2.0]), line([10.0, 2.0], [10.0, 4.0])];
    let mut marks: Vec<_> = plan.into_iter().chain(outline).chain(steps).map(mark).collect();
    marks.push(dashed(line([10.0, 6.0], [20.0, 6.0]), &[2.0, 1.0]));
    let sheet = Sheet { marks, ..Sheet::default() };
    assert_eq!(doubtful_lines(&first(&sheet)), 2);
    assert_volume(&sheet, 25.0 * PI * 20.0);
}

#[test]
fn a_hidden_circle_that_lacks_a_dash_is_whole() {
    // A blind hole from below, whose loose dashes in the plan leave one wide gap.
    let dashes = (0..15).map(|k| Curve2::arc(Point2::new(10.0, 40.0), 6.0, f64::from(k) * TAU / 16.0, TAU / 24.0));
    let solid = [rectangle([0.0, 0.0], [20.0, 10.0]), rectangle([0.0, 30.0], [20.0, 50.0]), dashes.collect()];
    let bore = [line([4.0, 0.0], [4.0, 5.0]), line([4.0, 5.0], [16.0, 5.0]), line([16.0, 5.0], [16.0, 0.0])];
    let mut marks: Vec<_> = solid.concat().into_iter().map(mark).collect();
    marks.extend(bore.map(|curve| dashed(curve, &[2.0, 1.0])));
    assert_volume(&Sheet { marks, ..Sheet::default() }, 4000.0 - 180.0 * PI);
}

#[test]
fn a_cross_in_halves_with_an_arm_beyond_each_is_a_centre_mark() {
    let directions = [[0.0, 1.0], [-1.0, 0.0], [0.0, -1.0], [1.0, 0.0]].map(Vector2::from);
    let center = Point2::new(12.0, 58.0);
    let spokes = |[from, to]: [f64; 2]| directions.map(|out| Curve2::Line(center + out * from, center + out * to));
    assert!(says(&assert_part(&with([spokes([0.0, 1.5]), spokes([3.0, 5.0])].concat())).notes, "centre marks"));
}
