//! Finds rows of glyphs among the small patches of ink in a picture.
//!
//! Rows are laid in the four quarter turns, and along each slanted pair of neighbours. Each is read, and those that
//! read best keep their patches. The turn in which most was read is the sheet's.

mod cut;
mod rows;

use std::f64::consts::FRAC_PI_2;

use super::UNREAD;
use super::glyph::Classifier;
use super::row::{self, Phrase};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::{Point2, Vector2, wrapped};
use crate::sheet::marks::Text;
use crate::sheet::pixels::Pixels;
use rows::Row;

/// Holes, slots, dashes and corners look like these, in some direction.
const PLAIN: &str = "IlíiJjoO0QDCcUuLTtГгПпОоСсVvnr";
/// What a digit, a plain character and an unread glyph add to a row's worth, where any other letter adds one.
const DIGIT_WORTH: f64 = 1.2;
const PLAIN_WORTH: f64 = 0.4;
const UNREAD_WORTH: f64 = -0.3;
/// What is taken off for each phrase, and for a unit of misfit.
const PHRASE_COST: f64 = 0.5;
const MISFIT_COST: f64 = 0.15;
/// A glyph that stands alone is between these shares of the height of some longer text.
const LIKE_HEIGHT: std::ops::Range<f64> = 0.55..1.35;
/// A 1 is wider than this share of its height, and a dash is not.
const PLUMP: f64 = 0.3;
/// A sheet is turned only if it then reads this many times as well.
const BETTER_TURNED: f64 = 1.3;
/// Text that runs upwards counts this share of what level text does.
const UPWARDS: f64 = 0.8;
/// Text runs from left to right or upwards, to within this angle (radians).
const LEANING: f64 = 0.3;

/// A connected patch of ink, in the pixels of its picture.
pub(crate) struct Patch {
    /// Where the first pixel of `ink` is.
    pub corner: Vector2,
    pub ink: Pixels,
    /// The pixels that are more ink than paper.
    pub points: Vec<Point2>,
    /// Whether it was cut from a line.
    pub is_attached: bool,
}

#[derive(Default)]
pub(crate) struct Lettering {
    pub texts: Vec<Text>,
    /// The patches that are lettering.
    pub patches: Vec<usize>,
    /// By how many quarter turns, counter-clockwise, the sheet is turned.
    pub turns: usize,
}

struct Reading {
    phrases: Vec<Phrase>,
    patches: Vec<usize>,
    /// Those that can be nothing but lettering.
    lifted: Vec<usize>,
    angle: f64,
    height: f64,
    worth: f64,
}

pub(crate) fn read(patches: &[Patch], budget: &Budget) -> Result<Lettering> {
    let mut classifier = Classifier::default();
    let mut readings = Vec::new();
    for row in rows::all(patches, budget)? {
        budget.check(super::STAGE)?;
        readings.extend(Reading::of(&row, patches, &mut classifier));
    }
    readings.sort_by(|a, b| b.worth.total_cmp(&a.worth));
    let turns = turns(&apart(readings.iter(), patches.len()));
    let is_upright = |reading: &&Reading| {
        let angle = wrapped(reading.angle - turns as f64 * FRAC_PI_2);
        (LEANING - FRAC_PI_2..FRAC_PI_2 + LEANING).contains(&angle)
    };
    let mut chosen = apart(readings.iter().filter(is_upright), patches.len());
    let heights: Vec<_> =
        chosen.iter().filter(|reading| reading.letters().count() > 1).map(|reading| reading.height).collect();
    chosen.retain(|reading| heights.iter().any(|height| LIKE_HEIGHT.contains(&(reading.height / height))));
    Ok(Lettering {
        texts: chosen.iter().flat_map(|reading| &reading.phrases).map(|phrase| phrase.text.clone()).collect(),
        patches: chosen.iter().flat_map(|reading| reading.lifted.iter().copied()).collect(),
        turns,
    })
}

/// Each reading that shares no patch with an earlier one that is kept.
fn apart<'r>(readings: impl Iterator<Item = &'r Reading>, patches: usize) -> Vec<&'r Reading> {
    let (mut is_taken, mut kept) = (vec![false; patches], Vec::new());
    for reading in readings {
        if reading.patches.iter().all(|&k| !is_taken[k]) {
            reading.patches.iter().for_each(|&k| is_taken[k] = true);
            kept.push(reading);
        }
    }
    kept
}

/// Notes are level, and dimensions are level or run upwards.
fn turns(readings: &[&Reading]) -> usize {
    let along = |turns: usize| {
        let is_along = |reading: &&&Reading| wrapped(reading.angle - turns as f64 * FRAC_PI_2).abs() < LEANING;
        readings.iter().filter(is_along).map(|reading| (reading.worth - 1.0).max(0.0)).sum::<f64>()
    };
    let merit =
        |turns: usize| (along(turns) + UPWARDS * along(turns + 1)) * if turns == 0 { BETTER_TURNED } else { 1.0 };
    (0..4).rev().max_by(|&a, &b| merit(a).total_cmp(&merit(b))).unwrap_or(0)
}

impl Reading {
    /// `None` if the row may as well be lines of the part.
    fn of(row: &Row, patches: &[Patch], classifier: &mut Classifier) -> Option<Self> {
        let cuts = cut::glyphs(row, patches, classifier);
        let mut phrases = row::read(cuts.iter().map(|cut| cut.glyph.clone()).collect(), row.angle);
        let members = |phrase: &Phrase| cuts[phrase.glyphs.clone()].iter().flat_map(|cut| cut.patches.iter().copied());
        let is_attached = |phrase: &Phrase| members(phrase).all(|k| patches[k].is_attached);
        let is_plump = |phrase: &Phrase| cuts[phrase.glyphs.start].glyph.bounds.extent().x > PLUMP * phrase.text.height;
        phrases.retain(|phrase| is_text(&phrase.letters, is_attached(phrase), is_plump(phrase)));
        let worth = |phrase: &Phrase| {
            phrase.letters.iter().copied().map(worth).sum::<f64>() - PHRASE_COST - MISFIT_COST * phrase.misfit
        };
        let (worth, height) = (phrases.iter().map(worth).sum(), phrases.first()?.text.height);
        // What was not read and hangs on a line is left to be traced.
        let certain = phrases.iter().filter(|phrase| is_certain(&phrase.letters));
        let glyphs = certain.flat_map(|phrase| cuts[phrase.glyphs.clone()].iter().zip(&phrase.letters));
        let own = glyphs
            .flat_map(|(cut, letter)| cut.patches.iter().filter(|&&k| *letter != UNREAD || !patches[k].is_attached));
        let (lifted, patches) = (own.copied().collect(), phrases.iter().flat_map(members).collect());
        Some(Self { patches, lifted, phrases, angle: row.angle, height, worth })
    }

    fn letters(&self) -> impl Iterator<Item = char> {
        self.phrases.iter().flat_map(|phrase| phrase.letters.iter().copied())
    }
}

fn is_telling(letter: char) -> bool {
    letter.is_alphanumeric() && !PLAIN.contains(letter)
}

fn worth(letter: char) -> f64 {
    match letter {
        UNREAD => UNREAD_WORTH,
        '0'..='9' => DIGIT_WORTH,
        _ if is_telling(letter) => 1.0,
        _ => PLAIN_WORTH,
    }
}

/// Two dashes that make a corner look like a 1 or a 7, and a few more like some letter.
fn is_certain(letters: &[char]) -> bool {
    let shapely = letters.iter().filter(|&&letter| is_telling(letter) && !"17".contains(letter));
    let is_number = letters.iter().filter(|letter| letter.is_ascii_digit()).count() > 1 && !letters.contains(&UNREAD);
    is_number || shapely.clone().any(char::is_ascii_digit) || shapely.clone().min() != shapely.max()
}

/// A lone glyph and one that was cut from a line have to be digits, and such as no corner of a part looks like.
fn is_text(letters: &[char], is_attached: bool, is_plump: bool) -> bool {
    let count = |test: fn(char) -> bool| letters.iter().filter(|&&letter| test(letter)).count();
    let unread = count(|letter| letter == UNREAD);
    match letters {
        [only] if is_attached => "234569".contains(*only),
        [only] => ('2'..='9').contains(only) || *only == '1' && is_plump,
        _ if is_attached => {
            unread == 0 && count(|letter| letter.is_ascii_digit()) > 1 && count(|letter| !"01.,-".contains(letter)) > 0
        }
        _ if letters.iter().all(|&letter| letter == '1' || letter != '0' && !is_telling(letter)) && !is_plump => false,
        _ if count(|letter| is_telling(letter) && letter.is_ascii_digit()) > 0 => 2 * unread <= letters.len(),
        _ => count(is_telling) > unread / 2 && 3 * unread <= letters.len(),
    }
}
