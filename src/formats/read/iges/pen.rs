//! How an entity is drawn: its line font, level, weight and colour.

use rustc_hash::FxHashMap;

use super::entities::{Entity, File};
use super::kind;
use crate::base::error::Result;
use crate::sheet::marks::{Mark, Role};

const SOLID: i64 = 1;
const DASHED: i64 = 2;
const PHANTOM: i64 = 3;
pub(super) const CENTRE_LINE: i64 = 4;

/// The fonts numbered from 2. The specification leaves their lengths open: these are usual ones, in millimetres.
const FONTS: [(&str, &[f64]); 4] = [
    ("dashed", &[3.0, 1.0]),
    ("phantom", &[12.0, 1.0, 2.0, 1.0, 2.0, 1.0]),
    ("center", &[12.0, 1.0, 2.0, 1.0]),
    ("dotted", &[0.0, 1.0]),
];
/// The colours numbered from 1.
const COLOURS: [[u8; 3]; 8] =
    [[0, 0, 0], [255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 0], [255, 0, 255], [0, 255, 255], [255, 255, 255]];

/// As a directory entry has them. Zero is unstated.
#[derive(Clone, Copy, Default)]
pub(super) struct Pen {
    pub font: i64,
    pub level: i64,
    pub weight: i64,
    pub colour: i64,
    /// Whether its font holds for the parts of its entity too.
    pub is_binding: bool,
}

impl Pen {
    /// Whether it draws centre lines or phantom lines, which are no edges.
    pub fn is_chain(self) -> bool {
        matches!(self.font, PHANTOM | CENTRE_LINE)
    }

    /// The pen of a part of the entity that has this one. Programs leave a holder solid and binding by default, so
    /// only a broken font binds.
    pub fn of(self, part: &Entity) -> Self {
        let own = |own: i64, outer: i64| if own == 0 { outer } else { own };
        let is_bound = self.is_binding && !matches!(self.font, 0 | SOLID);
        Self {
            font: if is_bound { self.font } else { own(part.font, self.font) },
            level: own(part.level, self.level),
            weight: own(part.weight, self.weight),
            colour: own(part.colour, self.colour),
            is_binding: is_bound || part.overrides_parts(),
        }
    }
}

/// What a file's pens mean.
pub(super) struct Palette<'a> {
    file: &'a File,
    level_names: FxHashMap<i64, String>,
}

impl<'a> Palette<'a> {
    pub fn new(file: &'a File) -> Self {
        const LEVEL_FUNCTION: i64 = 3;
        /// Each mark carries a copy of its level's name.
        const LONGEST: usize = 255;
        let functions = file.entities().filter(|entity| (entity.kind, entity.form) == (kind::PROPERTY, LEVEL_FUNCTION));
        let named = functions
            .map(|function| (function.level, String::from_iter(function.text(3).trim().chars().take(LONGEST))));
        Self { file, level_names: named.filter(|(_, name)| !name.is_empty()).collect() }
    }

    /// A mark drawn with a pen, as yet without curves.
    pub fn mark(&self, pen: Pen, role: Role) -> Result<Mark> {
        // An entity on several levels points at their list, and goes by the first.
        let level =
            self.definition(pen.level, kind::PROPERTY).map_or(Ok(pen.level as f64), |list| list.number(2))? as i64;
        let (linetype, dashes) = self.font(pen.font)?;
        Ok(Mark {
            layer: self.level_names.get(&level).cloned().unwrap_or_else(|| level.to_string()),
            linetype: linetype.to_owned(),
            dashes,
            width: Some(pen.weight as f64 * self.file.weight_step).filter(|width| *width > 0.0),
            colour: self.colour(pen.colour)?,
            role,
            ..Mark::default()
        })
    }

    /// Whether the font repeats a picture along the line, so that its meaning is not known.
    pub fn is_pictured(&self, pen: Pen) -> bool {
        self.definition(pen.font, kind::LINE_FONT).is_some_and(|font| font.form == 1)
    }

    fn definition(&self, value: i64, kind: i64) -> Option<Entity<'a>> {
        self.file.get(-value).filter(|entity| entity.kind == kind)
    }

    fn font(&self, font: i64) -> Result<(&'static str, Vec<f64>)> {
        let defined = self.definition(font, kind::LINE_FONT);
        if let Some(pattern) = defined.filter(|font| font.form == 2) {
            return Ok(("", dashes(&pattern)?));
        }
        // A definition names the numbered font that is most like it.
        let numbered = usize::try_from(defined.map_or(font, |font| font.font) - DASHED).ok();
        let (name, lengths) = numbered.and_then(|k| FONTS.get(k).copied()).unwrap_or_default();
        Ok((name, lengths.iter().map(|length| length / self.file.unit.unwrap_or(1.0)).collect()))
    }

    fn colour(&self, colour: i64) -> Result<Option<[u8; 3]>> {
        Ok(match self.definition(colour, kind::COLOUR) {
            Some(percentages) => Some(percentages.point(1)?.coords.map(|share| (share * 2.55).round() as u8).into()),
            None => usize::try_from(colour - 1).ok().and_then(|k| COLOURS.get(k).copied()),
        })
    }
}

/// Dash, gap, dash, gap, from lengths and hexadecimal digits whose last bit says whether the last length is drawn.
fn dashes(font: &Entity) -> Result<Vec<f64>> {
    /// No line font has more parts, and each mark carries a copy of them.
    const LONGEST: usize = 64;
    let count = font.count(1, 1)?;
    let digits: Option<Vec<_>> = font.text(count + 2).chars().rev().map(|digit| digit.to_digit(16)).collect();
    let digits = digits.filter(|digits| !digits.is_empty() && count <= LONGEST);
    let digits =
        digits.ok_or_else(|| font.fault(&format!("it needs at most {LONGEST} lengths, and hexadecimal digits")))?;
    let is_drawn = |from_last: usize| digits.get(from_last / 4).is_some_and(|digit| digit >> (from_last % 4) & 1 == 1);
    let lengths = font.numbers(2, count)?.into_iter().map(f64::abs);
    let mut parts: Vec<_> = (0..count).rev().map(is_drawn).zip(lengths).collect();
    let Some(first_dash) = (0..count).find(|&k| parts[k].0 && !parts[(k + count - 1) % count].0) else {
        return Ok(Vec::new());
    };
    parts.rotate_left(first_dash);
    Ok(parts.chunk_by(|a, b| a.0 == b.0).map(|run| run.iter().map(|part| part.1).sum()).collect())
}
