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
            return planned.map_or_else(|| by_size(size, named), |naming| vec![naming]);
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
            let turns =
                [Vector2::x(), projected.right, left_of(projected.right), -left_of(projected.right), -projected.right];
            let turned = turns.into_iter().filter(|_| !is_in_line).map(|right| Naming { right, ..projected });
            let mut all: Vec<_> = [projected].into_iter().chain(turned).collect();
            let best = all.iter().map(|naming| fit(size, naming, named)).max().flatten();
            all.retain(|naming| is_in_line || fit(size, naming, named) == best);
            for naming in all {
                found.extend((!found.contains(&naming)).then_some(naming));
            }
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
