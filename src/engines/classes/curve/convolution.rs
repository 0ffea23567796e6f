//! The convolution of two pieces, in closed form.

use super::piece::{Piece, integrate, substitute};
use crate::engines::classes::grid::Tick;

/// Hands `emit` the pieces of t ↦ ∫ a(x) b(t − x) dx on those intervals that are `wanted`.
///
/// There are up to three: the shorter piece slides into the longer one, along it, and out again.
pub fn convolve(a: &Piece, b: &Piece, wanted: impl Fn(Tick, Tick) -> bool, mut emit: impl FnMut(Piece)) {
    let (short, long) = if a.hi - a.lo <= b.hi - b.lo { (a, b) } else { (b, a) };
    let ratio = short.width() / long.width();
    let inherited = short.width() * (short.slack * long.peak() + long.slack * short.norm());
    let mut part = |lo: Tick, hi: Tick, make: &dyn Fn() -> (Vec<f64>, f64)| {
        if lo < hi && wanted(lo, hi) {
            let (coefficients, slack) = make();
            let mut piece = Piece { lo, hi, coefficients, slack }.scaled(short.width() / 2.0);
            piece.slack += inherited;
            emit(piece);
        }
    };
    let (f, g) = (&short.coefficients, &long.coefficients);
    part(short.lo + long.lo, short.hi + long.lo, &|| entering(f, g.clone(), ratio));
    part(short.hi + long.lo, short.lo + long.hi, &|| {
        let rounding = 2.0 * (2.0 * short.norm() * long.rounding() + short.rounding() * long.norm());
        (sliding(f, g, ratio), rounding)
    });
    part(short.lo + long.hi, short.hi + long.hi, &|| {
        let (coefficients, rounding) = entering(&mirrored(f.clone()), mirrored(g.clone()), ratio);
        (mirrored(coefficients), rounding)
    });
}

fn mirrored(mut coefficients: Vec<f64>) -> Vec<f64> {
    coefficients.iter_mut().skip(1).step_by(2).for_each(|c| *c = -*c);
    coefficients
}

/// w ↦ ∫ f(y) g(-1 + ratio·(w − y)) dy from -1 to w, and a bound on its rounding.
///
/// With g expanded about -1, its term of degree k gives k! times the (k + 1)-fold integral of f.
fn entering(f: &[f64], mut g: Vec<f64>, ratio: f64) -> (Vec<f64>, f64) {
    let norm = |p: &[f64]| p.iter().map(|c| c.abs()).sum::<f64>();
    let reach = 1.0 + 2.0 * ratio;
    let expansion = g.iter().enumerate().rfold(0.0, |sum, (k, c)| sum * reach + (2 * k + 2) as f64 * c.abs());
    substitute(&mut g, -1.0, ratio);
    let mut sum = Vec::with_capacity(f.len() + g.len());
    sum.resize(f.len(), 0.0);
    let mut later = 0.0;
    for (k, weight) in g.iter().enumerate().rev() {
        sum.iter_mut().zip(f).for_each(|(sum, c)| *sum += weight * c);
        // The integrals still to come double an error each, at most.
        later = 2.0 * later + 4.0 * norm(&sum);
        integrate(&mut sum, k.max(1) as f64);
    }
    (sum, 2.0 * f64::EPSILON * (expansion * norm(f) + later))
}

/// w ↦ ∫ f(y) g((1 − ratio)·w − ratio·y) dy from -1 to 1, by the moments of f.
fn sliding(f: &[f64], g: &[f64], ratio: f64) -> Vec<f64> {
    let mut sum = vec![0.0; g.len()];
    let mut derivative = g.to_vec();
    for k in 0..g.len() {
        let terms = f.iter().enumerate().skip(k % 2).step_by(2);
        let moment: f64 = terms.map(|(i, c)| 2.0 * c / (i + k + 1) as f64).sum();
        sum.iter_mut().zip(&derivative).for_each(|(sum, c)| *sum += moment * c);
        let factor = -ratio / (k + 1) as f64;
        for i in 1..derivative.len() {
            derivative[i - 1] = derivative[i] * i as f64 * factor;
        }
        derivative.pop();
    }
    substitute(&mut sum, 0.0, 1.0 - ratio);
    sum
}
