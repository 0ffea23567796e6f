//! The service tree, with the level of each gate after a disaster.

use serde::Serialize;

use super::{Named, reading};
use crate::model::plant::{Disaster, Gate, System};
use crate::repair::Terms;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Gate"))]
pub(super) struct Node {
    /// A system that was drawn before is a `reference`.
    #[cfg_attr(test, ts(type = "'component' | 'or' | 'and' | 'reference'"))]
    kind: &'static str,
    name: Option<String>,
    /// Just after the scenario's failures.
    level: f64,
    inputs: Vec<Node>,
}

/// A tree for each system and component that is part of no other. A system is spelled out only once.
pub(super) fn trees(named: Named, disaster: &Disaster) -> Vec<Node> {
    let plant = named.plant;
    let mut failed = vec![0; plant.components.len()];
    disaster.failures.iter().for_each(|&(component, copies)| failed[component] += copies);
    let (mut used, mut open) =
        (Vec::new(), plant.systems.iter().map(|system| &system.fails).collect::<Vec<_>>());
    while let Some(gate) = open.pop() {
        used.extend(reading(gate));
        open.extend(gate.inputs());
    }
    let mut tree = Tree { named, terms: Terms::new(plant), failed, drawn: vec![false; plant.systems.len()] };
    let is_root = |gate: &Gate| reading(gate).is_some_and(|reading| !used.contains(&reading));
    named.targets().filter(|(_, gate)| is_root(gate)).map(|(_, gate)| tree.node(&gate)).collect()
}

struct Tree<'a> {
    named: Named<'a>,
    terms: Terms<'a>,
    failed: Vec<u16>,
    drawn: Vec<bool>,
}

impl Tree<'_> {
    fn node(&mut self, gate: &Gate) -> Node {
        let kind_of = |gate: &Gate| if matches!(gate, Gate::And(_)) { "and" } else { "or" };
        let (kind, name, inputs) = match *gate {
            Gate::Component(component) => ("component", Some(self.named.component(component)), &[][..]),
            Gate::System(index) => {
                let System { declaration, fails } = &self.named.plant.systems[index];
                let name = Some(self.named.instance.name(*declaration));
                match fails.inputs() {
                    _ if std::mem::replace(&mut self.drawn[index], true) => ("reference", name, &[][..]),
                    [] => (kind_of(fails), name, std::slice::from_ref(fails)),
                    inputs => (kind_of(fails), name, inputs),
                }
            }
            _ => (kind_of(gate), None, gate.inputs()),
        };
        let level = self.terms.level(gate);
        let level = self.terms.given(&[level], &|component| Some(self.failed[component]))[0];
        Node {
            kind,
            name: name.map(str::to_owned),
            level: self.terms.value(level).unwrap_or(f64::NAN),
            inputs: inputs.iter().map(|input| self.node(input)).collect(),
        }
    }
}
