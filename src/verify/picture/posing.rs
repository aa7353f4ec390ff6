//! The search for the pose in which a solid is most like a figure. The first pose that agrees ends it.

use std::f64::consts::TAU;

use super::model::Model;
use super::overlay::{self, Overlay};
use super::pose::{self, Attitude, Pose, Turning};
use super::{Figure, Likeness, STAGE, attitudes, outline};
use crate::base::budget::Budget;
use crate::base::error::Result;
use crate::geom::Vector3;

/// Unmatched lines that add up to no more than this share of the figure's diagonal are the crumbs of printing.
const CRUMBS: f64 = 0.025;
/// From this share they are a feature: the rim of a hole that is a fortieth of the figure across.
const PLAIN: f64 = 0.07;
/// A figure is not of this solid, or not in this pose, if more than this share of the lines of both are unmatched.
const FOREIGN: f64 = 0.5;
/// A pose is not projected if its creases fall this much worse than those of the best, or worse than the least.
const OUTDONE: f64 = 0.75;
const LEAST_PROMISE: f64 = 0.35;
/// A cube has the same outline in so many attitudes.
const MOST_POSES: usize = 48;
/// A round outline is tried at so many turns about its axis, and the best few are kept.
const SPINS: usize = 180;
const SPINS_KEPT: usize = 2;
/// Attitudes whose matrices differ by less than this, about two degrees, settle in the same pose.
const NEAR: f64 = 0.05;
/// Within this they draw the same lines, to well within the reach of a comparison.
const SAME: f64 = 0.003;
/// A pose whose scale changes by this share as it settles has slid onto the wrong lines.
const SHRUNK: f64 = 0.05;
/// A line of sight is square to an axis if it leans less than this, about three degrees.
const SQUARE: f64 = 0.05;
/// An auxiliary view is at the scale of the others, to this share.
const SAME_SCALE: f64 = 0.01;

/// The best likeness and its attitude, or `None` if no pose fits. A `known` attitude is tried first.
pub(super) fn best(
    model: &Model,
    figure: &Figure,
    known: Option<Attitude>,
    budget: &Budget,
) -> Result<Option<(Likeness, Attitude)>> {
    let mut search = Search { model, figure, budget, tried: Vec::new(), best: None };
    search.run(known)?;
    Ok(search.best)
}

struct Search<'a> {
    model: &'a Model<'a>,
    figure: &'a Figure,
    budget: &'a Budget,
    /// The attitudes that were projected, and the promise of each.
    tried: Vec<(Attitude, f64)>,
    best: Option<(Likeness, Attitude)>,
}

impl Search<'_> {
    fn agrees(&self) -> bool {
        matches!(self.best, Some((Likeness::Agrees, _)))
    }

    fn run(&mut self, known: Option<Attitude>) -> Result<()> {
        let usual = [attitudes::isometric()].into_iter().chain(self.figure.suggested.iter().copied());
        let stages = known.map(|attitude| vec![attitude]).into_iter();
        let mut fitting = Vec::new();
        for stage in stages.chain(usual.map(|attitude| attitudes::variants(attitude).collect())) {
            let poses = self.fitting(stage, Turning::Fixed);
            self.try_best(&poses, Turning::Fixed)?;
            if self.agrees() {
                return Ok(());
            }
            fitting.extend(poses);
        }
        let found = self.fitting(attitudes::promising(self.model, &self.figure.outline), Turning::Free);
        for pose in found {
            self.budget.check(STAGE)?;
            if !fitting.iter().any(|other| apart(&other.attitude, &pose.attitude) < NEAR) {
                fitting.extend(self.fitting(attitudes::variants(pose.attitude), Turning::Fixed));
            }
        }
        let spun = self.spun(&fitting)?;
        fitting.extend(spun);
        self.try_best(&fitting, Turning::Free)
    }

    fn fitting(&self, attitudes: impl IntoIterator<Item = Attitude>, turning: Turning) -> Vec<Pose> {
        let fit = |attitude| outline::fit(self.model, &self.figure.outline, attitude, turning);
        attitudes.into_iter().filter_map(fit).collect()
    }

    /// An outline does not say how far a round part is turned about its axis. These are the turns that promise most.
    fn spun(&self, poses: &[Pose]) -> Result<Vec<Pose>> {
        let (mut spun, mut axes) = (Vec::new(), Vec::<Vector3>::new());
        for (pose, axis) in poses.iter().flat_map(|pose| (0..3).map(move |k| (pose, Vector3::ith(k, 1.0)))) {
            self.budget.check(STAGE)?;
            let turned = |step: usize| {
                let attitude = pose.attitude * Attitude::new(axis * (TAU * step as f64 / SPINS as f64));
                let drift = pose.image(&self.model.middle) - Pose { attitude, ..*pose }.image(&self.model.middle);
                Pose { attitude, shift: pose.shift + drift, ..*pose }
            };
            let is_new = axes.iter().all(|other| (other - pose.attitude * axis).norm() > NEAR);
            // No polygon with few sides comes back to itself after a seventh of a turn.
            if !is_new || self.fitting([turned(SPINS / 7).attitude], Turning::Fixed).is_empty() {
                continue;
            }
            axes.push(pose.attitude * axis);
            let turns: Vec<_> = (0..SPINS).map(turned).collect();
            spun.extend(self.ranked(&turns).into_iter().take(SPINS_KEPT).map(|(pose, _)| pose));
        }
        Ok(spun)
    }

    /// The poses that may be of a picture, each with its promise, the best first.
    fn ranked(&self, poses: &[Pose]) -> Vec<(Pose, f64)> {
        let possible = poses.iter().filter(|pose| is_pictorial(pose) || self.is_auxiliary(pose));
        let mut ranked: Vec<_> = possible.map(|pose| (*pose, self.model.promise(pose, self.figure))).collect();
        ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
        ranked
    }

    fn try_best(&mut self, poses: &[Pose], turning: Turning) -> Result<()> {
        for (pose, promise) in self.ranked(poses).into_iter().take(MOST_POSES) {
            self.budget.check(STAGE)?;
            let bar = self.tried.iter().map(|tried| OUTDONE * tried.1).fold(LEAST_PROMISE, f64::max);
            if self.agrees() || promise < bar {
                break;
            }
            let pose = self.model.settled(pose, self.figure, turning);
            if self.tried.iter().any(|tried| apart(&tried.0, &pose.attitude) < SAME) || !self.keeps_outline(&pose) {
                continue;
            }
            self.tried.push((pose.attitude, promise));
            let overlay = overlay::overlay(self.model, &pose, self.figure, self.budget)?;
            let likeness = self.likeness(&pose, overlay);
            if likeness < self.best.map_or(Likeness::Unlike, |best| best.0) {
                self.best = Some((likeness, pose.attitude));
            }
        }
        Ok(())
    }

    /// Whether settling has left the solid about the size of the figure.
    fn keeps_outline(&self, pose: &Pose) -> bool {
        let fitted = outline::fit(self.model, &self.figure.outline, pose.attitude, Turning::Fixed);
        fitted.is_some_and(|fitted| (pose.scale / fitted.scale - 1.0).abs() < SHRUNK)
    }

    fn likeness(&self, pose: &Pose, Overlay { unmatched, total }: Overlay) -> Likeness {
        if unmatched <= CRUMBS && (is_pictorial(pose) || self.is_auxiliary(pose)) {
            Likeness::Agrees
        } else if !is_pictorial(pose) || unmatched > FOREIGN * total {
            // A section, a flat pattern or a partial view can have the outline of a view, and rightly other lines.
            Likeness::Unlike
        } else if unmatched < PLAIN {
            Likeness::Close
        } else {
            Likeness::Differs
        }
    }

    fn is_auxiliary(&self, pose: &Pose) -> bool {
        axes_across(pose) == 1 && (pose.scale * self.figure.size - 1.0).abs() <= SAME_SCALE
    }
}

/// How many of the solid's axes are square to the line of sight.
fn axes_across(pose: &Pose) -> usize {
    pose::sight(&pose.attitude).iter().filter(|lean| lean.abs() < SQUARE).count()
}

fn is_pictorial(pose: &Pose) -> bool {
    axes_across(pose) == 0
}

fn apart(a: &Attitude, b: &Attitude) -> f64 {
    (a.matrix() - b.matrix()).norm()
}
