//! Generated parts, drawn on generated templates, come back as the first solution.
//!
//! `parts` makes a solid whose volume is known in closed form, and `template` chooses how to draw it. `drafting` and
//! `furniture` put marks on a page, which `svg`, `dxf` or `pdf` writes. `ORTHOSAT_SEEDS=1000` tries more sheets.

pub mod drafting;
mod dxf;
pub mod figure;
mod furniture;
pub mod marks;
pub mod parts;
mod pdf;
mod svg;
pub mod template;

use std::path::{Path, PathBuf};

use orthosat::{Error, Input, Options, ReadOptions, Report};

use self::marks::Page;
use self::parts::Part;
use self::template::{Format, Template};
use crate::dice::Dice;

const SEEDS: u64 = 240;
/// Every size is a whole number of millimetres, so even a rounded sheet gives the volume to this share.
const EXACT: f64 = 1e-5;

/// The file of a part's drawing, whose pictorial view is of `pictured`.
pub fn sheet(part: &Part, pictured: &Part, template: &Template) -> Vec<u8> {
    written(&drafting::page(part, pictured, template), template)
}

pub fn written(page: &Page, template: &Template) -> Vec<u8> {
    match template.format {
        Format::Svg => svg::write(page, template),
        Format::Dxf => dxf::write(page, template),
        Format::Pdf => pdf::write(page, template),
    }
}

pub fn solved(sheet: Vec<u8>, limit: usize) -> Result<Report, Error> {
    let mut options = Options::default();
    options.limit = Some(limit);
    orthosat::solve(&Input::from_bytes(sheet, &ReadOptions::default(), &options.budget)?, &options)
}

/// The report on a sheet, if solution 1 has the volume of the part.
pub fn first_with_volume(sheet: Vec<u8>, part: &Part) -> Result<Report, String> {
    let report = solved(sheet, 1).map_err(|error| error.to_string())?;
    let first = report.solutions.first().ok_or_else(|| format!("no solid: {:?}", report.problems.first()))?;
    if (first.volume / part.volume - 1.0).abs() > EXACT {
        return Err(format!("the volume is {} and not {}, and sure is {}", first.volume, part.volume, report.sure));
    }
    Ok(report)
}

fn comes_back(sheet: Vec<u8>, part: &Part, template: &Template) -> Result<(), String> {
    let report = first_with_volume(sheet, part)?;
    let pictured: Vec<_> = report.checks.iter().filter(|check| check.against == "pictorial view").collect();
    if pictured.len() != usize::from(template.picture.is_some()) || pictured.iter().any(|check| !check.passed) {
        return Err(format!("the checks of the pictorial view are {pictured:?}"));
    }
    Ok(())
}

/// What goes wrong with the sheet of a seed, which is then kept as a file.
fn fault(seed: u64) -> Option<String> {
    let mut dice = Dice::new(seed);
    let part = Part::random(&mut dice);
    let template = Template::random(&mut dice, &part).readable();
    let sheet = sheet(&part, &part, &template);
    let fault = comes_back(sheet.clone(), &part, &template).err()?;
    Some(format!("{}: {fault}\n    {template:?}", kept(&format!("template-{seed}"), &sheet, &template).display()))
}

/// Writes a sheet to a file that outlasts the test.
pub fn kept(stem: &str, sheet: &[u8], template: &Template) -> PathBuf {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{stem}.{:?}", template.format).to_lowercase());
    std::fs::write(&file, sheet).unwrap();
    file
}

/// Asserts that no seed has a fault.
pub fn for_each_seed(usual_count: u64, fault: fn(u64) -> Option<String>) {
    let seeds = std::env::var("ORTHOSAT_SEEDS").map_or(usual_count, |count| count.parse().unwrap());
    let faults: Vec<_> = (0..seeds).filter_map(fault).collect();
    assert!(faults.is_empty(), "{} of {seeds} sheets:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn a_random_part_comes_back_from_a_random_sheet() {
    for_each_seed(SEEDS, fault);
}
