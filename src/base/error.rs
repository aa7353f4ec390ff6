//! Why a job could not be done.

use std::path::{Path, PathBuf};

/// A failure. A drawing that has no solid is not one: that is a result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input or an option cannot be used. The message names the place and the cause.
    #[error("{}{message}", file.as_ref().map(|f| format!("{}: ", f.display())).unwrap_or_default())]
    #[non_exhaustive]
    Input {
        /// The file at fault, if there is one.
        file: Option<PathBuf>,
        /// The place in it, and the cause.
        message: String,
    },
    /// A time or size limit was reached, or the user interrupted.
    #[error("stopped while {stage}: {reason}")]
    #[non_exhaustive]
    Stopped {
        /// What was being done, such as "tracing faces".
        stage: &'static str,
        /// Which limit was reached.
        reason: String,
    },
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::Input { file: None, message: message.into() }
    }

    /// Names the file, unless the error already names one.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        match self {
            Self::Input { file: None, message } => Self::Input { file: Some(path.to_owned()), message },
            other => other,
        }
    }
}
