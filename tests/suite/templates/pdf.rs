//! A page as PDF, with arcs as Bézier curves, and optional content groups if the template has layers.

use std::f64::consts::FRAC_PI_2;

use super::marks::{Arc, Fill, Hatching, Page, Point, Role, Shape, heading};
use super::template::Template;

const POINTS_IN_A_MILLIMETRE: f64 = 72.0 / 25.4;
/// The number of the first layer's object.
const FIRST_LAYER: usize = 6;

pub fn write(page: &Page, template: &Template) -> Vec<u8> {
    let mut content = format!("{POINTS_IN_A_MILLIMETRE} 0 0 {POINTS_IN_A_MILLIMETRE} 0 0 cm\n");
    for (role, shape) in &page.marks {
        let pattern: Vec<_> = role.pattern(template).iter().map(f64::to_string).collect();
        let mark = format!("{} w [{}] 0 d {}", role.width(template), pattern.join(" "), painted(shape, template));
        content += &if template.layers { format!("/OC /L{} BDC {mark} EMC\n", *role as u8) } else { mark + "\n" };
    }
    let layers = if template.layers { &Role::ALL[..] } else { &[] };
    let references: String = (0..layers.len()).map(|k| format!("{} 0 R ", FIRST_LAYER + k)).collect();
    let names: String = (0..layers.len()).map(|k| format!("/L{k} {} 0 R ", FIRST_LAYER + k)).collect();
    let [width, height] = (page.size * POINTS_IN_A_MILLIMETRE).into();
    let pattern = page.marks.iter().find_map(|(role, shape)| match shape {
        Shape::Hatching(hatching) => Some(pattern(hatching, role.width(template))),
        _ => None,
    });
    let patterns: String = pattern.iter().map(|_| format!("/P {} 0 R ", FIRST_LAYER + layers.len())).collect();
    let resources = format!("<< /Font << /F 5 0 R >> /Properties << {names}>> /Pattern << {patterns}>> >>");
    let mut objects = vec![
        format!("<< /Type /Catalog /Pages 2 0 R /OCProperties << /OCGs [{references}] /D << >> >> >>"),
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>".to_owned(),
        format!(
            "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 {width} {height}] /Contents 4 0 R /Resources {resources} >>"
        ),
        format!("<< /Length {} >>\nstream\n{content}\nendstream", content.len()),
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>".to_owned(),
    ];
    objects.extend(layers.iter().map(|role| format!("<< /Type /OCG /Name ({}) >>", role.layer())));
    objects.extend(pattern);
    file(&objects).into_bytes()
}

/// All hatching on a page has one pattern.
fn pattern(hatching: &Hatching, width: f64) -> String {
    let lines: String = hatching.cell().map(|[a, b]| format!("{} {} m {} {} l S ", a.x, a.y, b.x, b.y)).collect();
    let (cell, pitch) = (format!("{width} w {lines}"), hatching.pitch);
    let [cos, sin] = (heading(hatching.angle) * POINTS_IN_A_MILLIMETRE).into();
    format!(
        "<< /PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 {pitch} {pitch}] /XStep {pitch} /YStep {pitch} \
         /Matrix [{cos} {sin} {} {cos} 0 0] /Resources << >> /Length {} >>\nstream\n{cell}\nendstream",
        -sin,
        cell.len()
    )
}

/// The objects, numbered from one, with their table.
fn file(objects: &[String]) -> String {
    let count = objects.len() + 1;
    let (mut file, mut table) = ("%PDF-1.5\n".to_owned(), format!("xref\n0 {count}\n0000000000 65535 f \n"));
    for (number, object) in (1..).zip(objects) {
        table += &format!("{:010} 00000 n \n", file.len());
        file += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    format!("{file}{table}trailer\n<< /Size {count} /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n", file.len())
}

fn painted(shape: &Shape, template: &Template) -> String {
    let pair = |p: &Point| format!("{} {}", template.number(p.x), template.number(p.y));
    let path = |points: &[Point]| {
        let rest: String = points[1..].iter().map(|p| format!("{} l ", pair(p))).collect();
        format!("{} m {rest}", pair(&points[0]))
    };
    match shape {
        Shape::Path(points) => path(points) + "S",
        Shape::Fill(points) => path(points) + "f",
        Shape::Hatching(hatching) => {
            let outline: String = hatching.rings().map(|ring| path(ring) + "h ").collect();
            let lines: String = hatching.long_lines().iter().map(|ends| path(ends)).collect();
            match hatching.fill {
                Fill::Pattern => format!("q /Pattern cs /P scn {outline}f* Q"),
                Fill::Clipped => format!("q {outline}W* n {lines}S Q"),
            }
        }
        Shape::Arc(arc) => {
            let curves: String = beziers(arc).map(|poles| poles.map(|p| pair(&p)).join(" ") + " c ").collect();
            format!("{}{curves}S", path(&[arc.at(0.0)]))
        }
        Shape::Text { at, height, turned, words } => {
            let (turn, words) = (if *turned { "0 1 -1 0" } else { "1 0 0 1" }, words.replace('Ø', "\\330"));
            format!("BT /F {} Tf {turn} {} Tm ({words}) Tj ET", 1.4 * height, pair(at))
        }
    }
}

/// The last three poles of each curve. None is longer than a quarter turn.
fn beziers(arc: &Arc) -> impl Iterator<Item = [Point; 3]> {
    let count = (arc.sweep / FRAC_PI_2).ceil();
    let length = 4.0 / 3.0 * (arc.sweep / count / 4.0).tan() * arc.radius;
    let handle = move |share: f64| heading(arc.start + arc.sweep * share + FRAC_PI_2) * length;
    (0..count as u32).map(move |k| {
        let [from, to] = [k, k + 1].map(|knot| f64::from(knot) / count);
        [arc.at(from) + handle(from), arc.at(to) - handle(to), arc.at(to)]
    })
}
