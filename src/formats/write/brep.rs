//! What the writers of exact solids share: the forms in which modelling kernels take faces and curves best.

use crate::geom::solid::{Coedge, Face, Solid};
use crate::geom::{Bounds, Frame, Point3, ROUNDING, Spline, Surface, Tolerance, measure, unit};

/// The accuracy that a file states if its curves meet exactly, in millimetres. It is what kernels work to.
pub(super) const FINEST: f64 = 1e-7;

/// How far the end of a curve can be from its vertex.
pub(super) fn accuracy(solid: &Solid) -> f64 {
    let ends = solid.edges.iter().flat_map(|edge| edge.curve.ends().into_iter().zip(edge.ends));
    ends.map(|(end, vertex)| (end - solid.vertices[vertex]).norm()).fold(FINEST, f64::max)
}

/// A face's surface, turned about its axis if it is a sphere so that the seam of its chart is on the far side. Open
/// CASCADE takes a face that runs from pole to pole across that seam for its complement.
pub(super) fn with_seam_behind(solid: &Solid, face: &Face) -> Surface {
    let Surface::Sphere { frame, radius } = face.surface else { return face.surface.clone() };
    let facing = frame.flatten_vector(&measure::vector_area(&solid.boundary(face)));
    let is_lopsided = facing.norm() > Tolerance::TIGHT * radius * radius;
    let behind = if is_lopsided { -frame.raise_vector(&facing) } else { frame.x };
    Surface::Sphere { frame: Frame::new(frame.origin, frame.z, behind), radius }
}

/// The position of the loop that holds the others. A curved face with several loops need not have one.
pub(super) fn outer_loop(solid: &Solid, face: &Face) -> Option<usize> {
    if face.loops.len() == 1 {
        return Some(0);
    }
    let reach = |chain: &Vec<Coedge>| Bounds::all(chain.iter().map(|c| solid.edges[c.edge].curve.bounds()));
    let sizes = face.loops.iter().filter(|_| face.surface.is_plane()).map(|chain| reach(chain).diagonal());
    sizes.enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(k, _)| k)
}

/// A cubic B-spline.
pub(super) struct Knotted {
    pub poles: Vec<Point3>,
    /// Ascending and distinct, each with how often it is repeated.
    pub knots: Vec<f64>,
    pub repeats: Vec<usize>,
    pub is_closed: bool,
}

impl Knotted {
    /// Where two spans join smoothly, their knots are spaced so that the joint is no pole. Kernels then know that the
    /// curve has a tangent there.
    pub fn new(spline: &Spline<3>) -> Self {
        /// Knots spaced more unevenly than this would cost more digits than the smooth joint is worth.
        const UNEVEN: f64 = 1e3;
        let poles = &spline.poles;
        let reach = |k: usize| spline.span(k).windows(2).map(|leg| (leg[1] - leg[0]).norm()).sum::<f64>().max(ROUNDING);
        let mut width = reach(0);
        let (mut knots, mut repeats, mut kept) = (vec![0.0, width], vec![4], poles[..3].to_vec());
        for k in 1..spline.spans() {
            let (before, after) = (poles[3 * k] - poles[3 * k - 1], poles[3 * k + 1] - poles[3 * k]);
            let matched = width * after.norm() / before.norm();
            let smooth = (unit(before) - unit(after)).norm() < ROUNDING
                && (1.0 / UNEVEN..UNEVEN).contains(&(matched / reach(k)));
            width = if smooth { matched } else { reach(k) };
            knots.push(knots[k] + width);
            repeats.push(if smooth { 2 } else { 3 });
            kept.extend(&poles[3 * k + usize::from(smooth)..3 * k + 3]);
        }
        let last = poles[poles.len() - 1];
        kept.push(last);
        repeats.push(4);
        let is_closed = (last - poles[0]).norm() <= ROUNDING * knots[knots.len() - 1];
        Self { poles: kept, knots, repeats, is_closed }
    }
}
