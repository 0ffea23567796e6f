//! The values of a parameter at which a check's answer reaches a target.

use serde::Serialize;

use super::profile::{Profile, Sample, multiple, unit_of};
use crate::engines::Cost;
use crate::error::{Error, Result};
use crate::note::{Note, worded};
use crate::study::{Point, Study};

/// The result of [`Study::solve`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Solutions {
    /// Ascending, and empty where all values that were tried are on one side of the target.
    pub crossings: Vec<Crossing>,
    /// The range that was searched.
    pub range: (f64, f64),
    /// Each value that was tried with its answer, ascending.
    pub tried: Vec<(f64, Point)>,
    /// The seed, if any answer was sampled.
    pub seed: Option<u64>,
    /// What else is worth knowing.
    #[cfg_attr(test, ts(skip))]
    pub notes: Vec<String>,
    #[serde(skip)]
    pub(crate) typed_notes: Vec<Note>,
}

/// A place where the answer passes the target.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Crossing {
    /// The parameter's value, on the side where the target is met, with no more digits than are known.
    pub value: f64,
    /// The crossing lies between `low` and `high`. For sampled answers, this is the stretch on which
    /// their confidence intervals hold the target.
    pub low: f64,
    /// See `low`.
    pub high: f64,
    /// Whether the answer grows with the parameter here.
    pub rising: bool,
    /// Whether the answer leaps over the target, as it does for a count.
    pub jump: bool,
    /// The answer at `value`.
    pub answer: Point,
}

#[derive(Clone, Copy)]
struct Target {
    value: f64,
    /// 1 where answers above the value meet it, and -1 where those below do.
    sign: f64,
}

impl Target {
    /// Not negative where `answer` meets the target. The slack keeps rounding on a plateau from crossing it.
    fn excess(self, answer: f64) -> f64 {
        self.sign * (answer - self.value) + self.slack()
    }

    fn slack(self) -> f64 {
        1e-14 * self.value.abs()
    }

    fn met(self, sample: &Sample) -> bool {
        self.excess(sample.point.value) >= 0.0
    }
}

fn intervals(cost: Cost) -> usize {
    match cost {
        Cost::Instant => 256,
        Cost::Sampled => 12,
        Cost::Numerical => 32,
    }
}

impl Study {
    /// Looks for the values of `parameter` at which the check's answer crosses `target`, in `range` or else
    /// in the parameter's own.
    ///
    /// The range is scanned (in 256 steps for region analysis, 32 for the other exact engines and 12 for
    /// simulation), peaks and dips near the target are followed up, and each crossing is narrowed down. A
    /// spike that lies wholly between two steps can be missed. An answer meets the target if it is at least
    /// as large, or at most as large for a check with an upper bound.
    ///
    /// ```
    /// use polder::{Model, Study};
    ///
    /// let study = Study::new(&Model::parse(polder::example("reservoir").unwrap())?);
    /// let solutions = study.solve("has_water", "lifetime", 0.9, None)?;
    /// assert!((solutions.crossings[0].value + 2.5 / 0.9f64.ln()).abs() < 1e-6);
    /// # Ok::<(), polder::Error>(())
    /// ```
    pub fn solve(
        &self,
        check: &str,
        parameter: &str,
        target: f64,
        range: Option<(f64, f64)>,
    ) -> Result<Solutions> {
        self.options.validate()?;
        let (check, parameter) = (self.model.check(check)?, self.model.parameter(parameter)?);
        let (from, to) = self.range_of(parameter, range)?;
        if !target.is_finite() || self.is_probability(check) && !(0.0..=1.0).contains(&target) {
            let kind = if self.is_probability(check) { "a probability, from 0 to 1" } else { "a number" };
            return Err(Error::input(format!("the target must be {kind}, and {target} is not")));
        }
        let mut profile = Profile::scan(self, (check, parameter), (from, to), intervals, &*self.progress)?;

        let mut target = Target { value: target, sign: if self.has_upper_bound(check) { -1.0 } else { 1.0 } };
        // An answer that only rests on the target, as a probability does on 0, crosses where it leaves it.
        if profile.samples.iter().all(|sample| target.met(sample)) {
            let opposite = Target { sign: -target.sign, ..target };
            if profile.samples.iter().any(|sample| opposite.met(sample)) {
                target = opposite;
            }
        }
        let mut notes = Vec::new();
        let crossings = if profile.is_sampled() {
            sampled_crossings(&mut profile, target, &mut notes)?
        } else {
            exact_crossings(&mut profile, target)?
        };
        let tried = profile.samples.iter().map(|sample| (sample.at, sample.point)).collect();
        let seed = profile.is_sampled().then(|| self.seed());
        notes.extend(profile.into_notes());
        let range = (from.min(to), from.max(to));
        Ok(Solutions { crossings, range, tried, seed, notes: worded(&notes), typed_notes: notes })
    }
}

/// Follows up each peak and dip that may reach the target between two samples.
fn follow_peaks(profile: &mut Profile, target: Target, share: f64) -> Result<()> {
    for sign in [1.0, -1.0] {
        for peak @ [left, top, right] in profile.peaks(sign) {
            let short = sign * (target.value - top.point.value);
            let rise =
                (top.point.value - left.point.value).abs().max((top.point.value - right.point.value).abs());
            if short > 0.0 && short <= 2.0 * rise {
                profile.climb(peak, sign, share, &|value| sign * (value - target.value) > 0.0)?;
            }
        }
    }
    Ok(())
}

fn exact_crossings(profile: &mut Profile, target: Target) -> Result<Vec<Crossing>> {
    follow_peaks(profile, target, 1e-7)?;
    let mut crossings = Vec::new();
    for pair in profile.samples.clone().windows(2).filter(|pair| target.met(&pair[0]) != target.met(&pair[1]))
    {
        let width = 1e-11 * profile.span;
        let ends = profile.narrow([pair[0], pair[1]], width, &|point| target.excess(point.value))?;
        let gap = |[left, right]: [Sample; 2]| (right.point.value - left.point.value).abs();
        let error = ends[0].point.high - ends[0].point.low;
        let jump = profile.whole || gap(ends) > 1e-4 * gap([pair[0], pair[1]]) + 2.0 * error;
        // The answer's own error moves the crossing by about that error over the slope.
        let blur = if jump { 0.0 } else { error / gap([pair[0], pair[1]]) * (pair[1].at - pair[0].at) };
        let best = rounded(profile, target, ends, 0.1 * blur)?;
        let low = (ends[0].at - blur).max(pair[0].at).min(best.at);
        let high = (ends[1].at + blur).min(pair[1].at).max(best.at);
        let rising = pair[1].point.value > pair[0].point.value;
        crossings.push(Crossing { value: best.at, low, high, rising, jump, answer: best.point });
    }
    Ok(crossings)
}

/// A number next to the crossing that meets the target. It has nine digits of the range at most, and none that is
/// far below `blur`.
fn rounded(profile: &mut Profile, target: Target, ends: [Sample; 2], blur: f64) -> Result<Sample> {
    let (inside, outside) = if target.met(&ends[0]) { (ends[0], ends[1]) } else { (ends[1], ends[0]) };
    if profile.whole {
        return Ok(inside);
    }
    let size =
        if inside.at.abs() > 1e-9 * profile.span { inside.at.abs().min(profile.span) } else { profile.span };
    let unit = unit_of(blur.max(1e-8 * size));
    let range = profile.samples[0].at..=profile.samples[profile.samples.len() - 1].at;
    // Chance may put the first few on the wrong side. Finer ones are for a target that is met only briefly.
    let further = if profile.is_sampled() { 4 } else { 1 };
    for unit in [unit, unit / 10.0, unit / 100.0] {
        for steps in 0..=further {
            let at = multiple(inside.at, unit, f64::from(steps).copysign(inside.at - outside.at));
            let sample = profile.sample(at.clamp(*range.start(), *range.end()))?;
            if target.excess(sample.point.value) >= target.slack() {
                return Ok(sample);
            }
        }
    }
    Ok(inside)
}

/// Chance can make sampled answers cross many times where they are close to the target. So each stretch
/// whose intervals hold the target counts as one crossing if its ends differ, and as a note otherwise.
fn sampled_crossings(profile: &mut Profile, target: Target, notes: &mut Vec<Note>) -> Result<Vec<Crossing>> {
    follow_peaks(profile, target, 0.02)?;
    let samples = profile.samples.clone();
    let sure = |point: &Point| (target.excess(point.low) < 0.0) == (target.excess(point.high) < 0.0);
    let last = samples.len() - 1;
    let posts: Vec<usize> = (0..=last).filter(|&i| i == 0 || i == last || sure(&samples[i].point)).collect();
    let width = 2e-3 * profile.span;
    let mut crossings = Vec::new();
    for stretch in posts.windows(2).map(|pair| &samples[pair[0]..=pair[1]]) {
        let (first, end) = (stretch[0], stretch[stretch.len() - 1]);
        let changes: Vec<&[Sample]> =
            stretch.windows(2).filter(|pair| target.met(&pair[0]) != target.met(&pair[1])).collect();
        if changes.len().is_multiple_of(2) {
            if stretch.iter().any(|sample| !sure(&sample.point)) {
                notes.push(Note::NearTarget { from: first.at, to: end.at });
            }
            continue;
        }
        let pair = changes[changes.len() / 2];
        let ends = profile.narrow([pair[0], pair[1]], width, &|point| target.excess(point.value))?;
        let inside = if target.met(&ends[0]) { ends[0] } else { ends[1] };
        let rising = end.point.value > first.point.value;
        let mut edge = |outer: Sample, above: bool| -> Result<f64> {
            // The end of the interval that faces the target says how far the doubt reaches.
            let excess = |point: &Point| target.excess(if above { point.low } else { point.high });
            let (from, to) = (outer.at.min(inside.at), outer.at.max(inside.at));
            let mut between: Vec<Sample> =
                profile.samples.iter().filter(|s| (from..=to).contains(&s.at)).copied().collect();
            if outer.at > inside.at {
                between.reverse();
            }
            let doubt = between
                .iter()
                .position(|sample| !sure(&sample.point) || target.met(sample) != target.met(&outer));
            Ok(match doubt {
                Some(0) => outer.at,
                None => inside.at,
                Some(i) if outer.at < inside.at => {
                    profile.narrow([between[i - 1], between[i]], width, &excess)?[0].at
                }
                Some(i) => profile.narrow([between[i], between[i - 1]], width, &excess)?[1].at,
            })
        };
        let (low, high) = (edge(first, !rising)?, edge(end, rising)?);
        let best = rounded(profile, target, ends, (high - low) / 6.0)?;
        let (low, high) = (low.min(best.at), high.max(best.at));
        let jump =
            profile.whole || sure(&ends[0].point) && sure(&ends[1].point) && !is_steady(ends, [first, end]);
        crossings.push(Crossing { value: best.at, low, high, rising, jump, answer: best.point });
    }
    Ok(crossings)
}

/// Whether the answer changes between `ends` by no more than a fair part of its change between `outer`.
fn is_steady(ends: [Sample; 2], outer: [Sample; 2]) -> bool {
    (ends[1].point.value - ends[0].point.value).abs()
        < 0.25 * (outer[1].point.value - outer[0].point.value).abs()
}
