//! STEP's B-spline surfaces, which are read if they are one of our surfaces in disguise.

use nalgebra::Vector4;

use super::curves::knots;
use super::records::Record;
use super::space::Space;
use super::surfaces::extrusion;
use crate::base::error::Result;
use crate::base::limits::MAX_SPLINE_DEGREE;
use crate::formats::model::recognise::Grid;
use crate::formats::read::nurbs::Nurbs;
use crate::geom::{Curve3, Point3, Surface, Vector3};

/// A pole times its weight, and the weight.
type Weighted = Vector4<f64>;

/// The degree and the knots along one parameter.
struct Basis {
    degree: usize,
    knots: Vec<f64>,
}

struct Patch {
    bases: [Basis; 2],
    /// A row for each pole along `u`.
    poles: Vec<Vec<Weighted>>,
}

/// The surface and whether its normal is the record's. `None` if the record is no B-spline surface, or is free-form.
pub(super) fn read(record: &Record, space: &Space) -> Result<Option<(Surface, bool)>> {
    let Some(patch) = Patch::read(record, space)? else { return Ok(None) };
    let grid = patch.grid();
    let swept = |(along, parameter): (Vector3, usize)| extrusion(&patch.border(parameter)?, along).map(|found| found.0);
    Ok(grid.analytic().or_else(|| grid.rulings().filter_map(swept).find_map(|surface| grid.fitted(surface))))
}

impl Patch {
    fn read(record: &Record, space: &Space) -> Result<Option<Self>> {
        // A complex record states each supertype's fields in a part of its own. A simple one has them all in a row.
        let (basis, first) = match (record.kind, record.part("B_SPLINE_SURFACE")) {
            ("", Some(part)) => (part, 0),
            ("B_SPLINE_SURFACE_WITH_KNOTS" | "BEZIER_SURFACE" | "QUASI_UNIFORM_SURFACE" | "UNIFORM_SURFACE", _) => {
                (record.clone(), 1)
            }
            _ => return Ok(None),
        };
        let weights = record.part("RATIONAL_B_SPLINE_SURFACE").map(|part| part.rows_of_numbers(0)).transpose()?;
        let mut poles = Vec::new();
        for (i, row) in basis.rows_of_links(first + 2)?.iter().enumerate() {
            let weighted = |(j, pole): (usize, &Record)| {
                let weight = weights.as_ref().map_or(Some(1.0), |weights| weights.get(i)?.get(j).copied());
                let weight = weight.filter(|weight| *weight > 0.0);
                Ok(space.point(pole)?.to_homogeneous()
                    * weight.ok_or_else(|| record.fault("a pole has no positive weight"))?)
            };
            poles.push(row.iter().enumerate().map(weighted).collect::<Result<Vec<_>>>()?);
        }
        let counts = [poles.len(), poles.first().map_or(0, Vec::len)];
        let along = |k: usize| {
            let degree = (basis.positive(first + k)? as usize).clamp(1, MAX_SPLINE_DEGREE + 1);
            let knots = knots(record, "SURFACE", [8 * first + k, 8 * first + k + 2], degree, counts[k])?;
            let is_sound = degree <= MAX_SPLINE_DEGREE && degree < counts[k] && knots.len() == counts[k] + degree + 1;
            if is_sound && knots.is_sorted() && knots[degree] < knots[counts[k]] {
                Ok(Basis { degree, knots })
            } else {
                Err(record.fault("its degrees, poles and knots do not fit each other"))
            }
        };
        if poles.iter().any(|row| row.len() != counts[1]) {
            return Err(record.fault("its rows of poles differ in length"));
        }
        Ok(Some(Self { bases: [along(0)?, along(1)?], poles }))
    }

    /// The poles of the curve along `u` at a value of `v`.
    fn along_u(&self, v: f64) -> Vec<Weighted> {
        self.poles.iter().map(|row| self.bases[1].blend(|k| row[k], v)).collect()
    }

    fn grid(&self) -> Grid {
        let [us, vs] = self.bases.each_ref().map(Basis::samples);
        let curves: Vec<_> = vs.into_iter().map(|v| self.along_u(v)).collect();
        let row = |u: f64| curves.iter().map(|poles| point(&self.bases[0].blend(|k| poles[k], u))).collect();
        Grid::new(us.into_iter().map(row).collect())
    }

    /// The first curve along a parameter.
    fn border(&self, parameter: usize) -> Option<Curve3> {
        let [u, v] = self.bases.each_ref().map(|basis| basis.knots[basis.degree]);
        let poles = match parameter {
            0 => self.along_u(v),
            _ => (0..self.poles[0].len()).map(|j| self.bases[0].blend(|k| self.poles[k][j], u)).collect(),
        };
        let (points, weights): (Vec<_>, Vec<_>) = poles.iter().map(|pole| (point(pole), pole.w)).unzip();
        let Basis { degree, knots } = &self.bases[parameter];
        Some(Nurbs::new(*degree, &points, knots, &weights).ok()?.whole())
    }
}

fn point(pole: &Weighted) -> Point3 {
    (pole.xyz() / pole.w).into()
}

impl Basis {
    /// The knots between which the curves are defined.
    fn domain(&self) -> &[f64] {
        &self.knots[self.degree..self.knots.len() - self.degree]
    }

    /// Parameters from first to last, with enough in each span that no bump lies between them.
    fn samples(&self) -> Vec<f64> {
        /// The fewest and about the most in all.
        const FEWEST: usize = 12;
        const MOST: usize = 200;
        let domain = self.domain();
        let spans: Vec<_> = domain.windows(2).filter(|ends| ends[0] < ends[1]).collect();
        let steps = FEWEST.div_ceil(spans.len()).max(self.degree + 1).min(MOST.div_ceil(spans.len()));
        let within = |ends: &[f64]| {
            let [from, to] = [ends[0], ends[1]];
            (0..steps).map(move |k| from + (to - from) * k as f64 / steps as f64)
        };
        let stride = spans.len().div_ceil(MOST);
        spans.into_iter().step_by(stride).flat_map(within).chain(domain.last().copied()).collect()
    }

    /// The point at `t` of the curve with these poles, by de Boor's rule.
    fn blend(&self, pole: impl Fn(usize) -> Weighted, t: f64) -> Weighted {
        let (domain, degree) = (self.domain(), self.degree);
        let first = domain.partition_point(|knot| *knot <= t && *knot < domain[domain.len() - 1]).max(1) - 1;
        let mut row: Vec<_> = (first..=first + degree).map(pole).collect();
        for level in 1..=degree {
            for k in (level..=degree).rev() {
                let (low, high) = (self.knots[first + k], self.knots[first + k + 1 + degree - level]);
                row[k] = row[k - 1].lerp(&row[k], (t - low) / (high - low));
            }
        }
        row[degree]
    }
}
