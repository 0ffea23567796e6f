//! The impact of the failure for other values of one parameter, such as every pipe that could fail.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use serde::Serialize;

use super::Occupied;
use super::report::Impact;
use super::solver;
use crate::error::{Error, Result};
use crate::language::Kind;
use crate::method::Method;
use crate::model::{Instance, Model, Net, Variable};
use crate::study::{Study, parallel};

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Variant {
    pub value: String,
    /// These two are missing where there is an `error`.
    pub impact: Option<Impact>,
    pub method: Option<Method>,
    pub error: Option<String>,
}

impl Study {
    /// The impact for each of `values`, all up to the horizon of `instance`.
    ///
    /// One without an answer does not keep the others from theirs.
    pub(crate) fn gas_variants(
        &self,
        instance: &Instance,
        parameter: &str,
        values: &[String],
    ) -> Result<Vec<Variant>> {
        solver(instance)?;
        self.model().parameter(parameter)?;
        // Where the procedure is the same for all, only the steady states differ.
        let is_shared = !reads_network(&instance.net) && !reaches_net(self.model(), parameter);
        let shared = is_shared.then(|| self.occupancy(instance, &[instance.horizon])).transpose()?;
        let done = AtomicUsize::new(0);
        parallel::map(values.len(), self.options.thread_count(), &|i| {
            let (value, outcome) =
                (values[i].clone(), self.variant(parameter, &values[i], instance.horizon, shared.as_ref()));
            (self.progress)((done.fetch_add(1, Relaxed) + 1) as f64 / values.len() as f64);
            Ok::<_, Error>(match outcome {
                Ok((impact, method)) => {
                    Variant { value, impact: Some(impact), method: Some(method), error: None }
                }
                Err(error) => {
                    Variant { value, impact: None, method: None, error: Some(error.message().to_owned()) }
                }
            })
        })
    }

    fn variant(
        &self,
        parameter: &str,
        value: &str,
        horizon: f64,
        shared: Option<&Occupied>,
    ) -> Result<(Impact, Method)> {
        let mut values = self.values().clone();
        self.model().set(&mut values, parameter, value)?;
        let instance = Instance { horizon, ..self.model().instantiate(&values, None)? };
        match shared {
            Some(shared) => impact(&instance, shared),
            None => impact(&instance, &self.occupancy(&instance, &[horizon])?),
        }
    }
}

fn impact(instance: &Instance, (occupancy, method, _): &Occupied) -> Result<(Impact, Method)> {
    let mut solver = solver(instance)?;
    let (mut demand, mut nodes) = (Vec::new(), Vec::new());
    for marking in &occupancy.markings {
        let state = solver.state(&solver.boundary(&marking.tokens)?)?;
        demand.push(state.unserved_demand);
        nodes.push(state.unserved_nodes);
    }
    Ok((Impact { unsold: occupancy.accumulated(&demand), downtime: occupancy.accumulated(&nodes) }, *method))
}

fn reads_network(net: &Net) -> bool {
    let transitions = net.transitions.iter().flat_map(|transition| {
        [&transition.guard, &transition.weight].into_iter().chain(transition.updates.iter().map(|(_, to)| to))
    });
    let flows = net.flows.iter().flat_map(|flow| flow.expressions());
    let outlets = net.outlets.iter().map(|outlet| &outlet.guard);
    let thresholds =
        net.thresholds.iter().flat_map(|it| it.terms.iter().map(|(_, weight)| weight).chain([&it.bound]));
    let mut expressions = transitions.chain(flows).chain(outlets).chain(thresholds);
    expressions.any(|expression| expression.reads(&|variable| matches!(variable, Variable::Gas(_))))
}

/// Whether anything but the network and the checks names `parameter`.
fn reaches_net(model: &Model, parameter: &str) -> bool {
    let apart = [Kind::Gas, Kind::Supply, Kind::Node, Kind::Pipe, Kind::Outage, Kind::Check];
    model.declarations().iter().any(|it| !apart.contains(&it.kind) && it.reads(parameter))
}
