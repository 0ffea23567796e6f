//! Where the earlier tools' rules differ from Polder's, these rewrite a net to behave as it does there.

use rustc_hash::FxHashMap;

use super::net::{Arc, Guard, Kind, Net, Rate, Transition};

/// FST and HPnG break ties by file order, and serve the arc with the lower priority number first.
pub fn follow_fst(net: &mut Net) {
    // A general transition with a fixed delay is `timed`, but still comes after the deterministic ones.
    let class = |kind: &Kind| match kind {
        Kind::Timed { once: true, .. } => Some(0),
        Kind::Timed { .. } => Some(1),
        Kind::Immediate => Some(2),
        _ => None,
    };
    let mut ranked = false;
    let mut rank = 0.0;
    for wanted in 0..3 {
        if wanted == 2 {
            rank = 0.0;
        }
        for transition in net.transitions.iter_mut().rev().filter(|t| class(&t.kind) == Some(wanted)) {
            transition.priority = rank;
            ranked |= rank > 0.0;
            rank += 1.0;
        }
    }
    if ranked {
        net.remarks.push(
            "Of two transitions that are due together the original tool fires the earlier one in the file, \
             whatever their weights and priorities. The priorities below say the same.",
        );
    }

    let (mut first, mut reversed) = (None, false);
    for transition in net.transitions.iter_mut().filter(|transition| !transition.fires()) {
        for arc in transition.inputs.iter_mut().chain(&mut transition.outputs) {
            if std::mem::replace(&mut arc.weight, 1.0) != 1.0 {
                transition
                    .node
                    .note("the weight of a fluid arc is left out, as the original tool ignores it");
            }
            reversed |= *first.get_or_insert(arc.priority) != arc.priority;
            arc.priority = -arc.priority;
        }
    }
    if reversed {
        net.remarks.push(
            "The original tool serves the arc with the lower priority first, so arc priorities are reversed.",
        );
    }

    for transition in &mut net.transitions {
        if matches!(&transition.kind, Kind::Flow(Rate { terms, .. }) if !terms.is_empty()) {
            transition.node.note("HPnG sums nominal rates, but rate() is the actual one: they differ while a flow is held back");
        }
    }
}

/// HYPEG and hpnmg fire in one step.
pub fn follow_hypeg(net: &mut Net) {
    let forgets = |t: &Transition| matches!(t.kind, Kind::Random(_, Some("restart" | "replay")));
    let any_forgets = net.transitions.iter().any(forgets);
    let mut looped = false;
    for transition in net.transitions.iter_mut().filter(|it| any_forgets && it.fires()) {
        looped |= loops_to_guards(transition);
    }
    if looped {
        net.remarks.push(
            "A token that a firing takes and returns at once interrupts no clock in this format, \
             so such a pair of arcs is written as a `when`.",
        );
    }
}

/// Replaces each pair of arcs from and to one place by a guard and their net effect. Says if there was one.
fn loops_to_guards(transition: &mut Transition) -> bool {
    transition.add_up_arcs();
    let mut outputs: FxHashMap<usize, &mut Arc> =
        transition.outputs.iter_mut().map(|arc| (arc.place, arc)).collect();
    let before = transition.guards.len();
    for input in &mut transition.inputs {
        if let Some(output) = outputs.get_mut(&input.place) {
            transition.guards.push(Guard { place: input.place, comparison: ">=", threshold: input.weight });
            let returned = input.weight.min(output.weight);
            input.weight -= returned;
            output.weight -= returned;
        }
    }
    transition.guards.len() > before
}
