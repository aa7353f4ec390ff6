//! Ties a sheet's annotations to the lines of a reading.
//!
//! Takes finished readings. Returns each with the doubts that the text raises, and after it, if callouts give depths
//! that no view shows, one more in which those are hidden lines. No drawn line is changed. The steps are:
//!
//! 1. `dimensions` finds the dimensions and chamfer notes that the lines contradict.
//! 2. `circles` and `mouths` find the holes that a callout speaks of.
//! 3. `cut` places each in space, and `depths` draws it in the other views.

mod circles;
mod cut;
mod depths;
mod dimensions;
mod meanings;
mod mouths;

use rustc_hash::FxHashMap;

use super::clutter::arrows::Arrow;
use super::spans::Loose;
use super::text::{Annotation, Depth, Hole, Mass, Material, Meaning};
use super::{Reading, STAGE};
use crate::base::budget::Budget;
use crate::base::cost::Item;
use crate::base::error::Result;
use crate::geom::{Point3, Tolerance};
use crate::sheet::drawing::{Doubt, DoubtKind, Side};
use circles::Circles;
use cut::Cut;
pub(super) use meanings::meanings;
use mouths::Mouth;

/// What a reading takes from the text of its sheet.
#[derive(Clone, Debug, Default)]
pub(crate) struct Evidence {
    /// The true length of what is drawn with length one.
    pub enlargement: f64,
    /// Millimetres to the unit of the dimensions.
    pub unit: f64,
    /// If the sheet has one view of a turned part: the view that stands for its diameters.
    pub end_view: Option<Side>,
    /// The circles that callouts put below the surface. If there are any, the side views' hidden lines are theirs.
    pub rims: Vec<Rim>,
    /// The callouts that were not used, which only hidden lines could make up for.
    pub unused: Vec<Doubt>,
    pub material: Option<Material>,
    pub mass: Option<Mass>,
}

/// A circular edge of the solid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rim {
    pub center: Point3,
    pub radius: f64,
}

/// All the text of a sheet, and what leads from it to the lines.
pub(super) struct Notes<'a> {
    pub annotations: &'a [Annotation],
    pub loose: &'a [Loose<'a>],
    pub arrows: &'a [Arrow],
}

/// A hole callout, and the circles that it speaks of if those are known.
struct Callout<'a> {
    annotation: &'a Annotation,
    hole: &'a Hole,
    mouths: Vec<Mouth>,
}

pub(super) fn tie(mut reading: Reading, notes: &Notes, budget: &Budget) -> Result<Vec<Reading>> {
    budget.check(STAGE)?;
    add_facts(&mut reading, notes.annotations);
    let circles = Circles::of(&reading, notes);
    let contradicted = dimensions::contradicted(&reading, notes, &circles, budget)?;
    let unused_chamfers = dimensions::missing_chamfers(&reading, notes.annotations);
    let mut callouts = Vec::new();
    for (annotation, hole) in holes(notes.annotations) {
        budget.check(STAGE)?;
        let mouths = circles.mouths(annotation, hole);
        // Two numbers side by side are a callout only if they point at a hole.
        if !hole.is_guess() || circles.is_pointed_at(annotation, &mouths) {
            callouts.push(Callout { annotation, hole, mouths });
        }
    }
    let mut claims: FxHashMap<_, usize> = FxHashMap::default();
    callouts.iter().flat_map(|callout| &callout.mouths).for_each(|mouth| *claims.entry(mouth.key()).or_default() += 1);
    let is_sole = |callout: &Callout| callout.mouths.iter().all(|mouth| claims[&mouth.key()] == 1);
    let cuts: Vec<_> = callouts.iter().map(|callout| is_sole(callout).then(|| cuts(callout, &reading))?).collect();
    let unused: Vec<_> = callouts.iter().map(|callout| unused(callout, &circles)).collect();

    reading.dimensions[1] += contradicted.len();
    reading.doubts.extend(contradicted);
    reading.evidence.unused = unused_chamfers;
    let told = cuts.iter().any(Option::is_some).then(|| {
        let mut told = reading.clone();
        for ((callout, cuts), unused) in callouts.iter().zip(&cuts).zip(&unused) {
            match cuts {
                Some(_) => note_use(&mut told, callout),
                None => told.evidence.unused.extend(unused.clone()),
            }
        }
        depths::draw(&mut told, &cuts.into_iter().flatten().flatten().collect::<Vec<_>>());
        told
    });
    reading.evidence.unused.extend(unused.into_iter().flatten());
    reading.evidence.unused.dedup();
    Ok([reading.paying(Item::CalloutUnused, usize::from(told.is_some()))].into_iter().chain(told).collect())
}

/// How far apart two points of a reading may be and still be one.
fn nearness(reading: &Reading) -> f64 {
    reading.drawing.noise.max(Tolerance::TIGHT * reading.drawing.size())
}

fn holes(annotations: &[Annotation]) -> impl Iterator<Item = (&Annotation, &Hole)> {
    annotations.iter().filter_map(|own| if let Meaning::Hole(hole) = &own.meaning { Some((own, hole)) } else { None })
}

fn add_facts(reading: &mut Reading, annotations: &[Annotation]) {
    for annotation in annotations {
        match annotation.meaning {
            Meaning::Material(material) => reading.evidence.material = Some(material),
            Meaning::Mass(mass) => reading.evidence.mass = Some(mass),
            _ => {}
        }
    }
    // With other words and other numbers round it, "M6" may be a gear's module or part of a name.
    let called_for = holes(annotations).filter(|(_, hole)| hole.odd_words == 0 || hole.odd_numbers == 0);
    let mut threads: Vec<_> = called_for.filter_map(|(_, hole)| Some(&*hole.thread.as_ref()?.designation)).collect();
    threads.sort_unstable();
    threads.dedup();
    if !threads.is_empty() {
        let sentence = format!("These threads are plain holes or shanks in the solid: {}.", threads.join("; "));
        reading.notes.push(sentence.clone());
        reading.assumptions.push(sentence);
    }
}

/// What a callout cuts from the part, if no view shows that and the callout leaves nothing open.
fn cuts(callout: &Callout, reading: &Reading) -> Option<Vec<Cut>> {
    let is_unshown = reading.thickness.is_some() || !reading.drawing.has_hidden_lines();
    if !is_unshown || !callout.hole.has_depths() || !callout.hole.is_understood() || callout.mouths.is_empty() {
        return None;
    }
    callout.mouths.iter().map(|mouth| Cut::of(callout.hole, mouth, reading)).collect()
}

/// The doubt that a callout causes unless its depths are drawn.
fn unused(callout: &Callout, circles: &Circles) -> Option<Doubt> {
    let Callout { annotation, hole, .. } = callout;
    let fault = if hole.has_depths() && hole.is_understood() {
        "gives a depth that was not used: check that feature"
    } else if hole.has_depths() {
        "gives a depth and was not wholly understood: check that feature"
    } else if circles.lacks(hole) {
        "calls for holes that no view shows, and the solid may lack them"
    } else {
        return None;
    };
    Some(
        Doubt::new(DoubtKind::Unused, format!("The note {} {fault}.", annotation.quoted()))
            .on_sheet(annotation.place()),
    )
}

fn note_use(reading: &mut Reading, callout: &Callout) {
    let Callout { annotation, hole, mouths } = callout;
    let note = annotation.quoted();
    reading
        .assumptions
        .push(format!("Holes whose depths come from the note {note}, read as {hole}: {}.", mouths.len()));
    let silence = if hole.recesses.iter().any(|step| step.is_cone && step.angle.is_none()) {
        "gives no angle for its countersink, which was made 90°"
    } else if hole.depth() == Depth::Through || hole.depth() == Depth::Unstated {
        return;
    } else if hole.bore.depth == Depth::Unstated {
        "gives the depth of the thread and not of the drill, which goes deeper. The hole ends with the thread"
    } else if hole.has_flat_floor {
        return;
    } else if cut::is_pointed(hole) {
        "does not say how the hole ends. It was given a drill's point of 118°, and may be flat"
    } else {
        "does not say how the hole ends. It was given a flat floor, and may have a drill's point"
    };
    reading
        .doubts
        .push(Doubt::new(DoubtKind::Unseen, format!("The note {note} {silence}.")).on_sheet(annotation.place()));
}
