//! The markov module.
