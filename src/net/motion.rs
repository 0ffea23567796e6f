//! The rates and drifts that belong to a marking and to the tanks at their bounds, each solved once.

use super::Side;
use super::interner::Interner;
use super::marking::Markings;
use super::rates::{Adaptation, Conflict};
use crate::error::{Diagnostic, Error, ErrorKind, Result, list};
use crate::model::{Expr, Flow, Instance, TOLERANCE, Variable};

/// The bits of a tank's status. A junction has both.
pub const EMPTY: u8 = 1;
pub const FULL: u8 = 2;

pub struct Motions<'a> {
    instance: &'a Instance,
    adaptation: Adaptation<'a>,
    /// The flows whose nominal rates depend on the marking or on levels, but not on other rates.
    steered: Vec<usize>,
    /// A key holds the nominal rates of the steered flows, which outlets are open, and the tanks' statuses.
    pub keys: Interner<u64>,
    key: Vec<u64>,
    /// For each key, where its motion starts in `values`.
    pub solved: Vec<Option<usize>>,
    /// A motion is the rate of each flow, then the drift and the outlet coefficient of each tank.
    pub values: Vec<f64>,
    /// An overflow or a dynamic flow has 1 here if it may run.
    nominal: Vec<f64>,
    coefficients: Vec<f64>,
}

/// A flow's nominal rate, or NaN.
#[inline]
fn nominal(flow: &Flow, state: &dyn Fn(Variable) -> f64) -> f64 {
    let open = flow.guard.eval(state);
    if open == 0.0 || open.is_nan() {
        return open.abs();
    }
    let rate = flow.rate.as_ref().map_or(1.0, |rate| rate.eval(state));
    if rate <= 0.0 { 0.0 } else { rate }
}

impl<'a> Motions<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let (net, adaptation) = (&instance.net, Adaptation::new(&instance.net));
        let mut steered = Vec::new();
        let fixed = |(index, flow): (usize, &Flow)| match (&flow.guard, &flow.rate) {
            (Expr::Constant(_), None | Some(Expr::Constant(_))) => nominal(flow, &|_| f64::NAN),
            _ => {
                steered.extend(adaptation.dynamic().binary_search(&index).is_err().then_some(index));
                1.0
            }
        };
        let nominal = net.flows.iter().enumerate().map(fixed).collect();
        let width = steered.len() + net.outlets.len() + net.tanks.len().div_ceil(8);
        Self {
            instance,
            adaptation,
            steered,
            keys: Interner::new(width),
            key: Vec::with_capacity(width),
            solved: Vec::with_capacity(16),
            values: Vec::with_capacity(16 * (net.flows.len() + 2 * net.tanks.len())),
            nominal,
            coefficients: vec![0.0; net.tanks.len()],
        }
    }

    pub fn rates(&self, motion: usize) -> &[f64] {
        &self.values[motion..][..self.nominal.len()]
    }

    pub fn drifts(&self, motion: usize) -> &[f64] {
        &self.values[motion + self.nominal.len()..][..self.coefficients.len()]
    }

    /// For each tank the k of its open outlets, which take k·√V.
    pub fn coefficients(&self, motion: usize) -> &[f64] {
        &self.values[motion + self.nominal.len() + self.coefficients.len()..][..self.coefficients.len()]
    }

    pub fn solve(
        &mut self,
        markings: &Markings,
        marking: usize,
        status: &[u8],
        sides: &[Side],
    ) -> Result<usize> {
        let row = markings.row(marking);
        let state = |variable| match variable {
            Variable::Side(threshold) => sides[threshold].sign(),
            _ => markings.read(row, variable),
        };
        self.read_nominal(markings, &state)?;
        // A dynamic flow's nominal rate is not known yet, so the key does not settle the solution.
        let slot = self.adaptation.dynamic().is_empty().then(|| self.slot(status));
        if let Some(motion) = slot.and_then(|slot| self.solved[slot]) {
            return Ok(motion);
        }
        let adapted = self.adaptation.solve(&self.nominal, status, &self.coefficients, &state);
        adapted.map_err(|conflict| self.explain(conflict, markings))?;
        let motion = self.record(status);
        if let Some(slot) = slot {
            self.solved[slot] = Some(motion);
        }
        Ok(motion)
    }

    fn read_nominal(&mut self, markings: &Markings, state: &dyn Fn(Variable) -> f64) -> Result<()> {
        let net = &self.instance.net;
        self.key.clear();
        for &index in &self.steered {
            let rate = nominal(&net.flows[index], state);
            if rate.is_nan() {
                return Err(self.explain(Conflict::Undefined(index), markings));
            }
            self.nominal[index] = rate;
            self.key.push(rate.to_bits());
        }
        net.outlets.iter().for_each(|outlet| self.coefficients[outlet.tank] = 0.0);
        for outlet in &net.outlets {
            let guard = Some(outlet.guard.eval(state)).filter(|it| !it.is_nan());
            let open = guard.ok_or_else(|| markings.undefined("the guard", outlet.declaration))? != 0.0;
            if let (true, Some(floor)) = (open, net.tanks[outlet.tank].area) {
                self.coefficients[outlet.tank] += outlet.coefficient(floor);
            }
            self.key.push(u64::from(open));
        }
        Ok(())
    }

    fn slot(&mut self, status: &[u8]) -> usize {
        self.key.extend(
            status.chunks(8).map(|chunk| chunk.iter().fold(0, |word, &it| word << 8 | u64::from(it))),
        );
        let (slot, new) = self.keys.intern(&self.key);
        if new {
            self.solved.push(None);
        }
        slot
    }

    fn record(&mut self, status: &[u8]) -> usize {
        let (motion, tanks) = (self.values.len(), &self.instance.net.tanks);
        self.values.resize(motion + self.nominal.len() + 2 * tanks.len(), 0.0);
        let (rates, rest) = self.values[motion..].split_at_mut(self.nominal.len());
        let (drifts, turnover) = rest.split_at_mut(tanks.len());
        self.adaptation.report(rates, drifts, turnover);
        for (index, drift) in drifts.iter_mut().enumerate().filter(|(_, drift)| **drift != 0.0) {
            // At a bound adaptation has balanced the flows, up to rounding.
            let stopped = if *drift < 0.0 { EMPTY } else { FULL };
            if drift.abs() <= 0.5 * TOLERANCE * turnover[index] {
                *drift = 0.0;
            } else if status[index] & stopped != 0 {
                *drift =
                    drift.clamp(0.0, self.coefficients[index] * tanks[index].capacity.min(f64::MAX).sqrt());
            }
        }
        turnover.copy_from_slice(&self.coefficients);
        motion
    }

    fn explain(&self, conflict: Conflict, markings: &Markings) -> Error {
        let declaration = |flow: usize| self.instance.net.flows[flow].declaration;
        let (flows, trouble, hint) = match conflict {
            Conflict::Undefined(flow) => {
                return markings.undefined("the rate or the guard", declaration(flow));
            }
            Conflict::NoSolution(flows) => {
                (flows, "have no solution", "break the circle, with a tank or a delay")
            }
            Conflict::NoneFastest(flows) => (
                flows,
                "have several solutions, of which none is fastest",
                "rank the flows alike at each tank that they share, or break the circle",
            ),
        };
        let names = list(flows.iter().map(|&flow| self.instance.name(declaration(flow))), "and");
        let diagnostic =
            Diagnostic::error(format!("the rates of {names} depend on each other and {trouble}"));
        self.instance.error(ErrorKind::Meaningless, declaration(flows[0]), diagnostic.hint(hint))
    }

    pub fn bytes(&self) -> usize {
        self.keys.bytes() + size_of_val(&self.values[..])
    }
}
