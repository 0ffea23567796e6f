//! The page's files exports.
