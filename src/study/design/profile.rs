//! A check's answer as a function of one parameter, sampled more finely where it matters.

use std::cell::Cell;

use crate::engines::{self, Cost};
use crate::error::{Error, Result};
use crate::note::Note;
use crate::numeric::digits::{magnitude, rounded};
use crate::numeric::root::Bracket;
use crate::study::engine::Share;
use crate::study::grid::Answers;
use crate::study::over::{evenly, stepped};
use crate::study::{Point, Progress, Study, Value};

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub at: f64,
    pub point: Point,
}

/// The multiple of `unit` that is nearest to `at`, moved on by `steps` units.
pub fn multiple(at: f64, unit: f64, steps: f64) -> f64 {
    rounded(((at / unit).round() + steps) * unit, 15) + 0.0
}

/// The greatest power of ten up to `size`.
pub fn unit_of(size: f64) -> f64 {
    10f64.powi(magnitude(size) as i32)
}

pub struct Profile<'a> {
    study: &'a Study,
    check: usize,
    parameter: usize,
    /// The parameter takes whole numbers only.
    pub whole: bool,
    pub range: (f64, f64),
    pub span: f64,
    /// All that has been worked out, ascending.
    pub samples: Vec<Sample>,
    log: Answers,
    progress: Progress<'a>,
    done: Cell<f64>,
}

impl<'a> Profile<'a> {
    /// Samples the range evenly, in as many intervals as `intervals` grants the engine that answers.
    ///
    /// Points without an answer are left out, with a note. It is an error if none has one.
    pub fn scan(
        study: &'a Study,
        (check, parameter): (usize, usize),
        (from, to): (f64, f64),
        intervals: fn(Cost) -> usize,
        progress: Progress<'a>,
    ) -> Result<Self> {
        let (from, to) = (from.min(to), from.max(to));
        let whole = study.takes_whole_numbers(parameter, (from, to), check);
        let (samples, log, done) = (Vec::new(), Answers::default(), Cell::new(0.0));
        let mut profile = Self {
            study,
            check,
            parameter,
            whole,
            range: (from, to),
            span: to - from,
            samples,
            log,
            progress,
            done,
        };
        let grid = |count: usize| if whole { stepped(from, to, 1.0, count) } else { evenly(from, to, count) };
        profile.add(&grid(3), 0.1)?;
        let intervals =
            profile.samples.iter().map(|sample| intervals(engines::cost(sample.point.method))).min();
        let places: Vec<f64> =
            grid(intervals.unwrap_or(8) + 1).into_iter().map(|at| profile.short(at)).collect();
        profile.add(&places, 0.6)?;
        match profile.log.failure.take() {
            Some(error) if profile.samples.is_empty() => return Err(error),
            Some(error) => profile.log.notes.push(Note::RangeUnanswered {
                parameter: study.model.parameters()[parameter].name.to_string(),
                cause: error.message().to_owned(),
            }),
            None => {}
        }
        Ok(profile)
    }

    /// Sampling cannot pin a peak to more than a hundredth of the range, so it tries no values with more digits.
    fn short(&self, at: f64) -> f64 {
        let is_kept = self.whole || !self.is_sampled() || self.find(at).is_ok();
        if is_kept {
            at
        } else {
            multiple(at, unit_of(0.01 * self.span), 0.0).clamp(self.range.0, self.range.1)
        }
    }

    /// Works out those of `places` that are new, as `weight` of all the work that is left.
    fn add(&mut self, places: &[f64], weight: f64) -> Result<()> {
        let mut places: Vec<f64> = places.iter().copied().filter(|&at| self.find(at).is_err()).collect();
        places.dedup();
        if places.is_empty() {
            return Ok(());
        }
        let (before, progress) = (self.done.get(), self.progress);
        let part = weight * (1.0 - before);
        self.done.set(before + part);
        let axis = (self.parameter, places.iter().copied().map(Value::Number).collect());
        let share = Share { progress: &|done| progress(before + part * done), ..Share::ALL };
        let answers = self.study.grid(self.check, &[axis], &[], true, share)?;
        for (at, point) in places.into_iter().zip(answers.points) {
            if let (Some(point), Err(place)) = (point, self.find(at)) {
                self.samples.insert(place, Sample { at, point });
            }
        }
        self.log.note(answers.notes);
        self.log.failure = self.log.failure.take().or(answers.failure);
        Ok(())
    }

    fn find(&self, at: f64) -> std::result::Result<usize, usize> {
        self.samples.binary_search_by(|sample| (sample.at + 0.0).total_cmp(&(at + 0.0)))
    }

    pub fn sample(&mut self, at: f64) -> Result<Sample> {
        self.add(&[at], 0.08)?;
        match self.find(at) {
            Ok(place) => Ok(self.samples[place]),
            Err(_) => Err(self.log.failure.take().unwrap_or_else(|| Error::input("there is no answer"))),
        }
    }

    pub fn is_sampled(&self) -> bool {
        self.samples.iter().any(|sample| sample.point.method.is_sampled())
    }

    pub fn into_notes(mut self) -> Vec<Note> {
        self.log.notes.extend(self.study.fixed_note(self.check, self.parameter));
        self.log.notes
    }

    /// Each sample, with its two neighbours, that is a peak of `sign` × the answer beyond its error.
    pub fn peaks(&self, sign: f64) -> Vec<[Sample; 3]> {
        let is_peak = |[left, top, right]: &[Sample; 3]| {
            let rises = [left, right].map(|side| sign * (top.point.value - side.point.value));
            let noise = (top.point.high - top.point.low).max(1e-12 * top.point.value.abs());
            rises[0].min(rises[1]) >= 0.0 && rises[0].max(rises[1]) > noise
        };
        self.samples.windows(3).map(|three| [three[0], three[1], three[2]]).filter(is_peak).collect()
    }

    /// Climbs a peak by golden sections until it is pinned to `share` of the range, or is `high_enough`.
    pub fn climb(
        &mut self,
        peak: [Sample; 3],
        sign: f64,
        share: f64,
        high_enough: &dyn Fn(f64) -> bool,
    ) -> Result<()> {
        const GOLDEN: f64 = 0.381_966_011_250_105;
        let [mut left, mut top, mut right] = peak;
        while right.at - left.at > share * self.span && !high_enough(top.point.value) {
            let wider = if right.at - top.at > top.at - left.at { right } else { left };
            let step = GOLDEN * (wider.at - top.at);
            let at = self.short(top.at + if self.whole { step.abs().ceil().copysign(step) } else { step });
            if at == top.at || at == wider.at {
                break;
            }
            let mut other = self.sample(at)?;
            if sign * other.point.value > sign * top.point.value {
                std::mem::swap(&mut other, &mut top);
            }
            *(if other.at < top.at { &mut left } else { &mut right }) = other;
        }
        Ok(())
    }

    /// Narrows two samples, of which `excess` is negative at just one, until they are `width` apart.
    pub fn narrow(
        &mut self,
        ends: [Sample; 2],
        width: f64,
        excess: &dyn Fn(&Point) -> f64,
    ) -> Result<[Sample; 2]> {
        let width = if self.whole { width.max(1.0) } else { width.max(f64::MIN_POSITIVE) };
        let mut bracket = Bracket::new(ends.map(|end| end.at), ends.map(|end| excess(&end.point)), width);
        while let Some(at) = bracket.trial() {
            let [from, to] = bracket.ends;
            let at = if self.whole { at.round().max(from + 1.0).min(to - 1.0) } else { at };
            bracket.narrow(at, excess(&self.sample(at)?.point), None);
        }
        Ok([self.sample(bracket.ends[0])?, self.sample(bracket.ends[1])?])
    }
}
