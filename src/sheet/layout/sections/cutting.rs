//! Finds the cutting lines of a sheet by their two ends, and sets their strokes aside.
//!
//! An end is an arrow whose stem leaves a line at right angles, or one that points at a line and has a letter, or a
//! short stroke with a letter and no arrow. Between its ends a cutting line may be drawn, and may step or turn.
//! That of a half section needs only one.

use crate::geom::{Bounds, BoxTree, Point2, Vector2, left_of, unit};
use crate::sheet::layout::clutter::arrows::Arrow;
use crate::sheet::layout::stroke::{Ink, Stroke};
use crate::sheet::marks::{Role, Sheet};

/// Directions agree to this sine.
const ALIGNED: f64 = 0.03;
/// An arrow with its stem is at most this many heads long.
const LONGEST_STEM: f64 = 6.0;
/// A letter stands within this many of its heights from its end.
const LETTER_REACH: f64 = 3.0;
/// An end without an arrow is a stroke of this many heights of its letter.
const BARE_STROKE: std::ops::Range<f64> = 0.7..6.0;
/// A cutting line has no more steps than this.
const MOST_STEPS: usize = 16;
/// Ends are paired each with each, so a sheet with more than this is taken to have none.
const MOST_ENDS: usize = 400;

#[derive(Clone, Debug)]
pub(crate) struct CuttingLine {
    pub letter: Option<char>,
    /// From one end to the other, by the corners.
    pub path: Vec<Point2>,
    /// The way in which the viewer looks at the first leg, if an arrow says.
    pub sight: Option<Vector2>,
    strokes: Vec<usize>,
    /// The other dashed strokes on it: its own dashes, or a hidden line.
    dashed: Vec<usize>,
}

struct End {
    at: Point2,
    /// That of its stroke, either way.
    along: Vector2,
    sight: Option<Vector2>,
    letter: Option<char>,
    /// The length of its arrowhead or its letter.
    size: f64,
    /// Whether only a letter tells it from the end of a dimension.
    needs_letter: bool,
    /// The strokes along the cutting line, and then those of the arrow.
    strokes: [Vec<usize>; 2],
}

struct Tracer<'a> {
    strokes: &'a [Stroke],
    sheet: &'a Sheet,
    tree: BoxTree<2>,
    near: f64,
    letters: Vec<(char, Point2, f64)>,
}

/// Every pair of ends that may be one cutting line. `letters` are those that the captions name.
pub(crate) fn find(
    strokes: &[Stroke],
    sheet: &Sheet,
    arrows: &[Arrow],
    letters: &[char],
    tolerance: f64,
) -> Vec<CuttingLine> {
    let lone =
        sheet.texts.iter().filter_map(|text| Some((text.text.trim().parse::<char>().ok()?, text.at, text.height)));
    let lone = lone.filter(|(letter, ..)| letter.is_alphabetic());
    let lone = lone.map(|(letter, at, height)| (super::captions::folded(letter), at, height));
    let lone = lone.filter(|(letter, ..)| letters.is_empty() || letters.contains(letter)).collect();
    let tree = BoxTree::new(strokes.iter().map(|stroke| stroke.bounds));
    let tracer = Tracer { strokes, sheet, tree, near: 2.0 * tolerance, letters: lone };
    let mut ends: Vec<_> = arrows.iter().filter_map(|arrow| tracer.arrowed(arrow)).collect();
    for letter in tracer.letters.iter().filter(|(letter, ..)| letters.contains(letter)) {
        if !ends.iter().any(|end| end.sight.is_some() && end.letter == Some(letter.0)) {
            ends.extend(tracer.bare(letter));
        }
    }
    let pairs = (0..ends.len()).filter(|_| ends.len() <= MOST_ENDS).flat_map(|k| (0..k).map(move |j| (j, k)));
    let mut lines: Vec<_> = pairs.filter_map(|(j, k)| tracer.join(&ends[j], &ends[k])).collect();
    let is_alone =
        |end: &&End| end.letter.is_some() && lines.iter().all(|line| line.letter != end.letter || line.is_bent());
    let halves: Vec<_> = ends.iter().take(MOST_ENDS).filter(is_alone).filter_map(|end| tracer.half(end)).collect();
    lines.extend(halves);
    lines
}

impl CuttingLine {
    /// Whether it is plainly one, wherever the views are.
    pub fn is_lettered(&self) -> bool {
        self.letter.is_some()
    }

    /// Whether it has one corner, as the line of an aligned or a half section has.
    pub fn is_bent(&self) -> bool {
        self.path.len() == 3
    }

    pub fn bounds(&self) -> Bounds<2> {
        Bounds::of(self.path.iter().copied())
    }

    pub fn set_aside(&self, strokes: &mut [Stroke]) {
        self.dashed.iter().for_each(|&k| strokes[k].take_for(Ink::Dash));
        self.strokes.iter().for_each(|&k| strokes[k].take_for(Ink::Centre));
    }
}

impl Tracer<'_> {
    /// The straight strokes that pass within `reach` of a point and run along a direction.
    fn lines_at(&self, p: Point2, reach: f64, along: Vector2) -> impl Iterator<Item = usize> {
        self.tree.meeting(&Bounds::around(p, reach)).into_iter().filter(move |&k| {
            let Stroke { curve, mark, ink, .. } = &self.strokes[k];
            let is_line = curve.is_line() && self.sheet.marks[*mark].role != Role::Fill && *ink != Ink::Hatch;
            is_line && self.runs_along(k, along) && curve.distance(&p) <= reach
        })
    }

    fn runs_along(&self, stroke: usize, along: Vector2) -> bool {
        let step = self.strokes[stroke].curve.velocity(0.0);
        step.norm() > 2.0 * self.near && step.perp(&along).abs() <= ALIGNED * step.norm() + self.near / 2.0
    }

    fn letter_near(&self, places: &[Point2]) -> Option<char> {
        let distance = |(_, at, height): &(char, Point2, f64)| {
            places.iter().map(|p| (p - at).norm() / height).fold(f64::INFINITY, f64::min)
        };
        let nearest = self.letters.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        (distance(nearest) <= LETTER_REACH).then_some(nearest.0)
    }

    fn arrowed(&self, arrow: &Arrow) -> Option<End> {
        let (size, base) = (arrow.shaft.norm(), arrow.tip - arrow.shaft);
        let stem = self.lines_at(base, self.near.max(ALIGNED * size), unit(arrow.shaft));
        let stem: Vec<_> = stem.filter(|&k| self.strokes[k].curve.length() <= LONGEST_STEM * size).collect();
        // A head that is small on the paper tells its direction less well than its stem.
        let own = stem.first().map(|&k| self.strokes[k].curve.tangent(0.0));
        let sight = own.map_or(unit(arrow.shaft), |own| own * own.dot(&arrow.shaft).signum());
        let behind = stem.iter().flat_map(|&k| self.strokes[k].curve.ends());
        let tail = behind.min_by(|a, b| a.coords.dot(&sight).total_cmp(&b.coords.dot(&sight)));
        // A program that draws no stem leaves room for one.
        let unstemmed = || {
            self.lines_at(base, LONGEST_STEM / 2.0 * size, left_of(sight)).filter(|_| stem.is_empty()).find_map(|k| {
                let foot = self.strokes[k]
                    .curve
                    .ends()
                    .into_iter()
                    .find(|end| (end - base).perp(&sight).abs() <= self.near)?;
                ((base - foot).dot(&sight) >= -self.near).then_some(foot)
            })
        };
        let at_place = |at: Point2| {
            let lines: Vec<_> = self.lines_at(at, self.near.max(ALIGNED * size), left_of(sight)).collect();
            let curve = &self.strokes[*lines.first()?].curve;
            Some((at + sight * (curve.at(curve.nearest(&at).0) - at).dot(&sight), lines))
        };
        let from_tail = tail.or_else(unstemmed).and_then(at_place);
        let needs_letter = from_tail.is_none();
        let (at, lines) = from_tail.or_else(|| at_place(arrow.tip))?;
        let head = self.tree.meeting(&Bounds::around(arrow.tip, size)).into_iter();
        let head = head.filter(|&k| arrow.is_drawn_by(self.strokes[k].mark));
        let letter = self.letter_near(&[arrow.tip, tail.unwrap_or(base), at]);
        let strokes = [lines, stem.iter().copied().chain(head).collect()];
        Some(End { at, along: left_of(sight), sight: Some(sight), letter, size, needs_letter, strokes })
    }

    /// The short strokes beside a letter that meet no other at one end at least.
    fn bare(&self, &(letter, at, height): &(char, Point2, f64)) -> Vec<End> {
        let of_axis = |along: Vector2| self.lines_at(at, LETTER_REACH / 2.0 * height, along).map(move |k| (k, along));
        let near = [Vector2::x(), Vector2::y()].into_iter().flat_map(of_axis);
        let short = near
            .filter(|&(k, _)| BARE_STROKE.contains(&(self.strokes[k].curve.length() / height)) && self.hangs_free(k));
        let end = |(k, along): (usize, Vector2)| End {
            at: self.strokes[k].curve.at(0.5),
            along,
            sight: None,
            letter: Some(letter),
            size: height,
            needs_letter: true,
            strokes: [vec![k], Vec::new()],
        };
        short.map(end).collect()
    }

    fn hangs_free(&self, stroke: usize) -> bool {
        self.strokes[stroke].curve.ends().into_iter().any(|end| {
            let mut others = self.tree.meeting(&Bounds::around(end, self.near)).into_iter().filter(|&k| k != stroke);
            others.all(|k| !self.strokes[k].is_part() || self.strokes[k].curve.distance(&end) > self.near)
        })
    }

    fn join(&self, a: &End, b: &End) -> Option<CuttingLine> {
        // The leg that is level or upright comes first.
        let [a, b] = if a.along.amin() <= b.along.amin() + ALIGNED { [a, b] } else { [b, a] };
        let letter = a.letter.filter(|_| a.letter == b.letter);
        let is_named = letter.is_some() || !a.needs_letter && !b.needs_letter && a.letter.and(b.letter).is_none();
        let (span, is_alike) = (b.at - a.at, a.size.min(b.size) > (1.0 - 5.0 * ALIGNED) * a.size.max(b.size));
        if !is_named || !is_alike || span.norm() < 2.0 * a.size || a.sight.is_some() != b.sight.is_some() {
            return None;
        }
        let mut strokes = [a, b].map(|end| end.strokes.concat()).concat();
        let path = if a.along.perp(&b.along).abs() > ALIGNED {
            letter?;
            vec![a.at, a.at + a.along * (span.perp(&b.along) / a.along.perp(&b.along)), b.at]
        } else if a.sight.zip(b.sight).is_some_and(|(ours, theirs)| ours.dot(&theirs) < 0.0) {
            return None;
        } else {
            self.stepped(a, b, &mut strokes)?
        };
        Some(self.along_path(path, strokes, letter, a.sight))
    }

    /// The line of a half section. It has one arrow, and turns towards the viewer at the axis.
    fn half(&self, end: &End) -> Option<CuttingLine> {
        let sight = end.sight?;
        let is_mark = |k: &usize| self.strokes[*k].ink == Ink::Centre || self.hangs_free(*k);
        let ends_at = |p: Point2, k: &usize| self.strokes[*k].curve.ends().iter().any(|q| (q - p).norm() <= self.near);
        let corner = |k: usize| {
            let [a, b] = self.strokes[k].curve.ends();
            let corner = if (a - b).dot(&sight) > 0.0 { a } else { b };
            let is_in_line =
                (corner - end.at).dot(&sight).abs() <= self.near && (corner - end.at).norm() > 2.0 * end.size;
            let mut arriving = self.lines_at(corner, self.near, end.along);
            (is_in_line && arriving.any(|other| ends_at(corner, &other) && is_mark(&other))).then_some(corner)
        };
        let reach = self.tree.matching(|b| b.grown(self.near).clip(&end.at, &end.along).is_some()).into_iter();
        let leaving = reach.filter(|&k| self.strokes[k].curve.is_line() && self.runs_along(k, sight)).filter(is_mark);
        let corner = leaving.filter_map(corner).min_by(|p, q| (p - end.at).norm().total_cmp(&(q - end.at).norm()))?;
        let path = vec![end.at, corner, corner - sight * ((corner - end.at).norm() + end.size)];
        let at_corner = [sight, end.along].into_iter().flat_map(|along| self.lines_at(corner, self.near, along));
        let at_corner = at_corner.filter(|k| ends_at(corner, k) && is_mark(k));
        Some(self.along_path(path, end.strokes.concat().into_iter().chain(at_corner).collect(), end.letter, end.sight))
    }

    /// The cutting line that has these strokes, and those of their pens that lie on its legs, loose or at a corner.
    fn along_path(
        &self,
        path: Vec<Point2>,
        mut strokes: Vec<usize>,
        letter: Option<char>,
        sight: Option<Vector2>,
    ) -> CuttingLine {
        let is_ours = |k: &usize| strokes.iter().any(|&own| self.pen(own) == self.pen(*k));
        let on_legs = path.windows(2).flat_map(|leg| self.along_leg(leg[0], leg[1]));
        let is_corner = |end: &Point2| path[1..path.len() - 1].iter().any(|corner| (corner - end).norm() <= self.near);
        let is_at_corner = |k: usize| self.strokes[k].curve.ends().iter().any(is_corner);
        let between: Vec<_> = on_legs.filter(is_ours).filter(|&k| is_at_corner(k) || self.hangs_free(k)).collect();
        strokes.extend(between);
        let under = path.windows(2).flat_map(|leg| self.along_leg(leg[0], leg[1]));
        let dashed = under.filter(|&k| self.strokes[k].ink == Ink::Hidden).collect();
        CuttingLine { letter, path, sight, strokes, dashed }
    }

    fn pen(&self, stroke: usize) -> crate::sheet::marks::Pen<'_> {
        self.sheet.marks[self.strokes[stroke].mark].pen()
    }

    /// The strokes that lie on a straight stretch.
    fn along_leg(&self, from: Point2, to: Point2) -> Vec<usize> {
        let leg = crate::geom::Curve2::Line(from, to);
        let is_on = |&k: &usize| {
            let curve = &self.strokes[k].curve;
            curve.is_line() && curve.ends().iter().all(|end| leg.distance(end) <= self.near)
        };
        self.tree.meeting(&leg.bounds().grown(self.near)).into_iter().filter(is_on).collect()
    }

    /// The path between two parallel ends: straight, or by the steps that strokes of the ends' own pens make.
    fn stepped(&self, a: &End, b: &End, strokes: &mut Vec<usize>) -> Option<Vec<Point2>> {
        let along = a.along * a.along.dot(&(b.at - a.at)).signum();
        let is_level = |p: &Point2, q: &Point2| (q - p).perp(&along).abs() <= self.near;
        let is_ours = |k: &usize| a.strokes[0].iter().any(|&own| self.pen(own) == self.pen(*k));
        let is_chained = |k: &usize| a.strokes[0].iter().any(|&own| self.strokes[own].mark == self.strokes[*k].mark);
        let is_straight = is_level(&a.at, &b.at);
        // Between ends that are in line, no edge of the part may pass for a step.
        let is_no_edge = |k: usize| {
            let is_elbow = self.sheet.marks[self.strokes[k].mark].curves.len() == 2;
            is_elbow || self.strokes[k].ink != Ink::Visible || self.hangs_free(k)
        };
        let may_step = |k: &usize| {
            is_chained(k) || (is_ours(k) || self.strokes[*k].ink == Ink::Centre) && (!is_straight || is_no_edge(*k))
        };
        let window = Bounds::of([a.at, b.at]).grown((b.at - a.at).norm());
        let across = self
            .tree
            .meeting(&window)
            .into_iter()
            .filter(|&k| self.strokes[k].curve.is_line() && self.runs_along(k, left_of(along)));
        let across: Vec<_> = across.filter(may_step).filter(|k| !strokes.contains(k)).collect();
        // A step starts where a leg ends.
        let is_corner = |p: &Point2| self.lines_at(*p, self.near, along).any(|k| may_step(&k));
        let (mut path, mut steps) = (vec![a.at], Vec::new());
        for _ in 0..MOST_STEPS {
            let here = path[path.len() - 1];
            let is_ahead = |p: &Point2| (p - here).dot(&along) > self.near && (b.at - p).dot(&along) > self.near;
            let starts = across.iter().flat_map(|&k| self.strokes[k].curve.ends().map(|end| (k, end)));
            let starts = starts.filter(|(_, end)| is_level(&here, end) && is_ahead(end) && is_corner(end));
            let Some((first, start)) = starts.min_by(|p, q| (p.1 - here).norm().total_cmp(&(q.1 - here).norm())) else {
                break;
            };
            // A step that is drawn at its corners only is several strokes in line.
            let out = unit(self.strokes[first].curve.at(0.5) - start);
            let in_line = across
                .iter()
                .copied()
                .filter(|&k| (self.strokes[k].curve.at(0.5) - start).dot(&along).abs() <= self.near);
            let far = in_line
                .clone()
                .flat_map(|k| self.strokes[k].curve.ends())
                .filter(|p| (p - start).dot(&out) > self.near && is_corner(p));
            let Some(end) = far.min_by(|p, q| (p - start).norm().total_cmp(&(q - start).norm())) else { break };
            steps.extend(self.along_leg(start, end).into_iter().filter(may_step));
            path.extend([start, end]);
        }
        if is_level(&path[path.len() - 1], &b.at) {
            strokes.extend(steps);
            return Some([path, vec![b.at]].concat());
        }
        is_straight.then(|| vec![a.at, b.at])
    }
}
