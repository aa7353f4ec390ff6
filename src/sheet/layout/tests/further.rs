//! Details, auxiliary and partial views.

use super::*;

fn chain(corners: &[[f64; 2]]) -> Vec<Curve2> {
    corners.windows(2).map(|ends| line(ends[0], ends[1])).collect()
}

/// Curves enlarged about a point, which is then put `at` another.
fn enlarged(curves: &[Curve2], about: [f64; 2], times: f64, at: [f64; 2]) -> Vec<Curve2> {
    let point = |p: &Point2| Point2::from(at) + (p - Point2::from(about)) * times;
    curves.iter().map(|curve| curve.mapped(point, |v| v * times)).collect()
}

fn of_curves(curves: Vec<Curve2>, texts: Vec<Text>) -> Sheet {
    Sheet { marks: curves.into_iter().map(mark).collect(), texts, unit: Some(1.0), ..Sheet::default() }
}

#[track_caller]
fn assert_sure(sheet: &Sheet, volume: f64) -> crate::Report {
    let report = solved(sheet);
    assert_first(&report, volume);
    assert!(report.sure, "{:?}", report.doubts);
    report
}

/// A plate 80 by 50 by 3 with a plain corner, and a detail at 5:1 of what is within 6 of that corner.
fn plate_with_detail(shown: &[Curve2], caption: &str, ring: Vec<Curve2>) -> Sheet {
    let curves = [rectangle([0.0, 0.0], [80.0, 50.0]), ring, enlarged(shown, [80.0, 50.0], 5.0, [160.0, 70.0])];
    of_curves(curves.concat(), vec![text("t=3", [40.0, -10.0]), text("A", [87.0, 57.0]), text(caption, [150.0, 32.0])])
}

fn chamfer() -> Vec<Curve2> {
    chain(&[[74.0, 50.0], [78.0, 50.0], [80.0, 48.0], [80.0, 44.0]])
}

#[test]
fn a_detail_gives_a_simplified_corner_its_shape_however_it_is_marked() {
    let (round, square) = (vec![circle([80.0, 50.0], 6.0)], rectangle([74.0, 44.0], [86.0, 56.0]));
    let bordered = [chamfer(), round.clone()].concat();
    for (shown, caption, ring) in [
        (chamfer(), "DETAIL A (5:1)", round.clone()),
        (bordered, "A (5 : 1)", round.clone()),
        (chamfer(), "DETAIL A", round),
        (chamfer(), "DETAIL A", square),
    ] {
        assert_sure(&plate_with_detail(&shown, caption, ring), 3.0 * (4000.0 - 2.0));
    }
}

#[test]
fn a_detail_with_no_ring_and_no_scale_is_placed_by_its_lines() {
    let outline =
        [[0.0, 0.0], [80.0, 0.0], [80.0, 50.0], [36.0, 50.0], [36.0, 46.0], [33.0, 46.0], [33.0, 45.0], [30.0, 45.0]];
    let plate = polygon(&[&outline[..], &[[30.0, 50.0], [0.0, 50.0]]].concat());
    let notch = [[39.0, 50.0], [36.0, 50.0], [36.0, 46.0], [33.0, 46.0], [33.0, 45.0], [30.0, 45.0], [30.0, 49.0]];
    let shown =
        [chain(&notch), vec![Curve2::arc([29.0, 49.0].into(), 1.0, 0.0, PI / 2.0), line([29.0, 50.0], [27.0, 50.0])]];
    let curves = [plate, enlarged(&shown.concat(), [33.0, 47.0], 4.0, [140.0, 80.0])].concat();
    let sheet = of_curves(curves, vec![text("t=3", [40.0, -10.0]), text("DETAIL", [140.0, 62.0])]);
    assert_sure(&sheet, 3.0 * (4000.0 - 27.0 - (1.0 - PI / 4.0)));
}

#[test]
fn a_detail_that_agrees_is_no_doubt_and_its_ring_is_no_edge() {
    let shown = chain(&[[25.0, 20.0], [25.0, 15.0], [30.0, 15.0]]);
    let mut sheet =
        with([vec![circle([25.0, 15.0], 5.0)], enlarged(&shown, [25.0, 15.0], 4.0, [110.0, 60.0])].concat());
    sheet.texts = vec![text("B", [31.0, 21.0]), text("DETAIL B", [120.0, 54.0]), text("SCALE 4:1", [120.0, 50.0])];
    sheet.unit = Some(1.0);
    assert!(says(&assert_part(&sheet).notes, "agrees with that view"));
    assert_sure(&sheet, VOLUME);
}

#[test]
fn a_detail_that_fits_nowhere_or_contradicts_the_other_views_is_a_doubt() {
    let stray = chain(&[[74.0, 47.0], [77.0, 51.0], [79.0, 45.0], [84.0, 47.0]]);
    let report = solved(&plate_with_detail(&stray, "DETAIL A (5:1)", vec![circle([80.0, 50.0], 6.0)]));
    assert_first(&report, 12000.0);
    assert!(has_doubt(&report, DoubtKind::Unused, "not used"), "{:?}", report.doubts);

    // The plan and the side view have no line for this chamfer.
    let shown = chain(&[[20.0, 30.0], [23.0, 30.0], [25.0, 28.0], [25.0, 25.0]]);
    let mut sheet = with(enlarged(&shown, [25.0, 30.0], 4.0, [130.0, 80.0]));
    sheet.marks.push(dashed(circle([25.0, 30.0], 5.0), &[6.0, 1.0, 1.0, 1.0]));
    sheet.texts = vec![text("C", [31.0, 36.0]), text("DETAIL C (4:1)", [120.0, 54.0])];
    let report = solved(&sheet);
    assert_first(&report, VOLUME);
    assert!(has_doubt(&report, DoubtKind::Unused, "not used"), "{:?}", report.doubts);
}

#[test]
fn a_detail_of_a_section_is_cut_as_that_section_is() {
    // A bush of diameters 40 and 20, 30 long. Only the detail has the chamfer of its bore.
    let hatched = |corners: &[[f64; 2]]| Mark { curves: polygon(corners), role: Role::Hatch, ..Mark::default() };
    let shown = [chain(&[[25.0, 30.0], [28.0, 30.0], [30.0, 32.0]]), chain(&[[30.0, 35.0], [30.0, 25.0]])].concat();
    let edge = line([28.0, 30.0], [28.0, 30.0 - 21f64.sqrt()]);
    let detail = enlarged(&[&shown[..], &[edge]].concat(), [30.0, 30.0], 4.0, [120.0, 80.0]);
    let bore = vec![line([0.0, 10.0], [30.0, 10.0]), line([0.0, 30.0], [30.0, 30.0]), circle([30.0, 30.0], 5.0)];
    let curves = [rectangle([0.0, 0.0], [30.0, 40.0]), bore, detail].concat();
    let mut sheet = of_curves(curves, vec![text("Z", [36.0, 36.0]), text("DETAIL Z (4:1)", [112.0, 54.0])]);
    sheet.marks.extend([0.0, 30.0].map(|y| hatched(&[[0.0, y], [30.0, y], [30.0, y + 10.0], [0.0, y + 10.0]])));
    sheet.marks.push(dashed(line([-4.0, 20.0], [34.0, 20.0]), &[6.0, 1.0, 1.0, 1.0]));
    diameter(&mut sheet, -10.0, [10.0, 30.0]);
    diameter(&mut sheet, -20.0, [0.0, 40.0]);
    assert_first(&solved(&sheet), PI * (300.0 * 30.0 - 4.0 * (10.0 + 2.0 / 3.0)));
}

/// Adds an upright dimension with a diameter sign.
fn diameter(sheet: &mut Sheet, x: f64, [from, to]: [f64; 2]) {
    for (y, back) in [(from, 2.5), (to, -2.5)] {
        let head = polygon(&[[x, y], [x + 0.4, y + back], [x - 0.4, y + back]]);
        sheet.marks.push(Mark { curves: head, role: Role::Fill, ..Mark::default() });
    }
    sheet.marks.push(mark(line([x, from], [x, to])));
    sheet.texts.push(text(&format!("Ø{}", to - from), [x - 2.0, from.midpoint(to)]));
}

#[test]
fn an_undercut_in_a_detail_goes_right_round_a_shaft() {
    let step = chain(&[[30.0, 25.0], [60.0, 25.0], [60.0, 5.0], [30.0, 5.0]]);
    let groove = [chain(&[[30.0, 29.0], [30.0, 21.0]]), chain(&[[30.0, 24.0], [32.0, 24.0]])];
    let wall = [line([32.0, 25.0], [34.0, 25.0]), line([32.0, 25.0], [32.0, 25.0 - 12f64.sqrt()])];
    let detail = enlarged(&[&groove.concat()[..], &wall].concat(), [30.0, 25.0], 5.0, [120.0, 70.0]);
    let curves = [rectangle([0.0, 0.0], [30.0, 30.0]), step, vec![circle([30.0, 25.0], 4.0)], detail].concat();
    let mut sheet = of_curves(curves, vec![text("Z", [35.0, 31.0]), text("Z (5:1)", [128.0, 95.0])]);
    diameter(&mut sheet, -10.0, [0.0, 30.0]);
    diameter(&mut sheet, 70.0, [5.0, 25.0]);
    assert_first(&solved(&sheet), PI * (225.0 * 30.0 + 81.0 * 2.0 + 100.0 * 28.0));
}

/// A wedge 30 deep, with a pocket 10 by 10 by 4 in its slope of 3 in 4. From the front and from the left, with dashes,
/// the pocket may be square or round. The marks are in third angle, with the front's corner at the origin.
fn wedge() -> Sheet {
    let on_slope = |along: f64, below: f64| [10.0 + 0.8 * along - 0.6 * below, 40.0 - 0.6 * along - 0.8 * below];
    let front = polygon(&[[0.0, 0.0], [50.0, 0.0], [50.0, 10.0], [10.0, 40.0], [0.0, 40.0]]);
    let mut sheet =
        of_curves([front, rectangle([-50.0, 0.0], [-20.0, 40.0])].concat(), vec![text("THIRD ANGLE", [0.0, -30.0])]);
    let pocket = chain(&[on_slope(20.0, 0.0), on_slope(20.0, 4.0), on_slope(30.0, 4.0), on_slope(30.0, 0.0)]);
    let ellipse = |below: f64, start: f64, sweep: f64| {
        let center = Point2::new(-32.0, on_slope(25.0, below)[1]);
        Curve2::Ellipse(crate::geom::Ellipse { center, u: Vector2::x() * 5.0, v: Vector2::y() * 3.0, start, sweep })
    };
    let sides = [-37.0, -27.0].map(|x| line([x, 25.0], [x, 21.8]));
    let behind = [ellipse(0.0, 0.0, TAU), ellipse(4.0, 0.0, TAU), line([-50.0, 10.0], [-20.0, 10.0])];
    sheet.marks.extend(pocket.into_iter().chain(sides).chain(behind).map(|curve| dashed(curve, &[2.0, 1.0])));
    sheet
}

const WEDGE: f64 = 30.0 * 1400.0 - 100.0 * PI;

/// The wedge with a figure, which is given by its distances from the front face and down the slope.
fn wedge_with(figure: &[Curve2], place: impl Fn(&Point2) -> Point2) -> Sheet {
    let (mut sheet, origin) = (wedge(), place(&Point2::origin()));
    sheet.marks.extend(figure.iter().map(|curve| mark(curve.mapped(&place, |v| place(&Point2::from(*v)) - origin))));
    sheet
}

fn slope() -> Vec<Curve2> {
    [rectangle([0.0, 0.0], [30.0, 50.0]), vec![circle([12.0, 25.0], 5.0)]].concat()
}

/// With the top and the end, which are seen beyond the slope.
fn whole() -> Vec<Curve2> {
    let beyond = |from: f64, to: f64| chain(&[[0.0, from], [0.0, to], [30.0, to], [30.0, from]]);
    [slope(), beyond(0.0, -8.0), beyond(50.0, 56.0)].concat()
}

fn in_line(p: &Point2) -> Point2 {
    Point2::new(10.0, 40.0) + Vector2::new(0.6, 0.8) * (55.0 + p.x) + Vector2::new(0.8, -0.6) * p.y
}

#[track_caller]
fn assert_seen_from_the_slope(sheet: &Sheet, reason: &str) {
    let reading = first(sheet);
    let sight = reading.drawing.views.last().unwrap().frame.z;
    assert!((sight - crate::geom::Vector3::new(0.0, 0.6, 0.8)).norm() < EXACT, "{:?}", reading.notes);
    assert!(says(&reading.notes, reason), "{:?}", reading.notes);
    assert_sure(sheet, WEDGE);
}

#[test]
fn an_auxiliary_view_has_the_direction_of_the_edge_that_it_lines_up_with() {
    assert_seen_from_the_slope(&wedge_with(&whole(), in_line), "in line");
}

#[test]
fn an_auxiliary_view_may_show_one_face_only_or_stop_at_a_break_line() {
    assert_seen_from_the_slope(&wedge_with(&slope(), in_line), "in line");
    let wave = [[0.0, 10.0], [7.0, 8.0], [15.0, 12.0], [22.0, 8.0], [30.0, 11.0]].map(Point2::from);
    let rest = [circle([12.0, 25.0], 5.0), Curve2::Spline(crate::geom::Spline::through(&wave))];
    let broken = [&chain(&[[0.0, 10.0], [0.0, 50.0], [30.0, 50.0], [30.0, 11.0]])[..], &rest].concat();
    assert_seen_from_the_slope(&wedge_with(&broken, in_line), "in line");
}

#[test]
fn an_auxiliary_view_with_an_arrow_may_stand_anywhere_upright_and_at_its_own_scale() {
    let mut sheet = wedge_with(&slope(), |p| Point2::new(100.0 + 2.0 * p.y, -140.0 + 2.0 * p.x));
    let head = polygon(&[[36.0, 33.0], [37.82, 34.76], [37.18, 35.24]]);
    sheet
        .marks
        .extend([Mark { curves: head, role: Role::Fill, ..Mark::default() }, mark(line([36.0, 33.0], [42.0, 41.0]))]);
    sheet.texts.extend([text("D", [44.0, 38.0]), text("VIEW D (2:1)", [150.0, -74.0])]);
    assert_seen_from_the_slope(&sheet, "arrow");
}

#[test]
fn a_whole_auxiliary_view_with_no_arrow_is_known_by_its_size() {
    assert_seen_from_the_slope(
        &wedge_with(&whole(), |p| Point2::new(100.0 + 0.7 * p.y, -90.0 + 0.7 * p.x)),
        "as large",
    );
}

#[test]
fn an_auxiliary_view_that_contradicts_the_others_is_a_doubt() {
    let slot = [slope(), vec![line([0.0, 20.0], [30.0, 20.0])]].concat();
    let report = solved(&wedge_with(&slot, in_line));
    assert_first(&report, WEDGE);
    assert!(!report.sure);
}

#[test]
fn a_plan_that_stops_at_a_break_line_speaks_only_of_what_it_shows() {
    let mut sheet = sheet(&[THIRD[0], THIRD[2]]);
    let outline = chain(&[[0.0, 65.0], [0.0, 50.0], [40.0, 50.0], [40.0, 64.0]]);
    let wave = [[0.0, 65.0], [12.0, 63.5], [25.0, 65.0], [33.0, 63.0], [40.0, 64.0]].map(Point2::from);
    let rest = [
        circle([12.0, 58.0], 4.0),
        line([25.0, 50.0], [25.0, 65.0]),
        Curve2::Spline(crate::geom::Spline::through(&wave)),
    ];
    sheet.marks.extend(outline.into_iter().chain(rest).map(mark));
    (sheet.unit, sheet.texts) = (Some(1.0), vec![text("THIRD ANGLE", [0.0, -30.0])]);
    assert!(says(&first(&sheet).notes, "\"partial\""), "{:?}", first(&sheet).notes);
    let report = solved(&sheet);
    assert_first(&report, VOLUME);
    assert!(!has_doubt(&report, DoubtKind::Unused, ""), "{:?}", report.doubts);
}
