//! Expectations by adaptive Gauss–Kronrod quadrature.
//!
//! Each panel's exact probability is known. The rule only supplies the mean of g within the panel, and
//! comparing its integral of the density with that probability exposes peaks and poles between its nodes.

use super::{Distribution, between};
use crate::numeric::quadrature::{Panel, nodes, refine};

const TOLERANCE: f64 = 1e-12;
const MAX_PANELS: usize = 600;

/// The part of E[g] between two points. `total` is the probability of the whole interval.
fn panel(distribution: &Distribution, g: &dyn Fn(f64) -> f64, total: f64, lo: f64, hi: f64) -> Panel {
    let (start, end) = (distribution.tails(lo), distribution.tails(hi));
    let mass = between(start, end);
    if mass == 0.0 {
        return Panel { lo, hi, ..Panel::default() };
    }
    let median = || distribution.median(lo, hi);
    let reach = if hi.is_finite() { 0.0 } else { lo.max(median() - lo) };
    let (mut fine, mut coarse, mut size) = ((0.0, 0.0), (0.0, 0.0), 0.0);
    let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
    for (x, kronrod, gauss) in nodes() {
        let (s, stretch) = if hi.is_finite() {
            (lo + x * (hi - lo), hi - lo)
        } else {
            (lo + reach * x / (1.0 - x), reach / (1.0 - x).powi(2))
        };
        let (density, g) = (distribution.density(s) * stretch, g(s));
        if density > 0.0 && density.is_finite() {
            fine = (fine.0 + kronrod * density, fine.1 + kronrod * density * g);
            coarse = (coarse.0 + gauss * density, coarse.1 + gauss * density * g);
            size += kronrod * density * g.abs();
        }
        (least, most) = (least.min(g), most.max(g));
    }
    let missed = ((fine.0 - mass).abs() - 1e-13 * end.0.min(start.1)).max(0.0);
    let (mean, size, error) = if coarse.0 > 0.0 {
        let mean = fine.1 / fine.0;
        let unseen = if missed > 0.0 { missed * (most - least) } else { 0.0 };
        (mean, size / fine.0, mass * (mean - coarse.1 / coarse.0).abs() + unseen)
    } else {
        (least.midpoint(most), least.abs().max(most.abs()), mass * (most - least))
    };
    let inside = |cut: &f64| lo < *cut && *cut < hi;
    let rescue = (missed > 0.5 * mass && mass > 1e-15 * total).then(median).filter(inside);
    let middle = if hi.is_finite() { lo.midpoint(hi) } else { lo + 3.0 * reach };
    let cut = rescue.or(Some(middle).filter(inside));
    Panel { lo, hi, value: mass * mean, size: mass * size, error, cut, blind: rescue.is_some() }
}

/// See [`Distribution::integrate`].
pub fn expectation(distribution: &Distribution, lo: f64, hi: f64, g: &dyn Fn(f64) -> f64) -> (f64, f64) {
    let (min, max) = distribution.support();
    let (lo, hi) = (lo.max(min), hi.min(max));
    let total = distribution.probability(lo, hi);
    if total == 0.0 {
        return (0.0, 0.0);
    }
    let mut panel = |lo, hi| panel(distribution, g, total, lo, hi);
    let mut panels = match distribution.kind.corner().filter(|&corner| lo < corner && corner < hi) {
        Some(corner) => vec![panel(lo, corner), panel(corner, hi)],
        None => vec![panel(lo, hi)],
    };
    let (value, size, error) = refine(&mut panels, TOLERANCE, MAX_PANELS, &mut panel);
    // A tail that still counts this far out does not die down.
    let diverges = panels.iter().any(|p| p.lo > 1e100 && p.size > 1e-6 * size);
    (value, if diverges || !value.is_finite() { f64::INFINITY } else { error + 1e-13 * size })
}
