//! One view of a solid as stretches of line, each of one style.
//!
//! Of the strokes that share a piece of line, the one nearest to the viewer decides its style, so a visible edge wins
//! over a hidden one. Only splines, and tangent edges over hidden lines, can lie on another trace.

use super::carrier::{self, Carrier, Member};
use super::scene::Scene;
use super::section::Cut;
use super::sight::Sight;
use super::stroke::{self, Stroke};
use super::{STAGE, crossing, silhouette};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::ids::Table;
use crate::geom::{Curve2, Frame, Point3};
use crate::sheet::drawing::Style;

/// Where along a piece it is looked at: not the middle, which is where a symmetric part has its touches.
const PROBE: f64 = 0.463;

pub(super) struct Trace {
    pub curve: Curve2,
    pub style: Style,
    /// False if only tangent edges draw it.
    pub required: bool,
    /// A point of an edge that draws it. `None` for a silhouette, which other views need not show.
    pub edge: Option<Point3>,
}

/// What can hide a line.
#[derive(Clone, Copy)]
pub(super) enum Hiding<'a> {
    Nothing,
    Solid,
    /// What is left of the solid behind a cutting plane. Nothing in front of the plane is drawn.
    Behind(&'a Cut),
}

/// A trace while it grows along its carrier.
struct Stretch {
    span: [f64; 2],
    style: Style,
    edge: Option<Point3>,
}

pub(super) fn traces(scene: &Scene, view: &Frame, hiding: Hiding, budget: &Budget) -> Result<Vec<Trace>> {
    budget.check(STAGE)?;
    let outline = |(k, id)| budget.check_every(k, STAGE).map(|()| silhouette::of_face(scene, id, view));
    let silhouettes: Table<_, _> = scene.solid.faces.ids().enumerate().map(outline).collect::<Result<_>>()?;
    let cut = if let Hiding::Behind(cut) = hiding { Some(cut) } else { None };
    let sight = (!matches!(hiding, Hiding::Nothing)).then(|| Sight::new(scene, view, cut, &silhouettes));
    let outlines = silhouettes.into_iter().flatten().chain(cut.iter().flat_map(|cut| cut.face.curves()).cloned());
    let strokes = stroke::strokes(scene, view, outlines, cut.map(|cut| cut.height));
    let carriers = carrier::carriers(&strokes.iter().map(|stroke| &stroke.image).collect::<Vec<_>>(), scene.tolerance);
    let cuts = crossing::cuts(&carriers, scene.tolerance, budget)?;
    let tracer = Tracer { view, strokes: &strokes, sight };
    let mut found = Vec::with_capacity(2 * carriers.len());
    for (k, (carrier, cuts)) in carriers.iter().zip(&cuts).enumerate() {
        budget.check_every(k, STAGE)?;
        for (required, stretches) in [true, false].into_iter().zip(tracer.along(carrier, cuts)) {
            found.extend(stretches.into_iter().map(|Stretch { span, style, edge }| Trace {
                curve: carrier.curve.part(span[0], span[1]),
                style,
                required,
                edge,
            }));
        }
    }
    Ok(found)
}

struct Tracer<'a> {
    view: &'a Frame,
    strokes: &'a [Stroke],
    sight: Option<Sight<'a>>,
}

impl Tracer<'_> {
    /// The stretches of a carrier that must be drawn, and those that tangent edges may add.
    fn along(&self, carrier: &Carrier, cuts: &[f64]) -> [Vec<Stretch>; 2] {
        let (mut required, mut optional) = (Vec::new(), Vec::new());
        let mut waiting = carrier.members.iter().peekable();
        let mut active: Vec<&Member> = Vec::new();
        for pair in cuts.windows(2) {
            let (span, t) = ([pair[0], pair[1]], pair[0] + (pair[1] - pair[0]) * PROBE);
            active.extend(std::iter::from_fn(|| waiting.next_if(|member| member.span[0] <= t)));
            active.retain(|member| member.span[1] >= t);
            let p = carrier.curve.at(t);
            let nearest = |required: bool| {
                let strokes = active.iter().map(|m| &self.strokes[m.item]).filter(|s| s.required == required);
                let lifted = strokes.map(|stroke| (stroke, stroke.lift(self.view, &p)));
                let (stroke, point) =
                    lifted.max_by(|a, b| self.view.height(&a.1).total_cmp(&self.view.height(&b.1)))?;
                let seen = self.sight.as_ref().is_none_or(|sight| sight.sees(&point, stroke.slack));
                let style = if seen { Style::Visible } else { Style::Hidden };
                Some(Stretch { span, style, edge: (!stroke.silhouette).then_some(point) })
            };
            let drawn = nearest(true);
            let style = drawn.as_ref().map(|stretch| stretch.style);
            if style != Some(Style::Visible) {
                append(&mut optional, nearest(false).filter(|stretch| Some(stretch.style) != style));
            }
            append(&mut required, drawn);
        }
        [required, optional]
    }
}

fn append(stretches: &mut Vec<Stretch>, next: Option<Stretch>) {
    match (stretches.last_mut(), next) {
        (Some(last), Some(next)) if last.span[1] == next.span[0] && last.style == next.style => {
            last.span[1] = next.span[1];
        }
        (_, next) => stretches.extend(next),
    }
}
