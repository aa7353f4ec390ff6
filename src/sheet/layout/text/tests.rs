//! Each text must be understood as a drafter means it.

use super::*;

fn text(words: &str, at: [f64; 2]) -> Text {
    Text { text: words.to_owned(), at: at.into(), height: 3.0, angle: 0.0 }
}

/// What is understood of texts that lie at these places.
fn understood(texts: &[(&str, [f64; 2])]) -> Vec<String> {
    let texts: Vec<_> = texts.iter().map(|&(words, at)| text(words, at)).collect();
    annotations(&texts, |_| false).iter().map(|annotation| annotation.meaning.to_string()).collect()
}

#[track_caller]
fn assert_read(cases: &[(&str, &str)]) {
    let read = |words: &str| meaning(words).map(|meaning| meaning.to_string()).unwrap_or_default();
    let wrong: Vec<_> = cases.iter().map(|case| (case, read(case.0))).filter(|(case, read)| case.1 != read).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn dimensions_have_tolerances_and_fits() {
    assert_read(&[
        ("25,40", "length 25.4"),
        ("1 1/2\"", "length 38.1 mm"),
        ("1½", "length 1.5"),
        ("40 ±0.1", "length 40 +0.1 -0.1"),
        ("12.70 [0.500]", "length 12.7"),
        ("%%c8 H7", "diameter 8 H7"),
        ("4XØ3.2", "4 of diameter 3.2"),
        ("φ20g6", "diameter 20 g6"),
        ("Ø 8 -0.02/+0.01", "diameter 8 -0.02 +0.01"),
        (".250 DIA", "diameter 0.25"),
        ("2XR4.0", "2 of radius 4"),
        ("12-R2", "12 of radius 2"),
        ("R.5 TYP", "radius 0.5"),
        ("14.50 X2", "2 of length 14.5"),
        ("15,4 x 5,4", "length 15.4"),
        ("2x45°", "chamfer 2 at 45°"),
        ("C0.5", "chamfer 0.5 at 45°"),
        ("Fase 1,5", "chamfer 1.5 at 45°"),
        ("1mm Chamfer", "chamfer 1 mm at 45°"),
    ]);
}

#[test]
fn other_numbers_are_no_dimensions() {
    let others =
        ["1:2", "30.11.2018", "07/01/20", "45°", "6 X 60°", "8x45°", "C45", "A3", "ISO 2768-m", "L profile 40"];
    assert_read(&others.map(|words| (words, "")));
}

#[test]
fn holes_are_read_in_signs_and_in_six_languages() {
    let blind = [
        "4X ⌀6 ↧10",
        "4x \u{F06E}6 \u{F078}10",
        "Ø6, 10 Deep (x4)",
        "4 HOLES 6 DIA x 10 DP",
        "4x Ø6,00 -10,00 DEEP",
        "4x Ø6 10 tief",
        "4 trous Ø6 prof.10",
        "4 agujeros Ø6 profundidad 10",
        "4 отв. Ø6 глуб. 10",
        "4-Φ6深10",
    ];
    assert_read(&blind.map(|words| (words, "4 of hole 6 depth 10")));
    let counterbored = [
        "Ø6,6 THRU ALL\n⌴Ø11 ↧6,4",
        "Ø6.6 THRU, C'BORE Ø11 x 6.4 DEEP",
        "Ø6,6 durch\nDIN 974 - Ø11 X 6,4",
        "Ø6,6 débouchant lamage Ø11 prof. 6,4",
        "φ6.6通孔 沉孔φ11深6.4",
        "6.6 THRU\n11\t6.4",
    ];
    assert_read(&counterbored.map(|words| (words, "hole 6.6 through, counterbore 11 depth 6.4")));
    let countersunk = ["Ø3.4 THRU ⌵Ø6.3 X 90°", "3.40 THRU\n6.30 X 90°", "Ø3,4 pasante avellanado 90° Ø6,3"];
    assert_read(&countersunk.map(|words| (words, "hole 3.4 through, countersink 6.3 at 90°")));
}

#[test]
fn threads_have_their_major_diameters() {
    assert_read(&[
        ("8xØ4,2 ↧20\nM5x0,8 - 6H ↧15", "8 of hole 4.2 depth 20, thread M5x0,8 - 6H depth 15"),
        ("4XM4X0.7 THRU", "4 of thread M4X0.7 through"),
        ("M4, 30 Deep, ⌴Ø7.5, 10 Deep", "thread M4 depth 30, counterbore 7.5 depth 10"),
        ("1/4-20 UNC-2B ↧.50", "thread 1/4-20 UNC-2B depth 0.5"),
    ]);
    let notes = [
        "2-M2.5",
        "М30×1,5",
        "1/4-20",
        "#10-32",
        "4-40 UNC - 2B",
        "1-8 UNC",
        "1.035\"-40",
        "M1:2",
        "M605",
        "10-32",
        "ITEM6",
    ];
    let found = thread_diameters(&notes.map(|words| text(words, [0.0, 0.0])));
    assert_eq!(
        found.into_iter().map(figure).collect::<Vec<_>>(),
        ["2.5", "30", "6.35", "4.826", "2.845", "25.4", "26.289"]
    );
}

#[test]
fn the_keys_of_symbol_fonts_are_signs() {
    let drawn = |name: &str, keys: &str| {
        SymbolFont::named(name).map(|font| keys.chars().map(|key| font.sign(key)).collect::<String>())
    };
    assert_eq!(drawn("AIGDT", "nxvw6j").as_deref(), Some("⌀↧⌴⌵6\u{FFFD}"));
    assert_eq!(drawn("ABCDEF+SolidEdgeISO1Symbols", "O`cv").as_deref(), Some("⌀↧⌴°"));
    assert_eq!([drawn("AGDTEF+Arial", "n"), drawn("SolidEdgeISO", "O")], [None, None]);
}

#[test]
fn no_number_is_read_round_a_glyph_that_was_not() {
    let garbled = [
        "1\u{FFFD}",
        "\u{FFFD}5",
        "1\u{FFFD}5",
        "1.\u{FFFD}",
        "\u{FFFD},5",
        "\u{FFFD}.5",
        "M1\u{FFFD}",
        "1 \u{FFFD}/2",
    ];
    assert_read(&garbled.map(|words| (words, "")));
    assert_read(&[
        ("\u{FFFD} 6 THRU", "hole 6 through"),
        ("Ø6 ↧1\u{FFFD}", "hole 6 blind, and more that was not understood"),
    ]);
}

#[test]
fn the_size_of_an_entity_is_found_among_words() {
    let sizes = ["25", "R2,5", "4x Ø8 H7", "L=40 ±0.1", "2x45°", "1 1/2", "M6", "A", "1'-6\""].map(stated_size);
    assert_eq!(sizes, [Some(25.0), Some(2.5), Some(8.0), Some(40.0), Some(2.0), Some(1.5), Some(6.0), None, None]);
}

#[test]
fn the_pieces_and_rows_of_a_callout_are_joined() {
    let pieces = [("11", [3.0, -5.0]), ("2 x", [-8.0, 0.0]), ("6.6 THRU", [10.0, 0.0]), ("6.4", [14.0, -5.0])];
    assert_eq!(understood(&pieces), ["2 of hole 6.6 through, counterbore 11 depth 6.4"]);
    assert_eq!(understood(&[("M3", [0.0, 0.0]), ("9 X4", [12.0, 0.0])]), ["4 of thread M3 depth 9"]);
    assert_eq!(understood(&[("Ø133 h9", [0.0, 0.0]), ("0,1", [15.0, 0.0])]), ["diameter 133 h9"]);
    let apart = [("Ø4 THRU", [0.0, 0.0]), ("Ø8 THRU", [0.0, -5.0]), ("Ø10", [0.0, -10.0])];
    assert_eq!(understood(&apart), ["hole 4 through", "hole 8 through", "diameter 10"]);
}

#[test]
fn a_title_block_gives_scale_unit_material_and_mass() {
    let cells = [
        ("Maßstab 1:2", [0.0, 0.0]),
        ("Maße in mm", [0.0, 20.0]),
        ("Werkstoff:", [0.0, 40.0]),
        ("1.4301", [30.0, 40.0]),
    ];
    let facts = [&cells[..], &[("Gewicht [kg]", [0.0, 60.0]), ("0,25", [2.0, 55.0])]].concat();
    assert!(
        understood(&facts).ends_with(&["scale 1:2", "unit 1 mm", "material steel", "mass 0.25 kg"].map(String::from))
    );
    assert_eq!(
        understood(&[("WEIGHT: 12.5 g", [0.0, 0.0]), ("6061 ALUMINUM", [0.0, 30.0])])[1..],
        ["material aluminium", "mass 12.5 g"]
    );
    let wide_cell = [("Weight", [0.0, 0.0]), ("0.5", [60.0, -6.0]), ("kg", [75.0, -6.0])];
    assert_eq!(understood(&wide_cell).last().unwrap(), "mass 0.5 kg");
    assert_eq!(understood(&[("Material: aluminium bronze", [0.0, 0.0])]), ["material bronze"]);
    assert_eq!(understood(&[("DIMENSIONS ARE IN INCHES", [0.0, 0.0])]), ["unit 25.4 mm"]);
    assert!(
        understood(&[("All units mm [inch]", [0.0, 0.0]), ("WEIGHT:", [0.0, 20.0]), ("AL", [0.0, 90.0])]).is_empty()
    );
}

proptest::proptest! {
    #[test]
    fn every_size_that_is_read_from_any_text_is_finite(words in "[0-9 .,/xXMR#°Ø↧⌴⌵±+\\-\"'\\[\\]()\t\n\u{FFFD}深a-e]{0,24}") {
        let read = understood(&[(&words, [0.0, 0.0]), (&words, [9.0, 0.0]), (&words, [0.0, -5.0])]);
        proptest::prop_assert!(read.iter().all(|meaning| !meaning.contains("NaN") && !meaning.contains("inf")));
    }
}
