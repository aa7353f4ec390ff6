//! A layout's windows onto model space.

use acadrust::entities::Viewport;
use acadrust::{CadDocument, EntityType};
use nalgebra::{Affine3, Matrix3, Rotation3};

use super::masks;
use super::shapes::{self, plane, point};
use super::walk::affine;
use crate::formats::read::clip::Area;
use crate::geom::{Curve3, Vector3};

/// The viewports of a layout that show the model. The one that shows the paper itself is not among them.
pub(super) fn showing<'a>(layout: &[&'a EntityType]) -> Vec<&'a Viewport> {
    let all =
        layout.iter().filter_map(|entity| if let EntityType::Viewport(port) = entity { Some(&**port) } else { None });
    let is_paper = |k: usize, port: &Viewport| port.id == 1 || (k == 0 && port.id <= 0);
    let is_on = |port: &Viewport| !port.status.is_off && port.dxf_status != Some(0) && !port.status.perspective;
    all.enumerate()
        .filter(|&(k, port)| !is_paper(k, port) && is_on(port) && scale(port).is_normal())
        .map(|p| p.1)
        .collect()
}

/// Units of paper to a unit of the model.
pub(super) fn scale(port: &Viewport) -> f64 {
    port.height / port.view_height
}

/// From the model to the paper.
pub(super) fn placement(port: &Viewport) -> Affine3<f64> {
    let eye = plane(port.view_direction);
    let twist = Rotation3::from_axis_angle(&Vector3::z_axis(), port.twist_angle);
    let linear = twist * Matrix3::from_columns(&[eye.x, eye.y, eye.z]).transpose() * scale(port);
    let aim = linear * point(port.view_target).coords + point(port.view_center).coords * scale(port);
    affine(linear, point(port.center).coords - aim)
}

/// What a viewport shows through, on paper that has this placement. `None` if its border cannot be read.
pub(super) fn window(port: &Viewport, paper: &Affine3<f64>, document: &CadDocument) -> Option<Area> {
    if let Some(border) =
        document.get_entity(port.clip_boundary_handle).filter(|_| port.status.non_rectangular_clipping)
    {
        return masks::enclosed(&shapes::of(border)?.1.ok()?, paper);
    }
    let corner = |x: f64, y: f64| point(port.center) + Vector3::new(x * port.width, y * port.height, 0.0) / 2.0;
    let corners = [corner(-1.0, -1.0), corner(1.0, -1.0), corner(1.0, 1.0), corner(-1.0, 1.0)];
    masks::enclosed(&[corners.windows(2).map(|ends| Curve3::Line(ends[0], ends[1])).collect()], paper)
}
