//! Plates, brackets, milled blocks and turned parts, each with its volume in closed form.
//!
//! A part is written as its three exact views with every hidden line, and the library makes the solid of those.

use std::f64::consts::PI;

use orthosat::Solid;
use serde_json::{Value, json};

use crate::dice::Dice;

const FRONT: usize = 0;
const TOP: usize = 1;
const RIGHT: usize = 2;
/// Each feature of a block has a strip of this width to itself.
pub const STRIP: f64 = 20.0;

pub struct Part {
    pub solid: Solid,
    pub volume: f64,
    /// Whether it has a depth that only a hidden line shows.
    pub needs_hidden_lines: bool,
    /// Whether it has a circle that only a side view shows.
    pub needs_side_view: bool,
}

/// A part while its features are added.
#[derive(Default)]
pub struct Blank {
    lines: [Vec<Value>; 3],
    arcs: [Vec<Value>; 3],
    volume: f64,
    needs_hidden_lines: bool,
}

impl Part {
    pub fn random(dice: &mut Dice) -> Self {
        dice.pick(&[plate, bracket, milled, turned])(dice).finish()
    }
}

impl Blank {
    /// A block whose top drops to the height `low` from `x` onwards, if there is such a step.
    pub fn block([width, depth, height]: [f64; 3], step: Option<[f64; 2]>) -> Self {
        let [x, low] = step.unwrap_or([width, height]);
        let mut blank = Self { volume: depth * (x * height + (width - x) * low), ..Self::default() };
        let profile = [[0.0, 0.0], [width, 0.0], [width, low], [x, low], [x, height], [0.0, height], [0.0, 0.0]];
        blank.path(FRONT, &profile, false);
        for [x, z] in [[x, height], [width, low]] {
            blank.rectangle(TOP, [0.0, x], [0.0, depth], false);
            blank.rectangle(RIGHT, [0.0, depth], [0.0, z], false);
        }
        blank
    }

    /// Half a block, whose top slopes down to the front.
    pub fn wedge([width, depth, height]: [f64; 3]) -> Self {
        let mut blank = Self { volume: width * depth * height / 2.0, ..Self::default() };
        blank.rectangle(FRONT, [0.0, width], [0.0, height], false);
        blank.rectangle(TOP, [0.0, width], [0.0, depth], false);
        blank.path(RIGHT, &[[0.0, 0.0], [depth, 0.0], [depth, height], [0.0, 0.0]], false);
        blank
    }

    fn path(&mut self, view: usize, points: &[[f64; 2]], hidden: bool) {
        let steps = points.windows(2).filter(|ends| ends[0] != ends[1]);
        self.lines[view].extend(steps.map(|ends| json!({"from": ends[0], "to": ends[1], "hidden": hidden})));
    }

    fn rectangle(&mut self, view: usize, [left, right]: [f64; 2], [low, high]: [f64; 2], hidden: bool) {
        self.path(view, &[[left, low], [right, low], [right, high], [left, high], [left, low]], hidden);
    }

    fn circle(&mut self, view: usize, center: [f64; 2], radius: f64) {
        self.arcs[view].push(json!({"center": center, "radius": radius}));
    }

    /// Takes out an upright cylinder between two heights. It must be open to the top.
    pub fn bore(&mut self, [x, y]: [f64; 2], radius: f64, heights: [f64; 2]) {
        self.circle(TOP, [x, y], radius);
        self.take_out_cylinder([x, y], radius, heights);
    }

    /// Takes out a cylinder about the Z axis that cannot be seen from above.
    pub fn groove(&mut self, radius: f64, heights: [f64; 2]) {
        self.arcs[TOP].push(json!({"center": [0, 0], "radius": radius, "hidden": true}));
        self.take_out_cylinder([0.0, 0.0], radius, heights);
    }

    fn take_out_cylinder(&mut self, [x, y]: [f64; 2], radius: f64, heights: [f64; 2]) {
        self.rectangle(FRONT, [x - radius, x + radius], heights, true);
        self.rectangle(RIGHT, [y - radius, y + radius], heights, true);
        self.volume -= PI * radius * radius * (heights[1] - heights[0]);
        self.needs_hidden_lines |= heights[0] > 0.0;
    }

    /// Takes out a cylinder that runs from the left face for this length.
    fn side_bore(&mut self, [y, z]: [f64; 2], radius: f64, length: f64) {
        self.circle(RIGHT, [y, z], radius);
        self.rectangle(FRONT, [0.0, length], [z - radius, z + radius], true);
        self.rectangle(TOP, [0.0, length], [y - radius, y + radius], true);
        self.volume -= PI * radius * radius * length;
    }

    /// Takes out a cylinder that runs from the front face for this length.
    pub fn front_bore(&mut self, [x, z]: [f64; 2], radius: f64, length: f64) {
        self.circle(FRONT, [x, z], radius);
        self.rectangle(TOP, [x - radius, x + radius], [0.0, length], true);
        self.rectangle(RIGHT, [0.0, length], [z - radius, z + radius], true);
        self.volume -= PI * radius * radius * length;
    }

    pub fn pocket(&mut self, xs: [f64; 2], ys: [f64; 2], heights: [f64; 2]) {
        self.rectangle(TOP, xs, ys, false);
        self.cavity(xs, ys, heights);
    }

    /// Takes out a box. Its hidden outline gives way to any visible one.
    pub fn cavity(&mut self, xs: [f64; 2], ys: [f64; 2], heights: [f64; 2]) {
        self.rectangle(TOP, xs, ys, true);
        self.rectangle(FRONT, xs, heights, true);
        self.rectangle(RIGHT, ys, heights, true);
        self.volume -= [xs, ys, heights].iter().map(|[low, high]| high - low).product::<f64>();
        self.needs_hidden_lines |= heights[0] > 0.0;
    }

    /// Adds a cylinder or a frustum about the Z axis, with these radii at these heights.
    pub fn turn(&mut self, [lower, upper]: [f64; 2], [low, high]: [f64; 2]) {
        for view in [FRONT, RIGHT] {
            self.path(view, &[[-lower, low], [lower, low], [upper, high], [-upper, high], [-lower, low]], false);
        }
        self.circle(TOP, [0.0, 0.0], upper);
        self.volume += PI * (high - low) * (lower * lower + lower * upper + upper * upper) / 3.0;
    }

    pub fn finish(self) -> Part {
        let view = |(k, name)| json!({"name": name, "lines": self.lines[k], "arcs": self.arcs[k]});
        let views = [(FRONT, "front"), (TOP, "top"), (RIGHT, "right")].map(view);
        let drawing = json!({"format": 1, "views": views}).to_string();
        let report = super::solved(drawing.clone().into_bytes(), 20).unwrap();
        let meant = report.solutions.into_iter().find(|found| (found.volume / self.volume - 1.0).abs() < 1e-9);
        Part {
            solid: meant.unwrap_or_else(|| panic!("no solid of {} mm3 has {drawing}", self.volume)).solid,
            volume: self.volume,
            needs_hidden_lines: self.needs_hidden_lines,
            needs_side_view: !self.arcs[RIGHT].is_empty(),
        }
    }
}

/// The middle of the strip with this number, at some depth that is clear of the sides.
fn spot(dice: &mut Dice, strip: u32, depth: f64) -> [f64; 2] {
    [STRIP * (f64::from(strip) + 0.5), dice.whole(11, depth as u32 - 11)]
}

fn plate(dice: &mut Dice) -> Blank {
    let (strips, depth, height) = (dice.pick(&[2, 3, 4]), dice.whole(30, 50), dice.whole(4, 10));
    let mut blank = Blank::block([STRIP * f64::from(strips) + dice.whole(1, 9), depth, height], None);
    for strip in 0..strips {
        let ([x, y], half) = (spot(dice, strip, depth), dice.whole(2, 6));
        if strip == 1 && dice.toss() {
            blank.pocket([x - half, x + half], [y - 7.0, y + 7.0], [0.0, height]);
        } else {
            blank.bore([x, y], half, [0.0, height]);
        }
    }
    blank
}

fn bracket(dice: &mut Dice) -> Blank {
    let (strips, depth, height, wall) = (dice.pick(&[2, 3]), dice.whole(30, 50), dice.whole(30, 44), dice.whole(5, 9));
    let mut blank = Blank::block([STRIP * f64::from(strips) + dice.whole(1, 9), depth, height], Some([wall, wall]));
    for strip in 1..strips {
        blank.bore(spot(dice, strip, depth), dice.whole(2, 5), [0.0, wall]);
    }
    if dice.toss() {
        blank.side_bore([spot(dice, 0, depth)[1], height - 10.0], dice.whole(2, 5), wall);
    }
    blank
}

fn milled(dice: &mut Dice) -> Blank {
    let (strips, depth, height) = (dice.pick(&[3, 4]), dice.whole(30, 50), dice.whole(20, 32));
    let step = dice.toss().then(|| [2.0 * STRIP, height - dice.whole(4, 8)]);
    let mut blank = Blank::block([STRIP * f64::from(strips) + dice.whole(1, 9), depth, height], step);
    for strip in 0..strips {
        let ([x, y], radius) = (spot(dice, strip, depth), dice.whole(2, 4));
        let top = step.filter(|[from, _]| x > *from).map_or(height, |[_, low]| low);
        let floor = top - dice.whole(3, 8);
        match dice.pick(&["hole", "blind hole", "counterbore", "pocket"]) {
            "hole" => blank.bore([x, y], radius, [0.0, top]),
            "blind hole" => blank.bore([x, y], radius, [floor, top]),
            "counterbore" => {
                blank.bore([x, y], radius, [0.0, floor]);
                blank.bore([x, y], radius + 3.0, [floor, top]);
            }
            _ => blank.pocket([x - 6.0, x + 6.0], [y - 4.0 - radius, y + 4.0 + radius], [floor, top]),
        }
    }
    blank
}

fn turned(dice: &mut Dice) -> Blank {
    let (flange, rim, hub) = (dice.whole(26, 30), dice.whole(5, 10), dice.whole(12, 15));
    let (height, chamfer) = (rim + dice.whole(12, 30), dice.pick(&[0.0, 2.0]));
    let mut blank = Blank::default();
    blank.turn([flange; 2], [0.0, rim]);
    blank.turn([hub; 2], [rim, height - chamfer]);
    if chamfer > 0.0 {
        blank.turn([hub, hub - chamfer], [height - chamfer, height]);
    }
    let (bore, floor) = (dice.whole(3, 5), height - dice.pick(&[0.0, 0.0, 6.0]));
    blank.bore([0.0, 0.0], bore, [0.0, floor]);
    if floor < height {
        blank.bore([0.0, 0.0], bore + 2.0, [floor, height]);
    }
    let holes = [[21.0, 0.0], [-21.0, 0.0], [0.0, 21.0], [0.0, -21.0]];
    holes.into_iter().take(dice.pick(&[0, 2, 4])).for_each(|center| blank.bore(center, 2.0, [0.0, rim]));
    blank
}
