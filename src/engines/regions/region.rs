//! The search between two instants: the next events, and the time that passes until them.

use super::Affine;
use super::envelope::{Envelope, Line};
use super::rounded::{Rounded, Wait};
use super::visitor::{RegionView, Visitor};
use super::walker::{Draws, Path, Search, Walker};
use crate::error::Result;
use crate::net::{self, Crossing, Event, ModeId};
use crate::numeric::Sort;

/// How a region ends.
enum Top {
    /// With the events, if there are any.
    Instant,
    /// The same, just as the search ends.
    End,
    /// At once: this transition's delay would be needed to go on at all.
    Stuck(usize),
}

impl<V: Visitor + ?Sized> Search<'_, '_, '_, V> {
    /// Lets time pass until the next events. Says whether the path goes on.
    #[inline]
    pub(super) fn region(&mut self) -> Result<bool> {
        let (Some(mode), bottom, whole) = (self.path.mode, self.path.time, self.path.runs.span) else {
            return Ok(false);
        };
        let (wait, kind) = self.next_events(mode);
        self.defer(&whole, false);
        let mut top = bottom.after(&wait, 1.0);
        match kind {
            Top::Instant => self.path.runs.span.lag = top.error,
            Top::End => top.value = Affine::flat(self.walk.end),
            Top::Stuck(transition) => return self.fail(self.second_delay(transition), Some(mode)),
        }
        let Walker { automaton, values, events, regions, .. } = &mut *self.walker;
        let (runs, is_last) = (&mut self.path.runs, matches!(kind, Top::End) && events.is_empty());
        *regions += 1;
        // The search ends at an instant. Had it ended a rounding later, a short delay might have run out.
        if is_last && wait.value == Affine::default() && net::outlasts(automaton, mode, wait.error.constant) {
            runs.span.tied = f64::INFINITY;
        }
        let (bottom, wait) = (&bottom, &wait);
        let mut region =
            RegionView { automaton, runs, mode, bottom, wait, top: top.value, is_last, events, values };
        if let Err(error) = self.visitor.region(&mut self.path.mark, &mut region) {
            return self.fail(error, None);
        }
        self.path.time = top;
        let goes_on = self.keep_pace(wait)? && !is_last && self.path.runs.span.from < self.path.runs.span.to;
        if goes_on {
            self.advance(mode, wait);
        }
        Ok(goes_on)
    }

    /// Finds the events that end `mode` for the smallest s, and the wait for them.
    #[inline]
    fn next_events(&mut self, mode: ModeId) -> (Wait, Top) {
        let Walker { automaton, values, lines, events, .. } = &mut *self.walker;
        let (net, Path { time: now, runs, holds_s, .. }) = (&automaton.instance.net, &mut self.path);
        let (clocks, roughness) = (&values[net.tanks.len()..], automaton.roughness());
        let due = |transition: usize| clocks[transition].until(0.0, -1.0, roughness);
        let held = runs.owner.filter(|_| *holds_s);
        lines.clear();
        let end = Line { event: None, wait: now.until(self.walk.end, 1.0, roughness).last() };
        let mut envelope = Envelope { lowest: end, close: lines };
        for crossing in automaton.crossings(mode) {
            envelope.add(Line::of_crossing(crossing, (automaton, mode), |tank| values[tank]), &runs.span);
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
                envelope.add(Line { event: Some(Event::Due(transition)), wait: due(transition) }, &runs.span);
            }
        }
        events.clear();
        let (mut wait, mut ends) = envelope.finish(&mut runs.span, events);
        // Such a clock shows the shortest delay that it can have. Up to then the run is known.
        let running = if any_unknown { enabled } else { &[] };
        for &transition in running.iter().filter(|&&it| is_unknown(it)) {
            let earliest = due(transition);
            if runs.span.sign(earliest.value - wait.value, earliest.error + wait.error).is_lt() {
                if runs.span.sign(earliest.value, earliest.error).is_le() {
                    return (earliest, Top::Stuck(transition));
                }
                (wait, ends) = (earliest, false);
                events.clear();
            }
        }
        if events.len() > 1 {
            events.order_by(Event::cmp);
        }
        (wait, if ends { Top::End } else { Top::Instant })
    }

    #[inline]
    fn advance(&mut self, mode: ModeId, wait: &Wait) {
        let Walker { automaton, values, events, .. } = &mut *self.walker;
        for &(tank, drift) in automaton.moving(mode) {
            values[tank] = values[tank].after(wait, drift);
        }
        let clocks = &mut values[automaton.instance.net.tanks.len()..];
        automaton.enabled(mode).iter().for_each(|&it| clocks[it] = clocks[it].after(wait, -1.0));
        // Bounds come before thresholds among the events, and have the last word.
        for event in events.iter().rev().filter(|event| !matches!(event, Event::Due(_))) {
            let crossing = automaton.crossings(mode).iter().find(|crossing| crossing.event == *event);
            if let Some(&Crossing { tank: Some(tank), target, .. }) = crossing {
                values[tank] = Rounded::exact(Affine::flat(target));
            }
        }
    }
}
