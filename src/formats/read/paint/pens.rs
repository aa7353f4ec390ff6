//! Decides which thin filled shapes are lines, and puts those lines in their place.
//!
//! A long one is a line, unless lines outline it, as they do a thin wall in section. A short one may be a letter or
//! a dash. It is a line only where much of the sheet is drawn that way, and not in a word.

use super::band::{Band, EVEN};
use super::{Painted, bounds_of};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::formats::read::{STAGE, is_point};
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Tolerance};
use crate::sheet::marks::{Mark, Role};

/// No pen is wider than this many millimetres, or than this share of the sheet's diagonal.
const WIDEST: f64 = 1.5;
const WIDEST_SHARE: f64 = 0.01;
/// A long band spans this many widths, which no letter does, and this share of the sheet's diagonal.
const LONG: f64 = 20.0;
const LONG_SHARE: f64 = 0.015;
/// A sheet is drawn with bands if its long ones come to this share of the length of its stroked lines.
const PREVALENT: f64 = 0.25;
/// A band that is this many times as long as wide shows which way it runs, and so the width of a pen.
const OBLONG: f64 = 3.0;
/// The letters of a word follow within this many marks in the file, and differ in size by less than this factor.
const WORD: usize = 3;
const LETTER_SIZES: f64 = 4.0;
/// A line is on the side of a band if it is within this share of the band's width.
const ON_SIDE: f64 = 0.3;
/// A filled and a stroked line of one pen differ in width by no more than this factor.
const ONE_PEN: f64 = 1.5;
/// Pens come in hundredths of a millimetre.
const PEN_STEPS: f64 = 100.0;

/// A band, and the painted marks that are its loops.
struct Found {
    band: Band,
    first: usize,
    loops: usize,
}

/// Puts a line in the place of each band that is one. Returns whether much of the sheet is drawn with bands.
pub(super) fn draw_bands(painted: &mut Vec<Painted>, on_paper: bool, budget: &Budget) -> Result<bool> {
    let size = Bounds::all(painted.iter().map(|item| item.bounds)).diagonal();
    let widest = (WIDEST_SHARE * size).min(if on_paper { WIDEST } else { f64::INFINITY });
    let is_long = |found: &Found| painted[found.first].bounds.diagonal() >= LONG * found.band.width;
    let mut lines = find(painted, LONG_SHARE * size, widest, budget)?;
    lines.retain(is_long);
    if lines.is_empty() {
        return Ok(false);
    }
    let stroked = painted.iter().filter(|item| item.mark.role == Role::Line).flat_map(|item| &item.mark.curves);
    let stroked = Curves::new(stroked);
    lines.retain(|found| !stroked.outline(&found.band));
    let banded: f64 = lines.iter().map(|found| found.band.length()).sum();
    let are_prevalent = banded > PREVALENT * stroked.length();
    if are_prevalent {
        let all = find(painted, 0.0, widest, budget)?;
        let (pens, mut is_band) = (pens(&all), vec![false; painted.len()]);
        all.iter().for_each(|found| is_band[found.first..][..found.loops].fill(true));
        let has_pen = |found: &Found| pens.iter().any(|pen| (found.band.width / pen - 1.0).abs() < EVEN);
        let is_line = |found: &Found| is_long(found) || has_pen(found) && !is_in_word(found, painted, &is_band);
        lines = all.into_iter().filter(|found| is_line(found) && !stroked.outline(&found.band)).collect();
    }
    if have_square_caps(&lines, &stroked) {
        lines.iter_mut().for_each(|found| trim(&mut found.band));
    }
    if are_prevalent {
        share_outline_pen(&mut lines, painted);
    }
    *painted = replaced(std::mem::take(painted), lines, on_paper, Tolerance::TIGHT * size);
    Ok(are_prevalent)
}

/// A program that fills its level and upright lines strokes the rest, and rounds their widths differently. The widest
/// of each are the outline's one pen, if they are near enough.
fn share_outline_pen(lines: &mut [Found], painted: &[Painted]) {
    let stroked = painted.iter().filter_map(|item| item.mark.width).fold(0.0, f64::max);
    let filled = lines.iter().map(|found| found.band.width).fold(0.0, f64::max);
    if stroked.max(filled) <= ONE_PEN * stroked.min(filled) {
        let widest = lines.iter_mut().filter(|found| found.band.width > (1.0 - EVEN) * filled);
        widest.for_each(|found| found.band.width = stroked);
    }
}

/// The bands of one loop, or of two that make a ring, among the fills whose diagonal is at least `least`.
fn find(painted: &[Painted], least: f64, widest: f64, budget: &Budget) -> Result<Vec<Found>> {
    let (mut found, mut next) = (Vec::new(), 0);
    while let Some(item) = painted.get(next) {
        let first = next;
        next += 1;
        if item.mark.role != Role::Fill || item.bounds.diagonal() < least {
            continue;
        }
        budget.check(STAGE)?;
        let own = sides(&item.mark);
        let inner = painted.get(next).filter(|other| other.turn == item.turn && other.mark.role == Role::Fill);
        if let Some(band) = Band::of(&own, widest) {
            found.push(Found { band, first, loops: 1 });
        } else if let Some(band) = inner.and_then(|inner| Band::of(&[own, sides(&inner.mark)].concat(), widest)) {
            found.push(Found { band, first, loops: 2 });
            next += 1;
        }
    }
    Ok(found)
}

fn sides(fill: &Mark) -> Vec<Curve2> {
    let closing = Curve2::Line(fill.curves[fill.curves.len() - 1].at(1.0), fill.curves[0].at(0.0));
    fill.curves.iter().cloned().chain([closing]).filter(|side| !is_point(side)).collect()
}

/// The different widths of the oblong bands.
fn pens(all: &[Found]) -> Vec<f64> {
    let oblong = all.iter().map(|found| &found.band).filter(|band| band.length() >= OBLONG * band.width);
    let mut widths: Vec<_> = oblong.map(|band| band.width).collect();
    widths.sort_by(f64::total_cmp);
    widths.dedup_by(|next, kept| *next / *kept - 1.0 < EVEN / 2.0);
    widths
}

/// Whether a fill of about its size that is no band, and no arrowhead, stands beside it in the file and on the sheet.
fn is_in_word(found: &Found, painted: &[Painted], is_band: &[bool]) -> bool {
    const TRIANGLE: usize = 3;
    let own = painted[found.first].bounds;
    let is_letter = |k: usize| {
        let (Painted { mark, bounds, .. }, size) = (&painted[k], painted[k].bounds.diagonal());
        let is_alike = (1.0 / LETTER_SIZES..LETTER_SIZES).contains(&(size / own.diagonal()));
        let is_glyph = mark.role == Role::Fill && !is_band[k] && mark.curves.len() > TRIANGLE;
        is_glyph && is_alike && bounds.grown(size).meets(&own)
    };
    (found.first.saturating_sub(WORD)..painted.len().min(found.first + found.loops + WORD)).any(is_letter)
}

/// A square cap overshoots the end of its line by half a width. Only the way in which the lines meet shows it.
fn have_square_caps(lines: &[Found], stroked: &Curves) -> bool {
    let middles = Curves::new(lines.iter().flat_map(|found| &found.band.middle));
    let (mut flat, mut square) = (0, 0);
    for Found { band, .. } in lines {
        let [line @ Curve2::Line(a, b)] = &band.middle[..] else { continue };
        let meets = |end: Point2| {
            let mut near = [&middles, stroked].into_iter().flat_map(|curves| curves.near(&end, EVEN * band.width));
            near.any(|other| !other.is_line() || other.tangent(0.5).perp(&line.tangent(0.5)).abs() > EVEN)
        };
        let cap = line.tangent(0.5) * (band.width / 2.0);
        flat += usize::from(meets(*a)) + usize::from(meets(*b));
        square += usize::from(meets(a + cap)) + usize::from(meets(b - cap));
    }
    square > flat
}

/// Takes a square cap off each end of a straight band.
fn trim(band: &mut Band) {
    if let [line @ Curve2::Line(..)] = &mut band.middle[..] {
        let cap = band.width / 2.0 / line.length();
        if cap < 0.5 {
            *line = line.part(cap, 1.0 - cap);
        }
    }
}

/// Curves whose ends are within `near` make one mark.
fn replaced(painted: Vec<Painted>, lines: Vec<Found>, on_paper: bool, near: f64) -> Vec<Painted> {
    let (mut lines, mut result, mut resume) = (lines.into_iter().peekable(), Vec::new(), 0);
    for (index, item) in painted.into_iter().enumerate() {
        let Some(Found { band, loops, .. }) = lines.next_if(|found| found.first == index) else {
            result.extend((index >= resume).then_some(item));
            continue;
        };
        resume = index + loops;
        let width = on_paper.then(|| (band.width * PEN_STEPS).round() / PEN_STEPS);
        for chain in band.middle.chunk_by(|a, b| (a.at(1.0) - b.at(0.0)).norm() <= near) {
            let mark =
                Mark { curves: chain.to_vec(), role: Role::Line, width, colour: item.colour, ..item.mark.clone() };
            result.push(Painted { bounds: bounds_of(&mark), mark, clips: item.clips.clone(), ..item });
        }
    }
    result
}

struct Curves<'a> {
    all: Vec<&'a Curve2>,
    tree: BoxTree<2>,
}

impl<'a> Curves<'a> {
    fn new(curves: impl Iterator<Item = &'a Curve2>) -> Self {
        let all: Vec<_> = curves.collect();
        Self { tree: BoxTree::new(all.iter().map(|curve| curve.bounds())), all }
    }

    fn length(&self) -> f64 {
        self.all.iter().map(|curve| curve.length()).sum()
    }

    fn near(&self, p: &Point2, reach: f64) -> Vec<&'a Curve2> {
        let boxed = self.tree.meeting(&Bounds::around(*p, reach)).into_iter().map(|k| self.all[k]);
        boxed.filter(|curve| curve.distance(p) <= reach).collect()
    }

    /// Whether they run along the side of a band.
    fn outline(&self, band: &Band) -> bool {
        [0.2, 0.45, 0.7].into_iter().all(|t| !self.near(&band.side.at(t), ON_SIDE * band.width).is_empty())
    }
}
