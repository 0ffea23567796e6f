//! The search between two instants: the next events, and the time that passes until them.

use super::Affine;
use super::envelope::{Envelope, Line};
use super::visitor::{RegionView, Visitor};
use super::walker::{Draws, Path, Search, Walker};
use crate::error::Result;
use crate::logic::Order;
use crate::net::{Crossing, Event, ModeId};
use crate::numeric::Sort;

impl<V: Visitor + ?Sized> Search<'_, '_, '_, V> {
    /// Lets time pass until the next events. Says whether the path goes on.
    #[inline]
    pub(super) fn region(&mut self) -> Result<bool> {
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
        let mut region = RegionView { automaton, runs, mode, bottom, top, is_last, events, values };
        if let Err(error) = self.visitor.region(&mut self.path.mark, &mut region) {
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
        let clocks = &values[net.tanks.len()..];
        let held = runs.owner.filter(|_| *holds_s);
        lines.clear();
        let mut envelope = Envelope {
            lowest: Line::new(None, Affine::default(), Affine::flat(self.walk.end)),
            close: lines,
        };
        for crossing in automaton.crossings(mode) {
            envelope
                .add(Line::of_crossing(crossing, *now, (automaton, mode), |tank| values[tank]), runs.span);
        }
        // Only s is known of the random delays, unless this is a slice.
        let is_unknown = |transition: usize| {
            held != Some(transition)
                && net.transitions[transition].distribution().is_some()
                && matches!(self.walk.draws, Draws::One)
        };
        let (enabled, mut any_unknown) = (automaton.enabled(mode), false);
        for &transition in enabled {
            if is_unknown(transition) {
                any_unknown = true;
            } else {
                envelope.add(Line::new(Some(Event::Due(transition)), *now, clocks[transition]), runs.span);
            }
        }
        events.clear();
        let mut top = envelope.finish(&mut runs.span, events);
        let mut is_last = events.is_empty();
        // Such a clock shows the shortest delay that it can have. Up to then the run is known.
        let running = if any_unknown { enabled } else { &[] };
        for &transition in running.iter().filter(|&&it| is_unknown(it)) {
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
            events.order_by(Event::cmp);
        }
        (top, is_last, None)
    }

    #[inline]
    fn advance(&mut self, mode: ModeId, top: Affine) {
        let Walker { automaton, values, events, .. } = &mut *self.walker;
        let (passed, tanks) = (top.plus(self.path.time * -1.0), automaton.instance.net.tanks.len());
        for &(tank, drift) in automaton.moving(mode) {
            values[tank] = values[tank].plus(passed * drift);
        }
        let (clocks, change) = (&mut values[tanks..], passed * -1.0);
        automaton.enabled(mode).iter().for_each(|&it| clocks[it] = clocks[it].plus(change));
        // Bounds come before thresholds among the events, and have the last word.
        for event in events.iter().rev().filter(|event| !matches!(event, Event::Due(_))) {
            let crossing = automaton.crossings(mode).iter().find(|crossing| crossing.event == *event);
            if let Some(&Crossing { tank: Some(tank), target, .. }) = crossing {
                values[tank] = Affine::flat(target);
            }
        }
        self.path.time = top;
    }
}
