//! Hatching and clipping paths, as each format has them.

use std::f64::consts::PI;

use super::cad::dxf;
use super::*;
use crate::geom::Polygon;
use crate::sheet::marks::Mark;

/// A square of 40 with a square hole of 20, whose two loops run the same way.
const FRAME: &str = "M0 0 H40 V40 H0Z M10 10 H30 V30 H10Z";
const PDF_FRAME: &str = "0 0 40 40 re 10 10 20 20 re";

pub(super) fn svg(content: &str) -> Sheet {
    sheet(format!(r#"<svg viewBox="0 0 100 100" fill="none" stroke-width="0.2">{content}</svg>"#))
}

/// A page in millimetres, whose pattern `/P` has this cell.
pub(super) fn pdf(content: &str, cell: &str) -> Sheet {
    let pattern = "/PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 8 8] /XStep 8 /YStep 8 /Resources << >>";
    pdf_with(content, "", "/Pattern << /P 5 0 R >>", pattern, cell)
}

/// A page in millimetres with more keys and resources. Object 5 is a stream with these `keys` and this `data`.
pub(super) fn pdf_with(content: &str, page: &str, resources: &str, keys: &str, data: &str) -> Sheet {
    sheet(pdf_file(content, page, resources, keys, data))
}

pub(super) fn pdf_file(content: &str, page: &str, resources: &str, keys: &str, data: &str) -> Vec<u8> {
    let stream = |keys: &str, text: &str| format!("<< {keys} /Length {} >>\nstream\n{text}\nendstream", text.len());
    let objects = [
        "<< /Type /Catalog /Pages 2 0 R >>".to_owned(),
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>".to_owned(),
        format!(
            "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 300 300] {page} /Contents 4 0 R /Resources << {resources} >> >>"
        ),
        stream("", &format!("{0} 0 0 {0} 0 0 cm 0.2 w {content}", 72.0 / 25.4)),
        stream(keys, data),
    ];
    let body: String =
        (1..).zip(objects).map(|(number, object)| format!("{number} 0 obj\n{object}\nendobj\n")).collect();
    format!("%PDF-1.4\n{body}trailer\n<< /Root 1 0 R >>\n%%EOF\n").into_bytes()
}

pub(super) fn rounded(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

fn of_role(sheet: &Sheet, role: Role) -> impl Iterator<Item = &Mark> {
    sheet.marks.iter().filter(move |mark| mark.role == role)
}

pub(super) fn lengths(sheet: &Sheet) -> Vec<f64> {
    of_role(sheet, Role::Line).map(|mark| rounded(mark.curves.iter().map(Curve2::length).sum())).collect()
}

/// The area of each loop, which must be closed.
#[track_caller]
pub(super) fn areas(sheet: &Sheet, role: Role) -> Vec<f64> {
    let area = |mark: &Mark| {
        let mut joints = mark.curves.iter().zip(mark.curves.iter().cycle().skip(1));
        assert!(joints.all(|(a, b)| (a.at(1.0) - b.at(0.0)).norm() < 1e-3), "{mark:?} is open");
        let polygon = Polygon { corners: mark.curves.iter().flat_map(|curve| curve.polyline(1e-6)).collect() };
        rounded(polygon.sides().map(|[a, b]| a.coords.perp(&b.coords)).sum::<f64>().abs() / 2.0)
    };
    of_role(sheet, role).map(area).collect()
}

#[test]
fn a_line_is_cut_at_a_clipping_path_under_either_rule() {
    for (rule, operator, expected) in [("evenodd", "W*", &[10.0, 10.0][..]), ("nonzero", "W", &[40.0])] {
        let clip = format!(r#"<clipPath id="c"><path d="{FRAME}" clip-rule="{rule}"/></clipPath>"#);
        let line = r#"<path d="M-9 20 H90" stroke="red" clip-path="url(#c)"/>"#;
        assert_eq!(lengths(&svg(&(clip + line))), expected);
        assert_eq!(lengths(&pdf(&format!("{PDF_FRAME} {operator} n -9 20 m 90 20 l S"), "")), expected);
    }
}

#[test]
fn nested_clips_all_apply_and_end_with_their_group() {
    let drawn = svg(r##"<defs><circle id="disc" r="5"/></defs>
        <clipPath id="a" transform="scale(2)"><use href="#disc" x="10" y="10"/><rect x="30" width="2" height="20"/></clipPath>
        <clipPath id="b"><rect x="20" width="70" height="90"/></clipPath>
        <g stroke="red" style="clip-path: url('#a')">
          <path d="M0 26 H99"/><circle cx="20" cy="20" r="4" clip-path="url(#b)"/>
        </g><path d="M0 26 H99" stroke="red"/>"##);
    assert_eq!(lengths(&drawn), [16.0, 4.0, rounded(2.0 * PI), rounded(2.0 * PI), 99.0]);
    assert_eq!(drawn.marks[2].curves[0].circle().unwrap().1, 4.0);
    let lines = "q 0 0 m 40 0 l 0 40 l W n q 10 0 50 50 re W n 0 5 m 90 5 l S Q 0 5 m 90 5 l S Q 0 5 m 90 5 l S";
    assert_eq!(lengths(&pdf(lines, "")), [25.0, 35.0, 90.0]);
}

#[test]
fn a_line_along_the_border_of_its_clip_shows() {
    assert_eq!(lengths(&pdf("10 10 20 20 re W n 9.95 9.95 20.1 20.1 re S 9 0 m 9 50 l S", "")), [80.4]);
}

#[test]
fn a_fill_with_a_pattern_of_lines_is_hatching() {
    let patterns = r##"<pattern id="lines" width="2" height="2"><path d="M0 0 L2 2" stroke="red"/></pattern>
        <pattern id="turned" href="#lines" patternTransform="rotate(30)"/>
        <pattern id="bars" width="4" height="4"><rect width="0.5" height="4" fill="red"/></pattern>
        <pattern id="tint" width="4" height="4"><rect width="2" height="2" fill="red"/></pattern>"##;
    let filled = |id: &str, more: &str| svg(&format!(r#"{patterns}<path d="{FRAME}" fill="url(#{id})" {more}/>"#));
    let outlined = filled("turned", r#"fill-rule="evenodd" stroke="black""#);
    assert_eq!((areas(&outlined, Role::Hatch), lengths(&outlined)), (vec![1600.0, 400.0], vec![160.0, 80.0]));
    assert_eq!(areas(&filled("bars", ""), Role::Hatch), [1600.0]);
    assert_eq!(areas(&filled("tint", ""), Role::Fill), [1600.0, 400.0]);

    let frame = format!("/Pattern cs /P scn {PDF_FRAME} f*");
    assert_eq!(areas(&pdf(&frame, "0 0 m 8 8 l S"), Role::Hatch), [1600.0, 400.0]);
    assert_eq!(areas(&pdf(&frame, "0 0 4 4 re f"), Role::Fill), [1600.0, 400.0]);
}

#[test]
fn hatching_under_a_clip_has_the_outline_of_what_shows() {
    let shown = |fill: &str| pdf(&format!("{PDF_FRAME} W* n /Pattern cs /P scn {fill} re f"), "0 0 m 8 8 l S");
    assert_eq!(areas(&shown("-5 -5 90 90"), Role::Hatch), [1600.0, 400.0]);
    assert_eq!(areas(&shown("0 0 20 40"), Role::Hatch), [600.0]);
    let disc = svg(r#"<pattern id="p"><path d="M0 0 L2 2" stroke="red"/></pattern>
        <clipPath id="c"><rect width="20" height="90"/></clipPath>
        <circle cx="20" cy="20" r="10" fill="url(#p)" clip-path="url(#c)"/>"#);
    assert_eq!(areas(&disc, Role::Hatch), [rounded(50.0 * PI)]);
}

#[test]
fn a_clipping_path_that_cannot_be_applied_is_reported() {
    let line = r#"<path d="M0 0 H9" stroke="red" clip-path="url(#c)"/>"#;
    assert_eq!(svg(&format!(r#"<clipPath id="c"><text>A</text></clipPath>{line}"#)).skipped["clipping path"], 1);
    assert_refused(format!(r#"<svg><clipPath id="c" clip-path="url(#c)"/>{line}</svg>"#), "clipped by itself");
}

fn hatch(is_solid: bool, style: u8, loops: &[&str]) -> Sheet {
    let paths: String = loops.iter().map(|path| format!("{path} 97 0 ")).collect();
    sheet(dxf(
        "",
        &format!("0 CIRCLE 40 1 0 HATCH 2 X 70 {} 91 {} {paths} 75 {style}", u8::from(is_solid), loops.len()),
    ))
}

#[test]
fn each_kind_of_edge_closes_the_loop_of_a_hatch_entity() {
    // Each edge runs from (0, 10) to (10, 0), or back, and two lines along the axes close it.
    let up = "92 1 93 3 72 1 10 10 20 0 11 0 21 0 72 1 10 0 20 0 11 0 21 10";
    let right = "92 1 93 3 72 1 10 0 20 10 11 0 21 0 72 1 10 0 20 0 11 10 21 0";
    let quarter = rounded(25.0 * PI);
    for (lines, edge, area) in [
        (right, "72 2 10 0 20 0 40 10 50 0 51 90 73 1", quarter),
        (up, "72 2 10 0 20 0 40 10 50 270 51 360 73 0", quarter),
        (up, "72 2 10 0 20 0 40 10 50 90 51 0 73 0", quarter),
        (right, "72 3 10 0 20 0 11 10 21 0 40 1 50 0 51 90 73 1", quarter),
        (up, "72 3 10 0 20 0 11 10 21 0 40 1 50 270 51 360 73 0", quarter),
        (
            up,
            "72 4 94 2 73 0 74 0 95 6 96 3 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 10 10 10 20 10 10 10 20 0 97 0",
            83.33,
        ),
        ("92 3 72 1 73 1 93 2", "10 0 20 0 42 1 10 20 20 0 42 0", rounded(50.0 * PI)),
        ("92 1 93 1", "72 3 10 0 20 0 11 0 21 10 40 0.5 50 0 51 360 73 1", rounded(50.0 * PI)),
    ] {
        assert_eq!(areas(&hatch(false, 0, &[&format!("{lines} {edge}")]), Role::Hatch), [area], "{edge}");
    }
}

#[test]
fn the_islands_of_a_hatch_entity_follow_its_style() {
    let square = |flags: u8, half: u8| {
        format!(
            "92 {flags} 72 0 73 1 93 4 10 -{half} 20 -{half} 10 {half} 20 -{half} 10 {half} 20 {half} 10 -{half} 20 {half}"
        )
    };
    let [outline, hole, island, text] = [square(3, 9), square(2, 5), square(2, 2), square(10, 1)];
    let found = |style| areas(&hatch(false, style, &[&outline, &hole, &island, &text]), Role::Hatch);
    assert_eq!([0, 1, 2].map(found), [vec![324.0, 100.0, 16.0], vec![324.0, 100.0], vec![324.0]]);
    assert_eq!(areas(&hatch(true, 0, &[&outline, &hole]), Role::Fill), [324.0, 100.0]);
}
