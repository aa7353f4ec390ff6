//! The exchange structure of ISO 10303-21. One pass finds the records, and each is parsed only when it is asked for.

use rustc_hash::FxHashMap;

use crate::base::error::{Error, Result};
use crate::base::limits::MAX_NESTING;
use crate::formats::read::in_range;

/// A file's text without its line breaks, which mean nothing even inside a word.
pub(super) struct Unbroken {
    text: String,
    /// Where each line starts in it.
    lines: Vec<usize>,
}

impl Unbroken {
    pub fn new(broken: &str) -> Self {
        let (mut text, mut lines) = (String::with_capacity(broken.len()), Vec::new());
        for line in broken.lines() {
            lines.push(text.len());
            text.push_str(line);
        }
        Self { text, lines }
    }
}

pub(super) struct File<'a> {
    source: &'a Unbroken,
    /// Each record's number and what follows its `=`, in the file's order.
    bodies: Vec<(u64, &'a str)>,
    positions: FxHashMap<u64, usize>,
}

#[derive(Clone)]
enum Value<'a> {
    Number(f64),
    Link(u64),
    /// An enumeration, without its dots.
    Word(&'a str),
    List(Vec<Value<'a>>),
    /// A name with arguments: a record's part, or a typed value.
    Typed(&'a str, Vec<Value<'a>>),
    /// A string, or a value that is left out.
    Other,
}

/// A record, or one part of a complex record.
#[derive(Clone)]
pub(super) struct Record<'a> {
    file: &'a File<'a>,
    pub id: u64,
    /// Empty for a complex record, whose values are its parts.
    pub kind: &'a str,
    values: Vec<Value<'a>>,
}

impl<'a> File<'a> {
    pub fn index(source: &'a Unbroken) -> Result<Self> {
        let mut file = Self { source, bodies: Vec::new(), positions: FxHashMap::default() };
        let mut cursor = Cursor(&source.text);
        loop {
            cursor.skip_blanks();
            if cursor.0.starts_with("END-ISO-10303-21") {
                return Ok(file);
            }
            let truncated = || Error::input(format!("line {}: the STEP file is truncated", source.lines.len()));
            let mut statement = Cursor(cursor.statement().ok_or_else(truncated)?);
            if statement.eat('#') {
                let id = statement.run(|c| c.is_ascii_digit()).parse().ok().filter(|_| statement.eat('='));
                let id = id.ok_or_else(|| file.fault_at(statement.0, "a record must start as #12= does"))?;
                if file.positions.insert(id, file.bodies.len()).is_some() {
                    return Err(file.fault_at(statement.0, &format!("#{id} is defined twice")));
                }
                statement.skip_blanks();
                file.bodies.push((id, statement.0));
            }
        }
    }

    /// `spot` is a slice of the file's text.
    fn fault_at(&self, spot: &str, cause: &str) -> Error {
        let offset = spot.as_ptr() as usize - self.source.text.as_ptr() as usize;
        Error::input(format!("line {}: {cause}", self.source.lines.partition_point(|start| *start <= offset)))
    }

    fn parse(&'a self, position: usize) -> Result<Record<'a>> {
        let (id, body) = self.bodies[position];
        let mut cursor = Cursor(body);
        match cursor.value(0) {
            Some(Value::Typed(kind, values)) => Ok(Record { file: self, id, kind, values }),
            Some(Value::List(values)) => Ok(Record { file: self, id, kind: "", values }),
            _ => Err(self.fault_at(cursor.0, &format!("#{id} is not a well-formed record"))),
        }
    }

    /// The records whose kind ends with `ending`, and the complex ones that mention it.
    pub fn all(&'a self, ending: &str) -> Result<Vec<Record<'a>>> {
        let fits = |body: &str| match Cursor(body).name() {
            "" => body.contains(ending),
            kind => kind.ends_with(ending),
        };
        (0..self.bodies.len()).filter(|&k| fits(self.bodies[k].1)).map(|k| self.parse(k)).collect()
    }
}

impl<'a> Record<'a> {
    pub fn fault(&self, cause: &str) -> Error {
        let body = self.file.bodies[self.file.positions[&self.id]].1;
        self.file.fault_at(body, &format!("#{} {}: {cause}", self.id, self.title()))
    }

    /// The kind. A complex record goes by the longest name among its parts, which is the most particular.
    pub fn title(&self) -> &'a str {
        let names =
            self.values.iter().filter_map(|part| if let Value::Typed(name, _) = part { Some(*name) } else { None });
        let telling = names.filter(|name| self.kind.is_empty() && !name.ends_with("REPRESENTATION_ITEM"));
        telling.max_by_key(|name| name.len()).unwrap_or(self.kind)
    }

    /// The part of a complex record with this name, or the record itself if that is its kind.
    pub fn part(&self, kind: &str) -> Option<Self> {
        if !self.kind.is_empty() {
            return (self.kind == kind).then(|| self.clone());
        }
        self.values.iter().find_map(|part| match part {
            Value::Typed(name, values) if *name == kind => Some(Self { kind: name, values: values.clone(), ..*self }),
            _ => None,
        })
    }

    fn field<T>(&self, k: usize, wanted: &str, read: impl FnOnce(&Value<'a>) -> Option<T>) -> Result<T> {
        self.values.get(k).and_then(read).ok_or_else(|| self.fault(&format!("field {} must be {wanted}", k + 1)))
    }

    fn follow(&self, id: u64) -> Result<Self> {
        let position = self.file.positions.get(&id).ok_or_else(|| self.fault(&format!("#{id} is not in the file")))?;
        self.file.parse(*position)
    }

    pub fn link_id(&self, k: usize) -> Result<u64> {
        self.field(k, "a reference", Value::link)
    }

    pub fn link(&self, k: usize) -> Result<Self> {
        self.follow(self.link_id(k)?)
    }

    pub fn optional_link(&self, k: usize) -> Result<Option<Self>> {
        self.values.get(k).and_then(Value::link).map(|id| self.follow(id)).transpose()
    }

    pub fn links(&self, k: usize) -> Result<Vec<Self>> {
        self.field(k, "a list of references", |list| list.each(Value::link))?
            .into_iter()
            .map(|id| self.follow(id))
            .collect()
    }

    pub fn rows_of_links(&self, k: usize) -> Result<Vec<Vec<Self>>> {
        let rows = self.field(k, "a list of lists of references", |rows| rows.each(|row| row.each(Value::link)))?;
        rows.into_iter().map(|row| row.into_iter().map(|id| self.follow(id)).collect()).collect()
    }

    pub fn rows_of_numbers(&self, k: usize) -> Result<Vec<Vec<f64>>> {
        self.field(k, "a list of lists of finite numbers", |rows| rows.each(|row| row.each(Value::number)))
    }

    pub fn number(&self, k: usize) -> Result<f64> {
        self.field(k, "a finite number", Value::number)
    }

    pub fn positive(&self, k: usize) -> Result<f64> {
        self.field(k, "a positive number", |value| value.number().filter(|number| *number > 0.0))
    }

    pub fn numbers(&self, k: usize) -> Result<Vec<f64>> {
        self.field(k, "a list of finite numbers", |list| list.each(Value::number))
    }

    /// The enumeration in a field, or nothing.
    pub fn word(&self, k: usize) -> &'a str {
        if let Some(Value::Word(word)) = self.values.get(k) { word } else { "" }
    }

    pub fn flag(&self, k: usize) -> Result<bool> {
        self.field(k, ".T. or .F.", |_| ["F", "T"].iter().position(|word| *word == self.word(k)).map(|at| at == 1))
    }
}

impl Value<'_> {
    fn link(&self) -> Option<u64> {
        if let Self::Link(id) = self { Some(*id) } else { None }
    }

    fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number).filter(|number| in_range(*number)),
            Self::Typed(_, values) => values.first()?.number(),
            _ => None,
        }
    }

    fn each<T>(&self, read: impl Fn(&Self) -> Option<T>) -> Option<Vec<T>> {
        if let Self::List(values) = self { values.iter().map(read).collect() } else { None }
    }
}

/// What is left of some text.
struct Cursor<'a>(&'a str);

impl<'a> Cursor<'a> {
    fn skip_blanks(&mut self) {
        self.0 = self.0.trim_ascii_start();
        while let Some(comment) = self.0.strip_prefix("/*") {
            self.0 = comment[comment.find("*/").map_or(comment.len(), |end| end + 2)..].trim_ascii_start();
        }
    }

    fn eat(&mut self, sign: char) -> bool {
        self.skip_blanks();
        self.0.strip_prefix(sign).map(|rest| self.0 = rest).is_some()
    }

    /// `belongs` must treat all bytes beyond ASCII alike.
    fn run(&mut self, belongs: impl Fn(u8) -> bool) -> &'a str {
        let (run, rest) = self.0.split_at(self.0.bytes().position(|byte| !belongs(byte)).unwrap_or(self.0.len()));
        self.0 = rest;
        run
    }

    fn name(&mut self) -> &'a str {
        self.run(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    }

    /// Passes the rest of a string. A doubled quote stands for one.
    fn skip_string(&mut self) -> Option<()> {
        loop {
            self.0 = self.0.split_once('\'')?.1;
            let Some(rest) = self.0.strip_prefix('\'') else { return Some(()) };
            self.0 = rest;
        }
    }

    /// All up to the next semicolon that is in no string or comment.
    fn statement(&mut self) -> Option<&'a str> {
        let start = self.0;
        loop {
            self.run(|byte| !matches!(byte, b';' | b'\'' | b'/'));
            if self.0.is_empty() {
                return None;
            } else if self.eat(';') {
                return Some(&start[..start.len() - self.0.len() - 1]);
            } else if self.eat('\'') {
                self.skip_string()?;
            } else {
                self.eat('/');
            }
        }
    }

    fn value(&mut self, depth: usize) -> Option<Value<'a>> {
        self.skip_blanks();
        let first = self.0.bytes().next()?;
        match first {
            b'(' => self.list(depth).map(Value::List),
            b'0'..=b'9' | b'-' | b'+' => {
                self.run(|byte| byte.is_ascii_digit() || b"+-.Ee".contains(&byte)).parse().ok().map(Value::Number)
            }
            b'A'..=b'Z' => Some(Value::Typed(self.name(), self.list(depth)?)),
            b'#' | b'.' | b'\'' | b'$' | b'*' => {
                self.0 = &self.0[1..];
                match first {
                    b'#' => self.name().parse().ok().map(Value::Link),
                    b'.' => Some(Value::Word(self.name())).filter(|_| self.eat('.')),
                    b'\'' => self.skip_string().map(|()| Value::Other),
                    _ => Some(Value::Other),
                }
            }
            _ => None,
        }
    }

    /// The parts of a complex record have no commas between them.
    fn list(&mut self, depth: usize) -> Option<Vec<Value<'a>>> {
        let mut values = (depth < MAX_NESTING && self.eat('(')).then(Vec::new)?;
        while !self.eat(')') {
            let value = self.value(depth + 1)?;
            if !(self.eat(',') || self.0.starts_with(')') || matches!(value, Value::Typed(..))) {
                return None;
            }
            values.push(value);
        }
        Some(values)
    }
}
