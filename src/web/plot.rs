//! The page's plot exports.
