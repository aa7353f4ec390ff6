//! One small part, drawn in each way that people draw. Each sheet must give the part's own views back.

mod apart;
mod callouts;
mod clutter;
mod further;
mod left_out;
mod lines;
mod marks;
mod plates;
mod printed;
mod sections;
mod sizes;
mod turned;
mod views;

use std::f64::consts::{PI, TAU};

use super::{Measured, ReadOptions, Reading, Remarks, Survey, breaks};
use crate::base::budget::Budget;
use crate::geom::{Curve2, Point2, Vector2, roots};
use crate::search::input::Input;
use crate::sheet::drawing::{DoubtKind, Drawing, Line, Side, Style, View};
use crate::sheet::marks::{Mark, Role, Sheet, Text};

/// A block 40 by 20 by 30, with a step 15 by 15 and a hole of diameter 8 from top to bottom.
const VOLUME: f64 = 24000.0 - 4500.0 - 480.0 * PI;
const EXACT: f64 = 1e-6;
/// The part's views in third angle, and where each has its lower left corner.
const THIRD: [(Side, [f64; 2]); 3] = [(Side::Front, [0.0, 0.0]), (Side::Top, [0.0, 50.0]), (Side::Right, [60.0, 0.0])];

fn line(a: [f64; 2], b: [f64; 2]) -> Curve2 {
    Curve2::Line(a.into(), b.into())
}

fn circle(center: [f64; 2], radius: f64) -> Curve2 {
    Curve2::arc(center.into(), radius, 0.0, TAU)
}

fn polygon(corners: &[[f64; 2]]) -> Vec<Curve2> {
    (0..corners.len()).map(|k| line(corners[k], corners[(k + 1) % corners.len()])).collect()
}

fn rectangle([x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> Vec<Curve2> {
    polygon(&[[x0, y0], [x1, y0], [x1, y1], [x0, y1]])
}

/// A view of the part, with its lower left corner at the origin.
fn view(side: Side) -> Vec<Line> {
    let bore = |a: f64, b: f64| vec![line([a, 0.0], [a, 30.0]), line([b, 0.0], [b, 30.0])];
    let (plan, end) = (rectangle([0.0, 0.0], [40.0, 20.0]), rectangle([0.0, 0.0], [20.0, 30.0]));
    let (step, ledge) = (line([25.0, 0.0], [25.0, 20.0]), line([0.0, 15.0], [20.0, 15.0]));
    let outline = [[0.0, 0.0], [40.0, 0.0], [40.0, 15.0], [25.0, 15.0], [25.0, 30.0], [0.0, 30.0]];
    let (visible, hidden) = match side {
        Side::Front => (polygon(&outline), bore(8.0, 16.0)),
        Side::Back => (polygon(&outline.map(|[x, y]| [40.0 - x, y])), bore(24.0, 32.0)),
        Side::Top => ([plan, vec![step, circle([12.0, 8.0], 4.0)]].concat(), vec![]),
        Side::Bottom => ([plan, vec![circle([12.0, 12.0], 4.0)]].concat(), vec![step]),
        Side::Right => ([end, vec![ledge]].concat(), bore(4.0, 12.0)),
        Side::Left => (end, [bore(8.0, 16.0), vec![ledge]].concat()),
    };
    let styled = |curves: Vec<Curve2>, style| curves.into_iter().map(move |curve| Line::new(curve, style));
    styled(visible, Style::Visible).chain(styled(hidden, Style::Hidden)).collect()
}

fn mark(curve: Curve2) -> Mark {
    Mark { curves: vec![curve], ..Mark::default() }
}

fn dashed(curve: Curve2, dashes: &[f64]) -> Mark {
    Mark { dashes: dashes.to_vec(), ..mark(curve) }
}

fn text(words: &str, at: [f64; 2]) -> Text {
    Text { text: words.to_owned(), at: at.into(), height: 2.5, angle: 0.0 }
}

fn sheet(views: &[(Side, [f64; 2])]) -> Sheet {
    let placed = |&(side, corner): &(Side, [f64; 2])| {
        let dashes = |line: &Line| if line.style == Style::Hidden { &[2.0, 1.0][..] } else { &[] };
        view(side).into_iter().map(move |line| dashed(line.curve.shifted(corner.into()), dashes(&line)))
    };
    Sheet { marks: views.iter().flat_map(placed).collect(), ..Sheet::default() }
}

/// The sheet in third angle with more continuous lines on it.
fn with(curves: impl IntoIterator<Item = Curve2>) -> Sheet {
    let mut sheet = sheet(&THIRD);
    sheet.marks.extend(curves.into_iter().map(mark));
    sheet
}

/// The sheet in third angle with each mark replaced.
fn redrawn(marks: impl FnMut(Mark) -> Vec<Mark>) -> Sheet {
    Sheet { marks: sheet(&THIRD).marks.into_iter().flat_map(marks).collect(), ..Sheet::default() }
}

/// Adds a level dimension as loose lines, filled arrowheads and a text.
fn dimension(sheet: &mut Sheet, [from, to]: [f64; 2], y: f64, number: &str) {
    for (x, back) in [(from, 2.5), (to, -2.5)] {
        sheet.marks.push(mark(line([x, 0.0], [x, y - 1.0])));
        sheet.marks.push(Mark {
            curves: polygon(&[[x, y], [x + back, y + 0.4], [x + back, y - 0.4]]),
            role: Role::Fill,
            ..Mark::default()
        });
    }
    sheet.marks.push(mark(line([from, y], [to, y])));
    sheet.texts.push(text(number, [from.midpoint(to), y + 2.0]));
}

fn read(sheet: &Sheet, options: &ReadOptions, budget: &Budget) -> crate::base::error::Result<(Vec<Reading>, Survey)> {
    super::read(&Measured::of(sheet), options, budget)
}

fn mend(sheet: &mut Sheet) -> Remarks {
    let mending = breaks::mend(&Measured::of(sheet), &ReadOptions::default(), &Budget::default()).unwrap();
    mending.sheet.into_iter().for_each(|mended| *sheet = mended);
    mending.remarks
}

fn readings(sheet: &Sheet, options: &ReadOptions) -> Vec<Reading> {
    read(sheet, options, &Budget::default()).expect("the sheet has views").0
}

fn first(sheet: &Sheet) -> Reading {
    readings(sheet, &ReadOptions::default()).swap_remove(0)
}

fn refusal(sheet: &Sheet, options: &ReadOptions) -> String {
    read(sheet, options, &Budget::default()).expect_err("the sheet is refused").to_string()
}

fn volumes(readings: Vec<Reading>) -> Vec<f64> {
    let report = crate::solve(&Input { readings, ..Input::default() }, &crate::Options::default()).expect("it runs");
    report.solutions.iter().map(|solution| solution.volume).collect()
}

fn solved(sheet: &Sheet) -> crate::Report {
    let input = Input { readings: readings(sheet, &ReadOptions::default()), ..Input::default() };
    crate::solve(&input, &crate::Options::default()).expect("it runs")
}

#[track_caller]
fn assert_first(report: &crate::Report, volume: f64) {
    let found = report.solutions.first().map(|solution| solution.volume);
    assert!(
        found.is_some_and(|found| (found / volume - 1.0).abs() < EXACT),
        "{found:?} against {volume}: {:?} {:?}",
        report.doubts,
        report.problems
    );
}

fn has_doubt(report: &crate::Report, kind: DoubtKind, words: &str) -> bool {
    report.doubts.iter().any(|doubt| doubt.kind == kind && doubt.message.contains(words))
}

fn says(sentences: &[String], words: &str) -> bool {
    sentences.iter().any(|sentence| sentence.contains(words))
}

fn doubts(reading: &Reading, words: &str) -> bool {
    reading.doubts.iter().any(|doubt| doubt.message.contains(words))
}

/// Whether the drawing has just these views of the part, line for line.
fn shows(drawing: &Drawing, sides: &[Side], tolerance: f64) -> bool {
    let expected = Drawing::register(sides.iter().map(|&side| View::standard(side, view(side))).collect());
    let covers = |a: &View, b: &View| {
        let has =
            |p: Point2, style| a.lines.iter().any(|line| line.style == style && line.curve.distance(&p) <= tolerance);
        b.lines.iter().all(|line| roots::steps(37).all(|t| has(line.curve.at(t), line.style)))
    };
    let same = |(a, b): (&View, &View)| a.name == b.name && covers(a, b) && covers(b, a);
    drawing.views.len() == sides.len() && drawing.views.iter().zip(&expected.views).all(same)
}

#[track_caller]
fn assert_part(sheet: &Sheet) -> Reading {
    let reading = first(sheet);
    assert!(shows(&reading.drawing, &THIRD.map(|view| view.0), EXACT), "{reading:?}");
    reading
}

fn scaled(mut sheet: Sheet, factor: f64) -> Sheet {
    let scale = |v: &Vector2| v * factor;
    sheet
        .marks
        .iter_mut()
        .flat_map(|mark| &mut mark.curves)
        .for_each(|curve| *curve = curve.mapped(|p| p * factor, scale));
    sheet
}
