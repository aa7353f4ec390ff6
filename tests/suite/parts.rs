//! Files that show more than one part, or one part on more than one page.

use serde_json::Value;

use crate::desk::Desk;

/// A PDF whose pages have these rectangles, each a corner and a size in millimetres.
fn pdf(pages: &[&[[f64; 4]]]) -> String {
    let kids: String = (0..pages.len()).map(|k| format!("{} 0 R ", 3 + 2 * k)).collect();
    let mut objects =
        vec!["<</Type/Catalog/Pages 2 0 R>>".to_owned(), format!("<</Type/Pages/Count {}/Kids[{kids}]>>", pages.len())];
    for rectangles in pages {
        let paths: String = rectangles.iter().map(|[x, y, w, h]| format!("{x} {y} {w} {h} re S\n")).collect();
        let content = format!("{0} 0 0 {0} 0 0 cm 0.3 w\n{paths}", 72.0 / 25.4);
        objects.push(format!("<</Type/Page/Parent 2 0 R/MediaBox[0 0 842 595]/Contents {} 0 R>>", objects.len() + 2));
        objects.push(format!("<</Length {}>>\nstream\n{content}endstream", content.len()));
    }
    let (mut file, mut table) = ("%PDF-1.4\n".to_owned(), "0000000000 65535 f \n".to_owned());
    for (k, object) in objects.iter().enumerate() {
        table += &format!("{:010} 00000 n \n", file.len());
        file += &format!("{} 0 obj\n{object}\nendobj\n", k + 1);
    }
    let (count, start) = (objects.len() + 1, file.len());
    format!("{file}xref\n0 {count}\n{table}trailer\n<</Size {count}/Root 1 0 R>>\nstartxref\n{start}\n%%EOF\n")
}

const LARGE: [[f64; 4]; 2] = [[20.0, 120.0, 60.0, 40.0], [20.0, 80.0, 60.0, 20.0]];
const SMALL: [[f64; 4]; 2] = [[170.0, 20.0, 30.0, 25.0], [215.0, 20.0, 12.0, 25.0]];

/// The report, and the volume of each part.
fn solved(desk: &Desk, pages: &[&[[f64; 4]]], flags: &str) -> (Value, Vec<f64>) {
    desk.write("parts.pdf", pdf(pages));
    let report = desk.run(&format!("solve parts.pdf --json --scale 1:1 {flags}")).json(0);
    let parts = [&report].into_iter().chain(report["other_parts"].as_array().into_iter().flatten());
    let volumes = parts.map(|part| part["solutions"][0]["volume"].as_f64().unwrap().round()).collect();
    (report, volumes)
}

#[test]
fn two_parts_on_one_sheet_are_solved_one_by_one() {
    let desk = Desk::new();
    let (report, volumes) = solved(&desk, &[&[LARGE, SMALL].concat()], "--out solids --format step");
    assert_eq!(volumes, [48_000.0, 9000.0]);
    assert_eq!(report["other_parts"][0]["solutions"][0]["files"][0], "part-2/solution-1.step");
    assert!(desk.path("solids/solution-1.step").is_file() && desk.path("solids/part-2/solution-1.step").is_file());
    assert!(desk.run("solve parts.pdf").out.contains("Part 2 of 2"));
}

#[test]
fn each_page_is_a_part_unless_one_is_asked_for() {
    let desk = Desk::new();
    let (report, volumes) = solved(&desk, &[&LARGE, &[], &SMALL], "");
    assert_eq!(volumes, [48_000.0, 9000.0]);
    assert!(report["doubts"].to_string().contains("Other pages"));
    assert_eq!(solved(&desk, &[&LARGE, &[], &SMALL], "--page 3").1, [9000.0]);
}

#[test]
fn a_view_on_the_next_page_completes_the_first() {
    assert_eq!(solved(&Desk::new(), &[&LARGE[..1], &LARGE[1..]], "").1, [48_000.0]);
}

#[test]
fn more_views_of_the_same_sizes_are_a_doubt_and_no_other_part() {
    let again = [[150.0, 20.0, 20.0, 40.0], [190.0, 20.0, 20.0, 40.0]];
    let (report, volumes) = solved(&Desk::new(), &[&[LARGE, again].concat()], "");
    assert_eq!(volumes, [48_000.0]);
    assert!(report["doubts"].to_string().contains("lines up with no view"));
}
