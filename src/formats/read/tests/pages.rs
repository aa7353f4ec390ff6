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
    assert_refused("<svg>\n<path d='M0 0 L1 1e30'/></svg>", "line 2, <path>: a coordinate is not");
    assert_refused("<svg><g id='a'><use href='#a'/></g></svg>", "<g>: it contains itself");
    assert_refused("<svg><image href='scan.png'/></svg>", "raster image");
    assert_refused(&fixture("angle.svg")[..400], "truncated");
}

/// `angle.svg` with the first of a text in it replaced.
fn edited(old: &str, new: &str) -> Sheet {
    let file = text("angle.svg");
    assert!(file.contains(old));
    sheet(file.replacen(old, new, 1))
}

#[test]
fn an_svg_line_that_is_not_painted_is_not_read() {
    const LINE: &str = r#"line x1="30" y1="110" x2="45" y2="150""#;
    for extra in [
        format!(r#"<g stroke-opacity="0" style="stroke:none"><g><{LINE}/></g></g>"#),
        format!(r#"<g opacity="0%"><{LINE}/></g>"#),
        format!(r#"<g><{LINE} stroke-width="0"/></g>"#),
        format!(r#"<g color="transparent"><{LINE} stroke="currentColor"/></g>"#),
        format!(r#"<switch><g systemLanguage="xx"><{LINE}/></g><g/><g><{LINE}/></g></switch>"#),
        format!(r#"<g xmlns:x="urn:x"><x:{LINE}/></g>"#),
    ] {
        let sheet = edited("</svg>", &format!("{extra}</svg>"));
        assert_shows_the_angle(&sheet, 1e-9);
        assert_eq!(sheet.skipped.keys().collect::<Vec<_>>(), ["invisible"], "{extra}");
    }
}

#[test]
fn an_svg_means_the_same_however_it_is_written() {
    const LINE: &str = r#"x1="15" y1="0" x2="15""#;
    for (old, new) in [
        ("g { fill: none;", "svg { fill-opacity: 0 } g { fill: black;"),
        ("<rect ", r#"<rect transform="none" x="" "#),
        ("H0z", "H0z M"),
        ("<rect ", r#"<path d="none"/><rect "#),
        (r#"width="10cm" height="9cm""#, r#"width="5cm" style="width:10cm;height:9cm""#),
        (r#"width="10cm""#, r#"width="10cm" style="width:100%""#),
        (LINE, r#"transform="scale(9)" style="transform: translateX(5px) translate(5%, 0) rotate(1turn)""#),
        (LINE, r#"transform="rotate(180)" transform-origin="20 10" x1="25" x2="25""#),
        (LINE, r#"style="transform: scaleY(-1); transform-box: fill-box; transform-origin: center" x1="15" x2="15""#),
    ] {
        let sheet = edited(old, new);
        assert_shows_the_angle(&sheet, 1e-9);
        assert_eq!(sheet.skipped.keys().collect::<Vec<_>>(), ["invisible"], "{new}");
    }
}

#[test]
fn what_an_error_in_an_svg_may_have_cost_is_counted() {
    let cut_short = edited("H0z", "H0z L9 NaN 7 7");
    assert_shows_the_angle(&cut_short, 1e-9);
    assert_eq!(cut_short.skipped["part of a malformed shape"], 1);
    assert_eq!(edited("<rect ", r#"<rect x="4 mm" "#).skipped["part of a malformed shape"], 1);
    assert_eq!(edited("<rect ", r#"<rect transform="shift(4)" "#).skipped["transform"], 1);
}

#[test]
fn bytes_before_and_after_a_pdf_are_ignored_but_half_an_update_is_not() {
    let (file, padding) = (fixture("angle.pdf"), vec![b' '; 9000]);
    assert_shows_the_angle(&sheet([&b"Content-Type: application/pdf\n\n"[..], &file, &padding].concat()), 2e-3);
    assert_refused([&file[..], b"9 0 obj\n", &padding].concat(), "truncated");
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
    assert!(page(2).starts_with("page 2: the picture is too coarse"));
    assert_eq!(page(3), "there is no page 3: the PDF has 2");
    assert_refused(&fixture("angle.pdf")[..900], "truncated");
}
