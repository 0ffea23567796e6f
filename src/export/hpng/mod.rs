//! HPnG XML, so that HYPEG or hpnmg can confirm a result.
//!
//! The file means exactly what the model means, as Polder reads the format. What it cannot hold is an error.

mod document;
mod fluid;
mod linear;
mod tokens;

use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::import;
use crate::language::{Kind, MOST_ERRORS};
use crate::limits::Limits;
use crate::model::{Expr, Instance, Variable};
use document::Document;
use linear::Guard;

#[derive(Clone, Copy, PartialEq)]
enum Tool {
    Hypeg,
    Hpnmg,
}

/// The net in HYPEG's dialect.
pub fn hpng_xml(instance: &Instance) -> Result<String> {
    write(instance, Tool::Hypeg)
}

/// The net in hpnmg's dialect.
pub fn hpnmg_xml(instance: &Instance) -> Result<String> {
    write(instance, Tool::Hpnmg)
}

/// Why an element cannot be written.
type Refusal<T = ()> = std::result::Result<T, String>;

struct Writer<'a> {
    instance: &'a Instance,
    tool: Tool,
    document: Document,
    problems: Vec<Diagnostic>,
    /// A place that stays empty, for guards that never hold.
    never: Option<String>,
}

fn write(instance: &Instance, tool: Tool) -> Result<String> {
    if instance.network.is_some() || instance.plant.is_some() {
        let what = if instance.network.is_some() { "a gas network" } else { "a repair model" };
        return Err(Error::not_applicable(format!("HPnG XML holds a net only, and this model has {what}")));
    }
    let mut writer =
        Writer { instance, tool, document: Document::default(), problems: Vec::new(), never: None };
    for declaration in instance.model.declarations() {
        if matches!(declaration.kind.family(), Kind::Place | Kind::Tank | Kind::Immediate | Kind::Flow) {
            writer.document.names.claim(&declaration.name.text);
        }
    }
    writer.tokens();
    writer.fluid();
    if writer.problems.is_empty() {
        return readable(writer.document.finish(if tool == Tool::Hypeg { "hypeg" } else { "hpnmg" }));
    }
    Err(instance.model.error(ErrorKind::NotApplicable, writer.problems))
}

/// Refuses a file that would not read back: one with names that differ only in blanks, say.
fn readable(xml: String) -> Result<String> {
    let limits = Limits { file_size: usize::MAX, elements: usize::MAX, ..Limits::default() };
    let Err(error) = import::read(xml.as_bytes(), &import::Options::default(), &limits) else {
        return Ok(xml);
    };
    Err(Error::not_applicable(format!("HPnG XML cannot hold this model: there, {}", error.message())))
}

impl<'a> Writer<'a> {
    fn place_name(&self, place: usize) -> &'a str {
        self.instance.name(self.instance.net.places[place].declaration)
    }

    fn tank_name(&self, tank: usize) -> &'a str {
        self.instance.name(self.instance.net.tanks[tank].declaration)
    }

    /// Says at the top of a file for `tool` where that tool will read it otherwise.
    fn caveat(&mut self, tool: Tool, caveat: &'static str) {
        self.document.caveats.extend((tool == self.tool).then_some(caveat));
    }

    fn record(&mut self, declaration: usize, outcome: Refusal) {
        if let Some(why) = outcome.err().filter(|_| self.problems.len() < MOST_ERRORS) {
            let name = &self.instance.model.declarations()[declaration].name;
            let message = format!("HPnG XML cannot hold `{}`: {why}", name.text);
            self.problems.push(Diagnostic::error(message).at(name.span));
        }
    }

    fn guard_arcs(&mut self, name: &str, guard: &Expr) -> Refusal {
        for Guard { on, threshold, inhibitor } in linear::guards(guard, &self.instance.net)? {
            let from = match on {
                Some(Variable::Tokens(place)) => self.place_name(place).to_owned(),
                Some(Variable::Level(tank)) => self.tank_name(tank).to_owned(),
                _ => self.never(),
            };
            if threshold == 0.0 && matches!(on, Some(Variable::Level(_))) {
                self.caveat(Tool::Hypeg, "A guard arc of weight 0 asks here whether a tank is empty. HYPEG reads it as level >= 0: give it a tiny weight.");
            }
            let numbers = [("weight", threshold), ("isInhibitor", f64::from(inhibitor))];
            self.document.arc("guardArc", [&from, name], &numbers);
        }
        Ok(())
    }

    fn never(&mut self) -> String {
        let document = &mut self.document;
        let add = || {
            let name = document.names.fresh("never");
            document.place(&name, 0);
            name
        };
        self.never.get_or_insert_with(add).clone()
    }
}

/// Turns priorities into whole numbers from 0 up, in the same order.
fn ranking(priorities: impl Iterator<Item = f64>) -> impl Fn(f64) -> f64 {
    let mut sorted: Vec<f64> = priorities.collect();
    sorted.sort_unstable_by(f64::total_cmp);
    sorted.dedup();
    move |priority| sorted.partition_point(|&lower| lower < priority) as f64
}
