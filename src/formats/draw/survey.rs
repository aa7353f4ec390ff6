//! A picture of how a file was read, as SVG: each view boxed and named, each line visible, hidden or ignored, and
//! under each annotation what it was understood to say.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::svg::{Pen, escaped};
use crate::geom::{Bounds, Point2, Vector2};
use crate::sheet::drawing::Style;
use crate::sheet::layout::Survey;
use crate::sheet::marks::Backdrop;
use crate::sheet::pixels::Pixels;

/// The picture's longer side, in pixels.
const PIXELS: f64 = 1400.0;
/// The height of its own letters, in pixels.
const LETTERS: f64 = 16.0;
/// Ignored lines are shown up to this many times the views' size away from them.
const SURROUNDINGS: f64 = 2.0;
const NAME_COLOUR: &str = "#0072b2";
const MEANING_COLOUR: &str = "#009e73";
/// The height of a meaning over that of its annotation.
const MEANING_HEIGHT: f64 = 0.8;
/// Each kind of line, in the order drawn, with its name, its colour and its width in pixels.
const KINDS: [(Option<Style>, &str, &str, f64); 3] = [
    (None, "ignored", "#b4b4b4", 0.8),
    (Some(Style::Hidden), "hidden", "#d55e00", 1.2),
    (Some(Style::Visible), "visible", "#000000", 1.6),
];

/// The part of the sheet that is worth showing.
pub(crate) fn surveyed_area(survey: &Survey) -> Bounds<2> {
    let lines = Bounds::all(survey.lines.iter().map(|line| line.0.bounds()));
    let views = Bounds::all(survey.views.iter().map(|view| view.1));
    if views.is_empty() { lines } else { lines.intersection(&views.grown(SURROUNDINGS * views.diagonal())) }
}

pub(crate) fn survey(survey: &Survey) -> String {
    let sheet = surveyed_area(survey);
    let pixel = sheet.extent().max() / PIXELS;
    let (bounds, pen) = (sheet.grown(3.0 * LETTERS * pixel), Pen { decimals: (2.0 - pixel.log10()).max(0.0) as usize });
    let ([width, height], corner) =
        ([0, 1].map(|k| (bounds.extent()[k] / pixel).round()), Point2::new(bounds.low.x, bounds.high.y));
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"{} {} {}\" style=\"background:white\" \
         fill=\"none\" stroke-linecap=\"round\" font-family=\"sans-serif\">\n<!-- Drawn by orthosat -->\n",
        pen.point(&corner),
        pen.number(bounds.extent().x),
        pen.number(bounds.extent().y)
    );
    out.extend(survey.backdrop.as_deref().and_then(|backdrop| image(backdrop, &pen)));
    // Letters are set in pixels and scaled, as browsers round very small font sizes.
    let text = |words: &str, at: Point2, height: f64, angle: f64, style: &str| {
        let (place, scale, turn) = (pen.point(&at), height / LETTERS, 0.0 - angle.to_degrees().round());
        format!(
            "<text transform=\"translate({place}) rotate({turn}) scale({scale:.4e})\" font-size=\"{LETTERS}\" {style}>{}</text>\n",
            escaped(words)
        )
    };
    let faint = format!("fill=\"{}\" text-anchor=\"middle\" dominant-baseline=\"middle\"", KINDS[0].2);
    out.extend(survey.texts.iter().map(|note| text(&note.text, note.at, note.height, note.angle, &faint)));
    for (k, (style, name, colour, width)) in KINDS.into_iter().enumerate() {
        out += &format!("<g class=\"{name}\" stroke=\"{colour}\" stroke-width=\"{}\">\n", pen.number(width * pixel));
        out.extend(survey.lines.iter().filter(|line| line.1 == style).map(|line| pen.path(&line.0)));
        let at = bounds.low + Vector2::new(11.0 - 5.0 * k as f64, 1.0) * LETTERS * pixel;
        out += &format!("</g>\n{}", text(name, at, LETTERS * pixel, 0.0, &format!("fill=\"{colour}\"")));
    }
    out += &format!(
        "<g class=\"meanings\" fill=\"{MEANING_COLOUR}\" text-anchor=\"middle\" dominant-baseline=\"middle\">\n"
    );
    for meaning in &survey.meanings {
        out += &text(&meaning.text, meaning.at, MEANING_HEIGHT * meaning.height, meaning.angle, "");
    }
    out += "</g>\n";
    for (name, view) in &survey.views {
        let Bounds { low, high } = view.grown(LETTERS * pixel / 3.0);
        let corners = [Point2::new(low.x, high.y), high, Point2::new(high.x, low.y), low];
        let outline = corners.map(|corner| pen.point(&corner)).join(" L");
        out += &format!(
            "<path d=\"M{outline}Z\" stroke=\"{NAME_COLOUR}\" stroke-opacity=\"0.5\" stroke-width=\"{}\"/>\n",
            pen.number(pixel)
        );
        out += &text(
            name,
            corners[0] + Vector2::y() * LETTERS * pixel / 3.0,
            LETTERS * pixel,
            0.0,
            &format!("fill=\"{NAME_COLOUR}\""),
        );
    }
    out + "</svg>\n"
}

fn image(Backdrop { ink, size }: &Backdrop, pen: &Pen) -> Option<String> {
    let [width, height] = [size.x, size.y].map(|length| pen.number(length));
    let address = backdrop_address(ink)?;
    Some(format!("<image y=\"-{height}\" width=\"{width}\" height=\"{height}\" href=\"{address}\"/>\n"))
}

/// The ink of a traced picture, in a pale colour that no line has, as a `data:` address.
pub(crate) fn backdrop_address(ink: &Pixels) -> Option<String> {
    const INK: [u8; 3] = [250, 215, 120];
    const SHADES: u8 = 16;
    let shade = |k: u8| INK.map(|full| u8::MAX - (u8::MAX - full) / (SHADES - 1) * k);
    let rows = (0..ink.height).rev().flat_map(|y| ink.row(y));
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, ink.width as u32, ink.height as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette((0..SHADES).flat_map(shade).collect::<Vec<_>>());
    encoder.write_header().ok()?.write_image_data(&rows.map(|value| value / SHADES).collect::<Vec<_>>()).ok()?;
    Some(format!("data:image/png;base64,{}", STANDARD.encode(file)))
}
