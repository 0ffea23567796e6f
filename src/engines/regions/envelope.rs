//! The lower envelope of the next events' lines: which comes first, and for which s.

use super::affine::ROUNDING;
use super::{Affine, Interval};
use crate::model::TOLERANCE;
use crate::net::{Crossing, Event, Form};

/// An event that may come next.
#[derive(Clone, Copy)]
pub struct Line {
    /// None for the end of the analysis.
    pub event: Option<Event>,
    pub time: Affine,
    /// How far off its time may be.
    slack: Affine,
}

impl Line {
    #[inline]
    pub fn new(event: Option<Event>, now: Affine, wait: Affine) -> Self {
        let time = now.plus(wait);
        Self { event, time, slack: time.abs() * (0.5 * TOLERANCE) }
    }

    /// When a level, or a weighted sum of levels, gets to its target.
    #[inline]
    pub fn of_crossing(
        crossing: &Crossing,
        now: Affine,
        forms: &[Form],
        level: impl Fn(usize) -> Affine,
    ) -> Self {
        let (value, size) = match (crossing.tank, crossing.event) {
            (Some(tank), _) => (level(tank), level(tank).abs()),
            (None, Event::Threshold(threshold)) => weighted_sum(&forms[threshold], level),
            (None, _) => Default::default(),
        };
        let pace = 1.0 / crossing.drift;
        let mut line =
            Self::new(Some(crossing.event), now, Affine::flat(crossing.target).plus(value * -1.0) * pace);
        // A slow drift magnifies the rounding in a high level.
        line.slack = line.slack + size * (ROUNDING * pace.abs());
        line
    }
}

/// A form's Σ weight × level, and the same of their sizes.
pub fn weighted_sum(form: &Form, level: impl Fn(usize) -> Affine) -> (Affine, Affine) {
    let terms = form.terms.iter().map(|&(tank, weight)| level(tank) * weight);
    terms.fold(Default::default(), |(sum, size): (Affine, Affine), term| (sum.plus(term), size + term.abs()))
}

/// Cuts `span` short to where the same lines are lowest, and keeps only those. The one to go by comes first.
#[inline]
pub fn keep_lowest(lines: &mut Vec<Line>, span: &mut Interval) {
    // Most lines lie clearly above the one that starts lowest, which is cheap to see.
    let (from, to) = (span.from, span.to);
    let first = lines
        .iter()
        .fold(&lines[0], |low, line| if line.time.at(from) < low.time.at(from) { line } else { low });
    let ceiling = first.time + first.slack;
    let mut kept = 0;
    for index in 0..lines.len() {
        let clearance = lines[index].time - lines[index].slack - ceiling;
        if clearance.at(from) <= 0.0 || clearance.at(to) <= 0.0 {
            lines[kept] = lines[index];
            kept += 1;
        }
    }
    lines.truncate(kept.max(1));
    if kept > 1 {
        keep_lowest_of_close(lines, span);
    }
}

fn keep_lowest_of_close(lines: &mut Vec<Line>, span: &mut Interval) {
    let mut lowest = lines[0];
    for line in &lines[1..] {
        let [first, last] = span.signs(line.time - lowest.time, line.slack + lowest.slack);
        if first.then(last).is_lt() {
            lowest = *line;
        }
    }
    lines.retain(|line| {
        line.event == lowest.event || span.sign(line.time - lowest.time, line.slack + lowest.slack).is_le()
    });
    if lines.len() > 1 {
        // Of lines that coincide, the one with the least rounding.
        let surest = (0..lines.len())
            .min_by(|&a, &b| lines[a].slack.at(span.to).total_cmp(&lines[b].slack.at(span.to)));
        lines.swap(0, surest.unwrap_or(0));
    }
}
