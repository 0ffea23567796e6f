//! HPpT XML, from Bösel's *Simulation von Hybriden Petri Netzen mit druckabhängigen Transitionen*.
//!
//! Its schema is lost. These are the elements of the thesis's one listing, and their plain counterparts.

use super::element::{Element, Table};
use crate::distribution::Distribution;
use crate::error::Result;
use crate::import::net::{Content, Direction, Kind, Net, Node, Place, Role, Transition};
use crate::import::report::Domain::{Amount, Count, Real};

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

pub fn read(root: Element) -> Result<Net> {
    let report = root.report;
    let [places, transitions, arcs] = root.lists(["Places", "Transitions", "Arcs"]).map(Vec::into_iter);
    let mut net = Net::new(&mut places.map(place), &mut transitions.map(transition), report)?;
    net.title = root.get("name").map(String::from);
    net.remarks.push(
        "The format's schema is lost. The higher priority is taken to go first, on transitions and on arcs. \
         A random transition fires once, and outlets take metres and seconds.",
    );
    for element in arcs {
        arc(element, &mut net);
    }
    for Transition { node, kind, inputs, .. } in &net.transitions {
        if matches!(kind, Kind::Outlet) && inputs.len() > MOST_OUTLETS {
            let message = format!("`{}` drains more than {MOST_OUTLETS} tanks", node.name);
            report.hinted(node.at, message, "split it into several pressure transitions");
        }
    }
    report.finish()?;
    net.transitions = std::mem::take(&mut net.transitions).into_iter().flat_map(one_outlet_a_tank).collect();
    Ok(net)
}

fn place(element: Element) -> Option<Place> {
    let content = match element.leaf_in(PLACES)? {
        "DiscretePlace" => Content::Tokens(element.required("initialTokens", Count)),
        _ => Content::Fluid {
            level: element.required("initialFluid", Amount),
            capacity: Some(element.required("boundary", Amount)),
            // A tank without an outlet needs no area, and may have 0 as filler.
            area: element.optional("groundarea", Amount).filter(|&area| area > 0.0),
        },
    };
    Some(Place { node: element.node(), content })
}

fn transition(element: Element) -> Option<Transition> {
    let (tag, node) = (element.tag_in(TRANSITIONS)?, element.node());
    if tag != "GeneralTransition" {
        element.expect_no_children();
    }
    let kind = match tag {
        "ImmediateTransition" => Kind::Immediate,
        "DeterministicTransition" => Kind::timed(element.required("firingTime", Amount)),
        "GeneralTransition" => Kind::random(delay(element, &node), Some("once")),
        "FluidTransition" => Kind::flow(element.required("nominalFlowRate", Amount)),
        _ => Kind::Outlet,
    };
    Some(element.ranked(node, kind))
}

fn delay(element: Element, node: &Node) -> Option<Distribution> {
    let [child] = element.children().collect::<Vec<_>>()[..] else {
        let message = format!("{} needs exactly one distribution", element.label());
        let hint = "write one like <Exp lambda=\"0.01\"/> within it";
        return element.report.refuse(element.at(), message, hint);
    };
    child.tag_in(&[("Exp", &["lambda"])])?;
    element.report.delay(child.at(), &node.name, "exponential", &[("rate", child.required("lambda", Real))])
}

fn arc(element: Element, net: &mut Net) -> Option<()> {
    let tag = element.leaf_in(ARCS)?;
    let weight = element.arc_weight(tag.starts_with("Discrete"));
    let role = match tag {
        "DiscreteInputArc" | "DiscreteOutputArc" => Role::Tokens(weight),
        "TestArc" => Role::Test(weight),
        "InhibitorArc" => Role::Inhibitor(weight),
        "PressureInputArc" => Role::Pressure { area: element.required("crossSectionArea", Amount) },
        _ => element.fluid_role(weight),
    };
    let direction = if tag.ends_with("OutputArc") { Direction::ToPlace } else { Direction::FromPlace };
    element.connect(element.ends(["from", "to"])?, direction, role, net).map(drop)
}

/// A pressure transition may drain any number of tanks, and an outlet drains one.
fn one_outlet_a_tank(mut transition: Transition) -> Vec<Transition> {
    if !matches!(transition.kind, Kind::Outlet) {
        return vec![transition];
    }
    transition.add_up_arcs();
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
