//! Tells a tiling pattern that is hatching from one that is a tint or a picture.

use hayro_interpret::font::GlyphRun;
use hayro_interpret::kurbo::{Affine, BezPath};
use hayro_interpret::pattern::TilingPattern;
use hayro_interpret::{BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageDrawProps, SoftMask};

use super::recorder::outline;
use crate::base::budget::Budget;
use crate::formats::read::STAGE;
use crate::formats::read::guard::leave_on;

pub(super) fn is_hatching(pattern: &TilingPattern, budget: &Budget) -> bool {
    let mut cell = Cell { has_lines: false, budget };
    pattern.interpret(&mut cell, Affine::IDENTITY, false);
    cell.has_lines
}

struct Cell<'r> {
    budget: &'r Budget,
    has_lines: bool,
}

impl<'a> Device<'a> for Cell<'_> {
    fn draw_path(&mut self, path: &BezPath, _: DrawProps<'a>, mode: &DrawMode) {
        leave_on(self.budget.check(STAGE));
        self.has_lines |= match mode {
            DrawMode::Stroke(_) | DrawMode::FillAndStroke(..) => true,
            DrawMode::Fill(_) => outline(path).has_stripe(),
            DrawMode::Invisible => false,
        };
    }

    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {}

    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {}

    fn push_clip_path(&mut self, _: &ClipPath) {
        leave_on(self.budget.check(STAGE));
    }

    fn pop_clip(&mut self) {}

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}

    fn pop_transparency_group(&mut self) {}
}
