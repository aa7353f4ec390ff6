//! Brings views that were each drawn from their own origin into one frame.
//!
//! Along a coordinate axis that lies in a view's plane, the view starts at zero. Any other shift follows from the
//! direction that two views share, along which both show the same extent of the part. Views that disagree in size
//! are placed as well as they can be. Along an axis that lies in no view's plane, the part may start anywhere.

use nalgebra::{DMatrix, DVector};

use super::{Drawing, View};
use crate::geom::{ROUNDING, Tolerance, Vector2, Vector3, unit};

/// An equation on the views' shifts: the sum of `shift[view] · direction` over the terms is `value`.
struct Equation {
    terms: Vec<(usize, Vector2)>,
    value: f64,
}

impl Drawing {
    /// The drawing with these views, each shifted so that all agree on where the part is.
    pub fn register(views: Vec<View>) -> Self {
        Self::register_within(views, 0.0)
    }

    /// The same for views whose lines are good to `noise`. Sections and partial views follow the whole ones.
    pub fn register_within(views: Vec<View>, noise: f64) -> Self {
        let is_whole: Vec<_> = views.iter().map(|view| view.scope.is_whole()).collect();
        let (whole, mut partial): (Vec<_>, Vec<_>) = views.into_iter().partition(|view| view.scope.is_whole());
        let whole = Self::of_whole(whole).views;
        super::seat::seat(&mut partial, &whole, noise);
        let mut sorts = [partial.into_iter(), whole.into_iter()];
        Self {
            views: is_whole.into_iter().filter_map(|is_whole| sorts[usize::from(is_whole)].next()).collect(),
            noise: 0.0,
        }
    }

    /// The drawing of views that were registered, and whose lines have moved a little since.
    pub fn register_again(mut views: Vec<View>) -> Self {
        if views.iter().all(|view| view.scope.is_whole()) {
            return Self::of_whole(views);
        }
        let lowest = |axis: usize| {
            let lows = views.iter().filter_map(|view| Some(view.range(&view.direction_of(axis)?).0));
            lows.reduce(f64::min).unwrap_or(0.0)
        };
        let motion = -Vector3::from_fn(|axis, _| lowest(axis));
        for view in &mut views {
            view.shift(view.frame.flatten_vector(&motion));
            let cuts = view.scope.zones.iter_mut().filter_map(|zone| zone.cut.as_mut());
            cuts.for_each(|cut| cut.height += motion.dot(&view.frame.z));
        }
        Self { views, noise: 0.0 }
    }

    fn of_whole(mut views: Vec<View>) -> Self {
        let anchors: Vec<_> = views.iter().enumerate().map(|(k, view)| anchors(k, view)).collect();
        let mut loose = Vec::new();
        for (k, anchors) in anchors.iter().enumerate() {
            if anchors.len() == 2 {
                views[k].shift(anchors.iter().map(|anchor| anchor.terms[0].1 * anchor.value).sum());
            } else if !views[k].lines.is_empty() {
                loose.push(k);
            }
        }
        if !loose.is_empty() {
            let equations = anchors.into_iter().flatten().chain(agreements(&views)).collect::<Vec<_>>();
            for (k, shift) in loose.iter().zip(least_squares(&equations, &loose)) {
                views[*k].shift(shift);
            }
            align_coaxial(&mut views, &loose);
        }
        Self { views, noise: 0.0 }
    }
}

impl View {
    pub fn shift(&mut self, by: Vector2) {
        self.lines.iter_mut().for_each(|line| line.curve = line.curve.shifted(by));
        self.labels.iter_mut().for_each(|label| label.at += by);
        self.scope.shift(by);
    }

    /// The direction in the view of a coordinate axis that lies in its plane. `None` if the view has no lines.
    pub fn direction_of(&self, axis: usize) -> Option<Vector2> {
        let is_in_plane = self.frame.z[axis].abs() <= ROUNDING && !self.lines.is_empty();
        is_in_plane.then(|| self.frame.flatten_vector(&Vector3::ith(axis, 1.0)))
    }

    /// The least and the greatest value of `direction · p` on the view's lines.
    pub fn range(&self, direction: &Vector2) -> (f64, f64) {
        let ranges = self.lines.iter().map(|line| line.curve.range(direction));
        ranges.fold((f64::INFINITY, f64::NEG_INFINITY), |all, one| (all.0.min(one.0), all.1.max(one.1)))
    }
}

/// That the view starts at zero along each coordinate axis in its plane.
fn anchors(index: usize, view: &View) -> Vec<Equation> {
    let directions = (0..3).filter_map(|axis| view.direction_of(axis));
    directions.map(|direction| Equation { terms: vec![(index, direction)], value: -view.range(&direction).0 }).collect()
}

/// That each two views have the same middle along each direction that they share.
fn agreements(views: &[View]) -> Vec<Equation> {
    let mut equations = Vec::new();
    let drawn = || views.iter().enumerate().filter(|(_, view)| !view.lines.is_empty());
    for ((i, a), (j, b)) in drawn().flat_map(|a| drawn().filter(move |b| a.0 < b.0).map(move |b| (a, b))) {
        let hinge = a.frame.z.cross(&b.frame.z);
        let shared = if hinge.norm() < Tolerance::TIGHT { vec![a.frame.x, a.frame.y] } else { vec![unit(hinge)] };
        equations.extend(shared.iter().map(|direction| {
            let (in_a, in_b) = (a.frame.flatten_vector(direction), b.frame.flatten_vector(direction));
            let ((low_a, high_a), (low_b, high_b)) = (a.range(&in_a), b.range(&in_b));
            Equation { terms: vec![(i, in_a), (j, -in_b)], value: (low_b + high_b - low_a - high_a) / 2.0 }
        }));
    }
    equations
}

/// Where all views share one direction, as an auxiliary view does with two others, extents do not say where a third
/// view lies across it. The corners that the views have at each level do.
fn align_coaxial(views: &mut [View], loose: &[usize]) {
    let mut order: Vec<_> = (0..views.len()).filter(|&k| !views[k].lines.is_empty()).collect();
    order.sort_by_key(|k| loose.contains(k));
    let sight: Vec<_> = views.iter().map(|view| view.frame.z).collect();
    let differ = |a: usize, b: usize| sight[a].cross(&sight[b]).norm() > Tolerance::TIGHT;
    let (first, Some(&second)) = (order[0], order.iter().find(|&&k| differ(order[0], k))) else { return };
    let axis = unit(sight[first].cross(&sight[second]));
    if sight.iter().any(|z| z.dot(&axis).abs() > Tolerance::TIGHT) {
        return;
    }
    let near = Tolerance::tight(views[first].bounds().diagonal()).point;
    let across = |k: usize| sight[k].cross(&axis);
    for &k in loose.iter().filter(|&&k| differ(k, first) && differ(k, second)) {
        // This view's measure across the axis, as a mix of the two others'.
        let mix = [(first, second), (second, first)].map(|(a, b)| across(k).dot(&sight[b]) / across(a).dot(&sight[b]));
        let flat = |k: usize| views[k].frame.flatten_vector(&across(k));
        let middle = |k: usize| Some(views[k].range(&flat(k))).map_or(0.0, |(low, high)| (low + high) / 2.0);
        let [own, a, b] = [k, first, second].map(|k| corners(&views[k], &axis, &across(k), near));
        let centred = mix[0] * middle(first) + mix[1] * middle(second) - middle(k);
        let shift = flat(k) * best_offset(&own, [&a, &b], mix, centred, near);
        views[k].shift(shift);
    }
}

/// The ends of a view's lines, along and across an axis, ascending along it.
fn corners(view: &View, axis: &Vector3, across: &Vector3, near: f64) -> Vec<[f64; 2]> {
    let directions = [axis, across].map(|direction| view.frame.flatten_vector(direction));
    let ends = view.lines.iter().flat_map(|line| line.curve.ends());
    let mut corners: Vec<_> = ends.map(|end| directions.map(|direction| end.coords.dot(&direction))).collect();
    let cell = |corner: &[f64; 2]| corner.map(|value| (value / near).round() as i64);
    corners.sort_by_key(cell);
    corners.dedup_by_key(|corner| cell(corner));
    corners
}

/// The offset that makes most of a view's corners the images of corners of two others. A round part's corners are on
/// silhouettes, which differ from view to view; it gets `centred`.
fn best_offset(own: &[[f64; 2]], others: [&[[f64; 2]]; 2], mix: [f64; 2], centred: f64, near: f64) -> f64 {
    /// This many corners of the view, and as many of each other view at their level, are enough to tell.
    const SAMPLE: usize = 64;
    let sample: Vec<_> = own.iter().step_by(own.len().div_ceil(SAMPLE)).collect();
    let mut votes = Vec::new();
    for [level, place] in &sample {
        let [a, b] = others.map(|all| all.iter().filter(|corner| (corner[0] - level).abs() <= near).take(SAMPLE));
        let offsets = a.flat_map(|a| b.clone().map(move |b| mix[0] * a[1] + mix[1] * b[1] - place));
        let mut offsets: Vec<_> = offsets.collect();
        offsets.sort_by(f64::total_cmp);
        offsets.dedup_by(|a, b| (*a - *b).abs() <= near);
        votes.extend(offsets);
    }
    votes.sort_by(f64::total_cmp);
    let tallies = votes.chunk_by(|a, b| b - a <= near).filter(|alike| 2 * alike.len() > sample.len());
    let off_centre = |alike: &[f64]| (alike[0] - centred).abs();
    let best = tallies.max_by(|a, b| a.len().cmp(&b.len()).then(off_centre(b).total_cmp(&off_centre(a))));
    best.map_or(centred, |alike| alike[alike.len() / 2])
}

/// The smallest shifts of the `loose` views that fit the equations best, with the other views held still.
fn least_squares(equations: &[Equation], loose: &[usize]) -> Vec<Vector2> {
    let mut matrix = DMatrix::zeros(equations.len().max(1), 2 * loose.len());
    let mut values = DVector::zeros(matrix.nrows());
    for (row, equation) in equations.iter().enumerate() {
        for (view, direction) in &equation.terms {
            if let Ok(k) = loose.binary_search(view) {
                (matrix[(row, 2 * k)], matrix[(row, 2 * k + 1)]) = (direction.x, direction.y);
                values[row] = equation.value;
            }
        }
    }
    let shifts = matrix.svd(true, true).solve(&values, Tolerance::TIGHT).expect("both bases were asked for");
    shifts.as_slice().chunks(2).map(Vector2::from_column_slice).collect()
}
