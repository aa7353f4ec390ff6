//! Finds which groups of strokes are views of one part: those that line up and agree in size.
//!
//! Takes boxes and returns plans, best first. A plan is a tree of neighbours; it does not say first or third angle.
//! A part of several bodies can have a view that falls into several groups, so unions of groups are tried too.

use super::stroke::encloses;
use crate::geom::{Bounds, Frame, Point3, Vector3};

/// Only this many of the largest groups are considered. Smaller ones join a view whose box holds them.
const MOST_GROUPS: usize = 64;
/// A grid of equal figures has very many unions. Those of the largest groups are kept.
const MOST_UNIONS: usize = 256;
/// Views made by hand disagree in size by up to this share.
const SIZE_SLACK: f64 = 0.06;
/// Ends of views that are this close, as a share of their size, were lined up on purpose.
const IN_LINE: f64 = 0.01;
/// Neighbours overlap by at least this share of their common size.
const OVERLAP: f64 = 0.6;
/// What a union of groups costs a plan's score, so that plain groups win when they cover as much.
const UNION_COST: f64 = 0.02;

/// A step from a view to its neighbour on the sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Up,
    Down,
    Right,
    Left,
}

impl Step {
    const ALL: [Self; 4] = [Self::Up, Self::Down, Self::Right, Self::Left];

    /// The axis of the sheet along which it goes.
    pub fn axis(self) -> usize {
        usize::from(matches!(self, Self::Up | Self::Down))
    }

    fn sign(self) -> f64 {
        if matches!(self, Self::Up | Self::Right) { 1.0 } else { -1.0 }
    }

    /// The step along an axis of the sheet that has this sign.
    pub fn towards(axis: usize, sign: f64) -> Self {
        Self::ALL[2 * (1 - axis) + usize::from(sign < 0.0)]
    }

    pub fn reversed(self) -> Self {
        Self::ALL[self as usize ^ 1]
    }

    /// The neighbour's frame in third angle. In first angle it is that of the reversed step.
    pub fn roll(self, frame: &Frame) -> Frame {
        let (Frame { x, y, z, .. }, sign) = (*frame, self.sign());
        match self.axis() {
            0 => Frame { x: -z * sign, z: x * sign, ..*frame },
            _ => Frame { y: -z * sign, z: y * sign, ..*frame },
        }
    }
}

/// A view of a plan.
#[derive(Clone, Debug)]
pub(super) struct Place {
    pub bounds: Bounds<2>,
    /// The earlier place that it lines up with, and the step from there. `None` for the front view, which is first.
    pub from: Option<(usize, Step)>,
    patch: Patch,
    frame: Frame,
    misfit: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub places: Vec<Place>,
    score: f64,
    /// Whether its views only agree in size, and do not stand where its steps say.
    pub is_scattered: bool,
}

/// A set of groups, one bit for each, and its box.
#[derive(Clone, Copy, Debug)]
struct Patch {
    groups: u64,
    bounds: Bounds<2>,
}

impl Patch {
    fn with(self, other: &Self) -> Self {
        Self { groups: self.groups | other.groups, bounds: self.bounds.union(&other.bounds) }
    }
}

/// The plans of two or more views that cover the same groups as the best does, best first. `boxes` are the groups,
/// largest first, and none is flat. With `any_size`, neighbours need only lie side by side.
pub(super) fn plans(boxes: &[Bounds<2>], any_size: bool) -> Vec<Plan> {
    let boxes = &boxes[..boxes.len().min(MOST_GROUPS)];
    let singles: Vec<_> = boxes.iter().enumerate().map(|(k, &bounds)| Patch { groups: 1 << k, bounds }).collect();
    let mut patches = singles.clone();
    if !any_size {
        patches.extend(unions(&singles));
    }

    let search = Search { singles: &singles, patches: &patches, any_size };
    let mut plans: Vec<_> =
        patches.iter().flat_map(|front| [false, true].map(|wide| search.plan(front, wide))).collect();
    plans.retain(|plan| plan.places.len() > 1);
    plans.sort_by(|a, b| b.score.total_cmp(&a.score));
    let mut distinct: Vec<Plan> = Vec::new();
    for plan in plans {
        let covers_as_much = distinct.first().is_none_or(|best| best.covered() == plan.covered());
        match distinct.iter_mut().find(|kept| kept.partition() == plan.partition()) {
            Some(kept) if plan.centrality() > kept.centrality() => *kept = plan,
            None if covers_as_much => distinct.push(plan),
            _ => {}
        }
    }
    distinct
}

impl Plan {
    /// The plan of a front view and of others that belong a step from it, wherever they stand.
    pub fn scattered(front: Bounds<2>, others: &[(Bounds<2>, Step)]) -> Self {
        let frame = Frame { origin: Point3::origin(), x: Vector3::x(), y: Vector3::y(), z: Vector3::z() };
        let place = |bounds, step: Option<Step>| {
            let (patch, frame) = (Patch { groups: 0, bounds }, step.map_or(frame, |step| step.roll(&frame)));
            Place { bounds, from: step.map(|step| (0, step)), patch, frame, misfit: 0.0 }
        };
        let others = others.iter().map(|&(bounds, step)| place(bounds, Some(step)));
        Self { places: [place(front, None)].into_iter().chain(others).collect(), score: 0.0, is_scattered: true }
    }

    /// The plan of one view, whose sections stand apart.
    pub fn alone(view: Bounds<2>) -> Self {
        Self { is_scattered: false, ..Self::scattered(view, &[]) }
    }

    pub fn boxes(&self) -> impl Iterator<Item = Bounds<2>> {
        self.places.iter().map(|place| place.bounds)
    }

    /// Whether the views line up and agree in size as closely as a program or a careful hand draws them.
    pub fn is_in_line(&self) -> bool {
        self.places.iter().all(|place| place.misfit < IN_LINE)
    }

    /// Of plans with the same views, the front is the one with most neighbours, in a row and a column if possible.
    fn centrality(&self) -> (usize, usize) {
        let axes = (0..2).filter(|&axis| self.steps_from_front().any(|step| step.axis() == axis));
        (axes.count(), self.steps_from_front().count())
    }

    fn covered(&self) -> u64 {
        self.places.iter().fold(0, |all, place| all | place.patch.groups)
    }

    fn partition(&self) -> Vec<u64> {
        let mut sets: Vec<_> = self.places.iter().map(|place| place.patch.groups).collect();
        sets.sort_unstable();
        sets
    }

    pub fn steps_from_front(&self) -> impl Iterator<Item = Step> {
        self.places.iter().filter_map(|place| place.from).filter(|from| from.0 == 0).map(|from| from.1)
    }

    /// The part's length along a direction of space, by the first view that shows it.
    fn length_along(&self, direction: &Vector3) -> Option<f64> {
        let axes = self
            .places
            .iter()
            .flat_map(|place| [place.frame.x, place.frame.y].into_iter().zip(place.bounds.extent().data.0[0]));
        axes.into_iter().find(|(axis, _)| axis.dot(direction) != 0.0).map(|(_, length)| length)
    }
}

/// Unions that could be one view: near groups merged step by step, and runs of groups in line with a larger patch.
fn unions(singles: &[Patch]) -> Vec<Patch> {
    let mut found = Vec::new();
    let mut open = singles.to_vec();
    while open.len() > 2 {
        let pairs = (0..open.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        let apart = |&(i, j): &(usize, usize)| -open[i].bounds.intersection(&open[j].bounds).extent().min();
        let Some((i, j)) = pairs.min_by(|a, b| apart(a).total_cmp(&apart(b))) else { break };
        let other = open.swap_remove(j);
        open[i] = open[i].with(&other);
        found.push(open[i]);
    }
    let runs = |anchors: &[Patch]| {
        anchors
            .iter()
            .flat_map(|anchor| Step::ALL.map(|step| runs_from(anchor, step, singles)))
            .flatten()
            .collect::<Vec<_>>()
    };
    // A front view that is a union is found from a side view, and the top view from that front.
    let mut near = runs(&[singles, &found].concat());
    near.sort_by_key(|patch| patch.groups);
    near.dedup_by_key(|patch| patch.groups);
    near.truncate(MOST_GROUPS);
    found.extend(runs(&near));
    found.append(&mut near);
    for patch in &mut found {
        let bounds = patch.bounds;
        *patch = singles.iter().filter(|single| encloses(&bounds, &single.bounds)).fold(*patch, Patch::with);
    }
    found.retain(|patch| singles.iter().all(|s| s.groups & patch.groups != 0 || !s.bounds.meets(&patch.bounds)));
    found.sort_by_key(|patch| patch.groups);
    found.dedup_by_key(|patch| patch.groups);
    found.truncate(MOST_UNIONS);
    found
}

/// The unions of the nearest two, three and more groups that lie a step from `anchor`, if they are as wide as it.
fn runs_from(anchor: &Patch, step: Step, singles: &[Patch]) -> Vec<Patch> {
    let across = 1 - step.axis();
    let (band, width) = (anchor.bounds.grown(IN_LINE * anchor.bounds.extent()[across]), anchor.bounds.extent()[across]);
    let in_band =
        |patch: &&Patch| band.low[across] <= patch.bounds.low[across] && patch.bounds.high[across] <= band.high[across];
    let mut run: Vec<_> = singles.iter().filter(in_band).filter(|patch| gap(anchor, patch, step) > 0.0).collect();
    run.sort_by(|a, b| gap(anchor, a, step).total_cmp(&gap(anchor, b, step)));
    let grown =
        run.iter().scan(None, |all: &mut Option<Patch>, patch| Some(*all.insert(all.unwrap_or(**patch).with(patch))));
    grown.skip(1).filter(|patch| patch.bounds.extent()[across] >= (1.0 - 2.0 * IN_LINE) * width).collect()
}

/// The clear distance from one patch to another that lies a step away. Negative if it does not lie there.
fn gap(from: &Patch, to: &Patch, step: Step) -> f64 {
    let (axis, (near, far)) = (step.axis(), if step.sign() > 0.0 { (from, to) } else { (to, from) });
    far.bounds.low[axis] - near.bounds.high[axis]
}

struct Search<'a> {
    singles: &'a [Patch],
    patches: &'a [Patch],
    any_size: bool,
}

impl Search<'_> {
    /// Grows a plan from a front view, taking at each step the nearest neighbour or, if `wide`, the largest.
    fn plan(&self, front: &Patch, wide: bool) -> Plan {
        let frame = Frame { origin: Point3::origin(), x: Vector3::x(), y: Vector3::y(), z: Vector3::z() };
        let first = Place { bounds: front.bounds, from: None, patch: *front, frame, misfit: 0.0 };
        let mut plan = Plan { places: vec![first], score: self.worth(front), is_scattered: false };
        let mut next = 0;
        while next < plan.places.len() {
            for step in Step::ALL {
                let (from, frame) = (plan.places[next].patch, step.roll(&plan.places[next].frame));
                if plan.places.iter().any(|place| place.frame.z == frame.z) {
                    continue;
                }
                let depth = plan.length_along(&[frame.x, frame.y][step.axis()]);
                let free = self
                    .patches
                    .iter()
                    .filter(|patch| plan.places.iter().all(|place| !place.bounds.meets(&patch.bounds)));
                let fitting = free.filter_map(|patch| Some((patch, self.misfit(&from, patch, step, depth, next > 0)?)));
                let size = |patch: &Patch| f64::from(patch.groups.count_ones()) * if wide { -1.0 } else { 1.0 };
                let rank = |&(patch, misfit): &(&Patch, f64)| {
                    ((misfit / IN_LINE).floor(), size(patch), gap(&from, patch, step))
                };
                if let Some((patch, misfit)) =
                    fitting.min_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal))
                {
                    plan.score +=
                        self.worth(patch) * (1.0 - misfit.min(0.5)) - self.worth(front) * misfit.min(0.5) / 2.0;
                    plan.places.push(Place {
                        bounds: patch.bounds,
                        from: Some((next, step)),
                        patch: *patch,
                        frame,
                        misfit,
                    });
                }
            }
            next += 1;
        }

        plan
    }

    fn worth(&self, patch: &Patch) -> f64 {
        let members = self.singles.iter().filter(|single| single.groups & patch.groups != 0);
        let sum: f64 = members.map(|single| single.bounds.diagonal()).sum();
        if patch.groups.count_ones() > 1 { sum * (1.0 - UNION_COST) } else { sum }
    }

    /// How badly `to` fits as the neighbour of `from`, as a share of their size, or `None` if it is no neighbour.
    /// `depth` is the size that it should have along the step, if that is known. A `remote` one must have it.
    fn misfit(&self, from: &Patch, to: &Patch, step: Step, depth: Option<f64>, remote: bool) -> Option<f64> {
        let (along, across) = (step.axis(), 1 - step.axis());
        let (a, b) = (from.bounds, to.bounds);
        let (size, least) = (a.extent()[across].max(b.extent()[across]), a.extent()[across].min(b.extent()[across]));
        if gap(from, to, step) <= 0.0 || a.intersection(&b).extent()[across] < OVERLAP * least {
            return None;
        }
        let unequal = 1.0 - least / size;
        let offset = (a.low[across] - b.low[across]).abs().min((a.high[across] - b.high[across]).abs()) / size;
        let deep = depth.map(|depth| (depth - b.extent()[along]).abs() / depth.max(b.extent()[along]));
        let plain = (from.groups.count_ones(), to.groups.count_ones()) == (1, 1);
        let fits = match deep {
            _ if !plain => unequal + offset < IN_LINE && deep.is_none_or(|deep| deep < IN_LINE),
            Some(deep) if deep < SIZE_SLACK => unequal < SIZE_SLACK || (!remote && offset.max(deep) < IN_LINE),
            Some(_) => !remote && unequal + offset < IN_LINE,
            None => unequal < SIZE_SLACK,
        };
        (fits || (self.any_size && !remote && unequal < OVERLAP))
            .then(|| unequal + offset / 2.0 + deep.unwrap_or(0.0) / 2.0)
    }
}
