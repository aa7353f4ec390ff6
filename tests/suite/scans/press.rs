//! Prints a sheet on pixels and damages it. It shares nothing with the tracer, or with the program's own drawing.

use std::f64::consts::{PI, TAU};

use crate::dice::Dice;

pub type Point = [f64; 2];

/// The sheet is A5, in millimetres.
pub const PAPER: Point = [210.0, 148.0];
pub const THICK: f64 = 0.6;
pub const THIN: f64 = 0.28;
const LETTERS: f64 = 4.0;

/// Straight strokes of a round pen, whose width may change from one end to the other.
#[derive(Default)]
pub struct Plot(Vec<([Point; 2], [f64; 2])>);

/// What happens to a sheet on its way into a file.
#[derive(Clone, Copy, Debug)]
pub struct Damage {
    pub pixels_to_a_millimetre: f64,
    /// In radians.
    pub turn: f64,
    /// By what share the far side of the sheet is smaller.
    pub keystone: f64,
    /// The width of an edge, in pixels.
    pub blur: f64,
    pub grain: f64,
    /// The share of the light that one corner lacks.
    pub shade: f64,
    pub specks: usize,
    pub is_folded: bool,
    pub is_negative: bool,
}

pub struct Print {
    pub width: usize,
    pub height: usize,
    pub tones: Vec<u8>,
}

impl Damage {
    pub const NONE: Self = Self {
        pixels_to_a_millimetre: 6.0,
        turn: 0.0,
        keystone: 0.0,
        blur: 1.0,
        grain: 0.0,
        shade: 0.0,
        specks: 0,
        is_folded: false,
        is_negative: false,
    };

    pub fn random(dice: &mut Dice) -> Self {
        Self {
            pixels_to_a_millimetre: 5.5 + 3.0 * dice.share(),
            turn: dice.whole(0, 3) * PI / 2.0 + 0.2 * (dice.share() - 0.5),
            keystone: dice.pick(&[0.0, 0.0, 0.08]),
            blur: 1.0 + dice.share(),
            grain: 14.0 * dice.share(),
            shade: 0.45 * dice.share(),
            specks: dice.whole(0, 150) as usize,
            is_folded: dice.toss(),
            is_negative: dice.share() < 0.25,
        }
    }
}

/// Points of an ellipse, from one angle to another in turns.
pub fn arc([x, y]: Point, [a, b]: Point, from: f64, to: f64) -> Vec<Point> {
    let angles = (0..=90).map(|k| TAU * (from + (to - from) * f64::from(k) / 90.0));
    angles.map(|angle| [x + a * angle.cos(), y + b * angle.sin()]).collect()
}

/// One stroke in a box that is 0.55 wide and 1 high.
fn digit(digit: char) -> Vec<Point> {
    let six = || [arc([0.5, 0.4], [0.5, 0.6], 0.26, 0.5), arc([0.275, 0.3], [0.275, 0.3], 0.5, 1.5)].concat();
    match digit {
        '0' => {
            [arc([0.275, 0.7], [0.275, 0.3], 0.0, 0.5), arc([0.275, 0.3], [0.275, 0.3], 0.5, 1.0), vec![[0.55, 0.7]]]
                .concat()
        }
        '1' => vec![[0.1, 0.75], [0.4, 1.0], [0.4, 0.0]],
        '2' => [arc([0.275, 0.74], [0.26, 0.26], 0.45, -0.1), vec![[0.0, 0.0], [0.55, 0.0]]].concat(),
        '3' => [arc([0.25, 0.77], [0.26, 0.23], 0.42, -0.25), arc([0.25, 0.27], [0.3, 0.27], 0.25, -0.42)].concat(),
        '4' => vec![[0.43, 0.0], [0.43, 1.0], [0.0, 0.28], [0.58, 0.28]],
        '5' => [vec![[0.5, 1.0], [0.07, 1.0]], arc([0.24, 0.32], [0.3, 0.32], 0.37, -0.39)].concat(),
        '6' => six(),
        '7' => vec![[0.0, 1.0], [0.55, 1.0], [0.18, 0.0]],
        '8' => [arc([0.275, 0.77], [0.24, 0.23], -0.25, 0.75), arc([0.275, 0.27], [0.275, 0.27], 0.25, 1.25)].concat(),
        _ => six().into_iter().map(|[x, y]| [0.55 - x, 1.0 - y]).collect(),
    }
}

impl Plot {
    pub fn line(&mut self, points: &[Point], pen: f64) {
        self.0.extend(points.windows(2).map(|ends| ([ends[0], ends[1]], [pen; 2])));
    }

    pub fn rectangle(&mut self, [x, y]: Point, [width, height]: Point) {
        self.line(&[[x, y], [x + width, y], [x + width, y + height], [x, y + height], [x, y]], THICK);
    }

    /// Starts with a dash, and ends however it falls.
    pub fn hidden(&mut self, from: Point, to: Point) {
        let length = (to[0] - from[0]).hypot(to[1] - from[1]);
        let at = |travel: f64| [0, 1].map(|k| from[k] + (to[k] - from[k]) * (travel / length).min(1.0));
        for start in (0..).map(|k| 4.1 * f64::from(k)).take_while(|&start| start < length) {
            self.line(&[at(start), at(start + 2.6)], 0.38);
        }
    }

    /// A dimension that runs right or up from a corner, outside it, and says `number`.
    pub fn dimension(&mut self, corner: Point, axis: usize, length: f64, number: f64) {
        // Both kinds are laid out as a level one above its edge. An upright one is then turned.
        let at = |along: f64, out: f64| {
            if axis == 0 { [corner[0] + along, corner[1] + out] } else { [corner[0] - out, corner[1] + along] }
        };
        self.line(&[at(0.0, 8.0), at(length, 8.0)], THIN);
        for (end, inward) in [(0.0, 1.0), (length, -1.0)] {
            self.line(&[at(end, 1.2), at(end, 10.0)], THIN);
            for barb in [-0.5, -0.25, 0.25, 0.5] {
                self.0.push(([at(end, 8.0), at(end + 3.6 * inward, 8.0 + barb)], [0.1, THIN]));
            }
        }
        for (k, letter) in number.to_string().chars().enumerate() {
            let left = length / 2.0 + (k as f64 - 0.9) * 0.8 * LETTERS;
            let points: Vec<_> =
                digit(letter).into_iter().map(|[x, y]| at(left + x * LETTERS, 9.3 + y * LETTERS)).collect();
            self.line(&points, 0.4);
        }
    }

    pub fn print(&self, damage: Damage, dice: &mut Dice) -> Print {
        let ((sin, cos), scale) = (damage.turn.sin_cos(), damage.pixels_to_a_millimetre);
        let side = |along: f64, across: f64| (scale * (along * cos.abs() + across * sin.abs())) as usize;
        let (width, height) = (side(PAPER[0], PAPER[1]), side(PAPER[1], PAPER[0]));
        let pixel = |[x, y]: Point| {
            let (x, y) = (x - PAPER[0] / 2.0, y - PAPER[1] / 2.0);
            let near = scale / (1.0 + damage.keystone * y / PAPER[1]);
            [width as f64 / 2.0 + near * (cos * x - sin * y), height as f64 / 2.0 - near * (sin * x + cos * y)]
        };
        let speck = |_| ([[dice.share() * PAPER[0], dice.share() * PAPER[1]]; 2], [0.2; 2]);
        let specks: Vec<_> = (0..damage.specks).map(speck).collect();
        let mut ink = vec![0.0f64; width * height];
        for (ends, pens) in self.0.iter().chain(&specks) {
            let [a, b] = ends.map(pixel);
            let step = [b[0] - a[0], b[1] - a[1]];
            let range = |k: usize, count: usize| {
                (a[k].min(b[k]) - scale) as usize..((a[k].max(b[k]) + scale) as usize).min(count)
            };
            for (y, x) in range(1, height).flat_map(|y| range(0, width).map(move |x| (y, x))) {
                let offset = [x as f64 - a[0], y as f64 - a[1]];
                let t = ((offset[0] * step[0] + offset[1] * step[1]) / (step[0].powi(2) + step[1].powi(2)).max(1e-9))
                    .clamp(0.0, 1.0);
                let distance = (offset[0] - t * step[0]).hypot(offset[1] - t * step[1]);
                let radius = scale * (pens[0] + t * (pens[1] - pens[0])) / 2.0;
                let edge = |at: f64| (0.5 + (at - distance) / damage.blur).clamp(0.0, 1.0);
                ink[y * width + x] = ink[y * width + x].max(edge(radius) - edge(-radius));
            }
        }
        let tone = |(k, ink): (usize, &f64)| {
            let (x, y) = ((k % width) as f64 / width as f64, (k / width) as f64 / height as f64);
            let fold = if damage.is_folded { 0.12 * (1.0 - 25.0 * (x - 0.45).abs()).max(0.0) } else { 0.0 };
            let light =
                240.0 * (1.0 - damage.shade * x * y - fold) * (1.0 - 0.85 * ink) + damage.grain * (dice.share() - 0.5);
            (if damage.is_negative { 255.0 - light } else { light }) as u8
        };
        Print { width, height, tones: ink.iter().enumerate().map(tone).collect() }
    }
}

impl Print {
    pub fn png(&self) -> Vec<u8> {
        let mut file = Vec::new();
        let encoder = png::Encoder::new(&mut file, self.width as u32, self.height as u32);
        encoder.write_header().unwrap().write_image_data(&self.tones).unwrap();
        file
    }

    /// A page that is this picture, and has these operators after it. A unit is a millimetre.
    pub fn pdf(&self, over: &str) -> Vec<u8> {
        let (Self { width, height, tones }, [across, up]) = (self, PAPER);
        let content = format!("q {across} 0 0 {up} 0 0 cm /Scan Do Q {over}");
        let head = format!(
            "%PDF-1.6\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj\n\
             3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 {across} {up}]/UserUnit 2.834646/Contents 4 0 R\
             /Resources<</XObject<</Scan 5 0 R>>>>>> endobj\n4 0 obj <</Length {}>> stream\n{content}\nendstream endobj\n\
             5 0 obj <</Subtype/Image/Width {width}/Height {height}/BitsPerComponent 8/ColorSpace/DeviceGray/Length {}>> stream\n",
            content.len(),
            tones.len()
        );
        [head.as_bytes(), tones, b"\nendstream endobj\ntrailer <</Root 1 0 R>>\n%%EOF\n"].concat()
    }
}
