//! A Graphviz graph of a model, as near to the papers' notation as its shapes allow.

use std::fmt::Write;

use super::arcs::{Arc, ArcKind, arcs};
use crate::import::text::{call, enclose};
use crate::language::{Declaration, Kind};
use crate::model::{Delay, Expr, Instance};
use crate::numeric::digits::decimal;

const INFLUENCE: &str = "style=dotted";

/// The net, the gas network and the repair model, whichever there are. A node's id is its declaration.
pub fn dot(instance: &Instance) -> String {
    let title = quote(instance.model.title().unwrap_or("model"));
    let mut graph = Graph { instance, text: format!("digraph {title} {{\n  rankdir=LR\n") };
    graph.net();
    for (index, declaration) in instance.model.declarations().iter().enumerate() {
        graph.beyond_net(index, declaration);
    }
    graph.text + "}\n"
}

/// Graphviz reads backslashes and entities within a label.
fn quote(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n");
    format!("\"{text}\"")
}

struct Graph<'a> {
    instance: &'a Instance,
    text: String,
}

impl Graph<'_> {
    fn node(&mut self, declaration: usize, detail: &str, look: &str) {
        let label = quote(format!("{}\n{detail}", self.instance.name(declaration)).trim_end());
        // A bar has no room for its label.
        let place = if look.contains("fixedsize") { "label=\"\", xlabel" } else { "label" };
        _ = writeln!(self.text, "  n{declaration} [{place}={label}, {look}]");
    }

    fn edge(&mut self, [from, to]: [usize; 2], label: &str, look: &str) {
        let label = (!label.is_empty()).then(|| format!("label={}", quote(label)));
        let attributes = enclose(" [", label.into_iter().chain((!look.is_empty()).then(|| look.into())), "]");
        _ = writeln!(self.text, "  n{from} -> n{to}{attributes}");
    }

    fn net(&mut self) {
        let net = &self.instance.net;
        for place in net.places.iter() {
            self.node(place.declaration, &place.tokens.to_string(), "shape=circle");
        }
        for tank in net.tanks.iter() {
            let capacity = tank.capacity.is_finite().then(|| format!(" of {}", decimal(tank.capacity)));
            self.node(
                tank.declaration,
                &(decimal(tank.level) + &capacity.unwrap_or_default()),
                "shape=doublecircle",
            );
        }
        for transition in net.transitions.iter() {
            let here = transition.declaration;
            let (delay, look) = match &transition.delay {
                Delay::Immediate => {
                    (String::new(), "shape=box, style=filled, fillcolor=black, fixedsize=true, width=0.08")
                }
                Delay::Timed(delay) => (format!("after {}", decimal(*delay)), "shape=box, style=filled"),
                Delay::Random(delay) => (call(delay.family(), delay.arguments()), "shape=box"),
            };
            self.guarded(here, delay, look);
        }
        for flow in net.flows.iter() {
            let here = flow.declaration;
            let (rate, look) = match &flow.rate {
                Some(Expr::Constant(rate)) => {
                    (format!("rate {}", decimal(*rate)), "shape=box, peripheries=2")
                }
                Some(_) => (
                    self.written(here, "rate"),
                    "shape=box, peripheries=2, style=filled, fillcolor=black, fontcolor=white",
                ),
                None => ("overflow".to_owned(), "shape=box, peripheries=2, style=filled"),
            };
            self.guarded(here, rate, look);
        }
        for outlet in net.outlets.iter() {
            let area = format!("area {}", decimal(outlet.area));
            self.guarded(outlet.declaration, area, "shape=invtrapezium, peripheries=2");
        }
        for Arc { from, to, kind, label } in arcs(self.instance, decimal) {
            let look = match kind {
                ArcKind::Token => "",
                ArcKind::Fluid => "color=\"black:invis:black\"",
                ArcKind::Guard => "dir=both, style=dashed",
                ArcKind::Other => INFLUENCE,
            };
            self.edge([from, to], &label, look);
        }
    }

    /// An option as the model spells it, or nothing.
    fn written(&self, declaration: usize, word: &str) -> String {
        let model = &self.instance.model;
        let value = model.declarations()[declaration].option(word);
        value.map_or(String::new(), |value| format!("{word} {}", model.source(value.span)))
    }

    fn guarded(&mut self, declaration: usize, detail: String, look: &str) {
        self.node(declaration, format!("{detail}\n{}", self.written(declaration, "when")).trim(), look);
    }

    /// Gas networks and repair models are drawn as they are written: who names whom.
    fn beyond_net(&mut self, here: usize, declaration: &Declaration) {
        let model = &self.instance.model;
        let is_drawn = |&other: &usize| !matches!(model.declarations()[other].kind, Kind::Param | Kind::Let);
        let find = |name: &crate::language::Name| model.find(&name.text).filter(is_drawn);
        let mut named: Vec<usize> =
            declaration.inputs.iter().chain(&declaration.outputs).filter_map(|arc| find(&arc.name)).collect();
        match declaration.kind {
            Kind::Supply => self.node(here, &self.written(here, "pressure"), "shape=house"),
            Kind::Node => self.node(here, &self.written(here, "demand"), "shape=ellipse"),
            Kind::Component => self.node(here, "", "shape=component"),
            Kind::Pipe => {
                if let [from, to] = named[..] {
                    self.edge([from, to], &declaration.name.text, "penwidth=2");
                }
            }
            Kind::Repair => {
                self.node(here, &self.written(here, "strategy"), "shape=hexagon");
                named.into_iter().for_each(|component| self.edge([here, component], "", INFLUENCE));
            }
            Kind::System => {
                self.node(here, &self.written(here, "fails"), "shape=box, style=rounded");
                declaration
                    .option("fails")
                    .iter()
                    .for_each(|tree| tree.names(&mut |name| named.extend(find(name))));
                named.into_iter().for_each(|input| self.edge([input, here], "", ""));
            }
            _ => {}
        }
    }
}
