//! What a user has put right on one drawing. `docs/corrections.md` defines the file that holds it.
//!
//! Places are in the sheet's coordinates, as those of `--view` are, so they mean the same to every version of the
//! reader. A correction that has nothing to act on is an error, never passed over.

mod strokes;

use serde::{Deserialize, Serialize};

use super::drawing::{Angle, Hidden, Side};
use super::layout::{ReadOptions, ViewWindow};
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_COORDINATE;
use crate::geom::{Bounds, Point2};

/// The corrections of one drawing, as the browser page saves them. The default corrects nothing.
///
/// Read them with [`Corrections::open`] or [`Corrections::from_bytes`], and put them in [`ReadOptions::corrections`].
/// An option that is set counts for more than a correction of the same thing.
#[derive(Clone, Debug, Default)]
pub struct Corrections(pub(crate) Stored);

/// The fields of the file.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Stored {
    #[serde(rename = "format", skip_serializing)]
    _format: serde::de::IgnoredAny,
    /// The checksum of the drawing's file.
    crc32: Option<u32>,
    pub page: Option<usize>,
    /// Which of the sheet's parts is meant, counted from 1.
    pub part: Option<usize>,
    strokes: Vec<GivenStroke>,
    views: Vec<GivenView>,
    dropped: Vec<Window>,
    thickness: Option<f64>,
    size: Option<f64>,
    angle: Option<Angle>,
    pub hidden: Option<Hidden>,
    pub repair: bool,
    pub approximate: bool,
    pub solid: Option<Signature>,
}

/// What a user says that a stroke is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum GivenRole {
    Visible,
    Hidden,
    Ignored,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct GivenStroke {
    role: GivenRole,
    /// A polyline along it.
    points: Vec<[f64; 2]>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct GivenView {
    name: String,
    window: Window,
}

/// Two opposite corners.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Window([f64; 4]);

/// Measures by which one of a drawing's solids is known, wherever it stands in the list.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Signature {
    pub volume: f64,
    pub area: f64,
    /// The length of its edges, weighted by their place. It tells mirror images apart.
    pub edges: f64,
}

impl Window {
    fn bounds(self) -> Bounds<2> {
        let [x0, y0, x1, y1] = self.0;
        Bounds::of([Point2::new(x0, y0), Point2::new(x1, y1)])
    }
}

/// The CRC-32 of a file.
pub(crate) fn checksum(file: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(file);
    crc.sum()
}

impl Stored {
    pub fn validate(&self) -> Result<()> {
        let is_length = |length: f64| length.is_normal() && length > 0.0 && length <= MAX_COORDINATE;
        for (name, length) in [("thickness", self.thickness), ("size", self.size)] {
            if !length.is_none_or(is_length) {
                return Err(Error::input(format!("\"{name}\" must be a length above zero")));
            }
        }
        for (name, number) in [("page", self.page), ("part", self.part)] {
            if number == Some(0) {
                return Err(Error::input(format!("\"{name}\" counts from 1")));
            }
        }
        if let Some(k) = self.strokes.iter().position(|stroke| stroke.points.windows(2).all(|ends| ends[0] == ends[1]))
        {
            return Err(Error::input(format!("stroke {} needs two points or more that differ", k + 1)));
        }
        let points = self.strokes.iter().flat_map(|stroke| stroke.points.as_flattened());
        let corners = self.views.iter().map(|view| &view.window).chain(&self.dropped).flat_map(|window| &window.0);
        if let Some(far) = points.chain(corners).find(|value| value.abs() > MAX_COORDINATE) {
            return Err(Error::input(format!("the coordinate {far:e} is out of range")));
        }
        self.windows().map(drop)
    }

    fn windows(&self) -> Result<Vec<ViewWindow>> {
        let mut windows: Vec<ViewWindow> = Vec::new();
        for GivenView { name, window } in &self.views {
            let unknown = || Error::input(format!("the view {name:?} is not front, top, right, left, bottom or back"));
            let side = Side::named(name).ok_or_else(unknown)?;
            if windows.iter().any(|other| other.side == side) {
                return Err(Error::input(format!("the {} view is named twice", side.name())));
            }
            windows.push(ViewWindow { side, bounds: window.bounds() });
        }
        Ok(windows)
    }

    /// Whether any correction needs a sheet to act on.
    pub fn has_places(&self) -> bool {
        !self.strokes.is_empty() || !self.dropped.is_empty()
    }

    /// A sentence that lists what the user decided, if there is anything.
    pub fn note(&self) -> Option<String> {
        let counts =
            [("strokes", self.strokes.len()), ("named views", self.views.len()), ("dropped views", self.dropped.len())];
        let counted =
            counts.into_iter().filter(|(_, count)| *count > 0).map(|(what, count)| format!("{what}: {count}"));
        let settings = [
            ("the thickness", self.thickness.is_some()),
            ("the size", self.size.is_some()),
            ("the angle", self.angle.is_some()),
            ("the rule for hidden lines", self.hidden.is_some()),
        ];
        let given = settings.into_iter().filter(|(_, is_given)| *is_given).map(|(what, _)| what.to_owned());
        let all: Vec<_> = counted.chain(given).collect();
        (!all.is_empty()).then(|| format!("Corrections were given ({}).", all.join("; ")))
    }
}

impl ReadOptions {
    /// The options for this file, with the corrections in the place of whatever was left to be guessed.
    pub(crate) fn corrected(&self, file: &[u8]) -> Result<Self> {
        let given = &self.corrections.0;
        if given.crc32.is_some_and(|stated| stated != checksum(file)) {
            return Err(Error::input(
                "the corrections were made for another drawing, or another revision of this one; take \"crc32\" out of \
                 them to use them all the same",
            ));
        }
        let own_page = given.page.unwrap_or(1);
        let is_of_one_page = given.page.is_some() || given.has_places() || !given.views.is_empty();
        if let Some(asked) = self.page.filter(|&asked| is_of_one_page && asked != own_page) {
            return Err(Error::input(format!("the corrections are for page {own_page}, and --page asks for {asked}")));
        }
        Ok(Self {
            page: self.page.or(given.page),
            angle: self.angle.or(given.angle),
            thickness: self.thickness.or(given.thickness),
            size: self.size.or(given.size.filter(|_| self.scale.is_none())),
            windows: if self.windows.is_empty() { given.windows()? } else { self.windows.clone() },
            ..self.clone()
        })
    }
}
