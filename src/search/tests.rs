//! Seeded properties of the whole pipeline, on random solids whose answer is known by construction.

use super::built::Built;
use super::judge::Judge;
use super::*;
use crate::base::budget::Budget;
use crate::base::ids::Id;
use crate::candidates::sketch::{Assumptions, Sketch, Subject};
use crate::geom::solid::Solid;
use crate::geom::{Curve2, Point2, Tolerance};
use crate::sat::decode::Shape;
use crate::search::input::Reading;
use crate::sheet::drawing::{Drawing, Hidden, Line, ProblemKind, Side, Style, View};
use crate::verify::{self, Tangents};

const THREE: [Side; 3] = [Side::Front, Side::Top, Side::Right];

/// A linear congruential generator, so that every run sees the same solids.
struct Dice(u64);

impl Dice {
    fn roll(&mut self, sides: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % sides
    }

    /// Columns of unit cubes on a square base, and their volume. Throws again if two touch along an edge.
    fn terrace(&mut self, side: i32) -> (Solid, f64) {
        let heights: Vec<_> = (0..side * side).map(|_| 1 + self.roll(3) as i32).collect();
        let height =
            |x: i32, y: i32| if x.min(y) >= 0 && x.max(y) < side { heights[(x * side + y) as usize] } else { 0 };
        let pinched = |(x, y): (i32, i32)| {
            let [a, b, c, d] = [height(x, y), height(x + 1, y + 1), height(x + 1, y), height(x, y + 1)];
            a.min(b) > c.max(d) || c.min(d) > a.max(b)
        };
        let columns = || (0..side).flat_map(|x| (0..side).map(move |y| (x, y)));
        if columns().any(pinched) {
            return self.terrace(side);
        }
        let mut obj = String::new();
        for cell in columns().flat_map(|(x, y)| (0..height(x, y)).map(move |z| [x, y, z])) {
            for (axis, step) in (0..3).flat_map(|axis| [(axis, -1), (axis, 1)]) {
                let mut next = cell;
                next[axis] += step;
                if (0..height(next[0], next[1])).contains(&next[2]) {
                    continue;
                }
                for [u, v] in [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[u, v]| if step > 0 { [u, v] } else { [v, u] }) {
                    let mut p = cell;
                    (p[axis], p[(axis + 1) % 3], p[(axis + 2) % 3]) =
                        (p[axis] + step.max(0), p[(axis + 1) % 3] + u, p[(axis + 2) % 3] + v);
                    obj += &format!("v {} {} {}\n", p[0], p[1], p[2]);
                }
                obj += "f -4 -3 -2 -1\n";
            }
        }
        let file = tempfile::Builder::new().suffix(".obj").tempfile().unwrap();
        std::fs::write(&file, obj).unwrap();
        (Solid::open(file.path()).unwrap(), f64::from(heights.iter().sum::<i32>()))
    }
}

fn draw(solid: &Solid, sides: &[Side]) -> Drawing {
    let lines =
        |side: Side| verify::view(solid, &side.frame(), Tolerance::tight(5.0), Tangents::Omitted, &Budget::default());
    Drawing { views: sides.iter().map(|&side| View::standard(side, lines(side).unwrap())).collect(), noise: 0.0 }
}

fn solved(drawing: &Drawing, repair: bool) -> Report {
    let input =
        Input { readings: vec![Reading { drawing: drawing.clone(), ..Reading::default() }], ..Input::default() };
    solve(&input, &Options { hidden: Some(Hidden::Dashed), limit: None, repair, ..Options::default() }).unwrap()
}

/// Whether a report lists a solid with this volume and the same six views.
fn lists(report: &Report, solid: &Solid, volume: f64) -> bool {
    let views = draw(solid, &Side::ALL);
    let differs = |other| verify::compare(other, &views, Hidden::Dashed, Tolerance::tight(5.0), &Budget::default());
    report
        .solutions
        .iter()
        .any(|found| (found.volume - volume).abs() < 1e-9 && differs(&found.solid).unwrap().is_empty())
}

#[test]
fn a_random_solid_comes_back_from_its_drawing() {
    let mut dice = Dice(1);
    for round in 0..30 {
        let (solid, volume) = dice.terrace(3);
        let report = solved(&draw(&solid, &THREE), false);
        assert!(report.complete && report.rejected == 0 && lists(&report, &solid, volume), "round {round}");
    }
}

#[test]
fn an_added_view_only_removes_solutions() {
    let mut dice = Dice(2);
    for round in 0..6 {
        let (solid, _) = dice.terrace(2);
        let mut skew = draw(&solid, &THREE);
        let frame = crate::geom::Frame::along([0.0; 3].into(), [1.0, -2.0, 3.0].into());
        let lines = verify::view(&solid, &frame, Tolerance::tight(5.0), Tangents::Omitted, &Budget::default()).unwrap();
        skew.views.push(View::new("corner", frame, lines));
        let reports = [draw(&solid, &THREE[..2]), draw(&solid, &THREE), skew].map(|drawing| solved(&drawing, false));
        for pair in reports.windows(2) {
            let kept = |found: &Solution| lists(&pair[0], &found.solid, found.volume);
            assert!(!pair[1].solutions.is_empty() && pair[1].solutions.iter().all(kept), "round {round}");
        }
    }
}

#[test]
fn trying_every_set_of_blocks_agrees_with_the_solver() {
    let (mut dice, budget, mut tried) = (Dice(3), Budget::default(), 0);
    while tried < 12 {
        let drawing = draw(&dice.terrace(2).0, &THREE[..2 + tried % 2]);
        let tolerance = Tolerance::tight(drawing.size());
        let assumed = Assumptions::strict(Hidden::Dashed.into(), tolerance);
        let sketch = Sketch::new(Subject::Drawing(&drawing), assumed, &[], &budget).unwrap().unwrap();
        let built = Built::new(sketch, false, &Options::default(), &budget).unwrap();
        let (faces, blocks) = (&built.faces, &built.blocks);
        if blocks.count > 13 || !faces.crossings.is_empty() {
            continue;
        }
        let judge = Judge::new(Subject::Drawing(&drawing), assumed);
        let is_solution = |set: &usize| {
            let solid = |block: crate::candidates::blocks::BlockId| set << 1 >> block.index() & 1;
            let used = blocks.sides.map(|sides| sides.is_some_and(|[a, b]| solid(a) != solid(b)));
            let manifold = faces.uses.iter().all(|uses| uses.iter().filter(|side| used[side.face]).count() <= 2);
            let shape = || Shape::new(faces, used.ids().filter(|&face| used[face]).collect());
            manifold
                && judge.accepts(&judge::solution(&shape(), &Default::default(), tolerance), &budget).unwrap().is_some()
        };
        let count = (1..1 << (blocks.count - 1)).filter(is_solution).count();
        assert_eq!(solved(&drawing, false).count.to_u64(), Some(count as u64));
        tried += 1;
    }
}

#[test]
fn a_damaged_line_is_named_and_repaired() {
    let (mut dice, mut repaired) = (Dice(4), 0);
    for round in 0..12 {
        let (solid, volume) = dice.terrace(3);
        let mut drawing = draw(&solid, &THREE);
        let view = &mut drawing.views[dice.roll(3)];
        let k = dice.roll(view.lines.len());
        let kind = [ProblemKind::MissingLine, ProblemKind::ExtraLine, ProblemKind::WrongStyle][round % 3];
        match kind {
            ProblemKind::MissingLine => _ = view.lines.remove(k),
            ProblemKind::ExtraLine => {
                view.lines.push(Line::new(Curve2::Line(Point2::new(0.5, 0.0), Point2::new(0.5, 1.0)), Style::Hidden))
            }
            _ => {
                view.lines[k].style = if view.lines[k].style == Style::Hidden { Style::Visible } else { Style::Hidden }
            }
        }
        let report = solved(&drawing, true);
        // Some damage leaves the drawing of another solid.
        if report.status == Status::Repaired {
            let named = |found: &Solution| matches!(&found.changes[..], [change] if change.kind == kind);
            assert!(lists(&report, &solid, volume) && report.solutions.iter().any(named), "round {round}");
            assert_eq!(solved(&drawing, false).problems, report.problems, "round {round}");
            repaired += 1;
        }
    }
    assert!(repaired >= 9, "{repaired}");
}

#[test]
fn a_repair_after_a_stopped_search_says_that_the_drawing_may_be_right() {
    let mut drawing = draw(&Dice(4).terrace(3).0, &THREE);
    drawing.views[0].lines.push(Line::new(Curve2::Line(Point2::new(0.5, 0.0), Point2::new(0.5, 1.0)), Style::Hidden));
    let input = Input { readings: vec![Reading { drawing, ..Reading::default() }], ..Input::default() };
    let options = Options { hidden: Some(Hidden::Dashed), repair: true, ..Options::default() };
    for stopped in [None, Some("out of time".to_owned())] {
        let report = diagnosed(Report { stopped: stopped.clone(), ..Report::default() }, &input, &options);
        assert_eq!(report.status, Status::Repaired);
        assert_eq!(report.warnings.iter().any(|warning| warning.contains("may be right")), stopped.is_some());
    }
}
