//! The areas by which entities clip and hide others, and the order in which they are drawn.

use acadrust::entities::{Insert, Wipeout, WipeoutClipMode};
use acadrust::objects::{ObjectType, SpatialFilter};
use acadrust::{CadDocument, Color, EntityType, Handle};
use nalgebra::{Affine3, Matrix4};

use super::shapes::{flat, point};
use crate::formats::read::clip::{Area, Rule};
use crate::formats::read::{in_range, is_point, is_sound};
use crate::geom::{Bounds, Curve3, Point2, Point3, Polygon, Vector3};

/// The corners of a boundary, which is a box if there are only two.
fn corners(points: &[acadrust::Vector2]) -> Vec<Point2> {
    let points: Vec<_> = points.iter().copied().map(flat).collect();
    if points.len() == 2 { Polygon::of_box(&Bounds::of(points)).corners } else { points }
}

/// What lies inside an odd number of the outlines, as seen from above. `None` if a coordinate is out of range.
fn area_of(outlines: &[Vec<Point2>], place: impl Fn(&Point2) -> Point3) -> Option<Area> {
    let polygon = |outline: &Vec<Point2>| Polygon { corners: outline.iter().map(|p| place(p).xy()).collect() };
    let polygons: Vec<_> = outlines.iter().map(polygon).collect();
    let is_usable = polygons.iter().flat_map(|polygon| &polygon.corners).all(|p| in_range(p.x) && in_range(p.y));
    is_usable.then(|| Area::of_polygons(&polygons))
}

/// The same for closed chains of curves.
pub(super) fn enclosed(chains: &[Vec<Curve3>], placement: &Affine3<f64>) -> Option<Area> {
    let closing = |chain: &Vec<Curve3>| Some(Curve3::Line(chain.last()?.at(1.0), chain[0].at(0.0)));
    let curves = chains.iter().flat_map(|chain| chain.iter().cloned().chain(closing(chain)));
    let placed = curves.map(|curve| curve.mapped(|p| (placement * p).xy(), |v| (placement * v).xy()));
    let placed: Vec<_> = placed.filter(|curve| !is_point(curve)).collect();
    placed.iter().all(is_sound).then(|| Area::new(vec![(placed, Rule::EvenOdd)]))
}

/// A wipeout is a blank picture. Its boundary is in pixels, from the middle of the top left one.
pub(super) fn wiped(wipeout: &Wipeout, placement: &Affine3<f64>) -> Option<Area> {
    let [across, up] = [wipeout.u_vector, wipeout.v_vector].map(|axis| point(axis).coords);
    let size = flat(wipeout.size);
    let place =
        |p: &Point2| placement * (point(wipeout.insertion_point) + across * (p.x + 0.5) + up * (size.y - 0.5 - p.y));
    let whole = Polygon::of_box(&Bounds::of([Point2::origin(), size].map(|p| p.map(|x| x - 0.5)))).corners;
    let outlines = match (corners(&wipeout.clip_boundary_vertices), wipeout.clip_mode) {
        (boundary, _) if boundary.is_empty() => vec![whole],
        (boundary, WipeoutClipMode::Outside) => vec![boundary],
        (boundary, WipeoutClipMode::Inside) => vec![whole, boundary],
    };
    area_of(&outlines, place)
}

/// Whether a colour prints as white. Number 7, which is white on a dark screen, prints black.
pub(super) fn is_white(colour: Color) -> bool {
    const WHITE: u8 = 247;
    matches!(colour, Color::Index(u8::MAX) | Color::Rgb { r: WHITE.., g: WHITE.., b: WHITE.. })
}

fn entry<'a>(document: &'a CadDocument, dictionary: Handle, key: &str) -> Option<(Handle, &'a ObjectType)> {
    let ObjectType::Dictionary(dictionary) = document.objects.get(&dictionary)? else { return None };
    let &(_, handle) = dictionary.entries.iter().find(|entry| entry.0.eq_ignore_ascii_case(key))?;
    Some((handle, document.objects.get(&handle)?))
}

/// The clipping boundary of a block reference, if it has one that is switched on.
pub(super) fn filter<'a>(insert: &Insert, document: &'a CadDocument) -> Option<&'a SpatialFilter> {
    let (filters, _) = entry(document, insert.common.xdictionary_handle?, "ACAD_FILTER")?;
    match entry(document, filters, "SPATIAL")? {
        (_, ObjectType::SpatialFilter(filter)) if filter.display_enabled => Some(filter),
        _ => None,
    }
}

/// What a boundary lets through of a block that has this placement. `None` if it is inverted, which the format's
/// reference does not describe, or if it cuts in depth.
pub(super) fn filtered(filter: &SpatialFilter, placement: &Affine3<f64>, document: &CadDocument) -> Option<Area> {
    let extension = document.extension_dictionary_handle(filter.handle);
    let is_inverted = extension.and_then(|extension| entry(document, extension, "ACAD_XREC_ROUNDTRIP")).is_some();
    if is_inverted || filter.front_clip.or(filter.back_clip).is_some() || filter.boundary_points.len() < 2 {
        return None;
    }
    let [to_block, to_boundary] = [&filter.inverse_block_transform, &filter.clip_bound_transform]
        .map(|map| Affine3::from_matrix_unchecked(Matrix4::from_fn(|row, column| map.m[row][column])));
    let map = placement * to_block * to_boundary.try_inverse()?;
    area_of(&[corners(&filter.boundary_points)], |p| map * Point3::new(p.x, p.y, 0.0))
}

/// The corners of a picture or an embedded document.
pub(super) fn frame(entity: &EntityType) -> Option<[Point3; 4]> {
    let (corner, across, up) = match entity {
        EntityType::RasterImage(e) => {
            (point(e.insertion_point), point(e.u_vector).coords * e.size.x, point(e.v_vector).coords * e.size.y)
        }
        EntityType::Ole2Frame(e) => {
            let diagonal = point(e.lower_right_corner) - point(e.upper_left_corner);
            (point(e.upper_left_corner), Vector3::x() * diagonal.x, Vector3::y() * diagonal.y)
        }
        _ => return None,
    };
    Some([corner, corner + across, corner + across + up, corner + up])
}

/// The places that entities have been given in the order of drawing. Every other one has that of its handle.
pub(super) struct DrawOrder(rustc_hash::FxHashMap<Handle, u64>);

impl DrawOrder {
    pub fn of(document: &CadDocument) -> Self {
        let tables = document.objects.values().filter_map(|object| match object {
            ObjectType::SortEntitiesTable(table) => Some(table),
            _ => None,
        });
        let mut entries: Vec<_> = tables.flat_map(|table| table.entries()).collect();
        entries.sort_by_key(|entry| entry.sort_handle.value());
        // Zero stands for the very front.
        let place = |handle: Handle| if handle.is_null() { u64::MAX } else { handle.value() };
        Self(entries.into_iter().map(|entry| (entry.entity_handle, place(entry.sort_handle))).collect())
    }

    /// Entities of which none has been moved stay in the order of the file.
    pub fn sort(&self, entities: &mut [&EntityType]) {
        let moved = |entity: &EntityType| self.0.get(&entity.common().handle).copied();
        if !self.0.is_empty() && entities.iter().any(|entity| moved(entity).is_some()) {
            entities.sort_by_cached_key(|entity| moved(entity).unwrap_or(entity.common().handle.value()));
        }
    }
}
