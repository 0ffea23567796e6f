//! What happens at an instant, in words.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::wording::{enumerate, linear, number};
use crate::model::{Delay, Expr, Instance, Variable};
use crate::net::Event;

const MOST_NAMES: usize = 4;

/// The events and firings of one instant.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Happening {
    /// A clause such as "`sewer` becomes full, and `alarm` fires".
    pub words: String,
    /// The tanks and transitions that take part, the cause first.
    pub elements: Vec<String>,
    pub cause: Cause,
}

/// What decides the time of a happening.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Cause {
    /// A tank reaches a level.
    Level(usize, f64),
    /// A clock reaches a fixed delay.
    Timed(f64),
    Random,
    Other,
}

impl Happening {
    /// What happens at time 0.
    pub fn start(instance: &Instance, fired: &[usize]) -> Self {
        let firing = Self::new(instance, &[], Some(fired), &[]);
        let rest = if fired.is_empty() { String::new() } else { format!(", and {}", firing.words) };
        Self { words: format!("the run starts{rest}"), ..firing }
    }

    /// `tokens` are those before the instant. `fired` is `None` where it is not yet known what fires.
    pub fn new(instance: &Instance, events: &[Event], fired: Option<&[usize]>, tokens: &[u32]) -> Self {
        let net = &instance.net;
        let tank = |tank: usize| instance.name(net.tanks[tank].declaration);
        let transition = |index: &usize| instance.name(net.transitions[*index].declaration);
        let (mut clauses, mut elements, mut causes) = (Vec::new(), Vec::new(), Vec::new());
        let (mut empty, mut full, mut due) = (Vec::new(), Vec::new(), Vec::new());
        for &event in events {
            match event {
                Event::Empty(index) => {
                    empty.push(tank(index));
                    causes.push(Cause::Level(index, 0.0));
                }
                Event::Full(index) => {
                    full.push(tank(index));
                    causes.push(Cause::Level(index, net.tanks[index].capacity));
                }
                Event::Threshold(index) => {
                    let (words, cause) = threshold(instance, index, tokens);
                    let is_bound =
                        |it: usize| events.contains(&Event::Empty(it)) || events.contains(&Event::Full(it));
                    if !matches!(cause, Cause::Level(it, _) if is_bound(it)) && !clauses.contains(&words) {
                        clauses.push(words);
                        elements.extend(net.thresholds[index].terms.iter().map(|term| tank(term.0)));
                        causes.push(cause);
                    }
                }
                Event::Due(index) => {
                    due.push(index);
                    causes.push(match net.transitions[index].delay {
                        Delay::Timed(delay) => Cause::Timed(delay),
                        _ => Cause::Random,
                    });
                }
            }
        }
        let firing: Vec<&str> = fired.unwrap_or(&due).iter().map(transition).collect();
        let verbs = if fired.is_some() { ["fires", "fire"] } else { ["fires", "are due together"] };
        for (names, verbs) in
            [(empty, ["runs empty", "run empty"]), (full, ["becomes full", "become full"]), (firing, verbs)]
        {
            clauses.extend(clause(&names, verbs));
            elements.extend(names);
        }
        if clauses.is_empty() {
            // A delay has run out, but its transition must wait until it is enabled again.
            let waiting = clause(&due.iter().map(transition).collect::<Vec<_>>(), ["is due", "are due"]);
            clauses.push(waiting.unwrap_or_else(|| "a second random delay could first run out".to_owned()));
        }
        let elements = once_each(&elements).into_iter().map(str::to_owned).collect();
        Self {
            words: clauses.join(", and "),
            elements,
            cause: causes.first().copied().unwrap_or(Cause::Other),
        }
    }
}

fn once_each<'a>(names: &[&'a str]) -> Vec<&'a str> {
    let mut seen = rustc_hash::FxHashSet::default();
    names.iter().copied().filter(|&name| seen.insert(name)).collect()
}

/// The names as the subject of a verb, which is given in the singular and the plural.
pub fn clause(names: &[&str], [one, several]: [&str; 2]) -> Option<String> {
    let quoted: Vec<String> = once_each(names).iter().map(|name| format!("`{name}`")).collect();
    let verb = if quoted.len() == 1 { one } else { several };
    (!quoted.is_empty()).then(|| format!("{} {verb}", enumerate(quoted, MOST_NAMES)))
}

fn threshold(instance: &Instance, index: usize, tokens: &[u32]) -> (String, Cause) {
    let net = &instance.net;
    let value = |expr: &Expr| {
        expr.eval(&|variable| {
            if let Variable::Tokens(place) = variable { tokens[place].into() } else { f64::NAN }
        })
    };
    let name = |tank: usize| instance.name(net.tanks[tank].declaration);
    let bound = value(&net.thresholds[index].bound);
    let terms = net.thresholds[index].terms.iter().map(|(tank, weight)| (*tank, value(weight)));
    let terms: Vec<(usize, f64)> = terms.filter(|&(_, weight)| weight != 0.0).collect();
    match terms[..] {
        // The gas network's readings are not at hand here.
        _ if bound.is_nan() || terms.iter().any(|term| term.1.is_nan()) => {
            let names: Vec<&str> = terms.iter().map(|term| name(term.0)).collect();
            (clause(&names, ["reaches a threshold", "reach a threshold"]).unwrap_or_default(), Cause::Other)
        }
        [(tank, weight)] => (
            format!("`{}` reaches {}", name(tank), number(bound / weight)),
            Cause::Level(tank, bound / weight),
        ),
        _ => {
            let sum = linear(terms.iter().map(|&(tank, weight)| (weight, name(tank))), 4);
            (format!("`{sum}` reaches {}", number(bound)), Cause::Other)
        }
    }
}

/// Events, firings, and the tokens where a threshold reads them.
type Instant = (Vec<Event>, Option<Vec<usize>>, Vec<u32>);

/// A list of happenings in which each stands once, however many regions share it.
#[derive(Default)]
pub struct Happenings {
    known: FxHashMap<Instant, usize>,
    pub all: Vec<Happening>,
}

impl Happenings {
    pub fn start(&mut self, instance: &Instance, fired: &[usize]) -> usize {
        self.all.push(Happening::start(instance, fired));
        self.all.len() - 1
    }

    /// The index of the happening that [`Happening::new`] makes of these.
    pub fn find(
        &mut self,
        instance: &Instance,
        events: &[Event],
        fired: Option<&[usize]>,
        tokens: &[u32],
    ) -> usize {
        let moves = |event: &Event| matches!(*event, Event::Threshold(it) if instance.net.thresholds[it].reads_marking());
        let relevant = if events.iter().any(moves) { tokens } else { &[] };
        let key = (events.to_vec(), fired.map(<[usize]>::to_vec), relevant.to_vec());
        *self.known.entry(key).or_insert_with(|| {
            self.all.push(Happening::new(instance, events, fired, tokens));
            self.all.len() - 1
        })
    }
}
