//! The directions from which a figure may show the part, and where it then lies.
//!
//! The direction is that of the figure's arrow. With no arrow it is along or square to a line of the parent, and the
//! figure must stand in line with the parent that way, or else be exactly as large as the part is from there.

use super::Further;
use super::levels::Levels;
use crate::geom::{Bounds, Frame, Point2, Point3, Tolerance, Vector2, left_of, unit};
use crate::sheet::drawing::{Angle, View};
use crate::sheet::layout::Reading;
use crate::sheet::layout::extra::figures::gap;
use crate::sheet::layout::placement::Placement;

/// Directions come from this many of the parent's longest slanted lines.
const MOST_SLOPES: usize = 8;
/// An arrow points along a direction, and a line is level, to this sine.
const ALONG: f64 = 0.02;
/// The share of a figure's levels that the other views must have: if an arrow points at it, and if none does.
const KNOWN: [f64; 2] = [0.5, 0.7];
/// With no arrow, fewer known levels than this could be chance. A rectangle has four.
const FEWEST_LEVELS: usize = 5;
/// No more directions and places than this are left to the solver.
const MOST_SIGHTINGS: usize = 4;

/// A figure as a view. Its abscissa runs away from the parent's viewer, and its ordinate lies in the parent's plane.
#[derive(Clone)]
pub(super) struct Sighting {
    pub frame: Frame,
    /// The direction of its abscissa on the sheet, times the millimetres to a unit of the sheet.
    right: Vector2,
    offset: Vector2,
    /// The levels that the other views have along each coordinate.
    pub known: [Levels; 2],
    /// Whether it is as large as the part.
    pub is_whole: bool,
    /// What gives its direction, as the end of a sentence.
    pub reason: &'static str,
    /// The share of its levels that are known.
    share: f64,
}

/// A figure, and one direction from which it may be seen.
struct Trial<'a> {
    further: &'a Further<'a>,
    parent: &'a View,
    placement: &'a Placement,
    /// Towards the viewer, in the parent.
    toward: Vector2,
    known: [Levels; 2],
    cut_ends: &'a [Point2],
    near: f64,
}

impl Sighting {
    pub fn step(&self, step: &Vector2) -> Vector2 {
        Vector2::new(step.dot(&self.right), step.dot(&left_of(self.right)))
    }

    pub fn point(&self, p: &Point2) -> Point2 {
        (self.step(&p.coords) + self.offset).into()
    }
}

/// Those that fit best, if any fits.
pub(super) fn best(further: &Further, reading: &Reading) -> Vec<Sighting> {
    let Some(angle) = reading.angle else { return Vec::new() };
    let cut_ends: Vec<_> = further.figure.cut_ends(further.near).iter().map(|end| end.at).collect();
    let (drawing, mut found) = (&reading.drawing, Vec::new());
    let distance = |view: &Placement, p: Point2| gap(&view.window, &Bounds::around(p, 0.0));
    for placement in &reading.placements {
        let Some(parent) = drawing.views.iter().find(|view| view.name == placement.name) else { continue };
        let is_nearest =
            |p: Point2| reading.placements.iter().all(|other| distance(other, p) >= distance(placement, p));
        let directions = match further.arrow {
            Some(arrow) if is_nearest(arrow.tip) => vec![arrowed(parent, -unit(placement.step(&arrow.shaft)))],
            Some(_) => continue,
            None => directions(parent),
        };
        let near = (further.near * placement.factor).max(Tolerance::TIGHT * drawing.size());
        let depths = Levels::new(drawing.views.iter().flat_map(|view| depths(view, parent)).collect(), near);
        for toward in directions {
            let across = parent.lines.iter().flat_map(|line| Levels::along(&line.curve, &left_of(toward), |_| false));
            let known = [depths.clone(), Levels::new(across.collect(), near)];
            let trial = Trial { further, parent, placement, toward, known, cut_ends: &cut_ends, near };
            found.extend(if further.arrow.is_some() { trial.by_arrow() } else { trial.unmarked(angle) });
        }
    }
    let most = found.iter().map(|sighting| sighting.share).fold(0.0, f64::max);
    found.retain(|sighting| sighting.share == most);
    found.truncate(MOST_SIGHTINGS);
    found
}

/// The levels that a view has along the line of sight of another, away from the viewer.
fn depths(view: &View, parent: &View) -> Vec<f64> {
    let is_in_plane = view.frame.z.dot(&parent.frame.z).abs() <= Tolerance::TIGHT;
    let away = view.frame.flatten_vector(&-parent.frame.z);
    view.lines.iter().filter(|_| is_in_plane).flat_map(|line| Levels::along(&line.curve, &away, |_| false)).collect()
}

/// The four directions along and square to the axes, and the same for each slope of a view's longest lines.
fn directions(view: &View) -> Vec<Vector2> {
    let mut lines: Vec<_> = view.lines.iter().map(|line| &line.curve).filter(|curve| curve.is_line()).collect();
    lines.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let mut slopes = vec![Vector2::x()];
    for along in lines.iter().map(|line| line.tangent(0.0)) {
        let is_new = slopes.iter().all(|other| other.perp(&along).abs().min(other.dot(&along).abs()) > ALONG);
        slopes.extend((is_new && slopes.len() <= MOST_SLOPES).then_some(along));
    }
    slopes.into_iter().flat_map(quarter_turns).collect()
}

fn quarter_turns(direction: Vector2) -> [Vector2; 4] {
    [direction, left_of(direction), -direction, -left_of(direction)]
}

/// An arrowhead is too short to give a direction exactly, so a line of the view does where it can.
fn arrowed(view: &View, toward: Vector2) -> Vector2 {
    directions(view).into_iter().find(|exact| (exact - toward).norm() <= 2.0 * ALONG).unwrap_or(toward)
}

impl Trial<'_> {
    /// The direction towards the viewer, on the sheet.
    fn on_sheet(&self) -> Vector2 {
        unit(Vector2::from_fn(|axis, _| self.placement.step(&Vector2::ith(axis, 1.0)).dot(&self.toward)))
    }

    /// The figure's levels, if its abscissa runs this way on the sheet.
    fn own(&self, right: Vector2) -> [Levels; 2] {
        let is_cut = |p: &Point2| self.cut_ends.contains(p);
        [right, left_of(right)].map(|direction| {
            let curves = self.further.figure.strokes.iter().map(|stroke| &stroke.curve);
            Levels::new(curves.flat_map(|curve| Levels::along(curve, &direction, is_cut)).collect(), self.near)
        })
    }

    /// It stands anywhere, as it is seen or else turned upright, and may have a scale of its own.
    fn by_arrow(&self) -> Vec<Sighting> {
        let stated = self.further.caption.scale.map(|scale| scale.enlargement);
        let factors: Vec<_> = stated.into_iter().chain([self.placement.factor]).collect();
        let placed = |right: Vector2| {
            let own = self.own(right);
            let offsets = own[1].best_offsets(&self.known[1], self.near).into_iter();
            offsets.flat_map(|across| self.at(right, &own, across, "its arrow points that way")).collect::<Vec<_>>()
        };
        let turned = |way: Vector2| factors.iter().flat_map(|&factor| placed(way * factor)).collect::<Vec<_>>();
        let as_seen = turned(self.on_sheet());
        let is_exact = as_seen.iter().any(|sighting| sighting.share == 1.0);
        let upright = quarter_turns(Vector2::x()).into_iter().filter(|_| !is_exact).flat_map(turned);
        as_seen.into_iter().chain(upright).collect()
    }

    fn unmarked(&self, angle: Angle) -> Vec<Sighting> {
        let is_slanted = self.toward.amin() > ALONG;
        // A whole figure that is square to the axes and in line would have been taken for a view.
        let in_line = if is_slanted || self.cut_ends.len() > 1 { self.in_line(angle) } else { Vec::new() };
        if !in_line.is_empty() || !is_slanted {
            return in_line;
        }
        quarter_turns(Vector2::x()).into_iter().chain([self.on_sheet()]).flat_map(|way| self.by_size(way)).collect()
    }

    /// In third angle it stands on its viewer's side of the parent, and in first angle on the other.
    fn in_line(&self, angle: Angle) -> Vec<Sighting> {
        let (way, center) = (self.on_sheet(), self.further.figure.bounds.center());
        if ((center - self.placement.window.center()).dot(&way) > 0.0) != (angle == Angle::Third) {
            return Vec::new();
        }
        let right = way * self.placement.factor;
        let level = self.placement.point(self.parent, &center).coords.dot(&left_of(self.toward));
        let across = level - center.coords.dot(&left_of(right));
        self.at(right, &self.own(right), across, "it stands in line that way with another view")
    }

    /// It shows the whole part, at whatever scale makes it as deep.
    fn by_size(&self, way: Vector2) -> Vec<Sighting> {
        let unscaled = self.own(way * self.placement.factor);
        let times = self.known[0].extent() / unscaled[0].extent();
        let own = unscaled.map(|levels| levels.scaled(times));
        if !times.is_normal() || (own[1].extent() - self.known[1].extent()).abs() > self.near * times.max(1.0) {
            return Vec::new();
        }
        let across = self.known[1].low() - own[1].low() + (self.known[1].extent() - own[1].extent()) / 2.0;
        self.at(way * self.placement.factor * times, &own, across, "it is as large as the part is from there")
    }

    /// The sightings with this offset of the ordinate, and with the best of the abscissa.
    fn at(&self, right: Vector2, own: &[Levels; 2], across: f64, reason: &'static str) -> Vec<Sighting> {
        let (least, fewest) = if self.further.arrow.is_some() { (KNOWN[0], 0) } else { (KNOWN[1], FEWEST_LEVELS) };
        let hits_across = own[1].hits(&self.known[1], across, self.near);
        if (hits_across as f64) < least * own[1].count() as f64
            || !own[1].lies_within(&self.known[1], across, self.near)
        {
            return Vec::new();
        }
        let (x, y) = (-self.parent.frame.z, self.parent.frame.raise_vector(&left_of(self.toward)));
        let frame = Frame { origin: Point3::origin(), x, y, z: x.cross(&y) };
        let is_whole =
            self.cut_ends.len() < 2 && (0..2).all(|k| self.known[k].extent() - own[k].extent() <= 2.0 * self.near);
        let sighting = |along: f64| {
            let hits = hits_across + own[0].hits(&self.known[0], along, self.near);
            let share = hits as f64 / (own[0].count() + own[1].count()) as f64;
            let (offset, known) = (Vector2::new(along, across), self.known.clone());
            (share >= least && hits >= fewest).then_some(Sighting {
                frame,
                right,
                offset,
                known,
                is_whole,
                reason,
                share,
            })
        };
        own[0].best_offsets(&self.known[0], self.near).into_iter().filter_map(sighting).collect()
    }
}
