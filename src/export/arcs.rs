//! The arcs of a net as the papers draw them, for every picture of it.

use rustc_hash::FxHashSet;
use serde::Serialize;

use crate::model::{Expr, FluidArc, Instance, Net, Variable};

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

/// Between declarations, with `number` for the numbers in their labels.
pub fn arcs(Instance { net, .. }: &Instance, number: fn(f64) -> String) -> Vec<Arc> {
    let (place, tank) = (|it: usize| net.places[it].declaration, |it: usize| net.tanks[it].declaration);
    let arc = |from, to, kind, label| Arc { from, to, kind, label };
    let readings = |expr: &Expr, reader: usize, kind| {
        let mut sources = Vec::new();
        read(net, expr, &mut sources);
        let mut seen = FxHashSet::default();
        sources
            .into_iter()
            .filter(move |&it| it != reader && seen.insert(it))
            .map(move |it| arc(it, reader, kind, String::new()))
    };
    let fluid = |arc: &FluidArc| {
        let unusual = [("×", arc.weight, 1.0), ("priority ", arc.priority, 0.0), ("share ", arc.share, 1.0)];
        let parts = unusual.iter().filter(|(_, value, usual)| value != usual);
        parts.map(|(word, value, _)| format!("{word}{}", number(*value))).collect::<Vec<_>>().join(", ")
    };
    let mut all = Vec::new();
    // Fluid first, so that the layout follows the water where the net has a cycle.
    for flow in net.flows.iter() {
        let here = flow.declaration;
        all.extend(flow.inputs.iter().map(|it| arc(tank(it.tank), here, ArcKind::Fluid, fluid(it))));
        all.extend(flow.outputs.iter().map(|it| arc(here, tank(it.tank), ArcKind::Fluid, fluid(it))));
        all.extend(flow.rate.iter().flat_map(|rate| readings(rate, here, ArcKind::Other)));
        all.extend(readings(&flow.guard, here, ArcKind::Guard));
    }
    for outlet in net.outlets.iter() {
        all.push(arc(tank(outlet.tank), outlet.declaration, ArcKind::Fluid, String::new()));
        all.extend(readings(&outlet.guard, outlet.declaration, ArcKind::Guard));
    }
    for transition in net.transitions.iter() {
        let here = transition.declaration;
        let weight = |weight: u32| if weight == 1 { String::new() } else { weight.to_string() };
        let set = |to: &Expr| to.constant().map_or("set".to_owned(), |to| format!("set {}", number(to)));
        all.extend(
            transition.inputs.iter().map(|it| arc(place(it.place), here, ArcKind::Token, weight(it.weight))),
        );
        all.extend(
            transition.outputs.iter().map(|it| arc(here, place(it.place), ArcKind::Token, weight(it.weight))),
        );
        all.extend(transition.updates.iter().map(|(it, to)| arc(here, place(*it), ArcKind::Other, set(to))));
        all.extend(readings(&transition.guard, here, ArcKind::Guard));
    }
    all
}

/// Adds the declarations of the places, tanks and flows that `expr` reads.
fn read(net: &Net, expr: &Expr, found: &mut Vec<usize>) {
    expr.variables(&mut |variable| {
        let declarations = match variable {
            Variable::Tokens(place) => vec![net.places[place].declaration],
            Variable::Level(tank) => vec![net.tanks[tank].declaration],
            Variable::Rate(flow) => vec![net.flows[flow].declaration],
            Variable::Side(threshold) => {
                let threshold = &net.thresholds[threshold];
                read(net, &threshold.bound, found);
                threshold.terms.iter().map(|(tank, _)| net.tanks[*tank].declaration).collect()
            }
            Variable::Gas(_) | Variable::Plant(_) => Vec::new(),
        };
        found.extend(declarations);
    });
}
