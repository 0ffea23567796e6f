//! The long-run distribution of an irreducible chain: by elimination, or by iteration where that is too dear.

use super::chain::{Accuracy, Chain, lumped, normalise};
use super::elimination::Elimination;
use super::transient::Aim;

/// Elimination is used at once below this many operations.
const CHEAP: f64 = 2e6;
const MOST_BAND_ENTRIES: usize = 1 << 24;

/// Iteration's bound is good enough below `GOOD`, and of no use above `ROUGH`.
const GOOD: f64 = 1e-10;
const ROUGH: f64 = 1e-6;

/// Sweeps go on alone for this long, and are then helped at this interval.
const PLAIN_SWEEPS: usize = 60;
const INTERVAL: usize = 10;

/// Given a most, numbers the states by block from 0 on, so that slow changes are those between blocks.
pub(super) type Partition<'a> = &'a dyn Fn(usize) -> Vec<usize>;

/// The distribution with a bound on its error, or `None` if no method gets there with fair effort.
pub(super) fn steady_state(chain: &Chain, partition: Partition, aim: Aim) -> Option<(Vec<f64>, Accuracy)> {
    let states = chain.states();
    let band = chain.transitions().map(|(from, to, _)| from.abs_diff(to)).max().unwrap_or(0);
    let elimination = states as f64 * (band as f64).powi(2) / 4.0;
    let eliminate = || {
        let accuracy = Accuracy { absolute: 1e-250, relative: 16.0 * f64::EPSILON * states as f64 };
        (Elimination::new(states, band, chain.transitions()).steady_state(), accuracy)
    };
    if elimination <= CHEAP {
        return Some(eliminate());
    }
    // Dense rows are about three times as quick as scattered ones.
    let entries = states.saturating_mul(2 * band + 1);
    let can_eliminate = elimination <= 3.0 * aim.work && entries <= MOST_BAND_ENTRIES.min(aim.bytes / 16);
    let sweeps = if can_eliminate { elimination.min(aim.work) } else { aim.work } / chain.work();
    match iterate(chain, sweeps as usize, partition) {
        Some(found) if found.1.absolute <= if can_eliminate { GOOD } else { ROUGH } => Some(found),
        _ => can_eliminate.then(eliminate),
    }
}

/// Gauss-Seidel iteration, for at most `sweeps` sweeps. Where it is slow, the chain of the blocks sets
/// their probabilities now and then (iterative aggregation).
///
/// The bound does not rest on convergence. With r the residual of the balance equations and m the mean
/// times to reach one fixed state, the error is at most 2 Σ |rᵢ| mᵢ.
pub(super) fn iterate(chain: &Chain, sweeps: usize, partition: Partition) -> Option<(Vec<f64>, Accuracy)> {
    let partition = std::cell::LazyCell::new(|| partition(libm::cbrt(10.0 * chain.work()) as usize));
    let exits = chain.exits();
    let mut x = chain.certainly(0);
    // What has flowed into each state since its last turn.
    let mut inflow = x.clone();
    inflow[0] = exits[0];
    for count in 1..=sweeps {
        let moving = sweep(chain, &mut x, &mut inflow);
        if count >= PLAIN_SWEEPS && (count % INTERVAL == 0 || !moving) {
            let blocks = Blocks::new(chain, &x, &partition);
            let masses = blocks.chain.steady_state();
            x = blocks.shares.iter().zip(blocks.of).map(|(share, &block)| share * masses[block]).collect();
            inflow.fill(0.0);
            let backward = chain.transitions().filter(|(from, to, _)| to < from);
            backward.for_each(|(from, to, rate)| inflow[to] += x[from] * rate);
        }
        if !moving {
            break;
        }
    }
    let inflow = chain.inflow(&x);
    let residual = |i: usize| (inflow[i] - x[i] * exits[i]).abs() + 4.0 * f64::EPSILON * inflow[i];
    // No state reaches another sooner than it is left, so with such a residual the times are not worth finding.
    if (0..x.len()).map(|i| residual(i) / exits[i]).sum::<f64>() > 1e3 * ROUGH {
        return None;
    }
    let goal = (0..x.len()).max_by(|&a, &b| inflow[a].total_cmp(&inflow[b]))?;
    let with_goal_first = || (0..x.len()).map(|i| if i == goal { 0 } else { partition[i] + 1 }).collect();
    let times = hitting_times(chain, goal, sweeps, &x, &with_goal_first)?;
    let absolute = 2.0 * (0..x.len()).map(|i| residual(i) * times[i]).sum::<f64>();
    let relative = f64::EPSILON * x.len() as f64;
    Some((x, Accuracy { absolute, relative }))
}

/// Balances each state in turn, and says whether any moved by more than rounding.
fn sweep(chain: &Chain, x: &mut [f64], inflow: &mut [f64]) -> bool {
    // Under-relaxation, without which the sweeps can cycle.
    const STEP: f64 = 0.95;
    let mut moving = false;
    for (state, (mass, exit)) in x.iter_mut().zip(chain.exits()).enumerate() {
        let change = std::mem::take(&mut inflow[state]) / exit - *mass;
        *mass += STEP * change;
        moving |= change.abs() > 64.0 * f64::EPSILON * *mass + 1e-40;
        chain.spread(state, *mass, inflow);
    }
    let total = normalise(x);
    inflow.iter_mut().for_each(|flow| *flow /= total);
    moving
}

/// Upper bounds on the mean time to reach `goal` from each state. `partition` has it alone in block 0.
///
/// The mean times m solve −Qm = 1, so any u with −Qu ≥ c > 0 has u / c ≥ m.
fn hitting_times(
    chain: &Chain,
    goal: usize,
    sweeps: usize,
    x: &[f64],
    partition: &dyn Fn() -> Vec<usize>,
) -> Option<Vec<f64>> {
    let partition = std::cell::LazyCell::new(partition);
    let blocks = std::cell::LazyCell::new(|| Blocks::new(chain, x, &partition));
    let exits = chain.exits();
    let others = || (0..chain.states()).filter(|&state| state != goal);
    let onward =
        |times: &[f64], state: usize| chain.row(state).map(|(to, rate)| rate * times[to]).sum::<f64>();
    let mut times = vec![0.0; chain.states()];
    for count in (2..=sweeps).step_by(2) {
        for state in others().chain(others().rev()) {
            times[state] = (1.0 + onward(&times, state)) / exits[state];
        }
        let slack =
            |state: usize| exits[state] * times[state] * (1.0 - 8.0 * f64::EPSILON) - onward(&times, state);
        let least = others().map(slack).fold(1.0, f64::min);
        if least >= 0.25 {
            return Some(times.iter().map(|time| time / least).collect());
        }
        if count >= PLAIN_SWEEPS && count % (2 * INTERVAL) == 0 {
            let mut missing = vec![0.0; blocks.count];
            others()
                .for_each(|state| missing[blocks.of[state]] += blocks.shares[state] * (1.0 - slack(state)));
            let corrections = blocks.chain.until_first(missing);
            times.iter_mut().zip(blocks.of).for_each(|(time, &block)| *time += corrections[block]);
        }
    }
    None
}

/// The chain between blocks of states, were the states of each in the proportions of a distribution.
struct Blocks<'a> {
    of: &'a [usize],
    count: usize,
    /// Each state's share of its block.
    shares: Vec<f64>,
    chain: Elimination,
}

impl<'a> Blocks<'a> {
    fn new(chain: &Chain, x: &[f64], of: &'a [usize]) -> Self {
        // Even a block whose probability has underflowed needs a way out.
        let weights: Vec<f64> = x.iter().map(|mass| mass.max(1e-200)).collect();
        let count = of.iter().max().map_or(0, |last| last + 1);
        let totals = lumped(&weights, of, count);
        let shares: Vec<f64> =
            weights.iter().zip(of).map(|(weight, &block)| weight / totals[block]).collect();
        let transitions = chain.transitions().map(|(from, to, rate)| (of[from], of[to], shares[from] * rate));
        let chain = Elimination::new(count, count, transitions);
        Self { of, count, shares, chain }
    }
}
