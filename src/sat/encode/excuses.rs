//! One variable for each whole line, which lifts every clause that the line gives. Diagnosis and repair count them.

use rustc_hash::FxHashMap;
use varisat::Lit;

use super::Encoder;
use super::formula::Meaning;
use super::sight::Sight;
use crate::candidates::arrange::{ViewId, Views};
use crate::candidates::wireframe::EdgeId;
use crate::geom::{Curve2, Point2, PointSet, unit};
use crate::sheet::drawing::Style;

/// A line that may be wrong.
#[derive(Clone, Debug)]
pub(crate) struct Excuse {
    pub literal: Lit,
    pub view: ViewId,
    pub claim: Claim,
    pub curves: Vec<Curve2>,
}

/// What the drawing says at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Claim {
    Line(Style),
    /// There is no line.
    Blank,
    /// The area round this point is hatched, or is not.
    Hatching(bool),
    /// These are the corners that lie here.
    Names,
    /// So many edges lie on this line.
    Edges(usize),
}

/// A line is known by its view, its claim, and one or two points.
type Key = (ViewId, Claim, [usize; 2]);

pub(super) struct Lines {
    points: PointSet<2>,
    known: FxHashMap<Key, usize>,
}

impl Lines {
    pub fn new(views: &Views) -> Self {
        Self { points: PointSet::new(4.0 * views.tolerance.point), known: FxHashMap::default() }
    }
}

impl Encoder<'_> {
    /// The excuse of the drawn line that a line of sight passes through. All arcs of a circle in one style share one.
    pub(super) fn excuse_line(&mut self, sight: &Sight) -> Option<Lit> {
        let stroke = &self.views.graphs[sight.view].strokes[sight.stroke];
        // A doubtful stroke needs no excuse: its selector lifts its clauses.
        if stroke.doubtful.is_some() {
            return self.selector(sight);
        }
        self.demands.excusable.then(|| {
            let (style, [from, to]) = stroke.run(sight.at);
            let run = stroke.curve.part(from, to);
            let points = if let Curve2::Ellipse(_) = run { [self.carrier(&run); 2] } else { run.ends() };
            self.excuse(sight.view, Claim::Line(style), points, run)
        })
    }

    /// The excuse of the line that an edge would draw. All edges on one line or circle of the view share one.
    pub(super) fn excuse_blank(&mut self, view: ViewId, edge: EdgeId) -> Option<Lit> {
        self.demands.excusable.then_some(())?;
        self.excuse_image(view, self.views.graphs[view].frame.flatten_curve(&self.faces.wireframe.edges[edge].curve))
    }

    /// The excuse of a line that a view lacks.
    pub(super) fn excuse_image(&mut self, view: ViewId, image: Curve2) -> Option<Lit> {
        self.demands.excusable.then(|| self.excuse(view, Claim::Blank, [self.carrier(&image); 2], image))
    }

    pub(super) fn excuse_claim(&mut self, view: ViewId, claim: Claim, place: &Curve2) -> Option<Lit> {
        self.demands.excusable.then(|| self.excuse(view, claim, place.ends(), place.clone()))
    }

    /// A point that is the same for all pieces of one line or ellipse.
    fn carrier(&self, curve: &Curve2) -> Point2 {
        let landmark = Point2::new(0.3719, 0.5843) * self.views.tolerance.size;
        let [a, b] = curve.ends();
        match curve {
            _ if Curve2::Line(a, b).distance(&curve.at(0.5)) <= self.views.tolerance.point => {
                a + unit(b - a) * (landmark - a).dot(&unit(b - a))
            }
            Curve2::Ellipse(arc) => {
                let whole = Curve2::Ellipse(arc.whole());
                whole.at(whole.nearest(&landmark).0)
            }
            _ => curve.at(0.5),
        }
    }

    fn excuse(&mut self, view: ViewId, claim: Claim, points: [Point2; 2], curve: Curve2) -> Lit {
        let key = (view, claim, points.map(|p| self.lines.points.insert(p)));
        let formula = &mut self.formula;
        let position = *self.lines.known.entry(key).or_insert_with(|| {
            let literal = formula.variable(Meaning::Excuse);
            formula.excuses.push(Excuse { literal, view, claim, curves: Vec::new() });
            formula.excuses.len() - 1
        });
        let excuse = &mut formula.excuses[position];
        if !excuse.curves.contains(&curve) {
            excuse.curves.push(curve);
        }
        excuse.literal
    }
}
