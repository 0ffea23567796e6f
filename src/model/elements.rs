//! The elements of a hybrid Petri net, with every parameter filled in.
//!
//! Each has the number of its `declaration`, which gives its name and its place in the text.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Expr, Variable};
use crate::distribution::Distribution;

/// Gravity in m/s², as in Torricelli's law.
const GRAVITY: f64 = 9.81;

/// Instances of one model share the lists in which no parameter has a say.
#[derive(Clone, Debug, Default)]
pub struct Net {
    pub places: Arc<[Place]>,
    pub tanks: Arc<[Tank]>,
    /// Immediate, timed and random ones, in the order of the file.
    pub transitions: Arc<[Transition]>,
    /// Flows and overflows, in the order of the file.
    pub flows: Arc<[Flow]>,
    pub outlets: Arc<[Outlet]>,
    /// Every comparison of levels in the guards and the query.
    pub thresholds: Vec<Threshold>,
    /// How many of them the net itself reads. They come first.
    pub steering_thresholds: usize,
}

/// How much of an instance other parameter values have changed. Each takes in those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Change {
    /// How long delays are, and when the query looks.
    Times,
    /// The nominal rates that read no state.
    Rates,
    Modes,
}

impl Change {
    pub(super) fn unless(same: bool) -> Self {
        if same { Change::Times } else { Change::Modes }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub declaration: usize,
    pub tokens: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tank {
    pub declaration: usize,
    pub level: f64,
    /// Infinite where the tank is unbounded.
    pub capacity: f64,
    pub area: Option<f64>,
}

#[derive(Clone, Debug)]
pub enum Delay {
    Immediate,
    Timed(f64),
    Random(Distribution),
}

/// What becomes of a clock while its transition is disabled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    /// It is kept.
    Resume,
    /// It is dropped, with the drawn delay.
    Restart,
    /// It returns to 0, and the drawn delay is kept.
    Replay,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TokenArc {
    pub place: usize,
    pub weight: u32,
}

#[derive(Clone, Debug)]
pub struct Transition {
    pub declaration: usize,
    pub delay: Delay,
    /// One arc for each place.
    pub inputs: SmallVec<[TokenArc; 2]>,
    pub outputs: SmallVec<[TokenArc; 2]>,
    pub guard: Expr,
    pub priority: f64,
    pub weight: Expr,
    /// The `set` options: a place and its new tokens.
    pub updates: Vec<(usize, Expr)>,
    pub memory: Memory,
    pub once: bool,
}

impl Transition {
    /// Whether it fires as soon as it is enabled.
    pub fn is_instant(&self) -> bool {
        matches!(self.delay, Delay::Immediate | Delay::Timed(0.0))
    }

    pub(super) fn change(&self, other: &Self) -> Change {
        Change::unless(
            (&self.inputs, &self.outputs, &self.guard) == (&other.inputs, &other.outputs, &other.guard)
                && (&self.weight, &self.updates, self.priority)
                    == (&other.weight, &other.updates, other.priority)
                && self.is_instant() == other.is_instant(),
        )
    }

    /// The tokens that its arcs add to a place, less those that they take.
    pub fn gain(&self, place: usize) -> f64 {
        let weight =
            |arcs: &[TokenArc]| arcs.iter().find(|arc| arc.place == place).map_or(0, |arc| arc.weight);
        f64::from(weight(&self.outputs)) - f64::from(weight(&self.inputs))
    }

    pub fn distribution(&self) -> Option<&Distribution> {
        if let Delay::Random(distribution) = &self.delay { Some(distribution) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FluidArc {
    pub tank: usize,
    pub weight: f64,
    pub priority: f64,
    pub share: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Flow {
    pub declaration: usize,
    /// The nominal rate. An overflow has none: it takes its one source's surplus.
    pub rate: Option<Expr>,
    /// The tanks that it drains.
    pub inputs: SmallVec<[FluidArc; 1]>,
    /// The tanks that it fills.
    pub outputs: SmallVec<[FluidArc; 1]>,
    pub guard: Expr,
}

impl Flow {
    /// Its rate, unless it is an overflow, and its guard.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        self.rate.iter().chain([&self.guard])
    }

    pub(super) fn change(&self, other: &Self) -> Change {
        let same =
            (&self.inputs, &self.outputs, &self.guard) == (&other.inputs, &other.outputs, &other.guard);
        match (&self.rate, &other.rate) {
            (Some(Expr::Constant(a)), Some(Expr::Constant(b))) if same && a != b => Change::Rates,
            (a, b) => Change::unless(same && a == b),
        }
    }

    /// Whether its guard or its rate reads a variable that passes `test`.
    #[inline]
    pub fn reads(&self, test: &dyn Fn(Variable) -> bool) -> bool {
        self.guard.reads(test) || self.rate.as_ref().is_some_and(|rate| rate.reads(test))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outlet {
    pub declaration: usize,
    pub tank: usize,
    pub area: f64,
    pub guard: Expr,
}

impl Outlet {
    /// The k of this outlet's rate k·√V in a tank of floor area `floor`.
    pub fn coefficient(&self, floor: f64) -> f64 {
        self.area * (2.0 * GRAVITY / floor).sqrt()
    }
}

/// Σ weight × level against `bound`. Weights and bound may read the marking.
#[derive(Clone, Debug, PartialEq)]
pub struct Threshold {
    /// Tanks with their weights, each tank once.
    pub terms: SmallVec<[(usize, Expr); 1]>,
    pub bound: Expr,
}

impl Threshold {
    /// Whether a firing can move it.
    pub fn reads_marking(&self) -> bool {
        self.bound.constant().is_none() || self.terms.iter().any(|(_, weight)| weight.constant().is_none())
    }
}
