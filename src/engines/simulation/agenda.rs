//! Which of a mode's possible events come first.
//!
//! A computed time stands for a short span, as wide as rounding may have moved it. All events whose spans
//! begin before the first one ends make one instant, so that times which coincide on paper coincide here.

use crate::model::TOLERANCE;
use crate::net::Event;

#[derive(Default)]
pub struct Agenda {
    /// Once closed: the events of the next instant, how long it is until then, and its time.
    pub events: Vec<Event>,
    pub step: f64,
    pub time: f64,
    /// Whether a random delay sets that time.
    pub is_random: bool,
    now: f64,
    longest: f64,
    /// Where the first span ends.
    deadline: f64,
    /// Events with the beginnings of their spans.
    offers: Vec<(f64, Event)>,
}

impl Agenda {
    pub fn clear(&mut self) {
        self.events.clear();
    }

    /// Starts looking for events that are at most `longest` away.
    #[inline]
    pub fn open(&mut self, now: f64, longest: f64) {
        (self.now, self.longest, self.step) = (now, longest.max(0.0), f64::INFINITY);
        self.deadline = self.longest + 3.0 * TOLERANCE * (now + longest);
        self.offers.clear();
    }

    /// No event that is further away than this can be part of the next instant.
    pub fn deadline(&self) -> f64 {
        self.deadline
    }

    /// How long the mode lasts at most, by the offers so far.
    pub fn step_so_far(&self) -> f64 {
        self.step.min(self.longest)
    }

    /// Whether `event` is part of the next instant, by the offers so far.
    pub fn is_next(&self, event: Event) -> bool {
        self.offers.iter().any(|&(earliest, offered)| offered == event && earliest <= self.deadline)
    }

    /// Offers an event that is `step` away, give or take `blur` and the tolerance of times.
    #[inline]
    pub fn offer(&mut self, event: Event, step: f64, blur: f64) {
        let step = if step > 0.0 { step } else { 0.0 };
        self.consider(event, step, blur + 0.5 * TOLERANCE * (self.now + step), false);
    }

    /// Offers the end of a random delay, which coincides with nothing on paper.
    #[inline]
    pub fn offer_random(&mut self, event: Event, step: f64) {
        self.consider(event, step, 0.0, true);
    }

    #[inline]
    fn consider(&mut self, event: Event, step: f64, slack: f64, is_random: bool) {
        if step - slack <= self.deadline {
            self.offers.push((step - slack, event));
            if step + slack <= self.deadline {
                (self.deadline, self.step, self.is_random) = (step + slack, step, is_random);
            }
        }
    }

    /// Settles the events, and gives the step to them if there are any.
    #[inline]
    pub fn close(&mut self) -> Option<f64> {
        self.events.clear();
        for &(earliest, event) in &self.offers {
            if earliest <= self.deadline {
                self.events.push(event);
            }
        }
        self.step.is_finite().then_some(self.step)
    }
}
