//! The page's gas exports.
