//! The folders of `src/` import only downwards, and the core takes nothing from the operating system.

use std::fs;
use std::path::{Path, PathBuf};

/// From the bottom up.
const LAYERS: [&str; 10] = ["base", "geom", "sheet", "candidates", "sat", "verify", "formats", "search", "host", "cli"];

fn files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_code = |path: &PathBuf| path.extension().is_none_or(|extension| extension == "rs");
    let own = entries.filter(|path| path.file_stem().unwrap() != "tests").filter(is_code);
    own.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[track_caller]
fn assert_lacks(layer: &str, words: &str) {
    for file in files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(layer)) {
        let text = fs::read_to_string(&file).unwrap();
        let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        assert!(!product.contains(words), "{} has `{words}`", file.display());
    }
}

#[test]
fn imports_point_down() {
    for (k, layer) in LAYERS.iter().enumerate() {
        LAYERS[k + 1..].iter().for_each(|above| assert_lacks(layer, &format!("crate::{above}::")));
    }
}

#[test]
fn the_verifier_knows_no_candidates_and_no_clauses() {
    assert_lacks("verify", "crate::candidates");
    assert_lacks("verify", "crate::sat");
}

#[test]
fn the_core_has_no_files_no_clock_and_no_command_line() {
    for layer in LAYERS.iter().take_while(|&&layer| layer != "host") {
        ["std::fs", "Instant", "SystemTime", "clap::"].iter().for_each(|words| assert_lacks(layer, words));
    }
}
