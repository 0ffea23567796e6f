//! One run through the automaton: it keeps the levels and clocks, and jumps from instant to instant.

use rand_xoshiro::SplitMix64;

use super::Streams;
use super::agenda::Agenda;
use super::clocks::Clocks;
use super::curved::CurvedEvents;
use crate::distribution::uniform;
use crate::error::Result;
use crate::limits::Limits;
use crate::model::{Instance, Measure, Query, TOLERANCE, compare};
use crate::net::{
    self, Automaton, Event, Hyperplane, ModeId, Outcome, Outcomes, Side, ThresholdGap, Trajectory, ZENO_STEP,
    at_time,
};
use crate::note::Note;

/// An automaton that has grown to this many bytes is replaced before the next run, unless a few runs
/// would fill it again.
const MOST_BYTES: usize = 16 << 20;
/// How many events are remembered, to recognise infinitely many in finite time.
const HISTORY: usize = 256;

pub struct Walker<'a> {
    pub automaton: Automaton<'a>,
    pub clocks: Clocks<'a>,
    /// The time of the latest instant, and what it led to.
    pub now: f64,
    pub mode: ModeId,
    outcome: usize,
    tanks: Tanks,
    curved: CurvedEvents,
    agenda: Agenda,
    /// The sum of the steps, which `now` leaves only to keep two instants apart.
    elapsed: f64,
    instants: usize,
    history: Box<[(f64, Event); HISTORY]>,
    runs: usize,
    /// How often a random delay has ended too near a time of the query to tell which came first.
    blurs: usize,
    /// The automaton's size after its first run.
    first_bytes: Option<usize>,
    /// The notes of automata that have been replaced.
    notes: Vec<Note>,
}

/// What the automaton may ask about.
struct Tanks {
    levels: Vec<f64>,
    ties: SplitMix64,
    /// Whether chance has settled a tie on this run.
    has_tossed: bool,
}

impl net::Run for Tanks {
    fn level(&self, tank: usize) -> f64 {
        self.levels[tank]
    }

    fn trend(&self, plane: &Hyperplane, drifts: &[f64], coefficients: &[f64]) -> Side {
        let trajectory = |tank: usize| Trajectory::new(self.levels[tank], drifts[tank], coefficients[tank]);
        let terms = plane.terms.iter().map(|&(tank, weight)| (weight, trajectory(tank)));
        ThresholdGap::new(terms, plane.bound).departure().cmp(&0).into()
    }

    fn samples(&self) -> bool {
        true
    }

    fn uniform(&mut self) -> f64 {
        self.has_tossed = true;
        uniform(&mut self.ties)
    }
}

impl<'a> Walker<'a> {
    pub fn new(instance: &'a Instance, limits: &Limits) -> Self {
        let levels = vec![0.0; instance.net.tanks.len()];
        Self {
            automaton: Automaton::new(instance, limits),
            clocks: Clocks::new(instance),
            now: 0.0,
            mode: 0,
            outcome: 0,
            tanks: Tanks { levels, ties: Streams::new(0, 0).ties(), has_tossed: false },
            curved: CurvedEvents::default(),
            agenda: Agenda::default(),
            elapsed: 0.0,
            instants: 0,
            history: Box::new([(0.0, Event::Due(0)); HISTORY]),
            runs: 0,
            blurs: 0,
            first_bytes: None,
            notes: Vec::new(),
        }
    }

    /// Begins a run, and does what happens at time 0.
    pub fn start(&mut self, streams: Streams) -> Result<()> {
        let (instance, limits, bytes) =
            (self.automaton.instance, &self.automaton.limits, self.automaton.bytes());
        // Chance alone does that a few times in a billion events.
        if self.blurs > 2 + self.runs / 10_000 {
            return Err(net::unresolved(instance, &[]));
        }
        if self.runs > 0
            && bytes > MOST_BYTES.max(3 * *self.first_bytes.get_or_insert(bytes)).min(limits.memory / 4)
        {
            let fresh = Automaton::new(instance, limits);
            (self.notes, self.first_bytes) = (self.notes(), None);
            (self.automaton, self.curved) = (fresh, CurvedEvents::default());
        }
        (self.now, self.elapsed, self.instants, self.automaton.work) = (0.0, 0.0, 0, 0);
        self.runs += 1;
        (self.tanks.ties, self.tanks.has_tossed) = (streams.ties(), false);
        self.tanks
            .levels
            .iter_mut()
            .zip(instance.net.tanks.iter())
            .for_each(|(level, tank)| *level = tank.level);
        self.clocks.start(streams);
        self.agenda.clear();
        let outcomes = self.automaton.start(&mut self.tanks).map_err(|error| at_time(error, 0.0))?;
        self.enter(outcomes);
        Ok(())
    }

    /// The time of the next instant, unless that comes after `end`.
    #[inline]
    pub fn next(&mut self, end: f64) -> Option<f64> {
        let Self { automaton, agenda, mode, tanks: Tanks { levels, .. }, .. } = self;
        let slack = TOLERANCE * end;
        agenda.open(self.elapsed, end - self.elapsed);
        self.clocks.offer(automaton.enabled(*mode), agenda);
        for crossing in automaton.crossings(*mode) {
            let (value, size) = match (crossing.tank, crossing.event) {
                (Some(tank), _) => (levels[tank], levels[tank]),
                (None, event) => weighted_sum(automaton.hyperplanes(*mode), event, levels),
            };
            // A slow drift turns the rounding of a level into a long time.
            let blur = 4.0 * f64::EPSILON * size / crossing.drift.abs();
            agenda.offer(crossing.event, (crossing.target - value) / crossing.drift, blur);
        }
        if !automaton.curved(*mode).is_empty() {
            self.curved.offer(automaton, *mode, levels, agenda);
        }
        let time = self.elapsed + agenda.close()?;
        // However short a random delay is, the state before it counts.
        agenda.time = time.max(self.now);
        if agenda.step < ZENO_STEP * self.now && agenda.is_random {
            agenda.time = time.max(self.now * (1.0 + 3.0 * TOLERANCE));
            let is_blurred = || net::outlasts(automaton, *mode, TOLERANCE * time);
            self.blurs += usize::from(is_named(automaton.instance, time, end) && is_blurred());
        }
        (agenda.time <= end + slack).then_some(agenda.time)
    }

    /// Goes to the instant that [`next`](Self::next) has found, and through it.
    #[inline]
    pub fn advance(&mut self) -> Result<()> {
        let Self { automaton, agenda, mode, tanks: Tanks { levels, .. }, .. } = self;
        let step = agenda.step;
        self.clocks.run(automaton.enabled(*mode), step);
        for &(tank, drift) in automaton.moving(*mode) {
            levels[tank] += drift * step;
        }
        for curved in automaton.curved(*mode) {
            levels[curved.tank] = curved.trajectory(levels).level(step);
        }
        for &event in &agenda.events {
            match event {
                Event::Empty(tank) => levels[tank] = 0.0,
                Event::Full(tank) => levels[tank] = automaton.instance.net.tanks[tank].capacity,
                Event::Threshold(threshold) => {
                    let plane = &automaton.hyperplanes(*mode)[threshold];
                    if let [(tank, weight)] = plane.terms[..] {
                        levels[tank] = plane.bound / weight;
                    }
                }
                Event::Due(_) => {}
            }
        }
        (self.now, self.elapsed) = (agenda.time, self.elapsed + step);
        self.history[self.instants % HISTORY] = (self.elapsed, agenda.events[0]);
        self.instants += 1;
        if step < ZENO_STEP * self.now || self.instants > self.automaton.limits.events {
            self.require_progress()?;
        }
        let outcomes = self.automaton.instant(self.mode, &self.agenda.events, &mut self.tanks);
        let outcomes = outcomes.map_err(|error| at_time(error, self.now))?;
        self.enter(outcomes);
        Ok(())
    }

    #[inline]
    fn enter(&mut self, Outcomes { numbers, .. }: Outcomes) {
        self.outcome = numbers.start;
        if numbers.len() > 1 {
            let mut draw = net::Run::uniform(&mut self.tanks);
            let drawn = numbers.clone().find(|&number| {
                draw -= self.automaton.outcome(number).probability;
                draw < 0.0
            });
            self.outcome = drawn.unwrap_or(numbers.end - 1);
        }
        let outcome = self.outcome();
        self.clocks.reset(self.automaton.resets(&outcome));
        self.mode = outcome.mode;
    }

    #[cold]
    fn require_progress(&self) -> Result<()> {
        let remembered = self.instants.saturating_sub(HISTORY)..self.instants;
        let history = remembered.rev().map(|instant| self.history[instant % HISTORY]);
        let (zeno, limits) = (net::zeno(self.automaton.instance, history), &self.automaton.limits);
        let excess =
            || (self.instants > limits.events).then(|| limits.exceeded("events", "a run has", "events"));
        zeno.or_else(excess).map_or(Ok(()), |error| Err(at_time(error, self.now)))
    }

    /// How the latest instant ended.
    #[inline]
    pub fn outcome(&self) -> Outcome {
        self.automaton.outcome(self.outcome)
    }

    /// What led to the latest instant. [`next`](Self::next) replaces them.
    pub fn events(&self) -> &[Event] {
        &self.agenda.events
    }

    /// The instants of this run after time 0.
    pub fn instants(&self) -> usize {
        self.instants
    }

    /// The levels at the latest instant.
    pub fn levels(&self) -> &[f64] {
        &self.tanks.levels
    }

    /// How a level moves on from the latest instant.
    #[inline]
    pub fn trajectory(&self, tank: usize) -> Trajectory {
        self.automaton.trajectory(self.mode, tank, &self.tanks.levels)
    }

    /// Whether chance has had no part in this run so far, so that every other run is the same.
    pub fn is_certain(&self) -> bool {
        !self.tanks.has_tossed && !self.clocks.has_drawn
    }

    /// What the user should know about the states that the runs have reached.
    pub fn notes(&self) -> Vec<Note> {
        self.automaton.notes_or(&self.notes)
    }
}

/// Whether `time` cannot be told from the `end` of the run, or from a time that the query names.
#[cold]
fn is_named(instance: &Instance, time: f64, end: f64) -> bool {
    let is_near = |named: f64| compare(named, time).is_eq();
    let names =
        |query: &Query| matches!(&query.measure, Measure::Probability(it) if it.names(query.at, &is_near));
    is_near(end) || instance.query.as_ref().is_some_and(names)
}

/// The value of the sum that a threshold event is about, and the size of its terms.
fn weighted_sum(hyperplanes: &[Hyperplane], event: Event, levels: &[f64]) -> (f64, f64) {
    let terms = if let Event::Threshold(threshold) = event { &hyperplanes[threshold].terms[..] } else { &[] };
    let terms = terms.iter().map(|&(tank, weight)| weight * levels[tank]);
    terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()))
}
