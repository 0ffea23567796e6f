//! The text of the reference. That of the kinds and their options stands with them, in `language/kind.rs`.

use crate::language::kind::{Entry, entry};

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
