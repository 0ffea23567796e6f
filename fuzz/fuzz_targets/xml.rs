//! HPnG XML, HPpT and PNML. An input that would be taken for another format is not kept.

#![no_main]

use libfuzzer_sys::{Corpus, fuzz_target};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    if !bytes.starts_with(b"<") {
        return Corpus::Reject;
    }
    polder::fuzz::file(bytes);
    Corpus::Keep
});
