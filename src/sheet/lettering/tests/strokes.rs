//! Lettering in single strokes, and lines of a part that stand in rows as lettering does.

use std::f64::consts::TAU;

use proptest::prelude::*;

use super::{read, turned, words};
use crate::geom::{Curve2, Point2};
use crate::sheet::marks::Mark;

/// A plotter's font of our own. Each pair of digits is a point on a grid in which a capital is 8 high.
fn strokes(letter: char) -> &'static str {
    match letter {
        '0' => "103041473818070110",
        '1' => "062820",
        '2' => "07183847450040",
        '3' => "071838474534 14344341301001",
        '4' => "30380252",
        '5' => "4808053544413000",
        '6' => "38280501103041443505",
        '7' => "084810",
        '.' => "0001",
        '+' => "0444 2226",
        '-' => "0444",
        'R' => "00083847453404 2440",
        'M' => "0008336860",
        'E' => "48080040 0434",
        'P' => "00083847443303",
        'D' => "00082846422000",
        '↧' => "0868 3830 133053",
        '⌴' => "06009096",
        _ => "",
    }
}

fn polyline(points: &[Point2]) -> Mark {
    Mark { curves: points.windows(2).map(|pair| Curve2::Line(pair[0], pair[1])).collect(), ..Mark::default() }
}

fn written(text: &str, [mut x, y]: [f64; 2], height: f64) -> Vec<Mark> {
    let mut marks = Vec::new();
    for letter in text.chars() {
        let step = |digit: u8| f64::from(digit - b'0') * height / 8.0;
        let mut end = x + if letter == ' ' { height / 3.0 } else { 0.0 };
        for stroke in strokes(letter).split_whitespace() {
            let points: Vec<_> =
                stroke.as_bytes().chunks(2).map(|at| Point2::new(x + step(at[0]), y + step(at[1]))).collect();
            end = points.iter().fold(end, |end, point| end.max(point.x));
            marks.push(polyline(&points));
        }
        x = end + height / 4.0;
    }
    marks
}

const NOTES: [&str; 5] = ["M6 DEEP 24", "R3.5", "⌴ 12 ↧ 4", "170", "5"];

fn notes() -> Vec<Mark> {
    NOTES.iter().zip(0..).flat_map(|(note, k)| written(note, [0.0, -10.0 * f64::from(k)], 4.0)).collect()
}

/// Rows of holes, slots, dashes, hatching, corners and teeth, as high as the notes.
fn part() -> Vec<Mark> {
    let hole = |x| Mark { curves: vec![Curve2::arc(Point2::new(x, 22.0), 2.0, 0.0, TAU)], ..Mark::default() };
    let hatch = |x| polyline(&[Point2::new(x, 40.0), Point2::new(x + 2.0, 44.0)]);
    let tooth = |x| polyline(&[[x, 50.0], [x + 1.5, 54.0], [x + 3.5, 54.0], [x + 5.0, 50.0]].map(Point2::from));
    let places = || (0..6).map(|k| 5.0 * f64::from(k));
    let figures = [("00000", 60.0), ("-----", 70.0), ("DDDD", 80.0), ("⌴⌴⌴", 90.0), ("+++", 100.0)];
    let figures = figures.into_iter().flat_map(|(row, y)| written(row, [0.0, y], 4.0));
    places().map(hole).chain(places().map(hatch)).chain(places().map(tooth)).chain(figures).collect()
}

#[test]
fn stroked_notes_are_read_and_their_marks_go() {
    let sheet = read(notes());
    assert_eq!((words(&sheet), sheet.marks.len()), (NOTES.to_vec(), 0));
}

#[test]
fn stroked_notes_are_read_at_a_slope_and_as_separate_chords() {
    let chords = notes().into_iter().flat_map(|mark| mark.curves);
    let chords = chords.map(|curve| Mark { curves: vec![curve], ..Mark::default() }).collect();
    assert_eq!(words(&read(turned(chords, 40.0)))[..4], NOTES[..4]);
}

#[test]
fn a_raised_tolerance_is_a_text_of_its_own() {
    let dimension =
        [written("25", [0.0, 20.0], 4.0), written("+0.2", [6.0, 22.5], 2.5), written("-0.15", [6.0, 18.5], 2.5)];
    assert_eq!(words(&read([notes(), dimension.concat()].concat()))[NOTES.len()..], ["25", "+0.2", "-0.15"]);
}

#[test]
fn rows_of_holes_slots_dashes_and_teeth_are_no_lettering() {
    let sheet = read(part());
    assert_eq!((sheet.texts.len(), sheet.marks.len()), (0, part().len()));
}

#[test]
fn they_are_none_even_in_the_pen_and_the_height_of_the_notes() {
    let sheet = read([notes(), part()].concat());
    assert_eq!((words(&sheet), sheet.marks.len()), (NOTES.to_vec(), part().len()));
}

#[test]
fn two_figures_that_look_like_digits_are_not_enough() {
    assert_eq!(words(&read(written("2525", [0.0, 0.0], 4.0))), [""; 0]);
}

#[test]
fn a_digit_that_is_joined_to_other_lines_is_unread_and_not_skipped() {
    let number = written("365", [0.0, 20.0], 4.0);
    let six = &number[2].curves;
    let lines = [six[0].at(0.0), six[six.len() - 1].at(1.0)].map(|end| polyline(&[end, Point2::new(end.x, 90.0)]));
    assert_eq!(words(&read([number.clone(), notes(), lines.to_vec()].concat()))[0], "3\u{fffd}5");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn scribbles_of_any_size_give_only_sound_texts(
        scribbles in prop::collection::vec(prop::collection::vec((0..4u8, 0..4u8), 2..7), 1..30),
        exponent in -170..9,
        is_filled: bool,
    ) {
        let role = if is_filled { crate::sheet::marks::Role::Fill } else { crate::sheet::marks::Role::Line };
        let marks = scribbles.iter().zip(0..).map(|(scribble, k)| {
            let point = |&(x, y): &(u8, u8)| Point2::new(f64::from(x) + 4.0 * f64::from(k), y.into()) * 10f64.powi(exponent);
            Mark { role, ..polyline(&scribble.iter().map(point).collect::<Vec<_>>()) }
        });
        let sheet = read(marks.collect());
        prop_assert!(sheet.texts.iter().all(|text| text.height > 0.0 && (text.at.x + text.at.y).is_finite()), "{:?}", sheet.texts);
    }
}
