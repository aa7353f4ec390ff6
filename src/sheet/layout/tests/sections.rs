//! The kinds of section that the generated sheets of the suite do not have.

use super::*;

fn thin(curve: Curve2) -> Mark {
    Mark { width: Some(0.18), ..mark(curve) }
}

fn centre(curve: Curve2) -> Mark {
    Mark { dashes: vec![8.0, 1.0, 1.0, 1.0], ..thin(curve) }
}

fn hatch(corners: &[[f64; 2]]) -> Mark {
    Mark { curves: polygon(corners), role: Role::Hatch, ..Mark::default() }
}

fn hatch_box([x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> Mark {
    hatch(&[[x0, y0], [x1, y0], [x1, y1], [x0, y1]])
}

fn drawn(curves: Vec<Curve2>, others: impl IntoIterator<Item = Mark>) -> Sheet {
    let thick = curves.into_iter().map(|curve| Mark { width: Some(0.5), ..mark(curve) });
    Sheet { marks: thick.chain(others).collect(), unit: Some(1.0), ..Sheet::default() }
}

/// The end of a cutting line: a stroke that runs `inward`, an arrow that leaves it along `sight`, and a letter.
fn cutting_end(sheet: &mut Sheet, at: Point2, inward: Vector2, sight: Vector2) {
    let (base, tip) = (at + sight * 3.0, at + sight * 6.0);
    let head = [tip, base + inward * 0.6, base - inward * 0.6].map(Into::into);
    sheet.marks.push(thin(Curve2::Line(at, at + inward * 5.0)));
    sheet.marks.push(thin(Curve2::Line(at, base)));
    sheet.marks.push(Mark { curves: polygon(&head), role: Role::Fill, ..Mark::default() });
    sheet.texts.push(text("A", (tip - inward * 3.0).into()));
}

/// A block 40 by 20 by 20 with a hole of diameter 8 that is 12 deep. The front view is a section with this hatching.
fn blind_hole(hatching: Vec<Mark>) -> Sheet {
    let front = [rectangle([0.0, 0.0], [40.0, 20.0]), polygon(&[[8.0, 20.0], [8.0, 8.0], [16.0, 8.0], [16.0, 20.0]])];
    let others =
        [rectangle([0.0, 40.0], [40.0, 60.0]), vec![circle([12.0, 50.0], 4.0)], rectangle([60.0, 0.0], [80.0, 20.0])];
    drawn([front.concat(), others.concat()].concat(), hatching)
}

fn round_the_hole() -> Mark {
    hatch(&[[0.0, 0.0], [40.0, 0.0], [40.0, 20.0], [16.0, 20.0], [16.0, 8.0], [8.0, 8.0], [8.0, 20.0], [0.0, 20.0]])
}

#[test]
fn a_section_without_a_cutting_line_is_cut_through_the_hole_that_it_shows() {
    let report = solved(&blind_hole(vec![round_the_hole()]));
    assert_first(&report, 16000.0 - 192.0 * PI);
    assert!(says(&report.assumptions, "a full section at y = 10 mm"), "{:?}", report.assumptions);
}

#[test]
fn a_section_that_contradicts_the_other_views_gives_no_solid_and_says_where() {
    let mut sheet = blind_hole(vec![round_the_hole()]);
    // This cut misses the hole.
    cutting_end(&mut sheet, Point2::new(-8.0, 43.0), Vector2::x(), Vector2::y());
    cutting_end(&mut sheet, Point2::new(48.0, 43.0), -Vector2::x(), Vector2::y());
    sheet.texts.push(text("A-A", [20.0, -8.0]));
    sheet.marks.push(dashed(line([66.0, 20.0], [66.0, 8.0]), &[2.0, 1.0]));
    sheet.marks.push(dashed(line([74.0, 20.0], [74.0, 8.0]), &[2.0, 1.0]));
    sheet.marks.push(dashed(line([66.0, 8.0], [74.0, 8.0]), &[2.0, 1.0]));
    let report = solved(&sheet);
    assert!(report.solutions.is_empty());
    assert!(report.problems.iter().any(|problem| problem.view == "front"), "{:?}", report.problems);
}

#[test]
fn a_rib_that_is_not_hatched_is_in_the_material() {
    let angle = [[0.0, 0.0], [40.0, 0.0], [40.0, 6.0], [6.0, 6.0], [6.0, 30.0], [0.0, 30.0]];
    let front = [polygon(&angle), vec![line([6.0, 24.0], [30.0, 6.0])]];
    let top =
        [rectangle([0.0, 50.0], [40.0, 70.0]), vec![line([6.0, 50.0], [6.0, 58.0]), line([6.0, 58.0], [6.0, 70.0])]];
    let right = [rectangle([60.0, 0.0], [80.0, 30.0]), vec![line([60.0, 6.0], [80.0, 6.0])]];
    let rib = [rectangle([6.0, 58.0], [30.0, 62.0]), rectangle([68.0, 6.0], [72.0, 24.0])];
    let report = solved(&drawn([front, top, right, rib].concat().concat(), [hatch(&angle)]));
    assert_first(&report, 20.0 * (240.0 + 144.0) + 4.0 * 216.0);
    assert!(says(&report.assumptions, "ribs that it does not hatch"), "{:?}", report.assumptions);
}

#[test]
fn a_revolved_cross_section_gives_a_bar_its_profile() {
    let tee =
        [[44.0, 20.0], [56.0, 20.0], [56.0, 16.0], [52.0, 16.0], [52.0, 0.0], [48.0, 0.0], [48.0, 16.0], [44.0, 16.0]];
    let views = [
        rectangle([0.0, 0.0], [100.0, 20.0]),
        vec![line([0.0, 16.0], [100.0, 16.0])],
        rectangle([0.0, 40.0], [100.0, 52.0]),
    ];
    let figure = polygon(&tee).into_iter().map(thin).chain([hatch(&tee), centre(line([50.0, -4.0], [50.0, 24.0]))]);
    let report = solved(&drawn(views.concat(), figure));
    assert_first(&report, 100.0 * (48.0 + 64.0));
    assert!(says(&report.assumptions, "revolved cross-section"), "{:?}", report.assumptions);
}

#[test]
fn an_aligned_section_gives_the_depth_of_a_hole_that_is_turned_into_it() {
    let (middle, spoke) = (Point2::new(0.0, 70.0), Vector2::new(0.8, 0.6));
    let plan =
        vec![circle(middle.into(), 30.0), circle([-18.0, 70.0], 3.0), circle((middle + spoke * 20.0).into(), 4.0)];
    let walls = [-21.0, -15.0].map(|x| line([x, 0.0], [x, 10.0]));
    let blind = [line([16.0, 10.0], [16.0, 4.0]), line([16.0, 4.0], [24.0, 4.0]), line([24.0, 4.0], [24.0, 10.0])];
    let right =
        [[-15.0, 0.0], [30.0, 0.0], [30.0, 10.0], [24.0, 10.0], [24.0, 4.0], [16.0, 4.0], [16.0, 10.0], [-15.0, 10.0]];
    let curves = [plan, rectangle([-30.0, 0.0], [30.0, 10.0]), walls.into(), blind.into()].concat();
    let mut sheet = drawn(curves, [hatch_box([-30.0, 0.0], [-21.0, 10.0]), hatch(&right)]);
    cutting_end(&mut sheet, middle - Vector2::x() * 40.0, Vector2::x(), Vector2::y());
    cutting_end(&mut sheet, middle + spoke * 40.0, -spoke, Vector2::new(-0.6, 0.8));
    sheet.texts.push(text("A-A", [0.0, -8.0]));
    assert_first(&solved(&sheet), PI * (9000.0 - 90.0 - 96.0));
}

#[test]
fn a_symbol_in_the_pen_of_the_hatching_hatches_nothing() {
    let rule = |x: f64, y: f64| thin(line([x, y], [x + 3.0, y + 3.0]));
    let hatching = (0..13).flat_map(|k| [6.0, -9.0].map(|y| rule(2.0 * f64::from(k) + 0.5, y)));
    let finish = [line([12.0, 6.0], [10.5, 3.4]), line([10.5, 3.4], [13.5, 3.4]), line([12.0, 6.0], [13.5, 3.4])];
    let tube =
        [rectangle([0.0, -9.0], [30.0, 9.0]), vec![line([0.0, 6.0], [30.0, 6.0]), line([0.0, -6.0], [30.0, -6.0])]];
    let end = vec![circle([60.0, 0.0], 9.0), circle([60.0, 0.0], 6.0)];
    let sheet = drawn([tube.concat(), end].concat(), hatching.chain(finish.map(thin)));
    assert_first(&solved(&sheet), PI * 30.0 * (81.0 - 36.0));
}

#[test]
fn a_peg_that_the_section_cuts_away_is_like_its_fellow() {
    let pegs = [10.0, 50.0].map(|x| circle([x, 46.0], 3.0));
    let top = [rectangle([0.0, 40.0], [60.0, 70.0]), pegs.into(), vec![circle([30.0, 60.0], 4.0)]].concat();
    let front =
        [rectangle([0.0, 0.0], [60.0, 5.0]), rectangle([7.0, 5.0], [13.0, 12.0]), vec![line([34.0, 0.0], [34.0, 5.0])]];
    let right = [rectangle([80.0, 0.0], [110.0, 5.0]), rectangle([83.0, 5.0], [89.0, 12.0])];
    let half = [hatch_box([34.0, 0.0], [60.0, 5.0]), centre(line([30.0, -3.0], [30.0, 15.0]))];
    let report = solved(&drawn([top, front.concat(), right.concat()].concat(), half));
    assert_first(&report, 9000.0 + PI * (2.0 * 63.0 - 80.0));
}
