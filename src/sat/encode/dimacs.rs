//! The formula as DIMACS text, and the models that external solvers print.

use std::fmt::Write;

use varisat::Lit;

use super::Formula;
use super::formula::Meaning;
use crate::base::cost::{Cost, Item};
use crate::base::error::{Error, Result};
use crate::base::ids::Id;

/// Variables named on one `c ind` line.
const PER_LINE: usize = 20;

/// The formula as CNF.
pub(crate) fn write(formula: &Formula) -> String {
    let mut text = String::from("c orthosat formula, format 1\n");
    let spare = spare(formula);
    let (variables, extra) = spare.map_or((formula.variables.len(), 0), |spare| (spare, 1));
    let _ = writeln!(text, "p cnf {variables} {}", formula.clauses.len() + extra);
    write_clauses(formula, "", &mut text);
    // clasp reads its own comment, and only after the clauses.
    let _ = writeln!(text, "c project {} 0", determining(formula).join(" "));
    text
}

/// The formula as WCNF, in the form with a header, which every MaxSAT solver reads. A model costs the weights of its
/// true `soft` literals. `offset` added to that is the cost in the report.
pub(crate) fn write_weighted(formula: &Formula, soft: &[(Lit, Item)], offset: i64) -> String {
    let mut text = format!("c orthosat weighted formula, format 1\nc cost offset {offset}\n");
    let hard = 1 + soft.iter().map(|(_, item)| item.weight()).sum::<Cost>();
    let (variables, extra) = spare(formula).map_or((formula.variables.len(), 0), |spare| (spare, 1));
    let _ = writeln!(text, "p wcnf {variables} {} {hard}", formula.clauses.len() + extra + soft.len());
    write_clauses(formula, &format!("{hard} "), &mut text);
    let mut soft = soft.to_vec();
    soft.sort_by_key(|&(_, item)| item);
    for alike in soft.chunk_by(|a, b| a.1 == b.1) {
        let _ = writeln!(text, "c cost of {}", alike[0].1.words());
        alike.iter().for_each(|&(literal, item)| _ = writeln!(text, "{} {} 0", item.weight(), (!literal).to_dimacs()));
    }
    text
}

/// A variable that is false, to stand in the empty clauses, which some solvers refuse.
fn spare(formula: &Formula) -> Option<usize> {
    formula.clauses.iter().any(<[Lit]>::is_empty).then_some(formula.variables.len() + 1)
}

/// The numbers of the faces' variables. Some solvers refuse an empty list.
fn determining(formula: &Formula) -> Vec<String> {
    (1..=formula.faces.max(1)).map(|k| k.to_string()).collect()
}

/// Writes what each variable means, and each clause after `weight`.
fn write_clauses(formula: &Formula, weight: &str, text: &mut String) {
    let spare = spare(formula);
    determining(formula).chunks(PER_LINE).for_each(|line| _ = writeln!(text, "c ind {} 0", line.join(" ")));
    for (meaning, k) in formula.variables.iter().zip(1..) {
        let _ = match meaning {
            Meaning::Face(face) => writeln!(text, "c variable {k}: face {} is used", face.index() + 1),
            Meaning::Block(block) if block.index() == 0 => writeln!(text, "c variable {k}: the outside is solid"),
            Meaning::Block(block) => writeln!(text, "c variable {k}: block {} is solid", block.index()),
            Meaning::Present(edge) => writeln!(text, "c variable {k}: edge {} has faces", edge.index() + 1),
            Meaning::Drawn(edge) => writeln!(text, "c variable {k}: edge {} is drawn", edge.index() + 1),
            Meaning::Excuse => writeln!(text, "c variable {k}: a line is wrong"),
            Meaning::SetAside => writeln!(text, "c variable {k}: a doubtful stroke is set aside"),
            Meaning::Link => writeln!(text, "c variable {k}: a link of a chain"),
        };
    }
    spare.iter().for_each(|spare| _ = write!(text, "c variable {spare}: false\n{weight}-{spare} 0\n"));
    for (rule, range) in formula.rules() {
        let _ = writeln!(text, "c rule {}", rule.name());
        for clause in range.map(|k| formula.clauses.get(k)) {
            text.push_str(weight);
            clause.iter().for_each(|literal| _ = write!(text, "{} ", literal.to_dimacs()));
            spare.iter().filter(|_| clause.is_empty()).for_each(|spare| _ = write!(text, "{spare} "));
            text.push_str("0\n");
        }
    }
}

/// One model of a solver's output, and the line on which it starts.
pub(crate) struct Model {
    pub line: usize,
    pub literals: Vec<Lit>,
}

/// The models in what a solver printed: `v` lines, or minisat's `SAT` and a bare line of literals.
pub(crate) fn read_models(text: &str, variables: usize) -> Result<Vec<Model>> {
    let (mut models, mut open, mut verdict) = (Vec::new(), None::<Model>, false);
    for (line, number) in text.trim_start_matches('\u{feff}').lines().map(str::trim).zip(1..) {
        let fault = |cause: String| Error::input(format!("line {number}: {cause}"));
        let values = match line.split_whitespace().next() {
            Some("v") => &line[1..],
            Some(word) if word.parse::<i64>().is_ok() => line,
            Some("s" | "SAT" | "UNSAT" | "SATISFIABLE" | "UNSATISFIABLE") => {
                verdict |= line.contains("UNSAT") || line.split_whitespace().eq(["s", "SOLUTIONS", "0"]);
                continue;
            }
            Some(word) if !word.starts_with('c') => {
                return Err(fault(format!("`{word}` is not part of a SAT solver's answer")));
            }
            _ => continue,
        };
        for word in values.split_whitespace() {
            let value: isize = word.parse().map_err(|_| fault(format!("`{word}` is not a literal")))?;
            if value.unsigned_abs() > variables {
                return Err(fault(format!(
                    "the formula has {variables} variables, so {value} is from another formula"
                )));
            }
            match value {
                0 => models.extend(open.take()),
                _ => open
                    .get_or_insert(Model { line: number, literals: Vec::new() })
                    .literals
                    .push(Lit::from_dimacs(value)),
            }
        }
    }
    match open {
        Some(model) => Err(Error::input(format!("line {}: the model is cut off before its closing 0", model.line))),
        None if models.is_empty() && !verdict => Err(Error::input("there is no model and no verdict of a SAT solver")),
        None => Ok(models),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    const WORDS: [&str; 16] =
        ["v", "v", "s", "c", "SAT", "UNSAT", "0", "0", "1", "-3", "4", "-9223372036854775808", "é", "\n", "\n", "\nv"];

    fn seeded() -> Config {
        Config { cases: 5000, rng_seed: RngSeed::Fixed(1991), failure_persistence: None, ..Config::default() }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn any_answer_is_refused_or_has_only_the_formula_s_variables(
            words in prop::collection::vec(prop::sample::select(&WORDS), 0..12),
        ) {
            match super::read_models(&words.join(" "), 3) {
                Ok(models) => prop_assert!(models.iter().flat_map(|model| &model.literals).all(|l| l.index() < 3)),
                Err(error) => prop_assert!(!error.to_string().is_empty()),
            }
        }
    }
}
