//! The library's options as flags. The options themselves know nothing of the command line.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgMatches, Args, Command, FromArgMatches, ValueEnum};

use crate::formats::draw::{CuttingPlane, NamedView, ProjectOptions, SectionOffset, triple};
use crate::sheet::drawing::{Angle, Hidden};
use crate::sheet::layout::{ReadOptions, Scale, Units, ViewWindow};

#[derive(Args)]
#[command(next_help_heading = "Reading the drawing")]
struct ReadFlags {
    /// How the views are placed; auto follows the sheet's note, then its layout
    // The full path stops clap from taking the `Option` to mean "absent": here `None` is the value "auto".
    #[arg(long, default_value = "auto", value_parser = angle_parser())]
    angle: std::option::Option<Angle>,
    /// The unit of the drawing's lengths, whatever the file says
    #[arg(long)]
    units: Option<Units>,
    /// The drawing's scale, such as 1:2 for half size, whatever the sheet says
    #[arg(long, value_name = "DRAWN:TRUE")]
    scale: Option<Scale>,
    /// The part's longest side, for a sheet that gives no scale
    #[arg(long, value_name = "MM")]
    size: Option<f64>,
    /// How far apart two points may be and still be one [default: found from the drawing]
    #[arg(long, value_name = "MM")]
    tolerance: Option<f64>,
    /// The thickness of a plate that is drawn in one view [default: from a note]
    #[arg(long, value_name = "MM")]
    thickness: Option<f64>,
    /// The page of a PDF or TIFF file, counted from 1 [default: the first]
    #[arg(long, value_name = "N")]
    page: Option<usize>,
    /// Read only this layer and those given as hidden; may be repeated
    #[arg(long = "layer", value_name = "NAME")]
    layers: Vec<String>,
    /// Leave this layer out; may be repeated
    #[arg(long = "ignore-layer", value_name = "NAME")]
    ignored_layers: Vec<String>,
    /// Take this layer's lines as hidden lines; may be repeated
    #[arg(long = "hidden-layer", value_name = "NAME")]
    hidden_layers: Vec<String>,
    /// A view's name and the window that holds it, in the sheet's coordinates; give one for each view
    #[arg(long = "view", value_name = "NAME=X0,Y0,X1,Y1")]
    windows: Vec<ViewWindow>,
}

#[derive(Args)]
#[command(next_help_heading = "What to draw")]
struct ProjectFlags {
    /// The views to draw [default: front,top,right, or none beside --normal or --section]
    #[arg(long, value_delimiter = ',', ignore_case = true)]
    views: Vec<NamedView>,
    /// Add a view onto the plane with this normal, which points at the viewer
    #[arg(long, value_name = "X,Y,Z", value_parser = triple, allow_hyphen_values = true)]
    normal: Option<[f64; 3]>,
    /// Add a hatched section: x=10, y=10, z=10, or A,B,C=D for any plane, from the part's low corner
    #[arg(long, value_name = "PLANE", allow_hyphen_values = true)]
    section: Option<CuttingPlane>,
    /// Make it a half section, which stops at this plane: x=20 cuts the right side, y=20 the front, z=20 the top
    #[arg(long, value_name = "PLANE", allow_hyphen_values = true, requires = "section", conflicts_with = "offsets")]
    half: Option<CuttingPlane>,
    /// Make it an offset section: with x=20:y=25, the cut is at y=25 where x is over 20; may be repeated
    #[arg(long = "offset", value_name = "PLACE:PLANE", allow_hyphen_values = true, requires = "section")]
    offsets: Vec<SectionOffset>,
    /// The direction that is up in the views of --normal and --section [default: Z, or Y when looking along Z]
    #[arg(long, value_name = "X,Y,Z", value_parser = triple, allow_hyphen_values = true)]
    up: Option<[f64; 3]>,
    /// Turn the model about Z, after roll and pitch
    #[arg(long, value_name = "DEGREES", default_value_t = 0.0, allow_negative_numbers = true)]
    yaw: f64,
    /// Turn the model about Y, after roll
    #[arg(long, value_name = "DEGREES", default_value_t = 0.0, allow_negative_numbers = true)]
    pitch: f64,
    /// Turn the model about X
    #[arg(long, value_name = "DEGREES", default_value_t = 0.0, allow_negative_numbers = true)]
    roll: f64,
    /// How the views are placed
    #[arg(long, default_value = "third")]
    angle: Angle,
    /// What to do with hidden edges
    #[arg(long, default_value = "dashed")]
    hidden: Hidden,
    /// Also draw the visible edges along which two surfaces join smoothly
    #[arg(long)]
    tangent_edges: bool,
    /// The scale of an SVG sheet, such as 1:2 for half size [default: 1:1]
    #[arg(long, value_name = "DRAWN:TRUE")]
    scale: Option<Scale>,
}

fn angle_parser() -> impl TypedValueParser<Value = Option<Angle>> {
    PossibleValuesParser::new(["auto", "first", "third"]).map(|word| Angle::from_str(&word, false).ok())
}

/// Lets a command take `$options` as the flags of `$flags`, which has the same fields, but for any after a `;`.
macro_rules! parsed_as {
    ($options:ident, $flags:ident, $($field:ident),+ $(; $unflagged:ident)?) => {
        impl Args for $options {
            fn augment_args(command: Command) -> Command {
                $flags::augment_args(command)
            }

            fn augment_args_for_update(command: Command) -> Command {
                $flags::augment_args_for_update(command)
            }
        }

        impl FromArgMatches for $options {
            fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
                let flags = $flags::from_arg_matches(matches)?;
                Ok(Self { $($field: flags.$field,)+ $($unflagged: Default::default())? })
            }

            fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
                let old = self.clone();
                let mut flags = $flags { $($field: old.$field),+ };
                flags.update_from_arg_matches(matches)?;
                *self = Self { $($field: flags.$field,)+ $($unflagged: old.$unflagged)? };
                Ok(())
            }
        }
    };
}

parsed_as!(
    ReadOptions,
    ReadFlags,
    angle,
    units,
    scale,
    size,
    tolerance,
    thickness,
    page,
    layers,
    ignored_layers,
    hidden_layers,
    windows;
    corrections
);
parsed_as!(
    ProjectOptions,
    ProjectFlags,
    views,
    normal,
    section,
    half,
    offsets,
    up,
    yaw,
    pitch,
    roll,
    angle,
    hidden,
    tangent_edges,
    scale
);
