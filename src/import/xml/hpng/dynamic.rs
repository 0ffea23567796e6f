//! Dynamic transitions, whose rate follows those of others.

use crate::import::net::{Kind, Net, Rate};
use crate::import::report::Domain::Real;
use crate::import::report::excerpt;
use crate::import::xml::element::{Element, Table};

/// Gives the transition `index` its rate, if `element` is a dynamic one.
pub fn read(element: Element, index: usize, net: &mut Net) {
    let (rate, note) = match element.tag() {
        "dynamicContinuousTransition" => hypeg(element, net),
        "dynamicTransition" => hpnmg(element, net),
        _ => return,
    };
    let transition = &mut net.transitions[index];
    transition.kind = Kind::Flow(rate);
    transition.node.notes.extend(note.map(String::from));
}

fn hypeg(element: Element, net: &Net) -> (Rate, Option<&'static str>) {
    let term = |child: Element| {
        child.tag_in(&[("pid", &["coef"])])?;
        Some((child.required("coef", Real), net.flow_called(&child.text(), child.at(), child.report)?))
    };
    let rate = Rate { terms: element.children().filter_map(term).collect(), ..Rate::default() };
    let Some(function) = element.get("rateFunction").filter(|function| !function.is_empty()) else {
        let subtracts = rate.terms.iter().any(|&(coefficient, _)| coefficient < 0.0);
        let note = "a negative sum gives the rate 0, whereas HYPEG runs the flow backwards";
        return (rate, subtracts.then_some(note));
    };
    // A function without names is arithmetic on numbers. Any other is taken to read the state.
    let is_name = |word: &str| {
        word.starts_with(|c: char| c.is_alphabetic() || c == '_') || net.place_called(word).is_some()
    };
    if function.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '.').any(is_name) {
        let message = format!("the rate of {} depends on levels: `{}`", element.label(), excerpt(function));
        let hint = "Polder solves nets whose rates are constant between events, or follow Torricelli's law (`outlet`)";
        element.report.hinted(element.at_value("rateFunction"), message, hint);
    }
    (rate, Some("a `rateFunction` that names no place counts as 0, as it does in HYPEG"))
}

fn hpnmg(element: Element, net: &Net) -> (Rate, Option<&'static str>) {
    const TERMS: Table =
        &[("continuousTransition", &["referenceId", "factor"]), ("constant", &["value", "factor", "name"])];
    if element.get("function") != Some("max") {
        element.unknown_value::<()>("function", "hpnmg knows only `max`");
    }
    let factor = |element: Element| element.optional("factor", Real).unwrap_or(1.0);
    let common = factor(element);
    let mut rate = Rate { floor: element.optional("parameter", Real).unwrap_or(0.0), ..Rate::default() };
    for child in element.children().filter(|child| child.tag_in(TERMS).is_some()) {
        let coefficient = common * factor(child);
        if child.tag() == "constant" {
            rate.constant += coefficient * child.required("value", Real);
        } else if let Some(name) = child.require("referenceId") {
            rate.terms
                .extend(net.flow_called(name, child.at(), child.report).map(|flow| (coefficient, flow)));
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
