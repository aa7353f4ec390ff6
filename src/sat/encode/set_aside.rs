//! Each doubtful stroke has a selector. While that is false the stroke is a line like any other. While it is true the
//! stroke gives no clause, and the view is held to be as it would be without it.

use varisat::Lit;

use super::drawn::Need;
use super::sight::Sight;
use super::{Encoder, Meaning, Rule};
use crate::candidates::arrange::ViewId;
use crate::candidates::faces::FaceId;
use crate::sheet::drawing::{Hidden, Style};

/// A doubtful stroke.
#[derive(Clone, Debug)]
pub(crate) struct Selector {
    /// True if it is set aside.
    pub literal: Lit,
    /// Its view, and its position among that view's lines.
    line: (ViewId, usize),
    /// For each piece of it, the pairs of faces that can draw that piece.
    pieces: Vec<Vec<[FaceId; 2]>>,
}

impl Selector {
    /// Whether a solid draws all of the stroke.
    pub fn is_explained(&self, is_used: impl Fn(FaceId) -> bool) -> bool {
        self.pieces.iter().all(|pairs| pairs.iter().any(|&[a, b]| is_used(a) && is_used(b)))
    }
}

impl Encoder<'_> {
    fn doubtful_line(&self, sight: &Sight) -> Option<(ViewId, usize)> {
        Some((sight.view, self.views.graphs[sight.view].strokes[sight.stroke].doubtful?))
    }

    /// Makes the selectors. The sights through one line follow each other, in the order of the views and lines.
    pub(super) fn select(&mut self, sights: &[Sight]) {
        for sight in sights {
            let Some(line) = self.doubtful_line(sight) else { continue };
            let joints = sight.edges().flat_map(|edge| self.faces.joints(edge));
            let pairs = joints.filter(|(_, joint)| joint.may_draw().has(sight.view)).map(|(pair, _)| pair);
            let pairs = pairs.chain(sight.outlines().map(|face| [face; 2])).collect();
            match self.formula.selectors.last_mut().filter(|selector| selector.line == line) {
                Some(selector) => selector.pieces.push(pairs),
                None => {
                    let literal = self.formula.variable(Meaning::SetAside);
                    self.formula.selectors.push(Selector { literal, line, pieces: vec![pairs] });
                }
            }
        }
        debug_assert!(self.formula.selectors.is_sorted_by(|a, b| a.line < b.line));
    }

    /// The selector of the stroke that a line of sight passes through, if that is doubtful.
    pub(super) fn selector(&self, sight: &Sight) -> Option<Lit> {
        let (line, selectors) = (self.doubtful_line(sight)?, &self.formula.selectors);
        selectors.binary_search_by_key(&line, |selector| selector.line).ok().map(|k| selectors[k].literal)
    }

    pub(super) fn set_aside(&mut self, sights: &[Sight]) {
        if !self.formula.selectors.is_empty() {
            self.formula.begin(Rule::SetAside);
        }
        for sight in sights {
            let Some(aside) = self.selector(sight) else { continue };
            let view = &self.views.graphs[sight.view];
            let p = view.strokes[sight.stroke].curve.at(sight.at);
            let others = view.strokes_at(&p, 0.0).into_iter().filter(|&(other, _)| other != sight.stroke);
            let beneath = others.map(|(other, t)| view.strokes[other].style(t)).min();
            match beneath {
                Some(Style::Hidden) if view.hidden != Hidden::Solid => self.hidden(sight, Some(!aside)),
                Some(_) => {}
                None => self.blank(sight, !aside),
            }
        }
    }

    /// Unless `kept`, nothing draws a line on this line of sight.
    fn blank(&mut self, sight: &Sight, kept: Lit) {
        let may_hide = self.views.graphs[sight.view].hidden == Hidden::Omitted;
        let mut ways_out = vec![kept];
        for &thing in &sight.things {
            if let Some(drawn) = self.draws(thing, sight.view, Need::Must) {
                self.formula.add(ways_out.iter().copied().chain([!drawn]));
            }
            if may_hide {
                ways_out.extend(self.exists(thing));
            }
        }
    }
}
