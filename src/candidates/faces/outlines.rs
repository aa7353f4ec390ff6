//! The lines that a candidate face draws in a section, where the cutting plane passes through it.

use super::{FaceId, Faces};
use crate::candidates::arrange::{Answer, Place, ViewId, Views};
use crate::geom::{Curve2, slice};

/// A stretch of a cut's outline.
pub(crate) struct Outline {
    pub view: ViewId,
    pub image: Curve2,
    /// Whether the view has a line there.
    pub is_drawn: bool,
}

impl Faces {
    pub fn outlines(&self, face: FaceId, views: &Views) -> &[Outline] {
        self.faces[face].outlines.get_or_init(|| views.graphs.ids().flat_map(|id| self.cut(face, id, views)).collect())
    }

    fn cut(&self, face: FaceId, id: ViewId, views: &Views) -> Vec<Outline> {
        let (view, tolerance, mut found) = (&views.graphs[id], self.tolerance, Vec::new());
        for (k, zone) in view.scope.zones.iter().enumerate() {
            let Some(plane) = zone.cut.map(|cut| slice::plane(&view.frame, cut.height, tolerance)) else { continue };
            let ((low, high), level) = (self.faces[face].bounds.range(&plane.z), plane.origin.coords.dot(&plane.z));
            if !(low..=high).contains(&level) {
                continue;
            }
            for curve in slice::of_face(self.region(face), &plane, tolerance) {
                let parts = view.scope.divide(&view.frame.flatten_curve(&curve), tolerance.point);
                for (_, image) in parts.into_iter().filter(|(zone, _)| *zone == k) {
                    let in_space = view.frame.raise_curve(&image, 0.0);
                    let is_drawn = view.shows(Place::Curve(&in_space), views.end_margin()) == Answer::Yes;
                    found.push(Outline { view: id, image, is_drawn });
                }
            }
        }
        found
    }
}
