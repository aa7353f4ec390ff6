//! Finds how a sheet lies in its picture, from its long lines and the edge of its paper.
//!
//! Most long lines of a drawing are level or upright. Each of those two families meets in a vanishing point, which is
//! at infinity on a scanner.

use std::f64::consts::{FRAC_PI_2, SQRT_2};

use nalgebra::{Matrix3, Rotation2};

use super::ink::CELL;
use super::median;
use crate::geom::{Point2, Vector2, Vector3, left_of};
use crate::sheet::pixels::Pixels;

/// In a photograph, the lines of one family are within this angle (radians) of their mean.
const FAN: f64 = 0.12;
/// Sheets are mostly within this angle of level, so lines there count this many times.
const USUAL_SKEW: f64 = 0.2;
const USUAL_WEIGHT: f64 = 4.0;
/// The longest so many lines of a family propose its vanishing point.
const PROPOSERS: usize = 12;
/// A line of a family misses its direction by less than this many pixels over its length, and this share more.
const MISS: f64 = 0.8;
const MISS_SHARE: f64 = 4e-4;
/// Lines converge only if that explains this many times as much of them, and at least this many.
const CONVERGING: f64 = 1.05;
const FEWEST_CONVERGING: usize = 3;
/// A pose that moves no point by this many pixels is that of an export, whose pixels are better left as they are.
const NEGLIGIBLE: f64 = 0.4;
/// The focal length of a telephone's camera, in longer sides of its picture.
const FOCAL_LENGTH: f64 = 0.8;
/// The proportions of the ISO sheets, and of the two kinds of ANSI sheet.
const PAPERS: [f64; 3] = [SQRT_2, 11.0 / 8.5, 17.0 / 11.0];
/// A camera's guess at those is within this share.
const PAPER_MISS: f64 = 0.06;
/// The table is darker than this share of the paper beside it.
const TABLE: f64 = 0.7;

/// From the squared sheet to the picture. The sheet's origin is the picture's middle, and there a pixel is about a unit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pose {
    pub to_picture: Matrix3<f64>,
}

/// A line as `across = offset + slope * along`.
#[derive(Clone, Copy)]
struct Ray {
    offset: f64,
    slope: f64,
    length: f64,
}

/// The lines whose slope is `slope + spread * offset`, which are those through one point.
#[derive(Clone, Copy, Default)]
struct Family {
    slope: f64,
    spread: f64,
}

impl Pose {
    pub fn of(lines: &[[Point2; 2]], picture: &Pixels, paper: &Pixels) -> Self {
        let middle = Vector2::new(picture.width as f64, picture.height as f64).map(|side| (side / 2.0).floor());
        let skew = Rotation2::new(skew(lines));
        let turned: Vec<_> = lines.iter().map(|ends| ends.map(|end| skew.inverse() * (end - middle))).collect();
        let [level, upright] = [0, 1].map(|axis| Family::of(&rays(&turned, axis)));
        let square_to = |other: Option<Family>| Family { slope: -other.unwrap_or_default().slope, spread: 0.0 };
        let (level, upright) = (level.unwrap_or(square_to(upright)), upright.unwrap_or(square_to(level)));
        let focal_length = FOCAL_LENGTH * picture.longer_side() as f64;
        let axis = |v: Vector3| v / Vector3::new(v.x, v.y, v.z * focal_length).norm();
        let axes = [
            axis(Vector3::new(1.0, level.slope, -level.spread)),
            axis(Vector3::new(upright.slope, 1.0, -upright.spread)),
            Vector3::z(),
        ];
        let pose = Self {
            to_picture: Matrix3::new_translation(&middle) * skew.to_homogeneous() * Matrix3::from_columns(&axes),
        };
        let is_unmoved =
            |corner: Vector2| (pose.in_picture(corner.into()) - middle - corner).coords.norm() < NEGLIGIBLE;
        if [middle, -middle, left_of(middle), -left_of(middle)].into_iter().all(is_unmoved) {
            return Self { to_picture: Matrix3::new_translation(&middle) };
        }
        pose.paper_stretch(paper).map_or(pose, |stretch| pose.stretched(stretch))
    }

    pub fn in_picture(&self, p: Point2) -> Point2 {
        self.to_picture.transform_point(&p)
    }

    /// The pose in which the sheet is this many times as high.
    pub fn stretched(self, times: f64) -> Self {
        Self { to_picture: self.to_picture * Matrix3::new_nonuniform_scaling(&Vector2::new(1.0, 1.0 / times)) }
    }

    /// Whether the sheet lies as only a program lays it, so that its proportions are true.
    pub fn is_export(&self) -> bool {
        self.to_picture.fixed_columns::<2>(0) == Matrix3::identity().fixed_columns::<2>(0)
    }

    /// Whether the picture is a photograph from one side, in which no resolution holds.
    pub fn has_perspective(&self, size: f64) -> bool {
        /// A scanner's feed drifts by less than this share across the sheet.
        const DRIFT: f64 = 5e-3;
        self.to_picture.m31.hypot(self.to_picture.m32) * size > DRIFT
    }

    /// What makes the paper a standard sheet, if all its four edges show.
    fn paper_stretch(&self, paper: &Pixels) -> Option<f64> {
        const RAYS: [f64; 5] = [-0.1, -0.05, 0.0, 0.05, 0.1];
        let size = (CELL * paper.longer_side()) as f64;
        let tone = |p: Point2| {
            let cell = self.in_picture(p) / CELL as f64;
            let is_inside = cell.x >= 0.0
                && cell.y >= 0.0
                && cell.x < (paper.width - 1) as f64
                && cell.y < (paper.height - 1) as f64;
            is_inside.then(|| paper.at(cell))
        };
        let edge = |axis: usize, sign: f64, aside: f64| {
            let at = |step: usize| {
                Point2::from(Vector2::ith(axis, sign * step as f64) + Vector2::ith(1 - axis, aside * size))
            };
            let tones: Vec<_> = (0..size as usize).map_while(|step| tone(at(step))).collect();
            let blur = 4 * CELL;
            let falls = (blur..tones.len()).find(|&k| tones[k] < TABLE * tones[k - blur])?;
            // The paper's tone was made to stop a cell short.
            Some((falls + CELL) as f64)
        };
        let side = |axis: usize, sign: f64| {
            median(RAYS.iter().map(|&aside| edge(axis, sign, aside)).collect::<Option<Vec<_>>>()?)
        };
        let ratio = (side(1, -1.0)? + side(1, 1.0)?) / (side(0, -1.0)? + side(0, 1.0)?);
        let stretches = PAPERS.into_iter().flat_map(|paper| [paper / ratio, 1.0 / paper / ratio]);
        stretches.into_iter().find(|stretch| (stretch - 1.0).abs() <= PAPER_MISS)
    }
}

/// The direction, within an eighth of a turn of level, along and across which most of the lines run.
fn skew(lines: &[[Point2; 2]]) -> f64 {
    let folded = |angle: f64| angle - FRAC_PI_2 * (angle / FRAC_PI_2).round();
    let mut all: Vec<_> = lines.iter().map(|[a, b]| (folded((b.y - a.y).atan2(b.x - a.x)), (b - a).norm())).collect();
    all.sort_by(|a, b| b.1.total_cmp(&a.1));
    let support = |angle: f64| {
        let along = all.iter().map(|line| line.1 * (1.0 - folded(line.0 - angle).abs() / FAN).max(0.0));
        along.sum::<f64>() * if angle.abs() <= USUAL_SKEW { USUAL_WEIGHT } else { 1.0 }
    };
    let proposed = all.iter().take(4 * PROPOSERS).map(|line| (line.0, support(line.0)));
    proposed.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0.0, |best| best.0)
}

/// The lines that run about along an axis, longest first.
fn rays(lines: &[[Point2; 2]], axis: usize) -> Vec<Ray> {
    let ray = |[a, b]: &[Point2; 2]| {
        let slope = (b - a)[1 - axis] / (b - a)[axis];
        Ray { offset: a[1 - axis] - slope * a[axis], slope, length: (b - a).norm() }
    };
    let mut rays: Vec<_> = lines.iter().map(ray).filter(|ray| ray.slope.abs() <= 2.0 * FAN).collect();
    rays.sort_by(|a, b| b.length.total_cmp(&a.length));
    rays
}

impl Family {
    fn of(rays: &[Ray]) -> Option<Self> {
        let proposers = &rays[..rays.len().min(PROPOSERS)];
        let support = |family: &Self| family.members(rays).map(|ray| ray.length).sum::<f64>();
        let best = |families: Vec<Self>| families.into_iter().max_by(|a, b| support(a).total_cmp(&support(b)));
        let parallel = best(proposers.iter().map(|ray| Self { slope: ray.slope, spread: 0.0 }).collect())?;
        let pairs = proposers.iter().enumerate().flat_map(|(k, a)| proposers[..k].iter().map(move |b| [*a, *b]));
        let converging = best(pairs.filter_map(|pair| Self::through(&pair, true)).collect());
        let is_better = |family: &Self| {
            support(family) > CONVERGING * support(&parallel) && family.members(rays).count() >= FEWEST_CONVERGING
        };
        let family = converging.filter(is_better).unwrap_or(parallel);
        Self::through(&family.members(rays).collect::<Vec<_>>(), family.spread != 0.0)
    }

    fn members(&self, rays: &[Ray]) -> impl Iterator<Item = Ray> {
        let miss = |ray: &Ray| (ray.slope - self.slope - self.spread * ray.offset).abs();
        rays.iter().copied().filter(move |ray| miss(ray) <= MISS / ray.length + MISS_SHARE)
    }

    /// The family that is nearest to the rays. A long one's slope is known far better than a short one's.
    fn through(rays: &[Ray], may_converge: bool) -> Option<Self> {
        let mean = |value: &dyn Fn(&Ray) -> f64| {
            rays.iter().map(|ray| value(ray) * ray.length.powi(2)).sum::<f64>()
                / rays.iter().map(|ray| ray.length.powi(2)).sum::<f64>()
        };
        let (offset, slope) = (mean(&|ray| ray.offset), mean(&|ray| ray.slope));
        let variance = mean(&|ray| (ray.offset - offset).powi(2));
        let spread =
            if may_converge { mean(&|ray| (ray.offset - offset) * (ray.slope - slope)) / variance } else { 0.0 };
        // Two lines that are close say little of where they meet.
        let is_sound = !may_converge
            || variance.sqrt() > FAN * rays.first()?.length && (spread * rays[0].length).abs() < 4.0 * FAN;
        (is_sound && slope.is_finite()).then_some(Self { slope: slope - spread * offset, spread })
    }
}
