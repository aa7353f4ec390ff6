//! Everything that may be assumed of an input, and what each assumption costs.
//!
//! Hypotheses come in families. Those of one family have the same reading, convention and level of candidates, and
//! differ only in tolerance, so the first that has a solid speaks for the rest, unless that solid may follow the noise.

use super::Options;
use super::input::{Input, Reading};
use crate::base::cost::{Bill, Item};
use crate::base::ids::Id;
use crate::candidates::arrange::Trust;
use crate::candidates::sketch::{self, Assumptions, Level, Subject};
use crate::candidates::wireframe::Support;
use crate::geom::{Surface, Tolerance};
use crate::sheet::drawing::{Convention, Drawing, Hidden, View};
use crate::sheet::layout::plate;

/// How many tolerances at the start of the ladder most drawings need.
const LIKELIEST: usize = 2;
/// No tolerance is guessed that is more than this share of the smallest view, or a beam's length would hide its holes.
const COARSEST: f64 = 5e-3;
/// What candidates cost that have edges which some view lacks.
pub(super) const UNSEEN_EDGES: [Item; 4] = [Item::Gaps, Item::Cells, Item::EndOn, Item::Oblique];

#[derive(Clone)]
pub(super) struct Hypothesis<'a> {
    /// `None` for a wireframe.
    pub reading: Option<&'a Reading>,
    pub subject: Subject<'a>,
    pub assumed: Assumptions,
    /// Surfaces that are no candidates.
    pub spurned: Vec<Surface>,
    /// What it pays before it has a solid.
    pub bill: Bill,
}

impl Hypothesis<'_> {
    /// Whether it only guesses at how a sheet that a program made may have been misread. A loose tolerance does, once it
    /// `is_slow`: it has then made a mass of candidates of lines that lie close.
    pub fn is_speculative(&self, is_slow: bool) -> bool {
        let Some(drawing) = self.subject.drawing() else { return false };
        let Tolerance { point, spline, size } = self.assumed.tolerance;
        let is_guess =
            self.bill.has_any(&Item::LIBERTIES) || self.bill.has_any(&[Item::OtherViews, Item::DashesIncomplete]);
        let is_loose = point > Tolerance::tight(size).point;
        // Free faces are dear, and seldom come right but at their first try.
        if self.assumed.free_faces && self.bill.has(Item::LooserTolerance) {
            return true;
        }
        if drawing.noise > 0.0 {
            return is_guess || is_slow && is_loose;
        }
        // Such a sheet is seldom misread. If it has no solid, that is for a face which is not found.
        let is_last_resort = self.assumed.unseen_blends && spline > Tolerance::tight(size).spline;
        let is_unlikely = self.bill.has_any(&[Item::OtherAngle, Item::SomeViewsDashed]) || is_loose || is_last_resort;
        (is_guess || is_unlikely) && drawing.has_splines() && drawing.seems_computed()
    }
}

/// The cheapest first. There is at least one.
pub(super) type Family<'a> = Vec<Hypothesis<'a>>;

pub(super) fn families<'a>(input: &'a Input, options: &Options) -> Vec<Family<'a>> {
    if input.readings.is_empty() {
        let subject = Subject::Wireframe(&input.wireframe);
        let on_rung = |(rung, tolerance)| Hypothesis {
            reading: None,
            subject,
            assumed: Assumptions::strict(Hidden::Solid.into(), tolerance),
            spurned: Vec::new(),
            bill: Bill::default().with(Item::LooserTolerance, rung),
        };
        return vec![input.tolerances(subject.size(), 0.0).into_iter().enumerate().map(on_rung).collect()];
    }
    input.readings.iter().flat_map(|reading| of_reading(input, reading, options)).collect()
}

fn of_reading<'a>(input: &Input, reading: &'a Reading, options: &Options) -> Vec<Family<'a>> {
    let drawing = &reading.drawing;
    let ladder = ladder(input, drawing);
    let is_dashed = drawing.has_hidden_lines() && !is_told(reading) && drawing.has_two_whole_views();
    let mut families = Vec::new();
    for (convention, paid) in conventions(reading, options) {
        let omits = convention.loosest() == Hidden::Omitted;
        // A spline that nothing explains in a drawing with hidden lines is more likely the edge of a face that is not
        // found. Its wall and some unseen edges would make a wrong solid of it.
        let spline_walls = !omits || options.hidden.is_some() || !is_dashed;
        let levels = if omits { levels(reading) } else { vec![(Level::General(Support::Full), None)] };
        for (level, price) in levels {
            let bill = paid.into_iter().chain(price).fold(reading.bill.clone(), |bill, item| bill.with(item, 1));
            let bill = bill.with(Item::WideDespiteDashes, usize::from(is_dashed && level.is_wide()));
            // Two such guesses together would fit nearly anything.
            if bill.has_any(&Item::LIBERTIES) && (bill.has_any(&UNSEEN_EDGES) || bill.has(Item::DashesIncomplete)) {
                continue;
            }
            let is_remote = bill.has_any(&Item::LIBERTIES)
                || bill.has_any(&UNSEEN_EDGES)
                || bill.has_any(&[Item::DashesIncomplete, Item::HiddenDrawnSolid]);
            let is_printed = drawing.noise > 0.0 && input.tolerance.is_none();
            let rungs = if is_remote && is_printed {
                few_rungs(&ladder, drawing)
            } else {
                rungs(&ladder, level, if is_printed && !drawing.has_splines() { 1 } else { LIKELIEST })
            };
            let on_rung = |(rung, (tolerance, unseen_blends))| Hypothesis {
                reading: Some(reading),
                subject: Subject::Drawing(drawing),
                assumed: Assumptions {
                    level,
                    unseen_blends,
                    spline_walls,
                    ..Assumptions::strict(convention, tolerance)
                },
                spurned: Vec::new(),
                bill: bill.clone().with(Item::LooserTolerance, rung),
            };
            let family = rungs.into_iter().enumerate().map(on_rung);
            if is_remote || omits || drawing.noise > 0.0 {
                families.push(family.collect());
                continue;
            }
            let first = ladder[0].point;
            families.push(family.clone().flat_map(|hypothesis| with_doubters(hypothesis, first)).collect());
            if drawing.is_curved() {
                let tight = family.filter(|hypothesis| hypothesis.assumed.tolerance.point == first);
                families.push(tight.map(with_free_faces).collect());
            }
        }
    }
    families
}

/// A hypothesis of an exact sheet and, if it holds points to the `first` tolerance of the ladder, the same with only the
/// confirmed lines trusted.
fn with_doubters(hypothesis: Hypothesis, first: f64) -> Vec<Hypothesis> {
    let (Assumptions { tolerance, .. }, mut all) = (hypothesis.assumed, vec![hypothesis.clone()]);
    let doubter = |tolerance| Hypothesis {
        assumed: Assumptions { trust: Trust::Confirmed, tolerance, ..hypothesis.assumed },
        ..hypothesis.clone()
    };
    if tolerance.point == first {
        all.push(doubter(tolerance));
        // The lines that are doubted become splines, which the ladder of a drawing without any has no rung for.
        let has_splines = hypothesis.subject.drawing().is_some_and(Drawing::has_splines);
        let looser = Tolerance::given(tolerance.point, tolerance.size).get(1).copied();
        all.extend(looser.filter(|_| !has_splines).map(doubter));
    }
    all
}

fn with_free_faces(mut hypothesis: Hypothesis) -> Hypothesis {
    hypothesis.assumed.trust = Trust::Confirmed;
    hypothesis.assumed.free_faces = true;
    hypothesis.bill.add(Item::FreeFaces, 1);
    hypothesis
}

/// Whether the hidden lines of a reading come from callouts, and so say nothing of how the sheet treats hidden edges.
fn is_told(reading: &Reading) -> bool {
    !reading.evidence.rims.is_empty()
}

fn ladder(input: &Input, drawing: &Drawing) -> Vec<Tolerance> {
    let mut ladder = input.tolerances(drawing.size(), drawing.noise);
    let smallest = drawing.views.iter().map(|view| view.bounds().diagonal()).fold(f64::INFINITY, f64::min);
    let coarsest = (COARSEST * smallest).max(drawing.noise).max(ladder[0].point);
    ladder.retain(|tolerance| tolerance.point <= coarsest);
    if !drawing.has_splines() {
        ladder.iter_mut().for_each(|tolerance| *tolerance = Tolerance::new(tolerance.point, tolerance.size));
        ladder.dedup();
    }
    ladder
}

/// Each tolerance to try, and whether with the blends that no view shows. Those are seldom needed, so they wait until
/// the likeliest tolerances have failed, and the coarse levels have none.
fn rungs(ladder: &[Tolerance], level: Level, likeliest: usize) -> Vec<(Tolerance, bool)> {
    let plain = ladder.iter().map(|&tolerance| (tolerance, false));
    match level {
        Level::Swept(_) | Level::Turned(_) | Level::Drilled(_) => plain.collect(),
        _ => plain.take(likeliest).chain(ladder.iter().map(|&tolerance| (tolerance, true))).collect(),
    }
}

/// The same for a remote hypothesis of a printed sheet, which is exact or else good to its noise. Its free curves may be worse.
fn few_rungs(ladder: &[Tolerance], drawing: &Drawing) -> Vec<(Tolerance, bool)> {
    let suits = |&(k, tolerance): &(usize, &Tolerance)| {
        k == 0 || tolerance.point == drawing.noise || k + 1 == ladder.len() && drawing.has_splines()
    };
    ladder.iter().enumerate().filter(suits).map(|(_, &tolerance)| (tolerance, true)).collect()
}

fn conventions(reading: &Reading, options: &Options) -> Vec<(Convention, Option<Item>)> {
    let drawing = &reading.drawing;
    // The view that stands for a thickness or for diameters has no hidden lines.
    if reading.thickness.is_some() || reading.evidence.end_view.is_some() {
        return vec![(Hidden::Omitted.into(), None)];
    }
    if is_told(reading) {
        return match options.hidden {
            None => vec![(Hidden::Omitted.into(), Some(Item::HiddenOmitted))],
            Some(Hidden::Omitted) => vec![(Hidden::Omitted.into(), None)],
            Some(Hidden::Dashed | Hidden::Solid) => Vec::new(),
        };
    }
    // Sections leave out their hidden lines. With fewer than two other views, most edges are drawn once or not at all.
    if drawing.has_sections() && !drawing.has_two_whole_views() {
        let whole = if options.hidden == Some(Hidden::Omitted) { Hidden::Omitted.into() } else { Convention::PerView };
        let is_dashed = drawing.whole_views().any(View::has_hidden_lines) && options.hidden.is_none();
        let loosely = is_dashed.then_some((Hidden::Omitted.into(), Some(Item::DashesIncomplete)));
        return [(whole, None)].into_iter().chain(loosely).collect();
    }
    if let Some(hidden) = options.hidden {
        return vec![(hidden.into(), None)];
    }
    let mut conventions = vec![(Hidden::Dashed.into(), None)];
    if drawing.has_hidden_lines() {
        let is_mixed = !drawing.whole_views().all(View::has_hidden_lines);
        conventions.extend(is_mixed.then_some((Convention::PerView, Some(Item::SomeViewsDashed))));
        conventions.push((Hidden::Omitted.into(), Some(Item::DashesIncomplete)));
    } else {
        // Where every edge is drawn, there is no need of a section.
        conventions.extend((!drawing.has_sections()).then_some((Hidden::Solid.into(), Some(Item::HiddenDrawnSolid))));
        conventions.push((Hidden::Omitted.into(), Some(Item::HiddenOmitted)));
    }
    conventions
}

/// The candidates for a drawing that leaves out hidden lines, coarse to fine.
fn levels(reading: &Reading) -> Vec<(Level, Option<Item>)> {
    let drawing = &reading.drawing;
    let only_axis = reading.thickness.map(|_| plate::FACE).or(reading.evidence.end_view);
    if let Some(side) = only_axis {
        let views = || sketch::axes(drawing).filter(|view| drawing.views[view.index()].name == side.name());
        // A plate has cones only where a callout puts them.
        let turned = views().filter(|_| reading.thickness.is_none() || is_told(reading));
        let turned = turned.map(|view| (Level::Turned(view), Some(Item::Turned)));
        return views().map(|view| (Level::Swept(view), None)).chain(turned).collect();
    }
    let swept = sketch::axes(drawing).map(|view| (Level::Swept(view), None));
    let turned = sketch::axes(drawing).map(|view| (Level::Turned(view), Some(Item::Turned)));
    let drilled = sketch::axes(drawing).filter(|_| drawing.has_sections());
    let drilled = drilled.map(|view| (Level::Drilled(view), Some(Item::Drilled)));
    let fine = [
        (Level::General(Support::Full), Some(Item::General)),
        (Level::General(Support::Gaps), Some(Item::Gaps)),
        (Level::Cells(Support::AllButOne), Some(Item::Cells)),
        (Level::Cells(Support::Outline), Some(Item::EndOn)),
        (Level::Cells(Support::Outline), Some(Item::Oblique)),
    ];
    swept.chain(turned).chain(drilled).chain(fine).collect()
}
