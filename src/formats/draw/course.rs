//! Where the cut of a section runs: one plane, half of one, or several parallel ones with steps between them.

use super::{CuttingPlane, ProjectOptions};
use crate::base::error::{Error, Result};
use crate::geom::{Bounds, Frame, Point2, Polygon, Tolerance, Vector3, left_of};
use crate::sheet::drawing::{Cut, Scope, Zone};

/// A zone's window stands clear of the part by this share of its size.
const CLEARANCE: f64 = 0.1;

#[derive(Clone, Debug)]
pub(super) struct Course {
    /// That of the section view.
    pub frame: Frame,
    /// The direction, square to the line of sight, in which one plane follows another. `None` for a full section.
    pub across: Option<Vector3>,
    /// The places along it at which the cut changes, ascending.
    pub borders: Vec<f64>,
    /// The cut's height before the first border and after each. `None` where nothing is cut away.
    pub heights: Vec<Option<f64>>,
}

impl Course {
    pub fn new(plane: CuttingPlane, frame: Frame, options: &ProjectOptions, part: &Bounds<3>) -> Result<Self> {
        let mut course = Self { frame, across: None, borders: Vec::new(), heights: vec![Some(plane.height)] };
        if let Some(half) = options.half {
            if !options.offsets.is_empty() {
                return Err(Error::input("a section is either a half section or an offset one"));
            }
            course.heights = vec![None];
            course.step(half, plane, part)?;
        }
        let mut offsets = options.offsets.clone();
        offsets.sort_by(|a, b| a.beyond.height.total_cmp(&b.beyond.height));
        offsets.into_iter().try_for_each(|offset| course.step(offset.beyond, offset.plane, part))?;
        Ok(course)
    }

    /// Goes on in `plane` on the side of `border` to which its normal points.
    fn step(&mut self, border: CuttingPlane, plane: CuttingPlane, part: &Bounds<3>) -> Result<()> {
        let across = *self.across.get_or_insert(border.normal);
        let (low, high) = part.range(&across);
        let fault = if border.normal.dot(&self.frame.z).abs() > Tolerance::TIGHT {
            "the plane at which a section stops or steps must be square to the cutting plane"
        } else if plane.normal.cross(&self.frame.z).norm() > Tolerance::TIGHT {
            "the planes of an offset section must be parallel"
        } else if (border.normal - across).norm() > Tolerance::TIGHT {
            "the steps of an offset section must all go in one direction"
        } else if self.borders.contains(&border.height) {
            "two steps of the offset section are at one place"
        } else if border.height <= low || border.height >= high {
            "the plane at which the section stops or steps misses the part"
        } else {
            self.borders.push(border.height);
            self.heights.push(Some(plane.height * plane.normal.dot(&self.frame.z).signum()));
            return Ok(());
        };
        Err(Error::input(fault))
    }

    /// Whether a view shows the whole course as a line.
    pub fn is_edge_on(&self, view: &Frame) -> bool {
        self.across.iter().chain([&self.frame.z]).all(|direction| direction.dot(&view.z).abs() < Tolerance::TIGHT)
    }

    pub fn is_half(&self) -> bool {
        self.heights.contains(&None)
    }

    /// One zone for each height, in their order.
    pub fn scope(&self, part: &Bounds<3>) -> Scope {
        let room = part.grown(CLEARANCE * part.diagonal());
        let window = |k: usize| {
            let (across, border) = (self.across?, *self.borders.get(k)?);
            let right = self.frame.flatten_vector(&across);
            let (low, high) = room.range(&self.frame.raise_vector(&left_of(right)));
            let start = room.range(&across).0;
            let corners = [(start, low), (border, low), (border, high), (start, high)];
            Some(Polygon { corners: corners.map(|(x, y)| Point2::from(right * x + left_of(right) * y)).into() })
        };
        let zone = |(k, height): (usize, &Option<f64>)| Zone { window: window(k), cut: height.map(Cut::at) };
        Scope { zones: self.heights.iter().enumerate().map(zone).collect(), ..Scope::default() }
    }

    pub fn scale(&mut self, factor: f64) {
        self.borders.iter_mut().chain(self.heights.iter_mut().flatten()).for_each(|length| *length *= factor);
    }
}
