//! The curves of an entity, in the space of the block that holds it.

use acadrust::entities::{self, EntityType};

use crate::formats::read::nurbs::{Nurbs, fitted};
use crate::formats::read::sweep_between;
use crate::geom::{Curve2, Curve3, Ellipse, Frame, Point2, Point3, ROUNDING, Vector3, left_of, unit};
use crate::sheet::marks::Role;

/// Chains of curves, or what is wrong with the entity.
type Chains = Result<Vec<Vec<Curve3>>, String>;

/// A polyline's vertex with this flag is a control point of a smoothed polyline, and is not drawn.
const FRAME_VERTEX: u8 = 16;
/// A polyline with one of these flags is a mesh.
const MESH: u16 = 16 | 64;

pub(super) fn point(v: acadrust::Vector3) -> Point3 {
    Point3::new(v.x, v.y, v.z)
}

pub(super) fn flat(v: acadrust::Vector2) -> Point2 {
    Point2::new(v.x, v.y)
}

/// The plane in which an entity with this extrusion direction states its points: the arbitrary axis rule of DXF.
pub(super) fn plane(normal: acadrust::Vector3) -> Frame {
    const NEAR_Z: f64 = 1.0 / 64.0;
    let z = Some(unit(point(normal).coords)).filter(|z| *z != Vector3::zeros()).unwrap_or_else(Vector3::z);
    let guide = if z.x.abs() < NEAR_Z && z.y.abs() < NEAR_Z { Vector3::y() } else { Vector3::z() };
    Frame::new(Point3::origin(), z, guide.cross(&z))
}

fn raised(curves: &[Curve2], normal: acadrust::Vector3, height: f64) -> Vec<Curve3> {
    let plane = plane(normal);
    curves.iter().map(|curve| plane.raise_curve(curve, height)).collect()
}

/// What the entity draws, or `None` if it is not made of curves.
pub(super) fn of(entity: &EntityType) -> Option<(Role, Chains)> {
    let chain = match entity {
        EntityType::Line(e) => vec![Curve3::Line(point(e.start), point(e.end))],
        EntityType::Circle(e) => raised(
            &[Curve2::arc(point(e.center).xy(), e.radius.abs(), 0.0, std::f64::consts::TAU)],
            e.normal,
            e.center.z,
        ),
        EntityType::Arc(e) => {
            let sweep = if e.start_angle == e.end_angle { 0.0 } else { sweep_between(e.start_angle, e.end_angle) };
            raised(&[Curve2::arc(point(e.center).xy(), e.radius, e.start_angle, sweep)], e.normal, e.center.z)
        }
        EntityType::Ellipse(e) => vec![ellipse(e)],
        EntityType::LwPolyline(e) => {
            raised(&bulged(e.vertices.iter().map(|v| (flat(v.location), v.bulge)), e.is_closed), e.normal, e.elevation)
        }
        EntityType::Polyline2D(e) if e.flags.bits() & MESH == 0 => {
            let drawn = e.vertices.iter().filter(|v| v.flags.bits() & FRAME_VERTEX == 0);
            raised(&bulged(drawn.map(|v| (point(v.location).xy(), v.bulge)), e.is_closed()), e.normal, e.elevation)
        }
        EntityType::Polyline(e) if e.flags.bits() & MESH == 0 => {
            let drawn = e.vertices.iter().filter(|v| v.flags.bits() & FRAME_VERTEX == 0);
            chords(drawn.map(|v| point(v.location)), e.is_closed())
        }
        EntityType::Polyline3D(e) => {
            let drawn = e.vertices.iter().filter(|v| v.flags & i32::from(FRAME_VERTEX) == 0);
            chords(drawn.map(|v| point(v.position)), e.flags.closed)
        }
        EntityType::Spline(e) => return Some((Role::Line, spline(e).map(|chain| vec![chain]))),
        EntityType::Helix(e) => return Some((Role::Line, spline(&e.spline).map(|chain| vec![chain]))),
        EntityType::Leader(e) => {
            return Some((Role::Annotation, Ok(vec![chords(e.vertices.iter().copied().map(point), false)])));
        }
        EntityType::Solid(e) => {
            let corners = [e.first_corner, e.second_corner, e.fourth_corner, e.third_corner];
            let outline = bulged(corners.into_iter().map(|corner| (point(corner).xy(), 0.0)), true);
            return Some((Role::Fill, Ok(vec![raised(&outline, e.normal, e.first_corner.z)])));
        }
        EntityType::Hatch(e) => {
            let loops = super::hatch::loops(e).iter().map(|curves| raised(curves, e.normal, e.elevation)).collect();
            return Some((if e.is_solid { Role::Fill } else { Role::Hatch }, Ok(loops)));
        }
        _ => return None,
    };
    Some((Role::Line, Ok(vec![chain])))
}

fn ellipse(e: &entities::Ellipse) -> Curve3 {
    let u = point(e.major_axis).coords;
    let v = plane(e.normal).z.cross(&u) * e.minor_axis_ratio;
    let sweep = sweep_between(e.start_parameter, e.end_parameter);
    Curve3::Ellipse(Ellipse { center: point(e.center), u, v, start: e.start_parameter, sweep })
}

fn steps<T: Copy>(items: impl Iterator<Item = T>, closed: bool) -> Vec<(T, T)> {
    let mut items: Vec<_> = items.collect();
    items.extend(items.first().copied().filter(|_| closed));
    items.windows(2).map(|pair| (pair[0], pair[1])).collect()
}

fn chords(points: impl Iterator<Item = Point3>, closed: bool) -> Vec<Curve3> {
    steps(points, closed).into_iter().map(|(a, b)| Curve3::Line(a, b)).collect()
}

/// A polyline. A vertex's bulge is the tangent of a quarter of the turn to the next vertex.
pub(super) fn bulged(vertices: impl Iterator<Item = (Point2, f64)>, closed: bool) -> Vec<Curve2> {
    /// A smaller bulge is noise, and would put the centre too far away to be stated accurately.
    const STRAIGHT: f64 = 100.0 * ROUNDING;
    let segment = |((a, bulge), (b, _)): ((Point2, f64), (Point2, f64))| {
        if bulge.abs() < STRAIGHT {
            return Curve2::Line(a, b);
        }
        let center = nalgebra::center(&a, &b) + left_of(b - a) * ((1.0 - bulge * bulge) / (4.0 * bulge));
        let spoke = if bulge > 0.0 { a - center } else { b - center };
        let arc = Curve2::arc(center, spoke.norm(), spoke.y.atan2(spoke.x), 4.0 * bulge.abs().atan());
        if bulge > 0.0 { arc } else { arc.reversed() }
    };
    steps(vertices, closed).into_iter().map(segment).collect()
}

fn spline(e: &entities::Spline) -> Result<Vec<Curve3>, String> {
    let points = |list: &[acadrust::Vector3]| list.iter().copied().map(point).collect::<Vec<_>>();
    if e.control_points.is_empty() {
        let tangents = [e.begin_tangent, e.end_tangent].map(|tangent| point(tangent).coords);
        return Ok(fitted(&points(&e.fit_points), tangents, e.flags.closed).into_iter().collect());
    }
    let (mut poles, mut weights, degree) = (points(&e.control_points), e.weights.clone(), e.degree.max(0) as usize);
    let mut knots = e.knots.clone();
    if knots.is_empty() && degree < poles.len() {
        knots = (0..=poles.len() + degree).map(|k| k.clamp(degree, poles.len()) as f64).collect();
    } else if (e.flags.closed || e.flags.periodic)
        && knots.len() == poles.len() + 2 * degree + 1
        && degree < poles.len()
    {
        // Some programs leave out the poles that a periodic spline repeats.
        poles.extend_from_within(..degree);
        weights.extend_from_within(..degree.min(weights.len()));
    }
    Ok(Nurbs::new(degree, &poles, &knots, &weights)?.pieces())
}
