//! All that the paper tells about one failure: steady states, their probabilities, and availability.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::situations::{Grid, Setup};
use super::solver;
use super::topology::{Role, Topology};
use crate::engines::Occupancy;
use crate::error::Result;
use crate::gas::{Solver, State};
use crate::method::Method;
use crate::model::Instance;
use crate::note::Note;
use crate::numeric::Estimate;
use crate::numeric::digits::{round_up, rounded};
use crate::study::Study;

/// The most steps from 0 to the horizon.
const STEPS: f64 = 500.0;
/// How many pipes may be solved in all for what is only nice to have: situations that the net never reaches,
/// and regulation targets.
const SPARE_WORK: usize = 200_000;
/// About as many steady states as the target of one supply among several takes.
const STATES_PER_TARGET: usize = 10;

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Report {
    pub topology: Topology,
    pub method: Method,
    pub runs: Option<u64>,
    /// Why it was sampled, and warnings about the states that the net reaches.
    pub notes: Vec<Note>,
    /// From 0 to the horizon, or only the horizon where nothing ever changes.
    pub times: Vec<f64>,
    pub loads: Vec<String>,
    pub setups: Vec<Setup>,
    /// By load, then by setup.
    pub situations: Vec<Situation>,
    pub unserved_nodes: Vec<Estimate>,
    pub unserved_demand: Vec<Estimate>,
    pub customers: Vec<Customer>,
    pub fates: Vec<Fate>,
    pub targets: Vec<Target>,
    pub impact: Impact,
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Situation {
    pub name: String,
    pub load: usize,
    pub setup: usize,
    /// At each time. Empty where the net never gets there.
    pub probability: Vec<f64>,
    /// The mean time spent in it.
    pub duration: f64,
    pub state: State,
}

/// A node with a demand.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Customer {
    pub node: usize,
    pub fate: usize,
    pub unsold: Estimate,
}

/// What befalls all the nodes that are unserved in the same situations. A large network has few fates.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Fate {
    /// The probability of being unserved, at each time.
    pub risk: Vec<f64>,
    pub downtime: Estimate,
    /// The mean share of the time in which it is served.
    pub availability: Estimate,
}

/// A supply's regulation target in one situation.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Target {
    pub supply: usize,
    pub load: usize,
    pub setup: usize,
    pub pressure: f64,
}

/// The integrals of the unserved demand and of the number of unserved nodes.
#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Impact {
    pub unsold: Estimate,
    pub downtime: Estimate,
}

impl Study {
    /// The report at even steps up to the horizon, and also at each of `extra` that lies before it.
    pub(crate) fn gas_report(&self, instance: &Instance, extra: &[f64]) -> Result<Report> {
        let topology = self.gas_topology(instance)?;
        let times = times(instance, extra);
        let (occupancy, method, mut notes) = self.occupancy(instance, &times)?;
        let mut solver = solver(instance)?;
        let grid = Grid::new(instance, &solver, &occupancy)?;

        let mut situations = reached(&grid, &occupancy, &mut solver)?;
        notes.extend(solver.notes());
        let states: Vec<&State> = grid.cells.iter().map(|cell| &situations[cell].state).collect();
        let nodes: Vec<f64> = states.iter().map(|state| state.unserved_nodes).collect();
        let demand: Vec<f64> = states.iter().map(|state| state.unserved_demand).collect();
        let (customers, fates) = customers(&topology, &grid, &occupancy, &states, &solver);
        add_unreached(&grid, &mut solver, &mut situations);
        Ok(Report {
            method,
            runs: occupancy.runs,
            unserved_nodes: occupancy.curve(&nodes),
            unserved_demand: occupancy.curve(&demand),
            impact: Impact {
                unsold: occupancy.accumulated(&demand),
                downtime: occupancy.accumulated(&nodes),
            },
            targets: targets(&topology, &grid, &mut solver)?,
            situations: situations.into_values().collect(),
            loads: grid.loads,
            setups: grid.setups,
            topology,
            notes,
            times,
            customers,
            fates,
        })
    }
}

/// Steps of 1, 2 or 5 times a power of ten, so that whole hours are among the times.
fn times(instance: &Instance, extra: &[f64]) -> Vec<f64> {
    let horizon = instance.horizon;
    if instance.net.transitions.is_empty() {
        return vec![horizon];
    }
    let step = round_up(horizon / STEPS, &[1.0, 2.0, 5.0]);
    let even = (0..=STEPS as usize).map(|i| rounded(i as f64 * step, 12));
    let mut times: Vec<f64> =
        even.chain(extra.iter().copied()).filter(|&it| it < horizon).chain([horizon]).collect();
    times.sort_unstable_by(f64::total_cmp);
    times.dedup();
    times
}

type Situations = BTreeMap<(usize, usize), Situation>;

fn situation(grid: &Grid, (load, setup): (usize, usize), solver: &mut Solver) -> Result<Situation> {
    let state = State::clone(&*solver.state(&grid.boundary(load, setup))?);
    Ok(Situation { name: grid.name(load, setup), load, setup, probability: Vec::new(), duration: 0.0, state })
}

fn reached(grid: &Grid, occupancy: &Occupancy, solver: &mut Solver) -> Result<Situations> {
    let mut situations = Situations::new();
    for (&cell, marking) in grid.cells.iter().zip(&occupancy.markings) {
        let mut found = situations.remove(&cell).map_or_else(|| situation(grid, cell, solver), Ok)?;
        found.probability.resize(marking.probability.len(), 0.0);
        found
            .probability
            .iter_mut()
            .zip(&marking.probability)
            .for_each(|(sum, p)| *sum = (*sum + p).min(1.0));
        found.duration += marking.sojourn;
        situations.insert(cell, found);
    }
    Ok(situations)
}

/// Fills the gaps in the tables. A situation that is never reached may well have no steady state.
fn add_unreached(grid: &Grid, solver: &mut Solver, situations: &mut Situations) {
    let (loads, setups) = (grid.loads.len(), grid.setups.len());
    let size = solver.network().pipes.len().max(1000);
    if loads.saturating_mul(setups).saturating_mul(size) > SPARE_WORK {
        return;
    }
    let cells = (0..loads).flat_map(|load| (0..setups).map(move |setup| (load, setup)));
    let missing: Vec<_> = cells.filter(|cell| !situations.contains_key(cell)).collect();
    situations
        .extend(missing.into_iter().filter_map(|cell| Some((cell, situation(grid, cell, solver).ok()?))));
}

fn customers(
    topology: &Topology,
    grid: &Grid,
    occupancy: &Occupancy,
    states: &[&State],
    solver: &Solver,
) -> (Vec<Customer>, Vec<Fate>) {
    let by_load: Vec<_> = (0..grid.loads.len()).map(|load| grid.boundary(load, 0)).collect();
    let mut numbers: FxHashMap<Vec<bool>, usize> = FxHashMap::default();
    let (mut customers, mut fates) = (Vec::new(), Vec::new());
    for node in (0..topology.nodes.len()).filter(|&node| topology.nodes[node].role == Role::Load) {
        let unserved: Vec<bool> = states.iter().map(|state| state.status[node].is_unserved()).collect();
        let demand =
            |load: usize| solver.network().nodes[node].demand.map_or(0.0, |it| it.value(&by_load[load].0));
        let lost = grid
            .cells
            .iter()
            .zip(&unserved)
            .map(|(&(load, _), &unserved)| f64::from(unserved) * demand(load));
        let unsold = occupancy.accumulated(&lost.collect::<Vec<_>>());
        let fate = *numbers.entry(unserved).or_insert_with_key(|unserved| {
            fates.push(fate(occupancy, unserved));
            fates.len() - 1
        });
        customers.push(Customer { node, fate, unsold });
    }
    (customers, fates)
}

fn fate(occupancy: &Occupancy, unserved: &[bool]) -> Fate {
    let reward: Vec<f64> = unserved.iter().map(|&it| f64::from(it)).collect();
    let downtime = occupancy.accumulated(&reward);
    let share = |down: f64| 1.0 - down / occupancy.horizon;
    let availability =
        Estimate { value: share(downtime.value), low: share(downtime.high), high: share(downtime.low) };
    let risk = occupancy.curve(&reward).iter().map(|point| point.value.min(1.0)).collect();
    Fate { risk, downtime, availability: availability.probability() }
}

/// For each supply and load, in the first setup in which the failing pipe is shut.
fn targets(topology: &Topology, grid: &Grid, solver: &mut Solver) -> Result<Vec<Target>> {
    let network = solver.network();
    let supplies = network.first_supply..network.nodes.len();
    let states = if supplies.len() > 1 { supplies.len() * STATES_PER_TARGET } else { 1 };
    let work = states.saturating_mul(grid.loads.len()).saturating_mul(network.pipes.len());
    if network.nodes.iter().all(|node| node.needs.is_none()) || (states > 1 && work > SPARE_WORK) {
        return Ok(Vec::new());
    }
    let chosen = topology.failing.as_ref().map(|failing| &failing.chosen);
    let shuts_chosen =
        |setup: &Setup| setup.shut.iter().any(|&pipe| Some(&topology.pipes[pipe].name) == chosen);
    let setup = grid.setups.iter().position(shuts_chosen).unwrap_or(0);
    let cells = supplies.flat_map(|supply| (0..grid.loads.len()).map(move |load| (supply, load)));
    cells
        .map(|(supply, load)| {
            let pressure = solver.regulation_target(grid.boundary(load, setup), supply)?;
            Ok(Target { supply, load, setup, pressure })
        })
        .collect()
}
