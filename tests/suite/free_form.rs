//! Models with free-form faces are measured, written, drawn and checked. Open CASCADE made and measured them.

use orthosat::{Format, Solid};

use crate::desk::Desk;
use crate::regression::fixture;

const MODELS: [(&str, f64); 3] = [("vase", 34423.618), ("twisted", 10400.0), ("filleted-tee", 45593.81)];

#[test]
fn each_has_its_volume_as_read_and_as_written_again() {
    for (name, volume) in MODELS {
        let solid = Solid::open(fixture(&format!("models/{name}.step"))).unwrap();
        let again = Solid::from_bytes(solid.export(Format::Step, name, None).unwrap()).unwrap();
        for measured in [solid.volume(), again.volume()] {
            assert!((measured / volume - 1.0).abs() < 1e-4, "{name}: {measured}");
        }
    }
}

#[test]
fn each_has_its_own_drawing_and_not_that_of_its_box() {
    for (name, _) in MODELS {
        let desk = Desk::new();
        desk.write("model.step", std::fs::read(fixture(&format!("models/{name}.step"))).unwrap());
        assert_eq!(desk.run("project model.step -o sheet.dxf").code, 0);
        assert_eq!(desk.run("check sheet.dxf model.step").code, 0, "{name}");
        assert_eq!(desk.run("check brick.json model.step --hidden dashed").code, 1, "{name}");
    }
}
