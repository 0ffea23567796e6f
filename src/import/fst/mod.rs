//! The text format of the Fluid Survival Tool: counted sections of places, transitions and arcs.

pub mod delay;
mod rows;

use super::net::{Content, Direction, Kind, Net, Node, Place, Rate, Role, Transition};
use super::report::Domain::{Amount, Count, Real};
use super::report::{Report, excerpt};
use super::{Foreign, Format};
use crate::error::Result;
use rows::{Row, Rows};

pub use rows::starts_with_count;

const PLACE: &str = "a place's row is: type, name, tokens, level, bound";
const TRANSITION: &str = "a transition's row is: type, name, delay, weight, priority, rate, distribution";
const ARC: &str = "an arc's row is: type, id, from, to, weight, share, priority";
const DYNAMIC: &str = "a dynamic transition's row is like `4 load 2 (supply,demand) (1,-1)`";

pub fn read(source: &str, report: &Report) -> Result<Foreign> {
    let mut rows = Rows::new(source, report);
    let places = rows.section("places")?;
    let transitions = rows.section("transitions")?;
    let arcs = rows.section("arcs")?;
    if let Some(first) = rows.surplus() {
        let (count, row) = (arcs.len(), first.excerpt());
        let note =
            format!("FST stops at the count of {count} arcs, so the rows from `{row}` on are left out");
        report.note(first.at, note);
    }
    let rates = rows.last_section("dynamic transitions")?;

    let mut net = Net::new(&mut places.iter().map(place), &mut transitions.iter().map(transition), report)?;
    for row in &arcs {
        arc(row, &mut net);
    }
    let mut awaits_rate: Vec<bool> = transitions.iter().map(|row| row.field(0) == "4").collect();
    for row in &rates {
        dynamic_rate(row, &mut net, &mut awaits_rate);
    }
    for (row, _) in transitions.iter().zip(awaits_rate).filter(|(_, awaits)| *awaits) {
        let message = format!("the dynamic transition `{}` has no row in a fourth section", row.field(1));
        report.hinted(row.at, message, DYNAMIC);
    }
    super::rules::follow_fst(&mut net);
    Ok((Format::Fst, "the text format of the Fluid Survival Tool", net))
}

fn place(row: &Row) -> Option<Place> {
    let content = match row.field(0) {
        "0" => {
            row.expect_fields(3..=5, PLACE)?;
            Content::Tokens(row.number(2, "the number of tokens", Count))
        }
        "1" => {
            row.expect_fields(5..=5, PLACE)?;
            let level = row.number(3, "the level", Amount);
            Content::Fluid { level, capacity: Some(row.number(4, "the bound", Amount)), area: None }
        }
        _ => return row.unknown_type("place", "0 discrete and 1 fluid"),
    };
    Some(Place { node: Node::new(row.field(1), row.at), content })
}

fn transition(row: &Row) -> Option<Transition> {
    let fields = match row.field(0) {
        "0" => 3..=usize::MAX,
        "2" => 6..=7,
        "1" | "3" | "4" => 2..=usize::MAX,
        _ => {
            let known = "0 deterministic, 1 immediate, 2 fluid, 3 general and 4 dynamic";
            return row.unknown_type("transition", known);
        }
    };
    row.expect_fields(fields, TRANSITION)?;
    let mut node = Node::new(row.field(1), row.at);
    let kind = match row.field(0) {
        "0" => Kind::timed(row.number(2, "the delay", Amount)),
        "1" => Kind::Immediate,
        "2" => Kind::flow(row.number(5, "the rate", Amount)),
        "3" => {
            // A row may lack unused columns, as long as its distribution cannot be mistaken for one.
            let column = (2..6).find(|&column| row.field(column).contains(['{', '('])).unwrap_or(6);
            let (text, at) = row.rest(column);
            delay::read(text, at, Some("once"), &mut node, row.report)
        }
        _ => Kind::flow(0.0),
    };
    Some(Transition::new(node, kind))
}

fn arc(row: &Row, net: &mut Net) -> Option<()> {
    let code = row.field(0);
    let direction = match code {
        "0" | "2" | "4" | "5" => Direction::FromPlace,
        "1" | "3" => Direction::ToPlace,
        _ => return row.unknown_type("arc", "0 and 1 tokens, 2 and 3 fluid, 4 inhibitor and 5 test"),
    };
    row.expect_fields(if matches!(code, "2" | "3") { 7..=7 } else { 5..=7 }, ARC)?;
    let weight = row.number(4, "the weight", if matches!(code, "0" | "1") { Count } else { Amount });
    let role = match code {
        "0" | "1" => Role::Tokens(weight),
        "4" => Role::Inhibitor(weight),
        "5" => Role::Test(weight),
        _ => Role::Fluid {
            weight,
            share: row.number(5, "the share", Amount),
            priority: row.number(6, "the priority", Count),
        },
    };
    net.connect((row.field(1), row.at), [row.field(2), row.field(3)], direction, role, row.report).map(drop)
}

fn dynamic_rate(row: &Row, net: &mut Net, awaits_rate: &mut [bool]) -> Option<()> {
    let (name, at, report) = (row.field(1), row.at, row.report);
    let Some(index) = net.transition_called(name).filter(|&index| std::mem::take(&mut awaits_rate[index]))
    else {
        report
            .problem(at, format!("`{name}` is not a dynamic transition (type 4) that still needs its rate"));
        return None;
    };
    let Some([names, coefficients]) = two_lists(row.rest(3).0) else {
        return report.refuse(at, format!("the rate of `{name}` needs two lists in brackets"), DYNAMIC);
    };
    let count = row.number(2, "the number of terms", Count);
    let found @ [named, weighted] = [names.len(), coefficients.len()];
    if found != [count as usize; 2] {
        let message =
            format!("`{name}` announces {count} terms, but has {named} names and {weighted} coefficients");
        return report.refuse(at, message, "a decimal comma splits a number in two: write a decimal point");
    }
    let what = || format!("a coefficient of `{}`", excerpt(name));
    let terms = names.iter().zip(coefficients).filter_map(|(other, coefficient)| {
        Some((report.number(coefficient, at, Real, &what), net.flow_called(other.trim(), at, report)?))
    });
    net.transitions[index].kind = Kind::Flow(Rate { terms: terms.collect(), ..Rate::default() });
    Some(())
}

/// The items of `(a,b) (c,d)`.
fn two_lists(text: &str) -> Option<[Vec<&str>; 2]> {
    let (first, second) = text.strip_prefix('(')?.strip_suffix(')')?.rsplit_once('(')?;
    Some([first.trim_end().strip_suffix(')')?, second].map(|list| list.split(',').collect()))
}
