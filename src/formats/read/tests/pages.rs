use std::f64::consts::PI;

use super::*;
use crate::geom::Point2;

pub(super) const EVERY_SHAPE: &str = r##"<svg viewBox="0 0 100 100" stroke="#00f" fill="none">
    <rect x="10" y="10" width="30" height="20" rx="5"/>
    <ellipse rx="4" ry="2" transform="translate(50 50) rotate(90)"/>
    <path d="M0 100 Q1 98 2 100 T4 100 C4 99 6 99 6 100 s2 1 2 0 M10 100 A1 1 0 0 0 20 100"/>
    <polygon points="0,0 3,1 0,2" fill="#00f"/>
    <symbol id="dot" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></symbol>
    <use href="#dot" x="80" y="80" width="10" height="10"/>
</svg>"##;

#[test]
fn an_svg_is_in_millimetres_with_exact_arcs() {
    let sheet = sheet(fixture("angle.svg"));
    assert_shows_the_angle(&sheet, 1e-9);
    let hidden = &sheet.marks[1];
    assert!((hidden.dashes[0] - 2.0).abs() < 1e-9 && (hidden.width.unwrap() - 0.25).abs() < 1e-9);
    assert_eq!((&hidden.layer[..], &sheet.texts[0].text[..], sheet.unit), ("front", "THIRD ANGLE", Some(1.0)));
    assert!((sheet.texts[0].at - Point2::new(80.0, 71.4)).norm() < 1e-9);
}

#[test]
fn each_svg_shape_has_its_outline() {
    let marks = sheet(EVERY_SHAPE).marks;
    let passes = |k: usize, x: f64, y: f64| marks[k].curves.iter().any(|c| c.distance(&Point2::new(x, y)) < 1e-9);
    assert!((marks[0].curves.iter().map(Curve2::length).sum::<f64>() - 60.0 - 10.0 * PI).abs() < 1e-9);
    assert!(passes(0, 12.0, 89.0) && passes(1, 50.0, 54.0) && passes(1, 52.0, 50.0));
    assert!(passes(2, 1.0, 1.0) && passes(2, 3.0, -1.0) && passes(2, 7.0, -0.75) && passes(3, 15.0, -5.0));
    assert_eq!(marks[4].role, Role::Fill);
    assert_eq!(marks[5].curves[0].circle(), Some((Point2::new(85.0, 15.0), 5.0)));
}

#[test]
fn a_bad_svg_is_refused_with_its_place() {
    assert_refused("<svg>\n<path d='M0 0 L1 NaN'/></svg>", "line 2, <path>: its path cannot be read");
    assert_refused("<svg><g id='a'><use href='#a'/></g></svg>", "<g>: it contains itself");
    assert_refused("<svg><image href='scan.png'/></svg>", "raster image");
    assert_refused(&fixture("angle.svg")[..400], "truncated");
}

#[test]
fn a_pdf_keeps_layers_pens_and_text() {
    let sheet = sheet(fixture("angle.pdf"));
    assert_shows_the_angle(&sheet, 2e-3);
    let hidden = sheet.marks.last().unwrap();
    assert!((hidden.dashes[0] - 2.0).abs() < 1e-5 && (hidden.width.unwrap() - 0.25).abs() < 1e-5);
    assert_eq!((&hidden.layer[..], &sheet.texts[0].text[..]), ("Hidden", "SCALE 1:1"));
}

#[test]
fn a_scanned_a_missing_and_a_truncated_page_are_told_apart() {
    let page = |number| parse(fixture("angle.pdf"), Some(number), &Budget::default()).unwrap_err().to_string();
    assert!(page(2).starts_with("page 2 is a raster image"));
    assert_eq!(page(3), "there is no page 3: the PDF has 2");
    assert_refused(&fixture("angle.pdf")[..900], "truncated");
}
