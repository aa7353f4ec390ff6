//! A reason to look at a result again.

use serde::Serialize;

use crate::geom::Bounds;

/// Something that keeps the first solid from being sure.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Doubt {
    /// What sort of doubt it is.
    pub kind: DoubtKind,
    /// What to look at, and which flag settles it.
    pub message: String,
    /// The name of the view in which to look, if it has a place.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub view: Option<String>,
    /// A polyline in millimetres of the part, from the lower left corner of that view's bounding box.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub points: Vec<[f64; 2]>,
    /// Where to look on the sheet, if its place is in no view.
    #[serde(skip)]
    pub(crate) window: Option<Bounds<2>>,
}

/// The sorts of [`Doubt`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum DoubtKind {
    /// Another solid of the same reading is nearly as plausible.
    Ambiguous,
    /// The sheet may be meant another way, or was not read as it says.
    Reading,
    /// The part's size has no evidence, or the evidence disagrees.
    Size,
    /// A dimension contradicts its line.
    Dimension,
    /// The solid has a face that no view places.
    Unseen,
    /// A view, a callout or an entity that may shape the part was not used.
    Unused,
    /// The solid has details that are too small for the drawing to show truly.
    Resolution,
    /// Verification let a small discrepancy pass.
    Forgiven,
    /// Lines of the drawing were changed.
    Repair,
    /// A limit ended the search.
    CutShort,
    /// There is no solid to be sure of.
    NoSolid,
    /// The stated mass is not that of the solid in the stated material.
    Mass,
    /// The solid only comes near the drawing.
    Approximate,
}

impl Doubt {
    pub(crate) fn new(kind: DoubtKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), view: None, points: Vec::new(), window: None }
    }

    pub(crate) fn on_sheet(self, window: Bounds<2>) -> Self {
        Self { window: Some(window), ..self }
    }

    pub(crate) fn at(self, view: &str, points: Vec<[f64; 2]>) -> Self {
        Self { view: Some(view.to_owned()), points, ..self }
    }
}
