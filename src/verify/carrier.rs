//! Merging plane curves that lie on one line or one ellipse and overlap or touch.
//!
//! Curves are grouped by sorting, so thousands of them on one line cost no more than thousands apart. Two that are
//! nearly but not quite on one line stay separate, which is always safe. A spline is its own carrier.

use std::f64::consts::TAU;

use crate::geom::{Curve2, Ellipse, Point2, Tolerance, Vector2, left_of, unit};
use crate::sheet::drawing::{Line, Style};

/// Merging may move a curve by this share of the tolerance, which leaves most of it for the comparison.
const SHARE: f64 = 0.125;
/// Lines are turned to point to this side. No drawing favours the slope at which that choice flips.
const FORWARD: Vector2 = Vector2::new(0.851, 0.526);

/// A curve that its members cover without a gap.
pub(super) struct Carrier {
    pub curve: Curve2,
    /// In ascending order of their start. On a closed carrier, one that passes the start is listed twice.
    pub members: Vec<Member>,
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    /// Its position among the curves that were merged.
    pub item: usize,
    /// The carrier's parameters between which it lies.
    pub span: [f64; 2],
}

pub(super) fn carriers(curves: &[&Curve2], tolerance: Tolerance) -> Vec<Carrier> {
    let near = SHARE * tolerance.point;
    let (mut lines, mut ellipses, mut found) = (Vec::with_capacity(curves.len()), Vec::new(), Vec::new());
    for (item, curve) in curves.iter().enumerate() {
        match curve {
            Curve2::Line(a, b) if a == b => {}
            Curve2::Line(a, b) => lines.push((item, if (b - a).dot(&FORWARD) < 0.0 { [*b, *a] } else { [*a, *b] })),
            Curve2::Ellipse(e) if e.u.perp(&e.v).abs() > near * e.u.norm() => ellipses.push((item, canonical(e))),
            _ => found.push(Carrier { curve: (*curve).clone(), members: vec![Member { item, span: [0.0, 1.0] }] }),
        }
    }
    // It rises with the line's angle, at half to all of its rate, and costs far less.
    let slope = |[a, b]: &[Point2; 2]| {
        let (across, along) = (FORWARD.perp(&(b - a)), FORWARD.dot(&(b - a)));
        across / (across.abs() + along)
    };
    for_each_group(&mut lines, slope, near / tolerance.size / 2.0, |parallel| {
        let along = unit(parallel.iter().map(|(_, [a, b])| b - a).sum());
        let offset = |[a, b]: &[Point2; 2]| along.perp(&(a.coords + b.coords)) / 2.0;
        for_each_group(parallel, offset, near, |collinear| {
            let base = Point2::from(left_of(along) * offset(&collinear[0].1));
            let spans = collinear.iter().map(|&(item, ends)| Member { item, span: ends.map(|p| p.coords.dot(&along)) });
            for (members, [from, to]) in runs(spans.collect(), near) {
                found.push(Carrier::new(Curve2::Line(base + along * from, base + along * to), members, [from, to]));
            }
        });
    });
    group_ellipses(&mut ellipses, 0, near, &mut found);
    found
}

/// The fewest curves that cover the same points.
pub(super) fn merged<'a>(curves: impl Iterator<Item = &'a Curve2>, tolerance: Tolerance) -> Vec<Curve2> {
    carriers(&curves.collect::<Vec<_>>(), tolerance).into_iter().map(|carrier| carrier.curve).collect()
}

/// The fewest lines that cover the same points in each style, visible ones first.
pub(super) fn merged_by_style<'a>(
    lines: impl Iterator<Item = (&'a Curve2, Style)> + Clone,
    tolerance: Tolerance,
) -> Vec<Line> {
    let of_style = |style: Style| {
        let curves = lines.clone().filter(|line| line.1 == style).map(|line| line.0);
        merged(curves, tolerance).into_iter().map(move |curve| Line::new(curve, style))
    };
    of_style(Style::Visible).chain(of_style(Style::Hidden)).collect()
}

/// The same arc, counter-clockwise, with radii that depend only on the whole ellipse's shape: the columns of the
/// symmetric matrix that takes the unit circle to it.
pub(super) fn canonical(e: &Ellipse<2>) -> Ellipse<2> {
    let area = e.u.perp(&e.v);
    let e = if area < 0.0 { Ellipse { v: -e.v, start: -e.start - e.sweep, ..*e } } else { *e };
    let turn = (e.u.y - e.v.x).atan2(e.u.x + e.v.y);
    let (sin, cos) = turn.sin_cos();
    Ellipse { u: e.u * cos - e.v * sin, v: e.u * sin + e.v * cos, start: (e.start + turn).rem_euclid(TAU), ..e }
}

impl Carrier {
    /// Takes members whose spans are in the same measure as `whole`.
    fn new(curve: Curve2, mut members: Vec<Member>, whole: [f64; 2]) -> Self {
        for member in &mut members {
            member.span = member.span.map(|s| (s - whole[0]) / (whole[1] - whole[0]));
        }
        Self { curve, members }
    }
}

/// Sorts items by a key, and visits each group whose keys are within `near` of its first.
fn for_each_group<T>(
    items: &mut [(usize, T)],
    key: impl Fn(&T) -> f64,
    near: f64,
    mut visit: impl FnMut(&mut [(usize, T)]),
) {
    items.sort_by(|a, b| key(&a.1).total_cmp(&key(&b.1)));
    let mut rest = items;
    while let Some(first) = rest.first().map(|item| key(&item.1)) {
        let count = 1 + rest[1..].iter().take_while(|item| key(&item.1) - first <= near).count();
        let (group, later) = rest.split_at_mut(count);
        visit(group);
        rest = later;
    }
}

fn group_ellipses(items: &mut [(usize, Ellipse<2>)], depth: usize, near: f64, found: &mut Vec<Carrier>) {
    let keys = |e: &Ellipse<2>| [e.center.x, e.center.y, e.u.x, e.u.y, e.v.y];
    let Some(&(_, shape)) = items.first() else { return };
    if depth < keys(&shape).len() && items.len() > 1 {
        return for_each_group(items, |e| keys(e)[depth], near, |group| group_ellipses(group, depth + 1, near, found));
    }
    let gap = near / shape.u.norm().max(shape.v.norm());
    let mut runs =
        runs(items.iter().map(|&(item, e)| Member { item, span: [e.start, e.start + e.sweep] }).collect(), gap);
    while runs.len() > 1 && runs[runs.len() - 1].1[1] + gap >= runs[0].1[0] + TAU {
        let (first, [_, end]) = runs.remove(0);
        let last = runs.len() - 1;
        runs[last].0.extend(first.iter().map(|member| turned(member, TAU)));
        runs[last].1[1] = runs[last].1[1].max(end + TAU);
    }
    for (mut members, [start, mut end]) in runs {
        if end + gap >= start + TAU {
            end = start + TAU;
            let passing: Vec<_> = members.iter().filter(|m| m.span[1] > end).map(|m| turned(m, -TAU)).collect();
            members.extend(passing);
        }
        members.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
        found.push(Carrier::new(
            Curve2::Ellipse(Ellipse { start, sweep: end - start, ..shape }),
            members,
            [start, end],
        ));
    }
}

fn turned(member: &Member, by: f64) -> Member {
    Member { span: member.span.map(|angle| angle + by), ..*member }
}

/// Members in chains that have no gap wider than `gap`, each with its whole span.
fn runs(mut members: Vec<Member>, gap: f64) -> Vec<(Vec<Member>, [f64; 2])> {
    members.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
    let mut runs: Vec<(Vec<Member>, [f64; 2])> = Vec::new();
    for member in members {
        match runs.last_mut() {
            Some((chain, span)) if member.span[0] <= span[1] + gap => {
                chain.push(member);
                span[1] = span[1].max(member.span[1]);
            }
            _ => runs.push((vec![member], member.span)),
        }
    }
    runs
}
