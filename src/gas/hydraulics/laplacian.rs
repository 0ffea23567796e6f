//! The linear system of one Newton step: the weighted Laplacian of the meshed part, grounded at the supplies.

use clarabel::algebra::CscMatrix;
use clarabel::qdldl::{QDLDLFactorisation, QDLDLSettings};

use super::Conditions;
use super::forest::Branch;

/// Keeps the pivots positive where conductances differ by more than floats resolve. A heavier diagonal
/// still gives a direction of descent, so it cannot change the solution.
const DIAGONAL: f64 = 1.0 + 1e-14;

/// Where a pipe's conductance goes among the matrix's entries.
struct Stamp {
    pipe: usize,
    diagonal: [Option<usize>; 2],
    coupling: Option<usize>,
}

pub struct Laplacian {
    /// The node of each row.
    nodes: Vec<usize>,
    stamps: Vec<Stamp>,
    /// The upper triangle.
    matrix: CscMatrix<f64>,
    factors: Option<QDLDLFactorisation<f64>>,
}

impl Laplacian {
    pub fn new(conditions: &Conditions, meshed: &[Branch], chords: &[usize]) -> Self {
        let nodes: Vec<usize> = meshed.iter().map(|branch| branch.node).collect();
        let mut rows = vec![None; conditions.nodes.len()];
        nodes.iter().enumerate().for_each(|(row, &node)| rows[node] = Some(row));
        let pipes = || meshed.iter().map(|branch| branch.pipe).chain(chords.iter().copied());
        let ends = |pipe: usize| [rows[conditions.pipes[pipe].from], rows[conditions.pipes[pipe].to]];
        let coupling = |pipe| ends(pipe)[0].zip(ends(pipe)[1]).map(|(a, b)| (a.max(b), a.min(b)));

        // Parallel pipes share an entry.
        let mut entries: Vec<_> =
            (0..nodes.len()).map(|i| (i, i)).chain(pipes().filter_map(coupling)).collect();
        entries.sort_unstable();
        entries.dedup();
        let mut starts = vec![0; nodes.len() + 1];
        entries.iter().enumerate().for_each(|(i, &(column, _))| starts[column + 1] = i + 1);
        let find = |(column, row): (usize, usize)| {
            starts[column]
                + entries[starts[column]..starts[column + 1]].partition_point(|entry| entry.1 < row)
        };
        let stamps = pipes()
            .map(|pipe| Stamp {
                pipe,
                diagonal: ends(pipe).map(|row| row.map(|row| starts[row + 1] - 1)),
                coupling: coupling(pipe).map(find),
            })
            .collect();
        let entry_rows = entries.iter().map(|entry| entry.1).collect();
        let matrix = CscMatrix::new(nodes.len(), nodes.len(), starts, entry_rows, vec![0.0; entries.len()]);
        Self { nodes, stamps, matrix, factors: None }
    }

    /// The potentials at which the factored pipes carry `inflows` to the supplies, where they are 0.
    pub fn solve(&mut self, inflows: &[f64]) -> Vec<f64> {
        let mut potentials = vec![0.0; inflows.len()];
        if let Some(factors) = &mut self.factors {
            let mut unknowns: Vec<f64> = self.nodes.iter().map(|&node| inflows[node]).collect();
            factors.solve(&mut unknowns);
            self.nodes.iter().zip(unknowns).for_each(|(&node, value)| potentials[node] = value);
        }
        potentials
    }

    /// The ordering is found in the first call and kept. `None` if a pivot vanishes.
    pub fn factorise(&mut self, resistances: &[f64]) -> Option<()> {
        if self.nodes.is_empty() {
            return Some(());
        }
        let values = &mut self.matrix.nzval;
        values.fill(0.0);
        for stamp in &self.stamps {
            let conductance = 1.0 / resistances[stamp.pipe];
            stamp.diagonal.iter().flatten().for_each(|&entry| values[entry] += DIAGONAL * conductance);
            stamp.coupling.iter().for_each(|&entry| values[entry] -= conductance);
        }
        if let Some(factors) = &mut self.factors {
            factors.update_values(&(0..values.len()).collect::<Vec<_>>(), values);
            factors.refactor().ok()?;
        } else {
            let settings = QDLDLSettings { regularize_enable: false, ..QDLDLSettings::default() };
            self.factors = Some(QDLDLFactorisation::new(&self.matrix, Some(settings)).ok()?);
        }
        Some(())
    }
}
