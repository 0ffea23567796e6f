//! The work that an analysis may do, and the accuracy that it aims for.

use std::cell::Cell;

use crate::error::Result;
use crate::limits::Limits;

/// A class counts as this many arithmetic operations, and a larger one as several classes. So the limit
/// on classes bounds time and memory whatever the work goes into.
const CLASS: u64 = 10_000;

/// The probability that one operation may drop or misplace at first. What it does joins the error bound.
const TOLERANCE: f64 = 1e-13;

/// The same where the answer is known to be tiny.
const TINY_TOLERANCE: f64 = 1e-24;

/// The tolerance grows with the square of the work done, in units of this much, up to `LOOSENING` times. So a
/// small net gets about twelve digits, and a large one gets six or more and stays affordable.
const PATIENCE: f64 = 4e7;

const LOOSENING: f64 = 1e3;

pub struct Effort<'a> {
    pub limits: &'a Limits,
    spent: Cell<u64>,
    /// The bytes that stay until the analysis ends.
    kept: Cell<usize>,
    /// The operations that pass the limit.
    most: u64,
    /// The tolerance before any work, which holds on for results that are used many times.
    pub finest: f64,
}

impl<'a> Effort<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        let most = (limits.classes as u64).saturating_add(1).saturating_mul(CLASS);
        Self { limits, spent: Cell::new(0), kept: Cell::new(0), most, finest: TOLERANCE }
    }

    /// For a second try at an answer that is tiny, if the first was cheap.
    pub fn finer(&self) -> Option<Self> {
        let is_cheap = (self.spent() as f64) < PATIENCE;
        is_cheap.then(|| Self { finest: TINY_TOLERANCE, ..Self::new(self.limits) })
    }

    pub fn tolerance(&self) -> f64 {
        self.finest * (self.spent() as f64 / PATIENCE).powi(2).clamp(1.0, LOOSENING)
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Counts `operations`, and fails once the limit is passed.
    pub fn spend(&self, operations: usize) -> Result<()> {
        self.spent.set(self.spent().saturating_add(operations as u64));
        self.afford(0)
    }

    /// Fails where so many `bytes`, besides those that are kept, pass the limit.
    pub fn hold(&self, bytes: usize) -> Result<()> {
        self.limits.allow(0, self.kept.get().saturating_add(bytes).saturating_mul(2))
    }

    pub fn keep(&self, bytes: usize) -> Result<()> {
        self.kept.set(self.kept.get().saturating_add(bytes));
        self.hold(0)
    }

    pub fn spend_class(&self) -> Result<()> {
        self.spend(CLASS as usize)
    }

    /// Fails where `operations` more would pass the limit.
    pub fn afford(&self, operations: u64) -> Result<()> {
        if self.spent().saturating_add(operations) < self.most {
            return Ok(());
        }
        Err(self.limits.exceeded("classes", "the analysis needs the work of", "state classes"))
    }
}
