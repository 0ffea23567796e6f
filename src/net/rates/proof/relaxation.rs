//! Finds the rates that endless damped rounds would approach.
//!
//! It follows x' = round(x) − x by implicit Euler steps that grow while the equations stay linear (pseudo-transient
//! continuation). A round is piecewise linear or nearly so, so the last steps are Newton's and exact to rounding.

use crate::net::rates::allocation::Problem;
use crate::net::rates::rounds::differ;
use crate::numeric::distinct;

const MOST_STEPS: usize = 400;

/// A solution is a point that one more round changes by less than this share.
const RESIDUAL: f64 = 1e-13;

struct Relaxation<'a> {
    problem: &'a Problem<'a>,
    updates: Vec<(usize, f64)>,
    /// The variables that have been seen to move.
    unknowns: Vec<usize>,
    /// Below this a rate is 0: a leaking loop with no supply approaches that and never arrives.
    floor: f64,
}

/// The solution that `values` relaxes to, if it finds one. `moving` are variables that are known to change.
pub fn relax(problem: &Problem, mut values: Vec<f64>, moving: &[usize]) -> Option<Vec<f64>> {
    let (slowest, diverged) = (problem.scales().0, 1e6 * problem.top());
    let mut this = Relaxation {
        problem,
        updates: Vec::new(),
        unknowns: distinct(moving.to_vec()),
        floor: 1e-14 * slowest,
    };
    let (mut step, mut calm) = (0.25, 0);
    for _ in 0..MOST_STEPS {
        let image = this.image(&values);
        let unsettled = |&variable: &usize| differ(values[variable], image[variable], RESIDUAL);
        let unsettled: Vec<usize> = (0..values.len()).filter(unsettled).collect();
        if unsettled.is_empty() {
            return Some(this.without_noise(image, 100.0 * this.floor));
        }
        // A rate that is what is left of larger ones has their rounding, and gets no closer than that.
        let noise =
            RESIDUAL * problem.flows().map(|it| problem.wiring.rate(it, &values)).fold(slowest, f64::max);
        calm += usize::from(unsettled.iter().all(|&it| (values[it] - image[it]).abs() <= 4.0 * noise));
        if calm > 4 {
            return Some(this.without_noise(image, f64::min(100.0 * noise, 1e-6 * slowest)));
        }
        if unsettled.iter().any(|&it| values[it].is_infinite() || image[it].is_infinite()) {
            values = image;
            continue;
        }
        this.unknowns.retain(|&variable| values[variable].is_finite());
        this.admit(&unsettled);
        (values, step) = this.advance(&values, &image, step);
        if this.unknowns.iter().any(|&variable| values[variable] > diverged) {
            return None;
        }
    }
    None
}

impl Relaxation<'_> {
    /// The values after one round.
    fn image(&mut self, values: &[f64]) -> Vec<f64> {
        let mut image = values.to_vec();
        self.problem.round(values, &mut self.updates);
        self.updates
            .iter()
            .for_each(|&(variable, value)| image[variable] = if value < self.floor { 0.0 } else { value });
        image
    }

    fn without_noise(&self, mut values: Vec<f64>, noise: f64) -> Vec<f64> {
        self.unknowns.iter().for_each(|&it| values[it] = if values[it] < noise { 0.0 } else { values[it] });
        values
    }

    fn admit(&mut self, variables: &[usize]) {
        let new: Vec<usize> = variables.iter().copied().filter(|it| !self.unknowns.contains(it)).collect();
        self.unknowns.extend(new);
    }

    /// One step of at most `step`, short enough to stay close to linear; and the size for the next.
    fn advance(&mut self, values: &[f64], image: &[f64], mut step: f64) -> (Vec<f64>, f64) {
        let residual: Vec<f64> = self.unknowns.iter().map(|&it| image[it] - values[it]).collect();
        let size = residual.iter().fold(0.0, |size: f64, it| size.max(it.abs()));
        let jacobian = self.jacobian(values, image, &residual, size);
        loop {
            let change = implicit_step(&jacobian, &residual, step);
            let mut next = values.to_vec();
            for (&variable, change) in self.unknowns.iter().zip(&change) {
                let moved = values[variable] + change;
                next[variable] = if moved < self.floor.max(1e-11 * values[variable]) { 0.0 } else { moved };
            }
            let image = self.image(&next);
            // While the equations are linear, the new residual is the change divided by the step.
            let faithful = self.unknowns.iter().zip(&change).all(|(&it, change)| {
                (image[it] - next[it] - change / step).abs() <= 0.5 * size + 1e-15 * next[it] + self.floor
            });
            if faithful || step < 1e-3 {
                return (next, (8.0 * step).min(1e13));
            }
            step /= 4.0;
        }
    }

    /// By columns, from differences taken in the direction in which each unknown is heading.
    fn jacobian(&mut self, values: &[f64], image: &[f64], residual: &[f64], size: f64) -> Vec<Vec<f64>> {
        let mut probe = values.to_vec();
        let mut columns = Vec::with_capacity(residual.len());
        for (column, heading) in residual.iter().enumerate() {
            let variable = self.unknowns[column];
            let distance = (1e-4 * size).max(1e-9 * values[variable]).max(1e3 * self.floor);
            probe[variable] +=
                if *heading < 0.0 && values[variable] > distance { -distance } else { distance };
            let (moved, distance) = (self.image(&probe), probe[variable] - values[variable]);
            columns.push(self.unknowns.iter().map(|&row| (moved[row] - image[row]) / distance).collect());
            probe[variable] = values[variable];
        }
        columns
    }
}

/// Solves ((1 + 1/step)·I − J)·change = residual by elimination with row pivots. A singular system gives no change.
fn implicit_step(jacobian: &[Vec<f64>], residual: &[f64], step: f64) -> Vec<f64> {
    let count = residual.len();
    let entry =
        |row: usize, column: usize| f64::from(row == column) * (1.0 + 1.0 / step) - jacobian[column][row];
    let row = |row: usize| (0..count).map(|column| entry(row, column)).chain([residual[row]]).collect();
    let mut rows: Vec<Vec<f64>> = (0..count).map(row).collect();
    for column in 0..count {
        let pivot = (column..count).max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
        rows.swap(column, pivot.unwrap_or(column));
        let pivot = std::mem::take(&mut rows[column]);
        if !pivot[column].is_normal() {
            return vec![0.0; count];
        }
        for other in rows.iter_mut().filter(|row| row.get(column).is_some_and(|&it| it != 0.0)) {
            let factor = other[column] / pivot[column];
            other[column..].iter_mut().zip(&pivot[column..]).for_each(|(it, pivot)| *it -= factor * pivot);
        }
        rows[column] = pivot;
    }
    rows.iter().enumerate().map(|(i, row)| row[count] / row[i]).collect()
}
