//! How far each parameter alone can move a check's answer.

use serde::Serialize;

use super::profile::Profile;
use crate::engines::{self, Cost};
use crate::error::{Error, Result};
use crate::note::{Note, worded};
use crate::study::engine::Share;
use crate::study::{Answer, Over, Point, Progress, Study, Value};

/// The result of [`Study::sensitivity`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Sensitivity {
    /// The answer with the parameters as they are.
    pub answer: Answer,
    /// The widest first.
    pub influences: Vec<Influence>,
    /// The seed, if any answer was sampled.
    pub seed: Option<u64>,
    /// What else is worth knowing.
    pub notes: Vec<String>,
}

/// The least and the greatest answer as one parameter crosses its range or its choices.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Influence {
    /// The parameter's name.
    pub parameter: String,
    /// The least answer.
    pub least: Extreme,
    /// The greatest answer.
    pub greatest: Extreme,
    /// What else is worth knowing about them.
    #[cfg_attr(test, ts(skip))]
    pub notes: Vec<String>,
    #[serde(skip)]
    pub(crate) typed_notes: Vec<Note>,
}

/// An answer, and the parameter's value that gives it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Extreme {
    /// The parameter's value.
    pub at: Value,
    /// The answer there.
    pub answer: Point,
}

impl Influence {
    /// The greatest answer less the least. It is 0 where they differ by rounding only.
    pub fn swing(&self) -> f64 {
        self.greatest.answer.value - self.least.answer.value
    }
}

fn intervals(cost: Cost) -> usize {
    match cost {
        Cost::Instant => 64,
        Cost::Sampled => 4,
        Cost::Numerical => 8,
    }
}

impl Study {
    /// Moves each parameter across its range or its choices while the others stay, and ranks them.
    ///
    /// A range is scanned (in 64 steps for region analysis, 8 for the other exact engines and 4 for
    /// simulation), and a peak or dip inside it is then followed to its top.
    ///
    /// ```
    /// use polder::{Model, Study};
    ///
    /// let study = Study::new(&Model::parse(polder::example("sewage-rain").unwrap())?);
    /// let influences = study.sensitivity("survives")?.influences;
    /// let surplus = influences.iter().find(|each| each.parameter == "surplus_pump").unwrap();
    /// assert!(influences[0].swing() > 0.8 && surplus.swing() == 0.0);
    /// # Ok::<(), polder::Error>(())
    /// ```
    pub fn sensitivity(&self, check: &str) -> Result<Sensitivity> {
        let mut quiet = self.clone();
        quiet.options.seed = Some(self.seed());
        quiet.on_progress(|_| ());
        let answer = quiet.check(check)?;
        let (movable, fixed): (Vec<_>, Vec<_>) =
            self.model.parameters().iter().partition(|each| each.range.is_some() || !each.choices.is_empty());
        if movable.is_empty() {
            return Err(Error::input("no parameter has a `range` or choices, so there is nothing to move"));
        }
        let mut notes = answer.typed_notes.clone();
        if !fixed.is_empty() {
            notes.push(Note::WithoutRange {
                parameters: fixed.iter().map(|it| it.name.to_string()).collect(),
            });
        }
        let mut influences: Vec<Influence> = Vec::new();
        for (done, parameter) in movable.iter().enumerate() {
            let progress = |part: f64| (self.progress)((done as f64 + part) / movable.len() as f64);
            let mut influence = self.influence(check, &parameter.name, &progress)?;
            let said = || notes.iter().chain(influences.iter().flat_map(|other| &other.typed_notes));
            influence.typed_notes.retain(|note| !said().any(|known| known.is_like(note)));
            influence.notes = worded(&influence.typed_notes);
            let place = influences.partition_point(|other| other.swing() >= influence.swing());
            influences.insert(place, influence);
        }
        let is_sampled =
            |it: &Influence| it.least.answer.method.is_sampled() || it.greatest.answer.method.is_sampled();
        let sampled = answer.seed.is_some() || influences.iter().any(is_sampled);
        Ok(Sensitivity { answer, influences, seed: sampled.then(|| self.seed()), notes: worded(&notes) })
    }

    pub(crate) fn influence(&self, check: &str, name: &str, progress: Progress) -> Result<Influence> {
        let (check, parameter) = (self.model.check(check)?, self.model.parameter(name)?);
        let (tried, notes) = if self.model.parameters()[parameter].choices.is_empty() {
            self.across_range(check, parameter, progress)?
        } else {
            self.across_choices(check, parameter, progress)?
        };
        let best = |sign: f64| {
            // Of answers that differ by rounding only, the first stands for all.
            let beats = |new: &Point, old: &Point| {
                let error = if old.method.is_sampled() { 0.0 } else { old.high - old.low };
                sign * (new.value - old.value) > error.min(1e-9) + 1e-13 * old.value.abs()
            };
            tried
                .iter()
                .fold(&tried[0], |best, next| if beats(&next.answer, &best.answer) { next } else { best })
        };
        Ok(Influence {
            parameter: name.to_owned(),
            least: best(-1.0).clone(),
            greatest: best(1.0).clone(),
            notes: worded(&notes),
            typed_notes: notes,
        })
    }

    fn across_range(
        &self,
        check: usize,
        parameter: usize,
        progress: Progress,
    ) -> Result<(Vec<Extreme>, Vec<Note>)> {
        let range = self.range_of(parameter, None)?;
        let mut profile = Profile::scan(self, (check, parameter), range, intervals, progress)?;
        // The present value counts too, so that the bar never misses the present answer.
        let present = self.model.value(&self.values, parameter);
        if (range.0..=range.1).contains(&present) {
            profile.sample(present)?;
        }
        let share = match engines::cost(profile.samples[0].point.method) {
            Cost::Instant => 1e-7,
            Cost::Sampled => 0.1,
            Cost::Numerical => 1e-4,
        };
        for sign in [1.0, -1.0] {
            let height = |point: Point| sign * point.value;
            let record = profile.samples.iter().map(|sample| height(sample.point)).fold(f64::MIN, f64::max);
            for peak @ [left, top, right] in profile.peaks(sign) {
                let rise = height(top.point) - height(left.point).min(height(right.point));
                let plateau = top.point.value == left.point.value || top.point.value == right.point.value;
                if height(top.point) + rise >= record && !plateau {
                    profile.climb(peak, sign, share, &|_| false)?;
                }
            }
        }
        // Where a plateau holds the present value, that is the one to name.
        let mut samples = profile.samples.clone();
        if let Some(place) = samples.iter().position(|sample| sample.at == present) {
            samples[..=place].rotate_right(1);
        }
        let tried =
            samples.iter().map(|sample| Extreme { at: Value::Number(sample.at), answer: sample.point });
        Ok((tried.collect(), profile.into_notes()))
    }

    fn across_choices(
        &self,
        check: usize,
        parameter: usize,
        progress: Progress,
    ) -> Result<(Vec<Extreme>, Vec<Note>)> {
        let choices = self.values_of(&Over::parameter(&self.model.parameters()[parameter].name), check)?;
        let mut answers =
            self.grid(check, &[(parameter, choices.clone())], &[], true, Share { progress, ..Share::ALL })?;
        let extreme = |(at, answer): (Value, Option<Point>)| Some(Extreme { at, answer: answer? });
        let tried: Vec<Extreme> = choices.into_iter().zip(answers.points).filter_map(extreme).collect();
        match answers.failure {
            Some(error) if tried.is_empty() => return Err(error),
            Some(error) => answers.notes.push(Note::ChoiceUnanswered {
                parameter: self.model.parameters()[parameter].name.to_string(),
                cause: error.message().to_owned(),
            }),
            None => {}
        }
        answers.notes.extend(self.fixed_note(check, parameter));
        Ok((tried, answers.notes))
    }
}
