//! A formula in conjunctive normal form that knows what its variables mean and which rule wrote each clause.

use varisat::{Lit, Var};

use super::{Excuse, Selector};
use crate::base::effort;
use crate::base::ids::Id;
use crate::candidates::blocks::BlockId;
use crate::candidates::faces::FaceId;
use crate::candidates::wireframe::EdgeId;

/// Clauses, stored end to end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Clauses {
    literals: Vec<Lit>,
    ends: Vec<usize>,
}

impl Clauses {
    pub fn push(&mut self, clause: impl IntoIterator<Item = Lit>) {
        effort::add(3);
        self.literals.extend(clause);
        self.ends.push(self.literals.len());
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, k: usize) -> &[Lit] {
        &self.literals[k.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[k]]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Lit]> {
        (0..self.len()).map(|k| self.get(k))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    BlockStates,
    TwoFaces,
    NoIntersectingFaces,
    NoExtraLine,
    EveryLineExplained,
    HiddenLines,
    Sections,
    Labels,
    SetAside,
    Pins,
    OneBody,
    /// Not a rule of drawing: what the variables other than faces and blocks stand for.
    Definitions,
    /// Not a rule of drawing: what the soft clauses of a weighted formula count.
    Costs,
    /// Not a rule of drawing: the bound on excuses, or the solids that are ruled out.
    Added,
}

impl Rule {
    /// The name of its page in `encodings/`.
    pub fn name(self) -> &'static str {
        match self {
            Self::BlockStates => "block-states",
            Self::TwoFaces => "two-faces",
            Self::NoIntersectingFaces => "no-intersecting-faces",
            Self::NoExtraLine => "no-extra-line",
            Self::EveryLineExplained => "every-line-explained",
            Self::HiddenLines => "hidden-lines",
            Self::Sections => "sections",
            Self::Labels => "labels",
            Self::SetAside => "set-aside",
            Self::OneBody => "one-body",
            Self::Costs => "costs",
            Self::Pins => "pins",
            Self::Definitions => "definitions",
            Self::Added => "exclusions",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Meaning {
    Face(FaceId),
    Block(BlockId),
    /// The edge has faces.
    Present(EdgeId),
    /// The edge's faces draw it in the views that asked.
    Drawn(EdgeId),
    /// A line of the drawing is wrong.
    Excuse,
    /// A doubtful stroke is no line of the part.
    SetAside,
    /// A step in a chain.
    Link,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Formula {
    pub variables: Vec<Meaning>,
    /// How many of the first variables are faces.
    pub faces: usize,
    pub clauses: Clauses,
    /// Each rule, and its first clause.
    pub sections: Vec<(Rule, usize)>,
    pub excuses: Vec<Excuse>,
    pub selectors: Vec<Selector>,
    /// They wait here until the rules are written.
    definitions: Clauses,
    /// Whether it lacks the clauses of some bits of lines that no candidate draws.
    pub forgives: bool,
}

impl Formula {
    pub(super) fn new(faces: impl Iterator<Item = FaceId>) -> Self {
        let variables: Vec<_> = faces.map(Meaning::Face).collect();
        Self { faces: variables.len(), variables, ..Self::default() }
    }

    pub fn used(face: FaceId) -> Lit {
        Var::from_index(face.index()).positive()
    }

    pub fn begin(&mut self, rule: Rule) {
        self.sections.push((rule, self.clauses.len()));
    }

    /// Each rule with the positions of its clauses.
    pub fn rules(&self) -> impl Iterator<Item = (Rule, std::ops::Range<usize>)> {
        let ends = self.sections.iter().skip(1).map(|section| section.1).chain([self.clauses.len()]);
        self.sections.iter().zip(ends).map(|(&(rule, first), end)| (rule, first..end))
    }

    pub fn variable(&mut self, meaning: Meaning) -> Lit {
        self.variables.push(meaning);
        Var::from_index(self.variables.len() - 1).positive()
    }

    /// Adds a clause, unless it always holds.
    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        effort::add(5);
        let start = self.clauses.literals.len();
        self.clauses.literals.extend(clause);
        let literals = &mut self.clauses.literals;
        literals[start..].sort_unstable();
        if literals[start..].windows(2).any(|pair| pair[0] == !pair[1]) {
            return literals.truncate(start);
        }
        let mut end = start;
        for k in start..literals.len() {
            if end == start || literals[end - 1] != literals[k] {
                literals[end] = literals[k];
                end += 1;
            }
        }
        literals.truncate(end);
        self.clauses.ends.push(end);
    }

    /// Adds a clause that defines a new variable.
    pub(super) fn define(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.definitions.push(clause);
    }

    pub(super) fn append_definitions(&mut self) {
        self.begin(Rule::Definitions);
        std::mem::take(&mut self.definitions).iter().for_each(|clause| self.add(clause.iter().copied()));
    }

    /// A literal that is true exactly when one of these is. `None` is false.
    pub(super) fn any(&mut self, literals: &[Lit], meaning: Meaning) -> Option<Lit> {
        if literals.len() <= 1 {
            return literals.first().copied();
        }
        let any = self.variable(meaning);
        literals.iter().for_each(|&literal| self.define([!literal, any]));
        self.define(literals.iter().copied().chain([!any]));
        Some(any)
    }

    /// A literal that is true exactly when both of these are.
    pub(super) fn both(&mut self, a: Lit, b: Lit) -> Option<Lit> {
        self.any(&[!a, !b], Meaning::Link).map(|either_fails| !either_fails)
    }

    /// A literal that is true exactly when an odd number of these are. `None` is false.
    pub(super) fn odd(&mut self, literals: impl Iterator<Item = Lit>) -> Option<Lit> {
        literals.reduce(|a, b| {
            let odd = self.variable(Meaning::Link);
            Self::differ(odd, a, b).into_iter().for_each(|clause| self.define(clause));
            odd
        })
    }

    /// The clauses that make `odd` true exactly when `a` and `b` differ.
    pub(super) fn differ(odd: Lit, a: Lit, b: Lit) -> [[Lit; 3]; 4] {
        [[!odd, a, b], [!odd, !a, !b], [odd, !a, b], [odd, a, !b]]
    }
}
