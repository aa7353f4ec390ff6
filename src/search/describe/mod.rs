//! Adds to a report what was guessed about its input, what its first solid rests on and was held against, and whether
//! that solid is sure.

mod mass;

use super::input::{Input, Reading};
use super::{Check, Options, Report, Status};
use crate::sheet::drawing::{Doubt, DoubtKind, Hidden};
use crate::sheet::layout::plate;
use crate::verify::millimetres;

/// The conventions for what a drawing without hidden lines does not show.
const UNSEEN: [&str; 3] = [
    "A hole goes through, unless a view shows it to be blind.",
    "Like holes are alike.",
    "The sides that no view shows are plain.",
];

const APPROXIMATE: &str = "This solid is not the part: it only comes near the drawing. The problems are the lines that it \
                           does not explain, and report.html marks them.";

pub(super) fn describe(report: &mut Report, input: &Input, reading: Option<&Reading>, options: &Options) {
    if let Some(reading) = reading {
        report.angle = reading.angle;
        report.solutions.iter_mut().for_each(|solution| solution.angle = solution.angle.or(reading.angle));
        report.views = reading.drawing.views.iter().map(|view| view.name.clone()).collect();
        report.drawing = reading.drawing.clone();
        report.placements = reading.placements.clone();
        report.notes.splice(0..0, reading.notes.iter().cloned());
        report.warnings.splice(0..0, reading.warnings());
    }
    report.notes.extend(input.skipped_note());
    let thickness = reading.and_then(|reading| reading.thickness);
    if let Some(thickness) = thickness {
        let [edge, thickness] = [plate::EDGE.name(), &millimetres(thickness)];
        report.notes.push(format!("The sheet has one view. The {edge} view stands for its thickness, {thickness} mm."));
    } else if let Some(end) = reading.and_then(|reading| reading.evidence.end_view) {
        report.notes.push(format!("The sheet has one view. The {} view stands for its diameters.", end.name()));
    } else if report.hidden == Some(Hidden::Omitted) && matches!(report.status, Status::Solved | Status::Repaired) {
        let why =
            if options.hidden.is_none() { "No solid has this drawing with every hidden line drawn. " } else { "" };
        report.notes.push(format!(
            "{why}Hidden lines were assumed to be left out, and the count covers only the plainest set of candidates \
             that has a solid."
        ));
    }
    if report.hidden == Some(Hidden::Solid) && options.hidden.is_none() {
        report.notes.push("Hidden edges were taken to be drawn as solid lines.".to_owned());
    }
    if report.rejected > 0 {
        let warning = format!("{} models of the formula failed verification and are not listed.", report.rejected);
        report.warnings.push(warning);
    }
    if matches!(report.status, Status::Solved | Status::Repaired | Status::Approximate) {
        add_grounds(report, input, reading);
    }
    report.settle();
}

fn add_grounds(report: &mut Report, input: &Input, reading: Option<&Reading>) {
    if report.status == Status::Repaired {
        let changed = report.problems.iter().map(|problem| {
            let message = format!("The drawing was changed: {}.", problem.message);
            Doubt::new(DoubtKind::Repair, message).at(&problem.view, problem.points.clone())
        });
        report.doubts.splice(0..0, changed.collect::<Vec<_>>());
    }
    if report.status == Status::Approximate {
        report.doubts.insert(0, Doubt::new(DoubtKind::Approximate, APPROXIMATE));
    }
    if let Some(reading) = reading {
        report.doubts.extend(reading.doubts.iter().cloned());
        report.assumptions.extend(reading.assumptions.iter().cloned());
    }
    report.doubts.extend(input.unread_doubt());
    if report.hidden == Some(Hidden::Omitted) {
        report.assumptions.extend(UNSEEN.map(str::to_owned));
    }
    report.checks = checks(report, reading);
    let weigh = |reading: &Reading| {
        mass::check(reading.evidence.mass?, reading.evidence.material, report.solutions.first()?.volume)
    };
    if let Some((check, doubt)) = reading.and_then(weigh) {
        report.checks.push(check);
        report.doubts.extend(doubt);
    }
}

fn checks(report: &Report, reading: Option<&Reading>) -> Vec<Check> {
    let check = |against: &str, passed, message: &str| Check {
        against: against.to_owned(),
        passed,
        message: message.to_owned(),
    };
    let mut checks = vec![check("validity", true, "closed, with its edges on its faces and one volume by two methods")];
    let Some(reading) = reading else {
        checks.push(check("edges", true, "it has every edge of the wireframe"));
        return checks;
    };
    for view in &report.views {
        let has = |kind| report.doubts.iter().any(|doubt| doubt.kind == kind && doubt.view.as_ref() == Some(view));
        let (passed, message) = if report.status == Status::Approximate {
            (false, "its projection is only near the view")
        } else if has(DoubtKind::Repair) {
            (false, "its projection agrees once the view is corrected")
        } else if has(DoubtKind::Forgiven) {
            (false, "its projection agrees but for short stretches")
        } else {
            (true, "its projection agrees")
        };
        let against = if reading.thickness.is_some() && view == plate::EDGE.name() {
            "thickness".to_owned()
        } else if reading.evidence.end_view.is_some_and(|end| end.name() == view) {
            "diameters".to_owned()
        } else {
            format!("{view} view")
        };
        checks.push(check(&against, passed, message));
    }
    let [agreeing, contradicted] = reading.dimensions;
    let message = format!("{agreeing} agree with their lines, and {contradicted} were found not to");
    checks.extend((agreeing > 0).then(|| check("dimensions", contradicted == 0, &message)));
    checks
}

impl Report {
    /// Sets `sure`, which is true exactly when there is no doubt.
    pub(crate) fn settle(&mut self) {
        let missing = match self.status {
            Status::NoSolution => Some((
                DoubtKind::NoSolid,
                "No solid has this drawing; --repair looks for the nearest drawing that has one, and \
 --approximate for the closest solid.",
            )),
            Status::Stopped => Some((
                DoubtKind::CutShort,
                "A limit was reached before any solid was found; --timeout sets it, and \
 --approximate gives the closest solid.",
            )),
            Status::Solved | Status::Repaired | Status::Approximate => None,
        };
        if let Some((kind, message)) = missing {
            self.doubts = vec![Doubt::new(kind, message)];
        }
        self.sure = self.doubts.is_empty();
    }
}
