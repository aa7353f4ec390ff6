//! Parts whose inside no plain view shows, each with the way in which a drafter would cut it.

use crate::dice::Dice;
use crate::templates::parts::{Blank, Part, STRIP};

/// The spans of a rectangle across and up.
pub type Rectangle = [[f64; 2]; 2];

/// The cut is seen from the front. Places are measured from the part's low corner.
#[derive(Clone, Debug)]
pub enum Cut {
    Full {
        y: f64,
    },
    /// The right half, of a part whose axis is at this x and y.
    Half {
        axis: f64,
    },
    /// The y of the cut in each strip.
    Offset {
        ys: Vec<f64>,
    },
    /// Round this blind hole alone.
    Local {
        hole: Rectangle,
    },
    /// A full section, and a second one at this z that is seen from above.
    Twice {
        y: f64,
        z: f64,
        plan: Face,
    },
}

/// The material on a cut: the rectangles that are `solid`, less those that are `empty`.
#[derive(Clone, Debug, Default)]
pub struct Face {
    pub solid: Vec<Rectangle>,
    pub empty: Vec<Rectangle>,
}

pub struct Specimen {
    pub part: Part,
    pub cut: Cut,
    pub face: Face,
    pub is_turned: bool,
}

impl Specimen {
    pub fn random(dice: &mut Dice) -> Self {
        dice.pick(&[milled, milled, milled, turned, turned, drilled, hollow])(dice)
    }
}

fn about(middle: f64, half: f64) -> [f64; 2] {
    [middle - half, middle + half]
}

/// A block and the face of a cut through it, with its width, depth and height.
fn block(dice: &mut Dice, strips: u32) -> (Blank, Face, [f64; 3]) {
    let size = [STRIP * f64::from(strips) + dice.whole(1, 9), dice.whole(34, 50), dice.whole(20, 32)];
    (Blank::block(size, None), Face { solid: vec![[[0.0, size[0]], [0.0, size[2]]]], empty: Vec::new() }, size)
}

/// Blind holes, counterbores and pockets, in one row or staggered.
fn milled(dice: &mut Dice) -> Specimen {
    let strips = dice.pick(&[2, 3, 4]);
    let (mut blank, mut face, [_, depth, top]) = block(dice, strips);
    let rows = [dice.whole(10, 13), depth - dice.whole(10, 13)];
    let is_staggered = dice.pick(&[true, true, false, false, false]);
    let first_row = dice.pick(&[0, 1]);
    let ys: Vec<_> = (0..strips as usize).map(|k| rows[(first_row + k * usize::from(is_staggered)) % 2]).collect();
    for (strip, &y) in (0..).zip(&ys) {
        let (x, radius, floor) = (STRIP * (f64::from(strip) + 0.5), dice.whole(2, 4), top - dice.whole(4, 14));
        let kinds = ["blind hole", "counterbore", "pocket", "hole"];
        let bores = match dice.pick(if strip == 0 { &kinds[..3] } else { &kinds }) {
            "hole" => vec![(radius, [0.0, top])],
            "blind hole" => vec![(radius, [floor, top])],
            "counterbore" => vec![(radius, [0.0, floor]), (radius + 3.0, [floor, top])],
            _ => {
                blank.pocket(about(x, 6.0), about(y, radius + 3.0), [floor, top]);
                face.empty.push([about(x, 6.0), [floor, top]]);
                Vec::new()
            }
        };
        for (radius, heights) in bores {
            blank.bore([x, y], radius, heights);
            face.empty.push([about(x, radius), heights]);
        }
    }
    let cut = if is_staggered { Cut::Offset { ys } } else { Cut::Full { y: ys[0] } };
    Specimen { part: blank.finish(), cut, face, is_turned: false }
}

/// A flanged hub with a counterbore, a blind bore, or a groove inside its bore.
fn turned(dice: &mut Dice) -> Specimen {
    let (flange, rim, hub) = (dice.whole(24, 30), dice.whole(5, 10), dice.whole(14, 18));
    let (top, bore) = (rim + dice.whole(16, 28), dice.whole(4, 7));
    let (mut blank, mut face) = (Blank::default(), Face::default());
    for (radius, heights) in [(flange, [0.0, rim]), (hub, [rim, top])] {
        blank.turn([radius; 2], heights);
        face.solid.push([about(flange, radius), heights]);
    }
    let (floor, wide) = (top - dice.whole(9, 13), bore + dice.whole(2, 4));
    let bores = match dice.pick(&["counterbore", "blind bore", "groove"]) {
        "counterbore" => vec![(bore, [0.0, floor]), (wide, [floor, top])],
        "blind bore" => vec![(wide, [floor, top])],
        _ => {
            blank.groove(wide, [floor, floor + 4.0]);
            face.empty.push([about(flange, wide), [floor, floor + 4.0]]);
            vec![(bore, [0.0, floor]), (bore, [floor + 4.0, top])]
        }
    };
    for (radius, heights) in bores {
        blank.bore([0.0, 0.0], radius, heights);
        face.empty.push([about(flange, radius), heights]);
    }
    let cut = if dice.pick(&[true, true, false]) { Cut::Half { axis: flange } } else { Cut::Full { y: flange } };
    Specimen { part: blank.finish(), cut, face, is_turned: true }
}

/// A block with one blind hole.
fn drilled(dice: &mut Dice) -> Specimen {
    let (mut blank, face, [_, depth, top]) = block(dice, 3);
    let (x, radius, floor) = (dice.whole(18, 42), dice.whole(3, 5), top - dice.whole(5, 10));
    blank.bore([x, dice.whole(10, depth as u32 - 10)], radius, [floor, top]);
    Specimen {
        part: blank.finish(),
        cut: Cut::Local { hole: [about(x, radius), [floor, top]] },
        face,
        is_turned: false,
    }
}

/// A block with a sealed cavity, which takes two sections to show.
fn hollow(dice: &mut Dice) -> Specimen {
    let (mut blank, mut face, size) = block(dice, 2);
    let [xs, ys, zs] = size.map(|length| [dice.whole(4, 7), length - dice.whole(4, 7)]);
    blank.cavity(xs, ys, zs);
    face.empty.push([xs, zs]);
    let plan = Face { solid: vec![[[0.0, size[0]], [0.0, size[1]]]], empty: vec![[xs, ys]] };
    let cut = Cut::Twice { y: ys[0] + dice.whole(3, 15), z: zs[0] + dice.whole(2, 4), plan };
    Specimen { part: blank.finish(), cut, face, is_turned: false }
}
