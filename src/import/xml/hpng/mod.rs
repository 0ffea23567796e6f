//! HPnG XML, in the dialects of HYPEG, hpnmg and the tool HPnG.

mod delay;
mod dynamic;
mod empty;

use super::element::{Element, Table};
use crate::error::Result;
use crate::import::net::{Content, Direction, Kind, Net, Node, Place, Role, Transition};
use crate::import::report::Domain::{Amount, Count};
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
        let stated = comments(root).find_map(|comment| match comment.strip_prefix("dialect:")?.trim() {
            "hypeg" => Some(Dialect::Hypeg),
            "hpnmg" => Some(Dialect::Hpnmg),
            _ => None,
        });
        let old = |e: Element| {
            e.tag() == "fluidTransition"
                || inline_cdf(e).is_some()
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

/// The comments outside the root.
fn comments(root: Element<'_>) -> impl Iterator<Item = &str> {
    let outside = root.xml.document().root().children();
    outside.filter(roxmltree::Node::is_comment).filter_map(|comment| Some(comment.text()?.trim()))
}

/// The `cdf` of a general transition that has its arguments within it, as in `EXP(1.0)`.
fn inline_cdf(element: Element<'_>) -> Option<&str> {
    element.get("cdf").filter(|cdf| cdf.contains(['{', '(']))
}

pub fn read(root: Element) -> Result<Net> {
    let dialect = Dialect::of(root);
    let [places, transitions, arcs] = root.lists(["places", "transitions", "arcs"]);
    let mut net = Net::new(
        &mut places.iter().map(|&element| place(element, dialect)),
        &mut transitions.iter().map(|&element| transition(element, dialect)),
        root.report,
    )?;
    for element in arcs {
        arc(element, dialect, &mut net);
    }
    for (index, &element) in transitions.iter().enumerate() {
        dynamic::read(element, index, &mut net);
    }
    if dialect == Dialect::Hpng {
        rules::follow_fst(&mut net);
    } else {
        empty::read(root, dialect, &mut net);
        rules::follow_hypeg(&mut net);
    }
    Ok(net)
}

fn place(element: Element, dialect: Dialect) -> Option<Place> {
    let (tag, mut node) = (element.leaf_in(PLACES)?, element.node());
    let content = if tag == "discretePlace" {
        Content::Tokens(element.required("marking", Count))
    } else {
        let infinite = element.flag("infiniteCapacity");
        if infinite.is_none() && dialect != Dialect::Hpng {
            node.note("`infiniteCapacity` is missing and read as 0, so the capacity holds");
        }
        let capacity = (infinite != Some(true)).then(|| element.required("capacity", Amount));
        Content::Fluid { level: element.required("level", Amount), capacity, area: None }
    };
    Some(Place { node, content })
}

fn transition(element: Element, dialect: Dialect) -> Option<Transition> {
    let (tag, mut node) = (element.tag_in(TRANSITIONS)?, element.node());
    if !tag.starts_with("dynamic") && tag != "generalTransition" {
        element.expect_no_children();
    }
    let kind = match tag {
        "immediateTransition" => Kind::Immediate,
        "deterministicTransition" => Kind::timed(element.required("discTime", Amount)),
        "generalTransition" => general(element, dialect, &mut node),
        "continuousTransition" | "fluidTransition" => Kind::flow(element.required("rate", Amount)),
        _ => Kind::flow(0.0),
    };
    let unranked = dialect == Dialect::Hpng || matches!(kind, Kind::Flow(_));
    Some(if unranked { Transition::new(node, kind) } else { element.ranked(node, kind) })
}

fn general(element: Element, dialect: Dialect, node: &mut Node) -> Kind {
    const POLICIES: &str = "the policies are `resume`, `repeatdifferent` and `repeatidentical`";
    let policy = match element.get("policy") {
        _ if dialect == Dialect::Hpng => Some("once"),
        Some("resume") => None,
        Some("repeatdifferent") => Some("restart"),
        Some("repeatidentical") => Some("replay"),
        Some(_) => element.unknown_value("policy", POLICIES),
        None => {
            node.note("`policy` is missing and read as `resume`");
            None
        }
    };
    if matches!(policy, Some("restart" | "replay")) && dialect != Dialect::Hypeg {
        node.note("the policy is followed as in HYPEG, whereas hpnmg always resumes");
    }
    let Some(cdf) = inline_cdf(element) else {
        return Kind::random(delay::read(element, dialect, node), policy);
    };
    element.expect_no_children();
    fst::delay::read(cdf, element.at_value("cdf"), policy, node, element.report)
}

fn arc(element: Element, dialect: Dialect, net: &mut Net) -> Option<()> {
    let tag = element.leaf_in(ARCS)?;
    let weight = element.arc_weight(tag == "discreteArc");
    let role = match tag {
        "discreteArc" => Role::Tokens(weight),
        "continuousArc" => element.fluid_role(weight),
        _ if element.flag("isInhibitor") == Some(true) => Role::Inhibitor(weight),
        _ => Role::Test(weight),
    };
    let ends = element.ends(["fromNode", "toNode"])?;
    let guards = tag == "guardArc";
    let forwards = net.place_called(ends[0]).is_some() && net.transition_called(ends[1]).is_some();
    let direction = if guards && forwards { Direction::FromPlace } else { Direction::Either };
    let node = &mut element.connect(ends, direction, role, net)?.node;
    if guards && !forwards {
        node.note("a guard arc that points at its place counts like any other, although hpnmg drops it");
    }
    let is_false = element.get("isInhibitor").is_some_and(|it| it.eq_ignore_ascii_case("false"));
    if guards && is_false && matches!(dialect, Dialect::Hpnmg | Dialect::Unknown) {
        node.note(
            "`isInhibitor=\"false\"` makes a test arc, although hpnmg takes all but `0` for an inhibitor",
        );
    }
    Some(())
}
