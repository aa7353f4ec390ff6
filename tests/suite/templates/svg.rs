//! A page as SVG, with a group for each layer if the template has layers.

use super::marks::{Fill, Page, Point, Role, Shape};
use super::template::Template;

pub fn write(page: &Page, template: &Template) -> Vec<u8> {
    let [width, height] = page.size.into();
    let size = format!(r#"width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}""#);
    let mut svg = format!("<svg xmlns=\"http://www.w3.org/2000/svg\" {size}>\n");
    for role in Role::ALL {
        let own = page.marks.iter().filter(|mark| mark.0 == role);
        let elements: String = own.map(|(_, shape)| element(role, shape, height, template) + "\n").collect();
        svg += &if template.layers { format!("<g id=\"{}\">\n{elements}</g>\n", role.layer()) } else { elements };
    }
    (svg + "</svg>\n").into_bytes()
}

fn element(role: Role, shape: &Shape, page_height: f64, template: &Template) -> String {
    let pair = |p: &Point| [p.x, page_height - p.y].map(|value| template.number(value));
    let list = |points: &[Point]| points.iter().map(|p| pair(p).join(",")).collect::<Vec<_>>().join(" ");
    let pattern: Vec<_> = role.pattern(template).iter().map(f64::to_string).collect();
    let dashes = if pattern.is_empty() { "none".to_owned() } else { pattern.join(" ") };
    let pen =
        format!(r#"fill="none" stroke="black" stroke-width="{}" stroke-dasharray="{dashes}""#, role.width(template));
    match shape {
        Shape::Path(points) => format!(r#"<polyline points="{}" {pen}/>"#, list(points)),
        Shape::Fill(points) => format!(r#"<polygon points="{}" fill="black"/>"#, list(points)),
        Shape::Hatching(hatching) => {
            let outline: String = hatching.rings().map(|ring| format!("M{}Z", list(ring))).collect();
            let id = format!("at{}", pair(&hatching.loops[0][0]).join("-"));
            if hatching.fill == Fill::Clipped {
                let lines: String = hatching.long_lines().iter().map(|ends| format!("M{}", list(ends))).collect();
                let clip = format!(r#"<clipPath id="{id}"><path d="{outline}" clip-rule="evenodd"/></clipPath>"#);
                return format!(r#"{clip}<path d="{lines}" clip-path="url(#{id})" {pen}/>"#);
            }
            let cell: String = hatching.cell().map(|[a, b]| format!("M{} {} {} {}", a.x, a.y, b.x, b.y)).collect();
            let (pitch, turn) = (hatching.pitch, -hatching.angle.to_degrees());
            let tile = format!(r#"width="{pitch}" height="{pitch}" patternTransform="rotate({turn})""#);
            let pattern = format!(
                r#"<pattern id="{id}" patternUnits="userSpaceOnUse" {tile}><path d="{cell}" {pen}/></pattern>"#
            );
            format!(r#"{pattern}<path d="{outline}" fill="url(#{id})" fill-rule="evenodd"/>"#)
        }
        Shape::Arc(arc) if arc.is_full() => {
            let [x, y] = pair(&arc.center);
            format!(r#"<circle cx="{x}" cy="{y}" r="{}" {pen}/>"#, template.number(arc.radius))
        }
        Shape::Arc(arc) => {
            let (radius, is_long) = (template.number(arc.radius), u8::from(arc.sweep > std::f64::consts::PI));
            let [from, to] = [0.0, 1.0].map(|share| list(&[arc.at(share)]));
            format!(r#"<path d="M{from} A{radius},{radius} 0 {is_long} 0 {to}" {pen}/>"#)
        }
        Shape::Text { at, height, turned, words } => {
            let place = format!("translate({}) rotate({})", list(&[*at]), if *turned { -90 } else { 0 });
            format!(r#"<text transform="{place}" font-size="{}" font-family="sans-serif">{words}</text>"#, 1.4 * height)
        }
    }
}
