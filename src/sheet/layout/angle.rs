//! Names the views of a plan, in first and in third angle, and says which of the two to try first.

use super::place::{Plan, Step};
use crate::geom::{Bounds, Curve2, Frame, Vector2, left_of};
use crate::sheet::drawing::{Angle, Side};
use crate::sheet::marks::Sheet;

/// A view's name, and how it lies on the sheet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Naming {
    pub side: Side,
    /// The direction on the sheet that is "right" in the standard view. A view beside the plan is turned.
    pub right: Vector2,
}

impl Naming {
    pub fn upright(side: Side) -> Self {
        Self { side, right: Vector2::x() }
    }

    /// That of the view whose frame has the sheet's right and up as its own.
    pub fn of(frame: &Frame) -> Self {
        let side = Side::ALL.into_iter().find(|side| side.frame().z == frame.z).unwrap_or(Side::Front);
        let right = side.frame().x;
        Self { side, right: Vector2::new(right.dot(&frame.x), right.dot(&frame.y)) }
    }

    /// The reverse of `of`.
    pub fn frame_on_sheet(&self) -> Frame {
        let (own, up) = (self.side.frame(), left_of(self.right));
        Frame { x: own.x * self.right.x + own.y * up.x, y: own.x * self.right.y + own.y * up.y, ..own }
    }
}

/// The angles to try in order, the reason as the end of a sentence, and whether nothing prefers the first.
pub(super) struct Order {
    pub angles: Vec<Angle>,
    reason: &'static str,
    pub tied: bool,
}

impl Order {
    pub fn settle(&mut self, angles: Vec<Angle>, reason: &'static str) {
        *self = Self { angles, reason, tied: false };
    }

    pub fn note(&self, rank: usize) -> String {
        let [first, angle] = [0, rank].map(|rank| if self.angles[rank] == Angle::First { "first" } else { "third" });
        if rank == 0 || self.tied {
            format!("Read in {angle} angle, {}.", self.reason)
        } else {
            format!("Read in {angle} angle, and not in {first} angle {}.", self.reason)
        }
    }
}

/// Only the `plain` views suggest an angle.
pub(super) fn order(
    plan: &Plan,
    plain: &[Bounds<2>],
    asked: Option<Angle>,
    stated: Option<Angle>,
    inches: bool,
) -> Order {
    let both =
        |first| if first == Angle::First { vec![Angle::First, Angle::Third] } else { vec![Angle::Third, Angle::First] };
    let has = |step| {
        plain.len() > 2
            && plan.places.iter().any(|place| place.from == Some((0, step)) && plain.contains(&place.bounds))
    };
    let (angles, reason, tied) = match (asked, stated, has(Step::Up), has(Step::Down)) {
        (Some(angle), ..) => (vec![angle], "as asked", false),
        _ if plan.is_scattered => {
            (both(stated.unwrap_or(Angle::First)), "though its views are not lined up and suggest neither angle", true)
        }
        (_, Some(angle), ..) => (both(angle), "as the sheet says", false),
        (.., true, false) => (both(Angle::Third), "as the layout suggests", false),
        (.., false, true) => (both(Angle::First), "as the layout suggests", false),
        _ => (both(if inches { Angle::Third } else { Angle::First }), "though the sheet suggests neither angle", true),
    };
    Order { angles, reason, tied }
}

/// The angle that a note on the sheet states.
pub(super) fn noted(sheet: &Sheet) -> Option<Angle> {
    const FIRST: [&str; 6] = ["firstangle", "1stangle", "methode1", "europeanproj", "第一角", "primerdiedro"];
    const THIRD: [&str; 6] = ["thirdangle", "3rdangle", "methode3", "americanproj", "第三角", "tercerdiedro"];
    let letters = |text: &str| text.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect::<String>();
    let words: String = sheet.texts.iter().map(|text| letters(&text.text)).collect();
    match [&FIRST[..], &THIRD[..]].map(|phrases| phrases.iter().any(|phrase| words.contains(phrase))) {
        [true, false] => Some(Angle::First),
        [false, true] => Some(Angle::Third),
        _ => None,
    }
}

/// The angle that the symbol of ISO 5456 shows: a cut cone from the side, and its two circles. In first angle they are
/// next to its wide end. The symbol is looked for away from the views.
pub(super) fn symbol(sheet: &Sheet, views: &[Bounds<2>]) -> Option<Angle> {
    /// Its parts line up and agree in size to this share of the larger diameter.
    const SLACK: f64 = 0.12;
    const MOST_CIRCLES: usize = 200;
    const CHORDS: usize = 8;
    let apart = |bounds: &Bounds<2>| views.iter().all(|view| !view.meets(bounds));
    let round = sheet
        .marks
        .iter()
        .filter(|mark| mark.curves.len() >= CHORDS || mark.curves.iter().all(|curve| !curve.is_line()));
    let boxes = round.map(|mark| Bounds::all(mark.curves.iter().map(Curve2::bounds))).filter(apart);
    let circles: Vec<_> =
        boxes.filter(|b| b.extent().min() > (1.0 - SLACK) * b.extent().max()).take(MOST_CIRCLES).collect();
    circles.iter().flat_map(|outer| circles.iter().map(move |inner| [outer, inner])).find_map(|[outer, inner]| {
        let (center, diameter) = (outer.center(), outer.extent().y);
        if (inner.center() - center).norm() > SLACK * diameter || !(0.3..0.7).contains(&(inner.extent().y / diameter)) {
            return None;
        }
        let lines = sheet.marks.iter().flat_map(|mark| &mark.curves).filter(|curve| curve.is_line());
        let mut flanks = lines.filter_map(|line| {
            let [a, b] = line.ends().map(|end| (end - center).abs());
            let [wide, narrow] = if a.y > b.y { [a, b] } else { [b, a] };
            let fits = |end: Vector2, circle: &Bounds<2>| {
                (end.y - circle.extent().y / 2.0).abs() < SLACK * diameter && (0.5..4.0).contains(&(end.x / diameter))
            };
            (fits(wide, outer) && fits(narrow, inner) && (0.5..2.0).contains(&((wide.x - narrow.x).abs() / diameter)))
                .then_some(wide.x < narrow.x)
        });
        let (first, second) = (flanks.next()?, flanks.next()?);
        (first == second).then_some(if first { Angle::First } else { Angle::Third })
    })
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
    frames.iter().map(Naming::of).collect()
}
