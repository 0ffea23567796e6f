//! The page's simulation exports.
