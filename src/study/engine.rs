//! The one place that picks an engine.

use super::{Progress, Study};
use crate::engines::{classes, markov, regions, simulation};
use crate::error::{Error, ErrorKind, Result, beyond_first_screen};
use crate::estimate::{Curve, Method};
use crate::limits::Limits;
use crate::model::Instance;

/// A query's answer at some times, and how it came about.
pub(super) struct Solved {
    pub curve: Curve,
    pub method: Method,
    pub runs: Option<u64>,
    /// The verdict of simulation's sequential test.
    pub sampled_verdict: Option<bool>,
}

impl Solved {
    pub fn exact(method: Method, curve: Curve) -> Self {
        Self { curve, method, runs: None, sampled_verdict: None }
    }
}

/// What one analysis may use.
#[derive(Clone, Copy)]
pub(super) struct Share<'a> {
    /// With `None`, as many as the options allow. Counting the cores takes longer than many an analysis.
    pub threads: Option<usize>,

    pub progress: Progress<'a>,
}

impl Study {
    /// Answers the query at each of the ascending `times`.
    ///
    /// If `plain`, only plain runs are sampled, which the neighbours in a sweep then have in common.
    /// `by_regions` stands in for the region engine, so that a sweep can keep its satisfying set.
    pub(super) fn run(
        &self,
        instance: &Instance,
        times: &[f64],
        share: Share,
        plain: bool,
        by_regions: &mut dyn FnMut() -> Result<Curve>,
    ) -> Result<Solved> {
        let limits = &self.options.limits;
        let mut attempt = |method: Method| match method {
            Method::Regions => by_regions().map(|curve| Solved::exact(method, curve)),
            Method::Classes => {
                beyond_first_screen()?;
                classes::solve(instance, times, &self.class_limits())
                    .map(|curve| Solved::exact(method, curve))
            }
            Method::Markov => {
                beyond_first_screen()?;
                markov::solve(instance, times, limits).map(|curve| Solved::exact(method, curve))
            }
            Method::Simulation => self.simulate(instance, times, share, plain),
        };
        if let Some(method) = self.options.method {
            return attempt(method);
        }
        let exact: &[Method] =
            if instance.plant.is_some() { &[Method::Markov] } else { &[Method::Regions, Method::Classes] };
        let mut refusals = Vec::new();
        for &method in exact {
            match attempt(method) {
                Err(error) if matches!(error.kind, ErrorKind::NotApplicable | ErrorKind::Limit) => {
                    refusals.push((method, error));
                }
                solved => {
                    // That an exact engine stood in for another is only news where the first ran out of room.
                    refusals.retain(|(_, error)| error.kind == ErrorKind::Limit);
                    return solved.map(|solved| explained(solved, &refusals));
                }
            }
        }
        attempt(Method::Simulation).map(|solved| explained(solved, &refusals))
    }

    /// [`Self::run`], with nothing kept for later.
    pub(super) fn run_once(&self, instance: &Instance, times: &[f64], share: Share) -> Result<Solved> {
        self.run(instance, times, share, false, &mut || regions::solve(instance, times, &self.options.limits))
    }

    /// The default limit is for giving up early and simulating. Who asks for state classes would rather wait.
    fn class_limits(&self) -> Limits {
        let mut limits = self.options.limits;
        if self.options.method.is_some() && limits.classes == Limits::default().classes {
            limits.classes *= 10;
        }
        limits
    }

    fn simulate(&self, instance: &Instance, times: &[f64], share: Share, plain: bool) -> Result<Solved> {
        beyond_first_screen()?;
        let options =
            self.options.sampling(self.seed(), share.threads.unwrap_or_else(|| self.options.thread_count()));
        let progress = |_runs: u64, done: f64| (share.progress)(done);
        let solve = if plain { simulation::solve_plainly } else { simulation::solve };
        let sampled = solve(instance, times, &options, &self.options.limits, &progress)?;
        let method = Method::Simulation;
        Ok(Solved { curve: sampled.curve, method, runs: Some(sampled.runs), sampled_verdict: sampled.holds })
    }
}

/// Puts before the notes why each of the engines that were tried first gave no answer.
fn explained(mut solved: Solved, refusals: &[(Method, Error)]) -> Solved {
    let reasons = refusals.iter().map(|(method, error)| {
        let (name, cause) = (method.name(), error.message());
        match error.diagnostics.first().and_then(|diagnostic| diagnostic.hint.as_ref()) {
            Some(hint) if error.kind == ErrorKind::Limit => format!("`{name}` gave up: {cause}; {hint}"),
            _ => format!("`{name}` does not apply: {cause}"),
        }
    });
    solved.curve.notes.splice(0..0, reasons);
    solved
}
