//! An IGES file as entities: each has a directory entry, and parameters that count from 1 as in the specification.

use nalgebra::{Affine3, Matrix4};

use super::cards::{self, Card, Delimiters, Field};
use super::kind;
use crate::base::error::{Error, Result};
use crate::base::limits::{MAX_ENTITIES, MAX_NESTING};
use crate::formats::read::net::fault;
use crate::formats::read::{in_range, too_many_entities};
use crate::geom::{Point2, Point3};

/// The width of a directory entry's fields, and of the number that ends a row of parameters.
const COLUMNS: usize = 8;

pub(crate) struct File {
    /// Millimetres of the part to the file's unit, if it says.
    pub unit: Option<f64>,
    /// The width in millimetres of a line whose weight is one.
    pub weight_step: f64,
    entries: Vec<Entry>,
}

/// A directory entry with its parameters. A negative font, level or colour points at its definition.
pub(crate) struct Entry {
    pub kind: i64,
    pub form: i64,
    pub font: i64,
    pub level: i64,
    pub view: i64,
    pub weight: i64,
    pub colour: i64,
    matrix: i64,
    /// Two digits each for whether it is blanked, what it depends on, its use, and its hierarchy.
    status: i64,
    /// The number by which other entities point at it.
    pub id: i64,
    line: usize,
    /// The first repeats the kind. Empty if they cannot be read.
    parameters: Vec<Field>,
}

#[derive(Clone, Copy)]
pub(crate) struct Entity<'a> {
    file: &'a File,
    entry: &'a Entry,
}

impl std::ops::Deref for Entity<'_> {
    type Target = Entry;

    fn deref(&self) -> &Entry {
        self.entry
    }
}

impl File {
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let cards = cards::cards(bytes)?;
        let section = |letter: u8| cards.iter().copied().filter(|card| card.section == letter).collect::<Vec<_>>();
        let (heading, directory, data) = (section(b'G'), section(b'D'), section(b'P'));
        let global: Vec<u8> = heading.iter().flat_map(|card| card.body).copied().collect();
        let delimiters = Delimiters::of(&global);
        let global = delimiters.split(&global).ok_or_else(|| {
            fault(
                heading.first().map_or(1, |card| card.line),
                "the IGES file's global section is missing or has no end",
            )
        })?;
        let (pairs, odd) = directory.as_chunks();
        if let [card, ..] = odd {
            return Err(fault(card.line, "an entry of the IGES directory needs two rows"));
        }
        if pairs.len() > MAX_ENTITIES {
            return Err(too_many_entities());
        }
        let mut unclaimed = data.len();
        let entry = |(id, rows): (i64, &[Card; 2])| Entry::new(id, rows, &data, &mut unclaimed, delimiters);
        let entries = (1..).step_by(2).zip(pairs).map(entry).collect::<Result<_>>()?;
        Ok(Self { entries, ..Self::with_units(&global) })
    }

    /// The global parameters are numbered as in the specification.
    fn with_units(global: &[Field]) -> Self {
        let positive = |k: usize| match global.get(k - 1) {
            Some(&Field::Number(value)) if value > 0.0 && in_range(value) => Some(value),
            _ => None,
        };
        let (scale, flag, gradations, widest) = (positive(13), positive(14), positive(16), positive(17));
        let name = if let Some(Field::Text(name)) = global.get(14) { name.trim() } else { "" };
        let unit = millimetres(flag, name);
        let weight_step = widest.unwrap_or(0.0) * unit.unwrap_or(1.0) / gradations.unwrap_or(1.0);
        Self { unit: unit.map(|unit| unit / scale.unwrap_or(1.0)), weight_step, entries: Vec::new() }
    }

    pub fn entities(&self) -> impl Iterator<Item = Entity<'_>> {
        self.entries.iter().map(|entry| Entity { file: self, entry })
    }

    pub fn get(&self, id: i64) -> Option<Entity<'_>> {
        let position = usize::try_from(id).ok().filter(|id| id % 2 == 1)? / 2;
        self.entries.get(position).map(|entry| Entity { file: self, entry })
    }
}

/// The length of the unit that has this flag, or failing that this name.
pub(super) fn millimetres(flag: Option<f64>, name: &str) -> Option<f64> {
    const UNITS: [(f64, &str, f64); 11] = [
        (1.0, "IN", 25.4),
        (1.0, "INCH", 25.4),
        (2.0, "MM", 1.0),
        (4.0, "FT", 304.8),
        (5.0, "MI", 1_609_344.0),
        (6.0, "M", 1e3),
        (7.0, "KM", 1e6),
        (8.0, "MIL", 0.0254),
        (9.0, "UM", 1e-3),
        (10.0, "CM", 10.0),
        (11.0, "UIN", 2.54e-5),
    ];
    let flagged = UNITS.iter().find(|unit| Some(unit.0) == flag);
    flagged.or_else(|| UNITS.iter().find(|unit| unit.1.eq_ignore_ascii_case(name))).map(|unit| unit.2)
}

impl Entry {
    /// `unclaimed` counts the rows of `data` that no entry has yet, so that none is parsed many times over.
    fn new(id: i64, rows: &[Card; 2], data: &[Card], unclaimed: &mut usize, delimiters: Delimiters) -> Result<Self> {
        let field = |number: usize| {
            let (row, column) = (rows[(number - 1) / 10], (number - 1) % 10);
            let word = cards::decoded(&row.body[column * COLUMNS..][..COLUMNS]);
            // Only the status has blanks inside it, which stand for zeros.
            let word = if number == 9 { word.replace(' ', "0") } else { format!("{:0>1}", word.trim()) };
            word.parse::<i64>().map_err(|_| fault(row.line, &format!("directory field {number} is not a whole number")))
        };
        let first = usize::try_from(field(2)? - 1).unwrap_or(usize::MAX);
        let mut text = Vec::new();
        for card in data.iter().skip(first).take(*unclaimed) {
            let (fields, owner) = card.body.split_at(card.body.len() - COLUMNS);
            if str::from_utf8(owner).ok().and_then(|owner| owner.trim().parse().ok()) != Some(id) {
                break;
            }
            text.extend(fields);
            *unclaimed -= 1;
        }
        Ok(Self {
            kind: field(1)?,
            font: field(4)?,
            level: field(5)?,
            view: field(6)?,
            matrix: field(7)?,
            status: field(9)?,
            weight: field(12)?,
            colour: field(13)?,
            form: field(15)?,
            id,
            line: data.get(first).unwrap_or(&rows[0]).line,
            parameters: delimiters.split(&text).unwrap_or_default(),
        })
    }

    pub fn is_blanked(&self) -> bool {
        self.status / 1_000_000 == 1
    }

    /// Whether it exists only as a part of another entity.
    pub fn is_dependent(&self) -> bool {
        self.status / 10_000 % 2 == 1
    }

    /// Whether it is a definition, a logical position, a curve in a surface's chart, or construction geometry.
    pub fn is_abstract(&self) -> bool {
        matches!(self.status / 100 % 100, 2 | 4..=6)
    }

    /// Whether its parts are drawn as it is, whatever they say themselves.
    pub fn overrides_parts(&self) -> bool {
        self.status % 100 == 0
    }

    pub fn fault(&self, cause: &str) -> Error {
        fault(self.line, &format!("entity {} of type {}: {cause}", self.id, self.kind))
    }

    fn parameter(&self, k: usize) -> Result<Option<&Field>> {
        match self.parameters.first() {
            Some(&Field::Number(kind)) if kind == self.kind as f64 => Ok(self.parameters.get(k)),
            _ => Err(self.fault("its parameters are missing, have no end, or are those of another type")),
        }
    }

    /// A number that may be left out, even at the end of the record.
    pub fn number_or(&self, k: usize, default: f64) -> Result<f64> {
        match self.parameter(k)? {
            None | Some(Field::Empty) => Ok(default),
            Some(&Field::Number(value)) if in_range(value) => Ok(value),
            _ => Err(self.fault(&format!("parameter {k} must be a finite number"))),
        }
    }

    pub fn number(&self, k: usize) -> Result<f64> {
        self.number_or(k, 0.0)
    }

    /// That many numbers in a row.
    pub fn numbers(&self, first: usize, count: usize) -> Result<Vec<f64>> {
        (first..first + count).map(|k| self.number(k)).collect()
    }

    /// A number of things that the record goes on to list, with `each` parameters for every one.
    pub fn count(&self, k: usize, each: usize) -> Result<usize> {
        let count = self.number(k)?;
        if count < 0.0 || count.fract() != 0.0 || count * each as f64 > self.parameters.len() as f64 {
            return Err(self.fault(&format!("parameter {k} counts {count} items, which the entity does not have")));
        }
        Ok(count as usize)
    }

    pub fn flat(&self, k: usize) -> Result<Point2> {
        Ok(Point2::new(self.number(k)?, self.number(k + 1)?))
    }

    pub fn point(&self, k: usize) -> Result<Point3> {
        Ok(Point3::new(self.number(k)?, self.number(k + 1)?, self.number(k + 2)?))
    }

    /// The string in a parameter, or nothing.
    pub fn text(&self, k: usize) -> &str {
        if let Some(Field::Text(text)) = self.parameters.get(k) { text } else { "" }
    }
}

impl<'a> Entity<'a> {
    pub fn file(&self) -> &'a File {
        self.file
    }

    /// The entity that a pointer of this one names. Its sign does not count, and zero names none.
    pub fn follow(&self, pointer: i64) -> Result<Option<Self>> {
        let missing = || self.fault(&format!("it points at entity {}, which is not in the file", pointer.abs()));
        (pointer != 0).then(|| self.file.get(pointer.abs()).ok_or_else(missing)).transpose()
    }

    pub fn optional_link(&self, k: usize) -> Result<Option<Self>> {
        self.follow(self.number(k)? as i64)
    }

    pub fn link(&self, k: usize) -> Result<Self> {
        self.optional_link(k)?.ok_or_else(|| self.fault(&format!("parameter {k} must point at an entity")))
    }

    /// The entities that these parameters point at.
    pub fn links(&self, parameters: impl IntoIterator<Item = usize>) -> Result<Vec<Self>> {
        parameters.into_iter().filter_map(|k| self.optional_link(k).transpose()).collect()
    }

    /// The entities that parameter `k` counts, and those after it point at.
    pub fn list(&self, k: usize) -> Result<Vec<Self>> {
        self.links(k + 1..=k + self.count(k, 1)?)
    }

    /// From the space in which the entity is defined to that of whatever holds it.
    pub fn placement(&self) -> Result<Affine3<f64>> {
        let (mut whole, mut last) = (Matrix4::identity(), *self);
        for _ in 0..MAX_NESTING {
            let Some(next) = last.follow(last.matrix)? else { return Ok(Affine3::from_matrix_unchecked(whole)) };
            if next.kind != kind::MATRIX {
                return Err(last.fault(&format!("its matrix, entity {}, is of type {}", next.id, next.kind)));
            }
            let mut rows = next.numbers(1, 12)?;
            rows.extend([0.0, 0.0, 0.0, 1.0]);
            (whole, last) = (Matrix4::from_row_slice(&rows) * whole, next);
        }
        Err(self.fault(&format!("its matrices point at each other, or are more than the limit of {MAX_NESTING}")))
    }
}
