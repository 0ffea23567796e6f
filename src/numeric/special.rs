//! Special functions with a small relative error in both tails, and a bound on it.
//!
//! The incomplete gamma and beta functions of the usual libraries lose digits for large shapes and near 0,
//! which an exact engine cannot afford.

mod incomplete;
mod normal;
mod tails;
mod wide;

pub use incomplete::{beta_tails, gamma_series, gamma_tails, log_beta_kernel, log_gamma_kernel};
pub use normal::{
    NORMAL_PEAK, mills_ratio, normal_between, normal_density, normal_inverse_survival, normal_sliver,
    normal_survival, normal_tails,
};
pub use tails::{Tails, between, rounding};
pub use wide::{Wide, log_ratio, scaled_exp};
