//! Chooses between the views that line up and one view alone, and makes a second view for one that is alone.

use super::angle::Naming;
use super::arranged::read_findings;
use super::find::{Finder, Sorting};
use super::lone::Found;
use super::text::{Annotation, Length, thickness};
use super::views::Views;
use super::{Reading, Survey, plate, sections, turned};
use crate::base::error::{Error, Result};
use crate::geom::Bounds;
use crate::sheet::marks::Sheet;

const ONE_WINDOW: &str =
    "--view names one view, and a solid needs two or more: give --view for each, or --thickness for a plate";

/// The readings of the views that a sheet draws.
pub(super) struct Drawn {
    pub readings: Vec<Reading>,
    pub survey: Survey,
    pub part: Part,
}

/// What makes up for a second view, if one is missing.
pub(super) enum Part {
    InViews,
    Plate(Length),
    /// With the reason why the sheet is refused if its one view is of no turned part.
    Turned(Error),
}

pub(super) fn read_drawn(finder: &Finder, annotations: &[Annotation]) -> Result<Drawn> {
    let Finder { sheet, options, budget, .. } = finder;
    let in_views = |(readings, survey)| Drawn { readings, survey, part: Part::InViews };
    let alone = |mut sorting: Sorting, figure: Bounds<2>, part: Part| {
        let side = if let Part::Plate(_) = part { plate::FACE } else { turned::PROFILE };
        let is_turned = matches!(part, Part::Turned(_));
        let cut = if is_turned { sections::gather(finder, &mut sorting, &[figure], &[]) } else { Vec::new() };
        let (views, namings) = (Views::new(finder, sorting, &[figure], cut, &[])?, [Naming::upright(side)]);
        Ok(Drawn { readings: views.readings(&namings, budget)?, survey: views.survey(&namings), part })
    };
    let stated = || thickness::stated(&sheet.texts).map(|found| found.0);
    let thickness = options.thickness.map(Length::from_millimetres).or_else(stated);
    let may_be_turned = annotations.iter().any(turned::is_signed);
    let boxes: Vec<_> = options.windows.iter().map(|window| window.bounds).collect();
    match (&boxes[..], thickness) {
        ([], None) => match finder.findings() {
            Err(refusal @ Error::Input { .. }) => match finder.largest_figure()? {
                Some((sorting, figure)) if may_be_turned || sections::is_hatched(&sorting.strokes, &figure) => {
                    alone(sorting, figure, Part::Turned(refusal))
                }
                _ => Err(refusal),
            },
            findings => read_findings(finder, findings?).map(in_views),
        },
        ([], Some(thickness)) => match finder.plate_or_views()? {
            Found::Plate(sorting, face) => alone(sorting, face, Part::Plate(thickness)),
            Found::Views(findings) => read_findings(finder, findings).map(in_views),
        },
        (&[face], Some(thickness)) => alone(finder.within(&boxes), face, Part::Plate(thickness)),
        (&[figure], None) if may_be_turned => {
            alone(finder.within(&boxes), figure, Part::Turned(Error::input(ONE_WINDOW)))
        }
        ([_], None) => Err(Error::input(ONE_WINDOW)),
        _ => {
            let namings: Vec<_> = options.windows.iter().map(|window| Naming::upright(window.side)).collect();
            let mut sorting = finder.within(&boxes);
            let cut = sections::gather(finder, &mut sorting, &boxes, &[]);
            let views = Views::new(finder, sorting, &boxes, cut, &[])?;
            Ok(in_views((views.readings(&namings, budget)?, views.survey(&namings))))
        }
    }
}

/// The readings, each with two views at least.
pub(super) fn complete(
    readings: Vec<Reading>,
    part: Part,
    sheet: &Sheet,
    annotations: &[Annotation],
) -> Result<Vec<Reading>> {
    match part {
        Part::InViews => Ok(readings),
        Part::Plate(thickness) => {
            Ok(readings.into_iter().map(|reading| plate::thicken(reading, thickness, &sheet.texts)).collect())
        }
        Part::Turned(refusal) => {
            let turned: Vec<_> =
                readings.into_iter().filter_map(|reading| turned::revolve(reading, annotations)).collect();
            if turned.is_empty() { Err(refusal) } else { Ok(turned) }
        }
    }
}
