//! Takes away what later paint hides: a wipeout, a white fill, a white line.
//!
//! Some covers only interrupt a line, and any reader of the drawing sees it go on: the backing of a label, and the
//! white edging of a line that crosses it. These take away only the marks that they hide whole.

use std::rc::Rc;

use super::{Painted, ROUNDED_BY, Turn, bounds_of};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::formats::read::STAGE;
use crate::formats::read::clip::{self, Area, Rule};
use crate::geom::{Bounds, BoxTree, Curve2, Point2, Polygon, Tolerance, left_of, unit};
use crate::sheet::marks::{Mark, Role, Text};

/// A line shows if there is ink this share of its width from its middle. So a cover as wide as the line hides it.
const FLANK: f64 = 0.4;
/// Where a stretch is probed. Its ends are on a cover's border.
const PROBES: [f64; 3] = [0.2, 0.5, 0.8];
/// A white line that hides less than this many times its width of another only crosses it.
const CROSSING: f64 = 4.0;
/// The backing of a label is no more than this many times as high as its letters.
const LABEL_ROWS: f64 = 5.0;
/// And where those are drawn, no higher than this share of the sheet's diagonal.
const HIGHEST_LABEL: f64 = 0.04;
/// Drawn letters keep this share of its height from its border.
const LABEL_MARGIN: f64 = 0.02;

pub(super) struct Cover {
    area: Area,
    clips: Vec<Rc<Area>>,
    turn: Turn,
    /// A line goes on under it for this far. Zero if it erases.
    bridged: f64,
}

impl Cover {
    pub fn new(area: Area, clips: Vec<Rc<Area>>, turn: Turn) -> Self {
        Self { area, clips, turn, bridged: 0.0 }
    }

    /// What a line of the paper's colour hides, if it is opaque and continuous.
    pub fn of_line(line: &Painted) -> Option<Self> {
        /// Its curves are followed to this share of its width.
        const ACCURACY: f64 = 0.05;
        let width = line.mark.width.filter(|&width| width > 0.0 && line.is_opaque && line.mark.dashes.is_empty())?;
        let strip = |ends: &[Point2]| {
            let along = unit(ends[1] - ends[0]) * (width / 2.0);
            let (from, to, aside) = (ends[0] - along, ends[1] + along, left_of(along));
            let outline = Polygon { corners: vec![from - aside, to - aside, to + aside, from + aside] };
            (outline.sides().map(|[a, b]| Curve2::Line(a, b)).collect(), Rule::NonZero)
        };
        let error = (ACCURACY * width).max(Tolerance::TIGHT * line.bounds.diagonal());
        let polylines: Vec<_> = line.mark.curves.iter().map(|curve| curve.polyline(error)).collect();
        let area = Area::new(polylines.iter().flat_map(|points| points.windows(2)).map(strip).collect());
        Some(Self { area, clips: line.clips.clone(), turn: line.turn, bridged: CROSSING * width })
    }

    fn areas(&self) -> impl Iterator<Item = &Area> {
        [&self.area].into_iter().chain(self.clips.iter().map(Rc::as_ref))
    }

    fn hides(&self, p: &Point2) -> bool {
        self.area.bounds.contains(p) && self.areas().all(|area| area.contains(p))
    }

    /// Whether a text that fills much of it is written on it.
    fn backs_text(&self, texts: &[(Turn, Text)], places: &BoxTree<2>) -> bool {
        let height = self.area.bounds.extent().min();
        let mut within = places.meeting(&self.area.bounds).into_iter().map(|k| &texts[k]);
        within.any(|(turn, text)| *turn > self.turn && height <= LABEL_ROWS * text.height)
    }

    /// Whether what is painted next stands free within it, as drawn lettering does.
    fn backs_lettering(&self, painted: &[Painted], sheet: &Bounds<2>) -> bool {
        let (bounds, height) = (self.area.bounds, self.area.bounds.extent().min());
        if height > HIGHEST_LABEL * sheet.diagonal() {
            return false;
        }
        let later = &painted[painted.partition_point(|item| item.turn <= self.turn)..];
        let outer = bounds.grown(LABEL_MARGIN * height);
        let run = later.iter().take_while(|item| encloses(&outer, &item.bounds));
        let letters = Bounds::all(run.map(|item| item.bounds));
        !letters.is_empty()
            && encloses(&bounds.grown(-LABEL_MARGIN * height), &letters)
            && height <= LABEL_ROWS * letters.extent().max()
    }
}

fn encloses(outer: &Bounds<2>, inner: &Bounds<2>) -> bool {
    outer.contains(&inner.low) && outer.contains(&inner.high)
}

pub(super) struct Covers {
    all: Vec<Cover>,
    tree: BoxTree<2>,
    on_paper: bool,
}

impl Covers {
    pub fn new(mut all: Vec<Cover>, painted: &[Painted], texts: &[(Turn, Text)], on_paper: bool) -> Self {
        if !all.is_empty() {
            let places = BoxTree::new(texts.iter().map(|(_, text)| Bounds::around(text.at, 0.0)));
            let sheet = Bounds::all(painted.iter().map(|item| item.bounds));
            for cover in all.iter_mut().filter(|cover| cover.bridged == 0.0) {
                if cover.backs_text(texts, &places) || cover.backs_lettering(painted, &sheet) {
                    cover.bridged = f64::INFINITY;
                }
            }
        }
        Self { tree: BoxTree::new(all.iter().map(|cover| cover.area.bounds)), all, on_paper }
    }

    /// Whether the middle of a text is hidden. A white line hides none.
    pub fn hide(&self, at: &Point2, turn: Turn) -> bool {
        let is_fill = |cover: &Cover| !cover.bridged.is_normal();
        self.over(&Bounds::around(*at, 0.0), turn).into_iter().any(|cover| is_fill(cover) && cover.hides(at))
    }

    /// What is left of a mark that was painted at `turn`. A filled or hatched shape stays whole unless all is hidden.
    pub fn leave(&self, mark: Mark, turn: Turn, budget: &Budget) -> Result<Vec<Mark>> {
        let over = if self.all.is_empty() { Vec::new() } else { self.over(&bounds_of(&mark), turn) };
        let Some(error) = over.iter().map(|cover| cover.area.error()).reduce(f64::max) else { return Ok(vec![mark]) };
        let width = mark.width.filter(|_| self.on_paper).unwrap_or(0.0);
        let flank = if self.on_paper { (FLANK * width).max(ROUNDED_BY / 2.0) } else { 2.0 * error };
        let mut pieces = Vec::new();
        for curve in &mark.curves {
            budget.check(STAGE)?;
            pieces.extend(stretches(curve, &self.over(&curve.bounds().grown(flank), turn), flank));
        }
        if pieces.iter().all(|(bridged, _)| bridged.is_some()) {
            return Ok(Vec::new());
        }
        let mut judged = Vec::new();
        for run in pieces.chunk_by(|a, b| a.0 == b.0) {
            let length: f64 = run.iter().map(|(_, piece)| piece.length()).sum();
            let shows = run[0].0.is_none_or(|bridged| length <= bridged.max(flank));
            judged.extend(run.iter().map(|(_, piece)| (shows, piece.clone())));
        }
        if matches!(mark.role, Role::Fill | Role::Hatch) || judged.iter().all(|(shows, _)| *shows) {
            return Ok(vec![mark]);
        }
        // A stub that is no longer than it is wide is lost in the line on which it ends.
        let is_stub = |mark: &Mark| mark.curves.iter().map(Curve2::length).sum::<f64>() <= width.max(flank);
        Ok(clip::chains(&mark, &judged).filter(|mark| !is_stub(mark)).collect())
    }

    fn over(&self, bounds: &Bounds<2>, turn: Turn) -> Vec<&Cover> {
        self.tree.meeting(bounds).into_iter().map(|k| &self.all[k]).filter(|cover| cover.turn > turn).collect()
    }
}

/// A curve in pieces. With each that is hidden comes how far it may be bridged.
fn stretches(curve: &Curve2, covers: &[&Cover], flank: f64) -> Vec<(Option<f64>, Curve2)> {
    let verdict = |[from, to]: [f64; 2]| {
        let is_hidden_at = |share: f64| {
            let t = from + (to - from) * share;
            let (at, aside) = (curve.at(t), left_of(curve.tangent(t)) * flank);
            [at, at + aside, at - aside].iter().all(|p| covers.iter().any(|cover| cover.hides(p)))
        };
        let middle = curve.at(from.midpoint(to));
        let bridged = covers.iter().filter(|cover| cover.hides(&middle)).map(|cover| cover.bridged).reduce(f64::min);
        bridged.filter(|_| PROBES.into_iter().any(is_hidden_at))
    };
    let stops = covers.iter().flat_map(|cover| cover.areas()).flat_map(|area| area.crossings(curve));
    clip::divided(curve, stops.collect(), verdict)
}
