//! `polder gas`

mod json;
mod tables;

use std::path::PathBuf;

use clap::Args;

use super::console::Console;
use super::engine::Engine;
use super::flags::{self, Repeat};
use super::input::Input;
use super::{charts, progress};
use crate::error::{Diagnostic, Result};
use crate::method::Method;
use crate::model::Instance;
use crate::note::Note;
use crate::numeric::Sort;
use crate::numeric::digits::{decimal, significant};
use crate::plot::{Axis, Bar, Bars, Chart, LineStyle, Lines, Plot, Series};
use crate::study::Study;
use crate::study::gas::{report::Report, variants::Variant};

/// A plot shows this many situations or pipes at most: those that matter most.
const MOST_DRAWN: usize = 20;

#[derive(Args)]
#[command(after_help = "\
Examples:
  polder gas gas-maintenance
  polder gas gas-maintenance --set leaking=R61 --at 8
  polder gas gas-maintenance --rank --plot pipes.svg")]
pub struct Arguments {
    /// Tell what the network may be like at this time, and each node's probability of being unserved
    #[arg(long, value_name = "T", value_parser = flags::time, allow_negative_numbers = true)]
    at: Option<f64>,
    /// Rank the pipes by the gas that their failure is expected to leave unsold
    #[arg(long, conflicts_with = "at")]
    rank: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Also draw the probability of each situation with unserved nodes, or the ranking
    #[arg(long, value_name = "OUT.svg", value_parser = flags::svg_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    engine: Engine,
    #[command(flatten)]
    repeat: Repeat,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<()> {
    let mut study = arguments.engine.open(&arguments.input, console)?;
    let mut instance = arguments.input.instance(&study, None)?;
    instance.horizon = instance.horizon.max(arguments.at.unwrap_or(0.0));
    let (chart, sampled) = if arguments.rank {
        rank(arguments, &mut study, &instance, console)?
    } else {
        report(arguments, &study, &instance, console)?
    };
    console.seed(sampled.then(|| study.seed()));
    console.plot(&arguments.plot, || Ok(chart))
}

fn report(
    arguments: &Arguments,
    study: &Study,
    instance: &Instance,
    console: &Console,
) -> Result<(Chart, bool)> {
    let report = arguments.repeat.run(|| study.gas_report(instance, arguments.at.as_slice()))?;
    let index = arguments.at.map(|at| report.times.partition_point(|&time| time < at));
    if arguments.json {
        console.json(&json::report(&report, index, report.runs.map(|_| study.seed())))?;
    } else if let Some((at, index)) = arguments.at.zip(index) {
        console.print(&tables::at_time(&report, index, &decimal(at)))?;
    } else {
        console.print(&tables::report(&report, study.options.confidence))?;
    }
    for note in &report.notes {
        match note {
            Note::Refused { method, cause, .. } => {
                console.note(&format!("`{}` gave no answer: {cause}", method.name()))
            }
            note => console.note(&note.to_string()),
        }
    }
    Ok((shortages(study, &report), report.runs.is_some()))
}

fn rank(
    arguments: &Arguments,
    study: &mut Study,
    instance: &Instance,
    console: &Console,
) -> Result<(Chart, bool)> {
    let failing = study.gas_topology(instance)?.failing.ok_or_else(|| {
        Diagnostic::error("no parameter names the pipe that fails")
            .hint("declare `param leaking = NAME { among pipes() }` and `outage works: leaking`")
    })?;
    let mut pipes = progress::watch(study, "pipes", |study| {
        arguments.repeat.run(|| study.gas_variants(instance, &failing.parameter, &failing.choices))
    })?;
    // A failure that leaves no steady state is the worst of all.
    let unsold = |pipe: &Variant| pipe.impact.map_or(f64::INFINITY, |impact| impact.unsold.value);
    pipes.order_by(|a, b| unsold(b).total_cmp(&unsold(a)));
    let sampled = pipes.iter().any(|pipe| pipe.method.is_some_and(Method::is_sampled));
    if arguments.json {
        console.json(&json::ranking(&pipes, instance.horizon, sampled.then(|| study.seed())))?;
    } else {
        console.print(&tables::ranking(&pipes, study.options.confidence))?;
    }
    let bars = pipes.iter().filter(|pipe| pipe.impact.is_some()).take(MOST_DRAWN).map(|pipe| Bar {
        name: pipe.value.clone(),
        to: unsold(pipe),
        to_label: Some(significant(unsold(pipe), 4)),
        ..Bar::default()
    });
    let plot = Plot::Bars(Bars { bars: bars.collect(), base: None });
    let x = Axis::new("Expected gas unsold (Sm³)");
    Ok((Chart { title: charts::title(study), x, y: Axis::default(), plot }, sampled))
}

fn shortages(study: &Study, report: &Report) -> Chart {
    let mut lacking: Vec<_> = report
        .situations
        .iter()
        .filter(|it| it.state.unserved_nodes > 0.0 && !it.probability.is_empty())
        .collect();
    lacking.order_by(|a, b| b.duration.total_cmp(&a.duration));
    lacking.truncate(MOST_DRAWN);
    lacking.order_by_key(|situation| (situation.load, situation.setup));
    let styles = [LineStyle::Solid, LineStyle::Dashed, LineStyle::Thin];
    let series = lacking.iter().map(|situation| Series {
        name: situation.name.clone(),
        x: report.times.clone(),
        y: situation.probability.clone(),
        style: Some(styles[situation.load.min(styles.len() - 1)]),
        colour: Some(situation.setup),
        ..Series::default()
    });
    let plot = Plot::Lines(Lines { series: series.collect(), ..Lines::default() });
    let y = Axis::new("Probability").covering(0.0, 1.0);
    Chart { title: charts::title(study), x: Axis::new("Time (h)"), y, plot }
}
