//! What the browser page shows, as JSON. `bindings/web/page/types.d.ts` describes it.
//!
//! This is the page's own channel, and no stable part of the library.

mod sheet;

use serde_json::{Value, json};

use super::input::Input;
use super::{Report, chosen};
use crate::base::budget::Budget;
use crate::base::limits::PAGE_SOLUTIONS;
use crate::candidates::Candidates;
use crate::formats::draw;
use crate::formats::page::Scene;
use crate::geom::{Bounds, Point2};
use crate::sheet::corrections::Corrections;
use crate::sheet::drawing::{Angle, Doubt, Problem};
use crate::sheet::layout::ReadOptions;

/// The checksum by which corrections know their drawing.
#[must_use]
pub fn checksum(file: &[u8]) -> u32 {
    crate::sheet::corrections::checksum(file)
}

/// Corrections with every field but the format.
#[must_use]
pub fn corrections(corrections: &Corrections) -> Value {
    json!(corrections.0)
}

/// How an input was read.
#[must_use]
pub fn reading(input: &Input) -> Value {
    let figures = input.readings.iter().take(1).flat_map(|reading| &reading.pictures).map(|picture| picture.bounds);
    let figures: Vec<_> = figures.collect();
    let sheet = input.survey.as_ref().map(|survey| sheet::of(survey, &figures));
    let picture = sheet.is_none().then(|| input.picture());
    json!({"sheet": sheet, "picture": picture, "pages": input.pages, "parts": input.parts})
}

/// The sheet of a file that was refused, so that the user can put it right. `None` if it has none.
#[must_use]
pub fn refused(file: Vec<u8>, options: &ReadOptions, budget: &Budget) -> Option<Value> {
    let unread = Input::unread(file, options, budget).ok()??;
    Some(
        json!({"sheet": sheet::of(&unread.survey, &unread.figures), "picture": null, "pages": unread.pages, "parts": 1}),
    )
}

/// A report, with its solids meshed and its doubts placed on the sheet.
#[must_use]
pub fn report(report: &Report) -> Value {
    let solutions = &report.solutions[..report.solutions.len().min(PAGE_SOLUTIONS)];
    let solids: Vec<_> = solutions.iter().map(|solution| &solution.solid).collect();
    let doubt = |doubt: &Doubt| {
        let in_view = || on_sheet(report, doubt.view.as_ref()?, &doubt.points);
        json!({"kind": doubt.kind, "message": doubt.message, "place": doubt.window.map(outline).or_else(in_view)})
    };
    let problem = |Problem { kind, message, view, points }: &Problem| json!({"kind": kind, "message": message, "place": on_sheet(report, view, points)});
    let has_no_sheet = report.placements.is_empty() && !report.drawing.views.is_empty();
    let views = report.placements.iter().map(|view| sheet::view(&view.name, &view.window));
    json!({
        "status": report.status,
        "sure": report.sure,
        "count": report.count.to_string(),
        "complete": report.complete,
        "doubts": report.doubts.iter().map(doubt).collect::<Vec<_>>(),
        "problems": report.problems.iter().map(problem).collect::<Vec<_>>(),
        "warnings": report.warnings.iter().chain(&report.stopped).collect::<Vec<_>>(),
        "notes": report.notes,
        "assumptions": report.assumptions,
        "checks": report.checks,
        "advice": report.advice,
        "choices": report.choices,
        "stages": report.stages,
        "solutions": solutions,
        "signatures": solutions.iter().map(chosen::signature).collect::<Vec<_>>(),
        "views": views.collect::<Vec<_>>(),
        "picture": has_no_sheet.then(|| draw::svg(&report.drawing, report.angle.unwrap_or(Angle::Third), &report.problems)),
        "scene": Scene::new(&solids, &Candidates::default()),
    })
}

/// A polyline of a view, in the sheet's coordinates. One without points stands for the whole view.
fn on_sheet(report: &Report, name: &str, points: &[[f64; 2]]) -> Option<Vec<[f64; 2]>> {
    let placement = report.placements.iter().find(|placement| placement.name == name)?;
    let view = report.drawing.views.iter().find(|view| view.name == name)?;
    if points.is_empty() {
        return Some(outline(placement.window));
    }
    let corner = view.bounds().low;
    Some(points.iter().map(|&p| placement.on_sheet(view, &(corner + Point2::from(p).coords)).into()).collect())
}

fn outline(Bounds { low, high }: Bounds<2>) -> Vec<[f64; 2]> {
    vec![low.into(), [high.x, low.y], high.into(), [low.x, high.y], low.into()]
}
