//! Adaptive Gauss–Kronrod quadrature: the worst panel is cut until the panels' errors together meet a tolerance.
//!
//! The difference of the two rules is blind to what lies between the nodes. So where a user wrote the function, it
//! is also enclosed on a disc around each panel, which bounds how far it is from a polynomial (Trefethen, "Is Gauss
//! quadrature better than Clenshaw–Curtis?").

use super::Ball;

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

/// The rule's 15 nodes on (0, 1), with both weights.
pub fn nodes() -> impl Iterator<Item = (f64, f64, f64)> {
    let right = RULE.iter().copied();
    let left = RULE[1..].iter().map(|&(x, kronrod, gauss)| (-x, kronrod, gauss));
    left.chain(right).map(|(x, kronrod, gauss)| (0.5 + 0.5 * x, 0.5 * kronrod, 0.5 * gauss))
}

/// What is known of an integral between two points.
#[derive(Default)]
pub struct Panel {
    pub lo: f64,
    pub hi: f64,
    pub value: f64,
    /// The integral of the absolute value.
    pub size: f64,
    /// The error that cutting can mend. It is infinite where the function has no bound.
    pub error: f64,
    /// The error that it cannot.
    pub noise: f64,
    /// Where to cut the panel, if not in the middle.
    pub cut: Option<f64>,
}

/// How far `f` can be, from `lo` to `hi`, from some polynomial of this `degree`.
pub fn roughness(lo: f64, hi: f64, degree: i32, f: &dyn Fn(Ball) -> Ball) -> f64 {
    let (middle, half) = (lo.midpoint(hi), 0.5 * (hi - lo));
    let mut least = f64::INFINITY;
    for reach in [1.0f64, 3.0, 16.0] {
        let (values, ellipse) = (f(Ball::new(middle, reach * half)), reach + (reach * reach - 1.0).sqrt());
        if reach > 1.0 && values.is_rough {
            break;
        }
        let share = if reach > 1.0 { 2.0 * ellipse.powi(-degree) / (ellipse - 1.0) } else { 1.0 };
        least = least.min(share * values.radius);
    }
    least
}

/// Cuts `panels` until their error is at most `tolerance` of their size, or there are `most`, and adds them up.
///
/// The function may have no bound on a sliver, as 1/√x and x/x have none at 0. That is passed over if its
/// `height` beside the sliver grows no faster than the distance to the power −0.9.
pub fn refine(
    mut panels: Vec<Panel>,
    (tolerance, most): (f64, usize),
    panel: &dyn Fn(f64, f64) -> Panel,
    height: &dyn Fn(f64) -> f64,
) -> Ball {
    let (from, to) = (panels[0].lo, panels[panels.len() - 1].hi);
    let mut sum = Ball::default();
    loop {
        let total = |part: fn(&Panel) -> f64| panels.iter().map(part).sum::<f64>();
        let (size, noise) = (total(|it| it.size), total(|it| it.noise));
        let is_done = total(|it| it.error) <= (tolerance * size).max(noise) || panels.len() >= most;
        let worst = (0..panels.len()).max_by(|&a, &b| panels[a].error.total_cmp(&panels[b].error));
        let Some(worst) = worst.filter(|_| !is_done && sum.is_finite()) else { break };
        let Panel { lo, hi, value, error, noise, cut, .. } = panels.swap_remove(worst);
        let cut = cut.unwrap_or(lo.midpoint(hi));
        if error == f64::INFINITY && hi - lo <= (1e-12 * hi).max(tolerance.powi(2) * (to - from)) {
            let beside = |distance: f64| {
                let points = [lo - distance, hi + distance].into_iter().filter(|&it| from < it && it < to);
                points.map(|point| distance * height(point)).sum::<f64>()
            };
            let (near, far) = (beside(8.0 * (hi - lo)), beside(8192.0 * (hi - lo)));
            sum = sum.widened(if near <= 0.5 * far { 16.0 * near } else { f64::INFINITY });
        } else if lo < cut && cut < hi {
            panels.extend([panel(lo, cut), panel(cut, hi)]);
        } else {
            sum = sum + Ball::new(value, error + noise);
        }
    }
    panels.iter().fold(sum, |sum, it| sum + Ball::new(it.value, it.error + it.noise))
}

/// ∫ f over [lo, hi], with a bound that aims at `tolerance` of ∫ |f|. It is not finite where the integral diverges.
pub fn enclosed(lo: f64, hi: f64, tolerance: f64, f: &dyn Fn(Ball) -> Ball) -> Ball {
    let panel = |lo: f64, hi: f64| {
        let error = 2.0 * (hi - lo) * roughness(lo, hi, 22, f);
        let mut panel = rule(lo, hi, &|x| f(Ball::new(x, 2.0 * f64::EPSILON * x)));
        if !(error + panel.noise).is_finite() {
            return Panel { lo, hi, error: f64::INFINITY, ..Panel::default() };
        }
        panel.error = panel.error.max(error);
        panel
    };
    refine(vec![panel(lo, hi)], (tolerance, 2000), &panel, &|x| f(Ball::exact(x)).middle.abs())
}

/// ∫ f over [lo, hi], to about 1e-9 of ∫ |f|, for an f that is known to hide nothing between the nodes.
pub fn integral(lo: f64, hi: f64, f: &dyn Fn(f64) -> f64) -> f64 {
    let panel = |lo: f64, hi: f64| rule(lo, hi, &|x| Ball::exact(f(x)));
    refine(vec![panel(lo, hi)], (1e-9, 2000), &panel, f).middle
}

/// Both rules on one panel. The finer is exact up to degree 22.
fn rule(lo: f64, hi: f64, f: &dyn Fn(f64) -> Ball) -> Panel {
    let (mut panel, mut coarse, width) = (Panel { lo, hi, ..Panel::default() }, 0.0, hi - lo);
    for (x, kronrod, gauss) in nodes() {
        let Ball { middle, radius, .. } = f(lo + x * width);
        panel.value += kronrod * width * middle;
        coarse += gauss * width * middle;
        panel.size += kronrod * width * middle.abs();
        panel.noise += kronrod * width * (radius + 16.0 * f64::EPSILON * middle.abs());
    }
    panel.error = (panel.value - coarse).abs();
    panel
}
