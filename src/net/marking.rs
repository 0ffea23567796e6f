//! The markings reached so far, with all that follows from tokens alone.

use std::cell::RefCell;

use smallvec::SmallVec;

use super::Side;
use super::interner::Interner;
use crate::error::{Diagnostic, Error, ErrorKind};
use crate::gas;
use crate::model::{GasReading, Instance, Threshold, Variable};
use crate::note::Note;

/// A threshold in one marking: Σ weight × level against `bound`.
#[derive(Clone, Debug, PartialEq)]
pub struct Hyperplane {
    pub terms: SmallVec<[(usize, f64); 1]>,
    pub bound: f64,
}

impl Hyperplane {
    /// Which side of it these levels are on.
    pub fn side(&self, level: impl Fn(usize) -> f64) -> Side {
        Side::of_sum(self.terms.iter().map(|&(tank, weight)| weight * level(tank)).chain([-self.bound]))
    }
}

/// What a marking remembers about a transition.
#[derive(Clone, Copy)]
pub enum Flag {
    /// It is marked `once`, and has fired.
    Spent,
    /// Its delay ran out just as a rival disabled it, so it fires as soon as it is enabled again.
    Overdue,
}

/// A marking is a row: the tokens of each place, then two flags for each transition.
pub struct Markings<'a> {
    pub instance: &'a Instance,
    /// Each with its first mode.
    pub rows: Interner<u32>,
    /// Each threshold's hyperplane: once, or for each marking where some threshold reads the marking.
    pub hyperplanes: Vec<Hyperplane>,
    pub thresholds_move: bool,
    gas: Option<RefCell<Box<gas::Solver<'a>>>>,
    /// Why the last reading of the gas network gave NaN.
    gas_failure: RefCell<Option<Error>>,
}

impl<'a> Markings<'a> {
    pub fn new(instance: &'a Instance, known: Option<(Interner<u32>, Vec<Hyperplane>)>) -> Self {
        let net = &instance.net;
        let width = net.places.len() + net.transitions.len().div_ceil(16);
        let (rows, hyperplanes) =
            known.unwrap_or_else(|| (Interner::new(width), Vec::with_capacity(net.thresholds.len())));
        Self {
            instance,
            rows,
            hyperplanes,
            thresholds_move: net.thresholds.iter().any(Threshold::reads_marking),
            gas: gas::Solver::new(instance).map(|solver| RefCell::new(Box::new(solver))),
            gas_failure: RefCell::new(None),
        }
    }

    pub fn initial(&mut self) -> usize {
        let row = self.rows.start(None);
        row.iter_mut()
            .zip(self.instance.net.places.iter())
            .for_each(|(tokens, place)| *tokens = place.tokens);
        let marking = self.rows.intern();
        self.place_thresholds(marking);
        marking
    }

    /// The number of the draft in `rows`.
    #[inline]
    pub fn intern(&mut self) -> usize {
        let marking = self.rows.intern();
        if self.thresholds_move {
            self.place_thresholds(marking);
        }
        marking
    }

    fn place_thresholds(&mut self, marking: usize) {
        let thresholds = &self.instance.net.thresholds;
        for threshold in thresholds.iter().skip(self.hyperplanes.len() - marking * thresholds.len()) {
            let state = |variable| self.read(self.row(marking), variable);
            let mut plane = Hyperplane { terms: SmallVec::new(), bound: threshold.bound.eval(&state) };
            let terms = threshold.terms.iter().map(|(tank, weight)| (*tank, weight.eval(&state)));
            terms.filter(|&(_, weight)| weight != 0.0).for_each(|term| plane.terms.push(term));
            self.hyperplanes.push(plane);
        }
    }

    #[inline]
    pub fn row(&self, marking: usize) -> &[u32] {
        self.rows.row(marking)
    }

    #[inline]
    pub fn hyperplanes(&self, marking: usize) -> &[Hyperplane] {
        let count = self.instance.net.thresholds.len();
        &self.hyperplanes[if self.thresholds_move { marking * count } else { 0 }..][..count]
    }

    fn bit(&self, transition: usize, flag: Flag) -> (usize, u32) {
        (self.instance.net.places.len() + transition / 16, 1 << (transition % 16 * 2 + flag as usize))
    }

    pub fn has(&self, row: &[u32], transition: usize, flag: Flag) -> bool {
        let (word, bit) = self.bit(transition, flag);
        row[word] & bit != 0
    }

    /// Sets a flag of the draft.
    pub fn set(&mut self, transition: usize, flag: Flag, on: bool) {
        let ((word, bit), row) = (self.bit(transition, flag), self.rows.draft_mut());
        row[word] = if on { row[word] | bit } else { row[word] & !bit };
    }

    pub fn any_overdue(&self, row: &[u32]) -> bool {
        row[self.instance.net.places.len()..].iter().any(|word| word & 0xaaaa_aaaa != 0)
    }

    /// Whether a transition has the tokens to fire: concession, in the papers' words.
    #[inline]
    pub fn has_concession(&self, row: &[u32], index: usize) -> bool {
        let transition = &self.instance.net.transitions[index];
        transition.inputs.iter().all(|arc| row[arc.place] >= arc.weight)
            && !(transition.once && self.has(row, index, Flag::Spent))
    }

    /// The value of a variable that follows from tokens. Any other is NaN.
    #[inline]
    pub fn read(&self, row: &[u32], variable: Variable) -> f64 {
        match variable {
            Variable::Tokens(place) => f64::from(row[place]),
            Variable::Gas(reading) => self.read_gas(row, reading),
            _ => f64::NAN,
        }
    }

    #[inline(never)]
    fn read_gas(&self, row: &[u32], reading: GasReading) -> f64 {
        let Some(solver) = &self.gas else { return f64::NAN };
        let value = solver.borrow_mut().read(reading, &row[..self.instance.net.places.len()]);
        value.map_err(|error| self.gas_failure.replace(Some(error))).unwrap_or(f64::NAN)
    }

    /// The error for an expression that gave NaN. `what` is its role in `declaration`: "the guard".
    #[cold]
    pub fn undefined(&self, what: &str, declaration: usize) -> Error {
        self.gas_failure.take().unwrap_or_else(|| {
            let message = format!(
                "{what} of `{}` divides by zero or has no finite value",
                self.instance.name(declaration)
            );
            self.instance.error(ErrorKind::Meaningless, declaration, Diagnostic::error(message))
        })
    }

    pub fn notes(&self) -> Vec<Note> {
        self.gas.as_ref().map_or(Vec::new(), |solver| solver.borrow().notes())
    }

    pub fn bytes(&self) -> usize {
        self.rows.bytes() + size_of_val(&self.hyperplanes[..])
    }
}
