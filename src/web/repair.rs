//! The page's repair exports.
