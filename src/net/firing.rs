//! One state within an instant: which transitions may fire next, and what one firing does.

use smallvec::SmallVec;

use super::key;
use super::marking::Flag;
use super::{Automaton, ModeId, Run, Side};
use crate::error::{Diagnostic, ErrorKind, Result};
use crate::model::{Delay, Domain, Memory, Transition, Variable};
use crate::numeric::digits::decimal;

/// What this instant has done to a transition's clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Clock {
    /// It ran out just now, so the transition fires even if its tank guard ends now.
    Ripe,
    /// It ran out at an earlier instant.
    Overdue,
    /// It is back at 0, with the same delay.
    Replayed,
    /// It is back at 0, and a random delay is drawn anew.
    Fresh,
}

/// The state between two firings of one instant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct InstantState {
    pub mode: ModeId,
    /// The mode in which time last passed.
    pub before: Option<ModeId>,
    /// By transition. A clock that is not listed is as it was, and has not run out.
    pub clocks: SmallVec<[(usize, Clock); 4]>,
}

impl InstantState {
    pub fn clock(&self, transition: usize) -> Option<Clock> {
        self.clocks.iter().find(|it| it.0 == transition).map(|it| it.1)
    }

    #[inline(always)]
    pub fn set(&mut self, transition: usize, clock: Clock) {
        match self.clocks.iter_mut().enumerate().find(|(_, it)| it.0 >= transition) {
            Some((_, own)) if own.0 == transition => own.1 = clock,
            Some((gap, _)) => self.clocks.insert(gap, (transition, clock)),
            None => self.clocks.push((transition, clock)),
        }
    }

    pub fn due(&self) -> impl Iterator<Item = usize> {
        self.clocks.iter().filter(|it| matches!(it.1, Clock::Ripe | Clock::Overdue)).map(|it| it.0)
    }
}

/// Transitions in the order of the file.
pub type Rivals = SmallVec<[usize; 4]>;

/// The higher fires first.
fn rank(transition: &Transition) -> (u8, f64) {
    let kind = match transition.delay {
        Delay::Immediate => 2,
        Delay::Timed(_) => 1,
        Delay::Random(_) => 0,
    };
    (kind, transition.priority)
}

impl Automaton<'_> {
    #[inline]
    pub(super) fn guard_holds(
        &self,
        index: usize,
        row: &[u32],
        motion: usize,
        side: &dyn Fn(usize) -> Side,
    ) -> Result<bool> {
        let transition = &self.instance.net.transitions[index];
        let value = transition.guard.eval(&|variable| match variable {
            Variable::Side(threshold) => side(threshold).sign(),
            Variable::Rate(flow) => self.motions.rates(motion)[flow],
            _ => self.markings.read(row, variable),
        });
        if value.is_nan() {
            Err(self.markings.undefined("the guard", transition.declaration))
        } else {
            Ok(value != 0.0)
        }
    }

    /// Whether a transition is enabled with the tokens `row` and the levels of `state`.
    ///
    /// A ripe transition may still go by the sides before the instant.
    #[inline(never)]
    fn may_fire(&self, index: usize, row: &[u32], state: &InstantState) -> Result<bool> {
        let now = state.mode;
        if !self.markings.has_concession(row, index) {
            return Ok(false);
        }
        if self.guard_holds(index, row, self.modes[now].motion, &|threshold| self.side(now, threshold))? {
            return Ok(true);
        }
        let Some(before) = state.before.filter(|_| state.clock(index) == Some(Clock::Ripe)) else {
            return Ok(false);
        };
        // What tokens have changed is no tank guard's end.
        let unmoved =
            |threshold: usize| self.hyperplanes(before)[threshold] == self.hyperplanes(now)[threshold];
        let rates = if self.tokens(before) == self.tokens(now) { before } else { now };
        let side = |threshold| self.side(if unmoved(threshold) { before } else { now }, threshold);
        self.guard_holds(index, row, self.modes[rates].motion, &side)
    }

    /// The transitions of the highest rank that may fire now. With none, time passes.
    #[inline(always)]
    pub(super) fn rivals(&self, state: &InstantState) -> Result<Rivals> {
        let transitions = &self.instance.net.transitions;
        let enabled = self.enabled(state.mode);
        let mut rivals = Rivals::new();
        if self.modes[state.mode].vanishing {
            enabled
                .iter()
                .filter(|&&index| transitions[index].is_instant())
                .for_each(|&index| rivals.push(index));
        }
        for index in state.due() {
            let row = || self.markings.row(self.modes[state.mode].marking);
            if enabled.contains(&index) || self.may_fire(index, row(), state)? {
                rivals.push(index);
            }
        }
        if rivals.len() > 1 {
            let ranks = rivals.iter().map(|&index| rank(&transitions[index]));
            let highest = ranks.reduce(|a, b| if b > a { b } else { a });
            rivals.retain(|index| Some(rank(&transitions[*index])) == highest);
            rivals.sort_unstable();
        }
        Ok(rivals)
    }

    /// The probability that each of `rivals` wins. Where all weigh 0, they count alike.
    pub(super) fn chances(&self, rivals: &[usize], mode: ModeId) -> Result<SmallVec<[f64; 4]>> {
        let row = self.markings.row(self.modes[mode].marking);
        let mut weights = SmallVec::new();
        for transition in rivals.iter().map(|&index| &self.instance.net.transitions[index]) {
            let weight = transition.weight.eval(&|variable| self.markings.read(row, variable));
            weights.push(self.admit(weight, Domain::NonNegative, "the weight", transition)?);
        }
        let total: f64 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| {
            *weight = if total > 0.0 { *weight / total } else { 1.0 / rivals.len() as f64 }
        });
        Ok(weights)
    }

    fn admit(&self, value: f64, domain: Domain, what: &str, transition: &Transition) -> Result<f64> {
        if value.is_nan() {
            return Err(self.markings.undefined(what, transition.declaration));
        }
        domain.admit(value).map_err(|rule| {
            let name = self.instance.name(transition.declaration);
            let message = format!("{what} of `{name}` must {rule}, but is {}", decimal(value));
            self.instance.error(ErrorKind::Meaningless, transition.declaration, Diagnostic::error(message))
        })
    }

    /// The clocks that ran up to this instant.
    pub(super) fn were_running(&self, state: &InstantState) -> &[usize] {
        state.before.map_or(&[], |before| self.enabled(before))
    }

    /// Drops the clock of each `restart` or `replay` transition that was running and that the tokens disable:
    /// those of the draft if `midway`, or else those of the state.
    pub(super) fn drop_disabled(&self, midway: bool, state: &mut InstantState) -> Result<()> {
        let rows = &self.markings.rows;
        let row = if midway { rows.draft() } else { rows.row(self.modes[state.mode].marking) };
        for &index in self.were_running(state) {
            let dropped = match self.instance.net.transitions[index].memory {
                Memory::Resume => continue,
                Memory::Restart => Clock::Fresh,
                Memory::Replay => Clock::Replayed,
            };
            if state.clock(index).is_none_or(|clock| clock == Clock::Ripe)
                && !self.may_fire(index, row, state)?
            {
                state.set(index, dropped);
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn fire(&mut self, index: usize, state: &mut InstantState, run: &mut dyn Run) -> Result<()> {
        let transition = &self.instance.net.transitions[index];
        if !transition.is_instant() {
            state.set(index, Clock::Fresh);
        }
        let row = self.markings.rows.start(Some(self.modes[state.mode].marking));
        transition.inputs.iter().for_each(|arc| row[arc.place] -= arc.weight);
        if self.modes.clocks_drop {
            if self.markings.thresholds_move {
                state.mode = self.remark(state.mode, run)?;
                self.markings.rows.start(Some(self.modes[state.mode].marking));
            }
            self.drop_disabled(true, state)?;
        }
        for arc in &transition.outputs {
            let tokens = &mut self.markings.rows.draft_mut()[arc.place];
            let sum = f64::from(*tokens) + f64::from(arc.weight);
            match tokens.checked_add(arc.weight) {
                Some(sum) => *tokens = sum,
                None => _ = self.admit(sum, Domain::Count, "the tokens in an output place", transition)?,
            }
        }
        if !transition.updates.is_empty() {
            let added = self.markings.rows.draft().to_vec();
            for (place, update) in &transition.updates {
                let tokens = update.eval(&|variable| self.markings.read(&added, variable));
                self.markings.rows.draft_mut()[*place] =
                    self.admit(tokens, Domain::Count, "a `set`", transition)? as u32;
            }
        }
        if transition.once {
            self.markings.set(index, Flag::Spent, true);
        }
        state.mode = self.remark(state.mode, run)?;
        if self.modes.clocks_drop { self.drop_disabled(false, state) } else { Ok(()) }
    }

    /// The mode that differs from `mode` in the drafted marking, and in the sides of thresholds that move with it.
    #[inline(always)]
    pub(super) fn remark(&mut self, mode: ModeId, run: &mut dyn Run) -> Result<ModeId> {
        let (old, new) = (self.modes[mode].marking, self.markings.intern());
        self.modes.keys.start(Some(self.modes[mode].key));
        if self.markings.thresholds_move {
            self.move_thresholds(old, new, run)?;
        }
        self.mode(new, run)
    }

    #[inline(never)]
    fn move_thresholds(&mut self, old: usize, new: usize, run: &mut dyn Run) -> Result<()> {
        let hyperplanes = self.markings.hyperplanes(old).iter().zip(self.markings.hyperplanes(new));
        for (threshold, (_, plane)) in hyperplanes.enumerate().filter(|(_, (was, plane))| was != plane) {
            self.require_defined(threshold, new)?;
            key::set_side(self.modes.keys.draft_mut(), threshold, run.side(plane));
            self.consulted = true;
        }
        Ok(())
    }

    pub(super) fn require_defined(&self, threshold: usize, marking: usize) -> Result<()> {
        let plane = &self.markings.hyperplanes(marking)[threshold];
        if plane.bound.is_nan() || plane.terms.iter().any(|(_, weight)| weight.is_nan()) {
            let net = &self.instance.net;
            return Err(self
                .markings
                .undefined("a threshold", net.tanks[net.thresholds[threshold].terms[0].0].declaration));
        }
        Ok(())
    }
}
