//! What the user says about how to read a sheet. Each field overrides one guess.

use std::str::FromStr;

use crate::base::error::{Error, Result};
use crate::base::limits::MAX_COORDINATE;
use crate::geom::{Bounds, Point2};
use crate::sheet::corrections::Corrections;
use crate::sheet::drawing::{Angle, Side};

/// How to read a drawing. Start from [`ReadOptions::default`], which guesses everything, and set what you know.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// How the views are placed. `None` follows the sheet's note, then its layout.
    pub angle: Option<Angle>,
    /// The unit of the drawing's lengths, whatever the file says.
    pub units: Option<Units>,
    /// The drawing's scale, whatever the sheet says.
    pub scale: Option<Scale>,
    /// How many millimetres apart two points may be and still be one. `None` finds it from the drawing.
    pub tolerance: Option<f64>,
    /// The thickness in millimetres of a plate that a sheet shows in one view. `None` takes it from a note.
    pub thickness: Option<f64>,
    /// The length in millimetres of the part's longest side, whatever the sheet says of its scale.
    pub size: Option<f64>,
    /// The page of a PDF or TIFF file, counted from 1. `None` is the first.
    pub page: Option<usize>,
    /// If there are any, only these layers and the hidden ones are read.
    pub layers: Vec<String>,
    /// Layers that are left out.
    pub ignored_layers: Vec<String>,
    /// Layers whose lines are hidden lines.
    pub hidden_layers: Vec<String>,
    /// Each view's name and window, in the sheet's coordinates. With none, the views are found.
    pub windows: Vec<ViewWindow>,
    /// What the user has put right on this drawing.
    pub corrections: Corrections,
}

impl ReadOptions {
    /// Millimetres of the part to a unit of a file that states neither unit nor scale.
    pub(crate) fn factor(&self) -> f64 {
        self.units.map_or(1.0, Units::millimetres) * self.scale.map_or(1.0, |scale| scale.enlargement)
    }

    pub(crate) fn validate(&self) -> Result<()> {
        if self.tolerance.is_some_and(|tolerance| !(tolerance.is_finite() && tolerance > 0.0)) {
            return Err(Error::input("--tolerance must be a length above zero"));
        }
        if self.page == Some(0) {
            return Err(Error::input("--page counts from 1"));
        }
        if self.thickness.is_some_and(|thickness| !(thickness > 0.0 && thickness <= MAX_COORDINATE)) {
            return Err(Error::input("--thickness must be a length above zero"));
        }
        if self.size.is_some_and(|size| !(size.is_normal() && size > 0.0 && size <= MAX_COORDINATE)) {
            return Err(Error::input("--size must be a length above zero"));
        }
        if self.size.is_some() && self.scale.is_some() {
            return Err(Error::input("--size and --scale both set the size: give one"));
        }
        let repeated = |&side: &Side| self.windows.iter().filter(|window| window.side == side).count() > 1;
        match Side::ALL.into_iter().find(repeated) {
            Some(side) => Err(Error::input(format!("--view names the {} view twice", side.name()))),
            None => Ok(()),
        }
    }
}

/// A unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Units {
    /// Millimetres.
    Mm,
    /// Centimetres.
    Cm,
    /// Metres.
    M,
    /// Inches.
    In,
}

impl Units {
    pub(crate) const fn millimetres(self) -> f64 {
        match self {
            Self::Mm => 1.0,
            Self::Cm => 10.0,
            Self::M => 1000.0,
            Self::In => 25.4,
        }
    }
}

/// The ratio of a drawn length to the true one. Parse it from text such as `1:2`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    /// The true length of what is drawn with length one.
    pub(crate) enlargement: f64,
}

impl FromStr for Scale {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |word: &str| word.trim().replace(',', ".").parse::<f64>().ok().filter(|&value| value > 0.0);
        let ratio = text.split_once(':').and_then(|(drawn, real)| Some(number(real)? / number(drawn)?));
        let scale = ratio.filter(|ratio| ratio.is_normal()).map(|enlargement| Self { enlargement });
        scale.ok_or_else(|| "a scale is two numbers above zero, such as 1:2 or 5:1".to_owned())
    }
}

impl std::fmt::Display for Scale {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let [drawn, real] = [1.0 / self.enlargement, self.enlargement].map(|side| super::figure(side.max(1.0)));
        write!(f, "{drawn}:{real}")
    }
}

/// A standard view and the part of the sheet that holds it. Parse it from text such as `front=0,0,120,80`.
#[derive(Clone, Debug, PartialEq)]
pub struct ViewWindow {
    pub(crate) side: Side,
    pub(crate) bounds: Bounds<2>,
}

impl FromStr for ViewWindow {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let usage = || "a view is a name and two corners, such as front=0,0,120,80".to_owned();
        let (name, corners) = text.split_once('=').ok_or_else(usage)?;
        let side = Side::named(name.trim()).ok_or("a view's name is front, top, right, left, bottom or back")?;
        let numbers: Option<Vec<f64>> =
            corners.split(',').map(|word| word.trim().parse().ok().filter(|value: &f64| value.is_finite())).collect();
        match numbers.as_deref() {
            Some(&[x0, y0, x1, y1]) => {
                Ok(Self { side, bounds: Bounds::of([Point2::new(x0, y0), Point2::new(x1, y1)]) })
            }
            _ => Err(usage()),
        }
    }
}
