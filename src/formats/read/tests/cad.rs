use std::f64::consts::PI;
use std::io::Cursor;

use acadrust::{CadDocument, DwgWriter, DxfReader, DxfWriter};

use super::*;
use crate::geom::Point2;

/// A DXF file with these blocks and entities, given as words.
pub(super) fn dxf(blocks: &str, entities: &str) -> Vec<u8> {
    words(&format!("0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"))
}

/// Each word on a line of its own.
pub(super) fn words(text: &str) -> Vec<u8> {
    text.split_whitespace().flat_map(|word| [word, "\n"]).collect::<String>().into_bytes()
}

fn document() -> CadDocument {
    DxfReader::from_reader(Cursor::new(fixture("angle-blocks.dxf"))).unwrap().read().unwrap()
}

pub(super) fn as_dwg() -> Vec<u8> {
    DwgWriter::write_to_vec(&document()).unwrap()
}

pub(super) fn as_binary() -> Vec<u8> {
    DxfWriter::new_binary(&document()).write_to_vec().unwrap()
}

pub(super) fn every_entity() -> Vec<u8> {
    dxf(
        "0 BLOCK 2 *D1 70 1 0 LINE 10 0 20 9 11 8 21 9 0 ENDBLK",
        "0 ELLIPSE 10 0 20 0 11 0 21 4 40 0.5 41 0 42 3.141592653589793 \
         0 SPLINE 70 4 71 2 72 6 73 3 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.7071067811865476 41 1 \
           10 3 20 0 10 3 20 3 10 0 20 3 \
         0 SPLINE 70 0 71 3 74 3 11 0 21 0 11 1 21 1 11 2 21 0 \
         0 POLYLINE 66 1 70 0 0 VERTEX 10 0 20 0 42 1 0 VERTEX 10 2 20 0 0 SEQEND \
         0 SOLID 10 0 20 0 11 1 21 0 12 0 22 1 13 1 23 1 \
         0 HATCH 2 ANSI31 70 0 91 1 92 2 72 0 73 1 93 3 10 0 20 0 10 4 20 0 10 0 20 3 97 0 \
         0 DIMENSION 2 *D1 70 32 10 8 20 9 11 4 21 9 13 0 23 0 14 8 24 6 50 0 \
           1001 ACAD 1000 DSTYLE 1002 { 1070 144 1040 2.5 1002 } \
         0 MTEXT 10 0 20 0 40 2 71 5 1 {\\fArial;%%c8}\\PH7 \
         0 XLINE 10 0 20 0 11 1 21 0",
    )
}

#[test]
fn nested_mirrored_and_scaled_blocks_are_placed() {
    let sheet = sheet(fixture("angle-blocks.dxf"));
    assert_shows_the_angle(&sheet, 1e-9);
    let hidden = sheet.marks.iter().find(|mark| !mark.dashes.is_empty()).unwrap();
    assert_eq!((&hidden.layer[..], &hidden.linetype[..]), ("Невидимые", "Штрих"));
    assert_eq!((&hidden.dashes[..], hidden.width), (&[2.0, 1.0][..], Some(0.25)));
    assert_eq!((sheet.unit, sheet.skipped["frozen or invisible"]), (Some(1.0), 1));
}

#[test]
fn dwg_and_binary_dxf_give_the_same_sheet() {
    assert_shows_the_angle(&sheet(as_dwg()), 1e-9);
    assert_shows_the_angle(&sheet(as_binary()), 1e-9);
}

#[test]
fn viewports_arrange_the_views_at_full_size() {
    assert_shows_the_angle(&sheet(fixture("angle-viewports.dxf")), 1e-9);
}

#[test]
fn a_drawing_in_paper_space_alone_is_on_paper() {
    let sheet = sheet(dxf("", "0 CIRCLE 67 1 10 0 20 0 40 5"));
    assert!(sheet.on_paper && sheet.marks[0].curves[0].circle() == Some((Point2::origin(), 5.0)));
}

#[test]
fn each_kind_of_entity_has_its_shape_and_role() {
    let sheet = sheet(every_entity());
    let first = |k: usize| &sheet.marks[k].curves[0];
    let passes = |k: usize, x: f64, y: f64| first(k).distance(&Point2::new(x, y)) < 1e-9;
    assert!(passes(0, -2.0, 0.0) && !passes(0, 2.0, 0.0));
    assert!((first(1).circle().unwrap().1 - 3.0).abs() < 1e-9 && (first(1).length() - 1.5 * PI).abs() < 1e-9);
    assert!(passes(2, 1.0, 1.0) && passes(3, 1.0, -1.0));
    let roles: Vec<_> = sheet.marks[4..].iter().map(|mark| (mark.role, mark.curves.len())).collect();
    assert_eq!(roles, [(Role::Fill, 4), (Role::Hatch, 3), (Role::Annotation, 1)]);
    assert_eq!((sheet.dimensions[0].measured, sheet.dimensions[0].stated), (8.0, 20.0));
    assert_eq!((&sheet.texts[0].text[..], sheet.texts[0].at), ("Ø8\nH7", Point2::origin()));
    assert_eq!(sheet.skipped["XLINE"], 1);
}

#[test]
fn a_stray_height_does_not_make_a_wireframe() {
    let lines = "0 LINE 10 0 20 0 11 9 21 0 31 4 0 LINE 10 9 20 0 11 0 21 9 0 LINE 10 0 20 9 11 0 21 0";
    assert_eq!(sheet(dxf("", lines)).marks[0].curves, [Curve2::Line(Point2::origin(), Point2::new(9.0, 0.0))]);
}

#[test]
fn untidy_text_is_read_alike() {
    let tidy = text("angle-viewports.dxf").replace("\n228\n", "\n228.0\n");
    let forms = [
        tidy.replace('\n', "\r"),
        tidy.replace('.', ","),
        tidy.replace('\n', "  \n"),
        format!("\u{feff}\n{tidy}"),
        tidy.replace("0\nEOF\n", ""),
    ];
    forms.into_iter().for_each(|form| assert_shows_the_angle(&sheet(form), 1e-9));
}

#[test]
fn damage_is_named_with_its_place() {
    assert_refused(dxf("", "0 LINE 10 0 20 0 11 five 21 0"), "line 18: \"five\" is not a finite number");
    assert_refused(dxf("", "0 LINE 10 NaN"), "line 14: \"NaN\"");
    assert_refused(dxf("", "0 LINE 10 0 twenty 0"), "line 15: the DXF file is damaged");
    assert_refused(dxf("", "0 SPLINE 5 2A 71 3 10 0 20 0"), "SPLINE with handle 2A");
    assert_refused(dxf("", "0 XLINE 10 0 20 0 11 1 21 0"), "no lines, arcs or curves (not read: 1 XLINE)");
    assert_refused(&fixture("angle-blocks.dxf")[..900], "truncated");
    assert_refused(&as_dwg()[..200], "DWG file is truncated");
}

#[test]
fn the_entities_section_is_model_space_whatever_its_block_is_called() {
    let tables = words("0 SECTION 2 TABLES 0 TABLE 2 BLOCK_RECORD 0 BLOCK_RECORD 5 A 2 *U 0 ENDTAB 0 ENDSEC");
    let file = dxf("0 BLOCK 5 B 330 A 2 *U 0 ENDBLK", "0 CIRCLE 5 2A 330 A 10 0 20 0 40 5");
    assert_eq!(sheet([tables, file].concat()).marks[0].curves[0].circle(), Some((Point2::origin(), 5.0)));
}

#[test]
fn a_dwg_before_release_11_is_told_to_be_too_old() {
    for version in ["MC0.0", "AC1.2", "AC1.50", "AC2.10", "AC1002", "AC1006"] {
        assert_refused(format!("{version:\0<99}"), &format!("({version}) is older than release 11"));
    }
}

#[test]
fn the_end_of_the_budget_ends_a_parse_and_is_no_damage() {
    use crate::formats::read::{cad, pdf};
    let spent = Budget::default();
    spent.interrupt();
    let outcomes = [
        cad::read_dwg(as_dwg(), &spent).err(),
        cad::read_dxf(dxf("", &"0 CIRCLE 40 1 ".repeat(20_000)), &spent).err(),
        pdf::read(fixture("angle.pdf"), 1, &spent).err(),
    ];
    assert!(outcomes.iter().all(|error| matches!(error, Some(crate::Error::Stopped { .. }))), "{outcomes:?}");
}

#[test]
fn blocks_that_never_end_are_refused() {
    assert_refused(dxf("0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK", "0 INSERT 2 A"), "block \"A\" contains itself");
    let chain: String = (0..70).map(|k| format!("0 BLOCK 2 B{k} 0 INSERT 2 B{} 0 ENDBLK ", k + 1)).collect();
    assert_refused(dxf(&chain, "0 INSERT 2 B0"), "deeper than the limit of 64");
    let array = "0 INSERT 2 A 70 30000 71 30000 44 1 45 1";
    assert_refused(dxf("0 BLOCK 2 A 0 CIRCLE 40 1 0 ENDBLK", array), "limit of 2000000 entities");
}
