//! The page's study exports.
