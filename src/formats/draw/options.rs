//! Which views of a model to draw, and how.

use std::str::FromStr;

use crate::geom::Vector3;
use crate::sheet::drawing::{Angle, Hidden, Side};
use crate::sheet::layout::Scale;

/// What a [`Projection`](super::Projection) shows. The default is the front, top and right views in third angle, at
/// 1:1, with hidden lines dashed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProjectOptions {
    /// The views to draw. With none, they are front, top and right, unless there is a normal or a section.
    pub views: Vec<NamedView>,
    /// Adds a view onto the plane with this normal, which points at the viewer.
    pub normal: Option<[f64; 3]>,
    /// Adds a hatched section.
    pub section: Option<CuttingPlane>,
    /// Makes it a half section: only what a section on this plane would also take away is cut off.
    pub half: Option<CuttingPlane>,
    /// Make it an offset section.
    pub offsets: Vec<SectionOffset>,
    /// The direction that is up in the section and in the view onto `normal`. `None` is Z, or Y when looking along Z.
    pub up: Option<[f64; 3]>,
    /// Degrees by which the model is turned about Z, after roll and pitch.
    pub yaw: f64,
    /// Degrees by which it is turned about Y, after roll.
    pub pitch: f64,
    /// Degrees by which it is turned about X.
    pub roll: f64,
    /// How the views are placed.
    pub angle: Angle,
    /// What to do with hidden edges.
    pub hidden: Hidden,
    /// Whether to draw the visible edges along which two surfaces join smoothly.
    pub tangent_edges: bool,
    /// The scale of an SVG sheet. `None` is 1:1.
    pub scale: Option<Scale>,
}

impl Default for ProjectOptions {
    fn default() -> Self {
        Self {
            views: Vec::new(),
            normal: None,
            section: None,
            half: None,
            offsets: Vec::new(),
            up: None,
            yaw: 0.0,
            pitch: 0.0,
            roll: 0.0,
            angle: Angle::Third,
            hidden: Hidden::Dashed,
            tangent_edges: false,
            scale: None,
        }
    }
}

/// A view that has a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NamedView {
    /// From -Y.
    Front,
    /// From +Z.
    Top,
    /// From +X.
    Right,
    /// From -X.
    Left,
    /// From -Z.
    Bottom,
    /// From +Y.
    Back,
    /// From the corner between front, top and right, with tangent edges and without hidden lines.
    Isometric,
}

impl NamedView {
    pub(super) fn side(self) -> Option<Side> {
        Side::ALL.get(self as usize).copied()
    }
}

/// A plane, and the side from which its section is seen. Parse it from text.
///
/// `x=10`, `y=10` and `z=10` are seen as the right, front and top views are. `1,1,0=10` is the plane x + y = 10, seen
/// from the side to which (1, 1, 0) points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CuttingPlane {
    /// A unit vector towards the viewer.
    pub(super) normal: Vector3,
    pub(super) height: f64,
}

impl FromStr for CuttingPlane {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let plane = Self::facing_up(text)?;
        let is_seen_from_the_front = text.trim_start().starts_with(['y', 'Y']);
        Ok(if is_seen_from_the_front { Self { normal: -plane.normal, height: -plane.height } } else { plane })
    }
}

impl CuttingPlane {
    /// The plane whose normal points the way in which the left side of its equation grows.
    fn facing_up(text: &str) -> Result<Self, &'static str> {
        const USAGE: &str = "a cutting plane is x=10, y=10, z=10, or A,B,C=D for Ax + By + Cz = D";
        let (left, level) = text.split_once('=').ok_or(USAGE)?;
        let level = number(level).ok_or(USAGE)?;
        let normal = match left.trim() {
            "x" | "X" => Vector3::x(),
            "y" | "Y" => Vector3::y(),
            "z" | "Z" => Vector3::z(),
            _ => triple(left).map_err(|_| USAGE)?.into(),
        };
        let plane = Self { normal: normal / normal.norm(), height: level / normal.norm() };
        if normal.norm().is_normal() { Ok(plane) } else { Err("the plane's normal has no direction") }
    }
}

/// A step in the cut of an offset section. Parse it from text.
///
/// `x=20:y=25` says that where x is more than 20, the cut is in the plane y = 25. Each side of the colon is written as
/// a [`CuttingPlane`] is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SectionOffset {
    pub(super) beyond: CuttingPlane,
    pub(super) plane: CuttingPlane,
}

impl FromStr for SectionOffset {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (beyond, plane) = text.split_once(':').ok_or("an offset is a place and a plane, such as x=20:y=25")?;
        Ok(Self { beyond: CuttingPlane::facing_up(beyond)?, plane: plane.parse()? })
    }
}

fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite())
}

pub(crate) fn triple(text: &str) -> Result<[f64; 3], &'static str> {
    let numbers: Option<Vec<f64>> = text.split(',').map(number).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or("a direction is three numbers, such as 1,-1,0.5")
}
