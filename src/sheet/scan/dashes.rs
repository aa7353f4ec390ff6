//! Tells which runs along a carrier are one line: the pieces of a broken one, equal dashes, or long and short ones.

use std::ops::Range;

use super::median;
use super::paths::WIDEST_GAP;
use super::profile::Run;
use super::section::Gauge;
use super::stroke::{Stroke, Style};

/// A continuous line is broken for no more than this many pens, between runs that are together this many times as long.
const BREAK: f64 = 1.5;
const UNBROKEN: f64 = 30.0;
/// The gaps of one line differ by less than this factor.
const UNEVEN: f64 = 1.7;
/// The long dashes of a centre line are at least this many times as long as the short ones.
const LONG_DASH: f64 = 2.2;
/// A dash of a hidden line is no longer than this many gaps.
const LONGEST_DASH: f64 = 9.0;
/// A line of this many dashes shows the sheet's pattern.
const TELLING: usize = 4;

/// The usual lengths in a sheet's hidden lines.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pattern {
    pub dash: f64,
    pub gap: f64,
}

/// The runs that make one line with the run `own`, and that line's style.
pub(super) fn line_of(runs: &[Run], own: usize, gauge: &Gauge) -> (Range<usize>, Style) {
    let gap = |k: usize| runs[k + 1].inked[0] - runs[k].inked[1];
    let free_sides = |k: usize| usize::from(runs[k].is_free[1]) + usize::from(runs[k + 1].is_free[0]);
    let around = |links: &dyn Fn(usize) -> bool| {
        let first = (0..own).rev().take_while(|&k| links(k)).last().unwrap_or(own);
        first..(own..runs.len() - 1).take_while(|&k| links(k)).last().map_or(own, |k| k + 1) + 1
    };
    let is_break = |k: usize| {
        let is_small =
            gap(k) <= BREAK * gauge.pen && UNBROKEN * gap(k).max(gauge.pen) <= runs[k].length() + runs[k + 1].length();
        is_small && free_sides(k) == 2
    };
    let solid = (around(&is_break), Style::Solid);
    // The teeth of a comb are in line too, but they end at corners.
    let near = around(&|k| gap(k) <= WIDEST_GAP * gauge.pen);
    let open =
        (near.start.max(own.saturating_sub(TELLING))..(near.end - 1).min(own + TELLING)).filter(|&k| free_sides(k) > 0);
    let Some(usual) = median(open.map(gap)) else { return solid };
    let is_gap = |k: usize| match free_sides(k) {
        0 => (gap(k) - usual).abs() <= gauge.slack,
        _ => gap(k) <= UNEVEN * usual + gauge.slack,
    };
    let mut row = around(&is_gap);
    if is_chain(&runs[row.clone()], usual) {
        return (row, Style::Chain);
    }
    let Some(dash) = median(runs[row.clone()].iter().map(Run::length)) else { return solid };
    // A visible line can run on into a hidden one. Within a row, a long dash is two hidden lines that overlap.
    let longest = (LONG_DASH * dash + usual).min(LONGEST_DASH * usual.max(gauge.pen / 2.0));
    let is_solid = |k: usize| runs[k].length() > longest;
    row = row.start + usize::from(is_solid(row.start))..row.end - usize::from(is_solid(row.end - 1));
    if row.len() < 2 || !row.contains(&own) || dash > longest {
        return solid;
    }
    (row.clone(), Style::Dashed(runs[row].iter().map(|run| run.inked).collect()))
}

fn is_chain(runs: &[Run], gap: f64) -> bool {
    let is_dip = |runs: &[Run]| {
        let [before, short @ .., after] = runs else { return false };
        let longest = short.iter().map(Run::length).fold(0.0, f64::max);
        let [less, more] = [before.length().min(after.length()), before.length().max(after.length())];
        LONG_DASH * longest < more && UNEVEN * longest < less && more > 2.0 * LONG_DASH * gap
    };
    let dips = |count: usize| runs.windows(count + 2).filter(|runs| is_dip(runs)).count() * (count + 1);
    runs.len() > 2 && 2 * dips(1).max(dips(2)) >= runs.len() - 1
}

fn pattern_of(dashes: &[[f64; 2]]) -> Option<Pattern> {
    let dash = median(dashes.iter().map(|dash| dash[1] - dash[0]))?;
    Some(Pattern { dash, gap: median(dashes.windows(2).map(|pair| pair[1][0] - pair[0][1]))? })
}

/// Whether runs are as even as a program or a draughtsman makes dashes. It takes many to show a dotted line.
pub(super) fn is_regular(dashes: &[[f64; 2]], gauge: &Gauge) -> bool {
    const EVEN: f64 = 0.25;
    let Some(Pattern { dash, gap }) = pattern_of(dashes) else { return false };
    let even = dashes.iter().filter(|own| (own[1] - own[0] - dash).abs() <= EVEN * dash + 1.0).count();
    let is_likely = if dashes.len() < TELLING {
        (gap..LONGEST_DASH / 2.0 * gap).contains(&dash)
    } else {
        gap <= UNEVEN * dash.max(2.0 * gauge.pen)
    };
    is_likely && even >= (dashes.len() / 2).max(2)
}

/// The sheet's pattern. A few runs in a row that do not have it are separate lines, and are parted again.
pub(super) fn settle(strokes: &mut Vec<Stroke>, gauge: &Gauge) -> Option<Pattern> {
    let patterns = |fewest: usize| {
        let of_stroke = move |stroke: &Stroke| match &stroke.style {
            Style::Dashed(dashes) if dashes.len() >= fewest && is_regular(dashes, gauge) => {
                Some(vec![pattern_of(dashes)?; dashes.len()])
            }
            _ => None,
        };
        strokes.iter().filter_map(of_stroke).flatten()
    };
    let usual = |fewest: usize| {
        let dash = median(patterns(fewest).map(|pattern| pattern.dash))?;
        Some(Pattern { dash, gap: median(patterns(fewest).map(|pattern| pattern.gap))? })
    };
    let usual = usual(TELLING).or_else(|| usual(2));
    let is_odd = |dashes: &[[f64; 2]]| {
        let Some((own, usual)) = pattern_of(dashes).zip(usual) else { return true };
        let is_unlike = own.gap > UNEVEN * usual.gap + gauge.slack || own.dash > LONG_DASH * usual.dash + usual.gap;
        is_unlike && (dashes.len() < TELLING || !is_regular(dashes, gauge))
    };
    let parted = |stroke: Stroke| match &stroke.style {
        Style::Dashed(dashes) if is_odd(dashes) => {
            dashes.iter().map(|&dash| Stroke { style: Style::Solid, ..stroke.part(dash) }).collect()
        }
        _ => vec![stroke],
    };
    *strokes = std::mem::take(strokes).into_iter().flat_map(parted).collect();
    usual
}
