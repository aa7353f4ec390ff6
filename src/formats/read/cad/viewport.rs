//! A layout's windows onto model space.

use acadrust::EntityType;
use acadrust::entities::Viewport;
use nalgebra::{Affine3, Matrix3, Rotation3};

use super::shapes::{plane, point};
use super::walk::affine;
use crate::formats::read::clip::{Area, clipped};
use crate::geom::{Bounds, Vector2, Vector3};
use crate::sheet::marks::Sheet;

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

/// Adds to `sheet` what the viewport shows of `view`, both being the paper magnified by `zoom`.
pub(super) fn paste(view: Sheet, port: &Viewport, zoom: f64, sheet: &mut Sheet) {
    let (center, half) = (point(port.center).xy() * zoom, Vector2::new(port.width, port.height) * (zoom / 2.0));
    let window = Bounds::of([center - half, center + half]);
    let area = Area::of_box(&window);
    sheet.marks.extend(view.marks.into_iter().flat_map(|mark| clipped(mark, &area, area.error())));
    sheet.texts.extend(view.texts.into_iter().filter(|text| window.contains(&text.at)));
    sheet.dimensions.extend(view.dimensions.into_iter().filter(|dimension| window.contains(&dimension.at)));
}
