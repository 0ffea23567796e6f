//! The cone of influence: the part of a net on which a query can depend.
//!
//! What lies outside keeps its number and does nothing, so expressions and seeds mean the same with or without it.

use std::borrow::Cow;
use std::sync::Arc;

use smallvec::SmallVec;

use crate::model::{Delay, Expr, Flow, Instance, Net, Transition, Variable};

/// For each place, tank, transition and flow, in that order, whether it is inside.
pub struct Cone {
    inside: SmallVec<[bool; 64]>,
    /// Where the tanks, the transitions and the flows start.
    starts: [usize; 3],
    is_whole: bool,
}

impl Cone {
    pub fn new(instance: &Instance) -> Self {
        let net = &instance.net;
        let (tanks, transitions) = (net.places.len(), net.places.len() + net.tanks.len());
        let starts = [tanks, transitions, transitions + net.transitions.len()];
        let mut cone =
            Self { inside: SmallVec::from_elem(false, starts[2] + net.flows.len()), starts, is_whole: false };
        instance.query.iter().flat_map(|query| query.expressions()).for_each(|expr| cone.read(net, expr));
        // A question about nothing can only be one about whether the net has a meaning.
        if instance.plant.is_some() || !cone.inside.contains(&true) {
            return Self { is_whole: true, ..cone };
        }
        if net.transitions.iter().any(Transition::is_instant) {
            endless(net).into_iter().for_each(|it| cone.add_transition(net, it));
        }
        cone.close(net);
        cone.is_whole = !cone.inside[transitions..].contains(&false)
            && (cone.has_fluid() || net.tanks.is_empty())
            && net.outlets.iter().all(|outlet| cone.inside[tanks + outlet.tank]);
        cone
    }

    fn has_fluid(&self) -> bool {
        let [tanks, transitions, flows] = self.starts;
        self.inside[tanks..transitions].contains(&true) || self.inside[flows..].contains(&true)
    }

    /// Takes in all that can change what is inside. Passes go up and down the file in turn, so few are needed.
    fn close(&mut self, net: &Net) {
        let [tanks, transitions, flows] = self.starts;
        let mut outside: SmallVec<[usize; 32]> =
            (transitions..self.inside.len() + net.outlets.len()).collect();
        for _ in 0..MOST_PASSES {
            let before = outside.len();
            outside.retain(|&mut index| {
                if let Some(transition) = net.transitions.get(index - transitions) {
                    // Borrowing a token counts, since it drops the clocks that restart.
                    let arcs = transition.inputs.iter().chain(&transition.outputs).map(|arc| arc.place);
                    let matters =
                        arcs.chain(transition.updates.iter().map(|it| it.0)).any(|it| self.inside[it]);
                    matters.then(|| self.add_transition(net, index - transitions)).is_none()
                } else if let Some(flow) = net.flows.get(index - flows) {
                    let touches =
                        flow.inputs.iter().chain(&flow.outputs).any(|arc| self.inside[tanks + arc.tank]);
                    (touches || self.inside[index]).then(|| self.add_flow(net, index - flows)).is_none()
                } else {
                    let outlet = &net.outlets[index - self.inside.len()];
                    self.inside[tanks + outlet.tank].then(|| self.read(net, &outlet.guard)).is_none()
                }
            });
            if outside.len() == before {
                return;
            }
            outside.reverse();
        }
        self.inside.fill(true);
    }

    fn add_transition(&mut self, net: &Net, index: usize) {
        let transition = &net.transitions[index];
        self.inside[self.starts[1] + index] = true;
        transition.inputs.iter().for_each(|arc| self.inside[arc.place] = true);
        for (place, update) in &transition.updates {
            self.inside[*place] = true;
            self.read(net, update);
        }
        self.read(net, &transition.guard);
        self.read(net, &transition.weight);
    }

    fn add_flow(&mut self, net: &Net, index: usize) {
        let flow = &net.flows[index];
        self.inside[self.starts[2] + index] = true;
        // A tank that is never full holds no inflow back.
        let bounded = flow.outputs.iter().filter(|arc| net.tanks[arc.tank].capacity < f64::INFINITY);
        flow.inputs.iter().chain(bounded).for_each(|arc| self.inside[self.starts[0] + arc.tank] = true);
        flow.expressions().for_each(|expr| self.read(net, expr));
    }

    #[inline]
    fn read(&mut self, net: &Net, expr: &Expr) {
        if expr.constant().is_some() {
            return;
        }
        expr.variables(&mut |variable| match variable {
            Variable::Tokens(place) => self.inside[place] = true,
            Variable::Level(tank) => self.inside[self.starts[0] + tank] = true,
            Variable::Rate(flow) => self.inside[self.starts[2] + flow] = true,
            Variable::Side(threshold) => {
                for (tank, weight) in &net.thresholds[threshold].terms {
                    self.inside[self.starts[0] + tank] = true;
                    self.read(net, weight);
                }
                self.read(net, &net.thresholds[threshold].bound);
            }
            // Any token may steer the gas network.
            Variable::Gas(_) | Variable::Plant(_) => self.inside[..self.starts[0]].fill(true),
        });
    }

    /// The instance in which nothing outside the cone happens.
    pub fn cut<'a>(&self, instance: &'a Instance) -> Cow<'a, Instance> {
        if self.is_whole {
            return Cow::Borrowed(instance);
        }
        let ([tanks, transitions, flows], mut part) = (self.starts, instance.clone());
        let net = &mut part.net;
        let transition = |(it, &inside): (&Transition, &bool)| {
            let mut kept = it.clone();
            kept.outputs.retain(|arc| self.inside[arc.place]);
            if !inside {
                (kept.delay, kept.guard) = (Delay::Timed(f64::INFINITY), Expr::ZERO);
            }
            kept
        };
        net.transitions = net.transitions.iter().zip(&self.inside[transitions..]).map(transition).collect();
        if self.has_fluid() {
            let idle = |flow: &Flow| Flow { rate: Some(Expr::ZERO), guard: Expr::ZERO, ..flow.clone() };
            let flow = |(it, &inside): (&Flow, &bool)| if inside { it.clone() } else { idle(it) };
            net.flows = net.flows.iter().zip(&self.inside[flows..]).map(flow).collect();
            net.outlets = net.outlets.iter().filter(|it| self.inside[tanks + it.tank]).cloned().collect();
        } else {
            *net = Net {
                places: net.places.clone(),
                transitions: Arc::clone(&net.transitions),
                ..Net::default()
            };
        }
        Cow::Owned(part)
    }
}

/// After this many passes the whole net is kept.
const MOST_PASSES: usize = 200;

/// The transitions without a delay or a guard that may fire for ever. They would stop time for all of the net.
fn endless(net: &Net) -> Vec<usize> {
    let is_free = |it: &Transition| it.is_instant() && it.guard == Expr::TRUE && !it.once;
    let mut suspects: Vec<usize> =
        (0..net.transitions.len()).filter(|&it| is_free(&net.transitions[it])).collect();
    for _ in 0..MOST_PASSES {
        let (mut refilled, before) = (vec![false; net.places.len()], suspects.len());
        for transition in suspects.iter().map(|&it| &net.transitions[it]) {
            let places = transition.outputs.iter().map(|arc| arc.place);
            places.chain(transition.updates.iter().map(|it| it.0)).for_each(|place| refilled[place] = true);
        }
        suspects.retain(|&it| net.transitions[it].inputs.iter().all(|arc| refilled[arc.place]));
        if suspects.len() == before {
            break;
        }
    }
    suspects
}
