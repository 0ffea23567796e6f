//! `polder check`

use clap::Args;
use serde::Serialize;

use super::console::Console;
use super::engine::Engine;
use super::flags::{self, Formula, Repeat};
use super::input::Input;
use super::{Status, progress, text};
use crate::error::{Error, Result};
use crate::numeric::Estimate;
use crate::numeric::digits::{as_written, significant};
use crate::study::{Answer, Study};

#[derive(Args)]
#[command(after_help = "\
Examples:
  polder check sewage-rain --set buffer=25
  polder check reservoir --formula 'G[0, 4] reservoir > 1' --at 2
  polder check water-tower --check never_short --precision 0.001 --json")]
pub struct Arguments {
    /// Answer only this check [default: all of them]
    #[arg(long, value_name = "NAME")]
    check: Vec<String>,
    #[command(flatten)]
    formula: Formula,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    repeat: Repeat,
    #[command(flatten)]
    engine: Engine,
}

#[derive(Serialize)]
struct Results {
    results: Vec<Answer>,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> Result<Status> {
    let mut study = arguments.engine.open(&arguments.input, console)?;
    let names = names(arguments, &mut study)?;
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let mut status = Status::Done;
    let (mut results, mut errors, mut notes) = (Vec::new(), Vec::<Error>::new(), Vec::new());
    for name in &names {
        // A check without an answer does not keep the others from theirs.
        match progress::watch(&mut study, name, |study| arguments.repeat.run(|| study.check(name))) {
            Ok(answer) => {
                if !arguments.json {
                    console.print(&line(&study, &answer, width)?)?;
                }
                for note in &answer.notes {
                    if !notes.contains(note) {
                        console.note(&if names.len() > 1 { format!("{name}: {note}") } else { note.clone() });
                        notes.push(note.clone());
                    }
                }
                if answer.holds == Some(false) {
                    status = status.max(Status::BoundFails);
                }
                results.push(answer);
            }
            Err(error) => {
                status = Status::NoAnswer;
                if !errors.contains(&error) {
                    console.error(&error);
                    errors.push(error);
                }
                if names.len() > 1 {
                    console.note(&format!("`{name}` has no answer"));
                }
            }
        }
    }
    if arguments.json && !results.is_empty() {
        console.json(&Results { results })?;
    }
    Ok(status)
}

fn names(arguments: &Arguments, study: &mut Study) -> Result<Vec<String>> {
    let mut names = arguments.check.clone();
    for name in &names {
        study.model().check(name)?;
    }
    names.extend(arguments.formula.add(study)?);
    if names.is_empty() {
        names.extend(study.model().checks().map(str::to_owned));
    }
    if names.is_empty() { Err(flags::no_check().into()) } else { Ok(names) }
}

pub fn line(study: &Study, answer: &Answer, width: usize) -> Result<String> {
    let Answer { name, value, method, low, high, .. } = answer;
    let mut line =
        format!("{}{} = ", text::printable(name), " ".repeat(width.saturating_sub(name.chars().count())));
    let plain = || text::value(Estimate { value: *value, low: *low, high: *high });
    line += &format!(
        "{:11}  ",
        answer.complement.map_or_else(plain, |rest| format!("1 − {}", significant(rest, 4)))
    );
    if let Some(bound) = study.instance(Some(name))?.query()?.bound {
        let verdict = answer.holds.map_or("is undecided", |holds| if holds { "holds" } else { "fails" });
        line += &format!("{} {} {verdict}  ", bound.comparison.symbol(), as_written(bound.value));
    }
    line += &format!("({}", text::provenance(*method, *low, *high, study.options.confidence));
    if let (Some(runs), Some(seed)) = (answer.runs, answer.seed) {
        line += &format!(", {}, seed {seed}", text::count(runs as usize, "run"));
    }
    Ok(line + ")\n")
}
