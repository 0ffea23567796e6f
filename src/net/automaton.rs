//! The automaton's stores, and what an engine reads from them.

use std::cell::OnceCell;

use super::independence::Footprints;
use super::instant::Instants;
use super::interner::{Interner, Slice};
use super::marking::Markings;
use super::mode::Modes;
use super::motion::Motions;
use super::{Crossing, Curved, Hyperplane, ModeId, Side, Truth};
use crate::error::Result;
use crate::limits::Limits;
use crate::model::{Expr, Instance, Variable};
use crate::note::Note;
use crate::numeric::Ball;

/// The modes of a net and the instants that lead from one to the next, each worked out when first needed.
///
/// Its errors do not know the time: pass them through [`at_time`](super::at_time).
pub struct Automaton<'a> {
    pub instance: &'a Instance,
    pub limits: Limits,
    /// The operations that it and its engine have spent.
    pub work: u64,
    pub(super) markings: Markings<'a>,
    pub(super) motions: Motions,
    pub(super) modes: Modes,
    pub(super) instants: Instants,
    pub(super) footprints: OnceCell<Footprints>,
    /// Whether what is being worked out has asked for a level or a random number, and so cannot be kept.
    pub(super) consulted: bool,
}

/// What an automaton has found, kept for another instance that has the same modes.
pub struct Explored {
    markings: (Interner<u32>, Vec<Hyperplane>),
    motions: Motions,
    modes: Modes,
    instants: Instants,
}

impl Explored {
    /// Notes that the next instance has other nominal rates.
    pub fn outdate_rates(&mut self) {
        self.motions.outdated = true;
    }
}

impl<'a> Automaton<'a> {
    pub fn new(instance: &'a Instance, limits: &Limits) -> Self {
        Self::resume(&mut None, instance, limits)
    }

    /// Starts from what has been `explored`, which must hold for this instance.
    pub fn resume(explored: &mut Option<Explored>, instance: &'a Instance, limits: &Limits) -> Self {
        let (net, limits, footprints, consulted) = (&instance.net, *limits, OnceCell::new(), false);
        let Some(Explored { markings, motions, modes, instants }) = explored.take() else {
            let (markings, motions) = (Markings::new(instance, None), Motions::new(net));
            let (modes, instants) = (Modes::new(net), Instants::new());
            return Self {
                instance,
                limits,
                work: 0,
                markings,
                motions,
                modes,
                instants,
                footprints,
                consulted,
            };
        };
        let markings = Markings::new(instance, Some(markings));
        Self { instance, limits, work: 0, markings, motions, modes, instants, footprints, consulted }
    }

    /// Makes no events of the thresholds that only the query reads. It must not have started with them.
    pub fn ignore_query_thresholds(&mut self) {
        self.modes.watched = self.instance.net.steering_thresholds;
    }

    #[inline(always)]
    pub fn into_explored(self) -> Explored {
        let Automaton { markings, motions, modes, instants, .. } = self;
        Explored { markings: (markings.rows, markings.hyperplanes), motions, modes, instants }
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
        self.motions.drifts_and_coefficients(self.modes[mode].motion).0
    }

    /// The tanks whose levels move in a straight line, with their drifts.
    #[inline]
    pub fn moving(&self, mode: ModeId) -> &[(usize, f64)] {
        self.modes[mode].moving.of(&self.motions.moving)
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
    pub fn hyperplanes(&self, mode: ModeId) -> &[Hyperplane] {
        self.markings.hyperplanes(self.modes[mode].marking)
    }

    /// The side of a threshold that the levels are on while time passes in this mode.
    pub fn side(&self, mode: ModeId, threshold: usize) -> Side {
        self.modes.side(mode, false, threshold)
    }

    /// The value of an expression in `mode`, or NaN, given the sides and the levels.
    #[inline]
    pub fn evaluate(
        &self,
        expr: &Expr,
        mode: ModeId,
        side: &dyn Fn(usize) -> Side,
        level: &dyn Fn(usize) -> f64,
    ) -> f64 {
        expr.eval(&|variable| match variable {
            Variable::Level(tank) => level(tank),
            Variable::Side(threshold) => side(threshold).sign(),
            Variable::Rate(flow) => self.rates(mode)[flow],
            _ => self.markings.read(self.markings.row(self.modes[mode].marking), variable),
        })
    }

    /// The value of one of the query's expressions: at the instant that enters `mode`, or later in it.
    #[inline]
    pub fn value(
        &self,
        expr: &Expr,
        mode: ModeId,
        entering: bool,
        level: &dyn Fn(usize) -> f64,
    ) -> Result<f64> {
        let value = self.evaluate(expr, mode, &|threshold| self.modes.side(mode, entering, threshold), level);
        if value.is_nan() {
            return Err(self.markings.undefined("the query", self.instance.query()?.declaration));
        }
        Ok(value)
    }

    /// Holds the values of such an expression while each level stays in its ball.
    pub fn enclose(&self, expr: &Expr, mode: ModeId, entering: bool, level: &dyn Fn(usize) -> Ball) -> Ball {
        let side = |threshold| self.modes.side(mode, entering, threshold);
        expr.enclose(&|variable| match variable {
            Variable::Level(tank) => level(tank).above_zero(),
            _ => Ball::exact(self.evaluate(&Expr::Variable(variable), mode, &side, &|_| f64::NAN)),
        })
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

    #[inline]
    pub(super) fn truth(&self, proposition: &Expr, mode: ModeId) -> Result<Truth> {
        let holds =
            |entering| self.value(proposition, mode, entering, &|_| f64::NAN).map(|value| value != 0.0);
        let after = holds(false)?;
        Ok(Truth { at: if self.modes[mode].touches { holds(true)? } else { after }, after })
    }

    #[inline(never)]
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
        let mut notes = self.markings.notes();
        notes.extend(self.motions.note(self.instance));
        notes
    }

    /// Its notes, or else the `earlier` ones of an automaton that it has replaced.
    pub fn notes_or(&self, earlier: &[Note]) -> Vec<Note> {
        Some(self.notes()).filter(|notes| !notes.is_empty()).unwrap_or_else(|| earlier.to_vec())
    }

    /// The share by which any drift so far may be off. It grows where flows almost cancel.
    #[inline]
    pub fn roughness(&self) -> f64 {
        self.motions.roughness()
    }

    /// A bound on the probability of the runs that were given up within an instant.
    pub fn neglected(&self) -> f64 {
        self.instants.neglected * self.limits.events as f64
    }

    /// Counts `work`, and fails where that or the memory, with so many `bytes` of the engine's, passes its limit.
    pub fn spend(&mut self, work: usize, bytes: usize) -> Result<()> {
        self.work += work as u64;
        // Lists double as they grow.
        self.limits.allow(self.work, (self.bytes() + bytes).saturating_mul(2))
    }

    pub fn work_left(&self) -> usize {
        usize::try_from(self.limits.operations().saturating_sub(self.work)).unwrap_or(usize::MAX)
    }

    /// Roughly the memory in use. A net whose markings never repeat needs a new automaton now and then.
    pub fn bytes(&self) -> usize {
        self.markings.bytes() + self.motions.bytes() + self.modes.bytes() + self.instants.bytes()
    }
}
