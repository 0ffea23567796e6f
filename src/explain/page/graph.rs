//! The net as nodes and arcs, for the picture in the papers' notation.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::parts::one_line;
use crate::error::{Error, Result};
use crate::explain::wording::number;
use crate::language::{self, Kind, Term};
use crate::model::{Delay, Expr, FluidArc, Instance, Model, Variable};

/// Laying out more takes minutes, and nobody could read the result.
const MOST_PARTS: usize = 2000;

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub arcs: Vec<Arc>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "NetSymbol"))]
#[serde(rename_all = "lowercase")]
pub enum Symbol {
    Place,
    Tank,
    Immediate,
    Timed,
    Random,
    Flow,
    /// A flow whose nominal rate depends on the state.
    Dynamic,
    Overflow,
    Outlet,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "NetNode"))]
pub struct Node {
    pub name: String,
    pub symbol: Symbol,
    /// Its number among the places, tanks, transitions, flows or outlets.
    pub index: usize,
    pub caption: String,
    pub source: String,
    /// The tokens or the level at the start.
    pub start: f64,
    /// A tank's capacity, or a flow's constant nominal rate.
    pub most: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum ArcKind {
    Token,
    Fluid,
    Guard,
    /// A `set` of a place, or a rate that reads another element.
    Other,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Arc {
    pub from: usize,
    pub to: usize,
    pub kind: ArcKind,
    pub label: String,
}

impl Graph {
    pub fn new(instance: &Instance) -> Result<Self> {
        let mut builder = Builder { instance, graph: Graph::default(), nodes: FxHashMap::default() };
        builder.add_nodes();
        builder.add_arcs();
        let Graph { nodes, arcs } = &builder.graph;
        if nodes.len() + arcs.len() > MOST_PARTS {
            return Err(Error::not_applicable(format!(
                "the net has {} elements and {} arcs, and a picture is drawn for {MOST_PARTS} together at most",
                nodes.len(),
                arcs.len()
            )));
        }
        Ok(builder.graph)
    }
}

struct Builder<'a> {
    instance: &'a Instance,
    graph: Graph,
    /// For each declaration, its node.
    nodes: FxHashMap<usize, usize>,
}

impl Builder<'_> {
    fn add_nodes(&mut self) {
        let (model, net) = (&self.instance.model, &self.instance.net);
        for (declaration, written) in model.declarations().iter().enumerate() {
            let index = model.index(declaration);
            let (symbol, caption, start, most) = match written.kind.family() {
                Kind::Place => (Symbol::Place, String::new(), net.places[index].tokens.into(), None),
                Kind::Tank => {
                    let tank = &net.tanks[index];
                    (Symbol::Tank, String::new(), tank.level, Some(tank.capacity).filter(|it| it.is_finite()))
                }
                Kind::Immediate => match &net.transitions[index].delay {
                    Delay::Immediate => (Symbol::Immediate, String::new(), 0.0, None),
                    Delay::Timed(delay) => (Symbol::Timed, format!("after {}", number(*delay)), 0.0, None),
                    Delay::Random(law) => (Symbol::Random, law.family().to_owned(), 0.0, None),
                },
                Kind::Flow => match net.flows[index].rate.as_ref().map(Expr::constant) {
                    None => (Symbol::Overflow, String::new(), 0.0, None),
                    Some(None) => (Symbol::Dynamic, String::new(), 0.0, None),
                    Some(Some(rate)) => (Symbol::Flow, number(rate), 0.0, Some(rate)),
                },
                Kind::Outlet => {
                    (Symbol::Outlet, format!("area {}", number(net.outlets[index].area)), 0.0, None)
                }
                _ => continue,
            };
            let (name, source) = (written.name.text.to_string(), one_line(model.source(written.span)));
            self.nodes.insert(declaration, self.graph.nodes.len());
            self.graph.nodes.push(Node { name, symbol, index, caption, source, start, most });
        }
    }

    fn add_arcs(&mut self) {
        let net = &self.instance.net;
        let place = |index: usize| net.places[index].declaration;
        let tank = |index: usize| net.tanks[index].declaration;
        // Fluid first, so that the layout follows the water where the net has a cycle.
        for flow in &net.flows {
            for arc in &flow.inputs {
                self.arc(tank(arc.tank), flow.declaration, ArcKind::Fluid, fluid_label(arc));
            }
            for arc in &flow.outputs {
                self.arc(flow.declaration, tank(arc.tank), ArcKind::Fluid, fluid_label(arc));
            }
            let mut read = Vec::new();
            flow.rate.iter().for_each(|rate| self.read(rate, &mut read));
            for source in read {
                self.arc(source, flow.declaration, ArcKind::Other, String::new());
            }
            self.guards(flow.declaration, &flow.guard);
        }
        for outlet in &net.outlets {
            self.arc(tank(outlet.tank), outlet.declaration, ArcKind::Fluid, String::new());
            self.guards(outlet.declaration, &outlet.guard);
        }
        for transition in &net.transitions {
            let weight = |weight: u32| if weight == 1 { String::new() } else { weight.to_string() };
            for arc in &transition.inputs {
                self.arc(place(arc.place), transition.declaration, ArcKind::Token, weight(arc.weight));
            }
            for arc in &transition.outputs {
                self.arc(transition.declaration, place(arc.place), ArcKind::Token, weight(arc.weight));
            }
            for (target, value) in &transition.updates {
                let label =
                    value.constant().map_or("set".to_owned(), |value| format!("set {}", number(value)));
                self.arc(transition.declaration, place(*target), ArcKind::Other, label);
            }
            self.guards(transition.declaration, &transition.guard);
        }
    }

    fn arc(&mut self, from: usize, to: usize, kind: ArcKind, label: String) {
        if from != to {
            self.graph.arcs.push(Arc { from: self.nodes[&from], to: self.nodes[&to], kind, label });
        }
    }

    /// Adds the declarations of the places, tanks and flows that `expr` reads, each once.
    fn read(&self, expr: &Expr, found: &mut Vec<usize>) {
        let net = &self.instance.net;
        expr.variables(&mut |variable| {
            let declarations = match variable {
                Variable::Tokens(place) => vec![net.places[place].declaration],
                Variable::Level(tank) => vec![net.tanks[tank].declaration],
                Variable::Rate(flow) => vec![net.flows[flow].declaration],
                Variable::Side(threshold) => {
                    let threshold = &net.thresholds[threshold];
                    self.read(&threshold.bound, found);
                    threshold.terms.iter().map(|(tank, _)| net.tanks[*tank].declaration).collect()
                }
                Variable::Gas(_) | Variable::Plant(_) => Vec::new(),
            };
            for declaration in declarations {
                if !found.contains(&declaration) {
                    found.push(declaration);
                }
            }
        });
    }

    fn guards(&mut self, guarded: usize, guard: &Expr) {
        let model = &self.instance.model;
        let mut sources = Vec::new();
        self.read(guard, &mut sources);
        let mut conditions = Vec::new();
        model.declarations()[guarded]
            .option("when")
            .into_iter()
            .for_each(|it| conjuncts(it, &mut conditions));
        for source in sources {
            self.arc(source, guarded, ArcKind::Guard, guard_label(model, model.name(source), &conditions));
        }
    }
}

fn fluid_label(arc: &FluidArc) -> String {
    let unusual = [("×", arc.weight, 1.0), ("priority ", arc.priority, 0.0), ("share ", arc.share, 1.0)];
    let parts = unusual.iter().filter(|(_, value, usual)| value != usual);
    parts.map(|(word, value, _)| format!("{word}{}", number(*value))).collect::<Vec<_>>().join(", ")
}

fn conjuncts<'a>(node: &'a language::Node, found: &mut Vec<&'a language::Node>) {
    match &node.term {
        Term::And(all) => all.iter().for_each(|node| conjuncts(node, found)),
        _ => found.push(node),
    }
}

/// What the guard asks of `name`: nothing for a token, `= 0` for none, `≥ 8`, or the condition as written.
fn guard_label(model: &Model, name: &str, conditions: &[&language::Node]) -> String {
    let is_it = |node: &language::Node| node.name().is_some_and(|it| &*it.text == name);
    let written = |node: &language::Node| one_line(model.source(node.span));
    // A condition that comes from a `let` names no element, and is shown whole.
    let concerns = |node: &language::Node, directly: bool| {
        let mut found = false;
        node.names(&mut |it| {
            let is_let = || model.find(&it.text).is_some_and(|it| model.declarations()[it].kind == Kind::Let);
            found |= if directly { &*it.text == name } else { is_let() };
        });
        found
    };
    let directly = conditions.iter().any(|node| concerns(node, true));
    let labels = conditions.iter().filter(|node| concerns(node, directly) && !is_it(node)).map(|node| {
        match &node.term {
            Term::Not(operand) if is_it(operand) => "= 0".to_owned(),
            Term::Compare(how, pair) if is_it(&pair[0]) => format!("{} {}", how.symbol(), written(&pair[1])),
            _ => written(node),
        }
    });
    labels.collect::<Vec<_>>().join(", ").replace(">=", "≥").replace("<=", "≤").replace("!=", "≠")
}
