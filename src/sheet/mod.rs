//! Strokes and text to views.
//!
//! `marks` is a sheet as its file has it, `layout` takes it apart, and `drawing` is what comes out: named views of a
//! part's own lines.

pub(crate) mod corrections;
pub(crate) mod drawing;
pub(crate) mod gaps;
pub(crate) mod layout;
pub(crate) mod lettering;
pub(crate) mod marks;
pub(crate) mod parts;
pub(crate) mod pixels;
pub(crate) mod scan;
pub(crate) mod tangle;
pub(crate) mod unread;
