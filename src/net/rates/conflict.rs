//! What can go wrong with rates in a loop.

/// Why there are no rates, with the flows concerned.
pub enum Conflict {
    Undefined(usize),
    NoSolution(Vec<usize>),
    NoneFastest(Vec<usize>),
    /// Neither rates were found, nor a proof that there are none.
    Unsolved(Vec<usize>),
}
