//! Terms laid out to be evaluated in state after state.

use super::{Op, Term, Terms};
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::repair::Dynamics;

pub struct Program {
    /// The value that each component read gives, and where a state holds it.
    inputs: Vec<(usize, usize)>,
    steps: Vec<(usize, Op, Vec<usize>)>,
    outputs: Vec<usize>,
    values: Vec<f64>,
}

impl Program {
    /// `dynamics` covers every component that `roots` read.
    pub fn new(terms: &Terms, roots: &[Term], dynamics: &Dynamics) -> Self {
        let all = terms.below(roots);
        let places =
            |some: &[Term]| some.iter().map(|term| all.partition_point(|other| other < term)).collect();
        let values = vec![f64::NAN; all.len()];
        let mut program = Self { inputs: Vec::new(), steps: Vec::new(), outputs: places(roots), values };
        for (place, &term) in all.iter().enumerate() {
            match terms.op(term) {
                Op::Constant(bits) => program.values[place] = f64::from_bits(bits),
                Op::Failed(component) => {
                    program.inputs.extend(dynamics.slot(component).map(|slot| (place, slot)))
                }
                op => program.steps.push((place, op, places(terms.operands(term)))),
            }
        }
        program
    }

    pub fn run(&mut self, state: &[u16]) {
        for &(place, slot) in &self.inputs {
            self.values[place] = state[slot].into();
        }
        for (place, op, operands) in &self.steps {
            self.values[*place] = op.apply(operands.iter().map(|&operand| self.values[operand]));
        }
    }

    pub fn roots(&self) -> usize {
        self.outputs.len()
    }

    /// The value of one of the roots in the state last run.
    pub fn value(&self, root: usize) -> Result<f64> {
        Self::defined(self.values[self.outputs[root]])
    }

    pub fn holds(&self, root: usize) -> Result<bool> {
        self.value(root).map(|value| value != 0.0)
    }

    /// Refuses what an undefined term gave.
    pub fn defined(value: f64) -> Result<f64> {
        if value.is_finite() {
            return Ok(value);
        }
        let diagnostic = Diagnostic::error("the query has no value in a state that the plant can reach")
            .hint("look for a division by zero, such as by `working(c)` when all copies have failed");
        Err(Error::new(ErrorKind::Meaningless, diagnostic))
    }
}
