//! The file of corrections. An unknown key is an error, since a misspelt one would silently change the solid.

use serde::Deserialize;

use super::{file, json};
use crate::base::error::Error;
use crate::sheet::corrections::{Corrections, Stored};

/// The version of the file that this program reads.
const FORMAT: f64 = 1.0;

#[derive(Deserialize)]
struct Version {
    format: Option<f64>,
}

impl Corrections {
    /// Reads the content of a file of corrections.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], naming the place and the cause, if it is no such file or is of a later format.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, Error> {
        let bytes = file::without_mark(bytes);
        let text = json::tidied(&file::text(&bytes));
        if !text.trim_start().starts_with('{') {
            return Err(Error::input("line 1: corrections are one JSON object in { }, with nothing before it"));
        }
        let explained = |error| json::explained(&error, &text);
        match serde_json::from_str::<Version>(&text).map_err(explained)?.format {
            Some(FORMAT) => {}
            Some(other) => {
                let message = format!("the corrections have format {other}, and this version reads format {FORMAT}");
                return Err(Error::input(message));
            }
            None => return Err(Error::input("these are no corrections: they have no \"format\"")),
        }
        let stored: Stored = serde_json::from_str(&text).map_err(explained)?;
        stored.validate()?;
        Ok(Self(stored))
    }
}
