//! Finds the part's true size from the header's unit, the dimensions and the title block's scale.
//!
//! The user's word counts most, then the dimensions, which are what a machinist reads. A disagreement is a doubt.

use super::clutter::arrows::Arrow;
use super::{ReadOptions, Scale, Units, figure};
use crate::geom::{Point2, unit};
use crate::sheet::drawing::{Doubt, DoubtKind};
use crate::sheet::marks::{Dimension, Sheet, Text};

const INCH: f64 = Units::In.millimetres();
/// Scales are these or their inverses, times a power of ten.
const STANDARD: [f64; 6] = [1.0, 1.5, 2.0, 2.5, 4.0, 5.0];
/// Rounded dimensions agree to this share.
const AGREE: f64 = 0.015;
/// A header whose unit makes the views larger than this, in millimetres, is suspect.
const LARGEST_PART: f64 = 5000.0;
/// A dimension's number stands within this many times its height of the dimension line.
const BESIDE: f64 = 2.0;
/// Only this many arrowheads are paired.
const MOST_ARROWS: usize = 1000;

const ASSUMED: &str = "assumed";
const NO_SCALE: &str = "Neither a dimension nor the title block gives the scale, so the part is as large as it is printed; --scale sets it.";
const NO_UNIT: &str = "The file states no unit, so it was read in millimetres; --units sets it.";

#[derive(Clone, Debug)]
pub(super) struct Size {
    /// Millimetres of the part to a unit of the sheet.
    pub factor: f64,
    /// Whether the part was designed in inches.
    pub inches: bool,
    pub notes: Vec<String>,
    pub doubts: Vec<Doubt>,
    /// How many dimensions agree with their lines at the scale that most give, and how many do not.
    pub dimensions: [usize; 2],
    /// The dimensions that are loose lines and agree with the scale.
    pub spans: Vec<Span>,
}

/// A dimension between two arrowheads.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    /// On the sheet.
    pub tips: [Point2; 2],
    /// The number that it states, or once the size is known, the millimetres.
    pub length: f64,
}

impl Span {
    fn ratio(&self) -> f64 {
        self.length / (self.tips[0] - self.tips[1]).norm()
    }
}

fn agree(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() <= AGREE
}

/// The standard scale that a ratio is, if it is one.
fn standard(ratio: f64) -> Option<f64> {
    let whole = (0..3).flat_map(|power| STANDARD.map(|base| base * 10f64.powi(power))).chain([3.0, 8.0]);
    whole.flat_map(|value| [value, 1.0 / value]).find(|&value| agree(ratio, value))
}

/// `extent` is the largest view's diagonal, in the sheet's unit.
pub(super) fn size(sheet: &Sheet, arrows: &[Arrow], options: &ReadOptions, extent: f64) -> Size {
    let mut warnings = Vec::new();
    let (unit, unit_source) = unit_of(sheet, options, extent, &mut warnings);
    let stated = stated_scale(&sheet.texts);
    let mut inches = unit == INCH;
    // Dimensions may be in millimetres on a sheet in inches, or the reverse.
    let arrows = &arrows[..arrows.len().min(MOST_ARROWS)];
    let loose: Vec<_> = sheet.texts.iter().map(|text| spans(text, arrows)).collect();
    let consensus = dimensioned(sheet, &loose);
    let measured = consensus.and_then(|(ratio, count)| {
        let readings = [(ratio, inches), (ratio / unit, false), (ratio * INCH / unit, true)];
        let exact = readings.into_iter().find_map(|(ratio, inches)| Some((standard(ratio)?, inches)));
        let (ratio, in_inches) = exact.or((count > 1).then_some(readings[0]))?;
        inches = in_inches;
        Some(ratio)
    });
    let (enlargement, source) = match (options.scale, measured, stated.filter(|_| sheet.on_paper)) {
        (Some(scale), ..) => (scale.enlargement, "as asked"),
        (_, Some(ratio), _) => (ratio, "from the dimensions"),
        (.., Some(ratio)) => (ratio, "from the title block"),
        _ => (1.0, ASSUMED),
    };
    let scale = |enlargement| Scale { enlargement };
    for (other, says) in [(measured, "dimensions give"), (stated, "title block says")] {
        let differing = other.filter(|&other| !agree(other, enlargement));
        warnings.extend(differing.map(|other| {
            format!(
                "The {says} a scale of {}, but {} was used ({source}); --scale sets it.",
                scale(other),
                scale(enlargement)
            )
        }));
    }
    let notes = vec![format!(
        "One unit of the sheet is {} mm ({unit_source}), and the scale is {} ({source}).",
        figure(unit),
        scale(enlargement)
    )];
    let lacks_scale = sheet.on_paper && source == ASSUMED;
    let lacks_unit = unit_source == ASSUMED && measured.is_none();
    warnings.extend(lacks_scale.then(|| NO_SCALE.to_owned()));
    warnings.extend(lacks_unit.then(|| NO_UNIT.to_owned()));
    let mut doubts: Vec<_> = warnings.into_iter().map(|message| Doubt::new(DoubtKind::Size, message)).collect();
    let contradicted = consensus.map_or_else(Vec::new, |(ratio, _)| contradictions(sheet, ratio));
    let dimensions = [consensus.map_or(0, |(_, count)| count), contradicted.len()];
    doubts.extend(contradicted);
    let (factor, stated_unit) = (unit * enlargement, if inches { INCH } else { 1.0 });
    let in_millimetres = |span: &Span| Span { length: span.length * stated_unit, ..*span };
    let agreeing = |spans: &Vec<Span>| spans.iter().map(in_millimetres).find(|span| agree(span.ratio(), factor));
    Size { factor, inches, notes, doubts, dimensions, spans: loose.iter().filter_map(agreeing).collect() }
}

/// A doubt for each dimension entity whose number is not its length at the scale of the others.
fn contradictions(sheet: &Sheet, ratio: f64) -> Vec<Doubt> {
    let doubt = |dimension: &Dimension| {
        let [stated, drawn, x, y] =
            [dimension.stated, dimension.measured * ratio, dimension.at.x, dimension.at.y].map(figure);
        let message =
            format!("The dimension at ({x}, {y}) says {stated}, and its line is {drawn} long. The solid is as drawn.");
        Doubt::new(DoubtKind::Dimension, message)
    };
    sheet
        .dimensions
        .iter()
        .filter(|dimension| !agree(dimension.stated, dimension.measured * ratio))
        .map(doubt)
        .collect()
}

fn unit_of(sheet: &Sheet, options: &ReadOptions, extent: f64, warnings: &mut Vec<String>) -> (f64, &'static str) {
    let says_millimetres = || {
        let lower = sheet.texts.iter().map(|text| text.text.to_lowercase());
        let has = |words: &[&str]| lower.clone().any(|text| words.iter().any(|word| text.contains(word)));
        has(&["millimet", "in mm", "units: mm", "unit: mm"]) && !has(&["inch"])
    };
    match (options.units, sheet.unit) {
        (Some(units), _) => (units.millimetres(), "as asked"),
        (_, Some(unit)) if unit > 1.0 && says_millimetres() => {
            warnings.push(format!(
                "The header's unit is {} mm, but a note says millimetres, which were used; --units sets it.",
                figure(unit)
            ));
            (1.0, "from a note")
        }
        (_, Some(unit)) => {
            let doubt = format!(
                "The header's unit of {} mm makes the part {} m across; --units sets another.",
                figure(unit),
                figure(unit * extent / 1e3)
            );
            warnings.extend((unit > 1.0 && unit * extent > LARGEST_PART).then_some(doubt));
            (unit, "from the file")
        }
        _ => (1.0, ASSUMED),
    }
}

/// The one standard scale that the texts state, but for those of details, which are in brackets.
fn stated_scale(texts: &[Text]) -> Option<f64> {
    let of = |text: &Text| {
        let ratio = text.text.trim_start_matches(|c: char| !c.is_ascii_digit() && c != '(');
        let lead = text.text[..text.text.len() - ratio.len()].trim_end_matches([' ', ':', '=', '.']).to_lowercase();
        let titles = [
            "",
            "m",
            "scale",
            "maßstab",
            "massstab",
            "échelle",
            "echelle",
            "escala",
            "scala",
            "масштаб",
            "比例",
            "尺度",
        ];
        let enlargement = ratio.parse::<Scale>().ok().filter(|_| titles.contains(&lead.trim()))?.enlargement;
        standard(enlargement).filter(|&value| value == enlargement).map(|value| (value, text.at.y))
    };
    // The title block is at the foot of the sheet.
    texts.iter().filter_map(of).min_by(|a, b| a.1.total_cmp(&b.1)).map(|found| found.0)
}

/// The ratio of stated to drawn length on which most dimensions agree, and how many do.
fn dimensioned(sheet: &Sheet, loose: &[Vec<Span>]) -> Option<(f64, usize)> {
    let mut readings: Vec<_> =
        sheet.dimensions.iter().map(|dimension| vec![dimension.stated / dimension.measured]).collect();
    if readings.is_empty() {
        readings = loose.iter().map(|spans| spans.iter().map(Span::ratio).collect()).collect();
    }
    readings.iter_mut().for_each(|ratios| ratios.retain(|ratio| ratio.is_normal() && *ratio > 0.0));
    readings.retain(|ratios| !ratios.is_empty());
    // Each vote is a ratio and the dimension that it may be the ratio of.
    let numbered = readings.iter().enumerate();
    let mut votes: Vec<_> = numbered.flat_map(|(k, ratios)| ratios.iter().map(move |&ratio| (ratio, k))).collect();
    votes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let agreeing = |k: usize| &votes[k..votes.partition_point(|other| other.0 <= votes[k].0 * (1.0 + AGREE))];
    let most = (0..votes.len()).map(agreeing).max_by_key(|run| run.len())?;
    let voters: std::collections::BTreeSet<_> = most.iter().map(|vote| vote.1).collect();
    (2 * voters.len() > readings.len()).then(|| (most[most.len() / 2].0, voters.len()))
}

/// The number that a dimension's text starts with. What follows it can be a tolerance, a fit or a remark.
fn stated_length(text: &str) -> Option<f64> {
    let text = text.trim_start_matches([' ', 'Ø', 'ø', '⌀', '∅']);
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ',');
    let number = text[..text.len() - rest.len()].replace(',', ".").parse().ok()?;
    (rest.is_empty() || rest.starts_with([' ', '±', '+', '-', '(', 'H', 'h'])).then_some(number)
}

/// The dimensions that a text may be the number of: each two opposed arrowheads that it stands between, nearest first.
fn spans(text: &Text, arrows: &[Arrow]) -> Vec<Span> {
    /// Dimensions stand in rows, and a number can be as near to the next row's line as to its own.
    const MOST_PAIRS: usize = 3;
    let Some(stated) = stated_length(&text.text) else { return Vec::new() };
    let passes = |arrow: &&Arrow| (text.at - arrow.tip).perp(&unit(arrow.shaft)).abs() <= BESIDE * text.height;
    let ahead = |arrow: &&Arrow| (arrow.tip - text.at).dot(&arrow.shaft) > 0.0;
    let near: Vec<_> = arrows.iter().filter(passes).filter(ahead).collect();
    let opposed = |a: &Arrow, b: &Arrow| {
        a.shaft.dot(&b.shaft) < 0.0
            && [a, b].iter().all(|arrow| unit(a.tip - b.tip).perp(&unit(arrow.shaft)).abs() < 2.0 * AGREE)
    };
    let all = near.iter().enumerate().flat_map(|(k, &a)| near[..k].iter().map(move |&b| (a, b)));
    let mut pairs: Vec<_> = all.filter(|(a, b)| opposed(a, b)).map(|(a, b)| [a.tip, b.tip]).collect();
    // In a chain, the arrowheads of the neighbours are centred on the number too, but further away.
    let reach = |[a, b]: &[Point2; 2]| (a - text.at).norm().max((b - text.at).norm());
    pairs.sort_by(|p, q| reach(p).total_cmp(&reach(q)));
    pairs.into_iter().take(MOST_PAIRS).map(|tips| Span { tips, length: stated }).collect()
}
