//! The page's diagram exports.
