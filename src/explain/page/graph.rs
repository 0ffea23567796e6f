//! The net as nodes and arcs, for the picture in the papers' notation.

use serde::Serialize;

use super::parts::one_line;
use crate::error::{Error, Result};
use crate::explain::wording::number;
use crate::export::{Arc, ArcKind, arcs};
use crate::language::{self, Kind, Term};
use crate::model::{Delay, Expr, Instance, Model};

/// Laying out more takes minutes, and nobody could read the result.
const MOST_PARTS: usize = 2000;

#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Graph {
    pub nodes: Vec<Node>,
    /// Between places in `nodes`.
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

impl Graph {
    pub fn new(instance: &Instance) -> Result<Self> {
        let (model, mut arcs) = (&instance.model, arcs(instance, number));
        let (declarations, nodes): (Vec<usize>, Vec<Node>) =
            (0..model.declarations().len()).filter_map(|it| Some((it, node(instance, it)?))).unzip();
        if nodes.len() + arcs.len() > MOST_PARTS {
            return Err(Error::not_applicable(format!(
                "the net has {} elements and {} arcs, and a picture is drawn for {MOST_PARTS} together at most",
                nodes.len(),
                arcs.len()
            )));
        }
        for arc in &mut arcs {
            if arc.kind == ArcKind::Guard {
                arc.label = guard_label(model, model.name(arc.from), arc.to);
            }
            [arc.from, arc.to] = [arc.from, arc.to].map(|end| declarations.partition_point(|&it| it < end));
        }
        Ok(Self { nodes, arcs })
    }
}

fn node(instance: &Instance, declaration: usize) -> Option<Node> {
    let (model, net) = (&instance.model, &instance.net);
    let (written, index) = (&model.declarations()[declaration], model.index(declaration));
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
        Kind::Outlet => (Symbol::Outlet, format!("area {}", number(net.outlets[index].area)), 0.0, None),
        _ => return None,
    };
    let (name, source) = (written.name.text.to_string(), one_line(model.source(written.span)));
    Some(Node { name, symbol, index, caption, source, start, most })
}

fn conjuncts<'a>(node: &'a language::Node, found: &mut Vec<&'a language::Node>) {
    match &node.term {
        Term::And(all) => all.iter().for_each(|node| conjuncts(node, found)),
        _ => found.push(node),
    }
}

/// What the guard asks of `name`: nothing for a token, `= 0` for none, `≥ 8`, or the condition as written.
fn guard_label(model: &Model, name: &str, guarded: usize) -> String {
    let mut conditions = Vec::new();
    model.declarations()[guarded].option("when").into_iter().for_each(|it| conjuncts(it, &mut conditions));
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
