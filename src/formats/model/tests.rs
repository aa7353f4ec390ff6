//! Each format against models of known volume, and against damaged copies of them.

use std::f64::consts::PI;

use proptest::prelude::*;

use super::parse;
use crate::formats::read::tests::{damaged, fixture, seeded, text};
use crate::formats::write;
use crate::geom::Point3;
use crate::geom::solid::{Solid, samples};

#[track_caller]
fn assert_refused(bytes: impl Into<Vec<u8>>, cause: &str) {
    let message = parse(bytes.into()).unwrap_err().to_string();
    assert!(message.contains(cause), "{message:?} does not say {cause:?}");
}

#[track_caller]
fn assert_volume(solid: &Solid, volume: f64) {
    assert!((solid.volume() / volume - 1.0).abs() < 1e-6, "{} is not {volume}", solid.volume());
}

/// The triangles of a cube, facing outwards.
fn cube(corner: [f32; 3], size: f32) -> Vec<[[f32; 3]; 3]> {
    let point = |bits: usize| std::array::from_fn(|axis| corner[axis] + size * (bits >> axis & 1) as f32);
    let sides = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    sides.into_iter().flat_map(|[a, b, c, d]| [[a, b, c].map(point), [a, c, d].map(point)]).collect()
}

/// A binary STL that starts, as many do, with the word that starts a text one.
fn stl(triangles: &[[[f32; 3]; 3]]) -> Vec<u8> {
    let mut bytes = format!("{:80}", "solid").into_bytes();
    bytes.extend((triangles.len() as u32).to_le_bytes());
    for triangle in triangles {
        bytes.extend(
            [0.0; 3].iter().chain(triangle.as_flattened()).flat_map(|number| number.to_le_bytes()).chain([0, 0]),
        );
    }
    bytes
}

#[test]
fn the_wedge_has_five_faces_and_nine_edges_in_every_format() {
    for name in ["wedge.stl", "wedge.obj", "wedge.off", "wedge.json"] {
        let wide = text(name).replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for solid in [fixture(name), wide].map(|bytes| parse(bytes).unwrap()) {
            assert_eq!((solid.faces.len(), solid.edges.len(), solid.vertices.len()), (5, 9, 6), "{name}");
            assert_volume(&solid, 3000.0);
        }
    }
}

#[test]
fn every_kind_of_surface_comes_back_from_step() {
    for (name, solid, volume) in samples::all() {
        let read = parse(write::step::solid(&solid, name).into_bytes()).unwrap();
        assert_eq!((read.faces.len(), read.bodies.len()), (solid.faces.len(), solid.bodies.len()), "{name}");
        assert_volume(&read, volume);
    }
}

#[test]
fn an_assembly_in_inches_is_placed_in_millimetres() {
    let cones = text("two-cones.step");
    let revolved = "SURFACE_OF_REVOLUTION('',#50,#53);#50=LINE('',#11,#51);#51=VECTOR('',#52,1.);\
        #52=DIRECTION('',(-1.,0.,1.));#53=AXIS1_PLACEMENT('',#10,$)";
    for file in [cones.replace("CONICAL_SURFACE('',#15,1.,45.)", revolved), cones] {
        let solid = parse(file.into_bytes()).unwrap();
        assert_volume(&solid, 2.0 * PI / 3.0 * 25.4f64.powi(3));
        assert!(
            solid.faces.iter().any(|face| (face.surface.frame().origin - Point3::new(125.4, 0.0, 0.0)).norm() < 1e-9)
        );
    }
}

#[test]
fn a_torus_with_backward_loops_follows_its_neighbours() {
    let (name, barrel, volume) = samples::all().into_iter().find(|sample| sample.0 == "barrel").unwrap();
    let mut backward = barrel;
    for chain in backward.faces.iter_mut().filter(|face| !face.surface.is_plane()).flat_map(|face| &mut face.loops) {
        chain.reverse();
        chain.iter_mut().for_each(|coedge| coedge.forward = !coedge.forward);
    }
    assert_volume(&parse(write::step::solid(&backward, name).into_bytes()).unwrap(), volume);
}

#[test]
fn shells_nest_into_cavities_and_bodies() {
    let cubes = [cube([0.0; 3], 5.0), cube([1.0; 3], 3.0), cube([2.0; 3], 1.0), cube([5.0, 5.0, 0.0], 5.0)];
    let solid = parse(stl(&cubes.concat())).unwrap();
    assert_eq!(solid.bodies.iter().map(|body| body.cavities.len()).collect::<Vec<_>>(), [1, 0, 0]);
    assert_volume(&solid, 125.0 - 27.0 + 1.0 + 125.0);
}

#[test]
fn a_face_may_have_a_hole() {
    let ring = r#"{"vertices": [[0,0,0],[9,0,0],[0,9,0],[1,1,0],[3,1,0],[1,3,0],[0,0,2],[9,0,2],[0,9,2],[1,1,2],[3,1,2],
        [1,3,2]], "faces": [[[0,1,2],[3,4,5]], [[6,7,8],[9,10,11]], [0,1,7,6], [1,2,8,7], [2,0,6,8], [3,4,10,9],
        [4,5,11,10], [5,3,9,11]]}"#;
    assert_volume(&parse(ring.into()).unwrap(), 77.0);
}

#[test]
fn a_model_that_bounds_no_solid_is_told_where() {
    assert_refused(text("wedge.obj").replace("f 1 2 3\n", ""), "open: the edge from (0, 0, 0) to (30, 0, 0)");
    assert_refused(text("two-cones.step").replace("(#28,#29)", "(#28)"), "open: the edge from");
    assert_refused(stl(&[cube([0.0; 3], 2.0), cube([1.0; 3], 2.0)].concat()), "passes through itself near (");
    assert_refused(stl(&[cube([0.0; 3], 2.0), cube([1.0, 0.0, 0.0], 2.0)].concat()), "passes through itself near (");
    assert_refused(text("two-cones.step").replace("(100.,0.,0.)", "(10.,0.,0.)"), "passes through itself near (");
    assert_refused(fixture("cube-in-cube.json"), "it is a wireframe");
}

#[test]
fn damage_is_named_with_its_place() {
    let cones = text("two-cones.step");
    let unsupported = "line 35: #27 B_SPLINE_SURFACE: the face near (";
    assert_refused(cones.replace("CONICAL_SURFACE", "B_SPLINE_SURFACE"), unsupported);
    assert_refused(cones.replace("#16,#16,#18", "#16,#16,#99"), "line 27: #19 EDGE_CURVE: #99 is not in the file");
    assert_refused(&cones[..900], "truncated");
    assert_refused(text("wedge.obj").replace("f 1 2 3", "f 1 2 9"), "line 8: there is no vertex 9");
    assert_refused(text("wedge.off").replace("30 0 0", "30 nan 0"), "line 4: \"nan\" is not a finite number");
    assert_refused(text("wedge.json").replace("\"B\", \"C\"]", "\"B\", \"G\"]"), "faces[0]: there is no vertex \"G\"");
    assert_refused(&stl(&cube([0.0; 3], 1.0))[..300], "truncated binary STL");
}

fn every_model() -> Vec<Vec<u8>> {
    let written = samples::all().into_iter().map(|(name, solid, _)| write::step::solid(&solid, name).into_bytes());
    ["wedge.stl", "wedge.obj", "wedge.off", "wedge.json", "two-cones.step"]
        .map(fixture)
        .into_iter()
        .chain(written)
        .collect()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_cube_cut_up_and_turned_over_at_random_is_still_a_cube(
        cuts in prop::collection::vec((any::<prop::sample::Index>(), 0..3usize, any::<bool>()), 0..12),
    ) {
        let mut triangles = cube([3.0, -1.0, 7.0], 4.0);
        for (which, side, is_turned) in cuts {
            let mut triangle = triangles.swap_remove(which.index(triangles.len()));
            triangle.rotate_left(side);
            let [a, b, c] = triangle;
            let middle = std::array::from_fn(|axis| (a[axis] + b[axis]) / 2.0);
            triangles.extend([[a, middle, c], if is_turned { [b, middle, c] } else { [middle, b, c] }]);
        }
        let solid = parse(stl(&triangles)).unwrap();
        prop_assert_eq!((solid.faces.len(), solid.edges.len(), solid.vertices.len()), (6, 12, 8));
        assert_volume(&solid, 64.0);
    }

    #[test]
    fn a_damaged_model_is_refused_or_has_only_finite_edges(bytes in damaged(every_model())) {
        match parse(bytes) {
            Ok(solid) => prop_assert!(!solid.faces.is_empty() && solid.edge_bounds().diagonal().is_finite()),
            Err(error) => prop_assert!(!error.to_string().is_empty()),
        }
    }
}
