//! The distribution module.
