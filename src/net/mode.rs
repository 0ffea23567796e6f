//! Modes: a marking, the tanks at their bounds, and the side of each threshold.
//!
//! A mode is named by how things stand at the instant that enters it. How they stand just after, which is
//! what guards read, follows from its drifts.

use std::cmp::Ordering;
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use super::interner::{Interner, Slice};
use super::motion::{EMPTY, FULL};
use super::{Automaton, Form, Run};
use crate::error::{Diagnostic, Error, ErrorKind, Result, list};
use crate::model::{Expr, Net, TOLERANCE, Variable};

/// Modes are numbered from 0 as they are found.
pub type ModeId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Below,
    On,
    Above,
}

impl Side {
    const ALL: [Side; 3] = [Side::Below, Side::On, Side::Above];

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
    key: usize,
    pub marking: usize,
    /// Whether the levels are on some threshold.
    pub touches: bool,
    pub enabled: Slice,
    /// Known where `solved` is set.
    pub motion: usize,
    solved: bool,
    /// Why time cannot pass here. That is no error while something fires at once.
    failure: Option<Box<Error>>,
    /// The rest is worked out when time first passes in this mode.
    opened: bool,
    pub moving: Slice,
    pub curved: Slice,
    pub crossings: Slice,
    /// The key once time has passed.
    later: Slice,
    pub truths: Option<Slice>,
}

/// A key is the marking's number in four bytes, a status for each tank and a side for each threshold.
pub struct Modes {
    keys: Interner<u8>,
    by_key: Vec<Option<ModeId>>,
    /// Modes whose sides just after depend on curved levels, and so do not follow from the key.
    by_trend: FxHashMap<(usize, Vec<Side>), ModeId>,
    all: Vec<Mode>,
    tanks: usize,
    thresholds: usize,
    guards_read_rates: bool,
    sides: Vec<Side>,
    later: Vec<u8>,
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
            sides: Vec::with_capacity(16 * thresholds),
            later: Vec::with_capacity(16 * (STATUS + tanks + thresholds)),
            enabled: Vec::with_capacity(32),
            moving: Vec::with_capacity(32),
            curved: Vec::new(),
            crossings: Vec::with_capacity(24),
            truths: Vec::new(),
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

impl Automaton<'_> {
    /// The mode of `marking` with the statuses and sides in `key`.
    pub(super) fn mode(&mut self, marking: usize, key: &mut [u8], run: &mut dyn Run) -> Result<ModeId> {
        key[..STATUS].copy_from_slice(&(marking as u32).to_le_bytes());
        let (number, new) = self.modes.keys.intern(key);
        if new {
            self.modes.by_key.push(None);
        } else if let Some(mode) = self.modes.by_key[number] {
            return Ok(mode);
        }
        let (id, exact) = (self.modes.all.len(), &key[STATUS + self.modes.tanks..]);
        // What an earlier attempt left behind goes.
        self.modes.sides.truncate(id * self.modes.thresholds);
        self.modes.sides.extend(exact.iter().map(|&side| Side::ALL[usize::from(side)]));
        let mut mode =
            Mode { key: number, marking, touches: exact.contains(&(Side::On as u8)), ..Mode::default() };
        let consulted_before = std::mem::take(&mut self.consulted);
        if mode.touches || self.modes.guards_read_rates {
            match self.agree(marking, key, run) {
                Ok(motion) => (mode.motion, mode.solved) = (motion, true),
                Err(error) if self.modes.guards_read_rates => return Err(error),
                Err(error) => mode.failure = Some(Box::new(error)),
            }
        }
        let trend = self.consulted.then(|| (number, self.modes.sides_after(id).to_vec()));
        self.consulted |= consulted_before;
        if let Some(&known) = trend.as_ref().and_then(|trend| self.modes.by_trend.get(trend)) {
            return Ok(known);
        }
        mode.enabled = self.find_enabled(&mode, id)?;
        self.modes.all.push(mode);
        match trend {
            Some(trend) => drop(self.modes.by_trend.insert(trend, id)),
            None => self.modes.by_key[number] = Some(id),
        }
        Ok(id)
    }

    fn find_enabled(&mut self, mode: &Mode, id: ModeId) -> Result<Slice> {
        let (row, start) = (self.markings.row(mode.marking), self.modes.enabled.len());
        for index in 0..self.instance.net.transitions.len() {
            let side = |threshold: usize| self.modes.sides_after(id)[threshold];
            if self.markings.has_concession(row, index) && self.guard_holds(index, row, mode.motion, &side)? {
                self.modes.enabled.push(index);
            }
        }
        Ok(Slice::since(start, &self.modes.enabled))
    }

    /// Works out what time does in `mode`, which must not be vanishing.
    #[inline]
    pub(super) fn open(&mut self, mode: ModeId) -> Result<()> {
        if self.modes[mode].opened { Ok(()) } else { self.open_first(mode) }
    }

    fn open_first(&mut self, id: ModeId) -> Result<()> {
        let Self { instance, modes, markings, motions, .. } = self;
        let Mode { key, marking, touches, mut motion, solved, .. } = modes[id];
        if let Some(failure) = &modes[id].failure {
            return Err((**failure).clone());
        }
        let (key, forms) = (modes.keys.row(key), markings.forms(marking));
        let (status, exact) = key[STATUS..].split_at(modes.tanks);
        let sides = &modes.sides[id * modes.thresholds..][..modes.thresholds];
        if !solved {
            motion = motions.solve(markings, marking, status, sides)?;
        }
        let starts = [modes.moving.len(), modes.curved.len(), modes.crossings.len(), modes.later.len()];
        modes.later.extend_from_slice(&key[..STATUS + modes.tanks]);
        modes.later.extend(sides.iter().map(|&side| side as u8));
        let (drifts, coefficients) = (motions.drifts(motion), motions.coefficients(motion));
        for (tank, (&drift, &coefficient)) in drifts.iter().zip(coefficients).enumerate() {
            if drift == 0.0 && coefficient == 0.0 {
                continue;
            }
            let capacity = instance.net.tanks[tank].capacity;
            if coefficient > 0.0 {
                let level =
                    known_level(tank, status[tank], capacity, forms, if touches { exact } else { &[] });
                if level.is_some_and(|level| Side::of_sum([drift, -coefficient * level.sqrt()]) == Side::On) {
                    continue;
                }
                modes.curved.push(Curved { tank, inflow: drift, coefficient });
            } else {
                modes.moving.push((tank, drift));
                let (event, target) =
                    if drift < 0.0 { (Event::Empty(tank), 0.0) } else { (Event::Full(tank), capacity) };
                modes.crossings.extend(target.is_finite().then_some(Crossing {
                    event,
                    tank: Some(tank),
                    target,
                    drift,
                }));
            }
            modes.later[starts[3] + STATUS + tank] = 0;
        }
        let straight = |form: &Form| {
            modes.curved[starts[1]..].iter().all(|it| form.terms.iter().all(|term| term.0 != it.tank))
        };
        for (threshold, (form, side)) in forms.iter().zip(sides).enumerate() {
            let slopes = || {
                form.terms
                    .iter()
                    .filter(|term| coefficients[term.0] == 0.0)
                    .map(|&(tank, w)| w * drifts[tank])
            };
            if side.sign() * Side::of_sum(slopes()).sign() < 0.0 && straight(form) {
                let event = Event::Threshold(threshold);
                modes.crossings.push(match form.terms[..] {
                    [(tank, weight)] => {
                        Crossing { event, tank: Some(tank), target: form.bound / weight, drift: drifts[tank] }
                    }
                    _ => Crossing { event, tank: None, target: form.bound, drift: slopes().sum() },
                });
            }
        }
        let mode = &mut modes.all[id];
        (mode.motion, mode.solved, mode.opened) = (motion, true, true);
        mode.moving = Slice::since(starts[0], &modes.moving);
        mode.curved = Slice::since(starts[1], &modes.curved);
        mode.crossings = Slice::since(starts[2], &modes.crossings);
        mode.later = Slice::since(starts[3], &modes.later);
        Ok(())
    }

    /// Repeats rates and sides until they agree, starting from drifts of 0. The sides are the last in their store.
    fn agree(&mut self, marking: usize, key: &[u8], run: &mut dyn Run) -> Result<usize> {
        let (status, exact) = key[STATUS..].split_at(self.modes.tanks);
        let start = self.modes.sides.len() - exact.len();
        let mut tried: smallvec::SmallVec<[Side; 64]> = smallvec::SmallVec::new();
        let error = loop {
            tried.extend_from_slice(&self.modes.sides[start..]);
            let motion = match self.motions.solve(&self.markings, marking, status, &self.modes.sides[start..])
            {
                Ok(motion) => motion,
                Err(error) => break error,
            };
            for threshold in (0..exact.len()).filter(|&threshold| exact[threshold] == Side::On as u8) {
                self.modes.sides[start + threshold] = self.trend(marking, threshold, motion, run);
            }
            let (sides, rounds) = (&self.modes.sides[start..], tried.len() / exact.len().max(1));
            if tried.ends_with(sides) {
                return Ok(motion);
            }
            if let Some(round) =
                tried.chunks(exact.len()).position(|it| it == sides).or((rounds > 1000).then_some(0))
            {
                let cycle = &tried[round * exact.len()..];
                break self.chatter(&|threshold| {
                    cycle.chunks(exact.len()).any(|it| it[threshold] != sides[threshold])
                });
            }
        };
        self.modes.sides[start..].copy_from_slice(&tried[..exact.len()]);
        Err(error)
    }

    /// The side that levels on a threshold are about to be on.
    fn trend(&mut self, marking: usize, threshold: usize, motion: usize, run: &mut dyn Run) -> Side {
        let form = &self.markings.forms(marking)[threshold];
        let (drifts, coefficients) = (self.motions.drifts(motion), self.motions.coefficients(motion));
        let is_curved = form.terms.iter().any(|&(tank, _)| coefficients[tank] > 0.0);
        match form.terms[..] {
            _ if !is_curved => Side::of_sum(form.terms.iter().map(|&(tank, weight)| weight * drifts[tank])),
            [(tank, weight)] => {
                let outflow = coefficients[tank] * (form.bound / weight).max(0.0).sqrt();
                Side::of_sum([weight * drifts[tank], -weight * outflow])
            }
            _ => {
                self.consulted = true;
                run.trend(form, drifts, coefficients)
            }
        }
    }

    fn chatter(&self, wavers: &dyn Fn(usize) -> bool) -> Error {
        let (instance, net) = (self.instance, &self.instance.net);
        let steered =
            |expr: &Expr| expr.reads(&|it| matches!(it, Variable::Side(threshold) if wavers(threshold)));
        let flows =
            net.flows.iter().filter(|flow| steered(&flow.guard) || flow.rate.as_ref().is_some_and(steered));
        let outlets = net.outlets.iter().filter(|outlet| steered(&outlet.guard));
        let switched: Vec<usize> =
            flows.map(|it| it.declaration).chain(outlets.map(|it| it.declaration)).collect();
        let is_read = |tank: usize| {
            net.thresholds
                .iter()
                .enumerate()
                .any(|(i, it)| wavers(i) && it.terms.iter().any(|term| term.0 == tank))
        };
        let tanks =
            (0..net.tanks.len()).filter(|&tank| is_read(tank)).map(|tank| net.tanks[tank].declaration);
        let message = format!(
            "a guard switches {} on and off without end, at a threshold of {}",
            list(switched.iter().map(|&flow| instance.name(flow)), "and"),
            list(tanks.map(|tank| instance.name(tank)), "and"),
        );
        let hint = "switch a place with two thresholds, one for on and one for off, or after a delay";
        instance.error(
            ErrorKind::Meaningless,
            switched.first().copied().unwrap_or(0),
            Diagnostic::error(message).hint(hint),
        )
    }
}

/// A tank's level, where a mode's key gives it away.
fn known_level(tank: usize, status: u8, capacity: f64, forms: &[Form], sides: &[u8]) -> Option<f64> {
    if status & (EMPTY | FULL) != 0 {
        return Some(if status & EMPTY != 0 { 0.0 } else { capacity });
    }
    forms.iter().zip(sides).find_map(|(form, &side)| match form.terms[..] {
        [(own, weight)] if own == tank && side == Side::On as u8 => Some((form.bound / weight).max(0.0)),
        _ => None,
    })
}
