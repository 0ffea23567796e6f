//! The size of a lumped chain, without building it.

use super::Group;
use crate::model::plant::Plant;

/// Past this many cells the table for one rank is too large, and so by far is the chain.
const MOST_CELLS: usize = 20_000;

/// The states of one group's chain. Infinite where they are too many to count.
///
/// A state is the copies under repair and a queue for each rank, and a queue forms only behind busy crews.
pub fn states(plant: &Plant, group: &Group) -> f64 {
    let copies = |&component: &usize| usize::from(plant.components[component].copies);
    if let [only] = &group.components[..] {
        return (copies(only) + 1) as f64;
    }
    if group.crews > MOST_CELLS {
        return f64::INFINITY;
    }
    // By the number of busy crews: the states without any queue, and all of them.
    let (mut unqueued, mut all) = (vec![1.0], vec![1.0]);
    for equals in group.ranks(plant) {
        let Some(queues) = queues(equals.iter().map(copies), group.crews) else { return f64::INFINITY };
        unqueued =
            product(&unqueued, &queues.iter().map(|by_length| by_length[0]).collect::<Vec<_>>(), group.crews);
        all = product(
            &all,
            &queues.iter().map(|by_length| by_length.iter().sum()).collect::<Vec<_>>(),
            group.crews,
        );
    }
    unqueued[..group.crews].iter().sum::<f64>() + all[group.crews]
}

/// The ways for components of one rank to have so many copies under repair and a queue of such a length.
fn queues(components: impl ExactSizeIterator<Item = usize>, crews: usize) -> Option<Vec<Vec<f64>>> {
    let is_alone = components.len() == 1;
    let mut ways = vec![vec![1.0]];
    for copies in components {
        let (busiest, longest) = ((ways.len() - 1 + copies).min(crews), ways[0].len() - 1 + copies);
        if is_alone {
            // Every length of queue has one order, so they can be counted as two kinds: empty or not.
            return Some((0..=busiest).map(|served| vec![1.0, (copies - served) as f64]).collect());
        }
        if (busiest + 1).saturating_mul(longest + 1) > MOST_CELLS {
            return None;
        }
        let mut next = vec![vec![0.0; longest + 1]; busiest + 1];
        for (busy, by_length) in ways.iter().enumerate() {
            for (length, &before) in by_length.iter().enumerate().filter(|&(_, &before)| before > 0.0) {
                let mut merges = before;
                for waiting in 0..=copies {
                    (0..=(copies - waiting).min(crews - busy))
                        .for_each(|served| next[busy + served][length + waiting] += merges);
                    merges = merges * (length + waiting + 1) as f64 / (waiting + 1) as f64;
                }
            }
        }
        ways = next;
    }
    Some(ways)
}

/// The product of two polynomials, up to the power `highest`.
fn product(a: &[f64], b: &[f64], highest: usize) -> Vec<f64> {
    let mut product = vec![0.0; (a.len() + b.len() - 1).min(highest + 1)];
    for (power, a) in a.iter().enumerate() {
        product.iter_mut().skip(power).zip(b).for_each(|(sum, b)| *sum += a * b);
    }
    product
}
