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

#[test]
fn dimensions_that_agree_settle_a_wrong_title_block() {
    let mut sheet = Sheet { on_paper: true, texts: vec![text("1:10", [90.0, -30.0])], ..scaled(sheet(&THIRD), 0.5) };
    dimension(&mut sheet, [0.0, 20.0], -8.0, "40");
    dimension(&mut sheet, [30.0, 40.0], -16.0, "20");
    let reading = assert_part(&sheet);
    assert!(reading.doubts.is_empty() && says(&reading.notes, "says a scale of 1:10"), "{:?}", reading.doubts);
}

#[test]
fn a_loose_dimension_that_contradicts_its_line_is_a_doubt_with_both_values() {
    let with_step = |number: &str| {
        let mut sheet = Sheet { unit: Some(1.0), ..sheet(&THIRD) };
        dimension(&mut sheet, [0.0, 40.0], -8.0, "40");
        dimension(&mut sheet, [60.0, 80.0], -8.0, "20");
        dimension(&mut sheet, [0.0, 25.0], -16.0, number);
        first(&sheet)
    };
    assert!(doubts(&with_step("27 ±0,1"), "says 27 mm, and its line is 25 mm long"));
    assert!(with_step("25,0").doubts.is_empty());
}

#[test]
fn a_diameter_that_contradicts_its_circle_is_a_doubt_with_both_values() {
    let with_hole = |number: &str| {
        let mut sheet = Sheet { unit: Some(1.0), ..sheet(&THIRD) };
        dimension(&mut sheet, [0.0, 40.0], -8.0, "40");
        let head = polygon(&[[12.0, 62.0], [12.4, 64.5], [11.6, 64.5]]);
        sheet.marks.extend([
            Mark { curves: head, role: Role::Fill, ..Mark::default() },
            mark(line([12.0, 62.0], [12.0, 80.0])),
        ]);
        sheet.texts.push(text(number, [15.0, 82.0]));
        first(&sheet)
    };
    assert!(doubts(&with_hole("Ø9 H7"), "says 9 mm, and its circle has a diameter of 8 mm"));
    assert!(with_hole("Ø8 H7").doubts.is_empty());
}

#[test]
fn a_diameter_gives_a_noisy_circle_its_exact_size() {
    let curves = rectangle([0.0, 0.0], [60.0, 40.0]).into_iter().chain([circle([20.0, 20.0], 4.17)]);
    let texts = vec![text("t=2", [30.0, -10.0]), text("Ø8,37 THRU", [80.0, 30.0])];
    let sheet = Sheet { marks: curves.map(mark).collect(), texts, unit: Some(1.0), ..Sheet::default() };
    let found = volumes(readings(&sheet, &ReadOptions { tolerance: Some(0.05), ..ReadOptions::default() }));
    assert!((found[0] - 2.0 * (2400.0 - PI * 4.185 * 4.185)).abs() < 1e-4, "{found:?}");
}

#[test]
fn ordinates_give_the_scale() {
    let mut sheet = Sheet { on_paper: true, ..scaled(sheet(&THIRD), 0.5) };
    for (x, number) in [(0.0, "0"), (12.5, "25"), (20.0, "40")] {
        sheet.marks.push(Mark { role: Role::Annotation, ..mark(line([x, -1.0], [x, -8.0])) });
        sheet.texts.push(Text { angle: PI / 2.0, ..text(number, [x, -11.0]) });
    }
    assert!(says(&assert_part(&sheet).notes, "1:2 (from the dimensions)"));
}

#[test]
fn the_longest_side_gives_the_size() {
    let options = ReadOptions { size: Some(40.0), ..ReadOptions::default() };
    let reading = &readings(&Sheet { on_paper: true, ..scaled(sheet(&THIRD), 0.37) }, &options)[0];
    assert!(shows(&reading.drawing, &THIRD.map(|view| view.0), EXACT) && reading.doubts.is_empty());
    let named =
        crate::sheet::layout::read_named(reading.drawing.clone(), &ReadOptions { size: Some(80.0), ..options.clone() });
    assert!((volumes(vec![named])[0] - 8.0 * VOLUME).abs() < 1e-3);
    assert!(ReadOptions { scale: "1:2".parse().ok(), ..options }.validate().is_err());
    assert!(
        [0.0, -1.0, f64::NAN]
            .iter()
            .all(|&size| ReadOptions { size: Some(size), ..ReadOptions::default() }.validate().is_err())
    );
}

#[test]
fn the_mass_is_held_against_the_volume() {
    let weighing = |mass: &str| {
        let texts = vec![text("Material: S235JR", [120.0, -20.0]), text(mass, [120.0, -40.0])];
        solved(&Sheet { texts, unit: Some(1.0), ..sheet(&THIRD) })
    };
    for mass in ["Weight: 141 g", "Weight: 0,1 kg", "Масса 0,14", "MASS = 0.31 lb", "Weight: 17.99 g"] {
        let report = weighing(mass);
        assert!(report.sure && report.checks.iter().any(|check| check.against == "mass" && check.passed), "{mass}");
    }
    let report = weighing("Weight: 0.16 kg");
    assert!(has_doubt(&report, DoubtKind::Mass, "says 0.16 kg, and the solid weighs 0.131 to 0.145 kg in steel"));
    assert!(report.checks.iter().any(|check| check.against == "mass" && !check.passed));
}
