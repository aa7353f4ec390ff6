//! Styles, curves and noise.

use proptest::prelude::*;

use super::*;
use crate::geom::Spline;
use crate::sheet::drawing::ProblemKind;
use crate::sheet::layout::{Liberty, reconcile};

/// The sheet with its hidden lines continuous, and marked in some other way.
fn hidden_by(change: impl Fn(&mut Mark, bool)) -> Sheet {
    redrawn(|mut mark| {
        let hidden = !std::mem::take(&mut mark.dashes).is_empty();
        change(&mut mark, hidden);
        vec![mark]
    })
}

fn chords(curve: &Curve2, count: usize) -> Vec<Curve2> {
    let points: Vec<_> = roots::steps(count).map(|t| curve.at(t)).collect();
    points.windows(2).map(|pair| Curve2::Line(pair[0], pair[1])).collect()
}

#[test]
fn hidden_lines_are_told_by_layer_by_linetype_or_by_width() {
    for layer in ["Verdeckt", "03_HIDDEN (ISO)", "Невидимые", "细虚线"] {
        assert_part(&hidden_by(|mark, hidden| mark.layer = if hidden { layer } else { "0" }.to_owned()));
    }
    assert_part(&hidden_by(|mark, hidden| mark.linetype = if hidden { "HIDDEN2" } else { "Continuous" }.to_owned()));
    let reading = assert_part(&hidden_by(|mark, hidden| mark.width = Some(if hidden { 0.25 } else { 0.5 })));
    assert!(says(&reading.notes, "Thin lines were taken as hidden"));
}

#[test]
fn flags_choose_the_layers() {
    let mut sheet = hidden_by(|mark, hidden| mark.layer = if hidden { "B" } else { "A" }.to_owned());
    sheet.marks.push(Mark { layer: "C".to_owned(), ..mark(line([0.0, 0.0], [25.0, 30.0])) });
    let base = ReadOptions { hidden_layers: vec!["b".to_owned()], ..ReadOptions::default() };
    let only = ReadOptions { layers: vec!["A".to_owned()], ..base.clone() };
    let without = |name: &str| ReadOptions { ignored_layers: vec![name.to_owned()], ..base.clone() };
    let right = |options| shows(&readings(&sheet, options)[0].drawing, &THIRD.map(|view| view.0), EXACT);
    assert_eq!([&base, &only, &without("C")].map(right), [false, true, true]);
    assert!(refusal(&sheet, &without("D")).contains(r#"the layers are ["A", "B", "C"]"#));
}

#[test]
fn separate_dashes_are_one_hidden_line_in_any_order_and_reach_their_ends() {
    let dashes = |mark: &Mark| {
        (0..10).map(|k| super::mark(mark.curves[0].part(f64::from(k) / 10.0, (f64::from(k) + 0.7) / 10.0))).collect()
    };
    let mut sheet = redrawn(|mark| if mark.dashes.is_empty() { vec![mark] } else { dashes(&mark) });
    assert_eq!(assert_part(&sheet).drawing.views[0].lines.len(), view(Side::Front).len());
    sheet.marks = (0..3).flat_map(|start| sheet.marks.iter().skip(start).step_by(3).cloned()).collect();
    assert_part(&sheet);
}

#[test]
fn the_teeth_of_a_comb_are_not_dashes() {
    let tooth = |x: f64| [[x, 5.0], [x, 10.0], [x + 2.0, 10.0], [x + 2.0, 5.0]];
    let outline: Vec<_> = (0..12).flat_map(|k| tooth(3.0 * f64::from(k))).chain([[35.0, 0.0], [0.0, 0.0]]).collect();
    let mut curves = [polygon(&outline), rectangle([50.0, 0.0], [60.0, 10.0])].concat();
    curves.sort_by(|a, b| a.bounds().low.y.total_cmp(&b.bounds().low.y));
    assert!(
        !first(&Sheet { marks: curves.into_iter().map(mark).collect(), ..Sheet::default() }).drawing.has_hidden_lines()
    );
}

#[test]
fn chords_and_beziers_become_the_circle() {
    let is_round = |mark: &Mark| !mark.curves[0].is_line();
    assert_part(&redrawn(|m| vec![if is_round(&m) { Mark { curves: chords(&m.curves[0], 32), ..m } } else { m }]));
    assert_part(&redrawn(|m| {
        if is_round(&m) { chords(&m.curves[0], 32).into_iter().map(mark).collect() } else { vec![m] }
    }));
    let quarter = |curve: &Curve2, k: u8| {
        Curve2::Spline(Spline::hermite(
            &[k, k + 1].map(|k| f64::from(k) / 4.0).map(|t| (curve.at(t), curve.tangent(t))),
        ))
    };
    let beziers = redrawn(|m| {
        vec![if is_round(&m) { Mark { curves: (0..4).map(|k| quarter(&m.curves[0], k)).collect(), ..m } } else { m }]
    });
    assert_part(&Sheet { on_paper: true, ..beziers });
}

#[test]
fn a_polygon_of_many_sides_stays_one_if_another_view_shows_its_edges() {
    let sides = chords(&circle([10.0, 40.0], 10.0), 24);
    let edges = sides.iter().map(|side| side.at(0.0).x).map(|x| line([x, 0.0], [x, 20.0]));
    let curves = edges.chain(rectangle([0.0, 0.0], [20.0, 20.0])).chain(sides.clone());
    let drawing = first(&Sheet { marks: curves.map(mark).collect(), ..Sheet::default() }).drawing;
    assert!(drawing.views.iter().flat_map(|view| &view.lines).all(|line| line.curve.is_line()));
}

#[test]
fn a_page_on_a_coarse_grid_gives_the_exact_part() {
    const GRID: f64 = 25.4 / 720.0;
    let round = |curve: &Curve2| curve.mapped(|p| p.map(|x| (x / GRID + 0.3).round() * GRID), |v| *v);
    let sheet = redrawn(|mark| {
        let curves = chords(&mark.curves[0], if mark.curves[0].is_line() { 1 } else { 36 });
        vec![Mark { curves: curves.iter().map(round).collect(), ..mark }]
    });
    assert!(assert_part(&Sheet { on_paper: true, ..sheet }).drawing.noise >= GRID);
}

#[test]
fn lines_that_stop_short_or_overrun_are_healed_in_a_later_reading() {
    let sheet = redrawn(|m| {
        vec![if m.dashes.is_empty() { m } else { Mark { curves: vec![m.curves[0].part(0.01, 0.995)], ..m } }]
    });
    let healed = readings(&sheet, &ReadOptions::default())
        .into_iter()
        .find(|reading| says(&reading.warnings().collect::<Vec<_>>(), "moved onto it: 8"));
    assert!(shows(&healed.expect("a healed reading").drawing, &THIRD.map(|view| view.0), EXACT));
}

#[test]
fn a_line_that_is_just_askew_is_straightened_in_a_later_reading() {
    let (step, askew) = (line([25.0, 50.0], [25.0, 70.0]), line([25.004, 50.0], [25.0, 70.0]));
    let sheet = redrawn(|m| vec![if m.curves[0] == step { mark(askew.clone()) } else { m }]);
    let found = readings(&sheet, &ReadOptions::default());
    let straightened =
        found.iter().find(|reading| says(&reading.warnings().collect::<Vec<_>>(), "were straightened: 1"));
    assert!(shows(&straightened.expect("a straightened reading").drawing, &THIRD.map(|view| view.0), EXACT));
}

#[test]
fn views_that_disagree_are_reconciled_each_way() {
    assert!(reconcile(&first(&sheet(&THIRD)).drawing, Liberty::Slips, &Budget::default()).unwrap().is_empty());
    let step = line([25.0, 50.0], [25.0, 70.0]);
    let sheet = redrawn(|m| vec![if m.curves[0] == step { mark(step.shifted(Vector2::x())) } else { m }]);
    let found = reconcile(&first(&sheet).drawing, Liberty::Slips, &Budget::default()).unwrap();
    let [(drawing, problems), (_, others)] = &found[..] else { panic!("{found:#?}") };
    assert!(shows(drawing, &THIRD.map(|view| view.0), EXACT));
    assert_eq!(
        (problems[0].kind, &problems[0].points[..]),
        (ProblemKind::SizeMismatch, &[[26.0, 0.0], [26.0, 20.0]][..])
    );
    assert!(problems[0].message.ends_with("the front view was trusted") && others[0].view == "front");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: proptest::test_runner::RngSeed::Fixed(5), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn shaky_doubled_and_split_lines_give_the_part(shakes in prop::collection::vec(-0.005..0.005, 200)) {
        let mut shakes = shakes.chunks(2).map(Vector2::from_column_slice).cycle();
        let mut shaken = |curve: Curve2| match (curve, shakes.next().unwrap(), shakes.next().unwrap()) {
            (Curve2::Line(a, b), p, q) => Curve2::Line(a + p, b + q),
            (curve, p, _) => curve.shifted(p),
        };
        let pieces = [(0.0, 0.6), (1.0, 0.5)];
        let sheet = redrawn(|m| pieces.map(|(from, to)| Mark { curves: vec![shaken(m.curves[0].part(from, to))], ..m.clone() }).to_vec());
        let reading = first(&sheet);
        prop_assert!(shows(&reading.drawing, &THIRD.map(|view| view.0), 0.01));
        let found = volumes(vec![reading]);
        prop_assert!(found.len() == 1 && (found[0] / VOLUME - 1.0).abs() < 1e-3, "{found:?}");
    }

    #[test]
    fn no_scribble_causes_a_panic(
        marks in prop::collection::vec((prop::collection::vec((0..9u8, 0..9u8), 2..12), 0..5u8), 0..14),
        tolerance in prop::option::of(0.001..20.0),
        on_paper: bool,
    ) {
        let mut sheet = Sheet { on_paper, ..sheet(&THIRD) };
        for (points, kind) in marks {
            let points: Vec<_> = points.iter().map(|&(x, y)| Point2::new(f64::from(x) * 2.5, f64::from(y) * 2.5)).collect();
            let curves = match kind {
                0 => vec![Curve2::arc(points[0], points[1].x + 1e-9, points[1].y, points.len() as f64 / 2.0)],
                1 => vec![Curve2::Spline(Spline { poles: points.iter().cycle().take(7).copied().collect() })],
                _ => points.windows(2).map(|pair| Curve2::Line(pair[0], pair[1])).collect(),
            };
            sheet.marks.push(Mark { curves, role: if kind == 2 { Role::Fill } else { Role::Line }, ..Mark::default() });
        }
        let options = ReadOptions { tolerance, ..ReadOptions::default() };
        for reading in read(&sheet, &options, &Budget::default()).into_iter().flat_map(|found| found.0) {
            prop_assert!(reading.drawing.size().is_finite() && reconcile(&reading.drawing, Liberty::Slips, &Budget::default()).is_ok());
        }
    }
}
