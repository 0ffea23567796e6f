//! The `polder` command: reads its arguments, asks a study, and prints.

mod charts;
mod check;
mod console;
mod design;
mod engine;
mod files;
mod flags;
mod gas;
mod input;
mod progress;
mod regions;
mod report;
mod runs;
mod strategies;
mod sweep;
mod text;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::Result;
use console::Console;

const EXAMPLES: &str = "\
Examples:
  polder examples
  polder check sewage-rain --set buffer=25
  polder sweep sewage-rain --over mu --over buffer --plot heat.svg
  polder solve sewage-rain --for fresh_pump --target 0.99
  polder why sewage-rain

Results go to standard output, and all else to standard error. The exit status is 0, or 1 where a
bounded check fails, or 2 where there is no answer.";

/// Will this water, sewage or gas system survive that failure, and how likely?
#[derive(Parser)]
#[command(name = "polder", version, after_help = EXAMPLES, arg_required_else_help = true, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Answer the model's checks, or a formula
    Check(check::Arguments),
    /// Answer a check over parameter values and times, as CSV
    Sweep(sweep::Arguments),
    /// List the regions of the stochastic time diagram
    Regions(regions::Arguments),
    /// Follow one run, event by event
    Trace(runs::Trace),
    /// Find where a parameter makes a check's answer reach a target
    Solve(design::Solve),
    /// Rank the parameters by how far each can move a check's answer
    Sensitivity(design::Sensitivity),
    /// Tell a typical run on which a check fails
    Why(runs::Why),
    /// Compare a repair model's strategies: availability, recovery and cost
    Strategies(strategies::Arguments),
    /// Report on a gas network: pressures, shortages, availability and the worst pipes
    Gas(gas::Arguments),
    /// Write a model in Polder's language, or for another tool
    Convert(files::Convert),
    /// Make a link that opens the model in the playground
    Link(files::Link),
    /// List the built-in examples, or print one
    Examples(files::Examples),
}

/// How a command ended. The value is its exit status.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done = 0,
    BoundFails = 1,
    NoAnswer = 2,
}

/// Runs the command on the process's arguments.
pub fn run() -> ExitCode {
    let mut console = Console::new();
    let status = dispatch(&Arguments::parse().command, &mut console).unwrap_or_else(|error| {
        console.error(&error);
        Status::NoAnswer
    });
    ExitCode::from(status as u8)
}

fn dispatch(command: &Command, console: &mut Console) -> Result<Status> {
    match command {
        Command::Check(arguments) => return check::run(arguments, console),
        Command::Sweep(arguments) => sweep::run(arguments, console),
        Command::Regions(arguments) => regions::run(arguments, console),
        Command::Trace(arguments) => runs::trace(arguments, console),
        Command::Why(arguments) => runs::why(arguments, console),
        Command::Solve(arguments) => design::solve(arguments, console),
        Command::Sensitivity(arguments) => design::sensitivity(arguments, console),
        Command::Strategies(arguments) => strategies::run(arguments, console),
        Command::Gas(arguments) => gas::run(arguments, console),
        Command::Convert(arguments) => files::convert(arguments, console),
        Command::Link(arguments) => files::link(arguments, console),
        Command::Examples(arguments) => files::examples(arguments, console),
    }
    .map(|()| Status::Done)
}
