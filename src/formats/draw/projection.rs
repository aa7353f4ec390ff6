//! The views of a model that a user asked for.

use nalgebra::{Isometry3, UnitQuaternion};

use super::course::Course;
use super::page::Layer;
use super::section::Section;
use super::{NamedView, Page, ProjectOptions};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::geom::solid::Solid;
use crate::geom::{Bounds, Curve2, Frame, Point3, Tolerance, Vector3, unit};
use crate::sheet::drawing::{Drawing, Hidden, Style, View};
use crate::sheet::layout::Scale;
use crate::verify::{self, Tangents};

/// The views of a solid, ready to be written as a sheet.
///
/// ```
/// # use orthosat::{Budget, ProjectOptions, Projection, Solid};
/// let solid = Solid::open("fixtures/models/step-block.off")?;
/// let mut options = ProjectOptions::default();
/// options.section = "y=10".parse().ok();
/// let svg = Projection::of(&solid, &options, &Budget::default())?.to_svg();
/// assert!(svg.contains(">A-A</text>"));
/// # Ok::<(), orthosat::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Projection {
    drawing: Drawing,
    /// What the last view has besides its lines, if it is a section.
    section: Option<Section>,
    options: ProjectOptions,
}

impl Projection {
    /// Turns the solid, puts its bounding box at the origin, and draws it.
    ///
    /// # Errors
    ///
    /// [`Error::Input`] if an angle or a direction cannot be used or the cutting plane misses the solid, and
    /// [`Error::Stopped`] if the budget runs out.
    pub fn of(solid: &Solid, options: &ProjectOptions, budget: &Budget) -> Result<Self, Error> {
        budget.begin("drawing the views")?;
        let angles = [options.roll, options.pitch, options.yaw].map(f64::to_radians);
        if !angles.iter().all(|angle| angle.is_finite()) {
            return Err(Error::input("yaw, pitch and roll are finite numbers of degrees"));
        }
        let turn = UnitQuaternion::from_euler_angles(angles[0], angles[1], angles[2]);
        let turned = solid.moved(&Isometry3::from_parts(Vector3::zeros().into(), turn));
        let bounds = verify::bounds(&turned);
        let solid = turned.moved(&(-bounds.low.coords).into());
        let course = course(options, &verify::bounds(&solid))?;
        let drafter = Drafter { solid, tolerance: Tolerance::tight(bounds.diagonal()), options, budget };
        let mut views =
            named(options, course.as_ref()).into_iter().map(|view| drafter.named(view)).collect::<Result<Vec<_>>>()?;
        if let Some(normal) = options.normal {
            views.push(drafter.view("auxiliary", frame(normal.into(), options.up)?)?);
        }
        let (view, section) = course.map(|course| drafter.section(course)).transpose()?.unzip();
        views.extend(view);
        Ok(Self { drawing: Drawing { views, ..Drawing::default() }, section, options: options.clone() })
    }

    /// Whether there is a section and other views, none of which can show where it is cut.
    pub(crate) fn lacks_cutting_line(&self) -> bool {
        let views = &self.drawing.views;
        let is_shown = |section: &Section| views.iter().any(|view| section.course.is_edge_on(&view.frame));
        views.len() > 1 && !self.section.as_ref().is_none_or(is_shown)
    }

    /// The sheet as DXF R2000, at true size, with a layer for each kind of line.
    pub fn to_dxf(&self) -> String {
        self.page(None).dxf()
    }

    /// The sheet as SVG, in millimetres of paper.
    pub fn to_svg(&self) -> String {
        self.page(self.options.scale).svg()
    }

    /// The views as a JSON drawing. It is always at true size, and a section has its cut and its hatching as data.
    pub fn to_json(&self) -> String {
        crate::formats::read::json::to_string(&self.drawing)
    }

    fn page(&self, scale: Option<Scale>) -> Page {
        let enlargement = scale.map_or(1.0, |scale| scale.enlargement);
        let scaled = |curve: &Curve2| curve.mapped(|p| p / enlargement, |v| v / enlargement);
        let mut drawing = self.drawing.clone();
        drawing.views.iter_mut().flat_map(|view| &mut view.lines).for_each(|line| line.curve = scaled(&line.curve));
        let mut page = Page::without_notes(&drawing, self.options.angle);
        if let Some(Section { mut course, hatching }) = self.section.clone() {
            course.scale(1.0 / enlargement);
            page.add(drawing.views.len() - 1, Layer::Hatch, &hatching.iter().map(scaled).collect::<Vec<_>>());
            page.mark_section(&drawing.views, &course);
        }
        page.note_angle(&drawing, self.options.angle);
        scale.iter().for_each(|scale| page.note(&format!("SCALE {scale}")));
        page
    }
}

fn course(options: &ProjectOptions, part: &Bounds<3>) -> Result<Option<Course>> {
    match options.section {
        Some(plane) => Course::new(plane, frame(plane.normal, options.up)?, options, part).map(Some),
        None if options.half.is_none() && options.offsets.is_empty() => Ok(None),
        None => Err(Error::input("a half or an offset section needs the plane of the section")),
    }
}

/// The named views to draw, each once. A half or an offset section cannot be read without its cutting line.
fn named(options: &ProjectOptions, course: Option<&Course>) -> Vec<NamedView> {
    let (views, usual) = (&options.views, [NamedView::Front, NamedView::Top, NamedView::Right]);
    match course {
        None if views.is_empty() && options.normal.is_none() => usual.into(),
        Some(course) if views.is_empty() && course.across.is_some() => {
            usual.into_iter().filter(|view| view.side().is_some_and(|side| course.is_edge_on(&side.frame()))).collect()
        }
        _ => (0..views.len()).filter(|&k| !views[..k].contains(&views[k])).map(|k| views[k]).collect(),
    }
}

fn frame(normal: Vector3, up: Option<[f64; 3]>) -> Result<Frame> {
    if !normal.norm().is_normal() {
        return Err(Error::input("the view's normal has no direction"));
    }
    let right = |up: Vector3| Some(unit(up).cross(&unit(normal))).filter(|right| right.norm() > Tolerance::TIGHT);
    let right = up.map_or_else(|| right(Vector3::z()).or(right(Vector3::y() * normal.z)), |up| right(up.into()));
    let right = right.ok_or_else(|| Error::input("the up direction is zero, or along the line of sight"))?;
    Ok(Frame::new(Point3::origin(), normal, right))
}

pub(super) struct Drafter<'a> {
    pub solid: Solid,
    pub tolerance: Tolerance,
    options: &'a ProjectOptions,
    pub budget: &'a Budget,
}

impl Drafter<'_> {
    pub fn tangents(&self) -> Tangents {
        if self.options.tangent_edges { Tangents::Drawn } else { Tangents::Omitted }
    }

    fn named(&self, view: NamedView) -> Result<View> {
        match view.side() {
            Some(side) => self.view(side.name(), side.frame()),
            None => super::isometric(&self.solid, self.tolerance, self.budget),
        }
    }

    fn view(&self, name: &str, frame: Frame) -> Result<View> {
        let mut lines = verify::view(&self.solid, &frame, self.tolerance, self.tangents(), self.budget)?;
        match self.options.hidden {
            Hidden::Dashed => {}
            Hidden::Solid => lines.iter_mut().for_each(|line| line.style = Style::Visible),
            Hidden::Omitted => lines.retain(|line| line.style == Style::Visible),
        }
        Ok(super::titled(name, frame, lines))
    }
}
