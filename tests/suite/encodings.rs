//! Holds the encoder against the golden formulas in `encodings/`, and shows what each rule rules out.
//!
//! `BLESS=1 cargo test encodings` writes the golden files anew.

use std::fs;
use std::path::Path;

use varisat::{ExtendFormula, Lit, Solver};

use crate::desk::Desk;
use crate::regression::{fixture, lay_out};

fn formula(case: &str, args: &str) -> String {
    let desk = Desk::new();
    lay_out(&desk, &fixture(&format!("cases/{case}.json")));
    assert!(desk.run(&format!("cnf drawing -o f.cnf {args}")).code <= 1);
    desk.text("f.cnf")
}

/// The lines of the clauses, each with the name of its rule.
fn clauses(text: &str) -> Vec<(&str, &str)> {
    let (mut rule, is_weighted) = ("", text.contains("p wcnf"));
    let lines = text.lines().filter_map(|line| {
        rule = line.strip_prefix("c rule ").unwrap_or(rule);
        rule = if line.starts_with("c cost of") { "soft" } else { rule };
        // In a weighted formula each clause starts with its weight.
        let clause = if is_weighted { line.split_once(' ')?.1 } else { line };
        (!line.starts_with(['c', 'p'])).then_some((rule, clause))
    });
    lines.collect()
}

fn literals(line: &str) -> Vec<Lit> {
    line.split_whitespace().filter_map(|word| word.parse().ok()).filter(|&k| k != 0).map(Lit::from_dimacs).collect()
}

/// The models, projected on the `c ind` variables, without the clauses of some rules.
fn count_without(text: &str, left_out: &[&str]) -> usize {
    const ENOUGH: usize = 2000;
    let shown: Vec<_> = text.lines().filter(|line| line.starts_with("c ind")).flat_map(literals).collect();
    let mut solver = Solver::new();
    shown.iter().for_each(|&literal| solver.add_clause(&[literal, !literal]));
    clauses(text)
        .iter()
        .filter(|(rule, _)| !left_out.contains(rule))
        .for_each(|(_, line)| solver.add_clause(&literals(line)));
    let another = |_: &usize| {
        let model = solver.solve().unwrap().then(|| solver.model().unwrap());
        let other = |model: Vec<Lit>| {
            model.into_iter().filter(|l| shown.contains(&l.var().positive())).map(|l| !l).collect::<Vec<_>>()
        };
        model.map(other).map(|clause| solver.add_clause(&clause)).is_some()
    };
    (0..ENOUGH).take_while(another).count()
}

#[test]
fn each_rule_writes_its_golden_clauses() {
    let examples = [
        ("block-states", "two-wedges", "--hidden solid"),
        ("two-faces", "two-wedges", "--hidden solid"),
        ("no-intersecting-faces", "two-wedges", "--hidden solid"),
        ("no-extra-line", "three-views-several-044", "--hidden omitted"),
        ("every-line-explained", "two-wedges", "--hidden solid"),
        ("hidden-lines", "labels-unordered", "--hidden dashed"),
        ("sections", "pocket-in-section", "--hidden omitted"),
        ("labels", "labels-edge-counts", ""),
        ("pins", "pinned-points", "--solid-at 1,0.1,1.7"),
        ("set-aside", "centre-mark", ""),
        ("one-body", "two-wedges", "--hidden solid --single-body"),
        ("costs", "two-wedges", "--hidden solid --weighted"),
    ];
    for (rule, case, args) in examples {
        let text = formula(case, args);
        let own: Vec<_> = clauses(&text).into_iter().filter(|clause| clause.0 == rule).map(|clause| clause.1).collect();
        let variables = text.lines().filter(|line| line.starts_with("c variable")).count();
        let head = format!("c rule {rule}, for fixtures/cases/{case}.json {args}");
        let written = format!("{}\np cnf {variables} {}\n{}\n", head.trim_end(), own.len(), own.join("\n"));
        let golden = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("encodings/{rule}.cnf"));
        if std::env::var_os("BLESS").is_some() {
            fs::write(&golden, &written).unwrap();
        }
        assert!(!own.is_empty(), "{rule} has no clause in {case}");
        assert_eq!(written, fs::read_to_string(golden).unwrap(), "{rule}");
    }
}

#[test]
fn each_rule_changes_a_count() {
    let examples = [
        ("two-faces", "chamfered-nut", "--hidden dashed"),
        ("no-intersecting-faces", "two-squares", "--hidden solid"),
        ("no-extra-line", "three-views-several-044", "--hidden omitted"),
        ("every-line-explained", "two-wedges", "--hidden solid"),
        ("hidden-lines", "two-wedges", "--hidden dashed"),
        ("sections", "pocket-hatched-by-mistake", "--hidden omitted"),
        ("labels", "labels-names", ""),
        ("one-body", "notched-squares", "--hidden solid --single-body"),
    ];
    for (rule, case, args) in examples {
        let text = formula(case, args);
        // The block states also close the surface, and so do part of the work of two faces.
        let left_out = if rule == "two-faces" { vec![rule, "block-states"] } else { vec![rule] };
        let before = count_without(&text, &left_out[1..]);
        assert!(count_without(&text, &left_out) > before, "{rule} rules out nothing in {case}");
    }
}

#[test]
fn the_other_rules_imply_the_block_states() {
    for case in ["two-wedges", "two-squares", "octahedron", "square-in-square"] {
        let text = formula(case, "--hidden solid");
        assert_eq!(count_without(&text, &["block-states"]), count_without(&text, &[]), "{case}");
    }
}

#[test]
fn curved_drawings_have_block_states_that_rule_out_no_solid() {
    for case in ["tube", "chamfered-nut", "tee-equal", "tee-unequal", "cross-drilled-shaft"] {
        let text = formula(case, "--hidden dashed");
        assert!(clauses(&text).iter().filter(|clause| clause.0 == "block-states").count() > 4, "{case}");
        assert_eq!(count_without(&text, &["block-states"]), count_without(&text, &[]), "{case}");
    }
}
