//! Instants: all that fires between two stretches of time, and where it may end.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::firing::{Clock, Moment};
use super::interner::Slice;
use super::marking::Flag;
use super::mode::STATUS;
use super::motion::{EMPTY, FULL};
use super::{Automaton, Event, Form, ModeId, Side};
use crate::error::Result;

/// What an instant may have to ask of the run that has reached it. Most nets never ask.
pub trait Run {
    fn level(&self, tank: usize) -> f64;

    /// Asked where a firing has moved a threshold.
    fn side(&mut self, form: &Form) -> Side {
        form.side(|tank| self.level(tank))
    }

    /// The side that several levels on a threshold are about to be on, where an outlet curves one of them.
    fn trend(&self, _form: &Form, _drifts: &[f64], _coefficients: &[f64]) -> Side {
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
    earlier: Option<usize>,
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
    /// Ties with too many outcomes for a sampling run to list.
    pub(super) large: rustc_hash::FxHashSet<(Option<ModeId>, Moment)>,
}

impl Instants {
    pub fn new() -> Self {
        let (single, outcomes) = (Vec::with_capacity(24), Vec::with_capacity(24));
        Self {
            single,
            outcomes,
            resets: Vec::with_capacity(16),
            fired: Vec::with_capacity(16),
            ..Self::default()
        }
    }

    pub fn bytes(&self) -> usize {
        64 * (self.single.len() + self.several.len() + self.large.len())
            + size_of_val(&self.outcomes[..])
            + size_of_val(&self.fired[..])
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
        if let Some(numbers) = self.instants.first.clone() {
            return Ok(Outcomes { numbers, lasting: true });
        }
        let (marking, tanks) = (self.markings.initial(), &self.instance.net.tanks);
        let mut key = vec![0; STATUS];
        key.extend(
            tanks
                .iter()
                .map(|it| EMPTY * u8::from(it.level == 0.0) + FULL * u8::from(it.level == it.capacity)),
        );
        for (threshold, form) in self.markings.forms(marking).iter().enumerate() {
            self.require_defined(threshold, marking)?;
            key.push(form.side(|tank| tanks[tank].level) as u8);
        }
        self.consulted = false;
        let mode = self.mode(marking, &mut key, run)?;
        let outcomes = self.settle(Moment { mode, clocks: SmallVec::new() }, None, run)?;
        self.instants.first = outcomes.lasting.then(|| outcomes.numbers.clone());
        Ok(outcomes)
    }

    /// What happens when time has passed in `mode`, and then all of `events` come at once.
    #[inline]
    pub fn instant(&mut self, mode: ModeId, events: &[Event], run: &mut dyn Run) -> Result<Outcomes> {
        let known = match events {
            [event] => {
                let single = &self.instants.single;
                let chain = std::iter::successors(self.modes[mode].ended_by, |&it| single[it].earlier);
                chain.map(|it| &single[it]).find(|it| it.event == *event).map(|it| &it.numbers)
            }
            _ => self.instants.several.get(&(mode, events.into())),
        };
        match known {
            Some(numbers) => Ok(Outcomes { numbers: numbers.clone(), lasting: true }),
            None => self.first_instant(mode, events, run),
        }
    }

    fn first_instant(&mut self, mode: ModeId, events: &[Event], run: &mut dyn Run) -> Result<Outcomes> {
        self.consulted = false;
        let moment = self.arrive(mode, events, run)?;
        let outcomes = self.settle(moment, Some(mode), run)?;
        let numbers = outcomes.numbers.clone();
        match *events {
            _ if !outcomes.lasting => {}
            [event] => {
                let earlier = self.modes[mode].ended_by.replace(self.instants.single.len());
                self.instants.single.push(Known { event, numbers, earlier });
            }
            _ => drop(self.instants.several.insert((mode, events.into()), numbers)),
        }
        Ok(outcomes)
    }

    /// The state in which `events` have come and nothing has fired yet.
    fn arrive(&mut self, before: ModeId, events: &[Event], run: &mut dyn Run) -> Result<Moment> {
        let net = &self.instance.net;
        let mut key: SmallVec<[u8; 128]> = SmallVec::from_slice(self.modes.key_later(before));
        let mut moment = Moment { mode: before, clocks: SmallVec::new() };
        for &event in events {
            match event {
                Event::Empty(tank) => key[STATUS + tank] = EMPTY,
                Event::Full(tank) => key[STATUS + tank] = FULL,
                Event::Threshold(threshold) => key[STATUS + net.tanks.len() + threshold] = Side::On as u8,
                Event::Due(transition) => moment.set(transition, Clock::Ripe),
            }
        }
        let mut marking = self.modes[before].marking;
        if self.markings.any_overdue(self.markings.row(marking)) {
            let mut row = self.markings.row(marking).to_vec();
            for transition in 0..net.transitions.len() {
                if self.markings.has(&row, transition, Flag::Overdue) {
                    self.markings.set(&mut row, transition, Flag::Overdue, false);
                    moment.set(transition, Clock::Overdue);
                }
            }
            marking = self.markings.intern(&row);
        }
        moment.mode = self.mode(marking, &mut key, run)?;
        if moment.mode != before {
            self.drop_disabled(self.markings.row(marking), &mut moment, Some(before))?;
        }
        Ok(moment)
    }

    /// Fires until time can pass.
    fn settle(&mut self, mut moment: Moment, before: Option<ModeId>, run: &mut dyn Run) -> Result<Outcomes> {
        /// A longer row of firings may be a loop, which takes a record of the moments to find.
        const SHORT: usize = 16;
        let [outcomes, resets, fired] = self.instants.kept;
        self.instants.outcomes.truncate(outcomes);
        self.instants.resets.truncate(resets);
        self.instants.fired.truncate(fired);
        let mut prefix: SmallVec<[usize; SHORT]> = SmallVec::new();
        loop {
            match self.contenders(&moment, before)?[..] {
                [] => break self.conclude(1.0, &moment, &[&prefix], run)?,
                [only] if prefix.len() < SHORT => {
                    self.fire(only, &mut moment, before, run)?;
                    prefix.push(only);
                }
                _ => {
                    for end in self.ends(moment, before, run)? {
                        self.conclude(end.probability, &end.moment, &[&prefix, &end.fired], run)?;
                    }
                    break;
                }
            }
        }
        let instants = &mut self.instants;
        if !self.consulted {
            instants.kept = [instants.outcomes.len(), instants.resets.len(), instants.fired.len()];
        }
        Ok(Outcomes { numbers: outcomes..instants.outcomes.len(), lasting: !self.consulted })
    }

    fn conclude(
        &mut self,
        probability: f64,
        moment: &Moment,
        fired: &[&[usize]],
        run: &mut dyn Run,
    ) -> Result<()> {
        let mut mode = moment.mode;
        if moment.due().next().is_some() {
            let mut row = self.markings.row(self.modes[mode].marking).to_vec();
            moment.due().for_each(|transition| self.markings.set(&mut row, transition, Flag::Overdue, true));
            mode = self.remark(mode, &row, run)?;
        }
        self.open(mode)?;
        let reset = |&(transition, clock): &(usize, Clock)| {
            let keeps_delay = clock == Clock::Replayed;
            (keeps_delay || clock == Clock::Fresh).then_some(Reset { transition, keeps_delay })
        };
        let resets = Slice::append(&mut self.instants.resets, moment.clocks.iter().filter_map(reset));
        let start = self.instants.fired.len();
        fired.iter().copied().flatten().for_each(|&transition| self.instants.fired.push(transition));
        let fired = Slice::since(start, &self.instants.fired);
        self.instants.outcomes.push(Outcome { probability, mode, resets, fired });
        Ok(())
    }
}
