//! Special functions with a small relative error in both tails.
//!
//! The incomplete gamma and beta functions of the usual libraries lose digits for large shapes and near 0,
//! which an exact engine cannot afford.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use libm::{erfc, exp, lgamma, log, log1p};

/// The greatest shape for which the expansions here are quick and good to 1e-12.
pub const MAX_SHAPE: f64 = 1e6;
const MAX_TERMS: u32 = 20_000;

pub fn normal_density(z: f64) -> f64 {
    exp(-0.5 * z * z) / TAU.sqrt()
}

/// P(Z > z) for a standard normal Z.
pub fn normal_survival(z: f64) -> f64 {
    0.5 * erfc(z * FRAC_1_SQRT_2)
}

/// The z with P(Z > z) = q, to rounding, by Wichura's algorithm AS 241.
pub fn normal_inverse_survival(q: f64) -> f64 {
    -distrs::Normal::ppf(q, 0.0, 1.0)
}

/// Both tails of a distribution that is symmetric about 0, from the one beyond |z|.
pub fn mirrored(z: f64, outer: f64) -> (f64, f64) {
    if z < 0.0 { (outer, 1.0 - outer) } else { (1.0 - outer, outer) }
}

/// Mills' ratio P(Z > z) / φ(z) for z ≥ 0, which does not underflow.
pub fn mills_ratio(z: f64) -> f64 {
    if z < 8.0 {
        return normal_survival(z) / normal_density(z);
    }
    1.0 / (1..=20).rev().fold(z, |tail, n| z + f64::from(n) / tail)
}

/// xᵃ e⁻ˣ / Γ(a). For a large `a`, Stirling's series keeps the big terms from cancelling.
pub fn gamma_kernel(a: f64, x: f64) -> f64 {
    if x == f64::INFINITY {
        return 0.0;
    }
    if a < 20.0 {
        return exp(a * log(x) - x - lgamma(a));
    }
    let t = (x - a) / a;
    let deviance = t - if t > -0.5 { log1p(t) } else { log(x / a) };
    let r = 1.0 / (a * a);
    let stirling =
        (1.0 / 12.0 - r * (1.0 / 360.0 - r * (1.0 / 1260.0 - r * (1.0 / 1680.0 - r / 1188.0)))) / a;
    (a / TAU).sqrt() * exp(-a * deviance - stirling)
}

/// The regularised incomplete gamma functions P(a, x) and Q(a, x).
pub fn gamma_tails(a: f64, x: f64) -> (f64, f64) {
    let kernel = gamma_kernel(a, x);
    if kernel == 0.0 {
        return if x < a { (0.0, 1.0) } else { (1.0, 0.0) };
    }
    if x < a + 1.0 {
        let below = kernel * gamma_series(a, x);
        return (below, 1.0 - below);
    }
    let above = kernel / continued_fraction(x + 1.0 - a, |n| (n * (a - n), x + 1.0 - a + 2.0 * n));
    (1.0 - above, above)
}

/// Σ xⁿ / (a (a + 1) … (a + n)), for 0 ≤ x < a + 1.
pub fn gamma_series(a: f64, x: f64) -> f64 {
    let (mut term, mut sum, mut divisor) = (1.0 / a, 1.0 / a, a);
    while term > 1e-17 * sum {
        divisor += 1.0;
        term *= x / divisor;
        sum += term;
    }
    sum
}

/// xᵃ yᵇ / B(a, b), where y = 1 − x.
pub fn beta_kernel(a: f64, b: f64, x: f64, y: f64) -> f64 {
    let n = a + b;
    gamma_kernel(a, n * x) * gamma_kernel(b, n * y) / gamma_kernel(n, n)
}

/// The regularised incomplete beta function Iₓ(a, b) and its complement. The caller gives y = 1 − x as
/// well, because it can often compute that without cancellation.
pub fn beta_tails(a: f64, b: f64, x: f64, y: f64) -> (f64, f64) {
    if x * (b + 1.0) <= y * (a + 1.0) {
        let below = lower_beta(a, b, x, y);
        (below, 1.0 - below)
    } else {
        let above = lower_beta(b, a, y, x);
        (1.0 - above, above)
    }
}

fn lower_beta(a: f64, b: f64, x: f64, y: f64) -> f64 {
    let fraction = continued_fraction(1.0, |n| {
        let m = (n / 2.0).floor();
        let top = if n == 2.0 * m { m * (b - m) } else { -(a + m) * (a + b + m) };
        (top * x / ((a + n - 1.0) * (a + n)), 1.0)
    });
    beta_kernel(a, b, x, y) / (a * fraction)
}

/// b₀ + a₁/(b₁ + a₂/(b₂ + …)) by Lentz's method, where `term(n)` is (aₙ, bₙ).
fn continued_fraction(first: f64, term: impl Fn(f64) -> (f64, f64)) -> f64 {
    let nonzero = |x: f64| if x == 0.0 { 1e-300 } else { x };
    let (mut value, mut c, mut d) = (first, first, 0.0);
    let mut was_still = false;
    for n in 1..MAX_TERMS {
        let (a, b) = term(f64::from(n));
        d = 1.0 / nonzero(b + a * d);
        c = nonzero(b + a / c);
        value *= c * d;
        // Odd and even terms may differ greatly in size, so both must have died down.
        let still = (c * d - 1.0).abs() <= f64::EPSILON;
        if still && was_still {
            break;
        }
        was_still = still;
    }
    value
}
