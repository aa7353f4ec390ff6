//! Which views of a model to draw, and how.

use std::str::FromStr;

use crate::geom::Vector3;
use crate::sheet::drawing::{Angle, Hidden, Side};
use crate::sheet::layout::Scale;

/// What a [`Projection`](super::Projection) shows. The default is the front, top and right views in third angle, at
/// 1:1, with hidden lines dashed.
#[derive(Clone, Debug, clap::Args)]
#[command(about = None, long_about = None, next_help_heading = "What to draw")]
#[non_exhaustive]
pub struct ProjectOptions {
    /// The views to draw [default: front,top,right, or none beside --normal or --section]
    #[arg(long, value_delimiter = ',', ignore_case = true)]
    pub views: Vec<NamedView>,
    /// Add a view onto the plane with this normal, which points at the viewer
    #[arg(long, value_name = "X,Y,Z", value_parser = triple, allow_hyphen_values = true)]
    pub normal: Option<[f64; 3]>,
    /// Add a hatched section: x=10, y=10, z=10, or A,B,C=D for any plane, from the part's low corner
    #[arg(long, value_name = "PLANE", allow_hyphen_values = true)]
    pub section: Option<CuttingPlane>,
    /// The direction that is up in those two views [default: Z, or Y when looking along Z]
    #[arg(long, value_name = "X,Y,Z", value_parser = triple, allow_hyphen_values = true)]
    pub up: Option<[f64; 3]>,
    /// Turn the model about Z, after roll and pitch
    #[arg(long, value_name = "DEGREES", default_value_t = 0.0, allow_negative_numbers = true)]
    pub yaw: f64,
    /// Turn the model about Y, after roll
    #[arg(long, value_name = "DEGREES", default_value_t = 0.0, allow_negative_numbers = true)]
    pub pitch: f64,
    /// Turn the model about X
    #[arg(long, value_name = "DEGREES", default_value_t = 0.0, allow_negative_numbers = true)]
    pub roll: f64,
    /// How the views are placed
    #[arg(long, default_value = "third")]
    pub angle: Angle,
    /// What to do with hidden edges
    #[arg(long, default_value = "dashed")]
    pub hidden: Hidden,
    /// Also draw the visible edges along which two surfaces join smoothly
    #[arg(long)]
    pub tangent_edges: bool,
    /// The scale of an SVG sheet, such as 1:2 for half size [default: 1:1]
    #[arg(long, value_name = "DRAWN:TRUE")]
    pub scale: Option<Scale>,
}

impl Default for ProjectOptions {
    fn default() -> Self {
        Self {
            views: Vec::new(),
            normal: None,
            section: None,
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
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
    #[value(alias = "iso")]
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
        const USAGE: &str = "a cutting plane is x=10, y=10, z=10, or A,B,C=D for Ax + By + Cz = D";
        let (left, level) = text.split_once('=').ok_or(USAGE)?;
        let level = number(level).ok_or(USAGE)?;
        let (normal, level) = match left.trim() {
            "x" | "X" => (Vector3::x(), level),
            "y" | "Y" => (-Vector3::y(), -level),
            "z" | "Z" => (Vector3::z(), level),
            _ => (triple(left).map_err(|_| USAGE)?.into(), level),
        };
        let plane = Self { normal: normal / normal.norm(), height: level / normal.norm() };
        if normal.norm().is_normal() { Ok(plane) } else { Err("the plane's normal has no direction") }
    }
}

fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite())
}

fn triple(text: &str) -> Result<[f64; 3], &'static str> {
    let numbers: Option<Vec<f64>> = text.split(',').map(number).collect();
    numbers.and_then(|numbers| numbers.try_into().ok()).ok_or("a direction is three numbers, such as 1,-1,0.5")
}
