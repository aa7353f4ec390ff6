//! What a sheet has whatever its part: a border, a title block, a revision table, a logo and notes.

use orthosat::Angle;

use super::marks::{Page, Point, Role, Shape, heading, point};
use super::template::{Border, Template};

/// From the edge of the page to the outer and the inner border.
const MARGINS: [f64; 2] = [5.0, 10.0];
/// The height of a table's row.
const ROW: f64 = 8.0;
const TITLE_COLUMNS: [f64; 3] = [40.0, 70.0, 50.0];
const REVISION_COLUMNS: [f64; 3] = [15.0, 70.0, 25.0];

pub fn add(page: &mut Page, template: &Template) {
    let [outer, inner] = MARGINS.map(Point::repeat);
    let far = page.size - inner;
    if template.border != Border::None {
        page.rectangle(Role::Frame, inner, far);
    }
    if matches!(template.border, Border::Double | Border::Zoned) {
        page.rectangle(Role::Frame, outer, page.size - outer);
    }
    if template.border == Border::Zoned {
        zones(page);
    }
    let scale = if template.scale < 1.0 { [1.0, 1.0 / template.scale] } else { [template.scale, 1.0] };
    let scale = format!("SCALE {}:{}", scale[0], scale[1]);
    let angle = if template.angle == Angle::First { "FIRST ANGLE PROJECTION" } else { "THIRD ANGLE PROJECTION" };
    let angle = if template.states_angle { angle } else { "" };
    let title_corner = point(far.x - TITLE_COLUMNS.iter().sum::<f64>(), inner.y);
    if template.title_block {
        let rows =
            [["DRAWN AB", "TEST PIECE", "No. 4711-02"], [&scale, angle, "SHEET 1 OF 1"], ["REV B", "STEEL", "mm"]];
        table(page, title_corner, TITLE_COLUMNS, &rows);
    } else {
        page.text(Role::Annotation, title_corner + point(60.0, 12.0), &scale);
        page.text(Role::Annotation, title_corner + point(60.0, 5.0), angle);
    }
    if template.revision_table {
        let rows = [["REV", "CHANGE", "BY"], ["A", "FIRST ISSUE", "AB"], ["B", "HOLES MOVED", "CD"]];
        table(page, far - point(REVISION_COLUMNS.iter().sum(), 3.0 * ROW), REVISION_COLUMNS, &rows);
    }
    if template.logo {
        logo(page, title_corner - point(3.0 * ROW, 0.0));
    }
    let notes = ["NOTES:", "1. REMOVE ALL BURRS.", "2. GENERAL TOLERANCES TO ISO 2768-m."];
    for (row, note) in (0..).zip(notes).filter(|_| template.notes) {
        page.text(Role::Annotation, point(20.0, 35.0 - 6.0 * f64::from(row)), note);
    }
}

/// Ticks across the margin on all four sides, with a number or a letter for each zone.
fn zones(page: &mut Page) {
    let [outer, inner] = MARGINS;
    for (axis, labels) in [(0, "12345678"), (1, "ABCDEF")] {
        let (along, across) = (Point::ith(axis, page.size[axis] / labels.len() as f64), Point::ith(1 - axis, 1.0));
        for (zone, label) in (0..).zip(labels.chars()) {
            for start in [outer, page.size[1 - axis] - inner].map(|level| along * f64::from(zone) + across * level) {
                if zone > 0 {
                    page.line(Role::Frame, start, start + across * (inner - outer));
                }
                page.text(Role::Frame, start + along / 2.0 + across, &label.to_string());
            }
        }
    }
}

/// Ruled rows, the first at the top, whose lower left corner is `low`.
fn table(page: &mut Page, low: Point, columns: [f64; 3], rows: &[[&str; 3]]) {
    let size = point(columns.iter().sum(), ROW * rows.len() as f64);
    let mut left = low;
    for (column, width) in columns.into_iter().enumerate() {
        page.line(Role::Frame, left, left + point(0.0, size.y));
        for (row, cells) in rows.iter().rev().enumerate() {
            page.text(Role::Frame, left + point(2.0, ROW * row as f64 + 2.5), cells[column]);
        }
        left.x += width;
    }
    for level in (0..=rows.len()).map(|row| low + point(0.0, ROW * row as f64)) {
        page.line(Role::Frame, level, level + point(size.x, 0.0));
    }
}

/// A star in a ring, in a cell whose lower left corner is `low`.
fn logo(page: &mut Page, low: Point) {
    let center = low + Point::repeat(1.5 * ROW);
    page.rectangle(Role::Frame, low, low + Point::repeat(3.0 * ROW));
    page.add(Role::Frame, Shape::circle(center, 10.0));
    let corner = |k: i32| center + heading(f64::from(36 * k + 18).to_radians()) * if k % 2 == 0 { 8.0 } else { 3.0 };
    page.add(Role::Frame, Shape::Path((0..=10).map(corner).collect()));
}
