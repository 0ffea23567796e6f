//! One moment within an instant: which transitions may fire next, and what one firing does.

use smallvec::SmallVec;

use super::marking::Flag;
use super::mode::STATUS;
use super::{Automaton, ModeId, Run, Side};
use crate::error::{Diagnostic, ErrorKind, Result, decimal};
use crate::model::{Delay, Domain, Memory, Transition, Variable};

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
pub struct Moment {
    pub mode: ModeId,
    /// By transition. A clock that is not listed is as it was, and has not run out.
    pub clocks: SmallVec<[(usize, Clock); 4]>,
}

impl Moment {
    pub fn clock(&self, transition: usize) -> Option<Clock> {
        self.clocks.binary_search_by_key(&transition, |it| it.0).ok().map(|found| self.clocks[found].1)
    }

    pub fn set(&mut self, transition: usize, clock: Clock) {
        match self.clocks.binary_search_by_key(&transition, |it| it.0) {
            Ok(found) => self.clocks[found].1 = clock,
            Err(gap) => self.clocks.insert(gap, (transition, clock)),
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

    /// Whether a transition is enabled with the tokens `row` and the levels of `moment`.
    ///
    /// `before` is the mode in which time last passed. A ripe transition may still go by its sides.
    fn may_fire(&self, index: usize, row: &[u32], moment: &Moment, before: Option<ModeId>) -> Result<bool> {
        let now = moment.mode;
        if !self.markings.has_concession(row, index) {
            return Ok(false);
        }
        if self.guard_holds(index, row, self.modes[now].motion, &|threshold| self.sides(now)[threshold])? {
            return Ok(true);
        }
        let Some(before) = before.filter(|_| moment.clock(index) == Some(Clock::Ripe)) else {
            return Ok(false);
        };
        // What tokens have changed is no tank guard's end.
        let unmoved = |threshold: usize| self.forms(before)[threshold] == self.forms(now)[threshold];
        let rates = if self.tokens(before) == self.tokens(now) { before } else { now };
        let side = |threshold| self.sides(if unmoved(threshold) { before } else { now })[threshold];
        self.guard_holds(index, row, self.modes[rates].motion, &side)
    }

    /// The transitions of the highest rank that may fire now. With none, time passes.
    pub(super) fn rivals(&self, moment: &Moment, before: Option<ModeId>) -> Result<Rivals> {
        let transitions = &self.instance.net.transitions;
        let enabled = self.enabled(moment.mode);
        let mut rivals: Rivals = Rivals::new();
        enabled
            .iter()
            .filter(|&&index| transitions[index].is_instant())
            .for_each(|&index| rivals.push(index));
        for index in moment.due() {
            let row = self.markings.row(self.modes[moment.mode].marking);
            if enabled.binary_search(&index).is_ok() || self.may_fire(index, row, moment, before)? {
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

    /// Drops the clock of each `restart` or `replay` transition that was running and that `row` disables.
    #[inline]
    pub(super) fn drop_disabled(
        &self,
        row: &[u32],
        moment: &mut Moment,
        before: Option<ModeId>,
    ) -> Result<()> {
        for &index in before.filter(|_| self.modes.clocks_drop).map_or(&[][..], |before| self.enabled(before))
        {
            let dropped = match self.instance.net.transitions[index].memory {
                Memory::Resume => continue,
                Memory::Restart => Clock::Fresh,
                Memory::Replay => Clock::Replayed,
            };
            if moment.clock(index).is_none_or(|clock| clock == Clock::Ripe)
                && !self.may_fire(index, row, moment, before)?
            {
                moment.set(index, dropped);
            }
        }
        Ok(())
    }

    pub(super) fn fire(
        &mut self,
        index: usize,
        moment: &mut Moment,
        before: Option<ModeId>,
        run: &mut dyn Run,
    ) -> Result<()> {
        let transition = &self.instance.net.transitions[index];
        let old = self.modes[moment.mode].marking;
        let mut row: SmallVec<[u32; 64]> = SmallVec::from_slice(self.markings.row(old));
        if !transition.is_instant() {
            moment.set(index, Clock::Fresh);
        }
        transition.inputs.iter().for_each(|arc| row[arc.place] -= arc.weight);
        if self.markings.thresholds_move && self.modes.clocks_drop {
            moment.mode = self.remark(moment.mode, &row, run)?;
        }
        self.drop_disabled(&row, moment, before)?;
        for arc in &transition.outputs {
            row[arc.place] = match row[arc.place].checked_add(arc.weight) {
                Some(tokens) => tokens,
                None => {
                    let tokens = f64::from(row[arc.place]) + f64::from(arc.weight);
                    self.admit(tokens, Domain::Count, "the tokens in an output place", transition)? as u32
                }
            };
        }
        if !transition.updates.is_empty() {
            let added = row.clone();
            for (place, update) in &transition.updates {
                let tokens = update.eval(&|variable| self.markings.read(&added, variable));
                row[*place] = self.admit(tokens, Domain::Count, "a `set`", transition)? as u32;
            }
        }
        if transition.once {
            self.markings.set(&mut row, index, Flag::Spent, true);
        }
        moment.mode = self.remark(moment.mode, &row, run)?;
        self.drop_disabled(&row, moment, before)
    }

    /// The mode that differs from `mode` in its marking, and in the sides of thresholds that move with it.
    pub(super) fn remark(&mut self, mode: ModeId, row: &[u32], run: &mut dyn Run) -> Result<ModeId> {
        let (old, new) = (self.modes[mode].marking, self.markings.intern(row));
        let mut key: SmallVec<[u8; 128]> = SmallVec::from_slice(self.modes.key(mode));
        if self.markings.thresholds_move {
            let sides = &mut key[STATUS + self.instance.net.tanks.len()..];
            for (threshold, (was, form)) in
                self.markings.forms(old).iter().zip(self.markings.forms(new)).enumerate()
            {
                if was != form {
                    self.require_defined(threshold, new)?;
                    sides[threshold] = run.side(form) as u8;
                    self.consulted = true;
                }
            }
        }
        self.mode(new, &mut key, run)
    }

    pub(super) fn require_defined(&self, threshold: usize, marking: usize) -> Result<()> {
        let form = &self.markings.forms(marking)[threshold];
        if form.bound.is_nan() || form.terms.iter().any(|(_, weight)| weight.is_nan()) {
            let net = &self.instance.net;
            return Err(self
                .markings
                .undefined("a threshold", net.tanks[net.thresholds[threshold].terms[0].0].declaration));
        }
        Ok(())
    }
}
