//! An output folder, which may also hold the user's files.
//!
//! A file is ours if the folder's ledger lists its name with the fingerprint that it still has. Only such a file is
//! ever replaced or removed. A file is listed before it appears, so a run that is killed leaves none unlisted.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use super::files::{self, unwritable};
use crate::base::error::{Error, Result};

pub(super) const LEDGER: &str = ".orthosat";
/// The ledger's first line. Each other line is a fingerprint, a space and a name.
const HEADING: &str = "orthosat files, format 1\n";

/// Other runs wait for the folder until this is dropped.
pub(super) struct Folder {
    path: PathBuf,
    ledger: File,
    /// A name has two fingerprints if a run was killed while replacing it.
    earlier: BTreeSet<(String, String)>,
    written: BTreeMap<String, String>,
}

impl Folder {
    pub fn open(path: &Path) -> Result<Self> {
        fs::create_dir_all(path).map_err(unwritable(path))?;
        let place = path.join(LEDGER);
        if place.is_symlink() {
            return Err(not_ours(&place));
        }
        let mut ledger = File::options().read(true).append(true).create(true).open(&place).map_err(unwritable(path))?;
        // Some network file systems have no locks. Runs that share a folder there must take turns by themselves.
        ledger.lock().unwrap_or(());
        let mut text = String::new();
        ledger.read_to_string(&mut text).map_err(|_| not_ours(&place))?;
        if text.is_empty() {
            ledger.write_all(HEADING.as_bytes()).map_err(unwritable(&place))?;
        } else if !text.starts_with(HEADING) {
            return Err(not_ours(&place));
        }
        let entries = text.lines().skip(1).filter_map(|line| line.split_once(' '));
        let plain = entries.filter(|(_, name)| Path::new(name).file_name().is_some_and(|last| last == *name));
        let earlier = plain.map(|(print, name)| (name.to_owned(), print.to_owned())).collect();
        Ok(Self { path: path.to_owned(), ledger, earlier, written: BTreeMap::new() })
    }

    /// Fails if something that is not ours has this name.
    pub fn claim(&self, name: &str) -> Result<()> {
        let path = self.path.join(name);
        if path.symlink_metadata().is_ok() && self.owned(name).is_none() { Err(not_ours(&path)) } else { Ok(()) }
    }

    /// Writes a file whose name has been claimed.
    pub fn put(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let print = fingerprint(bytes);
        self.ledger.write_all(format!("{print} {name}\n").as_bytes()).map_err(unwritable(&self.path))?;
        self.written.insert(name.to_owned(), print);
        files::replace(&self.path.join(name), bytes)
    }

    /// Removes our files of earlier runs that this one has not written, except its `inputs`. Returns the names of
    /// those that are left because they have been changed.
    pub fn sweep(mut self, inputs: &[&Path]) -> Result<Vec<String>> {
        let mut stale: Vec<_> = self.earlier.iter().map(|(name, _)| name.clone()).collect();
        stale.dedup();
        stale.retain(|name| !self.written.contains_key(name));
        let mut changed = Vec::new();
        for name in stale {
            let path = self.path.join(&name);
            match self.owned(&name) {
                Some(print) if inputs.iter().any(|input| files::is_same(input, &path)) => {
                    self.written.insert(name, print);
                }
                Some(_) => fs::remove_file(&path).map_err(unwritable(&path))?,
                None => changed.extend(path.exists().then_some(name)),
            }
        }
        if !self.earlier.is_empty() {
            let lines: String = self.written.iter().map(|(name, print)| format!("{print} {name}\n")).collect();
            let emptied = self.ledger.set_len(HEADING.len() as u64);
            emptied.and_then(|()| self.ledger.write_all(lines.as_bytes())).map_err(unwritable(&self.path))?;
        }
        Ok(changed)
    }

    /// The file's fingerprint, if it is ours.
    fn owned(&self, name: &str) -> Option<String> {
        let path = self.path.join(name);
        let (listed, _) = self.earlier.range((name.to_owned(), String::new())..).next()?;
        if listed != name || !path.symlink_metadata().ok()?.is_file() {
            return None;
        }
        let entry = (name.to_owned(), fingerprint(&fs::read(path).ok()?));
        self.earlier.contains(&entry).then_some(entry.1)
    }
}

fn not_ours(path: &Path) -> Error {
    let message = "orthosat did not write this file, or it has been changed since: move it, or choose another --out";
    Error::input(message).in_file(path)
}

/// Sixteen digits that change when the bytes do, and are the same on every machine and in every version.
pub(super) fn fingerprint(bytes: &[u8]) -> String {
    format!("{:016x}", hash(bytes))
}

pub(super) fn hash(bytes: &[u8]) -> u64 {
    /// Odd, with its bits well mixed: 2^64 over the golden ratio.
    const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |sum: u64, word: u64| {
        let product = (sum ^ word).wrapping_mul(SPREAD);
        product ^ (product >> 32)
    };
    let (words, rest) = bytes.as_chunks();
    let words = words.iter().map(|&word| u64::from_le_bytes(word)).chain(rest.iter().map(|&byte| byte.into()));
    words.chain([bytes.len() as u64]).fold(SPREAD, mix)
}
