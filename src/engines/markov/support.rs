//! Whether a formula can hold at all. Any path of a chain can be taken in any time, so that is a search of its graph.

use super::space::Found;
use super::{Ctmc, Generator};
use crate::error::Result;
use crate::logic::{History, Monitor, Verdict};

/// Whether the `monitor`'s formula holds at the time `at` with a probability above 0, unless that takes more than
/// `most` states to tell. `holds` tells whether a condition holds in a state.
pub(super) fn can_hold<G: Generator, C: Copy>(
    ctmc: &mut Ctmc<G>,
    mut monitor: Monitor<C>,
    mut holds: impl FnMut(&mut G, &[u16], C) -> Result<bool>,
    at: f64,
    most: usize,
) -> Result<Option<bool>> {
    // A stage is the wait until `at`, or a phase after it. Its number ends each state.
    let last = monitor.phases.len();
    let lasts: Vec<bool> =
        (0..=last).map(|it| if it == 0 { at > 0.0 } else { monitor.phases[it - 1] < monitor.end }).collect();
    let (mut found, mut events, generator) = (Found::default(), Vec::new(), &mut ctmc.generator);
    let mut open = vec![found.number(&[&ctmc.start[..], &[0]].concat())];
    while let Some(id) = open.pop() {
        let (mut state, history) = (found.state(id).to_vec(), found.history(id));
        let stage = usize::from(state.pop().unwrap_or(0));
        if stage == last && monitor.holds_at_end(history) {
            return Ok(Some(true));
        }
        if found.exceeds(most) {
            return Ok(None);
        }
        events.clear();
        if lasts[stage] {
            generator.events(&state, &mut events)?;
        }
        for step in events.iter().map(|it| Some(it.0)).chain((stage < last).then_some(None)) {
            let (mut next, stage) = (state.clone(), stage + usize::from(step.is_none()));
            step.into_iter().for_each(|event| generator.apply(&mut next, event));
            let verdict = match stage.checked_sub(1) {
                Some(phase) => {
                    monitor.observe(phase, history, |condition| holds(generator, &next, condition))?
                }
                None => Verdict::Open(History::default()),
            };
            next.push(stage as u16);
            match verdict {
                Verdict::Decided(true) => return Ok(Some(true)),
                Verdict::Open(history) if found.find(history, &next).is_none() => {
                    open.push(found.insert(history, &next))
                }
                _ => {}
            }
        }
    }
    Ok(Some(false))
}
