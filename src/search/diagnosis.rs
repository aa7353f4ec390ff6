//! Puts a conflict between lines into words.

use super::built::Built;
use super::{Options, Report};
use crate::base::ids::Id;
use crate::sat::encode::{Claim, Excuse};
use crate::sheet::drawing::{Drawing, Problem, ProblemKind, Style};

/// The lines of a conflict, which is given as positions of excuses.
pub(super) fn name_lines(drawing: &Drawing, built: &Built, core: &[usize]) -> Vec<Problem> {
    let why = if core.len() == 1 {
        "no solid that the other lines allow has it"
    } else {
        "the lines listed cannot all be right"
    };
    let problem = |excuse: &Excuse| {
        let view = &drawing.views[excuse.view.index()];
        let longest = excuse.curves.iter().max_by(|a, b| a.length().total_cmp(&b.length()))?;
        let (corner, places) = (view.bounds().low, longest.polyline(built.faces.tolerance.spline));
        let points: Vec<[f64; 2]> = places.iter().map(|p| (p - corner).into()).collect();
        let [from, to] = [points.first()?, points.last()?].map(|p| format!("({:.2}, {:.2})", p[0], p[1]));
        let claim = match excuse.claim {
            Claim::Line(Style::Visible) => format!("the line from {from} to {to} may be wrong"),
            Claim::Line(Style::Hidden) => format!("the hidden line from {from} to {to} may be wrong"),
            Claim::Blank => format!("a line may be missing from {from} to {to}"),
            Claim::Hatching(true) => format!("the hatching round {from} may be wrong"),
            Claim::Hatching(false) => format!("hatching may be missing round {from}"),
            Claim::Names => return Some(view.label_problem(&places[..1], &format!("the label may be wrong; {why}"))),
            Claim::Edges(count) => {
                return Some(
                    view.label_problem(
                        &places,
                        &format!("the count of {count} edges on this line may be wrong; {why}"),
                    ),
                );
            }
        };
        let message = format!("{} view: {claim}; {why}", view.name);
        Some(Problem { kind: ProblemKind::Conflict, view: view.name.clone(), points, message })
    };
    core.iter().filter_map(|&k| problem(&built.formula.excuses[k])).collect()
}

/// The problem of a drawing in which no line could be blamed.
pub(super) fn unplaced(report: &Report, options: &Options) -> Problem {
    let constrained = options.single_body || !options.solid_at.is_empty() || !options.empty_at.is_empty();
    let message = match report.views.first() {
        _ if constrained => {
            "no solid has these lines and also meets the pinned points and the number of bodies asked for"
        }
        None => "the edges do not bound a solid: some edge cannot have two faces",
        Some(_) if report.rejected > 0 => "the lines allow some solids, but none of those has exactly these views",
        Some(_) => "the views do not agree, and there was no time to find the lines at fault",
    };
    let view = report.views.first().cloned().unwrap_or_default();
    Problem { kind: ProblemKind::Conflict, view, points: Vec::new(), message: message.to_owned() }
}
