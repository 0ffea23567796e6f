//! The kinds of declaration, with the shape, the options and the help of each.

#![cfg_attr(not(any(test, target_arch = "wasm32")), allow(dead_code, reason = "only the editor shows help"))]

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

/// A word of the language, with its help.
pub struct Entry {
    pub word: &'static str,
    /// An example of use. `${text}` marks a part that completion leaves to be filled in.
    pub snippet: &'static str,
    pub help: &'static str,
}

pub const fn entry(word: &'static str, snippet: &'static str, help: &'static str) -> Entry {
    Entry { word, snippet, help }
}

/// The words that start a line and declare nothing.
pub const HEADERS: [&str; 4] = ["polder", "title", "about", "horizon"];

/// The options that take no value.
pub const FLAGS: [&str; 3] = ["restart", "replay", "once"];

/// The options of the form `WORD name = value`, which may repeat.
pub const ASSIGNMENTS: [&str; 2] = ["set", "with"];

/// The options of a flow's arc.
pub const ARC_OPTIONS: [&str; 2] = [ARC_HELP[0].word, ARC_HELP[1].word];
#[rustfmt::skip]
pub const ARC_HELP: &[Entry] = &[
    entry("priority", "tower[priority 2]", "On an arc: where a tank cannot serve all, the higher is served first."),
    entry("share", "tower[share 3]", "On an arc: its relative part among those of equal priority."),
];

/// Splits each row in two, so that a build that shows no help holds none.
macro_rules! kinds {
    ($($kind:ident, $shape:ident, $noun:literal, $entry:expr $(, $option:expr)*;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Kind { $($kind),* }

        const TABLE: &[(Kind, &str, Shape, &[&str], &str)] =
            &[$((Kind::$kind, $entry.word, Shape::$shape, &[$($option.word),*], $noun)),*];
        const HELP: &[(Entry, &[Entry])] = &[$(($entry, &[$($option),*])),*];
    };
}

// Each kind has its shape, what a sentence calls it, its own entry, and then those of its options.
kinds! {
    Param, Value, "parameter", entry("param", "param ${name} = ${2} { range ${1}..${5} }",
        "A constant that sliders and studies can vary."),
        entry("range", "range 1..5", "The ends of its slider, and of studies over it."),
        entry("step", "step 1", "The distance between the slider's positions."),
        entry("label", "label \"Pump rate\"", "What the page and its charts call it."),
        entry("among", "among summer | winter", "Makes it a choice of words, to compare with `=`.");
    Let, Value, "named expression", entry("let", "let ${name} = ${expression}",
        "A name for an expression or a condition, to use in guards and questions.");
    Place, OptionalValue, "place", entry("place", "place ${name} = ${0}",
        "Holds tokens, which say what state a part is in. As a condition it is true while it has one.");
    Tank, OptionalValue, "tank", entry("tank", "tank ${name} = ${0} { capacity ${10} }",
        "Holds fluid. Its level starts at the given value and changes as flows fill and drain it."),
        entry("capacity", "capacity 10", "The most that it holds. Without one there is no limit; 0 makes a junction."),
        entry("area", "area 50", "Its floor area, which gives the water's height for an outlet.");
    Immediate, Arrow, "immediate transition", entry("immediate", "immediate ${name}: ${from} -> ${to}",
        "Moves tokens as soon as it is enabled, before any time passes."),
        GUARD, PRIORITY, WEIGHT, SET;
    Timed, Arrow, "timed transition", entry("timed", "timed ${name}: ${from} -> ${to} { after ${5} }",
        "Moves tokens once it has been enabled for a fixed time."),
        entry("after", "after 5", "How long it must have been enabled."),
        GUARD, PRIORITY, WEIGHT, SET, RESTART, ONCE;
    Random, Arrow, "random transition", entry("random", "random ${name}: ${from} -> ${to} { after exponential(mean = ${10}) }",
        "Moves tokens once it has been enabled for a random time."),
        entry("after", "after normal(mean = 3, sd = 1)", "The distribution of its delay."),
        GUARD, PRIORITY, WEIGHT, SET, RESTART,
        entry("replay", "replay", "Its clock starts again after it was disabled, with the delay that it had drawn."),
        ONCE;
    Flow, Arrow, "flow", entry("flow", "flow ${name}: ${from} -> ${to} { rate ${1} }",
        "Moves fluid between tanks. Leave a side empty for a source or a sink. An empty or a full tank slows it."),
        entry("rate", "rate 2", "The volume for each unit of time, while no tank holds it back."),
        RUNS_WHEN;
    Overflow, Arrow, "overflow", entry("overflow", "overflow ${name}: ${from} -> ${to}",
        "Carries off what a full tank cannot hold."),
        RUNS_WHEN;
    Outlet, Arrow, "outlet", entry("outlet", "outlet ${name}: ${from} -> { area ${0.01} }",
        "A hole in a tank's floor, which drains faster the higher the water stands."),
        entry("area", "area 0.01", "The size of the opening."),
        RUNS_WHEN;
    Check, Question, "check", entry("check", "check ${name}: P=? [ ${formula} ]",
        "A question about the model, which the page answers."),
        entry("at", "at 8", "The time at which the question is judged. Usually 0."),
        entry("from", "from flood", "Starts from a disaster, and not with all parts working."),
        entry("with", "with crews = 2", "Fixes a parameter for this check alone. May be repeated.");
    Component, OptionalValue, "component", entry("component", "component ${name} = ${1} { mttf ${1000}, mttr ${10} }",
        "A number of identical parts that fail and are repaired. In a question, its service level from 0 to 1."),
        entry("mttf", "mttf 1000", "The mean time until a copy fails."),
        entry("mttr", "mttr 10", "The mean time that a repair takes."),
        entry("need", "need 2", "How many copies give full service. The others are spares."),
        entry("standby", "standby 0", "How fast a waiting spare fails: from 0 (never) to 1 (as if in use)."),
        entry("cost", "cost 3", "What each failed copy costs for each unit of time."),
        entry("priority", "priority 1", "Under `by_priority`, the higher is repaired first.");
    Repair, List, "repair unit", entry("repair", "repair ${name}: ${component} { strategy ${first_come} }",
        "The crews that serve some components, joined by `+`."),
        entry("strategy", "strategy first_come", "Which failure a free crew takes next."),
        entry("crews", "crews 2", "How many repairs can go on at once. Usually 1."),
        entry("idle_cost", "idle_cost 1", "What a waiting crew costs for each unit of time."),
        entry("busy_cost", "busy_cost 2", "What a working crew costs for each unit of time.");
    System, Bare, "system", entry("system", "system ${name} { fails ${a} | ${b} }",
        "A fault tree of components and systems. In a question, its service level from 0 to 1."),
        entry("fails", "fails a | b & c", "When it is down: `|` if any input is, `&` if all are.");
    Disaster, List, "disaster", entry("disaster", "disaster ${name}: ${2}*${component}",
        "Copies that have failed at once, for a check to start `from`.");
    Gas, Bare, "gas", entry("gas", "gas ${name} { density ${0.7}, viscosity ${1.1e-5} }",
        "The gas in the network's pipes."),
        entry("density", "density 0.7", "In kg for each standard cubic metre."),
        entry("viscosity", "viscosity 1.1e-5", "In Pa·s."),
        entry("temperature", "temperature 288.15", "In kelvin. This is the usual value.");
    Supply, Bare, "supply", entry("supply", "supply ${name} { pressure ${40} }",
        "A point at which gas enters the network at a set pressure."),
        entry("pressure", "pressure 40", "In mbar above the atmosphere's.");
    Node, Bare, "node", entry("node", "node ${name} { demand ${100}, needs ${20} }",
        "A junction of pipes, or a customer."),
        entry("demand", "demand 100", "What it draws, in standard cubic metres an hour."),
        entry("needs", "needs 20", "The least pressure at which it is served, in mbar."),
        entry("tolerates", "tolerates 60", "The most pressure that it can take, in mbar.");
    Pipe, Arrow, "pipe", entry("pipe", "pipe ${name}: ${from} -> ${to} { length ${100}, diameter ${0.1}, roughness ${1e-4} }",
        "Joins two nodes. Gas may run either way: the arrow only says which way counts as positive."),
        entry("length", "length 100", "In metres."),
        entry("diameter", "diameter 0.1", "On the inside, in metres."),
        entry("roughness", "roughness 1e-4", "Of the inner wall, in metres."),
        entry("when", "when valve_open", "It is only open while this holds.");
    Outage, List, "outage", entry("outage", "outage ${name}: ${pipe} { when ${condition} }",
        "Shuts some pipes while a condition holds."),
        entry("when", "when digging", "The pipes are shut while this holds.");
}

// The options that several kinds share.
const GUARD: Entry =
    entry("when", "when level < 2", "A guard on tokens or levels: it is only enabled while this holds.");
const PRIORITY: Entry =
    entry("priority", "priority 1", "Of two that are due together, the higher goes first. Usually 0.");
const WEIGHT: Entry = entry("weight", "weight 3", "Its relative chance of winning a tie. Usually 1.");
const SET: Entry =
    entry("set", "set count = 0", "Gives a place this many tokens when it fires. May be repeated.");
#[rustfmt::skip]
const RESTART: Entry =
    entry("restart", "restart", "Its clock starts again after it was disabled, where it would otherwise pause.");
const ONCE: Entry = entry("once", "once", "It fires once at most.");
const RUNS_WHEN: Entry = entry("when", "when pump_on", "It only runs while this holds.");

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
        TABLE[self as usize].4
    }

    /// Its own entry, and those of its options.
    pub fn help(self) -> &'static (Entry, &'static [Entry]) {
        &HELP[self as usize]
    }

    /// The noun with its article.
    pub fn a_noun(self) -> String {
        let noun = self.noun();
        format!("{} {noun}", if noun.starts_with(['i', 'o']) { "an" } else { "a" })
    }
}
