//! The syntax of an IGES 5.3 file: its five sections, in rows of 80 columns.

use std::fmt::Write;

use crate::formats::iges as kind;
use crate::geom::{Point3, Vector3};

/// The columns that a row has for its text, and those that a row of parameters has.
const BODY: usize = 72;
const PARAMETER_BODY: usize = 64;
/// A longer name would not fit on one row, and some readers cannot join strings.
const LONGEST_NAME: usize = 60;

/// The number of an entity's first row in the directory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Ref(usize);

/// An entity's parameters, as they are being gathered.
pub(super) struct Entity {
    kind: i64,
    form: u8,
    matrix: Option<Ref>,
    fields: Vec<String>,
}

impl Entity {
    pub fn new(kind: i64, form: u8) -> Self {
        Self { kind, form, matrix: None, fields: vec![kind.to_string()] }
    }

    pub fn placed_by(self, matrix: Ref) -> Self {
        Self { matrix: Some(matrix), ..self }
    }

    pub fn whole(mut self, numbers: impl IntoIterator<Item = usize>) -> Self {
        self.fields.extend(numbers.into_iter().map(|number| number.to_string()));
        self
    }

    pub fn flag(self, is_set: bool) -> Self {
        self.whole([usize::from(is_set)])
    }

    pub fn links(self, entities: impl IntoIterator<Item = Ref>) -> Self {
        self.whole(entities.into_iter().map(|entity| entity.0))
    }

    pub fn reals(mut self, numbers: impl IntoIterator<Item = f64>) -> Self {
        self.fields.extend(numbers.into_iter().map(real));
        self
    }

    pub fn point(self, p: &Point3) -> Self {
        self.vector(&p.coords)
    }

    pub fn vector(self, v: &Vector3) -> Self {
        self.reals(v.iter().copied())
    }
}

/// A file being written. Entities point only at earlier ones.
#[derive(Default)]
pub(super) struct File {
    directory: Section,
    parameters: Section,
}

#[derive(Default)]
struct Section {
    text: String,
    rows: usize,
}

impl Section {
    fn add(&mut self, letter: char, body: &str) {
        self.rows += 1;
        // Writing to a string cannot fail.
        let _ = writeln!(self.text, "{body:BODY$}{letter}{:7}", self.rows);
    }
}

impl File {
    /// Every entity but a solid depends on the one that points at it.
    pub fn add(&mut self, Entity { kind, form, matrix, fields }: Entity) -> Ref {
        let (id, first, rows) = (self.directory.rows + 1, self.parameters.rows + 1, packed(&fields, PARAMETER_BODY));
        rows.iter().for_each(|row| self.parameters.add('P', &format!("{row:PARAMETER_BODY$}{id:8}")));
        let status = match kind {
            kind::SOLID | kind::MATRIX => "00000000",
            kind::DIRECTION => "00010200",
            _ => "00010000",
        };
        let matrix = matrix.map_or(0, |matrix| matrix.0);
        self.directory.add('D', &format!("{kind:8}{first:8}{0:8}{0:8}{0:8}{0:8}{matrix:8}{0:8}{status}", 0));
        self.directory.add('D', &format!("{kind:8}{0:8}{0:8}{1:8}{form:8}{2:24}{0:8}", 0, rows.len(), ""));
        Ref(id)
    }

    /// The file of a part in millimetres, whose points are one if within `resolution`, and all within `reach` of zero.
    pub fn finish(self, name: &str, resolution: f64, reach: f64) -> String {
        let (mut start, mut global, mut end) = <(Section, Section, Section)>::default();
        start.add('S', "A solid from orthosat");
        let (name, program) = (string(name), string(concat!("orthosat ", env!("CARGO_PKG_VERSION"))));
        let (resolution, reach) = (real(resolution), real(reach));
        // The time stamp is fixed, so that the output is repeatable.
        let time = "15H19700101.000000";
        let sender = ["1H,", "1H;", &name, &name, &program, &program];
        let precision = ["32", "38", "6", "308", "15"];
        let scale_and_unit = [&name, "1.", "2", "2HMM", "1", "1."];
        let version = ["", "", "11", "0", time];
        let fields = [&sender[..], &precision, &scale_and_unit, &[time, &resolution, &reach], &version].concat();
        packed(&fields, BODY).iter().for_each(|row| global.add('G', row));
        let sections = [start, global, self.directory, self.parameters];
        let counts = sections.iter().zip("SGDP".chars()).map(|(section, letter)| format!("{letter}{:7}", section.rows));
        end.add('T', &counts.collect::<String>());
        sections.into_iter().chain([end]).map(|section| section.text).collect()
    }
}

/// The fields of a record in rows, none of them parted.
fn packed(fields: &[impl AsRef<str>], width: usize) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    for (k, field) in fields.iter().enumerate() {
        let field = format!("{}{}", field.as_ref(), if k + 1 == fields.len() { ';' } else { ',' });
        match rows.last_mut() {
            Some(row) if row.len() + field.len() <= width => row.push_str(&field),
            _ => rows.push(field),
        }
    }
    rows
}

/// A number must have a decimal point, and fit on a row.
fn real(value: f64) -> String {
    /// What is left of a zero after rounding, such as the cosine of a right angle, is less than this.
    const RESIDUE: f64 = 1e-14;
    let whole = value.round();
    if (value - whole).abs() < RESIDUE { format!("{}.", whole as i64) } else { value.to_string() }
}

/// A string holds only printable ASCII.
fn string(text: &str) -> String {
    let plain = |letter: char| if matches!(letter, ' '..='~') { letter } else { '_' };
    let text: String = text.chars().take(LONGEST_NAME).map(plain).collect();
    if text.is_empty() { text } else { format!("{}H{text}", text.len()) }
}
