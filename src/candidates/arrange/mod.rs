//! View graphs: each view's lines as strokes that do not overlap, and the nodes where they end, cross or touch.
//!
//! Takes a drawing and a tolerance. Lines, arcs and ellipses come out monotone in both view axes, and merged where
//! they overlap. Splines stay as drawn, and are trusted only to the coarser tolerance.

mod foreshortened;
mod guess;
mod holes;
mod index;
mod ink;
mod nodes;
mod shows;
mod stand_ins;
mod strokes;
mod unseen;

pub(crate) use holes::Hole;
pub(crate) use ink::{Span, united};
pub(crate) use shows::{Answer, Place};
pub(crate) use stand_ins::{Trust, has_unconfirmed};
pub(crate) use strokes::monotone;

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::{Table, id};
use crate::geom::{Bounds, Curve2, Curve3, Frame, Point2, Tolerance, Vector3};
use crate::sheet::drawing::{Convention, Drawing, Hidden, Scope, Style};
use crate::sheet::tangle;

id!(ViewId);
id!(StrokeId);

pub(crate) const STAGE: &str = "arranging the views";

/// All the views, and the box that holds the part.
pub(crate) struct Views {
    pub graphs: Table<ViewId, ViewGraph>,
    pub bounds: Bounds<3>,
    pub tolerance: Tolerance,
    /// In how many views an edge may be missing by mistake: one in a repair, and otherwise none.
    pub mistakes: usize,
    trust: Trust,
    curved: bool,
}

pub(crate) struct ViewGraph {
    pub frame: Frame,
    pub strokes: Table<StrokeId, Stroke>,
    /// Exact lines and arcs that a spline may stand for, then those that may be left out. They are not ink.
    pub guesses: Vec<Curve2>,
    /// How many of the guesses stand for splines.
    fitted: usize,
    /// The arcs that nothing confirms, and that splines have replaced.
    stand_ins: Vec<Curve2>,
    pub nodes: Vec<Node>,
    /// What this view does with hidden edges.
    pub hidden: Hidden,
    pub scope: Scope,
    /// How far a line or an arc may be from a free curve that it is drawn for.
    leeway: f64,
    /// The height, towards the viewer, of the nearest point that the part can have.
    front: f64,
    index: index::Index,
    tolerance: Tolerance,
}

/// A longest run of ink along one curve.
pub(crate) struct Stroke {
    pub curve: Curve2,
    /// Where it is visible, ascending. The rest is hidden.
    pub visible: Vec<Span>,
    /// For a doubtful line, its position in the view. It is merged with no other, and may lie on one.
    pub doubtful: Option<usize>,
}

pub(crate) struct Node {
    pub at: Point2,
    /// Whether two different curves are tangent here, so that an edge seen end-on need not be drawn elsewhere.
    pub smooth: bool,
}

impl Stroke {
    pub fn is_rough(&self) -> bool {
        matches!(self.curve, Curve2::Spline(_))
    }

    pub fn style(&self, t: f64) -> Style {
        self.run(t).0
    }

    /// The style at a parameter, and how far it lasts each way.
    pub fn run(&self, t: f64) -> (Style, Span) {
        let k = self.visible.partition_point(|span| span[1] < t);
        match self.visible.get(k) {
            Some(span) if span[0] <= t => (Style::Visible, *span),
            next => (
                Style::Hidden,
                [self.visible[..k].last().map_or(0.0, |span| span[1]), next.map_or(1.0, |span| span[0])],
            ),
        }
    }
}

impl ViewGraph {
    /// The monotone lines, arcs and ellipses from which candidates are built.
    pub fn exact_curves(&self) -> impl Iterator<Item = &Curve2> {
        self.strokes.iter().filter(|stroke| !stroke.is_rough()).map(|stroke| &stroke.curve).chain(&self.guesses)
    }

    /// The arc as it was drawn, if a spline has replaced it.
    pub fn replaced_by(&self, spline: &Curve2) -> Option<&Curve2> {
        let is_same =
            |arc: &&Curve2| [0.0, 0.5, 1.0].iter().all(|&t| (arc.at(t) - spline.at(t)).norm() <= self.tolerance.spline);
        self.stand_ins.iter().find(is_same)
    }

    /// The circles that the view may have left out.
    pub fn unseen_circles(&self) -> &[Curve2] {
        &self.guesses[self.fitted..]
    }
}

impl Views {
    pub fn new(
        drawing: &Drawing,
        (convention, trust): (Convention, Trust),
        tolerance: Tolerance,
        budget: &Budget,
    ) -> Result<Self> {
        budget.begin(STAGE)?;
        let mut graphs = Table::default();
        for view in &drawing.views {
            tangle::refuse(view.lines.iter().map(|line| &line.curve), tolerance.point, STAGE, budget)?;
            let loose = (trust == Trust::Confirmed).then(|| stand_ins::loosened(&view.lines, tolerance));
            let strokes = strokes::merge(loose.as_ref().map_or(&view.lines, |loose| &loose.0), tolerance);
            let index = index::Index::new(strokes.iter().map(|stroke| &stroke.curve), tolerance);
            graphs.push(ViewGraph {
                frame: view.frame,
                strokes,
                guesses: Vec::new(),
                fitted: 0,
                stand_ins: loose.map(|loose| loose.1).unwrap_or_default(),
                nodes: Vec::new(),
                hidden: convention.of(view),
                scope: view.scope.clone(),
                leeway: if trust == Trust::Confirmed { tolerance.spline } else { 0.0 },
                front: f64::INFINITY,
                index,
                tolerance,
            });
        }
        for view in graphs.ids() {
            graphs[view].guesses = guess::exact_forms(&graphs, view, trust);
            graphs[view].fitted = graphs[view].guesses.len();
            graphs[view].nodes = nodes::find(&graphs[view], budget)?;
        }
        for view in graphs.ids() {
            if graphs[view].hidden != Hidden::Omitted {
                continue;
            }
            let circles = unseen::circles(&graphs, view);
            if !circles.is_empty() {
                graphs[view].guesses.extend(circles);
                graphs[view].nodes = nodes::find(&graphs[view], budget)?;
            }
        }
        let curved = graphs.iter().any(|view| view.strokes.iter().any(|stroke| !stroke.curve.is_line()));
        let bounds = enclosure(&graphs, tolerance);
        graphs.iter_mut().for_each(|view| view.front = bounds.range(&view.frame.z).1);
        Ok(Self { bounds, graphs, tolerance, mistakes: 0, trust, curved })
    }

    /// No views at all, for a wireframe that is given in space.
    pub fn none(edges: &[Curve3], tolerance: Tolerance) -> Self {
        let (bounds, curved) = (Bounds::all(edges.iter().map(Curve3::bounds)), !edges.iter().all(Curve3::is_line));
        Self { graphs: Table::default(), bounds, tolerance, mistakes: 0, trust: Trust::AsDrawn, curved }
    }

    /// Whether some view looks along the unit `direction`.
    pub fn looks_along(&self, direction: &Vector3) -> bool {
        self.graphs.iter().any(|view| view.frame.z.cross(direction).norm() <= self.tolerance.angle())
    }

    /// Those that show all of the part. Only they can rule out an edge by lacking it.
    pub fn whole(&self) -> impl Iterator<Item = &ViewGraph> + Clone {
        self.graphs.iter().filter(|view| view.scope.is_whole())
    }

    pub fn has_splines(&self) -> bool {
        self.graphs.iter().any(|view| view.strokes.iter().any(Stroke::is_rough))
    }

    /// Whether only the confirmed lines are trusted.
    pub fn is_wary(&self) -> bool {
        self.trust == Trust::Confirmed
    }

    pub fn is_curved(&self) -> bool {
        self.curved
    }
}

fn enclosure(graphs: &[ViewGraph], tolerance: Tolerance) -> Bounds<3> {
    let mut bounds = Bounds::empty();
    for k in 0..3 {
        let axis = Vector3::ith(k, 1.0);
        for view in graphs.iter().filter(|view| view.frame.z[k].abs() <= tolerance.angle()) {
            for (low, high) in view.strokes.iter().map(|s| s.curve.range(&view.frame.flatten_vector(&axis))) {
                (bounds.low[k], bounds.high[k]) = (bounds.low[k].min(low), bounds.high[k].max(high));
            }
        }
        if bounds.low[k] > bounds.high[k] {
            // No view measures this axis. The part lies within a few of its sizes of the origin.
            (bounds.low[k], bounds.high[k]) = (-3.0 * tolerance.size, 3.0 * tolerance.size);
        }
    }
    bounds
}
