//! Chooses between characters that look alike, such as `0` and `O`, by the kinds of their neighbours.
//!
//! The row is a hidden Markov chain of kinds. A character is given only if it has nearly all of its glyph's chance.

use super::Glyph;
use super::spacing::Gap;
use crate::sheet::lettering::UNREAD;

#[derive(Clone, Copy, Debug)]
enum Kind {
    Digit,
    Upper,
    Lower,
    Cyrillic,
    Point,
    Sign,
}

const KINDS: usize = 6;
type Weights = [f64; KINDS];

/// How readily each kind starts a word, and follows each kind within a word.
const FIRST: Weights = [1.0, 0.6, 0.3, 0.01, 0.3, 0.5];
const NEXT: [Weights; KINDS] = [
    [1.0, 0.04, 0.04, 0.005, 1.0, 0.7],
    [0.08, 1.0, 0.7, 0.001, 0.1, 0.4],
    [0.04, 0.02, 1.0, 0.001, 0.2, 0.4],
    [0.05, 0.001, 0.001, 1.0, 0.2, 0.4],
    [1.0, 0.1, 0.1, 0.02, 0.1, 0.3],
    [1.0, 0.2, 0.1, 0.02, 0.3, 0.4],
];
/// A unit or a fit may follow a number, but none starts with this letter.
const O_AFTER_DIGIT: f64 = 0.05;
/// Latin letters, and the Cyrillic ones that have their shapes, upright or cursive.
const LATIN_TWINS: &str = "ABCEHKMOPTXYacekopxyunmg";
const CYRILLIC_TWINS: &str = "АВСЕНКМОРТХУасекорхуиптд";
/// The share of its glyph's chance that a character must have. A wrong letter does less harm than a wrong digit.
const SURE_OF_DIGIT: f64 = 0.9;
const SURE_OF_LETTER: f64 = 0.6;

#[derive(Clone, Copy, Debug)]
struct Choice {
    letter: char,
    /// What the glyph shows, apart from case and script.
    shape: char,
    kind: Kind,
    weight: f64,
}

/// `gaps` holds the gap before each glyph.
pub(super) fn letters(glyphs: &[Glyph], gaps: &[Gap]) -> Vec<char> {
    let starts_word = |k: usize| k == 0 || gaps[k] != Gap::None;
    let before = |k: usize| (!starts_word(k)).then(|| glyphs[k - 1].likeliest());
    let choices: Vec<_> = glyphs.iter().enumerate().map(|(k, glyph)| choices(glyph, before(k))).collect();
    let evidence: Vec<_> = choices.iter().map(|choices| by_kind(choices)).collect();
    let step = |k: usize, from: usize, to: usize| match starts_word(k) {
        true if from == Kind::Cyrillic as usize && to == from => 1.0,
        true => FIRST[to],
        false => NEXT[from][to],
    };
    let (mut before, mut after) = (vec![FIRST; glyphs.len()], vec![[1.0; KINDS]; glyphs.len()]);
    for k in 1..glyphs.len() {
        before[k] = propagated(|to, from| before[k - 1][from] * evidence[k - 1][from] * step(k, from, to));
    }
    for k in (1..glyphs.len()).rev() {
        after[k - 1] = propagated(|from, to| after[k][to] * evidence[k][to] * step(k, from, to));
    }
    let decide = |(k, mut choices): (usize, Vec<Choice>)| {
        for choice in &mut choices {
            choice.weight *= before[k][choice.kind as usize] * after[k][choice.kind as usize];
        }
        sure_letter(&choices).unwrap_or(UNREAD)
    };
    let mut letters: Vec<_> = choices.into_iter().enumerate().map(decide).collect();
    let mut start = 0;
    for end in (1..=letters.len()).filter(|&end| end == glyphs.len() || starts_word(end)) {
        letters[start..end].split_mut(|letter| !letter.is_alphabetic()).for_each(settle_bars);
        start = end;
    }
    letters
}

/// In many fonts `I` and `l` are one bar. In a word of small letters it is `l`, unless it starts the word before a
/// consonant.
fn settle_bars(word: &mut [char]) {
    let is_bar = |letter: &char| matches!(letter, 'I' | 'l');
    let is_all = matches!(&*word, ['A', second, third] if is_bar(second) && is_bar(third));
    if !is_all && !word.iter().any(|letter| letter.is_lowercase() && !is_bar(letter)) {
        return;
    }
    let starts_with_capital = word.get(1).is_some_and(|second| !"aeiouyäöüé".contains(*second));
    for (position, bar) in word.iter_mut().enumerate().filter(|(_, letter)| is_bar(letter)) {
        *bar = if position == 0 && starts_with_capital { 'I' } else { 'l' };
    }
}

/// For each kind, its sum of `term` over the kinds of its neighbour, scaled so that a long row does not underflow.
fn propagated(term: impl Fn(usize, usize) -> f64) -> Weights {
    let sums: Weights = std::array::from_fn(|kind| (0..KINDS).map(|other| term(kind, other)).sum());
    let total: f64 = sums.iter().sum();
    sums.map(|sum| sum / total)
}

fn by_kind(choices: &[Choice]) -> Weights {
    let mut sums = [0.0; KINDS];
    for choice in choices {
        sums[choice.kind as usize] += choice.weight;
    }
    sums
}

/// `before` is the likeliest character of the glyph before, in the same word.
fn choices(glyph: &Glyph, before: Option<char>) -> Vec<Choice> {
    let mut found = Vec::new();
    for guess in &glyph.guesses {
        let letter = guess.class.letter;
        let passes_for_zero = matches!(letter, 'O' | 'o') && before.is_some_and(|before| before.is_ascii_digit());
        let weight = guess.chance * if passes_for_zero { O_AFTER_DIGIT } else { 1.0 };
        let choice = Choice::new(letter, weight);
        found.push(choice);
        let twin = LATIN_TWINS.find(letter).and_then(|position| CYRILLIC_TWINS.chars().nth(position));
        found.extend(twin.map(|letter| Choice { letter, kind: Kind::Cyrillic, ..choice }));
        // These letters stand before numbers as signs do: 4X, R5, M6.
        if matches!(letter, 'x' | 'X') || before.is_none() && matches!(letter, 'R' | 'M') {
            found.push(Choice { kind: Kind::Sign, weight: weight / 2.0, ..choice });
        }
    }
    found
}

impl Choice {
    fn new(letter: char, weight: f64) -> Self {
        let kind = match letter {
            '0'..='9' => Kind::Digit,
            '.' | ',' => Kind::Point,
            'А'..='я' => Kind::Cyrillic,
            'Ø' => Kind::Sign,
            _ if letter.is_uppercase() => Kind::Upper,
            _ if letter.is_lowercase() => Kind::Lower,
            _ => Kind::Sign,
        };
        let shape = match letter {
            'I' => 'l',
            '×' => 'x',
            'У' => 'y',
            _ => letter.to_lowercase().next().unwrap_or(letter),
        };
        Self { letter, shape, kind, weight }
    }
}

fn sure_letter(choices: &[Choice]) -> Option<char> {
    let weight_of = |test: &dyn Fn(&Choice) -> bool| choices.iter().filter(|c| test(c)).map(|c| c.weight).sum::<f64>();
    let total = weight_of(&|_| true);
    let best = choices.iter().max_by(|a, b| a.weight.total_cmp(&b.weight))?;
    let share = weight_of(&|other| other.shape == best.shape) / total;
    let is_sure = match best.kind {
        Kind::Digit => share >= SURE_OF_DIGIT,
        _ => {
            share >= SURE_OF_LETTER && weight_of(&|other| other.letter.is_ascii_digit()) / total <= 1.0 - SURE_OF_DIGIT
        }
    };
    is_sure.then_some(best.letter)
}
