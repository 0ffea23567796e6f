//! Finds the rivals in a tie that cannot affect each other, so that n of them take n steps and not 2ⁿ.
//!
//! A choice by weights is a race of exponential clocks. Groups that share nothing therefore end the same way
//! however their firings interleave, and one group can go first.

use rustc_hash::{FxHashMap, FxHashSet};

use super::firing::{InstantState, Rivals};
use super::partition::Partition;
use super::{Automaton, Side};
use crate::error::Result;
use crate::model::{Expr, Memory, Net, Variable};

/// What transitions share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Resource {
    Place(usize),
    /// The drifts of a set of connected tanks and flows.
    Fluid(usize),
    /// The gas network, which any token may steer.
    Gas,
}

/// A resource that is read; perhaps only while the levels are on a threshold, since only then do drifts matter.
type Read = (Resource, Option<usize>);

pub struct Footprints {
    reads: Vec<Vec<Read>>,
    writes: Vec<Vec<Resource>>,
    /// The transitions without a delay that read each resource.
    woken: FxHashMap<Resource, Vec<usize>>,
}

/// Tanks and then flows, joined wherever one can change another's rate.
fn fluid_parts(net: &Net) -> Partition {
    let mut parts = Partition::new(net.tanks.len() + net.flows.len());
    for (own, expr) in steering(net) {
        expr.variables(&mut |variable| match variable {
            Variable::Rate(flow) => _ = parts.join(own, net.tanks.len() + flow),
            Variable::Side(it) => {
                net.thresholds[it].terms.iter().for_each(|term| _ = parts.join(own, term.0))
            }
            _ => {}
        });
    }
    for (index, flow) in net.flows.iter().enumerate() {
        flow.inputs
            .iter()
            .chain(&flow.outputs)
            .for_each(|arc| _ = parts.join(net.tanks.len() + index, arc.tank));
    }
    parts
}

/// The expressions that set rates, each with the tank or flow that it belongs to.
fn steering(net: &Net) -> impl Iterator<Item = (usize, &Expr)> {
    let flows = net.flows.iter().zip(net.tanks.len()..);
    let flows = flows.flat_map(|(flow, own)| flow.expressions().map(move |expr| (own, expr)));
    flows.chain(net.outlets.iter().map(|outlet| (outlet.tank, &outlet.guard)))
}

fn add_reads(net: &Net, parts: &mut Partition, expr: &Expr, reads: &mut Vec<Read>) {
    expr.variables(&mut |variable| match variable {
        Variable::Tokens(place) => reads.push((Resource::Place(place), None)),
        Variable::Rate(flow) => reads.push((Resource::Fluid(parts.find(net.tanks.len() + flow)), None)),
        Variable::Side(index) => {
            let threshold = &net.thresholds[index];
            add_reads(net, parts, &threshold.bound, reads);
            for (tank, weight) in &threshold.terms {
                add_reads(net, parts, weight, reads);
                reads.push((
                    Resource::Fluid(parts.find(*tank)),
                    Some(index).filter(|_| !threshold.reads_marking()),
                ));
            }
        }
        _ => reads.push((Resource::Gas, None)),
    });
}

impl Footprints {
    fn new(net: &Net) -> Self {
        let mut parts = fluid_parts(net);
        let mut steers: FxHashMap<Resource, Vec<Resource>> = FxHashMap::default();
        for (own, expr) in steering(net) {
            let mut reads = Vec::new();
            add_reads(net, &mut parts, expr, &mut reads);
            reads
                .into_iter()
                .for_each(|(read, _)| steers.entry(read).or_default().push(Resource::Fluid(parts.find(own))));
        }
        let mut footprints = Self { reads: Vec::new(), writes: Vec::new(), woken: FxHashMap::default() };
        for (index, transition) in net.transitions.iter().enumerate() {
            let taken =
                transition.inputs.iter().map(|arc| arc.place).chain(transition.updates.iter().map(|it| it.0));
            let mut reads: Vec<Read> = taken.clone().map(|place| (Resource::Place(place), None)).collect();
            for expr in
                transition.updates.iter().map(|it| &it.1).chain([&transition.guard, &transition.weight])
            {
                add_reads(net, &mut parts, expr, &mut reads);
            }
            let places = taken.chain(transition.outputs.iter().map(|arc| arc.place));
            let written = places.map(Resource::Place).chain([Resource::Gas]);
            let steered = written.clone().filter_map(|it| steers.get(&it)).flatten().copied();
            footprints.writes.push(written.chain(steered).collect());
            for (read, _) in reads.iter().filter(|_| transition.is_instant()) {
                footprints.woken.entry(*read).or_default().push(index);
            }
            footprints.reads.push(reads);
        }
        footprints
    }

    /// `seeds`, and all that might come to fire in the same instant.
    fn active(&self, seeds: impl Iterator<Item = usize>) -> Vec<usize> {
        let (mut found, mut written) = (FxHashSet::default(), FxHashSet::default());
        let mut active: Vec<usize> = seeds.filter(|&seed| found.insert(seed)).collect();
        let mut next = 0;
        while let Some(&transition) = active.get(next) {
            let resources = self.writes[transition].iter().filter(|&&resource| written.insert(resource));
            let woken = resources.filter_map(|resource| self.woken.get(resource)).flatten();
            active.extend(woken.filter(|&&it| found.insert(it)));
            next += 1;
        }
        active
    }
}

impl Automaton<'_> {
    /// The rivals that are in conflict with the first, directly or through others.
    #[inline(always)]
    pub(super) fn contenders(&self, state: &InstantState) -> Result<Rivals> {
        let mut rivals = self.rivals(state)?;
        if rivals.len() > 1 {
            self.keep_first_group(&mut rivals, state);
        }
        Ok(rivals)
    }

    #[inline(never)]
    fn keep_first_group(&self, rivals: &mut Rivals, state: &InstantState) {
        let transitions = &self.instance.net.transitions;
        let footprints = self.footprints.get_or_init(|| Footprints::new(&self.instance.net));
        let enabled =
            self.enabled(state.mode).iter().copied().filter(|&index| transitions[index].is_instant());
        // The rivals come first, so that their positions are their numbers in the partition.
        let active = footprints.active(rivals.iter().copied().chain(enabled).chain(state.due()));
        // Whether a running clock is dropped can depend on the order of others' firings.
        let running = self.were_running(state).iter().copied();
        let watchers = running.filter(|&index| transitions[index].memory != Memory::Resume);
        let members: Vec<usize> = active.iter().copied().chain(watchers).collect();
        let mut writers: FxHashMap<Resource, Vec<usize>> = FxHashMap::default();
        for (member, &transition) in active.iter().enumerate() {
            footprints.writes[transition].iter().for_each(|it| writers.entry(*it).or_default().push(member));
        }
        let mut groups = Partition::new(members.len());
        for (member, &transition) in members.iter().enumerate() {
            for (resource, threshold) in &footprints.reads[transition] {
                let matters = threshold.is_none_or(|it| self.modes.side(state.mode, true, it) == Side::On);
                if let Some(writers) = writers.get_mut(resource).filter(|_| matters) {
                    writers.iter().for_each(|&writer| _ = groups.join(member, writer));
                    // They are one group now, so one stands for all.
                    writers.truncate(1);
                }
            }
        }
        let mut positions = 0..;
        rivals.retain(|_| positions.next().is_some_and(|position| groups.find(position) == groups.find(0)));
    }
}
