//! Units and scale.

use super::*;
use crate::sheet::layout::{Scale, Units};
use crate::sheet::marks::Dimension;

fn stating(measured: f64, stated: f64) -> Vec<Dimension> {
    vec![Dimension { at: Point2::origin(), measured, stated }]
}

#[test]
fn the_header_gives_the_unit() {
    assert_part(&Sheet { unit: Some(25.4), ..scaled(sheet(&THIRD), 1.0 / 25.4) });
}

#[test]
fn dimensions_give_the_scale_and_the_unit() {
    let reading = assert_part(&Sheet { dimensions: stating(80.0, 40.0), ..scaled(sheet(&THIRD), 2.0) });
    assert!(says(&reading.notes, "2:1 (from the dimensions)"));
    assert_part(&Sheet { unit: Some(1.0), dimensions: stating(40.0, 1.575), ..sheet(&THIRD) });
}

#[test]
fn the_title_block_gives_the_scale_of_a_page_only() {
    let texts = vec![text("Scale 1:2", [90.0, -30.0])];
    assert_part(&Sheet { on_paper: true, texts: texts.clone(), ..scaled(sheet(&THIRD), 0.5) });
    assert!(doubts(&assert_part(&Sheet { texts, ..sheet(&THIRD) }), "title block says a scale of 1:2"));
}

#[test]
fn loose_dimensions_overrule_the_title_block_with_a_warning() {
    let mut sheet = Sheet { on_paper: true, texts: vec![text("1:10", [90.0, -30.0])], ..scaled(sheet(&THIRD), 0.5) };
    dimension(&mut sheet, [0.0, 20.0], -8.0, "40,00");
    assert!(doubts(&assert_part(&sheet), "says a scale of 1:10, but 1:2 was used"));
}

#[test]
fn flags_overrule_the_file() {
    let sheet = Sheet { unit: Some(25.4), ..scaled(sheet(&THIRD), 0.5) };
    let options = ReadOptions { units: Some(Units::Cm), scale: "5:1".parse().ok(), ..ReadOptions::default() };
    assert!(shows(&readings(&sheet, &options)[0].drawing, &THIRD.map(|view| view.0), EXACT));
    assert!(["2", "0:1", "1:-2", "inf:1", "a:b"].iter().all(|text| text.parse::<Scale>().is_err()));
}

#[test]
fn a_dimension_that_contradicts_its_line_is_a_doubt_with_both_values() {
    let dimensions = [stating(40.0, 40.0), stating(30.0, 30.0), stating(20.0, 23.0)].concat();
    let reading = assert_part(&Sheet { dimensions, ..sheet(&THIRD) });
    assert!(doubts(&reading, "says 23, and its line is 20 long"), "{:?}", reading.doubts);
}

#[test]
fn a_page_with_no_evidence_of_its_scale_has_a_doubt() {
    assert!(doubts(&assert_part(&Sheet { on_paper: true, ..sheet(&THIRD) }), "--scale"));
    assert!(assert_part(&Sheet { unit: Some(1.0), ..sheet(&THIRD) }).doubts.is_empty());
}
