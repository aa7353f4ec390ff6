//! A section view: the cut face, and what can be seen behind it. As is usual, it has no hidden lines.

use super::scene::Scene;
use super::trace::{Hiding, Trace, traces};
use super::{STAGE, Tangents};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::solid::Solid;
use crate::geom::{Curve2, Frame, Region, Surface, Tolerance, slice};
use crate::sheet::drawing::{Line, Style};

pub(crate) struct Section {
    pub lines: Vec<Line>,
    /// That of the cut face. Empty if the plane misses the solid.
    pub outline: Vec<Curve2>,
}

/// The face that a cutting plane leaves.
pub(super) struct Cut {
    /// The plane's height in the view.
    pub height: f64,
    pub face: Region,
}

/// The view of what is left of a solid when everything above `height` is taken away. A face of the solid that lies in
/// the plane is hatched if the material is behind it.
pub(crate) fn section(
    solid: &Solid,
    view: &Frame,
    height: f64,
    tolerance: Tolerance,
    tangents: Tangents,
    budget: &Budget,
) -> Result<Section> {
    let scene = Scene::new(solid, tolerance);
    let cut = Cut::new(&scene, view, height, budget)?;
    let mut seen = cut.traces(&scene, view, budget)?;
    seen.retain(|trace| trace.style == Style::Visible);
    let outline: Vec<_> = cut.face.curves().iter().map(|curve| view.flatten_curve(curve)).collect();
    Ok(Section { lines: super::lines(seen, tolerance, tangents, budget)?, outline })
}

impl Cut {
    pub fn new(scene: &Scene, view: &Frame, height: f64, budget: &Budget) -> Result<Self> {
        let (plane, mut outline) = (slice::plane(view, height, scene.tolerance), Vec::new());
        for (k, face) in scene.solid.faces.ids().enumerate() {
            budget.check_every(k, STAGE)?;
            outline.extend(slice::of_face(scene.region(face), &plane, scene.tolerance));
        }
        Ok(Self { height: view.height(&plane.origin), face: Region::new(Surface::Plane(plane), outline) })
    }

    /// The lines of what lies behind the cut, and last its outline.
    pub fn traces(&self, scene: &Scene, view: &Frame, budget: &Budget) -> Result<Vec<Trace>> {
        let mut found = traces(scene, view, Hiding::Behind(self), budget)?;
        let outline = self.face.curves().iter().map(|curve| view.flatten_curve(curve));
        found.extend(outline.map(|curve| Trace { curve, style: Style::Visible, required: true, edge: None }));
        Ok(found)
    }
}
