//! The diagram of a net with outlets, pieced together from runs with different s.
//!
//! Neighbouring runs with the same events bound a strip of each region. Where their events differ, bisection
//! finds the s at which that happens. Nothing is guaranteed: what lies between two like runs can be missed.

use std::collections::VecDeque;
use std::rc::Rc;

use crate::engines::Followed;
use crate::error::Result;
use crate::explain::diagram::{Cell, Column, Description, Exit, Plane, Region, Shape, State};
use crate::explain::event::Happenings;
use crate::model::Instance;
use crate::net::Step;

/// Runs across the first viewport, and as many again beyond it.
const RUNS: usize = 120;
const BISECTIONS: usize = 14;
/// Bisection ends once the runs have this many steps in all.
const MOST_STEPS: usize = 30_000;
/// A curved level is cut into this many linear pieces over the whole horizon.
const LAYERS: f64 = 40.0;

#[derive(Clone)]
struct Sample {
    s: f64,
    run: Rc<Followed>,
}

impl Sample {
    fn step(&self, index: usize) -> Option<&Step> {
        self.run.trace.steps.get(index).filter(|step| index == 0 || step.time < self.run.trace.end)
    }

    fn agrees_at(&self, other: &Sample, index: usize) -> bool {
        let key = |step: &'_ Step| (step.events.clone(), step.fired.clone());
        self.step(index).map(key) == other.step(index).map(key)
    }

    fn is_like(&self, other: &Sample) -> bool {
        let longest = self.run.trace.steps.len().max(other.run.trace.steps.len());
        (self.run.holds, self.run.spans.len()) == (other.run.holds, other.run.spans.len())
            && (0..longest).all(|index| self.agrees_at(other, index))
    }

    fn column(&self, index: usize) -> Column {
        let time = |index| self.step(index).map_or(self.run.trace.end, |step| step.time);
        Column { s: self.s, bottom: time(index), top: time(index + 1) }
    }
}

/// Runs in the order of s. Two neighbours are alike, or have the same s.
pub struct Samples {
    all: Vec<Sample>,
    pub runs: usize,
    steps: usize,
}

impl Samples {
    /// Samples s from 0 to `last`, most densely up to `focus`.
    pub fn take(focus: f64, last: f64, run: &dyn Fn(f64) -> Result<Followed>) -> Result<Self> {
        // A delay of exactly 0 would tie with whatever enables its transition.
        let first = Sample { s: 0.0, run: Rc::new(run(1e-9 * focus)?) };
        let mut samples = Self { all: vec![first], runs: 1, steps: 0 };
        // The grid is shifted off the round numbers at which events coincide.
        let between = |from: f64, to: f64| {
            (0..RUNS).map(move |i| from + (to - from) * (i as f64 + 0.618) / RUNS as f64)
        };
        for s in
            between(0.0, focus).chain(between(focus, last).filter(|_| last > focus)).chain([last * 1.001])
        {
            let next = samples.run(s, run)?;
            samples.extend_to(next, BISECTIONS, run)?;
        }
        Ok(samples)
    }

    fn run(&mut self, s: f64, run: &dyn Fn(f64) -> Result<Followed>) -> Result<Sample> {
        let outcome = run(s)?;
        self.runs += 1;
        self.steps += outcome.trace.steps.len();
        Ok(Sample { s, run: Rc::new(outcome) })
    }

    fn extend_to(&mut self, next: Sample, depth: usize, run: &dyn Fn(f64) -> Result<Followed>) -> Result<()> {
        let last = self.all[self.all.len() - 1].clone();
        let s = (last.s + next.s) / 2.0;
        if last.is_like(&next) {
            self.all.push(next);
        } else if depth == 0 || self.steps > MOST_STEPS {
            self.all.extend([Sample { s, ..last }, Sample { s, ..next.clone() }, next]);
        } else {
            let middle = self.run(s, run)?;
            self.extend_to(middle, depth - 1, run)?;
            self.extend_to(next, depth - 1, run)?;
        }
        Ok(())
    }

    /// The intervals of s on which the formula holds. Past the last run nothing changes.
    pub fn intervals(&self) -> impl Iterator<Item = (f64, f64)> {
        let last = self.all[self.all.len() - 1].s;
        let stretches =
            self.all.chunk_by(|a, b| a.run.holds == b.run.holds).filter(|all| all[0].run.holds == Some(true));
        stretches.map(move |all| {
            (all[0].s, Some(all[all.len() - 1].s).filter(|&s| s < last).unwrap_or(f64::INFINITY))
        })
    }

    /// The set of points at which the formula holds.
    pub fn truth(&self) -> Vec<Shape> {
        let shapes = |all: &[Sample]| -> Vec<Shape> {
            let column = |it: &Sample, span: usize| Column {
                s: it.s,
                bottom: it.run.spans[span][0],
                top: it.run.spans[span][1],
            };
            (0..all[0].run.spans.len())
                .map(|span| Shape(all.iter().map(|it| column(it, span)).collect()))
                .collect()
        };
        self.all.chunk_by(|a, b| a.is_like(b)).flat_map(shapes).collect()
    }

    pub fn describe(&self, instance: &Instance) -> Description {
        let mut description = Description::blank(instance);
        let mut happenings = Happenings::default();
        let mut pending: VecDeque<(&[Sample], usize)> = split(&self.all, 0).map(|all| (all, 0)).collect();
        while let Some((samples, depth)) = pending.pop_front() {
            let steps = &samples[0].run.trace.steps;
            let (step, before) = (&steps[depth], &steps[depth.saturating_sub(1)]);
            let mut exits = Vec::new();
            for part in split(samples, depth + 1) {
                let next = part[0].step(depth + 1);
                let happening = next.map(|next| happenings.find(instance, &next.events, None, &step.tokens));
                exits.push(Exit { from: part[0].s, to: part[part.len() - 1].s, happening, line: None });
                pending.extend(next.map(|_| (part, depth + 1)));
            }
            let strips = samples.windows(2).filter(|pair| pair[0].s < pair[1].s);
            description.regions.push(Region {
                shape: Shape(samples.iter().map(|sample| sample.column(depth)).collect()),
                state: description.states.len(),
                branch: 0,
                entry: match depth {
                    0 => happenings.start(instance, &step.fired),
                    _ => happenings.find(instance, &step.events, Some(&step.fired), &before.tokens),
                },
                exits,
                cells: strips.flat_map(|pair| cells([&pair[0], &pair[1]], depth)).collect(),
                rivals: Vec::new(),
            });
            description.states.push(State { tokens: step.tokens.clone(), rates: step.rates.clone() });
        }
        Description { happenings: happenings.all, ..description }
    }
}

/// The stretches of runs whose step `index` is the same.
fn split(samples: &[Sample], index: usize) -> impl Iterator<Item = &[Sample]> {
    samples.chunk_by(move |a, b| a.agrees_at(b, index)).filter(|all| all[0].s < all[all.len() - 1].s)
}

/// The strip between two runs during one step, in layers with a plane through the middle of each.
fn cells(pair: [&Sample; 2], index: usize) -> impl Iterator<Item = Cell> {
    let (columns, steps) = (pair.map(|it| it.column(index)), pair.map(|it| &it.run.trace.steps[index]));
    let height = (columns[0].top - columns[0].bottom).max(columns[1].top - columns[1].bottom);
    let is_curved = steps[0].trajectories.iter().any(|it| it.constant_drift().is_none());
    let layers = 1 + if is_curved { (LAYERS * height / pair[0].run.trace.end) as usize } else { 0 };
    (0..layers).map(move |layer| {
        let time = |side: usize, offset: f64| {
            let Column { bottom, top, .. } = columns[side];
            bottom + (top - bottom) * (layer as f64 + offset) / layers as f64
        };
        let plane = |tank: usize| {
            let [a, b] =
                [0, 1].map(|side| steps[side].trajectories[tank].at(time(side, 0.5) - columns[side].bottom));
            let t = (a.drift + b.drift) / 2.0;
            let s = (b.level - a.level - t * (time(1, 0.5) - time(0, 0.5))) / (columns[1].s - columns[0].s);
            Plane { constant: a.level - s * columns[0].s - t * time(0, 0.5), s, t }
        };
        let sides =
            [0, 1].map(|side| Column { s: columns[side].s, bottom: time(side, 0.0), top: time(side, 1.0) });
        Cell { shape: Shape(sides.into()), levels: (0..steps[0].levels.len()).map(plane).collect() }
    })
}
