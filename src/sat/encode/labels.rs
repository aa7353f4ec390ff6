//! Labelled views (Rathi and Shivam, section 4). A label lists every corner of the solid on its line of sight, a
//! name is the same corner in each view, and a line may say how many edges lie on it.

use varisat::Lit;

use super::drawn::Need;
use super::excuses::Claim;
use super::formula::Meaning;
use super::sight::Sight;
use super::{Encoder, Rule};
use crate::base::ids::{Id, Table};
use crate::candidates::arrange::ViewId;
use crate::candidates::faces::Joint;
use crate::candidates::wireframe::{EdgeId, VertexId};
use crate::geom::{Curve2, Point3, SMOOTH_ANGLE};
use crate::sheet::drawing::{Drawing, Label};

impl Encoder<'_> {
    pub(super) fn labels(&mut self, drawing: &Drawing, sights: &[Sight]) {
        let counted = |view: ViewId| drawing.views[view.index()].lines.iter().filter(|line| line.edges.is_some());
        let counted: Table<ViewId, Vec<_>> = self.views.graphs.ids().map(|view| counted(view).collect()).collect();
        if counted.iter().all(Vec::is_empty) && drawing.views.iter().all(|view| view.labels.is_empty()) {
            return;
        }
        self.formula.begin(Rule::Labels);
        let near = self.views.tolerance.point;
        for sight in sights {
            let p = self.views.graphs[sight.view].strokes[sight.stroke].curve.at(sight.at);
            for line in counted[sight.view].iter().filter(|line| line.curve.distance(&p) <= 2.0 * near) {
                let count = line.edges.unwrap_or_default() as usize;
                let drawn: Vec<_> = sight.edges().filter_map(|edge| self.drawn(edge, sight.view, Need::May)).collect();
                let excuse = self.excuse_claim(sight.view, Claim::Edges(count), &line.curve);
                self.exactly(count, &drawn, excuse);
            }
        }
        let (places, stars) = (drawing.named_points(near).0, self.faces.wireframe.stars());
        for (view, labels) in self.views.graphs.ids().zip(drawing.views.iter().map(|view| &view.labels)) {
            for label in labels {
                let named: Vec<_> = label.names.iter().map(|name| places.get(&**name).copied()).collect();
                self.label(view, label, &named, &stars);
            }
        }
    }

    fn label(&mut self, view: ViewId, label: &Label, named: &[Option<Point3>], stars: &Table<VertexId, Vec<EdgeId>>) {
        let (frame, near) = (self.views.graphs[view].frame, 2.0 * self.views.tolerance.point);
        let on_ray =
            self.faces.wireframe.vertices.entries().filter(|(_, p)| (frame.flatten(p) - label.at).norm() <= near);
        let mut corners: Vec<_> = on_ray.filter_map(|(id, p)| Some((*p, self.corner(id, &stars[id])?))).collect();
        corners.sort_by(|a, b| frame.height(&b.0).total_cmp(&frame.height(&a.0)));
        let literals: Vec<_> = corners.iter().map(|corner| corner.1).collect();
        let excuse = self.excuse_claim(view, Claim::Names, &Curve2::Line(label.at, label.at));
        self.exactly(named.len(), &literals, excuse);
        for (rank, place) in named.iter().enumerate().filter_map(|(rank, place)| Some((rank, (*place)?))) {
            let position = corners.iter().position(|corner| (corner.0 - place).norm() <= near);
            self.formula.add(position.map(|k| literals[k]).into_iter().chain(excuse));
            if let Some(k) = position.filter(|_| label.ordered) {
                self.exactly(rank, &literals[..k], excuse);
            }
        }
    }

    /// The literal that says that two creases meet at an angle at a vertex. `None` is false.
    fn corner(&mut self, vertex: VertexId, star: &[EdgeId]) -> Option<Lit> {
        let edges = &self.faces.wireframe.edges;
        let heading = |edge: EdgeId| edges[edge].curve.tangent(f64::from(edges[edge].ends[1] == vertex));
        let creases =
            star.iter().filter_map(|&edge| Some((heading(edge), self.joined(edge, |joint| joint == Joint::Crease)?)));
        let creases: Vec<_> = creases.collect();
        let pairs = creases.iter().enumerate().flat_map(|(k, a)| creases[..k].iter().map(move |b| (a, b)));
        let bent = pairs.filter(|(a, b)| a.0.cross(&b.0).norm() > SMOOTH_ANGLE);
        let both: Vec<_> = bent.filter_map(|(a, b)| self.formula.both(a.1, b.1)).collect();
        self.formula.any(&both, Meaning::Link)
    }

    /// A sequential counter.
    fn exactly(&mut self, count: usize, literals: &[Lit], excuse: Option<Lit>) {
        // Entry `k` says that more than `k` of the literals so far are true.
        let mut more_than: Vec<Lit> = Vec::new();
        for &literal in literals {
            let mut next = Vec::new();
            for k in 0..=more_than.len().min(count) {
                let reaches = if k == 0 { Some(literal) } else { self.formula.both(more_than[k - 1], literal) };
                let ways: Vec<_> = more_than.get(k).copied().into_iter().chain(reaches).collect();
                next.extend(self.formula.any(&ways, Meaning::Link));
            }
            more_than = next;
        }
        if count > 0 {
            self.formula.add(more_than.get(count - 1).copied().into_iter().chain(excuse));
        }
        if let Some(&too_many) = more_than.get(count) {
            self.formula.add(excuse.into_iter().chain([!too_many]));
        }
    }
}
