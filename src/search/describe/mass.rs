//! Holds a solid's volume against the mass that its sheet states.

use crate::search::Check;
use crate::sheet::drawing::{Doubt, DoubtKind};
use crate::sheet::layout::{Mass, Material};

/// Threads, and edges that are broken and not drawn, change the volume by up to this share.
const UNDRAWN: f64 = 0.02;
/// Grams to each unit that a title block may mean if it names none.
const UNNAMED_UNITS: [f64; 3] = [1.0, 1000.0, 453.592_37];
/// What a CAD program weighs a part as until it is given a material.
const DEFAULT: Material = Material { name: "a CAD program's default", density: [1.0, 1.0] };
/// From foam to tungsten.
const ANY: Material = Material { name: "any material", density: [0.015, 19.3] };

/// The check, and a doubt if it fails. `None` if too little is stated for any volume to fail it.
pub(super) fn check(mass: Mass, material: Option<Material>, volume: f64) -> Option<(Check, Option<Doubt>)> {
    let material = material.or(mass.unit.map(|_| ANY))?;
    let grams = |material: &Material| material.density.map(|density| density * volume / 1e3);
    let units = mass.unit.map_or(UNNAMED_UNITS.to_vec(), |unit| vec![unit.1]);
    let fits = |material: &Material| {
        let [least, most] = grams(material);
        let [low, high] = [-0.5, 0.5].map(|by| mass.number.value + by * mass.number.step);
        units.iter().any(|unit| low * unit <= most * (1.0 + UNDRAWN) && high * unit >= least * (1.0 - UNDRAWN))
    };
    let fitting = [material, DEFAULT].into_iter().find(fits);
    let weighed = fitting.unwrap_or(material);
    let (unit, to_unit) = mass.unit.unwrap_or(("g", 1.0));
    let mut weights = grams(&weighed).map(|grams| three_digits(grams / to_unit)).to_vec();
    weights.dedup();
    let message =
        format!("the sheet says {mass}, and the solid weighs {} {unit} in {}", weights.join(" to "), weighed.name);
    let doubt = format!("The mass is not the solid's: {message}. Check its size, and what the views do not show.");
    let doubt = fitting.is_none().then(|| Doubt::new(DoubtKind::Mass, doubt));
    Some((Check { against: "mass".to_owned(), passed: fitting.is_some(), message }, doubt))
}

fn three_digits(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 12.0) as usize)
}
