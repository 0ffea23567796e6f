//! Boolean combinations of untils over conditions, and how a run decides them.
//!
//! The ends of the windows cut time into phases. Within one, each until reacts to a state in a fixed way,
//! so the plant together with a mark of what is decided so far is again a Markov chain.

use super::space::Progress;
use crate::error::Result;
use crate::model::{Expr, Formula};
use crate::note::Reason;
use crate::repair::{Op, Program, Term, Terms};

/// The end of a window that stands for each of a curve's deadlines.
pub(super) const DEADLINE: f64 = f64::INFINITY;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Path {
    Until(Until),
    Not(Box<Path>),
    And(Vec<Path>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Until {
    pub left: Term,
    pub from: f64,
    pub to: f64,
    pub right: Term,
}

impl Path {
    pub fn new(formula: &Formula, propositions: &[Expr], terms: &mut Terms) -> Result<Self> {
        let mut all = |operands: &[Formula]| -> Result<Vec<Self>> {
            operands.iter().map(|operand| Self::new(operand, propositions, terms)).collect()
        };
        Ok(match formula {
            Formula::Not(operand) => Self::new(operand, propositions, terms)?.negated(),
            Formula::And(operands) => Self::And(all(operands)?),
            Formula::Or(operands) => Self::any(all(operands)?),
            Formula::Until(until) => {
                let left = condition(&until.left, propositions, terms)?;
                let right = condition(&until.right, propositions, terms)?;
                Self::Until(Until { left, from: until.from, to: until.to, right })
            }
            Formula::True | Formula::State(_) => {
                let right = condition(formula, propositions, terms)?;
                Self::Until(Until { left: terms.constant(1.0), from: 0.0, to: 0.0, right })
            }
        })
    }

    pub fn any(paths: Vec<Self>) -> Self {
        Self::And(paths.into_iter().map(Self::negated).collect()).negated()
    }

    fn negated(self) -> Self {
        if let Self::Not(inner) = self { *inner } else { Self::Not(Box::new(self)) }
    }

    pub fn untils(&self) -> Vec<Until> {
        match self {
            Self::Until(until) => vec![*until],
            Self::Not(inner) => inner.untils(),
            Self::And(all) => all.iter().flat_map(Self::untils).collect(),
        }
    }

    /// The two sides of each until.
    pub fn conditions(&self) -> Vec<Term> {
        self.untils().iter().flat_map(|until| [until.left, until.right]).collect()
    }

    /// The same with each until, in order, replaced.
    pub fn map(&self, change: &mut dyn FnMut(Until) -> Until) -> Self {
        match self {
            Self::Until(until) => Self::Until(change(*until)),
            Self::Not(inner) => Self::Not(Box::new(inner.map(change))),
            Self::And(all) => Self::And(all.iter().map(|path| path.map(change)).collect()),
        }
    }

    /// Takes each until's two bits off the mark, and gives the verdict if they settle it.
    fn verdict(&self, mark: &mut u64) -> Option<bool> {
        match self {
            Self::Until(_) => {
                let status = *mark & 3;
                *mark >>= 2;
                (status != OPEN).then_some(status == HOLDS)
            }
            Self::Not(inner) => inner.verdict(mark).map(|holds| !holds),
            Self::And(all) => {
                let (mut fails, mut is_open) = (false, false);
                for verdict in all.iter().map(|path| path.verdict(mark)) {
                    fails |= verdict == Some(false);
                    is_open |= verdict.is_none();
                }
                (fails || !is_open).then_some(!fails)
            }
        }
    }
}

/// The term for a formula without temporal operators.
fn condition(formula: &Formula, propositions: &[Expr], terms: &mut Terms) -> Result<Term> {
    let (op, operands) = match formula {
        Formula::True => return Ok(terms.constant(1.0)),
        Formula::State(index) => return terms.truth(&propositions[*index]),
        Formula::Not(operand) => (Op::Not, std::slice::from_ref(&**operand)),
        Formula::And(operands) => (Op::And, &operands[..]),
        Formula::Or(operands) => (Op::Or, &operands[..]),
        Formula::Until(_) => {
            return Err(Reason::NestedOperators.into());
        }
    };
    let operands: Vec<Term> =
        operands.iter().map(|f| condition(f, propositions, terms)).collect::<Result<_>>()?;
    Ok(terms.make(op, &operands))
}

const OPEN: u64 = 0;
const HOLDS: u64 = 1;
const FAILS: u64 = 2;

/// Follows a path formula along a run. A mark has two bits for each until.
pub(super) struct Monitor<'a> {
    path: &'a Path,
    untils: Vec<Until>,
    /// Evaluates `Path::conditions`.
    program: Program,
}

impl<'a> Monitor<'a> {
    pub fn new(path: &'a Path, program: Program) -> Result<Self> {
        let untils = path.untils();
        if untils.len() > 32 {
            return Err(Reason::ManyOperators { most: 32 }.into());
        }
        Ok(Self { path, untils, program })
    }

    /// Ascending from 0: the starts of the phases, and the end of the last.
    pub fn breaks(&self) -> Vec<f64> {
        let mut breaks: Vec<f64> = self.untils.iter().flat_map(|until| [0.0, until.from, until.to]).collect();
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();
        breaks
    }

    /// Judges a state that the run is in at the break `since`, or enters in the phase after it.
    ///
    /// A run almost never jumps at a break, so its state there also lasts a little before and after.
    pub fn judge(&mut self, since: f64, mut mark: u64, state: &[u16]) -> Result<Progress> {
        self.program.run(state);
        for (index, until) in self.untils.iter().enumerate() {
            if mark >> (2 * index) & 3 != OPEN {
                continue;
            }
            if until.from <= since && self.program.holds(2 * index + 1)? {
                mark |= HOLDS << (2 * index);
            } else if until.to <= since || !self.program.holds(2 * index)? {
                mark |= FAILS << (2 * index);
            }
        }
        Ok(self.path.verdict(&mut { mark }).map_or(Progress::Open(mark), Progress::Decided))
    }
}
