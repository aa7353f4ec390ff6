//! Places the views of a part on a page, and annotates them.

use orthosat::{Angle, NamedView};

use super::figure::Figure;
use super::furniture;
use super::marks::{Page, Point, Role, Shape, heading, point};
use super::parts::Part;
use super::template::{Arrowheads, CentreMarks, HiddenLines, Template};

/// The lower left corner of the views.
pub const CORNER: [f64; 2] = [50.0, 80.0];
/// How far a dimension line stands from its view.
const STAND_OFF: f64 = 10.0;
/// The length of an arrowhead, and half its width.
const ARROWHEAD: [f64; 2] = [3.0, 0.5];

/// A page with its furniture.
pub fn blank_page(template: &Template) -> Page {
    let size = if template.scale > 1.0 { point(594.0, 420.0) } else { point(420.0, 297.0) };
    let mut page = Page { size, marks: Vec::new() };
    furniture::add(&mut page, template);
    page
}

pub fn page(part: &Part, pictured: &Part, template: &Template) -> Page {
    let mut page = blank_page(template);
    let view = |name| Figure::view(&part.solid, name, template.scale);
    let (front, top, corner) = (view(NamedView::Front), view(NamedView::Top), Point::from(CORNER));
    let above = |lower: &Figure| corner + point(0.0, lower.size().y + template.spacing[1]);
    let is_third = template.angle == Angle::Third;
    let (front_corner, top_corner) = if is_third { (corner, above(&front)) } else { (above(&top), corner) };
    let (front, top) = (front.placed(front_corner), top.placed(top_corner));
    let side = view(if is_third { NamedView::Right } else { NamedView::Left });
    let side = side.placed(point(front.high.x + template.spacing[0], front.low.y));
    for view in [&front, &top].into_iter().chain(template.side_view.then_some(&side)) {
        draw(&mut page, view, template.hidden);
        template.centre_marks.into_iter().for_each(|kind| mark_centres(&mut page, view, kind));
    }
    if let Some(picture) = template.picture {
        let figure = Figure::picture(&pictured.solid, picture);
        let gap = front.high.y.min(top.high.y) + template.spacing[1] / 2.0;
        let level = if picture.is_level { front.low.y + front.size().y / 2.0 } else { gap };
        let corner = point(page.size.x - 85.0, level) - figure.size() / 2.0;
        draw(&mut page, &figure.placed(corner), HiddenLines::LeftOut);
    }
    if let Some(arrowheads) = template.dimensions {
        let mut dimensioner = Dimensioner { page: &mut page, arrowheads, scale: template.scale };
        dimensioner.overall(if is_third { &front } else { &top }, 0);
        dimensioner.overall(&front, 1);
        dimensioner.overall(&top, 1);
        dimensioner.smallest_hole(&top);
    }
    if template.balloon {
        balloon(&mut page, &front);
    }
    page
}

pub fn draw(page: &mut Page, figure: &Figure, hidden: HiddenLines) {
    for (role, shape) in &figure.marks {
        match (role, hidden) {
            (Role::Hidden, HiddenLines::LeftOut) => {}
            (Role::Hidden, HiddenLines::Loose) => shape.dashes().into_iter().for_each(|dash| page.add(*role, dash)),
            _ => page.add(*role, shape.clone()),
        }
    }
}

pub fn mark_centres(page: &mut Page, view: &Figure, kind: CentreMarks) {
    let circles = view.circles();
    for (k, circle) in circles.iter().enumerate() {
        if circles[..k].iter().any(|larger| (larger.center - circle.center).norm() < 1e-6) {
            continue;
        }
        let (role, reach) = match kind {
            CentreMarks::Chain => (Role::Centre, circle.radius + 2.0),
            CentreMarks::Cross => (Role::Annotation, (0.6 * circle.radius).min(1.25)),
        };
        for arm in [Point::x() * reach, Point::y() * reach] {
            page.line(role, circle.center - arm, circle.center + arm);
        }
    }
}

/// An item number in a circle, whose leader ends in a dot on the part.
fn balloon(page: &mut Page, view: &Figure) {
    let (dot, along) = (point(view.high.x - 1.3, view.low.y + 1.1), heading(-0.8));
    let center = dot + along * 16.0;
    page.add(
        Role::Annotation,
        Shape::Fill((0..12).map(|k| dot + heading(f64::from(30 * k).to_radians()) * 0.4).collect()),
    );
    page.line(Role::Annotation, dot, center - along * 4.0);
    page.add(Role::Annotation, Shape::circle(center, 4.0));
    page.text(Role::Annotation, center - point(1.0, 1.5), "1");
}

pub fn arrowhead(tip: Point, pointing: Point, kind: Arrowheads) -> Shape {
    let [length, half] = ARROWHEAD;
    let (base, across) = (tip - pointing * length, point(-pointing.y, pointing.x) * half);
    let corners = vec![base + across, tip, base - across];
    if kind == Arrowheads::Filled { Shape::Fill(corners) } else { Shape::Path(corners) }
}

pub struct Dimensioner<'a> {
    pub page: &'a mut Page,
    pub arrowheads: Arrowheads,
    pub scale: f64,
}

impl Dimensioner<'_> {
    fn arrowhead(&mut self, tip: Point, pointing: Point) {
        self.page.add(Role::Annotation, arrowhead(tip, pointing, self.arrowheads));
    }

    /// The size of a view along one axis, below it or to its left.
    pub fn overall(&mut self, view: &Figure, axis: usize) {
        let (along, out) = (Point::ith(axis, 1.0), Point::ith(1 - axis, -1.0));
        let length = view.size()[axis];
        let [from, to] = [view.low, view.low + along * length].map(|corner| corner + out * STAND_OFF);
        // Arrowheads that have no room between the extension lines stand outside them.
        let is_tight = length < 3.0 * ARROWHEAD[0];
        let (overhang, pointing) =
            if is_tight { (along * 2.0 * ARROWHEAD[0], -along) } else { (Point::zeros(), along) };
        self.page.line(Role::Annotation, from - overhang, to + overhang);
        for (tip, pointing) in [(from, -pointing), (to, pointing)] {
            self.page.line(Role::Annotation, tip - out * (STAND_OFF - 1.0), tip + out * 2.0);
            self.arrowhead(tip, pointing);
        }
        let words = format!("{:.0}", length / self.scale);
        let at = (from + to) / 2.0 - along * words.len() as f64 + point(-along.y, along.x);
        self.page.add(Role::Annotation, Shape::Text { at, height: 3.0, turned: axis == 1, words });
    }

    /// A leader from outside the view to the rim of a hole, with its diameter.
    fn smallest_hole(&mut self, view: &Figure) {
        let Some(hole) = view.circles().pop() else { return };
        let out = heading(1.1);
        let tip = hole.center + out * hole.radius;
        let knee = tip + out * ((view.high.y + 6.0 - tip.y) / out.y);
        self.page.add(Role::Annotation, Shape::Path(vec![tip, knee, knee + point(9.0, 0.0)]));
        self.arrowhead(tip, -out);
        self.page.text(Role::Annotation, knee + point(1.0, 1.0), &format!("Ø{:.0}", 2.0 * hole.radius / self.scale));
    }
}
