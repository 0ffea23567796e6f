//! Simulation: any net, from event to event, with confidence intervals.

mod crossing;
mod outlet;
mod statistics;
mod streams;

pub use statistics::{Options, Progress, Quantity, Sampled, Sampler, Target, estimate};
pub use streams::{Streams, fresh_seed};
