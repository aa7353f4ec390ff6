//! What printers and templates do to a sheet.

use super::*;
use crate::base::cost::Item;

fn on_grid(p: Point2) -> Point2 {
    p.map(|x| (x * 50.0).round() / 50.0)
}

/// The chords of an arc, each a path of its own that misses the next by a hair.
fn chords(arc: &Curve2, count: usize, width: f64) -> Vec<Mark> {
    let stops: Vec<_> = roots::steps(count).map(|t| on_grid(arc.at(t))).collect();
    let chord = |ends: &[Point2]| Curve2::Line(ends[0], ends[1] + Vector2::new(-2e-4, 1e-4));
    stops.windows(2).map(|ends| Mark { width: Some(width), ..mark(chord(ends)) }).collect()
}

fn in_pen(curves: Vec<Curve2>, width: f64) -> Vec<Mark> {
    curves.into_iter().map(|curve| Mark { width: Some(width), ..mark(curve) }).collect()
}

/// A block 40 by 40 by 10 with a dimension in a thin pen, and the hidden lines of its front view.
fn block(hidden: Vec<Curve2>) -> Sheet {
    let mut sheet = Sheet { on_paper: true, ..Sheet::default() };
    dimension(&mut sheet, [0.0, 40.0], -8.0, "40");
    sheet.marks.iter_mut().for_each(|mark| mark.width = Some(0.25));
    sheet
        .marks
        .extend(in_pen([rectangle([0.0, 0.0], [40.0, 10.0]), rectangle([0.0, 30.0], [40.0, 70.0])].concat(), 0.5));
    let dashes = |curve: Curve2| {
        let count = (curve.length() / 1.5).round();
        let dash = move |k: u32| curve.part(f64::from(k) / (count - 0.3), (f64::from(k) + 0.7) / (count - 0.3));
        (0..count as u32).map(dash).map(|dash| dash.mapped(|p| on_grid(*p), |v| *v))
    };
    sheet.marks.extend(in_pen(hidden.into_iter().flat_map(dashes).collect(), 0.25));
    sheet
}

/// The two sides of a bore about the block's middle.
fn flanks(radius: f64, [from, to]: [f64; 2]) -> Vec<Curve2> {
    [20.0 - radius, 20.0 + radius].map(|x| line([x, from], [x, to])).to_vec()
}

#[track_caller]
fn assert_bored(sheet: &Sheet, radius: f64, depth: f64) {
    let found = volumes(readings(sheet, &ReadOptions::default()));
    let removed = 16000.0 - found[0];
    assert!((removed / (PI * radius * radius * depth) - 1.0).abs() < 0.01, "{removed} was removed");
}

#[test]
fn a_frame_whose_sides_are_askew_is_a_frame() {
    let border = polygon(&[[-50.0, -60.0], [200.0, -60.0], [200.3, 120.0], [-50.0, 120.3]]);
    let sheet = Sheet { texts: vec![text("Block", [150.0, -50.0])], ..with(border) };
    assert!(says(&assert_part(&sheet).notes, "The frame"));
}

#[test]
fn dashes_whose_chords_are_separate_paths_make_one_circle() {
    let mut sheet = block([flanks(12.0, [0.0, 6.0]), vec![line([8.0, 6.0], [32.0, 6.0])]].concat());
    let dashes =
        (0..48).map(|k| Curve2::arc(Point2::new(20.0, 50.0), 12.0, f64::from(k) * TAU / 48.0, 0.7 * TAU / 48.0));
    sheet.marks.extend(dashes.flat_map(|dash| chords(&dash, 3, 0.25)));
    let plan = first(&sheet).drawing.views.into_iter().find(|view| view.bounds().extent().y > 20.0).unwrap();
    assert_eq!(plan.lines.iter().filter(|line| line.style == Style::Hidden).count(), 1);
    assert_bored(&sheet, 12.0, 6.0);
}

#[test]
fn a_thread_in_the_pen_of_the_dimensions_is_a_thread() {
    for (note, minor, major) in [("M10", 4.2, 5.0), ("M30 x 0.5", 14.75, 15.0)] {
        let floor = vec![line([20.0 - major, 3.0], [20.0 + major, 3.0])];
        let mut sheet = block([flanks(minor, [10.0, 3.0]), flanks(major, [10.0, 3.0]), floor].concat());
        sheet.marks.extend(in_pen(vec![circle([20.0, 50.0], minor)], 0.5));
        sheet.marks.extend(chords(&Curve2::arc(Point2::new(20.0, 50.0), major, 0.2, 1.5 * PI), 60, 0.25));
        sheet.texts.push(text(note, [55.0, 60.0]));
        assert_bored(&sheet, minor, 7.0);
    }
}

#[test]
fn a_hidden_line_that_is_one_dash_long_is_hidden() {
    let mut sheet = block([flanks(5.0, [0.0, 9.0]), vec![line([15.0, 9.0], [25.0, 9.0])]].concat());
    // The mouth of the hole, from the floor of its counterbore to the top.
    sheet.marks.extend(in_pen(flanks(2.0, [9.0, 9.7]), 0.25));
    sheet.marks.extend(in_pen(vec![circle([20.0, 50.0], 2.0)], 0.5));
    sheet.marks.push(Mark { width: Some(0.25), linetype: "hidden".to_owned(), ..mark(circle([20.0, 50.0], 5.0)) });
    let found = volumes(readings(&sheet, &ReadOptions::default()));
    assert!((16000.0 - found[0] - PI * (25.0 * 9.0 + 4.0)).abs() < 1.0, "{found:?}");
}

#[test]
fn a_hidden_line_may_end_in_a_gap() {
    // The floor's last dash stops at the side of the small bore, a gap short of the large one's.
    let floor = vec![line([15.0, 6.0], [24.7, 6.0])];
    let mut sheet = block([flanks(5.0, [10.0, 6.0]), flanks(4.7, [6.0, 0.0]), floor].concat());
    sheet.marks.extend(in_pen(vec![circle([20.0, 50.0], 5.0), circle([20.0, 50.0], 4.7)], 0.5));
    let all = readings(&sheet, &ReadOptions::default());
    assert!(all.iter().any(|reading| reading.bill.has(Item::LastGaps)));
    let found = volumes(all);
    assert!((16000.0 - found[0] - PI * (25.0 * 4.0 + 4.7 * 4.7 * 6.0)).abs() < 1.0, "{found:?}");
}

#[test]
fn a_thread_belongs_to_one_circle_only() {
    let floors = [(2.0, 5.0), (7.0, 6.5)].map(|(z, radius)| line([20.0 - radius, z], [20.0 + radius, z])).to_vec();
    let mut sheet =
        block([flanks(4.2, [7.0, 2.0]), flanks(5.0, [7.0, 2.0]), flanks(6.5, [10.0, 7.0]), floors].concat());
    sheet.marks.extend(in_pen(vec![circle([20.0, 50.0], 4.2), circle([20.0, 50.0], 6.5)], 0.5));
    sheet.marks.extend(chords(&Curve2::arc(Point2::new(20.0, 50.0), 5.0, 0.2, 1.5 * PI), 60, 0.25));
    assert_eq!(first(&sheet).assumptions, ["Tapped holes of diameter 10 were read as plain ones of diameter 8.4."]);
    let found = volumes(readings(&sheet, &ReadOptions::default()));
    assert!((16000.0 - found[0] - PI * (6.5 * 6.5 * 3.0 + 4.2 * 4.2 * 5.0)).abs() < 1.0, "{found:?}");
}

#[test]
fn a_short_step_in_a_slanted_edge_stays_square_to_it() {
    let corners = [[0.0, 0.0], [100.0, 0.0], [100.0, 61.0], [50.0, 56.0], [50.1, 55.0], [0.0, 50.0]];
    let sheet = Sheet { marks: polygon(&corners).into_iter().map(mark).collect(), ..Sheet::default() };
    let options = ReadOptions { thickness: Some(2.0), tolerance: Some(0.1), ..ReadOptions::default() };
    let drawing = readings(&sheet, &options).swap_remove(0).drawing;
    let step = drawing.views[1].lines.iter().map(|line| &line.curve).find(|curve| curve.length() < 2.0).unwrap();
    assert!((step.tangent(0.0).x.abs() - 0.0995).abs() < 0.005, "{step:?}");
}
