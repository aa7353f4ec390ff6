//! How near is the same. The value comes from the drawing and travels with everything made from it.

/// Relative differences below this are floating-point noise, never geometry.
pub(crate) const ROUNDING: f64 = 1e-9;

/// Two surfaces, at least one of them curved, join smoothly if their normals differ by less than this (radians).
/// Modelling programs leave fillets up to a degree or so off tangent, and draw them as tangent.
pub(crate) const SMOOTH_ANGLE: f64 = 0.03;

/// Drafting programs export free-form curves to about this fraction of the part's size.
const SPLINE_ACCURACY: f64 = 2e-4;

/// Tolerances for points and for splines, as fractions of the part's size.
const LADDER: [[f64; 2]; 7] = [
    [Tolerance::TIGHT, SPLINE_ACCURACY],
    // Splines through few points.
    [Tolerance::TIGHT, 1e-3],
    [Tolerance::TIGHT, 3e-3],
    // Exports with few digits, and sketches that nearly close.
    [2e-5, 1e-3],
    // Faces that differ by a hair, with a line drawn between them.
    [1e-8, SPLINE_ACCURACY],
    [3e-4, 1e-3],
    // Work by hand.
    [1e-3, 3e-3],
];

/// Noise of more than this share of the size comes from printing.
const PRINTED: f64 = 1e-4;
/// A printed curve is out by no more than this many times the noise.
const ROUGHEST: f64 = 3.0;

/// A tolerance below the noise is worth a try of its own if it is less than this share of it.
const FINER: f64 = 0.5;

/// Distances, in millimetres, below which two things are one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tolerance {
    /// For points, lines, arcs and ellipses.
    pub point: f64,
    /// For splines, and for the ends of lines that a spline cuts off. Never less than `point`.
    pub spline: f64,
    /// The diagonal of the part.
    pub size: f64,
}

impl Tolerance {
    /// The fraction of a part's size to which a program's export of lines and arcs can be trusted.
    pub const TIGHT: f64 = 1e-6;

    pub fn new(point: f64, size: f64) -> Self {
        Self { point, spline: point.max(SPLINE_ACCURACY * size), size }
    }

    pub fn tight(size: f64) -> Self {
        Self::new(Self::TIGHT * size, size)
    }

    /// The tolerances to try in turn for a drawing whose reader expects an error of `noise`.
    pub fn ladder(size: f64, noise: f64) -> Vec<Self> {
        let rung = |[point, spline]: [f64; 2]| Self { point: point * size, spline: spline * size, size };
        if noise < PRINTED * size {
            return LADDER.map(rung).into();
        }
        // A printed sheet was made exact, or is good to its noise. It has no faces that differ by a hair.
        let exact = LADDER.into_iter().filter(|row| row[0] == Self::TIGHT).map(rung);
        let exact = exact.filter(|rung| rung.spline <= (ROUGHEST * noise).max(LADDER[1][1] * size));
        let (own, by_hand) =
            (Self { spline: noise.max(LADDER[1][1] * size), ..Self::new(noise, size) }, rung(LADDER[6]));
        let coarse = match by_hand.point / noise {
            ..FINER => vec![by_hand, own],
            FINER..1.0 => vec![Self { spline: by_hand.spline, ..own }],
            _ => vec![own, by_hand],
        };
        let finer = Some(rung(LADDER[5])).filter(|rung| rung.point < FINER * noise);
        exact.chain(finer).chain(coarse).collect()
    }

    /// The tolerances to try in turn when that for points is known.
    pub fn given(point: f64, size: f64) -> Vec<Self> {
        let tight = LADDER.into_iter().filter(|rung| rung[0] == Self::TIGHT);
        let mut ladder: Vec<_> =
            tight.map(|[_, spline]| Self { point, spline: point.max(spline * size), size }).collect();
        ladder.dedup();
        ladder
    }

    /// The angle that moves a point across the part by the tolerance.
    pub fn angle(&self) -> f64 {
        self.point / self.size
    }

    /// The width of a face that may be only the gap between a spline and the curve that it stands for, if splines
    /// stray by at most `times` what is usual.
    pub fn sliver(&self, times: f64) -> f64 {
        self.spline.min(times * SPLINE_ACCURACY * self.size)
    }

    /// The accuracy asked of geometry that is computed, not read.
    pub fn exact(&self) -> f64 {
        ROUNDING * self.size
    }
}
