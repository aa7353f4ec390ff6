//! A page as SVG, one unit to a millimetre. It has no identifiers or style sheet, so several can share a web page.

use std::f64::consts::FRAC_PI_2;

use super::page::{CHAIN, DASHES, Layer, Mark, Page};
use crate::geom::{Curve2, Ellipse, Point2, Vector2};
use crate::sheet::drawing::ProblemKind;

/// Numbers are written to this many digits below the width of a line: about a thousand-millionth of the sheet.
const SPARE_DIGITS: f64 = 6.0;

impl Page {
    pub fn svg(&self) -> String {
        let pen = Pen { decimals: (SPARE_DIGITS - self.pen().log10()).ceil().max(0.0) as usize };
        let bounds = self.bounds().grown(2.0 * self.letters());
        let [width, height] = [0, 1].map(|k| pen.number(bounds.extent()[k]));
        let corner = pen.point(&Point2::new(bounds.low.x, bounds.high.y));
        let mut out = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}mm\" height=\"{height}mm\" \
             viewBox=\"{corner} {width} {height}\" style=\"background:white\" fill=\"none\" stroke-linecap=\"round\" \
             font-family=\"sans-serif\" font-size=\"{}\">\n<!-- Drawn by orthosat -->\n",
            pen.number(self.letters())
        );
        let dashes = DASHES.map(|length| pen.number(length * self.pen())).join(" ");
        let chain = CHAIN.map(|length| pen.number(length * self.pen())).join(" ");
        let symbols = [
            (Layer::Centre, "centre", 0.3, chain.as_str()),
            (Layer::Cutting, "cutting", 0.6, chain.as_str()),
            (Layer::Symbol, "symbols", 0.6, "none"),
        ];
        let used = symbols.into_iter().filter(|group| self.curves.iter().any(|(on, _)| *on == group.0));
        for (layer, name, width, dashes) in used.chain([
            (Layer::Hatch, "hatch", 0.3, "none"),
            (Layer::Hidden, "hidden", 0.6, dashes.as_str()),
            (Layer::Visible, "visible", 1.0, "none"),
        ]) {
            let width = pen.number(width * self.pen());
            out += &format!(
                "<g class=\"{name}\" stroke=\"black\" stroke-width=\"{width}\" stroke-dasharray=\"{dashes}\">\n"
            );
            out.extend(self.curves.iter().filter(|(on, _)| *on == layer).map(|(_, curve)| pen.path(curve)));
            out += "</g>\n";
        }
        for corners in self.arrowheads.iter().map(|corners| corners.map(|corner| pen.point(&corner))) {
            out += &format!("<path d=\"M{}Z\" fill=\"black\"/>\n", corners.join(" L"));
        }
        out.extend(self.captions.iter().map(|caption| pen.text(&caption.text, &caption.at, "#555")));
        out.extend(self.marks.iter().map(|mark| self.mark(mark, &pen)));
        out + "</svg>\n"
    }

    fn mark(&self, Mark { number, problem, points }: &Mark, pen: &Pen) -> String {
        let colour = match problem.kind {
            ProblemKind::MissingLine => "#0072b2",
            ProblemKind::WrongStyle => "#c77700",
            _ => "#d7191c",
        };
        // The first point is doubled so that a problem at one point is a dot.
        let path: Vec<_> = points[..1].iter().chain(points).map(|p| pen.point(p)).collect();
        let middle = nalgebra::center(&points[(points.len() - 1) / 2], &points[points.len() / 2]);
        format!(
            "<g class=\"problem\"><title>{}</title><path d=\"M{}\" stroke=\"{colour}\" stroke-opacity=\"0.6\" \
             stroke-width=\"{}\"/>{}</g>\n",
            escaped(&problem.message),
            path.join(" L"),
            pen.number(3.0 * self.pen()),
            pen.text(&number.to_string(), &(middle + Vector2::repeat(3.0 * self.pen())), colour)
        )
    }
}

/// Writes the page's points, whose Y is up, in SVG's coordinates, whose Y is down.
pub(super) struct Pen {
    pub decimals: usize,
}

impl Pen {
    pub fn number(&self, value: f64) -> String {
        let text = format!("{value:.*}", self.decimals.max(1));
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    }

    pub fn point(&self, p: &Point2) -> String {
        format!("{} {}", self.number(p.x), self.number(0.0 - p.y))
    }

    fn text(&self, text: &str, at: &Point2, colour: &str) -> String {
        let (x, y) = (self.number(at.x), self.number(-at.y));
        format!("<text x=\"{x}\" y=\"{y}\" fill=\"{colour}\">{}</text>\n", escaped(text))
    }

    pub fn path(&self, curve: &Curve2) -> String {
        let steps: String = match curve {
            Curve2::Line(_, to) => format!(" L{}", self.point(to)),
            Curve2::Spline(spline) => {
                let span = |poles: &[Point2]| poles.iter().map(|p| self.point(p)).collect::<Vec<_>>().join(" ");
                spline.poles[1..].chunks(3).map(|poles| format!(" C{}", span(poles))).collect()
            }
            Curve2::Ellipse(ellipse) => {
                // An arc is given by its ends, which fix its centre badly near a half turn: write quarters at most.
                let Ellipse { u, v, sweep, .. } = ellipse.principal();
                let (count, clockwise) = ((sweep / FRAC_PI_2).ceil().max(1.0), u8::from(u.perp(&v) < 0.0));
                let shape =
                    [u.norm(), v.norm(), -u.y.atan2(u.x).to_degrees()].map(|value| self.number(value)).join(" ");
                let arc = |k: u8| format!(" A{shape} 0 {clockwise} {}", self.point(&curve.at(f64::from(k) / count)));
                (1..=count as u8).map(arc).collect()
            }
        };
        format!("<path d=\"M{}{steps}\"/>\n", self.point(&curve.at(0.0)))
    }
}

pub(super) fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(c)),
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => " ".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
