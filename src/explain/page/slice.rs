//! Slices through a net with several delays: one delay is s, and sliders hold the others still.

use serde::{Deserialize, Serialize};

use super::Choice;
use crate::distribution::Distribution;
use crate::engines::Section;
use crate::explain::diagram::Survey;
use crate::model::{Instance, Memory};
use crate::net::{Step, Trace};
use crate::numeric::digits::{magnitude, rounded};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Slice {
    pub free: String,
    /// The transitions that could be free.
    pub candidates: Vec<String>,
    pub fixed: Vec<Fixed>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Fixed {
    pub transition: String,
    pub label: String,
    pub value: f64,
    pub range: [f64; 2],
    pub step: f64,
}

/// Each random transition's number, name and distribution.
pub fn random(instance: &Instance) -> impl Iterator<Item = (usize, &str, &Distribution)> {
    let transitions = instance.net.transitions.iter().enumerate();
    transitions.filter_map(|(index, it)| Some((index, instance.name(it.declaration), it.distribution()?)))
}

/// The chosen slice. By default the first delay is s, and the others are near their medians.
pub fn section(instance: &Instance, choice: &Choice) -> Option<Section> {
    let chosen = random(instance).find(|(_, name, _)| choice.free.as_deref() == Some(name));
    let free = chosen.or_else(|| random(instance).next())?.0;
    let mut delays = vec![f64::NAN; instance.net.transitions.len()];
    for (index, name, distribution) in random(instance) {
        let ([low, high], step) = slider(distribution);
        let wanted = choice.delays.get(name).copied().filter(|delay| delay.is_finite());
        delays[index] = wanted.unwrap_or_else(|| on_grid(distribution.quantile(0.5), step)).clamp(low, high);
    }
    Some(Section { free, delays })
}

impl Slice {
    /// `redraws` says whether the free transition has later delays, which get a slider too.
    pub fn new(instance: &Instance, section: &Section, redraws: bool) -> Self {
        let fixed = random(instance).filter(|it| redraws || it.0 != section.free).map(
            |(index, name, distribution)| {
                let label =
                    if index == section.free { format!("{name}, later delays") } else { name.to_owned() };
                let (range, step) = slider(distribution);
                Fixed { transition: name.to_owned(), label, value: section.delays[index], range, step }
            },
        );
        Self {
            free: instance.name(instance.net.transitions[section.free].declaration).to_owned(),
            candidates: random(instance).map(|(_, name, _)| name.to_owned()).collect(),
            fixed: fixed.collect(),
        }
    }
}

/// A range that covers all but the far tails, and a round step. It leaves 0 out, which could stop time in a loop.
fn slider(distribution: &Distribution) -> ([f64; 2], f64) {
    let (first, last) = distribution.support();
    let low = if first > 0.0 { first } else { distribution.quantile(0.001).min(1e299) };
    let high = if last.is_finite() { last } else { distribution.quantile(0.99).min(1e300) };
    let step = 10f64.powf(magnitude((high - low).max(1e-9 * high) / 40.0));
    let low = on_grid(low, step).max(step);
    ([low, on_grid(high, step).max(low + step)], step)
}

/// The nearest multiple of `step`, without rounding noise in its digits.
pub fn on_grid(value: f64, step: f64) -> f64 {
    rounded((value / step).round() * step, 12)
}

/// Whether `free` may need a delay after its first.
pub fn redraws(survey: &Survey, free: usize) -> bool {
    let (instance, diagram) = (survey.instance(), &survey.diagram);
    let mut has_fired: Vec<bool> = Vec::with_capacity(diagram.regions.len());
    let runs_again = diagram.regions.iter().enumerate().any(|(index, region)| {
        has_fired.push(region.parent.is_some_and(|it| has_fired[it]) || diagram.fired(index).contains(&free));
        has_fired[index] && survey.plane.automaton().enabled(region.mode).contains(&free)
    });
    runs_again || random(instance).count() == 1 || instance.net.transitions[free].memory == Memory::Restart
}

/// The same for a single run. It errs towards yes, as it does not read guards.
pub fn redraws_on(instance: &Instance, free: usize, trace: &Trace) -> bool {
    let transition = &instance.net.transitions[free];
    let has_tokens = |step: &Step| transition.inputs.iter().all(|arc| step.tokens[arc.place] >= arc.weight);
    let mut after = trace.steps.iter().skip_while(|step| !step.fired.contains(&free));
    transition.memory == Memory::Restart || (!transition.once && after.any(has_tokens))
}
