//! Generated parts of any size come back from views that were exported badly. `ORTHOSAT_SEEDS=1000` tries more.

use std::f64::consts::TAU;

use crate::dice::Dice;
use crate::templates::marks::{Arc, Page, Role, Shape};
use crate::templates::parts::Part;
use crate::templates::template::Template;
use crate::templates::{drafting, first_with_volume, for_each_seed, kept, written};

const SEEDS: u64 = 120;

/// The marks of a page, and about how large its part is.
type Damage = fn(Vec<(Role, Shape)>, f64, &mut Dice) -> Vec<(Role, Shape)>;

/// Every line and arc stops short at both ends, by up to a share of the size that is between 1 and 30 in 100,000.
fn with_gaps(marks: Vec<(Role, Shape)>, size: f64, dice: &mut Dice) -> Vec<(Role, Shape)> {
    let widest = size * 1e-5 * 30f64.powf(dice.share());
    let mut shortened = |(role, shape): (Role, Shape)| {
        let [first, last] = [0, 1].map(|_| widest * (0.1 + 0.9 * dice.share()));
        match shape {
            Shape::Path(ends) if ends.len() == 2 => {
                let along = (ends[1] - ends[0]).normalize();
                (role, Shape::Path(vec![ends[0] + along * first, ends[1] - along * last]))
            }
            Shape::Arc(arc) if !arc.is_full() => {
                let (start, sweep) = (arc.start + first / arc.radius, arc.sweep - (first + last) / arc.radius);
                (role, Shape::Arc(Arc { start, sweep, ..arc }))
            }
            whole => (role, whole),
        }
    };
    marks.into_iter().map(&mut shortened).collect()
}

/// Arcs are loose chords of 3 to 15 degrees, and every line is there twice, in either direction and in any order.
fn doubled_with_chords(marks: Vec<(Role, Shape)>, _: f64, dice: &mut Dice) -> Vec<(Role, Shape)> {
    let (step, is_shuffled) = (TAU / dice.pick(&[24.0, 32.0, 36.0, 50.0, 72.0, 120.0]), dice.toss());
    let mut doubled = Vec::new();
    for (role, shape) in marks {
        let points = match shape {
            Shape::Path(points) => points,
            Shape::Arc(arc) => {
                let count = (arc.sweep / step - 1e-9).ceil().max(4.0);
                (0..=count as u32).map(|k| arc.at(f64::from(k) / count)).collect()
            }
            other => {
                doubled.push((role, other));
                continue;
            }
        };
        for ends in points.windows(2) {
            let copy = if dice.toss() { ends.to_vec() } else { vec![ends[1], ends[0]] };
            doubled.extend([ends.to_vec(), copy].map(|line| (role, Shape::Path(line))));
        }
    }
    for last in (1..doubled.len()).filter(|_| is_shuffled) {
        doubled.swap(last, dice.whole(0, last as u32) as usize);
    }
    doubled
}

fn scaled(shape: Shape, factor: f64) -> Shape {
    match shape {
        Shape::Path(points) => Shape::Path(points.iter().map(|p| p * factor).collect()),
        Shape::Arc(arc) => Shape::Arc(Arc { center: arc.center * factor, radius: arc.radius * factor, ..arc }),
        Shape::Text { at, height, turned, words } => {
            Shape::Text { at: at * factor, height: height * factor, turned, words }
        }
        _ => panic!("a plain sheet has no {shape:?}"),
    }
}

/// What goes wrong with the damaged sheet of a seed, which is then kept as a file.
fn fault(name: &str, damage: Damage, seed: u64) -> Option<String> {
    let mut dice = Dice::new(seed);
    let mut part = Part::random(&mut dice);
    let template = Template { side_view: dice.toss() || part.needs_side_view, ..Template::plain() };
    let Page { size, marks } = drafting::page(&part, &part, &template);
    let factor = dice.pick(&[0.1, 0.37, 1.0, 1.0, 2.54, 20.0]);
    part.volume *= f64::powi(factor, 3);
    let marks = marks.into_iter().map(|(role, shape)| (role, scaled(shape, factor))).collect();
    let marks = damage(marks, 2.0 * part.volume.cbrt(), &mut dice);
    let sheet = written(&Page { size: size * factor, marks }, &template);
    let fault = first_with_volume(sheet.clone(), &part).err()?;
    Some(format!("{} at {factor} times: {fault}", kept(&format!("{name}-{seed}"), &sheet, &template).display()))
}

#[test]
fn tiny_gaps_at_every_end_are_closed() {
    for_each_seed(SEEDS, |seed| fault("gaps", with_gaps, seed));
}

#[test]
fn doubled_lines_are_one_and_loose_chords_are_arcs() {
    for_each_seed(SEEDS, |seed| fault("chords", doubled_with_chords, seed));
}
