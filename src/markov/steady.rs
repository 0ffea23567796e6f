//! The long-run distribution of an irreducible chain.

use super::chain::{Accuracy, Chain, add_scaled};

/// Elimination is used at once below this many operations, and never above `MOST_WORK`.
const CHEAP: f64 = 2e6;
const MOST_WORK: f64 = 1e10;
const MOST_BAND_ENTRIES: usize = 1 << 24;

/// Iteration's bound is good enough below `GOOD`, and of no use above `ROUGH`.
const GOOD: f64 = 1e-10;
const ROUGH: f64 = 1e-7;

/// The distribution with a bound on its error, or `None` if no method gets there with fair effort.
pub(super) fn steady_state(chain: &Chain) -> Option<(Vec<f64>, Accuracy)> {
    let states = chain.states();
    let band =
        (0..states).flat_map(|from| chain.row(from).map(move |(to, _)| from.abs_diff(to))).max().unwrap_or(0);
    let elimination = states as f64 * (band as f64).powi(2) / 4.0;
    if elimination <= CHEAP {
        return Some(eliminate(chain, band));
    }
    let can_eliminate = elimination <= MOST_WORK && states.saturating_mul(2 * band + 1) <= MOST_BAND_ENTRIES;
    let sweeps = if can_eliminate { elimination } else { MOST_WORK } / chain.work();
    match iterate(chain, sweeps as usize) {
        Some(found) if found.1.absolute <= if can_eliminate { GOOD } else { ROUGH } => Some(found),
        _ => can_eliminate.then(|| eliminate(chain, band)),
    }
}

/// State elimination on a chain whose transitions span at most `band` states.
///
/// It never subtracts, so every entry has a small relative error however stiff the chain is
/// (Grassmann, Taksar and Heyman, "Regenerative analysis and steady state distributions for Markov chains").
pub(super) fn eliminate(chain: &Chain, band: usize) -> (Vec<f64>, Accuracy) {
    let (states, width) = (chain.states(), 2 * band + 1);
    let at = |from: usize, to: usize| from * width + band + to - from;
    let mut rates = vec![0.0; states * width];
    for from in 0..states {
        chain.row(from).for_each(|(to, rate)| rates[at(from, to)] += rate);
    }
    let mut exits = vec![0.0; states];
    for last in (1..states).rev() {
        let first = last.saturating_sub(band);
        let mut onward = rates[at(last, first)..at(last, last)].to_vec();
        exits[last] = onward.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        onward.iter_mut().for_each(|rate| *rate /= exits[last]);
        for from in first..last {
            let rate = rates[at(from, last)];
            if rate > 0.0 {
                add_scaled(&mut rates[at(from, first)..at(from, last)], rate, &onward);
            }
        }
    }
    let mut x = vec![0.0; states];
    x[0] = 1.0;
    for state in 1..states {
        let inflow: f64 =
            (state.saturating_sub(band)..state).map(|from| x[from] * rates[at(from, state)]).sum();
        if inflow > 1e50 * exits[state] {
            // The first state can be too unlikely to measure the others by.
            x[..state].iter_mut().for_each(|mass| *mass *= exits[state] / inflow);
            x[state] = 1.0;
        } else {
            x[state] = inflow / exits[state];
        }
    }
    normalise(&mut x);
    (x, Accuracy { absolute: 1e-250, relative: 16.0 * f64::EPSILON * states as f64 })
}

/// Gauss-Seidel iteration, for at most `sweeps` sweeps.
///
/// The bound does not rest on convergence. With r the residual of the balance equations and m the mean
/// times to reach one fixed state, the error is at most 2 Σ |rᵢ| mᵢ.
pub(super) fn iterate(chain: &Chain, sweeps: usize) -> Option<(Vec<f64>, Accuracy)> {
    // Under-relaxation, without which the sweeps can cycle.
    const STEP: f64 = 0.95;
    let exits = chain.exits();
    let mut x = vec![0.0; chain.states()];
    x[0] = 1.0;
    // What has flowed into each state since its last turn: always one share from each of its sources.
    let mut inflow = vec![0.0; x.len()];
    inflow[0] = exits[0];
    for _ in 0..sweeps {
        let mut moving = false;
        for (state, mass) in x.iter_mut().enumerate() {
            let change = std::mem::take(&mut inflow[state]) / exits[state] - *mass;
            *mass += STEP * change;
            moving |= change.abs() > 64.0 * f64::EPSILON * *mass + 1e-40;
            chain.row(state).for_each(|(to, rate)| inflow[to] += *mass * rate);
        }
        let total = normalise(&mut x);
        inflow.iter_mut().for_each(|flow| *flow /= total);
        if !moving {
            break;
        }
    }
    let inflow = chain.inflow(&x);
    let busiest = (0..x.len()).max_by(|&a, &b| inflow[a].total_cmp(&inflow[b]))?;
    let times = hitting_times(chain, busiest, sweeps)?;
    let residual = |i: usize| (inflow[i] - x[i] * exits[i]).abs() + 4.0 * f64::EPSILON * inflow[i];
    let absolute = 2.0 * (0..x.len()).map(|i| residual(i) * times[i]).sum::<f64>();
    let relative = f64::EPSILON * x.len() as f64;
    Some((x, Accuracy { absolute, relative }))
}

/// Upper bounds on the mean time to reach `goal` from each state.
///
/// The mean times m solve −Qm = 1, so any u with −Qu ≥ c > 0 has u / c ≥ m.
fn hitting_times(chain: &Chain, goal: usize, sweeps: usize) -> Option<Vec<f64>> {
    let exits = chain.exits();
    let others = || (0..chain.states()).filter(|&state| state != goal);
    let onward =
        |times: &[f64], state: usize| chain.row(state).map(|(to, rate)| rate * times[to]).sum::<f64>();
    let mut times = vec![0.0; chain.states()];
    for _ in 0..sweeps / 2 {
        for state in others().chain(others().rev()) {
            times[state] = (1.0 + onward(&times, state)) / exits[state];
        }
        let slack =
            |state: usize| exits[state] * times[state] * (1.0 - 8.0 * f64::EPSILON) - onward(&times, state);
        let least = others().map(slack).fold(1.0, f64::min);
        if least >= 0.25 {
            return Some(times.iter().map(|time| time / least).collect());
        }
    }
    None
}

/// Scales `x` to a sum of 1, and returns the sum that it had.
fn normalise(x: &mut [f64]) -> f64 {
    let total: f64 = x.iter().sum();
    x.iter_mut().for_each(|mass| *mass /= total);
    total
}
