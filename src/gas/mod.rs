//! The gas module.
