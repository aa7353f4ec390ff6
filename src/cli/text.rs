//! A report in words and tables.

use crate::search::{Fate, Report, Status};
use crate::sheet::drawing::{Angle, Doubt, DoubtKind, Hidden};

/// Longer lists than this are cut short. The JSON report has them whole.
const MOST_ITEMS: usize = 12;

/// One line that says whether there is a solid, whether it is sure, and how many there are.
pub(super) fn verdict(report: &Report) -> String {
    let (count, one) = (&report.count, report.count.to_u64() == Some(1));
    let solids = format!("{count} {}", if one { "solid has" } else { "solids have" });
    let solids = if report.complete { solids } else { format!("At least {solids}") };
    match report.status {
        Status::Solved if report.sure => format!("Sure. {solids} this drawing."),
        Status::Solved => format!("Look at this. {solids} this drawing."),
        Status::Repaired => {
            format!("Look at this. No solid was found for this drawing as it is. {solids} a corrected drawing.")
        }
        Status::Approximate => "Look at this. No exact solid was found, and this one is approximate.".to_owned(),
        Status::NoSolution => "No solid has this drawing.".to_owned(),
        Status::Stopped => "No solid. Stopped before any was found.".to_owned(),
    }
}

/// The verdict, what to look at, the solutions that are listed, how they differ, and what is wrong.
pub(super) fn solutions(report: &Report) -> String {
    [
        verdict(report) + "\n",
        list(doubts(report).into_iter()),
        table(report, usize::MAX),
        choices(report),
        problems(report),
        grounds(report),
    ]
    .concat()
}

/// What to look at, without what the verdict and the problems say already.
pub(super) fn doubts(report: &Report) -> Vec<String> {
    let is_news = |doubt: &&Doubt| match report.status {
        Status::Solved | Status::Approximate => true,
        Status::Repaired => doubt.kind != DoubtKind::Repair || doubt.view.is_none(),
        Status::NoSolution | Status::Stopped => false,
    };
    report.doubts.iter().filter(is_news).map(|doubt| doubt.message.clone()).collect()
}

pub(super) fn checks(report: &Report) -> Vec<String> {
    report.checks.iter().map(|check| format!("{}: {}", check.against, check.message)).collect()
}

fn grounds(report: &Report) -> String {
    let section = |title: &str, items: Vec<String>| {
        if items.is_empty() { String::new() } else { format!("\n{title}:\n{}", list(items.into_iter())) }
    };
    section("Assumed", report.assumptions.clone()) + &section("Checked", checks(report))
}

/// The best hypotheses, and what each paid for.
fn hypotheses(report: &Report) -> String {
    let mut text = String::from(if report.hypotheses.is_empty() { "" } else { "\nHypotheses, by cost:\n" });
    for tried in &report.hypotheses {
        let fate = match tried.fate {
            Fate::Solved => "solved",
            Fate::NoSolid => "no solid",
            Fate::Undecided => "undecided",
        };
        text += &format!("{:>7}  {fate}\n", tried.cost);
        for payment in &tried.paid {
            text += &format!("{:>14}  {} x {}\n", payment.cost, payment.count, payment.item);
        }
    }
    text
}

/// The listed solutions, or the best so many of them.
pub(super) fn table(report: &Report, most: usize) -> String {
    let listed = &report.solutions;
    if listed.is_empty() {
        return String::new();
    }
    let two_readings = listed.iter().any(|solution| solution.angle != listed[0].angle);
    let mut text = format!("\n{:>5} {:>15} {:>15} {:>7} {:>6}\n", "#", "volume (mm3)", "area (mm2)", "bodies", "faces");
    for (k, solution) in listed.iter().enumerate().take(most) {
        let (volume, area) = (figure(solution.volume), figure(solution.area));
        let mut row = format!("{:>5} {volume:>15} {area:>15} {:>7} {:>6}", k + 1, solution.bodies, solution.faces);
        row.extend(solution.angle.filter(|_| two_readings).map(|angle| format!("  {}", angle_name(angle))));
        row.extend(solution.files.iter().map(|file| format!("  {file}")));
        text += &(row + "\n");
        if report.status == Status::Repaired && solution.changes != report.problems {
            text += &list(solution.changes.iter().map(|change| format!("    if mended instead: {}", change.message)));
        }
    }
    let are_all = report.status == Status::Approximate || report.count.to_u64() == Some(listed.len() as u64);
    if !are_all && listed.len() <= most {
        text += &format!("These are the best {}. --limit N or --all lists more.\n", listed.len());
    }
    text
}

fn choices(report: &Report) -> String {
    let mut text = String::new();
    if !report.choices.is_empty() {
        let factors: Vec<_> = report.choices.iter().map(|choice| choice.alternatives.to_string()).collect();
        text += &match factors.len() {
            1 => "\nThey differ in one place:\n".to_owned(),
            places if places > MOST_ITEMS => format!("\nThey differ in {places} independent places:\n"),
            places => format!("\nThey differ in {places} independent places, {}:\n", factors.join(" x ")),
        };
        text += &list(report.choices.iter().map(|choice| {
            let [low, high] = [choice.low, choice.high].map(|corner| corner.map(figure).join(", "));
            format!("{} ways between ({low}) and ({high})", choice.alternatives)
        }));
    }
    text.extend(report.advice.iter().map(|advice| format!("{advice}\n")));
    text
}

pub(super) fn problems(report: &Report) -> String {
    let messages = report.problems.iter().map(|problem| problem.message.clone());
    match report.status {
        _ if report.problems.is_empty() => String::new(),
        Status::Repaired => {
            format!("\nMended for solution 1:\n{}", messages.map(|line| format!("  {line}\n")).collect::<String>())
        }
        Status::Approximate => format!("\nNot explained:\n{}", list(messages)),
        _ => format!("\nProblems:\n{}", list(messages)),
    }
}

/// What each stage built, and from which reading.
pub(super) fn stages(report: &Report) -> String {
    let stages = &report.stages;
    let rows = [
        ("candidate vertices", stages.vertices),
        ("candidate edges", stages.edges),
        ("cutting edges", stages.cutting_edges),
        ("candidate faces", stages.faces),
        ("blocks", stages.blocks),
        ("variables", stages.variables),
        ("clauses", stages.clauses),
    ];
    rows.iter().map(|(name, count)| format!("{name:<20}{count:>9}\n")).collect::<String>()
        + &hypotheses(report)
        + &problems(report)
        + &reading(report)
}

/// How the drawing was read, with everything that was guessed.
pub(super) fn reading(report: &Report) -> String {
    let lines = guesses(report);
    if lines.is_empty() { String::new() } else { format!("\nHow the drawing was read:\n  {}\n", lines.join("\n  ")) }
}

pub(super) fn guesses(report: &Report) -> Vec<String> {
    let mut lines = Vec::new();
    if !report.views.is_empty() {
        let angle = report.angle.map(|angle| format!(", in {}", angle_name(angle))).unwrap_or_default();
        lines.push(format!("Views: {}{angle}.", report.views.join(", ")));
    }
    lines.extend(report.hidden.map(|hidden| match hidden {
        Hidden::Dashed => "Hidden edges: all drawn, dashed.".to_owned(),
        Hidden::Solid => "Hidden edges: all drawn, in any style.".to_owned(),
        Hidden::Omitted => "Hidden edges: some may be left out, so the solid's are assumed.".to_owned(),
    }));
    if report.tolerance > 0.0 {
        lines.push(format!("Tolerance: {:.1e} mm.", report.tolerance));
    }
    lines.extend(report.notes.iter().cloned());
    lines
}

pub(super) fn list(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().checked_sub(MOST_ITEMS).filter(|&more| more > 0);
    let last = more.map(|more| format!("and {more} more, which --json lists"));
    items.take(MOST_ITEMS).chain(last).map(|item| format!("  {item}\n")).collect()
}

pub(super) fn angle_name(angle: Angle) -> &'static str {
    match angle {
        Angle::First => "first angle",
        Angle::Third => "third angle",
    }
}

/// To three decimals, or six if it is less than one, without trailing zeros.
fn figure(value: f64) -> String {
    let text = format!("{value:.*}", if value.abs() < 1.0 { 6 } else { 3 });
    match text.trim_end_matches('0').trim_end_matches('.') {
        "-0" => "0".to_owned(),
        short => short.to_owned(),
    }
}
