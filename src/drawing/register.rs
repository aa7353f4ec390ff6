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
    pub fn register(mut views: Vec<View>) -> Self {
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
        }
        Self { views, noise: 0.0 }
    }
}

impl View {
    fn shift(&mut self, by: Vector2) {
        self.lines.iter_mut().for_each(|line| line.curve = line.curve.shifted(by));
        self.labels.iter_mut().for_each(|label| label.at += by);
    }

    /// The least and the greatest value of `direction · p` on the view's lines.
    fn range(&self, direction: &Vector2) -> (f64, f64) {
        let ranges = self.lines.iter().map(|line| line.curve.range(direction));
        ranges.fold((f64::INFINITY, f64::NEG_INFINITY), |all, one| (all.0.min(one.0), all.1.max(one.1)))
    }
}

/// That the view starts at zero along each coordinate axis in its plane.
fn anchors(index: usize, view: &View) -> Vec<Equation> {
    let in_plane = (0..3).filter(|&axis| view.frame.z[axis].abs() <= ROUNDING && !view.lines.is_empty());
    let directions = in_plane.map(|axis| view.frame.flatten_vector(&Vector3::ith(axis, 1.0)));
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
