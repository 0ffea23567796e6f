//! The factorisation L·D·Lᵀ of a sparse matrix that is symmetric and positive definite.
//!
//! The unknowns are ordered by approximate minimum degree, which keeps L sparse, and L is found row by row
//! (Davis, "Algorithm 849: A concise sparse Cholesky factorization package"). Such a matrix needs no pivoting:
//! a solution is exact for a matrix that differs from the given one by rounding.

pub struct Ldl {
    /// Where each unknown stands in the order of elimination. All else counts in that order.
    positions: Vec<usize>,
    /// For each row, the column and the number of each of the matrix's entries up to the diagonal.
    entries: Vec<Vec<(usize, usize)>>,
    /// For each row, the columns in which L is not 0. Each comes before those that it depends on.
    patterns: Vec<Vec<usize>>,
    /// The rows and values of −L below its diagonal. The sign saves the inner loop an instruction.
    columns: Vec<Vec<(usize, f64)>>,
    pivots: Vec<f64>,
}

impl Ldl {
    /// For matrices with entries at these `places`, on either side of the diagonal. Repeated places add up.
    pub fn new(size: usize, places: &[(usize, usize)]) -> Option<Self> {
        let mut sorted: Vec<_> = places.iter().map(|&(a, b)| (a.max(b), a.min(b))).collect();
        sorted.sort_unstable();
        sorted.dedup();
        let starts: Vec<_> = (0..=size).map(|row| sorted.partition_point(|place| place.0 < row)).collect();
        let others: Vec<_> = sorted.iter().map(|place| place.1).collect();
        let (_, positions, _) = amd::order(size, &starts, &others, &amd::Control::default()).ok()?;

        let mut entries = vec![Vec::new(); size];
        for (number, &(a, b)) in places.iter().enumerate() {
            let (a, b) = (positions[a], positions[b]);
            entries[a.max(b)].push((a.min(b), number));
        }
        // A row of L is filled along the paths up the elimination tree from the row's own entries.
        let (mut parents, mut seen, mut patterns) = (vec![None; size], vec![0; size], vec![Vec::new(); size]);
        for (row, pattern) in patterns.iter_mut().enumerate() {
            seen[row] = row;
            for &(mut column, _) in &entries[row] {
                let start = pattern.len();
                while std::mem::replace(&mut seen[column], row) != row {
                    pattern.push(column);
                    column = *parents[column].get_or_insert(row);
                }
                pattern[start..].reverse();
            }
        }
        Some(Self { positions, entries, patterns, columns: vec![Vec::new(); size], pivots: vec![0.0; size] })
    }

    /// Factorises the matrix with these `values` at its places. `None` if a pivot vanishes.
    pub fn factorise(&mut self, values: &[f64]) -> Option<()> {
        let mut work = vec![0.0; self.pivots.len()];
        self.columns.iter_mut().for_each(Vec::clear);
        for (row, pattern) in self.patterns.iter().enumerate() {
            self.entries[row].iter().for_each(|&(column, number)| work[column] += values[number]);
            let mut pivot = std::mem::take(&mut work[row]);
            for &column in pattern.iter().rev() {
                let value = std::mem::take(&mut work[column]);
                add_scaled(&mut work, &self.columns[column], value);
                let factor = -value / self.pivots[column];
                self.columns[column].push((row, factor));
                pivot += factor * value;
            }
            self.pivots[row] = Some(pivot).filter(|&pivot| pivot != 0.0)?;
        }
        Some(())
    }

    /// The x for which the factorised matrix times x is `right`.
    pub fn solve(&self, right: impl Iterator<Item = f64>) -> impl Iterator<Item = f64> {
        let mut work = vec![0.0; self.pivots.len()];
        self.positions.iter().zip(right).for_each(|(&position, value)| work[position] = value);
        for (index, column) in self.columns.iter().enumerate() {
            let value = work[index];
            add_scaled(&mut work, column, value);
        }
        for (index, column) in self.columns.iter().enumerate().rev() {
            let own = work[index] / self.pivots[index];
            work[index] = column.iter().fold(own, |sum, &(row, factor)| sum + factor * work[row]);
        }
        self.positions.iter().map(move |&position| work[position])
    }
}

/// Nearly all the work is here, and the compiler does not unroll a loop that checks its indices.
#[inline]
fn add_scaled(sums: &mut [f64], column: &[(usize, f64)], scale: f64) {
    let mut add = |&(row, factor): &(usize, f64)| sums[row] += factor * scale;
    let (blocks, rest) = column.as_chunks::<8>();
    blocks.iter().for_each(|block| block.iter().for_each(&mut add));
    rest.iter().for_each(add);
}
