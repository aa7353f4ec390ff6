//! glTF 2.0, as one binary file or as JSON with its data embedded. The format asks for metres, and Y up.

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};

use crate::formats::mesh::Mesh;
use crate::geom::{Bounds, Point3};

// The format's codes for types of number and uses of a buffer.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const VERTICES: u32 = 34962;
const INDICES: u32 = 34963;

pub(crate) fn text(mesh: &Mesh, name: &str) -> String {
    let (mut scene, data) = scene(mesh, name);
    scene["buffers"][0]["uri"] =
        format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(&data)).into();
    scene.to_string()
}

pub(crate) fn binary(mesh: &Mesh, name: &str) -> Vec<u8> {
    let (scene, data) = scene(mesh, name);
    let mut scene = scene.to_string().into_bytes();
    scene.resize(scene.len().next_multiple_of(4), b' ');
    let word = |value: usize| (value as u32).to_le_bytes();
    let header = [*b"glTF", word(2), word(28 + scene.len() + data.len()), word(scene.len()), *b"JSON"];
    [header.as_flattened(), &scene, &word(data.len()), b"BIN\0", &data].concat()
}

fn scene(mesh: &Mesh, name: &str) -> (Value, Vec<u8>) {
    let points: Vec<_> = mesh.points.iter().map(|p| [p.x, p.z, -p.y].map(|x| (x / 1000.0) as f32)).collect();
    let Bounds { low, high } = Bounds::of(points.iter().map(|p| Point3::from(p.map(f64::from))));
    let mut data: Vec<_> = points.as_flattened().iter().flat_map(|x| x.to_le_bytes()).collect();
    let split = data.len();
    data.extend(mesh.triangles.as_flattened().iter().flat_map(|k| k.to_le_bytes()));
    let scene = json!({
        "asset": {"version": "2.0", "generator": concat!("orthosat ", env!("CARGO_PKG_VERSION"))},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"name": name, "mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1, "material": 0}]}],
        "materials": [{"pbrMetallicRoughness":
            {"baseColorFactor": [0.6, 0.65, 0.7, 1.0], "metallicFactor": 0.0, "roughnessFactor": 0.6}}],
        "accessors": [
            {"bufferView": 0, "componentType": FLOAT, "type": "VEC3", "count": points.len(),
             "min": low.coords.as_slice(), "max": high.coords.as_slice()},
            {"bufferView": 1, "componentType": UNSIGNED_INT, "type": "SCALAR", "count": 3 * mesh.triangles.len()},
        ],
        "bufferViews": [
            {"buffer": 0, "byteLength": split, "target": VERTICES},
            {"buffer": 0, "byteOffset": split, "byteLength": data.len() - split, "target": INDICES},
        ],
        "buffers": [{"byteLength": data.len()}],
    });
    (scene, data)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chunks_fill_the_file_and_the_part_stands_on_y_in_metres() {
        let points = vec![Point3::origin(), Point3::new(1000.0, 0.0, 0.0), Point3::new(0.0, 500.0, 2000.0)];
        let bytes = binary(&Mesh { points, triangles: vec![[0, 1, 2]] }, "a \"name\"");
        let word = |at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize;
        let scene: Value = serde_json::from_slice(&bytes[20..20 + word(12)]).unwrap();
        assert_eq!((word(8), word(20 + word(12))), (bytes.len(), 48));
        assert_eq!(scene["accessors"][0]["max"][1], 2.0);
        assert_eq!(scene["accessors"][0]["min"][2], -0.5);
        assert_eq!(scene["nodes"][0]["name"], "a \"name\"");
    }
}
