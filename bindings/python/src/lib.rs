//! The module `orthosat._native`, on which the Python package is built. `_native.pyi` has its types.
//!
//! Options come as the command's arguments and results go as its JSON, so this holds no list of either.

mod job;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use orthosat::embedded;
    use pyo3::prelude::*;

    use crate::job::{self, Progress};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyclass(frozen, module = "orthosat._native")]
    struct Solid(orthosat::Solid);

    #[pymethods]
    impl Solid {
        #[staticmethod]
        fn read(py: Python<'_>, content: &[u8]) -> PyResult<Self> {
            job::run(py, None, |_| orthosat::Solid::from_bytes(content.to_vec()).map(Self))
        }

        fn export(&self, py: Python<'_>, format: &str, name: &str, chord_error: Option<f64>) -> PyResult<Vec<u8>> {
            job::run(py, None, |_| self.0.export(embedded::format(format)?, name, chord_error))
        }
    }

    #[pyclass(frozen, get_all, module = "orthosat._native")]
    struct Answer {
        json: String,
        text: String,
        sheet: Option<String>,
        solids: Vec<Py<Solid>>,
    }

    impl Answer {
        fn new(py: Python<'_>, answer: embedded::Answer) -> PyResult<Self> {
            let solids = answer.solids.into_iter().map(|solid| Py::new(py, Solid(solid))).collect::<PyResult<_>>()?;
            Ok(Self { json: answer.json, text: answer.text, sheet: answer.sheet, solids })
        }
    }

    /// A drawing as DXF, SVG and JSON.
    type Sheets = (String, String, String);

    #[pyfunction]
    fn solve(py: Python<'_>, arguments: Vec<OsString>, progress: Progress) -> PyResult<Vec<Answer>> {
        let answers = job::run(py, progress, |budget| embedded::solve(&arguments, budget))?;
        answers.into_iter().map(|answer| Answer::new(py, answer)).collect()
    }

    #[pyfunction]
    fn check(py: Python<'_>, arguments: Vec<OsString>, progress: Progress) -> PyResult<Answer> {
        Answer::new(py, job::run(py, progress, |budget| embedded::check(&arguments, budget))?)
    }

    #[pyfunction]
    fn project(
        py: Python<'_>,
        arguments: Vec<OsString>,
        progress: Progress,
    ) -> PyResult<(Option<Sheets>, Vec<String>)> {
        job::run(py, progress, |budget| {
            let (projection, notes) = embedded::project(&arguments, budget)?;
            Ok((projection.map(|drawn| (drawn.to_dxf(), drawn.to_svg(), drawn.to_json())), notes))
        })
    }

    #[pyfunction]
    fn save(py: Python<'_>, path: PathBuf, content: &[u8], force: bool, source: PathBuf) -> PyResult<()> {
        job::run(py, None, |_| embedded::save(&path, content, force, &source))
    }

    #[pyfunction]
    fn command(py: Python<'_>, program: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| orthosat::run_command_as(&program, arguments))
    }
}
