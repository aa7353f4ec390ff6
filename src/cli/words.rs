//! The words by which flags name the values of the library's enums.

use clap::ValueEnum;
use clap::builder::PossibleValue;

use crate::formats::draw::NamedView;
use crate::formats::write::Format;
use crate::sheet::drawing::{Angle, Hidden};
use crate::sheet::layout::Units;

/// Gives each variant its word, any other word for it after a bar, and its help.
macro_rules! named {
    ($kind:ident { $($variant:ident: $word:literal $(| $alias:literal)? => $help:literal,)+ }) => {
        impl ValueEnum for $kind {
            fn value_variants<'a>() -> &'a [Self] {
                &[$(Self::$variant),+]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(match self {
                    $(Self::$variant => PossibleValue::new($word)$(.alias($alias))?.help($help),)+
                })
            }
        }
    };
}

named!(Hidden {
    Dashed: "dashed" => "Every hidden edge is drawn, dashed",
    Solid: "solid" => "Every edge is drawn, and line style says nothing",
    Omitted: "omitted" => "Hidden edges may be missing; those that are drawn still count",
});

named!(Angle {
    First: "first" => "The top view is below the front view",
    Third: "third" => "The top view is above the front view",
});

named!(Units {
    Mm: "mm" => "Millimetres",
    Cm: "cm" => "Centimetres",
    M: "m" => "Metres",
    In: "in" => "Inches",
});

named!(NamedView {
    Front: "front" => "From -Y",
    Top: "top" => "From +Z",
    Right: "right" => "From +X",
    Left: "left" => "From -X",
    Bottom: "bottom" => "From -Z",
    Back: "back" => "From +Y",
    Isometric: "isometric" | "iso" => "From the corner between front, top and right, with tangent edges and without hidden lines",
});

named!(Format {
    Step: "step" | "stp" => "The exact solid, as STEP AP214",
    Iges: "iges" | "igs" => "The exact solid, as IGES 5.3",
    Stl: "stl" => "A watertight mesh, as binary STL",
    Obj: "obj" => "The mesh as Wavefront OBJ",
    Glb: "glb" => "The mesh as binary glTF, in metres with Y up",
    Gltf: "gltf" => "The same as JSON",
    ThreeMf: "3mf" => "The mesh as 3MF",
    Svg: "svg" => "An isometric picture with hidden lines removed",
    Dxf: "dxf" => "The front, top and right views",
});
