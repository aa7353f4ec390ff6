//! What a view shows at a point, and along the image of a curve.

use super::{Stroke, StrokeId, ViewGraph};
use crate::base::ids::Id;
use crate::geom::{Bounds, Curve2, Curve3, Point2, Vector2};

/// A range of a curve's parameter, ascending.
pub(crate) type Span = [f64; 2];

/// The union of the spans, ascending, with gaps up to `gap` closed.
pub(crate) fn united(mut spans: Vec<Span>, gap: f64) -> Vec<Span> {
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    spans.dedup_by(|next, kept| {
        let joins = next[0] <= kept[1] + gap;
        if joins {
            kept[1] = kept[1].max(next[1]);
        }
        joins
    });
    spans
}

impl ViewGraph {
    /// How far from its true place a stroke may be.
    pub fn slack(&self, stroke: &Stroke) -> f64 {
        if stroke.is_rough() { self.tolerance.spline } else { self.tolerance.point }
    }

    /// How far beyond its slack a stroke may be from the image of this curve. Only a line or a circle is drawn exactly.
    pub fn leeway(&self, curve: &Curve3) -> f64 {
        let is_exact = || {
            curve.is_line()
                || self.frame.flatten_curve(curve).circle().is_some()
                || curve.circle().is_some() && self.is_edge_on(curve)
        };
        if self.leeway == 0.0 || is_exact() { 0.0 } else { self.leeway }
    }

    fn is_edge_on(&self, curve: &Curve3) -> bool {
        let normal = crate::geom::unit(curve.velocity(0.0).cross(&curve.velocity(0.5)));
        normal.dot(&self.frame.z).abs() <= self.tolerance.angle()
    }

    /// The most that any curve has.
    pub fn most_leeway(&self) -> f64 {
        self.leeway
    }

    /// The strokes that pass through `p`, give or take their slack and `margin`, each with its parameter there.
    pub fn strokes_at(&self, p: &Point2, margin: f64) -> Vec<(StrokeId, f64)> {
        let mut found = Vec::new();
        self.index.near(&Bounds::around(*p, margin), |k| {
            let stroke = &self.strokes[StrokeId::new(k)];
            let (t, distance) = stroke.curve.nearest(p);
            if distance <= self.slack(stroke) + margin {
                found.push((StrokeId::new(k), t));
            }
        });
        found
    }

    pub fn is_inked(&self, p: &Point2, margin: f64) -> bool {
        self.has_stroke(p, margin, |slack| slack + margin)
    }

    /// Whether a stroke passes within its slack or within `reach`, whichever is more.
    pub(super) fn is_near_ink(&self, p: &Point2, reach: f64) -> bool {
        self.has_stroke(p, reach, |slack| slack.max(reach))
    }

    /// `allowed` gives the distance for a stroke's slack, and adds no more than `margin` to that.
    fn has_stroke(&self, p: &Point2, margin: f64, allowed: impl Fn(f64) -> f64) -> bool {
        let mut inked = false;
        self.index.near(&Bounds::around(*p, margin), |k| {
            let stroke = &self.strokes[StrokeId::new(k)];
            inked = inked || stroke.curve.distance(p) <= allowed(self.slack(stroke));
        });
        inked
    }

    /// The strokes whose boxes meet `window`.
    pub fn strokes_near(&self, window: &Bounds<2>) -> Vec<StrokeId> {
        let mut found = Vec::new();
        self.index.near(window, |k| found.push(StrokeId::new(k)));
        found
    }

    /// Whether the view sees the curve end-on, as a point.
    pub fn is_end_on(&self, curve: &Curve3) -> bool {
        matches!(curve, Curve3::Line(a, b) if self.frame.flatten_vector(&(b - a)).norm() <= self.tolerance.point)
    }

    /// The stretches of a curve in space whose image is drawn. The image must not double back.
    pub fn coverage(&self, curve: &Curve3) -> Vec<Span> {
        let image = self.frame.flatten_curve(curve);
        if self.is_end_on(curve) {
            return if self.is_inked(&image.at(0.5), 0.0) { vec![[0.0, 1.0]] } else { Vec::new() };
        }
        let window = Bounds::of(image.ends());
        let (mut spans, mut gap) = (Vec::new(), self.tolerance.point);
        self.index.along(&if image.is_line() { window } else { image.bounds() }, |k| {
            let (stroke, before) = (&self.strokes[StrokeId::new(k)], spans.len());
            overlap(&image, &stroke.curve, self.slack(stroke), &mut spans);
            if spans.len() > before {
                gap = gap.max(self.slack(stroke));
            }
        });
        united(spans, gap / window.diagonal())
    }

    /// Whether the whole image of a candidate edge is drawn. Lines that a curve cuts off end only roughly where
    /// they should, so `margin` at each end is not looked at.
    pub(super) fn is_inked_along(&self, curve: &Curve3, margin: f64) -> bool {
        if self.is_end_on(curve) {
            return true;
        }
        let image = self.frame.flatten_curve(curve);
        let length = image.length();
        if length <= 2.0 * margin {
            return self.is_inked(&image.at(0.5), margin);
        }
        let trim = margin / length;
        if curve.is_line() {
            return united(self.coverage(curve), trim).iter().any(|span| span[0] <= trim && span[1] >= 1.0 - trim);
        }
        const SAMPLES: usize = 5;
        let leeway = self.leeway(curve);
        let drawn = |p: Point2| self.is_near_ink(&p, leeway);
        let beside = |t: f64| drawn(image.at(t)) || image.ends().iter().any(|e| (e - image.at(t)).norm() <= margin);
        (0..SAMPLES).all(|k| beside((k as f64 + 0.47) / SAMPLES as f64))
    }
}

/// Adds the stretches of `image` that lie on `stroke`. Two curves part only where one of them ends.
fn overlap(image: &Curve2, stroke: &Curve2, near: f64, spans: &mut Vec<Span>) {
    if let (Curve2::Line(a, b), Curve2::Line(p, q)) = (image, stroke) {
        let [s, t] = [p, q].map(|end| ((end - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0));
        if (s - t).abs() * (b - a).norm() > near && [s, t].iter().all(|&t| stroke.distance(&image.at(t)) <= near) {
            spans.push([s.min(t), s.max(t)]);
        }
        return;
    }
    if image.is_line() && matches!(stroke, Curve2::Ellipse(_)) {
        return;
    }
    let feet = stroke.ends().map(|end| image.nearest(&end));
    let mut stops: Vec<_> = feet.iter().filter(|foot| foot.1 <= near).map(|foot| foot.0).chain([0.0, 1.0]).collect();
    if let Curve2::Spline(_) = stroke {
        // A spline that is a flat curve seen edge-on can double back.
        let turns = [Vector2::x(), Vector2::y()].map(|axis| stroke.extremes(&axis));
        let feet = turns.iter().flatten().take(8).map(|&t| image.nearest(&stroke.at(t)));
        stops.extend(feet.filter(|foot| foot.1 <= near).map(|foot| foot.0));
    }
    stops.sort_by(f64::total_cmp);
    for pair in stops.windows(2).filter(|pair| (image.at(pair[1]) - image.at(pair[0])).norm() > near) {
        let on = |k: &f64| stroke.distance(&image.at(pair[0] + k * (pair[1] - pair[0]))) <= near;
        if [0.5, 0.1, 0.9].iter().all(on) {
            spans.push([pair[0], pair[1]]);
        }
    }
}

impl ViewGraph {
    /// The strokes, cut at the nodes and wherever their style changes.
    pub fn pieces(&self) -> Vec<(StrokeId, Span)> {
        self.pieces_between(self.nodes.iter().map(|node| node.at))
    }

    /// The strokes, cut at the given points and wherever their style changes.
    pub fn pieces_between(&self, points: impl Iterator<Item = Point2>) -> Vec<(StrokeId, Span)> {
        let mut cuts = self
            .strokes
            .map(|stroke| [0.0, 1.0].iter().chain(stroke.visible.iter().flatten()).copied().collect::<Vec<_>>());
        for p in points {
            self.strokes_at(&p, 0.0).into_iter().for_each(|(stroke, t)| cuts[stroke].push(t));
        }
        let mut pieces = Vec::new();
        for (id, stroke) in self.strokes.entries() {
            let least = 2.0 * self.tolerance.point / stroke.curve.length();
            cuts[id].sort_by(f64::total_cmp);
            pieces.extend(cuts[id].windows(2).filter(|t| t[1] - t[0] > least).map(|t| (id, [t[0], t[1]])));
        }
        pieces
    }
}
