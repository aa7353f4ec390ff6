//! What a soft mask lets through, if it is made of plain fills.

use hayro_interpret::font::GlyphRun;
use hayro_interpret::kurbo::BezPath;
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, MaskType, Paint, SoftMask,
};

use super::recorder::{outline, rule, to_page};
use crate::base::budget::Budget;
use crate::formats::read::STAGE;
use crate::formats::read::clip::{Area, Patch};
use crate::formats::read::guard::leave_on;

/// `unit` is millimetres to the page's unit.
pub(super) fn area(mask: &SoftMask, unit: f64, budget: &Budget) -> Option<Area> {
    let by_lightness = mask.mask_type() == MaskType::Luminosity;
    let is_open_outside = by_lightness && mask.background_color().to_rgba().to_rgba8()[..3] != [0; 3];
    if is_open_outside || mask.transfer_function().is_some() {
        return None;
    }
    let mut stencil = Stencil { patches: Some(Vec::new()), by_lightness, unit, clips: 0, budget };
    mask.interpret(&mut stencil);
    stencil.patches.map(Area::of_patches)
}

struct Stencil<'r> {
    /// `None` once anything else has been painted.
    patches: Option<Vec<Patch>>,
    by_lightness: bool,
    unit: f64,
    /// How many are in force. The first is the mask's own box.
    clips: usize,
    budget: &'r Budget,
}

impl Stencil<'_> {
    fn patch(&self, path: &BezPath, props: &DrawProps, mode: &DrawMode) -> Option<Patch> {
        let (Paint::Color(colour), DrawMode::Fill(fill), ..=1) = (&props.paint, mode, self.clips) else { return None };
        let [shade @ .., alpha] = colour.to_rgba().to_rgba8();
        let adds = alpha > 0 && (!self.by_lightness || shade != [0; 3]);
        let curves = outline(path).closed(&to_page(props.transform, self.unit))?;
        (adds || alpha == u8::MAX).then_some(Patch { curves, rule: rule(*fill), adds })
    }
}

impl<'a> Device<'a> for Stencil<'_> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        leave_on(self.budget.check(STAGE));
        match (self.patch(path, &props, mode), &mut self.patches) {
            (Some(patch), Some(patches)) => patches.push(patch),
            _ => self.patches = None,
        }
    }

    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {
        self.patches = None;
    }

    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {
        self.patches = None;
    }

    fn push_clip_path(&mut self, _: &ClipPath) {
        leave_on(self.budget.check(STAGE));
        self.clips += 1;
    }

    fn pop_clip(&mut self) {
        self.clips = self.clips.saturating_sub(1);
    }

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}
}
