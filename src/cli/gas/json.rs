//! The JSON of `polder gas`. Scripts rely on it, so it is spelled out here and names its elements.

use serde_json::{Map, Value, json};

use crate::study::gas::{report::Report, variants::Variant};

/// What varies over time is a list along `times`. With `index`, that list has one entry.
pub fn report(report: &Report, index: Option<usize>, seed: Option<u64>) -> Value {
    let (nodes, pipes) = (&report.topology.nodes, &report.topology.pipes);
    let span = index.map_or(0..report.times.len(), |index| index..index + 1);
    let situations = report.situations.iter().map(|situation| {
        let state = &situation.state;
        let pressures =
            nodes.iter().zip(&state.pressures).map(|(node, value)| (node.name.clone(), json!(value)));
        let rates = pipes.iter().zip(&state.rates).map(|(pipe, value)| (pipe.name.clone(), json!(value)));
        let unserved = nodes.iter().zip(&state.status).filter(|(_, status)| status.is_unserved());
        let probability = span.clone().map(|time| situation.probability.get(time).copied().unwrap_or(0.0));
        json!({
            "load": report.loads[situation.load],
            "setup": report.setups[situation.setup].name,
            "probability": Value::from_iter(probability),
            "pressures": Map::from_iter(pressures),
            "rates": Map::from_iter(rates),
            "unserved": Value::from_iter(unserved.map(|(node, _)| &*node.name)),
            "unserved_demand": state.unserved_demand,
        })
    });
    let customers = report.customers.iter().map(|customer| {
        let fate = &report.fates[customer.fate];
        json!({
            "name": nodes[customer.node].name,
            "availability": fate.availability,
            "downtime": fate.downtime,
            "unsold": customer.unsold,
            "probability_unserved": fate.risk[span.clone()],
        })
    });
    let targets = report.targets.iter().map(|target| {
        json!({
            "supply": nodes[target.supply].name,
            "load": report.loads[target.load],
            "setup": report.setups[target.setup].name,
            "pressure": target.pressure,
        })
    });
    json!({
        "method": report.method,
        "seed": seed,
        "horizon": report.topology.horizon,
        "times": report.times[span.clone()],
        "unserved_nodes": report.unserved_nodes[span.clone()],
        "unserved_demand": report.unserved_demand[span.clone()],
        "unsold": report.impact.unsold,
        "downtime": report.impact.downtime,
        "situations": Value::from_iter(situations),
        "nodes": Value::from_iter(customers),
        "regulation_targets": Value::from_iter(targets),
    })
}

pub fn ranking(pipes: &[Variant], horizon: f64, seed: Option<u64>) -> Value {
    let pipes = pipes.iter().map(|pipe| {
        json!({
            "name": pipe.value,
            "method": pipe.method,
            "unsold": pipe.impact.map(|impact| impact.unsold),
            "downtime": pipe.impact.map(|impact| impact.downtime),
            "error": pipe.error,
        })
    });
    json!({ "seed": seed, "horizon": horizon, "pipes": Value::from_iter(pipes) })
}
