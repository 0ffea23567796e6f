//! `polder strategies`

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::console::Console;
use super::engine::Engine;
use super::flags;
use super::input::Input;
use super::text;
use crate::error::Result;
use crate::language::Kind as Declared;
use crate::method::Method;
use crate::numeric::Estimate;
use crate::numeric::digits::{decimal, significant};
use crate::plot::{Axis, Chart, Dot, Plot, Scatter};
use crate::study::Study;
use crate::study::strategies::Scenario;
use crate::study::strategies::candidates::{Candidate, unbeaten};
use crate::study::strategies::measure::{Kind, Question};
use crate::study::strategies::overview::{Choice, Overview};

#[derive(Args)]
#[command(after_help = "\
What is not given follows `--check`, or else the model's first system and the first disaster that hits it.

Examples:
  polder strategies water-treatment --system line_2 --level 1/3 --deadline 20
  polder strategies water-treatment --check line_1_recovers --crews 3 --plot trade-off.svg")]
pub struct Arguments {
    /// Take the system, disaster and level from one of the model's checks
    #[arg(long, value_name = "NAME")]
    check: Option<String>,
    /// The system or component that should recover
    #[arg(long, value_name = "NAME")]
    system: Option<String>,
    /// The disaster to start from
    #[arg(long, value_name = "DISASTER")]
    from: Option<String>,
    /// The service level to get back to, as 2/3 or 0.5 [default: 1]
    #[arg(long, value_name = "X", value_parser = level)]
    level: Option<f64>,
    /// The time for recovery and cost [default: the parameter `deadline`]
    #[arg(long, value_name = "T", value_parser = flags::time, allow_negative_numbers = true)]
    deadline: Option<f64>,
    /// List each strategy with N crews, and with one and two fewer [default: the model's, or 2]
    #[arg(long, value_name = "N", value_parser = flags::positive_count)]
    crews: Option<usize>,
    /// Print the table as JSON
    #[arg(long)]
    json: bool,
    /// Also draw cost against recovery
    #[arg(long, value_name = "OUT.svg", value_parser = flags::svg_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    engine: Engine,
}

fn level(text: &str) -> std::result::Result<f64, String> {
    let level = match text.split_once('/') {
        Some((above, below)) => flags::number(above)? / flags::number(below)?,
        None => flags::share(text)?,
    };
    if level > 0.0 && level <= 1.0 { Ok(level) } else { Err("a level is above 0, and 1 at most".to_owned()) }
}

#[derive(Serialize)]
struct Report<'a> {
    #[serde(flatten)]
    scenario: &'a Scenario,
    levels: &'a [f64],
    deadline: f64,
    strategies: &'a [Row<'a>],
}

#[derive(Serialize)]
struct Row<'a> {
    name: &'a str,
    availability: Figure,
    recovery: Figure,
    cost: Figure,
    states: f64,
    unbeaten: bool,
}

#[derive(Serialize)]
struct Figure {
    #[serde(flatten)]
    estimate: Estimate,
    method: Method,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<()> {
    let study = arguments.engine.open(&arguments.input, console)?;
    let Arguments { system, from, level, deadline, crews, .. } = arguments;
    require(&study, system.as_deref(), &[Declared::System, Declared::Component])?;
    require(&study, from.as_deref(), &[Declared::Disaster])?;
    let (system, disaster) = (system.clone(), from.clone());
    let choice =
        Choice { system, disaster, failures: None, level: *level, deadline: *deadline, crews: *crews };
    let overview = study.overview(arguments.check.as_deref(), &choice)?;
    let rows = overview.candidates.iter().map(|candidate| row(&study, &overview, candidate, console));
    let mut rows: Vec<Row> = rows.collect::<Result<_>>()?;
    let pairs: Vec<_> =
        rows.iter().map(|row| [row.cost.estimate.value, row.recovery.estimate.value]).collect();
    let front = unbeaten(&pairs);
    front.iter().for_each(|&index| rows[index].unbeaten = true);
    let Overview { scenario, levels, deadline, .. } = &overview;
    if arguments.json {
        console.json(&Report { scenario, levels, deadline: *deadline, strategies: &rows })?;
    } else {
        console.print(&printed(&overview, &rows))?;
    }
    let mut figures = rows.iter().flat_map(|row| [&row.availability, &row.recovery, &row.cost]);
    if figures.any(|figure| figure.method.is_sampled()) {
        console.note(&format!("figures with `~` are sampled, with seed {}", study.seed()));
    }
    let dot = |(row, [x, y]): (&Row, [f64; 2])| Dot { name: row.name.to_owned(), x, y, colour: None };
    let axis = |label: &str| Axis::new(format!("{label} {}", decimal(*deadline)));
    let plot = Plot::Scatter(Scatter { dots: rows.iter().zip(pairs).map(dot).collect(), front: Some(front) });
    let title = Some(format!("{} back to level {}", scenario.system, significant(scenario.level, 4)));
    console.plot(&arguments.plot, || {
        Ok(Chart { title, x: axis("Total cost until"), y: axis("Recovery within"), plot })
    })
}

/// The page passes over a name that the model lacks, but a mistyped flag should not go unnoticed.
fn require(study: &Study, name: Option<&str>, kinds: &[Declared]) -> Result<()> {
    let model = study.model();
    let is_known =
        |name: &str| model.find(name).is_some_and(|it| kinds.contains(&model.declarations()[it].kind));
    name.filter(|name| !is_known(name)).map_or(Ok(()), |name| Err(model.missing(kinds, name)))
}

fn row<'a>(
    study: &Study,
    overview: &Overview,
    candidate: &'a Candidate,
    console: &Console,
) -> Result<Row<'a>> {
    let figure = |measure: Kind, level: f64| -> Result<Figure> {
        let scenario = Scenario { level, ..overview.scenario.clone() };
        let question = Question {
            measure,
            scenario,
            policy: candidate.policy,
            times: vec![overview.deadline],
            check: None,
        };
        let measured = study.measure(&question)?;
        if measured.method.is_sampled() {
            measured.notes.iter().for_each(|note| console.note(&format!("{}: {note}", candidate.code)));
        }
        Ok(Figure { estimate: measured.points[0], method: measured.method })
    };
    Ok(Row {
        name: &candidate.code,
        availability: figure(Kind::Availability, 1.0)?,
        recovery: figure(Kind::Recovery, overview.scenario.level)?,
        cost: figure(Kind::TotalCost, 1.0)?,
        states: figure(Kind::States, 1.0)?.estimate.value,
        unbeaten: false,
    })
}

fn printed(overview: &Overview, rows: &[Row]) -> String {
    let Scenario { system, failures, level } = &overview.scenario;
    let failures: Vec<String> = failures
        .iter()
        .map(|(name, copies)| if *copies == 1 { name.clone() } else { format!("{copies}*{name}") })
        .collect();
    let levels: Vec<String> = overview.levels.iter().map(|&level| significant(level, 4)).collect();
    let scenario = [
        text::row(["system", &format!("{system}, with the levels 0, {}", levels.join(", "))]),
        text::row(["disaster", &if failures.is_empty() { "none".to_owned() } else { failures.join(" + ") }]),
        text::row([
            "goal",
            &format!("level {} within {}", significant(*level, 4), decimal(overview.deadline)),
        ]),
    ];
    let figure =
        |it: &Figure| if it.method.is_sampled() { "~" } else { "" }.to_owned() + &text::value(it.estimate);
    let mut table = vec![text::row(["strategy", "", "availability", "recovery", "cost", "states"])];
    table.extend(rows.iter().zip(&overview.candidates).map(|(row, candidate)| {
        let [availability, recovery, cost] = [&row.availability, &row.recovery, &row.cost].map(figure);
        let (label, mark) = (candidate.label.to_lowercase(), if row.unbeaten { "unbeaten" } else { "" });
        text::row([row.name, &label, &availability, &recovery, &cost, &decimal(row.states), mark])
    }));
    format!("{}\n{}", text::table(&scenario), text::table(&table))
}
