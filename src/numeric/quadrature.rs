//! Adaptive Gauss–Kronrod quadrature.
//!
//! The worst panel is cut until the panels' errors together meet a tolerance. A panel's error is the difference
//! of the two rules: generous for a smooth function, but blind to what lies between the nodes.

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
    pub error: f64,
    /// Where to cut the panel, unless it is too narrow.
    pub cut: Option<f64>,
    /// Whether the nodes are known to have missed what matters, so that it must be cut whatever its error.
    pub blind: bool,
}

/// Cuts `panels` until their error is at most `tolerance` of their size, or there are `most`. Gives the
/// sums of their values, sizes and errors.
pub fn refine(
    panels: &mut Vec<Panel>,
    tolerance: f64,
    most: usize,
    panel: &mut dyn FnMut(f64, f64) -> Panel,
) -> (f64, f64, f64) {
    loop {
        let sum = |part: fn(&Panel) -> f64| panels.iter().map(part).sum::<f64>();
        let (value, size, error) = (sum(|p| p.value), sum(|p| p.size), sum(|p| p.error));
        let urgency = |panel: &Panel| if panel.blind { f64::INFINITY } else { panel.error };
        let worst = (panels.iter().enumerate())
            .filter_map(|(index, panel)| Some((index, panel.cut?, urgency(panel))))
            .max_by(|a, b| a.2.total_cmp(&b.2))
            .filter(|worst| panels.len() < most && (error > tolerance * size || worst.2 == f64::INFINITY));
        let Some((index, cut, _)) = worst else { return (value, size, error) };
        let Panel { lo, hi, .. } = panels.swap_remove(index);
        panels.extend([panel(lo, cut), panel(cut, hi)]);
    }
}

/// ∫ f over [lo, hi] for a continuous f, to about 1e-9 of ∫ |f|, and exact up to degree 22. Corners cost
/// extra halvings.
pub fn integral(lo: f64, hi: f64, f: &mut dyn FnMut(f64) -> f64) -> f64 {
    let mut panel = |lo: f64, hi: f64| {
        let (mut value, mut coarse, mut size) = (0.0, 0.0, 0.0);
        for (x, kronrod, gauss) in nodes() {
            let area = (hi - lo) * f(lo + x * (hi - lo));
            value += kronrod * area;
            coarse += gauss * area;
            size += kronrod * area.abs();
        }
        let cut = Some(lo.midpoint(hi)).filter(|&cut| lo < cut && cut < hi);
        Panel { lo, hi, value, size, error: (value - coarse).abs(), cut, blind: false }
    };
    refine(&mut vec![panel(lo, hi)], 1e-9, 2000, &mut panel).0
}
