//! The rates and drifts that belong to a marking and to the tanks at their bounds.

use smallvec::SmallVec;

use super::fault::meaningless;
use super::interner::Slice;
use super::key;
use super::marking::{Hyperplane, Markings};
use super::mode::likely_modes;
use super::rates::{Adaptation, Conflict};
use super::resolution::swamped;
use crate::error::{Error, Result, list};
use crate::model::{COINCIDENCE, Expr, Flow, Instance, Net, Outlet, TOLERANCE, Variable};
use crate::note::Note;
use crate::numeric::distinct;
use crate::reason::Reason;

pub struct Motions {
    adaptation: Adaptation,
    /// The flows whose nominal rates depend on the marking or on levels, but not on other rates.
    steered: Vec<usize>,
    /// The statuses that `adaptation` was last given, as a mode's key has them.
    statuses: SmallVec<[u64; 2]>,
    /// For each motion the rate of each flow, then the drift and the outlet coefficient of each tank.
    values: Vec<f64>,
    /// For each motion, its part of `moving`.
    all: Vec<Slice>,
    pub moving: Vec<(usize, f64)>,
    /// Whether the sides of thresholds may have a say.
    pub read_sides: bool,
    /// Whether they belong to other nominal rates than the net now has.
    pub outdated: bool,
    /// The most that the drifts in a threshold's sum have been larger than what is left of them.
    cancellation: f64,
    flows: usize,
    tanks: usize,
}

/// A flow's nominal rate, or NaN. An overflow has 1 if it may run.
#[inline]
fn nominal(flow: &Flow, state: &dyn Fn(Variable) -> f64) -> f64 {
    let open = flow.guard.eval(state);
    if open == 0.0 || open.is_nan() {
        return open.abs();
    }
    let rate = flow.rate.as_ref().map_or(1.0, |rate| rate.eval(state));
    if rate <= 0.0 { 0.0 } else { rate }
}

/// The same for a flow that reads nothing.
#[inline]
fn fixed(flow: &Flow) -> Option<f64> {
    matches!((&flow.guard, &flow.rate), (Expr::Constant(_), None | Some(Expr::Constant(_))))
        .then(|| nominal(flow, &|_| f64::NAN))
}

impl Motions {
    pub fn new(net: &Net) -> Self {
        let (mut steered, mut dynamic) = (Vec::with_capacity(net.flows.len()), Vec::new());
        let given = |(index, flow): (usize, &Flow)| {
            fixed(flow).unwrap_or_else(|| {
                let is_dynamic = flow.reads(&|variable| matches!(variable, Variable::Rate(_)));
                if is_dynamic { &mut dynamic } else { &mut steered }.push(index);
                f64::from(is_dynamic)
            })
        };
        let nominal = net.flows.iter().enumerate().map(given).collect();
        let statuses = key::width(net) - key::status_bit(net, 0) / 64;
        let is_side = |variable| matches!(variable, Variable::Side(_));
        Self {
            read_sides: steered.iter().chain(&dynamic).any(|&flow| net.flows[flow].reads(&is_side))
                || net.outlets.iter().any(|outlet| outlet.guard.reads(&is_side)),
            adaptation: Adaptation::new(net, nominal, dynamic),
            steered,
            statuses: SmallVec::from_elem(0, statuses),
            values: Vec::with_capacity(likely_modes(net) * (net.flows.len() + 2 * net.tanks.len())),
            all: Vec::with_capacity(likely_modes(net)),
            moving: Vec::with_capacity(32),
            outdated: false,
            cancellation: 1.0,
            flows: net.flows.len(),
            tanks: net.tanks.len(),
        }
    }

    /// Forgets the motions, for a net that differs in nominal rates. Gives what was `moving`.
    pub fn restart(&mut self, net: &Net) -> Vec<(usize, f64)> {
        for (index, flow) in net.flows.iter().enumerate() {
            fixed(flow).into_iter().for_each(|rate| self.adaptation.set_nominal(net, index, rate));
        }
        (self.outdated, self.cancellation) = (false, 1.0);
        self.adaptation.restart(net);
        self.values.clear();
        self.all.clear();
        let room = Vec::with_capacity(self.moving.len());
        std::mem::replace(&mut self.moving, room)
    }

    pub fn rates(&self, motion: usize) -> &[f64] {
        &self.values[motion * (self.flows + 2 * self.tanks)..][..self.flows]
    }

    /// For each tank its drift, and the k of its open outlets, which take k·√V.
    #[inline]
    pub fn drifts_and_coefficients(&self, motion: usize) -> (&[f64], &[f64]) {
        let end = (motion + 1) * (self.flows + 2 * self.tanks);
        self.values[end - 2 * self.tanks..end].split_at(self.tanks)
    }

    /// How fast the straight levels of a threshold's sum move it, and the size of its terms.
    #[inline]
    pub fn drift_of(&self, plane: &Hyperplane, motion: usize) -> (f64, f64) {
        let (drifts, coefficients) = self.drifts_and_coefficients(motion);
        let straight = plane.terms.iter().filter(|&&(tank, _)| coefficients[tank] == 0.0);
        let terms = straight.map(|&(tank, weight)| weight * drifts[tank]);
        let (drift, size) = terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
        (
            if f64::abs(drift) > TOLERANCE.min(COINCIDENCE * self.adaptation.accuracy.roughness) * size {
                drift
            } else {
                0.0
            },
            size,
        )
    }

    /// Takes in a drift that is what is left of terms this many times larger.
    pub fn cancel(&mut self, factor: f64) {
        self.cancellation = self.cancellation.max(factor);
    }

    /// See [`Automaton::roughness`](super::Automaton::roughness).
    #[inline]
    pub fn roughness(&self) -> f64 {
        self.cancellation * self.adaptation.accuracy.roughness
    }

    /// The tanks that have a drift and no open outlet, among `self.moving`.
    pub fn moving(&self, motion: usize) -> Slice {
        self.all[motion]
    }

    /// The motion in `marking`, with the statuses and sides of a mode's `key`.
    pub fn solve(&mut self, markings: &Markings, marking: usize, key: &[u64]) -> Result<usize> {
        let (net, row) = (&markings.instance.net, markings.row(marking));
        let state = |variable| match variable {
            Variable::Side(threshold) => key::side(key, threshold).sign(),
            _ => markings.read(row, variable),
        };
        for &flow in &self.steered {
            let rate = nominal(&net.flows[flow], &state);
            if rate.is_nan() {
                return Err(explain(Conflict::Undefined(flow), markings));
            }
            self.adaptation.set_nominal(net, flow, rate);
        }
        if !net.outlets.is_empty() {
            let is_open = |outlet: &Outlet| match outlet.guard.eval(&state) {
                guard if guard.is_nan() => Err(markings.undefined("the guard", outlet.declaration)),
                guard => Ok(guard != 0.0),
            };
            self.adaptation.set_outlets(net, &net.outlets.iter().map(is_open).collect::<Result<Vec<_>>>()?);
        }
        self.set_statuses(net, key);
        if self.adaptation.is_stale() || self.all.is_empty() {
            let solution =
                self.adaptation.solve(net, &state).map_err(|conflict| explain(conflict, markings))?;
            let ((drifts, coefficients), start) =
                (solution[self.flows..].split_at(self.tanks), self.moving.len());
            for (tank, (&drift, &coefficient)) in drifts.iter().zip(coefficients).enumerate() {
                if drift.to_bits() != 0 && coefficient == 0.0 {
                    self.moving.push((tank, drift));
                }
            }
            self.values.extend_from_slice(solution);
            self.all.push(Slice::since(start, &self.moving));
        }
        if let Some(tank) = self.adaptation.accuracy.swamped {
            return Err(swamped(markings.instance, tank));
        }
        Ok(self.all.len() - 1)
    }

    /// Tells `adaptation` of the tanks whose statuses in `key` differ from the last.
    #[inline]
    fn set_statuses(&mut self, net: &Net, key: &[u64]) {
        let first = key::status_bit(net, 0);
        let mut mask = u64::MAX << (first % 64);
        for (index, (&word, old)) in key[first / 64..].iter().zip(&mut self.statuses).enumerate() {
            let mut changed = (word ^ std::mem::replace(old, word)) & std::mem::replace(&mut mask, u64::MAX);
            while changed != 0 {
                let bit = changed.trailing_zeros() as usize & !1;
                changed &= !(3 << bit);
                self.adaptation.set_status(net, (64 * index + bit - first % 64) / 2, (word >> bit) as u8 & 3);
            }
        }
    }

    /// Names the loops whose rates, in some motion so far, are not proved to be the fastest.
    pub fn note(&self, instance: &Instance) -> Option<Note> {
        if cfg!(first_screen) || self.adaptation.unproved.is_empty() {
            return None;
        }
        let (net, mut names) = (&instance.net, Vec::new());
        for flow in self.adaptation.unproved.iter().map(|&flow| &net.flows[flow]) {
            names.extend(flow.inputs.iter().chain(&flow.outputs).map(|arc| net.tanks[arc.tank].declaration));
            // A loop through `rate(other)` need not have a tank.
            names.extend((flow.inputs.is_empty() && flow.outputs.is_empty()).then_some(flow.declaration));
        }
        let tanks = list(distinct(names).into_iter().map(|it| instance.name(it)), "and");
        Some(Note::RatesNotProved { tanks })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.values[..]) + size_of_val(&self.all[..]) + size_of_val(&self.moving[..])
    }
}

#[cold]
fn explain(conflict: Conflict, markings: &Markings) -> Error {
    let instance = markings.instance;
    let declaration = |flow: usize| instance.net.flows[flow].declaration;
    let (flows, trouble, hint) = match conflict {
        Conflict::Undefined(flow) => return markings.undefined("the rate or the guard", declaration(flow)),
        // The small edition leaves all loops to the whole core, and so needs no words for them.
        _ if cfg!(first_screen) => return Reason::Missing.into(),
        Conflict::Unsolved(flows) => (
            flows,
            "could not be worked out, though they may have a fastest solution",
            "break the circle, with a tank or a delay",
        ),
        Conflict::NoSolution(flows) => {
            (flows, "have no solution", "break the circle, with a tank or a delay")
        }
        Conflict::NoneFastest(flows) => (
            flows,
            "have several solutions, of which none is fastest",
            "rank the flows alike at each tank that they share, or break the circle",
        ),
    };
    let flows: Vec<usize> = flows.into_iter().map(declaration).collect();
    meaningless(
        instance,
        &flows,
        &|names| format!("the rates of {names} depend on each other and {trouble}"),
        hint,
    )
}
