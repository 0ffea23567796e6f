//! Follows one run of a plant until a formula is decided.

use rand_xoshiro::SplitMix64;

use crate::error::Result;
use crate::logic::{Edge, Plain, Satisfaction, Signals, contains};
use crate::model::{Measure, Query};
use crate::net::Truth;
use crate::repair::{Program, Run};

/// Is shown each state of a run, with the time at which it begins.
type Witness<'w> = Option<&'w mut dyn FnMut(f64, &[u16])>;

pub(super) struct Verdict<'a> {
    satisfaction: Satisfaction<'a, Plain>,
    signals: Signals<f64>,
    truths: Vec<Truth>,
    times: &'a [f64],
    /// The last time that the formula looks at.
    reach: f64,
}

impl<'a> Verdict<'a> {
    /// `None` unless the query is a probability.
    pub fn new(query: &'a Query, times: &'a [f64]) -> Option<Self> {
        let Measure::Probability(formula) = &query.measure else { return None };
        let [first, last] = [times.first(), times.last()].map(|time| time.copied().unwrap_or(0.0));
        Some(Self {
            satisfaction: Satisfaction::new(formula, first, last),
            signals: Signals::new(query.propositions.len()),
            truths: vec![Truth { at: false, after: false }; query.propositions.len()],
            times,
            reach: last + formula.lookahead(),
        })
    }

    /// Writes 1 or 0 for each time. `program` evaluates the query's propositions.
    pub fn follow(
        &mut self,
        run: &mut Run<SplitMix64>,
        program: &mut Program,
        values: &mut [f64],
        mut witness: Witness,
    ) -> Result<()> {
        self.signals.rewind(0);
        // Judging takes time in proportion to the flips so far, so it is tried ever more rarely.
        let mut due = 0;
        loop {
            if let Some(witness) = &mut witness {
                witness(run.since, &run.state);
                due = 0;
            }
            if run.until > run.since {
                program.run(&run.state);
                for (proposition, truth) in self.truths.iter_mut().enumerate() {
                    let holds = program.holds(proposition)?;
                    *truth = Truth { at: holds, after: holds };
                }
                self.signals.observe(run.since, &self.truths);
            }
            let set = if run.until > self.reach {
                Some(self.satisfaction.conclude(&mut Plain, &self.signals))
            } else if self.signals.count() >= due {
                due = self.signals.count() * 9 / 8 + 1;
                self.satisfaction.decide(&mut Plain, &self.signals, Edge::before(run.until))
            } else {
                None
            };
            if let Some(set) = set {
                for (value, &time) in values.iter_mut().zip(self.times) {
                    *value = contains(&mut Plain, set, time).into();
                }
                return Ok(());
            }
            run.step()?;
        }
    }
}
