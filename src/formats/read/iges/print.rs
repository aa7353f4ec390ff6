//! Puts what a view shows on a sheet.

use super::notes::{Length, Words};
use super::pen::Palette;
use super::views::View;
use super::walk::{Figure, Item};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::limits::MAX_ENTITIES;
use crate::formats::read::{STAGE, in_range, is_sound, out_of_range, too_many_entities};
use crate::geom::{Curve2, Curve3, Tolerance, Vector2, left_of, unit};
use crate::sheet::marks::{Dimension, Mark, Role, Sheet, Text};

pub(super) struct Printer<'a> {
    palette: &'a Palette<'a>,
    budget: &'a Budget,
    printed: usize,
    pub sheet: Sheet,
}

impl<'a> Printer<'a> {
    pub fn new(palette: &'a Palette<'a>, budget: &'a Budget) -> Self {
        Self { palette, budget, printed: 0, sheet: Sheet::default() }
    }

    pub fn print<'i>(&mut self, view: &View, items: impl IntoIterator<Item = &'i Item<'i>>) -> Result<()> {
        for item in items {
            self.budget.check(STAGE)?;
            let Some(pen) = view.pen(item)? else { continue };
            self.printed += item.figure.size();
            match &item.figure {
                Figure::Curves(role, curves) => self.curves(view, curves, &self.palette.mark(pen, *role)?)?,
                Figure::Words(words) => self.sheet.texts.extend(text(view, words)),
                Figure::Length(length) => self.sheet.dimensions.extend(dimension(view, length)),
            }
            if self.printed > MAX_ENTITIES {
                return Err(too_many_entities());
            }
        }
        Ok(())
    }

    /// One mark for each run of curves that still join once they are clipped and flattened.
    fn curves(&mut self, view: &View, curves: &[Curve3], blank: &Mark) -> Result<()> {
        let placed = |curve: Curve3| curve.mapped(|p| view.placement * p, |v| view.placement * v);
        let placed: Vec<_> = curves.iter().flat_map(|curve| view.clipped(curve)).map(placed).collect();
        if !placed.iter().all(is_sound) {
            return Err(out_of_range("a view"));
        }
        let flat: Vec<_> = placed.iter().filter_map(flattened).collect();
        let joins = |a: &Curve2, b: &Curve2| {
            let near = Tolerance::TIGHT * (a.length() + a.at(1.0).coords.norm());
            blank.role == Role::Hatch || (a.at(1.0) - b.at(0.0)).norm() <= near
        };
        self.sheet.marks.extend(flat.chunk_by(joins).map(|run| Mark { curves: run.to_vec(), ..blank.clone() }));
        Ok(())
    }
}

/// A curve as it is seen along Z: a line if it is seen edge-on, and nothing if it is seen end-on.
fn flattened(curve: &Curve3) -> Option<Curve2> {
    let (flat, near) = (curve.mapped(|p| p.xy(), |v| v.xy()), Tolerance::TIGHT * curve.bounds().diagonal());
    let bounds = flat.bounds();
    if bounds.diagonal() <= near {
        return None;
    }
    let longest = |a: &Vector2, b: &Vector2| a.norm().total_cmp(&b.norm());
    let along = unit([0.3, 0.6, 1.0].map(|t| flat.at(t) - flat.at(0.0)).into_iter().max_by(longest)?);
    let ((low, high), (left, right)) = (flat.range(&along), flat.range(&left_of(along)));
    let is_edge_on = !flat.is_line() && along != Vector2::zeros() && right - left <= near;
    let end = |level: f64| (along * level + left_of(along) * left).into();
    Some(if is_edge_on { Curve2::Line(end(low), end(high)) } else { flat })
}

/// A text shows only in a view that faces it.
fn text(view: &View, words: &Words) -> Option<Text> {
    /// A text that is foreshortened to less than this share of its area is another view's.
    const FACING: f64 = 0.9;
    let (at, [along, up]) = ((view.placement * words.middle).xy(), words.axes.map(|axis| view.placement * axis));
    let is_legible = along.xy().perp(&up.xy()).abs() >= FACING * along.cross(&up).norm();
    (is_legible && !words.text.trim().is_empty() && [at.x, at.y, up.norm()].into_iter().all(in_range)).then(|| Text {
        text: words.text.clone(),
        at,
        height: up.norm(),
        angle: along.y.atan2(along.x),
    })
}

/// A dimension shows only in a view that has it at its true length.
fn dimension(view: &View, length: &Length) -> Option<Dimension> {
    let (at, span) = ((view.placement * length.at).xy(), view.placement * length.span);
    let (measured, is_true) = (span.xy().norm(), span.z.abs() <= Tolerance::TIGHT * span.norm());
    (is_true && measured > 0.0 && [at.x, at.y, measured].into_iter().all(in_range)).then_some(Dimension {
        at,
        measured,
        stated: length.stated,
    })
}
