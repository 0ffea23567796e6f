//! PNML place/transition nets, with the inhibitor, test and reset arcs and the capacities that editors add.

use rustc_hash::FxHashMap;

use super::element::{Element, span};
use crate::error::{Diagnostic, Result};
use crate::import::net::{Content, Direction, Guard, Kind, LONGEST_NAME, Net, Place, Role, Transition};
use crate::import::report::{Domain, excerpt, fatal};

/// Labels that say nothing about behaviour.
const DECORATION: [&str; 9] =
    ["name", "graphics", "orientation", "arcpath", "labels", "text", "token", "tagged", "finalmarkings"];
const COLOURED: [&str; 4] = ["hlinitialMarking", "hlinscription", "condition", "declaration"];

pub fn read(root: Element) -> Result<Net> {
    let mut nets = root.children().filter(|child| child.tag() == "net");
    let first =
        nets.next().ok_or_else(|| Diagnostic::error("this PNML file holds no <net>").at(root.at()))?;
    if let Some(label) = first.descendants().find(|element| COLOURED.contains(&element.tag())) {
        let message = format!("<{}> belongs to a net with coloured tokens", label.tag());
        let hint = "Polder reads place/transition nets: unfold this one in its editor";
        return Err(fatal(label.at(), message, hint));
    }
    if let Some(second) = nets.next() {
        root.report.note(second.at(), "only the file's first net is read".into());
    }
    let mut objects = Vec::new();
    gather(first, &mut objects);
    let having = |tag: &'static str| objects.iter().copied().filter(move |object| object.tag() == tag);
    let (mut places, mut transitions) = (having("place").map(place), having("transition").map(transition));
    let mut net = Net::new(&mut places, &mut transitions, root.report)?;
    net.title = name(first);
    net.remarks.push(
        "PNML has no timing, so every transition takes one unit of time. Change `after`, \
         or make a transition `immediate` or `random`, and add tanks and flows.",
    );
    let referents = referents(having("referencePlace").chain(having("referenceTransition")));
    for element in having("arc") {
        arc(element, &referents, &mut net);
    }
    // PIPE writes 0 for a place without a capacity.
    let capacity = |element| count(element, "capacity").filter(|&capacity| capacity > 0.0);
    respect_capacities(&having("place").map(capacity).collect::<Vec<_>>(), &mut net);
    let short_name = |element| name(element).filter(|name| name.chars().count() <= LONGEST_NAME);
    prefer_names(having("place").chain(having("transition")).map(short_name).collect(), &mut net);
    Ok(net)
}

/// The nodes and arcs of a net or page, and of the pages within it.
fn gather<'a>(parent: Element<'a>, objects: &mut Vec<Element<'a>>) {
    expect_labels(parent, &["place", "transition", "arc", "referencePlace", "referenceTransition", "page"]);
    for child in parent.children() {
        match child.tag() {
            "page" => gather(child, objects),
            _ => objects.push(child),
        }
    }
}

fn place(element: Element) -> Option<Place> {
    expect_labels(element, &["initialMarking", "capacity"]);
    let content = Content::Tokens(count(element, "initialMarking").unwrap_or(0.0));
    Some(Place { node: element.node(), content })
}

fn transition(element: Element) -> Option<Transition> {
    expect_labels(element, &[]);
    Some(Transition::new(element.node(), Kind::timed(1.0)))
}

fn expect_labels(element: Element, known: &[&str]) {
    let is_unknown = |label: &Element| !known.contains(&label.tag()) && !DECORATION.contains(&label.tag());
    for label in element.children().filter(is_unknown) {
        let tool = label.get("tool").map_or(String::new(), |tool| format!(" of {}", excerpt(tool)));
        let note = format!("<{}>{tool} on <{}> is left out", excerpt(label.tag()), element.tag());
        element.report.note(label.at(), note);
    }
}

/// A label's text, in the standard's `<text>`, the older `<value>`, a `value` attribute or the label itself.
fn text(label: Element) -> String {
    match label.child("text").or_else(|| label.child("value")) {
        Some(inner) => inner.text(),
        None => label.get("value").map_or_else(|| label.text(), String::from),
    }
}

fn name(element: Element) -> Option<String> {
    element.child("name").map(text).or(element.get("name").map(String::from)).filter(|name| !name.is_empty())
}

/// A label's number. Some editors write it as an attribute.
fn count(element: Element, tag: &str) -> Option<f64> {
    let Some(label) = element.child(tag) else { return element.optional(tag, Domain::Count) };
    let text = text(label);
    // PIPE puts the colour of its plain tokens first.
    let text = text.strip_prefix("Default,").unwrap_or(&text);
    let inner =
        label.child("text").or_else(|| label.child("value")).and_then(|inner| inner.xml.first_child());
    let at = inner.map_or(label.at(), |inner| span(inner.range()));
    let what = || format!("<{tag}> of {}", element.label());
    (!text.is_empty()).then(|| element.report.number(text, at, Domain::Count, &what))
}

/// For each reference node, the place or transition that it stands for in the end.
fn referents<'a>(references: impl Iterator<Item = Element<'a>>) -> FxHashMap<&'a str, &'a str> {
    let pair = |reference: Element<'a>| Some((reference.require("id")?, reference.require("ref")?));
    let mut referents: FxHashMap<_, _> = references.filter_map(pair).collect();
    // Each round doubles the length of chain that is resolved. A loop stays unresolved, and so unknown.
    for _ in 0..usize::BITS - referents.len().leading_zeros() {
        referents =
            referents.iter().map(|(&id, target)| (id, *referents.get(target).unwrap_or(target))).collect();
    }
    referents
}

fn arc(element: Element, referents: &FxHashMap<&str, &str>, net: &mut Net) -> Option<()> {
    expect_labels(element, &["inscription", "type", "arctype"]);
    let weight = count(element, "inscription").unwrap_or_else(|| element.arc_weight(true));
    let kind = element.child("type").or_else(|| element.child("arctype")).map(text);
    let role = match kind.as_deref().or(element.get("type")).unwrap_or("normal").to_ascii_lowercase().as_str()
    {
        "normal" | "regular" => Role::Tokens(weight),
        "inhibitor" | "inhibition" => Role::Inhibitor(weight),
        "test" | "read" => Role::Test(weight),
        "reset" => Role::Reset,
        other => {
            let message = format!("arc {} has the unknown type `{}`", element.label(), excerpt(other));
            let hint = "the types are `normal`, `inhibitor`, `test`, `read` and `reset`";
            return element.report.refuse(element.at(), message, hint);
        }
    };
    let ends = element.ends(["source", "target"])?.map(|id| *referents.get(id).unwrap_or(&id));
    element.connect(ends, Direction::Either, role, net).map(drop)
}

/// Disables each transition whose firing would overfill a place.
fn respect_capacities(capacities: &[Option<f64>], net: &mut Net) {
    for transition in &mut net.transitions {
        transition.add_up_arcs();
        let mut taken: FxHashMap<usize, f64> =
            transition.inputs.iter().map(|arc| (arc.place, arc.weight)).collect();
        taken.extend(transition.resets.iter().map(|&place| (place, f64::INFINITY)));
        for arc in &transition.outputs {
            let gain = arc.weight - taken.get(&arc.place).unwrap_or(&0.0);
            if let Some(capacity) = capacities[arc.place].filter(|_| gain > 0.0) {
                transition.guards.push(Guard {
                    place: arc.place,
                    comparison: "<=",
                    threshold: capacity - gain,
                });
                transition.node.note("a `when` stands for the capacity of an output place");
            }
        }
    }
}

/// Calls each node by the name that its editor shows, where no other node has that name or id.
fn prefer_names(names: Vec<Option<String>>, net: &mut Net) {
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    for (node, name) in net.nodes().zip(&names) {
        *uses.entry(name.clone().unwrap_or_else(|| node.name.clone())).or_default() += 1;
    }
    for (node, name) in net.nodes().zip(names) {
        match name {
            Some(name) if uses[&name] == 1 => node.name = name,
            Some(name) if name != node.name => {
                node.note(format!("several nodes are named `{}`, so they go by their ids", excerpt(&name)))
            }
            _ => {}
        }
    }
}
