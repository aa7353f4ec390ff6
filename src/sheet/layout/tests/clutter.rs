//! Telling the part from the rest.

use super::*;

fn frame() -> Vec<Curve2> {
    let block =
        [line([60.0, -40.0], [60.0, -25.0]), line([60.0, -25.0], [150.0, -25.0]), line([60.0, -32.0], [150.0, -32.0])];
    let logo = [circle([70.0, -36.0], 3.0), circle([80.0, -36.0], 3.0)];
    [rectangle([-30.0, -40.0], [150.0, 90.0]), rectangle([-35.0, -45.0], [155.0, 95.0]), block.to_vec(), logo.to_vec()]
        .concat()
}

#[test]
fn centre_lines_are_ignored_whether_patterned_or_loose() {
    let mut sheet = sheet(&THIRD);
    sheet.marks.push(dashed(line([12.0, -5.0], [12.0, 75.0]), &[12.0, 1.0, 0.0, 1.0]));
    let pieces = [[-3.0, 5.0], [6.0, 7.0], [8.0, 16.0], [17.0, 18.0], [19.0, 27.0], [28.0, 29.0], [30.5, 36.0]];
    sheet.marks.extend(pieces.map(|[from, to]| mark(line([68.0, from], [68.0, to]))));
    assert_part(&sheet);
}

#[test]
fn the_frame_the_title_block_and_a_pictorial_view_are_set_aside() {
    let cube = [[110.0, 40.0], [127.32, 50.0], [127.32, 70.0], [110.0, 80.0], [92.68, 70.0], [92.68, 50.0]];
    let reading = assert_part(&with([frame(), polygon(&cube)].concat()));
    assert!(
        says(&reading.notes, "frame and the title block")
            && says(&reading.notes, "(92.68, 40) to (127.32, 80) is not one")
    );
}

#[test]
fn loose_dimensions_are_set_aside_though_they_touch_the_part() {
    let mut sheet = sheet(&THIRD);
    dimension(&mut sheet, [0.0, 40.0], -8.0, "40");
    assert!(says(&assert_part(&sheet).notes, "dimensions and leaders: 3"));
}

#[test]
fn a_thin_pen_that_strays_outside_the_views_is_annotation() {
    let mut sheet = redrawn(|mark| vec![Mark { width: Some(0.25), ..mark }]);
    let thin = [line([5.0, 5.0], [-10.0, -10.0]), circle([30.0, 7.0], 2.0)];
    sheet.marks.extend(thin.map(|curve| Mark { width: Some(0.18), ..mark(curve) }));
    assert_part(&sheet);
}

#[test]
fn construction_lines_that_stick_out_or_join_the_views_are_set_aside() {
    assert_part(&with([line([0.0, -9.0], [0.0, 80.0]), line([-9.0, 30.0], [95.0, 30.0])]));
    let upright = [0.0, 40.0].map(|x| line([x, 15.0], [x, 50.0]));
    let level = [0.0, 15.0].map(|y| line([40.0, y], [60.0, y]));
    assert_part(&with([upright, level].concat()));
}

#[test]
fn a_part_on_a_layer_called_frame_is_still_read() {
    assert_part(&redrawn(|mark| vec![Mark { layer: "Frame".to_owned(), ..mark }]));
}

/// The sheet with a thread of diameter 10 in its hole, 12 deep.
fn tapped(symbol: Mark) -> Sheet {
    let mut sheet = sheet(&THIRD);
    let thread = |x: f64| {
        [
            line([x - 5.0, 30.0], [x - 5.0, 18.0]),
            line([x + 5.0, 30.0], [x + 5.0, 18.0]),
            line([x - 5.0, 18.0], [x + 5.0, 18.0]),
        ]
    };
    sheet.marks.extend(
        [thread(12.0), thread(68.0)].concat().into_iter().map(|curve| dashed(curve, &[2.0, 1.0])).chain([symbol]),
    );
    sheet
}

#[test]
fn a_tapped_hole_becomes_a_plain_hole_of_the_minor_diameter() {
    let reading = assert_part(&tapped(mark(Curve2::arc(Point2::new(12.0, 58.0), 5.0, 0.2, 1.5 * PI))));
    assert!(says(&reading.notes, "Tapped holes of diameter 10 were read as plain ones of diameter 8"));
    let mut thin = tapped(mark(circle([12.0, 58.0], 5.0)));
    thin.marks
        .iter_mut()
        .for_each(|mark| mark.width = Some(if mark.curves[0] == circle([12.0, 58.0], 5.0) { 0.25 } else { 0.5 }));
    thin.texts.push(text("M10x2 - 6H", [50.0, 75.0]));
    assert_part(&thin);
}

#[test]
fn a_counterbore_is_no_thread() {
    let reading = first(&tapped(mark(circle([12.0, 58.0], 5.0))));
    let counts: Vec<_> = reading.drawing.views.iter().map(|view| view.lines.len()).collect();
    assert!(counts == [11, 7, 10] && !says(&reading.notes, "Tapped"), "{counts:?}");
}

#[test]
fn the_picture_names_the_views_and_keeps_text_as_text() {
    let sheet = Sheet { texts: vec![text("<script>&", [100.0, -36.0])], ..with(frame()) };
    let (readings, survey) = read(&sheet, &ReadOptions::default(), &Budget::default()).unwrap();
    let picture = Input { readings, survey: Some(survey), ..Input::default() }.picture();
    let document = roxmltree::Document::parse(&picture).unwrap();
    let words: Vec<_> =
        document.descendants().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text()).collect();
    assert!(["<script>&", "front", "top", "right"].iter().all(|word| words.contains(word)), "{words:?}");
    let count = |class| {
        document
            .descendants()
            .filter(|node| node.has_tag_name("path") && node.parent().unwrap().attribute("class") == Some(class))
            .count()
    };
    assert_eq!(["visible", "hidden", "ignored"].map(count), [17, 4, frame().len()]);
}
