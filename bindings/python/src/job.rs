//! Running the engine for a Python thread.
//!
//! The engine works on threads of its own. The caller's thread waits without the GIL, and takes it now and then to let
//! Python handle a signal and to report progress. An exception from either stops the job and is passed on.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use orthosat::{Budget, Error};
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

pyo3::import_exception!(orthosat._errors, InputError);
pyo3::import_exception!(orthosat._errors, OptionError);
pyo3::import_exception!(orthosat._errors, StoppedError);
pyo3::import_exception!(orthosat._errors, DefectError);

/// Often enough for Ctrl-C to feel immediate, and for a window that is redrawn from `progress` to respond.
const WATCH: Duration = Duration::from_millis(50);
/// The stack that the command has, on the main thread of a Linux process.
const STACK_BYTES: usize = 8 << 20;

/// A function that is called with the name of the stage while a job runs.
pub type Progress = Option<Py<PyAny>>;

pub fn run<T: Send>(
    py: Python<'_>,
    progress: Progress,
    job: impl FnOnce(&Budget) -> Result<T, Error> + Send,
) -> PyResult<T> {
    // A pool that outlived the job would have no threads in a forked process, as `multiprocessing` makes them.
    let pool = rayon::ThreadPoolBuilder::new().stack_size(STACK_BYTES).build();
    let pool = pool.map_err(|error| PyOSError::new_err(format!("no thread could be started: {error}")))?;
    let (stages, announced) = mpsc::channel();
    let budget = &Budget::default().observed(move |stage| stages.send(stage).unwrap_or(()));
    let progress = progress.as_ref();
    let ended = py.detach(move || {
        let (sender, result) = mpsc::channel();
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| sender.send(panic::catch_unwind(AssertUnwindSafe(|| job(budget)))).unwrap_or(()));
            let mut stage = "starting";
            loop {
                match result.recv_timeout(WATCH) {
                    Ok(ended) => return Ok(ended),
                    Err(RecvTimeoutError::Disconnected) => return Err(defect("it gave no result")),
                    Err(RecvTimeoutError::Timeout) => stage = announced.try_iter().last().unwrap_or(stage),
                }
                Python::attach(|py| attend(py, progress, stage)).inspect_err(|_| budget.interrupt())?;
            }
        })
    })?;
    ended.map_err(|payload| defect(cause(&*payload)))?.map_err(exception)
}

fn attend(py: Python<'_>, progress: Option<&Py<PyAny>>, stage: &str) -> PyResult<()> {
    py.check_signals()?;
    progress.map_or(Ok(()), |progress| progress.call1(py, (stage,)).map(drop))
}

fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Input { file: Some(path), .. } => InputError::new_err((message, path)),
        Error::Stopped { stage, .. } => StoppedError::new_err((message, stage)),
        _ => OptionError::new_err(message),
    }
}

fn cause(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause is known")
}

fn defect(cause: &str) -> PyErr {
    DefectError::new_err(format!("a defect in orthosat, not in your file, ended the job: {cause}"))
}
