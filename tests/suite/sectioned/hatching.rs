//! The loops round the material on a cut, and the hatching that fills them.

use super::habits::{Habits, Strokes};
use super::parts::{Face, Rectangle};
use crate::templates::marks::{Fill, Hatching, Page, Point, Role, Shape, point};

/// The room that a text takes in hatching, and the least hatching that is left round it.
const TEXT_BOX: [f64; 2] = [7.0, 4.5];
const TEXT_MARGIN: f64 = 1.5;

impl Face {
    fn holds(&self, p: Point) -> bool {
        let holds = |[xs, ys]: &Rectangle| (xs[0]..xs[1]).contains(&p.x) && (ys[0]..ys[1]).contains(&p.y);
        self.solid.iter().any(holds) && !self.empty.iter().any(holds)
    }

    /// The corners of each loop. The sides of all rectangles make a grid, and the loops part its cells.
    pub fn loops(&self) -> Vec<Vec<Point>> {
        let [xs, ys] = [0, 1].map(|axis| {
            let mut levels: Vec<_> = self.solid.iter().chain(&self.empty).flat_map(|spans| spans[axis]).collect();
            levels.sort_by(f64::total_cmp);
            levels.dedup();
            levels
        });
        let mut sides = Vec::new();
        for (x, y) in xs.windows(2).flat_map(|x| ys.windows(2).map(move |y| (x, y))) {
            let corners = [point(x[0], y[0]), point(x[1], y[0]), point(x[1], y[1]), point(x[0], y[1])];
            if self.holds((corners[0] + corners[2]) / 2.0) {
                sides.extend((0..4).map(|k| [corners[k], corners[(k + 1) % 4]]));
            }
        }
        let mut outer: Vec<_> = sides.iter().filter(|[from, to]| !sides.contains(&[*to, *from])).collect();
        let mut loops = Vec::new();
        while let Some(&first) = outer.pop() {
            let mut corners = first.to_vec();
            while let Some(next) = outer.iter().position(|side| Some(&side[0]) == corners.last()) {
                corners.push(outer.remove(next)[1]);
            }
            corners.pop();
            loops.push(corners);
        }
        loops
    }
}

pub fn add(page: &mut Page, loops: Vec<Vec<Point>>, habits: &Habits) {
    let angle = habits.angle.to_radians();
    let families = match habits.strokes {
        Strokes::Single => vec![(false, 0.3)],
        Strokes::Crossed => vec![(false, 0.3), (true, 0.3)],
        Strokes::Double => vec![(false, 0.3), (false, 0.55)],
    };
    let fill = habits.fill.unwrap_or(Fill::Clipped);
    let mut hatching = Hatching { loops, text_box: None, fill, angle, pitch: habits.pitch, families };
    if let Some(low) = room_for_text(&hatching).filter(|_| habits.is_interrupted) {
        let [width, height] = TEXT_BOX;
        hatching.text_box =
            Some(vec![low, low + point(width, 0.0), low + point(width, height), low + point(0.0, height)]);
        page.text(Role::Annotation, low + point(0.8, 0.8), "N7");
    }
    if habits.fill.is_some() {
        return page.add(Role::Hatch, Shape::Hatching(hatching));
    }
    for line in hatching.long_lines() {
        crossings(&hatching, line).chunks(2).for_each(|ends| page.line(Role::Hatch, ends[0], ends[1]));
    }
}

/// The points, in order, at which a line from outside enters and leaves the hatched area.
fn crossings(hatching: &Hatching, [from, to]: [Point; 2]) -> Vec<Point> {
    let sides = hatching.rings().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let offset = |p: &Point| (to - from).perp(&(p - from));
    let crossed = sides.filter(|(a, b)| (offset(a) > 0.0) != (offset(b) > 0.0));
    let mut points: Vec<_> = crossed.map(|(a, b)| a.lerp(b, offset(a) / (offset(a) - offset(b)))).collect();
    points.sort_by(|a, b| (a - from).norm().total_cmp(&(b - from).norm()));
    points
}

/// The lower left corner of a box that lies well within the hatching.
fn room_for_text(hatching: &Hatching) -> Option<Point> {
    let ([low, high], size) = (hatching.bounds(), Point::from(TEXT_BOX).add_scalar(2.0 * TEXT_MARGIN));
    let fits = |corner: &Point| {
        (0..=size.y.ceil() as u32).map(|k| corner.y + f64::from(k).min(size.y)).all(|y| {
            let row = crossings(hatching, [point(low.x - 1.0, y), point(high.x + 1.0, y)]);
            row.chunks(2).any(|span| span[0].x < corner.x && corner.x + size.x < span[1].x)
        })
    };
    let steps = |axis: usize| (0..(high - low)[axis] as u32).map(|k| f64::from(k) + 0.7);
    let mut corners = steps(1).flat_map(|y| steps(0).map(move |x| low + point(x, y)));
    corners.find(fits).map(|corner| corner.add_scalar(TEXT_MARGIN))
}
