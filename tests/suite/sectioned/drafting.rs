//! Places the plain views and the sections of a part on a page.

use std::f64::consts::PI;

use orthosat::{Angle, NamedView, ProjectOptions};

use super::habits::{Habits, Place};
use super::parts::{Cut, Face, Rectangle, Specimen};
use super::{cutting_line, hatching};
use crate::templates::drafting::{CORNER, Dimensioner, blank_page, draw, mark_centres};
use crate::templates::figure::Figure;
use crate::templates::marks::{Page, Point, Role, Shape, point};
use crate::templates::parts::STRIP;
use crate::templates::template::{HiddenLines, Template};

/// How far a section that stands apart is from the plain views, and how far above them.
const APART: [f64; 2] = [45.0, 17.0];

pub fn page(specimen: &Specimen, template: &Template, habits: &Habits) -> Page {
    let mut page = blank_page(template);
    let plain = |name| Figure::view(&specimen.part.solid, name, template.scale);
    let is_apart = matches!(habits.place, Place::Apart(_));
    let mut front = if is_apart { plain(NamedView::Front) } else { section(specimen, template.scale) };
    let mut top = plain(NamedView::Top);
    if habits.is_traced {
        let path = course(&specimen.cut, top.size().x / template.scale).into_iter().map(|p| p * template.scale);
        top.marks.push((Role::Cutting, Shape::Path(path.collect())));
    }
    let (mut sight, mut is_front_first) = (Point::y(), template.angle == Angle::Third);
    if habits.place == Place::Beside {
        (front, top, sight, is_front_first) = (front.turned(), top.turned(), -Point::x(), !is_front_first);
    }
    let axis = usize::from(habits.place != Place::Beside);
    let after = |first: &Figure| Point::ith(axis, first.size()[axis] + template.spacing[axis]);
    let steps = if is_front_first { [Point::zeros(), after(&front)] } else { [after(&top), Point::zeros()] };
    let (front, top) = (front.placed(Point::from(CORNER) + steps[0]), top.placed(Point::from(CORNER) + steps[1]));
    let [name, second_name] = habits.names;
    put(&mut page, &front, sight, name, habits);
    put(&mut page, &top, sight, name, habits);
    template.centre_marks.into_iter().for_each(|kind| mark_centres(&mut page, &top, kind));
    if let Some(arrowheads) = template.dimensions {
        let mut dimensioner = Dimensioner { page: &mut page, arrowheads, scale: template.scale };
        (0..2).for_each(|axis| dimensioner.overall(&top, axis));
    }
    let Place::Apart(enlargement) = habits.place else {
        if habits.is_traced {
            cutting_line::caption(&mut page, &front, name, template.scale, template, habits);
        }
        return page;
    };

    let scale = enlargement * template.scale;
    let first = section(specimen, scale).placed(point(top.high.x, CORNER[1]) + Point::from(APART));
    put(&mut page, &first, sight, name, habits);
    cutting_line::caption(&mut page, &first, name, scale, template, habits);
    if let Cut::Twice { z, plan, .. } = &specimen.cut {
        let path = [front.low.x, front.high.x].map(|x| point(x, front.low.y + z * scale));
        cutting_line::add(&mut page, path.into(), -Point::y(), second_name, habits);
        let second = cut(specimen, &options(&format!("z={z}")), plan, scale).placed(first.high + Point::from(APART));
        put(&mut page, &second, sight, second_name, habits);
        cutting_line::caption(&mut page, &second, second_name, scale, template, habits);
    }
    page
}

/// Draws a figure, whose marks of the roles `Cutting` and `Hatch` stand for its cutting line and its hatched loops.
fn put(page: &mut Page, figure: &Figure, sight: Point, name: &str, habits: &Habits) {
    let (mut loops, mut marks) = (Vec::new(), Vec::new());
    for mark in figure.marks.iter().cloned() {
        match mark {
            (Role::Cutting, Shape::Path(path)) => cutting_line::add(page, path, sight, name, habits),
            (Role::Hatch, Shape::Path(corners)) => loops.push(corners),
            _ => marks.push(mark),
        }
    }
    if !loops.is_empty() {
        hatching::add(page, loops, habits);
    }
    draw(page, &Figure { marks, ..*figure }, HiddenLines::LeftOut);
}

/// The corners of the cutting line in the top view.
fn course(cut: &Cut, width: f64) -> Vec<Point> {
    match cut {
        Cut::Full { y } | Cut::Twice { y, .. } => vec![point(0.0, *y), point(width, *y)],
        Cut::Half { axis } => vec![point(*axis, 0.0), point(*axis, *axis), point(width, *axis)],
        Cut::Offset { ys } => {
            let step = |(k, pair): (u32, &[f64])| [0, 1].map(|side| point(STRIP * f64::from(k), pair[side]));
            let steps = (1..).zip(ys.windows(2)).flat_map(step);
            [point(0.0, ys[0])].into_iter().chain(steps).chain([point(width, ys[ys.len() - 1])]).collect()
        }
        Cut::Local { .. } => panic!("a local section has no cutting line"),
    }
}

fn options(plane: &str) -> ProjectOptions {
    let mut options = ProjectOptions::default();
    options.section = Some(plane.parse().unwrap());
    options
}

fn cut(specimen: &Specimen, options: &ProjectOptions, face: &Face, scale: f64) -> Figure {
    let mut figure = Figure::projected(&specimen.part.solid, options, scale);
    let scaled = |corners: Vec<Point>| Shape::Path(corners.iter().map(|p| p * scale).collect());
    figure.marks.extend(face.loops().into_iter().map(|corners| (Role::Hatch, scaled(corners))));
    figure
}

/// The view from the front.
fn section(specimen: &Specimen, scale: f64) -> Figure {
    let mut face = specimen.face.clone();
    match &specimen.cut {
        Cut::Full { y } | Cut::Twice { y, .. } => cut(specimen, &options(&format!("y={y}")), &face, scale),
        Cut::Offset { ys } => {
            let mut options = options(&format!("y={}", ys[0]));
            let offset = |(k, y): (u32, &f64)| format!("x={}:y={y}", STRIP * f64::from(k)).parse().unwrap();
            options.offsets = (1..).zip(&ys[1..]).map(offset).collect();
            cut(specimen, &options, &face, scale)
        }
        Cut::Half { axis } => {
            let mut options = options(&format!("y={axis}"));
            options.half = Some(format!("x={axis}").parse().unwrap());
            face.empty.push([[0.0, *axis], [0.0, f64::from(u16::MAX)]]);
            let mut figure = cut(specimen, &options, &face, scale);
            let centre_line = [-2.0, figure.high.y + 2.0].map(|y| point(axis * scale, y));
            figure.marks.push((Role::Centre, Shape::Path(centre_line.into())));
            figure
        }
        Cut::Local { hole } => broken_out(Figure::view(&specimen.part.solid, NamedView::Front, scale), hole, scale),
    }
}

/// A view in which a thin wavy line bounds a cut round one blind hole.
fn broken_out(mut figure: Figure, &[[left, right], [floor, top]]: &Rectangle, scale: f64) -> Figure {
    const CHORDS: u32 = 40;
    let (middle, reach) = (left.midpoint(right), point(right - left + 6.0, top - floor + 7.0));
    let wavy = (0..=CHORDS).map(|k| PI * f64::from(k) / f64::from(CHORDS)).map(|angle| {
        let swing = 1.0 + 0.06 * (9.0 * angle).sin();
        (point(middle, top) - point(angle.cos(), angle.sin()).component_mul(&reach) * swing) * scale
    });
    let wavy: Vec<_> = wavy.collect();
    let hole = [[right, top], [right, floor], [left, floor], [left, top]].map(|p| Point::from(p) * scale).to_vec();
    let axis = [floor - 2.0 / scale, top + 2.0 / scale].map(|y| point(middle, y) * scale).to_vec();
    let outline = [&wavy[..], &hole].concat();
    let marks = [(Role::Annotation, wavy), (Role::Visible, hole), (Role::Centre, axis), (Role::Hatch, outline)];
    figure.marks.extend(marks.map(|(role, points)| (role, Shape::Path(points))));
    figure
}
