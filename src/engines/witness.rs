//! Single runs: one with given delays, or one on which a formula has a given value.

use crate::net::Trace;

/// A slice through a net with several random delays: the first delay of `free` is s, and all others are fixed.
#[derive(Clone, Debug)]
pub struct Section {
    pub free: usize,
    /// By transition. For `free`, its later delays.
    pub delays: Vec<f64>,
}

/// Where a run's delays come from.
#[derive(Clone, Copy)]
pub enum Draws<'a> {
    /// The run with this `number` among those that the `seed` gives.
    Sampled { seed: u64, number: u64 },
    /// The section's run on which the free delay is `s`. A net without random delays needs no section.
    Given { section: Option<&'a Section>, s: f64 },
}

pub struct Followed {
    pub trace: Trace,
    /// For given delays: whether the query's formula holds at its own time, if it has one.
    pub holds: Option<bool>,
    /// The spans of time up to the horizon in which it holds.
    pub spans: Vec<[f64; 2]>,
}

#[derive(Default)]
pub struct Witness {
    /// None where no such run was found.
    pub story: Option<Story>,
    /// The runs that it stands for, unless it was sampled.
    pub delays: Option<Delays>,
}

pub enum Story {
    Net(Trace),
    /// Each failure and repair, with its time.
    RepairModel(Vec<(f64, String)>),
}

impl Story {
    /// A story goes on until this many times the time that decides it.
    pub const EPILOGUE: f64 = 1.25;
}

/// The likeliest interval of the one random delay on which the formula has the value.
pub struct Delays {
    pub span: [f64; 2],
    /// The declaration of the random transition, and the run's delay: the median of the interval.
    pub median: Option<(usize, f64)>,
    /// The outcome of the ties that lead there.
    pub tie: Option<String>,
    pub probability: f64,
    /// Of all such intervals.
    pub total: f64,
}
