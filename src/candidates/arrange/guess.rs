//! The lines and arcs that splines stand for.
//!
//! Where two round surfaces meet, a drafting program draws a spline even in the view where the curve is a circle or
//! a line. That spline can be the only trace of a hole. It is fitted, and then moved onto the exact sizes that the
//! rest of the drawing gives.

use super::stand_ins::bends_as;
use super::strokes::monotone;
use super::{Stroke, Trust, ViewGraph, ViewId, foreshortened};
use crate::base::ids::Table;
use crate::geom::{Curve2, Point2, Vector2, circle_through, roots, wrapped};

const SAMPLES: usize = 24;
/// A circle is believed only if its arc leaves the chord by this many times the spline's accuracy.
const LEAST_SAG: f64 = 4.0;

/// A spline that a program has made of a true line or circle follows it to this share of the part.
const TRUE_TO_SHAPE: f64 = 1e-5;

/// A slanted line is believed only if it is longer than this share of the part.
const LEAST_SLANT: f64 = 0.01;

pub(super) fn exact_forms(graphs: &Table<ViewId, ViewGraph>, view: ViewId, trust: Trust) -> Vec<Curve2> {
    let graph = &graphs[view];
    if !graph.strokes.iter().any(|stroke| stroke.is_rough()) {
        return Vec::new();
    }
    let levels = [graph.frame.x, graph.frame.y].map(|axis| {
        let others = graphs.iter().filter(|other| other.frame.z.dot(&axis).abs() <= graph.tolerance.angle());
        let mut levels = Vec::new();
        for other in others {
            let along = other.frame.flatten_vector(&axis);
            for stroke in other.strokes.iter().filter(|stroke| !stroke.is_rough()) {
                let [a, b] = stroke.curve.ends().map(|end| end.coords.dot(&along));
                levels.extend(((a - b).abs() <= graph.tolerance.point).then_some(a));
                // Where a line ends, an arc that it runs into has its centre.
                levels.extend([a, b].into_iter().filter(|_| trust == Trust::Confirmed && stroke.curve.is_line()));
                if let Some((center, radius)) = stroke.curve.circle() {
                    levels.extend([-radius, 0.0, radius].map(|by| center.coords.dot(&along) + by));
                }
            }
        }
        levels
    });
    let mut guesser = Guesser { graph, levels, near: graph.tolerance.spline, trust, found: Vec::new() };
    let mut splines: Vec<_> = graph.strokes.iter().filter(|stroke| stroke.is_rough()).collect();
    splines.sort_by(|a, b| b.curve.bounds().diagonal().total_cmp(&a.curve.bounds().diagonal()));
    let boxes: Vec<_> = splines.iter().map(|spline| spline.curve.bounds()).collect();
    for (k, spline) in splines.iter().enumerate() {
        let lies_on =
            |longer: &&Stroke| roots::steps(2).all(|t| longer.curve.distance(&spline.curve.at(t)) <= guesser.near);
        let window = spline.curve.bounds().grown(guesser.near);
        if splines[..k].iter().zip(&boxes).any(|(longer, bounds)| bounds.meets(&window) && lies_on(longer)) {
            continue;
        }
        let points: Vec<_> = roots::steps(SAMPLES).map(|t| spline.curve.at(t)).collect();
        // How closely a spline must follow a circle that nothing else in the view has.
        let allowed = match trust {
            Trust::AsDrawn => guesser.near / 2.0,
            Trust::Confirmed if graph.replaced_by(&spline.curve).is_some() => 0.0,
            Trust::Confirmed => TRUE_TO_SHAPE * graph.tolerance.size,
        };
        let is_along = |arc: &Curve2| follows(&spline.curve, arc) || spline.curve.is_chord_of(arc, guesser.near);
        let on_circle = (trust == Trust::Confirmed).then(|| guesser.arc(&points, 0.0)).flatten().filter(is_along);
        let form = on_circle.or_else(|| guesser.line(&spline.curve, &points)).or_else(|| guesser.arc(&points, allowed));
        // A true arc can be as near to its neighbour's circle as a stand-in is.
        let drawn = graph.replaced_by(&spline.curve);
        let form = form.filter(|form| drawn.is_none_or(|drawn| follows(drawn, form)));
        let form =
            form.or_else(|| (trust == Trust::Confirmed).then(|| foreshortened::arc(graphs, view, &spline.curve))?);
        for piece in form.iter().flat_map(|form| monotone(form, guesser.near)) {
            let reach = if trust == Trust::Confirmed { guesser.near.min(piece.length() / 8.0) } else { guesser.near };
            let covers = |known: &Curve2| roots::steps(2).all(|t| known.distance(&piece.at(t)) <= reach);
            if !guesser.known().any(covers) {
                guesser.found.push(piece);
            }
        }
    }
    guesser.found
}

fn follows(curve: &Curve2, arc: &Curve2) -> bool {
    arc.circle().is_some_and(|(_, radius)| bends_as(curve, radius))
}

struct Guesser<'a> {
    graph: &'a ViewGraph,
    /// For each view axis, the coordinates of the exact lines, in any view, that are square to it, and of the
    /// centres and sides of the exact circles.
    levels: [Vec<f64>; 2],
    near: f64,
    trust: Trust,
    found: Vec<Curve2>,
}

impl Guesser<'_> {
    fn known(&self) -> impl Iterator<Item = &Curve2> {
        self.graph.exact_curves().chain(&self.found)
    }

    fn level(&self, axis: usize, value: f64) -> Option<f64> {
        let close = self.levels[axis].iter().filter(|level| (*level - value).abs() <= self.near);
        close.min_by(|a, b| (*a - value).abs().total_cmp(&(*b - value).abs())).copied()
    }

    fn line(&self, spline: &Curve2, points: &[Point2]) -> Option<Curve2> {
        let long = Vector2::ith(spline.bounds().extent().imax(), 1.0);
        let tips = || spline.extremes(&long).into_iter().chain([0.0, 1.0]).map(|t| spline.at(t));
        let order = |a: &Point2, b: &Point2| a.coords.dot(&long).total_cmp(&b.coords.dot(&long));
        let (mut a, mut b) = (tips().min_by(order)?, tips().max_by(order)?);
        if points.iter().any(|p| Curve2::Line(a, b).distance(p) > self.near / LEAST_SAG) {
            return None;
        }
        let onto = |known: &Curve2| {
            let (origin, along) = (known.at(0.0), known.tangent(0.0));
            let [p, q] = [a, b].map(|end| origin + along * (end - origin).dot(&along));
            (known.is_line() && (p - a).norm().max((q - b).norm()) <= self.near / LEAST_SAG).then_some((p, q))
        };
        if let Some((p, q)) = self.known().find_map(onto) {
            return Some(Curve2::Line(p, q));
        }
        if let Some(k) = (0..2).find(|&k| (a[k] - b[k]).abs() <= self.near / LEAST_SAG) {
            a[k] = self.level(k, a[k]).unwrap_or(a[k]);
            b[k] = a[k];
            return Some(Curve2::Line(a, b));
        }
        // Any short curve is nearly straight.
        let (chord, tolerance) = (Curve2::Line(a, b), self.graph.tolerance);
        let is_true =
            self.trust == Trust::AsDrawn || points.iter().all(|p| chord.distance(p) <= TRUE_TO_SHAPE * tolerance.size);
        (is_true && chord.length() > LEAST_SLANT * tolerance.size).then_some(chord)
    }

    fn arc(&self, points: &[Point2], allowed: f64) -> Option<Curve2> {
        let fits = |(c, r): &(Point2, f64), near: f64| points.iter().all(|p| ((p - c).norm() - r).abs() <= near);
        let mut known = self.known().filter_map(Curve2::circle).filter(|circle| fits(circle, self.near));
        let error = |(c, r): &(Point2, f64)| points.iter().map(|p| ((p - c).norm() - r).abs()).fold(0.0, f64::max);
        let known = match self.trust {
            Trust::AsDrawn => known.next(),
            // A short piece of a true arc is near its neighbour's circle too.
            Trust::Confirmed => {
                let is_own = |circle: &(Point2, f64)| allowed > 0.0 && self.is_exact_arc(points, circle);
                let nearest = known.min_by(|a, b| error(a).total_cmp(&error(b)));
                circle_through(points)
                    .filter(|own| is_own(own) && nearest.is_none_or(|other| !is_own(&other)))
                    .or(nearest)
            }
        };
        let (center, radius) = known.or_else(|| {
            let chord = Curve2::Line(points[0], points[SAMPLES]);
            let bent = points.iter().any(|p| chord.distance(p) > LEAST_SAG * self.near);
            let fitted = circle_through(points).filter(|circle| bent && fits(circle, allowed))?;
            Some(Some(self.rounded(fitted)).filter(|circle| fits(circle, self.near)).unwrap_or(fitted))
        })?;
        let angle = |p: &Point2| (p.y - center.y).atan2(p.x - center.x);
        let (mut here, mut span) = (angle(&points[0]), [angle(&points[0]); 2]);
        for p in points {
            here += wrapped(angle(p) - here);
            span = [span[0].min(here), span[1].max(here)];
        }
        Some(Curve2::arc(center, radius, span[0], (span[1] - span[0]).min(std::f64::consts::TAU)))
    }

    /// Whether points lie on a circle as closely as those of an arc do, and bend enough to tell.
    fn is_exact_arc(&self, points: &[Point2], (center, radius): &(Point2, f64)) -> bool {
        let sag = Curve2::Line(points[0], points[SAMPLES]).distance(&points[SAMPLES / 2]);
        let is_on = |p: &Point2| ((p - center).norm() - radius).abs() <= self.graph.tolerance.point / 10.0;
        sag > self.near / LEAST_SAG && points.iter().all(is_on)
    }

    /// The circle moved so that it touches the exact lines that are probably its silhouettes.
    fn rounded(&self, (mut center, radius): (Point2, f64)) -> (Point2, f64) {
        let sides = [0, 1].map(|k| [-radius, radius].map(|by| self.level(k, center[k] + by)));
        let across = sides.iter().find_map(|[low, high]| Some((high.as_ref()? - low.as_ref()?) / 2.0));
        let to_side = |k: usize| Some((sides[k][0].or(sides[k][1])? - self.level(k, center[k])?).abs());
        let exact = across.or_else(|| to_side(0)).or_else(|| to_side(1)).unwrap_or(radius);
        for (k, [low, high]) in sides.into_iter().enumerate() {
            let by_side = low.map(|low| low + exact).or(high.map(|high| high - exact));
            center[k] = by_side.or(self.level(k, center[k])).unwrap_or(center[k]);
        }
        let mut shared = self.known().filter_map(Curve2::circle).map(|circle| circle.0);
        (shared.find(|other| (other - center).norm() <= self.near).unwrap_or(center), exact)
    }
}
