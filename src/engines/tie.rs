//! When an answer that agrees with a number in its digits is that number on paper: see [`Engine::tie`](super::Engine::tie).

use crate::distribution::Distribution;

/// Runs that are less likely might be all that sets an answer apart from a round number.
pub const FAINT: f64 = 1e-9;

/// For an answer that is a fraction of the model's numbers.
pub const RATIONAL: f64 = 1e-12;

/// Whether its probabilities are such fractions.
pub fn is_rational(distribution: &Distribution) -> bool {
    matches!(distribution.family(), "uniform" | "triangular")
}
