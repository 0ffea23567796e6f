//! The lower envelope of the next events' lines: which comes first, and for which s.

use super::Interval;
use super::rounded::{Rounded, Wait};
use crate::model::COINCIDENCE;
use crate::net::{Automaton, Crossing, Event, Hyperplane, ModeId};

/// An event that may come next.
#[derive(Clone, Copy)]
pub struct Line {
    /// None for the end of the analysis.
    pub event: Option<Event>,
    pub wait: Wait,
}

impl Line {
    /// When a level, or a weighted sum of levels, gets to its target.
    #[inline(always)]
    pub fn of_crossing(
        crossing: &Crossing,
        (automaton, mode): (&Automaton, ModeId),
        level: impl Fn(usize) -> Rounded,
    ) -> Self {
        let value = match (crossing.tank, crossing.event) {
            (Some(tank), _) => level(tank),
            (None, Event::Threshold(threshold)) => {
                weighted_sum(&automaton.hyperplanes(mode)[threshold], &level)
            }
            (None, _) => Rounded::default(),
        };
        let wait = value.until(crossing.target, crossing.drift, automaton.roughness());
        Self { event: Some(crossing.event), wait }
    }
}

/// A hyperplane's Σ weight × level.
pub fn weighted_sum(plane: &Hyperplane, level: &dyn Fn(usize) -> Rounded) -> Rounded {
    plane.terms.iter().fold(Rounded::default(), |sum, &(tank, weight)| sum.with(weight, level(tank)))
}

/// The lowest of the lines so far, and those that are not clearly above it for all s.
pub struct Envelope<'a> {
    pub lowest: Line,
    pub close: &'a mut Vec<Line>,
}

impl Envelope<'_> {
    #[inline(always)]
    pub fn add(&mut self, line: Line, span: &Interval) {
        let (wait, lowest) = (&line.wait, &self.lowest.wait);
        let (gap, slack) = (wait.value - lowest.value, (wait.error + lowest.error) * COINCIDENCE);
        let [least, most] = [gap - slack, gap + slack];
        if !(least.at(span.from) <= 0.0 || least.at(span.to) <= 0.0) {
            return;
        }
        // The one that starts lower is the better guess.
        let other = if most.at(span.from) < 0.0 { std::mem::replace(&mut self.lowest, line) } else { line };
        if most.at(span.from) >= 0.0 || most.at(span.to) >= 0.0 {
            self.close.push(other);
        }
    }

    /// Cuts `span` short to where the same lines are lowest, and adds their events. Gives the wait for them, and
    /// whether the end is among them.
    #[inline(always)]
    pub fn finish(self, span: &mut Interval, events: &mut Vec<Event>) -> (Wait, bool) {
        let Self { mut lowest, close } = self;
        let gap = |a: &Line, b: &Line| (a.wait.value - b.wait.value, a.wait.error + b.wait.error);
        for line in close.iter_mut() {
            let (gap, error) = gap(line, &lowest);
            let [least, most] = [gap - error * COINCIDENCE, gap + error * COINCIDENCE];
            if least.at(span.from) <= 0.0 && (most.at(span.from) < 0.0 || most.at(span.to) < 0.0) {
                std::mem::swap(line, &mut lowest);
            }
        }
        events.extend(lowest.event);
        // Of lines that coincide, the one with the least rounding gives the time.
        let (mut surest, mut ends) = (&lowest.wait, lowest.event.is_none());
        for line in close.iter() {
            let (gap, error) = gap(line, &lowest);
            if span.sign(gap, error).is_le() {
                events.extend(line.event);
                ends |= line.event.is_none();
                surest =
                    if line.wait.error.at(span.to) < surest.error.at(span.to) { &line.wait } else { surest };
            }
        }
        (*surest, ends)
    }
}
