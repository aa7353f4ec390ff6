//! A cutting line with its arrows and letters, and the caption of its section.

use super::habits::{Habits, Letters};
use crate::templates::drafting::arrowhead;
use crate::templates::figure::Figure;
use crate::templates::marks::{Page, Point, Role, Shape, point};
use crate::templates::template::{CuttingLine, Template};

/// How far the line runs past its view, the length of its thick ends and corners, and that of an arrow.
const OVERHANG: f64 = 7.0;
const THICK: [f64; 2] = [5.0, 2.5];
const ARROW: f64 = 8.0;
/// About the size of a letter.
const LETTER: [f64; 2] = [2.6, 3.0];

/// `path` runs from one side of the view to another, and `sight` is the way in which the section is seen.
pub fn add(page: &mut Page, mut path: Vec<Point>, sight: Point, name: &str, habits: &Habits) {
    let last = path.len() - 1;
    let outward = [(0, 1), (last, last - 1)].map(|(end, inner)| (end, (path[end] - path[inner]).normalize()));
    outward.iter().for_each(|(end, out)| path[*end] += out * OVERHANG);
    if habits.line != CuttingLine::Ends {
        page.add(Role::Cutting, Shape::Path(path.clone()));
    }
    if matches!(habits.line, CuttingLine::Ends | CuttingLine::ThickEndedChain) {
        outward.iter().for_each(|(end, out)| page.line(Role::CuttingEnd, path[*end], path[*end] - out * THICK[0]));
        for corner in path.windows(3) {
            let [before, after] = [0, 2].map(|k| corner[1] + (corner[k] - corner[1]).normalize() * THICK[1]);
            page.add(Role::CuttingEnd, Shape::Path(vec![before, corner[1], after]));
        }
    }
    for (end, out) in outward {
        let letter = |page: &mut Page, at: Point| page.text(Role::Annotation, at - Point::from(LETTER) / 2.0, name);
        if out.dot(&sight).abs() > 0.5 {
            // The end of a half section's line that leaves towards the viewer has no arrow.
            letter(page, path[end] + point(-out.y, out.x) * 3.0);
            continue;
        }
        let (foot, away) = if habits.arrows_arrive { (path[end] - out * 2.0, -sight) } else { (path[end], sight) };
        let far = foot + away * ARROW;
        page.line(Role::Annotation, foot, far);
        page.add(Role::Annotation, arrowhead(if habits.arrows_arrive { foot } else { far }, sight, habits.arrowheads));
        let at = match habits.letters {
            Letters::BesideTheArrow => foot + away * 5.0 + out * 3.0,
            Letters::PastTheArrow => far + away * 3.0,
            Letters::PastTheLine => path[end] + out * 3.0,
        };
        letter(page, at);
    }
}

pub fn caption(page: &mut Page, section: &Figure, name: &str, scale: f64, template: &Template, habits: &Habits) {
    let mut lines = vec![habits.caption.replace('#', name)];
    let ratio = if scale < 1.0 { format!("1:{}", 1.0 / scale) } else { format!("{scale}:1") };
    match (scale == template.scale, habits.scale_has_own_line) {
        (true, _) => {}
        (false, true) => lines.push(format!("SCALE {ratio}")),
        (false, false) => lines[0] += &format!(" ({ratio})"),
    }
    let top =
        if habits.caption_is_above { section.high.y + 5.0 * lines.len() as f64 - 2.0 } else { section.low.y - 6.0 };
    for (row, words) in (0..).zip(lines) {
        let left = (section.low.x + section.high.x - LETTER[0] * words.len() as f64) / 2.0;
        page.text(Role::Annotation, point(left, top - 5.0 * f64::from(row)), &words);
    }
}
