//! Writing one file, so that it is whole or absent and nothing of the user's is lost.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::console;
use crate::base::error::{Error, Result};

/// Every file that `-o` writes has the program's name within this many bytes of its start.
const SIGNED_WITHIN: u64 = 1024;
const SIGNATURE: &[u8] = b"orthosat";

/// Writes the file that the user named, or standard output for `-`. It replaces a file only if this program wrote
/// that one or `force` is given, and never one of the `inputs`.
pub(super) fn write_named(path: &Path, bytes: &[u8], force: bool, inputs: &[&Path]) -> Result<()> {
    if path == Path::new("-") {
        return console::print(bytes);
    }
    let Ok(existing) = fs::metadata(path) else { return replace(path, bytes) };
    if !existing.is_file() {
        return fs::write(path, bytes).map_err(unwritable(path));
    }
    if inputs.iter().any(|input| is_same(input, path)) {
        return Err(Error::input("this is an input of the command: choose another name for the output").in_file(path));
    }
    if !(force || existing.len() == 0 || is_signed(path)) {
        let message = "this file exists and orthosat did not write it: choose another name, or give --force";
        return Err(Error::input(message).in_file(path));
    }
    replace(&fs::canonicalize(path).map_err(unwritable(path))?, bytes)
}

fn is_signed(path: &Path) -> bool {
    let mut head = Vec::new();
    let read = File::open(path).and_then(|file| file.take(SIGNED_WITHIN).read_to_end(&mut head));
    read.is_ok() && head.windows(SIGNATURE.len()).any(|word| word == SIGNATURE)
}

/// Whether two paths lead to one existing file.
pub(super) fn is_same(a: &Path, b: &Path) -> bool {
    matches!((fs::canonicalize(a), fs::canonicalize(b)), (Ok(a), Ok(b)) if a == b)
}

/// Puts the bytes at `path` in one step, so that a run that is killed leaves no half of a file under that name.
pub(super) fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    let draft = draft_of(path);
    let written = File::create_new(&draft).and_then(|mut file| {
        let done = io::Write::write_all(&mut file, bytes).and_then(|()| fs::rename(&draft, path));
        done.inspect_err(|_| fs::remove_file(&draft).unwrap_or(()))
    });
    written.map_err(unwritable(path))
}

fn draft_of(path: &Path) -> PathBuf {
    let moment = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().subsec_nanos();
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    path.with_file_name(format!(".{name}.{}-{moment}.part", std::process::id()))
}

pub(super) fn unwritable(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::input(format!("cannot be written: {error}")).in_file(path)
}

/// The extension in lower case, or nothing.
pub(super) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
