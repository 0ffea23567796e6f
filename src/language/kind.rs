//! The kinds of declaration, with the shape and the options of each.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Param,
    Let,
    Place,
    Tank,
    Immediate,
    Timed,
    Random,
    Flow,
    Overflow,
    Outlet,
    Check,
    Component,
    Repair,
    System,
    Disaster,
    Gas,
    Supply,
    Node,
    Pipe,
    Outage,
}

/// What stands between a declaration's name and its options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Bare,
    /// `= expression`
    Value,
    OptionalValue,
    /// `: arcs -> arcs`
    Arrow,
    /// `: arcs`
    List,
    /// `: query`
    Question,
}

/// The words that start a line and declare nothing.
pub const HEADERS: [&str; 4] = ["polder", "title", "about", "horizon"];

/// The options of a flow's arc.
pub const ARC_OPTIONS: [&str; 2] = ["priority", "share"];

/// The options that take no value.
pub const FLAGS: [&str; 3] = ["restart", "replay", "once"];

/// The options of the form `WORD name = value`, which may repeat.
pub const ASSIGNMENTS: [&str; 2] = ["set", "with"];

#[rustfmt::skip]
const TABLE: [(Kind, &str, Shape, &[&str]); 20] = [
    (Kind::Param, "param", Shape::Value, &["range", "step", "label", "among"]),
    (Kind::Let, "let", Shape::Value, &[]),
    (Kind::Place, "place", Shape::OptionalValue, &[]),
    (Kind::Tank, "tank", Shape::OptionalValue, &["capacity", "area"]),
    (Kind::Immediate, "immediate", Shape::Arrow, &["when", "priority", "weight", "set"]),
    (Kind::Timed, "timed", Shape::Arrow, &["after", "when", "priority", "weight", "set", "restart", "once"]),
    (Kind::Random, "random", Shape::Arrow, &["after", "when", "priority", "weight", "set", "restart", "replay", "once"]),
    (Kind::Flow, "flow", Shape::Arrow, &["rate", "when"]),
    (Kind::Overflow, "overflow", Shape::Arrow, &["when"]),
    (Kind::Outlet, "outlet", Shape::Arrow, &["area", "when"]),
    (Kind::Check, "check", Shape::Question, &["at", "from", "with"]),
    (Kind::Component, "component", Shape::OptionalValue, &["mttf", "mttr", "need", "standby", "cost", "priority"]),
    (Kind::Repair, "repair", Shape::List, &["strategy", "crews", "idle_cost", "busy_cost"]),
    (Kind::System, "system", Shape::Bare, &["fails"]),
    (Kind::Disaster, "disaster", Shape::List, &[]),
    (Kind::Gas, "gas", Shape::Bare, &["density", "viscosity", "temperature"]),
    (Kind::Supply, "supply", Shape::Bare, &["pressure"]),
    (Kind::Node, "node", Shape::Bare, &["demand", "needs", "tolerates"]),
    (Kind::Pipe, "pipe", Shape::Arrow, &["length", "diameter", "roughness", "when"]),
    (Kind::Outage, "outage", Shape::List, &["when"]),
];

impl Kind {
    pub const COUNT: usize = TABLE.len();

    pub fn all() -> impl Iterator<Item = Kind> {
        TABLE.iter().map(|row| row.0)
    }

    pub fn from_word(word: &str) -> Option<Kind> {
        Kind::all().find(|kind| kind.word() == word)
    }

    pub fn word(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn shape(self) -> Shape {
        TABLE[self as usize].2
    }

    pub fn options(self) -> &'static [&'static str] {
        TABLE[self as usize].3
    }

    /// The kind that stands for all kinds whose elements share one list: transitions, and flows.
    pub fn family(self) -> Kind {
        match self {
            Kind::Timed | Kind::Random => Kind::Immediate,
            Kind::Overflow => Kind::Flow,
            other => other,
        }
    }

    /// What a sentence calls it.
    pub fn noun(self) -> &'static str {
        match self {
            Kind::Param => "parameter",
            Kind::Let => "named expression",
            Kind::Immediate => "immediate transition",
            Kind::Timed => "timed transition",
            Kind::Random => "random transition",
            Kind::Repair => "repair unit",
            other => other.word(),
        }
    }

    /// The noun with its article.
    pub fn a_noun(self) -> String {
        let noun = self.noun();
        format!("{} {noun}", if noun.starts_with(['i', 'o']) { "an" } else { "a" })
    }
}
