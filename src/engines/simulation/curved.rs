//! The events that curved levels lead to: a tank's bounds, and the thresholds that read it.

use smallvec::SmallVec;

use super::agenda::Agenda;
use crate::net::{Automaton, Curved, Event, ModeId, Side, ThresholdGap};

/// A level that one curved tank will reach if the mode lasts.
struct Goal {
    event: Event,
    curved: Curved,
    level: f64,
    /// 1 on the way up, and -1 on the way down.
    direction: f64,
}

struct Candidates {
    goals: SmallVec<[Goal; 2]>,
    /// The thresholds on several tanks, of which at least one is curved.
    sums: Vec<usize>,
}

/// The candidates of each mode, worked out when a run first stays in it.
#[derive(Default)]
pub struct CurvedEvents(Vec<Option<Box<Candidates>>>);

impl CurvedEvents {
    /// Comes last, because a search needs the agenda's deadline: beyond it a level may leave its tank.
    pub fn offer(&mut self, automaton: &Automaton, mode: ModeId, levels: &[f64], agenda: &mut Agenda) {
        if self.0.len() <= mode {
            self.0.resize_with(mode + 1, || None);
        }
        let candidates = self.0[mode].get_or_insert_with(|| Box::new(Candidates::new(automaton, mode)));
        for goal in &candidates.goals {
            let trajectory = goal.curved.trajectory(levels);
            if let Some(step) = trajectory.first_crossing(goal.level, goal.direction, agenda.deadline()) {
                agenda.offer(goal.event, step, 0.0);
            }
        }
        for &threshold in &candidates.sums {
            let plane = &automaton.hyperplanes(mode)[threshold];
            let terms =
                plane.terms.iter().map(|&(tank, weight)| (weight, automaton.trajectory(mode, tank, levels)));
            let side = automaton.side(mode, threshold).sign() as i8;
            let (gap, last) = (ThresholdGap::new(terms, plane.bound), agenda.step_so_far());
            let at_bound = |tank| agenda.is_next(Event::Empty(tank)) || agenda.is_next(Event::Full(tank));
            let stops = plane.terms.iter().any(|term| at_bound(term.0));
            let contact =
                gap.first_contact(side, last).or_else(|| gap.arrives(side, last, stops).then_some(last));
            if let Some(step) = contact {
                agenda.offer(Event::Threshold(threshold), step, 0.0);
            }
        }
    }
}

impl Candidates {
    fn new(automaton: &Automaton, mode: ModeId) -> Self {
        let mut goals = SmallVec::new();
        let mut aim = |event, curved: &Curved, level: f64, direction: f64| {
            if curved.can_reach(level, direction) {
                goals.push(Goal { event, curved: *curved, level, direction });
            }
        };
        for curved in automaton.curved(mode) {
            aim(Event::Empty(curved.tank), curved, 0.0, -1.0);
            aim(Event::Full(curved.tank), curved, automaton.instance.net.tanks[curved.tank].capacity, 1.0);
        }
        let mut sums = Vec::new();
        for (threshold, plane) in automaton.hyperplanes(mode).iter().enumerate() {
            let side = automaton.side(mode, threshold);
            let is_read = |curved: &&Curved| plane.terms.iter().any(|term| term.0 == curved.tank);
            match (automaton.curved(mode).iter().find(is_read), &plane.terms[..]) {
                _ if side == Side::On => {}
                (Some(curved), [(_, weight)]) => {
                    let direction = -side.sign() * weight.signum();
                    aim(Event::Threshold(threshold), curved, plane.bound / weight, direction);
                }
                (Some(_), _) => sums.push(threshold),
                (None, _) => {}
            }
        }
        Self { goals, sums }
    }
}
