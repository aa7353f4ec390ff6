//! Annotation entities: their parts, their texts and leaders, and what a dimension measures.

use std::f64::consts::FRAC_PI_2;

use super::curves::raised;
use super::entities::Entity;
use super::kind;
use crate::base::error::Result;
use crate::geom::{Curve2, Curve3, Point3, Vector3};
use crate::sheet::layout::{SymbolFont, stated_size};

/// A text in the space in which it is defined.
pub(super) struct Words {
    pub text: String,
    pub middle: Point3,
    /// Along the baseline and up from it, each as long as the text is high.
    pub axes: [Vector3; 2],
}

/// A dimension of length: where its text is, what it measures, and the number that it shows.
pub(super) struct Length {
    pub at: Point3,
    pub span: Vector3,
    pub stated: f64,
}

/// The notes, leaders and witness lines of an annotation. `None` if the entity is not made of such.
pub(super) fn parts<'a>(entity: &Entity<'a>) -> Option<Result<Vec<Entity<'a>>>> {
    let with_lists = |note: usize, lists: usize| {
        let (mut parts, mut next) = (entity.links([note])?, note + 1);
        for _ in 0..lists {
            parts.extend(entity.list(next)?);
            next += 1 + entity.count(next, 1)?;
        }
        Ok(parts)
    };
    let has_second_leader = entity.form == 1;
    Some(match entity.kind {
        kind::ANGULAR_DIMENSION => entity.links([1, 2, 3, 7, 8]),
        kind::CURVE_DIMENSION => entity.links([1, 4, 5, 6, 7]),
        kind::DIAMETER_DIMENSION | kind::POINT_DIMENSION => entity.links(1..=3),
        kind::LINEAR_DIMENSION => entity.links(1..=5),
        kind::ORDINATE_DIMENSION => entity.links([1, 2].into_iter().chain(has_second_leader.then_some(3))),
        kind::RADIUS_DIMENSION => entity.links([1, 2].into_iter().chain(has_second_leader.then_some(5))),
        kind::FLAG_NOTE => with_lists(5, 1),
        kind::LABEL => with_lists(1, 1),
        kind::SYMBOL => with_lists(1, 2),
        _ => return None,
    })
}

/// The strings of a general note.
pub(super) fn words(note: &Entity) -> Result<Vec<Words>> {
    const TO_A_STRING: usize = 12;
    let string = |k: usize| {
        let field = |n: usize| 1 + TO_A_STRING * k + n;
        let (width, height, font) = (note.number(field(2))?, note.number(field(3))?, note.number_or(field(4), 1.0)?);
        let angle = note.number(field(6))?;
        let [along, up] = [angle, angle + FRAC_PI_2].map(|angle| Vector3::new(angle.cos(), angle.sin(), 0.0));
        Ok(Words {
            text: note.text(field(12)).chars().map(|key| sign(font as i64, key)).collect(),
            middle: note.point(field(9))? + (along * width + up * height) / 2.0,
            axes: [along * height, up * height],
        })
    };
    (0..note.count(1, TO_A_STRING)?).map(string).collect()
}

/// What a key draws in the symbol fonts 1001 and 1002 and the drafting font 1003.
fn sign(font: i64, key: char) -> char {
    match (font, key) {
        (1001, 'n') | (1003, 'a'..='z') => SymbolFont::Gdt.sign(key),
        (1002, '#') => '±',
        (1002, '$') => '°',
        (1001 | 1002, 'a'..='z') => char::REPLACEMENT_CHARACTER,
        _ => key,
    }
}

/// A leader's line, from the tip of its arrow.
pub(super) fn leader(leader: &Entity) -> Result<Vec<Curve3>> {
    let height = leader.number(4)?;
    let stretch = |k: usize| Ok(raised(&Curve2::Line(leader.flat(5 + 2 * k)?, leader.flat(7 + 2 * k)?), height));
    (0..leader.count(1, 2)?).map(stretch).collect()
}

/// `None` if the entity is no dimension, or shows no length.
pub(super) fn length(entity: &Entity) -> Result<Option<Length>> {
    /// The other forms of linear dimension state a diameter or a radius, which its arrows need not span.
    const PLAIN: i64 = 0;
    let tip = |k: usize| match entity.optional_link(k)?.filter(|leader| leader.kind == kind::LEADER) {
        Some(leader) => Ok(Some(leader.placement()? * Point3::from(leader.flat(5)?.coords.push(leader.number(4)?)))),
        None => Ok(None),
    };
    let from_centre = |k: usize| -> Result<_> {
        let center = entity.flat(k)?;
        Ok(tip(2)?.map(|tip| (tip.xy() - center).push(0.0)))
    };
    let span = match entity.kind {
        kind::LINEAR_DIMENSION if entity.form == PLAIN => tip(2)?.zip(tip(3)?).map(|(from, to)| to - from),
        kind::DIAMETER_DIMENSION => from_centre(4)?.map(|radius| radius * 2.0),
        kind::RADIUS_DIMENSION => from_centre(3)?,
        _ => None,
    };
    let Some(span) = span else { return Ok(None) };
    let Some(note) = entity.optional_link(1)?.filter(|note| note.kind == kind::NOTE) else { return Ok(None) };
    let (words, placement) = (words(&note)?, note.placement()?);
    let stated = stated_size(&words.iter().map(|words| &words.text[..]).collect::<Vec<_>>().join(" "));
    let stated = stated.filter(|stated| stated.is_normal());
    Ok(words.first().zip(stated).map(|(first, stated)| Length { at: placement * first.middle, span, stated }))
}
