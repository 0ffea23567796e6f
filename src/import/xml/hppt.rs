//! HPpT XML, from Bösel's *Simulation von Hybriden Petri Netzen mit druckabhängigen Transitionen*.
//!
//! Its schema is lost. These are the elements of the thesis's one listing, and their plain counterparts.

use super::element::{Element, Table};
use crate::error::Result;
use crate::import::net::{Content, Direction, Kind, Net, Node, Role, Transition};
use crate::import::report::Report;

/// Each outlet of a pressure transition repeats its guards, so this keeps the text in proportion to the file.
const MOST_OUTLETS: usize = 20;

const PLACES: Table =
    &[("DiscretePlace", &["initialTokens"]), ("FluidPlace", &["initialFluid", "boundary", "groundarea"])];

const TRANSITIONS: Table = &[
    ("ImmediateTransition", &["priority", "weight"]),
    ("DeterministicTransition", &["priority", "weight", "firingTime"]),
    ("GeneralTransition", &["priority", "weight"]),
    ("FluidTransition", &["nominalFlowRate"]),
    ("PressureTransition", &[]),
];

const ARCS: Table = &[
    ("DiscreteInputArc", &["from", "to", "weight"]),
    ("DiscreteOutputArc", &["from", "to", "weight"]),
    ("FluidInputArc", &["from", "to", "weight", "share", "priority"]),
    ("FluidOutputArc", &["from", "to", "weight", "share", "priority"]),
    ("PressureInputArc", &["from", "to", "crossSectionArea"]),
    ("TestArc", &["from", "to", "weight"]),
    ("InhibitorArc", &["from", "to", "weight"]),
];

pub fn read(root: Element, report: &mut Report) -> Result<Net> {
    let mut net = Net::default();
    net.title = root.get("name").map(String::from);
    net.remarks.push(
        "The format's schema is lost. The higher priority is taken to go first, on transitions and on arcs. \
         A random transition fires once, and outlets take metres and seconds.",
    );
    let [places, transitions, arcs] = root.lists(["Places", "Transitions", "Arcs"], report);
    for &element in &places {
        place(element, &mut net, report);
    }
    for &element in &transitions {
        transition(element, &mut net, report);
    }
    // An arc would only repeat the problem of an element that declared nothing.
    if net.places.len() < places.len() || net.transitions.len() < transitions.len() {
        report.finish()?;
    }
    for &element in &arcs {
        arc(element, &mut net, report);
    }
    for Transition { node, kind, inputs, .. } in &net.transitions {
        if matches!(kind, Kind::Outlet) && inputs.len() > MOST_OUTLETS {
            let message = format!("`{}` drains more than {MOST_OUTLETS} tanks", node.name);
            report.hinted(&node.at, message, "split it into several pressure transitions");
        }
    }
    report.finish()?;
    net.transitions = std::mem::take(&mut net.transitions).into_iter().flat_map(one_outlet_a_tank).collect();
    Ok(net)
}

fn place(element: Element, net: &mut Net, report: &mut Report) {
    if !element.is_in(PLACES, net, report) {
        return;
    }
    element.expect_no_children(report);
    let content = match element.tag() {
        "DiscretePlace" => Content::Tokens(element.required("initialTokens", Report::count, report)),
        _ => Content::Fluid {
            level: element.required("initialFluid", Report::amount, report),
            capacity: Some(element.required("boundary", Report::amount, report)),
            // A tank without an outlet needs no area, and may have 0 as filler.
            area: element.optional("groundarea", Report::amount, report).filter(|&area| area > 0.0),
        },
    };
    net.add_place(element.node(report), content, report);
}

fn transition(element: Element, net: &mut Net, report: &mut Report) {
    if !element.is_in(TRANSITIONS, net, report) {
        return;
    }
    let node = element.node(report);
    if element.tag() != "GeneralTransition" {
        element.expect_no_children(report);
    }
    let kind = match element.tag() {
        "ImmediateTransition" => Kind::Immediate,
        "DeterministicTransition" => {
            Kind::Timed { delay: element.required("firingTime", Report::amount, report), once: false }
        }
        "GeneralTransition" => general(element, &node, net, report),
        "FluidTransition" => Kind::flow(element.required("nominalFlowRate", Report::amount, report)),
        _ => Kind::Outlet,
    };
    let mut transition = Transition::new(node, kind);
    transition.priority = element.optional("priority", Report::number, report).unwrap_or(0.0);
    transition.weight = element.optional("weight", Report::amount, report).unwrap_or(1.0);
    net.add_transition(transition, report);
}

fn general(element: Element, node: &Node, net: &mut Net, report: &mut Report) -> Kind {
    let law = match element.children().collect::<Vec<_>>()[..] {
        [law] if law.is_in(&[("Exp", &["lambda"])], net, report) => {
            let rate = law.required("lambda", Report::number, report);
            report.distribution(&law.at(), &node.name, "exponential", &[("rate", rate)])
        }
        [_] => None,
        _ => {
            let message = format!("{} needs exactly one distribution", element.label());
            report.hinted(&element.at(), message, "write one like <Exp lambda=\"0.01\"/> within it");
            None
        }
    };
    Kind::random(law, Some("once"))
}

fn arc(element: Element, net: &mut Net, report: &mut Report) -> Option<()> {
    element.is_in(ARCS, net, report).then(|| element.expect_no_children(report))?;
    let tag = element.tag();
    let reader = if tag.starts_with("Discrete") { Report::count } else { Report::amount };
    let weight = element.optional("weight", reader, report).unwrap_or(1.0);
    let role = match tag {
        "DiscreteInputArc" | "DiscreteOutputArc" => Role::Tokens(weight),
        "TestArc" => Role::Test(weight),
        "InhibitorArc" => Role::Inhibitor(weight),
        "PressureInputArc" => {
            Role::Pressure { area: element.required("crossSectionArea", Report::amount, report) }
        }
        _ => Role::Fluid {
            weight,
            priority: element.optional("priority", Report::number, report).unwrap_or(0.0),
            share: element.optional("share", Report::amount, report).unwrap_or(1.0),
        },
    };
    let direction = if tag.ends_with("OutputArc") { Direction::ToPlace } else { Direction::FromPlace };
    let ends = element.ends(["from", "to"], report)?;
    net.connect((element.get("id").unwrap_or_default(), &element.at()), ends, direction, role, report)
        .map(drop)
}

/// A pressure transition may drain any number of tanks, and an outlet drains one.
fn one_outlet_a_tank(mut transition: Transition) -> Vec<Transition> {
    if !matches!(transition.kind, Kind::Outlet) {
        return vec![transition];
    }
    crate::import::rules::add_up(&mut transition.inputs);
    let arcs = std::mem::take(&mut transition.inputs);
    if arcs.is_empty() {
        transition.node.note("a pressure transition that drains no tank is a flow of rate 0");
        return vec![Transition { kind: Kind::flow(0.0), ..transition }];
    }
    if arcs.len() > 1 {
        transition.node.note("a pressure transition on several tanks is an outlet for each");
    }
    arcs.into_iter().map(|arc| Transition { inputs: vec![arc], ..transition.clone() }).collect()
}
