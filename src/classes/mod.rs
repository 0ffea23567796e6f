//! The classes module.
