//! Only what is printed is read: masks, the colour of the paper, crops, and lines that are filled shapes.

use std::f64::consts::PI;

use super::cad::{dxf, words};
use super::hatching::{areas, lengths, pdf, pdf_file, pdf_with, rounded, svg};
use super::*;
use crate::geom::Point2;

const LINE: &str = "0 20 m 90 20 l S";
const SVG_LINE: &str = r#"<path d="M0 20 H90" stroke="black"/>"#;
const DXF_LINE: &str = "0 LINE 5 A0 10 0 20 20 11 90 21 20";
/// Each covers 10 to 30 in both directions.
const PATCH: &str = "q 1 g 10 10 20 20 re f Q";
const SVG_PATCH: &str = r#"<rect x="10" y="10" width="20" height="20" fill="white"/>"#;
const WIPEOUT: &str =
    "0 WIPEOUT 5 A1 10 10 20 10 11 20 21 0 12 0 22 20 13 1 23 1 71 1 91 2 14 -0.5 24 -0.5 14 0.5 24 0.5";
const WHITE_SOLID: &str = "0 SOLID 420 16777215 10 10 20 10 11 30 21 10 12 10 22 30 13 30 23 30";

#[test]
fn a_cover_hides_what_was_painted_before_it_in_every_format() {
    type Reader = fn(&str) -> Sheet;
    let formats: [(Reader, _, _); 4] = [
        (|content| pdf(content, ""), LINE, PATCH),
        (svg, SVG_LINE, SVG_PATCH),
        (|content| sheet(dxf("", content)), DXF_LINE, WIPEOUT),
        (|content| sheet(dxf("", content)), DXF_LINE, WHITE_SOLID),
    ];
    for (read, line, cover) in formats {
        let covered = read(&format!("{line} {cover}"));
        assert_eq!((lengths(&covered), covered.marks.len()), (vec![10.0, 60.0], 2), "{cover}");
        assert_eq!(lengths(&read(&format!("{cover} {line}"))), [90.0], "{cover}");
    }
}

#[test]
fn a_cover_leaves_a_line_on_its_border_but_none_between_two_covers() {
    assert_eq!(lengths(&pdf(&format!("{LINE} 1 g 10 20 20 9 re f"), "")), [90.0]);
    assert_eq!(lengths(&pdf(&format!("{LINE} 1 g 10 20 20 9 re f 10 11 20 9 re f"), "")), [10.0, 60.0]);
    assert_eq!(lengths(&pdf(&format!("{LINE} 0 0 15 90 re W n {PATCH}"), "")), [10.0, 75.0]);
}

#[test]
fn paint_that_is_dark_or_lets_lines_through_hides_nothing() {
    for paint in [r#"fill="black""#, r#"fill="white" fill-opacity="0.5""#, r#"fill="white" opacity="50%""#] {
        let patch = SVG_PATCH.replace(r#"fill="white""#, paint);
        assert_eq!(lengths(&svg(&format!("{SVG_LINE}{patch}"))), [90.0], "{paint}");
    }
    let multiplied = pdf_with(&format!("{LINE} /G gs {PATCH}"), "", "/ExtGState << /G << /BM /Multiply >> >>", "", "");
    assert_eq!(lengths(&multiplied), [90.0]);
}

#[test]
fn a_line_goes_on_under_a_label_whose_old_text_is_gone() {
    let text = |number: u8| format!(r#"<text x="16" y="22" font-size="6">{number}</text>"#);
    let label = svg(&format!("{SVG_LINE}{}{SVG_PATCH}{}", text(40), text(45)));
    assert_eq!((lengths(&label), label.texts.len(), &*label.texts[0].text), (vec![90.0], 1, "45"));
    let drawn = format!("0 0 m 0 90 l S {LINE} 1 g 10 18 4 4 re f 11 19 m 13 19 l 12 21 l S");
    assert_eq!(lengths(&pdf(&drawn, ""))[..2], [90.0, 90.0]);
}

#[test]
fn a_white_line_erases_what_it_runs_along_and_not_what_it_crosses() {
    assert_eq!(lengths(&pdf(&format!("{LINE} 1 G 1 w 10.5 20 m 29.5 20 l S 50 0 m 50 40 l S"), "")), [10.0, 60.0]);
}

#[test]
fn white_lines_are_ink_on_a_dark_page() {
    let white = SVG_LINE.replace("black", "white");
    assert_eq!(lengths(&svg(&white)), [90.0]);
    let backdrop = r##"<rect width="100" height="100" fill="#000"/><path d="M0 50 H40" stroke="black"/>"##;
    assert_eq!(lengths(&svg(&format!("{backdrop}{white}"))), [90.0]);
}

#[test]
fn thin_filled_shapes_are_the_lines_down_their_middles() {
    let bars = pdf("10 9.8 80 0.4 re 9.8 10 0.4 50 re f 20 29.9 1.5 0.2 re f 22 29.9 1.5 0.2 re f", "");
    assert_eq!(lengths(&bars), [80.0, 50.0, 1.5, 1.5]);
    assert!(bars.marks[0].curves[0].distance(&Point2::new(50.0, 10.0)) < 1e-4);
    assert_eq!([bars.marks[0].width, bars.marks[2].width], [Some(0.4), Some(0.2)]);
    assert_eq!(lengths(&pdf("9.8 9.8 80.4 0.4 re f 9.8 9.8 0.4 50.4 re f", "")), [80.0, 50.0]);

    let mixed = pdf("10 9.8 80 0.4 re f 20 29.9 9 0.2 re f 0.5 w 10 10 m 50 50 l S", "");
    let widths: Vec<_> = mixed.marks.iter().filter_map(|mark| mark.width).map(rounded).collect();
    assert_eq!((widths, mixed.has_filled_lines), (vec![0.5, 0.2, 0.5], true));

    let outlined = svg(r#"<g fill="black" fill-rule="evenodd">
        <path d="M10 9.8 H90.2 V60 H89.8 V10.2 H10 A0.2 0.2 0 0 1 10 9.8Z"/>
        <path d="M39.8 50 a10.2 10.2 0 0 0 20.4 0 a10.2 10.2 0 0 0 -20.4 0 M40.2 50 a9.8 9.8 0 0 1 19.6 0 a9.8 9.8 0 0 1 -19.6 0"/>
        </g>"#);
    assert_eq!(lengths(&outlined), [130.0, rounded(20.0 * PI)]);
}

#[test]
fn a_filled_wall_and_a_letter_stay_filled() {
    assert_eq!(areas(&pdf("0 0 m 0 90 l S 10 10 80 0.8 re B", ""), Role::Fill), [64.0]);
    let word = "5 4.8 90 0.4 re f 4.8 5 0.4 90 re f 20 20 0.4 3 re f 21 20 m 23 20 l 23 21 l 22 23 l 21 23 l f";
    assert_eq!(lengths(&pdf(word, "")), [90.0, 90.0]);
}

#[test]
fn a_mask_lets_through_what_is_light_in_it() {
    let content =
        r#"<rect width="50" height="50" fill="white"/><g><rect x="10" width="20" height="50" fill="black"/></g>"#;
    let masked = |content: &str| svg(&format!(r#"<mask id="m">{content}</mask><g mask="url(#m)">{SVG_LINE}</g>"#));
    assert_eq!(lengths(&masked(content)), [10.0, 20.0]);
    assert_eq!(masked("<image/>").skipped["clipping path"], 1);

    let state = "/ExtGState << /G << /SMask << /S /Luminosity /G 5 0 R >> >> >>";
    let group = "/Subtype /Form /BBox [0 0 99 99] /Group << /S /Transparency /CS /DeviceGray >>";
    let masked = pdf_with(&format!("/G gs {LINE}"), "", state, group, "1 g 0 0 50 50 re f 0 g 10 0 20 50 re f");
    assert_eq!(lengths(&masked), [10.0, 20.0]);
}

#[test]
fn a_page_ends_at_its_crop_box_or_viewport() {
    assert_eq!(lengths(&pdf_with(LINE, "/CropBox [0 0 144 144]", "", "", "")), [50.8]);
    let page = format!(r#"<svg width="50mm" height="50mm" viewBox="0 0 50 50">{SVG_LINE}</svg>"#);
    assert_eq!(lengths(&sheet(page)), [50.0]);
    let nested = |more: &str| lengths(&svg(&format!(r#"<svg width="30" height="30" {more}>{SVG_LINE}</svg>"#)));
    assert_eq!([nested(""), nested(r#"overflow="visible""#)], [[30.0], [90.0]]);
}

#[test]
fn a_layer_that_does_not_print_is_not_read() {
    let layer = "/Properties << /L << /Type /OCG /Name (Sketch) /Usage << /Print << /PrintState /OFF >> >> >> >>";
    let page = pdf_with(&format!("{LINE} /OC /L BDC 0 0 m 9 0 l S EMC"), "", layer, "", "");
    let tables = words("0 SECTION 2 TABLES 0 TABLE 2 LAYER 0 LAYER 2 Sketch 70 0 62 7 290 0 0 ENDTAB 0 ENDSEC");
    let block = format!("0 BLOCK 2 B {DXF_LINE} 8 Part 0 CIRCLE 8 0 40 1 0 ENDBLK");
    for read in [page, sheet([tables, dxf(&block, "0 INSERT 8 Sketch 2 B")].concat())] {
        assert_eq!((lengths(&read), read.skipped["on a layer that does not plot"]), (vec![90.0], 1));
    }
}

fn with_objects(file: Vec<u8>, objects: &str) -> Sheet {
    let start = file.strip_suffix(b"0\nEOF\n").unwrap();
    sheet([start, &words(&format!("0 SECTION 2 OBJECTS 0 DICTIONARY 5 C {objects} 0 ENDSEC 0 EOF"))].concat())
}

#[test]
fn the_order_of_drawing_says_what_a_wipeout_hides() {
    let sent_back = "0 SORTENTSTABLE 5 B0 100 AcDbSortentsTable 330 1F 331 A1 5 1";
    assert_eq!(lengths(&with_objects(dxf("", &format!("{DXF_LINE} {WIPEOUT}")), sent_back)), [90.0]);
}

#[test]
fn a_block_shows_within_its_clipping_boundary() {
    let matrix = |x: i8| format!("40 1 40 0 40 0 40 {x} 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0");
    // The boundary was drawn while the block stood 100 to the right. It has been moved and doubled since.
    let clipped = |is_on: u8| {
        let objects = format!(
            "0 DICTIONARY 5 B1 3 ACAD_FILTER 360 B2 0 DICTIONARY 5 B2 3 SPATIAL 360 B3 \
             0 SPATIAL_FILTER 5 B3 70 2 10 110 20 10 10 130 20 30 71 {is_on} 72 0 73 0 {} {}",
            matrix(-100),
            matrix(0)
        );
        let insert = "0 INSERT 5 B0 102 {ACAD_XDICTIONARY 360 B1 102 } 2 B 10 5 20 0 41 2 42 2";
        with_objects(dxf(&format!("0 BLOCK 2 B {DXF_LINE} 0 ENDBLK"), insert), &objects)
    };
    assert!(coincide(&clipped(1).marks[0].curves, &[Curve2::Line([25.0, 40.0].into(), [65.0, 40.0].into())], 1e-9));
    assert_eq!(lengths(&clipped(0)), [180.0]);
}

#[test]
fn a_viewport_shows_the_model_within_its_border() {
    let port = |id: u8, more: &str| {
        format!("0 VIEWPORT 67 1 10 40 20 20 40 60 41 60 68 {id} 69 {id} 12 40 22 20 45 60 {more}")
    };
    let layout = |ports: &str| {
        let header = words("0 SECTION 2 HEADER 9 $ACADVER 1 AC1015 9 $TILEMODE 70 0 0 ENDSEC");
        lengths(&sheet([header, dxf("", &format!("{DXF_LINE} {} {ports}", port(1, "")))].concat()))
    };
    assert_eq!(layout(&port(2, "")), [60.0]);
    let round = format!("0 CIRCLE 5 C0 67 1 10 40 20 20 40 10 {} {}", port(2, "90 65536 340 C0"), port(3, ""));
    assert_eq!(layout(&round), [20.0, 60.0, rounded(20.0 * PI)]);
}

#[test]
fn a_multiline_is_its_lines_and_caps() {
    let vertex = |x: u8| format!("11 {x} 21 0 12 1 22 0 13 0 23 1 74 2 41 4 41 0 75 0 74 2 41 -4 41 0 75 0");
    let file = dxf("", &format!("{DXF_LINE} 0 MLINE 2 S 340 B0 71 1 72 2 73 2 10 0 20 0 {} {}", vertex(0), vertex(30)));
    let styled = |flags: u8| {
        with_objects(file.clone(), &format!("0 MLINESTYLE 5 B0 2 S 70 {flags} 71 2 49 0.5 6 BYLAYER 49 -0.5 6 BYLAYER"))
    };
    assert_eq!(lengths(&styled(16)), [90.0, 8.0, 30.0, 30.0]);
    assert_eq!(styled(64).skipped["MLINE"], 1);
}

#[test]
fn a_picture_keeps_its_place_in_every_format() {
    let lines = "0 0 9 9 re S 0 0 m 5 5 l S";
    for read in [
        pdf(&format!("{lines} 20 0 0 30 40 40 cm BI /W 2 /H 1 /BPC 8 /CS /G ID ab EI"), ""),
        svg(r#"<path d="M0 0 H9 V9 H0Z L5 5" stroke="red"/><image x="40" y="30" width="20" height="30"/>"#),
        sheet(dxf("", &format!("{DXF_LINE} 0 IMAGE 10 40 20 40 11 10 21 0 12 0 22 30 13 2 23 1"))),
    ] {
        let corners = [read.images[0].low, read.images[0].high];
        assert_eq!(corners.map(|p| [p.x, p.y].map(rounded)), [[40.0, 40.0], [60.0, 70.0]]);
    }
}

/// A file of each format that has clips, covers, masks and bands.
fn every_mask() -> Vec<Vec<u8>> {
    let page = format!(
        "{LINE} {PATCH} q 0 0 m 70 0 l 70 50 40 70 0 70 c W n 10 9.8 80 0.4 re 9.8 10 0.4 50 re f 20 29.9 1.5 0.2 re f \
         1 G 5 5 m 9 30 30 30 50 5 c S Q /G gs 0 40 m 90 45 l S"
    );
    let state = "/ExtGState << /G << /SMask << /S /Alpha /G 5 0 R >> >> >>";
    let picture = format!(
        r##"<svg width="99mm" height="99mm" viewBox="0 0 99 99">{SVG_LINE}{SVG_PATCH}
        <mask id="m"><circle r="50" fill="white"/><use href="#bar" x="3"/></mask>
        <svg x="2" width="80" height="70" viewBox="0 0 90 90" mask="url(#m)" style="transform: rotate(5deg) scale(2, 1)">
        <path id="bar" d="M10 9.8 H90.2 V60 H89.8 V10.2 H10 A0.2 0.2 0 0 1 10 9.8Z"/>{SVG_LINE}</svg>
        <circle cx="40" cy="20" r="9" fill="none" stroke="white" stroke-width="2"/><image width="5" height="5"/></svg>"##
    );
    let drawing =
        dxf("", &format!("{DXF_LINE} 0 CIRCLE 10 25 20 25 40 9 {WIPEOUT} {WHITE_SOLID} 0 TEXT 10 15 20 15 40 5 1 A"));
    vec![
        pdf_file(&page, "", state, "/Subtype /Form /BBox [0 0 99 99]", "0 0 50 50 re f"),
        picture.into_bytes(),
        drawing,
    ]
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn damaged_masks_are_refused_or_leave_only_finite_curves(bytes in damaged(every_mask())) {
        match parse(bytes, None, &Budget::default()) {
            Ok(Source::Sheet(sheet)) => {
                prop_assert!(sheet.marks.iter().all(|mark| !mark.curves.is_empty() && mark.curves.iter().all(is_sound)));
            }
            Ok(other) => prop_assert!(matches!(other, Source::Wireframe(_))),
            Err(error) => prop_assert!(!error.to_string().is_empty()),
        }
    }
}
