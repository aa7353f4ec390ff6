//! The web pages: a drawing's report, and the summary of a batch. Each is one file that needs no network.
//!
//! A page is fixed HTML, CSS and JavaScript with one block of JSON. The scripts put its strings into the page as
//! text, never as markup. However large the part, a page has a bounded size: what does not fit is said to be left out.

mod scene;

use serde::Serialize;

use self::scene::Scene;
use crate::base::limits::{PAGE_LINES, PAGE_SOLUTIONS};
use crate::formats::draw;
use crate::search::{Choice, Report, Solution, Stages};
use crate::sheet::drawing::Angle;

/// What the page says as the command does.
#[derive(Serialize)]
pub(crate) struct Words<'a> {
    pub title: &'a str,
    pub verdict: String,
    /// What was guessed about the drawing.
    pub reading: Vec<String>,
}

#[derive(Serialize)]
struct Content<'a> {
    #[serde(flatten)]
    words: &'a Words<'a>,
    warnings: Vec<&'a String>,
    problems: Vec<&'a String>,
    advice: &'a Option<String>,
    choices: &'a [Choice],
    stages: Stages,
    solutions: &'a [Solution],
    unlisted: bool,
    sheet: Option<String>,
    lines: usize,
    scene: Scene,
}

pub(crate) fn report(report: &Report, words: &Words<'_>) -> String {
    let solutions = &report.solutions[..report.solutions.len().min(PAGE_SOLUTIONS)];
    let lines = report.drawing.views.iter().map(|view| view.lines.len()).sum();
    let content = Content {
        words,
        warnings: report.warnings.iter().chain(&report.stopped).collect(),
        problems: report.problems.iter().map(|problem| &problem.message).collect(),
        advice: &report.advice,
        choices: &report.choices,
        stages: report.stages,
        solutions,
        unlisted: report.count.to_u64() != Some(solutions.len() as u64),
        sheet: (1..=PAGE_LINES).contains(&lines).then(|| sheet(report)),
        lines,
        scene: Scene::new(solutions, &report.candidates),
    };
    let scripts = [include_str!("scene.js"), include_str!("render.js"), include_str!("report.js")];
    assemble(include_str!("report.html"), &scripts, &content)
}

/// The drawing as it was read, with its problems marked, as SVG.
pub(crate) fn sheet(report: &Report) -> String {
    draw::svg(&report.drawing, report.angle.unwrap_or(Angle::Third), &report.problems)
}

/// The page for a batch. `summary.js` says what a row holds.
pub(crate) fn summary(rows: &impl Serialize) -> String {
    assemble(include_str!("summary.html"), &[include_str!("summary.js")], rows)
}

fn assemble(body: &str, scripts: &[&str], content: &impl Serialize) -> String {
    // In JSON a `<` can only be in a string. Written as its code, it cannot end the block.
    let json = serde_json::to_string(content).unwrap_or_default().replace('<', "\\u003c");
    format!(
        "{head}<style>\n{style}</style>\n{body}<script id=\"content\" type=\"application/json\">{json}</script>\n\
         <script>\n{common}{scripts}</script>\n",
        head = include_str!("head.html"),
        style = include_str!("style.css"),
        common = include_str!("common.js"),
        scripts = scripts.concat(),
    )
}
