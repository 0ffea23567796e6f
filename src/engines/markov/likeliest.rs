//! Builds a chain's likeliest states first, and stops when the others no longer matter.

use std::collections::BinaryHeap;

use super::attempt::Attempt;
use super::space::{Builder, Found, StateSpace};
use super::{Ctmc, Generator};
use crate::error::Result;
use crate::logic::{History, Verdict};

/// A weight left out that a few times as many states will not bring down far enough.
const HOPELESS: f64 = 1e-3;

/// Absorbing states follow the model's own in the chain, in this order: the formula holds, it fails, and one
/// that stands for all states that were left out.
pub(super) const SATISFIED: usize = 0;
pub(super) const VIOLATED: usize = 1;
pub(super) const LOST: usize = 2;
pub(super) const SINKS: usize = 3;

/// Their numbers until the other states have been counted.
const FIRST_SINK: usize = u32::MAX as usize - SINKS;

/// What a monitor makes of entering a state.
type Observe<'a, G> = &'a mut dyn FnMut(&mut G, History, &[u16]) -> Result<Verdict>;

/// A state to start from, with its history and its weight.
///
/// A weight is only a guess at the chance to get there. What was in fact left out shows as the probability of `LOST`.
type Seed<'a> = (History, &'a [u16], f64);

pub(super) struct Likeliest {
    pub space: StateSpace,
    /// The chain's state for each seed.
    pub entries: Vec<usize>,
    /// By found state.
    weights: Vec<f64>,
}

impl Likeliest {
    /// The chain from its start, which is its first state, with no formula to follow.
    pub fn from_start(
        ctmc: &mut Ctmc<impl Generator>,
        duration: f64,
        may_neglect: bool,
        attempt: &mut Attempt,
    ) -> Result<Self> {
        let start = ctmc.start.clone();
        let seeds = &mut std::iter::once((History::default(), &start[..], 1.0));
        Self::explore(
            ctmc,
            seeds,
            duration,
            may_neglect,
            &mut |_, history, _| Ok(Verdict::Open(history)),
            attempt,
        )
    }

    /// The states that matter for `duration` from the `seeds` on, as long as `observe` leaves the verdict open.
    pub fn explore<G: Generator>(
        ctmc: &mut Ctmc<G>,
        seeds: &mut dyn Iterator<Item = Seed>,
        duration: f64,
        may_neglect: bool,
        observe: Observe<G>,
        attempt: &mut Attempt,
    ) -> Result<Self> {
        // Weights follow single paths, but every return to where they begin is another chance to take them.
        let neglect = f64::from(may_neglect) * attempt.neglect / (1.0 + ctmc.departures * duration).min(1e9);
        // Past this many states, building is given up unless most of the weight is covered.
        let trial = attempt.most_states / if ctmc.states > attempt.most_states as f64 { 8 } else { 1 };
        let (open, place, weights) = Default::default();
        let (mut builder, mut search) =
            (Builder::new(&mut ctmc.generator), Search { open, place, weights, faint: 0.0, observe });
        let seeds = seeds.map(|seed| search.enter(builder.generator, &mut builder.space.found, seed));
        let mut entries: Vec<usize> = seeds.collect::<Result<_>>()?;
        // A stiff chain is solved by squaring, whose cost is cubic in the states.
        let least = if ctmc.quickest * duration > 1e5 { 64 } else { 1000 };
        let mut checkpoint = if duration > 0.0 { least } else { entries.len().min(least) };
        while let Some(id) = search.likeliest() {
            let StateSpace { found, built, .. } = &builder.space;
            if built.len() >= checkpoint {
                let open = search.open_weight();
                if open < neglect {
                    break;
                }
                if open > HOPELESS && found.exceeds(trial) {
                    return Err(attempt.too_large());
                }
                checkpoint += checkpoint / 16 + 1;
                search.faint = neglect * 1e-8;
            }
            if builder.space.exceeds(attempt.most_states) {
                attempt.full = true;
                break;
            }
            search.place[id] = Some(built.len() as u32);
            let (history, weight) = (found.history(id), search.weights[id]);
            builder.build(id, |generator, found, next, [rate, exit]| {
                search.enter(generator, found, (history, next, weight * exit.recip().min(duration) * rate))
            })?;
        }
        let mut space = builder.space;
        let name = |id: usize| match search.place.get(id) {
            Some(place) => place.map_or(space.built.len() + LOST, |place| place as usize),
            None => space.built.len() + (id - FIRST_SINK),
        };
        space.chain.retarget(name);
        entries.iter_mut().for_each(|entry| *entry = name(*entry));
        (0..SINKS).for_each(|_| space.chain.end_row(0.0));
        attempt.states += space.built.len();
        Ok(Self { space, entries, weights: search.weights })
    }

    /// The chain's states but the sinks, to go on from.
    pub fn seeds(&self) -> impl Iterator<Item = Seed<'_>> {
        let StateSpace { found, built, .. } = &self.space;
        built.iter().map(|&id| id as usize).map(|id| (found.history(id), found.state(id), self.weights[id]))
    }
}

struct Search<'a, G> {
    /// The binary exponent of a state's weight above the complement of its number, so the oldest of equals leads.
    open: BinaryHeap<u64>,
    /// Each found state's place in the chain, once it has one.
    place: Vec<Option<u32>>,
    weights: Vec<f64>,
    /// New states that weigh less are not even remembered.
    faint: f64,
    observe: Observe<'a, G>,
}

impl<G> Search<'_, G> {
    fn enter(
        &mut self,
        generator: &mut G,
        found: &mut Found,
        (history, state, weight): Seed,
    ) -> Result<usize> {
        let exponent = |weight: f64| weight.to_bits() >> 52;
        let (id, is_new) = match found.find(history, state) {
            Some(id) => (id, false),
            None => match (self.observe)(generator, history, state)? {
                Verdict::Decided(holds) => return Ok(FIRST_SINK + if holds { SATISFIED } else { VIOLATED }),
                Verdict::Open(next) => match (next != history).then(|| found.find(next, state)).flatten() {
                    Some(id) => (id, false),
                    None if weight < self.faint => return Ok(FIRST_SINK + LOST),
                    None => {
                        self.place.push(None);
                        self.weights.push(0.0);
                        (found.insert(next, state), true)
                    }
                },
            },
        };
        if self.place[id].is_none() {
            let before = self.weights[id];
            let after = (before + weight).min(1.0);
            self.weights[id] = after;
            if is_new || exponent(after) > exponent(before) {
                self.open.push(exponent(after) << 32 | u64::from(!(id as u32)));
            }
        }
        Ok(id)
    }

    fn likeliest(&mut self) -> Option<usize> {
        std::iter::from_fn(|| self.open.pop())
            .map(|key| !(key as u32) as usize)
            .find(|&id| self.place[id].is_none())
    }

    fn open_weight(&self) -> f64 {
        self.weights.iter().zip(&self.place).filter(|(_, place)| place.is_none()).map(|(w, _)| w).sum()
    }
}
