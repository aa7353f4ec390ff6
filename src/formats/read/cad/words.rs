//! Text entities as plain text with a place.

use acadrust::entities::mtext_format::{MTextSpan, StackingType, parse_mtext, parse_plain_text};
use acadrust::entities::{AttributeEntity, EntityType, MText, MultiLeader};

use super::shapes::{plane, point};
use crate::geom::{Point3, Vector3};
use crate::sheet::layout::SymbolFont;

/// The width of an average letter, and the distance between rows, in heights of the text.
const LETTER_WIDTH: f64 = 0.8;
const ROW_PITCH: f64 = 5.0 / 3.0;

/// A text in the space of the block that holds it.
pub(super) struct Words {
    pub text: String,
    pub middle: Point3,
    /// Along the baseline and up from it, each as long as the text is high.
    pub axes: [Vector3; 2],
}

pub(super) fn of(entity: &EntityType) -> Option<Words> {
    match entity {
        EntityType::Text(e) => {
            let points = [e.insertion_point, e.alignment_point.unwrap_or(e.insertion_point)];
            let alignment = [e.horizontal_alignment as usize, e.vertical_alignment as usize];
            Some(row(&e.value, points, alignment, e.height, e.rotation, e.normal))
        }
        EntityType::AttributeEntity(e) => Some(attribute(e)),
        EntityType::MText(e) => Some(paragraphs(e)),
        EntityType::MultiLeader(e) => leader_note(e),
        _ => None,
    }
}

pub(super) fn attribute(e: &AttributeEntity) -> Words {
    let alignment = [e.horizontal_alignment as usize, e.vertical_alignment as usize];
    row(&e.value, [e.insertion_point, e.alignment_point], alignment, e.height, e.rotation, e.normal)
}

/// The text of a paragraph entity or a dimension, without its formatting codes.
pub(super) fn plain(formatted: &str) -> String {
    let paragraphs = parse_mtext(formatted, true).paragraphs;
    let rows: Vec<_> =
        paragraphs.iter().map(|paragraph| paragraph.spans.iter().fold(String::new(), with_span)).collect();
    rows.join("\n")
}

fn with_span(row: String, span: &MTextSpan) -> String {
    let font = span.properties.font.as_ref().and_then(|font| SymbolFont::named(&font.name));
    match (&span.stacking, font) {
        // Without a space, the whole inches before a fraction would join its numerator.
        (Some(stack), _)
            if row.ends_with(|c: char| c.is_ascii_digit()) || stack.stacking_type == StackingType::Limit =>
        {
            row + " " + &stack.to_plain_text()
        }
        (Some(stack), _) => row + &stack.to_plain_text(),
        (None, Some(font)) => row + &span.text.chars().map(|key| font.sign(key)).collect::<String>(),
        (None, None) => row + &span.text,
    }
}

/// One row. The alignments are numbered as in groups 72 and 73.
fn row(
    value: &str,
    points: [acadrust::Vector3; 2],
    alignment: [usize; 2],
    height: f64,
    rotation: f64,
    normal: acadrust::Vector3,
) -> Words {
    let (plane, (sin, cos), [first, second]) = (plane(normal), rotation.sin_cos(), points.map(point));
    let axes = [plane.x * cos + plane.y * sin, plane.y * cos - plane.x * sin].map(|axis| axis * height);
    let text = parse_plain_text(value).to_plain_text();
    let (anchor, across, up) = match alignment {
        [0, 0] => (first, 0.5, 0.5),
        [3 | 5, _] => (nalgebra::center(&first, &second), 0.0, 0.5),
        [4, _] => (second, 0.0, 0.0),
        [across, up] => (second, 0.5 - across as f64 / 2.0, 1.0 - up.max(1) as f64 / 2.0),
    };
    let width = LETTER_WIDTH * text.chars().count() as f64;
    Words { text, middle: plane.raise(&anchor.xy(), anchor.z) + axes[0] * (across * width) + axes[1] * up, axes }
}

/// The note of a leader, whose place is that of its top left corner.
fn leader_note(e: &MultiLeader) -> Option<Words> {
    let note = Some(&e.context).filter(|note| note.has_text_contents)?;
    let paragraph = MText {
        value: note.text_string.clone(),
        insertion_point: note.text_location,
        height: note.text_height,
        rotation: note.text_rotation,
        ..MText::default()
    };
    Some(paragraphs(&paragraph))
}

fn paragraphs(e: &MText) -> Words {
    let (plane, (sin, cos)) = (plane(e.normal), e.rotation.sin_cos());
    let axes = [plane.x * cos + plane.y * sin, plane.y * cos - plane.x * sin].map(|axis| axis * e.height);
    let text = plain(&e.value);
    let width = LETTER_WIDTH * text.lines().map(|row| row.chars().count()).max().unwrap_or(0) as f64;
    let depth = 1.0 + ROW_PITCH * text.lines().count().saturating_sub(1) as f64;
    // Attachment points are numbered from 1, by rows from the top left.
    let corner = e.attachment_point as usize - 1;
    let (across, up) = (0.5 - (corner % 3) as f64 / 2.0, (corner / 3) as f64 / 2.0 - 0.5);
    Words { text, middle: point(e.insertion_point) + axes[0] * (across * width) + axes[1] * (up * depth), axes }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_leader_has_its_note_beside_it() {
        let mut leader = MultiLeader::default();
        let note = &mut leader.context;
        (note.has_text_contents, note.text_string, note.text_height) = (true, "%%c6 THRU".to_owned(), 2.0);
        let words = leader_note(&leader).expect("it has a note");
        assert_eq!((&*words.text, words.middle.y), ("Ø6 THRU", -1.0));
    }

    #[test]
    fn the_keys_of_a_symbol_font_become_signs_and_a_fraction_stands_apart() {
        assert_eq!(plain(r"%%c6 {\Fgdt;x}10\P{\fAIGDT|b0|i0;vn}11 x"), "Ø6 ↧10\n⌴⌀11 x");
        assert_eq!(plain(r"1\S1/2;"), "1 1/2");
    }
}
