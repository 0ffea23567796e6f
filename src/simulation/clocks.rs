//! The clocks of a run. A delay is drawn when its clock first runs.

use super::Streams;
use super::agenda::Agenda;
use crate::model::{Delay, Instance, Transition};
use crate::net::{Event, Reset};

#[derive(Clone, Copy)]
struct Clock {
    /// What is left of the delay, or NaN while there is none.
    left: f64,
    delay: f64,
    draws: u32,
    is_random: bool,
}

pub struct Clocks<'a> {
    /// With a value, the first random delay takes it, and each later one is as short as it can be.
    pub fixed: Option<f64>,
    transitions: &'a [Transition],
    initial: Vec<Clock>,
    clocks: Vec<Clock>,
    streams: Streams,
    /// The transition that drew first.
    first: Option<usize>,
}

impl<'a> Clocks<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let transitions = &instance.net.transitions[..];
        let clock = |transition: &Transition| {
            let delay = if let Delay::Timed(delay) = transition.delay { delay } else { f64::NAN };
            Clock { left: delay, delay, draws: 0, is_random: transition.distribution().is_some() }
        };
        let initial: Vec<Clock> = transitions.iter().map(clock).collect();
        Self {
            fixed: None,
            transitions,
            clocks: initial.clone(),
            initial,
            streams: Streams::new(0, 0),
            first: None,
        }
    }

    #[inline]
    pub fn start(&mut self, streams: Streams) {
        self.clocks.copy_from_slice(&self.initial);
        (self.streams, self.first) = (streams, None);
    }

    /// Puts the ends of the running clocks on the agenda.
    #[inline]
    pub fn offer(&mut self, running: &[usize], agenda: &mut Agenda) {
        for &transition in running {
            let Clock { left, is_random, .. } = self.clocks[transition];
            if is_random {
                agenda.offer_random(
                    Event::Due(transition),
                    if left.is_nan() { self.draw(transition) } else { left },
                );
            } else {
                agenda.offer(Event::Due(transition), left, 0.0);
            }
        }
    }

    #[inline]
    pub fn run(&mut self, running: &[usize], step: f64) {
        running.iter().for_each(|&transition| self.clocks[transition].left -= step);
    }

    #[inline]
    pub fn reset(&mut self, resets: &[Reset]) {
        for reset in resets {
            let clock = &mut self.clocks[reset.transition];
            clock.left = if clock.is_random && !reset.keeps_delay { f64::NAN } else { clock.delay };
        }
    }

    pub fn has_drawn(&self) -> bool {
        self.first.is_some()
    }

    /// How many delays `transition` has drawn on this run.
    pub fn draws(&self, transition: usize) -> u32 {
        self.clocks[transition].draws
    }

    /// Whether the delay that `transition` has now is a random one other than the run's first.
    pub fn is_later_draw(&self, transition: usize) -> bool {
        self.draws(transition) > u32::from(self.first == Some(transition))
    }

    #[inline(never)]
    fn draw(&mut self, transition: usize) -> f64 {
        let clock = &mut self.clocks[transition];
        let Some(distribution) = self.transitions[transition].distribution() else { return clock.delay };
        clock.delay = match (self.fixed, self.first) {
            (None, _) => distribution.sample(&mut self.streams.delay(transition, clock.draws)),
            (Some(delay), None) => delay,
            (Some(_), Some(_)) => distribution.support().0,
        };
        (clock.left, clock.draws) = (clock.delay, clock.draws.wrapping_add(1));
        self.first.get_or_insert(transition);
        clock.delay
    }
}
