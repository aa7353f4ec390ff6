//! Filled outlines, in a font that the network was not trained on.

use super::{read, turned, words};
use crate::base::budget::Budget;
use crate::formats::read::{Source, parse};
use crate::geom::{Bounds, Curve2, Point2, wrapped};
use crate::sheet::lettering;
use crate::sheet::marks::{Mark, Role, Sheet};

/// They are 3.5 high and 12 apart, and their middles are one under the other.
const ROWS: [&str; 9] = [
    "Ø12,5 ±0.05",
    "4x M10 THRU",
    "SCALE 1:2 (90°)",
    "Plate thickness = 3 mm",
    "Größe 7/8",
    "Толщина 6",
    "60",
    "9",
    "1\u{fffd}5",
];

fn specimen() -> Vec<Mark> {
    let bytes = include_bytes!("../../../../fixtures/lettering/outlines.svg").to_vec();
    let Ok(Source::Sheet(sheet)) = parse(bytes, None, &Budget::default()) else { panic!("the specimen is no sheet") };
    sheet.marks
}

fn bounds(marks: &[Mark]) -> Bounds<2> {
    Bounds::all(marks.iter().flat_map(|mark| &mark.curves).map(Curve2::bounds))
}

fn row(number: usize) -> Vec<Mark> {
    let top = bounds(&specimen()).high.y;
    let is_in_row = |mark: &Mark| ((top - mark.curves[0].at(0.0).y + 3.0) / 12.0) as usize == number;
    specimen().into_iter().filter(is_in_row).collect()
}

#[test]
fn rows_become_texts_and_only_an_unknown_glyph_keeps_its_marks() {
    let sheet = read(specimen());
    assert_eq!(words(&sheet), ROWS);
    assert_eq!(sheet.marks.len(), 2, "the section sign has two contours");
}

#[test]
fn a_text_stands_at_the_middle_of_its_capitals() {
    let (sheet, middle) = (read(row(1)), bounds(&row(1)).center());
    let text = &sheet.texts[0];
    assert!((text.at - middle).norm() < 0.1 && (text.height - 3.5).abs() < 0.1 && text.angle == 0.0, "{text:?}");
}

#[test]
fn rows_are_read_at_any_angle() {
    for degrees in [90.0, -90.0, 180.0, 8.0, 33.0, -52.0, 75.0, 140.0] {
        let sheet = read(turned((0..4).flat_map(row).collect(), degrees));
        assert_eq!(words(&sheet), ROWS[..4], "at {degrees}°");
        assert!(sheet.texts.iter().all(|text| wrapped(text.angle - f64::to_radians(degrees)).abs() < 0.02));
    }
}

#[test]
fn a_lone_nine_takes_the_direction_of_a_turned_page() {
    assert_eq!(words(&read(turned([row(1), row(7)].concat(), 180.0))), [ROWS[1], "9"]);
}

#[test]
fn a_number_that_is_drawn_from_right_to_left_is_not_read_upside_down() {
    let backwards = row(6).into_iter().rev();
    assert_eq!(words(&read(row(1).into_iter().chain(backwards).collect())), [ROWS[1], "60"]);
}

#[test]
fn lines_and_holes_that_are_drawn_as_fills_stay() {
    let filled = |curves| Mark { curves, role: Role::Fill, ..Mark::default() };
    let bar = |x: f64, width: f64, height: f64| {
        let corners = [[x, 0.0], [x + width, 0.0], [x + width, height], [x, height], [x, 0.0]].map(Point2::from);
        filled(corners.windows(2).map(|pair| Curve2::Line(pair[0], pair[1])).collect())
    };
    let ring = |x| {
        [1.8, 1.45].map(|radius| filled(vec![Curve2::arc(Point2::new(x, 20.0), radius, 0.0, std::f64::consts::TAU)]))
    };
    let mut part = vec![bar(0.0, 0.35, 9.0), bar(0.0, 5.0, 0.35), bar(6.0, 3.0, 0.35), bar(10.0, 3.0, 0.35)];
    part.extend([0.0, 4.5, 9.0].into_iter().flat_map(ring));
    let sheet = read([row(2), part.clone()].concat());
    assert_eq!((words(&sheet), sheet.marks.len()), (vec![ROWS[2]], part.len()));
}

#[test]
fn dotted_lines_take_steps_in_proportion_to_their_dots() {
    const DOTS: u32 = 3000;
    let dot =
        |k: u32| Curve2::arc(Point2::new(f64::from(k % 300), f64::from(k / 300)), 0.3, 0.0, std::f64::consts::TAU);
    let marks = (0..DOTS).map(|k| Mark { curves: vec![dot(k)], role: Role::Fill, ..Mark::default() }).collect();
    let mut sheet = Sheet { marks, ..Sheet::default() };
    lettering::read(&mut sheet, &Budget::default().for_job(false).at_most(u64::from(DOTS) * 5000)).unwrap();
    assert_eq!((sheet.texts.len(), sheet.marks.len()), (0, DOTS as usize));
}

#[test]
fn an_arrowhead_beside_a_number_stays() {
    let beside = Point2::new(bounds(&row(6)).high.x + 1.0, bounds(&row(6)).center().y);
    let corners =
        [[0.0, 0.5], [0.0, -0.5], [3.0, 0.0], [0.0, 0.5]].map(|[x, y]| Point2::new(beside.x + x, beside.y + y));
    let curves = corners.windows(2).map(|pair| Curve2::Line(pair[0], pair[1])).collect();
    let sheet = read([row(6), vec![Mark { curves, role: Role::Fill, ..Mark::default() }]].concat());
    assert_eq!((words(&sheet), sheet.marks.len()), (vec!["60"], 1));
}
