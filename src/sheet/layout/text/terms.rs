//! Reads the tokens of a dimension or a callout as terms, which are the same in every language and notation.

use std::char::REPLACEMENT_CHARACTER as UNREAD;

use super::symbols::{COUNTERBORE, COUNTERSINK, DEPTH, DIAMETER};
use super::threads::Thread;
use super::vocabulary;
use super::words::{Number, Token, is_one_of, tokens, unit};

/// A number after a minus sign is a tolerance if it is no more than this. Some programs put a dash before a depth.
const WIDEST_TOLERANCE: f64 = 1.0;
/// A larger number before "x" is a length.
const MOST_ALIKE: f64 = 999.0;

/// A length as a sheet states it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Length {
    pub number: Number,
    /// Millimetres to its unit, if it names one.
    pub unit: Option<f64>,
}

impl Length {
    pub fn from_millimetres(value: f64) -> Self {
        Self { number: Number { value, step: 0.0 }, unit: Some(1.0) }
    }

    /// `usual` is the unit of the sheet's dimensions, in millimetres.
    pub fn millimetres(self, usual: f64) -> f64 {
        self.number.value * self.unit.unwrap_or(usual)
    }

    /// How many millimetres the true length can be from it, by rounding alone.
    pub fn rounding(self, usual: f64) -> f64 {
        self.number.step / 2.0 * self.unit.unwrap_or(usual)
    }

    /// The number as a count, if it is written like one.
    pub(super) fn count(self) -> Option<usize> {
        let Number { value, step } = self.number;
        (step == 1.0 && self.unit.is_none() && (1.0..=MOST_ALIKE).contains(&value)).then_some(value as usize)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Term {
    Size(Length),
    /// In degrees.
    Angle(f64),
    Count(usize),
    Thread(Thread),
    Fit(String),
    /// One limit of a tolerance.
    Deviation(f64),
    Times,
    /// A word that makes a count of the number before it.
    Places,
    Diameter,
    Radius,
    Depth,
    Through,
    Blind,
    Counterbore,
    Countersink,
    Chamfer,
    Flat,
    FarSide,
    /// A word that says that the feature is in more places than the one shown.
    Elsewhere,
    /// The start of a row.
    Row,
    /// A sign that could not be read, or the room for one that is drawn and not written.
    Gap,
    Garbled,
    /// A word or a sign that is not known.
    Remark,
}

pub(super) fn terms(text: &str) -> Vec<Term> {
    let (tokens, mut terms) = (tokens(text), Vec::new());
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        let (found, used) = next(rest, terms.last());
        terms.extend(found);
        rest = &rest[used..];
    }
    counted(&without_idle_gaps(terms))
}

/// The terms that the tokens start with, and how many tokens they take: at least one.
fn next(tokens: &[Token], last: Option<&Term>) -> (Vec<Term>, usize) {
    use Token::{Number, Sign, Word};
    let is_depth = |token: &Token| matches!(token, Word(word) if vocabulary::terms(word) == [Term::Depth]);
    let follows_size = matches!(last, Some(Term::Size(_) | Term::Fit(_) | Term::Deviation(_)));
    match tokens {
        // The same size in a second unit.
        [Sign('['), ..] if follows_size => {
            (vec![], tokens.iter().position(|token| *token == Sign(']')).map_or(tokens.len(), |end| end + 1))
        }
        [Sign('('), x, Number(n), ..] if is_one_of(x, &["x"]) && n.step == 1.0 => {
            (vec![Term::Count(n.value as usize)], 3)
        }
        [name, Number(n), ..] if is_one_of(name, &["din", "iso"]) => (vec![standard(n.value)], 2),
        [Number(_), Sign(':' | '/'), Number(_), ..] if !matches!(last, Some(Term::Diameter)) => {
            (vec![Term::Remark, Term::Remark], 3)
        }
        [Number(n), Sign('°'), ..] => (vec![Term::Angle(n.value)], 2),
        [Number(n), word, ..] if is_one_of(word, &["deg", "degrees", "grad"]) => (vec![Term::Angle(n.value)], 2),
        [Number(n), ..] if n.value == 0.0 && follows_size => (vec![Term::Deviation(0.0)], 1),
        [Number(_), Sign('\''), ..] => (vec![Term::Garbled], 2),
        [Number(number), rest @ ..] => {
            let unit = rest.first().and_then(unit);
            (vec![Term::Size(Length { number: *number, unit })], 1 + usize::from(unit.is_some()))
        }
        [Sign('±'), Number(n), ..] => (vec![Term::Deviation(n.value), Term::Deviation(-n.value)], 2),
        [Sign('+'), Number(n), ..] | [Sign('+'), Sign('\t'), Number(n), ..] => {
            (vec![Term::Deviation(n.value)], 2 + usize::from(tokens[1] == Sign('\t')))
        }
        [Sign('-'), Number(n), rest @ ..] | [Sign('-'), Sign('\t'), Number(n), rest @ ..]
            if follows_size && n.value <= WIDEST_TOLERANCE && !rest.first().is_some_and(is_depth) =>
        {
            (vec![Term::Deviation(-n.value)], tokens.len() - rest.len())
        }
        // The Chinese way to write a count.
        [Sign('-'), ..] if matches!(last, Some(Term::Size(size)) if size.count().is_some()) => {
            let is_sign = matches!(tokens.get(1), Some(Sign(DIAMETER | UNREAD | '\t') | Token::Thread(_)));
            let is_letter = tokens.get(1).is_some_and(|token| is_one_of(token, &["r", "c"]));
            ((is_sign || is_letter).then_some(Term::Places).into_iter().collect(), 1)
        }
        [letter, Number(_), ..] if is_one_of(letter, &["r", "sr"]) => (vec![Term::Radius], 1),
        [letter, Number(_), ..] if is_one_of(letter, &["c"]) && !follows_size => (vec![Term::Chamfer], 1),
        [token, ..] => (of_token(token), 1),
        [] => (vec![], 1),
    }
}

fn of_token(token: &Token) -> Vec<Term> {
    vec![match token {
        Token::Word(_) if unit(token).is_some() => return vec![],
        Token::Word(word) => return vocabulary::terms(word),
        Token::Thread(thread) => Term::Thread(thread.clone()),
        Token::Fit(fit) => Term::Fit(fit.clone()),
        Token::Garbled => Term::Garbled,
        Token::Sign(DIAMETER) => Term::Diameter,
        Token::Sign(DEPTH) => Term::Depth,
        Token::Sign(COUNTERBORE) => Term::Counterbore,
        Token::Sign(COUNTERSINK) => Term::Countersink,
        Token::Sign('\n') => Term::Row,
        Token::Sign('\t' | UNREAD) => Term::Gap,
        Token::Sign('(' | ')' | '[' | ']' | '-' | '/' | ':' | '=') => return vec![],
        Token::Sign(_) | Token::Number(_) => Term::Remark,
    }]
}

/// The recess that a German standard describes.
fn standard(number: f64) -> Term {
    match number as u32 {
        974 => Term::Counterbore,
        74 => Term::Countersink,
        _ => Term::Remark,
    }
}

/// A gap stands for a sign only before a number that has none.
fn without_idle_gaps(mut terms: Vec<Term>) -> Vec<Term> {
    use Term::{Chamfer, Counterbore, Countersink, Depth, Diameter, Gap, Radius, Size, Times};
    terms.dedup_by(|next, kept| {
        *next == Gap && matches!(kept, Gap | Diameter | Radius | Depth | Times | Counterbore | Countersink | Chamfer)
    });
    let is_idle = |k: usize| terms[k] == Gap && !matches!(terms.get(k + 1), Some(Size(_)));
    (0..terms.len()).filter(|&k| !is_idle(k)).map(|k| terms[k].clone()).collect()
}

/// The terms with each number that counts features made a count: `4x Ø6`, `4 holes`, `Ø6 4x`.
fn counted(terms: &[Term]) -> Vec<Term> {
    let (mut found, mut rest) = (Vec::new(), terms);
    while let [first, others @ ..] = rest {
        let count = if let Term::Size(size) = first { size.count() } else { None };
        let opens_row = matches!(found.last(), None | Some(Term::Row));
        let has_sign = matches!(found.last(), Some(Term::Diameter | Term::Radius | Term::Depth));
        let is_count = match others {
            [Term::Places, ..] => !has_sign,
            [Term::Times, Term::Angle(_), ..] | [Term::Times, Term::Size(_), Term::Depth] => false,
            [Term::Times, Term::Size(_), ..] => opens_row,
            [Term::Times, ..] => !has_sign,
            _ => false,
        };
        let count = count.filter(|_| is_count);
        found.extend(count.map(Term::Count).or_else(|| (*first != Term::Places).then(|| first.clone())));
        rest = &others[usize::from(count.is_some())..];
    }
    found
}
