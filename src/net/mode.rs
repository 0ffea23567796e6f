//! Modes: a marking, the tanks at their bounds, and the side of each threshold.
//!
//! A mode is named by how things stand at the instant that enters it. How they stand just after, which is
//! what guards read, follows from its drifts.

use std::cmp::Ordering;
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use super::interner::{Interner, Slice};
use crate::error::Error;
use crate::model::{Expr, Memory, Net, TOLERANCE, Variable};

/// Modes are numbered from 0 as they are found.
pub type ModeId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Below,
    On,
    Above,
}

impl Side {
    pub(super) const ALL: [Side; 3] = [Side::Below, Side::On, Side::Above];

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
        Side::ALL[(order as i8 + 1) as usize]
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
    /// The tank whose level is the value. With none, the value is the weighted sum of the threshold's form.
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

#[derive(Default)]
pub struct Mode {
    pub key: usize,
    pub marking: usize,
    /// Whether the levels are on some threshold.
    pub touches: bool,
    pub enabled: Slice,
    /// Known where `solved` is set.
    pub motion: usize,
    pub solved: bool,
    /// Why time cannot pass here. That is no error while something fires at once.
    pub failure: Option<Box<Error>>,
    /// The rest is worked out when time first passes in this mode.
    pub opened: bool,
    pub moving: Slice,
    pub curved: Slice,
    pub crossings: Slice,
    /// The key once time has passed.
    pub later: Slice,
    pub truths: Option<Slice>,
    /// The last single event that was seen to end it, among the known instants.
    pub ended_by: Option<usize>,
}

/// A key is the marking's number in four bytes, a status for each tank and a side for each threshold.
pub struct Modes {
    pub keys: Interner<u8>,
    pub by_key: Vec<Option<ModeId>>,
    /// Modes whose sides just after depend on curved levels, and so do not follow from the key.
    pub by_trend: FxHashMap<(usize, Vec<Side>), ModeId>,
    pub all: Vec<Mode>,
    pub tanks: usize,
    pub thresholds: usize,
    pub guards_read_rates: bool,
    /// Whether some transition loses its clock when it is disabled.
    pub clocks_drop: bool,
    pub sides: Vec<Side>,
    pub later: Vec<u8>,
    pub enabled: Vec<usize>,
    pub moving: Vec<(usize, f64)>,
    pub curved: Vec<Curved>,
    pub crossings: Vec<Crossing>,
    pub truths: Vec<Truth>,
}

/// Where the statuses start in a key.
pub const STATUS: usize = 4;

impl Modes {
    pub fn new(net: &Net) -> Self {
        let (tanks, thresholds) = (net.tanks.len(), net.thresholds.len());
        let reads_rates = |guard: &Expr| guard.reads(&|variable| matches!(variable, Variable::Rate(_)));
        Self {
            keys: Interner::new(STATUS + tanks + thresholds),
            by_key: Vec::with_capacity(16),
            by_trend: FxHashMap::default(),
            all: Vec::with_capacity(16),
            tanks,
            thresholds,
            guards_read_rates: net.transitions.iter().any(|transition| reads_rates(&transition.guard)),
            clocks_drop: net.transitions.iter().any(|transition| transition.memory != Memory::Resume),
            sides: Vec::with_capacity(16 * thresholds),
            later: Vec::with_capacity(16 * (STATUS + tanks + thresholds)),
            enabled: Vec::with_capacity(32),
            moving: Vec::with_capacity(32),
            curved: Vec::new(),
            crossings: Vec::with_capacity(24),
            truths: Vec::with_capacity(32),
        }
    }

    pub fn key(&self, mode: ModeId) -> &[u8] {
        self.keys.row(self[mode].key)
    }

    pub fn key_later(&self, mode: ModeId) -> &[u8] {
        self[mode].later.of(&self.later)
    }

    pub fn side_at(&self, mode: ModeId, threshold: usize) -> Side {
        Side::ALL[usize::from(self.key(mode)[STATUS + self.tanks + threshold])]
    }

    pub fn sides_after(&self, mode: ModeId) -> &[Side] {
        &self.sides[mode * self.thresholds..][..self.thresholds]
    }

    pub fn bytes(&self) -> usize {
        let lists =
            size_of_val(&self.enabled[..]) + size_of_val(&self.moving[..]) + size_of_val(&self.crossings[..]);
        3 * self.keys.bytes() + size_of_val(&self.all[..]) + lists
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
