//! Finds what the numbers of a sheet measure, where its dimensions are loose lines, arrowheads and texts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clutter::arrows::Arrow;
use super::median;
use super::text::{self, Length, Meaning, Measure};
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Vector2, left_of, unit};
use crate::sheet::marks::{Sheet, Text};

/// Rounded dimensions agree to this share.
pub(super) const AGREE: f64 = 0.015;
/// A dimension's number stands within this many times its height of its line.
const BESIDE: f64 = 2.0;
/// Only this many arrowheads are paired, and only this many of them on the line of one number.
const MOST_ARROWS: usize = 1000;
const MOST_IN_LINE: usize = 12;
/// Dimensions stand in rows, and a number can be as near to the next row's line as to its own.
const MOST_PAIRS: usize = 3;
/// The numbers of a set of ordinates are staggered by no more than this many times their height.
const STAGGER: f64 = 5.0;
/// A view has two origins, and a sheet few views.
const MOST_ORIGINS: usize = 24;

/// A length that the sheet states between two places. If the two are one, it is the radius of a circle nearby.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    /// On the sheet.
    pub tips: [Point2; 2],
    /// In millimetres.
    pub length: f64,
}

/// A number, and the places that it may be the distance of.
pub(super) struct Loose<'a> {
    pub text: &'a Text,
    pub size: Length,
    /// Those that it stands between, nearest first.
    pub between: Vec<[Point2; 2]>,
    /// Any two opposed arrowheads on a line with it, nearest first. A short dimension has its number outside.
    pub in_line: Vec<[Point2; 2]>,
    /// Whether another number stands between the nearest two. In a chain, dots or ticks part the dimensions.
    pub shares_line: bool,
}

pub(super) fn agree(a: f64, b: f64) -> bool {
    (a / b - 1.0).abs() <= AGREE
}

pub(super) fn distance([a, b]: &[Point2; 2]) -> f64 {
    (a - b).norm()
}

impl Loose<'_> {
    /// The places that are as far apart as it says. `factor` and `usual` are the millimetres to a unit of the sheet and
    /// to one of its dimensions.
    pub fn agreeing(&self, factor: f64, usual: f64) -> Option<Span> {
        let length = self.size.millimetres(usual);
        let tips = self.between.iter().chain(&self.in_line).find(|tips| agree(length, distance(tips) * factor))?;
        Some(Span { tips: *tips, length })
    }
}

/// The linear, diameter and ordinate dimensions that may have a line.
pub(super) fn loose<'a>(sheet: &'a Sheet, arrows: &[Arrow]) -> Vec<Loose<'a>> {
    let arrows = &arrows[..arrows.len().min(MOST_ARROWS)];
    let numbers: Vec<_> = sheet.texts.iter().filter_map(|text| Some((text, length(text)?))).collect();
    let mut found: Vec<_> = numbers.iter().map(|&(text, size)| with_arrows(text, size, arrows, sheet)).collect();
    found.retain(|loose| !loose.between.is_empty() || !loose.in_line.is_empty());
    let line = |tips: &[Point2; 2]| key(&nalgebra::center(&tips[0], &tips[1]));
    let mut claims: FxHashMap<_, usize> = FxHashMap::default();
    found.iter().filter_map(|loose| loose.between.first()).for_each(|tips| *claims.entry(line(tips)).or_default() += 1);
    for loose in &mut found {
        loose.shares_line = loose.between.first().is_some_and(|tips| claims[&line(tips)] > 1);
    }
    found.extend(ordinates(sheet, &numbers));
    found
}

/// A test for whether a text stands between two arrowheads.
pub(super) fn has_line(loose: &[Loose]) -> impl Fn(&Text) -> bool + use<> {
    let lined: FxHashSet<_> = loose.iter().filter(|own| !own.between.is_empty()).map(|own| key(&own.text.at)).collect();
    move |text| lined.contains(&key(&text.at))
}

fn key(p: &Point2) -> [u64; 2] {
    [p.x, p.y].map(f64::to_bits)
}

/// The radius of each circle that a text gives the size of.
pub(super) fn radii(text: &Text, usual: f64) -> Vec<Span> {
    let radii = match text::meaning(&text.text) {
        Some(Meaning::Dimension(dimension)) => dimension.radius(usual).into_iter().collect(),
        Some(Meaning::Hole(hole)) => {
            hole.steps().filter_map(|step| Some(step.diameter?.millimetres(usual) / 2.0)).collect()
        }
        _ => Vec::new(),
    };
    radii.into_iter().map(|length| Span { tips: [text.at; 2], length }).collect()
}

fn length(text: &Text) -> Option<Length> {
    if let Some(steps) = text::pitch::steps(&text.text) {
        return Some(steps.whole);
    }
    match text::meaning(&text.text)? {
        Meaning::Dimension(dimension) if dimension.measure != Measure::Radius => Some(dimension.size),
        Meaning::Hole(hole) => hole.bore.diameter,
        _ => None,
    }
}

fn with_arrows<'a>(text: &'a Text, size: Length, arrows: &[Arrow], sheet: &Sheet) -> Loose<'a> {
    // A picture has no dimension entities, so it must also serve for a level number that stands beside an upright line.
    let half_width = if sheet.traced.is_some() { text::half_width(text) } else { 0.0 };
    let half = Vector2::new(text.angle.cos(), text.angle.sin()) * half_width;
    let passes = |arrow: &&Arrow| {
        let along = unit(arrow.shaft);
        (text.at - arrow.tip).perp(&along).abs() <= BESIDE * text.height + half.perp(&along).abs()
    };
    let mut near: Vec<_> = arrows.iter().filter(passes).collect();
    near.sort_by(|a, b| (a.tip - text.at).norm().total_cmp(&(b.tip - text.at).norm()));
    let is_ahead = |arrow: &&Arrow| (arrow.tip - text.at).dot(&arrow.shaft) > 0.0;
    let ahead: Vec<_> = near.iter().copied().filter(is_ahead).collect();
    let mut between = opposed(&ahead, text);
    between.truncate(MOST_PAIRS);
    near.truncate(MOST_IN_LINE);
    Loose { text, size, between, in_line: opposed(&near, text), shares_line: false }
}

/// The tips of each two arrowheads that point opposite ways along one line, nearest to the text first.
fn opposed(arrows: &[&Arrow], text: &Text) -> Vec<[Point2; 2]> {
    let is_pair = |a: &Arrow, b: &Arrow| {
        a.shaft.dot(&b.shaft) < 0.0
            && a.tip != b.tip
            && [a, b].iter().all(|arrow| unit(a.tip - b.tip).perp(&unit(arrow.shaft)).abs() < 2.0 * AGREE)
    };
    let all = arrows.iter().enumerate().flat_map(|(k, &a)| arrows[..k].iter().map(move |&b| (a, b)));
    let mut pairs: Vec<_> = all.filter(|(a, b)| is_pair(a, b)).map(|(a, b)| [a.tip, b.tip]).collect();
    // In a chain, the arrowheads of the neighbours are centred on the number too, but further away.
    let reach = |[a, b]: &[Point2; 2]| (a - text.at).norm().max((b - text.at).norm());
    pairs.sort_by(|p, q| reach(p).total_cmp(&reach(q)));
    pairs
}

/// The numbers that stand side by side with a zero, each at the end of a line, and agree on a scale.
fn ordinates<'a>(sheet: &Sheet, numbers: &[(&'a Text, Length)]) -> Vec<Loose<'a>> {
    let zeros: Vec<_> = numbers.iter().filter(|number| number.1.number.value == 0.0).take(MOST_ORIGINS).collect();
    let curves = sheet.marks.iter().flat_map(|mark| &mark.curves);
    let lines: Vec<_> = curves.filter(|curve| !zeros.is_empty() && curve.is_line()).collect();
    let tree = BoxTree::new(lines.iter().map(|line| line.bounds()));
    let mut found = Vec::new();
    for &(zero, _) in zeros {
        let along = Vector2::new(zero.angle.cos(), zero.angle.sin());
        let foot = |text: &Text| witness(text, along, &lines, &tree);
        let Some(origin) = foot(zero) else { continue };
        let ordinate = |&(text, size): &(&'a Text, Length)| {
            let is_beside = (text.at - zero.at).dot(&along).abs() <= STAGGER * zero.height && size.number.value > 0.0;
            let rise = (is_beside.then(|| foot(text))?? - origin).dot(&left_of(along));
            let between = vec![[origin, origin + left_of(along) * rise]];
            (rise.abs() > zero.height / 2.0).then_some(Loose {
                text,
                size,
                between,
                in_line: Vec::new(),
                shares_line: false,
            })
        };
        let mut set: Vec<_> = numbers.iter().filter_map(ordinate).collect();
        let ratio = |loose: &Loose| loose.size.number.value / distance(&loose.between[0]);
        let usual = median(set.iter().map(ratio)).unwrap_or(1.0);
        set.retain(|loose| agree(ratio(loose), usual));
        if set.len() > 1 {
            found.extend(set);
        }
    }
    found
}

/// The end of the line that runs up to a text along its baseline.
fn witness(text: &Text, along: Vector2, lines: &[&Curve2], tree: &BoxTree<2>) -> Option<Point2> {
    let reach = text::half_width(text) + BESIDE * text.height;
    let near = tree.meeting(&Bounds::around(text.at, reach)).into_iter().map(|k| lines[k]);
    let ends = near.filter(|line| line.tangent(0.0).perp(&along).abs() < AGREE).flat_map(|line| line.ends());
    let aside = |end: &Point2| (end - text.at).perp(&along).abs();
    let close = ends.filter(|end| (end - text.at).norm() <= reach && aside(end) <= text.height);
    close.min_by(|a, b| aside(a).total_cmp(&aside(b)))
}
