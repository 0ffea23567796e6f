//! `polder sweep`

use std::fmt::Write;
use std::path::PathBuf;

use clap::Args;

use super::charts::{self, Style};
use super::console::Console;
use super::engine::Engine;
use super::flags::{self, Question, Repeat};
use super::input::Input;
use super::{progress, text};
use crate::error::{Diagnostic, Result};
use crate::numeric::digits::significant;
use crate::study::{Over, Study, Sweep, Value, evenly};

#[derive(Args)]
#[command(after_help = "\
Examples:
  polder sweep reservoir --check has_water --times 0..15:61
  polder sweep sewage-rain --over mu=0.1..4:40 --over buffer=5..30:25 --plot heat.svg
  polder sweep water-treatment --check available --over policy --over crews")]
pub struct Arguments {
    #[command(flatten)]
    question: Question,
    /// A parameter to vary: NAME=LO..HI:N at N points with both ends, NAME=A,B,C, or NAME alone for its
    /// range or choices
    #[arg(long, value_name = "NAME[=LO..HI:N]", value_parser = over)]
    over: Vec<Over>,
    /// Judge the check at these times in place of its own [alone: 101 up to the horizon]
    #[arg(long, value_name = "LO..HI:N", value_parser = times, allow_negative_numbers = true)]
    times: Option<Option<Times>>,
    /// Add the columns low, high and method
    #[arg(long)]
    bounds: bool,
    /// Also draw the result
    #[arg(long, value_name = "OUT.svg", value_parser = flags::svg_path)]
    plot: Option<PathBuf>,
    /// How to draw it [default: a heat map for two long axes, bars for choices, and otherwise curves]
    #[arg(long, value_enum, requires = "plot")]
    style: Option<Style>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    repeat: Repeat,
    #[command(flatten)]
    engine: Engine,
}

const DEFAULT_TIMES: usize = 101;

#[derive(Clone)]
enum Times {
    Even { from: f64, to: f64, count: usize },
    Listed(Vec<f64>),
}

/// Splits off the `:N` at the end.
fn counted(text: &str) -> std::result::Result<(&str, Option<usize>), String> {
    text.rsplit_once(':')
        .map_or(Ok((text, None)), |(rest, count)| Ok((rest, Some(flags::positive_count(count)?))))
}

fn over(text: &str) -> std::result::Result<Over, String> {
    let (over, count) = match flags::assignment(text) {
        Ok((name, values)) if values.contains("..") => {
            let (range, count) = counted(&values)?;
            let (from, to) = flags::range(range)?;
            (Over::parameter(&name).between(from, to), count)
        }
        Ok((_, values)) if values.contains(':') => return Err("write it as NAME=LO..HI:N".to_owned()),
        Ok((name, values)) => (Over::parameter(&name).at(values.split(',')), None),
        Err(_) => {
            counted(text).map(|(name, count)| (Over::parameter(name.trim().trim_matches('`')), count))?
        }
    };
    Ok(if let Some(count) = count { over.points(count) } else { over })
}

fn times(text: &str) -> std::result::Result<Times, String> {
    if !text.contains("..") && !text.contains(':') {
        return text.split(',').map(flags::time).collect::<std::result::Result<_, _>>().map(Times::Listed);
    }
    let (range, count) = counted(text)?;
    let (from, to) = flags::range(range)?;
    Ok(Times::Even { from, to, count: count.unwrap_or(DEFAULT_TIMES) })
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<()> {
    let mut study = arguments.engine.open(&arguments.input, console)?;
    let check = arguments.question.needed(&mut study)?;
    let times = match &arguments.times {
        None => Vec::new(),
        Some(None) => evenly(0.0, arguments.input.instance(&study, Some(&check))?.horizon, DEFAULT_TIMES),
        Some(Some(Times::Listed(times))) => times.clone(),
        Some(Some(Times::Even { count, .. })) if *count > study.options.limits.sweep_points => {
            return Err(study.too_many_points());
        }
        Some(Some(Times::Even { from, to, count })) => evenly(*from, *to, *count),
    };
    if arguments.plot.is_some() {
        plottable(arguments.over.len() + usize::from(!times.is_empty()), arguments.style)?;
    }
    let work = |study: &Study| arguments.repeat.run(|| study.sweep(&check, &arguments.over, &times));
    let sweep = progress::watch(&mut study, &check, work)?;
    console.print(&csv(&sweep, !times.is_empty(), arguments.bounds))?;
    console.notes(&sweep.notes);
    console.notes(sampling_note(&study, &sweep).as_slice());
    console
        .plot(&arguments.plot, || charts::sweep(&study, &check, &sweep, !times.is_empty(), arguments.style))
}

/// Refuses before the work is done what could not be drawn after it.
fn plottable(axes: usize, style: Option<Style>) -> Result<()> {
    let message = match style {
        _ if axes == 0 => "a plot needs an axis",
        Some(Style::Heat | Style::Surface) if axes != 2 => "a heat map or a surface needs just two axes",
        _ => return Ok(()),
    };
    Err(Diagnostic::error(message).hint("each `--over` is one, and so is `--times`").into())
}

fn csv(sweep: &Sweep, timed: bool, bounds: bool) -> String {
    let results: &[&str] = if bounds { &["value", "low", "high", "method"] } else { &["value"] };
    let mut text = String::new();
    for (index, column) in sweep.columns.iter().enumerate() {
        // A parameter called `value` must not pass for the result.
        let is_parameter = !timed || index + 1 < sweep.columns.len();
        let taken = is_parameter && (results.contains(&&*column.name) || timed && column.name == "time");
        text += &text::csv_text(&if taken { format!("`{}`", column.name) } else { column.name.clone() });
        text.push(',');
    }
    text += &(results.join(",") + "\n");
    for (row, point) in sweep.rows() {
        let [value, low, high] = [point.value, point.low, point.high].map(Value::Number);
        for cell in row {
            text += &text::csv_text(&cell.to_string());
            text.push(',');
        }
        match bounds {
            true => writeln!(text, "{value},{low},{high},{}", point.method.name()),
            false => writeln!(text, "{value}"),
        }
        .expect("a string takes any text");
    }
    text
}

fn sampling_note(study: &Study, sweep: &Sweep) -> Option<String> {
    let seed = sweep.seed?;
    let sampled = || sweep.points.iter().filter(|point| point.method.is_sampled());
    let widest =
        sampled().map(|point| (point.high - point.value).max(point.value - point.low)).fold(0.0, f64::max);
    Some(format!(
        "{} of {} were sampled with seed {seed}; their {} intervals are within ±{}",
        sampled().count(),
        text::count(sweep.points.len(), "point"),
        text::percent(study.options.confidence),
        significant(widest, 2),
    ))
}
