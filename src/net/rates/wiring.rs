//! Tanks and flows as flat lists of ports, which is what adaptation walks over.

use std::ops::Range;

use crate::model::{Expr, FluidArc, Net, Variable};
use crate::net::motion::{EMPTY, FULL};
use crate::net::partition::Partition;

/// Where a flow meets a tank.
#[derive(Clone, Copy)]
pub struct Port {
    pub tank: usize,
    pub flow: usize,
    pub weight: f64,
    /// The weight, negative where the flow drains the tank.
    pub gain: f64,
    pub priority: f64,
    pub share: f64,
    /// Whether this is where an overflow enters its target.
    pub spills: bool,
    /// The flow's other port, or the index of ∞ if it has none. `MANY` if it has several.
    partner: usize,
}

const MANY: usize = usize::MAX;

pub struct Wiring {
    /// By tank, then by group, then by falling priority.
    pub ports: Vec<Port>,
    /// For each tank, where its inflows, outflows and overflows start, and where they end.
    pub groups: Vec<[usize; 4]>,
    /// The ports of each flow, which start at `starts[flow]`.
    by_flow: Vec<usize>,
    starts: Vec<usize>,
    pub dynamic: Vec<usize>,
    /// For each tank, the bounds at which it has flows to cut.
    pub able: Vec<u8>,
    /// Whether there would be a loop with every tank at a bound.
    pub has_loop: bool,
}

impl Wiring {
    pub fn new(net: &Net) -> Self {
        let (ports, groups) = sorted_ports(net);
        let mut starts = Vec::with_capacity(net.flows.len() + 1);
        let mut total = 0;
        starts.extend(net.flows.iter().map(|flow| {
            total += flow.inputs.len() + flow.outputs.len();
            total
        }));
        starts.push(total);
        let mut by_flow = vec![0; ports.len()];
        for (index, port) in ports.iter().enumerate() {
            starts[port.flow] -= 1;
            by_flow[starts[port.flow]] = index;
        }
        let reads_rates = |expr: &Expr| expr.reads(&|variable| matches!(variable, Variable::Rate(_)));
        let is_dynamic = |&flow: &usize| {
            reads_rates(&net.flows[flow].guard) || net.flows[flow].rate.as_ref().is_some_and(reads_rates)
        };
        let dynamic = (0..net.flows.len()).filter(is_dynamic).collect();
        let able = groups.iter().zip(&net.tanks).map(|(&[inflows, outflows, overflows, _], tank)| {
            EMPTY * u8::from(outflows < overflows)
                + FULL * u8::from(inflows < outflows && tank.capacity.is_finite())
        });
        let able = able.collect();
        let mut wiring = Self { ports, groups, by_flow, starts, dynamic, able, has_loop: false };
        let mut parts = Partition::new(net.tanks.len());
        for flow in 0..net.flows.len() {
            match wiring.by_flow[wiring.span(flow)] {
                [only] => wiring.ports[only].partner = wiring.ports.len() + net.flows.len(),
                [a, b] => (wiring.ports[a].partner, wiring.ports[b].partner) = (b, a),
                _ => {}
            }
            wiring.has_loop |= wiring.closes_loop(flow, &mut parts, |tank| wiring.able[tank] != 0);
        }
        wiring
    }

    fn span(&self, flow: usize) -> Range<usize> {
        self.starts[flow]..self.starts[flow + 1]
    }

    #[inline]
    pub fn ports_of(&self, flow: usize) -> &[usize] {
        &self.by_flow[self.span(flow)]
    }

    /// The index of a flow's nominal rate among the values.
    #[inline]
    pub fn nominal(&self, flow: usize) -> usize {
        self.ports.len() + flow
    }

    /// The flow that a grant or a nominal rate belongs to.
    #[inline]
    pub fn flow_of(&self, variable: usize) -> usize {
        self.ports.get(variable).map_or_else(|| variable - self.ports.len(), |port| port.flow)
    }

    /// The tanks that read a grant or a nominal rate.
    #[inline]
    pub fn listeners(&self, variable: usize) -> impl Iterator<Item = usize> {
        let ports = self.ports_of(self.flow_of(variable)).iter().filter(move |&&port| port != variable);
        ports.map(|&port| self.ports[port].tank)
    }

    /// The least that a flow is granted at its other ports.
    #[inline]
    pub fn elsewhere(&self, port: usize, values: &[f64]) -> f64 {
        values.get(self.ports[port].partner).copied().unwrap_or_else(|| self.least_of_many(port, values))
    }

    #[cold]
    fn least_of_many(&self, port: usize, values: &[f64]) -> f64 {
        let others = self.ports_of(self.ports[port].flow).iter().filter(|&&other| other != port);
        others.fold(f64::INFINITY, |rate, &other| least(rate, values[other]))
    }

    /// The rate that a flow would have if this port did not hold it back.
    #[inline]
    pub fn demand(&self, port: usize, values: &[f64]) -> f64 {
        least(values[self.nominal(self.ports[port].flow)], self.elsewhere(port, values))
    }

    #[inline]
    pub fn rate(&self, flow: usize, values: &[f64]) -> f64 {
        self.ports_of(flow).iter().fold(values[self.nominal(flow)], |rate, &port| least(rate, values[port]))
    }

    fn closes_loop(&self, flow: usize, parts: &mut Partition, counts: impl Fn(usize) -> bool) -> bool {
        let mut tanks =
            self.ports_of(flow).iter().map(|&port| self.ports[port].tank).filter(|&tank| counts(tank));
        tanks.next().is_some_and(|first| tanks.any(|tank| !parts.bridge(first, tank)))
    }

    /// Whether the running flows join the binding tanks in a loop, whatever their directions.
    pub fn find_loop(&self, parts: &mut Partition, nominal: &[f64], binding: &[u8]) -> bool {
        parts.reset();
        (0..nominal.len())
            .any(|flow| nominal[flow] > 0.0 && self.closes_loop(flow, parts, |tank| binding[tank] != 0))
    }
}

/// Cheaper than `f64::min`, as no value here is NaN.
#[inline]
pub fn least(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// Calls `visit` with each arc's flow and group, from the last flow to the first.
fn each_arc(net: &Net, mut visit: impl FnMut(usize, &FluidArc, usize)) {
    for (index, flow) in net.flows.iter().enumerate().rev() {
        flow.outputs.iter().for_each(|arc| visit(index, arc, 0));
        flow.inputs.iter().for_each(|arc| visit(index, arc, if flow.rate.is_some() { 1 } else { 2 }));
    }
}

fn sorted_ports(net: &Net) -> (Vec<Port>, Vec<[usize; 4]>) {
    // A counting sort: first the size of each group, then where it ends, and in the end where it starts.
    let mut groups = vec![[0; 4]; net.tanks.len()];
    each_arc(net, |_, arc, group| groups[arc.tank][group] += 1);
    let mut total = 0;
    for size in groups.as_flattened_mut() {
        total += *size;
        *size = total;
    }
    let blank = Port {
        tank: 0,
        flow: 0,
        weight: 0.0,
        gain: 0.0,
        priority: 0.0,
        share: 0.0,
        spills: false,
        partner: MANY,
    };
    let (mut ports, mut ranked) = (vec![blank; total], false);
    each_arc(net, |flow, &FluidArc { tank, weight, priority, share }, group| {
        groups[tank][group] -= 1;
        let gain = if group == 0 { weight } else { -weight };
        let spills = group == 0 && net.flows[flow].rate.is_none();
        ports[groups[tank][group]] =
            Port { tank, flow, weight, gain, priority, share, spills, partner: MANY };
        ranked |= priority != 0.0;
    });
    for bounds in groups.iter().filter(|_| ranked).flat_map(|group| group.windows(2)) {
        ports[bounds[0]..bounds[1]].sort_by(|a, b| b.priority.total_cmp(&a.priority));
    }
    (ports, groups)
}
