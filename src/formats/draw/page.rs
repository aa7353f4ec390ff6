//! Where the views of a drawing go on a sheet.
//!
//! The standard views line up round the front view, in first or third angle. Any other view goes to their right.

use crate::geom::{Bounds, Curve2, Point2, Vector2};
use crate::sheet::drawing::{Angle, Drawing, Problem, Side, Style, View};
use crate::sheet::layout::Survey;
use crate::sheet::marks::Text;

/// The space between views, the height of letters and the width of a visible line, as shares of the largest view.
const GAP: f64 = 0.25;
const LETTERS: f64 = 0.035;
const PEN: f64 = 0.004;
/// A letter is at most about this much wider than it is high.
pub(super) const LETTER_WIDTH: f64 = 0.9;
/// The lengths of a hidden line's dash and gap, in widths of a visible line.
pub(super) const DASHES: [f64; 2] = [5.0, 2.5];
/// The same for the long dash, gap, short dash and gap of a chain line.
pub(super) const CHAIN: [f64; 4] = [14.0, 2.5, 2.0, 2.5];

/// Everything on a sheet, in its place, in millimetres. Y is up.
#[derive(Clone, Debug)]
pub(crate) struct Page {
    pub(super) curves: Vec<(Layer, Curve2)>,
    pub(super) arrowheads: Vec<[Point2; 3]>,
    /// First that of each view.
    pub(super) captions: Vec<Caption>,
    pub(super) marks: Vec<Mark>,
    /// The diagonal of the largest view.
    size: f64,
    pub(super) places: Vec<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layer {
    Visible,
    Hidden,
    Hatch,
    Centre,
    Cutting,
    /// The arrows of a cutting line.
    Symbol,
}

#[derive(Clone, Debug)]
pub(super) struct Caption {
    pub text: String,
    /// The left end of the baseline.
    pub at: Point2,
}

/// A problem, to be drawn over the lines.
#[derive(Clone, Debug)]
pub(super) struct Mark {
    /// Its position in the list of problems, from 1.
    pub number: usize,
    pub problem: Problem,
    pub points: Vec<Point2>,
}

#[derive(Clone, Debug)]
pub(super) struct Place {
    name: String,
    /// From the view's coordinates to the page's.
    pub shift: Vector2,
    /// The view's box on the page.
    pub bounds: Bounds<2>,
}

impl Page {
    pub fn new(drawing: &Drawing, angle: Angle) -> Self {
        let mut page = Self::without_notes(drawing, angle);
        page.note_angle(drawing, angle);
        page
    }

    /// A sheet's own lines where they are. Those that were set aside are symbols.
    pub fn of_survey(survey: &Survey) -> Self {
        let layer = |style| match style {
            Some(Style::Visible) => Layer::Visible,
            Some(Style::Hidden) => Layer::Hidden,
            None => Layer::Symbol,
        };
        let caption = |text: &Text| Caption { text: text.text.clone(), at: text.at };
        Self {
            curves: survey.lines.iter().map(|(curve, style)| (layer(*style), curve.clone())).collect(),
            arrowheads: Vec::new(),
            captions: survey.texts.iter().map(caption).collect(),
            marks: Vec::new(),
            size: survey.views.iter().map(|view| view.1.diagonal()).reduce(f64::max).unwrap_or(1.0),
            places: Vec::new(),
        }
    }

    pub fn without_notes(drawing: &Drawing, angle: Angle) -> Self {
        let size = Some(drawing.size()).filter(|&size| size > 0.0).unwrap_or(1.0);
        let sides = sides(&drawing.views);
        let places = places(&drawing.views, &sides, angle, GAP * size);
        let mut page = Self {
            curves: Vec::new(),
            arrowheads: Vec::new(),
            captions: Vec::new(),
            marks: Vec::new(),
            size,
            places: Vec::new(),
        };
        for (view, place) in drawing.views.iter().zip(&places) {
            let layer = |style| if style == Style::Hidden { Layer::Hidden } else { Layer::Visible };
            page.curves.extend(view.lines.iter().map(|line| (layer(line.style), line.curve.shifted(place.shift))));
            let at = place.bounds.low - Vector2::y() * 2.0 * page.letters();
            page.captions.push(Caption { text: view.name.clone(), at });
        }
        page.places = places;
        page
    }

    /// Notes the angle, if it says where any view goes.
    pub fn note_angle(&mut self, drawing: &Drawing, angle: Angle) {
        if sides(&drawing.views).iter().flatten().count() > 1 {
            self.note(if angle == Angle::First { "FIRST ANGLE PROJECTION" } else { "THIRD ANGLE PROJECTION" });
        }
    }

    /// Adds a line of text under everything else.
    pub fn note(&mut self, text: &str) {
        let at = self.bounds().low - Vector2::y() * 2.0 * self.letters();
        self.captions.push(Caption { text: text.to_owned(), at });
    }

    /// Adds lines, in its own coordinates, to the view at this position in the drawing.
    pub(super) fn add(&mut self, view: usize, layer: Layer, lines: &[Curve2]) {
        self.curves.extend(lines.iter().map(|line| (layer, line.shifted(self.places[view].shift))));
    }

    pub(super) fn marked(mut self, problems: &[Problem]) -> Self {
        for (problem, number) in problems.iter().zip(1..).filter(|(problem, _)| !problem.points.is_empty()) {
            if let Some(place) = self.places.iter().find(|place| place.name == problem.view) {
                let points = problem.points.iter().map(|&p| place.bounds.low + Vector2::from(p)).collect();
                self.marks.push(Mark { number, problem: problem.clone(), points });
            }
        }
        self
    }

    pub(super) fn letters(&self) -> f64 {
        LETTERS * self.size
    }

    pub(super) fn pen(&self) -> f64 {
        PEN * self.size
    }

    pub(super) fn bounds(&self) -> Bounds<2> {
        let extent = |text: &str| Vector2::new(LETTER_WIDTH * text.chars().count() as f64, 1.0) * self.letters();
        let captions = self.captions.iter().flat_map(|caption| [caption.at, caption.at + extent(&caption.text)]);
        let points = Bounds::of(
            captions
                .chain(self.arrowheads.concat())
                .chain(self.marks.iter().flat_map(|mark| mark.points.iter().copied())),
        );
        let views = Bounds::all(self.places.iter().map(|place| place.bounds));
        let lines = || Bounds::all(self.curves.iter().map(|(_, curve)| curve.bounds()));
        let all = if self.places.is_empty() { lines() } else { views }.union(&points);
        if all.is_empty() { Bounds::around(Point2::origin(), 0.0) } else { all }
    }
}

/// The side that each view is the first to show.
fn sides(views: &[View]) -> Vec<Option<Side>> {
    let first = |side: &Side| views.iter().position(|view| view.frame == side.frame());
    (0..views.len()).map(|k| Side::ALL.into_iter().find(|side| first(side) == Some(k))).collect()
}

fn places(views: &[View], sides: &[Option<Side>], angle: Angle, gap: f64) -> Vec<Place> {
    let place = |view: &View| {
        let bounds = if view.lines.is_empty() { Bounds::around(Point2::origin(), 0.0) } else { view.bounds() };
        Place { name: view.name.clone(), shift: Vector2::zeros(), bounds }
    };
    let mut places: Vec<_> = views.iter().map(place).collect();
    let (row, column) = match angle {
        Angle::Third => ([Side::Left, Side::Front, Side::Right, Side::Back], [Side::Bottom, Side::Front, Side::Top]),
        Angle::First => ([Side::Right, Side::Front, Side::Left, Side::Back], [Side::Top, Side::Front, Side::Bottom]),
    };
    let position = |side: &Side| sides.iter().position(|shown| *shown == Some(*side));
    for (axis, line, across) in [(0, &row[..], &column[..]), (1, &column[..], &row[..])] {
        let mut next = 0.0;
        for side in line {
            // The views that cross this line at the front view move with it, whether or not it is drawn.
            let together = if *side == Side::Front { across } else { std::slice::from_ref(side) };
            let members: Vec<_> = together.iter().filter_map(position).collect();
            let bounds = Bounds::all(members.iter().map(|&k| places[k].bounds));
            members.iter().for_each(|&k| places[k].slide(axis, next - bounds.low[axis]));
            next += if members.is_empty() { 0.0 } else { bounds.extent()[axis] + gap };
        }
    }
    let mut used = Bounds::all(places.iter().zip(sides).filter(|(_, side)| side.is_some()).map(|(p, _)| p.bounds));
    for (place, _) in places.iter_mut().zip(sides).filter(|(_, side)| side.is_none()) {
        // Half a gap out of line, so that it is not taken for a neighbour of the front view.
        let corner = if used.is_empty() { Point2::origin() } else { Point2::new(used.high.x + gap, gap / 2.0) };
        (0..2).for_each(|axis| place.slide(axis, corner[axis] - place.bounds.low[axis]));
        used = used.union(&place.bounds);
    }
    places
}

impl Place {
    fn slide(&mut self, axis: usize, by: f64) {
        self.shift[axis] += by;
        self.bounds.low[axis] += by;
        self.bounds.high[axis] += by;
    }
}
