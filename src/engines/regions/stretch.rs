//! The search between two instants: the next events, and the time that passes until them.

use super::Affine;
use super::envelope::{Line, keep_lowest};
use super::visitor::{Stretch, Visitor};
use super::walker::{Draws, Path, Search, Walker};
use crate::error::Result;
use crate::logic::Order;
use crate::net::{Event, ModeId};

impl<V: Visitor> Search<'_, '_, '_, V> {
    /// Lets time pass until the next events. Says whether the path goes on.
    #[inline]
    pub(super) fn stretch(&mut self) -> Result<bool> {
        let (Some(mode), bottom, to) = (self.path.mode, self.path.time, self.path.runs.span.to) else {
            return Ok(false);
        };
        let (top, is_last, stuck) = self.next_events(mode);
        self.defer(to, false);
        if let Some(transition) = stuck {
            return self.fail(self.second_delay(transition), Some(mode));
        }
        let Walker { automaton, values, events, regions, limits, .. } = &mut *self.walker;
        *regions += 1;
        if *regions > limits.regions {
            return Err(limits.exceeded("regions", "the stochastic time diagram has", "regions"));
        }
        let runs = &mut self.path.runs;
        let mut stretch = Stretch { automaton, runs, mode, bottom, top, is_last, events, values };
        if let Err(error) = self.visitor.stretch(&mut self.path.mark, &mut stretch) {
            return self.fail(error, None);
        }
        if is_last || runs.span.from >= runs.span.to {
            return Ok(false);
        }
        self.advance(mode, top);
        self.keep_pace(bottom)
    }

    /// Finds the events that end `mode` for the smallest s. Gives their time, whether the search ends before
    /// that, and a transition whose delay would be needed to go on at all.
    #[inline]
    fn next_events(&mut self, mode: ModeId) -> (Affine, bool, Option<usize>) {
        let Walker { automaton, values, lines, events, .. } = &mut *self.walker;
        let (net, Path { time: now, runs, holds_s, .. }) = (&automaton.instance.net, &mut self.path);
        let (clocks, forms) = (&values[net.tanks.len()..], automaton.forms(mode));
        let held = runs.owner.filter(|_| *holds_s);
        lines.clear();
        lines.push(Line::new(None, Affine::default(), Affine::flat(self.walk.end)));
        lines.extend(
            automaton
                .crossings(mode)
                .iter()
                .map(|it| Line::of_crossing(it, *now, forms, |tank| values[tank])),
        );
        // Only s is known of the random delays, unless this is a slice.
        let is_unknown = |transition: usize| {
            net.transitions[transition].distribution().is_some()
                && matches!(self.walk.draws, Draws::One)
                && held != Some(transition)
        };
        let mut any_unknown = false;
        for &transition in automaton.enabled(mode) {
            if is_unknown(transition) {
                any_unknown = true;
            } else {
                lines.push(Line::new(Some(Event::Due(transition)), *now, clocks[transition]));
            }
        }
        keep_lowest(lines, &mut runs.span);
        let mut top = lines[0].time;
        events.clear();
        lines.iter().filter_map(|line| line.event).for_each(|event| events.push(event));
        let mut is_last = events.is_empty();
        // Such a clock shows the shortest delay that it can have. Up to then the run is known.
        for &transition in automaton.enabled(mode).iter().filter(|&&it| any_unknown && is_unknown(it)) {
            let earliest = now.plus(clocks[transition]);
            if runs.span.compare(earliest, top).is_lt() {
                if runs.span.compare(earliest, *now).is_le() {
                    return (*now, false, Some(transition));
                }
                (top, is_last) = (earliest, false);
                events.clear();
            }
        }
        if events.len() > 1 {
            events.sort_unstable();
        }
        (top, is_last, None)
    }

    #[inline]
    fn advance(&mut self, mode: ModeId, top: Affine) {
        let Walker { automaton, values, events, .. } = &mut *self.walker;
        let (passed, tanks) = (top.plus(self.path.time * -1.0), automaton.instance.net.tanks.len());
        automaton
            .moving(mode)
            .iter()
            .for_each(|&(tank, drift)| values[tank] = values[tank].plus(passed * drift));
        automaton
            .enabled(mode)
            .iter()
            .for_each(|&it| values[tanks + it] = values[tanks + it].plus(passed * -1.0));
        // Bounds come before thresholds among the crossings, and have the last word.
        for crossing in
            automaton.crossings(mode).iter().rev().filter(|crossing| events.contains(&crossing.event))
        {
            crossing.tank.into_iter().for_each(|tank| values[tank] = Affine::flat(crossing.target));
        }
        self.path.time = top;
    }
}
