//! Where a section is cut: by its cutting line, or else by the planes that the other views suggest.

use super::areas::Walls;
use super::hatching::Hatching;
use super::{Section, local};
use crate::geom::{Bounds, Curve2, Point2, Point3, Polygon, Tolerance, Vector2, Vector3, left_of, unit};
use crate::sheet::drawing::{Cut, Drawing, Scope, Style, View, Zone};
use crate::sheet::layout::placement::Placement;

/// A cutting line within this many tolerances of a level of its view was put through that level.
const SNAP: f64 = 3.0;
/// No more planes than this are tried for a section that has no cutting line.
const MOST_GUESSES: usize = 4;
/// A plane is tried only if it disagrees at most twice as much as the best does, and by this share more.
const NEARLY: f64 = 0.1;
/// The view says nothing this many tolerances from a step or from the axis of a half section.
const MARGIN: f64 = 4.0;

/// A section in its drawing.
pub(super) struct Placed<'a> {
    pub section: &'a Section,
    pub drawing: &'a Drawing,
    pub view: &'a View,
    pub placement: &'a Placement,
    /// In the view's coordinates.
    pub hatching: Hatching,
    pub near: f64,
}

/// How a view is parted, before the height of its cut is known.
enum Parting {
    Full,
    /// The windows in which nothing is cut away, and their margin.
    Except(Vec<Polygon>, f64),
}

impl Placed<'_> {
    /// A cutting line's corners in space. `parent` is the view that it is drawn on.
    pub fn in_space(&self, path: &[Point2], (parent, placement): (&View, &Placement)) -> Vec<Point3> {
        let snapped = |p: Point2| {
            Point2::from([Vector2::x(), Vector2::y()].map(|along| {
                let (own, (low, high)) = (p.coords.dot(&along), parent.range(&along));
                let levels =
                    centers(parent, &along).into_iter().chain([low.midpoint(high)]).chain(parent.levels(&along, 0.0));
                levels.into_iter().find(|level| (level - own).abs() <= SNAP * self.near).unwrap_or(own)
            }))
        };
        path.iter().map(|p| parent.frame.raise(&snapped(placement.point(parent, p)), 0.0)).collect()
    }

    /// The scope of a section along a path that is straight or stepped.
    pub fn along(&self, path: &[Point3]) -> Scope {
        let frame = &self.view.frame;
        let legs: Vec<_> = path.chunks(2).filter(|leg| leg.len() == 2).collect();
        let forward = unit(frame.flatten_vector(&(path[1] - path[0])));
        let zone = |(k, leg): (usize, &&[Point3])| Zone {
            window: (k + 1 < legs.len()).then(|| self.half_plane(frame.flatten(&leg[1]), -forward)),
            cut: Some(Cut::at(frame.height(&leg[0]))),
        };
        Scope { zones: legs.iter().enumerate().map(zone).collect(), margin: MARGIN * self.near, ..Scope::default() }
    }

    /// All that lies on one side of a point.
    pub fn half_plane(&self, from: Point2, outward: Vector2) -> Polygon {
        let bounds = self.view.bounds();
        let base = from + left_of(outward) * (bounds.center() - from).dot(&left_of(outward));
        let [out, side] = [outward, left_of(outward)]
            .map(|direction| direction * (2.0 * bounds.diagonal() + (base - bounds.center()).norm()));
        Polygon { corners: vec![base - side, base - side + out, base + side + out, base + side] }
    }

    /// The scope of a half or a local section at a known height, if the view is one.
    pub fn parted_at(&self, height: f64) -> Option<Scope> {
        let parting = self.partings().into_iter().find(|parting| matches!(parting, Parting::Except(..)))?;
        Some(parting.scope(height))
    }

    /// The likeliest scopes of a section that has no cutting line, best first.
    pub fn guesses(&self) -> Vec<Scope> {
        let mut scopes = Vec::new();
        for parting in self.partings() {
            let mut rated: Vec<_> = self
                .heights()
                .into_iter()
                .map(|height| parting.scope(height))
                .map(|scope| (self.agreement(&scope), scope))
                .collect();
            rated.sort_by(|a, b| b.0.total_cmp(&a.0));
            let least = rated.first().map_or(0.0, |best| 1.0 - 2.0 * (1.0 - best.0) - NEARLY);
            let most = if scopes.is_empty() { MOST_GUESSES } else { 1 };
            scopes.extend(
                rated.into_iter().filter(|(agreement, _)| *agreement >= least).take(most).map(|(_, scope)| scope),
            );
        }
        scopes
    }

    /// Local if it has break lines. Otherwise half, if the hatching keeps to one side of a centre line, and then full. Last
    /// comes a local section with the lines that may be breaks.
    fn partings(&self) -> Vec<Parting> {
        let (bounds, into_view) = (self.view.bounds(), |p: &Point2| self.placement.point(self.view, p));
        let broken_at = |lines: &[Vec<Point2>]| {
            let side = |line: &Vec<Point2>| {
                local::uncut_side(&line.iter().map(into_view).collect::<Vec<_>>(), &bounds, &self.hatching)
            };
            Parting::Except(lines.iter().map(side).collect(), local::margin(&bounds))
        };
        let local::BreakLines { sure, possible } = &self.section.break_lines;
        let with_possible = (!possible.is_empty()).then(|| broken_at(&[&sure[..], possible].concat()));
        if !sure.is_empty() {
            return [broken_at(sure)].into_iter().chain(with_possible).collect();
        }
        let hatched = Bounds::all(self.hatching.spanning.iter().map(Curve2::bounds));
        let half = |axis: &Curve2| {
            let (on, normal) = (into_view(&axis.at(0.5)), unit(left_of(self.placement.step(&axis.velocity(0.0)))));
            let outward = normal * (on - hatched.center()).dot(&normal).signum();
            let is_one_sided = hatched.range(&outward).1 <= on.coords.dot(&outward) + SNAP * self.near;
            is_one_sided.then(|| ((on - bounds.center()).dot(&normal).abs(), self.half_plane(on, outward)))
        };
        let middlemost = self.section.centre_lines.iter().filter_map(half).min_by(|a, b| a.0.total_cmp(&b.0));
        let half = middlemost.map(|(_, window)| Parting::Except(vec![window], MARGIN * self.near));
        half.into_iter().chain([Parting::Full]).chain(with_possible).collect()
    }

    /// The views that see the cutting plane edge-on.
    fn neighbours(&self) -> impl Iterator<Item = &View> {
        self.drawing.views.iter().filter(|other| other.frame.z.dot(&self.view.frame.z).abs() <= Tolerance::TIGHT)
    }

    /// The middle of the part, and those of its round features.
    fn heights(&self) -> Vec<f64> {
        let mut heights: Vec<f64> = Vec::new();
        for other in self.neighbours() {
            let along = other.frame.flatten_vector(&self.view.frame.z);
            let (low, high) = other.range(&along);
            for height in [low.midpoint(high)].into_iter().chain(centers(other, &along)) {
                let is_new = heights.iter().all(|known| (known - height).abs() > self.near);
                heights.extend((is_new && low < height && height < high).then_some(height));
            }
        }
        heights
    }

    /// From 0 to 1: how far the walls of the hatched areas are where the plane crosses the lines of the other views.
    fn agreement(&self, scope: &Scope) -> f64 {
        let height = scope.zones.iter().find_map(|zone| zone.cut).map_or(0.0, |cut| cut.height);
        let shares: Vec<_> = self.neighbours().filter_map(|other| self.agreement_with(other, scope, height)).collect();
        shares.iter().sum::<f64>() / shares.len().max(1) as f64
    }

    fn agreement_with(&self, other: &View, scope: &Scope, height: f64) -> Option<f64> {
        let (frame, reach) = (&self.view.frame, SNAP * self.near);
        let shared: Vector3 = frame.z.cross(&other.frame.z);
        let (ours, theirs) = (frame.flatten_vector(&shared), other.frame.flatten_vector(&shared));
        let mut walls = self.walls(&ours, scope);
        walls.dedup_by(|next, kept| *next - *kept <= reach);
        let on_plane =
            |level: f64| Point2::from(other.frame.flatten_vector(&frame.z) * (height - self.near) + theirs * level);
        let (low, high) = other.range(&theirs);
        let [from, to] = [low - reach, high + reach];
        let crossings = |styles: &[Style]| {
            let lines = other.lines.iter().filter(|line| styles.contains(&line.style)).map(|line| &line.curve);
            let shares = Walls::new(lines).crossings(on_plane(from), on_plane(to));
            shares.into_iter().map(|share| from + share * (to - from)).collect::<Vec<_>>()
        };
        let is_among = |level: f64, levels: &[f64]| levels.iter().any(|known| (known - level).abs() <= reach);
        let (all, own_levels) = (crossings(&[Style::Visible, Style::Hidden]), self.view.levels(&ours, 0.0));
        let middle = self.view.bounds().center();
        let is_cut =
            |level: &&f64| scope.cut_at(&(middle + ours * (**level - middle.coords.dot(&ours))), self.near).is_some();
        let found = walls.iter().map(|&wall| is_among(wall, &all));
        let tallied: Vec<_> =
            found.chain(all.iter().filter(is_cut).map(|&level| is_among(level, &own_levels))).collect();
        (!tallied.is_empty()).then(|| tallied.iter().filter(|&&agrees| agrees).count() as f64 / tallied.len() as f64)
    }

    /// The places along a direction of the lines square to it on which hatching ends, ascending.
    fn walls(&self, along: &Vector2, scope: &Scope) -> Vec<f64> {
        let is_wall = |curve: &&Curve2| {
            let (low, high) = curve.range(along);
            let mut ends = self.hatching.spanning.iter().flat_map(Curve2::ends);
            high - low <= self.near
                && scope.cut_at(&curve.at(0.5), self.near).is_some()
                && ends.any(|end| curve.distance(&end) <= SNAP * self.near)
        };
        let curves = self.view.lines.iter().map(|line| &line.curve).filter(is_wall);
        let mut levels: Vec<_> = curves.map(|curve| curve.at(0.5).coords.dot(along)).collect();
        levels.sort_by(f64::total_cmp);
        levels
    }
}

impl Parting {
    fn scope(&self, height: f64) -> Scope {
        let mut scope = Scope::behind(Cut::at(height));
        if let Self::Except(windows, margin) = self {
            scope.zones.splice(0..0, windows.iter().map(|window| Zone { window: Some(window.clone()), cut: None }));
            scope.margin = *margin;
        }
        scope
    }
}

/// The places along a direction of the centres of a view's arcs, those of the longest first.
fn centers(view: &View, along: &Vector2) -> Vec<f64> {
    let mut arcs: Vec<_> =
        view.lines.iter().filter_map(|line| Some((line.curve.length(), line.curve.circle()?.0))).collect();
    arcs.sort_by(|a, b| b.0.total_cmp(&a.0));
    arcs.into_iter().map(|(_, center)| center.coords.dot(along)).collect()
}
