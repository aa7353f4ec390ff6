//! Solving one drawing of a batch, in a process of its own.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use clap::parser::ValueSource;
use clap::{ArgMatches, Args};

use super::entry::{Entry, RESULT};
use crate::base::budget::Budget;
use crate::base::error::{Error, Result};
use crate::base::limits::BATCH_GRACE;
use crate::cli::folder::{Folder, fingerprint};
use crate::cli::output::{SHEET_PICTURE, part_name};
use crate::cli::solve::Solve;
use crate::host::corrections;

/// How often a running process is checked against the clock and Ctrl-C.
const WATCH: Duration = Duration::from_millis(50);
/// How much of a drawing's name its folder keeps. File systems allow 255 bytes.
const NAME_LETTERS: usize = 40;
/// The flags of `solve` that differ for each drawing, have another default here, or are none of `batch`'s.
const NOT_PASSED_ON: [&str; 5] = ["out", "timeout", "json", "verbose", "pictures"];

pub(super) struct Runner<'a> {
    program: &'a OsString,
    /// What the program needs before the arguments of the command.
    preamble: &'a [OsString],
    flags: Vec<OsString>,
    out: Option<&'a Path>,
    corrections: Option<&'a Path>,
    timeout: Duration,
    threads: usize,
}

impl<'a> Runner<'a> {
    /// `program` is the words that start the command.
    pub fn new(
        program: &'a [OsString],
        given: &ArgMatches,
        out: Option<&'a Path>,
        corrections: Option<&'a Path>,
        timeout: Duration,
        threads: usize,
    ) -> Result<Self> {
        let (program, preamble) = program.split_first().ok_or_else(|| Error::input("orthosat cannot find itself"))?;
        let mut flags = passed_on(given);
        flags.extend(["--json".into(), format!("--timeout={}", timeout.as_secs_f64()).into()]);
        Ok(Self { program, preamble, flags, out, corrections, timeout, threads })
    }

    /// The drawing's entry, from an earlier run if it can be. `None` if the user interrupted.
    pub fn entry(&self, drawing: &Path, budget: &Budget) -> Option<Entry> {
        let (key, name) = (self.key(drawing), folder_name(drawing));
        let folder = self.out.map(|out| out.join(&name));
        if budget.is_interrupted() {
            return None;
        }
        if let Some(entry) = folder.as_ref().and_then(|folder| Entry::stored(folder, &key)) {
            return Some(entry);
        }
        let start = Instant::now();
        let attempt = || -> Result<Entry> {
            // What an earlier run left goes first, so that no kill can leave its result beside this run's files.
            if let Some(folder) = folder.as_ref().filter(|folder| folder.is_dir()) {
                Folder::open(folder)?.sweep(&[drawing])?;
            }
            let mut entry = self
                .solve(drawing, folder.as_deref(), budget)
                .map_err(|error| Error::input(format!("a process for this drawing could not be run: {error}")))?;
            (entry.key, entry.seconds) = (key, start.elapsed().as_millis() as f64 / 1000.0);
            let has_files = |folder: &Path| entry.has_report() || folder.join(SHEET_PICTURE).is_file();
            if let Some(path) = folder.filter(|folder| has_files(folder) && !budget.is_interrupted()) {
                entry.folder = Some(name);
                let mut folder = Folder::open(&path)?;
                folder.claim(RESULT)?;
                folder.put(RESULT, entry.line().as_bytes())?;
            }
            Ok(entry)
        };
        let entry = attempt().unwrap_or_else(|error| Entry::failed(drawing, "error", error.to_string()));
        (!budget.is_interrupted()).then_some(entry)
    }

    fn key(&self, drawing: &Path) -> String {
        let content_of = |file: &Path| fingerprint(&crate::host::files::bytes(file).unwrap_or_default());
        let content = content_of(drawing);
        let corrections = self.corrections.and_then(|path| corrections::locate(path, drawing));
        let corrections = corrections.as_deref().map(content_of);
        let mut words = vec![env!("CARGO_PKG_VERSION").as_bytes(), content.as_bytes()];
        words.extend(corrections.as_deref().map(str::as_bytes));
        words.extend(self.flags.iter().map(|flag| flag.as_encoded_bytes()));
        fingerprint(&words.join(&0))
    }

    fn solve(&self, drawing: &Path, folder: Option<&Path>, budget: &Budget) -> io::Result<Entry> {
        let mut command = Command::new(self.program);
        command.args(self.preamble).arg("solve").args(&self.flags);
        if let Some(folder) = folder {
            command.arg(joined("out", folder)).arg("--pictures");
        }
        command.arg("--").arg(drawing);
        command.env("RAYON_NUM_THREADS", self.threads.to_string());
        let mut child = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let overtime = budget.within(self.timeout.saturating_add(BATCH_GRACE));
        let [printed, said] = watch(&mut child, &overtime);
        let status = child.wait()?;
        Ok(Entry::reported(drawing, &printed).unwrap_or_else(|| {
            let said = String::from_utf8_lossy(&said);
            match said.lines().find_map(|line| line.strip_prefix("error: ")) {
                Some(message) => Entry::failed(drawing, "error", message.to_owned()),
                None if overtime.is_spent() => {
                    Entry::failed(drawing, "stopped", "ended long after its time limit".into())
                }
                None => Entry::failed(drawing, "error", format!("its process ended with {status}. {}", said.trim())),
            }
        }))
    }
}

/// The flags of `solve` that the user gave.
fn passed_on(given: &ArgMatches) -> Vec<OsString> {
    let solve = Solve::augment_args(clap::Command::new("solve"));
    let mut flags = Vec::new();
    for argument in solve.get_arguments() {
        let id = argument.get_id().as_str();
        let Some(long) = argument.get_long().filter(|long| !NOT_PASSED_ON.contains(long)) else {
            continue;
        };
        if given.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        if argument.get_action().takes_values() {
            flags.extend(given.get_raw(id).into_iter().flatten().map(|value| joined(long, value)));
        } else {
            flags.push(format!("--{long}").into());
        }
    }
    flags
}

/// `--name=value`, which holds together even if the value starts with a hyphen.
fn joined(name: &str, value: impl AsRef<std::ffi::OsStr>) -> OsString {
    let mut flag = OsString::from(format!("--{name}="));
    flag.push(value);
    flag
}

/// What the process writes to standard output and to standard error. It is killed when the budget is spent.
fn watch(child: &mut Child, budget: &Budget) -> [Vec<u8>; 2] {
    fn drain(pipe: Option<impl Read>, _open: mpsc::Sender<()>) -> Vec<u8> {
        let mut bytes = Vec::new();
        pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
        bytes
    }
    let (stdout, stderr) = (child.stdout.take(), child.stderr.take());
    let (open, closed) = mpsc::channel();
    let also_open = open.clone();
    std::thread::scope(|scope| {
        let readers = [scope.spawn(move || drain(stdout, open)), scope.spawn(move || drain(stderr, also_open))];
        while closed.recv_timeout(WATCH) == Err(RecvTimeoutError::Timeout) {
            if budget.is_spent() {
                child.kill().unwrap_or(());
            }
        }
        readers.map(|reader| reader.join().unwrap_or_default())
    })
}

/// The drawing's name, and digits that tell it from others of that name.
fn folder_name(drawing: &Path) -> String {
    let name = part_name(drawing).replace(|c: char| !c.is_alphanumeric() && c != '-', "_");
    let name: String = name.trim_start_matches('-').chars().take(NAME_LETTERS).collect();
    format!("{name}-{}", fingerprint(drawing.as_os_str().as_encoded_bytes()))
}
