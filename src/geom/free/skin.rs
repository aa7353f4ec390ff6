//! Patches through rows of points.

use super::{Basis, Patch};
use crate::geom::{Point3, spline};

/// One pole of the section, at each station along the patch, and its weight.
pub(super) struct Rail {
    pub points: Vec<Point3>,
    pub weight: f64,
}

impl Patch {
    /// The patch whose section at each of the `stations` has the rails' points for its poles. It is cubic along them.
    pub(super) fn skinned(stations: &[Point3], rails: &[Rail], across: Basis) -> Self {
        let run = spline::run(stations);
        let mut net = vec![Vec::new(); 2 * stations.len()];
        for Rail { points, weight } in rails {
            // Each inner knot is double, so it has a pole on either side of it and none of its own.
            let handles = spline::slopes(points, &run).into_iter().enumerate().flat_map(|(k, slope)| {
                let neighbours = [k.saturating_sub(1), (k + 1).min(run.len() - 1)];
                neighbours.map(|other| points[k] + slope * ((run[other] - run[k]) / 3.0))
            });
            net.iter_mut().zip(handles).for_each(|(row, pole)| row.push(pole.to_homogeneous() * *weight));
        }
        let knots = run.first().into_iter().chain(&run).chain(run.last()).flat_map(|&knot| [knot; 2]).collect();
        Self::new([Basis { degree: 3, knots }, across], net)
    }

    /// The ruled surface through these lines, which follow each other smoothly.
    pub fn ruled(lines: &[[Point3; 2]]) -> Self {
        let middles: Vec<_> = lines.iter().map(|[a, b]| nalgebra::center(a, b)).collect();
        let rails = [0, 1].map(|k| Rail { points: lines.iter().map(|line| line[k]).collect(), weight: 1.0 });
        Self::skinned(&middles, &rails, Basis { degree: 1, knots: vec![0.0, 0.0, 1.0, 1.0] })
    }
}
