//! A tank that drains by Torricelli's law: dV/dt = Q − k·√V, with a constant net inflow Q.
//!
//! With u = √V and the balance c = Q/k, both level and time are explicit in a parameter y ≥ 0:
//!
//! ```text
//! u(y) = c − (c − u₀)·exp(−y)        k·t(y)/2 = c·y − (c − u₀)·(1 − exp(−y))
//! ```
//!
//! Solving the second for y is Lambert's W in logarithms, so nothing overflows for a tiny inflow.

use libm::{exp, log, log1p};

use crate::model::compare;
use crate::net::Side;
use crate::numeric::quadrature::integral;
use crate::numeric::root::Bracket;

/// Which way such a tank moves while it holds `level`.
#[inline]
pub fn heading(inflow: f64, outlet: f64, level: f64) -> Side {
    Side::of_sum([inflow, -outlet * level.max(0.0).sqrt()])
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Torricelli {
    pub start: f64,
    /// Q: all inflows less all outflows but the outlets.
    pub inflow: f64,
    /// k: the sum of the open outlets' coefficients, above 0.
    pub outlet: f64,
}

impl Torricelli {
    /// dV/dt when the tank holds `level`.
    pub fn drift(&self, level: f64) -> f64 {
        self.inflow - self.outlet * level.max(0.0).sqrt()
    }

    /// The level after `time`, to about 1e-13 of the larger of it and `start`. It stays at 0 once it is there.
    #[inline]
    pub fn level(&self, time: f64) -> f64 {
        if time <= 0.0 {
            return self.start + self.inflow * time;
        }
        self.parametric().root_after(0.5 * self.outlet * time).powi(2)
    }

    /// When the level is at `target`: infinite if it moves away or only tends to it, and 0 if it is there.
    pub fn time_to(&self, target: f64) -> f64 {
        if target == self.start {
            return 0.0;
        }
        let (curve, root) = (self.parametric(), target.sqrt());
        let change = (target - self.start) / (root + curve.root);
        let time = 2.0 / self.outlet * curve.scaled_time_to(root, change);
        if time >= 0.0 { time } else { f64::INFINITY }
    }

    pub fn mean(&self, time: f64) -> f64 {
        let (Parametric { root, balance, .. }, end) = (self.parametric(), self.level(time));
        if balance.abs() > 10.0 * root.max(end.sqrt()) || self.outlet * time < 1e-3 * root {
            return integral(0.0, time, &|since| self.level(since)) / time;
        }
        // The equation gives the integral of √V, and multiplied by √V that of V. Above, they would cancel.
        let roots = (self.inflow * time - (end - self.start)) / self.outlet;
        (self.inflow * roots - (end * end.sqrt() - self.start * root) / 1.5) / (self.outlet * time)
    }

    pub fn time_scale(&self) -> f64 {
        let Parametric { root, balance, .. } = self.parametric();
        Some(root.max(balance) / self.outlet).filter(|&time| time > 0.0).unwrap_or(f64::INFINITY)
    }

    pub fn ratio(&self, other: &Self) -> Option<f64> {
        let ratio = (self.outlet / other.outlet).powi(2);
        let alike = |a: f64, b: f64| compare(a, ratio * b).is_eq();
        (ratio.is_normal() && alike(self.inflow, other.inflow) && alike(self.start, other.start))
            .then_some(ratio)
    }

    fn parametric(&self) -> Parametric {
        let (root, balance) = (self.start.max(0.0).sqrt(), self.inflow / self.outlet);
        Parametric { root, balance, gap: balance - root }
    }
}

/// The curve as a function of y, from u₀, c and c − u₀.
struct Parametric {
    root: f64,
    balance: f64,
    gap: f64,
}

impl Parametric {
    /// k·t/2 and u at y, each in the form whose terms cancel least.
    #[inline]
    fn at(&self, y: f64) -> (f64, f64) {
        if y < 0.5 {
            let bend = bend(y);
            (self.root * y + self.gap * bend, self.root + self.gap * (y - bend))
        } else {
            let left = self.gap * exp(-y);
            (self.balance * y - (self.gap - left), self.balance - left)
        }
    }

    /// k·t/2 until u is `root`, which is `change` away. Negative or NaN where that never happens.
    fn scaled_time_to(&self, root: f64, change: f64) -> f64 {
        if self.balance == 0.0 {
            return -change;
        }
        let ahead = change / (self.balance - root);
        if ahead < 0.0 || ahead.is_nan() || compare(root, self.balance).is_eq() {
            return f64::NAN;
        }
        let y = if ahead.is_finite() { log1p(ahead) } else { log(change.abs()) - log(self.balance.abs()) };
        if y < 0.5 { self.at(y).0 } else { self.balance * y - change }
    }

    /// u when k·t/2 is `goal`. Each step solves the second-order Taylor polynomial of t(y), so it converges
    /// cubically, also from an empty tank and into one, where dt/dy = u vanishes.
    fn root_after(&self, goal: f64) -> f64 {
        let Self { root, balance, gap } = *self;
        if balance.abs() <= 1e-17 * root {
            return (root - goal).max(balance).max(0.0);
        }
        // No tank empties sooner than at its first, fastest rate.
        let may_empty = balance < 0.0 && 2.0 * goal * -gap >= root * root;
        let last = if may_empty { log1p(root / -balance) } else { f64::INFINITY };
        if may_empty && goal >= self.at(last).0 {
            return 0.0;
        }
        let (mut bracket, mut y, (mut time, mut u)) = (Bracket::rising(0.0, last, 0.0), 0.0, (0.0, root));
        loop {
            let (short, slope) = (goal - time, balance - u);
            let discriminant = u * u + 2.0 * slope * short;
            let chord = if discriminant > 0.0 { 0.5 * (u + discriminant.sqrt()) } else { u };
            let step = short / chord;
            if (step * slope).abs() <= 1e-7 * u {
                // u gains slope · (1 − exp(−step)), and for a short step two terms of that are exact to rounding.
                let is_short = step.abs() < 1e-4;
                u = if is_short {
                    u + slope * step * (1.0 - 0.5 * step)
                } else {
                    self.at((y + step).max(0.0)).1
                };
                break;
            }
            bracket.narrow(y, -short, Some(chord));
            let Some(trial) = bracket.trial() else { break };
            (y, (time, u)) = (trial, self.at(trial));
        }
        u.max(0.0)
    }
}

/// y − 1 + exp(−y) for 0 ≤ y < ½, from its series.
#[inline]
fn bend(y: f64) -> f64 {
    const COEFFICIENTS: [f64; 14] = {
        let (mut all, mut n) = ([0.5; 14], 1);
        while n < all.len() {
            all[n] = -all[n - 1] / (n + 2) as f64;
            n += 1;
        }
        all
    };
    y * y * COEFFICIENTS.iter().rev().fold(0.0, |sum, coefficient| sum * y + coefficient)
}

#[cfg(test)]
mod tests {
    use rand_xoshiro::SplitMix64;
    use rand_xoshiro::rand_core::SeedableRng;

    use super::*;
    use crate::distribution::uniform;

    /// The tank of Bösel's water tower: a floor of 50 m² and an outlet of 0.015625 m².
    fn tower(start: f64, inflow: f64) -> Torricelli {
        Torricelli { start, inflow, outlet: 0.015625 * (2.0 * 9.81 / 50.0f64).sqrt() }
    }

    /// The classical Runge–Kutta method, on steps that start tiny because √V is not smooth at 0.
    fn integrate(tank: &Torricelli, time: f64) -> f64 {
        const STEPS: u32 = 2000;
        let moment = |step: u32| time * (f64::from(step) / f64::from(STEPS)).powi(3);
        (0..STEPS).fold(tank.start, |level, step| {
            let h = moment(step + 1) - moment(step);
            let a = tank.drift(level);
            let b = tank.drift(level + h / 2.0 * a);
            let c = tank.drift(level + h / 2.0 * b);
            let d = tank.drift(level + h * c);
            (level + h / 6.0 * (a + 2.0 * b + 2.0 * c + d)).max(0.0)
        })
    }

    #[test]
    fn times_match_those_found_by_numerical_integration() {
        let cases = [
            (1841.0, 300.0, 0.0, 5228.223072227),
            (1841.0, 900.0, 0.24, 8702.816225897),
            (1000.0, 300.0, -0.1, 2049.200078581),
            (0.0, 1000.0, 0.42, 5247.308279502),
        ];
        for (start, end, inflow, time) in cases {
            assert!((tower(start, inflow).time_to(end) / time - 1.0).abs() < 1e-11);
            assert!((tower(start, inflow).level(time) / end - 1.0).abs() < 1e-11);
        }
    }

    #[test]
    fn the_closed_form_agrees_with_runge_kutta() {
        let mut random = SplitMix64::seed_from_u64(1);
        let mut power = |lo: f64, hi: f64| 10f64.powf(lo + (hi - lo) * uniform(&mut random));
        for case in 0..600 {
            let (scale, outlet) = (power(-6.0, 9.0), power(-6.0, 3.0));
            let inflow = [1.0, -1.0, 1.0, 0.0, 1.0][case % 5] * outlet * scale.sqrt() * power(-3.0, 3.0);
            let tank = Torricelli { start: if case % 10 == 0 { 0.0 } else { scale }, inflow, outlet };
            let reach = if tank.start == 0.0 { (inflow / outlet).powi(2) } else { scale };
            let time = reach / (inflow.abs() + outlet * reach.sqrt()) * power(-3.0, 0.25);
            let (level, expected) = (tank.level(time), integrate(&tank, time));
            assert!((level - expected).abs() < 1e-9 * expected.max(tank.start), "{tank:?} at {time}");
            if level > 1e-3 * scale && tank.drift(level).abs() > 1e-3 * inflow.abs() {
                assert!((tank.time_to(level) / time - 1.0).abs() < 1e-8, "{tank:?} at {time}");
                let area = integral(0.0, time, &|since| tank.level(since));
                assert!((tank.mean(time) * time / area - 1.0).abs() < 1e-8, "{tank:?} at {time}");
            }
        }
    }

    #[test]
    fn a_tiny_inflow_or_outlet_is_almost_none() {
        for inflow in [1e-13, -1e-13, 1e-18, -1e-18, 1e-300, -1e-320] {
            let (tank, dry) = (tower(1841.0, inflow), tower(1841.0, 0.0));
            let empty = dry.time_to(0.0);
            assert!((tank.time_to(300.0) / dry.time_to(300.0) - 1.0).abs() < 1e-11);
            for share in [0.1, 0.9, 0.999_999, 1.0, 1.001, 1e6] {
                assert!((tank.level(share * empty) - dry.level(share * empty)).abs() < 1e-8);
            }
            assert_eq!((tank.time_to(0.0) / empty - 1.0).abs() < 1e-9, inflow < 0.0, "{inflow}");
        }
        let leak = Torricelli { start: 4.0, inflow: 2.0, outlet: 1e-15 };
        assert!((leak.level(3.0) - 10.0).abs() < 1e-13 && (leak.time_to(10.0) - 3.0).abs() < 1e-13);
    }

    #[test]
    fn the_balance_is_approached_and_never_reached() {
        for start in [0.0, 3.0, 4.0 - 1e-9, 4.0 + 1e-9, 1e6] {
            let tank = Torricelli { start, inflow: 0.2, outlet: 0.1 };
            assert_eq!(tank.time_to(4.0), f64::INFINITY);
            assert_eq!(tank.time_to(if start < 4.0 { 5.0 } else { 3.0 }), f64::INFINITY);
            assert!((tank.level(1e12) - 4.0).abs() < 1e-14);
            // Near the balance the distance halves in ln 2 · 2√V / k.
            let near = |distance: f64| tank.time_to(4.0 + distance.copysign(start - 4.0));
            assert!(((near(2f64.powi(-32)) - near(2f64.powi(-31))) / (40.0 * 2f64.ln()) - 1.0).abs() < 1e-4);
        }
    }
}
