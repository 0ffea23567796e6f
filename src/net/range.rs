//! How large the query's value can get on any run, for the runs that an engine does not follow.

use crate::error::Result;
use crate::model::{Delay, Expr, Instance, Mean, Net, Transition, Variable};
use crate::numeric::Ball;
use crate::reason::Reason;

/// The probability with which a random transition may fire more often than is allowed for.
const FREAK: f64 = 1e-100;

/// The least and the most that runs of probability `lost` add to a mean up to the time `end`.
pub fn carried(instance: &Instance, mean: &Mean, end: f64, lost: f64) -> Result<[f64; 2]> {
    if lost == 0.0 {
        return Ok([0.0; 2]);
    }
    let net = &instance.net;
    let values = |firings: &dyn Fn(&Transition) -> f64| {
        let ranges = Ranges::new(net, end, net.transitions.iter().map(firings).collect());
        let past = mean.accumulated.as_ref().map(|it| Ball::between(0.0, end) * ranges.of(it));
        ranges.of(&mean.instant) + past.unwrap_or_default()
    };
    let usual = values(&|it| most_firings(it, end));
    let freaks = FREAK * net.transitions.len() as f64 * values(&|_| f64::INFINITY).size();
    if !usual.widened(freaks).is_finite() {
        return Err(Reason::Unbounded.into());
    }
    Ok([lost * usual.low().min(0.0) - freaks, lost * usual.high().max(0.0) + freaks])
}

fn most_firings(transition: &Transition, end: f64) -> f64 {
    match &transition.delay {
        _ if transition.once => 1.0,
        Delay::Immediate => f64::INFINITY,
        Delay::Timed(delay) => end / delay + 1.0,
        Delay::Random(distribution) => {
            // If n delays fit, half of them are below twice their share.
            let is_freak = |&n: &f64| (4.0 * distribution.cdf(2.0 * end / n)).powf(n / 2.0) <= FREAK;
            (1..40).map(|power| 2f64.powi(power)).find(is_freak).unwrap_or(f64::INFINITY)
        }
    }
}

/// The most that each variable can be.
struct Ranges {
    tokens: Vec<f64>,
    levels: Vec<f64>,
    rates: Vec<f64>,
}

impl Ranges {
    /// Each round tightens bounds that already hold, so it may stop after any.
    fn new(net: &Net, end: f64, mut firings: Vec<f64>) -> Self {
        let mut this = Self {
            tokens: vec![f64::from(u32::MAX); net.places.len()],
            levels: net.tanks.iter().map(|tank| tank.capacity).collect(),
            rates: vec![f64::INFINITY; net.flows.len()],
        };
        for _ in 0..8 {
            this.tighten_tokens(net, &mut firings);
            this.tighten_fluid(net, end);
        }
        this
    }

    fn of(&self, expr: &Expr) -> Ball {
        expr.enclose(&|variable| match variable {
            Variable::Tokens(place) => Ball::between(0.0, self.tokens[place]),
            Variable::Level(tank) => Ball::between(0.0, self.levels[tank]),
            Variable::Rate(flow) => Ball::between(0.0, self.rates[flow]),
            _ => Ball::ANY,
        })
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
                let gain = self.of(step).high().max(0.0);
                (supply[*place], gained) = (supply[*place] + times(gain), gained + gain);
            }
            total += times(gained);
        }
        for (transition, count) in net.transitions.iter().zip(firings) {
            for arc in transition.inputs.iter().filter(|arc| transition.gain(arc.place) < 0.0) {
                *count = count.min(supply[arc.place] / -transition.gain(arc.place));
            }
        }
        self.tokens.iter_mut().zip(supply).for_each(|(most, supply)| *most = most.min(supply).min(total));
    }

    fn tighten_fluid(&mut self, net: &Net, end: f64) {
        let mut inflows = vec![0.0; net.tanks.len()];
        for (flow, rate) in net.flows.iter().zip(&self.rates) {
            flow.outputs.iter().for_each(|arc| inflows[arc.tank] += arc.weight * rate);
        }
        for (index, flow) in net.flows.iter().enumerate() {
            let surplus = || flow.inputs.iter().map(|arc| inflows[arc.tank] / arc.weight).sum();
            let nominal = flow.rate.as_ref().map_or_else(surplus, |rate| self.of(rate).high().max(0.0));
            self.rates[index] = self.rates[index].min(nominal);
        }
        for ((most, tank), inflow) in self.levels.iter_mut().zip(net.tanks.iter()).zip(inflows) {
            *most = most.min(tank.level + end * inflow);
        }
    }
}
