//! Each format against drawings whose lines are known, and against damaged copies of them.

mod cad;
mod hatching;
mod iges;
mod json;
mod pages;
mod printed;
mod tables;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Source, is_sound, parse};
use crate::base::budget::Budget;
use crate::geom::{Curve2, Vector2, roots};
use crate::sheet::drawing::{Drawing, Style};
use crate::sheet::marks::{Role, Sheet};

pub(crate) fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/fixtures/inputs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

pub(crate) fn text(name: &str) -> String {
    String::from_utf8(fixture(name)).unwrap()
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(seed()), failure_persistence: None, ..Config::default() }
}

/// One of the files, with a few of its words changed, dropped or copied from elsewhere in it, or cut short.
pub(crate) fn damaged(files: Vec<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    const WORDS: [&str; 14] = ["0", "0", "1", "-1", "3", "0.5", "99999", "1e-300", "1e11", "1e999", "NaN", "é", "", ""];
    let edits = prop::collection::vec(any::<[prop::sample::Index; 3]>(), 1..4);
    (prop::sample::select(files), edits).prop_map(|(file, edits)| {
        let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"._-".contains(byte);
        let mut words: Vec<_> = file.chunk_by(|a, b| is_word(a) && is_word(b)).collect();
        let numbers: Vec<_> = (0..words.len()).filter(|&k| words[k][0].is_ascii_digit()).collect();
        for [kind, at, with] in edits {
            let (anywhere, number) = (at.index(words.len()), *at.get(&numbers));
            match kind.index(16) {
                0 => words[anywhere..].fill(b""),
                1..4 => words[anywhere] = *with.get(&words),
                4..9 => words[number] = words[*with.get(&numbers)],
                _ => words[number] = with.get(&WORDS).as_bytes(),
            }
        }
        words.concat()
    })
}

/// One of the files, with a few of its bytes overwritten, or a stretch of them dropped or repeated.
pub(crate) fn garbled(files: Vec<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    const SIGNS: &[u8] = b"0123456789 \n,;.-#'\"()[]{}/*\\EH";
    let edits = prop::collection::vec((0..8, any::<[prop::sample::Index; 2]>(), any::<u8>()), 1..5);
    (prop::sample::select(files), edits).prop_map(|(mut file, edits)| {
        for (kind, [at, sign], byte) in edits {
            let at = at.index(file.len());
            let stretch = at..(at + usize::from(byte)).min(file.len() - 1);
            match kind {
                0 => drop(file.drain(stretch)),
                1 => drop(file.splice(at..at, file[stretch].to_vec())),
                2 => file[at] = byte,
                _ => file[at] = *sign.get(SIGNS),
            }
        }
        file
    })
}

/// `FUZZ_SEED` picks other cases than those of every run.
fn seed() -> u64 {
    std::env::var("FUZZ_SEED").map_or(1991, |seed| seed.parse().expect("FUZZ_SEED is a whole number"))
}

fn source(bytes: impl Into<Vec<u8>>) -> Source {
    parse(bytes.into(), None, &Budget::default()).unwrap()
}

fn refusal(bytes: impl Into<Vec<u8>>) -> String {
    parse(bytes.into(), None, &Budget::default()).unwrap_err().to_string()
}

#[track_caller]
fn assert_refused(bytes: impl Into<Vec<u8>>, cause: &str) {
    let message = refusal(bytes);
    assert!(message.contains(cause), "{message:?} does not say {cause:?}");
}

fn sheet(bytes: impl Into<Vec<u8>>) -> Sheet {
    let Source::Sheet(sheet) = source(bytes) else { panic!("not a sheet") };
    sheet
}

fn drawing(bytes: impl Into<Vec<u8>>) -> Drawing {
    let Source::Drawing(drawing) = source(bytes) else { panic!("not a drawing") };
    drawing
}

/// Whether each set of curves lies on the other.
fn coincide(a: &[Curve2], b: &[Curve2], near: f64) -> bool {
    let covers = |a: &[Curve2], b: &[Curve2]| {
        let mut points = b.iter().flat_map(|curve| roots::steps(7).map(|t| curve.at(t)));
        points.all(|p| a.iter().any(|curve| curve.distance(&p) <= near))
    };
    covers(a, b) && covers(b, a)
}

/// Asserts that a sheet shows the three views of `angle.json`, with the front view at (10, 10).
#[track_caller]
fn assert_shows_the_angle(sheet: &Sheet, near: f64) {
    let views = drawing(fixture("angle.json")).views;
    let corners = [(10.0, 10.0), (10.0, 60.0), (70.0, 10.0)].map(|(x, y)| Vector2::new(x, y));
    for style in [Style::Visible, Style::Hidden] {
        let lines =
            views.iter().zip(corners).flat_map(|(view, corner)| view.lines.iter().map(move |line| (line, corner)));
        let expected: Vec<_> =
            lines.filter(|(line, _)| line.style == style).map(|(line, by)| line.curve.shifted(by)).collect();
        let marks =
            sheet.marks.iter().filter(|m| m.role == Role::Line && m.dashes.is_empty() == (style == Style::Visible));
        let found: Vec<_> = marks.flat_map(|mark| mark.curves.clone()).collect();
        assert!(coincide(&found, &expected, near), "{style:?}: {found:?}");
    }
}

#[test]
fn a_wireframe_is_the_same_in_every_format() {
    for name in ["wedge-wires.obj", "wedge-wires.dxf", "wedge-wires.iges"] {
        let Source::Wireframe(edges) = source(fixture(name)) else { panic!("{name} is not a wireframe") };
        let length: f64 = edges.iter().map(|edge| edge.length()).sum();
        assert_eq!(edges.len(), 9);
        assert!((length - 130.0 - 2.0 * 1300f64.sqrt()).abs() < 1e-9);
    }
    assert!(matches!(source(fixture("cube-in-cube.json")), Source::Wireframe(edges) if edges.len() == 32));
}

#[test]
fn what_is_no_drawing_is_told_what_it_is() {
    assert_refused(" \r\n", "is empty");
    assert_refused("Dear all,\nthe drawing follows.", "not a drawing");
    assert_refused("GIF89a", "raster image");
    assert_refused("<html></html>", "starts with <html>");
    for model in ["wedge.obj", "wedge.stl", "wedge.off", "wedge.json", "two-cones.step"] {
        assert_refused(fixture(model), "a 3D model");
    }
}

fn every_drawing() -> Vec<Vec<u8>> {
    let names = "angle.json angle.svg angle.pdf angle-blocks.dxf angle-viewports.dxf two-wedges.csv cube-in-cube.json \
        wedge-wires.obj wedge-wires.dxf angle.iges wedge-wires.iges";
    let made =
        [json::EVERY_CURVE.into(), pages::EVERY_SHAPE.into(), cad::every_entity(), cad::as_dwg(), cad::as_binary()];
    names.split_whitespace().map(fixture).chain(made).chain([json::EVERY_SCOPE.into()]).collect()
}

/// Asserts that a file is refused with a message, or has only finite curves.
fn assert_sound(bytes: Vec<u8>) {
    match parse(bytes, None, &Budget::default()) {
        Ok(Source::Sheet(sheet)) => assert!(sheet.marks.iter().flat_map(|mark| &mark.curves).all(is_sound)),
        Ok(Source::Wireframe(edges)) => assert!(edges.iter().all(is_sound)),
        Ok(Source::Drawing(drawing)) => assert!(drawing.views.len() >= 2 && drawing.size().is_finite()),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_damaged_drawing_is_refused_or_has_only_finite_curves(bytes in damaged(every_drawing())) {
        assert_sound(bytes);
    }

    #[test]
    fn so_is_one_whose_bytes_are_garbled(bytes in garbled(every_drawing())) {
        assert_sound(bytes);
    }
}
