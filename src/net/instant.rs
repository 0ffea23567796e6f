//! Instants: all that fires between two stretches of time, and where it may end.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::firing::{Clock, InstantState, Rivals};
use super::interner::Slice;
use super::key::{self, EMPTY, FULL};
use super::marking::Flag;
use super::mode::Mode;
use super::{Automaton, Event, Hyperplane, ModeId, Side};
use crate::error::Result;
use crate::model::compare_given;

/// What an instant may have to ask of the run that has reached it. Most nets never ask.
pub trait Run {
    fn level(&self, tank: usize) -> f64;

    /// Asked where a firing has moved a threshold.
    fn side(&mut self, plane: &Hyperplane) -> Side {
        plane.side(|tank| self.level(tank))
    }

    /// The side that several levels on a threshold are about to be on, where an outlet curves one of them.
    fn trend(&self, _plane: &Hyperplane, _drifts: &[f64], _coefficients: &[f64]) -> Side {
        Side::On
    }

    /// Whether `uniform` works. Such a run settles a large tie by chance, instead of listing all its outcomes.
    fn samples(&self) -> bool {
        false
    }

    /// A random number in [0, 1).
    fn uniform(&mut self) -> f64 {
        0.0
    }
}

/// A run of a net without tanks.
impl Run for () {
    fn level(&self, _: usize) -> f64 {
        0.0
    }
}

/// A clock that goes back to 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reset {
    pub transition: usize,
    /// A `replay` transition keeps the delay that it has drawn.
    pub keeps_delay: bool,
}

/// One way in which an instant ends.
#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    pub probability: f64,
    pub mode: ModeId,
    resets: Slice,
    fired: Slice,
}

/// The outcomes of an instant, in an order that depends on the net alone.
#[derive(Clone, Debug)]
pub struct Outcomes {
    /// For [`Automaton::outcome`].
    pub numbers: Range<usize>,
    /// Whether the same events in the same mode always give these. If not, they are gone after the next instant.
    pub lasting: bool,
}

struct Known {
    event: Event,
    numbers: Range<usize>,
    earlier: Option<u32>,
}

#[derive(Default)]
pub struct Instants {
    /// The instants of single events, chained from the mode that they end.
    single: Vec<Known>,
    several: FxHashMap<(ModeId, SmallVec<[Event; 2]>), Range<usize>>,
    first: Option<Range<usize>>,
    outcomes: Vec<Outcome>,
    resets: Vec<Reset>,
    fired: Vec<usize>,
    /// The lengths of the three lists without what is not lasting.
    kept: [usize; 3],
    /// The most probability that a loop within one instant was not followed for.
    pub(super) neglected: f64,
    /// Ties with too many outcomes for a sampling run to list.
    pub(super) large: rustc_hash::FxHashSet<InstantState>,
}

impl Instants {
    pub fn new() -> Self {
        let (single, outcomes) = (Vec::with_capacity(12), Vec::with_capacity(16));
        Self {
            single,
            outcomes,
            resets: Vec::with_capacity(16),
            fired: Vec::with_capacity(32),
            ..Self::default()
        }
    }

    #[inline(never)]
    fn of_several(&self, mode: ModeId, events: &[Event]) -> Option<&Range<usize>> {
        self.several.get(&(mode, events.into()))
    }

    pub fn bytes(&self) -> usize {
        64 * (self.single.len() + self.several.len() + self.large.len())
            + size_of_val(&self.outcomes[..])
            + size_of_val(&self.fired[..])
            + size_of_val(&self.resets[..])
    }
}

impl Automaton<'_> {
    #[inline]
    pub fn outcome(&self, number: usize) -> Outcome {
        self.instants.outcomes[number]
    }

    /// The clocks to reset: those of the transitions that fired, and of those that lost theirs.
    #[inline]
    pub fn resets(&self, outcome: &Outcome) -> &[Reset] {
        outcome.resets.of(&self.instants.resets)
    }

    /// The firings of one way to this outcome, in order.
    pub fn fired(&self, outcome: &Outcome) -> &[usize] {
        outcome.fired.of(&self.instants.fired)
    }

    /// What happens at time 0.
    pub fn start(&mut self, run: &mut dyn Run) -> Result<Outcomes> {
        if self.motions.outdated {
            self.take_in_rates();
        }
        if let Some(numbers) = self.instants.first.clone() {
            return Ok(Outcomes { numbers, lasting: true });
        }
        let (marking, net) = (self.markings.initial(), &self.instance.net);
        let key = self.modes.keys.start(None);
        for (index, tank) in net.tanks.iter().enumerate() {
            let status = EMPTY * u8::from(tank.level == 0.0) + FULL * u8::from(tank.level == tank.capacity);
            key::set_status(key, net, index, status);
        }
        for (threshold, plane) in self.markings.hyperplanes(marking)[..self.modes.watched].iter().enumerate()
        {
            self.require_defined(threshold, marking)?;
            let part = |sign: f64| {
                let terms = plane.terms.iter().map(|&(tank, weight)| weight * net.tanks[tank].level);
                terms.fold((-sign * plane.bound).max(0.0), |sum, term| sum + (sign * term).max(0.0))
            };
            key::set_side(
                self.modes.keys.draft_mut(),
                threshold,
                compare_given(part(1.0), part(-1.0)).into(),
            );
        }
        self.consulted = false;
        let mode = self.mode(marking, run)?;
        let outcomes = self.settle(&mut InstantState { mode, before: None, clocks: SmallVec::new() }, run)?;
        self.instants.first = outcomes.lasting.then(|| outcomes.numbers.clone());
        Ok(outcomes)
    }

    /// What happens when time has passed in `mode`, and then all of `events` come at once.
    #[inline(always)]
    pub fn instant(&mut self, mode: ModeId, events: &[Event], run: &mut dyn Run) -> Result<Outcomes> {
        let known = match events {
            [event] => {
                let single = &self.instants.single;
                let chain =
                    std::iter::successors(self.modes[mode].ended_by, |&it| single[it as usize].earlier);
                chain.map(|it| &single[it as usize]).find(|it| it.event == *event).map(|it| &it.numbers)
            }
            _ => self.instants.of_several(mode, events),
        };
        match known {
            Some(numbers) => Ok(Outcomes { numbers: numbers.clone(), lasting: true }),
            None => self.first_instant(mode, events, run),
        }
    }

    #[inline(never)]
    fn first_instant(&mut self, mode: ModeId, events: &[Event], run: &mut dyn Run) -> Result<Outcomes> {
        self.consulted = false;
        let mut state = InstantState { mode, before: Some(mode), clocks: SmallVec::new() };
        self.arrive(&mut state, events, run)?;
        let outcomes = self.settle(&mut state, run)?;
        let numbers = outcomes.numbers.clone();
        match *events {
            _ if !outcomes.lasting => {}
            [event] => {
                let earlier = self.modes[mode].ended_by.replace(self.instants.single.len() as u32);
                self.instants.single.push(Known { event, numbers, earlier });
            }
            _ => drop(self.instants.several.insert((mode, events.into()), numbers)),
        }
        Ok(outcomes)
    }

    /// Goes on to the state in which time has passed, `events` have come and nothing has fired yet.
    #[inline]
    fn arrive(&mut self, state: &mut InstantState, events: &[Event], run: &mut dyn Run) -> Result<()> {
        let (net, before) = (&self.instance.net, state.mode);
        let Mode { after, mut marking, moving, curved, steady, .. } = self.modes[before];
        let any_overdue = self.markings.any_overdue(self.markings.row(marking));
        if let (&[Event::Due(transition)], true) = (events, steady && !any_overdue) {
            state.clocks.push((transition, Clock::Ripe));
            return Ok(());
        }
        let key = self.modes.keys.start(Some(after));
        if !steady {
            moving.of(&self.motions.moving).iter().for_each(|it| key::set_status(key, net, it.0, 0));
            curved.of(&self.modes.curved).iter().for_each(|it| key::set_status(key, net, it.tank, 0));
        }
        for &event in events {
            match event {
                Event::Empty(tank) => key::set_status(key, net, tank, EMPTY),
                Event::Full(tank) => key::set_status(key, net, tank, FULL),
                Event::Threshold(threshold) => key::set_side(key, threshold, Side::On),
                Event::Due(transition) => state.set(transition, Clock::Ripe),
            }
        }
        if any_overdue {
            self.markings.rows.start(Some(marking));
            for transition in 0..net.transitions.len() {
                if self.markings.has(self.markings.row(marking), transition, Flag::Overdue) {
                    self.markings.set(transition, Flag::Overdue, false);
                    state.set(transition, Clock::Overdue);
                }
            }
            marking = self.markings.intern();
        }
        state.mode = self.mode(marking, run)?;
        if self.modes.clocks_drop && state.mode != before {
            self.drop_disabled(false, state)?;
        }
        Ok(())
    }

    /// Fires until time can pass.
    fn settle(&mut self, state: &mut InstantState, run: &mut dyn Run) -> Result<Outcomes> {
        /// A longer row of firings may be a loop, which takes a record of the states to find.
        const SHORT: usize = 16;
        let [outcomes, resets, fired] = self.instants.kept;
        self.instants.outcomes.truncate(outcomes);
        self.instants.resets.truncate(resets);
        self.instants.fired.truncate(fired);
        loop {
            let is_quiet = !self.modes[state.mode].vanishing && state.due().next().is_none();
            let rivals = if is_quiet { Rivals::new() } else { self.contenders(state)? };
            match rivals[..] {
                [] => break self.conclude(1.0, state, fired, run)?,
                [only] if self.instants.fired.len() < fired + SHORT => {
                    self.fire(only, state, run)?;
                    self.instants.fired.push(only);
                }
                _ => break self.conclude_tie(state, fired, run)?,
            }
        }
        let instants = &mut self.instants;
        if !self.consulted {
            instants.kept = [instants.outcomes.len(), instants.resets.len(), instants.fired.len()];
        }
        Ok(Outcomes { numbers: outcomes..instants.outcomes.len(), lasting: !self.consulted })
    }

    #[inline(never)]
    fn conclude_tie(&mut self, state: &InstantState, fired: usize, run: &mut dyn Run) -> Result<()> {
        let prefix = self.instants.fired.split_off(fired);
        for end in self.ends(state, run)? {
            let fired = self.instants.fired.len();
            self.instants.fired.extend(prefix.iter().chain(&end.fired));
            self.conclude(end.probability, &end.state, fired, run)?;
        }
        Ok(())
    }

    /// Adds an outcome, whose firings are those from number `fired` on.
    #[inline(always)]
    fn conclude(
        &mut self,
        probability: f64,
        state: &InstantState,
        fired: usize,
        run: &mut dyn Run,
    ) -> Result<()> {
        let (mut mode, start, mut overdue) = (state.mode, self.instants.resets.len(), false);
        for &(transition, clock) in &state.clocks {
            match clock {
                Clock::Ripe | Clock::Overdue => overdue = true,
                _ => self.instants.resets.push(Reset { transition, keeps_delay: clock == Clock::Replayed }),
            }
        }
        if overdue {
            self.markings.rows.start(Some(self.modes[mode].marking));
            state.due().for_each(|transition| self.markings.set(transition, Flag::Overdue, true));
            mode = self.remark(mode, run)?;
        }
        if !self.modes[mode].opened {
            self.open(mode, run)?;
        }
        let Instants { outcomes, resets, fired: firings, .. } = &mut self.instants;
        outcomes.push(Outcome {
            probability,
            mode,
            resets: Slice::since(start, resets),
            fired: Slice::since(fired, firings),
        });
        Ok(())
    }
}
