//! Expectations by adaptive Gauss–Kronrod quadrature.
//!
//! Each panel's exact probability is known. The rule only supplies the mean of g within the panel, and
//! comparing its integral of the density with that probability exposes peaks and poles between its nodes.

use super::{Distribution, between};

/// The nodes in [0, 1) of the 15-point Kronrod rule, with their Kronrod and 7-point Gauss weights.
const RULE: [(f64, f64, f64); 8] = [
    (0.0, 0.209_482_141_084_727_83, 0.417_959_183_673_469_4),
    (0.207_784_955_007_898_48, 0.204_432_940_075_298_89, 0.0),
    (0.405_845_151_377_397_2, 0.190_350_578_064_785_42, 0.381_830_050_505_118_9),
    (0.586_087_235_467_691_1, 0.169_004_726_639_267_9, 0.0),
    (0.741_531_185_599_394_5, 0.140_653_259_715_525_92, 0.279_705_391_489_276_64),
    (0.864_864_423_359_769_1, 0.104_790_010_322_250_19, 0.0),
    (0.949_107_912_342_758_5, 0.063_092_092_629_978_56, 0.129_484_966_168_869_7),
    (0.991_455_371_120_812_6, 0.022_935_322_010_529_224, 0.0),
];
const TOLERANCE: f64 = 1e-12;
const MAX_PANELS: usize = 600;

/// The rule's 15 nodes on (0, 1), with both weights.
fn nodes() -> impl Iterator<Item = (f64, f64, f64)> {
    let right = RULE.iter().copied();
    let left = RULE[1..].iter().map(|&(x, kronrod, gauss)| (-x, kronrod, gauss));
    left.chain(right).map(|(x, kronrod, gauss)| (0.5 + 0.5 * x, 0.5 * kronrod, 0.5 * gauss))
}

/// ∫ f over [lo, hi] by one application of the rule, which is exact up to degree 22.
pub fn kronrod(lo: f64, hi: f64, f: &dyn Fn(f64) -> f64) -> f64 {
    (hi - lo) * nodes().map(|(x, weight, _)| weight * f(lo + x * (hi - lo))).sum::<f64>()
}

/// ∫ f over [lo, hi] for a continuous f, to about 1e-9 of ∫ |f|. Corners cost extra halvings.
pub fn integral(lo: f64, hi: f64, f: &mut dyn FnMut(f64) -> f64) -> f64 {
    refine(lo, hi, f, 0.0, 24)
}

fn refine(lo: f64, hi: f64, f: &mut dyn FnMut(f64) -> f64, allowed: f64, depth: u32) -> f64 {
    let (mut fine, mut coarse, mut size) = (0.0, 0.0, 0.0);
    for (x, kronrod, gauss) in nodes() {
        let area = (hi - lo) * f(lo + x * (hi - lo));
        (fine, coarse, size) = (fine + kronrod * area, coarse + gauss * area, size + kronrod * area.abs());
    }
    let allowed = allowed.max(1e-9 * size);
    if depth > 0 && (fine - coarse).abs() > allowed {
        let middle = lo.midpoint(hi);
        return refine(lo, middle, f, allowed, depth - 1) + refine(middle, hi, f, allowed, depth - 1);
    }
    fine
}

struct Panel {
    lo: f64,
    hi: f64,
    value: f64,
    /// The panel's part of E|g|.
    size: f64,
    error: f64,
    /// Where to halve the panel, unless it is too narrow.
    cut: Option<f64>,
    /// Whether the nodes missed most of a probability that matters.
    blind: bool,
}

struct Integrand<'a> {
    distribution: &'a Distribution,
    g: &'a dyn Fn(f64) -> f64,
    total: f64,
}

impl Integrand<'_> {
    fn panel(&self, lo: f64, hi: f64) -> Panel {
        let distribution = self.distribution;
        let (start, end) = (distribution.tails(lo), distribution.tails(hi));
        let mass = between(start, end);
        if mass == 0.0 {
            return Panel { lo, hi, value: 0.0, size: 0.0, error: 0.0, cut: None, blind: false };
        }
        let median = || distribution.inverse(start.0 + mass / 2.0, end.1 + mass / 2.0);
        let reach = if hi.is_finite() { 0.0 } else { lo.max(median() - lo) };
        let (mut fine, mut coarse, mut size) = ((0.0, 0.0), (0.0, 0.0), 0.0);
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        for (x, kronrod, gauss) in nodes() {
            let (s, stretch) = if hi.is_finite() {
                (lo + x * (hi - lo), hi - lo)
            } else {
                (lo + reach * x / (1.0 - x), reach / (1.0 - x).powi(2))
            };
            let (density, g) = (distribution.density(s) * stretch, (self.g)(s));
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
        let rescue = (missed > 0.5 * mass && mass > 1e-15 * self.total).then(median).filter(inside);
        let middle = if hi.is_finite() { lo.midpoint(hi) } else { lo + 3.0 * reach };
        let cut = rescue.or(Some(middle).filter(inside));
        Panel { lo, hi, value: mass * mean, size: mass * size, error, cut, blind: rescue.is_some() }
    }
}

/// See [`Distribution::integrate`].
pub fn expectation(distribution: &Distribution, lo: f64, hi: f64, g: &dyn Fn(f64) -> f64) -> (f64, f64) {
    let (min, max) = distribution.support();
    let (lo, hi) = (lo.max(min), hi.min(max));
    let total = distribution.probability(lo, hi);
    if total == 0.0 {
        return (0.0, 0.0);
    }
    let integrand = Integrand { distribution, g, total };
    let mut panels = match distribution.law.corner().filter(|&corner| lo < corner && corner < hi) {
        Some(corner) => vec![integrand.panel(lo, corner), integrand.panel(corner, hi)],
        None => vec![integrand.panel(lo, hi)],
    };
    loop {
        let sum = |part: fn(&Panel) -> f64| panels.iter().map(part).sum::<f64>();
        let (value, size, error) = (sum(|p| p.value), sum(|p| p.size), sum(|p| p.error));
        let urgency = |panel: &Panel| if panel.blind { f64::INFINITY } else { panel.error };
        let worst = (panels.iter().enumerate())
            .filter_map(|(index, panel)| Some((index, panel.cut?, urgency(panel))))
            .max_by(|a, b| a.2.total_cmp(&b.2));
        match worst {
            Some((index, cut, urgency))
                if panels.len() < MAX_PANELS && (error > TOLERANCE * size || urgency == f64::INFINITY) =>
            {
                let Panel { lo, hi, .. } = panels.swap_remove(index);
                panels.extend([integrand.panel(lo, cut), integrand.panel(cut, hi)]);
            }
            _ => {
                // A tail that still counts this far out does not die down.
                let diverges = panels.iter().any(|p| p.lo > 1e100 && p.size > 1e-6 * size);
                let bound = if diverges || !value.is_finite() { f64::INFINITY } else { error + 1e-13 * size };
                return (value, bound);
            }
        }
    }
}
