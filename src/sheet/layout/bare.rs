//! Tells a page that is an export of bare geometry, at full size as a CAD file is, from a plot at an unknown scale.

use crate::sheet::marks::{Role, Sheet};

pub(super) const NOTE: &str = "The page has nothing but the views, and their lines are whole millimetres long, so it \
                               was taken to be at full size; --scale or --size sets another.";

/// A length is whole if it misses by less than this many millimetres. One in twenty does so by chance.
const NEAR: f64 = 0.025;
/// This share of the level and upright lines must be whole, in this many different lengths.
const MOST: f64 = 0.8;
const DIFFERENT: usize = 4;

/// Whether the page has a physical size, no lettering and no frame, and lines of whole lengths.
/// `extent` is the largest view's diagonal.
pub(super) fn is_at_full_size(sheet: &Sheet, extent: f64) -> bool {
    if sheet.unit.is_none() || !sheet.texts.is_empty() || sheet.marks.iter().any(|mark| mark.role == Role::Fill) {
        return false;
    }
    let continuous = sheet.marks.iter().filter(|mark| mark.dashes.is_empty()).flat_map(|mark| &mark.curves);
    let sides = continuous.filter(|curve| curve.is_line()).map(|line| line.bounds().extent());
    let lengths: Vec<_> = sides.filter(|side| side.min() < NEAR).map(|side| side.max()).collect();
    let is_whole = |length: &&f64| (*length - length.round()).abs() < NEAR;
    let mut whole: Vec<_> = lengths.iter().filter(is_whole).map(|length| length.round() as u64).collect();
    let are_most = whole.len() as f64 >= MOST * lengths.len() as f64;
    whole.sort_unstable();
    whole.dedup();
    are_most && whole.len() >= DIFFERENT && lengths.iter().all(|&length| length <= extent)
}
