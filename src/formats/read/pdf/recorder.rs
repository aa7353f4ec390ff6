//! The device on which the interpreter paints a page. It keeps paths and text, and counts the rest.

use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_syntax::object::{self, Dict};
use hayro_interpret::kurbo::{self, BezPath, PathEl, Shape};
use hayro_interpret::{BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, Paint, SoftMask};

use super::writing::Writing;
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_ENTITIES;
use crate::formats::read::outline::{Ink, Outline, affine};
use crate::formats::read::window::clipped;
use crate::formats::read::{IMAGE, STAGE, file, out_of_range, too_many_entities};
use crate::geom::{Bounds, Point2};
use crate::sheet::marks::{Mark, Sheet};

/// A line this far outside a clipping path, in millimetres, may still show by its width.
const CLIP_MARGIN: f64 = 0.5;

pub(super) struct Recorder<'r> {
    sheet: Sheet,
    writing: Writing,
    /// Millimetres to the page's unit.
    unit: f64,
    /// The box of the clipping paths in force, innermost last.
    windows: Vec<Bounds<2>>,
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
        let (windows, layers) = (Vec::new(), Vec::new());
        Self { sheet, writing: Writing::default(), unit, windows, layers, curves: 0, place, budget, failure: None }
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
        let marks =
            outline(path).marks(&ink, &self.to_page(props.transform)).ok_or_else(|| out_of_range(self.place))?;
        let layer = self.layers.last().cloned().unwrap_or_default();
        for mark in marks.into_iter().map(|mark| Mark { layer: layer.clone(), ..mark }) {
            match self.windows.last() {
                Some(window) => self.sheet.marks.extend(clipped(mark, window)),
                None => self.sheet.marks.push(mark),
            }
        }
        Ok(())
    }
}

fn outline(path: &BezPath) -> Outline {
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
        let area = clip.path.bounding_box();
        let corners = [(area.x0, area.y0), (area.x1, area.y1)].map(|(x, y)| Point2::new(x, y) * self.unit);
        let window = Bounds::of(corners).grown(CLIP_MARGIN);
        self.windows.push(self.windows.last().map_or(window, |outer| window.intersection(outer)));
    }

    fn pop_clip(&mut self) {
        self.windows.pop();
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
