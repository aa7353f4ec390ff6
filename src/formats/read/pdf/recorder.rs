//! The device on which the interpreter paints a page. It hands paths, text and clips to the canvas.

use std::rc::Rc;

use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_syntax::object::{self, Dict, Name};
use hayro_interpret::kurbo::{self, BezPath, PathEl};
use hayro_interpret::pattern::Pattern;
use hayro_interpret::{
    BlendMode, CacheKey, ClipPath, Device, DrawMode, DrawProps, FillRule, Image, ImageDrawProps, Paint, SoftMask,
};
use nalgebra::Affine2;
use rustc_hash::FxHashMap;

use super::writing::Writing;
use super::{mask, pattern};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_ENTITIES;
use crate::formats::read::clip::{Area, Rule};
use crate::formats::read::guard::leave_on;
use crate::formats::read::outline::{Ink, Outline, affine};
use crate::formats::read::paint::Canvas;
use crate::formats::read::{STAGE, UNAPPLIED_CLIP, file, out_of_range, too_many_entities};
use crate::geom::{Bounds, Point2};
use crate::sheet::marks::{Mark, Sheet};
use crate::sheet::unread::{INVISIBLE, NOT_PLOTTED};

/// What a stretch of marked content says of the paths in it.
#[derive(Clone, Default)]
struct Layer {
    name: String,
    is_unprinted: bool,
}

/// How paint is laid on what is under it.
#[derive(Clone, Default)]
struct Compositing {
    is_clear: bool,
    is_translucent: bool,
    masks: Vec<Rc<Area>>,
    /// Whether there is also a mask whose shape is not known.
    has_unread_mask: bool,
}

pub(super) struct Recorder<'r> {
    canvas: Canvas,
    writing: Writing,
    /// Millimetres to the page's unit.
    unit: f64,
    /// For each clipping path that the page has opened, how many were in force before.
    clip_depths: Vec<usize>,
    /// Whether each pattern that has been used is hatching.
    hatchings: FxHashMap<u128, bool>,
    /// What each soft mask that has been used lets through, if that is known.
    masks: FxHashMap<u128, Option<Rc<Area>>>,
    /// The open stretches of marked content and the open transparency groups, innermost last.
    layers: Vec<Layer>,
    groups: Vec<Compositing>,
    curves: usize,
    place: &'r str,
    budget: &'r Budget,
    /// A device cannot fail. Where the interpreter cannot be left either, the first error waits here.
    failure: Option<Error>,
}

impl<'r> Recorder<'r> {
    pub fn new(unit: f64, paper: Bounds<2>, place: &'r str, budget: &'r Budget) -> Self {
        let mut canvas = Canvas::on_paper(paper);
        canvas.clip(Area::of_box(&paper));
        Self {
            canvas,
            writing: Writing::default(),
            unit,
            clip_depths: Vec::new(),
            hatchings: FxHashMap::default(),
            masks: FxHashMap::default(),
            layers: Vec::new(),
            groups: Vec::new(),
            curves: 0,
            place,
            budget,
            failure: None,
        }
    }

    pub fn finish(mut self) -> Result<Sheet> {
        if let Some(failure) = self.failure {
            return Err(failure);
        }
        self.writing.finish(&mut self.canvas);
        Ok(Sheet { unit: Some(1.0), ..self.canvas.finish(self.budget)? })
    }

    /// Does a piece of work, unless an earlier one has failed.
    fn attempt(&mut self, work: impl FnOnce(&mut Self) -> Result<()>) {
        if self.failure.is_none() {
            self.failure = leave_on(work(self));
        }
    }

    fn count(&mut self, more: usize) -> Result<()> {
        self.curves += more;
        if self.curves > MAX_ENTITIES { Err(too_many_entities()) } else { self.budget.check(STAGE) }
    }

    fn is_printed(&self) -> bool {
        !self.layers.last().is_some_and(|layer| layer.is_unprinted)
    }

    /// That of the open groups, with these settings too.
    fn compositing(&mut self, opacity: f32, soft_mask: Option<&SoftMask>, blend: BlendMode) -> Compositing {
        let mut all = self.groups.last().cloned().unwrap_or_default();
        all.is_clear |= opacity <= 0.0;
        all.is_translucent |= opacity < 1.0 || blend != BlendMode::Normal || soft_mask.is_some();
        if let Some(soft_mask) = soft_mask {
            let read = || mask::area(soft_mask, self.unit, self.budget).map(Rc::new);
            let area = self.masks.entry(soft_mask.cache_key()).or_insert_with(read);
            all.has_unread_mask |= area.is_none();
            all.masks.extend(area.clone());
        }
        all
    }

    fn paint(&mut self, path: &BezPath, props: &DrawProps, mode: &DrawMode) -> Result<()> {
        self.count(path.elements().len())?;
        let [red, green, blue, alpha] = match &props.paint {
            Paint::Color(colour) => colour.to_rgba().to_rgba8(),
            Paint::Pattern(_) => [0, 0, 0, u8::MAX],
        };
        let opacity = f32::from(alpha) / f32::from(u8::MAX);
        let compositing = self.compositing(opacity, props.soft_mask.as_ref(), props.blend_mode);
        if compositing.is_clear || !self.is_printed() {
            self.canvas.skip(if compositing.is_clear { INVISIBLE } else { NOT_PLOTTED });
            return Ok(());
        }
        let is_opaque = !compositing.is_translucent && matches!(props.paint, Paint::Color(_));
        let Some(ink) = ink(mode, [red, green, blue], is_opaque) else { return Ok(()) };
        if compositing.has_unread_mask && ink.stroke.is_some() {
            self.canvas.skip(UNAPPLIED_CLIP);
        }
        let depth = self.canvas.clip_depth();
        compositing.masks.into_iter().for_each(|area| self.canvas.clip(area));
        let layer = self.layers.last().map(|layer| layer.name.clone()).unwrap_or_default();
        let (to_page, names) = (to_page(props.transform, self.unit), Mark { layer, ..Mark::default() });
        let painted = if ink.stroke.is_none() && self.is_hatching(&props.paint) {
            self.canvas.hatching(&outline(path), ink.fill_rule, &to_page, &names)
        } else {
            self.canvas.path(&outline(path), &ink, &to_page, &names)
        };
        self.canvas.unclip(depth);
        painted.ok_or_else(|| out_of_range(self.place))?;
        self.canvas.check_size()
    }

    fn write(&mut self, run: &GlyphRun, props: &DrawProps) -> Result<()> {
        self.count(run.glyphs().len())?;
        if self.is_printed() {
            for glyph in run.glyphs() {
                self.writing.add(glyph, &to_page(props.transform * glyph.transform(), self.unit), &mut self.canvas);
            }
        }
        Ok(())
    }

    fn clip(&mut self, clip: &ClipPath) -> Result<()> {
        match outline(&clip.path).closed(&to_page(kurbo::Affine::IDENTITY, self.unit)) {
            Some(curves) => self.canvas.clip(Area::new(vec![(curves, rule(clip.fill))])),
            None => self.canvas.skip(UNAPPLIED_CLIP),
        }
        self.budget.check(STAGE)
    }

    fn is_hatching(&mut self, paint: &Paint) -> bool {
        let Paint::Pattern(pattern) = paint else { return false };
        let Pattern::Tiling(tiling) = &**pattern else { return false };
        *self.hatchings.entry(tiling.cache_key()).or_insert_with(|| pattern::is_hatching(tiling, self.budget))
    }
}

/// `unit` is millimetres to the page's unit.
pub(super) fn to_page(transform: kurbo::Affine, unit: f64) -> Affine2<f64> {
    affine(transform.as_coeffs().map(|coefficient| coefficient * unit))
}

fn ink(mode: &DrawMode, colour: [u8; 3], is_opaque: bool) -> Option<Ink> {
    let (fill, pen) = match mode {
        DrawMode::Invisible => return None,
        DrawMode::Fill(fill) => (Some(*fill), None),
        DrawMode::Stroke(pen) => (None, Some(pen)),
        DrawMode::FillAndStroke(fill, pen) => (Some(*fill), Some(pen)),
    };
    Some(Ink {
        stroke: pen.map(|_| colour),
        fill: fill.map(|_| colour),
        width: pen.map_or(0.0, |pen| f64::from(pen.line_width)),
        dashes: pen.iter().flat_map(|pen| &pen.dash_array).copied().map(f64::from).collect(),
        fill_rule: fill.map(rule).unwrap_or_default(),
        is_stroke_opaque: is_opaque,
        is_fill_opaque: is_opaque,
    })
}

/// Whether an optional content group is meant for the screen only.
fn is_unprinted(group: &Dict) -> bool {
    let print = group.get::<Dict>(&b"Usage"[..]).and_then(|usage| usage.get::<Dict>(&b"Print"[..]));
    print.and_then(|print| print.get::<Name>(&b"PrintState"[..])).is_some_and(|state| &*state == b"OFF")
}

pub(super) fn rule(rule: FillRule) -> Rule {
    if rule == FillRule::EvenOdd { Rule::EvenOdd } else { Rule::NonZero }
}

pub(super) fn outline(path: &BezPath) -> Outline {
    let point = |p: kurbo::Point| Point2::new(p.x, p.y);
    let mut outline = Outline::default();
    for element in path {
        match element {
            PathEl::MoveTo(to) => outline.move_to(point(to)),
            PathEl::LineTo(to) => outline.line_to(point(to)),
            PathEl::QuadTo(apex, to) => outline.quadratic_to(point(apex), point(to)),
            PathEl::CurveTo(first, second, to) => outline.cubic_to(point(first), point(second), point(to)),
            PathEl::ClosePath => outline.close(),
        }
    }
    outline
}

impl<'a> Device<'a> for Recorder<'_> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.attempt(|recorder| recorder.paint(path, &props, mode));
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        self.attempt(|recorder| recorder.write(run, &props));
    }

    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        self.attempt(|recorder| recorder.count(1));
        if self.failure.is_none() && self.is_printed() {
            let pixels = kurbo::Affine::scale_non_uniform(image.width().into(), image.height().into());
            self.canvas.image(&to_page(props.transform * pixels, self.unit));
        }
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.clip_depths.push(self.canvas.clip_depth());
        self.attempt(|recorder| recorder.clip(clip));
    }

    fn pop_clip(&mut self) {
        if let Some(depth) = self.clip_depths.pop() {
            self.canvas.unclip(depth);
        }
    }

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        let mut layer = self.layers.last().cloned().unwrap_or_default();
        if let Some(group) = properties.filter(|_| tag == b"OC") {
            if let Some(name) = group.get::<object::String>(&b"Name"[..]) {
                layer.name = file::text(&file::without_mark(name.as_bytes().to_vec())).into_owned();
            }
            layer.is_unprinted |= is_unprinted(group);
        }
        self.layers.push(layer);
    }

    fn end_marked_content(&mut self) {
        self.layers.pop();
    }

    fn push_transparency_group(&mut self, opacity: f32, soft_mask: Option<SoftMask<'a>>, blend: BlendMode) {
        let group = self.compositing(opacity, soft_mask.as_ref(), blend);
        self.groups.push(group);
    }

    fn pop_transparency_group(&mut self) {
        self.groups.pop();
    }
}
