//! Links, and the JSON within them.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| polder::fuzz::link(bytes));
