//! The ways in which the stay in a class can end, each on the part of the class's zone where it comes first.

use smallvec::{SmallVec, smallvec};

use super::class::Class;
use super::delay::TimeToFire;
use super::density::{INSTANTS, Stamp, Zone};
use super::epoch::Scope;
use super::graph::Trigger;
use super::grid::Tick;
use super::process::Process;
use crate::error::Result;
use crate::reason::Reason;

/// The zone of a jump is also that of all times `now` at which the stay has not ended yet.
pub struct Way {
    pub zone: Zone,
    pub now: Stamp,
    pub trigger: Trigger,
}

/// Fixed delays, and perhaps a phase of the monitor, that end together.
struct Deadline {
    time: Stamp,
    due: SmallVec<[usize; 2]>,
    crossing: bool,
    /// Another that is this close coincides with it on paper.
    slack: Tick,
}

impl Process<'_> {
    pub fn ways(&self, class: &Class, entered: &Zone, scope: &Scope) -> Result<Vec<Way>> {
        let (deadlines, mut ways) = (self.deadlines(class, scope), Vec::new());
        let expiries =
            || class.running().filter_map(|(t, start)| Some((t, start, self.delays[t].general()?)));
        let ends = expiries().map(|(_, start, general)| start.plus(general.longest));
        let ends: Vec<Stamp> = ends.chain([Stamp::fixed(self.grid.after(scope.last))]).collect();
        let fits = |zone: &mut Zone, now: Stamp| {
            ends.iter().all(|&end| end != now && zone.order(now, end))
                && deadlines.iter().all(|deadline| zone.order(now, deadline.time))
        };

        let now = Stamp::at(entered.size());
        if now.instant == INSTANTS {
            return Err(Reason::ManyClocks { count: INSTANTS - 1 }.into());
        }
        let mut zone = entered.extended(class.entered);
        if fits(&mut zone, now) {
            ways.push(Way { zone: zone.clone(), now, trigger: Trigger::Jump });
            for (transition, start, general) in expiries() {
                let mut zone = zone.clone();
                if zone.order(start.plus(general.shortest), now) {
                    ways.push(Way { zone, now, trigger: Trigger::Expiry(transition) });
                }
            }
        }
        for Deadline { time, due, crossing, .. } in &deadlines {
            let mut zone = entered.clone();
            if zone.order(class.entered, *time) && fits(&mut zone, *time) {
                let trigger = Trigger::Deadline { due: due.clone(), crossing: *crossing };
                ways.push(Way { zone, now: *time, trigger });
            }
        }
        Ok(ways)
    }

    /// The first deadline that follows each instant. Only deadlines of one instant can tie.
    fn deadlines(&self, class: &Class, scope: &Scope) -> Vec<Deadline> {
        let boundary = scope.boundaries.get(self.graph.phase(class.state));
        let slack = |duration| self.grid.drift(duration);
        let crossing = boundary.map(|&time| Deadline {
            time: Stamp::fixed(time),
            due: smallvec![],
            crossing: true,
            slack: slack(time),
        });
        let mut deadlines = Vec::from_iter(crossing);
        for (transition, start) in class.running() {
            let TimeToFire::Fixed(delay) = self.delays[transition] else { continue };
            let new = Deadline {
                time: start.plus(delay),
                due: smallvec![transition],
                crossing: false,
                slack: slack(delay.min(scope.last)),
            };
            match deadlines.iter_mut().find(|old| old.time.instant == start.instant) {
                None => deadlines.push(new),
                Some(old) if (new.time.offset - old.time.offset).abs() <= new.slack.max(old.slack) => {
                    old.due.push(transition)
                }
                Some(old) if new.time.offset < old.time.offset => *old = new,
                Some(_) => {}
            }
        }
        deadlines
    }
}
