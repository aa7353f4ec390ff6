//! The numbers by which IGES 5.3 knows the kinds of entity that are read or written.

pub(crate) const NULL: i64 = 0;

// Curves and points.
pub(crate) const ARC: i64 = 100;
pub(crate) const COMPOSITE: i64 = 102;
pub(crate) const CONIC: i64 = 104;
pub(crate) const POLYLINE: i64 = 106;
pub(crate) const LINE: i64 = 110;
pub(crate) const CUBIC: i64 = 112;
pub(crate) const POINT: i64 = 116;
pub(crate) const DIRECTION: i64 = 123;
pub(crate) const MATRIX: i64 = 124;
pub(crate) const B_SPLINE: i64 = 126;
pub(crate) const B_SPLINE_SURFACE: i64 = 128;

// Surfaces and solids.
pub(crate) const BORDER_PLANE: i64 = 108;
pub(crate) const REVOLUTION: i64 = 120;
pub(crate) const EXTRUSION: i64 = 122;
pub(crate) const SOLID: i64 = 186;
pub(crate) const PLANE: i64 = 190;
pub(crate) const CYLINDER: i64 = 192;
pub(crate) const CONE: i64 = 194;
pub(crate) const SPHERE: i64 = 196;
pub(crate) const TORUS: i64 = 198;
pub(crate) const VERTICES: i64 = 502;
pub(crate) const EDGES: i64 = 504;
pub(crate) const LOOP: i64 = 508;
pub(crate) const FACE: i64 = 510;
pub(crate) const SHELL: i64 = 514;

// Annotation.
pub(crate) const ANGULAR_DIMENSION: i64 = 202;
pub(crate) const CURVE_DIMENSION: i64 = 204;
pub(crate) const DIAMETER_DIMENSION: i64 = 206;
pub(crate) const FLAG_NOTE: i64 = 208;
pub(crate) const LABEL: i64 = 210;
pub(crate) const NOTE: i64 = 212;
pub(crate) const LEADER: i64 = 214;
pub(crate) const LINEAR_DIMENSION: i64 = 216;
pub(crate) const ORDINATE_DIMENSION: i64 = 218;
pub(crate) const POINT_DIMENSION: i64 = 220;
pub(crate) const RADIUS_DIMENSION: i64 = 222;
pub(crate) const SYMBOL: i64 = 228;
pub(crate) const SECTIONED_AREA: i64 = 230;

// Structure.
pub(crate) const LINE_FONT: i64 = 304;
pub(crate) const SUBFIGURE: i64 = 308;
pub(crate) const COLOUR: i64 = 314;
pub(crate) const ASSOCIATIVITY: i64 = 402;
pub(crate) const DRAWING: i64 = 404;
pub(crate) const PROPERTY: i64 = 406;
pub(crate) const INSTANCE: i64 = 408;
pub(crate) const VIEW: i64 = 410;

/// Whether the entity is a surface, a face or a solid of any sort.
pub(crate) fn is_shape(kind: i64) -> bool {
    matches!(kind, 114 | 118..=122 | 128 | 140 | 143 | 144 | 150..=198 | 430 | FACE | SHELL)
}

/// Whether the entity only serves others, and draws nothing.
pub(crate) fn is_auxiliary(kind: i64) -> bool {
    matches!(kind, NULL | BORDER_PLANE | DIRECTION | MATRIX | 300..=399 | ASSOCIATIVITY..=PROPERTY | VIEW | 422)
}
