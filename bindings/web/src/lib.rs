//! The engine as `page/worker.js` calls it. Values cross as JSON, which `page/types.d.ts` describes.
//!
//! A job has the command's limit on steps and none on time. The page cancels one by ending its worker.

use orthosat::{Budget, Corrections, Error, Format, Input, Options, ReadOptions, Report, shown};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// The worker's own function, which is told of each stage as it starts.
    #[wasm_bindgen(js_name = onStage)]
    fn on_stage(stage: &str);

    /// The worker's own function, which is told of a panic just before the engine halts.
    #[wasm_bindgen(js_name = onDefect)]
    fn on_defect(message: &str);
}

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| on_defect(&panic.to_string())));
}

/// The checksum by which corrections know their drawing.
#[wasm_bindgen]
pub fn checksum(file: &[u8]) -> u32 {
    shown::checksum(file)
}

/// A file of corrections as plain JSON, however it was saved.
///
/// # Errors
///
/// If it is no such file.
#[wasm_bindgen(js_name = plainCorrections)]
pub fn plain_corrections(file: Vec<u8>) -> Result<String, JsError> {
    Ok(shown::corrections(&Corrections::from_bytes(file)?).to_string())
}

/// The sheet of a file that [`Job::new`] refused, if it has one.
#[wasm_bindgen]
pub fn refused(file: Vec<u8>, corrections: String) -> Option<String> {
    let options = read_options(corrections).ok()?;
    Some(shown::refused(file, &options, &budget())?.to_string())
}

/// A drawing that has been read, and what was found for it.
#[wasm_bindgen]
pub struct Job {
    input: Input,
    report: Report,
}

#[wasm_bindgen]
impl Job {
    /// Reads a drawing.
    ///
    /// # Errors
    ///
    /// If it or its corrections cannot be used.
    #[wasm_bindgen(constructor)]
    pub fn new(file: Vec<u8>, corrections: String) -> Result<Self, JsError> {
        let input = Input::from_bytes(file, &read_options(corrections)?, &budget())?;
        Ok(Self { input, report: Report::default() })
    }

    /// How it was read.
    pub fn reading(&self) -> String {
        shown::reading(&self.input).to_string()
    }

    /// Solves it, and returns the report.
    ///
    /// # Errors
    ///
    /// If the corrections choose a solid that it does not have.
    pub fn solve(&mut self) -> Result<String, JsError> {
        let mut options = Options::default();
        options.budget = budget();
        self.report = orthosat::solve(&self.input, &options)?;
        Ok(shown::report(&self.report).to_string())
    }

    /// The file of one solution, counted from 0, as `step` or `stl`.
    ///
    /// # Errors
    ///
    /// If there is no such solution or format, or the file cannot be made.
    pub fn export(&self, number: usize, extension: &str, name: &str) -> Result<Vec<u8>, JsError> {
        let solution = self.report.solutions.get(number).ok_or_else(|| JsError::new("there is no such solid"))?;
        let format = [Format::Step, Format::Stl].into_iter().find(|format| format.extension() == extension);
        let format = format.ok_or_else(|| JsError::new("there is no such format"))?;
        Ok(solution.solid.export(format, name, None)?)
    }
}

fn read_options(corrections: String) -> Result<ReadOptions, Error> {
    let mut options = ReadOptions::default();
    options.corrections = Corrections::from_bytes(corrections.into_bytes())?;
    Ok(options)
}

fn budget() -> Budget {
    Budget::default().observed(on_stage)
}
