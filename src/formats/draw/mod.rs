//! Sheets of views as DXF and SVG. `page` places the views, and each format writes the same page.

mod course;
mod cutting_line;
mod dxf;
pub(crate) mod hatching;
mod options;
mod page;
mod projection;
mod section;
mod survey;
mod svg;

pub(crate) use options::triple;
pub use options::{CuttingPlane, NamedView, ProjectOptions, SectionOffset};
use page::Page;
pub use projection::Projection;
pub(crate) use survey::{backdrop_address, survey, surveyed_area};

use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::solid::Solid;
use crate::geom::{Frame, Point3, Tolerance, Vector3};
use crate::sheet::drawing::{Angle, Drawing, Line, Problem, Side, Style, View};
use crate::verify::{self, Tangents};

/// A sheet in millimetres at 1:1, as DXF R2000.
pub(crate) fn dxf(drawing: &Drawing, angle: Angle) -> String {
    Page::new(drawing, angle).dxf()
}

/// A sheet in millimetres at 1:1, as an `svg` element that is also a whole file. Problems are marked and numbered.
pub(crate) fn svg(drawing: &Drawing, angle: Angle, problems: &[Problem]) -> String {
    Page::new(drawing, angle).marked(problems).svg()
}

/// A sheet as it was read, as DXF R2000.
pub(crate) fn survey_dxf(survey: &crate::sheet::layout::Survey) -> String {
    Page::of_survey(survey).dxf()
}

/// The front, top and right views of a solid.
pub(crate) fn three_views(solid: &Solid, budget: &Budget) -> Result<Drawing> {
    let tolerance = Tolerance::tight(verify::bounds(solid).diagonal());
    let view = |side: Side| {
        Ok(View::standard(side, verify::view(solid, &side.frame(), tolerance, Tangents::Omitted, budget)?))
    };
    Ok(Drawing {
        views: [Side::Front, Side::Top, Side::Right].map(view).into_iter().collect::<Result<_>>()?,
        noise: 0.0,
    })
}

/// The isometric view of a solid, with tangent edges and without hidden lines.
pub(crate) fn isometric(solid: &Solid, tolerance: Tolerance, budget: &Budget) -> Result<View> {
    let frame = Frame::new(Point3::origin(), Vector3::new(1.0, -1.0, 1.0), Vector3::new(1.0, 1.0, 0.0));
    let mut lines = verify::view(solid, &frame, tolerance, Tangents::Drawn, budget)?;
    lines.retain(|line| line.style == Style::Visible);
    Ok(titled("isometric", frame, lines))
}

fn titled(name: &str, frame: Frame, lines: Vec<Line>) -> View {
    View { name: name.to_owned(), frame, ..View::standard(Side::Front, lines) }
}

/// The isometric view of a solid as SVG.
pub(crate) fn picture(solid: &Solid, budget: &Budget) -> Result<String> {
    let view = isometric(solid, Tolerance::tight(verify::bounds(solid).diagonal()), budget)?;
    let mut page = Page::new(&Drawing { views: vec![view], noise: 0.0 }, Angle::Third);
    page.captions.clear();
    Ok(page.svg())
}
