//! What the flows add to a tank, and how many digits that loses where they almost cancel.

use smallvec::SmallVec;

use super::allocation::{NOTHING, Problem};
use super::wiring::least;
use crate::model::{ROUNDING, TOLERANCE};
use crate::net::key::{EMPTY, FULL};

/// Flows up to this many times larger than what is left of them are ordinary, and need no closer look.
const ORDINARY: f64 = 32.0;

/// A drift or a rate that may be off by more than this share is of no use to any engine.
const USELESS: f64 = 1e-2;

/// What is known of the rounding in all rates and drifts so far.
#[derive(Clone, Copy)]
pub struct Accuracy {
    /// The share by which one of them may be off.
    pub roughness: f64,
    /// By how much a small rate may be off that is what is left of larger ones.
    noise: f64,
    /// A tank at which rounding has swallowed a flow or a drift.
    pub swamped: Option<usize>,
}

impl Accuracy {
    pub fn new(has_flows: bool) -> Self {
        Self {
            roughness: if has_flows { ORDINARY * f64::EPSILON } else { ROUNDING },
            noise: 0.0,
            swamped: None,
        }
    }

    fn admit(&mut self, tank: usize, roughness: f64) {
        self.roughness = self.roughness.max(roughness);
        self.swamped = self.swamped.or((roughness > USELESS).then_some(tank));
    }
}

impl Problem<'_> {
    /// It also writes the `rates` of the tank's flows.
    #[inline(always)]
    pub fn drift(&self, tank: usize, values: &[f64], rates: &mut [f64], accuracy: &mut Accuracy) -> f64 {
        let [start, .., end] = self.wiring.groups[tank];
        let (mut drift, mut turnover, mut smallest) = (0.0, 0.0, f64::INFINITY);
        for (port, &grant) in self.wiring.ports[start..end].iter().zip(&values[start..end]) {
            let rate = least(grant, self.wiring.demand(port, values));
            rates[port.flow] = rate;
            if rate != 0.0 {
                let part = port.weight * rate;
                (drift, turnover, smallest) =
                    (drift + port.gain * rate, turnover + part, least(smallest, part));
            }
        }
        if f64::abs(drift) <= NOTHING * turnover && turnover <= ORDINARY * smallest {
            return 0.0;
        }
        if turnover > ORDINARY * least(smallest, drift.abs()) {
            drift = self.fine_drift(tank, values, rates, accuracy);
        }
        if self.binding[tank] & if drift < 0.0 { EMPTY } else { FULL } != 0 {
            drift.clamp(0.0, self.outflow_when_full(tank))
        } else {
            drift
        }
    }

    /// What a tank's open outlets take at its capacity.
    #[inline]
    pub fn outflow_when_full(&self, tank: usize) -> f64 {
        self.coefficients[tank] * self.net.tanks[tank].capacity.min(f64::MAX).sqrt()
    }

    /// The drift where it, or one of the flows, is small beside the others.
    #[inline(never)]
    fn fine_drift(&self, tank: usize, values: &[f64], rates: &[f64], accuracy: &mut Accuracy) -> f64 {
        let [start, _, overflows, end] = self.wiring.groups[tank];
        // The flows that run at the rates that the model gives them, and the sum and the size of the others.
        let (mut given, mut drift, mut size) = (SmallVec::<[f64; 8]>::new(), 0.0, 0.0);
        let (mut turnover, mut least_cut) = (0.0, f64::INFINITY);
        for (index, port) in (start..).zip(&self.wiring.ports[start..end]) {
            let part = port.gain * rates[port.flow];
            turnover += part.abs();
            if part != 0.0 && (index >= overflows || values[index] < self.wiring.demand(port, values)) {
                least_cut = least(least_cut, part.abs());
            }
            if rates[port.flow] != self.nominal[port.flow] || self.net.flows[port.flow].rate.is_none() {
                (drift, size) = (drift + part, size + part.abs());
            } else if let Some(twin) = given.iter().position(|&it| it == -part) {
                given.swap_remove(twin);
            } else if part != 0.0 {
                given.push(part);
            }
        }
        let noise = if size > 0.0 { accuracy.noise + ORDINARY * f64::EPSILON * size } else { 0.0 };
        let (drift, size) =
            given.iter().fold((drift, size), |(sum, size), part| (sum + part, size + part.abs()));
        let is_cut = least_cut < f64::INFINITY;
        if is_cut && turnover > ORDINARY * least_cut {
            accuracy.noise = accuracy.noise.max(f64::EPSILON * turnover);
            accuracy.admit(tank, 2.0 * f64::EPSILON * turnover / least_cut);
        }
        // A tank that cuts flows has balanced them.
        let nothing = if is_cut { TOLERANCE * turnover } else { NOTHING * size + noise };
        let is_held = self.binding[tank] & if drift < 0.0 { EMPTY } else { FULL } != 0
            && self.coefficients[tank] == 0.0;
        let is_lost = |whole: f64| given.iter().any(|part| part.abs() < 8.0 * NOTHING * whole);
        if drift.abs() > nothing && !is_held {
            accuracy.admit(tank, (2.0 * f64::EPSILON * size + noise) / drift.abs());
            return drift;
        }
        if is_lost(if self.binding[tank] == 0 { size } else { turnover }) {
            accuracy.admit(tank, 1.0);
        }
        0.0
    }
}
