//! What a page holds, in millimetres of paper with Y up, whichever format it is written in.

use std::f64::consts::TAU;

use super::template::{CuttingLine, HiddenLines, Template};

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
    Hatch,
    Cutting,
    /// A thick end or corner of a cutting line.
    CuttingEnd,
}

#[derive(Clone, Debug)]
pub enum Shape {
    Path(Vec<Point>),
    Arc(Arc),
    Fill(Vec<Point>),
    Hatching(Hatching),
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

/// How a file holds hatching that is not loose lines.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fill {
    /// A hatch entity, or a fill with a pattern.
    Pattern,
    /// Long lines under a clipping path.
    Clipped,
}

#[derive(Clone, Debug)]
pub struct Hatching {
    pub loops: Vec<Vec<Point>>,
    /// The corners of the room that is left for a text.
    pub text_box: Option<Vec<Point>>,
    pub fill: Fill,
    pub angle: f64,
    pub pitch: f64,
    /// For each family of lines: whether it is square to the angle, and its place as a share of the pitch.
    pub families: Vec<(bool, f64)>,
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
    pub const ALL: [Self; 8] = [
        Self::Visible,
        Self::Hidden,
        Self::Centre,
        Self::Annotation,
        Self::Frame,
        Self::Hatch,
        Self::Cutting,
        Self::CuttingEnd,
    ];

    pub fn layer(self) -> &'static str {
        ["Visible", "Hidden", "Centre", "Dimensions", "Border", "Hatch", "Cut", "CutEnds"][self as usize]
    }

    pub fn width(self, template: &Template) -> f64 {
        let is_thick = match self {
            Self::Cutting => matches!(template.cutting_line, CuttingLine::Dashed | CuttingLine::Phantom),
            _ => matches!(self, Self::Visible | Self::Frame | Self::CuttingEnd),
        };
        template.pens[usize::from(!is_thick)]
    }

    pub fn pattern(self, template: &Template) -> &'static [f64] {
        match self {
            Self::Hidden if template.hidden == HiddenLines::Dashed => &DASHES,
            Self::Cutting if template.cutting_line == CuttingLine::Dashed => &[6.0, 1.5],
            Self::Cutting if template.cutting_line == CuttingLine::Phantom => &[12.0, 1.5, 3.0, 1.5, 3.0, 1.5],
            Self::Centre | Self::Cutting => &CHAIN,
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

impl Hatching {
    /// What lies inside an odd number of them is hatched.
    pub fn rings(&self) -> impl Iterator<Item = &Vec<Point>> {
        self.loops.iter().chain(&self.text_box)
    }

    pub fn bounds(&self) -> [Point; 2] {
        let corners = self.loops.iter().flatten();
        corners.fold([self.loops[0][0]; 2], |[low, high], p| [low.inf(p), high.sup(p)])
    }

    /// The lines of one square cell of the pattern, before it is turned.
    pub fn cell(&self) -> impl Iterator<Item = [Point; 2]> {
        self.families.iter().map(|&(is_square, share)| {
            [0.0, 1.0].map(|end| self.pitch * if is_square { point(share, end) } else { point(end, share) })
        })
    }

    /// Lines that reach past the loops on all sides.
    pub fn long_lines(&self) -> Vec<[Point; 2]> {
        let [low, high] = self.bounds();
        let (middle, reach) = ((low + high) / 2.0, (high - low).norm() / 2.0 + 1.0);
        let count = (reach / self.pitch) as i32;
        let family = |&(is_square, share): &(bool, f64)| {
            let along = heading(self.angle + if is_square { TAU / 4.0 } else { 0.0 });
            let through = move |k: i32| middle + point(-along.y, along.x) * self.pitch * (f64::from(k) + share);
            (-count - 1..=count).map(move |k| [-reach, reach].map(|end| through(k) + along * end))
        };
        self.families.iter().flat_map(family).collect()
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
            Self::Hatching(_) => panic!("hatching is made in its place"),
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
