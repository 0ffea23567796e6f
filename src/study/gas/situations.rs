//! Sorts the markings by what they mean for the network.
//!
//! A *load* is one value for each demand, a *setup* one value for each other option, and a *situation* a load
//! on a setup. They are the rows, columns and cells of the paper's tables.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::engines::Occupancy;
use crate::error::Result;
use crate::gas::{Boundary, Solver};
use crate::model::network::{Network, Quantity};
use crate::model::{Instance, Variable};
use crate::numeric::Sort;
use crate::numeric::digits::significant;

/// A name lists this many pipes or supplies at most.
const MOST_NAMED: usize = 3;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Setup {
    /// Such as "R12 shut, 46 mbar".
    pub name: String,
    pub shut: Vec<usize>,
}

pub struct Grid {
    /// The heaviest first.
    pub loads: Vec<String>,
    /// In the order in which the net can first reach them.
    pub setups: Vec<Setup>,
    /// The load and the setup of each marking.
    pub cells: Vec<(usize, usize)>,
    boundaries: Vec<Boundary>,
    /// For each input, whether it is a demand.
    is_demand: Vec<bool>,
    /// A marking with each load, and one with each setup.
    load_markings: Vec<usize>,
    setup_markings: Vec<usize>,
}

impl Grid {
    pub fn new(instance: &Instance, solver: &Solver, occupancy: &Occupancy) -> Result<Self> {
        let (network, markings) = (solver.network(), &occupancy.markings);
        let boundaries = markings.iter().map(|it| solver.boundary(&it.tokens)).collect::<Result<Vec<_>>>()?;
        let mut is_demand = vec![false; network.inputs.len()];
        for node in &network.nodes {
            if let Some(Quantity::Input(input)) = node.demand {
                is_demand[input] = true;
            }
        }
        let total = |marking: usize| -> f64 {
            network
                .nodes
                .iter()
                .filter_map(|node| node.demand)
                .map(|it| it.value(&boundaries[marking].0))
                .sum()
        };
        let onset = |marking: usize| {
            let probability = &markings[marking].probability;
            probability.iter().position(|&p| p > 1e-12).unwrap_or(probability.len()) as f64
        };
        let (load_markings, loads) =
            group(&boundaries, &|input| is_demand[input], &|marking| -total(marking));
        let (setup_markings, setups) = group(&boundaries, &|input| !is_demand[input], &onset);

        let held = |marking: usize, demands: bool| {
            held(instance, network, &markings[marking].tokens, &|input| is_demand[input] == demands)
        };
        let load_name = |&marking: &usize| match held(marking, true) {
            places if places.is_empty() => format!("{} Sm³/h", significant(total(marking), 6)),
            places if places.contains('=') || places.to_lowercase().contains("load") => places,
            places => format!("{places} load"),
        };
        let alike: Vec<_> = setup_markings.iter().map(|&marking| &boundaries[marking]).collect();
        let mut named = name_setups(instance, network, &alike);
        let mut uses: FxHashMap<String, usize> = FxHashMap::default();
        named.iter().for_each(|setup| *uses.entry(setup.name.clone()).or_default() += 1);
        for (setup, &marking) in
            named.iter_mut().zip(&setup_markings).filter(|(setup, _)| uses[&setup.name] > 1)
        {
            let places = held(marking, false);
            if !places.is_empty() {
                setup.name = format!("{}, {places}", setup.name);
            }
        }
        Ok(Self {
            loads: load_markings.iter().map(load_name).collect(),
            setups: named,
            cells: loads.into_iter().zip(setups).collect(),
            boundaries,
            is_demand,
            load_markings,
            setup_markings,
        })
    }

    /// The boundary conditions of a situation, whether or not the net reaches it.
    pub fn boundary(&self, load: usize, setup: usize) -> Boundary {
        let source =
            |is_demand| if is_demand { self.load_markings[load] } else { self.setup_markings[setup] };
        Boundary(self.is_demand.iter().enumerate().map(|(i, &it)| self.boundaries[source(it)].0[i]).collect())
    }

    pub fn name(&self, load: usize, setup: usize) -> String {
        let setup = &self.setups[setup].name;
        if self.loads.len() > 1 { format!("{setup}, {}", self.loads[load]) } else { setup.clone() }
    }
}

/// Groups the markings by the inputs that `counts`, in ascending `rank` of each group's least marking. Gives
/// that marking for each group, and the group of each marking.
fn group(
    boundaries: &[Boundary],
    counts: &dyn Fn(usize) -> bool,
    rank: &dyn Fn(usize) -> f64,
) -> (Vec<usize>, Vec<usize>) {
    let mut order: Vec<(f64, usize)> =
        (0..boundaries.len()).map(|marking| (rank(marking), marking)).collect();
    order.order_by(|a, b| a.0.total_cmp(&b.0));
    let mut numbers = FxHashMap::default();
    let (mut firsts, mut groups) = (Vec::new(), vec![0; boundaries.len()]);
    for (_, marking) in order {
        let values = boundaries[marking].0.iter().enumerate().filter(|(input, _)| counts(*input));
        groups[marking] =
            *numbers.entry(Boundary(values.map(|(_, &value)| value).collect())).or_insert_with(|| {
                firsts.push(marking);
                firsts.len() - 1
            });
    }
    (firsts, groups)
}

/// The places that hold tokens, among those that the inputs read which `counts`.
fn held(instance: &Instance, network: &Network, tokens: &[u32], counts: &dyn Fn(usize) -> bool) -> String {
    let mut places = BTreeSet::new();
    for (_, input) in network.inputs.iter().enumerate().filter(|(input, _)| counts(*input)) {
        input.value.variables(&mut |variable| {
            if let Variable::Tokens(place) = variable {
                places.insert(place);
            }
        });
    }
    let words = places.into_iter().filter(|&place| tokens[place] > 0).map(|place| {
        let name = instance.name(instance.net.places[place].declaration);
        if tokens[place] == 1 { name.to_owned() } else { format!("{name} = {}", tokens[place]) }
    });
    words.collect::<Vec<_>>().join(" + ")
}

fn name_setups(instance: &Instance, network: &Network, setups: &[&Boundary]) -> Vec<Setup> {
    let supplies = &network.nodes[network.first_supply..];
    let varies =
        |pressure: Quantity| setups.iter().any(|it| pressure.value(&it.0) != pressure.value(&setups[0].0));
    let telling = supplies.iter().filter_map(|node| Some((instance.name(node.declaration), node.supply?)));
    let telling: Vec<_> =
        telling.filter(|&(_, it)| supplies.len() == 1 || varies(it)).take(MOST_NAMED).collect();
    let setup = |boundary: &&Boundary| {
        let pipes = 0..network.pipes.len();
        let shut: Vec<_> = pipes.filter(|&pipe| network.pipes[pipe].open.value(&boundary.0) == 0.0).collect();
        let names = shut.iter().map(|&pipe| instance.name(network.pipes[pipe].declaration));
        let mut parts = vec![match shut.len() {
            0 => "All open".to_owned(),
            1..=MOST_NAMED => format!("{} shut", names.collect::<Vec<_>>().join(" + ")),
            many => format!("{many} pipes shut"),
        }];
        parts.extend(telling.iter().map(|(name, pressure)| {
            let pressure = significant(pressure.value(&boundary.0), 6);
            if supplies.len() == 1 {
                format!("{pressure} mbar")
            } else {
                format!("{name} at {pressure} mbar")
            }
        }));
        Setup { name: parts.join(", "), shut }
    };
    setups.iter().map(setup).collect()
}
