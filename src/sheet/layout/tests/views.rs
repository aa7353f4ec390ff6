//! Finding and naming the views.

use super::*;
use crate::sheet::drawing::Angle;
use Side::{Back, Bottom, Front, Left, Right, Top};

const STACKED: [(Side, [f64; 2]); 2] = [(Front, [0.0, 0.0]), (Top, [0.0, 50.0])];

fn angles(sheet: &Sheet) -> Vec<(Option<Angle>, bool)> {
    readings(sheet, &ReadOptions::default()).iter().map(|reading| (reading.angle, reading.tied)).collect()
}

#[test]
fn a_clean_sheet_passes_through_exact_and_gives_the_part() {
    let reading = assert_part(&sheet(&THIRD));
    assert_eq!((reading.drawing.noise, &reading.drawing.views[0].lines), (0.0, &view(Front)));
    assert_eq!(angles(&sheet(&THIRD)), [(Some(Angle::Third), false), (Some(Angle::First), false)]);
    assert!(matches!(volumes(vec![reading])[..], [volume] if (volume - VOLUME).abs() < 1e-3));
}

#[test]
fn a_neighbour_below_suggests_first_angle() {
    let reading = first(&sheet(&[(Front, [0.0, 0.0]), (Top, [0.0, -40.0]), (Left, [60.0, 0.0])]));
    assert!(reading.angle == Some(Angle::First) && shows(&reading.drawing, &[Front, Top, Left], EXACT));
}

#[test]
fn six_views_are_all_named() {
    let others = [(Left, [-40.0, 0.0]), (Bottom, [0.0, -40.0]), (Back, [100.0, 0.0])];
    let options = ReadOptions { angle: Some(Angle::Third), ..ReadOptions::default() };
    let readings = readings(&sheet(&[THIRD, others].concat()), &options);
    assert!(shows(&readings[0].drawing, &Side::ALL, EXACT));
}

#[test]
fn two_views_give_both_angles_tied() {
    assert_eq!(angles(&sheet(&STACKED)), [(Some(Angle::First), false), (Some(Angle::Third), true)]);
    assert!(shows(&readings(&sheet(&STACKED), &ReadOptions::default())[1].drawing, &[Front, Top], EXACT));
}

#[test]
fn a_note_or_the_symbol_settles_the_angle_of_two_views() {
    let settled = [(Some(Angle::Third), false), (Some(Angle::First), false)];
    assert_eq!(angles(&Sheet { texts: vec![text("Third-angle projection", [80.0, 0.0])], ..sheet(&STACKED) }), settled);
    let mut marked = sheet(&STACKED);
    let cone = polygon(&[[87.0, -21.0], [91.0, -22.0], [91.0, -18.0], [87.0, -19.0]]);
    marked.marks.extend(cone.into_iter().chain([1.0, 2.0].map(|radius| circle([83.0, -20.0], radius))).map(mark));
    assert_eq!(angles(&marked), settled);
}

#[test]
fn views_may_be_a_little_out_of_line() {
    assert_part(&sheet(&[(Front, [0.0, 0.0]), (Top, [2.5, 50.0]), (Right, [60.0, -1.5])]));
}

#[test]
fn a_side_view_may_stand_beside_the_plan() {
    let mut sheet = sheet(&STACKED);
    let turn = |v: &Vector2| Vector2::new(-v.y, v.x);
    let turned = super::sheet(&[(Right, [0.0, 0.0])]).marks.into_iter().map(|mark| Mark {
        curves: vec![mark.curves[0].mapped(|p| Point2::new(90.0, 50.0) + turn(&p.coords), turn)],
        ..mark
    });
    sheet.marks.extend(turned);
    let found = volumes(readings(&sheet, &ReadOptions::default()));
    assert!(matches!(found[..], [volume] if (volume - VOLUME).abs() < 1e-3), "{found:?}");
}

#[test]
fn a_view_of_two_bodies_is_one_view() {
    let pair = |y: [f64; 2]| [rectangle([0.0, y[0]], [10.0, y[1]]), rectangle([30.0, y[0]], [40.0, y[1]])].concat();
    let curves = [pair([0.0, 8.0]), pair([13.0, 19.0]), rectangle([45.0, 0.0], [51.0, 8.0])].concat();
    let drawing = first(&Sheet { marks: curves.into_iter().map(mark).collect(), ..Sheet::default() }).drawing;
    let views: Vec<_> = drawing.views.iter().map(|view| (view.name.as_str(), view.lines.len())).collect();
    assert_eq!(views, [("front", 8), ("top", 8), ("right", 4)]);
}

#[test]
fn one_view_of_a_plate_is_refused_though_its_holes_line_up() {
    let mut curves = rectangle([0.0, 0.0], [60.0, 40.0]);
    curves.extend([[15.0, 10.0], [45.0, 10.0], [15.0, 30.0]].map(|center| circle(center, 4.0)));
    let plate = Sheet { marks: curves.into_iter().map(mark).collect(), ..Sheet::default() };
    for texts in [vec![], vec![text("Part 3", [35.0, 30.0])]] {
        let refusal = refusal(&Sheet { texts, ..plate.clone() }, &ReadOptions::default());
        assert!(refusal.contains("only one view, from (0, 0) to (60, 40)") && refusal.contains("--thickness"));
    }
}

#[test]
fn windows_name_views_wherever_they_are() {
    let scattered = sheet(&[(Front, [0.0, 0.0]), (Top, [200.0, 100.0])]);
    let unlike = sheet(&[(Top, [0.0, 0.0]), (Right, [200.0, 100.0])]);
    assert!(refusal(&unlike, &ReadOptions::default()).contains("no two views line up"));
    let windows = |top: &str| ReadOptions {
        windows: ["front=-1,-1,41,31", top].map(|w| w.parse().unwrap()).to_vec(),
        ..ReadOptions::default()
    };
    assert!(shows(&readings(&scattered, &windows("top=250,130,190,90"))[0].drawing, &[Front, Top], EXACT));
    assert!(refusal(&scattered, &windows("top=0,50,40,70")).contains("from (0, 50) to (40, 70) holds no outline"));
}
