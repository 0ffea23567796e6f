//! The clocks of a run. A delay is drawn when its clock first runs.

use super::Streams;
use super::agenda::Agenda;
use crate::engines::Section;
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
    /// Delays that take the place of sampled ones: the free one, and all others.
    pub fixed: Option<(f64, &'a Section)>,
    transitions: &'a [Transition],
    initial: Vec<Clock>,
    clocks: Vec<Clock>,
    streams: Streams,
    pub has_drawn: bool,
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
            has_drawn: false,
        }
    }

    #[inline]
    pub fn start(&mut self, streams: Streams) {
        self.clocks.copy_from_slice(&self.initial);
        (self.streams, self.has_drawn) = (streams, false);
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

    /// How many delays `transition` has drawn on this run.
    pub fn draws(&self, transition: usize) -> u32 {
        self.clocks[transition].draws
    }

    #[inline(never)]
    fn draw(&mut self, transition: usize) -> f64 {
        let clock = &mut self.clocks[transition];
        let Some(distribution) = self.transitions[transition].distribution() else { return clock.delay };
        clock.delay = match self.fixed {
            None => distribution.sample(&mut self.streams.delay(transition, clock.draws)),
            Some((delay, section)) if section.free == transition && clock.draws == 0 => delay,
            Some((_, section)) => section.delays[transition],
        };
        (clock.left, clock.draws) = (clock.delay, clock.draws.wrapping_add(1));
        self.has_drawn = true;
        clock.delay
    }
}
