//! The JSON formats as they are stored. Angles are in degrees.

use serde::{Deserialize, Serialize};
use serde_json::Value;

type Xy = [f64; 2];

fn is_false(flag: &bool) -> bool {
    !flag
}

#[derive(Deserialize)]
pub(super) struct Version {
    pub format: Option<f64>,
}

#[derive(Deserialize)]
pub(super) struct File {
    pub format: Option<f64>,
    pub views: Option<Vec<View>>,
    pub vertices: Option<Value>,
    #[serde(default)]
    pub edges: Vec<Value>,
    #[serde(default)]
    pub faces: Vec<Value>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a view, as an object with a \"name\"")]
pub(super) struct View {
    pub name: String,
    /// The name of the standard view that looks the same way.
    pub from: Option<String>,
    /// From the part towards the viewer.
    pub direction: Option<[f64; 3]>,
    pub up: Option<[f64; 3]>,
    #[serde(default)]
    pub lines: Vec<Line>,
    #[serde(default)]
    pub arcs: Vec<Arc>,
    #[serde(default)]
    pub ellipses: Vec<Ellipse>,
    #[serde(default)]
    pub conics: Vec<Conic>,
    #[serde(default)]
    pub splines: Vec<Spline>,
    #[serde(default)]
    pub labels: Vec<Label>,
    /// Where the view has the origin of the part's coordinates.
    pub origin: Option<Xy>,
    pub cut: Option<Cut>,
    pub region: Option<Vec<Xy>>,
    pub zones: Option<Vec<Zone>>,
    pub margin: Option<f64>,
    #[serde(default)]
    pub hatched: Vec<Xy>,
    #[serde(default)]
    pub blank: Vec<Xy>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a zone, as an object with a \"region\", a \"cut\", both or neither")]
pub(super) struct Zone {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub region: Option<Vec<Xy>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cut: Option<Cut>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a cut, as an object such as {\"y\": 10}")]
pub(super) struct Cut {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub x: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub y: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub z: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub through: Option<[f64; 3]>,
    #[serde(default, skip_serializing_if = "is_false")]
    pub slice: bool,
}

/// Declares a kind of curve, with the two keys that every kind has. Flattening would lose the places of errors.
macro_rules! curve {
    ($name:ident, $expecting:literal, { $($field:ident: $kind:ty,)* }, { $($optional:ident: $inner:ty,)* }) => {
        #[derive(Default, Deserialize, Serialize)]
        #[serde(deny_unknown_fields, expecting = $expecting)]
        pub(super) struct $name {
            $(pub $field: $kind,)*
            $(#[serde(skip_serializing_if = "Option::is_none")] pub $optional: Option<$inner>,)*
            #[serde(default, skip_serializing_if = "is_false")]
            pub hidden: bool,
            #[serde(skip_serializing_if = "Option::is_none")]
            pub edges: Option<u32>,
        }
    };
}

curve!(Line, "a line, as an object with \"from\" and \"to\"", { from: Xy, to: Xy, }, {});
curve!(Arc, "an arc, as an object with \"center\" and \"radius\"", { center: Xy, radius: f64, }, { start: f64, end: f64, });
curve!(Ellipse, "an ellipse, as an object", { center: Xy, radii: Xy, }, { rotation: f64, start: f64, end: f64, });
curve!(Conic, "a conic, as an object", { from: Xy, apex: Xy, to: Xy, weight: f64, }, {});
curve!(Spline, "a spline, as an object", {}, {
    points: Vec<Xy>, poles: Vec<Xy>, degree: usize, knots: Vec<f64>, weights: Vec<f64>,
});

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, expecting = "a label, as an object with \"at\" and \"names\"")]
pub(super) struct Label {
    pub at: Xy,
    pub names: Vec<String>,
    #[serde(default, skip_serializing_if = "is_false")]
    pub ordered: bool,
}
