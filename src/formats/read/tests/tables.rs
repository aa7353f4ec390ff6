use super::*;
use crate::formats::read::json::to_string;

fn read(text: &str) -> String {
    to_string(&drawing(text))
}

#[test]
fn the_side_view_gives_height_before_depth() {
    let views = drawing(fixture("two-wedges.csv")).views;
    assert_eq!(views.iter().map(|view| &view.name[..]).collect::<Vec<_>>(), ["front", "top", "right"]);
    assert_eq!(views[2].lines[0].curve, Curve2::Line([0.0, 0.0].into(), [2.0, 0.0].into()));
}

#[test]
fn tables_are_the_same_however_they_are_saved() {
    let plain = text("two-wedges.csv").replace("2,1,0\n", "2,0.5,0\n");
    let forms = [
        plain.replace(',', "\t"),
        plain.replace(',', "   "),
        plain.replace(',', " ").replace('.', ","),
        plain.replace(',', ", "),
        plain.replace(',', ";").replace('.', ",").replace('\n', ";;\r\n"),
        plain.replace('\n', "\n\n"),
        format!("\u{feff}Two wedges, 12 May 1991\n\n{plain}"),
        plain.replace("0.5", "\"0,5\""),
        plain.lines().filter(|row| !row.ends_with("view")).flat_map(|row| [row, "\n"]).collect(),
    ];
    forms.iter().for_each(|form| assert_eq!(read(form), read(&plain), "{form}"));
}

#[test]
fn bare_numbers_are_front_top_and_side_in_order() {
    let triangle = "0 0\n4 0\n0 3\n\n1 2\n2 3\n3 1 hidden\n\n";
    let views = drawing(triangle.repeat(3)).views;
    assert_eq!((&views[2].name[..], views[2].lines[2].style), ("right", Style::Hidden));
    assert_eq!(views[2].lines[1].curve, Curve2::Line([4.0, 0.0].into(), [0.0, 3.0].into()));
}

#[test]
fn a_heading_says_which_column_is_which() {
    let lines = "From,To\nA,B\nB,C\nC,A\n";
    let plain = format!("Vertex,X,Y\nA,0,0\nB,4,0\nC,0,3\n{lines}").repeat(2);
    assert_eq!(read(&format!("X,Y,Name,Weight\n0,0,A,7\n4,0,B,8\n0,3,C,9\n{lines}").repeat(2)), read(&plain));
    let reordered = plain.replace(lines, "From,To,Line\nA,B,C\nB,C,A\nC,A,A\n");
    assert_eq!(read(&reordered), read(&plain));
    assert_eq!(read(&plain.replace("From,To", "Vertex 1,Vertex 2").replace(',', " ")), read(&plain));
    assert_refused(format!("Vertex,X,Y,Z\nA,0,0,1\nB,4,0,2\nC,0,3,3\n{lines}").repeat(2), "this table's have three");
}

#[test]
fn a_misprint_is_pointed_at() {
    let with = |right: &str, wrong: &str| text("two-wedges.csv").replacen(right, wrong, 1);
    assert_refused(with("6,0,2", "6,1,2"), "line 8 (table 1, front view): vertex 6 is at (1, 2), and so is vertex 5");
    assert_refused(with("5,5,8", "5,5,18"), "line 29 (table 4, top view): the view has no vertex 18");
    assert_refused(with("4,2,2", "4,2,two"), "line 6 (table 1, front view): \"two\" is not a finite number");
    assert_refused(with("4,2,2", "4,2"), "line 6 (table 1, front view): the row has 2 cells");
}
