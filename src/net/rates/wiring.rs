//! Tanks and flows as flat lists of ports, which is what adaptation walks over.

use crate::model::{FluidArc, Net};
use crate::net::key::{EMPTY, FULL};
use crate::net::partition::Partition;
use crate::numeric::Sort;

/// Where a flow meets a tank.
#[derive(Clone, Copy, Default)]
pub struct Port {
    pub tank: usize,
    pub flow: usize,
    /// The index of the flow's nominal rate among the values.
    pub nominal: usize,
    pub weight: f64,
    /// The weight, negative where the flow drains the tank.
    pub gain: f64,
    pub priority: f64,
    pub share: f64,
    /// Whether this is where an overflow enters its target.
    pub spills: bool,
    /// The flow's next port. After its last comes the index of ∞.
    pub next: usize,
    /// The flow's other port, or the index of ∞ if it has none. `MANY` if it has several.
    partner: usize,
}

const MANY: usize = usize::MAX;

pub struct Wiring {
    /// By tank, then by group, then by falling priority.
    pub ports: Vec<Port>,
    /// For each tank, where its inflows, outflows and overflows start, and where they end.
    pub groups: Vec<[usize; 4]>,
    /// The first port of each flow.
    pub first: Vec<usize>,
    pub dynamic: Vec<usize>,
    /// The flows that may lie on a loop of tanks at their bounds.
    looping: Vec<usize>,
}

impl Wiring {
    pub fn new(net: &Net, dynamic: Vec<usize>) -> Self {
        let (mut ports, groups) = sorted_ports(net);
        let infinity = ports.len() + net.flows.len();
        let mut first = vec![infinity; net.flows.len()];
        for index in (0..ports.len()).rev() {
            let next = std::mem::replace(&mut first[ports[index].flow], index);
            ports[index].next = next;
            if ports[index].partner != MANY {
                ports[index].partner = next;
                ports.get_mut(next).into_iter().for_each(|other| other.partner = index);
            }
        }
        let mut wiring = Self { ports, groups, first, dynamic, looping: Vec::new() };
        wiring.looping = wiring.without_dead_ends(net);
        wiring
    }

    /// Peels off flows that lead nowhere, in a few passes. One that is left over only costs time.
    fn without_dead_ends(&self, net: &Net) -> Vec<usize> {
        let joins = |flow: &usize| self.ports_of(*flow).nth(1).is_some();
        let mut flows: Vec<usize> = (0..self.first.len()).filter(joins).collect();
        let mut degrees = vec![0isize; if flows.is_empty() { 0 } else { net.tanks.len() }];
        for tank in flows.iter().flat_map(|&flow| self.tanks_of(flow)) {
            degrees[tank] += isize::from(self.bounds_with_flows(net, tank) != 0);
        }
        for _ in 0..4 {
            flows.retain(|&flow| {
                let goes_on = self.tanks_of(flow).filter(|&tank| degrees[tank] > 1).nth(1).is_some();
                if !goes_on {
                    self.tanks_of(flow).for_each(|tank| degrees[tank] -= 1);
                }
                goes_on
            });
            flows.reverse();
        }
        flows
    }

    /// The bounds at which a tank has flows to cut.
    #[inline]
    pub fn bounds_with_flows(&self, net: &Net, tank: usize) -> u8 {
        let [inflows, outflows, overflows, _] = self.groups[tank];
        EMPTY * u8::from(outflows < overflows)
            + FULL * u8::from(inflows < outflows && net.tanks[tank].capacity < f64::INFINITY)
    }

    #[inline]
    pub fn ports_of(&self, flow: usize) -> impl Iterator<Item = usize> {
        let mut next = self.first[flow];
        std::iter::from_fn(move || self.ports.get(next).map(|port| std::mem::replace(&mut next, port.next)))
    }

    #[inline]
    pub fn tanks_of(&self, flow: usize) -> impl Iterator<Item = usize> {
        self.ports_of(flow).map(|port| self.ports[port].tank)
    }

    /// A tank's inflows, outflows or overflows, for the `group` 0, 1 or 2.
    pub fn group(&self, tank: usize, group: usize) -> &[Port] {
        &self.ports[self.groups[tank][group]..self.groups[tank][group + 1]]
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

    /// Calls `visit` for the tanks that read a grant or a nominal rate.
    #[inline(always)]
    pub fn listeners(&self, variable: usize, mut visit: impl FnMut(usize)) {
        if let Some(port) = self.ports.get(variable).filter(|port| port.partner != MANY) {
            return self.ports.get(port.partner).into_iter().for_each(|other| visit(other.tank));
        }
        let ports = self.ports_of(self.flow_of(variable)).filter(|&port| port != variable);
        ports.for_each(|port| visit(self.ports[port].tank));
    }

    /// Whether they would notice that it goes from `old` to a different `new`.
    #[inline]
    pub fn matters(&self, variable: usize, old: f64, new: f64, values: &[f64]) -> bool {
        self.ports.get(variable).is_none_or(|port| port.spills || least(old, new) < values[port.nominal])
    }

    /// The least that a flow is granted at its other ports.
    #[inline]
    pub fn elsewhere(&self, port: &Port, values: &[f64]) -> f64 {
        values.get(port.partner).copied().unwrap_or_else(|| self.least_of_many(port, values))
    }

    #[cold]
    fn least_of_many(&self, port: &Port, values: &[f64]) -> f64 {
        let others = self.ports_of(port.flow).filter(|&other| self.ports[other].next != port.next);
        others.fold(f64::INFINITY, |rate, other| least(rate, values[other]))
    }

    /// The rate that a flow would have if this port did not hold it back.
    #[inline]
    pub fn demand(&self, port: &Port, values: &[f64]) -> f64 {
        least(values[port.nominal], self.elsewhere(port, values))
    }

    pub fn rate(&self, flow: usize, values: &[f64]) -> f64 {
        self.ports_of(flow).fold(values[self.nominal(flow)], |rate, port| least(rate, values[port]))
    }

    /// Whether the running flows join the binding tanks in a loop, whatever their directions.
    #[inline]
    pub fn has_loop(&self, nominal: &[f64], binding: &[u8]) -> bool {
        let mut parts = None;
        self.looping.iter().filter(|&&flow| nominal[flow] > 0.0).any(|&flow| {
            let mut join = |a, b| parts.get_or_insert_with(|| Partition::new(binding.len())).join(a, b);
            let mut tanks = self.tanks_of(flow).filter(|&tank| binding[tank] != 0);
            tanks.next().is_some_and(|first| tanks.any(|tank| !join(first, tank)))
        })
    }
}

/// Cheaper than `f64::min`, as no value here is NaN.
#[inline]
pub fn least(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// Calls `visit` with each arc's flow and group, from the last flow to the first.
#[inline]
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
    let (mut ports, mut ranked) = (vec![Port::default(); total], false);
    each_arc(net, |flow, &FluidArc { tank, weight, priority, share }, group| {
        groups[tank][group] -= 1;
        let (gain, written) = (if group == 0 { weight } else { -weight }, &net.flows[flow]);
        let spills = group == 0 && written.rate.is_none();
        let partner = if written.inputs.len() + written.outputs.len() > 2 { MANY } else { 0 };
        ports[groups[tank][group]] = Port {
            tank,
            flow,
            nominal: total + flow,
            weight,
            gain,
            priority,
            share,
            spills,
            next: 0,
            partner,
        };
        ranked |= priority != 0.0;
    });
    for bounds in groups.iter().filter(|_| ranked).flat_map(|group| group.windows(2)) {
        ports[bounds[0]..bounds[1]].order_by(|a, b| b.priority.total_cmp(&a.priority));
    }
    (ports, groups)
}
