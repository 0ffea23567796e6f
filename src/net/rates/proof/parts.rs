//! Cuts a problem into parts that can be solved one after another, each as a small net of its own.

use crate::model::{Expr, Flow, Net, Variable};
use crate::net::partition::Partition;
use crate::net::rates::allocation::Problem;
use crate::net::rates::wiring::Wiring;
use crate::numeric::distinct;

/// Flows that meet in tanks at their bounds, or read each other's rates.
pub struct Part {
    /// Their numbers in the whole net.
    pub flows: Vec<usize>,
    net: Net,
    wiring: Wiring,
    nominal: Vec<f64>,
    binding: Vec<u8>,
    coefficients: Vec<f64>,
}

impl Part {
    pub fn problem(&self) -> Problem<'_> {
        let Self { net, wiring, nominal, binding, coefficients, .. } = self;
        Problem { net, wiring, nominal, binding, coefficients, state: &|_| f64::NAN }
    }
}

pub struct Parts<'a> {
    problem: &'a Problem<'a>,
    /// NaN for the flows that are still to be solved.
    pub rates: Vec<f64>,
    /// The flows of each part, at the number of the one that stands for it.
    members: Vec<Vec<usize>>,
    partition: Partition,
    /// Each of these parts reads a rate of the next.
    waiting: Vec<usize>,
    /// The flows before this one are solved.
    next: usize,
}

impl<'a> Parts<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        let (wiring, start) = (problem.wiring, problem.start_from(1.0));
        let runs = |flow: &usize| start[wiring.nominal(*flow)] > 0.0;
        let (mut partition, mut members) =
            (Partition::new(wiring.first.len()), vec![Vec::new(); wiring.first.len()]);
        for (groups, _) in wiring.groups.iter().zip(problem.binding).filter(|it| *it.1 != 0) {
            let mut flows = wiring.ports[groups[0]..groups[3]].iter().map(|port| port.flow).filter(runs);
            if let Some(first) = flows.next() {
                flows.for_each(|flow| _ = partition.join(first, flow));
            }
        }
        problem.flows().filter(runs).for_each(|flow| members[partition.find(flow)].push(flow));
        let rates = problem.flows().map(|flow| if runs(&flow) { f64::NAN } else { 0.0 }).collect();
        Self { problem, rates, members, partition, waiting: Vec::new(), next: 0 }
    }

    /// A part that reads no unsolved rates but its own.
    pub fn next_part(&mut self) -> Option<Part> {
        loop {
            let Some(&part) = self.waiting.last() else {
                self.next = (self.next..self.rates.len()).find(|&flow| self.rates[flow].is_nan())?;
                self.waiting.push(self.partition.find(self.next));
                continue;
            };
            let Some(needed) = self.needed_by(part) else {
                self.waiting.pop();
                return Some(self.extract(distinct(self.members[part].iter().copied())));
            };
            let Some(circle) = self.waiting.iter().position(|&it| it == needed) else {
                self.waiting.push(needed);
                continue;
            };
            for other in self.waiting.split_off(circle + 1) {
                self.partition.join(needed, other);
                let flows = std::mem::take(&mut self.members[other]);
                self.members[needed].extend(flows);
            }
        }
    }

    pub fn settle(&mut self, part: &Part, rates: &[f64]) {
        part.flows.iter().zip(rates).for_each(|(&flow, &rate)| self.rates[flow] = rate);
    }

    fn needed_by(&mut self, part: usize) -> Option<usize> {
        let mut needed = None;
        let flows = self.members[part].iter().map(|&flow| &self.problem.net.flows[flow]);
        for expr in flows.flat_map(|flow| flow.expressions()) {
            expr.variables(&mut |variable| {
                if let Variable::Rate(flow) = variable
                    && self.rates[flow].is_nan()
                    && self.partition.find(flow) != part
                {
                    needed = Some(self.partition.find(flow));
                }
            });
        }
        needed
    }

    fn extract(&self, flows: Vec<usize>) -> Part {
        let whole = self.problem;
        let tanks = flows.iter().flat_map(|&flow| whole.wiring.tanks_of(flow));
        let tanks = distinct(tanks.filter(|&tank| whole.binding[tank] != 0));
        let (mut own, mut nominal, mut dynamic) = (Vec::new(), Vec::new(), Vec::new());
        for (index, &number) in flows.iter().enumerate() {
            let mut flow: Flow = whole.net.flows[number].clone();
            for arcs in [&mut flow.inputs, &mut flow.outputs] {
                arcs.retain(|arc| tanks.binary_search(&arc.tank).map(|tank| arc.tank = tank).is_ok());
            }
            flow.rate.iter_mut().chain([&mut flow.guard]).for_each(|expr| self.fill_in(expr, &flows));
            let rate = match (flow.guard.constant(), flow.rate.as_ref().map_or(Some(1.0), Expr::constant)) {
                (Some(open), _) if open == 0.0 || open.is_nan() => Some(0.0),
                (Some(_), Some(rate)) => Some(rate.max(0.0)),
                _ => None,
            };
            nominal.push(rate.unwrap_or(1.0));
            dynamic.extend(rate.is_none().then_some(index));
            if rate == Some(0.0) {
                // A shut overflow is like any flow that stands still.
                (flow.rate, flow.guard) = (Some(Expr::ZERO), Expr::TRUE);
            }
            own.push(flow);
        }
        let own_tanks = tanks.iter().map(|&tank| whole.net.tanks[tank].clone()).collect();
        let net = Net { tanks: own_tanks, flows: own.into(), ..Net::default() };
        let binding = tanks.iter().map(|&tank| whole.binding[tank]).collect();
        let coefficients = tanks.iter().map(|&tank| whole.coefficients[tank]).collect();
        Part { flows, wiring: Wiring::new(&net, dynamic), net, nominal, binding, coefficients }
    }

    /// Makes a constant of all that an expression reads, but for the rates of `flows`.
    fn fill_in(&self, expr: &mut Expr, flows: &[usize]) {
        expr.operands_mut().iter_mut().for_each(|operand| self.fill_in(operand, flows));
        *expr = match std::mem::replace(expr, Expr::ZERO) {
            Expr::Variable(Variable::Rate(flow)) => match flows.binary_search(&flow) {
                Ok(own) => Expr::Variable(Variable::Rate(own)),
                Err(_) => Expr::Constant(self.rates[flow]),
            },
            Expr::Variable(variable) => Expr::Constant((self.problem.state)(variable)),
            other => other.folded(),
        };
    }
}
