//! Stochastic Time Logic: what `U`, `F` and `G` mean, for every engine.
//!
//! An engine that follows runs one by one notes when their propositions hold, in [`Signals`], and
//! [`Satisfaction`] turns that into when a formula does. Times are plain numbers in a simulated run, which a
//! [`Follower`] takes no further than it must, and affine in s along a path of regions.
//!
//! An engine that merges runs by their state cannot keep their past. For a [`Path`], a formula whose
//! temporal operators do not nest, the [`Monitor`] cuts time into phases and sums the past up in one number.

mod follower;
mod monitor;
mod path;
mod satisfaction;
mod signals;
mod times;

pub use follower::{Follower, Timeline};
pub use monitor::{History, Monitor, Verdict};
pub use path::{Literal, Path, Until};
pub use satisfaction::Satisfaction;
pub use signals::Signals;
pub use times::{Edge, Order, Plain, contains};
