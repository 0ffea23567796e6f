//! Newton's method on the rates in the chords.
//!
//! Among the rates that conserve mass, the steady state minimises the network's content: the integrals of
//! the pipes' laws, less the work of the supplies. That function is strictly convex and its gradient is the
//! chords' residuals. So the steady state is unique, and Newton's method with a line search finds it from
//! any start, also across the kinks at the ends of the laminar and turbulent ranges.

use super::forest::Forest;
use super::laplacian::Laplacian;
use super::{Conditions, Friction, Pipe, SteadyState, squared_difference};
use crate::numeric::root::Bracket;

/// The residual, as a share of the largest loss in the network, at which the iteration ends.
const CONVERGED: f64 = 1e-13;
/// The same where rounding keeps a step from gaining anything.
const ACCEPTABLE: f64 = 1e-10;
/// A step that leaves no more than this share of the residual had good factors.
const GOOD_GAIN: f64 = 0.03;
const MOST_STEPS: usize = 200;
/// The line search gives up on steps that differ by less than this.
const SHORTEST_STEP: f64 = 1e-12;

/// Rates that conserve mass, with what follows from them.
struct Iterate {
    rates: Vec<f64>,
    resistances: Vec<f64>,
    drops: Vec<f64>,
    /// For each chord, its loss less the difference of the squared pressures at its ends.
    residuals: Vec<f64>,
    /// The largest residual as a share of the largest loss.
    error: f64,
}

struct Problem<'a> {
    conditions: &'a Conditions,
    forest: Forest,
    /// For each chord, the difference of the squared pressures of the supplies behind its ends.
    heads: Vec<f64>,
}

/// The steady state. Mass is conserved to rounding, and every pipe's equation is met within 1e-10 of the
/// largest loss. `None` only for sizes so extreme that floats overflow or cannot resolve them.
pub fn solve(conditions: &Conditions) -> Option<SteadyState> {
    let problem = Problem::new(conditions);
    let mut laplacian =
        Laplacian::new(conditions, &problem.forest.meshed(conditions), &problem.forest.chords)?;

    // Pipes with a linear law spread the flow about as the real ones do, and take one step.
    let linear = |law: &Friction, rate: f64| (law.typical_resistance() * rate, law.typical_resistance());
    let start = problem.evaluate(vec![0.0; conditions.pipes.len()], linear);
    laplacian.factorise(&start.resistances)?;
    let direction = problem.direction(&start.residuals, &start.resistances, &laplacian);
    let mut current = problem.advance(&start, &direction, 1.0);

    let (mut before, mut factored, mut was_exact) = (0.0, Vec::new(), false);
    for _ in 0..MOST_STEPS {
        if !current.error.is_finite() {
            return None;
        }
        let stalled = was_exact && current.error > 0.5 * before;
        if current.error <= CONVERGED || (current.error <= ACCEPTABLE && stalled) {
            return Some(SteadyState {
                rates: current.rates,
                drops: current.drops,
                roots: problem.forest.roots,
            });
        }
        // Factorising is the one cost that grows faster than the network, so good factors are kept.
        was_exact = current.error > GOOD_GAIN * before;
        if was_exact {
            laplacian.factorise(&current.resistances)?;
            factored.clone_from(&current.resistances);
        }
        before = current.error;
        let direction = problem.direction(&current.residuals, &factored, &laplacian);
        current = problem.search(&current, &direction);
    }
    None
}

impl<'a> Problem<'a> {
    fn new(conditions: &'a Conditions) -> Self {
        let forest = Forest::new(conditions);
        let supply = |node: usize| forest.roots[node].and_then(|root| conditions.nodes[root].supply);
        let head = |pipe: &Pipe| {
            supply(pipe.from).zip(supply(pipe.to)).map_or(0.0, |(a, b)| squared_difference(a, b))
        };
        let heads = forest.chords.iter().map(|&chord| head(&conditions.pipes[chord])).collect();
        Self { conditions, forest, heads }
    }

    /// Completes the chords' `rates` under the given law of loss.
    fn evaluate(&self, mut rates: Vec<f64>, law: impl Fn(&Friction, f64) -> (f64, f64)) -> Iterate {
        let Conditions { nodes, pipes } = self.conditions;
        self.forest.balance(self.conditions, &mut rates);
        let (losses, resistances): (Vec<f64>, Vec<f64>) =
            pipes.iter().zip(&rates).map(|(pipe, &rate)| law(&pipe.friction, rate)).unzip();
        let mut drops = vec![0.0; nodes.len()];
        for branch in &self.forest.branches {
            drops[branch.node] = drops[branch.parent] + branch.sign * losses[branch.pipe];
        }
        let residuals: Vec<f64> = (self.forest.chords.iter().zip(&self.heads))
            .map(|(&chord, head)| {
                losses[chord] - (head + (drops[pipes[chord].to] - drops[pipes[chord].from]))
            })
            .collect();
        let scale = largest(&drops).max(largest(&losses)).max(f64::MIN_POSITIVE);
        let finite = losses.iter().chain(&drops).all(|value| value.is_finite());
        let error = if finite { largest(&residuals) / scale } else { f64::INFINITY };
        Iterate { rates, resistances, drops, residuals, error }
    }

    /// Newton's change to each chord's rate, with `laplacian` factorised for `resistances`.
    ///
    /// It is found through the nodes, whose matrix is sparse where that of the loops is not.
    fn direction(&self, residuals: &[f64], resistances: &[f64], laplacian: &Laplacian) -> Vec<f64> {
        let chords = || {
            let chords = self.forest.chords.iter().zip(residuals);
            chords.map(|(&chord, &residual)| (&self.conditions.pipes[chord], residual, resistances[chord]))
        };
        let mut inflows = vec![0.0; self.conditions.nodes.len()];
        for (pipe, residual, resistance) in chords() {
            inflows[pipe.from] += residual / resistance;
            inflows[pipe.to] -= residual / resistance;
        }
        let rises = laplacian.solve(&inflows);
        let change = |(pipe, residual, resistance): (&Pipe, f64, f64)| {
            (rises[pipe.from] - rises[pipe.to] - residual) / resistance
        };
        chords().map(change).collect()
    }

    fn advance(&self, from: &Iterate, direction: &[f64], step: f64) -> Iterate {
        let mut rates = from.rates.clone();
        self.forest.chords.iter().zip(direction).for_each(|(&chord, change)| rates[chord] += step * change);
        self.evaluate(rates, Friction::loss)
    }

    /// The full step, unless the content rises steeply at its end: then a point near the lowest on the way.
    fn search(&self, from: &Iterate, direction: &[f64]) -> Iterate {
        let slope = |at: &Iterate| at.residuals.iter().zip(direction).map(|(r, d)| r * d).sum::<f64>();
        let descent = -slope(from);
        let mut trial = self.advance(from, direction, 1.0);
        if slope(&trial) <= 0.25 * descent || trial.error <= ACCEPTABLE || descent <= 0.0 {
            return trial;
        }
        Bracket::new([0.0, 1.0], [f64::NAN; 2], SHORTEST_STEP).solve(0.25 * descent, |step| {
            trial = self.advance(from, direction, step);
            (slope(&trial), None)
        });
        trial
    }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}
