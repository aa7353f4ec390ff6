//! How an entity is drawn, once "by layer" and "by block" are resolved.

use acadrust::entities::EntityCommon;
use acadrust::{CadDocument, Color, Layer, LineWeight};

use crate::sheet::marks::{Mark, Role};

#[derive(Clone, Copy)]
pub(super) struct Pen<'a> {
    pub layer: &'a str,
    /// The layer's entry in the table, if it has one.
    pub record: Option<&'a Layer>,
    linetype: &'a str,
    dash_scale: f64,
    weight: LineWeight,
    pub colour: Color,
}

impl<'a> Pen<'a> {
    /// The pen of what is in no block.
    pub const PLAIN: Self = Self {
        layer: "0",
        record: None,
        linetype: "Continuous",
        dash_scale: 1.0,
        weight: LineWeight::Default,
        colour: Color::ByLayer,
    };

    /// The pen of an entity in a block that was inserted with this pen.
    pub fn of(&self, entity: &'a EntityCommon, document: &'a CadDocument) -> Self {
        let layer = if matches!(&entity.layer[..], "0" | "") { self.layer } else { &entity.layer };
        let record = document.layers.get(layer);
        let linetype = match &entity.linetype[..] {
            name if name.eq_ignore_ascii_case("ByBlock") => self.linetype,
            name if name.is_empty() || name.eq_ignore_ascii_case("ByLayer") => {
                record.map_or(Self::PLAIN.linetype, |layer| &layer.line_type)
            }
            name => name,
        };
        let weight = match entity.line_weight {
            LineWeight::ByBlock => self.weight,
            LineWeight::ByLayer => record.map_or(LineWeight::Default, |layer| layer.line_weight),
            own => own,
        };
        let colour = match entity.color {
            Color::ByBlock => self.colour,
            Color::ByLayer => record.map_or(Color::ByLayer, |layer| layer.color),
            own => own,
        };
        Self { layer, record, linetype, dash_scale: entity.linetype_scale, weight, colour }
    }

    /// A mark drawn with this pen, as yet without curves.
    pub fn mark(&self, role: Role, document: &CadDocument) -> Mark {
        let scale = Some(self.dash_scale * document.header.linetype_scale).filter(|s| s.is_normal()).unwrap_or(1.0);
        let pattern = document.line_types.get(self.linetype).map_or(&[][..], |linetype| &linetype.elements);
        Mark {
            given: None,
            curves: Vec::new(),
            layer: self.layer.to_owned(),
            linetype: self.linetype.to_owned(),
            dashes: alternating(pattern.iter().map(|element| element.length * scale.abs())),
            width: match self.weight {
                LineWeight::Value(hundredths) if hundredths >= 0 => Some(f64::from(hundredths) / 100.0),
                _ => None,
            },
            colour: None,
            role,
        }
    }
}

/// Dash, gap, dash, gap, from a pattern in which gaps are negative and may come first or twice running.
fn alternating(pattern: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut runs: Vec<(bool, f64)> = Vec::new();
    for length in pattern.filter(|length| length.is_finite()) {
        match runs.last_mut() {
            Some((gap, run)) if *gap == (length < 0.0) => *run += length.abs(),
            _ => runs.push((length < 0.0, length.abs())),
        }
    }
    if runs.len() % 2 == 1 {
        // The pattern repeats, so its last run continues into its first.
        let last = runs.pop().map_or(0.0, |run| run.1);
        runs.iter_mut().take(1).for_each(|first| first.1 += last);
    }
    if runs.first().is_some_and(|first| first.0) {
        runs.rotate_left(1);
    }
    runs.into_iter().map(|run| run.1).collect()
}
