//! Modes: a marking, the tanks at their bounds, and the side of each threshold.
//!
//! A mode is named by how things stand at the instant that enters it. How they stand just after, which is
//! what guards read, follows from its drifts.

use std::cmp::Ordering;
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use super::interner::{Interner, Slice};
use super::key;
use crate::model::{Memory, Net, TOLERANCE, Variable};

/// Modes are numbered from 0 as they are found.
pub type ModeId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Below,
    On,
    Above,
}

impl Side {
    pub fn sign(self) -> f64 {
        f64::from(self as i8 - 1)
    }

    /// The sign of a sum, where terms that cancel on paper give `On`.
    pub fn of_sum(terms: impl IntoIterator<Item = f64>) -> Side {
        let (sum, size) = terms.into_iter().fold((0.0, 0.0), |(sum, size), x| (sum + x, size + x.abs()));
        if f64::abs(sum) <= 0.5 * TOLERANCE * size { Side::On } else { sum.total_cmp(&0.0).into() }
    }
}

impl From<Ordering> for Side {
    fn from(order: Ordering) -> Self {
        [Side::Below, Side::On, Side::Above][(order as i8 + 1) as usize]
    }
}

/// What ends a mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Event {
    Empty(usize),
    Full(usize),
    /// The levels reach a threshold.
    Threshold(usize),
    /// A transition's delay runs out.
    Due(usize),
}

/// A value that moves in a straight line towards an event.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub event: Event,
    /// The tank whose level is the value. With none, the value is the weighted sum of the threshold's hyperplane.
    pub tank: Option<usize>,
    pub target: f64,
    pub drift: f64,
}

/// A tank that follows dV/dt = inflow − coefficient·√V.
#[derive(Clone, Copy, Debug)]
pub struct Curved {
    pub tank: usize,
    pub inflow: f64,
    pub coefficient: f64,
}

/// Whether a proposition holds at the instant that enters a mode, and while time passes in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Truth {
    pub at: bool,
    pub after: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Mode {
    /// The numbers of its key, and of the key that has the sides just after.
    pub key: usize,
    pub after: usize,
    pub marking: usize,
    /// Whether the levels are on some threshold.
    pub touches: bool,
    pub enabled: Slice,
    /// Whether a transition without a delay is enabled.
    pub vanishing: bool,
    /// Known where `solved` is set.
    pub motion: usize,
    pub solved: bool,
    /// The rest is worked out when time first passes in this mode.
    pub opened: bool,
    /// Whether time leaves its key as it is: no level moves off a bound or a threshold.
    pub steady: bool,
    pub moving: Slice,
    pub curved: Slice,
    pub crossings: Slice,
    pub truths: Option<Slice>,
    /// The last single event that was seen to end it, among the known instants.
    pub ended_by: Option<u32>,
}

pub struct Modes {
    /// Each with its mode.
    pub keys: Interner<u64>,
    /// By `key` and `after`, the modes whose sides just after depend on curved levels.
    pub by_trend: FxHashMap<(usize, usize), ModeId>,
    pub all: Vec<Mode>,
    /// The thresholds from this number on are no events, and have no sides.
    pub watched: usize,
    pub guards_read_rates: bool,
    /// Whether modes with the same marking enable the same transitions.
    pub marking_enables: bool,
    /// Whether some transition loses its clock when it is disabled.
    pub clocks_drop: bool,
    pub enabled: Vec<usize>,
    pub curved: Vec<Curved>,
    pub crossings: Vec<Crossing>,
    pub truths: Vec<Truth>,
}

/// How many modes to make room for. A small query spends much of its time on allocating and growing lists.
pub fn likely_modes(net: &Net) -> usize {
    (net.tanks.len() + net.transitions.len()).min(9).pow(2)
}

impl Modes {
    pub fn new(net: &Net) -> Self {
        let (mut rates, mut sides, mut clocks_drop) = (false, false, false);
        for transition in net.transitions.iter() {
            rates |= transition.guard.reads(&|variable| matches!(variable, Variable::Rate(_)));
            sides |= transition.guard.reads(&|variable| matches!(variable, Variable::Side(_)));
            clocks_drop |= transition.memory != Memory::Resume;
        }
        Self {
            keys: Interner::new(key::width(net)),
            by_trend: FxHashMap::default(),
            all: Vec::with_capacity(likely_modes(net)),
            watched: net.thresholds.len(),
            guards_read_rates: rates,
            marking_enables: !rates && !sides,
            clocks_drop,
            enabled: Vec::with_capacity(32),
            curved: Vec::new(),
            crossings: Vec::with_capacity(16),
            truths: Vec::new(),
        }
    }

    /// The side of a threshold at the instant that enters `mode`, or just after it.
    #[inline]
    pub fn side(&self, mode: ModeId, entering: bool, threshold: usize) -> Side {
        key::side(self.keys.row(if entering { self[mode].key } else { self[mode].after }), threshold)
    }

    pub fn bytes(&self) -> usize {
        let lists = size_of_val(&self.enabled[..]) + size_of_val(&self.crossings[..]);
        self.keys.bytes() + size_of_val(&self.all[..]) + lists
    }
}

impl Index<ModeId> for Modes {
    type Output = Mode;

    fn index(&self, mode: ModeId) -> &Mode {
        &self.all[mode]
    }
}

impl IndexMut<ModeId> for Modes {
    fn index_mut(&mut self, mode: ModeId) -> &mut Mode {
        &mut self.all[mode]
    }
}
