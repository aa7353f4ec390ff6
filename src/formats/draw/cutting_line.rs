//! What a sheet says of a section: the cutting line with its arrows and letters, the caption, and the centre line.

use super::course::Course;
use super::page::{Caption, LETTER_WIDTH, Layer, Page};
use crate::geom::{Curve2, Point2, Vector2, left_of};
use crate::sheet::drawing::View;

const LETTER: &str = "A";
/// In heights of a letter: how far the cutting line and the centre line run past their views.
const OVERHANG: [f64; 2] = [1.5, 0.6];
/// In heights of a letter: the length of an arrow, that of its head, and half the head's width.
const ARROW: [f64; 3] = [2.2, 1.0, 0.2];

impl Page {
    /// Marks the last of the views as a section. The first that sees its course edge-on gets the cutting line.
    pub(super) fn mark_section(&mut self, views: &[View], course: &Course) {
        let last = views.len() - 1;
        let (text, bounds) = (format!("{LETTER}-{LETTER}"), self.places[last].bounds);
        let half_width = LETTER_WIDTH * text.len() as f64 / 2.0;
        let at = Point2::new(bounds.center().x, bounds.high.y) + Vector2::new(-half_width, 1.0) * self.letters();
        self.captions[last] = Caption { text, at };
        if let Some(across) = course.across.filter(|_| course.is_half()) {
            let across = course.frame.flatten_vector(&across);
            let ends = self.past(&views[last], left_of(across), OVERHANG[1]);
            let [from, to] = ends.map(|end| Point2::from(across * course.borders[0] + left_of(across) * end));
            self.add(last, Layer::Centre, &[Curve2::Line(from, to)]);
        }
        if let Some(parent) = views.iter().position(|view| course.is_edge_on(&view.frame)) {
            self.cutting_line(&views[parent], parent, course);
        }
    }

    /// The places along a direction that are some heights of a letter before and after a view.
    fn past(&self, view: &View, direction: Vector2, overhang: f64) -> [f64; 2] {
        let (low, high) = view.range(&direction);
        [low - overhang * self.letters(), high + overhang * self.letters()]
    }

    fn cutting_line(&mut self, view: &View, position: usize, course: &Course) {
        let toward = view.frame.flatten_vector(&course.frame.z);
        let across = course.across.map_or(left_of(toward), |across| view.frame.flatten_vector(&across));
        let [start, end] = self.past(view, across, OVERHANG[0]);
        let stations: Vec<_> = [start].into_iter().chain(course.borders.iter().copied()).chain([end]).collect();
        let at = |station: f64, height: f64| Point2::from(across * station + toward * height);
        let mut corners = Vec::new();
        for (span, height) in stations.windows(2).zip(&course.heights) {
            match *height {
                Some(height) => corners.extend([at(span[0], height), at(span[1], height)]),
                // The line of a half section turns at the centre, and leaves the part towards the viewer.
                None => corners.push(at(span[1], self.past(view, toward, OVERHANG[0])[1])),
            }
        }
        corners.dedup();
        let legs: Vec<_> = corners.windows(2).map(|ends| Curve2::Line(ends[0], ends[1])).collect();
        self.add(position, Layer::Cutting, &legs);
        let [first, last] = [corners[0], corners[corners.len() - 1]].map(|end| end + self.places[position].shift);
        self.arrow(last, -toward, across);
        if course.is_half() {
            self.letter(first + across * self.letters());
        } else {
            self.arrow(first, -toward, -across);
        }
    }

    /// An arrow from an end of the cutting line, with its letter on the side that is away from the view.
    fn arrow(&mut self, tail: Point2, sight: Vector2, outward: Vector2) {
        let [length, head, half] = ARROW.map(|share| share * self.letters());
        let tip = tail + sight * length;
        let base = tip - sight * head;
        self.curves.push((Layer::Symbol, Curve2::Line(tail, tip)));
        self.arrowheads.push([tip, base + outward * half, base - outward * half]);
        self.letter(base + outward * self.letters());
    }

    fn letter(&mut self, middle: Point2) {
        let at = middle - Vector2::new(LETTER_WIDTH, 1.0) * self.letters() / 2.0;
        self.captions.push(Caption { text: LETTER.to_owned(), at });
    }
}
