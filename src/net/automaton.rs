//! The automaton's stores, and what an engine reads from them.

use std::cell::OnceCell;

use super::independence::Footprints;
use super::instant::Instants;
use super::interner::Slice;
use super::marking::Markings;
use super::mode::Modes;
use super::motion::Motions;
use super::{Crossing, Curved, Form, ModeId, Side, Truth};
use crate::error::Result;
use crate::limits::Limits;
use crate::model::{Expr, Instance, Variable};
use crate::note::Note;

/// The modes of a net and the instants that lead from one to the next, each worked out when first needed.
///
/// Its errors do not know the time: pass them through [`at_time`](super::at_time).
pub struct Automaton<'a> {
    pub instance: &'a Instance,
    pub(super) limits: Limits,
    pub(super) markings: Markings<'a>,
    pub(super) motions: Motions<'a>,
    pub(super) modes: Modes,
    pub(super) instants: Instants,
    pub(super) footprints: OnceCell<Footprints>,
    /// Whether what is being worked out has asked for a level or a random number, and so cannot be kept.
    pub(super) consulted: bool,
}

impl<'a> Automaton<'a> {
    pub fn new(instance: &'a Instance, limits: &Limits) -> Self {
        Self {
            instance,
            limits: *limits,
            markings: Markings::new(instance),
            motions: Motions::new(instance),
            modes: Modes::new(&instance.net),
            instants: Instants::new(),
            footprints: OnceCell::new(),
            consulted: false,
        }
    }

    /// The tokens in each place.
    pub fn tokens(&self, mode: ModeId) -> &[u32] {
        &self.markings.row(self.modes[mode].marking)[..self.instance.net.places.len()]
    }

    /// The enabled transitions. In the mode of an outcome these are the clocks that run, and none has run out.
    #[inline]
    pub fn enabled(&self, mode: ModeId) -> &[usize] {
        self.modes[mode].enabled.of(&self.modes.enabled)
    }

    /// The actual rate of each flow.
    pub fn rates(&self, mode: ModeId) -> &[f64] {
        self.motions.rates(self.modes[mode].motion)
    }

    /// What the flows add to each tank per unit of time. A `curved` tank loses k·√V besides.
    pub fn drifts(&self, mode: ModeId) -> &[f64] {
        self.motions.drifts(self.modes[mode].motion)
    }

    /// The tanks whose levels move in a straight line, with their drifts.
    #[inline]
    pub fn moving(&self, mode: ModeId) -> &[(usize, f64)] {
        self.modes[mode].moving.of(&self.modes.moving)
    }

    /// The tanks that an outlet drains and that do not stand still.
    #[inline]
    pub fn curved(&self, mode: ModeId) -> &[Curved] {
        self.modes[mode].curved.of(&self.modes.curved)
    }

    /// The bounds and thresholds that levels are heading for, but for those that involve a curved tank.
    #[inline]
    pub fn crossings(&self, mode: ModeId) -> &[Crossing] {
        self.modes[mode].crossings.of(&self.modes.crossings)
    }

    /// Each threshold in this mode's marking.
    pub fn forms(&self, mode: ModeId) -> &[Form] {
        self.markings.forms(self.modes[mode].marking)
    }

    /// The side of each threshold that the levels are on while time passes in this mode.
    pub fn sides(&self, mode: ModeId) -> &[Side] {
        self.modes.sides_after(mode)
    }

    /// The value of a variable, given the levels: at the instant that enters `mode`, or later in it.
    #[inline]
    pub fn read(
        &self,
        mode: ModeId,
        entering: bool,
        level: &dyn Fn(usize) -> f64,
        variable: Variable,
    ) -> f64 {
        match variable {
            Variable::Level(tank) => level(tank),
            Variable::Side(threshold) if entering => self.modes.side_at(mode, threshold).sign(),
            Variable::Side(threshold) => self.sides(mode)[threshold].sign(),
            Variable::Rate(flow) => self.rates(mode)[flow],
            _ => self.markings.read(self.markings.row(self.modes[mode].marking), variable),
        }
    }

    /// The value of one of the query's expressions, as `read` gives its variables.
    pub fn value(
        &self,
        expr: &Expr,
        mode: ModeId,
        entering: bool,
        level: &dyn Fn(usize) -> f64,
    ) -> Result<f64> {
        let value = expr.eval(&|variable| self.read(mode, entering, level, variable));
        if value.is_nan() {
            return Err(self.markings.undefined("the query", self.instance.query()?.declaration));
        }
        Ok(value)
    }

    /// The truth of each of the query's propositions.
    #[inline]
    pub fn truths(&mut self, mode: ModeId) -> Result<&[Truth]> {
        let truths = match self.modes[mode].truths {
            Some(truths) => truths,
            None => self.judge(mode)?,
        };
        Ok(truths.of(&self.modes.truths))
    }

    pub(super) fn truth(&self, proposition: &Expr, mode: ModeId) -> Result<Truth> {
        let holds =
            |entering| self.value(proposition, mode, entering, &|_| f64::NAN).map(|value| value != 0.0);
        let after = holds(false)?;
        Ok(Truth { at: if self.modes[mode].touches { holds(true)? } else { after }, after })
    }

    fn judge(&mut self, mode: ModeId) -> Result<Slice> {
        let start = self.modes.truths.len();
        for proposition in &self.instance.query()?.propositions {
            let truth = self.truth(proposition, mode)?;
            self.modes.truths.push(truth);
        }
        let truths = Slice::since(start, &self.modes.truths);
        Ok(*self.modes[mode].truths.insert(truths))
    }

    /// What the user should know about the states reached so far.
    pub fn notes(&self) -> Vec<Note> {
        self.markings.notes()
    }

    /// Roughly the memory in use. A net whose markings never repeat needs a new automaton now and then.
    pub fn bytes(&self) -> usize {
        self.markings.bytes() + self.motions.bytes() + self.modes.bytes() + self.instants.bytes()
    }
}
