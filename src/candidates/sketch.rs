//! One run of the candidate stages under one set of assumptions.
//!
//! A sketch goes as far as the surfaces, which is cheap and enough to tell whether the same run was made before.

use super::arrange::{Trust, ViewGraph, ViewId, Views, has_unconfirmed};
use super::coarse::Coarse;
use super::contours;
use super::faces::{Faces, Leeway};
use super::surfaces::Surfaces;
use super::wireframe::{self, Kind, Strand, StrandId, Support, Wireframe};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::{Id, Table};
use crate::base::limits;
use crate::geom::{Bounds, Curve3, Point3, Surface, Tolerance};
use crate::sheet::drawing::{Convention, Drawing, Hidden};

/// What is to be solved.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Drawing(&'a Drawing),
    Wireframe(&'a [Curve3]),
}

/// Which candidates are built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    /// One view's regions, swept between the depths that the others offer.
    Swept(ViewId),
    /// Those, and profiles revolved about the centres of its circles.
    Turned(ViewId),
    /// Those, and holes along the other views.
    Drilled(ViewId),
    /// What the sweeps and revolved profiles of all views cut from each other, and oblique planes only in focus.
    Cells(Support),
    /// Every edge with this much support, and every surface through such edges.
    General(Support),
}

/// A place in a view near which oblique planes are wanted.
pub(crate) struct Focus {
    pub view: ViewId,
    pub window: Bounds<2>,
}

/// What is assumed of a subject.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Assumptions {
    pub convention: Convention,
    pub tolerance: Tolerance,
    pub level: Level,
    pub trust: Trust,
    /// Whether chamfers and fillets that show no silhouette are candidates.
    pub unseen_blends: bool,
    /// Whether fillets along any edge, drafted faces and tubes are.
    pub free_faces: bool,
    /// Whether a spline that no edge explains is taken for the outline of a wall.
    pub spline_walls: bool,
    /// Whether lines may be missing.
    pub faulty: bool,
}

pub(crate) struct Sketch<'a> {
    pub subject: Subject<'a>,
    pub assumed: Assumptions,
    /// Whether every candidate of its level is there.
    pub thorough: bool,
    views: Views,
    strands: Table<StrandId, Strand>,
    woven: Wireframe,
    surfaces: Surfaces,
}

impl<'a> Subject<'a> {
    pub fn size(self) -> f64 {
        match self {
            Self::Drawing(drawing) => drawing.size(),
            Self::Wireframe(edges) => Bounds::all(edges.iter().map(Curve3::bounds)).diagonal(),
        }
    }

    pub fn drawing(self) -> Option<&'a Drawing> {
        if let Self::Drawing(drawing) = self { Some(drawing) } else { None }
    }
}

impl Level {
    /// Whether it has edges of which some view shows nothing at all.
    pub fn is_wide(self) -> bool {
        self.support() > Support::Gaps
    }

    fn support(self) -> Support {
        match self {
            Self::Swept(_) | Self::Turned(_) | Self::Drilled(_) => Support::AllButOne,
            Self::Cells(support) | Self::General(support) => support,
        }
    }
}

impl Assumptions {
    /// The strictest under a convention.
    pub fn strict(convention: Convention, tolerance: Tolerance) -> Self {
        let level = Level::General(Support::Full);
        Self {
            convention,
            tolerance,
            level,
            trust: Trust::AsDrawn,
            unseen_blends: false,
            free_faces: false,
            spline_walls: true,
            faulty: false,
        }
    }

    pub fn omits_hidden_lines(self) -> bool {
        self.convention.loosest() == Hidden::Omitted
    }

    /// A part can have a sliver of its own, so the second try at the tightest tolerance keeps them.
    fn keeps_slivers(self) -> bool {
        self.unseen_blends && self.tolerance.spline <= Tolerance::tight(self.tolerance.size).spline
    }

    /// The width below which a face in a drawing with splines is a sliver. Small chamfers and fillets are narrow
    /// themselves, so less is dropped where they are looked for. A sweep has only the faces that are drawn.
    fn narrowest(self) -> f64 {
        let times = if self.unseen_blends || self.faulty { 2.0 } else { 5.0 };
        let keeps = self.keeps_slivers() || matches!(self.level, Level::Swept(_));
        if keeps { 0.0 } else { self.tolerance.sliver(times) }
    }
}

fn weave(views: &Views, strands: &Table<StrandId, Strand>, budget: &Budget) -> Result<Wireframe> {
    let overshoot = if views.is_curved() { wireframe::overshoot(views.tolerance) } else { 0.0 };
    wireframe::weave(strands, overshoot, views.tolerance, budget)
}

impl<'a> Sketch<'a> {
    /// `None` if it is plain that the level has no solid.
    pub fn new(subject: Subject<'a>, assumed: Assumptions, focus: &[Focus], budget: &Budget) -> Result<Option<Self>> {
        if assumed.trust == Trust::Confirmed && !assumed.free_faces && !subject.drawing().is_some_and(has_unconfirmed) {
            return Ok(None);
        }
        let mut views = match subject {
            Subject::Drawing(drawing) => {
                Views::new(drawing, (assumed.convention, assumed.trust), assumed.tolerance, budget)?
            }
            Subject::Wireframe(edges) => Views::none(edges, assumed.tolerance),
        };
        views.mistakes = usize::from(assumed.faulty);
        let coarse = match assumed.level {
            Level::Swept(view) => Coarse::swept(&views, views.graphs[view].frame, budget)?,
            Level::Turned(view) => Coarse::turned(&views, views.graphs[view].frame, budget)?,
            Level::Drilled(view) => Coarse::drilled(&views, views.graphs[view].frame, budget)?,
            Level::Cells(_) | Level::General(_) => {
                return Self::lifted(subject, assumed, views, focus, budget).map(Some);
            }
        };
        let Some(Coarse { strands, surfaces, .. }) = coarse else { return Ok(None) };
        let woven = weave(&views, &strands, budget)?;
        Ok(Some(Self { subject, assumed, thorough: true, views, strands, woven, surfaces }))
    }

    fn lifted(
        subject: Subject<'a>,
        assumed: Assumptions,
        views: Views,
        focus: &[Focus],
        budget: &Budget,
    ) -> Result<Self> {
        let mut strands = match subject {
            Subject::Drawing(_) => wireframe::lift(&views, assumed.level.support(), budget)?,
            Subject::Wireframe(edges) => edges.iter().flat_map(Strand::given).collect(),
        };
        let mut woven = weave(&views, &strands, budget)?;
        // A hidden edge is never assumed to be slanted.
        let diagonals = if assumed.level.is_wide() { Some(Vec::new()) } else { wireframe::diagonals(&views, &woven) };
        let thorough = diagonals.is_some();
        if let Some(diagonals) = diagonals.filter(|diagonals| !diagonals.is_empty()) {
            diagonals.into_iter().for_each(|strand| _ = strands.push(strand));
            woven = weave(&views, &strands, budget)?;
        }
        let in_focus = |p: &Point3| focus.iter().any(|on| on.window.contains(&views.graphs[on.view].frame.flatten(p)));
        let oblique = |p: &Point3| matches!(assumed.level, Level::General(_)) || in_focus(p);
        let surfaces = Surfaces::find(&views, &woven, assumed.unseen_blends, oblique, budget)?;
        Ok(Self { subject, assumed, thorough, views, strands, woven, surfaces })
    }

    pub fn spurn(&mut self, unwanted: &[Surface]) {
        if !unwanted.is_empty() {
            self.surfaces = self.surfaces.without(unwanted, &self.views);
        }
    }

    /// Numbers that are equal for two tolerances that tell the same things apart.
    pub fn fingerprint(&self) -> Vec<u64> {
        let rough = |view: &ViewGraph| view.strokes.iter().filter(|stroke| stroke.is_rough()).count();
        let views = self.views.graphs.iter().flat_map(|view| [view.strokes.len(), rough(view), view.nodes.len()]);
        let sizes = views.chain([self.woven.vertices.len(), self.woven.edges.len(), self.surfaces.list.len()]);
        let splines = [self.assumed.tolerance.spline.to_bits(), self.assumed.keeps_slivers().into()];
        sizes.map(|size| size as u64).chain(splines.into_iter().filter(|_| self.views.has_splines())).collect()
    }

    /// Runs the remaining stages.
    pub fn faces(self, nonmanifold: bool, budget: &Budget) -> Result<(Views, Faces)> {
        let Self { assumed, views, mut strands, mut woven, mut surfaces, .. } = self;
        if views.is_curved() {
            let support = assumed.level.support();
            if let Level::Swept(_) = assumed.level {
                contours::add_seams(&mut strands, &surfaces, &views, budget)?;
            } else {
                contours::add(&mut strands, &surfaces, (&views, &woven), support, budget)?;
            }
            if assumed.free_faces {
                contours::add_free_faces(&mut strands, &mut surfaces, (&views, &woven), support, budget)?;
            }
            if assumed.spline_walls && matches!(assumed.level, Level::Cells(_) | Level::General(_)) {
                contours::add_sweeps(&mut strands, &mut surfaces, (&views, &woven), support, budget)?;
            }
            strands = wireframe::distinct(strands, views.tolerance);
            woven = weave(&views, &strands, budget)?;
        }
        let narrowest = if views.has_splines() { assumed.narrowest() } else { 0.0 };
        let leeway = Leeway { nonmanifold, denials: u32::from(assumed.faulty), narrowest };
        let trace = |strands: &_, woven, surfaces| Faces::new((strands, woven), surfaces, &views, leeway, budget);
        let mut faces = trace(&strands, woven, surfaces)?;
        let is_exact = !views.is_curved() && !assumed.faulty && !assumed.omits_hidden_lines();
        if is_exact && (1..=limits::MOST_CUT_CROSSINGS).contains(&faces.crossings.len()) {
            let cuts = faces.crossings.into_iter().flat_map(|crossing| crossing.cuts);
            cuts.for_each(|cut| _ = strands.push(Strand::firm(cut, Kind::Cutting)));
            faces = trace(&strands, weave(&views, &strands, budget)?, faces.surfaces)?;
        }
        Ok((views, faces))
    }
}

/// One view for each line of sight that a drawing has.
pub(crate) fn axes(drawing: &Drawing) -> impl Iterator<Item = ViewId> {
    let sight = |k: usize| drawing.views[k].frame.z;
    let is_new = move |&k: &usize| (0..k).all(|j| sight(j).cross(&sight(k)).norm() > Tolerance::TIGHT);
    (0..drawing.views.len()).filter(is_new).map(ViewId::new)
}
