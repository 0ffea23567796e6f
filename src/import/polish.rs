//! Makes a net fit to be written: one name for each node, and no option that changes nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::net::{Arc, Kind, Net, Transition};

/// The names in use.
#[derive(Default)]
pub struct Names {
    taken: FxHashSet<String>,
    /// For each wish, the number to try next.
    suffixes: FxHashMap<String, usize>,
}

impl Names {
    /// Takes `name`, if it is free.
    pub fn claim(&mut self, name: &str) -> bool {
        self.taken.insert(name.to_owned())
    }

    /// Takes `wish`, or else `wish_2`, `wish_3` and so on.
    pub fn fresh(&mut self, wish: &str) -> String {
        let suffix = self.suffixes.entry(wish.to_owned()).or_insert(1);
        loop {
            let name = if *suffix == 1 { wish.to_owned() } else { format!("{wish}_{suffix}") };
            *suffix += 1;
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

pub fn polish(net: &mut Net) {
    net.transitions.iter_mut().for_each(Transition::add_up_arcs);
    simplify_arcs(&mut net.transitions, |flow| &mut flow.inputs);
    simplify_arcs(&mut net.transitions, |flow| &mut flow.outputs);
    for keyword in ["immediate", "timed", "random"] {
        simplify_ties(net.transitions.iter_mut().filter(|t| t.kind.keyword() == keyword).collect());
    }
    name_apart(net);
}

/// Priorities and shares only rank the arcs on one side of one tank.
fn simplify_arcs(transitions: &mut [Transition], side: fn(&mut Transition) -> &mut Vec<Arc>) {
    let mut rivals: FxHashMap<usize, Vec<&mut Arc>> = FxHashMap::default();
    for arc in transitions.iter_mut().filter(|t| matches!(t.kind, Kind::Flow(_))).flat_map(side) {
        rivals.entry(arc.place).or_default().push(arc);
    }
    for arcs in rivals.into_values() {
        let lowest = arcs.iter().map(|arc| arc.priority).fold(f64::INFINITY, f64::min);
        let equal_shares = arcs.iter().all(|arc| arc.share == arcs[0].share);
        for arc in arcs {
            arc.priority -= lowest;
            arc.share = if equal_shares { 1.0 } else { arc.share };
        }
    }
}

/// Priorities and weights only rank the transitions of one kind.
fn simplify_ties(rivals: Vec<&mut Transition>) {
    let equal = |of: fn(&Transition) -> f64| rivals.iter().all(|rival| of(rival) == of(rivals[0]));
    let (equal_priorities, equal_weights) = (equal(|t| t.priority), equal(|t| t.weight));
    for transition in rivals {
        transition.priority = if equal_priorities { 0.0 } else { transition.priority };
        transition.weight = if equal_weights { 1.0 } else { transition.weight };
    }
}

/// The formats name places and transitions apart, and Polder does not. Formulas read places, so those win.
fn name_apart(net: &mut Net) {
    let mut names = Names::default();
    let mut clashing = Vec::new();
    for node in net.nodes() {
        node.name = node.name.replace(|c: char| c.is_whitespace() || c.is_control(), " ");
        if !names.claim(&node.name) {
            clashing.push(node);
        }
    }
    for node in clashing {
        node.note(format!("renamed, as something else is called `{}`", node.name));
        node.name = names.fresh(&node.name);
    }
}
