//! From which side each section looks, and how it is turned on the sheet.

use super::Section;
use crate::geom::{Bounds, Frame, Vector2, Vector3, left_of};
use crate::sheet::drawing::{Angle, Side};
use crate::sheet::layout::angle::Naming;
use crate::sheet::layout::place::Step;
use crate::sheet::layout::spans::agree;

/// A section is in line with a view if it sticks out of that view's band by less than this share of the band.
const IN_LINE: f64 = 0.01;

/// A figure whose name is known.
#[derive(Clone, Copy)]
pub(crate) struct Named {
    pub window: Bounds<2>,
    pub naming: Naming,
    /// The true length of what is drawn with length one, over that of the other views.
    pub enlargement: f64,
}

impl Section {
    /// The namings that it may have, likeliest first. `planned` is the one that its place among the views suggests.
    pub(in crate::sheet::layout) fn namings(
        &self,
        planned: Option<Naming>,
        named: &[Named],
        angle: Angle,
        enlargement: f64,
    ) -> Vec<Naming> {
        let size = self.window.extent() * enlargement;
        let parent = self
            .cutting
            .as_ref()
            .and_then(|(line, parent)| Some((line, named.iter().find(|view| view.window == *parent)?)));
        let Some((line, parent)) = parent else {
            let Some(naming) = planned else { return by_size(size, named) };
            // A section with a letter may stand on either side of the view that it is in line with.
            let neighbour = named.iter().find(|view| {
                view.window != self.window && view.naming.side.frame().z.dot(&naming.side.frame().z) == 0.0
            });
            let opposite = neighbour.filter(|_| self.letter.is_some()).map(|view| {
                let step = Step::towards((self.window.center() - view.window.center()).iamax(), 1.0);
                Naming::of(&step.roll(&step.roll(&naming.frame_on_sheet())))
            });
            return [naming].into_iter().chain(opposite).collect();
        };
        let along = (line.path[1] - line.path[0]).iamax();
        let band = parent.window.grown(IN_LINE * parent.window.extent()[along]);
        let is_in_line =
            band.low[along] <= self.window.low[along] && self.window.high[along] <= band.high[along] || line.is_bent();
        // In third angle a view stands on the side that it looks from.
        let beside =
            (self.window.center() - parent.window.center())[1 - along] * if angle == Angle::Third { 1.0 } else { -1.0 };
        let sides = match line.sight {
            Some(sight) => vec![-sight[1 - along]],
            None if is_in_line => vec![beside],
            None => vec![beside, -beside],
        };
        let mut found = Vec::new();
        for side in sides {
            let frame = Step::towards(1 - along, side).roll(&parent.naming.frame_on_sheet());
            let projected = Naming::of(&frame);
            // One that stands apart may have been turned upright, or by a quarter if it fits only so.
            let quarters = [1.0, -1.0].map(|sign| Naming { right: left_of(projected.right) * sign, ..projected });
            let fits = |naming: &Naming| fit(size, naming, named);
            let all = match Naming::upright(projected.side) {
                _ if is_in_line => vec![projected],
                _ if fits(&quarters[0]) > fits(&projected) => quarters.into(),
                upright if upright != projected && fits(&upright) == fits(&projected) => vec![projected, upright],
                _ => vec![projected],
            };
            found.extend(all);
        }
        found
    }
}

/// The upright namings in which a figure is as large as the part both ways.
fn by_size(size: Vector2, named: &[Named]) -> Vec<Naming> {
    let all = Side::ALL.map(Naming::upright);
    let best = all.iter().map(|naming| fit(size, naming, named)).max().flatten().filter(|&sizes| sizes > 0);
    all.into_iter().filter(|naming| best.is_some() && fit(size, naming, named) == best).collect()
}

/// How many of a figure's two sizes are the part's. `None` if one is larger.
fn fit(size: Vector2, naming: &Naming, named: &[Named]) -> Option<usize> {
    let axes = |frame: Frame| [frame.x, frame.y];
    let part = |direction: &Vector3| {
        let lengths = named.iter().flat_map(|view| {
            let own = axes(view.naming.frame_on_sheet());
            (0..2).filter(move |&k| own[k].dot(direction) != 0.0).map(|k| view.window.extent()[k] * view.enlargement)
        });
        lengths.reduce(f64::max)
    };
    let mut agreeing = 0;
    for (k, direction) in axes(naming.frame_on_sheet()).iter().enumerate() {
        match part(direction) {
            Some(length) if agree(length, size[k]) => agreeing += 1,
            Some(length) if size[k] > length => return None,
            _ => {}
        }
    }
    Some(agreeing)
}
