//! The reasons to look again at the best solid of a search. With none, it is sure.

use super::attempt::Attempt;
use super::hypothesis::UNSEEN_EDGES;
use super::input::Input;
use super::listing::Verified;
use super::mirror;
use super::queue::Outcome;
use crate::base::cost::Item;
use crate::geom::solid::Face;
use crate::geom::{Bounds, Curve2, Point2, Surface, Tolerance};
use crate::sheet::drawing::{Doubt, DoubtKind, Drawing, View};
use crate::verify::{self, Verifier, millimetres};

/// Exports with few digits need a tolerance of up to this share of the size. More than that hides real differences.
const HARMLESS: f64 = 3e-5;
/// An arc's radius is not known from a sheet whose noise is more than this share of it.
const COARSE: f64 = 0.1;

/// The doubts of the best attempt of an outcome.
pub(super) fn of(outcome: &Outcome, input: &Input) -> Vec<Doubt> {
    let Some((best, rivals)) = outcome.solved.split_first() else { return Vec::new() };
    let first = &best.listing.solids[0];
    let mut doubts = Vec::new();
    // A user who chose a solid saw those that are listed with it, and no others.
    let is_chosen = outcome.is_chosen;
    let was_seen = |rival: &Attempt| is_chosen && super::is_tied(&best.hypothesis, &rival.hypothesis);
    doubts.extend(runner_up(best).filter(|_| !is_chosen));
    doubts.extend(rivals.iter().filter(|rival| !was_seen(rival)).find_map(|rival| other_hypothesis(best, rival)));
    doubts.extend(cut_short(best, outcome));
    if let Some(drawing) = best.hypothesis.subject.drawing() {
        doubts.extend(unseen(best, first, drawing));
        doubts.extend(unshaped(best, first, drawing));
        doubts.extend(forgiven(best, first, drawing).or_else(|| stray_bits(best)));
        doubts.extend(loosened(best, drawing).filter(|_| input.tolerance.is_none()));
        doubts.extend(too_fine(best, drawing));
        doubts.extend(free_curve(first, drawing));
    }
    doubts
}

/// A doubt with its place in a view.
fn placed(doubt: Doubt, view: &View, points: impl IntoIterator<Item = Point2>) -> Doubt {
    let corner = view.bounds().low;
    doubt.at(&view.name, points.into_iter().map(|p| (p - corner).into()).collect())
}

/// A doubt with the outline of a box, in the view that shows most of it.
fn boxed(doubt: Doubt, bounds: Bounds<3>, drawing: &Drawing) -> Doubt {
    let image = |view: &View| Bounds::of([bounds.low, bounds.high].map(|corner| view.frame.flatten(&corner)));
    let area = |view: &View| image(view).extent().product();
    let Some(view) = drawing.views.iter().max_by(|a, b| area(a).total_cmp(&area(b))) else { return doubt };
    let Bounds { low, high } = image(view);
    placed(doubt, view, [low, Point2::new(high.x, low.y), high, Point2::new(low.x, high.y), low])
}

fn middle(bounds: &Bounds<3>) -> String {
    format!("({})", <[f64; 3]>::from(bounds.center()).map(millimetres).join(", "))
}

fn runner_up(best: &Attempt) -> Option<Doubt> {
    let [first, second, ..] = &best.listing.solids[..] else { return None };
    if second.solution.cost >= first.solution.cost + best.margin() {
        return None;
    }
    let only_in = |a: &Verified, b: &Verified| {
        let own = a.used.iter().filter(|face| b.used.binary_search(face).is_err());
        Bounds::all(own.map(|&face| best.built.faces.faces[face].bounds))
    };
    let place = only_in(first, second).union(&only_in(second, first));
    let message = format!(
        "Another solid is nearly as plausible. It differs round {}; --solid-at or --empty-at chooses.",
        middle(&place)
    );
    let doubt = Doubt::new(DoubtKind::Ambiguous, message);
    Some(best.hypothesis.subject.drawing().map_or(doubt.clone(), |drawing| boxed(doubt, place, drawing)))
}

fn other_hypothesis(best: &Attempt, rival: &Attempt) -> Option<Doubt> {
    let [ours, theirs] = [best, rival].map(|attempt| &attempt.listing.solids[0].solution);
    if theirs.cost >= ours.cost + best.margin() || mirror::congruent(ours, theirs) {
        return None;
    }
    let [own, other] = [best, rival].map(|attempt| &attempt.hypothesis);
    // The rival has the walls of the curves that stood in for this solid's circles.
    let is_alike = (theirs.volume / ours.volume - 1.0).abs() <= HARMLESS;
    let has_same_reading = own.reading.map(std::ptr::from_ref) == other.reading.map(std::ptr::from_ref);
    if is_alike && has_same_reading && own.assumed.trust != other.assumed.trust && own.bill == other.bill {
        return None;
    }
    let [own_angle, other_angle] = [own, other].map(|hypothesis| hypothesis.reading.and_then(|reading| reading.angle));
    if super::is_tied(own, other) {
        return Some(mirror::doubt());
    }
    let flag = if own_angle != other_angle {
        "--angle"
    } else if own.assumed.convention != other.assumed.convention {
        "--hidden"
    } else {
        "--solid-at or --empty-at"
    };
    let message = format!(
        "Another reading of the sheet gives a solid of {} mm3 that is nearly as plausible. `inspect` compares them, and \
         {flag} chooses.",
        millimetres(theirs.volume)
    );
    Some(Doubt::new(DoubtKind::Reading, message))
}

fn cut_short(best: &Attempt, outcome: &Outcome) -> Option<Doubt> {
    let message = match &outcome.stopped {
        Some(stop) => format!("Another reading may give a better solid, and was not tried to its end ({stop})."),
        None if outcome.abandoned => {
            "Other readings may give a better solid, and were given up; --all tries them.".to_owned()
        }
        None if best.listing.is_cut_short => {
            "A limit ended the search among the solids, so a plainer one may exist; --all goes on.".to_owned()
        }
        None if !best.built.thorough => {
            "Two views allow too many slanted edges to try, so other solids may exist; a third view settles it."
                .to_owned()
        }
        None => return None,
    };
    Some(Doubt::new(DoubtKind::CutShort, message))
}

/// What the solid has that only the missing hidden lines could confirm.
fn unseen(best: &Attempt, first: &Verified, drawing: &Drawing) -> Vec<Doubt> {
    let hypothesis = &best.hypothesis;
    if !hypothesis.assumed.omits_hidden_lines() {
        return Vec::new();
    }
    let mut doubts = Vec::new();
    if let Some(boundary) = verify::unplaced_face(&first.solution.solid, drawing, hypothesis.assumed.tolerance) {
        let place = Bounds::all(boundary.iter().map(|curve| curve.bounds()));
        let message = format!(
            "No view shows where the face round {} lies, so its depth is a guess; --solid-at or --empty-at moves it.",
            middle(&place)
        );
        doubts.push(boxed(Doubt::new(DoubtKind::Unseen, message), place, drawing));
    }
    doubts.extend(hypothesis.reading.iter().flat_map(|reading| reading.evidence.unused.iter().cloned()));
    doubts.extend(missing_rim(best, first, drawing));
    let is_fine = hypothesis.bill.has_any(&UNSEEN_EDGES);
    let message = if hypothesis.bill.has(Item::DashesIncomplete) {
        "The drawing has hidden lines, but not all of this solid's; --hidden dashed names those that are missing."
    } else if is_fine || first.bill.has(Item::Shell) {
        "The part is no plain sweep or turned profile, and hidden lines are left out: check its unseen sides."
    } else {
        return doubts;
    };
    doubts.push(Doubt::new(DoubtKind::Unseen, message));
    doubts
}

fn unshaped(best: &Attempt, first: &Verified, drawing: &Drawing) -> Option<Doubt> {
    let boundary = verify::unshaped_face(&first.solution.solid, drawing, best.hypothesis.assumed.tolerance)?;
    let place = Bounds::all(boundary.iter().map(|curve| curve.bounds()));
    let message = format!(
        "The face round {} was made flat. Only a section looks along it, and does not show it; a plain view settles it.",
        middle(&place)
    );
    Some(boxed(Doubt::new(DoubtKind::Unseen, message), place, drawing))
}

/// A hole that lacks the depth which its callout gives, because a drawn line or another hole explains that one's image.
fn missing_rim(best: &Attempt, first: &Verified, drawing: &Drawing) -> Option<Doubt> {
    let near = 2.0 * best.hypothesis.assumed.tolerance.point;
    let circles: Vec<_> = first.solution.solid.edges.iter().filter_map(|edge| edge.curve.circle()).collect();
    let rim = best.hypothesis.reading?.evidence.rims.iter().find(|rim| {
        !circles
            .iter()
            .any(|(center, radius)| (center - rim.center).norm() <= near && (radius - rim.radius).abs() <= near)
    })?;
    let place = Bounds::around(rim.center, rim.radius);
    let message = format!("The hole at {} lacks the depth that its callout gives; --solid-at sets it.", middle(&place));
    Some(boxed(Doubt::new(DoubtKind::Unused, message), place, drawing))
}

fn stray_bits(best: &Attempt) -> Option<Doubt> {
    let message = "Some lines run on a little past the solid's edges, so a very small face may be missing; `check` with \
                   a smaller --tolerance lists them.";
    best.hypothesis.bill.has(Item::StrayBits).then(|| Doubt::new(DoubtKind::Forgiven, message))
}

fn forgiven(best: &Attempt, first: &Verified, drawing: &Drawing) -> Option<Doubt> {
    let longest = first.forgiven.iter().max_by(|a, b| a.curve.length().total_cmp(&b.curve.length()))?;
    let assumed = best.hypothesis.assumed;
    let verifier = Verifier::new(drawing, assumed.convention, assumed.tolerance);
    let problem = verifier.problems(std::slice::from_ref(longest)).pop()?;
    let message = format!(
        "Discrepancies that are too short to count were let pass: {}. The longest is in the {}.",
        first.forgiven.len(),
        problem.message
    );
    Some(Doubt::new(DoubtKind::Forgiven, message).at(&problem.view, problem.points))
}

fn loosened(best: &Attempt, drawing: &Drawing) -> Option<Doubt> {
    let Tolerance { point, size, .. } = best.hypothesis.assumed.tolerance;
    let message = format!(
        "The lines agree only to {} mm, and smaller features are lost; --tolerance sets it.",
        millimetres(point)
    );
    (point > drawing.noise.max(HARMLESS * size)).then(|| Doubt::new(DoubtKind::Forgiven, message))
}

/// Details that a coarsely printed sheet may have given the wrong shape.
fn too_fine(best: &Attempt, drawing: &Drawing) -> Option<Doubt> {
    if best.listing.twins > 0 {
        let message = "Other solids differ from this one by less than the drawing can show, and are not listed.";
        return Some(Doubt::new(DoubtKind::Resolution, message));
    }
    let is_tiny = |curve: &Curve2| {
        let size = curve.circle().map_or_else(|| 2.0 * curve.length(), |(_, radius)| radius);
        COARSE * size < drawing.noise
    };
    let lines = drawing.views.iter().flat_map(|view| view.lines.iter().map(move |line| (view, &line.curve)));
    let (view, curve) = lines.into_iter().find(|(_, curve)| is_tiny(curve))?;
    let message = format!(
        "The {} view has details that are too small to be read exactly from lines that are good to {} mm.",
        view.name,
        millimetres(drawing.noise)
    );
    Some(placed(Doubt::new(DoubtKind::Resolution, message), view, curve.polyline(drawing.noise)))
}

/// A curve that is no line and no conic has no sizes by which its noise could be taken out.
fn free_curve(first: &Verified, drawing: &Drawing) -> Option<Doubt> {
    let is_free = |face: &Face| matches!(&face.surface, Surface::Sweep { profile: Curve2::Spline(_), .. });
    let message = format!(
        "A wall follows a free curve, which is known only to {} mm, and arcs beside it may be parts of that curve.",
        millimetres(drawing.noise)
    );
    let is_noisy = drawing.noise > HARMLESS * drawing.size();
    (is_noisy && first.solution.solid.faces.iter().any(is_free)).then(|| Doubt::new(DoubtKind::Resolution, message))
}
