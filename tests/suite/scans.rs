//! Pictures of drawings: a random part is drawn, printed and damaged, and must be found again.

mod press;

use std::f64::consts::PI;
use std::io::Cursor;

use serde_json::Value;
use tiff::encoder::{TiffEncoder, colortype};

use crate::desk::Desk;
use crate::dice::Dice;
use press::{Damage, Plot, Print, THICK, arc};

/// A plate with a step along its right side, and a hole through the rest. Sizes are in millimetres.
#[derive(Clone, Copy, Debug)]
struct Part {
    width: f64,
    height: f64,
    depth: f64,
    /// How far the step is cut in, and how far down.
    step: [f64; 2],
    radius: f64,
}

/// The lower left corner of the front view, and the space between views.
const CORNER: [f64; 2] = [35.0, 20.0];
const SPACE: f64 = 28.0;
/// A block, with its three sizes.
const BLOCK: [f64; 3] = [92.0, 47.0, 25.0];

impl Part {
    fn random(dice: &mut Dice) -> Self {
        let step = [dice.whole(8, 20), dice.whole(6, 12)];
        Self {
            width: dice.whole(55, 80),
            height: dice.whole(32, 45),
            depth: dice.whole(18, 30),
            step,
            radius: dice.whole(4, 9),
        }
    }

    fn volume(&self) -> f64 {
        (self.width * self.height - self.step[0] * self.step[1] - PI * self.radius.powi(2)) * self.depth
    }

    fn plot(&self) -> Plot {
        let (Self { width, height, depth, step, radius }, [x, y]) = (*self, CORNER);
        let (mut plot, hole) = (around([width, height, depth], width), [x + 17.0, y + 13.0]);
        let (riser, tread, top, right) =
            (x + width - step[0], y + height - step[1], y + height + SPACE, x + width + SPACE);
        let front =
            [[x, y], [x + width, y], [x + width, tread], [riser, tread], [riser, y + height], [x, y + height], [x, y]];
        plot.line(&front, THICK);
        plot.line(&arc(hole, [radius; 2], 0.0, 1.0), THICK);
        plot.line(&[[riser, top], [riser, top + depth]], THICK);
        plot.line(&[[right, tread], [right + depth, tread]], THICK);
        for side in [-radius, radius] {
            plot.hidden([hole[0] + side, top], [hole[0] + side, top + depth]);
            plot.hidden([right, hole[1] + side], [right + depth, hole[1] + side]);
        }
        plot
    }
}

/// All but the front view of a block: the frame, the other outlines, and the dimensions, of which the first says `stated`.
fn around([width, height, depth]: [f64; 3], stated: f64) -> Plot {
    let (mut plot, [x, y]) = (Plot::default(), CORNER);
    plot.rectangle([8.0, 8.0], [194.0, 132.0]);
    plot.rectangle([x, y + height + SPACE], [width, depth]);
    plot.rectangle([x + width + SPACE, y], [depth, height]);
    plot.dimension([x, y + height + SPACE + depth], 0, width, stated);
    plot.dimension([x, y], 1, height, height);
    plot.dimension([x + width + SPACE, y + height], 0, depth, depth);
    plot
}

fn block(stated: f64) -> Print {
    let mut plot = around(BLOCK, stated);
    plot.rectangle(CORNER, [BLOCK[0], BLOCK[1]]);
    plot.print(Damage::NONE, &mut Dice::new(0))
}

fn desk_with(file: Vec<u8>) -> Desk {
    let desk = Desk::new();
    desk.write("scan", file);
    desk
}

fn solve(file: Vec<u8>, flags: &str) -> Value {
    desk_with(file).run(&format!("solve scan --json {flags}")).json(0)
}

#[track_caller]
fn assert_volume(report: &Value, expected: f64, share: f64) {
    let volume = report["solutions"][0]["volume"].as_f64().unwrap();
    assert!((volume / expected - 1.0).abs() <= share, "{volume} is not {expected}: {report}");
}

fn has_doubt(report: &Value, kind: &str) -> bool {
    report["doubts"].as_array().unwrap().iter().any(|doubt| doubt["kind"] == kind)
}

#[test]
fn a_damaged_print_of_a_random_part_gives_the_part_and_a_doubt_of_its_undimensioned_sizes() {
    for seed in 0..12 {
        let dice = &mut Dice::new(seed);
        let (part, damage) = (Part::random(dice), Damage::random(dice));
        println!("seed {seed}: {part:?} {damage:?}");
        let report = solve(part.plot().print(damage, dice).png(), "");
        assert_volume(&report, part.volume(), 0.005);
        assert!(report["solutions"][0]["faces"] == 9 && has_doubt(&report, "size"), "{report}");
    }
}

#[test]
fn dimensions_that_fix_every_size_make_it_exact_and_leave_only_the_doubt_of_tracing() {
    assert!(has_doubt(&solve(block(BLOCK[0]).png(), ""), "size"), "the sheet names no unit");
    let report = solve(block(BLOCK[0]).png(), "--units mm");
    assert_volume(&report, BLOCK.iter().product(), 1e-9);
    let [doubt] = &report["doubts"].as_array().unwrap()[..] else { panic!("{report}") };
    assert!(doubt["message"].as_str().unwrap().starts_with("The lines were traced"), "{doubt}");
}

#[test]
fn a_wrong_digit_is_caught_by_the_length_of_its_line() {
    let report = solve(block(72.0).png(), "");
    assert_volume(&report, BLOCK.iter().product(), 0.005);
    assert!(has_doubt(&report, "dimension"), "{report}");
}

#[test]
fn without_dimensions_the_size_is_given_or_in_doubt() {
    let mut plot = Plot::default();
    [([30.0, 20.0], [60.0, 40.0]), ([30.0, 80.0], [60.0, 20.0]), ([120.0, 20.0], [20.0, 40.0])]
        .into_iter()
        .for_each(|(corner, size)| plot.rectangle(corner, size));
    let file = plot.print(Damage::NONE, &mut Dice::new(0)).png();
    assert!(has_doubt(&solve(file.clone(), ""), "size"));
    assert_volume(&solve(file, "--size 30"), 30.0 * 20.0 * 10.0, 0.005);
}

#[test]
fn a_page_of_a_tiff_file_is_chosen() {
    let (print, mut file) = (block(BLOCK[0]), Cursor::new(Vec::new()));
    let mut encoder = TiffEncoder::new(&mut file).unwrap();
    encoder.write_image::<colortype::Gray8>(200, 200, &[255; 200 * 200]).unwrap();
    encoder.write_image::<colortype::Gray8>(print.width as u32, print.height as u32, &print.tones).unwrap();
    let desk = desk_with(file.into_inner());
    assert_volume(&desk.run("solve scan --json --page 2").json(0), BLOCK.iter().product(), 1e-9);
    desk.run("solve scan --page 1").assert_refused(&["blank"]);
    desk.run("solve scan --page 3").assert_refused(&["no page 3"]);
}

#[test]
fn group_4_and_a_jpeg_with_an_orientation_tag_are_read() {
    // The TIFF has the lowest bit of each byte first.
    // The JPEG is stored mirrored, so its numbers can be read only if the tag is obeyed.
    for file in
        [&include_bytes!("../../fixtures/inputs/block.tif")[..], include_bytes!("../../fixtures/inputs/block.jpg")]
    {
        assert_volume(&solve(file.to_vec(), ""), BLOCK.iter().product(), 1e-9);
    }
}

#[test]
fn lines_over_a_scanned_page_are_read_with_it() {
    let print = around(BLOCK, BLOCK[0]).print(Damage::NONE, &mut Dice::new(0));
    let front = format!("{THICK} w {} {} {} {} re S", CORNER[0], CORNER[1], BLOCK[0], BLOCK[1]);
    assert_volume(&solve(print.pdf(&front), ""), BLOCK.iter().product(), 1e-9);
}

#[test]
fn what_was_traced_is_drawn_over_the_picture_and_written_as_a_sheet() {
    let desk = desk_with(block(BLOCK[0]).png());
    assert_eq!(desk.run("inspect scan -o traced.svg -o traced.dxf").code, 0);
    assert!(desk.text("traced.svg").contains("href=\"data:image/png;base64,"));
    assert_volume(&desk.run("solve traced.dxf --json --size 92 --tolerance 0.2").json(0), BLOCK.iter().product(), 0.01);
}

#[test]
fn a_picture_that_cannot_be_traced_is_told_why() {
    let dice = &mut Dice::new(0);
    let mut noise = |side: usize| Print {
        width: side,
        height: side,
        tones: (0..side * side).map(|_| dice.pick(&[0, 255, 255])).collect(),
    };
    desk_with(noise(300).png()).run("solve scan").assert_refused(&["no drawing"]);
    desk_with(noise(60).png()).run("solve scan").assert_refused(&["too coarse", "60 × 60"]);
    desk_with(block(BLOCK[0]).png()[..2000].to_vec()).run("solve scan").assert_refused(&["PNG file cannot be read"]);
    let mut header = Vec::new();
    png::Encoder::new(&mut header, 30_000, 30_000).write_header().unwrap();
    desk_with(header).run("solve scan").assert_refused(&["30000 × 30000", "limit"]);
}
