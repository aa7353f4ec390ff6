//! Where the named vertices of labelled views lie in space (Rathi and Shivam, section 4.2).

use std::collections::BTreeMap;

use nalgebra::Matrix3;

use super::{Drawing, Label, Problem, ProblemKind, View};
use crate::geom::{Point2, Point3, Vector3};

/// Lines of sight that fix a point no better than this are parallel.
const SINGULAR: f64 = 1e-6;

impl View {
    /// A problem with a label or an edge count at some points of this view.
    pub fn label_problem(&self, points: &[Point2], what: &str) -> Problem {
        let points: Vec<[f64; 2]> = points.iter().map(|p| (p - self.bounds().low).into()).collect();
        let place = points.first().map(|p| format!(" at ({}, {})", p[0], p[1])).unwrap_or_default();
        let message = format!("{} view{place}: {what}", self.name);
        Problem { kind: ProblemKind::Label, view: self.name.clone(), points, message }
    }
}

impl Drawing {
    /// The place of each vertex that two views name, and the labels that contradict each other.
    pub fn named_points(&self, near: f64) -> (BTreeMap<&str, Point3>, Vec<Problem>) {
        let labels = || self.views.iter().flat_map(|view| view.labels.iter().map(move |label| (view, label)));
        let mut seen: BTreeMap<&str, Vec<(&View, &Label)>> = BTreeMap::new();
        for (view, label) in labels() {
            label.names.iter().for_each(|name| seen.entry(name).or_default().push((view, label)));
        }
        let (mut places, mut problems) = (BTreeMap::new(), Vec::new());
        for (name, sightings) in seen {
            let (mut normal, mut right) = (Matrix3::zeros(), Vector3::zeros());
            for (view, label) in &sightings {
                normal += Matrix3::identity() - view.frame.z * view.frame.z.transpose();
                right += view.frame.raise_vector(&label.at.coords);
            }
            let fixed = normal.determinant() > SINGULAR;
            let (view, label) = sightings[0];
            let inverse = normal.try_inverse().filter(|_| fixed);
            let place = inverse.map_or(view.frame.raise(&label.at, 0.0), |inverse| (inverse * right).into());
            if sightings.iter().all(|(view, label)| (view.frame.flatten(&place) - label.at).norm() <= near) {
                places.extend(fixed.then_some((name, place)));
            } else {
                let what = format!("the labels of vertex {name} are not the views of one point");
                problems.extend(sightings.iter().map(|(view, label)| view.label_problem(&[label.at], &what)));
            }
        }
        for (view, label) in labels() {
            let heights = label.names.iter().filter_map(|name| Some((name, view.frame.height(places.get(&**name)?))));
            let heights: Vec<_> = heights.collect();
            for pair in heights.windows(2).filter(|pair| label.ordered && pair[0].1 <= pair[1].1 + near) {
                let what = format!(
                    "vertex {} is listed before {}, but the other views do not put it nearer",
                    pair[0].0, pair[1].0
                );
                problems.push(view.label_problem(&[label.at], &what));
            }
        }
        (places, problems)
    }
}
