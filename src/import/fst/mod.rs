//! The text format of the Fluid Survival Tool: counted sections of places, transitions and arcs.

pub mod law;
mod rows;

use super::net::{Content, Direction, Kind, Net, Node, Rate, Role, Transition};
use super::report::{Report, excerpt};
use crate::error::Result;
use crate::limits::Limits;
use rows::{Row, Rows};

pub use rows::starts_with_count;

const PLACE: &str = "a place's row is: type, name, tokens, level, bound";
const TRANSITION: &str = "a transition's row is: type, name, delay, weight, priority, rate, distribution";
const ARC: &str = "an arc's row is: type, id, from, to, weight, share, priority";
const DYNAMIC: &str = "a dynamic transition's row is like `4 load 2 (supply,demand) (1,-1)`";

pub fn read(source: &str, limits: &Limits, report: &mut Report) -> Result<Net> {
    let mut rows = Rows::new(source, limits);
    let mut net = Net::default();
    let places = rows.section("places")?;
    let transitions = rows.section("transitions")?;
    let arcs = rows.section("arcs")?;
    if let Some(first) = rows.surplus() {
        let (count, row) = (arcs.len(), excerpt(&first.words()));
        let note =
            format!("FST stops at the count of {count} arcs, so the rows from `{row}` on are left out");
        net.notes.push((first.at, note));
    }
    let rates = if rows.at_end() { Vec::new() } else { rows.section("dynamic transitions")? };
    rows.expect_end()?;

    for row in &places {
        place(row, &mut net, report);
    }
    let mut awaits_rate: Vec<bool> = Vec::new();
    for row in &transitions {
        if let Some(transition) = transition(row, report) {
            awaits_rate.push(row.field(0) == "4");
            net.add_transition(transition, report);
        }
    }
    // An arc would only repeat the problem of a row that declared nothing.
    if net.places.len() < places.len() || net.transitions.len() < transitions.len() {
        report.finish()?;
    }
    for row in &arcs {
        arc(row, &mut net, report);
    }
    for row in &rates {
        dynamic_rate(row, &mut net, &mut awaits_rate, report);
    }
    for (Transition { node, .. }, _) in net.transitions.iter().zip(awaits_rate).filter(|(_, awaits)| *awaits)
    {
        let message = format!("the dynamic transition `{}` has no row in a fourth section", node.name);
        report.hinted(&node.at, message, DYNAMIC);
    }
    super::rules::follow_fst(&mut net);
    Ok(net)
}

fn place(row: &Row, net: &mut Net, report: &mut Report) -> Option<()> {
    let content = match row.field(0) {
        "0" => {
            row.expect_fields(3..=5, PLACE, report)?;
            Content::Tokens(row.read(2, "the number of tokens", Report::count, report))
        }
        "1" => {
            row.expect_fields(5..=5, PLACE, report)?;
            let level = row.read(3, "the level", Report::amount, report);
            let bound = row.read(4, "the bound", Report::amount, report);
            Content::Fluid { level, capacity: Some(bound), area: None }
        }
        _ => return unknown_type(row, "place", "0 discrete and 1 fluid", report),
    };
    net.add_place(Node::new(row.field(1), row.at.clone()), content, report);
    Some(())
}

fn transition(row: &Row, report: &mut Report) -> Option<Transition> {
    let mut node = Node::new(row.field(1), row.at.clone());
    let kind = match row.field(0) {
        "0" => {
            row.expect_fields(3..=usize::MAX, TRANSITION, report)?;
            Kind::Timed { delay: row.read(2, "the delay", Report::amount, report), once: false }
        }
        "1" => row.expect_fields(2..=usize::MAX, TRANSITION, report).map(|()| Kind::Immediate)?,
        "2" => {
            row.expect_fields(6..=7, TRANSITION, report)?;
            Kind::flow(row.read(5, "the rate", Report::amount, report))
        }
        "3" => {
            row.expect_fields(2..=usize::MAX, TRANSITION, report)?;
            // A row may lack unused columns, as long as its distribution cannot be mistaken for one.
            let column = (2..6).find(|&column| row.field(column).contains(['{', '('])).unwrap_or(6);
            let (text, at) = row.rest(column);
            law::read(text, &at, &mut node, report)
        }
        "4" => row.expect_fields(2..=usize::MAX, TRANSITION, report).map(|()| Kind::flow(0.0))?,
        _ => {
            let known = "0 deterministic, 1 immediate, 2 fluid, 3 general and 4 dynamic";
            return unknown_type(row, "transition", known, report);
        }
    };
    Some(Transition::new(node, kind))
}

fn arc(row: &Row, net: &mut Net, report: &mut Report) -> Option<()> {
    let code = row.field(0);
    let direction = match code {
        "0" | "2" | "4" | "5" => Direction::FromPlace,
        "1" | "3" => Direction::ToPlace,
        _ => {
            return unknown_type(row, "arc", "0 and 1 tokens, 2 and 3 fluid, 4 inhibitor and 5 test", report);
        }
    };
    row.expect_fields(if matches!(code, "2" | "3") { 7..=7 } else { 5..=7 }, ARC, report)?;
    let role = match code {
        "0" | "1" => Role::Tokens(row.read(4, "the weight", Report::count, report)),
        "4" => Role::Inhibitor(row.read(4, "the weight", Report::amount, report)),
        "5" => Role::Test(row.read(4, "the weight", Report::amount, report)),
        _ => Role::Fluid {
            weight: row.read(4, "the weight", Report::amount, report),
            share: row.read(5, "the share", Report::amount, report),
            priority: row.read(6, "the priority", Report::count, report),
        },
    };
    net.connect((row.field(1), &row.at), [row.field(2), row.field(3)], direction, role, report).map(drop)
}

fn dynamic_rate(row: &Row, net: &mut Net, awaits_rate: &mut [bool], report: &mut Report) -> Option<()> {
    let name = row.field(1);
    let Some(index) = net.transition_called(name).filter(|&index| std::mem::take(&mut awaits_rate[index]))
    else {
        report.problem(
            &row.at,
            format!("`{name}` is not a dynamic transition (type 4) that still needs its rate"),
        );
        return None;
    };
    let lists = row.rest(3).0.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')?.rsplit_once('('));
    let lists =
        lists.and_then(|(names, coefficients)| Some([names.trim_end().strip_suffix(')')?, coefficients]));
    let Some([names, coefficients]) =
        lists.map(|lists| lists.map(|list| list.split(',').collect::<Vec<_>>()))
    else {
        report.hinted(&row.at, format!("the rate of `{name}` needs two lists in brackets"), DYNAMIC);
        return None;
    };
    let count = row.read(2, "the number of terms", Report::count, report);
    if [names.len(), coefficients.len()] != [count as usize; 2] {
        let message = format!(
            "`{name}` announces {count} terms, but has {} names and {} coefficients",
            names.len(),
            coefficients.len()
        );
        report.hinted(&row.at, message, "a decimal comma splits a number in two: write a decimal point");
        return None;
    }
    let what = || format!("a coefficient of `{}`", excerpt(name));
    let terms = names.iter().zip(coefficients).filter_map(|(other, coefficient)| {
        Some((report.number(coefficient, &row.at, &what), net.flow_called(other.trim(), &row.at, report)?))
    });
    net.transitions[index].kind = Kind::Flow(Rate { terms: terms.collect(), ..Rate::default() });
    Some(())
}

fn unknown_type<T>(row: &Row, what: &str, known: &str, report: &mut Report) -> Option<T> {
    let message =
        format!("the {what} `{}` has the unknown type `{}`", excerpt(row.field(1)), excerpt(row.field(0)));
    report.hinted(&row.at, message, format!("the types are {known}"));
    None
}
