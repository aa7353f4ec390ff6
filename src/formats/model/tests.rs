//! Each format against models of known volume, and against damaged copies of them.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use proptest::prelude::*;

use super::Model;
use crate::base::error::Result;
use crate::formats::read::tests::{damaged, fixture, garbled, seeded, text};
use crate::formats::write;
use crate::geom::solid::{Solid, samples};
use crate::geom::{Point2, Point3};

fn parse(bytes: Vec<u8>) -> Result<Solid> {
    Solid::from_bytes(bytes)
}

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
    assert_refused(stl(&[cube([0.0; 3], 2.0), cube([1.0; 3], 2.0)].concat()), "overlap near (");
    assert_refused(stl(&[cube([0.0; 3], 2.0), cube([1.0, 0.0, 0.0], 2.0)].concat()), "passes through itself near (");
    assert_refused(
        text("two-cones.step").replace("(100.,0.,0.)", "(10.,0.,0.)"),
        "two parts of the assembly overlap near (",
    );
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

#[test]
fn step_may_start_with_a_comment_and_break_its_lines_anywhere() {
    let unbroken = text("two-cones.step").replace('\n', "");
    let (start, rest) = unbroken.split_at("ISO-10303-21;".len());
    let rows: Vec<_> = rest.as_bytes().chunks(7).collect();
    let wrapped = [b"/* one */ /* two */\n", start.as_bytes(), &rows.join(&b"\r\n"[..])].concat();
    assert_volume(&parse(wrapped).unwrap(), 2.0 * PI / 3.0 * 25.4f64.powi(3));
}

#[test]
fn a_loose_surface_beside_a_solid_is_left_out_with_a_note() {
    let (name, cylinder, volume) = samples::all().remove(0);
    let file = write::step::solid(&cylinder, name);
    let face = file.lines().find_map(|row| row.split_once("=ADVANCED_FACE")).unwrap().0;
    let loose = format!("DATA;#9001=SHELL_BASED_SURFACE_MODEL('',(#9002));#9002=OPEN_SHELL('',({face}));");
    let file = file.replace("DATA;", &loose).replace("REPRESENTATION('cylinder',(", "REPRESENTATION('',(#9001,");
    let model = Model::from_bytes(file.clone().into()).unwrap();
    assert_volume(&model.solid, volume);
    assert!(model.note().unwrap().contains("a loose surface"));
    assert_refused(file.replace("MANIFOLD_SOLID_BREP", "OTHER"), "the model is open");
}

#[test]
fn binary_stl_may_be_padded_or_uncounted_but_no_triangle_is_dropped() {
    let whole = stl(&[cube([0.0; 3], 2.0), cube([5.0; 3], 1.0)].concat());
    let counted = |count: u32| [&whole[..80], &count.to_le_bytes(), &whole[84..]].concat();
    for bytes in [[&whole[..], &[0; 124]].concat(), [&whole[..], &[b' '; 512]].concat(), counted(0)] {
        assert_volume(&parse(bytes).unwrap(), 9.0);
    }
    assert_refused(counted(12), "binary STL");
}

/// A sample in STEP, with each surface of one kind replaced by a B-spline surface. Its poles are `rows` of places in
/// the surface's frame, each with a weight.
fn disguised(sample: &str, kind: &str, degrees: [usize; 2], rows: &[Vec<[f64; 4]>]) -> (String, f64) {
    let (_, solid, volume) = samples::all().into_iter().find(|(name, ..)| *name == sample).unwrap();
    let frame = *solid.faces.iter().next().unwrap().surface.frame();
    let (mut points, mut poles, mut weights) = (String::new(), Vec::new(), Vec::new());
    for (i, row) in rows.iter().enumerate() {
        let ids = (9000 + 100 * i..).take(row.len());
        for (id, &[x, y, z, _]) in ids.clone().zip(row) {
            let p = frame.raise(&Point2::new(x, y), z);
            points += &format!("#{id}=CARTESIAN_POINT('',({},{},{}));", p.x, p.y, p.z);
        }
        poles.push(format!("({})", ids.map(|id| format!("#{id}")).collect::<Vec<_>>().join(",")));
        weights.push(format!("({})", row.iter().map(|pole| pole[3].to_string()).collect::<Vec<_>>().join(",")));
    }
    let ([u, v], poles, weights) = (degrees, poles.join(","), weights.join(","));
    let patch = format!("(BEZIER_SURFACE()B_SPLINE_SURFACE({u},{v},({poles}))RATIONAL_B_SPLINE_SURFACE(({weights})));");
    let replaced = |row: &str| match row.split_once(kind) {
        Some((number, _)) => format!("{number}{patch}"),
        None => row.replace("DATA;", &format!("DATA;{points}")),
    };
    (write::step::solid(&solid, sample).lines().map(replaced).collect(), volume)
}

/// The poles of a profile's full turn. Each of the profile's has a radius, a height and a weight.
fn turned(profile: &[[f64; 3]]) -> Vec<Vec<[f64; 4]>> {
    let row = |k: u32| {
        let (sin, cos) = (f64::from(k) * PI / 4.0).sin_cos();
        let weight = if k % 2 == 1 { FRAC_1_SQRT_2 } else { 1.0 };
        profile.iter().map(|&[r, z, w]| [r * cos / weight, r * sin / weight, z, w * weight]).collect()
    };
    (0..=8).map(row).collect()
}

fn every_disguise() -> Vec<(String, f64)> {
    let quarter = |r: f64, size: f64| [[r + size, 0.0, 1.0], [r + size, size, FRAC_1_SQRT_2], [r, size, 1.0]];
    let wall = turned(&[[2.0, 0.0, 1.0], [2.0, 5.0, 1.0]]);
    let oval = wall.iter().map(|row| row.iter().map(|&[x, y, z, w]| [1.5 * x, y / 2.0, z, w]).collect());
    let crossways = |k: usize| wall.iter().rev().map(|row| row[k]).collect();
    vec![
        disguised("cylinder", "CYLINDRICAL_SURFACE", [2, 1], &wall),
        disguised("cylinder", "CYLINDRICAL_SURFACE", [1, 2], &[0, 1].map(crossways)),
        disguised("cone", "CONICAL_SURFACE", [2, 1], &turned(&[[0.0, 0.0, 1.0], [3.0, 4.0, 1.0]])),
        disguised("dome", "SPHERICAL_SURFACE", [2, 2], &turned(&quarter(0.0, 3.0))),
        disguised("ring", "TOROIDAL_SURFACE", [2, 2], &turned(&quarter(3.0, 1.0))),
        disguised("oval", "SURFACE_OF_LINEAR_EXTRUSION", [2, 1], &oval.collect::<Vec<_>>()),
    ]
}

#[test]
fn a_b_spline_surface_is_read_as_the_analytic_or_extruded_one_that_it_is_and_as_a_patch_if_it_bulges() {
    for (file, volume) in every_disguise() {
        assert_volume(&parse(file.into()).unwrap(), volume);
    }
    let mut bulging = turned(&[[2.0, 0.0, 1.0], [2.0, 2.5, 1.0], [2.0, 5.0, 1.0]]);
    bulging[3][1][0] -= 0.01;
    let (file, round) = disguised("cylinder", "CYLINDRICAL_SURFACE", [2, 2], &bulging);
    let solid = parse(file.into()).unwrap();
    assert!(solid.faces.iter().any(|face| face.surface.is_free_form()));
    assert!((1e-5..1e-3).contains(&(solid.volume() / round - 1.0)), "{}", solid.volume());
}

fn assert_sound(bytes: Vec<u8>) {
    match parse(bytes) {
        Ok(solid) => assert!(!solid.faces.is_empty() && solid.edge_bounds().diagonal().is_finite()),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

fn every_model() -> Vec<Vec<u8>> {
    let written = samples::all().into_iter().map(|(name, solid, _)| write::step::solid(&solid, name).into_bytes());
    ["wedge.stl", "wedge.obj", "wedge.off", "wedge.json", "two-cones.step"]
        .map(fixture)
        .into_iter()
        .chain(written)
        .chain(every_disguise().into_iter().map(|(file, _)| file.into_bytes()))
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
        assert_sound(bytes);
    }

    #[test]
    fn so_is_one_whose_bytes_are_garbled(bytes in garbled([every_model(), vec![stl(&cube([0.0; 3], 1.0))]].concat())) {
        assert_sound(bytes);
    }
}
