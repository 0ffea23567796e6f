//! The lower envelope of the next events' lines: which comes first, and for which s.

use super::affine::ROUNDING;
use super::{Affine, Interval};
use crate::model::TOLERANCE;
use crate::net::{Automaton, Crossing, Event, Hyperplane, ModeId};

/// An event that may come next.
#[derive(Clone, Copy)]
pub struct Line {
    /// None for the end of the analysis.
    pub event: Option<Event>,
    pub time: Affine,
    /// How far off its time may be.
    slack: Affine,
}

impl Line {
    #[inline]
    pub fn new(event: Option<Event>, now: Affine, wait: Affine) -> Self {
        let time = now.plus(wait);
        Self { event, time, slack: time.abs() * (0.5 * TOLERANCE) }
    }

    /// When a level, or a weighted sum of levels, gets to its target.
    #[inline]
    pub fn of_crossing(
        crossing: &Crossing,
        now: Affine,
        (automaton, mode): (&Automaton, ModeId),
        level: impl Fn(usize) -> Affine,
    ) -> Self {
        let (value, size) = match (crossing.tank, crossing.event) {
            (Some(tank), _) => (level(tank), level(tank).abs()),
            (None, Event::Threshold(threshold)) => {
                weighted_sum(&automaton.hyperplanes(mode)[threshold], level)
            }
            (None, _) => Default::default(),
        };
        let pace = 1.0 / crossing.drift;
        let mut line =
            Self::new(Some(crossing.event), now, Affine::flat(crossing.target).plus(value * -1.0) * pace);
        // A slow drift magnifies the rounding in a high level.
        line.slack = line.slack + size * (ROUNDING * pace.abs());
        line
    }
}

/// A hyperplane's Σ weight × level, and the same of their sizes.
pub fn weighted_sum(plane: &Hyperplane, level: impl Fn(usize) -> Affine) -> (Affine, Affine) {
    let terms = plane.terms.iter().map(|&(tank, weight)| level(tank) * weight);
    terms.fold(Default::default(), |(sum, size): (Affine, Affine), term| (sum.plus(term), size + term.abs()))
}

/// The lowest of the lines so far, and those that are not clearly above it for all s.
pub struct Envelope<'a> {
    pub lowest: Line,
    pub close: &'a mut Vec<Line>,
}

impl Envelope<'_> {
    #[inline(always)]
    pub fn add(&mut self, line: Line, span: Interval) {
        let (gap, slack) = (line.time - self.lowest.time, line.slack + self.lowest.slack);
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

    /// Cuts `span` short to where the same lines are lowest. Gives their time, and adds their events.
    #[inline(always)]
    pub fn finish(self, span: &mut Interval, events: &mut Vec<Event>) -> Affine {
        let Self { mut lowest, close } = self;
        for line in close.iter_mut() {
            let (gap, slack) = (line.time - lowest.time, line.slack + lowest.slack);
            let (first, first_slack) = (gap.at(span.from), slack.at(span.from));
            if first <= first_slack && (first < -first_slack || gap.at(span.to) < -slack.at(span.to)) {
                std::mem::swap(line, &mut lowest);
            }
        }
        lowest.event.into_iter().for_each(|event| events.push(event));
        // Of lines that coincide, the one with the least rounding gives the time.
        let mut surest = &lowest;
        for line in close.iter() {
            if span.sign(line.time - lowest.time, line.slack + lowest.slack).is_le() {
                line.event.into_iter().for_each(|event| events.push(event));
                surest = if line.slack.at(span.to) < surest.slack.at(span.to) { line } else { surest };
            }
        }
        surest.time
    }
}
