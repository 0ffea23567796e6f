//! The probability of a formula. In each of a monitor's phases, the model and the monitor together are again a chain.
//!
//! A run almost never jumps where a phase starts, so its state there also lasts a little before and after.

use super::attempt::Attempt;
use super::chain::{Accuracy, Chain, lumped};
use super::likeliest::{LOST, Likeliest, SATISFIED, SINKS, VIOLATED};
use super::transient::{Aim, Watch, expectation, transient};
use super::uniformization::Observer;
use super::{Ctmc, Generator};
use crate::error::Result;
use crate::logic::Monitor;
use crate::numeric::Estimate;
use crate::reason::Reason;

/// The end of a window that stands for each of a curve's deadlines.
pub(super) const DEADLINE: f64 = f64::INFINITY;

/// The points of a curve. Both lists ascend.
#[derive(Clone, Copy)]
pub(super) enum Points<'a> {
    /// The times at which the formula is judged.
    Times(&'a [f64]),
    /// What `DEADLINE` stands for. None is before another end or start of a window.
    Deadlines { at: f64, deadlines: &'a [f64] },
}

/// A probability and its complement, since subtracting from 1 would lose a small one.
#[derive(Clone, Copy)]
pub(super) struct Odds {
    pub holds: Estimate,
    pub fails: Estimate,
}

/// The odds of the `monitor`'s formula at each point. `holds` tells whether a condition holds in a state.
pub(super) fn odds<G: Generator, C: Copy>(
    ctmc: &mut Ctmc<G>,
    mut monitor: Monitor<C>,
    mut holds: impl FnMut(&mut G, &[u16], C) -> Result<bool>,
    points: Points,
    attempt: &mut Attempt,
) -> Result<Vec<Odds>> {
    let (times, deadlines) = match &points {
        Points::Times(times) => (*times, &[0.0][..]),
        Points::Deadlines { at, deadlines } => (std::slice::from_ref(at), *deadlines),
    };
    let [at, deadline] = [times, deadlines].map(|points| points.last().copied().unwrap_or(0.0));
    let last_end = if monitor.end == DEADLINE { deadline } else { monitor.end };
    let (mut latest, mut duration, mut phases) =
        (Likeliest::from_start(ctmc, at, true, attempt)?, at, Vec::new());
    let start = latest.space.chain.certainly(0);
    for phase in 0..monitor.phases.len() {
        let length = monitor.phases.get(phase + 1).unwrap_or(&last_end) - monitor.phases[phase];
        let observe = &mut |generator: &mut G, history, state: &[u16]| {
            monitor.observe(phase, history, |condition| holds(generator, state, condition))
        };
        let next = Likeliest::explore(ctmc, &mut latest.seeds(), length, true, observe, attempt)?;
        phases.push(Phase::new(latest, duration, next.entries.clone(), next.space.chain.states()));
        (latest, duration) = (next, length);
    }
    let ends = latest
        .seeds()
        .map(|(history, ..)| if monitor.holds_at_end(history) { SATISFIED } else { VIOLATED })
        .collect();
    phases.push(Phase::new(latest, duration, ends, SINKS));

    let mut solver = Solver { phases: &phases, aim: attempt.aim, accuracy: Accuracy::default() };
    let outcomes = match monitor.phases.last().filter(|_| monitor.end == DEADLINE) {
        Some(since) => {
            solver.over_deadlines(start, &deadlines.iter().map(|end| end - since).collect::<Vec<_>>())
        }
        None => solver
            .over_times(&start, times)
            .map(|found| found.iter().flat_map(|o| vec![o.clone(); deadlines.len()]).collect()),
    };
    let states = phases.iter().map(|phase| phase.chain.states() - SINKS).sum();
    let outcomes = outcomes.ok_or(Reason::SlowChain { states })?;
    attempt.lost += outcomes.iter().map(|outcome| outcome[LOST]).fold(0.0, f64::max);
    let Accuracy { absolute, relative } = solver.accuracy;
    let estimate = |value: f64, lost: f64| {
        let error = absolute + relative * (value + lost);
        Estimate { high: (value + lost + error).next_up(), ..Estimate::around(value, error) }.probability()
    };
    let odds =
        |o: &Vec<f64>| Odds { holds: estimate(o[SATISFIED], o[LOST]), fails: estimate(o[VIOLATED], o[LOST]) };
    Ok(outcomes.iter().map(odds).collect())
}

/// The wait until the formula is judged, or one of the monitor's phases. Only the sinks follow the last.
struct Phase {
    chain: Chain,
    duration: f64,
    /// For each state, the one that it becomes among the `following` of the next phase.
    onward: Vec<usize>,
    following: usize,
}

impl Phase {
    fn new(explored: Likeliest, duration: f64, mut onward: Vec<usize>, following: usize) -> Self {
        onward.extend(following - SINKS..following);
        Self { chain: explored.space.chain, duration, onward, following }
    }

    /// Carries a distribution from the end of this phase into the next.
    fn cross(&self, x: &[f64]) -> Vec<f64> {
        lumped(x, &self.onward, self.following)
    }
}

/// The probability of each sink at each point.
type Outcomes = Vec<Vec<f64>>;

struct Solver<'a> {
    phases: &'a [Phase],
    aim: Aim,
    accuracy: Accuracy,
}

impl Solver<'_> {
    /// One pass through the last phase, which lasts each of the `durations`.
    fn over_deadlines(&mut self, start: Vec<f64>, durations: &[f64]) -> Option<Outcomes> {
        let (last, earlier) = self.phases.split_last()?;
        let x = earlier.iter().try_fold(start, |x, phase| self.pass(phase, &x, phase.duration))?;
        self.follow(last, &x, durations, &|x| last.cross(x))
    }

    fn over_times(&mut self, start: &[f64], times: &[f64]) -> Option<Outcomes> {
        let (wait, later) = self.phases.split_first()?;
        if let Some(values) = (times.len() > SINKS).then(|| self.backward()).flatten() {
            let dot = |x: &[f64], values: &Vec<f64>| x.iter().zip(values).map(|(x, value)| x * value).sum();
            return self
                .follow(wait, start, times, &|x| values.iter().map(|values| dot(x, values)).collect());
        }
        let (mut outcomes, mut worst) = (Vec::new(), Accuracy::default());
        for &time in times {
            self.accuracy = Accuracy::default();
            let x = self.pass(wait, start, time)?;
            outcomes.push(later.iter().try_fold(x, |x, phase| self.pass(phase, &x, phase.duration))?);
            worst.absolute = worst.absolute.max(self.accuracy.absolute);
            worst.relative = worst.relative.max(self.accuracy.relative);
        }
        self.accuracy = worst;
        Some(outcomes)
    }

    /// From the distribution at the start of a phase to that at the start of the next.
    fn pass(&mut self, phase: &Phase, x: &[f64], duration: f64) -> Option<Vec<f64>> {
        Some(phase.cross(self.follow(phase, x, &[duration], &<[f64]>::to_vec)?.last()?))
    }

    /// For each sink, the chance to end there from each state in which the formula may be judged.
    fn backward(&mut self) -> Option<Vec<Vec<f64>>> {
        let before = |phase: &Phase, values: &[f64]| {
            phase.onward.iter().map(|&state| values[state]).collect::<Vec<_>>()
        };
        let ending_in = |sink: usize| {
            let mut values: Vec<f64> = (0..SINKS).map(|other| f64::from(other == sink)).collect();
            for phase in self.phases[1..].iter().rev() {
                let (at_start, accuracy) =
                    expectation(&phase.chain, &before(phase, &values), phase.duration, self.aim)?;
                self.accuracy += accuracy;
                values = at_start;
            }
            Some(before(&self.phases[0], &values))
        };
        (0..SINKS).map(ending_in).collect()
    }

    fn follow(&mut self, phase: &Phase, x: &[f64], times: &[f64], observe: Observer) -> Option<Outcomes> {
        let found = transient(&phase.chain, x, Watch { times, accumulate: false, observe, aim: self.aim })?;
        self.accuracy += found.accuracy;
        self.accuracy.relative += f64::EPSILON * x.len() as f64;
        Some(found.observed)
    }
}
