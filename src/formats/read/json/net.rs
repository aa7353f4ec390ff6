//! The JSON wireframe and the JSON model: vertices, with the edges and the faces between them.

use std::collections::BTreeMap;

use serde_json::Value;

use super::schema::File;
use crate::base::error::{Error, Result};
use crate::formats::read::in_range;
use crate::formats::read::net::Net;
use crate::geom::Point3;

/// The position of each vertex, by its name or its number.
struct Names(BTreeMap<String, usize>);

pub(super) fn read(file: &File) -> Result<Net> {
    let vertices: Vec<(String, &Value)> = match &file.vertices {
        Some(Value::Array(list)) => list.iter().enumerate().map(|(k, point)| (k.to_string(), point)).collect(),
        Some(Value::Object(map)) => map.iter().map(|(name, point)| (name.clone(), point)).collect(),
        Some(_) => return Err(Error::input("\"vertices\" must be a list of points, or an object of named points")),
        None => return Err(Error::input("this JSON is not a model: it has no \"vertices\"")),
    };
    let points =
        vertices.iter().map(|(name, value)| point(value).ok_or_else(|| no_point(name))).collect::<Result<_>>()?;
    let names = Names(vertices.into_iter().enumerate().map(|(k, (name, _))| (name, k)).collect());
    let within = |list: &'static str, k: usize| move |cause: String| Error::input(format!("{list}[{k}]: {cause}"));
    let edges = file.edges.iter().enumerate().map(|(k, edge)| names.edge(edge).map_err(within("edges", k)));
    let faces = file.faces.iter().enumerate().map(|(k, face)| names.face(face).map_err(within("faces", k)));
    Ok(Net { points, edges: edges.collect::<Result<_>>()?, faces: faces.collect::<Result<_>>()? })
}

fn point(value: &Value) -> Option<Point3> {
    let coordinates: Option<Vec<_>> = value.as_array()?.iter().map(|v| v.as_f64().filter(|v| in_range(*v))).collect();
    <[f64; 3]>::try_from(coordinates?).ok().map(Point3::from)
}

fn no_point(name: &str) -> Error {
    Error::input(format!("vertex {}: it must be three finite numbers, as [0, 0, 0]", name.escape_debug()))
}

impl Names {
    fn corners(&self, list: &Value) -> Result<Vec<usize>, String> {
        let corner = |value: &Value| {
            let name = value.as_f64().map_or_else(|| value.as_str().unwrap_or_default().to_owned(), |k| k.to_string());
            let hint = if value.is_number() { " (a list of vertices counts from 0)" } else { "" };
            self.0.get(&name).copied().ok_or_else(|| format!("there is no vertex {value}{hint}"))
        };
        list.as_array().ok_or("it must be a list of vertices")?.iter().map(corner).collect()
    }

    fn edge(&self, value: &Value) -> Result<[usize; 2], String> {
        self.corners(value)?.try_into().map_err(|_| "an edge has two vertices".to_owned())
    }

    /// One ring of vertices, or a list of rings.
    fn face(&self, value: &Value) -> Result<Vec<Vec<usize>>, String> {
        let rings = value.as_array().filter(|_| value[0].is_array()).map_or(std::slice::from_ref(value), Vec::as_slice);
        let rings = rings.iter().map(|ring| self.corners(ring)).collect::<Result<Vec<_>, _>>()?;
        if rings.iter().all(|ring| ring.len() >= 3) {
            Ok(rings)
        } else {
            Err("a face has three vertices or more".to_owned())
        }
    }
}
