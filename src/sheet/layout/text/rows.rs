//! Joins the pieces of a callout, which a file has as separate texts: along its rows, and then row under row.
//!
//! A tab stands for the gap between two pieces, where a sign may be drawn.

use super::dimension::{Dimension, Measure};
use super::hole::{Depth, Hole};
use super::terms::{Term, terms};
use crate::geom::{Bounds, BoxTree, Vector2, left_of};
use crate::sheet::marks::Text;

/// The width of an average letter, in heights of the text, as are the lengths below.
const LETTER_WIDTH: f64 = 0.8;
/// Two signs and their spaces take no more room than this.
const WIDEST_GAP: f64 = 3.5;
/// The pieces of a row are level to this.
const LEVEL: f64 = 0.35;
/// The next row is this far below.
const PITCH: std::ops::Range<f64> = 0.9..2.6;
/// A callout has no more pieces in a row, and no more rows.
const MOST_PIECES: usize = 8;
/// Texts that lie on top of each other take long to join, so a sheet with more than this has each read alone.
const MOST_TEXTS: usize = 5000;

#[derive(Clone)]
struct Piece {
    text: Text,
    width: f64,
    terms: Vec<Term>,
    /// Whether its last number stands on a dimension line.
    has_line: bool,
}

/// Half of how long a text is.
pub(crate) fn half_width(text: &Text) -> f64 {
    let longest = text.text.lines().map(|row| row.chars().count()).max().unwrap_or(0);
    LETTER_WIDTH * text.height * longest as f64 / 2.0
}

/// The texts, with those of each callout made one.
pub(super) fn joined(texts: Vec<&Text>, has_line: impl Fn(&Text) -> bool) -> Vec<Text> {
    if texts.len() > MOST_TEXTS {
        return texts.into_iter().cloned().collect();
    }
    let piece = |text: &Text| Piece {
        text: text.clone(),
        width: 2.0 * half_width(text),
        terms: terms(&text.text),
        has_line: has_line(text),
    };
    let rows = chain(texts.into_iter().map(piece).collect(), Piece::gap_to, Piece::is_continued_by, '\t');
    chain(rows, Piece::drop_to, Piece::is_added_to_by, '\n').into_iter().map(|piece| piece.text).collect()
}

/// Joins each piece to the nearest that lies after it, for as long as that `belongs` to it.
fn chain(
    pieces: Vec<Piece>,
    distance: fn(&Piece, &Piece) -> Option<f64>,
    belongs: fn(&Piece, &Piece) -> bool,
    joint: char,
) -> Vec<Piece> {
    let reach = |piece: &Piece| Bounds::around(piece.text.at, piece.width / 2.0 + WIDEST_GAP * piece.text.height);
    let tree = BoxTree::new(pieces.iter().map(reach));
    let next = |k: usize| {
        let near = tree.meeting(&reach(&pieces[k])).into_iter().filter(|&j| j != k);
        let after = near.filter_map(|j| Some((j, distance(&pieces[k], &pieces[j])?)));
        after.min_by(|a, b| a.1.total_cmp(&b.1)).map(|found| found.0)
    };
    let mut order: Vec<_> = (0..pieces.len()).collect();
    let place = |k: usize| pieces[k].offset(&pieces[k].text.at.coords);
    let rank = |k: usize| if joint == '\t' { place(k).x } else { -place(k).y };
    order.sort_by(|&a, &b| rank(a).total_cmp(&rank(b)));
    let (mut taken, mut chains) = (vec![false; pieces.len()], Vec::new());
    for first in order {
        if std::mem::replace(&mut taken[first], true) {
            continue;
        }
        let (mut whole, mut last) = (pieces[first].clone(), first);
        for _ in 1..MOST_PIECES {
            let Some(k) = next(last).filter(|&k| !taken[k] && belongs(&whole, &pieces[k])) else { break };
            (whole, last, taken[k]) = (whole.with(&pieces[k], joint), k, true);
        }
        chains.push(whole);
    }
    chains
}

impl Piece {
    fn along(&self) -> Vector2 {
        Vector2::new(self.text.angle.cos(), self.text.angle.sin())
    }

    /// A step on the sheet, along its baseline and up from it.
    fn offset(&self, step: &Vector2) -> Vector2 {
        Vector2::new(step.dot(&self.along()), step.dot(&left_of(self.along())))
    }

    /// Where another piece that runs the same way lies, and how much room is between them along the baseline.
    fn place_of(&self, other: &Self) -> Option<(Vector2, f64)> {
        const PARALLEL: f64 = 0.999;
        let offset = self.offset(&(other.text.at - self.text.at));
        let room = offset.x.abs() - self.width.midpoint(other.width);
        (self.along().dot(&other.along()) > PARALLEL).then(|| (offset / self.text.height, room / self.text.height))
    }

    fn gap_to(&self, other: &Self) -> Option<f64> {
        let (offset, room) = self.place_of(other)?;
        (offset.x > 0.0 && offset.y.abs() < LEVEL && room < WIDEST_GAP).then_some(offset.x)
    }

    fn drop_to(&self, other: &Self) -> Option<f64> {
        let (offset, room) = self.place_of(other)?;
        (PITCH.contains(&-offset.y) && room < 0.0).then_some(offset.norm())
    }

    fn is_continued_by(&self, next: &Self) -> bool {
        let is_prose = |piece: &Self| piece.terms.contains(&Term::Remark);
        let awaits_more = matches!(self.terms.last(), Some(Term::Count(_) | Term::Counterbore | Term::Countersink));
        let starts_anew = match next.terms[..] {
            // "9 X4" after a thread is its depth and its count.
            [Term::Count(_)] | [Term::Count(_), Term::Size(_)] => false,
            [Term::Count(_) | Term::Thread(_) | Term::Radius, ..] => !awaits_more,
            [Term::Diameter, ..] => !awaits_more && Hole::of(&next.terms).is_none(),
            _ => false,
        };
        let are_dimensions = self.has_line && next.has_line;
        !(self.terms.is_empty() || is_prose(self) || is_prose(next) || starts_anew || are_dimensions)
    }

    fn is_added_to_by(&self, next: &Self) -> bool {
        let dimension = Dimension::of(&self.terms).filter(|dimension| dimension.is_plain);
        let is_round = dimension.as_ref().is_some_and(|dimension| dimension.measure == Measure::Diameter);
        let (ours, theirs) = (Hole::of(&self.terms), Hole::of(&next.terms));
        let is_callout = ours.is_some() || is_round;
        if ours.is_none() && dimension.is_none() {
            return false;
        }
        match (&next.terms[..], theirs) {
            ([Term::Counterbore | Term::Countersink | Term::Depth | Term::Through, ..], _) => true,
            (
                [Term::FarSide | Term::Elsewhere | Term::Flat, ..]
                | [Term::Count(_)]
                | [Term::Count(_), Term::Elsewhere, ..],
                _,
            ) => is_callout,
            (_, Some(theirs)) if is_callout && self.text.text.ends_with(',') || theirs.count.is_none() => {
                let ours = ours.or_else(|| dimension.as_ref().filter(|_| is_round).map(Hole::plain));
                self.text.text.ends_with(',') || ours.is_some_and(|ours| completes(&ours, &theirs))
            }
            _ => false,
        }
    }

    /// The two as one, whose place is the middle of both.
    fn with(self, next: &Self, joint: char) -> Self {
        let offset = self.offset(&(next.text.at - self.text.at));
        let [start, end] =
            [(-self.width).min(2.0 * offset.x - next.width), self.width.max(2.0 * offset.x + next.width)];
        let rows = self.text.text.lines().count() + 1;
        let at = self.text.at + self.along() * (start + end) / 4.0 + left_of(self.along()) * offset.y / rows as f64;
        let text = Text { text: format!("{}{joint}{}", self.text.text, next.text.text), at, ..self.text };
        Self { terms: terms(&text.text), text, width: (end - start) / 2.0, has_line: next.has_line }
    }
}

/// Whether the second row is the thread, the depth or the recess of the hole in the first.
fn completes(upper: &Hole, lower: &Hole) -> bool {
    let [ours, theirs] = [upper, lower].map(|hole| hole.bore.diameter.map(|diameter| diameter.number.value));
    let is_wider =
        |theirs: f64| ours.or(upper.thread.as_ref().map(|thread| thread.major)).is_some_and(|ours| theirs > ours);
    match (&lower.thread, theirs) {
        (Some(thread), _) => {
            let is_drill = |ours: f64| [ours, ours * super::INCH].iter().any(|size| thread.drills().contains(size));
            upper.thread.is_none() && ours.is_some_and(is_drill)
        }
        (None, Some(theirs)) => is_wider(theirs) && lower.bore.depth != Depth::Through,
        (None, None) => true,
    }
}
