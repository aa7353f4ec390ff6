//! Solves one subject under one set of assumptions: enumerates the models, and verifies the best by re-projection.

use num_bigint::BigUint;

use super::stages::{Assumptions, Built, Sketch, Subject};
use super::{Choice, Count, Options, Report, Solution, Status};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::{limits, parallel};
use crate::candidates::faces::FaceId;
use crate::geom::Bounds;
use crate::sat::decode::{Ranked, Shape};
use crate::sat::enumerate::{self, Quota, Space};
use crate::verify::Verifier;

/// The share of the remaining time that the search for more models may take. The rest is for verifying them.
pub(super) const SEARCH_SHARE: f64 = 0.6;

const VERIFYING: &str = "verifying solids";
const VERIFIED_AT_ONCE: usize = 32;

enum Verdict {
    Passed(Box<Solution>),
    /// It fails re-projection.
    Rejected,
    /// It has more bodies than were asked for.
    Unwanted,
}

/// What the user wants of the solids.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The best, and their number if that is cheap.
    List,
    /// Their number.
    Count,
}

pub(super) struct Attempt {
    pub report: Report,
    pub built: Built,
    pub space: Option<Space>,
    pub assumed: Assumptions,
}

pub(super) fn run(sketch: Sketch, goal: Goal, options: &Options, budget: &Budget) -> Result<Attempt> {
    let (subject, assumed) = (sketch.subject, sketch.assumed);
    let built = sketch.build(false, options, budget)?;
    let quota = match (goal, options.limit) {
        (Goal::List, Some(limit)) => Quota { most: limit.max(limits::MODELS_WHEN_LISTING), best: limit.max(1) },
        _ => Quota { most: limits::MOST_MODELS, best: 0 },
    };
    let space = enumerate::models(&built.formula, quota, &budget.share(SEARCH_SHARE))?;
    let mut attempt = Attempt { report: blank_report(subject, assumed, &built), built, space: None, assumed };
    if let Some(space) = &space {
        attempt.list(subject, space, goal, options, budget)?;
    }
    Ok(Attempt { space, ..attempt })
}

pub(super) fn blank_report(subject: Subject, assumed: Assumptions, built: &Built) -> Report {
    let hidden = matches!(subject, Subject::Drawing(_)).then_some(assumed.hidden);
    let tolerance = assumed.tolerance.point;
    Report { hidden, tolerance, stages: built.sizes(), complete: built.thorough, ..Report::default() }
}

pub(super) fn solution(shape: &Shape) -> Solution {
    Solution {
        volume: shape.volume(),
        area: shape.area(),
        bodies: shape.bodies(),
        faces: shape.whole_faces().count(),
        files: Vec::new(),
        angle: None,
        changes: Vec::new(),
        solid: shape.solid(),
    }
}

/// Re-projects solutions. A wireframe has no views, so there the edges are compared.
pub(super) enum Judge<'a> {
    Views(Verifier),
    Edges(&'a [crate::geom::Curve3], f64),
}

impl<'a> Judge<'a> {
    pub fn new(subject: Subject<'a>, assumed: Assumptions) -> Self {
        match subject {
            Subject::Drawing(drawing) => Self::Views(Verifier::new(drawing, assumed.hidden, assumed.tolerance)),
            Subject::Wireframe(edges) => Self::Edges(edges, 2.0 * assumed.tolerance.point),
        }
    }

    pub fn accepts(&self, solution: &Solution, budget: &Budget) -> Result<bool> {
        Ok(solution.volume > 0.0
            && match self {
                Self::Views(verifier) => verifier.differences(&solution.solid, budget)?.is_empty(),
                Self::Edges(given, near) => {
                    let tree =
                        crate::geom::BoxTree::new(solution.solid.edges.iter().map(|e| e.curve.bounds().grown(*near)));
                    let edges: &[_] = &solution.solid.edges;
                    let on_edge =
                        |p| tree.matching(|b| b.contains(&p)).into_iter().any(|k| edges[k].curve.distance(&p) <= *near);
                    given.iter().all(|curve| [0.1, 0.5, 0.9].into_iter().all(|t| on_edge(curve.at(t))))
                }
            })
    }
}

impl Attempt {
    fn list(&mut self, subject: Subject, space: &Space, goal: Goal, options: &Options, budget: &Budget) -> Result<()> {
        let (faces, report) = (&self.built.faces, &mut self.report);
        let mut stopped = space.stopped.as_ref().map(Error::to_string);
        // What was found before a stop is still verified and listed.
        let budget = &if budget.is_spent() { Budget::default().at_most(limits::GRACE_STEPS) } else { budget.clone() };
        budget.begin(VERIFYING)?;
        let wanted = if goal == Goal::Count { 1 } else { options.limit.unwrap_or(usize::MAX).max(1) };
        let models: BigUint = space.parts.iter().map(|part| BigUint::from(part.models.len())).product();
        let judge = Judge::new(subject, self.assumed);
        let (mut passed, mut examined) = (0usize, 0usize);
        let verify = |used: &Vec<FaceId>| {
            budget.check(VERIFYING)?;
            let shape = Shape::new(faces, used.clone());
            if options.single_body && shape.bodies() > 1 {
                return Ok(Verdict::Unwanted);
            }
            let found = solution(&shape);
            Ok(if judge.accepts(&found, budget)? { Verdict::Passed(Box::new(found)) } else { Verdict::Rejected })
        };
        let (mut ranked, mut verdicts) = (Ranked::new(faces, space, &budget.share(SEARCH_SHARE)), Vec::new());
        // Whether a solid is one body is not a clause, so with that demand every model has to be looked at.
        while (passed < wanted || options.single_body && examined < limits::MOST_MODELS)
            && report.rejected < limits::MOST_REJECTED + passed
            && passed < limits::MOST_MODELS
        {
            if verdicts.is_empty() {
                let batch: Vec<_> =
                    ranked.by_ref().take(wanted.saturating_sub(passed).clamp(1, VERIFIED_AT_ONCE)).collect();
                verdicts = parallel::each(&batch, verify);
                verdicts.reverse();
            }
            match verdicts.pop() {
                None => break,
                Some(Ok(Verdict::Passed(found))) => {
                    passed += 1;
                    report.solutions.extend((passed <= wanted).then_some(*found));
                }
                Some(Ok(Verdict::Rejected)) => report.rejected += 1,
                Some(Ok(Verdict::Unwanted)) => {}
                Some(Err(error)) if passed == 0 => return Err(error),
                Some(Err(error)) => {
                    stopped = Some(Error::to_string(&error));
                    break;
                }
            }
            examined += 1;
        }
        // Once a model has failed, those that were not examined cannot be counted as solids.
        let trusted = report.rejected == 0 && !options.single_body;
        let all_seen = models == BigUint::from(examined);
        report.complete &= space.parts.iter().all(|part| part.exhausted) && (trusted || all_seen);
        report.count = Count(if trusted { models } else { passed.into() });
        report.stopped = stopped;
        if passed > 0 {
            report.status = Status::Solved;
            self.report.choices = if trusted { self.choices(space) } else { Vec::new() };
        }
        Ok(())
    }

    fn choices(&self, space: &Space) -> Vec<Choice> {
        let choice = |models: &[Vec<FaceId>]| {
            let mut all: Vec<_> = models.iter().flatten().collect();
            all.sort_unstable();
            let varying = all.chunk_by(|a, b| a == b).filter(|run| run.len() < models.len());
            let Bounds { low, high } = Bounds::all(varying.map(|run| self.built.faces.faces[*run[0]].bounds));
            Choice { alternatives: models.len(), low: low.into(), high: high.into() }
        };
        space.parts.iter().filter(|part| part.models.len() > 1).map(|part| choice(&part.models)).collect()
    }
}
