//! The events that curved levels lead to: a tank's bounds, and the thresholds that read it.

use smallvec::SmallVec;

use super::agenda::Agenda;
use super::crossing::Gap;
use super::outlet::Course;
use crate::net::{Automaton, Curved, Event, ModeId, Side};

/// A level that one curved tank will reach if the mode lasts.
struct Goal {
    event: Event,
    curved: Curved,
    level: f64,
    /// 1 on the way up, and -1 on the way down.
    direction: f64,
}

struct Prospects {
    goals: SmallVec<[Goal; 2]>,
    /// The thresholds on several tanks, of which at least one is curved.
    sums: Vec<usize>,
}

/// The prospects of each mode, worked out when a run first stays in it.
#[derive(Default)]
pub struct Bends(Vec<Option<Box<Prospects>>>);

pub fn course(curved: &Curved, levels: &[f64]) -> Course {
    Course { start: levels[curved.tank], inflow: curved.inflow, outlet: curved.coefficient }
}

/// The course of any tank in `mode`.
#[inline]
pub fn course_of(automaton: &Automaton, mode: ModeId, tank: usize, levels: &[f64]) -> Course {
    if let Some(curved) = automaton.curved(mode).iter().find(|curved| curved.tank == tank) {
        return course(curved, levels);
    }
    let moving = automaton.moving(mode).iter().find(|moving| moving.0 == tank);
    Course { start: levels[tank], inflow: moving.map_or(0.0, |moving| moving.1), outlet: 0.0 }
}

impl Bends {
    /// Comes last, because a search needs the agenda's deadline: beyond it a level may leave its tank.
    pub fn offer(&mut self, automaton: &Automaton, mode: ModeId, levels: &[f64], agenda: &mut Agenda) {
        if self.0.len() <= mode {
            self.0.resize_with(mode + 1, || None);
        }
        let prospects = self.0[mode].get_or_insert_with(|| Box::new(Prospects::new(automaton, mode)));
        for goal in &prospects.goals {
            let course = course(&goal.curved, levels);
            let distance = goal.direction * (goal.level - course.start);
            // A level never moves faster than at first, which rules most goals out cheaply.
            if distance <= 0.0 {
                agenda.offer(goal.event, 0.0, 0.0);
            } else if distance <= 1.001 * agenda.deadline() * course.drift(course.start).abs() {
                agenda.offer(goal.event, course.time_to(goal.level), 0.0);
            }
        }
        for &threshold in &prospects.sums {
            let form = &automaton.forms(mode)[threshold];
            let terms =
                form.terms.iter().map(|&(tank, weight)| (weight, course_of(automaton, mode, tank, levels)));
            let side = automaton.sides(mode)[threshold].sign() as i8;
            let (gap, last) = (Gap::new(terms, form.bound), agenda.step_so_far());
            let at_bound = |tank| agenda.is_next(Event::Empty(tank)) || agenda.is_next(Event::Full(tank));
            let stops = form.terms.iter().any(|term| at_bound(term.0));
            let contact =
                gap.first_contact(side, last).or_else(|| gap.arrives(side, last, stops).then_some(last));
            if let Some(step) = contact {
                agenda.offer(Event::Threshold(threshold), step, 0.0);
            }
        }
    }
}

impl Prospects {
    fn new(automaton: &Automaton, mode: ModeId) -> Self {
        let mut goals = SmallVec::new();
        let mut aim = |event, curved: &Curved, level: f64, direction: f64| {
            // A level gets there if its drift there still points that way. Without inflow it also gets to 0.
            let drift = Side::of_sum([curved.inflow, -curved.coefficient * level.sqrt()]).sign();
            let runs_dry = level == 0.0 && curved.inflow == 0.0 && direction < 0.0;
            if level >= 0.0 && level.is_finite() && (drift == direction || runs_dry) {
                goals.push(Goal { event, curved: *curved, level, direction });
            }
        };
        for curved in automaton.curved(mode) {
            aim(Event::Empty(curved.tank), curved, 0.0, -1.0);
            aim(Event::Full(curved.tank), curved, automaton.instance.net.tanks[curved.tank].capacity, 1.0);
        }
        let mut sums = Vec::new();
        for (threshold, (form, &side)) in automaton.forms(mode).iter().zip(automaton.sides(mode)).enumerate()
        {
            let is_read = |curved: &&Curved| form.terms.iter().any(|term| term.0 == curved.tank);
            match (automaton.curved(mode).iter().find(is_read), &form.terms[..]) {
                _ if side == Side::On => {}
                (Some(curved), [(_, weight)]) => {
                    aim(
                        Event::Threshold(threshold),
                        curved,
                        form.bound / weight,
                        -side.sign() * weight.signum(),
                    );
                }
                (Some(_), _) => sums.push(threshold),
                (None, _) => {}
            }
        }
        Self { goals, sums }
    }
}
