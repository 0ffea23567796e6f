//! The rates and drifts that belong to a marking and to the tanks at their bounds, each solved once.

use super::Side;
use super::interner::Interner;
use super::marking::Markings;
use super::rates::{Adaptation, Conflict};
use crate::error::{Diagnostic, Error, ErrorKind, Result, list};
use crate::model::{Expr, Instance, TOLERANCE, Variable};

/// The bits of a tank's status. A junction has both.
pub const EMPTY: u8 = 1;
pub const FULL: u8 = 2;

pub struct Motions<'a> {
    instance: &'a Instance,
    adaptation: Adaptation<'a>,
    /// A key holds the nominal rates, the outlets' coefficients and the tanks' statuses.
    keys: Interner<u64>,
    key: Vec<u64>,
    /// For each key, where its motion starts in `values`.
    solved: Vec<Option<usize>>,
    /// A motion is the rate of each flow, then the drift and the outlet coefficient of each tank.
    values: Vec<f64>,
    nominal: Vec<f64>,
    coefficients: Vec<f64>,
}

impl<'a> Motions<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let net = &instance.net;
        let width = net.flows.len() + net.outlets.len() + net.tanks.len().div_ceil(8);
        Self {
            instance,
            adaptation: Adaptation::new(net),
            keys: Interner::new(width),
            key: Vec::with_capacity(width),
            solved: Vec::with_capacity(16),
            values: Vec::with_capacity(16 * (net.flows.len() + 2 * net.tanks.len())),
            nominal: vec![0.0; net.flows.len()],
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
        let slot = (!self.adaptation.is_dynamic()).then(|| self.slot(status));
        if let Some(motion) = slot.and_then(|slot| self.solved[slot]) {
            return Ok(motion);
        }
        let motion = self.values.len();
        let adapted =
            self.adaptation.solve(&self.nominal, status, &self.coefficients, &state, &mut self.values);
        adapted.map_err(|conflict| self.explain(conflict, markings))?;
        self.append_drifts(motion, status);
        if let Some(slot) = slot {
            self.solved[slot] = Some(motion);
        }
        Ok(motion)
    }

    fn read_nominal(&mut self, markings: &Markings, state: &dyn Fn(Variable) -> f64) -> Result<()> {
        let net = &self.instance.net;
        let defined = |expr: &Expr, what, declaration| {
            Some(expr.eval(state))
                .filter(|it| !it.is_nan())
                .ok_or_else(|| markings.undefined(what, declaration))
        };
        for (index, (flow, nominal)) in net.flows.iter().zip(&mut self.nominal).enumerate() {
            // An overflow or a dynamic flow that may run has 1 here.
            *nominal = match &flow.rate {
                _ if self.adaptation.reads_rates(index) => 1.0,
                _ if defined(&flow.guard, "the guard", flow.declaration)? == 0.0 => 0.0,
                Some(rate) => defined(rate, "the rate", flow.declaration)?.max(0.0),
                None => 1.0,
            };
        }
        self.key.clear();
        self.key.extend(self.nominal.iter().map(|rate| rate.to_bits()));
        net.outlets.iter().for_each(|outlet| self.coefficients[outlet.tank] = 0.0);
        for outlet in &net.outlets {
            let open = defined(&outlet.guard, "the guard", outlet.declaration)? != 0.0;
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

    fn append_drifts(&mut self, motion: usize, status: &[u8]) {
        for (index, tank) in self.instance.net.tanks.iter().enumerate() {
            let (gain, loss) = self.adaptation.balance(index, &self.values[motion..]);
            let drift = if (gain - loss).abs() <= TOLERANCE * gain { 0.0 } else { gain - loss };
            // Adaptation has seen to these two, up to rounding.
            let drift = if status[index] & EMPTY != 0 { drift.max(0.0) } else { drift };
            let ceiling = || {
                if self.coefficients[index] > 0.0 {
                    self.coefficients[index] * tank.capacity.sqrt()
                } else {
                    0.0
                }
            };
            self.values.push(if status[index] & FULL != 0 { drift.min(ceiling()) } else { drift });
        }
        self.values.extend_from_slice(&self.coefficients);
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
