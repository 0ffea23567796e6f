//! Dynamic transitions, whose rate follows those of others.

use crate::import::net::{Kind, Net, Rate};
use crate::import::report::{Report, excerpt};
use crate::import::xml::element::{Element, Table};

/// Gives the transition `index` its rate, if `element` is a dynamic one.
pub fn read(element: Element, index: usize, net: &mut Net, report: &mut Report) {
    let (rate, note) = match element.tag() {
        "dynamicContinuousTransition" => hypeg(element, net, report),
        "dynamicTransition" => hpnmg(element, net, report),
        _ => return,
    };
    let transition = &mut net.transitions[index];
    transition.kind = Kind::Flow(rate);
    transition.node.notes.extend(note.map(String::from));
}

fn hypeg(element: Element, net: &mut Net, report: &mut Report) -> (Rate, Option<&'static str>) {
    let mut rate = Rate::default();
    for child in element.children() {
        if child.is_in(&[("pid", &["coef"])], net, report) {
            let coefficient = child.required("coef", Report::number, report);
            rate.terms
                .extend(net.flow_called(&child.text(), &child.at(), report).map(|flow| (coefficient, flow)));
        }
    }
    let Some(function) = element.get("rateFunction").filter(|function| !function.is_empty()) else {
        let subtracts = rate.terms.iter().any(|&(coefficient, _)| coefficient < 0.0);
        return (
            rate,
            subtracts.then_some("a negative sum gives the rate 0, whereas HYPEG runs the flow backwards"),
        );
    };
    // A function without names is arithmetic on numbers. Any other is taken to read the state.
    let is_name = |word: &str| {
        word.starts_with(|c: char| c.is_alphabetic() || c == '_') || net.place_called(word).is_some()
    };
    if function.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '.').any(is_name) {
        let message = format!("the rate of {} depends on levels: `{}`", element.label(), excerpt(function));
        let hint = "Polder solves nets whose rates are constant between events, or follow Torricelli's law (`outlet`)";
        report.hinted(&element.at_value("rateFunction"), message, hint);
    }
    (rate, Some("a `rateFunction` that names no place counts as 0, as it does in HYPEG"))
}

fn hpnmg(element: Element, net: &mut Net, report: &mut Report) -> (Rate, Option<&'static str>) {
    const TERMS: Table =
        &[("continuousTransition", &["referenceId", "factor"]), ("constant", &["value", "factor", "name"])];
    if let Some(function) = element.get("function").filter(|&function| function != "max") {
        let message = format!("{} has the unknown function `{}`", element.label(), excerpt(function));
        report.hinted(&element.at_value("function"), message, "hpnmg knows only `max`");
    }
    let factor = |element: Element, report: &mut Report| {
        element.optional("factor", Report::number, report).unwrap_or(1.0)
    };
    let common = factor(element, report);
    let mut rate = Rate {
        floor: element.optional("parameter", Report::number, report).unwrap_or(0.0),
        ..Rate::default()
    };
    for child in element.children() {
        if !child.is_in(TERMS, net, report) {
            continue;
        }
        let coefficient = common * factor(child, report);
        if child.tag() == "constant" {
            rate.constant += coefficient * child.required("value", Report::number, report);
        } else if let Some(name) = child.require("referenceId", report) {
            rate.terms.extend(net.flow_called(name, &child.at(), report).map(|flow| (coefficient, flow)));
        }
    }
    let note = if rate.floor < 0.0 {
        Some("a rate is never negative, so the lower bound is 0")
    } else {
        let switched = rate.terms.iter().any(|&(_, flow)| !net.transitions[flow].guards.is_empty());
        switched.then_some("a disabled flow counts as 0 in this rate, whereas hpnmg goes on counting it")
    };
    (rate, note)
}
