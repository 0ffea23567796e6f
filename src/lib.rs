//! Polder.
