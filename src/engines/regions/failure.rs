//! Paths of the search that cannot go on, and whether the answer hangs on them.

use super::rounded::Wait;
use super::visitor::{Runs, Visitor};
use super::walker::{Path, Search, Walker};
use crate::error::{Error, ErrorKind, Result};
use crate::net::{self, ModeId};
use crate::numeric::digits::decimal;
use crate::reason::Reason;

/// Runs with at most this probability may fail without failing the analysis. The error bound takes them in.
pub const NEGLIGIBLE: f64 = 1e-12;

/// Work and memory are accounted for after so many regions.
const ROUND: usize = 64;

impl<V: Visitor + ?Sized> Search<'_, '_, '_, V> {
    /// After a `wait`: ends a path that has too many events, or whose events pile up or blur.
    #[inline]
    pub(super) fn keep_pace(&mut self, wait: &Wait) -> Result<bool> {
        let Walker { automaton, history, events, regions, .. } = &mut *self.walker;
        let (Path { time, runs, .. }, limits) = (&self.path, &automaton.limits);
        history.extend(events.last().map(|&event| (time.value, event)));
        if history.len() > limits.events {
            return Err(limits.exceeded("events", "one run has", "events"));
        }
        if *regions > limits.regions {
            return Err(limits.exceeded("regions", "the stochastic time diagram has", "regions"));
        }
        let s = runs.span.middle();
        let (now, is_round) = (time.value.at(s), *regions % ROUND == 0);
        let recent = history.iter().rev().take(1000).map(|(time, event)| (time.at(s), *event));
        let is_short = wait.value.at(s) <= net::ZENO_STEP * now && !events.is_empty();
        let error = is_short.then(|| net::zeno(automaton.instance, recent)).flatten();
        let is_unresolved = runs.are_unresolved(now / history.len().max(1) as f64);
        let error = error.or_else(|| is_unresolved.then(|| net::unresolved(automaton.instance, events)));
        self.path.depth = history.len();
        if is_round {
            self.pay()?;
        }
        error.map_or(Ok(true), |error| self.fail(error, None))
    }

    #[cold]
    fn pay(&mut self) -> Result<()> {
        let Walker { automaton, values, saved, branches, .. } = &mut *self.walker;
        let own = size_of_val(&saved[..]) + size_of_val(&self.forks[..]) + 200 * branches.all.len();
        automaton.spend(ROUND * (1000 + 2 * values.len()), own + self.visitor.bytes())
    }

    pub(super) fn second_delay(&self, transition: usize) -> Error {
        let instance = self.walker.automaton.instance;
        let declaration = instance.net.transitions[transition].declaration;
        let mut error = instance.refusal(declaration, |transition| Reason::SecondDelay { transition });
        if self.path.runs.owner == Some(transition) {
            let hint = "it draws a new delay each time; mark it `once` if it should fire only once";
            error.diagnostics[0].hint = Some(hint.to_owned());
        }
        error
    }

    /// Ends a path that cannot go on. That fails the analysis if the answer hangs on it.
    #[cold]
    pub(super) fn fail(&mut self, error: Error, mode: Option<ModeId>) -> Result<bool> {
        let (Path { runs, mark, .. }, time, walker) = (self.path, self.path.time.value, &mut *self.walker);
        let (instance, known) = (walker.automaton.instance, walker.cut_off.len());
        runs.span.pieces(|span| {
            let mut piece = Runs { span: *span, ..runs };
            if !self.visitor.salvage(mark, &mut walker.automaton, &mut piece, time, mode) {
                walker.cut_off.push(piece.unbounded(self.walk.widest));
            }
            *span = piece.span;
        });
        // Reaching a limit takes long, so it is not risked again on path after path.
        let is_fatal = self.walk.only.is_some() || error.kind == ErrorKind::Limit;
        let likely = |runs: &&Runs| is_fatal || runs.probability(instance) > NEGLIGIBLE;
        let Some(failed) = walker.cut_off[known..].iter().find(likely) else { return Ok(false) };
        let owner = failed.owner.map(|owner| &instance.net.transitions[owner]);
        let typical =
            failed.distribution(instance).map_or(0.0, |it| it.median(failed.span.from, failed.span.to));
        let mut error = net::at_time(error, time.at(typical));
        if let Some(owner) = owner.filter(|_| time.slope != 0.0 && error.kind == ErrorKind::Meaningless) {
            error.diagnostics[0].message +=
                &format!(" (where `{}` takes {})", instance.name(owner.declaration), decimal(typical));
        }
        Err(error)
    }
}
