//! What a page holds, in millimetres of paper with Y up, whichever format it is written in.

use std::f64::consts::TAU;

use super::template::{HiddenLines, Template};

pub type Point = nalgebra::Vector2<f64>;

/// A hidden line's dash and gap, and a centre line's long dash, gap, short dash and gap.
const DASHES: [f64; 2] = [2.0, 1.0];
const CHAIN: [f64; 4] = [6.0, 1.0, 1.0, 1.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Visible,
    Hidden,
    Centre,
    Annotation,
    Frame,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Path(Vec<Point>),
    Arc(Arc),
    Fill(Vec<Point>),
    /// It starts `at`, and runs up the page if it is `turned`.
    Text {
        at: Point,
        height: f64,
        turned: bool,
        words: String,
    },
}

/// Counter-clockwise, in radians.
#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub center: Point,
    pub radius: f64,
    pub start: f64,
    pub sweep: f64,
}

pub struct Page {
    pub size: Point,
    pub marks: Vec<(Role, Shape)>,
}

pub fn point(x: f64, y: f64) -> Point {
    Point::new(x, y)
}

pub fn heading(angle: f64) -> Point {
    point(angle.cos(), angle.sin())
}

impl Role {
    pub const ALL: [Self; 5] = [Self::Visible, Self::Hidden, Self::Centre, Self::Annotation, Self::Frame];

    pub fn layer(self) -> &'static str {
        ["Visible", "Hidden", "Centre", "Dimensions", "Border"][self as usize]
    }

    pub fn width(self, template: &Template) -> f64 {
        template.pens[usize::from(!matches!(self, Self::Visible | Self::Frame))]
    }

    pub fn pattern(self, template: &Template) -> &'static [f64] {
        match self {
            Self::Hidden if template.hidden == HiddenLines::Dashed => &DASHES,
            Self::Centre => &CHAIN,
            _ => &[],
        }
    }
}

impl Arc {
    pub fn at(&self, share: f64) -> Point {
        self.center + heading(self.start + self.sweep * share) * self.radius
    }

    pub fn is_full(&self) -> bool {
        self.sweep >= TAU
    }
}

impl Shape {
    pub fn circle(center: Point, radius: f64) -> Self {
        Self::Arc(Arc { center, radius, start: 0.0, sweep: TAU })
    }

    pub fn shifted(&self, by: Point) -> Self {
        let mut shape = self.clone();
        match &mut shape {
            Self::Path(points) | Self::Fill(points) => points.iter_mut().for_each(|p| *p += by),
            Self::Arc(Arc { center: at, .. }) | Self::Text { at, .. } => *at += by,
        }
        shape
    }

    /// A line or an arc as loose dashes, stretched so that it begins and ends with one.
    pub fn dashes(&self) -> Vec<Self> {
        let [dash, gap] = DASHES;
        let spans = |length: f64| {
            let count = ((length + gap) / (dash + gap)).round().max(1.0);
            let whole = count * (dash + gap) - gap;
            (0..count as u32).map(move |k| [0.0, dash].map(|end| (f64::from(k) * (dash + gap) + end) / whole))
        };
        match self {
            Self::Path(points) => {
                let step = points[1] - points[0];
                spans(step.norm()).map(|span| Self::Path(span.map(|share| points[0] + step * share).into())).collect()
            }
            &Self::Arc(arc) => {
                let part = |[from, to]: [f64; 2]| {
                    Self::Arc(Arc { start: arc.start + arc.sweep * from, sweep: arc.sweep * (to - from), ..arc })
                };
                spans(arc.radius * arc.sweep).map(part).collect()
            }
            _ => panic!("{self:?} is no line"),
        }
    }
}

impl Page {
    pub fn add(&mut self, role: Role, shape: Shape) {
        self.marks.push((role, shape));
    }

    pub fn line(&mut self, role: Role, from: Point, to: Point) {
        self.add(role, Shape::Path(vec![from, to]));
    }

    pub fn rectangle(&mut self, role: Role, low: Point, high: Point) {
        self.add(role, Shape::Path(vec![low, point(high.x, low.y), high, point(low.x, high.y), low]));
    }

    pub fn text(&mut self, role: Role, at: Point, words: &str) {
        self.add(role, Shape::Text { at, height: 3.0, turned: false, words: words.to_owned() });
    }
}
