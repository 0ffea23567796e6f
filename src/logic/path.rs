//! Formulas whose temporal operators do not nest.

use crate::model::Formula;

/// A Boolean combination of untils between conditions, each of which reads one state.
#[derive(Clone, Debug, PartialEq)]
pub enum Path<C> {
    Until(Until<C>),
    Not(Box<Path<C>>),
    And(Vec<Path<C>>),
}

/// `left U[from, to] right`. A plain condition has the window [0, 0].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Until<C> {
    pub left: C,
    pub from: f64,
    pub to: f64,
    pub right: C,
}

/// A condition as a query writes it: one of its propositions, or `true` for none, and the truth that it must have.
#[derive(Clone, Copy)]
pub struct Literal(pub Option<usize>, pub bool);

impl Literal {
    /// `None` where the formula has a temporal operator. Any part without one is a single proposition.
    pub fn new(formula: &Formula) -> Option<Self> {
        match formula {
            Formula::True => Some(Self(None, true)),
            Formula::State(proposition) => Some(Self(Some(*proposition), true)),
            Formula::Not(operand) => {
                Self::new(operand).map(|Self(proposition, truth)| Self(proposition, !truth))
            }
            _ => None,
        }
    }

    pub fn holds(self, proposition: impl FnOnce(usize) -> bool) -> bool {
        self.0.is_none_or(proposition) == self.1
    }
}

impl Path<Literal> {
    /// `None` where a temporal operator stands inside another.
    pub fn new(formula: &Formula) -> Option<Self> {
        let all = |operands: &[Formula]| operands.iter().map(Self::new).collect::<Option<_>>();
        Some(match formula {
            Formula::Not(operand) => Self::new(operand)?.negated(),
            Formula::And(operands) => Self::And(all(operands)?),
            Formula::Or(operands) => Self::any(all(operands)?),
            Formula::Until(until) => {
                let (left, right) = (Literal::new(&until.left)?, Literal::new(&until.right)?);
                Self::Until(Until { left, from: until.from, to: until.to, right })
            }
            _ => Self::Until(Until {
                left: Literal(None, true),
                from: 0.0,
                to: 0.0,
                right: Literal::new(formula)?,
            }),
        })
    }
}

impl<C: Copy> Path<C> {
    pub fn any(paths: Vec<Self>) -> Self {
        Self::And(paths.into_iter().map(Self::negated).collect()).negated()
    }

    fn negated(self) -> Self {
        if let Self::Not(inner) = self { *inner } else { Self::Not(Box::new(self)) }
    }

    /// From left to right.
    pub fn untils(&self) -> Vec<Until<C>> {
        match self {
            Self::Until(until) => vec![*until],
            Self::Not(inner) => inner.untils(),
            Self::And(all) => all.iter().flat_map(Self::untils).collect(),
        }
    }

    /// The same with each until replaced.
    pub fn map<D>(&self, change: &mut dyn FnMut(Until<C>) -> Until<D>) -> Path<D> {
        match self {
            Self::Until(until) => Path::Until(change(*until)),
            Self::Not(inner) => Path::Not(Box::new(inner.map(change))),
            Self::And(all) => Path::And(all.iter().map(|path| path.map(change)).collect()),
        }
    }

    /// Kleene's three-valued logic. It takes the truth of every until from `truths`, from left to right.
    pub(super) fn truth(&self, truths: &mut dyn Iterator<Item = Option<bool>>) -> Option<bool> {
        match self {
            Self::Until(_) => truths.next().flatten(),
            Self::Not(inner) => inner.truth(truths).map(|holds| !holds),
            Self::And(all) => {
                let (mut fails, mut is_open) = (false, false);
                for truth in all.iter().map(|path| path.truth(truths)) {
                    fails |= truth == Some(false);
                    is_open |= truth.is_none();
                }
                (fails || !is_open).then_some(!fails)
            }
        }
    }
}
