//! The flags that say how to read a drawing, with the file of its corrections.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::base::error::Result;
use crate::sheet::corrections::Corrections;
use crate::sheet::layout::ReadOptions;

#[derive(Args)]
pub(super) struct Reading {
    #[command(flatten)]
    pub options: ReadOptions,
    /// Corrections saved by the browser page, or a folder that holds those of NAME.pdf as NAME.pdf.corrections.json
    #[arg(long, value_name = "PATH")]
    pub corrections: Option<PathBuf>,
}

impl Reading {
    pub fn options_for(&self, drawing: &Path) -> Result<ReadOptions> {
        let corrections = self.corrections.as_ref().map(|path| Corrections::open(path, drawing)).transpose()?;
        Ok(ReadOptions { corrections: corrections.unwrap_or_default(), ..self.options.clone() })
    }
}
