//! What a network consists of, whatever its state.

use serde::Serialize;

use super::solver;
use crate::error::Result;
use crate::language::Kind;
use crate::model::Instance;
use crate::study::Study;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Topology {
    pub nodes: Vec<Node>,
    pub pipes: Vec<Pipe>,
    pub failing: Option<Failing>,
    /// The time up to which shortages are added up.
    pub horizon: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Supply,
    /// A node with a `demand`.
    Load,
    Junction,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "GasNode"))]
pub struct Node {
    pub name: String,
    pub role: Role,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Pipe {
    pub name: String,
    pub from: usize,
    pub to: usize,
}

/// The first parameter that an outage names: the pipe that fails.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Failing {
    pub parameter: String,
    pub chosen: String,
    pub choices: Vec<String>,
}

impl Study {
    pub(crate) fn gas_topology(&self, instance: &Instance) -> Result<Topology> {
        let network = solver(instance)?.network();
        let nodes = network.nodes.iter().map(|node| Node {
            name: instance.name(node.declaration).to_owned(),
            role: match (node.supply, node.demand) {
                (Some(_), _) => Role::Supply,
                (_, Some(_)) => Role::Load,
                _ => Role::Junction,
            },
        });
        let pipes = network.pipes.iter().map(|pipe| Pipe {
            name: instance.name(pipe.declaration).to_owned(),
            from: pipe.from,
            to: pipe.to,
        });
        let (failing, horizon) = (self.failing(), instance.horizon);
        Ok(Topology { nodes: nodes.collect(), pipes: pipes.collect(), failing, horizon })
    }

    fn failing(&self) -> Option<Failing> {
        let model = self.model();
        let named =
            model.family(Kind::Outage).iter().flat_map(|&outage| &model.declarations()[outage].inputs);
        let found = named.filter_map(|arc| model.find(&arc.name.text));
        let index = found
            .filter(|&it| model.declarations()[it].kind == Kind::Param)
            .map(|it| model.index(it))
            .next()?;
        let parameter = &model.parameters()[index];
        let chosen = parameter.choices.get(model.value(self.values(), index) as usize)?.clone();
        Some(Failing { parameter: parameter.name.clone(), chosen, choices: parameter.choices.clone() })
    }
}
