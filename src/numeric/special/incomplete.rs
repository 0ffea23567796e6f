//! The regularised incomplete gamma and beta functions.
//!
//! Each has a *switch* near its mean. One expansion gives the lower tail before it, another the upper tail
//! after it. The bounds allow for an argument that was rounded a few times.

use std::f64::consts::TAU;

use libm::{exp, expm1, lgamma, log, log1p};

use super::{Tails, Wide};

const MAX_TERMS: u32 = 20_000;
/// Only a shape below 1 puts more than this before the switch. Then 1 − it would cancel.
const NEARLY_ALL: f64 = 0.95;

/// ln(xᵃ e⁻ˣ / Γ(a)). For a large `a`, Stirling's series keeps the big terms from cancelling.
pub fn log_gamma_kernel(a: f64, x: Wide) -> f64 {
    const STIRLING: [f64; 7] =
        [1.0 / 156.0, 691.0 / 360_360.0, 1.0 / 1188.0, 1.0 / 1680.0, 1.0 / 1260.0, 1.0 / 360.0, 1.0 / 12.0];
    if a < 10.0 || !Wide::fits(x.value) {
        return (a * x.ln()).min(f64::MAX) - x.value - lgamma(a);
    }
    let t = (x.value - a) / a;
    let deviance = t - if t > -0.5 { log1p(t) } else { log(x.value / a) };
    let stirling = STIRLING.iter().fold(0.0, |rest, term| term - rest / (a * a)) / a;
    0.5 * log(a / TAU) - stirling - a * deviance
}

/// P(a, x) and Q(a, x).
pub fn gamma_tails(a: f64, point: Wide) -> Tails {
    let (x, switch, exponent) = (point.value, a + 1.0, log_gamma_kernel(a, point));
    let (kernel, loss) = (exp(exponent), loss(exponent, x - a, a));
    if x >= switch {
        let fraction = || continued_fraction(x + 1.0 - a, &|n| (n * (a - n), x + 1.0 - a + 2.0 * n));
        return Tails::upper(if kernel == 0.0 { 0.0 } else { kernel / fraction() }, loss);
    }
    let below = kernel * gamma_series(a, x);
    if below > NEARLY_ALL {
        let end = Wide::exact(switch);
        let rest = power_integral(a, point, end, 0.0, switch);
        return Tails::upper(
            gamma_tails(a, end).1 + exp(log_gamma_kernel(a, end) + switch) * rest,
            2.0 * loss,
        );
    }
    Tails::lower(below, loss)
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

/// ln(xᵃ yᵇ / B(a, b)), where y = 1 − x.
pub fn log_beta_kernel(a: f64, b: f64, [x, y]: [Wide; 2]) -> f64 {
    let n = a + b;
    let part =
        |shape, share: Wide| log_gamma_kernel(shape, Wide::new(n * share.value, || log(n) + share.ln()));
    part(a, x) + part(b, y) - log_gamma_kernel(n, Wide::exact(n))
}

/// Iₓ(a, b) and its complement. The caller gives y = 1 − x as well, because it can often compute that
/// without cancellation.
pub fn beta_tails(a: f64, b: f64, [x, y]: [Wide; 2]) -> Tails {
    if x.value * (b + 1.0) > y.value * (a + 1.0) {
        return beta_tails(b, a, [y, x]).swapped();
    }
    let (below, loss) = lower_beta(a, b, [x, y]);
    if below > NEARLY_ALL {
        let [end, beyond] = Wide::quotient(a + 1.0, b + 1.0).shares();
        let factor = exp(log_beta_kernel(a, b, [end, beyond]) - b * log1p(-end.value));
        let rest = power_integral(a, x, end, end.value, b * end.value);
        return Tails::upper(lower_beta(b, a, [beyond, end]).0 + factor * rest, 2.0 * loss);
    }
    Tails::lower(below, loss)
}

/// Iₓ(a, b) and its loss, by the fraction of DiDonato and Morris, which does not cancel where x is near 1.
fn lower_beta(a: f64, b: f64, shares: [Wide; 2]) -> (f64, f64) {
    let [x, y] = shares.map(|share| share.value);
    let (exponent, distance) = (log_beta_kernel(a, b, shares), a * y - b * x);
    let fraction = continued_fraction(a * (distance + 1.0) / (a + 1.0), &|n| {
        let (last, odd) = (n - 1.0, a + (2.0 * n - 1.0));
        let even = n * (b - n) * x / odd;
        let top = even * (a + last) * (a + b + last) * x / odd;
        (top, n + even + (a + n) * (distance + 1.0 + n * (1.0 + y)) / (odd + 2.0))
    });
    (exp(exponent) / fraction, loss(exponent, distance, a.min(b)))
}

/// Of a tail whose kernel is e^exponent, at this distance from the mean in the units of a gamma variable.
fn loss(exponent: f64, distance: f64, shape: f64) -> f64 {
    100.0 + 4.0 * (exponent.abs() + distance.abs() + shape.sqrt())
}

/// ∫ tᵃ⁻¹ Σ cₙ tⁿ dt from `start` / `end` to 1, term by term, where c₀ = 1 and cₙ = cₙ₋₁ (limit − fall / n).
fn power_integral(a: f64, start: Wide, end: Wide, limit: f64, fall: f64) -> f64 {
    let gap = Wide::new(start.value / end.value, || start.ln() - end.ln()).ln();
    let (mut coefficient, mut sum, mut n) = (1.0f64, 0.0, 0.0);
    while coefficient.abs() > 1e-17 {
        sum -= coefficient * expm1((a + n) * gap) / (a + n);
        n += 1.0;
        coefficient *= limit - fall / n;
    }
    sum
}

/// b₀ + a₁/(b₁ + a₂/(b₂ + …)) by Lentz's method, where `term(n)` is (aₙ, bₙ).
fn continued_fraction(first: f64, term: &dyn Fn(f64) -> (f64, f64)) -> f64 {
    let nonzero = |x: f64| if x == 0.0 { 1e-200 } else { x };
    let (mut value, mut c, mut d) = (nonzero(first), nonzero(first), 0.0);
    let mut was_still = false;
    for n in 1..MAX_TERMS {
        let (a, b) = term(f64::from(n));
        d = 1.0 / nonzero(b + a * d);
        c = nonzero(b + a / c);
        value *= c * d;
        // One term may be small by chance.
        let still = (c * d - 1.0).abs() <= f64::EPSILON;
        if still && was_still {
            break;
        }
        was_still = still;
    }
    value
}
