//! Judges a formula along a run from a finite memory, which becomes part of the state.

use smallvec::{SmallVec, smallvec};

use super::grid::{Grid, Tick};
use crate::error::Result;
use crate::model::Formula;
use crate::note::Reason;

/// The times at which a formula starts or stops to care, counted from `at`, cut a run into phases.
/// Phase k lies between boundaries k − 1 and k. Within it the monitor does not depend on time.
pub struct Monitor<'a> {
    formula: &'a Formula,
    /// The operands of the formula's outer `!`, `&` and `|`, from left to right.
    parts: Vec<Part<'a>>,
    /// Ascending, from 0.
    pub boundaries: Vec<Tick>,
    /// When the last window closes.
    pub end: Tick,
}

/// `left U[from, to] right`, both without temporal operators. A plain condition has the window [0, 0].
struct Part<'a> {
    left: &'a Formula,
    from: Tick,
    to: Tick,
    right: &'a Formula,
}

/// What the monitor remembers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Progress {
    pub phase: usize,
    /// Each part's truth, where it is known.
    truths: SmallVec<[Option<bool>; 8]>,
}

impl Progress {
    /// The one way to remember, in this phase, a run that is decided.
    pub fn decided(phase: usize) -> Self {
        Self { phase, truths: SmallVec::new() }
    }
}

impl<'a> Monitor<'a> {
    pub fn new(formula: &'a Formula, grid: &Grid) -> Self {
        let mut parts = Vec::new();
        visit_parts(formula, &mut |part| {
            parts.push(match part {
                Formula::Until(until) => {
                    let (from, to) = (grid.ticks(until.from), grid.ticks(until.to));
                    Part { left: &until.left, from, to, right: &until.right }
                }
                right => Part { left: &Formula::True, from: 0, to: 0, right },
            });
        });
        let end = parts.iter().map(|part| part.to).max().unwrap_or(0);
        // The last window's end is no boundary: the analysis just stops there.
        let ends = parts.iter().map(|part| part.to).filter(|&to| to < end);
        let mut boundaries: Vec<Tick> = parts.iter().map(|part| part.from).chain(ends).chain([0]).collect();
        boundaries.sort_unstable();
        boundaries.dedup();
        Self { formula, parts, boundaries, end }
    }

    pub fn start(&self) -> Progress {
        Progress { phase: 0, truths: smallvec![None; self.parts.len()] }
    }

    /// Takes in the state after all firings of an instant, in which the propositions `holds`. The instant
    /// is the next boundary where `crossing` is set. Returns the formula's truth once that is known.
    pub fn observe(
        &self,
        progress: &mut Progress,
        crossing: bool,
        holds: &dyn Fn(usize) -> bool,
    ) -> Option<bool> {
        progress.phase += usize::from(crossing);
        let since = self.boundaries[progress.phase.checked_sub(1)?];
        for (truth, part) in progress.truths.iter_mut().zip(&self.parts).filter(|(truth, _)| truth.is_none())
        {
            if part.from <= since && is_true(part.right, holds) {
                *truth = Some(true);
            } else if part.to <= since || !is_true(part.left, holds) {
                *truth = Some(false);
            }
        }
        let mut truths = progress.truths.iter();
        combine(self.formula, &mut |_| truths.next().copied().flatten())
    }

    /// The formula's truth on a run that is still undecided when the last window closes.
    pub fn holds_at_end(&self, progress: &Progress) -> bool {
        let mut truths = progress.truths.iter();
        combine(self.formula, &mut |_| Some(truths.next() == Some(&Some(true)))) == Some(true)
    }
}

/// The ends of all windows of `formula`, or why the monitor cannot judge it.
pub fn windows(formula: &Formula) -> Result<Vec<f64>> {
    let (mut ends, mut nested) = (Vec::new(), false);
    visit_parts(formula, &mut |part| {
        if let Formula::Until(until) = part {
            ends.extend([until.from, until.to]);
            for operand in [&until.left, &until.right] {
                visit_parts(operand, &mut |inner| nested |= matches!(inner, Formula::Until(_)));
            }
        }
    });
    if nested {
        return Err(Reason::NestedOperators.into());
    }
    Ok(ends)
}

fn visit_parts<'a>(formula: &'a Formula, visit: &mut dyn FnMut(&'a Formula)) {
    match formula {
        Formula::Not(operand) => visit_parts(operand, visit),
        Formula::And(all) | Formula::Or(all) => all.iter().for_each(|operand| visit_parts(operand, visit)),
        part => visit(part),
    }
}

/// The truth of a formula without temporal operators.
pub fn is_true(formula: &Formula, holds: &dyn Fn(usize) -> bool) -> bool {
    let mut leaf = |leaf: &Formula| {
        Some(if let Formula::State(proposition) = leaf { holds(*proposition) } else { true })
    };
    combine(formula, &mut leaf) == Some(true)
}

/// Kleene's three-valued logic. It asks for the truth of every part, from left to right.
fn combine(formula: &Formula, part: &mut dyn FnMut(&Formula) -> Option<bool>) -> Option<bool> {
    let (all, decisive) = match formula {
        Formula::Not(operand) => return combine(operand, part).map(|truth| !truth),
        Formula::And(all) => (all, false),
        Formula::Or(all) => (all, true),
        _ => return part(formula),
    };
    let truths: SmallVec<[Option<bool>; 8]> = all.iter().map(|operand| combine(operand, part)).collect();
    if truths.contains(&Some(decisive)) {
        Some(decisive)
    } else {
        (!truths.contains(&None)).then_some(!decisive)
    }
}
