//! The probability of a path formula on the joint chain of the groups that it reads.

use super::Problem;
use super::chain::Accuracy;
use super::effort::{Effort, too_slow};
use super::independence::Odds;
use super::path::{DEADLINE, Monitor, Path};
use super::space::{Progress, Sink, Space};
use super::transient::{Aim, Watch, expectation, transient};
use crate::error::Result;
use crate::estimate::Estimate;
use crate::repair::Program;

const SINKS: [Sink; 3] = [Sink::Satisfied, Sink::Violated, Sink::Lost];

/// The points of a curve. Both lists ascend.
#[derive(Clone, Copy)]
pub(super) enum Points<'a> {
    /// The times at which the formula is judged.
    Times(&'a [f64]),
    /// What `DEADLINE` stands for. None is before another end or start of a window.
    Deadlines { at: f64, deadlines: &'a [f64] },
}

struct Phase {
    space: Space,
    duration: f64,
}

/// The probability of each of `SINKS` at each point.
type Outcomes = Vec<Vec<f64>>;

impl Problem<'_> {
    pub(super) fn joint_odds(&self, path: &Path, points: Points, effort: &mut Effort) -> Result<Vec<Odds>> {
        let (times, deadlines) = match &points {
            Points::Times(times) => (*times, &[0.0][..]),
            Points::Deadlines { at, deadlines } => (std::slice::from_ref(at), *deadlines),
        };
        let (phases, last_start) = self.phases(path, last(times), last(deadlines), effort)?;
        let mut solver = Solver { phases: &phases, aim: effort.aim, accuracy: Accuracy::default() };
        let outcomes = match last_start {
            Some(start) => {
                solver.over_deadlines(&deadlines.iter().map(|end| end - start).collect::<Vec<_>>())
            }
            None => solver
                .over_times(times)
                .map(|found| found.iter().flat_map(|o| vec![o.clone(); deadlines.len()]).collect()),
        };
        let outcomes =
            outcomes.ok_or_else(|| too_slow(phases.iter().map(|phase| phase.space.states().len()).sum()))?;
        effort.lost += outcomes.iter().map(|outcome| outcome[2]).fold(0.0, f64::max);
        let Accuracy { absolute, relative } = solver.accuracy;
        let estimate = |value: f64, lost: f64| {
            let error = absolute + relative * (value + lost);
            Estimate { value, low: value - error, high: value + lost + error }.probability()
        };
        Ok(outcomes
            .iter()
            .map(|o| Odds { holds: estimate(o[0], o[2]), fails: estimate(o[1], o[2]) })
            .collect())
    }

    /// The wait until the formula is judged, its phases, and the final instant, in which all is decided.
    /// With a `DEADLINE`, also the start of the phase that it ends.
    fn phases(
        &self,
        path: &Path,
        at: f64,
        deadline: f64,
        effort: &mut Effort,
    ) -> Result<(Vec<Phase>, Option<f64>)> {
        let conditions = path.conditions();
        let groups = self.groups.around(self.terms.components(&conditions));
        let (dynamics, states) = (self.dynamics(&groups), self.states(&groups));
        let mut monitor = Monitor::new(path, Program::new(&self.terms, &conditions, &dynamics))?;
        let start = dynamics.start(self.from);
        let mut extent = effort.extent(&dynamics, states, at);
        if at == 0.0 {
            extent.least = 1;
        }
        let seeds = [(0, &start[..], 1.0)].into_iter();
        let space = Space::likely(&dynamics, seeds, extent, &mut |mark, _| Ok(Progress::Open(mark)))?;
        effort.count(&space, self.limits)?;
        let mut phases = vec![Phase { space, duration: at }];
        let breaks = monitor.breaks();
        for (index, &since) in breaks.iter().enumerate() {
            let duration = breaks
                .get(index + 1)
                .map_or(0.0, |&end| if end == DEADLINE { deadline } else { end } - since);
            let (seeds, extent) = (phases[index].space.states(), effort.extent(&dynamics, states, duration));
            let space = Space::likely(&dynamics, seeds, extent, &mut |mark, state| {
                monitor.judge(since, mark, state)
            })?;
            effort.count(&space, self.limits)?;
            phases.push(Phase { space, duration });
        }
        Ok((phases, if let [.., start, DEADLINE] = breaks[..] { Some(start) } else { None }))
    }
}

fn last(points: &[f64]) -> f64 {
    points.last().copied().unwrap_or(0.0)
}

struct Solver<'a> {
    phases: &'a [Phase],
    aim: Aim,
    accuracy: Accuracy,
}

impl Solver<'_> {
    /// One pass through the last phase, which lasts each of the `durations`.
    fn over_deadlines(&mut self, durations: &[f64]) -> Option<Outcomes> {
        let last = self.phases.len() - 2;
        let x = self.forward(0, self.phases[0].space.start(), last)?;
        let phases = self.phases;
        self.follow(last, &x, durations, &|x| Self::sinks(&phases[last + 1], &Self::cross(phases, last, x)))
    }

    fn over_times(&mut self, times: &[f64]) -> Option<Outcomes> {
        let start = self.phases[0].space.start();
        if let Some(values) = (times.len() > SINKS.len()).then(|| self.backward()).flatten() {
            let dot = |x: &[f64], values: &Vec<f64>| x.iter().zip(values).map(|(x, value)| x * value).sum();
            return self.follow(0, &start, times, &|x| values.iter().map(|values| dot(x, values)).collect());
        }
        let (end, mut worst) = (self.phases.len() - 1, Accuracy::default());
        let mut outcomes = Vec::new();
        for &time in times {
            self.accuracy = Accuracy::default();
            let x = self.follow(0, &start, &[time], &<[f64]>::to_vec)?.pop()?;
            let x = self.forward(1, Self::cross(self.phases, 0, &x), end)?;
            outcomes.push(Self::sinks(&self.phases[end], &x));
            worst.absolute = worst.absolute.max(self.accuracy.absolute);
            worst.relative = worst.relative.max(self.accuracy.relative);
        }
        self.accuracy = worst;
        Some(outcomes)
    }

    /// From the distribution at the start of the phase `from` to that at the start of `to`.
    fn forward(&mut self, from: usize, mut x: Vec<f64>, to: usize) -> Option<Vec<f64>> {
        for index in from..to {
            let at_end = self.follow(index, &x, &[self.phases[index].duration], &<[f64]>::to_vec)?.pop()?;
            x = Self::cross(self.phases, index, &at_end);
        }
        Some(x)
    }

    /// For each of `SINKS`, the chance to end there from each state in which the formula may be judged.
    fn backward(&mut self) -> Option<Vec<Vec<f64>>> {
        let ending_in = |sink: Sink| {
            let end = &self.phases.last()?.space;
            let mut values = vec![0.0; end.chain.states()];
            values[end.sink(sink)] = 1.0;
            for Phase { space, duration } in self.phases[1..].iter().rev() {
                let (at_start, accuracy) = expectation(&space.chain, &values, *duration, self.aim)?;
                self.accuracy += accuracy;
                let sinks = SINKS.map(|sink| space.sink(sink));
                values = space.entries.iter().chain(&sinks).map(|&state| at_start[state]).collect();
            }
            Some(values)
        };
        SINKS.into_iter().map(ending_in).collect()
    }

    fn follow(
        &mut self,
        index: usize,
        x: &[f64],
        times: &[f64],
        observe: &dyn Fn(&[f64]) -> Vec<f64>,
    ) -> Option<Outcomes> {
        let watch = Watch { times, accumulate: false, observe, aim: self.aim };
        let found = transient(&self.phases[index].space.chain, x, watch)?;
        self.accuracy += found.accuracy;
        self.accuracy.relative += f64::EPSILON * x.len() as f64;
        Some(found.observed)
    }

    /// Carries a distribution from the end of a phase into the next.
    fn cross(phases: &[Phase], index: usize, x: &[f64]) -> Vec<f64> {
        let next = &phases[index + 1].space;
        let (mut crossed, sinks) = (vec![0.0; next.chain.states()], SINKS.map(|sink| next.sink(sink)));
        next.entries.iter().chain(&sinks).zip(x).for_each(|(&state, mass)| crossed[state] += mass);
        crossed
    }

    fn sinks(phase: &Phase, x: &[f64]) -> Vec<f64> {
        SINKS.iter().map(|&sink| x[phase.space.sink(sink)]).collect()
    }
}
