//! What is printed: one model of paint order and clipping for every format.
//!
//! A reader paints on a [`Canvas`] in the order of its file, and gets the sheet that a printer would give:
//!
//! 1. `pens` turns thin filled shapes, which `band` recognises, into the lines that they draw.
//! 2. `paper` leaves out what has the colour of the paper.
//! 3. Each mark is cut to the clips that were in force when it was painted.
//! 4. `covers` takes away what later paint hides.
//!
//! Curves are only ever cut, and stay exact. Whatever does not show is counted.

mod band;
mod covers;
mod paper;
mod pens;

use std::rc::Rc;

use nalgebra::Affine2;

use self::covers::{Cover, Covers};
use self::paper::{Colour, Paper};
use super::clip::{self, Area, Rule};
use super::outline::{Ink, Outline};
use super::{STAGE, too_many_entities};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::base::limits::MAX_ENTITIES;
use crate::geom::{Bounds, Curve2, Point2};
use crate::sheet::marks::{Dimension, Mark, Role, Sheet, Text};
use crate::sheet::unread::{IMAGE, MASKED};

/// Clipping paths are rounded more coarsely than lines. A line that is this many millimetres outside one may be meant
/// to show.
const ROUNDED_BY: f64 = 0.1;

/// A place in the order of painting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Turn(usize);

/// A mark as it was painted.
struct Painted {
    mark: Mark,
    bounds: Bounds<2>,
    /// The loops of one filled path share a turn.
    turn: Turn,
    /// That of its stroke or its fill, if the format has colours.
    colour: Option<Colour>,
    is_opaque: bool,
    /// Those of the clips in force that may cut it.
    clips: Vec<Rc<Area>>,
}

#[derive(Default)]
pub(super) struct Canvas {
    /// Whether lengths are millimetres of paper, as the widths of pens are.
    on_paper: bool,
    paper: Paper,
    /// In force, innermost last.
    clips: Vec<Rc<Area>>,
    turn: Turn,
    painted: Vec<Painted>,
    covers: Vec<Cover>,
    texts: Vec<(Turn, Text)>,
    dimensions: Vec<(Turn, Dimension)>,
    /// The counts and the pictures, so far.
    sheet: Sheet,
}

impl Canvas {
    /// A canvas in millimetres of paper. `page` is empty if the file gives no size.
    pub fn on_paper(page: Bounds<2>) -> Self {
        Self { on_paper: true, paper: Paper::of_page(page), ..Self::default() }
    }

    /// Counts something that is not read.
    pub fn skip(&mut self, kind: &str) {
        *self.sheet.skipped.entry(kind.to_owned()).or_default() += 1;
    }

    /// From now on, paint shows only within this area too.
    pub fn clip(&mut self, area: impl Into<Rc<Area>>) {
        self.clips.push(area.into());
    }

    pub fn clip_depth(&self) -> usize {
        self.clips.len()
    }

    /// Ends the clips that began since there were `depth`.
    pub fn unclip(&mut self, depth: usize) {
        self.clips.truncate(depth);
    }

    pub fn next_turn(&mut self) -> Turn {
        self.turn.0 += 1;
        self.turn
    }

    /// Fills and then strokes a path. Its marks get the layer and linetype of `names`. `None` if a coordinate is out of
    /// range.
    pub fn path(&mut self, outline: &Outline, ink: &Ink, to_page: &Affine2<f64>, names: &Mark) -> Option<()> {
        if let Some(colour) = ink.fill.filter(|_| ink.is_fill_opaque) {
            self.flood(outline, ink.fill_rule, colour, to_page)?;
        }
        let turn = self.next_turn();
        for mark in outline.marks(ink, to_page)? {
            let (colour, is_opaque) = match mark.role {
                Role::Fill => (ink.fill, ink.is_fill_opaque),
                _ => (ink.stroke, ink.is_stroke_opaque),
            };
            self.add(named(mark, names), turn, colour, is_opaque);
        }
        Some(())
    }

    /// Fills a path with a pattern of lines. `None` if a coordinate is out of range.
    pub fn hatching(&mut self, outline: &Outline, rule: Rule, to_page: &Affine2<f64>, names: &Mark) -> Option<()> {
        let (fill, turn) = (Area::new(vec![(outline.closed(to_page)?, rule)]), self.next_turn());
        let clips = self.cutting(&fill.bounds);
        for curves in loops_within(&fill, &clips) {
            let mark = named(Mark { curves, role: Role::Hatch, ..Mark::default() }, names);
            let bounds = bounds_of(&mark);
            self.painted.push(Painted { mark, bounds, turn, colour: None, is_opaque: false, clips: Vec::new() });
        }
        Some(())
    }

    /// Paints the marks of one entity, in a format whose lines all print.
    pub fn marks(&mut self, marks: impl IntoIterator<Item = Mark>) {
        let turn = self.next_turn();
        for mark in marks.into_iter().filter(|mark| !mark.curves.is_empty()) {
            self.add(mark, turn, None, false);
        }
    }

    /// Hides what has been painted within an area.
    pub fn cover(&mut self, area: Area) {
        if !self.painted.is_empty() || !self.texts.is_empty() {
            let (clips, turn) = (self.cutting(&area.bounds), self.next_turn());
            self.covers.push(Cover::new(area, clips, turn));
        }
    }

    /// Whether the clips let through something that reaches this far from a point.
    pub fn shows(&self, at: &Point2, reach: f64) -> bool {
        self.clips.iter().all(|area| area.contains(at) || area.borders(at, reach))
    }

    pub fn text(&mut self, text: Text) {
        if self.shows(&text.at, text.height) {
            let turn = self.next_turn();
            self.earlier_text(text, turn);
        }
    }

    /// Adds a text that showed when its turn was.
    pub fn earlier_text(&mut self, text: Text, turn: Turn) {
        self.texts.push((turn, text));
    }

    pub fn dimension(&mut self, dimension: Dimension) {
        if self.shows(&dimension.at, 0.0) {
            let turn = self.next_turn();
            self.dimensions.push((turn, dimension));
        }
    }

    /// Notes the place of a raster picture or an embedded document.
    pub fn picture(&mut self, kind: &str, corners: [Point2; 4]) {
        self.skip(kind);
        let shown = self.clips.iter().fold(Bounds::of(corners), |bounds, area| bounds.intersection(&area.bounds));
        if !shown.is_empty() {
            self.sheet.images.push(shown);
        }
    }

    /// The same for a picture that fills the unit square of `to_page`.
    pub fn image(&mut self, to_page: &Affine2<f64>) {
        self.picture(IMAGE, [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|p| to_page * Point2::from(p)));
    }

    /// The box of the lines so far, as far as their clips let them reach.
    pub fn line_bounds(&self) -> Bounds<2> {
        let shown = |item: &Painted| item.clips.iter().fold(item.bounds, |all, area| all.intersection(&area.bounds));
        Bounds::all(self.painted.iter().filter(|item| item.mark.role == Role::Line).map(shown))
    }

    /// Refuses a canvas that holds more marks than a sheet may.
    pub fn check_size(&self) -> Result<()> {
        if self.painted.len() > MAX_ENTITIES { Err(too_many_entities()) } else { Ok(()) }
    }

    /// What shows.
    pub fn finish(self, budget: &Budget) -> Result<Sheet> {
        let Self { on_paper, paper, mut painted, mut covers, texts, dimensions, mut sheet, .. } = self;
        sheet.has_filled_lines = pens::draw_bands(&mut painted, on_paper, budget)?;
        let mut hidden = paper.take_blanks(&mut painted, &mut covers);
        let covers = Covers::new(covers, &painted, &texts, on_paper);
        for (round, item) in painted.into_iter().enumerate() {
            budget.check_every(round, STAGE)?;
            let (before, turn) = (sheet.marks.len(), item.turn);
            for mark in clipped(item, on_paper) {
                sheet.marks.extend(covers.leave(mark, turn, budget)?);
            }
            hidden += usize::from(sheet.marks.len() == before);
            if sheet.marks.len() > MAX_ENTITIES {
                return Err(too_many_entities());
            }
        }
        if hidden > 0 {
            *sheet.skipped.entry(MASKED.to_owned()).or_default() += hidden;
        }
        let texts = texts.into_iter().filter(|(turn, text)| !covers.hide(&text.at, *turn));
        let dimensions = dimensions.into_iter().filter(|(turn, dimension)| !covers.hide(&dimension.at, *turn));
        sheet.texts = texts.map(|(_, text)| text).collect();
        sheet.dimensions = dimensions.map(|(_, dimension)| dimension).collect();
        Ok(Sheet { on_paper, ..sheet })
    }

    /// An opaque fill may colour the paper, and may hide what is under it.
    fn flood(&mut self, outline: &Outline, rule: Rule, colour: Colour, to_page: &Affine2<f64>) -> Option<()> {
        /// A rectangle with round corners has this many curves.
        const BOX: usize = 8;
        let may_be_backdrop = outline.curves().count() <= BOX;
        if !may_be_backdrop && !self.paper.is_hidden_by(colour) {
            return Some(());
        }
        let curves = outline.closed(to_page)?;
        let middle = self.paper.middle();
        let bounds = Bounds::all(curves.iter().map(Curve2::bounds));
        let is_large = !middle.is_empty() && bounds.contains(&middle.low) && bounds.contains(&middle.high);
        if is_large || self.paper.is_hidden_by(colour) {
            let area = Area::new(vec![(curves, rule)]);
            if is_large && area.holds(&middle) && self.cutting(&middle).is_empty() {
                self.paper.tint(colour);
            }
            if self.paper.is_hidden_by(colour) {
                self.cover(area);
            }
        }
        Some(())
    }

    fn add(&mut self, mark: Mark, turn: Turn, colour: Option<Colour>, is_opaque: bool) {
        let bounds = bounds_of(&mark);
        let clips = self.cutting(&bounds);
        if clips.iter().all(|area| area.bounds.grown(reach(&mark, area, self.on_paper)).meets(&bounds)) {
            self.painted.push(Painted { mark, bounds, turn, colour, is_opaque, clips });
        } else {
            self.skip(MASKED);
        }
    }

    /// The clips in force that do not leave a box whole.
    fn cutting(&self, bounds: &Bounds<2>) -> Vec<Rc<Area>> {
        self.clips.iter().filter(|area| !area.holds(bounds)).cloned().collect()
    }
}

fn named(mark: Mark, names: &Mark) -> Mark {
    Mark { layer: names.layer.clone(), linetype: names.linetype.clone(), ..mark }
}

fn bounds_of(mark: &Mark) -> Bounds<2> {
    Bounds::all(mark.curves.iter().map(Curve2::bounds))
}

/// How far outside a clip a mark still shows. One that runs along the border does so by its width.
fn reach(mark: &Mark, area: &Area, on_paper: bool) -> f64 {
    if on_paper { mark.width.unwrap_or(0.0) / 2.0 + ROUNDED_BY } else { area.error() }
}

fn loops_within(fill: &Area, clips: &[Rc<Area>]) -> Vec<Vec<Curve2>> {
    let areas: Vec<_> = [fill].into_iter().chain(clips.iter().map(Rc::as_ref)).collect();
    clip::loops(&areas)
}

/// The stretches of a mark that show through its clips. The loop of a hatch stays closed.
fn clipped(Painted { mark, clips, .. }: Painted, on_paper: bool) -> Vec<Mark> {
    if mark.role == Role::Hatch && !clips.is_empty() {
        let loops = loops_within(&Area::new(vec![(mark.curves.clone(), Rule::EvenOdd)]), &clips);
        return loops.into_iter().map(|curves| Mark { curves, ..mark.clone() }).collect();
    }
    let mut marks = vec![mark];
    for area in &clips {
        let cut = |mark: Mark| {
            let reach = reach(&mark, area, on_paper);
            clip::clipped(mark, area, reach)
        };
        marks = marks.into_iter().flat_map(cut).collect();
    }
    marks
}
