//! HPnG XML, so that HYPEG or hpnmg can confirm a result.
//!
//! The file means exactly what the model means, as Polder reads the format. What it cannot hold is an error.

mod document;
mod fluid;
mod linear;
mod tokens;

use crate::error::{Diagnostic, Error, ErrorKind, Result, list};
use crate::import;
use crate::import::spellings::ASKS_IF_EMPTY;
use crate::import::text::number;
use crate::language::{Kind, MOST_ERRORS};
use crate::limits::Limits;
use crate::model::{Expr, Instance, Net, Variable};
use crate::numeric::Sort;
use document::Document;
#[cfg(feature = "cli")]
pub use document::caveats;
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

const HANGS: &str = "HYPEG can hang where priorities differ, as they do here.";

struct Writer<'a> {
    instance: &'a Instance,
    tool: Tool,
    document: Document,
    problems: Vec<Diagnostic>,
    /// A place that stays empty, for guards that never hold.
    never: Option<String>,
    /// The weight of a guard arc that asks whether a tank is empty.
    not_empty: f64,
}

fn write(instance: &Instance, tool: Tool) -> Result<String> {
    if instance.network.is_some() || instance.plant.is_some() {
        let what = if instance.network.is_some() { "a gas network" } else { "a repair model" };
        return Err(Error::not_applicable(format!("HPnG XML holds a net only, and this model has {what}")));
    }
    let not_empty = if tool == Tool::Hypeg { least_unused_level(&instance.net) } else { 0.0 };
    let mut writer = Writer {
        instance,
        tool,
        document: Document::default(),
        problems: Vec::new(),
        never: None,
        not_empty,
    };
    writer.names();
    writer.tokens();
    writer.fluid();
    writer.ensure_an_arc();
    if writer.problems.is_empty() {
        return readable(writer.document.finish(if tool == Tool::Hypeg { "hypeg" } else { "hpnmg" }));
    }
    Err(instance.model.error(ErrorKind::NotApplicable, writer.problems))
}

/// HYPEG rounds levels to six decimals, so a millionth is the least that it tells from 0.
fn least_unused_level(net: &Net) -> f64 {
    let mut used: Vec<f64> = net.thresholds.iter().filter_map(|it| it.bound.constant()).collect();
    used.order_by(f64::total_cmp);
    let millionths = used.iter().fold(1.0, |count, &level| count + f64::from(level == count / 1e6));
    millionths / 1e6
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

    /// Says at the top of a file for `tool` where that tool will fail, or read it otherwise.
    fn caveat(&mut self, tool: Tool, caveat: &str) {
        self.document.caveats.extend((tool == self.tool).then(|| caveat.to_owned()));
    }

    fn names(&mut self) {
        let is_node =
            |kind: Kind| matches!(kind.family(), Kind::Place | Kind::Tank | Kind::Immediate | Kind::Flow);
        let mut odd = Vec::new();
        for name in
            self.instance.model.declarations().iter().filter(|it| is_node(it.kind)).map(|it| &*it.name.text)
        {
            self.document.names.claim(name);
            odd.extend(name.contains(|c: char| !c.is_ascii_alphanumeric()).then_some(name));
        }
        if !odd.is_empty() {
            // A comment cannot hold every name.
            odd.retain(|name| name.chars().all(|c| c.is_alphanumeric() || c == '_'));
            let such = if odd.is_empty() { String::new() } else { format!(", such as {}", list(odd, "or")) };
            let caveat = format!(
                "HYPEG's queries take only ids of letters and digits. Rename any other that you ask about{such}."
            );
            self.caveat(Tool::Hypeg, &caveat);
        }
    }

    /// The schemas want an arc, so a net that has none gets a flow that does nothing.
    fn ensure_an_arc(&mut self) {
        if self.document.arc_count == 0 {
            let (idle, never) = (self.document.names.fresh("idle"), self.never());
            self.constant_flow(&idle, 0.0);
            self.document.arc("guardArc", [&never, &idle], &[("weight", 1.0), ("isInhibitor", 0.0)]);
        }
    }

    fn record(&mut self, declaration: usize, outcome: Refusal) {
        if let Some(why) = outcome.err().filter(|_| self.problems.len() < MOST_ERRORS) {
            let name = &self.instance.model.declarations()[declaration].name;
            let message = format!("HPnG XML cannot hold `{}`: {why}", name.text);
            self.problems.push(Diagnostic::error(message).at(name.span));
        }
    }

    fn guard_arcs(&mut self, name: &str, guard: &Expr) -> Refusal {
        for Guard { on, mut threshold, inhibitor } in linear::guards(guard, &self.instance.net)? {
            let from = match on {
                Some(Variable::Tokens(place)) => self.place_name(place).to_owned(),
                Some(Variable::Level(tank)) => self.tank_name(tank).to_owned(),
                _ => self.never(),
            };
            if matches!(on, Some(Variable::Level(_))) {
                self.caveat(Tool::Hpnmg, "A guard arc from a tank can crash hpnmg. Its own models have them only on immediate and deterministic transitions.");
                if threshold == 0.0 {
                    threshold = self.not_empty;
                    let stated = ASKS_IF_EMPTY.join(&number(threshold));
                    self.caveat(
                        Tool::Hypeg,
                        &format!("{stated}. HYPEG has no such arc, and takes a level below that for empty."),
                    );
                }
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

/// Turns the priorities within each group of rivals into whole numbers from 0 up, in the same order.
fn ranking(rivals: impl Iterator<Item = (usize, f64)>) -> impl Fn((usize, f64)) -> f64 {
    let mut sorted: Vec<(usize, f64)> = rivals.collect();
    sorted.order_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    sorted.dedup();
    move |rival| {
        (sorted.partition_point(|&it| it < rival) - sorted.partition_point(|it| it.0 < rival.0)) as f64
    }
}
