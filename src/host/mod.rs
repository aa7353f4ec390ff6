//! What the library takes from the operating system: files and the clock. Nothing below this module touches either.

mod clock;
pub(crate) mod corrections;
pub(crate) mod files;
