//! Which drawings a batch has, and which of them are a shard's.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::str::FromStr;

use super::entry::RESULT;
use crate::cli::files;
use crate::cli::folder::{LEDGER, hash};
use crate::host::corrections;

/// In a folder, only files with these extensions are taken for drawings. A PNG or JPEG there is often a thumbnail.
const EXTENSIONS: [&str; 9] = ["dxf", "dwg", "iges", "igs", "svg", "pdf", "tif", "tiff", "json"];

/// The files among `paths`, and the drawings in the folders among them, sorted and each once. Hidden entries, links to
/// folders, corrections and our own results are passed over. A path that cannot be read is kept, to get its error.
pub(super) fn drawings(paths: &[PathBuf], out: Option<&Path>) -> Vec<PathBuf> {
    let mut found = BTreeSet::new();
    let mut pending = paths.to_vec();
    while let Some(path) = pending.pop() {
        let Ok(entries) = fs::read_dir(&path) else {
            found.insert(plain(&path));
            continue;
        };
        for entry in entries.flatten().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b".")) {
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let is_output = out.is_some_and(|out| files::is_same(out, &path))
                    || path.join(RESULT).is_file() && path.join(LEDGER).is_file();
                pending.extend((!is_output).then_some(path));
            } else if is_named_as_drawing(&path) && (path.is_file() || !path.exists()) {
                found.insert(plain(&path));
            }
        }
    }
    found.into_iter().collect()
}

fn is_named_as_drawing(path: &Path) -> bool {
    let is_corrections = path.as_os_str().as_encoded_bytes().ends_with(corrections::SUFFIX.as_bytes());
    EXTENSIONS.contains(&&*files::extension(path)) && !is_corrections
}

/// The path without `./` or doubled separators, so that one drawing has one name.
fn plain(path: &Path) -> PathBuf {
    path.components().filter(|component| *component != Component::CurDir).collect()
}

/// One of several shares. A drawing's share depends on its path alone, not on what else is in the batch.
#[derive(Clone, Copy)]
pub(super) struct Shard {
    pub number: u64,
    pub of: u64,
}

impl Shard {
    pub fn has(self, drawing: &Path) -> bool {
        hash(drawing.as_os_str().as_encoded_bytes()) % self.of == self.number - 1
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let shard = text.split_once('/').and_then(|(k, n)| Some(Self { number: k.parse().ok()?, of: n.parse().ok()? }));
        shard
            .filter(|shard| (1..=shard.of).contains(&shard.number))
            .ok_or("a shard is K/N with K from 1 to N, such as 3/16")
    }
}
