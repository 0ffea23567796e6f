//! The pressure that one pipe loses: Darcy-Weisbach with Poiseuille's and Colebrook's friction.

use std::f64::consts::{FRAC_PI_4, LOG10_E};

/// The standard pressure in mbar, which is also the ambient one.
pub const AMBIENT: f64 = 1013.25;
/// The standard temperature in K.
const STANDARD_TEMPERATURE: f64 = 288.15;

const PASCAL_PER_MBAR: f64 = 100.0;
const SECONDS_PER_HOUR: f64 = 3600.0;
/// The Reynolds number up to which flow is laminar.
const LAMINAR: f64 = 2000.0;
/// The Reynolds number from which flow is turbulent.
const TURBULENT: f64 = 4000.0;

/// An ideal gas that keeps its temperature.
#[derive(Clone, Copy, Debug)]
pub struct Fluid {
    /// In kg/Sm³.
    pub density: f64,
    /// In Pa·s.
    pub viscosity: f64,
    /// In K.
    pub temperature: f64,
}

/// A pipe's loss of squared absolute pressure (mbar²) as a function of its rate (Sm³/h).
///
/// The function is odd, continuous and strictly increasing, and its slope is positive at rate 0 too.
#[derive(Clone, Copy, Debug)]
pub struct Friction {
    reynolds_per_rate: f64,
    /// The loss is this times f·Re².
    scale: f64,
    /// Colebrook's ε/(3.71·D).
    wall: f64,
}

impl Friction {
    /// All in m, with `roughness` below `diameter`.
    pub fn new(fluid: Fluid, length: f64, diameter: f64, roughness: f64) -> Self {
        let section = FRAC_PI_4 * diameter * diameter;
        let pressure_per_density =
            AMBIENT * PASCAL_PER_MBAR / fluid.density * fluid.temperature / STANDARD_TEMPERATURE;
        let flux_per_reynolds = fluid.viscosity / diameter / PASCAL_PER_MBAR;
        Self {
            reynolds_per_rate: fluid.density / SECONDS_PER_HOUR * diameter / (fluid.viscosity * section),
            scale: length / diameter * pressure_per_density * flux_per_reynolds * flux_per_reynolds,
            wall: roughness / (3.71 * diameter),
        }
    }

    /// The loss at `rate`, and its derivative.
    pub fn loss(&self, rate: f64) -> (f64, f64) {
        let (drag, slope) = drag(self.reynolds_per_rate * rate.abs(), self.wall);
        ((self.scale * drag).copysign(rate), self.scale * slope * self.reynolds_per_rate)
    }

    /// The loss per rate at a Reynolds number and friction that are usual in distribution networks.
    pub fn typical_resistance(&self) -> f64 {
        self.scale * self.reynolds_per_rate * 0.025 * 20_000.0
    }
}

/// f·Re² and its derivative by Re. Unlike the friction factor f, both are finite without flow.
fn drag(reynolds: f64, wall: f64) -> (f64, f64) {
    if reynolds <= LAMINAR {
        return (64.0 * reynolds, 64.0);
    }
    if reynolds < TURBULENT {
        let rise = (colebrook(TURBULENT, wall).0 - 64.0 / LAMINAR) / (TURBULENT - LAMINAR);
        let friction = 64.0 / LAMINAR + rise * (reynolds - LAMINAR);
        return (friction * reynolds * reynolds, (2.0 * friction + rise * reynolds) * reynolds);
    }
    let (friction, exponent) = colebrook(reynolds, wall);
    (friction * reynolds * reynolds, exponent * friction * reynolds)
}

/// Colebrook's friction factor f, and the power of Re with which f·Re² grows there.
///
/// The equation is concave and increasing in x = 1/√f. Three Newton steps from one substitution meet it to
/// rounding for every turbulent Re and every wall, so there is no loop that could fail to end.
fn colebrook(reynolds: f64, wall: f64) -> (f64, f64) {
    const TWO_LOG10: f64 = 2.0 * LOG10_E;
    let viscous = 2.51 / reynolds;
    let mut x = -TWO_LOG10 * libm::log(wall + viscous * 6.0);
    let slope = |x: f64| 1.0 + TWO_LOG10 * viscous / (wall + viscous * x);
    for _ in 0..3 {
        x -= (x + TWO_LOG10 * libm::log(wall + viscous * x)) / slope(x);
    }
    (1.0 / (x * x), 2.0 / slope(x))
}

#[cfg(test)]
mod tests {
    use super::*;

    const WALLS: [f64; 6] = [0.0, 1e-12, 1e-6, 1e-3, 0.05, 1.0 / 3.71];

    #[test]
    fn colebrooks_equation_is_met_for_every_wall_and_speed() {
        for wall in WALLS {
            for step in 0..400 {
                let reynolds = TURBULENT * 1.3_f64.powi(step);
                let x = 1.0 / colebrook(reynolds, wall).0.sqrt();
                let miss = x + 2.0 * (wall + 2.51 * x / reynolds).log10();
                assert!(miss.abs() <= 1e-14 * x, "Re {reynolds}, wall {wall}: {miss}");
            }
        }
    }

    #[test]
    fn friction_has_no_jump_at_the_ends_of_the_bridge() {
        for wall in WALLS {
            for limit in [LAMINAR, TURBULENT] {
                let (below, above) = (drag(limit - 1e-9, wall).0, drag(limit + 1e-9, wall).0);
                assert!(below < above && above < below * (1.0 + 1e-10), "Re {limit}, wall {wall}");
            }
        }
    }

    #[test]
    fn the_slope_is_the_derivative() {
        for wall in WALLS {
            for reynolds in [1.0, 1999.0, 2001.0, 3000.0, 3999.0, 4001.0, 1e5, 1e8] {
                let h = reynolds * 1e-6;
                let difference = (drag(reynolds + h, wall).0 - drag(reynolds - h, wall).0) / (2.0 * h);
                assert!(
                    (drag(reynolds, wall).1 / difference - 1.0).abs() < 1e-7,
                    "Re {reynolds}, wall {wall}"
                );
            }
        }
    }
}
