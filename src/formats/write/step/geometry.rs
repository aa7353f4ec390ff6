//! Points, curves and surfaces as STEP records. Each keeps its direction, and each surface its normal unless
//! [`is_inside_out`] says otherwise.

use std::f64::consts::TAU;

use rustc_hash::FxHashMap;

use super::file::{File, Flag, List, Real, Ref, record};
use crate::formats::write::brep::Knotted;
use crate::geom::free::{Patch, turned};
use crate::geom::{Curve3, Ellipse, Frame, Point3, Spline, Surface, Vector3};

pub(super) struct Geometry {
    pub file: File,
    /// A part has few directions, and uses each many times.
    directions: FxHashMap<[u64; 3], Ref>,
}

impl Geometry {
    pub fn new(name: &str) -> Self {
        Self { file: File::new(name), directions: FxHashMap::default() }
    }

    pub fn point(&mut self, p: &Point3) -> Ref {
        record!(self.file, "CARTESIAN_POINT('',({},{},{}))", Real(p.x), Real(p.y), Real(p.z))
    }

    fn direction(&mut self, v: &Vector3) -> Ref {
        let v = v.try_normalize(f64::MIN_POSITIVE).unwrap_or_else(Vector3::x);
        let known = self.directions.entry([v.x, v.y, v.z].map(f64::to_bits));
        *known.or_insert_with(|| record!(self.file, "DIRECTION('',({},{},{}))", Real(v.x), Real(v.y), Real(v.z)))
    }

    fn vector(&mut self, v: &Vector3) -> Ref {
        let direction = self.direction(v);
        record!(self.file, "VECTOR('',{direction},1.)")
    }

    pub fn placement(&mut self, frame: &Frame) -> Ref {
        let (origin, z, x) = (self.point(&frame.origin), self.direction(&frame.z), self.direction(&frame.x));
        record!(self.file, "AXIS2_PLACEMENT_3D('',{origin},{z},{x})")
    }

    /// The whole line, circle or ellipse, or the spline as it is.
    pub fn curve(&mut self, curve: &Curve3) -> Ref {
        match curve {
            Curve3::Line(a, b) => {
                let (start, along) = (self.point(a), self.vector(&(b - a)));
                record!(self.file, "LINE('',{start},{along})")
            }
            Curve3::Ellipse(ellipse) => self.conic(&ellipse.principal()),
            Curve3::Spline(spline) => self.spline(spline),
        }
    }

    /// The curve between its ends, where no vertices say what they are.
    pub fn trimmed(&mut self, curve: &Curve3) -> Ref {
        let (whole, [start, end]) = (self.curve(curve), curve.ends());
        let [from, to] = match curve {
            Curve3::Line(..) => [0.0, (end - start).norm()],
            Curve3::Ellipse(ellipse) => [0.0, ellipse.sweep].map(|a| ellipse.principal().start.rem_euclid(TAU) + a),
            Curve3::Spline(_) => return whole,
        }
        .map(Real);
        let (start, end) = (self.point(&start), self.point(&end));
        record!(
            self.file,
            "TRIMMED_CURVE('',{whole},({start},PARAMETER_VALUE({from})),({end},PARAMETER_VALUE({to})),.T.,.PARAMETER.)"
        )
    }

    fn conic(&mut self, ellipse: &Ellipse<3>) -> Ref {
        let place = self.placement(&Frame::new(ellipse.center, ellipse.u.cross(&ellipse.v), ellipse.u));
        match ellipse.radius() {
            Some(radius) => record!(self.file, "CIRCLE('',{place},{})", Real(radius)),
            None => record!(self.file, "ELLIPSE('',{place},{},{})", Real(ellipse.u.norm()), Real(ellipse.v.norm())),
        }
    }

    fn spline(&mut self, spline: &Spline<3>) -> Ref {
        let Knotted { poles, knots, repeats, is_closed } = Knotted::new(spline);
        let (kept, closed): (Vec<_>, _) = (poles.iter().map(|pole| self.point(pole)).collect(), Flag(is_closed));
        let knots: Vec<_> = knots.into_iter().map(Real).collect();
        let (kept, repeats, knots) = (List(&kept), List(&repeats), List(&knots));
        record!(
            self.file,
            "B_SPLINE_CURVE_WITH_KNOTS('',3,{kept},.UNSPECIFIED.,{closed},.F.,{repeats},{knots},.UNSPECIFIED.)"
        )
    }

    /// `near` is a point of the face. A cone is placed level with it, as its apex may be very far away.
    pub fn surface(&mut self, surface: &Surface, near: &Point3) -> Ref {
        match *surface {
            Surface::Plane(frame) => {
                let place = self.placement(&frame);
                record!(self.file, "PLANE('',{place})")
            }
            Surface::Cylinder { frame, radius } => {
                let place = self.placement(&frame);
                record!(self.file, "CYLINDRICAL_SURFACE('',{place},{})", Real(radius))
            }
            Surface::Cone { frame, angle } => {
                let height = frame.height(near).max(0.0);
                let place = self.placement(&Frame { origin: frame.origin + frame.z * height, ..frame });
                record!(self.file, "CONICAL_SURFACE('',{place},{},{})", Real(height * angle.tan()), Real(angle))
            }
            Surface::Sphere { frame, radius } => {
                let place = self.placement(&frame);
                record!(self.file, "SPHERICAL_SURFACE('',{place},{})", Real(radius))
            }
            Surface::Torus { frame, major, minor } => {
                let (place, radii) = (self.placement(&frame), format!("{},{}", Real(major.abs()), Real(minor)));
                if (0.0..minor).contains(&major) {
                    record!(self.file, "DEGENERATE_TOROIDAL_SURFACE('',{place},{radii},.T.)")
                } else {
                    record!(self.file, "TOROIDAL_SURFACE('',{place},{radii})")
                }
            }
            Surface::Sweep { frame, ref profile } => {
                let (profile, along) = (self.curve(&frame.raise_curve(profile, 0.0)), self.vector(&frame.z));
                record!(self.file, "SURFACE_OF_LINEAR_EXTRUSION('',{profile},{along})")
            }
            Surface::Turned { frame, ref profile } => {
                let profile = self.trimmed(&turned::meridian(&frame, profile, &frame.x));
                let (origin, along) = (self.point(&frame.origin), self.direction(&frame.z));
                let axis = record!(self.file, "AXIS1_PLACEMENT('',{origin},{along})");
                record!(self.file, "SURFACE_OF_REVOLUTION('',{profile},{axis})")
            }
            Surface::Pipe(ref pipe) => self.patch(&pipe.patch()),
            Surface::Patch(ref patch) => self.patch(patch),
        }
    }

    fn patch(&mut self, patch: &Patch) -> Ref {
        let (mut poles, mut weights) = (Vec::new(), Vec::new());
        for row in &patch.net {
            let points: Vec<_> = row.iter().map(|pole| self.point(&(pole.xyz() / pole.w).into())).collect();
            poles.push(List(&points).to_string());
            weights.push(List(&row.iter().map(|pole| Real(pole.w)).collect::<Vec<_>>()).to_string());
        }
        let [(u_repeats, u_knots), (v_repeats, v_knots)] = patch.bases.each_ref().map(|basis| {
            let runs = basis.knots.chunk_by(|a, b| a == b).map(|run| (run.len(), Real(run[0])));
            let (repeats, knots): (Vec<_>, Vec<_>) = runs.unzip();
            (List(&repeats).to_string(), List(&knots).to_string())
        });
        let ([u, v], closed) = (patch.bases.each_ref().map(|basis| basis.degree), Flag(patch.is_closed()));
        let (poles, weights) = (List(&poles), List(&weights));
        record!(
            self.file,
            "(BOUNDED_SURFACE()B_SPLINE_SURFACE({u},{v},{poles},.UNSPECIFIED.,{closed},.F.,.F.)\
             B_SPLINE_SURFACE_WITH_KNOTS({u_repeats},{v_repeats},{u_knots},{v_knots},.UNSPECIFIED.)\
             GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE({weights})REPRESENTATION_ITEM('')SURFACE())"
        )
    }
}

/// Whether the surface's record has the opposite normal. A major radius must be positive, and Open CASCADE misreads the
/// degenerate torus that is a lemon. So that is written as the stretch of a whole torus which has passed through the
/// axis, where the normal points into the lemon.
pub(super) fn is_inside_out(surface: &Surface) -> bool {
    matches!(surface, Surface::Torus { major, .. } if *major < 0.0)
}
