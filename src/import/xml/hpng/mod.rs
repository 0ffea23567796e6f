//! HPnG XML, in the dialects of HYPEG, hpnmg and the tool HPnG.

mod dynamic;
mod law;

use super::element::{Element, Table};
use crate::error::Result;
use crate::import::net::{Content, Direction, Kind, Net, Node, Role, Transition};
use crate::import::report::{Report, excerpt};
use crate::import::{fst, rules};

const PLACES: Table = &[
    ("discretePlace", &["marking"]),
    ("continuousPlace", &["level", "capacity", "infiniteCapacity", "quantum"]),
];

const TRANSITIONS: Table = &[
    ("immediateTransition", &["priority", "weight"]),
    ("deterministicTransition", &["discTime", "priority", "weight"]),
    ("generalTransition", &["cdf", "policy", "priority", "weight", "discTime"]),
    ("continuousTransition", &["rate", "priority", "weight"]),
    ("fluidTransition", &["rate", "priority", "weight"]),
    ("dynamicContinuousTransition", &["rateFunction", "changeOfRateFunction", "priority", "weight"]),
    ("dynamicTransition", &["function", "parameter", "factor"]),
];

const ARCS: Table = &[
    ("discreteArc", &["fromNode", "toNode", "weight", "priority", "share"]),
    ("continuousArc", &["fromNode", "toNode", "weight", "priority", "share"]),
    ("guardArc", &["fromNode", "toNode", "weight", "priority", "share", "isInhibitor"]),
];

/// The tool that a file was written for. No file says so, but most show it.
#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    /// The oldest, which follows FST's rules.
    Hpng,
    Hypeg,
    Hpnmg,
    /// HYPEG or hpnmg, which mostly agree.
    Unknown,
}

impl Dialect {
    fn of(root: Element) -> Self {
        let has = |test: fn(Element) -> bool| root.descendants().any(test);
        let mut comments = root.0.document().root().children().filter(roxmltree::Node::is_comment);
        let stated =
            comments.find_map(|comment| match comment.text()?.trim().strip_prefix("dialect:")?.trim() {
                "hypeg" => Some(Dialect::Hypeg),
                "hpnmg" => Some(Dialect::Hpnmg),
                _ => None,
            });
        let old = |e: Element| {
            e.tag() == "fluidTransition"
                || is_inline(e)
                || e.tag() == "discreteArc" && e.get("share").is_some()
        };
        let new = |e: Element| {
            e.tag() == "continuousTransition" || e.get("policy").or(e.get("infiniteCapacity")).is_some()
        };
        match stated {
            Some(dialect) => dialect,
            None if has(|element| element.get("quantum").is_some()) => Dialect::Hypeg,
            None if has(old) && !has(new) => Dialect::Hpng,
            None => Dialect::Unknown,
        }
    }
}

/// Whether a general transition has its arguments within `cdf`, as in `EXP(1.0)`.
fn is_inline(element: Element) -> bool {
    element.get("cdf").is_some_and(|cdf| cdf.contains(['{', '(']))
}

pub fn read(root: Element, report: &mut Report) -> Result<Net> {
    let dialect = Dialect::of(root);
    let mut net = Net::default();
    let [places, transitions, arcs] = root.lists(["places", "transitions", "arcs"], report);
    for &element in &places {
        place(element, dialect, &mut net, report);
    }
    for &element in &transitions {
        transition(element, dialect, &mut net, report);
    }
    // An arc would only repeat the problem of an element that declared nothing.
    if net.places.len() < places.len() || net.transitions.len() < transitions.len() {
        report.finish()?;
    }
    for &element in &arcs {
        arc(element, &mut net, report);
    }
    for (index, &element) in transitions.iter().enumerate() {
        dynamic::read(element, index, &mut net, report);
    }
    if dialect == Dialect::Hpng {
        rules::follow_fst(&mut net);
    } else {
        rules::follow_hypeg(&mut net);
    }
    Ok(net)
}

fn place(element: Element, dialect: Dialect, net: &mut Net, report: &mut Report) {
    if !element.is_in(PLACES, net, report) {
        return;
    }
    element.expect_no_children(report);
    let mut node = element.node(report);
    let content = if element.tag() == "discretePlace" {
        Content::Tokens(element.required("marking", Report::count, report))
    } else {
        let infinite = element.flag("infiniteCapacity", report);
        if infinite.is_none() && dialect != Dialect::Hpng {
            node.note("`infiniteCapacity` is missing and read as 0, so the capacity holds");
        }
        let capacity = (infinite != Some(true)).then(|| element.required("capacity", Report::amount, report));
        Content::Fluid { level: element.required("level", Report::amount, report), capacity, area: None }
    };
    net.add_place(node, content, report);
}

fn transition(element: Element, dialect: Dialect, net: &mut Net, report: &mut Report) {
    if !element.is_in(TRANSITIONS, net, report) {
        return;
    }
    let mut node = element.node(report);
    let kind = match element.tag() {
        "generalTransition" => general(element, dialect, &mut node, report),
        "dynamicContinuousTransition" | "dynamicTransition" => Kind::flow(0.0),
        tag => {
            element.expect_no_children(report);
            match tag {
                "immediateTransition" => Kind::Immediate,
                "deterministicTransition" => {
                    Kind::Timed { delay: element.required("discTime", Report::amount, report), once: false }
                }
                _ => Kind::flow(element.required("rate", Report::amount, report)),
            }
        }
    };
    let mut transition = Transition::new(node, kind);
    if transition.fires() && dialect != Dialect::Hpng {
        transition.priority = element.optional("priority", Report::number, report).unwrap_or(0.0);
        transition.weight = element.optional("weight", Report::amount, report).unwrap_or(1.0);
    }
    net.add_transition(transition, report);
}

fn general(element: Element, dialect: Dialect, node: &mut Node, report: &mut Report) -> Kind {
    let policy = match element.get("policy") {
        _ if dialect == Dialect::Hpng => Some("once"),
        Some("resume") => None,
        Some("repeatdifferent") => Some("restart"),
        Some("repeatidentical") => Some("replay"),
        Some(other) => {
            let message = format!("{} has the unknown policy `{}`", element.label(), excerpt(other));
            let hint = "the policies are `resume`, `repeatdifferent` and `repeatidentical`";
            report.hinted(&element.at_value("policy"), message, hint);
            None
        }
        None => {
            node.note("`policy` is missing and read as `resume`");
            None
        }
    };
    if matches!(policy, Some("restart" | "replay")) && dialect != Dialect::Hypeg {
        node.note("the policy is followed as in HYPEG, whereas hpnmg always resumes");
    }
    if !is_inline(element) {
        return Kind::random(law::read(element, dialect, node, report), policy);
    }
    element.expect_no_children(report);
    match fst::law::read(element.get("cdf").unwrap_or_default(), &element.at_value("cdf"), node, report) {
        Kind::Random { law, .. } => Kind::Random { law, policy },
        other => other,
    }
}

fn arc(element: Element, net: &mut Net, report: &mut Report) -> Option<()> {
    element.is_in(ARCS, net, report).then(|| element.expect_no_children(report))?;
    let reader = if element.tag() == "discreteArc" { Report::count } else { Report::amount };
    let weight = element.optional("weight", reader, report).unwrap_or(1.0);
    let role = match element.tag() {
        "discreteArc" => Role::Tokens(weight),
        "continuousArc" => Role::Fluid {
            weight,
            priority: element.optional("priority", Report::number, report).unwrap_or(0.0),
            share: element.optional("share", Report::amount, report).unwrap_or(1.0),
        },
        _ if element.flag("isInhibitor", report) == Some(true) => Role::Inhibitor(weight),
        _ => Role::Test(weight),
    };
    let ends = element.ends(["fromNode", "toNode"], report)?;
    let guards = element.tag() == "guardArc";
    let forwards = net.place_called(ends[0]).is_some() && net.transition_called(ends[1]).is_some();
    let direction = if guards && forwards { Direction::FromPlace } else { Direction::Either };
    let transition =
        net.connect((element.get("id").unwrap_or_default(), &element.at()), ends, direction, role, report)?;
    if guards && !forwards {
        transition
            .node
            .note("a guard arc that points at its place counts like any other, although hpnmg drops it");
    }
    Some(())
}
