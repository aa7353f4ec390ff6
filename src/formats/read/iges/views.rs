//! Views of the model, and the drawing that places them on a sheet.

use nalgebra::{Affine3, Matrix4, Rotation3};

use super::entities::{self, Entity};
use super::kind;
use super::pen::Pen;
use super::walk::Item;
use crate::base::error::Result;
use crate::geom::{Curve3, Tolerance, Vector3};

/// The forms of associativity that list the views in which an entity shows.
const VISIBLE: i64 = 3;
const VISIBLE_WITH_PEN: i64 = 4;
pub(super) const VISIBLE_IN_STRETCHES: i64 = 19;

/// A way of looking at the model.
pub(super) struct View {
    id: i64,
    /// From the model to a space whose Z points at the viewer, and on to the sheet.
    pub placement: Affine3<f64>,
    /// The size on the sheet of a unit of the model.
    pub scale: f64,
    /// It shows the points of the model at which each `normal · p` is at least the level.
    borders: Vec<(Vector3, f64)>,
}

impl View {
    /// The view from above that a file without views is given. It shows everything.
    pub fn plain(placement: Affine3<f64>) -> Self {
        Self { id: 0, placement, scale: 1.0, borders: Vec::new() }
    }

    /// `None` if it is in perspective.
    pub fn read(view: &Entity) -> Result<Option<Self>> {
        if view.kind != kind::VIEW {
            return Err(view.fault("a drawing has it as a view"));
        }
        if view.form != 0 {
            return Ok(None);
        }
        let (placement, scale) = (view.placement()?, view.number_or(2, 1.0)?);
        if scale <= 0.0 {
            return Err(view.fault("its scale must be more than zero"));
        }
        let (x, y, z) = (Vector3::x(), Vector3::y(), Vector3::z());
        let mut borders = Vec::new();
        // Left, top, right, bottom, back and front.
        for (k, inward) in (3..).zip([x, -y, -x, y, z, -z]) {
            borders.extend(view.optional_link(k)?.map(|plane| border(&plane, inward, &placement)).transpose()?);
        }
        Ok(Some(Self { id: view.id, placement, scale, borders }))
    }

    /// The pen with which the view draws an item. `None` if it does not.
    pub fn pen(&self, item: &Item) -> Result<Option<Pen>> {
        let Some(list) = item.view.filter(|view| self.id != 0 && view.id != self.id) else { return Ok(Some(item.pen)) };
        let (first, stride) = match (list.kind, list.form) {
            (kind::ASSOCIATIVITY, VISIBLE) => (3, 1),
            (kind::ASSOCIATIVITY, VISIBLE_WITH_PEN) => (3, 5),
            (kind::ASSOCIATIVITY, VISIBLE_IN_STRETCHES) => (2, 6),
            (kind::VIEW, _) => return Ok(None),
            _ => return Err(list.fault("an entity has it as its view")),
        };
        let mut blocks = (0..list.count(1, stride)?).map(|k| first + stride * k);
        let Some(block) = blocks.find(|&k| list.number(k).is_ok_and(|view| view == self.id as f64)) else {
            return Ok(None);
        };
        if list.form != VISIBLE_WITH_PEN {
            return Ok(Some(item.pen));
        }
        let [font, definition, colour, weight] = [1, 2, 3, 4].map(|k| list.number(block + k).map(|value| value as i64));
        let stated = |values: [i64; 3]| values.into_iter().find(|value| *value != 0).unwrap_or(0);
        Ok(Some(Pen {
            font: stated([font?, -definition?.abs(), item.pen.font]),
            colour: stated([colour?, item.pen.colour, 0]),
            weight: stated([weight?, item.pen.weight, 0]),
            ..item.pen
        }))
    }

    /// The stretches of a curve that are within the view's borders. One that lies on a border is.
    pub fn clipped(&self, curve: &Curve3) -> Vec<Curve3> {
        let mut stretches = vec![curve.clone()];
        for (normal, level) in &self.borders {
            let near = Tolerance::TIGHT * (level.abs() + curve.length());
            let cut = |curve: Curve3| {
                if curve.range(normal).0 >= level - near {
                    return vec![curve];
                }
                let stops: Vec<_> = [0.0].into_iter().chain(curve.crossings(normal, *level)).chain([1.0]).collect();
                let is_inside = |ends: &&[f64]| curve.at((ends[0] + ends[1]) / 2.0).coords.dot(normal) > level + near;
                stops.windows(2).filter(is_inside).map(|ends| curve.part(ends[0], ends[1])).collect()
            };
            stretches = stretches.into_iter().flat_map(cut).collect();
        }
        stretches
    }

    /// The same view on a sheet that is this many times larger.
    pub fn magnified(self, zoom: f64) -> Self {
        let placement = Affine3::from_matrix_unchecked(Matrix4::new_scaling(zoom)) * self.placement;
        Self { placement, scale: self.scale * zoom, ..self }
    }
}

/// A side of a view, from its plane and the direction in the view's space that points inside. The plane is the
/// model's, unless it faces that way only as the view's.
fn border(plane: &Entity, inward: Vector3, placement: &Affine3<f64>) -> Result<(Vector3, f64)> {
    /// Matrices are printed with few digits.
    const ASKEW: f64 = 1e-3;
    let (normal, level) = (plane.point(1)?.coords, plane.number(4)?);
    let own = plane.placement()?;
    let (foot, normal) = (own * nalgebra::Point3::from(normal * level / normal.norm_squared()), own * normal);
    let turn = placement.matrix().fixed_view::<3, 3>(0, 0).transpose();
    let in_model = (turn * inward).normalize();
    let faces = |way: &Vector3| plane.kind == kind::BORDER_PLANE && normal.cross(way).norm() < ASKEW * normal.norm();
    match placement.try_inverse() {
        _ if faces(&in_model) => Ok((in_model, in_model.dot(&foot.coords))),
        Some(back) if faces(&inward) => Ok((in_model, in_model.dot(&(back * foot).coords))),
        _ => Err(plane.fault("it borders a view, and is no plane that faces that way")),
    }
}

/// How many parameters a drawing has for each view: a pointer, an origin, and in form 1 an angle.
fn stride(drawing: &Entity) -> usize {
    3 + usize::from(drawing.form == 1)
}

/// The parameter that counts what is drawn on the sheet itself.
fn annotation_count(drawing: &Entity) -> Result<usize> {
    Ok(2 + stride(drawing) * drawing.count(1, stride(drawing))?)
}

/// What is drawn on the sheet itself.
pub(super) fn annotations<'a>(drawing: &Entity<'a>) -> Result<Vec<Entity<'a>>> {
    drawing.list(annotation_count(drawing)?)
}

/// A drawing's views in their places. One in perspective is `None`.
pub(super) fn placed(drawing: &Entity) -> Result<Vec<Option<View>>> {
    let place = |k: usize| {
        let Some(view) = View::read(&drawing.link(k)?)? else { return Ok(None) };
        let angle = if drawing.form == 1 { drawing.number(k + 3)? } else { 0.0 };
        let turned = Rotation3::from_axis_angle(&Vector3::z_axis(), angle).to_homogeneous().append_scaling(view.scale);
        let on_sheet =
            Affine3::from_matrix_unchecked(turned.append_translation(&drawing.flat(k + 1)?.coords.push(0.0)));
        Ok(Some(View { placement: on_sheet * view.placement, ..view }))
    };
    (2..annotation_count(drawing)?).step_by(stride(drawing)).map(place).collect()
}

/// Millimetres to the unit of the sheet, if the drawing has one of its own.
pub(super) fn sheet_unit(drawing: &Entity) -> Result<Option<f64>> {
    const DRAWING_UNITS: i64 = 17;
    let after = |k: usize| drawing.count(k, 1).map(|count| k + 1 + count);
    // After an entity's own parameters come its associativities, and then its properties.
    let properties = drawing.list(after(after(annotation_count(drawing)?)?)?)?;
    let stated = properties.iter().find(|property| (property.kind, property.form) == (kind::PROPERTY, DRAWING_UNITS));
    Ok(stated.and_then(|stated| entities::millimetres(stated.number(2).ok(), stated.text(3))))
}
