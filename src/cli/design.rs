//! `polder solve` and `polder sensitivity`

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::console::Console;
use super::engine::Engine;
use super::flags::{self, Question};
use super::input::Input;
use super::{charts, progress, text};
use crate::error::{Diagnostic, Result};
use crate::numeric::Estimate;
use crate::numeric::digits::{bounded, decimal, significant};
use crate::study::{Crossing, Extreme, Influence, Point, Solutions, Study, Value};

#[derive(Args)]
#[command(after_help = "\
Examples:
  polder solve sewage-rain --for buffer --target 0.9
  polder solve sewage-rain --for buffer=5..60 --target 99%")]
pub struct Solve {
    #[command(flatten)]
    question: Question,
    /// The parameter to search, in its own range or in this one
    #[arg(long = "for", value_name = "PARAM[=LO..HI]", value_parser = unknown)]
    parameter: (String, Option<(f64, f64)>),
    /// The answer to reach, as 0.99 or 99% [default: the check's bound]
    #[arg(long, value_name = "P", value_parser = flags::share, allow_negative_numbers = true)]
    target: Option<f64>,
    /// Print the solutions as JSON
    #[arg(long)]
    json: bool,
    /// Also draw the answer over the range
    #[arg(long, value_name = "OUT.svg", value_parser = flags::svg_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    engine: Engine,
}

fn unknown(text: &str) -> std::result::Result<(String, Option<(f64, f64)>), String> {
    match flags::assignment(text) {
        Ok((name, range)) => Ok((name, Some(flags::range(&range)?))),
        Err(_) => Ok((text.trim().trim_matches('`').to_owned(), None)),
    }
}

#[derive(Serialize)]
struct Report<'a> {
    solutions: Vec<f64>,
    crossings: &'a [Crossing],
    seed: Option<u64>,
}

pub fn solve(arguments: &Solve, console: &mut Console) -> Result<()> {
    let mut study = arguments.engine.open(&arguments.input, console)?;
    let check = arguments.question.needed(&mut study)?;
    let (name, range) = &arguments.parameter;
    let target = match arguments.target {
        Some(target) => target,
        None => study.instance(Some(&check))?.query()?.bound.map(|bound| bound.value).ok_or_else(|| {
            Diagnostic::error(format!("`{check}` has no bound to aim at"))
                .hint("give one, as in `--target 0.99`")
        })?,
    };
    let solutions = progress::watch(&mut study, &check, |study| study.solve(&check, name, target, *range))?;
    let Solutions { crossings, seed, .. } = &solutions;
    if arguments.json {
        let values = crossings.iter().map(|crossing| crossing.value).collect();
        console.json(&Report { solutions: values, crossings, seed: *seed })?;
    } else if crossings.is_empty() {
        console.print(&(text::printable(&no_crossing(&check, name, target, &solutions)) + "\n"))?;
    } else {
        let rows: Vec<_> =
            crossings.iter().map(|crossing| row(&study, &check, name, target, crossing)).collect();
        console.print(&text::table(&rows))?;
    }
    console.notes(&solutions.notes);
    console.seed(*seed);
    console.plot(&arguments.plot, || charts::solutions(&study, &check, name, target, &solutions))
}

fn value(&Point { value, low, high, .. }: &Point) -> String {
    text::value(Estimate { value, low, high })
}

fn row(study: &Study, check: &str, name: &str, target: f64, crossing: &Crossing) -> Vec<String> {
    let Crossing { low, high, answer, .. } = crossing;
    let target = decimal(target);
    let movement = match (crossing.jump, crossing.rising) {
        (true, true) => format!("jumps up past {target}, and is {} here", value(answer)),
        (true, false) => format!("jumps down past {target}, and is {} here", value(answer)),
        (false, true) => format!("rises to {target}"),
        (false, false) => format!("falls to {target}"),
    };
    let how = match answer.method {
        method if method.is_sampled() => text::provenance(method, *low, *high, study.options.confidence),
        exact => exact.name().to_owned(),
    };
    vec![
        format!("{name} = {}", Value::Number(crossing.value)),
        format!("{check} {movement}"),
        format!("({how})"),
    ]
}

fn no_crossing(check: &str, name: &str, target: f64, solutions: &Solutions) -> String {
    let distance = |point: &Point| (point.value - target).abs();
    let closest = solutions.tried.iter().min_by(|a, b| distance(&a.1).total_cmp(&distance(&b.1)));
    let (at, point) = closest.expect("a search tries at least one value");
    let (from, to) = (decimal(solutions.range.0), decimal(solutions.range.1));
    let course = if solutions.tried.iter().all(|(_, other)| value(other) == value(point)) {
        format!("is {} at each", value(point))
    } else {
        let side = if point.value < target { "below" } else { "above" };
        format!(
            "is {side} {} at each, and comes closest with {} at {name} = {}",
            decimal(target),
            value(point),
            significant(*at, 6)
        )
    };
    let tried = text::count(solutions.tried.len(), "value");
    format!("no crossing for {name} from {from} to {to} among the {tried} tried: {check} {course}")
}

#[derive(Args)]
#[command(after_help = "Example:\n  polder sensitivity sewage-rain --plot tornado.svg")]
pub struct Sensitivity {
    #[command(flatten)]
    question: Question,
    /// Print the ranking as JSON
    #[arg(long)]
    json: bool,
    /// Also draw it as a tornado chart
    #[arg(long, value_name = "OUT.svg", value_parser = flags::svg_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    engine: Engine,
}

fn swing(influence: &Influence) -> String {
    let (least, greatest) = (influence.least.answer, influence.greatest.answer);
    let (low, high) = (greatest.low - least.high, greatest.high - least.low);
    let swing = Estimate { value: influence.swing(), low, high };
    if high - low > 1e-4 * swing.value { bounded(swing, 4) } else { significant(swing.value, 4) }
}

pub fn sensitivity(arguments: &Sensitivity, console: &mut Console) -> Result<()> {
    let mut study = arguments.engine.open(&arguments.input, console)?;
    let check = arguments.question.needed(&mut study)?;
    let sensitivity = progress::watch(&mut study, &check, |study| study.sensitivity(&check))?;
    if arguments.json {
        console.json(&sensitivity)?;
    } else {
        let mut rows = vec![text::row(["parameter", "swing", "least", "at", "greatest", "at"])];
        for influence in &sensitivity.influences {
            let mut row = vec![influence.parameter.clone(), swing(influence)];
            for Extreme { at, answer } in [&influence.least, &influence.greatest] {
                let at = at.number().map_or_else(|| at.to_string(), |number| significant(number, 6));
                row.extend([value(answer), if influence.swing() > 0.0 { at } else { "any".to_owned() }]);
            }
            rows.push(row);
        }
        console.print(&format!(
            "{}\n{}",
            super::check::line(&study, &sensitivity.answer, 0)?,
            text::table(&rows)
        ))?;
        console
            .note("ranges are scanned in steps, so a narrow peak or dip between two of them can be missed");
    }
    console.notes(&sensitivity.notes);
    sensitivity.influences.iter().for_each(|influence| console.notes(&influence.notes));
    console.seed(sensitivity.seed.filter(|_| sensitivity.answer.seed.is_none()));
    console.plot(&arguments.plot, || charts::tornado(&study, &check, &sensitivity))
}
