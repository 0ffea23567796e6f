//! Enumerates state classes from some seeds up to the next regeneration.
//!
//! Classes are taken in the order of their earliest entry, and those that share clocks and zone are added
//! up first. So the many orders of independent firings lead to one class, and not to a tree.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::class::{Class, Firing};
use super::curve::Piece;
use super::density::{Density, Factor, ORIGIN, Stamp, Zone};
use super::graph::Trigger;
use super::grid::Tick;
use super::process::Process;
use super::renewal::Entries;
use super::tally::within;
use super::ways::Way;
use crate::error::Result;

/// What an epoch is explored for.
#[derive(Clone, Copy, Default)]
pub struct Scope<'a> {
    /// The earliest time in the run at which its time 0 can lie, for messages.
    pub start: Tick,
    /// The last time that matters.
    pub last: Tick,
    /// The time at which each phase of the monitor ends. Empty where time counts from a regeneration.
    pub boundaries: &'a [Tick],
    /// The phase whose regenerations are known already. Runs end there unrecorded.
    pub known: Option<usize>,
    /// The only times at which rewards matter, if there are such.
    pub times: Option<&'a [Tick]>,
}

impl Scope<'_> {
    /// Whether `time` can come early enough to matter.
    pub fn matters(&self, zone: &Zone, time: Stamp) -> bool {
        zone.range(Stamp::fixed(0), time).0 < self.last + Tick::from(time.instant == ORIGIN)
    }
}

#[derive(Default)]
pub struct Epoch {
    /// The local kernel: each reward's mean on the runs that have not regenerated yet. Pieces overlap.
    pub rewards: BTreeMap<usize, Vec<Piece>>,
    /// The global kernel: when each regeneration comes next.
    pub arrivals: Entries,
    /// A bound on the probability misplaced or cut off.
    pub error: f64,
    /// No run lasts longer.
    pub reach: Tick,
}

type Key = Rc<(Class, Zone)>;

struct Explorer<'e, 'a> {
    process: &'e mut Process<'a>,
    scope: Scope<'e>,
    epoch: Epoch,
    waiting: FxHashMap<Key, Density>,
    /// By earliest entry, then by the number of firings so far, then in the order found.
    order: BTreeMap<(Tick, usize, usize), Key>,
    found: usize,
    /// Firings up to the class in hand.
    depth: usize,
    /// Roughly what `waiting` and `epoch` hold.
    bytes: usize,
}

pub fn explore(process: &mut Process, seeds: Vec<(Class, Density)>, scope: Scope) -> Result<Epoch> {
    let (effort, epoch) = (process.effort, Epoch::default());
    let (waiting, order) = Default::default();
    let mut explorer = Explorer { process, scope, epoch, waiting, order, found: 0, depth: 0, bytes: 0 };
    seeds.into_iter().for_each(|(class, density)| explorer.queue(class, density));
    let (before, mut done) = (effort.spent(), 0);
    while let Some(((_, depth, _), key)) = explorer.order.pop_first() {
        let Some(density) = explorer.waiting.remove(&key) else { continue };
        explorer.depth = depth + 1;
        explorer.expand(&key.0, density)?;
        // Gives up as soon as the classes that are waiting would take too long.
        done += 1;
        if done >= 100 {
            effort.afford((effort.spent() - before) / done * explorer.waiting.len() as u64)?;
        }
    }
    Ok(explorer.epoch)
}

impl Explorer<'_, '_> {
    fn queue(&mut self, class: Class, density: Density) {
        let earliest = density.zone().range(Stamp::fixed(0), class.entered).0;
        match self.waiting.entry(Rc::new((class, density.zone().clone()))) {
            Entry::Occupied(mut entry) => {
                let before = entry.get().bytes();
                entry.get_mut().add(&density);
                self.bytes += entry.get().bytes().saturating_sub(before);
            }
            Entry::Vacant(entry) => {
                self.found += 1;
                self.order.insert((earliest, self.depth, self.found), entry.key().clone());
                self.bytes += entry.key().0.bytes() + entry.insert(density).bytes();
            }
        }
    }

    fn expand(&mut self, class: &Class, mut density: Density) -> Result<()> {
        let effort = self.process.effort;
        self.bytes = self.bytes.saturating_sub(class.bytes() + density.bytes());
        self.epoch.error += density.settle(effort.tolerance());
        let mass = density.mass();
        if mass < effort.tolerance() {
            self.epoch.error += mass;
            return Ok(());
        }
        effort.spend_class()?;
        self.epoch.error += mass * self.process.blur;

        for Way { zone, now, trigger } in self.process.ways(class, density.zone(), &self.scope)? {
            if trigger == Trigger::Jump {
                self.epoch.reach = self.epoch.reach.max(zone.bound(now.instant, ORIGIN));
                self.reward(class, &density, &zone, now)?;
            }
            self.fire(class, &density, zone, now, trigger)?;
            effort.hold(self.bytes + self.process.graph.bytes())?;
        }
        Ok(())
    }

    /// Adds what the class contributes to each reward at the time `now`.
    fn reward(&mut self, class: &Class, density: &Density, zone: &Zone, now: Stamp) -> Result<()> {
        let (from, to) = zone.range(Stamp::fixed(0), now);
        if self.scope.times.is_some_and(|times| within(times, from, to).is_empty()) {
            return Ok(());
        }
        let (sums, effort) = (self.process.rewards(class.state), self.process.effort);
        let sums = sums.map_err(|error| self.process.dated(error, self.scope.start + from))?;
        self.epoch.error += density.mass() * sums.error;
        let keep = std::array::from_fn(|instant| instant == now.instant);
        for (&reward, pieces) in &sums.functions {
            let stay = Factor { from: class.entered, to: now, pieces };
            let factors: Vec<Factor> = class.survivals(self.process.delays, now).chain([stay]).collect();
            let pieces = self.epoch.rewards.entry(reward).or_default();
            density.on(zone.clone()).reduce(&factors, &keep, effort, &mut |part| {
                self.bytes += part.bytes() / 2;
                pieces.push(part.into_piece(now, effort)?);
                Ok(())
            })?;
        }
        Ok(())
    }

    /// Follows each outcome of `trigger` at the time `now`, on the part `zone` of the class where it is first.
    fn fire(
        &mut self,
        class: &Class,
        density: &Density,
        zone: Zone,
        now: Stamp,
        trigger: Trigger,
    ) -> Result<()> {
        if !self.scope.matters(&zone, now) {
            return Ok(());
        }
        let expired = if let Trigger::Expiry(transition) = trigger { Some(transition) } else { None };
        let (exits, effort) = (self.process.exits(class.state, trigger), self.process.effort);
        let earliest = || self.scope.start + zone.range(Stamp::fixed(0), now).0;
        let exits = exits.map_err(|error| self.process.dated(error, earliest()))?;
        self.epoch.error += density.mass() * exits.error;
        for (step, pieces) in &exits.functions {
            let Some(state) = step.to else { continue };
            let (mut next, mut factors) = self.process.after(class, &Firing { now, step, expired }, state)?;
            let regenerates = next.is_regeneration(self.process.delays);
            if regenerates && self.scope.known == Some(self.process.graph.phase(next.state)) {
                continue;
            }
            factors.push(Factor { from: class.entered, to: now, pieces });
            let anchors = next.anchors();
            let (keep, shifts) =
                (anchors.map(|anchor| anchor.is_some()), anchors.map(Option::unwrap_or_default));
            density.on(zone.clone()).reduce(&factors, &keep, effort, &mut |part| {
                if !self.scope.matters(part.zone(), now) {
                    Ok(())
                } else if regenerates {
                    self.arrive(&next, part)
                } else {
                    self.queue(
                        next.clone().compacted(part.zone(), &shifts),
                        part.compacted(&shifts, effort)?,
                    );
                    Ok(())
                }
            })?;
        }
        Ok(())
    }

    fn arrive(&mut self, class: &Class, density: Density) -> Result<()> {
        self.bytes += density.bytes() / 2;
        let piece = density.into_piece(class.entered, self.process.effort)?;
        let regeneration = self.process.regenerations.number(class.clone().moved_to(Stamp::fixed(0)));
        let measure = self.epoch.arrivals.entry(regeneration).or_default();
        if class.entered.instant == ORIGIN {
            self.epoch.error += piece.slack;
            measure.atoms.push((piece.lo, piece.at_local(0.0)));
        } else {
            measure.pieces.push(piece);
        }
        Ok(())
    }
}
