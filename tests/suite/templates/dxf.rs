//! A page as DXF, in which every entity has its own linetype and width.

use super::marks::{Hatching, Page, Point, Role, Shape, heading};
use super::template::Template;

struct Writer<'a> {
    text: String,
    template: &'a Template,
}

pub fn write(page: &Page, template: &Template) -> Vec<u8> {
    let mut writer = Writer { text: String::new(), template };
    writer.groups("0 SECTION 2 HEADER 9 $ACADVER 1 AC1015 9 $INSUNITS 70 4 0 ENDSEC");
    writer.groups("0 SECTION 2 TABLES 0 TABLE 2 LTYPE");
    for role in Role::ALL.into_iter().filter(|role| !role.pattern(template).is_empty()) {
        let (name, pattern) = (linetype(role, template), role.pattern(template));
        writer.groups(&format!("0 LTYPE 2 {name} 70 0 72 65 73 {} 40 {}", pattern.len(), pattern.iter().sum::<f64>()));
        pattern.chunks(2).for_each(|pair| writer.groups(&format!("49 {} 49 -{}", pair[0], pair[1])));
    }
    writer.groups("0 ENDTAB 0 ENDSEC 0 SECTION 2 ENTITIES");
    page.marks.iter().for_each(|(role, shape)| writer.shape(*role, shape));
    writer.groups("0 ENDSEC 0 EOF");
    writer.text.into_bytes()
}

fn linetype(role: Role, template: &Template) -> String {
    if role.pattern(template).is_empty() { "CONTINUOUS".to_owned() } else { format!("LT{}", role as u8) }
}

impl Writer<'_> {
    /// Codes and values, which spaces separate.
    fn groups(&mut self, words: &str) {
        self.text.extend(words.split(' ').flat_map(|word| [word, "\n"]));
    }

    fn entity(&mut self, kind: &str, role: Role, points: &[Point]) {
        let template = self.template;
        let layer = if template.layers { role.layer() } else { "0" };
        let weight = (100.0 * role.width(template)).round();
        self.groups(&format!("0 {kind} 8 {layer} 6 {} 370 {weight}", linetype(role, template)));
        for (k, p) in points.iter().enumerate() {
            self.groups(&format!("1{k} {} 2{k} {}", template.number(p.x), template.number(p.y)));
        }
    }

    fn hatch(&mut self, role: Role, hatching: &Hatching) {
        /// The flags of a loop that is a polyline, and of one that is also the box of a text.
        const FLAGS: [u8; 2] = [2, 10];
        self.entity("HATCH", role, &[Point::zeros()]);
        self.groups(&format!("2 _USER 70 0 71 0 91 {}", hatching.rings().count()));
        for (k, ring) in hatching.rings().enumerate() {
            self.groups(&format!("92 {} 72 0 73 1 93 {}", FLAGS[usize::from(k == hatching.loops.len())], ring.len()));
            for p in ring {
                self.groups(&format!("10 {} 20 {}", self.template.number(p.x), self.template.number(p.y)));
            }
            self.groups("97 0");
        }
        self.groups(&format!("75 0 76 0 52 0 41 1 77 0 78 {}", hatching.families.len()));
        for &(is_square, share) in &hatching.families {
            let degrees = hatching.angle.to_degrees() + if is_square { 90.0 } else { 0.0 };
            let step = heading((degrees + 90.0).to_radians()) * hatching.pitch;
            let start = step * share;
            self.groups(&format!("53 {degrees} 43 {} 44 {} 45 {} 46 {} 79 0", start.x, start.y, step.x, step.y));
        }
        self.groups("98 0");
    }

    fn shape(&mut self, role: Role, shape: &Shape) {
        match shape {
            Shape::Path(points) => points.windows(2).for_each(|ends| self.entity("LINE", role, ends)),
            Shape::Fill(points) => {
                points[1..].windows(2).for_each(|far| self.entity("SOLID", role, &[points[0], far[0], far[1], far[1]]));
            }
            Shape::Hatching(hatching) => self.hatch(role, hatching),
            Shape::Arc(arc) => {
                self.entity(if arc.is_full() { "CIRCLE" } else { "ARC" }, role, &[arc.center]);
                self.groups(&format!("40 {}", self.template.number(arc.radius)));
                if !arc.is_full() {
                    self.groups(&format!("50 {} 51 {}", arc.start.to_degrees(), (arc.start + arc.sweep).to_degrees()));
                }
            }
            Shape::Text { at, height, turned, words } => {
                self.entity("TEXT", role, &[*at]);
                self.groups(&format!("40 {height} 50 {}", if *turned { 90 } else { 0 }));
                self.text += &format!("1\n{}\n", words.replace('Ø', "%%c"));
            }
        }
    }
}
