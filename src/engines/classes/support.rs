//! Whether a reward can be earned at all: the same classes without their densities, so that none is too unlikely.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::class::{Class, Firing};
use super::density::{ORIGIN, Stamp, Zone};
use super::epoch::Scope;
use super::graph::Trigger;
use super::process::Process;
use super::ways::Way;
use crate::error::Result;

impl Process<'_> {
    /// Whether runs of a probability above 0 have a reward at the scope's last time.
    pub fn can_earn(&mut self, scope: &Scope) -> Result<bool> {
        let start = self.start()?.into_iter().map(|(class, _)| (class, Zone::origin()));
        let (mut open, mut seen): (VecDeque<(Class, Zone)>, _) = (start.collect(), FxHashSet::default());
        let last = Stamp::fixed(scope.last);
        while let Some((class, entered)) = open.pop_front() {
            self.effort.spend_class()?;
            self.effort.hold(1000 * seen.len())?;
            for Way { zone, now, trigger } in self.ways(&class, &entered, scope)? {
                let mut lasting = zone.clone();
                let lasts = trigger == Trigger::Jump
                    && lasting.order(class.entered, last)
                    && lasting.order(last, now);
                if lasts && !self.rewards.of(&mut self.graph, class.state)?.is_empty() {
                    return Ok(true);
                }
                if !scope.matters(&zone, now) {
                    continue;
                }
                for (step, _) in self.graph.moves(class.state, &trigger)? {
                    let Some(state) = step.to else { continue };
                    let firing = Firing { now, step: &step, expired: None };
                    let next = compacted(self.after(&class, &firing, state)?.0, &zone);
                    open.extend(seen.insert(next.clone()).then_some(next));
                }
            }
        }
        Ok(false)
    }
}

/// Without the instants that the class no longer needs.
fn compacted(mut class: Class, zone: &Zone) -> (Class, Zone) {
    let anchors = class.anchors();
    let unused = zone.instants().filter(|&instant| instant != ORIGIN && anchors[instant].is_none());
    let zone = unused.fold(zone.clone(), |zone, instant| zone.without(instant));
    let shifts = anchors.map(Option::unwrap_or_default);
    (class.compacted(&zone, &shifts), zone.compacted(&shifts))
}
