//! When a weighted sum of curved levels reaches a bound.
//!
//! Every trajectory's drift is monotone in time, so its values at the two ends of a stretch enclose it. That
//! bounds the sum on the whole stretch, which is halved until it is shown to be monotone or clear of the bound.

use smallvec::SmallVec;

use super::{Point, Trajectory};
use crate::model::{TOLERANCE, sum};
use crate::numeric::root::Bracket;

/// Σ weight × level − bound, as a function of time.
pub struct ThresholdGap {
    terms: SmallVec<[(f64, Trajectory); 4]>,
    bound: f64,
}

/// The gap at one time, signed so that it is positive before the crossing.
struct Sample {
    time: f64,
    value: f64,
    /// A value below this is rounding noise.
    noise: f64,
    slopes: SmallVec<[f64; 4]>,
    /// The sign of their sum, or 0 where the flows cancel.
    trend: i8,
}

impl Sample {
    fn slope(&self) -> f64 {
        self.slopes.iter().sum()
    }
}

fn sign(value: f64, noise: f64) -> i8 {
    i8::from(value > noise) - i8::from(value < -noise)
}

impl ThresholdGap {
    pub fn new(terms: impl IntoIterator<Item = (f64, Trajectory)>, bound: f64) -> Self {
        let mut gap = Self { terms: SmallVec::new(), bound };
        // Twin tanks would cancel for ever, which no bound on single terms can show.
        for (weight, trajectory) in terms {
            match gap.terms.iter_mut().find_map(|(kept, other)| Some((kept, trajectory.ratio(other)?))) {
                Some((kept, ratio)) => *kept = sum([*kept, weight * ratio]),
                None => gap.terms.push((weight, trajectory)),
            }
        }
        gap
    }

    /// The side that a sum which is on the bound at time 0 moves to: -1, 1, or 0 if it stays.
    pub fn departure(&self) -> i8 {
        let now = self.sample(0.0, 1.0);
        // With equal slopes, the first difference that outgrows rounding decides.
        let scale =
            self.terms.iter().map(|(_, trajectory)| trajectory.time_scale()).fold(f64::INFINITY, f64::min);
        let probes = (0..if scale.is_finite() { 24 } else { 0 }).map(|step| {
            let later = self.sample(1e-10 * scale * 4f64.powi(step), 1.0);
            sign(later.value - now.value, later.noise)
        });
        std::iter::once(now.trend).chain(probes).find(|&side| side != 0).unwrap_or(0)
    }

    /// Whether the sum, coming from `side`, arrives on the bound just at `time`. One that has no speed left
    /// may only be converging, so it counts only if one of its tanks `stops` at a bound then.
    pub fn arrives(&self, side: i8, time: f64, stops: bool) -> bool {
        let sample = self.sample(time, f64::from(side));
        sample.value.abs() <= sample.noise && (stops || sample.trend < 0)
    }

    /// The first time up to `until` at which the sum, coming from `side`, crosses or touches the bound.
    /// No excursion beyond the bound is missed, however brief, unless it is as small as rounding.
    pub fn first_contact(&self, side: i8, until: f64) -> Option<f64> {
        let side = f64::from(side);
        self.search(&self.sample(0.0, side), &self.sample(until, side), side)
    }

    fn search(&self, a: &Sample, b: &Sample, side: f64) -> Option<f64> {
        let pairs = a.slopes.iter().zip(&b.slopes);
        let (least, most) = pairs.fold((0.0, 0.0), |(lo, hi), (x, y)| (lo + x.min(*y), hi + x.max(*y)));
        let (width, noise) = (b.time - a.time, a.noise.min(b.noise));
        let middle = a.time.midpoint(b.time);
        if least >= 0.0 || least.is_nan() {
            return None;
        }
        if most <= 0.0 || middle <= a.time || middle >= b.time {
            return (b.value < -b.noise).then(|| self.root(a, b, side));
        }
        // The steepest descent from a meets the steepest ascent to b.
        let lowest = a.value + least * (a.value - b.value + most * width) / (most - least);
        if lowest > noise {
            return None;
        }
        if (lowest >= -noise || (most - least) * width <= noise)
            && a.value.min(b.value) <= a.noise.max(b.noise)
        {
            if b.value < -b.noise {
                return Some(self.root(a, b, side));
            }
            return (a.trend < 0 && b.trend > 0).then(|| self.turning_point(a, b, side));
        }
        let middle = self.sample(middle, side);
        let grazes = middle.value <= middle.noise && (a.trend, middle.trend, b.trend) == (-1, 0, 1);
        let earlier = self.search(a, &middle, side).or(grazes.then_some(middle.time));
        earlier.or_else(|| self.search(&middle, b, side))
    }

    fn root(&self, a: &Sample, b: &Sample, side: f64) -> f64 {
        if a.value <= 0.0 {
            return a.time;
        }
        let secant = a.time + (b.time - a.time) * a.value / (a.value - b.value);
        Bracket::rising(a.time, b.time, secant).solve(0.0, |time| {
            let here = self.sample(time, side);
            (if here.value.abs() <= 1e-3 * here.noise { 0.0 } else { -here.value }, Some(-here.slope()))
        })
    }

    fn turning_point(&self, a: &Sample, b: &Sample, side: f64) -> f64 {
        let bracket = Bracket::new([a.time, b.time], [a.slope(), b.slope()], 0.0);
        bracket.solve(0.0, |time| (self.sample(time, side).slope(), None))
    }

    fn sample(&self, time: f64, side: f64) -> Sample {
        let (mut value, mut size, mut flows) = (-self.bound, self.bound.abs(), 0.0);
        let mut slopes = SmallVec::new();
        for (weight, trajectory) in &self.terms {
            let Point { level, drift, turnover } = trajectory.at(time);
            value += weight * level;
            size += weight.abs() * level.abs().max(1e-3 * trajectory.level(0.0));
            flows += weight.abs() * turnover;
            slopes.push(side * weight * drift);
        }
        let trend = sign(slopes.iter().sum(), TOLERANCE * flows);
        Sample { time, value: side * value, noise: TOLERANCE * size, slopes, trend }
    }
}

#[cfg(test)]
mod tests {
    use rand_xoshiro::SplitMix64;
    use rand_xoshiro::rand_core::SeedableRng;

    use super::*;
    use crate::distribution::uniform;

    fn draining(root: f64, outlet: f64) -> Trajectory {
        Trajectory::new(root * root, 0.0, outlet)
    }

    /// (10 − t)² + a line of slope 10 is least at t = 5, where it is 75.
    fn parabola(bound: f64) -> ThresholdGap {
        ThresholdGap::new([(1.0, draining(10.0, 2.0)), (1.0, Trajectory::new(0.0, 10.0, 0.0))], bound)
    }

    #[test]
    fn a_brief_dip_is_found_and_a_near_miss_is_not() {
        for until in [9.0, 10.0, 7.3] {
            let found = parabola(75.0 + 1e-8).first_contact(1, until).unwrap();
            assert!((found - (5.0 - 1e-4)).abs() < 1e-7, "{found}");
            assert_eq!(parabola(75.0 - 1e-8).first_contact(1, until), None);
            assert!((parabola(75.0).first_contact(1, until).unwrap() - 5.0).abs() < 1e-9);
        }
    }

    #[test]
    fn levels_that_only_converge_never_meet() {
        let filling = |start| Trajectory::new(start, 2.0, 1.0);
        let gap = ThresholdGap::new([(1.0, filling(9.0)), (-1.0, filling(1.0))], 0.0);
        assert_eq!((gap.first_contact(1, 1e9), gap.arrives(1, 1e9, false)), (None, false));
    }

    #[test]
    fn equal_levels_and_drifts_part_by_their_curvature() {
        let side = |other| ThresholdGap::new([(1.0, draining(2.0, 1.0)), (-1.0, other)], 0.0).departure();
        assert_eq!(side(Trajectory::new(4.0, -2.0, 0.0)), 1);
        assert_eq!(side(Trajectory::new(4.0, 2.0, 2.0)), -1);
        assert_eq!(side(draining(2.0, 1.0)), 0);
    }

    #[test]
    fn the_search_agrees_with_a_fine_scan() {
        let mut random = SplitMix64::seed_from_u64(1);
        let mut between = |lo: f64, hi: f64| lo + (hi - lo) * uniform(&mut random);
        let mut crossings = 0;
        for _ in 0..200 {
            let terms = [1.0, -1.0, 0.5].map(|weight| {
                (weight, Trajectory::new(between(0.0, 9.0), between(0.0, 3.0), between(0.1, 2.0)))
            });
            let total = |time: f64| {
                terms.iter().map(|(weight, trajectory)| weight * trajectory.level(time)).sum::<f64>()
            };
            let bound = total(between(0.0, 30.0)) + between(-0.1, 0.1);
            let gap = ThresholdGap::new(terms.clone(), bound);
            let side = sign(total(0.0) - bound, 0.0);
            let mut times = (1..=1000).map(|step| 0.03 * f64::from(step));
            let scanned = times.find(|&time| (total(time) - bound) * f64::from(side) < 0.0);
            match (gap.first_contact(side, 30.0), scanned) {
                (Some(found), Some(scanned)) if found <= scanned && (total(found) - bound).abs() < 1e-9 => {
                    crossings += 1;
                }
                (None, None) => {}
                other => panic!("{other:?} for {terms:?} against {bound}"),
            }
        }
        assert!(crossings > 100);
    }
}
