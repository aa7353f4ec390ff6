//! Gives the sections of a finished reading their scopes. Where the sheet does not say which, each is a reading.

use nalgebra::Rotation3;

use super::planes::Placed;
use super::{Section, areas, revolved, ribs};
use crate::base::budget::Budget;
use crate::base::cost::{Bill, Item};
use crate::base::error::Result;
use crate::geom::{Bounds, Curve2, Frame, Point2, Point3, Tolerance, unit};
use crate::sheet::drawing::{Cut, Scope, View, Zone};
use crate::sheet::layout::{Reading, STAGE, figure};

/// A line that hatching crosses at least this many tolerances from the ends of both is within the material.
const WITHIN: f64 = 3.0;

/// One way to cut a section: its view, and for an aligned section a second one, along the other plane.
struct Choice {
    views: Vec<View>,
    /// What was guessed, as a sentence.
    assumption: Option<String>,
    bill: Bill,
}

/// The readings with each section cut in the likeliest way, and then with one cut in another. None if a section cannot be cut.
pub(in crate::sheet::layout) fn resolve(
    mut reading: Reading,
    has_threads: bool,
    budget: &Budget,
) -> Result<Vec<Reading>> {
    let sections = std::mem::take(&mut reading.sections);
    let mut all = Vec::new();
    for section in &sections {
        budget.check(STAGE)?;
        all.push(choices(section, &reading, has_threads));
    }
    if all.iter().any(Vec::is_empty) {
        return Ok(Vec::new());
    }
    // A reading that takes liberties with the lines gets no second guess on top.
    let departures = all.iter().enumerate().flat_map(|(k, own)| (1..own.len()).map(move |j| (k, j)));
    let departures = departures.filter(|_| !reading.bill.has_any(&Item::LIBERTIES));
    let with = |departure: (usize, usize)| {
        let mut cut = reading.clone();
        for (k, own) in all.iter().enumerate() {
            let choice = &own[if k == departure.0 { departure.1 } else { 0 }];
            let views = &mut cut.drawing.views;
            views
                .iter_mut()
                .filter(|view| view.name == choice.views[0].name)
                .for_each(|view| view.clone_from(&choice.views[0]));
            views.extend(choice.views[1..].iter().cloned());
            cut.notes.extend(choice.assumption.clone());
            cut.assumptions.extend(choice.assumption.clone());
            cut.bill = cut.bill.plus(&choice.bill);
        }
        cut
    };
    Ok([(0, 0)].into_iter().chain(departures).map(with).collect())
}

fn choices(section: &Section, reading: &Reading, has_threads: bool) -> Vec<Choice> {
    let drawing = &reading.drawing;
    let at = |window: &Bounds<2>| {
        let placement = reading.placements.iter().find(|placement| window.contains(&placement.window.center()))?;
        Some((drawing.views.iter().find(|view| view.name == placement.name)?, placement))
    };
    let Some((drawn, placement)) = at(&section.window) else { return Vec::new() };
    let near = drawing.noise.max(Tolerance::TIGHT * drawing.size());
    let hatching = section.hatching.mapped(|p| placement.point(drawn, p), |step| placement.step(step));
    let mut view = drawn.clone();
    doubt_thread_lines(&mut view, &hatching.spanning, has_threads, near);
    let placed = Placed { section, drawing, view: &view, placement, hatching, near };
    let texts: Vec<_> = section
        .texts
        .iter()
        .map(|text| Bounds::of([text.low, text.high].map(|p| placement.point(drawn, &p))))
        .collect();
    let marked = |scope: Scope| {
        let mut view = View { scope, ..view.clone() };
        areas::mark(&mut view, &placed.hatching, &texts, near);
        view
    };

    let path = section.cutting.as_ref().and_then(|(line, parent)| Some(placed.in_space(&line.path, at(parent)?)));
    let stated = |views: Vec<View>| Choice { views, assumption: None, bill: Bill::default() };
    let mut found = match &path {
        Some(path) if path.len() == 3 => vec![stated(bent(&placed, path, marked))],
        Some(path) => {
            let parted = placed.parted_at(view.frame.height(&path[0])).filter(|_| path.len() == 2);
            [placed.along(path)].into_iter().chain(parted).map(|scope| stated(vec![marked(scope)])).collect()
        }
        None => {
            let guess = |scope: Scope| Choice {
                assumption: Some(guessed(&view, &scope)),
                views: vec![marked(scope)],
                bill: Bill::default(),
            };
            let in_place = revolved::views(&placed).into_iter().map(as_revolved);
            in_place.chain(placed.guesses().into_iter().map(guess)).collect()
        }
    };
    found.iter_mut().enumerate().for_each(|(rank, choice)| choice.bill.add(Item::OtherCut, rank));
    let slice = found.first().filter(|_| shows_only_its_cut(&placed)).map(as_slice);
    let ribbed = found.first().and_then(|first| with_ribs(first, &placed));
    found.extend(slice.into_iter().chain(ribbed));
    found
}

/// A section whose cutting line turns once. It is a half section if only one leg's side is hatched. Otherwise it is
/// aligned: the second plane is turned about the corner until it lies in the first.
fn bent(placed: &Placed, path: &[Point3], marked: impl Fn(Scope) -> View) -> Vec<View> {
    let (frame, corner) = (placed.view.frame, path[1]);
    let (hinge, first) = (frame.flatten(&corner), unit(frame.flatten_vector(&(path[0] - corner))));
    let zone =
        |outward| Zone { window: Some(placed.half_plane(hinge, outward)), cut: Some(Cut::at(frame.height(&corner))) };
    let [mut ours, theirs] =
        [first, -first].map(|outward| marked(Scope { zones: vec![zone(outward)], ..placed.along(&path[..2]) }));
    if theirs.scope.hatched.is_empty() {
        ours.scope.zones.push(Zone { window: None, cut: None });
        return vec![ours];
    }
    let turn = Rotation3::rotation_between(&(corner - path[0]), &(path[2] - corner)).unwrap_or_default();
    let turned = Frame { x: turn * frame.x, y: turn * frame.y, z: turn * frame.z, ..frame };
    let mut other = View { name: format!("{}, turned half", ours.name), frame: turned, ..theirs };
    other.shift(turned.flatten(&corner) - hinge);
    other.scope.zones[0].cut = Some(Cut::at(turned.height(&corner)));
    vec![ours, other]
}

fn guessed(view: &View, scope: &Scope) -> String {
    let (axis, height) =
        (view.frame.z.iamax(), scope.zones.iter().find_map(|zone| zone.cut).map_or(0.0, |cut| cut.height));
    let sort = if scope.zones.len() > 1 { "a half or local section" } else { "a full section" };
    let place = format!("{} = {} mm", ["x", "y", "z"][axis], figure(height * view.frame.z[axis]));
    format!("The {} view has no cutting line, and was read as {sort} at {place}.", view.name)
}

/// Whether hatching ends on most of the view's length of line, as in a cross-section that leaves out what is behind.
fn shows_only_its_cut(placed: &Placed) -> bool {
    /// The share of the length. Corners and short sides miss every hatch line.
    const MOSTLY: f64 = 0.8;
    let is_outline = |curve: &&Curve2| {
        placed.hatching.spanning.iter().flat_map(Curve2::ends).any(|end| curve.distance(&end) <= WITHIN * placed.near)
    };
    let curves = placed.view.lines.iter().map(|line| &line.curve);
    curves.clone().filter(is_outline).map(Curve2::length).sum::<f64>()
        >= MOSTLY * curves.map(Curve2::length).sum::<f64>()
}

fn as_revolved(views: [View; 2]) -> Choice {
    let assumption = format!("The hatched figure in the {} view was read as a revolved cross-section.", views[0].name);
    Choice { views: views.into(), assumption: Some(assumption), bill: Bill::default() }
}

fn with_ribs(choice: &Choice, placed: &Placed) -> Option<Choice> {
    let mut views = choice.views.clone();
    views[0] = ribs::filled(&views[0], &placed.hatching, placed.near)?;
    let sentence = format!("The {} view was read as cutting ribs that it does not hatch.", views[0].name);
    Some(choice.assuming(views, &sentence, Item::UnhatchedRibs))
}

impl Choice {
    /// One that makes a further assumption, by which it has other views.
    fn assuming(&self, views: Vec<View>, sentence: &str, price: Item) -> Self {
        let sentences: Vec<_> = self.assumption.as_deref().into_iter().chain([sentence]).collect();
        Self { views, assumption: Some(sentences.join(" ")), bill: self.bill.clone().with(price, 1) }
    }
}

fn as_slice(choice: &Choice) -> Choice {
    let mut views = choice.views.clone();
    let cuts = views.iter_mut().flat_map(|view| &mut view.scope.zones).filter_map(|zone| zone.cut.as_mut());
    cuts.for_each(|cut| cut.is_slice = true);
    let leaves_out =
        format!("The {} view was read as a cross-section, which leaves out what lies behind its cut.", views[0].name);
    choice.assuming(views, &leaves_out, Item::CutOnly)
}

/// Hatching runs across the symbol of a thread, and across no edge. On a sheet with threads such a line is doubtful,
/// and so is the line that ends the thread.
fn doubt_thread_lines(view: &mut View, hatching: &[Curve2], has_threads: bool, near: f64) {
    let is_inside = |p: &Point2, curve: &Curve2| curve.ends().iter().all(|end| (end - p).norm() > WITHIN * near);
    let is_crossed = |curve: &Curve2| {
        let mut near_by = hatching.iter().filter(|line| line.bounds().meets(&curve.bounds()));
        near_by.any(|line| line.meets(curve, near / 4.0).iter().any(|p| is_inside(p, line) && is_inside(p, curve)))
    };
    let is_symbol = |line: &crate::sheet::drawing::Line| (has_threads || line.doubtful) && is_crossed(&line.curve);
    let symbols: Vec<_> = view.lines.extract_if(.., |line| is_symbol(line)).collect();
    let firm: Vec<_> = view.lines.iter().map(|line| line.curve.clone()).collect();
    for (k, line) in view.lines.iter_mut().enumerate().filter(|_| has_threads) {
        let is_free = |end: &_| firm.iter().enumerate().all(|(j, other)| j == k || other.distance(end) > near);
        let is_on_symbol = |end: &_| symbols.iter().any(|symbol| symbol.curve.distance(end) <= WITHIN * near);
        line.doubtful |=
            line.curve.ends().iter().any(|end| is_free(end) && (is_on_symbol(end) || line.curve.is_line()));
    }
}
