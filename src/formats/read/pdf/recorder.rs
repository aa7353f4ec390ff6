//! The device on which the interpreter paints a page. It keeps paths and text, and counts the rest.

use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_syntax::object::{self, Dict};
use hayro_interpret::kurbo::{self, BezPath, PathEl};
use hayro_interpret::pattern::Pattern;
use hayro_interpret::{
    BlendMode, CacheKey, ClipPath, Device, DrawMode, DrawProps, FillRule, Image, ImageDrawProps, Paint, SoftMask,
};
use rustc_hash::FxHashMap;

use super::pattern;
use super::writing::Writing;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_ENTITIES;
use crate::formats::read::clip::{self, Area, Rule};
use crate::formats::read::outline::{Ink, Outline, affine};
use crate::formats::read::{IMAGE, STAGE, UNAPPLIED_CLIP, file, out_of_range, too_many_entities};
use crate::geom::Point2;
use crate::sheet::marks::{Mark, Sheet};

pub(super) struct Recorder<'r> {
    sheet: Sheet,
    writing: Writing,
    /// Millimetres to the page's unit.
    unit: f64,
    /// The clipping paths in force, innermost last.
    clips: Vec<Area>,
    /// For each that the page has opened, how many were in force before.
    clip_depths: Vec<usize>,
    /// Whether each pattern that has been used is hatching.
    hatchings: FxHashMap<u128, bool>,
    /// The layer of each open stretch of marked content.
    layers: Vec<String>,
    curves: usize,
    place: &'r str,
    budget: &'r Budget,
    /// A device cannot fail, so the first error waits here.
    failure: Option<Error>,
}

impl<'r> Recorder<'r> {
    pub fn new(unit: f64, place: &'r str, budget: &'r Budget) -> Self {
        let sheet = Sheet { unit: Some(1.0), on_paper: true, ..Sheet::default() };
        Self {
            sheet,
            writing: Writing::default(),
            unit,
            clips: Vec::new(),
            clip_depths: Vec::new(),
            hatchings: FxHashMap::default(),
            layers: Vec::new(),
            curves: 0,
            place,
            budget,
            failure: None,
        }
    }

    pub fn finish(self) -> Result<Sheet> {
        self.failure.map_or_else(|| Ok(Sheet { texts: self.writing.texts(), ..self.sheet }), Err)
    }

    fn to_page(&self, transform: kurbo::Affine) -> nalgebra::Affine2<f64> {
        affine(transform.as_coeffs().map(|coefficient| coefficient * self.unit))
    }

    fn count(&mut self, more: usize) -> Result<()> {
        self.curves += more;
        if self.curves > MAX_ENTITIES { Err(too_many_entities()) } else { self.budget.check(STAGE) }
    }

    fn skip(&mut self, kind: &str) {
        *self.sheet.skipped.entry(kind.to_owned()).or_default() += 1;
    }

    fn paint(&mut self, path: &BezPath, props: &DrawProps, mode: &DrawMode) -> Result<()> {
        self.count(path.elements().len())?;
        let (to_page, layer) = (self.to_page(props.transform), self.layers.last().cloned().unwrap_or_default());
        if let DrawMode::Fill(fill) = mode
            && self.is_hatching(&props.paint)
        {
            let loops =
                outline(path).hatched(rule(*fill), &to_page, &self.clips).ok_or_else(|| out_of_range(self.place))?;
            self.count(loops.iter().map(|mark| mark.curves.len()).sum())?;
            self.sheet.marks.extend(loops.into_iter().map(|mark| Mark { layer: layer.clone(), ..mark }));
            return Ok(());
        }
        let colour = match &props.paint {
            Paint::Color(colour) => colour.to_rgba().to_rgba8(),
            Paint::Pattern(_) => [0, 0, 0, u8::MAX],
        };
        let [red, green, blue, 1..=u8::MAX] = colour else { return Ok(()) };
        let colour = Some([red, green, blue]);
        let ink = match mode {
            DrawMode::Invisible => return Ok(()),
            DrawMode::Fill(_) => Ink { fill: colour, ..Ink::default() },
            DrawMode::Stroke(pen) | DrawMode::FillAndStroke(_, pen) => Ink {
                stroke: colour,
                fill: colour.filter(|_| matches!(mode, DrawMode::FillAndStroke(..))),
                width: f64::from(pen.line_width),
                dashes: pen.dash_array.iter().copied().map(f64::from).collect(),
            },
        };
        for mark in outline(path).marks(&ink, &to_page).ok_or_else(|| out_of_range(self.place))? {
            let shown = clip::printed(Mark { layer: layer.clone(), ..mark }, &self.clips);
            self.count(shown.len().saturating_sub(1))?;
            self.sheet.marks.extend(shown);
        }
        Ok(())
    }

    fn is_hatching(&mut self, paint: &Paint) -> bool {
        let Paint::Pattern(pattern) = paint else { return false };
        let Pattern::Tiling(tiling) = &**pattern else { return false };
        *self.hatchings.entry(tiling.cache_key()).or_insert_with(|| pattern::is_hatching(tiling))
    }
}

fn rule(rule: FillRule) -> Rule {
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
        if self.failure.is_none() {
            self.failure = self.paint(path, &props, mode).err();
        }
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        self.failure = self.failure.take().or_else(|| self.count(run.glyphs().len()).err());
        if self.failure.is_none() {
            for glyph in run.glyphs() {
                self.writing.add(glyph, &self.to_page(props.transform * glyph.transform()));
            }
        }
    }

    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {
        self.skip(IMAGE);
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.clip_depths.push(self.clips.len());
        match outline(&clip.path).closed(&self.to_page(kurbo::Affine::IDENTITY)) {
            Some(curves) if self.failure.is_none() => {
                let area = Area::new(vec![(curves, rule(clip.fill))]);
                self.failure = self.budget.check(STAGE).err();
                self.clips.push(area);
            }
            _ => self.skip(UNAPPLIED_CLIP),
        }
    }

    fn pop_clip(&mut self) {
        self.clips.truncate(self.clip_depths.pop().unwrap_or(0));
    }

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        let name = properties.filter(|_| tag == b"OC").and_then(|group| group.get::<object::String>(&b"Name"[..]));
        let layer = name.map(|name| file::text(&file::without_mark(name.as_bytes().to_vec())).into_owned());
        self.layers.push(layer.or_else(|| self.layers.last().cloned()).unwrap_or_default());
    }

    fn end_marked_content(&mut self) {
        self.layers.pop();
    }

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}
}
