//! The Markov renewal equations: when, and how often, each regeneration is entered.
//!
//! With the first entries f and the global kernel G, all entries are h = f + h ∗ G = Σ f ∗ Gⁿ. The sum
//! is taken term by term, and G is squared whenever that has become the cheaper way on. So many cycles
//! cost about their logarithm.
//!
//! Whatever is misplaced on the way is a measure of runs, and can change no later probability by more than
//! its own size. The errors therefore just add up.

use std::collections::BTreeMap;

use super::curve::Measure;
use super::effort::Effort;
use super::grid::Tick;
use crate::error::Result;

/// A measure for each of some regenerations.
pub type Entries = BTreeMap<usize, Measure>;

/// A row of the global kernel: the time from one regeneration to the next.
#[derive(Clone, Default)]
pub struct Row {
    pub entries: Entries,
    /// The probability that it misplaces.
    pub error: f64,
    /// The longest time that matters.
    pub last: Tick,
}

pub type Kernel = BTreeMap<usize, Row>;

/// Squarings at most. The time of 2⁵⁰ cycles is beyond any grid.
const DEEPEST: usize = 50;

/// All entries up to the time `last`, and a bound on the probability misplaced, in the kernel or here.
pub fn solve(first: Entries, mut kernel: Kernel, last: Tick, effort: &Effort) -> Result<(Entries, f64)> {
    let errors: BTreeMap<usize, f64> =
        kernel.iter_mut().map(|(&from, row)| (from, std::mem::take(&mut row.error))).collect();
    let mut front = Row { entries: first, error: 0.0, last };
    front.simplify(effort)?;
    let Row { entries, error, .. } = sum_powers(front, &kernel, 0, effort)?;
    // An epoch's error counts each time that it starts.
    let inherited: f64 =
        entries.iter().filter_map(|(to, measure)| Some(measure.mass() * errors.get(to)?)).sum();
    Ok((entries, error + inherited))
}

/// front ∗ Σ kernelⁿ.
fn sum_powers(mut front: Row, kernel: &Kernel, depth: usize, effort: &Effort) -> Result<Row> {
    let mut all = Entries::new();
    // A few plain terms come first, since most sums are short.
    let (mut pairs, price) = (0, 2 * kernel.values().map(|row| row.pairs(kernel)).sum::<usize>());
    while !front.entries.is_empty() {
        if pairs > price && depth < DEEPEST {
            // Σ Gⁿ = Σ G²ⁿ ∗ (1 + G). In this order the least accurate power meets the least mass.
            let squares = kernel.iter().map(|(&from, row)| Ok((from, row.then(kernel, effort)?)));
            let even = sum_powers(front, &squares.collect::<Result<_>>()?, depth + 1, effort)?;
            front = even.then(kernel, effort)?;
            add(&mut all, even.entries);
            break;
        }
        pairs += front.pairs(kernel);
        let next = front.then(kernel, effort)?;
        add(&mut all, std::mem::replace(&mut front, next).entries);
    }
    add(&mut front.entries, all);
    front.simplify(effort)?;
    Ok(front)
}

pub fn add(sum: &mut Entries, more: Entries) {
    more.into_iter().for_each(|(to, measure)| sum.entry(to).or_default().extend(measure));
}

impl Row {
    pub fn simplify(&mut self, effort: &Effort) -> Result<()> {
        for measure in self.entries.values_mut() {
            self.error += measure.simplify(effort)?;
        }
        self.entries.retain(|_, measure| measure.parts() > 0);
        Ok(())
    }

    /// This, followed by one more step of the kernel.
    fn then(&self, kernel: &Kernel, effort: &Effort) -> Result<Row> {
        let mut product = Row { entries: Entries::new(), ..*self };
        for (measure, row) in self.steps(kernel) {
            product.error += measure.mass() * row.error;
            for (&to, step) in &row.entries {
                effort.spend(100)?;
                product.entries.entry(to).or_default().add_convolution(measure, step, self.last, effort)?;
            }
        }
        product.simplify(effort)?;
        Ok(product)
    }

    /// The pairs of parts that `then` convolves.
    fn pairs(&self, kernel: &Kernel) -> usize {
        let parts = |row: &Row| row.entries.values().map(Measure::parts).sum::<usize>();
        self.steps(kernel).map(|(measure, row)| measure.parts() * parts(row)).sum()
    }

    fn steps<'a>(&'a self, kernel: &'a Kernel) -> impl Iterator<Item = (&'a Measure, &'a Row)> {
        self.entries.iter().filter_map(|(through, measure)| Some((measure, kernel.get(through)?)))
    }
}
