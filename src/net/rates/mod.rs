//! Rate adaptation: the actual rate of each flow, given the tanks that are empty or full.
//!
//! Each tank at a bound *grants* each of its flows a rate, given what the flows' other tanks grant them. A flow
//! runs at the least of its grants and its nominal rate. Where these tanks and flows form no loop, repeating that
//! ends in the one solution, in any order and from any start. So `adaptation` starts from the last solution, and
//! visits only the tanks that a change reaches. `loops` deals with the rest.

mod adaptation;
mod allocation;
mod bounds;
mod conflict;
mod drift;
mod loops;
mod proof;
mod rounds;
mod wiring;

pub use adaptation::Adaptation;
pub use conflict::Conflict;
