//! The units and the placement in which a representation states its points.

use nalgebra::{Isometry3, Rotation3};

use super::records::Record;
use crate::base::error::Result;
use crate::base::limits::MAX_NESTING;
use crate::formats::read::in_range;
use crate::geom::{Frame, Point3, Tolerance, Vector3, unit};

#[derive(Clone, Copy)]
pub(super) struct Space {
    /// Millimetres to the unit of length.
    pub length: f64,
    /// Radians to the unit of angle.
    pub angle: f64,
    /// From the representation, in millimetres, to the whole model.
    pub motion: Isometry3<f64>,
}

impl Space {
    /// Millimetres and radians, unless the representation's context says otherwise.
    pub fn of(representation: &Record, motion: Isometry3<f64>) -> Result<Self> {
        /// The length of a metre.
        const METRE: f64 = 1e3;
        let mut space = Self { length: 1.0, angle: 1.0, motion };
        let Some(context) = representation.link(2)?.part("GLOBAL_UNIT_ASSIGNED_CONTEXT") else { return Ok(space) };
        for unit in context.links(0).or_else(|_| context.links(2))? {
            if unit.part("LENGTH_UNIT").is_some() {
                space.length = size(&unit, 0)? * METRE;
            } else if unit.part("PLANE_ANGLE_UNIT").is_some() {
                space.angle = size(&unit, 0)?;
            }
        }
        Ok(space)
    }

    pub fn point(&self, record: &Record) -> Result<Point3> {
        let point = self.motion * Point3::from(triple(record)? * self.length);
        if point.iter().copied().all(in_range) { Ok(point) } else { Err(record.fault("it is too far from the origin")) }
    }

    pub fn direction(&self, record: &Record) -> Result<Vector3> {
        let direction = Some(unit(triple(record)?)).filter(|direction| *direction != Vector3::zeros());
        Ok(self.motion * direction.ok_or_else(|| record.fault("it has no length"))?)
    }

    /// An `AXIS2_PLACEMENT_3D` or an `AXIS1_PLACEMENT`.
    pub fn frame(&self, record: &Record) -> Result<Frame> {
        let axis =
            |k, default| record.optional_link(k)?.map_or(Ok(self.motion * default), |axis| self.direction(&axis));
        let (origin, z, x) = (self.point(&record.link(1)?)?, axis(2, Vector3::z())?, axis(3, Vector3::x())?);
        let x = if z.cross(&x).norm() > Tolerance::TIGHT { x } else { self.motion * Vector3::y() };
        Ok(if z.cross(&x).norm() > Tolerance::TIGHT { Frame::new(origin, z, x) } else { Frame::along(origin, z) })
    }

    /// The motion that takes the coordinate axes to a placement.
    pub fn pose(&self, record: &Record) -> Result<Isometry3<f64>> {
        let frame = self.frame(record)?;
        let turn = Rotation3::from_basis_unchecked(&[frame.x, frame.y, frame.z]);
        Ok(Isometry3::from_parts(frame.origin.into(), turn.into()))
    }
}

fn triple(record: &Record) -> Result<Vector3> {
    <[f64; 3]>::try_from(record.numbers(1)?)
        .map(Vector3::from)
        .map_err(|_| record.fault("it must have three coordinates"))
}

/// A unit in metres or radians.
fn size(unit: &Record, depth: usize) -> Result<f64> {
    if let Some(standard) = unit.part("SI_UNIT") {
        let prefixes = [("", 0), ("KILO", 3), ("DECI", -1), ("CENTI", -2), ("MILLI", -3), ("MICRO", -6), ("NANO", -9)];
        let prefix = prefixes.into_iter().find(|prefix| prefix.0 == standard.word(0));
        return prefix.map(|prefix| 10f64.powi(prefix.1)).ok_or_else(|| unit.fault("its prefix is not known"));
    }
    let derived = unit.part("CONVERSION_BASED_UNIT").filter(|_| depth < MAX_NESTING);
    let measure = derived.ok_or_else(|| unit.fault("the unit is not defined by a standard one"))?.link(1)?;
    let measure = measure.part("MEASURE_WITH_UNIT").unwrap_or(measure);
    Ok(measure.positive(0)? * size(&measure.link(1)?, depth + 1)?)
}
