//! Which events of a long story are told.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::numeric::Sort;

/// A story with no more events than this is told whole.
const SHORT: usize = 30;
/// The events that are told just before the deciding moment, and just after it.
const BEFORE: usize = 6;
const AFTER: usize = 2;
/// How many are told for the `turns`, and how many for being the last of their kind.
const MOST_TURNS: usize = 8;
const MOST_KINDS: usize = 10;
/// A kind of event is rare if it comes no more often than this.
const RARE: usize = 2;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Told {
    pub time: f64,
    pub words: String,
    /// This is no event, but the moment from which no future could change the formula's truth.
    pub decisive: bool,
    /// The story is long, and can be told without this event.
    pub folded: bool,
}

impl Told {
    pub fn event(time: f64, words: String) -> Self {
        Self { time, words, decisive: false, folded: false }
    }
}

/// Folds all but the events that decide a story: those around the deciding moment, the `turns` at which parts of the
/// formula changed, and the last event of each kind, since those left the state that the run is then in.
///
/// A story without a decisive moment ends where it is decided.
pub fn fold(events: &mut [Told], turns: &[usize]) {
    if events.len() <= SHORT {
        return;
    }
    let decided = events.iter().position(|event| event.decisive).unwrap_or(events.len() - 1);
    let mut kinds: FxHashMap<&str, (usize, Reverse<usize>)> = FxHashMap::default();
    for (index, event) in events[..decided].iter().enumerate() {
        let (count, last) = kinds.entry(&event.words).or_default();
        (*count, *last) = (*count + 1, Reverse(index));
    }
    // The one failure among a thousand switchings comes first, and then the latest.
    let mut kinds: Vec<_> = kinds.into_values().filter(|(_, last)| last.0 + BEFORE < decided).collect();
    kinds.order_by_key(|&(count, last)| (count > RARE, last));
    let mut told: Vec<usize> = kinds.iter().map(|(_, last)| last.0).take(MOST_KINDS).collect();
    told.extend(turns.iter().take(MOST_TURNS).chain(&[0]));
    told.extend(decided.saturating_sub(BEFORE)..=decided + AFTER);
    let length = events.len();
    let is_left_out = |index: usize| index < length && !told.contains(&index);
    for (index, event) in events.iter_mut().enumerate() {
        // A line that stands for one event would save nothing.
        event.folded = is_left_out(index) && (is_left_out(index - 1) || is_left_out(index + 1));
    }
}
