//! Finds the part's true size from the header's unit, the dimensions and the title block's scale.
//!
//! The user's word counts most, then the dimensions, which are what a machinist reads. A disagreement is a doubt.

use super::clutter::arrows::Arrow;
pub(super) use super::spans::Span;
use super::spans::{self, Loose, agree};
use super::{ReadOptions, Scale, Units, bare, figure, text, traced};
use crate::geom::Bounds;
use crate::sheet::drawing::{Doubt, DoubtKind};
use crate::sheet::marks::{Dimension, Sheet};

const INCH: f64 = Units::In.millimetres();
/// Scales are these or their inverses, times a power of ten.
const STANDARD: [f64; 6] = [1.0, 1.5, 2.0, 2.5, 4.0, 5.0];
/// A header whose unit makes the views larger than this, in millimetres, is suspect.
const LARGEST_PART: f64 = 5000.0;
/// It takes this many dimensions to show that a title block has the wrong scale.
const CONVINCING: usize = 2;

const ASSUMED: &str = "assumed";
/// How the note on the unit and the scale begins.
pub(crate) const SCALE_NOTE: &str = "One unit of the sheet is";
const NO_SCALE: &str = "Neither a dimension nor the title block gives the scale, so the part is as large as it is printed; --scale or --size sets it.";
const ONE_DIMENSION: &str = "The scale rests on one dimension, which may have been misread; --size sets it.";
const NO_DIMENSION: &str =
    "No dimension could be read, and a copy may not have the title block's scale; --size sets it.";
const NO_NAMED_UNIT: &str = "No note names the unit, so the numbers were read as millimetres; --units sets it.";
const NO_UNIT: &str = "The file states no unit, so it was read in millimetres; --units sets it.";

#[derive(Clone, Debug)]
pub(super) struct Size {
    /// Millimetres of the part to a unit of the sheet.
    pub factor: f64,
    /// The true length of what is drawn with length one.
    pub enlargement: f64,
    /// Whether the part was designed in inches.
    pub inches: bool,
    pub notes: Vec<String>,
    pub doubts: Vec<Doubt>,
    /// How many dimensions agree with their lines at the scale that most give, and how many do not.
    pub dimensions: [usize; 2],
    /// The dimensions that are loose lines and agree with the scale, and the radii that the texts give.
    pub spans: Vec<Span>,
}

impl Scale {
    pub(super) fn is_standard(self) -> bool {
        standard(self.enlargement) == Some(self.enlargement)
    }
}

/// The standard scale that a ratio is, if it is one.
fn standard(ratio: f64) -> Option<f64> {
    let whole = (0..3).flat_map(|power| STANDARD.map(|base| base * 10f64.powi(power))).chain([3.0, 8.0]);
    whole.flat_map(|value| [value, 1.0 / value]).find(|&value| agree(ratio, value))
}

/// `extent` is the largest view's diagonal, in the sheet's unit.
pub(super) fn size(sheet: &Sheet, arrows: &[Arrow], options: &ReadOptions, extent: f64) -> Size {
    of_loose(sheet, &spans::loose(sheet, arrows), options, extent)
}

/// The same, from the sheet's loose dimensions.
pub(super) fn of_loose(sheet: &Sheet, loose: &[Loose], options: &ReadOptions, extent: f64) -> Size {
    let mut warnings = Vec::new();
    let (unit, unit_source) = unit_of(sheet, options, extent, &mut warnings);
    let is_to_scale = sheet.traced.as_ref().is_none_or(|traced| traced.has_resolution);
    let stated = text::stated_scale(&sheet.texts).map(|found| found.0.enlargement).filter(|_| is_to_scale);
    let says_inches = text::stated_unit(&sheet.texts).is_some_and(|found| found.0 == Units::In);
    let mut inches = unit == INCH || sheet.on_paper && says_inches;
    let consensus = dimensioned(sheet, loose);
    let measured = consensus.and_then(|(ratio, count)| {
        if let Some(picture) = &sheet.traced {
            let ratio = traced::ratio(loose, ratio);
            let names_unit = options.units.is_some() || text::stated_unit(&sheet.texts).is_some();
            let shown = picture.has_resolution.then(|| unit_of_scale(ratio)).flatten().filter(|_| !names_unit);
            inches |= shown == Some(Units::In);
            if options.scale.is_none() {
                warnings.extend((count < CONVINCING).then(|| ONE_DIMENSION.to_owned()));
                warnings.extend((!names_unit && shown.is_none()).then(|| NO_NAMED_UNIT.to_owned()));
            }
            return Some(if inches { ratio * INCH / unit } else { ratio });
        }
        // Dimensions may be in millimetres on a sheet in inches, or the reverse.
        let readings = [(ratio, unit == INCH), (ratio / unit, false), (ratio * INCH / unit, true)];
        let readings = if inches && unit != INCH { [readings[2], readings[0], readings[1]] } else { readings };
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
    let mut notes = vec![format!(
        "{SCALE_NOTE} {} mm ({unit_source}), and the scale is {} ({source}).",
        figure(unit),
        scale(enlargement)
    )];
    let (factor, usual) = (unit * enlargement, if inches { INCH } else { 1.0 });
    let mut spans: Vec<_> = loose.iter().filter_map(|loose| loose.agreeing(factor, usual)).collect();
    // The dimensions of a detail agree with each other too, but those of the views then agree with the title block.
    let is_supported = |title: f64| {
        loose
            .iter()
            .any(|loose| loose.agreeing(unit * title, usual).is_some_and(|span| loose.between.contains(&span.tips)))
    };
    let is_outvoted = |title: f64| measured.is_some() && spans.len() >= CONVINCING && !is_supported(title);
    for (other, says, is_settled) in
        [(measured, "dimensions give", false), (stated, "title block says", stated.is_some_and(is_outvoted))]
    {
        let Some(other) = other.filter(|&other| !agree(other, enlargement)) else { continue };
        let [other, used] = [other, enlargement].map(scale);
        let remarks = if is_settled { &mut notes } else { &mut warnings };
        remarks.push(format!("The {says} a scale of {other}, but {used} was used ({source}); --scale sets it."));
    }
    let is_exported =
        sheet.on_paper && source == ASSUMED && sheet.traced.is_none() && bare::is_at_full_size(sheet, extent);
    notes.extend(is_exported.then(|| bare::NOTE.to_owned()));
    let lacks_scale = sheet.on_paper && source == ASSUMED && !is_exported;
    let trusts_title = sheet.traced.is_some() && options.scale.is_none() && measured.is_none() && !lacks_scale;
    warnings.extend(trusts_title.then(|| NO_DIMENSION.to_owned()));
    let lacks_unit = unit_source == ASSUMED && measured.is_none() && options.size.is_none();
    warnings.extend(lacks_scale.then(|| NO_SCALE.to_owned()));
    warnings.extend(lacks_unit.then(|| NO_UNIT.to_owned()));
    let mut doubts: Vec<_> = warnings.into_iter().map(|message| Doubt::new(DoubtKind::Size, message)).collect();
    let contradicted = consensus.map_or_else(Vec::new, |(ratio, _)| contradictions(sheet, ratio));
    let dimensions = [consensus.map_or(0, |(_, count)| count), contradicted.len()];
    doubts.extend(contradicted);
    spans.extend(sheet.texts.iter().flat_map(|text| spans::radii(text, usual)));
    Size { factor, enlargement, inches, notes, doubts, dimensions, spans }
}

/// The unit in which a ratio of stated to printed length is a standard scale, if there is only one.
fn unit_of_scale(ratio: f64) -> Option<Units> {
    match [1.0, INCH].map(|unit| standard(ratio * unit).is_some()) {
        [true, false] => Some(Units::Mm),
        [false, true] => Some(Units::In),
        _ => None,
    }
}

/// A doubt for each dimension entity whose number is not its length at the scale of the others.
fn contradictions(sheet: &Sheet, ratio: f64) -> Vec<Doubt> {
    let doubt = |dimension: &Dimension| {
        let [stated, drawn, x, y] =
            [dimension.stated, dimension.measured * ratio, dimension.at.x, dimension.at.y].map(figure);
        let message =
            format!("The dimension at ({x}, {y}) says {stated}, and its line is {drawn} long. The solid is as drawn.");
        Doubt::new(DoubtKind::Dimension, message).on_sheet(Bounds::around(dimension.at, 0.0))
    };
    sheet
        .dimensions
        .iter()
        .filter(|dimension| !agree(dimension.stated, dimension.measured * ratio))
        .map(doubt)
        .collect()
}

fn unit_of(sheet: &Sheet, options: &ReadOptions, extent: f64, warnings: &mut Vec<String>) -> (f64, &'static str) {
    let says_millimetres = || text::stated_unit(&sheet.texts).is_some_and(|found| found.0 == Units::Mm);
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
            warnings.extend((unit > 1.0 && unit * extent > LARGEST_PART && options.size.is_none()).then_some(doubt));
            (unit, "from the file")
        }
        _ => (1.0, ASSUMED),
    }
}

/// That a dimension may have a ratio of stated to drawn length.
struct Vote {
    ratio: f64,
    /// Whether it is that of the line which is nearest to the number.
    is_first: bool,
}

/// The ratio of stated to drawn length on which most dimensions agree, and how many do.
fn dimensioned(sheet: &Sheet, loose: &[Loose]) -> Option<(f64, usize)> {
    let mut choices: Vec<_> =
        sheet.dimensions.iter().map(|dimension| vec![dimension.stated / dimension.measured]).collect();
    if choices.is_empty() {
        let ratio = |loose: &Loose, tips| loose.size.number.value / spans::distance(tips);
        let own = loose.iter().filter(|loose| !loose.shares_line);
        choices = own.map(|loose| loose.between.iter().map(|tips| ratio(loose, tips)).collect()).collect();
    }
    let ballots: Vec<_> = choices.into_iter().map(ballot).filter(|ballot| !ballot.is_empty()).collect();
    let mut votes: Vec<_> = ballots.iter().flatten().collect();
    votes.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));
    let firsts: Vec<_> = (0..votes.len()).filter(|&k| votes[k].is_first).collect();
    let firsts_before = |end: usize| firsts.partition_point(|&k| k < end);
    let agreeing = |k: usize| k..votes.partition_point(|other| other.ratio <= votes[k].ratio * (1.0 + spans::AGREE));
    let runs = (0..votes.len()).map(agreeing);
    let most = runs.max_by_key(|run| (run.len(), firsts_before(run.end) - firsts_before(run.start)))?;
    (2 * most.len() > ballots.len()).then(|| (votes[most.start + most.len() / 2].ratio, most.len()))
}

/// The votes of one dimension, of which no two agree.
fn ballot(ratios: Vec<f64>) -> Vec<Vote> {
    let mut votes: Vec<Vote> = Vec::new();
    for ratio in ratios.into_iter().filter(|ratio| ratio.is_normal() && *ratio > 0.0) {
        if !votes.iter().any(|vote| agree(ratio.max(vote.ratio), ratio.min(vote.ratio))) {
            votes.push(Vote { ratio, is_first: votes.is_empty() });
        }
    }
    votes
}
