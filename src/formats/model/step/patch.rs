//! STEP's B-spline surfaces. One that is a simpler surface in disguise is read as that.

use std::sync::Arc;

use super::curves::knots;
use super::records::Record;
use super::space::Space;
use super::surfaces::extrusion;
use crate::base::error::Result;
use crate::base::limits::MAX_SPLINE_DEGREE;
use crate::formats::model::recognise::Grid;
use crate::formats::read::nurbs::Nurbs;
use crate::geom::free::{Basis, Patch};
use crate::geom::{Curve3, Point3, Surface, Vector3};

/// The surface and whether its normal is the record's. `None` if the record is no B-spline surface, or is closed both ways.
pub(super) fn read(record: &Record, space: &Space) -> Result<Option<(Surface, bool)>> {
    let Some(patch) = patch(record, space)? else { return Ok(None) };
    let grid = Grid::new(patch.rows());
    let swept =
        |(along, parameter): (Vector3, usize)| extrusion(&border(&patch, parameter)?, along).map(|found| found.0);
    let simple = grid.analytic().or_else(|| grid.rulings().filter_map(swept).find_map(|surface| grid.fitted(surface)));
    Ok(simple.or_else(|| Some((Surface::Patch(Arc::new(patch.charted()?)), true))))
}

fn patch(record: &Record, space: &Space) -> Result<Option<Patch>> {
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
    Ok(Some(Patch::new([along(0)?, along(1)?], poles)))
}

/// The first curve along a parameter.
fn border(patch: &Patch, parameter: usize) -> Option<Curve3> {
    let poles = patch.border(parameter).into_iter().map(|pole| (Point3::from(pole.xyz() / pole.w), pole.w));
    let ((points, weights), Basis { degree, knots }): ((Vec<_>, Vec<_>), _) = (poles.unzip(), &patch.bases[parameter]);
    Some(Nurbs::new(*degree, &points, knots, &weights).ok()?.whole())
}
