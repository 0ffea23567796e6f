//! What the solver needs to know of a model.

use crate::error::Result;

/// The generator of a continuous-time Markov chain, one row at a time.
///
/// A state is a list of numbers of any length, whose meaning is the model's own. There may be infinitely many.
pub trait Generator {
    type Event: Copy;

    /// Appends what can happen in `state`, each with its positive rate. Every event must change the state.
    fn events(&mut self, state: &[u16], events: &mut Vec<(Self::Event, f64)>) -> Result<()>;

    fn apply(&self, state: &mut Vec<u16>, event: Self::Event);
}

/// A chain that is not built yet. The three numbers only guide how much of it will be, and may be rough.
pub struct Ctmc<G> {
    pub generator: G,
    pub start: Vec<u16>,
    /// Infinite where they cannot be counted.
    pub states: f64,
    /// The rate of the quickest event.
    pub quickest: f64,
    /// The rate at which runs leave the state that they keep coming back to.
    pub departures: f64,
}
