//! A drawing as JSON, one curve to a row. Reading it back gives the same point sets, styles, labels and scopes.

use serde::Serialize;

use super::{FORMAT, schema, scope};
use crate::geom::{Curve2, Ellipse, ROUNDING, Vector3};
use crate::sheet::drawing::{Drawing, Line, Side, Style, View};

pub(crate) fn to_string(drawing: &Drawing) -> String {
    let views: Vec<_> = drawing.views.iter().map(view).collect();
    format!("{{\"format\": {FORMAT}, \"generator\": \"orthosat\", \"views\": [\n{}\n]}}\n", views.join(",\n"))
}

fn view(view: &View) -> String {
    let mut stored = schema::View::default();
    view.lines.iter().for_each(|line| store(line, &mut stored));
    let label = |label: &crate::sheet::drawing::Label| schema::Label {
        at: label.at.into(),
        names: label.names.clone(),
        ordered: label.ordered,
    };
    let mut keys = vec![format!("\"name\": {}", row(&view.name))];
    keys.extend(attitude(view));
    keys.extend(scope_keys(view));
    keys.extend(list("lines", &stored.lines));
    keys.extend(list("arcs", &stored.arcs));
    keys.extend(list("ellipses", &stored.ellipses));
    keys.extend(list("splines", &stored.splines));
    keys.extend(list("labels", &view.labels.iter().map(label).collect::<Vec<_>>()));
    format!("  {{{}}}", keys.join(", "))
}

/// The keys that say which way a view looks, unless its name does.
fn attitude(view: &View) -> Option<String> {
    let vector = |v: Vector3| row(&<[f64; 3]>::from(v.add_scalar(0.0)));
    let is_named = Side::named(&view.name).is_some_and(|side| side.frame() == view.frame);
    (!is_named).then(|| format!("\"direction\": {}, \"up\": {}", vector(view.frame.z), vector(view.frame.y)))
}

/// A view with a cut or a region need not span the part, so it states its origin.
fn scope_keys(View { scope, frame, .. }: &View) -> Vec<String> {
    if scope.is_whole() {
        return Vec::new();
    }
    let mut keys = vec!["\"origin\": [0, 0]".to_owned()];
    let zones: Vec<_> = scope.zones.iter().map(|zone| scope::stored(zone, frame)).collect();
    if let [only] = &zones[..] {
        keys.extend(only.cut.as_ref().map(|cut| format!("\"cut\": {}", row(cut))));
        keys.extend(only.region.as_ref().map(|region| format!("\"region\": {}", row(region))));
    } else {
        keys.extend(list("zones", &zones));
    }
    keys.extend((scope.margin > 0.0).then(|| format!("\"margin\": {}", row(&scope.margin))));
    for (key, points) in [("hatched", &scope.hatched), ("blank", &scope.blank)] {
        keys.extend(list(key, &points.iter().map(|&p| <[f64; 2]>::from(p)).collect::<Vec<_>>()));
    }
    keys
}

fn row(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("numbers, strings and lists of them always serialise")
}

fn list(key: &str, items: &[impl Serialize]) -> Option<String> {
    let rows: Vec<_> = items.iter().map(row).collect();
    (!rows.is_empty()).then(|| format!("\"{key}\": [\n    {}\n  ]", rows.join(",\n    ")))
}

fn store(line: &Line, view: &mut schema::View) {
    let (hidden, edges) = (line.style == Style::Hidden, line.edges);
    match &line.curve {
        Curve2::Line(from, to) => {
            view.lines.push(schema::Line { from: (*from).into(), to: (*to).into(), hidden, edges })
        }
        Curve2::Spline(spline) => {
            let poles = Some(spline.poles.iter().map(|&p| p.into()).collect());
            view.splines.push(schema::Spline { poles, hidden, edges, ..Default::default() });
        }
        Curve2::Ellipse(e) => {
            let e = counter_clockwise(e.principal());
            let (center, rotation) = (e.center.into(), e.u.y.atan2(e.u.x));
            let angles =
                |start: f64| (!e.is_full()).then(|| (start.to_degrees(), (start + e.sweep).to_degrees())).unzip();
            if let Some(radius) = e.radius() {
                let (start, end) = angles(e.start + rotation);
                view.arcs.push(schema::Arc { center, radius, start, end, hidden, edges });
            } else if e.v.norm() <= ROUNDING * e.u.norm() {
                let (low, high) = line.curve.range(&e.u);
                let [from, to] =
                    [low, high].map(|at| e.center + e.u * ((at - e.center.coords.dot(&e.u)) / e.u.norm_squared()));
                view.lines.push(schema::Line { from: from.into(), to: to.into(), hidden, edges });
            } else {
                let ((start, end), radii) = (angles(e.start), [e.u.norm(), e.v.norm()]);
                let rotation = Some(rotation.to_degrees());
                view.ellipses.push(schema::Ellipse { center, radii, rotation, start, end, hidden, edges });
            }
        }
    }
}

fn counter_clockwise(e: Ellipse<2>) -> Ellipse<2> {
    if e.u.perp(&e.v) < 0.0 { Ellipse { v: -e.v, start: -(e.start + e.sweep), ..e } } else { e }
}
