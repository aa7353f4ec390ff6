//! Wavefront OBJ, in millimetres with Z up.

use crate::formats::mesh::Mesh;

pub(crate) fn write(mesh: &Mesh) -> String {
    let mut text = String::from("# orthosat, millimetres, Z up\n");
    text.extend(mesh.points.iter().map(|p| format!("v {} {} {}\n", p.x, p.y, p.z)));
    text.extend(mesh.triangles.iter().map(|[a, b, c]| format!("f {} {} {}\n", a + 1, b + 1, c + 1)));
    text
}
