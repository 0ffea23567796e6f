//! Random numbers that depend only on the seed, the run and their purpose.
//!
//! A run therefore comes out the same on any thread, and a transition's nth delay uses the same numbers
//! at every point of a sweep, however the other events move.

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

/// The random numbers of one run.
#[derive(Clone, Copy, Debug)]
pub struct Streams(u64);

impl Streams {
    pub fn new(seed: u64, run: u64) -> Self {
        Self(Self(mix(seed)).key(run))
    }

    /// An independent generator for each `purpose`.
    #[inline]
    pub fn stream(self, purpose: u64) -> SplitMix64 {
        SplitMix64::seed_from_u64(self.key(purpose))
    }

    /// The generator for the delay that `transition` draws after `earlier` others.
    #[inline]
    pub fn delay(self, transition: usize, earlier: u32) -> SplitMix64 {
        self.stream((transition as u64 + 1) << 32 | u64::from(earlier))
    }

    /// The generator that settles ties.
    pub fn ties(self) -> SplitMix64 {
        self.stream(0)
    }

    #[inline]
    fn key(self, index: u64) -> u64 {
        mix(self.0.wrapping_add(index.wrapping_mul(0xd134_2543_de82_ef95)))
    }
}

#[inline]
fn mix(bits: u64) -> u64 {
    SplitMix64::seed_from_u64(bits).next_u64()
}
