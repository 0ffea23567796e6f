//! The text of the reference.

use super::Entry;
use crate::language::Kind::{self, *};

const fn entry(word: &'static str, snippet: &'static str, help: &'static str) -> Entry {
    Entry { word, snippet, help }
}

/// In the order of `Kind`.
#[rustfmt::skip]
pub const KINDS: [Entry; Kind::COUNT] = [
    entry("param", "param ${name} = ${2} { range ${1}..${5} }",
        "A constant that sliders and studies can vary."),
    entry("let", "let ${name} = ${expression}",
        "A name for an expression or a condition, to use in guards and questions."),
    entry("place", "place ${name} = ${0}",
        "Holds tokens, which say what state a part is in. As a condition it is true while it has one."),
    entry("tank", "tank ${name} = ${0} { capacity ${10} }",
        "Holds fluid. Its level starts at the given value and changes as flows fill and drain it."),
    entry("immediate", "immediate ${name}: ${from} -> ${to}",
        "Moves tokens as soon as it is enabled, before any time passes."),
    entry("timed", "timed ${name}: ${from} -> ${to} { after ${5} }",
        "Moves tokens once it has been enabled for a fixed time."),
    entry("random", "random ${name}: ${from} -> ${to} { after exponential(mean = ${10}) }",
        "Moves tokens once it has been enabled for a random time."),
    entry("flow", "flow ${name}: ${from} -> ${to} { rate ${1} }",
        "Moves fluid between tanks. Leave a side empty for a source or a sink. An empty or a full tank slows it."),
    entry("overflow", "overflow ${name}: ${from} -> ${to}",
        "Carries off what a full tank cannot hold."),
    entry("outlet", "outlet ${name}: ${from} -> { area ${0.01} }",
        "A hole in a tank's floor, which drains faster the higher the water stands."),
    entry("check", "check ${name}: P=? [ ${formula} ]",
        "A question about the model, which the page answers."),
    entry("component", "component ${name} = ${1} { mttf ${1000}, mttr ${10} }",
        "A number of identical parts that fail and are repaired. In a question, its service level from 0 to 1."),
    entry("repair", "repair ${name}: ${component} { strategy ${first_come} }",
        "The crews that serve some components, joined by `+`."),
    entry("system", "system ${name} { fails ${a} | ${b} }",
        "A fault tree of components and systems. In a question, its service level from 0 to 1."),
    entry("disaster", "disaster ${name}: ${2}*${component}",
        "Copies that have failed at once, for a check to start `from`."),
    entry("gas", "gas ${name} { density ${0.7}, viscosity ${1.1e-5} }",
        "The gas in the network's pipes."),
    entry("supply", "supply ${name} { pressure ${40} }",
        "A point at which gas enters the network at a set pressure."),
    entry("node", "node ${name} { demand ${100}, needs ${20} }",
        "A junction of pipes, or a customer."),
    entry("pipe", "pipe ${name}: ${from} -> ${to} { length ${100}, diameter ${0.1}, roughness ${1e-4} }",
        "Joins two nodes. Gas may run either way: the arrow only says which way counts as positive."),
    entry("outage", "outage ${name}: ${pipe} { when ${condition} }",
        "Shuts some pipes while a condition holds."),
];

const TRANSITIONS: &[Kind] = &[Immediate, Timed, Random];

/// Each option with the kinds for which it means this.
#[rustfmt::skip]
pub const OPTIONS: &[(&[Kind], Entry)] = &[
    (&[Param], entry("range", "range 1..5", "The ends of its slider, and of studies over it.")),
    (&[Param], entry("step", "step 1", "The distance between the slider's positions.")),
    (&[Param], entry("label", "label \"Pump rate\"", "What the page and its charts call it.")),
    (&[Param], entry("among", "among summer | winter", "Makes it a choice of words, to compare with `=`.")),
    (&[Tank], entry("capacity", "capacity 10", "The most that it holds. Without one there is no limit; 0 makes a junction.")),
    (&[Tank], entry("area", "area 50", "Its floor area, which gives the water's height for an outlet.")),
    (&[Timed], entry("after", "after 5", "How long it must have been enabled.")),
    (&[Random], entry("after", "after normal(mean = 3, sd = 1)", "The distribution of its delay.")),
    (TRANSITIONS, entry("when", "when level < 2", "A guard on tokens or levels: it is only enabled while this holds.")),
    (TRANSITIONS, entry("priority", "priority 1", "Of two that are due together, the higher goes first. Usually 0.")),
    (TRANSITIONS, entry("weight", "weight 3", "Its relative chance of winning a tie. Usually 1.")),
    (TRANSITIONS, entry("set", "set count = 0", "Gives a place this many tokens when it fires. May be repeated.")),
    (&[Timed, Random], entry("restart", "restart", "Its clock starts again after it was disabled, where it would otherwise pause.")),
    (&[Random], entry("replay", "replay", "Its clock starts again after it was disabled, with the delay that it had drawn.")),
    (&[Timed, Random], entry("once", "once", "It fires once at most.")),
    (&[Flow], entry("rate", "rate 2", "The volume for each unit of time, while no tank holds it back.")),
    (&[Flow, Overflow, Outlet], entry("when", "when pump_on", "It only runs while this holds.")),
    (&[Flow], entry("priority", "tower[priority 2]", "On an arc: where a tank cannot serve all, the higher is served first.")),
    (&[Flow], entry("share", "tower[share 3]", "On an arc: its relative part among those of equal priority.")),
    (&[Outlet], entry("area", "area 0.01", "The size of the opening.")),
    (&[Check], entry("at", "at 8", "The time at which the question is judged. Usually 0.")),
    (&[Check], entry("from", "from flood", "Starts from a disaster, and not with all parts working.")),
    (&[Check], entry("with", "with crews = 2", "Fixes a parameter for this check alone. May be repeated.")),
    (&[Component], entry("mttf", "mttf 1000", "The mean time until a copy fails.")),
    (&[Component], entry("mttr", "mttr 10", "The mean time that a repair takes.")),
    (&[Component], entry("need", "need 2", "How many copies give full service. The others are spares.")),
    (&[Component], entry("standby", "standby 0", "How fast a waiting spare fails: from 0 (never) to 1 (as if in use).")),
    (&[Component], entry("cost", "cost 3", "What each failed copy costs for each unit of time.")),
    (&[Component], entry("priority", "priority 1", "Under `by_priority`, the higher is repaired first.")),
    (&[Repair], entry("strategy", "strategy first_come", "Which failure a free crew takes next.")),
    (&[Repair], entry("crews", "crews 2", "How many repairs can go on at once. Usually 1.")),
    (&[Repair], entry("idle_cost", "idle_cost 1", "What a waiting crew costs for each unit of time.")),
    (&[Repair], entry("busy_cost", "busy_cost 2", "What a working crew costs for each unit of time.")),
    (&[System], entry("fails", "fails a | b & c", "When it is down: `|` if any input is, `&` if all are.")),
    (&[Gas], entry("density", "density 0.7", "In kg for each standard cubic metre.")),
    (&[Gas], entry("viscosity", "viscosity 1.1e-5", "In Pa·s.")),
    (&[Gas], entry("temperature", "temperature 288.15", "In kelvin. This is the usual value.")),
    (&[Supply], entry("pressure", "pressure 40", "In mbar above the atmosphere's.")),
    (&[Node], entry("demand", "demand 100", "What it draws, in standard cubic metres an hour.")),
    (&[Node], entry("needs", "needs 20", "The least pressure at which it is served, in mbar.")),
    (&[Node], entry("tolerates", "tolerates 60", "The most pressure that it can take, in mbar.")),
    (&[Pipe], entry("length", "length 100", "In metres.")),
    (&[Pipe], entry("diameter", "diameter 0.1", "On the inside, in metres.")),
    (&[Pipe], entry("roughness", "roughness 1e-4", "Of the inner wall, in metres.")),
    (&[Pipe], entry("when", "when valve_open", "It is only open while this holds.")),
    (&[Outage], entry("when", "when digging", "The pipes are shut while this holds.")),
];

#[rustfmt::skip]
pub const HEADERS: &[Entry] = &[
    entry("polder", "polder 1", "The version of the format, on the first line."),
    entry("title", "title \"${My model}\"", "The model's heading."),
    entry("about", "about \"${What happens here?}\"", "A sentence or two under the heading."),
    entry("horizon", "horizon ${20}", "How much time the pictures show. An answer looks as far as its question needs."),
];

#[rustfmt::skip]
pub const NOTATION: &[Entry] = &[
    entry("arcs", "a + 2*b -> c", "What a transition takes and gives, or what a flow drains and fills, with weights."),
    entry("arithmetic", "2 * (a + b) ^ 2 / 3", "The usual five operators, and parentheses."),
    entry("conditions", "!dry & (level >= 2 | alarm) => pump_on",
        "Comparisons joined by not, and, or and implies. Tanks may only be added up and scaled."),
    entry("names", "tank `Tank 1`", "Any letters, digits and underscores. Put other names between backticks."),
    entry("comments", "# up to the end of the line", "Notes for the reader."),
];

#[rustfmt::skip]
pub const QUERIES: &[Entry] = &[
    entry("P=?", "P=? [ ${formula} ]", "The probability that a formula holds."),
    entry("P>=", "P>=${0.9} [ ${formula} ]", "That probability, and whether it meets a bound. Also `>`, `<` and `<=`."),
    entry("E=?", "E=? [ ${expression} ]", "The mean of an expression at the check's time `at`."),
    entry("S=?", "S=? [ ${condition} ]", "The long-run share of the time in which a condition holds, for repair models."),
];

#[rustfmt::skip]
pub const OPERATORS: &[Entry] = &[
    entry("F", "F[${0}, ${10}] ${formula}", "Finally: the formula holds at some time in the window."),
    entry("G", "G[${0}, ${10}] ${formula}", "Globally: the formula holds at all times in the window."),
    entry("U", "U[${0}, ${10}] ${formula}",
        "Until: the right side holds at some time in the window, and the left side at all times before that."),
];

#[rustfmt::skip]
pub const FUNCTIONS: &[Entry] = &[
    entry("min", "min(${a}, ${b})", "The least of its arguments."),
    entry("max", "max(${a}, ${b})", "The greatest of its arguments."),
    entry("exp", "exp(${x})", "The exponential function."),
    entry("integral", "integral(${expression})", "In a mean: the expression added up over time, from 0 to `at`."),
    entry("rate", "rate(${flow})", "What actually runs through a flow or a pipe."),
    entry("working", "working(${component})", "How many copies of a component work."),
    entry("failed", "failed(${component})", "How many copies of a component have failed."),
    entry("cost", "cost(${unit})", "The cost for each unit of time: of one repair unit, or with no argument of all."),
    entry("pressure", "pressure(${node})", "The gas pressure at a node, in mbar."),
    entry("served", "served(${node})", "Whether a node is connected and has the pressure that it needs."),
    entry("unserved_nodes", "unserved_nodes()", "How many nodes with a demand are not served."),
    entry("unserved_demand", "unserved_demand()", "The total demand of the nodes that are not served."),
    entry("regulation_target", "regulation_target(${supply})",
        "The least pressure at a supply that serves all connected nodes, as far as they all tolerate it."),
];

#[rustfmt::skip]
pub const STRATEGIES: &[Entry] = &[
    entry("dedicated", "dedicated", "A strategy: each copy has a crew of its own."),
    entry("first_come", "first_come", "A strategy: repairs go in the order of the failures."),
    entry("fastest_repair", "fastest_repair", "A strategy: the shortest repair goes first."),
    entry("fastest_failure", "fastest_failure", "A strategy: the component that fails most often goes first."),
    entry("by_priority", "by_priority", "A strategy: the component with the highest `priority` goes first."),
    entry("none", "none", "A strategy: nothing is repaired."),
];
