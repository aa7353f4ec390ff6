//! What a view speaks of: the zones in which it is valid, what is cut away in each, and where it is hatched.
//!
//! Lines of sight are parallel, so each zone can be judged alone. A full section is one zone, an offset section one for
//! each plane, a half or local section a cut zone before a whole one, and a detail one zone with a window.

use crate::geom::{Curve2, Point2, Polygon, Vector2};

/// The default is that of a plain view, which shows the whole part everywhere.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Scope {
    /// The first that holds a point governs it. If there are zones and none holds it, the view says nothing there.
    pub zones: Vec<Zone>,
    /// The view says nothing this near to the border of a zone, where break lines and steps are drawn.
    pub margin: f64,
    /// Points at which the cut is in the material. Each stands for the area that the view's lines enclose round it.
    pub hatched: Vec<Point2>,
    /// Points at which it is not.
    pub blank: Vec<Point2>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Zone {
    /// `None` is everywhere.
    pub window: Option<Polygon>,
    pub cut: Option<Cut>,
}

/// A cutting plane, square to the line of sight. All that is nearer to the viewer is taken away.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Cut {
    /// In the view's frame, towards the viewer.
    pub height: f64,
    /// Whether what lies behind the plane may be left out, as in a cross-section.
    pub is_slice: bool,
}

impl Cut {
    pub fn at(height: f64) -> Self {
        Self { height, is_slice: false }
    }
}

impl Scope {
    /// That of a full section.
    pub fn behind(cut: Cut) -> Self {
        Self { zones: vec![Zone { window: None, cut: Some(cut) }], ..Self::default() }
    }

    /// Whether the view shows all of the part, with nothing cut away.
    pub fn is_whole(&self) -> bool {
        self.zones.is_empty()
    }

    pub fn is_section(&self) -> bool {
        self.zones.iter().any(|zone| zone.cut.is_some())
    }

    /// The position of the zone that governs a point. `None` where the view says nothing, and in a whole view.
    /// `near` is the least margin.
    pub fn zone_at(&self, p: &Point2, near: f64) -> Option<usize> {
        for (k, zone) in self.zones.iter().enumerate() {
            match &zone.window {
                Some(window) if window.distance(p) <= self.margin.max(near) => return None,
                Some(window) if !window.contains(p) => {}
                _ => return Some(k),
            }
        }
        None
    }

    /// The parameters at which a curve may pass from one zone into another, or into the margin. In no order.
    pub fn borders_along(&self, curve: &Curve2, near: f64) -> Vec<f64> {
        let windows = self.zones.iter().filter_map(|zone| zone.window.as_ref());
        windows.flat_map(|window| window.approaches(curve, self.margin.max(near), near)).collect()
    }

    /// The parts of a curve that are in a zone, each with that zone's position.
    pub fn divide(&self, curve: &Curve2, near: f64) -> Vec<(usize, Curve2)> {
        let mut stops = self.borders_along(curve, near);
        stops.extend([0.0, 1.0]);
        stops.sort_by(f64::total_cmp);
        let mut runs: Vec<(Option<usize>, [f64; 2])> = Vec::new();
        for pair in stops.windows(2).filter(|pair| pair[0] < pair[1]) {
            let zone = self.zone_at(&curve.at(pair[0].midpoint(pair[1])), near);
            match runs.last_mut() {
                Some((last, span)) if *last == zone => span[1] = pair[1],
                _ => runs.push((zone, [pair[0], pair[1]])),
            }
        }
        let part = |[from, to]: [f64; 2]| if to - from < 1.0 { curve.part(from, to) } else { curve.clone() };
        runs.into_iter().filter_map(|(zone, span)| Some((zone?, part(span)))).collect()
    }

    pub fn speaks_of(&self, p: &Point2, near: f64) -> bool {
        self.is_whole() || self.zone_at(p, near).is_some()
    }

    /// The cut that governs a point, if there is one.
    pub fn cut_at(&self, p: &Point2, near: f64) -> Option<Cut> {
        self.zones[self.zone_at(p, near)?].cut
    }

    /// Makes a hatched point blank, or a blank one hatched.
    pub fn reverse_hatching(&mut self, p: &Point2, near: f64) {
        let take = |points: &mut Vec<Point2>| points.extract_if(.., |q| (*q - p).norm() <= near).collect::<Vec<_>>();
        let (hatched, blank) = (take(&mut self.hatched), take(&mut self.blank));
        self.hatched.extend(blank);
        self.blank.extend(hatched);
    }

    pub fn shift(&mut self, by: Vector2) {
        self.points_mut().for_each(|p| *p += by);
    }

    pub fn scale(&mut self, factor: f64) {
        self.points_mut().for_each(|p| *p *= factor);
        self.zones.iter_mut().filter_map(|zone| zone.cut.as_mut()).for_each(|cut| cut.height *= factor);
        self.margin *= factor;
    }

    fn points_mut(&mut self) -> impl Iterator<Item = &mut Point2> {
        let corners =
            self.zones.iter_mut().filter_map(|zone| zone.window.as_mut()).flat_map(|window| &mut window.corners);
        corners.chain(&mut self.hatched).chain(&mut self.blank)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geom::Bounds;

    #[test]
    fn a_line_across_a_half_section_is_in_both_zones_but_for_the_margin() {
        let right = Polygon::of_box(&Bounds::of([Point2::new(0.0, -9.0), Point2::new(9.0, 9.0)]));
        let zones = vec![Zone { window: Some(right), cut: Some(Cut::at(1.0)) }, Zone { window: None, cut: None }];
        let scope = Scope { zones, margin: 0.5, ..Scope::default() };
        let parts = scope.divide(&Curve2::Line(Point2::new(-4.0, 1.0), Point2::new(4.0, 1.0)), 1e-6);
        let found: Vec<_> = parts.iter().map(|(zone, part)| (*zone, part.ends().map(|p| p.x))).collect();
        assert_eq!(found, [(1, [-4.0, -0.5]), (0, [0.5, 4.0])]);
        let on_the_border = Curve2::Line(Point2::new(0.0, -1.0), Point2::new(0.0, 1.0));
        assert!(scope.divide(&on_the_border, 1e-6).is_empty());
    }
}
