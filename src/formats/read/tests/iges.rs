//! IGES files, from listings with one entity to a line.

use std::f64::consts::{PI, TAU};

use proptest::prelude::*;

use super::*;
use crate::geom::{Ellipse, Point2};

const MILLIMETRES: &str = ",,,,,,32,38,6,308,15,,1.,2,2HMM,10,1.;";

/// Each line has an entity's parameters, after any of its directory fields, such as `font=2`. The first is entity 1,
/// the second entity 3, and so on.
pub(super) fn file_with(global: &str, listing: &str) -> Vec<u8> {
    let (mut directory, mut parameters) = (Vec::new(), Vec::new());
    for (id, line) in (1..).step_by(2).zip(listing.lines().map(str::trim).filter(|line| !line.is_empty())) {
        let (fields, record) = line.split_once(": ").unwrap_or(("", line));
        let field = |name: &str| {
            let value = fields.split(' ').find_map(|field| field.strip_prefix(name)?.strip_prefix('='));
            format!("{:>8.8}", value.unwrap_or(""))
        };
        let kind = format!("{:>8.8}", record.split(',').next().unwrap());
        let first = ["", "font", "level", "view", "matrix", "", "status"].map(field).concat();
        directory.push(format!("{kind}{:8}{first}", parameters.len() + 1));
        directory.push(kind + &["weight", "colour", "", "form"].map(field).concat());
        let letters: Vec<_> = record.chars().chain([';']).collect();
        parameters.extend(letters.chunks(64).map(|row| format!("{:64}{id:8}", String::from_iter(row))));
    }
    let sections = [vec![String::new()], vec![global.to_owned()], directory, parameters, vec![String::new()]];
    let rows =
        |(rows, letter): (Vec<String>, char)| (1..).zip(rows).map(move |(k, row)| format!("{row:72}{letter}{k:07}\n"));
    sections.into_iter().zip("SGDPT".chars()).flat_map(rows).collect::<String>().into_bytes()
}

fn file(listing: &str) -> Vec<u8> {
    file_with(MILLIMETRES, listing)
}

fn curves(sheet: &Sheet) -> Vec<Curve2> {
    sheet.marks.iter().flat_map(|mark| mark.curves.clone()).collect()
}

fn line(from: [f64; 2], to: [f64; 2]) -> Curve2 {
    Curve2::Line(from.into(), to.into())
}

const EVERY_CURVE: &str = "
    100,0,1,2,4,2,1,5
    form=1: 104,1,0,4,-2,0,-3,0,3,0,1,1
    form=2: 104,0,1,0,0,0,-1,0,0.5,2,2,0.5
    form=3: 104,1,0,0,0,-1,0,0,-1,1,2,4
    form=63: 106,1,3,0,0,0,1,0,0,1
    112,3,1,2,1,1,3,0,1,0,0,0,0,0,1,0,0,0,0
    126,2,1,1,0,1,0,0,0,1,2,2,1,1,1,0,0,0,4,0,0,4,4,0,0.5,1.25
    124,-1,0,0,10,0,1,0,0,0,0,-1,0
    matrix=15: 124,0,-1,0,0,1,0,0,0,0,0,1,0
    matrix=17: 100,0,0,0,1,0,1.00000000001D0,1D-11";

#[test]
fn every_kind_of_curve_is_where_its_entity_says() {
    let sheet = sheet(file(EVERY_CURVE));
    let [arc, ellipse, hyperbola, parabola, triangle, cubic, trimmed, circle] = &sheet.marks[..] else {
        panic!("{sheet:?}")
    };
    assert!(coincide(&arc.curves, &[Curve2::arc(Point2::new(1.0, 2.0), 3.0, 0.0, PI / 2.0)], 1e-9));
    let oval = Ellipse { sweep: PI / 2.0, ..Ellipse::full(Point2::new(1.0, 0.0), Vector2::x() * 2.0, Vector2::y()) };
    assert!(coincide(&ellipse.curves, &[Curve2::Ellipse(oval)], 1e-9));
    let follows = |curve: &Curve2, height: fn(f64) -> f64, ends: [f64; 2]| {
        roots::steps(20).map(|t| curve.at(t)).all(|p| (p.y - height(p.x)).abs() < 1e-5)
            && curve.ends().iter().zip(ends).all(|(end, x)| (end.x - x).abs() < 1e-9)
    };
    assert!(follows(&hyperbola.curves[0], f64::recip, [0.5, 2.0]));
    assert!(follows(&parabola.curves[0], |x| x * x, [-1.0, 2.0]));
    assert!(follows(&cubic.curves[0], |x| x * x * x, [0.0, 2.0]));
    assert_eq!(triangle.curves.len(), 3);
    assert_eq!(trimmed.curves, [line([2.0, 0.0], [4.0, 0.0]), line([4.0, 0.0], [4.0, 1.0])]);
    assert!(coincide(&circle.curves, &[Curve2::arc(Point2::new(10.0, 0.0), 1.0, 0.0, TAU)], 1e-9));
}

const EVERY_PEN: &str = "
    form=2: 304,4,1,6,1,2,1H5
    314,100,0,20
    level=7 form=3: 406,2,0,6HHidden
    font=-1 colour=-3 weight=5: 110,0,0,0,1,0,0
    level=7: 110,0,1,0,1,1,0
    font=1 status=10000: 110,0,2,0,1,2,0
    font=2: 102,1,11
    status=1000000: 110,0,3,0,1,3,0
    status=600: 110,0,4,0,1,4,0
    font=4: 110,1,0,0,2,0,0
    308,0,1HA,1,29
    font=1: 408,21,0,5,0,2
    form=20: 106,1,4,0,0,6,1,6,2,6,3,6
    130,7,1,0,0,0,0,0,1,0,0,0,1,0,1
    form=7: 402,1,19";

#[test]
fn fonts_levels_and_subfigures_are_resolved_and_what_is_blanked_is_not_there() {
    let sheet = sheet(file(EVERY_PEN));
    let [defined, named, composite, instance, centre, _] = &sheet.marks[..] else { panic!("{sheet:?}") };
    assert_eq!((&defined.dashes[..], defined.colour), (&[6.0, 1.0, 2.0, 1.0][..], Some([255, 0, 51])));
    assert_eq!((defined.width, &named.layer[..], &composite.linetype[..]), (Some(0.5), "Hidden", "dashed"));
    assert_eq!((&instance.curves[0], &instance.linetype[..]), (&line([2.0, 5.0], [4.0, 5.0]), "center"));
    assert_eq!((centre.curves.len(), &centre.linetype[..]), (1, "center"));
    assert_eq!(Vec::from_iter(sheet.skipped), [("IGES type 130".to_owned(), 1)]);
}

/// At half size: a top view that is cut off at x = 6, and a front view in which one line is dashed.
const TWO_VIEWS: &str = "
    108,1,0,0,6
    410,1,0.5,0,0,1,0,0,0
    124,1,0,0,0,0,0,1,0,0,-1,0,0
    matrix=5: 410,2,0.5
    form=4: 402,2,0,3,1,0,0,0,7,2,0,0,0
    view=9: 110,0,4,2,10,4,2
    view=7: 110,0,0,0,0,0,2
    100,1,3,3,4,3,4,3
    status=10100: 110,0,0,0,50,0,0
    404,2,3,10,20,7,10,10,1,17";

#[test]
fn a_drawing_shows_the_model_in_its_views_at_full_size() {
    let sheet = sheet(file(TWO_VIEWS));
    let top = [line([20.0, 44.0], [26.0, 44.0]), Curve2::arc(Point2::new(23.0, 43.0), 1.0, 0.0, TAU)];
    let front = [line([20.0, 22.0], [30.0, 22.0]), line([20.0, 20.0], [20.0, 22.0]), line([22.0, 21.0], [24.0, 21.0])];
    let frame = [line([0.0, 0.0], [100.0, 0.0])];
    assert!(coincide(&curves(&sheet), &[&top[..], &front, &frame].concat(), 1e-9), "{sheet:?}");
    let dashed: Vec<_> =
        sheet.marks.iter().filter(|mark| !mark.dashes.is_empty()).map(|mark| &mark.curves[0]).collect();
    assert_eq!((dashed, sheet.on_paper), (vec![&front[0]], false));
    assert_eq!(curves(&sheet).iter().filter(|curve| !curve.is_line()).count(), 1, "a circle seen edge-on is a line");
}

const ON_PAPER: &str = "
    110,0,0,0,4,0,0
    212,1,2,2,1,1003,,0,0,0,1,1,0,2Hn8
    214,1,0.2,0.1,0,0,1,1,1
    214,1,0.2,0.1,0,4,1,3,1
    form=40: 106,1,3,0,0,0,0,0.1,0,1.2
    216,3,5,7,9,0
    form=63 status=10000: 106,1,3,0,5,5,6,5,5,6
    230,13,1,0,0,0,0.1,0.78,0
    form=17: 406,2,1,2HIN
    404,0,3,1,11,15,0,1,17";

#[test]
fn dimensions_notes_and_hatching_are_read_in_the_drawing_s_own_unit() {
    let sheet = sheet(file(ON_PAPER));
    assert_eq!((sheet.unit, sheet.on_paper), (Some(25.4), true));
    assert_eq!((&sheet.texts[0].text[..], sheet.dimensions[0].measured, sheet.dimensions[0].stated), ("⌀8", 4.0, 8.0));
    assert!((sheet.texts[0].at - Point2::new(2.0, 1.5)).norm() < 1e-9);
    let roles: Vec<_> = sheet.marks.iter().map(|mark| mark.role).collect();
    assert_eq!(roles, [Role::Line, Role::Annotation, Role::Annotation, Role::Annotation, Role::Hatch]);
}

#[test]
fn the_unit_and_the_scale_of_the_model_come_from_the_global_section() {
    let unit = |global: &str| sheet(file_with(global, "110,0,0,0,1,0,0")).unit;
    assert_eq!(unit("1H,,1H;,,,,,,,,,,,0.5,1,4HINCH;"), Some(50.8));
    assert_eq!(unit(",,,,,,,,,,,,,3,2HCM;"), Some(10.0));
    assert_eq!(unit(",;"), None);
}

#[test]
fn a_wireframe_is_in_millimetres_and_has_no_centre_lines() {
    let corners = ["0,0,0", "1,0,0", "0,1,0", "0,0,1"];
    let edges: String =
        (0..4).flat_map(|a| (0..a).map(move |b| format!("110,{},{}\n", corners[a], corners[b]))).collect();
    let in_inches = |more: &str| file_with(",,,,,,,,,,,,,1;", &format!("{edges}{more}"));
    let Source::Wireframe(edges) = source(in_inches("font=4: 110,0,0,-1,0,0,2")) else { panic!("not a wireframe") };
    assert_eq!((edges.len(), edges[0].length()), (6, 25.4));
    assert_refused(in_inches("130,1"), "not read: 1 IGES type 130");
}

#[test]
fn rows_may_end_in_any_way_or_not_at_all() {
    let plain = text("angle.iges");
    for ending in ["\r\n", "\r", "", "  \n\n"] {
        assert_eq!(curves(&sheet(plain.replace('\n', ending) + "\x1a")), curves(&sheet(&plain[..])), "{ending:?}");
    }
}

#[test]
fn damage_is_named_with_its_place() {
    assert_refused(file("110,0,0,0,1,x,0"), "line 5: entity 1 of type 110: parameter 5 must be a finite number");
    assert_refused(file("102,1,9"), "it points at entity 9, which is not in the file");
    assert_refused(file("102,99,1"), "parameter 1 counts 99 items");
    assert_refused(file("408,3\n308,0,1HA,1,1\n408,3"), "holds itself");
    assert_refused(file("matrix=1: 124\nmatrix=1: 110,0,0,0,1,0,0"), "its matrices point at each other");
    assert_refused(file("104,1,0,1,0,0,1,0,1,0,0,1"), "give no conic");
    assert_refused(file("144,0"), "a 3D model");
    assert_refused(&fixture("angle.iges")[..81 * 9], "line 9: the IGES file is truncated");
    assert_refused(&fixture("angle.iges")[..81 * 9 + 40], "line 10: an IGES row has 80 columns");
    assert_refused(text("angle.iges").replacen("S0000001", "C0000001", 1), "compressed IGES");
}

proptest! {
    #![proptest_config(seeded(4000))]

    /// The listing is damaged and not the file, so that the damage gets past the columns.
    #[test]
    fn damaged_entities_are_refused_or_give_finite_curves(
        listing in damaged([EVERY_CURVE, EVERY_PEN, TWO_VIEWS, ON_PAPER].map(Vec::from).into()),
    ) {
        assert_sound(file(&String::from_utf8_lossy(&listing)));
    }
}
