//! The page's editor exports.
