//! FST's text format. An input that would be taken for another format is not kept.

#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    let mut data = bytes.split(|&byte| byte == b'\n').filter(|line| !line.starts_with(b"#"));
    if !data.next().is_some_and(|line| line.iter().all(u8::is_ascii_digit) && !line.is_empty()) {
        return Corpus::Reject;
    }
    polder::fuzz::file(bytes);
    Corpus::Keep
});
