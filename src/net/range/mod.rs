//! What a query's value can be on any run, for the runs that an engine does not follow.

pub mod span;

use span::{ANY, Span, UNIT, add, hull, multiply, span};

use crate::error::Result;
use crate::model::{Delay, Expr, GasReading, Instance, Mean, Net, PlantReading, Transition, Variable};
use crate::reason::Reason;

/// The probability with which a random transition may fire more often than is usual.
const FREAK: f64 = 1e-100;

/// The least and the most that runs of probability `lost` add to a mean up to the time `end`.
pub fn carried(instance: &Instance, mean: &Mean, end: f64, lost: f64) -> Result<Span> {
    if lost == 0.0 {
        return Ok([0.0; 2]);
    }
    let added = |probability: f64, are_usual: bool| {
        let ranges = Ranges::new(instance, end, are_usual);
        multiply([0.0, probability], total(mean, [0.0, end], &|expr| ranges.of(expr)))
    };
    let sum = add(added(lost, true), added(FREAK * instance.net.transitions.len() as f64, false));
    if (sum[1] - sum[0]).is_finite() { Ok(sum) } else { Err(Reason::Unbounded.into()) }
}

/// The values of a mean at a time in this `window`, given those `of` its expressions.
pub fn total(mean: &Mean, window: Span, of: &dyn Fn(&Expr) -> Span) -> Span {
    add(of(&mean.instant), multiply(window, mean.accumulated.as_ref().map_or([0.0; 2], of)))
}

fn most_firings(transition: &Transition, end: f64, is_usual: bool) -> f64 {
    match &transition.delay {
        _ if transition.once => 1.0,
        Delay::Timed(delay) if *delay > 0.0 => end / delay + 1.0,
        Delay::Random(distribution) if is_usual => {
            // If n delays fit, half of them are below twice their share.
            let is_freak = |&n: &f64| (4.0 * distribution.cdf(2.0 * end / n)).powf(n / 2.0) <= FREAK;
            (1..40).map(|power| 2f64.powi(power)).find(is_freak).unwrap_or(f64::INFINITY)
        }
        _ => f64::INFINITY,
    }
}

/// What each variable can be up to some time.
pub struct Ranges<'a> {
    instance: &'a Instance,
    tokens: Vec<Span>,
    levels: Vec<f64>,
    rates: Vec<f64>,
}

impl<'a> Ranges<'a> {
    /// On all runs up to `end`, or only on those that `are_usual`.
    pub fn new(instance: &'a Instance, end: f64, are_usual: bool) -> Self {
        let net = &instance.net;
        let mut tokens: Vec<Span> =
            net.places.iter().map(|it| [it.tokens, u32::MAX].map(f64::from)).collect();
        for transition in net.transitions.iter() {
            let places = transition.inputs.iter().map(|arc| arc.place);
            places.chain(transition.updates.iter().map(|it| it.0)).for_each(|place| tokens[place][0] = 0.0);
        }
        let (levels, rates) =
            (net.tanks.iter().map(|it| it.capacity).collect(), vec![f64::INFINITY; net.flows.len()]);
        let mut this = Self { instance, tokens, levels, rates };
        let mut firings: Vec<f64> =
            net.transitions.iter().map(|it| most_firings(it, end, are_usual)).collect();
        // Each round tightens bounds that already hold, so it may stop after any.
        for _ in 0..8 {
            this.tighten_tokens(net, &mut firings);
            this.tighten_fluid(net, end);
        }
        this
    }

    pub fn of(&self, expr: &Expr) -> Span {
        span(&self.instance.net, expr, &|variable| self.variable(variable))
    }

    pub fn variable(&self, variable: Variable) -> Span {
        match (variable, &self.instance.plant) {
            (Variable::Tokens(place), _) => self.tokens[place],
            (Variable::Level(tank), _) => [0.0, self.levels[tank]],
            (Variable::Rate(flow), _) => [0.0, self.rates[flow]],
            (Variable::Side(_), _) => [-1.0, 1.0],
            (Variable::Gas(GasReading::UnservedNodes | GasReading::UnservedDemand), _) => {
                [0.0, f64::INFINITY]
            }
            (Variable::Gas(GasReading::Served(_)), _) => UNIT,
            (Variable::Plant(reading), Some(plant)) => match reading {
                PlantReading::Component(_) | PlantReading::System(_) => UNIT,
                PlantReading::Working(it) | PlantReading::Failed(it) => {
                    [0.0, plant.components[it].copies.into()]
                }
                PlantReading::Cost(unit) => {
                    let counts = |it: Option<usize>| unit.is_none() || it == unit;
                    let failures = plant.components.iter().filter(|it| counts(it.unit));
                    let failures = failures.map(|it| hull([0.0, it.cost * f64::from(it.copies)]));
                    let crews = plant.units.iter().enumerate().filter(|it| counts(Some(it.0)));
                    let crews = crews.map(|(_, it)| {
                        multiply(hull([it.idle_cost, it.busy_cost]), [plant.crews(it) as f64; 2])
                    });
                    failures.chain(crews).fold([0.0; 2], add)
                }
            },
            _ => ANY,
        }
    }

    fn tighten_tokens(&mut self, net: &Net, firings: &mut [f64]) {
        // All that is ever put into each place, and into the net.
        let mut supply: Vec<f64> = net.places.iter().map(|place| f64::from(place.tokens)).collect();
        let mut total: f64 = supply.iter().sum();
        for (transition, &count) in net.transitions.iter().zip(&*firings) {
            let times = |gain: f64| if gain > 0.0 { gain * count } else { 0.0 };
            let mut gained = -transition.inputs.iter().map(|arc| f64::from(arc.weight)).sum::<f64>();
            for arc in &transition.outputs {
                supply[arc.place] += times(transition.gain(arc.place));
                gained += f64::from(arc.weight);
            }
            for (place, update) in &transition.updates {
                let own = Expr::Variable(Variable::Tokens(*place));
                let step = match update {
                    Expr::Sum(terms) if terms.first() == Some(&own) => &Expr::Sum(terms[1..].to_vec()),
                    _ => update,
                };
                let gain = self.of(step)[1].max(0.0);
                (supply[*place], gained) = (supply[*place] + times(gain), gained + gain);
            }
            total += times(gained);
        }
        for (transition, count) in net.transitions.iter().zip(firings) {
            for arc in transition.inputs.iter().filter(|arc| transition.gain(arc.place) < 0.0) {
                *count = count.min(supply[arc.place] / -transition.gain(arc.place));
            }
        }
        self.tokens.iter_mut().zip(supply).for_each(|(it, supply)| it[1] = it[1].min(supply).min(total));
    }

    fn tighten_fluid(&mut self, net: &Net, end: f64) {
        let mut inflows = vec![0.0; net.tanks.len()];
        for (flow, rate) in net.flows.iter().zip(&self.rates) {
            flow.outputs.iter().for_each(|arc| inflows[arc.tank] += arc.weight * rate);
        }
        for (index, flow) in net.flows.iter().enumerate() {
            let surplus = || flow.inputs.iter().map(|arc| inflows[arc.tank] / arc.weight).sum();
            let nominal = flow.rate.as_ref().map_or_else(surplus, |rate| self.of(rate)[1].max(0.0));
            self.rates[index] = self.rates[index].min(nominal);
        }
        for ((most, tank), inflow) in self.levels.iter_mut().zip(net.tanks.iter()).zip(inflows) {
            *most = most.min(tank.level + multiply([0.0, end], [0.0, inflow])[1]);
        }
    }
}
