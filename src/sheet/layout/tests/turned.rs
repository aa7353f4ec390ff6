//! One view with diameter signs.

use super::*;

/// A pin: 20 long at diameter 10 with a chamfer of 1, a groove 3 long at diameter 7, and a head 5 long at diameter 16.
const PIN: f64 = PI * (25.0 * 19.0 + (25.0 + 20.0 + 16.0) / 3.0 + 12.25 * 3.0 + 64.0 * 5.0);

fn pin(notes: &[&str]) -> Sheet {
    let profile = [[0.0, 4.0], [1.0, 5.0], [20.0, 5.0], [20.0, 3.5], [23.0, 3.5], [23.0, 8.0], [28.0, 8.0]];
    let walls = profile.windows(2).filter(|pair| pair[0][0] != pair[1][0]);
    let mut curves: Vec<_> = walls
        .flat_map(|pair| [1.0, -1.0].map(|side| line([pair[0][0], side * pair[0][1]], [pair[1][0], side * pair[1][1]])))
        .collect();
    curves.extend([0, 1, 2, 5, 6].map(|k| line([profile[k][0], -profile[k][1]], profile[k])));
    let texts = notes.iter().zip(1..).map(|(note, row)| text(note, [60.0, 10.0 * f64::from(row)])).collect();
    Sheet { marks: curves.into_iter().map(mark).collect(), texts, unit: Some(1.0), ..Sheet::default() }
}

#[test]
fn diameter_signs_make_a_sure_solid_of_one_view() {
    let mut upright = pin(&["Ø10 h7", "Ø7", "Ø16"]);
    let curves = upright.marks.iter_mut().flat_map(|mark| &mut mark.curves);
    curves.for_each(|curve| *curve = curve.mapped(|p| p.yx(), |v| v.yx()));
    for sheet in [pin(&["Ø10 h7", "Ø7", "Ø16"]), upright] {
        let report = solved(&sheet);
        assert_first(&report, PIN);
        assert!(report.sure && report.checks.iter().any(|check| check.against == "diameters"), "{:?}", report.doubts);
    }
}

#[test]
fn a_width_without_a_sign_is_a_doubt() {
    let report = solved(&pin(&["Ø10", "Ø7"]));
    assert_first(&report, PIN);
    assert!(has_doubt(&report, DoubtKind::Unseen, "widths of 16 mm"));
}

#[test]
fn hidden_lines_are_a_bore_and_a_threads_lines_are_not() {
    let mut sheet = pin(&["M10", "Ø7", "Ø16", "Ø3 THRU"]);
    for side in [1.0, -1.0] {
        sheet.marks.push(dashed(line([0.0, 1.5 * side], [28.0, 1.5 * side]), &[2.0, 1.0]));
        sheet.marks.push(mark(line([0.2, 4.2 * side], [20.0, 4.2 * side])));
    }
    assert_first(&solved(&sheet), PIN - PI * 2.25 * 28.0);
}

#[test]
fn one_view_of_anything_else_is_refused() {
    let mut holed = pin(&["Ø10"]);
    holed.marks.push(mark(circle([10.0, 0.0], 2.0)));
    let mut lopsided = pin(&["Ø10"]);
    lopsided.marks.push(mark(line([23.0, 5.0], [28.0, 5.0])));
    for sheet in [pin(&["10"]), pin(&["Ø9"]), holed, lopsided] {
        assert!(refusal(&sheet, &ReadOptions::default()).contains("--thickness"));
    }
}
