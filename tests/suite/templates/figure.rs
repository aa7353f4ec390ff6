//! One view of a part as the library projects it, in shapes of the page.

use std::f64::consts::TAU;

use orthosat::{Budget, Hidden, NamedView, ProjectOptions, Projection, Solid};
use serde_json::Value;

use super::marks::{Arc, Point, Role, Shape, heading, point};
use super::template::Picture;

/// An ellipse is printed as chords, so many to a whole turn.
const CHORDS: f64 = 96.0;

pub struct Figure {
    pub marks: Vec<(Role, Shape)>,
    pub low: Point,
    pub high: Point,
}

impl Figure {
    pub fn view(solid: &Solid, view: NamedView, scale: f64) -> Self {
        let mut options = ProjectOptions::default();
        options.views = vec![view];
        Self::projected(solid, &options, scale)
    }

    pub fn picture(solid: &Solid, picture: Picture) -> Self {
        let mut options = ProjectOptions::default();
        (options.normal, options.up, options.hidden) = (Some(picture.from), Some(picture.up), Hidden::Omitted);
        Self::projected(solid, &options, picture.scale)
    }

    /// The last view that the options give.
    pub fn projected(solid: &Solid, options: &ProjectOptions, scale: f64) -> Self {
        let json = Projection::of(solid, options, &Budget::default()).unwrap().to_json();
        let drawing: Value = serde_json::from_str(&json).unwrap();
        let view = drawing["views"].as_array().unwrap().last().unwrap();
        assert!(view["splines"].is_null(), "these parts have only lines and conics");
        let curves = ["lines", "arcs", "ellipses"].into_iter().filter_map(|kind| view[kind].as_array());
        let role = |curve: &Value| if curve["hidden"] == true { Role::Hidden } else { Role::Visible };
        let marks: Vec<_> = curves.flatten().map(|curve| (role(curve), shape(curve, scale))).collect();
        let reached = marks.iter().flat_map(|(_, shape)| match shape {
            Shape::Arc(arc) => (0..=4).map(|k| arc.at(f64::from(k) / 4.0)).collect(),
            Shape::Path(points) => points.clone(),
            _ => Vec::new(),
        });
        let nothing = (Point::repeat(f64::MAX), Point::repeat(f64::MIN));
        let (low, high) = reached.fold(nothing, |(low, high), p| (low.inf(&p), high.sup(&p)));
        Self { marks, low, high }
    }

    pub fn size(&self) -> Point {
        self.high - self.low
    }

    /// The figure with its lower left corner at this place.
    pub fn placed(self, corner: Point) -> Self {
        let step = corner - self.low;
        let marks = self.marks.iter().map(|(role, shape)| (*role, shape.shifted(step))).collect();
        Self { marks, low: corner, high: self.high + step }
    }

    /// The figure after a quarter turn to the left.
    pub fn turned(self) -> Self {
        let turn = |p: &Point| point(-p.y, p.x);
        let turned = |(role, shape): (Role, Shape)| match shape {
            Shape::Path(points) => (role, Shape::Path(points.iter().map(turn).collect())),
            Shape::Arc(arc) => {
                (role, Shape::Arc(Arc { center: turn(&arc.center), start: arc.start + TAU / 4.0, ..arc }))
            }
            _ => panic!("{shape:?} is no line"),
        };
        let [a, b] = [&self.low, &self.high].map(turn);
        Self { marks: self.marks.into_iter().map(turned).collect(), low: a.inf(&b), high: a.sup(&b) }
    }

    /// The visible circles, the largest first.
    pub fn circles(&self) -> Vec<Arc> {
        let circle = |mark: &(Role, Shape)| match mark {
            (Role::Visible, Shape::Arc(arc)) if arc.is_full() => Some(*arc),
            _ => None,
        };
        let mut circles: Vec<_> = self.marks.iter().filter_map(circle).collect();
        circles.sort_by(|a, b| b.radius.total_cmp(&a.radius));
        circles
    }
}

fn shape(curve: &Value, scale: f64) -> Shape {
    let pair = |key: &str| point(curve[key][0].as_f64().unwrap(), curve[key][1].as_f64().unwrap()) * scale;
    let angle = |key: &str| curve[key].as_f64().map(f64::to_radians);
    let start = angle("start").unwrap_or(0.0);
    let sweep = angle("end").map_or(TAU, |end| end - start);
    if let Some(radius) = curve["radius"].as_f64() {
        return Shape::Arc(Arc { center: pair("center"), radius: radius * scale, start, sweep });
    }
    let Some(rotation) = angle("rotation") else { return Shape::Path(vec![pair("from"), pair("to")]) };
    let count = (sweep / TAU * CHORDS).ceil();
    let at = |k: u32| {
        let local = heading(start + sweep * f64::from(k) / count).component_mul(&pair("radii"));
        pair("center") + nalgebra::Rotation2::new(rotation) * local
    };
    Shape::Path((0..=count as u32).map(at).collect())
}
