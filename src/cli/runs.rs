//! `polder trace` and `polder why`

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::console::Console;
use super::engine::Engine;
use super::flags::{self, Question};
use super::input::Input;
use super::{charts, progress, text};
use crate::engines::regions::Plane;
use crate::engines::{Draws, Section, follow};
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::explain::Run;
use crate::limits::Limits;
use crate::model::Instance;
use crate::net;
use crate::numeric::digits::significant;
use crate::study::Study;

/// The levels of more tanks than this would not fit beside the events.
const MOST_COLUMNS: usize = 4;

#[derive(Args)]
#[command(after_help = "\
Examples:
  polder trace sewage-rain --delay 4 --plot levels.svg
  polder trace water-tower --seed 1")]
pub struct Trace {
    /// The run on which the net's one random delay is S
    #[arg(long, value_name = "S", value_parser = flags::time, allow_negative_numbers = true, conflicts_with = "seed")]
    delay: Option<f64>,
    /// The run that this seed samples [default: a fresh seed, which is reported]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Print the run as JSON, with the tokens, rates and levels at each event
    #[arg(long)]
    json: bool,
    /// Also draw the levels, or the tokens of a net without tanks
    #[arg(long, value_name = "OUT.svg", value_parser = flags::svg_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Report<'a> {
    delay: Option<f64>,
    seed: Option<u64>,
    horizon: f64,
    places: Vec<&'a str>,
    tanks: Vec<&'a str>,
    flows: Vec<&'a str>,
    events: Vec<Event<'a>>,
}

#[derive(Serialize)]
struct Event<'a> {
    time: f64,
    words: &'a str,
    tokens: &'a [u32],
    levels: &'a [f64],
    rates: &'a [f64],
}

pub fn trace(arguments: &Trace, console: &mut Console) -> Result<()> {
    let mut study = arguments.input.open(console)?;
    study.options.seed = arguments.seed.or(study.options.seed);
    let instance = arguments.input.instance(&study, None)?;
    let net = &instance.net;
    if net.places.is_empty() && net.tanks.is_empty() {
        let hint = "for a repair model, `polder why` tells a run";
        return Err(Diagnostic::error("the model has no net to trace").hint(hint).into());
    }
    let (horizon, limits) = (instance.horizon, &study.options.limits);
    let seed = arguments.delay.is_none().then(|| study.seed());
    let trace = match arguments.delay {
        Some(delay) => with_delay(&instance, delay, limits, console)?,
        None => follow(&instance, Draws::Sampled { seed: study.seed(), number: 0 }, horizon, limits)?.trace,
    };
    let run = Run::new(&instance, &trace, arguments.delay);
    let events = trace.steps.iter().zip(&run.instants).map(|(step, instant)| Event {
        time: step.time,
        words: &instant.words,
        tokens: &step.tokens,
        levels: &step.levels,
        rates: &step.rates,
    });
    let report = Report {
        delay: arguments.delay,
        seed,
        horizon,
        places: net.places.iter().map(|place| instance.name(place.declaration)).collect(),
        tanks: net.tanks.iter().map(|tank| instance.name(tank.declaration)).collect(),
        flows: net.flows.iter().map(|flow| instance.name(flow.declaration)).collect(),
        events: events.collect(),
    };
    if arguments.json { console.json(&report) } else { console.print(&table(&report, &run)) }?;
    console.seed(seed.filter(|_| arguments.seed.is_none()));
    console.plot(&arguments.plot, || match run.tanks.is_empty() {
        true => Ok(charts::tokens(&study, &report.places, &trace)),
        false => Ok(charts::levels(&study, &mut run.tanks.iter().map(|it| (&*it.name, &*it.curve)))),
    })
}

fn with_delay(instance: &Instance, delay: f64, limits: &Limits, console: &Console) -> Result<net::Trace> {
    let transitions = &instance.net.transitions;
    let random: Vec<usize> =
        (0..transitions.len()).filter(|&it| transitions[it].distribution().is_some()).collect();
    // The simulator can follow the curved levels that regions cannot.
    if !instance.net.outlets.is_empty() && random.len() <= 1 {
        let section = random.first().map(|&free| Section { free, delays: vec![delay; transitions.len()] });
        let trace =
            follow(instance, Draws::Given { section: section.as_ref(), s: delay }, instance.horizon, limits)?
                .trace;
        if trace.steps.iter().flat_map(|step| &step.fired).filter(|it| random.contains(it)).count() > 1 {
            console.note("the random transition fires more than once, and has this delay each time");
        }
        return Ok(trace);
    }
    let by_regions = || {
        let mut plane = Plane::new(instance, None, limits)?;
        let trace = plane.trace(delay, 0, instance.horizon)?;
        if plane.branches().all.len() > 1 {
            console.note("each weighted tie takes its first outcome");
        }
        Ok(trace)
    };
    by_regions().map_err(|error: Error| match error.kind {
        ErrorKind::NotApplicable => {
            let refusal = Diagnostic::error("one delay does not settle a run of this net")
                .hint("sample a run with `--seed`");
            Error::new(error.kind, refusal)
        }
        _ => error,
    })
}

/// The events, with the levels of the first few tanks that move.
fn table(report: &Report, run: &Run) -> String {
    let moves =
        |&tank: &usize| run.tanks[tank].curve.iter().any(|point| point[1] != run.tanks[tank].curve[0][1]);
    let shown: Vec<usize> = (0..run.tanks.len()).filter(moves).take(MOST_COLUMNS).collect();
    let row = |time: String, level: &dyn Fn(usize) -> String, words: &str| {
        [time].into_iter().chain(shown.iter().map(|&tank| level(tank))).chain([words.to_owned()]).collect()
    };
    let mut rows: Vec<Vec<String>> =
        vec![row("time".to_owned(), &|tank| report.tanks[tank].to_owned(), "event")];
    for event in &report.events {
        rows.push(row(significant(event.time, 8), &|tank| significant(event.levels[tank], 6), event.words));
    }
    let last = |tank: usize| run.tanks[tank].curve.last().map_or(String::new(), |end| significant(end[1], 6));
    rows.push(row(significant(report.horizon, 8), &last, "the horizon"));
    text::table(&rows)
}

#[derive(Args)]
#[command(after_help = "Example:\n  polder why sewage-rain --plot levels.svg")]
pub struct Why {
    #[command(flatten)]
    question: Question,
    /// Tell a run with the other outcome: one that counts for the bound, or the likelier one for `P=?`
    #[arg(long)]
    opposite: bool,
    /// Tell every event of a long story, and not only those that decide it
    #[arg(long)]
    all: bool,
    /// Print the run as JSON
    #[arg(long)]
    json: bool,
    /// Also draw its levels
    #[arg(long, value_name = "OUT.svg", value_parser = flags::svg_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    engine: Engine,
}

pub fn why(arguments: &Why, console: &mut Console) -> Result<()> {
    let mut study = arguments.engine.open(&arguments.input, console)?;
    let check = arguments.question.needed(&mut study)?;
    let witness = progress::watch(&mut study, &check, |study: &Study| study.why(&check, arguments.opposite))?;
    if arguments.json {
        console.json(&witness)?;
    } else {
        let mut rows = vec![text::row(["time", "event"])];
        for stretch in witness.events.chunk_by(|a, b| a.folded && b.folded && !arguments.all) {
            rows.push(match stretch {
                [event] => vec![significant(event.time, 6), event.words.clone()],
                _ => vec!["…".to_owned(), text::count(stretch.len(), "more event")],
            });
        }
        let is_folded = rows.len() <= witness.events.len();
        let story = if witness.found { format!("\n{}", text::table(&rows)) } else { String::new() };
        console.print(&format!("{}\n{story}", text::printable(&format!("{check}: {}", witness.summary))))?;
        if is_folded {
            console.note("`--all` tells every event");
        }
        if !arguments.opposite && study.instance(Some(&check))?.query()?.bound.is_none() {
            console.note(&format!("`--opposite` tells a run on which the formula is {}", !witness.truth));
        }
    }
    console.notes(&witness.notes);
    if let Some(path) = arguments.plot.as_ref().filter(|_| witness.levels.is_empty()) {
        console.note(&format!("there are no levels to draw, so {} was not written", path.display()));
        return Ok(());
    }
    let mut levels = witness.levels.iter().map(|it| (&*it.tank, &*it.points));
    console.plot(&arguments.plot, || Ok(charts::levels(&study, &mut levels)))
}
