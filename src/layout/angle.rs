//! Names the views of a plan, in first and in third angle, and says which of the two to try first.

use super::place::{Plan, Step};
use crate::drawing::{Angle, Side};
use crate::geom::{Frame, Vector2};
use crate::sheet::Sheet;

/// A view's name, and how it lies on the sheet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Naming {
    pub side: Side,
    /// The direction on the sheet that is "right" in the standard view. A view beside the plan is turned.
    pub right: Vector2,
}

impl Naming {
    pub fn upright(side: Side) -> Self {
        Self { side, right: Vector2::x() }
    }
}

/// The angles to try in order, the reason as the end of a sentence, and whether nothing prefers the first.
pub(super) struct Order {
    pub angles: Vec<Angle>,
    pub reason: &'static str,
    pub tied: bool,
}

pub(super) fn order(plan: &Plan, asked: Option<Angle>, stated: Option<Angle>, inches: bool) -> Order {
    let both =
        |first| if first == Angle::First { vec![Angle::First, Angle::Third] } else { vec![Angle::Third, Angle::First] };
    let has = |step| plan.places.len() > 2 && plan.steps_from_front().any(|other| other == step);
    let (angles, reason, tied) = match (asked, stated, has(Step::Up), has(Step::Down)) {
        (Some(angle), ..) => (vec![angle], "as asked", false),
        (_, Some(angle), ..) => (both(angle), "as the sheet says", false),
        (.., true, false) => (both(Angle::Third), "as the layout suggests", false),
        (.., false, true) => (both(Angle::First), "as the layout suggests", false),
        _ => (both(if inches { Angle::Third } else { Angle::First }), "though the sheet suggests neither angle", true),
    };
    Order { angles, reason, tied }
}

/// The angle that a note on the sheet states.
pub(super) fn noted(sheet: &Sheet) -> Option<Angle> {
    const FIRST: [&str; 7] = ["firstangle", "1stangle", "isoe", "methode1", "europe", "第一角", "primerdiedro"];
    const THIRD: [&str; 6] = ["thirdangle", "3rdangle", "methode3", "americanproj", "第三角", "tercerdiedro"];
    let letters = |text: &str| text.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect::<String>();
    let words: String = sheet.texts.iter().map(|text| letters(&text.text)).collect();
    match [&FIRST[..], &THIRD[..]].map(|phrases| phrases.iter().any(|phrase| words.contains(phrase))) {
        [true, false] => Some(Angle::First),
        [false, true] => Some(Angle::Third),
        _ => None,
    }
}

/// One naming for each place of the plan.
pub(super) fn namings(plan: &Plan, angle: Angle) -> Vec<Naming> {
    let roll = |step: Step, frame: &Frame| (if angle == Angle::Third { step } else { step.reversed() }).roll(frame);
    let front = Side::Front.frame();
    // Of two views, the front is the left one, or the one from which the other is the top.
    let first = match (plan.places.len(), plan.steps_from_front().next(), angle) {
        (2, Some(step @ Step::Left), _)
        | (2, Some(step @ Step::Down), Angle::Third)
        | (2, Some(step @ Step::Up), Angle::First) => roll(step.reversed(), &front),
        _ => front,
    };
    let mut frames: Vec<Frame> = Vec::new();
    for place in &plan.places {
        frames.push(place.from.map_or(first, |(from, step)| roll(step, &frames[from])));
    }
    let name = |frame: &Frame| {
        let side = Side::ALL.into_iter().find(|side| side.frame().z == frame.z).unwrap_or(Side::Front);
        let right = side.frame().x;
        Naming { side, right: Vector2::new(right.dot(&frame.x), right.dot(&frame.y)) }
    };
    frames.iter().map(name).collect()
}
