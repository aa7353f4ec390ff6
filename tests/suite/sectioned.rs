//! Generated parts with cavities and blind features come back from sheets on which only a section shows those.
//!
//! `parts` makes a solid and says how it is cut, and `habits` chooses how an office draws sections. `drafting`,
//! `cutting_line` and `hatching` put the marks on a page of `templates`. `ORTHOSAT_SEEDS=1000` tries more sheets.

mod cutting_line;
mod drafting;
mod habits;
mod hatching;
mod parts;

use self::habits::Habits;
use self::parts::Specimen;
use crate::dice::Dice;
use crate::templates::template::{HiddenLines, Template};
use crate::templates::{first_with_volume, for_each_seed, kept, solved, written};

const SEEDS: u64 = 120;
/// So many sheets are also tried without their sections.
const BARE_SEEDS: u64 = 12;

fn drawn_by_lot(seed: u64) -> (Specimen, Template, Habits) {
    let mut dice = Dice::new(seed);
    let specimen = Specimen::random(&mut dice);
    let template = Template::random(&mut dice, &specimen.part).readable();
    let habits = Habits::random(&mut dice, &specimen, &template);
    (specimen, Template { hidden: HiddenLines::LeftOut, cutting_line: habits.line, ..template }, habits)
}

/// What goes wrong with the sheet of a seed, which is then kept as a file.
fn fault(seed: u64) -> Option<String> {
    let (specimen, template, habits) = drawn_by_lot(seed);
    let sheet = written(&drafting::page(&specimen, &template, &habits), &template);
    let fault = first_with_volume(sheet.clone(), &specimen.part).err()?;
    let file = kept(&format!("section-{seed}"), &sheet, &template);
    Some(format!("{}: {fault}\n    {:?} {habits:?}\n    {template:?}", file.display(), specimen.cut))
}

#[test]
fn a_random_part_comes_back_from_its_section() {
    for_each_seed(SEEDS, fault);
}

#[test]
fn without_its_section_the_sheet_does_not_give_the_part() {
    for seed in 0..BARE_SEEDS {
        let (Specimen { part, .. }, template, _) = drawn_by_lot(seed);
        let sheet = crate::templates::sheet(&part, &part, &Template { picture: None, ..template });
        let report = solved(sheet, 1).unwrap();
        let is_right = report.solutions.iter().any(|first| (first.volume / part.volume - 1.0).abs() < 1e-5);
        assert!(!(is_right && report.sure), "seed {seed} needs no section");
    }
}
