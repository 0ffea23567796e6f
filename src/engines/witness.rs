//! One run on which a formula has a given value.

use crate::model::{Formula, Instance, Measure};
use crate::net::Trace;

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

/// The instance, with its formula negated if `negate`.
pub fn negated_if(negate: bool, instance: &Instance) -> Instance {
    let mut instance = instance.clone();
    if let Some(Measure::Probability(formula)) = instance.query.as_mut().map(|query| &mut query.measure)
        && negate
    {
        *formula = Formula::Not(Box::new(formula.clone()));
    }
    instance
}
