//! Functions of one time, as polynomials on intervals, each with a bound on its error.

mod convolution;
mod measure;
mod piece;
mod simplify;
#[cfg(test)]
mod tests;

pub use convolution::convolve;
pub use measure::Measure;
pub use piece::{Piece, substitute};
pub use simplify::{simplify_density, simplify_function};
