//! Given a drawing and the solid that it should give, names the first stage that loses a part of that solid, or the
//! rule that the solid breaks.

use super::built::Built;
use super::check::check;
use super::{Options, diagnosis, hypothesis};
use crate::base::error::{Error, Result};
use crate::candidates::faces::FaceId;
use crate::candidates::sketch::{Assumptions, Level, Sketch};
use crate::candidates::wireframe::Support;
use crate::geom::solid::Solid;
use crate::geom::{Curve3, Point3, Region, Surface};
use crate::sat::encode::{Clauses, Formula, Rule};
use crate::sat::enumerate::{self, Sat};
use crate::search::input::Input;
use crate::verify;

/// How near a candidate must be to the model, as a share of the part's size.
const NEAR: f64 = 2e-4;
/// Findings listed for one stage.
const MOST_FINDINGS: usize = 8;

/// Sentences that say why the model is not a solution of the reading that it is nearest to, or that it is one.
pub(crate) fn audit(input: &Input, model: &Solid, options: &Options) -> Result<Vec<String>> {
    let nothing = || Error::input("there is nothing to solve");
    let verdict = input.readings.first().map(|_| check(input, model, options)).transpose()?;
    let at_origin = nalgebra::Isometry3::from(-verify::bounds(model).low.coords);
    let model = model.moved(&verdict.as_ref().map_or(at_origin, |verdict| verdict.motion));
    let hidden = options.hidden.or(verdict.as_ref().map(|verdict| verdict.hidden));
    let options = &Options { hidden, ..options.clone() };
    let input = &Input { readings: verdict.map(|verdict| verdict.reading).into_iter().collect(), ..input.clone() };
    let first = hypothesis::families(input, options).into_iter().flatten().next().ok_or_else(nothing)?;
    let support = if first.assumed.omits_hidden_lines() { Support::Outline } else { Support::Full };
    let free_faces = support == Support::Full && model.faces.iter().any(|face| face.surface.is_free_form());
    let (reading, assumed) = (
        first.reading,
        Assumptions { unseen_blends: true, free_faces, level: Level::General(support), ..first.assumed },
    );
    let sketch = Sketch::new(first.subject, assumed, &[], &options.budget)?.ok_or_else(nothing)?;
    let built = Built::new(sketch, true, options, &options.budget)?;
    let regions = model.faces.iter().map(|face| model.region(face)).collect();
    let near = (NEAR * assumed.tolerance.size).max(reading.map_or(0.0, |reading| reading.drawing.noise));
    let auditor = Auditor { built: &built, model: &model, regions, near };
    for stage in [Auditor::lost_surfaces, Auditor::lost_edges, Auditor::lost_faces] {
        let findings = stage(&auditor);
        if !findings.is_empty() {
            return Ok(findings.into_iter().take(MOST_FINDINGS).collect());
        }
    }
    let mut formula = built.formula.clone();
    built.faces.faces.ids().for_each(|face| formula.add([Formula::used(face).var().lit(auditor.has(face))]));
    let mut sat = Sat::new(&Clauses::default(), formula.variables.len(), &options.budget);
    (built.formula.clauses.len()..formula.clauses.len()).for_each(|k| sat.add(formula.clauses.get(k).to_vec()));
    // The blocks come last, as a fault in any other rule can show there too.
    let mut rules: Vec<_> = built.formula.rules().collect();
    rules.sort_by_key(|(rule, _)| (*rule == Rule::BlockStates, *rule != Rule::TwoFaces, *rule != Rule::Definitions));
    for (rule, clauses) in rules {
        clauses.for_each(|k| sat.add(formula.clauses.get(k).to_vec()));
        if sat.solve(&[])?.is_none() {
            return Ok(vec![format!("clauses: the model breaks the rule {}", rule.name())]);
        }
    }
    let conflict = enumerate::smallest_conflict(&formula, &options.budget)?;

    if let Some(reading) = reading.filter(|_| !conflict.is_empty()) {
        let problems = diagnosis::name_lines(&reading.drawing, &built, &conflict);
        return Ok(problems.into_iter().map(|problem| format!("clauses: {}", problem.message)).collect());
    }
    let used = built.faces.faces.ids().filter(|&face| auditor.has(face)).collect();
    let shape = crate::sat::decode::Shape::new(&built.faces, used);
    let solid = shape.solid();
    if let Some(flaw) = verify::flaw(&solid, shape.volume(), assumed.tolerance) {
        return Ok(vec![format!("validity: {flaw}")]);
    }
    let compare = |r: &crate::search::input::Reading| {
        verify::compare(&solid, &r.drawing, assumed.convention, assumed.tolerance, &options.budget)
    };
    let problems = reading.map(compare).transpose()?.unwrap_or_default();
    let mut findings: Vec<_> = problems.iter().map(|problem| format!("verification: {}", problem.message)).collect();
    findings.extend(problems.is_empty().then(|| "the model is a solution".to_owned()));
    Ok(findings)
}

struct Auditor<'a> {
    built: &'a Built,
    model: &'a Solid,
    regions: Vec<Region>,
    near: f64,
}

fn place(p: &Point3) -> String {
    format!("({:.4}, {:.4}, {:.4})", p.x, p.y, p.z)
}

fn kind(surface: &Surface) -> String {
    let (origin, z) = (place(&surface.frame().origin), place(&surface.frame().z.into()));
    match surface {
        Surface::Plane(_) => format!("plane with normal {z}"),
        Surface::Cylinder { radius, .. } => format!("cylinder of radius {radius:.4} along {z} through {origin}"),
        Surface::Cone { angle, .. } => format!("cone of {:.2} degrees along {z} from {origin}", angle.to_degrees()),
        Surface::Sphere { radius, .. } => format!("sphere of radius {radius:.4} about {origin}"),
        Surface::Torus { major, minor, .. } => {
            format!("torus of radii {major:.4} and {minor:.4} along {z} about {origin}")
        }
        Surface::Sweep { .. } => format!("sweep along {z}"),
        Surface::Turned { .. } => format!("profile turned about {z} through {origin}"),
        Surface::Pipe(pipe) => format!("fillet of radius {:.4} near {origin}", pipe.radius),
        Surface::Patch(_) => format!("free-form surface near {origin}"),
    }
}

impl Auditor<'_> {
    /// Points of a face of the model, each just inside one of its edges.
    fn probes(&self, region: &Region) -> Vec<Point3> {
        let inside = |curve: &Curve3| {
            let (rim, surface) = (curve.at(0.43), region.surface());
            let inward = surface.normal(&rim).cross(&curve.tangent(0.43));
            [20.0, 3.0]
                .into_iter()
                .map(|steps| surface.foot(&(rim + inward * (steps * self.near))))
                .find(|p| region.contains(p))
        };
        region.curves().iter().filter_map(inside).collect()
    }

    fn matches(&self, candidate: &Surface, region: &Region, probes: &[Point3]) -> bool {
        // A free-form face may come out as the simpler surface that it follows.
        let is_free = matches!(region.surface(), Surface::Sweep { .. }) || region.surface().is_free_form();
        (is_free || std::mem::discriminant(candidate) == std::mem::discriminant(region.surface()))
            && probes.iter().all(|p| candidate.distance(p) <= self.near)
    }

    fn lost_surfaces(&self) -> Vec<String> {
        let lost = |region: &Region| {
            let probes = self.probes(region);
            let mut equal =
                self.built.faces.surfaces.list.iter().filter(|c| self.matches(&c.surface, region, &probes)).peekable();
            let fault = if equal.peek().is_none() { "no candidate is" } else { "too small a box is round" };
            let held = equal.any(|c| probes.iter().all(|p| c.bounds.grown(self.near).contains(p)));
            probes
                .first()
                .filter(|_| !held)
                .map(|p| format!("surfaces: {fault} the {} at {}", kind(region.surface()), place(p)))
        };
        self.regions.iter().filter_map(lost).collect()
    }

    fn lost_edges(&self) -> Vec<String> {
        let faces = &self.built.faces;
        let mut findings = Vec::new();
        for (id, edge) in self.model.edges.entries() {
            let beside: Vec<_> =
                self.model.faces.iter().filter(|f| f.loops.iter().flatten().any(|c| c.edge == id)).collect();
            let [a, b] = beside[..] else { continue };
            let one_surface = |p: &Point3| a.surface.distance(&b.surface.foot(p)) <= faces.tolerance.point;
            let reach = 0.05 * faces.tolerance.size;
            if [0, 1, 2].iter().all(|&k| one_surface(&(edge.curve.at(0.5) + crate::geom::Vector3::ith(k, reach)))) {
                continue;
            }
            let fault = [0.02, 0.23, 0.47, 0.77, 0.98].into_iter().map(|t| edge.curve.at(t)).find_map(|p| {
                let there: Vec<_> =
                    faces.wireframe.edges.entries().filter(|e| e.1.curve.distance(&p) <= self.near / 2.0).collect();
                let angle = a.surface.normal(&p).cross(&b.surface.normal(&p)).norm().asin().to_degrees();
                let fault = match () {
                    () if there.is_empty() => "wireframe: no candidate is",
                    () if angle > 2.0 && there.iter().all(|e| faces.denied[e.0].count() > faces.leeway.denials) => {
                        "wireframe: a view does not show"
                    }
                    () => return None,
                };
                Some(format!(
                    "{fault} the edge at {}, of {angle:.1} degrees between the {} and the {}",
                    place(&p),
                    kind(&a.surface),
                    kind(&b.surface)
                ))
            });
            findings.extend(fault);
        }
        findings
    }

    fn lost_faces(&self) -> Vec<String> {
        let faces = &self.built.faces;
        let lost = |region: &Region| {
            let probes = self.probes(region);
            let own: Vec<_> =
                faces.faces.ids().filter(|&face| self.matches(faces.surface(face), region, &probes)).collect();
            let bare = probes.iter().find(|p| !own.iter().any(|&face| faces.region(face).contains(p)))?;
            Some(format!("faces: no candidate is on the {} at {}", kind(region.surface()), place(bare)))
        };
        self.regions.iter().filter_map(lost).collect()
    }

    /// Whether a candidate face lies on the model.
    fn has(&self, face: FaceId) -> bool {
        let (p, surface) = (self.built.faces.inner_point(face), self.built.faces.surface(face));
        let on = |region: &&Region| {
            // Of candidates that are all but equal, the model has the nearest.
            let probes = [self.probes(region), vec![region.surface().foot(&p)]].concat();
            let error = |surface: &Surface| probes.iter().map(|p| surface.distance(p)).sum::<f64>();
            let rivals = self.built.faces.surfaces.list.iter().filter(|c| self.matches(&c.surface, region, &probes));
            self.matches(surface, region, &probes)
                && region.contains(&p)
                && rivals.into_iter().all(|c| error(&c.surface) >= error(surface))
        };
        self.regions.iter().filter(|region| region.surface().distance(&p) <= self.near).any(|region| on(&region))
    }
}
