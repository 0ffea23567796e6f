//! The Markov renewal equations: when, and how often, each regeneration is entered.
//!
//! With the first entries f and the global kernel G, all entries are h = f + h ∗ G = Σ f ∗ Gⁿ. The sum
//! is taken term by term. Where it turns out long, it goes on in strides of a power of G, and so on, so
//! that many cycles cost about their logarithm.
//!
//! Whatever is misplaced on the way is a measure of runs, and can change no later probability by more than
//! its own size. The errors therefore just add up.

use std::collections::BTreeMap;

use super::curve::Measure;
use super::effort::Effort;
use super::grid::Tick;
use crate::error::Result;

/// Terms in a stride. A lower power of a kernel has many kinks, and is dearer to use than the kernel itself.
const STRIDE: usize = 32;

/// A measure for each of some regenerations.
pub type Entries = BTreeMap<usize, Measure>;

/// A row of the global kernel: the time from one regeneration to the next.
#[derive(Clone, Default)]
pub struct KernelRow {
    pub entries: Entries,
    /// The probability that it misplaces.
    pub error: f64,
    /// It is known up to this time.
    pub last: Tick,
}

type Kernel = BTreeMap<usize, KernelRow>;

/// Works out the row of a regeneration that is entered at the given time or later.
pub type Rows<'a> = &'a mut dyn FnMut(usize, Tick) -> Result<KernelRow>;

/// All entries up to the time `last`, and a bound on the probability misplaced, in the kernel or here.
///
/// Only rows that runs are seen to reach are asked for, so there may be infinitely many.
pub fn solve(first: Entries, last: Tick, rows: Rows, effort: &Effort) -> Result<(Entries, f64)> {
    let mut errors = BTreeMap::new();
    let mut exact_rows = |from, earliest| {
        let mut row = rows(from, earliest)?;
        let error = errors.entry(from).or_insert(0.0);
        *error = std::mem::take(&mut row.error).max(*error);
        Ok(row)
    };
    let mut front = KernelRow { entries: first, error: 0.0, last };
    front.simplify(effort)?;
    let KernelRow { entries, error, .. } = sum_powers(front, &mut exact_rows, effort)?;
    // An epoch's error counts each time that it starts.
    let inherited = entries.iter().filter_map(|(to, measure)| Some(measure.mass() * errors.get(to)?));
    let error = error + inherited.sum::<f64>();
    Ok((entries, error))
}

/// front ∗ Σ Gⁿ.
fn sum_powers(mut front: KernelRow, rows: Rows, effort: &Effort) -> Result<KernelRow> {
    let (mut all, mut kernel, last) = (Entries::new(), Kernel::new(), front.last);
    // Strides pay once the plain terms have cost as much as the power will.
    let mut terms = 0;
    while !front.entries.is_empty() && terms < STRIDE * (kernel.len() + 1) {
        let next = front.then(0, last, &mut kernel, rows, effort)?;
        add(&mut all, std::mem::replace(&mut front, next).entries);
        terms += 1;
    }
    if let Some(start) = front.entries.values().filter_map(Measure::earliest).min() {
        let mut power = |from, _| {
            let certain = Measure { atoms: vec![(0, 1.0)], pieces: Vec::new() };
            let stay =
                KernelRow { entries: Entries::from([(from, certain)]), error: 0.0, last: last - start };
            (0..STRIDE).try_fold(stay, |row, _| row.then(start, last, &mut kernel, rows, effort))
        };
        // Σ Gⁿ = Σ Gˢⁿ ∗ (1 + G + … + Gˢ⁻¹). In this order the least accurate power meets the least mass.
        front = sum_powers(front, &mut power, effort)?;
        for _ in 1..STRIDE {
            let next = front.then(0, last, &mut kernel, rows, effort)?;
            add(&mut all, std::mem::replace(&mut front, next).entries);
        }
    }
    add(&mut front.entries, all);
    front.simplify(effort)?;
    Ok(front)
}

pub fn add(sum: &mut Entries, more: Entries) {
    more.into_iter().for_each(|(to, measure)| sum.entry(to).or_default().extend(measure));
}

impl KernelRow {
    pub fn simplify(&mut self, effort: &Effort) -> Result<()> {
        for measure in self.entries.values_mut() {
            self.error += measure.simplify(effort)?;
        }
        self.entries.retain(|_, measure| !measure.is_empty());
        Ok(())
    }

    /// This, followed by one more step. Its times count from `start` or later in a run that ends at `last`.
    fn then(
        &self,
        start: Tick,
        last: Tick,
        kernel: &mut Kernel,
        rows: Rows,
        effort: &Effort,
    ) -> Result<KernelRow> {
        let mut product = KernelRow { entries: Entries::new(), ..*self };
        for (&through, measure) in &self.entries {
            let earliest = start + measure.earliest().unwrap_or(0);
            match kernel.get(&through) {
                Some(row) if earliest + row.last >= last => {}
                // No later term enters earlier than the whole of this one, so this is the last time.
                Some(_) => {
                    let soonest = self.entries.values().filter_map(Measure::earliest).min().unwrap_or(0);
                    kernel.insert(through, rows(through, start + soonest)?);
                }
                None => drop(kernel.insert(through, rows(through, earliest)?)),
            }
            let row = &kernel[&through];
            product.error += measure.mass() * row.error;
            for (&to, step) in &row.entries {
                effort.spend(100)?;
                product.entries.entry(to).or_default().add_convolution(measure, step, self.last, effort)?;
            }
        }
        product.simplify(effort)?;
        Ok(product)
    }
}
