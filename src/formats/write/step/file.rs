//! The syntax of a STEP file (ISO 10303-21), and the records that make its shape an AP214 part in millimetres.

use std::fmt::{self, Display, Formatter, Write};

/// The number of a record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Ref(u32);

/// A file being written. Records are numbered in order, and refer only to earlier ones.
pub(super) struct File {
    text: String,
    records: u32,
}

/// Appends a record to a [`File`], and gives its [`Ref`].
macro_rules! record {
    ($file:expr, $($format:tt)*) => {
        $file.add(format_args!($($format)*))
    };
}
pub(super) use record;

impl File {
    pub fn new(name: &str) -> Self {
        let (name, program) = (Text(name), concat!("orthosat ", env!("CARGO_PKG_VERSION")));
        // The time stamp is fixed, so that the output is repeatable.
        let text = format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(({name}),'2;1');\n\
             FILE_NAME({name},'1970-01-01T00:00:00',(''),(''),'{program}','{program}','');\n\
             FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));\nENDSEC;\nDATA;\n"
        );
        Self { text, records: 0 }
    }

    pub fn add(&mut self, record: fmt::Arguments<'_>) -> Ref {
        self.records += 1;
        // Writing to a string cannot fail.
        let _ = writeln!(self.text, "#{}={record};", self.records);
        Ref(self.records)
    }

    /// Ends the file with a part whose shape is `items`, in a representation of the given type.
    pub fn finish(mut self, name: &str, representation: &str, items: &[Ref], uncertainty: f64) -> String {
        let (name, context) = (Text(name), self.context(uncertainty));
        let shape = record!(self, "{representation}({name},{},{context})", List(items));
        let domain = record!(self, "APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
        record!(self, "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{domain})");
        let discipline = record!(self, "PRODUCT_CONTEXT('',{domain},'mechanical')");
        let product = record!(self, "PRODUCT({name},{name},'',({discipline}))");
        record!(self, "PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))");
        let version = record!(self, "PRODUCT_DEFINITION_FORMATION('','',{product})");
        let stage = record!(self, "PRODUCT_DEFINITION_CONTEXT('part definition',{domain},'design')");
        let definition = record!(self, "PRODUCT_DEFINITION('design','',{version},{stage})");
        let property = record!(self, "PRODUCT_DEFINITION_SHAPE('','',{definition})");
        record!(self, "SHAPE_DEFINITION_REPRESENTATION({property},{shape})");
        self.text + "ENDSEC;\nEND-ISO-10303-21;\n"
    }

    fn context(&mut self, uncertainty: f64) -> Ref {
        let length = record!(self, "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))");
        let angle = record!(self, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
        let solid_angle = record!(self, "(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
        let accuracy = record!(
            self,
            "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{length},'distance_accuracy_value','')",
            Real(uncertainty)
        );
        record!(
            self,
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({accuracy}))\
             GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle},{solid_angle}))REPRESENTATION_CONTEXT('',''))"
        )
    }
}

impl Display for Ref {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// A number, which must have a decimal point.
pub(super) struct Real(pub f64);

impl Display for Real {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        /// What is left of a zero after rounding, such as the cosine of a right angle, is less than this.
        const RESIDUE: f64 = 1e-14;
        let whole = self.0.round();
        if (self.0 - whole).abs() < RESIDUE { write!(f, "{}.", whole as i64) } else { self.0.fmt(f) }
    }
}

pub(super) struct Flag(pub bool);

impl Display for Flag {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(if self.0 { ".T." } else { ".F." })
    }
}

pub(super) struct List<'a, T>(pub &'a [T]);

impl<T: Display> Display for List<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        /// Some readers have a limit on the length of a line.
        const TO_A_LINE: usize = 12;
        f.write_char('(')?;
        for (k, item) in self.0.iter().enumerate() {
            if k > 0 {
                f.write_str(if k % TO_A_LINE == 0 { ",\n" } else { "," })?;
            }
            item.fmt(f)?;
        }
        f.write_char(')')
    }
}

/// A quoted string. Whatever is not printable ASCII is written as its code.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_char('\'')?;
        for c in self.0.chars() {
            match c {
                '\'' | '\\' => write!(f, "{c}{c}")?,
                ' '..='~' => f.write_char(c)?,
                '\0'..='\u{ffff}' => write!(f, "\\X2\\{:04X}\\X0\\", u32::from(c))?,
                _ => write!(f, "\\X4\\{:08X}\\X0\\", u32::from(c))?,
            }
        }
        f.write_char('\'')
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_end_its_string() {
        assert_eq!(Text("a');\\\né").to_string(), r"'a'');\\\X2\000A\X0\\X2\00E9\X0\'");
    }

    #[test]
    fn every_number_has_a_point_and_no_exponent() {
        assert_eq!(List(&[2.0, -6e-17, 1e-7, -0.5].map(Real)).to_string(), "(2.,0.,0.0000001,-0.5)");
    }
}
