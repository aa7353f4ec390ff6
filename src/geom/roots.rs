//! Roots of functions of one variable.

/// The root of `f` between `a` and `b`, given its values there, which differ in sign (the Illinois method).
pub(crate) fn between(f: impl Fn(f64) -> f64, (mut a, mut fa): (f64, f64), (mut b, mut fb): (f64, f64)) -> f64 {
    let enough = 4.0 * f64::EPSILON * a.abs().max(b.abs());
    for _ in 0..64 {
        if fb == 0.0 || fa == fb || (b - a).abs() <= enough {
            break;
        }
        let c = (a * fb - b * fa) / (fb - fa);
        if (c - b).abs() <= enough {
            return c;
        }
        let fc = f(c);
        if (fc < 0.0) == (fb < 0.0) {
            fa /= 2.0;
        } else {
            (a, fa) = (b, fb);
        }
        (b, fb) = (c, fc);
    }
    b
}

/// The places where `f` changes sign between consecutive `stops`.
pub(crate) fn sign_changes(f: impl Fn(f64) -> f64, stops: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut found = Vec::new();
    let mut last: Option<(f64, f64)> = None;
    for t in stops {
        let here = (t, f(t));
        if let Some(before) = last.filter(|before| (before.1 < 0.0) != (here.1 < 0.0)) {
            found.push(between(&f, before, here));
        }
        last = Some(here);
    }
    found
}

/// The real roots of `a t² + b t + c`, ascending. A linear equation gives one, a constant none.
pub(crate) fn quadratic(a: f64, b: f64, c: f64) -> impl Iterator<Item = f64> {
    let q = -(b + (b * b - 4.0 * a * c).sqrt().copysign(b)) / 2.0;
    let (r, s) = (q / a, c / q);
    (if r > s { [s, r] } else { [r, s] }).into_iter().filter(|t| t.is_finite())
}

/// The simple roots in `low..high` of the polynomial with these coefficients, highest power first.
pub(crate) fn polynomial(coefficients: &[f64], low: f64, high: f64) -> Vec<f64> {
    if let [a, b, c] = *coefficients {
        return quadratic(a, b, c).filter(|t| (low..high).contains(t)).collect();
    }
    let degree = coefficients.len() - 1;
    let slope: Vec<_> = (0..degree).map(|k| coefficients[k] * (degree - k) as f64).collect();
    let stops = [low].into_iter().chain(polynomial(&slope, low, high)).chain([high]);
    sign_changes(|t| coefficients.iter().fold(0.0, |sum, c| sum * t + c), stops)
}

/// `count + 1` evenly spaced values from 0 to 1.
pub(crate) fn steps(count: usize) -> impl DoubleEndedIterator<Item = f64> + Clone {
    (0..=count).map(move |k| k as f64 / count as f64)
}

/// 0, then those of `cuts` that are at least `step` from their neighbours, ascending, then 1.
pub(crate) fn stations(mut cuts: Vec<f64>, step: f64) -> Vec<f64> {
    cuts.retain(|&t| t > step && t < 1.0 - step);
    cuts.push(0.0);
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|later, earlier| *later - *earlier <= step);
    cuts.push(1.0);
    cuts
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_quartic_gives_its_four_roots() {
        let roots = super::polynomial(&[1.0, -10.0, 35.0, -50.0, 24.0], 0.0, 9.0);
        assert_eq!(roots.len(), 4);
        assert!(roots.iter().zip(1..).all(|(root, k)| (root - f64::from(k)).abs() < 1e-10));
    }
}
