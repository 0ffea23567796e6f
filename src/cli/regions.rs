//! `polder regions`

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::console::Console;
use super::flags::{self, Question, Repeat};
use super::input::Input;
use super::{charts, progress, text};
use crate::error::{Diagnostic, Error, Result};
use crate::explain::diagram::report::{RegionReport, Report};
use crate::explain::diagram::{Sum, Survey};
use crate::explain::time_unit;
use crate::numeric::digits::significant;
use crate::plot::{Areas, Axis, Chart, Plot, Runs};
use crate::study::Study;

#[derive(Args)]
#[command(after_help = "\
Examples:
  polder regions reservoir --check has_water
  polder regions sewage-rain --check survives --horizon 12 --plot diagram.svg")]
pub struct Arguments {
    #[command(flatten)]
    question: Question,
    /// Print the regions as JSON, with their polygons, rates and levels
    #[arg(long)]
    json: bool,
    /// Also draw the diagram, coloured by marking
    #[arg(long, value_name = "OUT.svg", value_parser = flags::svg_path)]
    plot: Option<PathBuf>,
    /// Which diagram to draw where weighted ties branch, counted from 0
    #[arg(long, value_name = "N", default_value = "0", value_parser = flags::count, requires = "plot")]
    branch: usize,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    repeat: Repeat,
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    diagram: &'a Report,
    satisfying: Option<Vec<Interval<'a>>>,
    probability: Option<f64>,
}

#[derive(Serialize)]
struct Interval<'a> {
    from: f64,
    /// Null where it has no end.
    to: f64,
    closed: [bool; 2],
    branch: usize,
    probability: f64,
    words: &'a str,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<()> {
    let mut study = arguments.input.open(console)?;
    let check = arguments.question.named(&mut study)?;
    let instantiate = |study: &Study| arguments.input.instance(study, check.as_deref());
    let instance = instantiate(&study)?;
    if instance.net.places.is_empty() && instance.net.tanks.is_empty() {
        return Err(Error::not_applicable("the model has no net, and so no stochastic time diagram"));
    }
    let survey = progress::watch(&mut study, "regions", |study| {
        let limits = &study.options.limits;
        arguments.repeat.before(|| Survey::new(&instantiate(study)?, None, limits).map(|it| it.leaves))?;
        Survey::new(&instance, None, limits)
    })?;
    let Some(&leaf) = survey.leaves.get(arguments.branch) else {
        let hint = format!("the diagram has {} to draw, counted from 0", survey.leaves.len());
        return Err(Diagnostic::error(format!("no branch {}", arguments.branch)).hint(hint).into());
    };
    let report = survey.report(arguments.json)?;
    if arguments.json {
        console.json(&json(&survey, &report))?;
    } else {
        console.print(&describe(&report, check.as_deref()))?;
    }
    console.notes(&survey.plane.automaton().notes());
    if check.is_some() && report.sum.is_none() {
        console.note("only a probability `P` has a satisfying set");
    }
    console.plot(&arguments.plot, || chart(&study, &survey, leaf, check.as_deref()))
}

fn json<'a>(survey: &Survey, report: &'a Report) -> Json<'a> {
    let intervals = |sum: &'a Sum| {
        let terms = sum.terms.iter().zip(survey.satisfying.iter().flatten());
        terms
            .map(|(term, part)| Interval {
                from: term.from,
                to: term.to,
                closed: term.closed,
                branch: part.branch,
                probability: term.probability,
                words: &term.interval,
            })
            .collect()
    };
    Json {
        diagram: report,
        satisfying: report.sum.as_ref().map(intervals),
        probability: report.sum.as_ref().map(|sum| sum.total),
    }
}

fn describe(report: &Report, check: Option<&str>) -> String {
    let branched = report.branches.len() > 1;
    let only_branched = |text: String| if branched { text } else { String::new() };
    let row = |region: &RegionReport| {
        let span = |axis: usize| {
            let ends = region.corners.iter().map(|corner| corner[axis]);
            let [from, to] = [ends.clone().fold(f64::MAX, f64::min), ends.fold(0.0, f64::max)];
            format!("{}..{}", significant(from, 5), significant(to, 5))
        };
        let name = &report.branches[region.branch].name;
        let branch = only_branched(format!("{name} ({})", significant(region.probability, 4)));
        vec![span(0), span(1), branch, region.marked.clone(), region.begins.clone()]
    };
    let mut rows = vec![text::row(["s", "t", &only_branched("branch".to_owned()), "marking", "begins when"])];
    rows.extend(report.regions.iter().map(row));
    let count = text::count(report.regions.len(), "region");
    let mut out =
        format!("{}\n{count} up to the horizon, {}\n", text::table(&rows), significant(report.horizon, 8));
    if let (Some(check), Some(sum)) = (check, &report.sum) {
        out += &text::printable(&format!(
            "{check} holds at time {} with probability {}",
            significant(sum.at, 8),
            significant(sum.total, 8)
        ));
        let terms = sum.terms.iter().map(|term| {
            vec![
                format!("  {}", term.interval),
                only_branched(term.branch.clone()),
                significant(term.probability, 8),
            ]
        });
        out += &format!("\n{}", text::table(&terms.collect::<Vec<_>>()));
    }
    out
}

fn chart(study: &Study, survey: &Survey, leaf: usize, check: Option<&str>) -> Result<Chart> {
    let (instance, branches) = (survey.instance(), survey.plane.branches());
    let (kinds, polygons) = survey.tiles(leaf)?;
    let terms = survey.sum(&branches.shown(leaf)).map_or(Vec::new(), |sum| sum.terms);
    let marked = terms.iter().filter(|term| term.shown).map(|term| [term.from, term.to]).collect();
    let marked_name = format!("{} holds", check.unwrap_or_default());
    let unit = time_unit(study.model()).map_or(String::new(), |unit| format!(" ({unit})"));
    let mut title = charts::title(study).unwrap_or("Stochastic time diagram".to_owned());
    if leaf != 0 {
        let probability = significant(branches.all[leaf].probability, 4);
        title += &format!(": branch {}, with probability {probability}", branches.name(instance, leaf));
    }
    let areas = Areas { kinds, polygons, marked, marked_name, ..Areas::default() };
    Ok(Chart {
        title: Some(title),
        x: Axis::new(format!("Random delay s{unit}")),
        y: Axis::new(format!("Time t{unit}")),
        plot: Plot::Runs(Runs::Areas(Box::new(areas))),
    })
}
