//! Candidate surfaces: every surface of which the views or the wireframe show a curve.
//!
//! Each is listed once, with a box that holds all faces on it.

mod blends;
mod outlined;
mod planes;
mod revolved;
mod walls;

pub(crate) use revolved::Turner;
pub(crate) use walls::wall;

use rustc_hash::FxHashMap;

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::{Id, Table, id};
use crate::candidates::arrange::Views;
use crate::candidates::wireframe::Wireframe;
use crate::geom::{Bounds, BoxTree, Curve3, Point2, Point3, PointSet, Surface, Tolerance, Vector3};

id!(SurfaceId);

const STAGE: &str = "finding surfaces";
/// Two surfaces are compared if their points nearest to a landmark agree to this fraction of the part's size.
const ALIKE: f64 = 2e-3;

#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub surface: Surface,
    pub bounds: Bounds<3>,
    /// Whether some view sees it edge-on.
    pub is_wall: bool,
}

impl Candidate {
    /// Designers seldom use planes that no view sees edge-on, or splines.
    pub fn is_unusual(&self) -> bool {
        self.surface.is_plane() && !self.is_wall
            || matches!(self.surface, Surface::Sweep { .. })
            || self.surface.is_free_form()
    }
}

#[derive(Clone)]
pub(crate) struct Surfaces {
    pub list: Table<SurfaceId, Candidate>,
    tolerance: Tolerance,
    part: Bounds<3>,
    feet: PointSet<3>,
    by_foot: FxHashMap<usize, Vec<SurfaceId>>,
}

impl Surfaces {
    /// None yet.
    pub fn new(views: &Views) -> Self {
        let tolerance = views.tolerance;
        Self {
            list: Table::default(),
            tolerance,
            part: views.bounds.grown(tolerance.spline),
            feet: PointSet::new((ALIKE * tolerance.size).max(8.0 * tolerance.point)),
            by_foot: FxHashMap::default(),
        }
    }

    /// With `unseen`, also the chamfers and fillets that show no silhouette. A plane that no view sees edge-on is
    /// looked for only at the vertices that `oblique` accepts.
    pub fn find(
        views: &Views,
        wireframe: &Wireframe,
        unseen: bool,
        oblique: impl Fn(&Point3) -> bool,
        budget: &Budget,
    ) -> Result<Self> {
        budget.begin(STAGE)?;
        let mut surfaces = Self::new(views);
        walls::add(&mut surfaces, views);
        planes::add(&mut surfaces, views, wireframe, oblique, budget)?;
        if views.is_curved() {
            let turner = &mut revolved::Turner { surfaces: &mut surfaces, views };
            revolved::add(turner, wireframe, budget)?;
            if unseen || views.has_splines() {
                outlined::cylinders(turner, budget)?;
            }
            outlined::spheres(turner, budget)?;
            if unseen {
                blends::between_rims(turner, wireframe, budget)?;
                blends::round_corners(turner, budget)?;
                blends::along_outlines(turner, budget)?;
            }
        }
        Ok(surfaces)
    }

    /// Adds a surface, or widens the box of an equal one.
    pub fn add(&mut self, surface: Surface, bounds: Bounds<3>, is_wall: bool) -> SurfaceId {
        let bounds = bounds.grown(self.tolerance.spline).intersection(&self.part);
        // A point in no special place, so that different surfaces have different feet.
        let landmark = self.part.low + self.part.extent().component_mul(&Vector3::new(0.3719, 0.5843, 0.7127));
        let (foot, near, mut equal) = (surface.foot(&landmark), self.tolerance.point, None);
        self.feet.visit(&foot, |group, _| {
            let is_same = |id: &SurfaceId| same(&self.list[*id].surface, &surface, &bounds, near);
            equal = equal.or_else(|| self.by_foot[&group].iter().copied().find(is_same));
        });
        if let Some(id) = equal {
            self.list[id].bounds = self.list[id].bounds.union(&bounds);
            return id;
        }
        let id = self.list.push(Candidate { surface, bounds, is_wall });
        self.by_foot.entry(self.feet.insert(foot)).or_default().push(id);
        id
    }

    pub fn without(&self, unwanted: &[Surface], views: &Views) -> Self {
        let mut rest = Self::new(views);
        for Candidate { surface, bounds, is_wall } in self.list.iter().cloned() {
            if !unwanted.iter().any(|other| same(other, &surface, &bounds, self.tolerance.point)) {
                rest.add(surface, bounds, is_wall);
            }
        }
        rest
    }

    pub fn index(&self) -> SurfaceIndex<'_> {
        SurfaceIndex { surfaces: self, tree: BoxTree::new(self.list.iter().map(|candidate| candidate.bounds)) }
    }
}

/// Whether two surfaces agree to within `near` in a box.
fn same(a: &Surface, b: &Surface, bounds: &Bounds<3>, near: f64) -> bool {
    let probe = |p: Point3| a.distance(&p) <= near;
    match (a, b) {
        _ if std::mem::discriminant(a) != std::mem::discriminant(b) => false,
        (_, Surface::Plane(_) | Surface::Cylinder { .. } | Surface::Cone { .. }) => (0..8).all(|corner| {
            let pick = |k: usize| if corner >> k & 1 == 0 { bounds.low[k] } else { bounds.high[k] };
            probe(b.foot(&Point3::new(pick(0), pick(1), pick(2))))
        }),
        _ => (0..6).all(|k| probe(b.foot(&b.point(&Point2::new(f64::from(k), 0.1 * f64::from(k)))))),
    }
}

pub(crate) struct SurfaceIndex<'a> {
    surfaces: &'a Surfaces,
    tree: BoxTree<3>,
}

impl SurfaceIndex<'_> {
    /// The surfaces whose boxes pass `test`, ascending.
    pub fn matching(&self, test: impl Fn(&Bounds<3>) -> bool) -> impl Iterator<Item = SurfaceId> {
        self.tree.matching(test).into_iter().map(SurfaceId::new)
    }

    /// The surfaces within `near` of a point, ascending.
    pub fn through(&self, p: &Point3, near: f64) -> Vec<SurfaceId> {
        let close = |id: &SurfaceId| self.surfaces.list[*id].surface.distance(p) <= near;
        self.matching(|b| b.contains(p)).filter(close).collect()
    }

    /// The surfaces on which a whole curve lies, ascending.
    pub fn holding(&self, curve: &Curve3) -> Vec<SurfaceId> {
        let (near, window) = (self.surfaces.tolerance.point, curve.bounds());
        let samples = [0.47, 0.0, 1.0, 0.21, 0.78].map(|t| curve.at(t));
        let holds = |id: &SurfaceId| samples.iter().all(|p| self.surfaces.list[*id].surface.distance(p) <= near);
        self.matching(|b| b.meets(&window)).filter(holds).collect()
    }
}
