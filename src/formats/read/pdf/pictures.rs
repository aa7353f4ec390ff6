//! Paints the pictures of a page into one, and over that the page's lines, so that all are traced together.

use hayro_interpret::font::GlyphRun;
use hayro_interpret::kurbo::{Affine, BezPath, Point, Rect};
use hayro_interpret::{
    BlendMode, ClipPath, Device, DrawMode, DrawProps, Image, ImageData, ImageDrawProps, LumaData, Paint, SoftMask,
};

use crate::base::error::Result;

use crate::base::budget::Budget;
use crate::formats::read::{STAGE, raster};
use crate::geom::Point2;
use crate::sheet::marks::{Mark, Role, Sheet};
use crate::sheet::pixels::Pixels;
use crate::sheet::scan::Scan;

/// A picture of less than this share of the largest one's area does not set the resolution.
const NOTABLE: f64 = 0.05;
/// A line of the page is painted at least this many pixels wide.
const THINNEST: f64 = 2.0;

/// Takes a picture, with the map from its pixels to the page.
type Taker<'t> = dyn FnMut(Image, Affine) + 't;

/// A device that hands on each picture, and paints nothing.
struct Pictures<F>(F);

/// `interpret` hands over each picture of the page. `unit` is millimetres to the page's unit, and `drawn` is the rest of the page.
pub(super) fn scan(
    interpret: &dyn Fn(&mut Taker),
    page: Rect,
    unit: f64,
    drawn: &Sheet,
    budget: &Budget,
) -> Result<Scan> {
    let (mut places, mut sizes) = (Vec::new(), Vec::new());
    interpret(&mut |image, to_page| {
        sizes.push([image.width(), image.height()]);
        places.push((
            to_page.transform_rect_bbox(extent(image.width(), image.height())),
            to_page.determinant().abs().sqrt(),
        ));
    });
    sizes.into_iter().try_for_each(|[width, height]| raster::check_size(width as usize, height as usize, 8))?;
    let largest = places.iter().map(|place| place.0.area()).fold(0.0, f64::max);
    let notable = places.iter().filter(|place| place.0.area() >= NOTABLE * largest);
    let (first, pitch) = notable.copied().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((page, 1.0));
    // The pixels of the finest picture stay as they are.
    let whole = |length: f64| (length / pitch).round() * pitch;
    let (left, top) = (first.x0 - whole(first.x0 - page.x0), first.y1 + whole(page.y1 - first.y1));
    let [width, height] = [page.width(), page.height()].map(|length| (length / pitch).round() as usize);
    raster::check_size(width, height, 8)?;
    let from_page = Affine::new([pitch, 0.0, 0.0, -pitch, left, top]).inverse();
    let mut grey = Pixels::filled(width, height, u8::MAX);
    interpret(&mut |image, to_page| {
        if !budget.is_spent() {
            paint(&mut grey, &image, from_page * to_page);
        }
    });
    for y in 0..height {
        budget.check(STAGE)?;
        // What is clipped away or on a layer that does not print is in none of these boxes.
        let level = (top - (y as f64 + 0.5) * pitch) * unit;
        let shown: Vec<_> = drawn.images.iter().filter(|shown| (shown.low.y..=shown.high.y).contains(&level)).collect();
        for (x, tone) in grey.row_mut(y).iter_mut().enumerate().filter(|(_, tone)| **tone < u8::MAX) {
            let place = (left + (x as f64 + 0.5) * pitch) * unit;
            if !shown.iter().any(|shown| (shown.low.x..=shown.high.x).contains(&place)) {
                *tone = u8::MAX;
            }
        }
    }
    for mark in drawn.marks.iter().filter(|mark| mark.role == Role::Line) {
        budget.check(STAGE)?;
        draw(&mut grey, mark, from_page * Affine::scale(1.0 / unit), pitch * unit);
    }
    let marks = drawn.marks.iter().filter(|mark| mark.role == Role::Fill).cloned().collect();
    let overlay = Sheet { marks, texts: drawn.texts.clone(), ..Sheet::default() };
    Ok(Scan { grey, pitch: Some([pitch * unit; 2]), overlay })
}

pub(super) fn device<'a>(each: &mut Taker) -> impl Device<'a> {
    Pictures(each)
}

fn extent(width: u32, height: u32) -> Rect {
    Rect::new(0.0, 0.0, width.into(), height.into())
}

fn paint(grey: &mut Pixels, image: &Image, to_canvas: Affine) {
    let to_canvas = to_canvas * Affine::scale_non_uniform(image.width().into(), image.height().into());
    let plane = |luma: LumaData| raster::grey(luma.width as usize, luma.height as usize, luma.data, 1);
    match image {
        Image::Stencil(stencil) => stencil.with_stencil(
            |mask, paint| {
                let tone = if let Paint::Color(colour) = paint { colour.to_rgba().to_rgba8()[1] } else { 0 };
                lay(grey, &Pixels::filled(1, 1, tone), Some(&plane(mask)), to_canvas);
            },
            None,
        ),
        Image::Raster(picture) => picture.with_rgba(
            |data, opacity| {
                let tones = match data {
                    ImageData::Rgb(rgb) => raster::grey(rgb.width as usize, rgb.height as usize, rgb.data, 3),
                    ImageData::Luma(luma) => plane(luma),
                };
                lay(grey, &tones, opacity.map(plane).as_ref(), to_canvas);
            },
            None,
        ),
    }
}

/// `to_canvas` maps the unit square, which both the tones and the opacities fill.
fn lay(grey: &mut Pixels, tones: &Pixels, opacity: Option<&Pixels>, to_canvas: Affine) {
    let covered =
        to_canvas.transform_rect_bbox(extent(1, 1)).intersect(extent(grey.width as u32, grey.height as u32)).round();
    let back = to_canvas.inverse();
    let value = |pixels: &Pixels, p: Point| {
        let place = |share: f64, count: usize| (share * count as f64 - 0.5).clamp(0.0, count.saturating_sub(1) as f64);
        pixels.at(Point2::new(place(p.x, pixels.width), place(p.y, pixels.height)))
    };
    for y in covered.y0 as usize..(covered.y1 as usize).min(grey.height) {
        for x in covered.x0 as usize..(covered.x1 as usize).min(grey.width) {
            let p = back * Point::new(x as f64 + 0.5, y as f64 + 0.5);
            if (0.0..1.0).contains(&p.x) && (0.0..1.0).contains(&p.y) {
                let (share, under) =
                    (opacity.map_or(1.0, |opacity| value(opacity, p) / 255.0), &mut grey.row_mut(y)[x]);
                *under = (value(tones, p) * share + f64::from(*under) * (1.0 - share) + 0.5) as u8;
            }
        }
    }
}

/// Stamps a round pen along a mark. `pitch` is that of the canvas, in millimetres.
fn draw(grey: &mut Pixels, mark: &Mark, to_canvas: Affine, pitch: f64) {
    const STAMPS_TO_A_PIXEL: f64 = 2.0;
    const WIDEST: f64 = 32.0;
    let radius = (mark.width.unwrap_or(0.0) / pitch).clamp(THINNEST, WIDEST) / 2.0;
    let is_in_dash = |travel: f64| {
        let mut rest = travel % mark.dashes.iter().sum::<f64>();
        let ends_later = |length: &f64| {
            rest -= length;
            rest < 0.0
        };
        mark.dashes.iter().position(ends_later).is_none_or(|k| k % 2 == 0)
    };
    let mut travel = 0.0;
    for curve in &mark.curves {
        let length = curve.length();
        let stamps = (STAMPS_TO_A_PIXEL * length / pitch).ceil();
        for t in (0..=stamps as usize).map(|k| k as f64 / stamps).filter(|t| is_in_dash(travel + t * length)) {
            let middle = to_canvas * Point::new(curve.at(t).x, curve.at(t).y);
            let around =
                |at: f64, count: usize| (at - radius - 1.0) as usize..((at + radius + 1.0) as usize).min(count);
            for y in around(middle.y, grey.height) {
                for x in around(middle.x, grey.width) {
                    let paper = middle.distance(Point::new(x as f64 + 0.5, y as f64 + 0.5)) + 0.5 - radius;
                    grey.row_mut(y)[x] = grey.row(y)[x].min((255.0 * paper) as u8);
                }
            }
        }
        travel += length;
    }
}

impl<'a, F: FnMut(Image, Affine)> Device<'a> for Pictures<F> {
    fn draw_image(&mut self, image: Image<'a, '_>, props: ImageDrawProps<'a>) {
        (self.0)(image, props.transform);
    }

    fn draw_path(&mut self, _: &BezPath, _: DrawProps<'a>, _: &DrawMode) {}
    fn draw_glyph_run(&mut self, _: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {}
    fn push_clip_path(&mut self, _: &ClipPath) {}
    fn pop_clip(&mut self) {}
    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode) {}
    fn pop_transparency_group(&mut self) {}
}
