//! A page as DXF R2000, in millimetres, with the tables, blocks and objects that strict readers ask for.

use std::f64::consts::TAU;
use std::fmt::Display;

use super::page::{CHAIN, Caption, DASHES, Layer, Page};
use crate::geom::{Curve2, Ellipse, Point2, Spline};

/// Handles that other records refer to. The rest are counted up from `FIRST_FREE`.
const MODEL_SPACE: u32 = 1;
const PAPER_SPACE: u32 = 2;
const ROOT: u32 = 3;
const GROUPS: u32 = 4;
const PLOT_STYLES: u32 = 5;
const PLOT_STYLE: u32 = 6;
const FIRST_FREE: u32 = 16;

const SPACES: [(u32, &str); 2] = [(MODEL_SPACE, "*Model_Space"), (PAPER_SPACE, "*Paper_Space")];
/// Each layer's name, linetype, and line width in hundredths of a millimetre.
const LAYERS: [(&str, &str, i32); 8] = [
    ("0", "Continuous", 25),
    ("VISIBLE", "Continuous", 50),
    ("HIDDEN", "HIDDEN", 25),
    ("HATCH", "Continuous", 18),
    ("CENTER", "CENTER", 18),
    ("CUTTING", "CENTER", 35),
    ("SYMBOLS", "Continuous", 35),
    ("TEXT", "Continuous", 25),
];

impl Page {
    pub fn dxf(&self) -> String {
        let mut body = Groups { text: String::new(), next: FIRST_FREE };
        body.section("CLASSES", |_| {});
        body.section("TABLES", |out| out.tables(self));
        body.section("BLOCKS", Groups::blocks);
        body.section("ENTITIES", |out| {
            self.curves.iter().for_each(|(layer, curve)| out.curve(*layer, curve));
            self.arrowheads.iter().for_each(|corners| out.arrowhead(corners));
            self.captions.iter().for_each(|caption| out.caption(caption, self.letters()));
        });
        body.section("OBJECTS", Groups::objects);
        body.put(0, "EOF");
        let mut head = Groups { text: String::new(), next: body.next };
        head.put(999, "Drawn by orthosat").section("HEADER", |out| {
            out.put(9, "$ACADVER").put(1, "AC1015").put(9, "$DWGCODEPAGE").put(3, "ANSI_1252");
            out.put(9, "$INSUNITS").put(70, 4).put(9, "$MEASUREMENT").put(70, 1);
            out.put(9, "$EXTMIN").point(10, &self.bounds().low).put(9, "$EXTMAX").point(10, &self.bounds().high);
            out.put(9, "$HANDSEED").handle(5, body.next);
        });
        head.text + &body.text
    }
}

/// Group codes and their values.
struct Groups {
    text: String,
    next: u32,
}

impl Groups {
    fn put(&mut self, code: u16, value: impl Display) -> &mut Self {
        self.text += &format!("{code:>3}\n{value}\n");
        self
    }

    /// Debug formatting keeps every digit, and uses an exponent where plain digits would run long.
    fn real(&mut self, code: u16, value: f64) -> &mut Self {
        self.put(code, format_args!("{value:?}"))
    }

    fn point(&mut self, code: u16, p: &Point2) -> &mut Self {
        self.real(code, p.x).real(code + 10, p.y).real(code + 20, 0.0)
    }

    fn handle(&mut self, code: u16, handle: u32) -> &mut Self {
        self.put(code, format_args!("{handle:X}"))
    }

    fn fresh(&mut self) -> u32 {
        self.next += 1;
        self.next - 1
    }

    fn section(&mut self, name: &str, fill: impl FnOnce(&mut Self)) {
        fill(self.put(0, "SECTION").put(2, name));
        self.put(0, "ENDSEC");
    }

    /// A table with a record of each name. `fill` adds the rest of the record at a position.
    fn table(&mut self, kind: &str, class: &str, names: &[&str], fill: impl Fn(&mut Self, usize)) {
        let table = self.fresh();
        self.put(0, "TABLE").put(2, kind).handle(5, table).put(330, 0).put(100, "AcDbSymbolTable").put(70, names.len());
        if kind == "DIMSTYLE" {
            self.put(100, "AcDbDimStyleTable");
        }
        for (k, name) in names.iter().enumerate() {
            let handle = SPACES.iter().find(|space| space.1 == *name).map_or_else(|| self.fresh(), |space| space.0);
            self.put(0, kind).handle(if kind == "DIMSTYLE" { 105 } else { 5 }, handle).handle(330, table);
            self.put(100, "AcDbSymbolTableRecord").put(100, format_args!("AcDb{class}TableRecord"));
            fill(self.put(2, name).put(70, 0), k);
        }
        self.put(0, "ENDTAB");
    }

    fn tables(&mut self, page: &Page) {
        let bounds = page.bounds().grown(page.letters());
        self.table("VPORT", "Viewport", &["*Active"], |out, _| {
            out.real(10, 0.0).real(20, 0.0).real(11, 1.0).real(21, 1.0);
            out.real(12, bounds.center().x).real(22, bounds.center().y);
            out.real(40, bounds.extent().y).real(41, bounds.extent().x / bounds.extent().y);
        });
        let linetypes: [(&str, &[f64]); 5] =
            [("ByBlock", &[]), ("ByLayer", &[]), ("Continuous", &[]), ("HIDDEN", &DASHES), ("CENTER", &CHAIN)];
        self.table("LTYPE", "Linetype", &linetypes.map(|linetype| linetype.0), |out, k| {
            let pattern: Vec<_> = linetypes[k].1.iter().map(|length| length * page.pen()).collect();
            out.put(3, "").put(72, 65).put(73, pattern.len()).real(40, pattern.iter().fold(0.0, |sum, l| sum + l));
            for pair in pattern.chunks(2) {
                out.real(49, pair[0]).put(74, 0).real(49, -pair[1]).put(74, 0);
            }
        });
        self.table("LAYER", "Layer", &LAYERS.map(|layer| layer.0), |out, k| {
            out.put(62, 7).put(6, LAYERS[k].1).put(370, LAYERS[k].2).handle(390, PLOT_STYLE);
        });
        self.table("STYLE", "TextStyle", &["Standard"], |out, _| {
            out.real(40, 0.0).real(41, 1.0).real(50, 0.0).put(71, 0).real(42, 2.5).put(3, "txt").put(4, "");
        });
        self.table("VIEW", "View", &[], |_, _| {});
        self.table("UCS", "UCS", &[], |_, _| {});
        self.table("APPID", "RegApp", &["ACAD"], |_, _| {});
        self.table("DIMSTYLE", "DimStyle", &["Standard"], |_, _| {});
        self.table("BLOCK_RECORD", "Block", &SPACES.map(|space| space.1), |_, _| {});
    }

    fn blocks(&mut self) {
        for (owner, name) in SPACES {
            self.entity("BLOCK", owner, "0", "BlockBegin").put(2, name).put(70, 0);
            self.point(10, &Point2::origin()).put(3, name).put(1, "");
            self.entity("ENDBLK", owner, "0", "BlockEnd");
        }
    }

    fn objects(&mut self) {
        self.put(0, "DICTIONARY").handle(5, ROOT).put(330, 0).put(100, "AcDbDictionary");
        self.put(3, "ACAD_GROUP").handle(350, GROUPS).put(3, "ACAD_PLOTSTYLENAME").handle(350, PLOT_STYLES);
        self.put(0, "DICTIONARY").handle(5, GROUPS).handle(330, ROOT).put(100, "AcDbDictionary");
        self.put(0, "ACDBDICTIONARYWDFLT").handle(5, PLOT_STYLES).handle(330, ROOT).put(100, "AcDbDictionary");
        self.put(3, "Normal").handle(350, PLOT_STYLE).put(100, "AcDbDictionaryWithDefault").handle(340, PLOT_STYLE);
        self.put(0, "ACDBPLACEHOLDER").handle(5, PLOT_STYLE).handle(330, PLOT_STYLES);
    }

    fn entity(&mut self, kind: &str, owner: u32, layer: &str, class: &str) -> &mut Self {
        let handle = self.fresh();
        self.put(0, kind).handle(5, handle).handle(330, owner).put(100, "AcDbEntity").put(8, layer);
        self.put(100, format_args!("AcDb{class}"))
    }

    fn curve(&mut self, layer: Layer, curve: &Curve2) {
        let layer = match layer {
            Layer::Visible => "VISIBLE",
            Layer::Hidden => "HIDDEN",
            Layer::Hatch => "HATCH",
            Layer::Centre => "CENTER",
            Layer::Cutting => "CUTTING",
            Layer::Symbol => "SYMBOLS",
        };
        match curve {
            Curve2::Line(from, to) => {
                self.entity("LINE", MODEL_SPACE, layer, "Line").point(10, from).point(11, to);
            }
            Curve2::Ellipse(ellipse) if ellipse.u.perp(&ellipse.v) < 0.0 => {
                self.ellipse(layer, &Ellipse { v: -ellipse.v, start: -ellipse.start - ellipse.sweep, ..*ellipse });
            }
            Curve2::Ellipse(ellipse) => self.ellipse(layer, ellipse),
            Curve2::Spline(spline) => self.spline(layer, spline),
        }
    }

    /// Takes a counter-clockwise arc.
    fn ellipse(&mut self, layer: &str, ellipse: &Ellipse<2>) {
        let Ellipse { center, u, v, start, sweep } = ellipse.principal();
        let Some(radius) = ellipse.radius() else {
            let [from, to] =
                if ellipse.is_full() { [0.0, TAU] } else { [start, start + sweep].map(|a| a.rem_euclid(TAU)) };
            self.entity("ELLIPSE", MODEL_SPACE, layer, "Ellipse").point(10, &center).point(11, &u.into());
            self.real(40, v.norm() / u.norm()).real(41, from).real(42, to);
            return;
        };
        self.entity(if ellipse.is_full() { "CIRCLE" } else { "ARC" }, MODEL_SPACE, layer, "Circle");
        self.point(10, &center).real(40, radius);
        if !ellipse.is_full() {
            let [from, to] = [start, start + sweep].map(|angle| (angle + u.y.atan2(u.x)).rem_euclid(TAU).to_degrees());
            self.put(100, "AcDbArc").real(50, from).real(51, to);
        }
    }

    fn spline(&mut self, layer: &str, spline: &Spline<2>) {
        const PLANAR: u8 = 8;
        self.entity("SPLINE", MODEL_SPACE, layer, "Spline").real(210, 0.0).real(220, 0.0).real(230, 1.0);
        self.put(70, PLANAR).put(71, 3).put(72, spline.poles.len() + 4).put(73, spline.poles.len()).put(74, 0);
        for knot in [0].into_iter().chain((0..=spline.spans()).flat_map(|k| [k; 3])).chain([spline.spans()]) {
            self.real(40, knot as f64);
        }
        for pole in &spline.poles {
            self.point(10, pole);
        }
    }

    fn arrowhead(&mut self, [tip, left, right]: &[Point2; 3]) {
        self.entity("SOLID", MODEL_SPACE, "SYMBOLS", "Trace").point(10, tip).point(11, left);
        self.point(12, right).point(13, right);
    }

    fn caption(&mut self, caption: &Caption, height: f64) {
        self.entity("TEXT", MODEL_SPACE, "TEXT", "Text").point(10, &caption.at).real(40, height);
        self.put(1, escaped(&caption.text)).put(100, "AcDbText");
    }
}

/// One line of ASCII in which nothing is a control code.
fn escaped(text: &str) -> String {
    let escape = |unit: u16| match u8::try_from(unit).map(char::from) {
        Ok(c) if c.is_control() => " ".to_owned(),
        Ok('%') => "%%%".to_owned(),
        Ok(c) if c.is_ascii() && !matches!(c, '\\' | '^') => c.to_string(),
        _ => format!("\\U+{unit:04X}"),
    };
    text.encode_utf16().map(escape).collect()
}
