//! Polder's language, behind the decoding that every file goes through.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| polder::fuzz::file(bytes));
