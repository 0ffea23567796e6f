//! Expectations by adaptive Gauss–Kronrod quadrature.
//!
//! Each panel's probability is known. The rule only supplies the mean of g within the panel, and comparing its
//! integral of the density with that probability exposes the density's peaks and poles between its nodes.

use super::Distribution;
use crate::numeric::Ball;
use crate::numeric::quadrature::{Panel, nodes, refine, roughness};

const TOLERANCE: f64 = 1e-12;
const MOST_PANELS: usize = 600;

/// The part of E[g] between two points.
fn panel(distribution: &Distribution, g: &dyn Fn(Ball) -> Ball, lo: f64, hi: f64) -> Panel {
    let (mass, mass_error) = distribution.mass(lo, hi);
    let values = g(Ball::new(lo.midpoint(hi), 0.5 * (hi - lo)));
    let (mut fine, mut coarse, mut size, mut noise) = ((0.0, 0.0), (0.0, 0.0), 0.0, 0.0);
    for (x, kronrod, gauss) in nodes().filter(|_| mass > 0.0 && values.is_finite()) {
        let s = lo + x * (hi - lo);
        let density = distribution.density(s) * (hi - lo);
        if density > 0.0 && density.is_finite() {
            let Ball { middle: g, radius, .. } = g(Ball::exact(s));
            fine = (fine.0 + kronrod * density, fine.1 + kronrod * density * g);
            coarse = (coarse.0 + gauss * density, coarse.1 + gauss * density * g);
            size += kronrod * density * g.abs();
            noise += kronrod * density * radius;
        }
    }
    if !values.widened(noise).is_finite() {
        return Panel { lo, hi, error: f64::INFINITY, ..Panel::default() };
    }
    let missed = ((fine.0 - mass).abs() - mass_error - 1e-14 * mass).max(0.0);
    // The nodes have stepped over most of the probability.
    let cut = (missed > 0.5 * mass).then(|| distribution.median(lo, hi)).filter(|&cut| lo < cut && cut < hi);
    if coarse.0 == 0.0 {
        let (value, error, noise) = (mass * values.middle, mass * values.radius, mass_error * values.size());
        return Panel { lo, hi, value, size: value.abs(), error, noise, cut };
    }
    let (mean, size) = (fine.1 / fine.0, size / fine.0);
    // The 15 nodes fix a polynomial of degree 14.
    let unseen = 8.0 * mass * roughness(lo, hi, 14, g) + 2.0 * missed * values.radius;
    let error = mass * (mean - coarse.1 / coarse.0).abs() + unseen;
    let noise = mass * noise / fine.0 + (mass_error + 32.0 * f64::EPSILON * mass) * size;
    Panel { lo, hi, value: mass * mean, size: mass * size, error, noise, cut }
}

/// See [`Distribution::integrate`].
pub fn expectation(distribution: &Distribution, lo: f64, hi: f64, g: &dyn Fn(Ball) -> Ball) -> Ball {
    let (min, max) = distribution.support();
    let (lo, hi) = (lo.max(min), hi.min(max));
    if lo >= hi {
        return Ball::default();
    }
    let panel = |lo, hi| panel(distribution, g, lo, hi);
    let panels = match distribution.kind.corner().filter(|&corner| lo < corner && corner < hi) {
        Some(corner) => vec![panel(lo, corner), panel(corner, hi)],
        None => vec![panel(lo, hi)],
    };
    let height = |s: f64| distribution.density(s) * g(Ball::exact(s)).middle.abs();
    refine(panels, (TOLERANCE, MOST_PANELS), &panel, &height)
}
