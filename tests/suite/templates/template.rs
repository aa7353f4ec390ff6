//! The choices that make one office's sheets differ from another's.

use orthosat::Angle;

use super::parts::Part;
use crate::dice::Dice;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Svg,
    Dxf,
    Pdf,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum HiddenLines {
    Dashed,
    /// Each dash is a stroke of its own.
    Loose,
    LeftOut,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Border {
    None,
    Single,
    Double,
    /// Double, with ticks and letters between the two.
    Zoned,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Arrowheads {
    Filled,
    Open,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CentreMarks {
    /// Long and short dashes that reach past the circle.
    Chain,
    /// A short continuous cross.
    Cross,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CuttingLine {
    /// Thick strokes at the ends and the corners, and nothing between them.
    Ends,
    /// The same, with a thin chain line between them.
    ThickEndedChain,
    Chain,
    Dashed,
    /// A long dash and two short ones.
    Phantom,
}

#[derive(Clone, Copy, Debug)]
pub struct Picture {
    /// The direction of the viewer.
    pub from: [f64; 3],
    pub up: [f64; 3],
    pub scale: f64,
    /// Whether it is level with the front view, or else with the gap between that and the top view.
    pub is_level: bool,
}

#[derive(Clone, Debug)]
pub struct Template {
    pub format: Format,
    /// The widths of the outline and of annotation.
    pub pens: [f64; 2],
    pub layers: bool,
    pub hidden: HiddenLines,
    pub border: Border,
    pub title_block: bool,
    pub revision_table: bool,
    pub logo: bool,
    /// `None` for a sheet without dimensions.
    pub dimensions: Option<Arrowheads>,
    pub centre_marks: Option<CentreMarks>,
    pub cutting_line: CuttingLine,
    pub notes: bool,
    pub balloon: bool,
    /// A drawn length over the true one.
    pub scale: f64,
    pub angle: Angle,
    pub states_angle: bool,
    pub side_view: bool,
    /// The gaps between the views, across and up.
    pub spacing: [f64; 2],
    /// What coordinates are rounded to.
    pub grid: f64,
    pub picture: Option<Picture>,
}

/// A grid that is as good as exact.
const FINE: f64 = 1e-6;

impl Template {
    /// Two exact views in third angle, and nothing else.
    pub fn plain() -> Self {
        Self {
            format: Format::Dxf,
            pens: [0.5, 0.25],
            layers: true,
            hidden: HiddenLines::Dashed,
            border: Border::None,
            title_block: false,
            revision_table: false,
            logo: false,
            dimensions: None,
            centre_marks: None,
            cutting_line: CuttingLine::Chain,
            notes: false,
            balloon: false,
            scale: 1.0,
            angle: Angle::Third,
            states_angle: true,
            side_view: false,
            spacing: [30.0; 2],
            grid: FINE,
            picture: None,
        }
    }

    /// Any template on which the part is still determined.
    pub fn random(dice: &mut Dice, part: &Part) -> Self {
        let hidden = [HiddenLines::Dashed, HiddenLines::Loose, HiddenLines::LeftOut, HiddenLines::LeftOut];
        let border = dice.pick(&[Border::None, Border::Single, Border::Double, Border::Zoned]);
        let is_framed = border != Border::None;
        let template = Self {
            format: dice.pick(&[Format::Svg, Format::Dxf, Format::Pdf]),
            pens: dice.pick(&[[0.7, 0.35], [0.5, 0.25], [0.25, 0.18], [0.25, 0.25]]),
            layers: dice.toss(),
            hidden: dice.pick(if part.needs_hidden_lines { &hidden[..2] } else { &hidden }),
            border,
            title_block: dice.pick(&[true, true, false]) && is_framed,
            revision_table: dice.toss() && is_framed,
            logo: dice.toss() && is_framed,
            dimensions: dice.pick(&[None, Some(Arrowheads::Filled), Some(Arrowheads::Open)]),
            centre_marks: dice.pick(&[None, Some(CentreMarks::Chain), Some(CentreMarks::Cross)]),
            cutting_line: CuttingLine::Chain,
            notes: dice.toss(),
            balloon: dice.toss(),
            scale: dice.pick(&[1.0, 1.0, 0.5, 2.0]),
            angle: dice.pick(&[Angle::First, Angle::Third]),
            states_angle: dice.toss(),
            side_view: dice.toss() || part.needs_side_view,
            spacing: [0, 1].map(|_| 22.0 + 28.0 * dice.share()),
            grid: dice.pick(&[FINE, FINE, 0.01, 25.4 / 720.0]),
            picture: Some(Picture::random(dice)).filter(|_| dice.toss()),
        };
        // A CAD file is at full size unless its dimensions say otherwise.
        let is_full_size = template.format == Format::Dxf && template.dimensions.is_none();
        Self { scale: if is_full_size { 1.0 } else { template.scale }, ..template }
    }

    /// The template without the variations that are not read reliably. Each line here is a limit of the reader.
    pub fn readable(mut self) -> Self {
        // On a grid of 720 dots to the inch, or in a small rounded PDF, a size can miss its round value.
        let is_small_pdf = self.format == Format::Pdf && self.scale < 1.0;
        self.grid = self.grid.min(if is_small_pdf { FINE } else { 0.01 });
        // In the outline's own pen, a hidden line that is one dash long looks like a visible one.
        if self.hidden == HiddenLines::Loose && !self.layers && self.pens[0] == self.pens[1] {
            self.hidden = HiddenLines::Dashed;
        }
        if let Some(picture) = &mut self.picture {
            // A figure of less than a third of a view's size is not taken for a picture.
            picture.scale = picture.scale.max(0.4 * self.scale);
        }
        self
    }

    /// A coordinate as the file has it.
    pub fn number(&self, value: f64) -> String {
        format!("{:.6}", (value / self.grid).round() * self.grid)
    }
}

impl Picture {
    /// Isometric, dimetric or trimetric, from any corner and with any axis up.
    fn random(dice: &mut Dice) -> Self {
        let from = dice.pick(&[[1.0; 3], [1.0; 3], [1.0, 2.6, 1.0], [0.5, 0.8, 0.4]]);
        Self {
            from: from.map(|lean| lean * dice.pick(&[1.0, -1.0])),
            up: dice.pick(&[[0.0, 0.0, 1.0], [0.0, 1.0, 0.0], [1.0, 0.0, 0.0]]),
            scale: dice.pick(&[0.6, 0.8165, 1.0]),
            is_level: dice.toss(),
        }
    }
}
