//! A drawing as the solver takes it: named views of a part's own lines, in millimetres, free of clutter.

mod align;
mod doubt;
mod names;
mod problem;
mod register;
mod rough;
mod scope;
mod seat;

pub use doubt::{Doubt, DoubtKind};
pub use problem::{Problem, ProblemKind};
pub(crate) use scope::{Cut, Scope, Zone};

use crate::geom::{Bounds, BoxTree, Curve2, Frame, Point2, Point3, Tolerance, Vector3};

/// Two or more views of one part.
///
/// The views are registered: a point `p` of the part is at `view.frame.flatten(p)` in every view, and the part's
/// bounding box starts at the origin. So the `left` view, whose right is -Y, has negative abscissae.
#[derive(Clone, Debug, Default)]
pub(crate) struct Drawing {
    pub views: Vec<View>,
    /// How far from its true place the reader believes that a line can be. Zero for exact input.
    pub noise: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct View {
    pub name: String,
    /// Its origin is the origin of space.
    pub frame: Frame,
    /// They may overlap and cross. Where a visible and a hidden line overlap, the visible one counts.
    pub lines: Vec<Line>,
    pub labels: Vec<Label>,
    pub scope: Scope,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Line {
    pub curve: Curve2,
    pub style: Style,
    /// How many edges of the solid lie on the line, if the drawing says.
    pub edges: Option<u32>,
    /// Whether the sheet gives a reason to set it aside. A solid may then explain all of it or none.
    pub doubtful: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Style {
    Visible,
    Hidden,
}

/// The names of the solid's vertices that lie at one point of a view.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Label {
    pub at: Point2,
    pub names: Vec<String>,
    /// Whether the names are in order of depth, nearest to the viewer first.
    pub ordered: bool,
}

/// What the drawing does with edges that cannot be seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Hidden {
    /// Every hidden edge is drawn, dashed.
    Dashed,
    /// Every edge is drawn, and line style says nothing.
    Solid,
    /// Hidden edges may be missing; those that are drawn still count.
    Omitted,
}

/// What each view of a drawing does with edges that cannot be seen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Convention {
    All(Hidden),
    /// A view with any hidden line has all of its own, and the other views leave theirs out.
    PerView,
}

impl Convention {
    /// A section or a partial view need never have its hidden lines.
    pub fn of(self, view: &View) -> Hidden {
        match self {
            _ if !view.scope.is_whole() => Hidden::Omitted,
            Self::All(hidden) => hidden,
            Self::PerView if view.has_hidden_lines() => Hidden::Dashed,
            Self::PerView => Hidden::Omitted,
        }
    }

    /// The loosest that any view has.
    pub fn loosest(self) -> Hidden {
        match self {
            Self::All(hidden) => hidden,
            Self::PerView => Hidden::Omitted,
        }
    }
}

impl From<Hidden> for Convention {
    fn from(hidden: Hidden) -> Self {
        Self::All(hidden)
    }
}

/// How views are placed on a sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Angle {
    /// The top view is below the front view.
    First,
    /// The top view is above the front view.
    Third,
}

/// The six standard views.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Side {
    Front,
    Top,
    Right,
    Left,
    Bottom,
    Back,
}

impl Side {
    pub const ALL: [Self; 6] = [Self::Front, Self::Top, Self::Right, Self::Left, Self::Bottom, Self::Back];

    pub fn name(self) -> &'static str {
        ["front", "top", "right", "left", "bottom", "back"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|side| side.name().eq_ignore_ascii_case(name))
    }

    pub fn frame(self) -> Frame {
        let (x, y, z) = (Vector3::x(), Vector3::y(), Vector3::z());
        let (right, up) = [(x, z), (x, y), (y, z), (-y, z), (x, -y), (-x, z)][self as usize];
        Frame { origin: Point3::origin(), x: right, y: up, z: right.cross(&up) }
    }
}

impl Line {
    pub fn new(curve: Curve2, style: Style) -> Self {
        Self { curve, style, edges: None, doubtful: false }
    }
}

impl View {
    pub fn standard(side: Side, lines: Vec<Line>) -> Self {
        Self::new(side.name(), side.frame(), lines)
    }

    /// A whole view without labels.
    pub fn new(name: impl Into<String>, frame: Frame, lines: Vec<Line>) -> Self {
        Self { name: name.into(), frame, lines, labels: Vec::new(), scope: Scope::default() }
    }

    /// Enlarges the view about the origin of space.
    pub fn scale(&mut self, factor: f64) {
        self.lines.iter_mut().for_each(|line| line.curve = line.curve.mapped(|p| p * factor, |v| v * factor));
        self.labels.iter_mut().for_each(|label| label.at *= factor);
        self.scope.scale(factor);
    }

    /// Doubtful ones do not count: they may be the dashes of a centre line.
    pub fn has_hidden_lines(&self) -> bool {
        self.lines.iter().any(|line| line.style == Style::Hidden && !line.doubtful)
    }

    /// The parts of its lines that lie where it says something.
    pub fn lines_in_scope(&self, near: f64) -> Vec<Line> {
        if self.scope.is_whole() {
            return self.lines.clone();
        }
        let parts = |line: &'_ Line| {
            let parts = self.scope.divide(&line.curve, near).into_iter();
            parts.map(|(_, curve)| Line { curve, ..*line }).collect::<Vec<_>>()
        };
        self.lines.iter().flat_map(parts).collect()
    }

    pub fn bounds(&self) -> Bounds<2> {
        Bounds::all(self.lines.iter().map(|line| line.curve.bounds()))
    }
}

impl Drawing {
    /// About the diagonal of the part.
    pub fn size(&self) -> f64 {
        self.views.iter().map(|view| view.bounds().diagonal()).fold(0.0, f64::max)
    }

    /// The views that show all of the part, with nothing cut away.
    pub fn whole_views(&self) -> impl Iterator<Item = &View> + Clone {
        self.views.iter().filter(|view| view.scope.is_whole())
    }

    pub fn has_sections(&self) -> bool {
        self.views.iter().any(|view| view.scope.is_section())
    }

    /// Whether two whole views look along different lines, so that every edge is drawn in two directions.
    pub fn has_two_whole_views(&self) -> bool {
        let mut sights = self.whole_views().map(|view| view.frame.z);
        sights.next().is_some_and(|first| sights.any(|other| first.cross(&other).norm() > Tolerance::TIGHT))
    }

    pub fn has_splines(&self) -> bool {
        self.views.iter().flat_map(|view| &view.lines).any(|line| matches!(line.curve, Curve2::Spline(_)))
    }

    pub fn is_curved(&self) -> bool {
        self.views.iter().flat_map(|view| &view.lines).any(|line| !line.curve.is_line())
    }

    /// Whether a program seems to have drawn every hidden line: two views have some, and there are splines, or dashes
    /// under a visible line.
    pub fn seems_computed(&self) -> bool {
        let near = Tolerance::tight(self.size()).point;
        let has_covered_dashes = |view: &View| {
            let (visible, hidden): (Vec<_>, Vec<_>) = view.lines.iter().partition(|line| line.style == Style::Visible);
            let tree = BoxTree::new(visible.iter().map(|line| line.curve.bounds().grown(near)));
            let is_inked = |p: Point2| {
                tree.matching(|b| b.contains(&p)).into_iter().any(|k| visible[k].curve.distance(&p) <= near)
            };
            hidden.iter().any(|line| [0.13, 0.47, 0.89].into_iter().all(|t| is_inked(line.curve.at(t))))
        };
        let dashed: Vec<_> = self.views.iter().filter(|view| view.has_hidden_lines()).collect();
        dashed.len() > 1 && (self.has_splines() || dashed.into_iter().all(has_covered_dashes))
    }

    pub fn has_hidden_lines(&self) -> bool {
        self.views.iter().any(View::has_hidden_lines)
    }
}
