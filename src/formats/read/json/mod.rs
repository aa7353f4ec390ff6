//! The JSON drawing, wireframe and model. `docs/inputs.md` defines them.
//!
//! An unknown key inside a view is an error, since a misspelt `hidden` would silently change the solid. So a
//! version that does not know a newer key refuses the file, and new keys need no new format.

mod curves;
mod net;
mod schema;
mod scope;
mod tidy;
mod write;

pub(super) use tidy::tidied;
pub(crate) use write::to_string;

use super::net::Net;
use super::{Source, in_range, out_of_range};
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_VIEWS;
use crate::geom::{Frame, Point3, Tolerance, Vector2, Vector3, unit};
use crate::sheet::drawing::{Drawing, Label, Side, View};

/// The version of the JSON formats that this program reads and writes.
const FORMAT: f64 = 1.0;

/// Whether the text is JSON, or was meant to be.
pub(crate) fn is_json(text: &str) -> bool {
    text.trim_start().starts_with(['{', '[']) || text.contains("\"views\":") || text.contains("\"vertices\":")
}

pub(super) fn read(text: &str) -> Result<Source> {
    let file = parse(text)?;
    match &file.views {
        Some(views) => drawing(views).map(Source::Drawing),
        None if file.vertices.is_some() => net::read(&file)?.wireframe(),
        None => Err(Error::input("this JSON is not a drawing: it has no \"views\"")),
    }
}

/// The vertices, edges and faces of a JSON model.
pub(crate) fn net(text: &str) -> Result<Net> {
    net::read(&parse(text)?)
}

/// Parses an object whose `format`, if it has one, must be ours. Errors give the line and the column.
fn parse(text: &str) -> Result<schema::File> {
    let text = &tidied(text);
    if !text.trim_start().starts_with('{') {
        return Err(Error::input("line 1: the JSON must be one object in { }, with nothing before it"));
    }
    let parsed = serde_json::from_str::<schema::File>(text);
    let format = match &parsed {
        Ok(file) => file.format,
        Err(_) => serde_json::from_str::<schema::Version>(text).ok().and_then(|version| version.format),
    };
    if let Some(format) = format.filter(|&format| format != FORMAT) {
        return Err(Error::input(format!("the file has format {format}, and this version reads format {FORMAT}")));
    }
    parsed.map_err(|error| explained(&error, text))
}

pub(super) fn explained(error: &serde_json::Error, text: &str) -> Error {
    let (line, column) = (error.line(), error.column());
    let rest = text.lines().nth(line.saturating_sub(1)).and_then(|row| row.get(column.saturating_sub(1)..));
    let full = error.to_string();
    let cause = match ["NaN", "nan", "Infinity", "inf"].iter().find(|word| rest.is_some_and(|r| r.starts_with(**word)))
    {
        Some(word) => format!("{word} is not a finite number"),
        None if error.is_eof() => "the JSON ends too early; the file may be truncated".to_owned(),
        None => full.rsplit_once(" at line ").map_or(&full[..], |(cause, _)| cause).to_owned(),
    };
    let plain = [("f64", "a number"), ("u32", "a whole number"), ("usize", "a whole number")];
    let cause = plain
        .iter()
        .fold(cause, |cause, (name, words)| cause.replace(&format!("expected {name}"), &format!("expected {words}")));
    Error::input(format!("line {line}, column {column}: {cause}"))
}

fn drawing(stored: &[schema::View]) -> Result<Drawing> {
    if stored.len() > MAX_VIEWS {
        return Err(Error::input(format!("there are {} views, and the limit is {MAX_VIEWS}", stored.len())));
    }
    let mut views: Vec<View> = Vec::new();
    for entry in stored {
        let view = view(entry)?;
        if views.iter().any(|earlier| earlier.name == view.name) {
            return Err(Error::input(format!("two views are named {:?}", view.name)));
        }
        views.push(view);
    }
    check_directions(&views)?;
    Ok(registered(views, stored))
}

/// A view that states its origin is put there. The others are placed by their extents.
fn registered(mut views: Vec<View>, stored: &[schema::View]) -> Drawing {
    let loose = views.iter().zip(stored).filter(|(_, entry)| entry.origin.is_none()).map(|(view, _)| view.clone());
    let mut placed = Drawing::register(loose.collect()).views.into_iter();
    for (view, entry) in views.iter_mut().zip(stored) {
        match entry.origin {
            Some(origin) => view.shift(-Vector2::from(origin)),
            None => *view = placed.next().expect("registering keeps every view"),
        }
    }
    Drawing { views, ..Drawing::default() }
}

/// Refuses views that cannot fix a point in space.
pub(super) fn check_directions(views: &[View]) -> Result<()> {
    let fault = match views {
        [] => "there are no views".to_owned(),
        [only] => format!("there is only one view, {:?}", only.name),
        [first, rest @ ..] if rest.iter().all(|view| view.frame.z.cross(&first.frame.z).norm() < Tolerance::TIGHT) => {
            format!("every view looks along the same line as {:?}", first.name)
        }
        _ => return Ok(()),
    };
    Err(Error::input(format!("{fault}; a solid needs at least two views from different directions")))
}

fn view(stored: &schema::View) -> Result<View> {
    let place = format!("view {:?}", stored.name);
    let side = Side::named(stored.name.trim());
    let frame = frame(stored, side).map_err(|cause| Error::input(format!("{place}: {cause}")))?;
    let lines = curves::lines(stored, &place)?;
    if lines.is_empty() {
        return Err(Error::input(format!("{place} has no lines")));
    }
    let label = |(k, label): (usize, &schema::Label)| match label {
        _ if !label.at.into_iter().all(in_range) => Err(out_of_range(format_args!("{place}, labels[{k}]"))),
        _ if label.names.is_empty() => Err(Error::input(format!("{place}, labels[{k}]: it has no names"))),
        _ => Ok(Label { at: label.at.into(), names: label.names.clone(), ordered: label.ordered }),
    };
    let labels = stored.labels.iter().enumerate().map(label).collect::<Result<_>>()?;
    if !stored.origin.into_iter().flatten().all(in_range) {
        return Err(out_of_range(format_args!("{place}, origin")));
    }
    let scope = scope::read(stored, &frame).map_err(|cause| Error::input(format!("{place}: {cause}")))?;
    Ok(View { labels, scope, ..View::new(side.map_or(&stored.name[..], |side| side.name()), frame, lines) })
}

fn frame(stored: &schema::View, side: Option<Side>) -> Result<Frame, &'static str> {
    let side = match &stored.from {
        Some(_) if stored.direction.is_some() => return Err("give \"from\" or \"direction\", not both"),
        Some(name) => Some(Side::named(name.trim()).ok_or("\"from\" is front, top, right, left, bottom or back")?),
        None => side,
    };
    let standard = side.map(Side::frame);
    let (toward, up) = match (stored.direction, stored.up, standard) {
        (None, None, Some(frame)) => return Ok(frame),
        (None, _, None) => {
            return Err("it needs a \"direction\", or front, top, right, left, bottom or back as its name or \"from\"");
        }
        (None, up, Some(frame)) => (frame.z, up),
        (Some(direction), up, _) => (unit(Vector3::from(direction)), up),
    };
    let upright = if toward.xy().norm() < Tolerance::TIGHT { Vector3::y() * toward.z } else { Vector3::z() };
    let right = unit(up.map_or(upright, Vector3::from)).cross(&toward);
    if right.norm() > Tolerance::TIGHT {
        Ok(Frame::new(Point3::origin(), toward, right))
    } else {
        Err("\"direction\" and \"up\" must be neither zero nor parallel")
    }
}
