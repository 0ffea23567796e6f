//! Answers readings of the network, solving it once for each set of boundary conditions.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::State;
use super::hydraulics::{self, Conditions, Fluid, Friction};
use crate::error::{Diagnostic, Error, ErrorKind, Result, list};
use crate::model::network::{Network, Quantity, too_rough};
use crate::model::{GasReading, Instance, Variable};
use crate::note::Note;
use crate::numeric::digits::decimal;
use crate::reason::Reason;

/// How many nodes and pipes the kept states may have in all. Beyond that they are solved again.
const REMEMBERED: usize = 20_000_000;

/// The values of a network's inputs.
#[derive(Clone, Debug, PartialEq)]
pub struct Boundary(pub Vec<f64>);

// No input is NaN or -0.
impl Eq for Boundary {}

impl Hash for Boundary {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.iter().for_each(|value| value.to_bits().hash(hasher));
    }
}

pub struct Solver<'a> {
    instance: &'a Instance,
    network: &'a Network,
    states: FxHashMap<Boundary, Arc<State>>,
    targets: FxHashMap<(Boundary, usize), f64>,
    /// The nodes that had a pressure below 0 in some state, and the lowest of those.
    below_zero: BTreeSet<usize>,
    lowest: f64,
    /// The supplies that took gas in, in some state.
    backflow: BTreeSet<usize>,
}

impl<'a> Solver<'a> {
    /// `None` for a model without a gas network.
    pub fn new(instance: &'a Instance) -> Option<Self> {
        Some(Self {
            instance,
            network: instance.network.as_ref()?,
            states: FxHashMap::default(),
            targets: FxHashMap::default(),
            below_zero: BTreeSet::new(),
            lowest: 0.0,
            backflow: BTreeSet::new(),
        })
    }

    pub fn network(&self) -> &'a Network {
        self.network
    }

    /// A reading in the marking `tokens`. An offline node reads as pressure 0.
    pub fn read(&mut self, reading: GasReading, tokens: &[u32]) -> Result<f64> {
        // Leaves the hydraulics out of the page's small edition.
        if cfg!(first_screen) {
            return Err(Reason::Missing.into());
        }
        let boundary = self.boundary(tokens)?;
        let first_supply = self.network.first_supply;
        Ok(match reading {
            GasReading::Pressure(node) => self.state(&boundary)?.pressures[node].unwrap_or(0.0),
            GasReading::SupplyPressure(supply) => {
                self.network.nodes[first_supply + supply].supply.map_or(0.0, |it| it.value(&boundary.0))
            }
            GasReading::Rate(pipe) => self.state(&boundary)?.rates[pipe],
            GasReading::Served(node) => f64::from(!self.state(&boundary)?.status[node].is_unserved()),
            GasReading::UnservedNodes => self.state(&boundary)?.unserved_nodes,
            GasReading::UnservedDemand => self.state(&boundary)?.unserved_demand,
            GasReading::RegulationTarget(supply) => {
                self.regulation_target(boundary, first_supply + supply)?
            }
        })
    }

    /// What is worth knowing about the states that were read so far.
    pub fn notes(&self) -> Vec<Note> {
        let named = |nodes: &BTreeSet<usize>| (!nodes.is_empty()).then(|| self.names(nodes.iter().copied()));
        let below_zero =
            named(&self.below_zero).map(|nodes| Note::PressureBelowZero { nodes, lowest: self.lowest });
        below_zero
            .into_iter()
            .chain(named(&self.backflow).map(|supplies| Note::Backflow { supplies }))
            .collect()
    }

    pub fn boundary(&self, tokens: &[u32]) -> Result<Boundary> {
        let state =
            |variable| if let Variable::Tokens(place) = variable { tokens[place].into() } else { f64::NAN };
        let values = self.network.inputs.iter().map(|input| {
            input.admit(input.value.eval(&state)).map_err(|error| {
                let mut places = BTreeSet::new();
                input.value.variables(&mut |variable| {
                    if let Variable::Tokens(place) = variable {
                        places.insert(place);
                    }
                });
                let name = |place: usize| self.instance.name(self.instance.net.places[place].declaration);
                let held: Vec<_> =
                    places.iter().map(|&it| format!("{} = {}", name(it), tokens[it])).collect();
                let hint = format!("that is where {}", list(held.iter().map(String::as_str), "and"));
                self.instance.model.error(ErrorKind::Meaningless, vec![error.hint(hint)])
            })
        });
        values.collect::<Result<_>>().map(Boundary)
    }

    pub fn state(&mut self, boundary: &Boundary) -> Result<Arc<State>> {
        if let Some(state) = self.states.get(boundary) {
            return Ok(Arc::clone(state));
        }
        let conditions = self.conditions(boundary)?;
        let steady = hydraulics::solve(&conditions).ok_or_else(|| self.out_of_range())?;
        let state = State::new(&conditions, steady).map_err(|nodes| self.drained(&conditions, &nodes))?;
        for (node, pressure) in state.pressures.iter().enumerate() {
            if let Some(pressure) = pressure.filter(|&pressure| pressure < 0.0) {
                self.below_zero.insert(node);
                self.lowest = self.lowest.min(pressure);
            }
        }
        self.backflow.extend(state.backflow(&conditions));
        if self.states.len() * (conditions.nodes.len() + conditions.pipes.len()) > REMEMBERED {
            self.states.clear();
        }
        Ok(Arc::clone(self.states.entry(boundary.clone()).or_insert(Arc::new(state))))
    }

    /// The target of the supply that is this one of `Network::nodes`. It exists even where no state does.
    pub fn regulation_target(&mut self, boundary: Boundary, supply: usize) -> Result<f64> {
        let key = (boundary, supply);
        if let Some(&target) = self.targets.get(&key) {
            return Ok(target);
        }
        let target = hydraulics::regulation_target(&self.conditions(&key.0)?, supply);
        let target = target.ok_or_else(|| self.out_of_range())?;
        if self.targets.len() * self.network.inputs.len() > REMEMBERED {
            self.targets.clear();
        }
        Ok(*self.targets.entry(key).or_insert(target))
    }

    fn conditions(&self, boundary: &Boundary) -> Result<Conditions> {
        let Network { gas, nodes, pipes, .. } = self.network;
        let value = |quantity: Quantity| quantity.value(&boundary.0);
        let fluid = Fluid {
            density: value(gas.density),
            viscosity: value(gas.viscosity),
            temperature: value(gas.temperature),
        };
        let nodes = nodes.iter().map(|node| hydraulics::Node {
            supply: node.supply.map(value),
            demand: node.demand.map_or(0.0, value),
            needs: node.needs.map(value),
            tolerates: node.tolerates.map(value),
        });
        let pipes = pipes.iter().map(|pipe| {
            let (diameter, roughness) = (value(pipe.diameter), value(pipe.roughness));
            if let Some(error) = too_rough(diameter, roughness) {
                return Err(self.instance.error(ErrorKind::Meaningless, pipe.declaration, error));
            }
            let friction = Friction::new(fluid, value(pipe.length), diameter, roughness);
            Ok(hydraulics::Pipe { from: pipe.from, to: pipe.to, open: value(pipe.open) != 0.0, friction })
        });
        Ok(Conditions { nodes: nodes.collect(), pipes: pipes.collect::<Result<_>>()? })
    }

    fn names(&self, nodes: impl Iterator<Item = usize>) -> String {
        list(nodes.map(|node| self.instance.name(self.network.nodes[node].declaration)), "and")
    }

    fn drained(&self, conditions: &Conditions, nodes: &[usize]) -> Error {
        let shut = self.network.pipes.iter().zip(&conditions.pipes).filter(|(_, pipe)| !pipe.open);
        let shut = list(shut.map(|(pipe, _)| self.instance.name(pipe.declaration)), "and");
        let demand = decimal(conditions.nodes.iter().map(|node| node.demand).sum());
        let message = format!(
            "the network has no steady state{}: its pipes cannot carry {demand} Sm³/h, and no pressure is left at {}",
            if shut.is_empty() { String::new() } else { format!(" with {shut} shut") },
            self.names(nodes.iter().copied()),
        );
        let hint = "lower the demand, raise the supply's pressure or widen the pipes";
        let declaration = self.network.nodes[nodes[0]].declaration;
        self.instance.error(ErrorKind::Meaningless, declaration, Diagnostic::error(message).hint(hint))
    }

    fn out_of_range(&self) -> Error {
        let error =
            Diagnostic::error("the network's numbers are too far apart for its steady state to be found")
                .hint("check the units: metres, mbar, Sm³/h, kg/Sm³ and Pa·s");
        match self.network.pipes.first() {
            Some(pipe) => self.instance.error(ErrorKind::Meaningless, pipe.declaration, error),
            None => Error::new(ErrorKind::Meaningless, error),
        }
    }
}
