//! Binary STL, in millimetres.

use crate::formats::mesh::Mesh;
use crate::geom::unit;

pub(crate) fn write(mesh: &Mesh) -> Vec<u8> {
    let mut bytes = format!("{:80}", "orthosat binary STL, millimetres").into_bytes();
    bytes.extend((mesh.triangles.len() as u32).to_le_bytes());
    for triangle in &mesh.triangles {
        let [a, b, c] = triangle.map(|k| mesh.points[k as usize].coords);
        for vector in [unit((b - a).cross(&(c - a))), a, b, c] {
            bytes.extend(vector.iter().flat_map(|&x| (x as f32).to_le_bytes()));
        }
        bytes.extend([0, 0]);
    }
    bytes
}
