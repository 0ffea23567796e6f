//! What the targets in `fuzz/` do with an input. Not a stable API.
//!
//! Each panics where a reader breaks a promise, and returns on any input that is merely bad.

use crate::error::{Diagnostic, Result};
use crate::import::{self, Format, Imported, Options};
use crate::link::Link;
use crate::model::Net;
use crate::{Limits, Model, export};

/// A file of any format: its errors point into it, its fixes apply, and what loads can be exported and read back.
pub fn file(bytes: &[u8]) {
    let imported = match read(bytes) {
        Ok(imported) => imported,
        Err(error) => {
            return mend(&import::decode(bytes), &error.diagnostics, |text| drop(read(text.as_bytes())));
        }
    };
    let model = match Model::parse(&imported.text) {
        Ok(model) => model,
        Err(error) => {
            assert_eq!(imported.format, Format::Polder, "a converted model has errors: {error}");
            return mend(&imported.text, &error.diagnostics, |text| drop(Model::parse(text)));
        }
    };
    let values = model.values();
    for check in 0..model.checks().count() {
        model.instantiate(&values, Some(check)).ok();
    }
    let instance = model.instantiate(&values, None).expect("parsing checks the net");
    export::dot(&instance);
    for xml in [export::hpng_xml(&instance), export::hpnmg_xml(&instance)].into_iter().flatten() {
        let back = Model::parse(&read(xml.as_bytes()).unwrap().text).unwrap();
        let back = back.instantiate(&back.values(), None).unwrap().net;
        assert_eq!(back.transitions.len(), instance.net.transitions.len());
        let levels = |net: &Net| net.tanks.iter().map(|tank| (tank.level, tank.capacity)).collect::<Vec<_>>();
        assert_eq!(levels(&back), levels(&instance.net));
    }
}

/// A link, both as a fragment and as the JSON within one: what decodes comes back the same.
pub fn link(bytes: &[u8]) {
    let as_fragment = Link::decode(&String::from_utf8_lossy(bytes)).ok();
    for link in as_fragment.into_iter().chain(serde_json::from_slice(bytes).ok()) {
        if let Ok(fragment) = link.encode() {
            assert_eq!(Link::decode(&fragment), Ok(link));
        }
    }
}

fn read(bytes: &[u8]) -> Result<Imported> {
    import::read(bytes, &Options::default(), &Limits::default())
}

fn mend(text: &str, problems: &[Diagnostic], read_again: impl Fn(&str)) {
    assert!(!problems.is_empty(), "an error without a cause");
    for span in problems.iter().filter_map(|problem| problem.span) {
        assert!(text.get(span.start..span.end).is_some(), "{span:?} is no part of the text");
    }
    for fix in problems.iter().flat_map(|problem| &problem.fixes).take(2) {
        read_again(&[&text[..fix.span.start], &fix.replacement, &text[fix.span.end..]].concat());
    }
}

#[cfg(test)]
mod tests {
    /// `tests/seeds` holds what the fuzzers found, among other things.
    #[test]
    fn the_seeds_and_the_sample_files_pass() {
        let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
        for folder in ["tests/seeds", "tests/files", "models"] {
            for entry in std::fs::read_dir(root.join(folder)).unwrap() {
                let bytes = std::fs::read(entry.unwrap().path()).unwrap();
                super::file(&bytes);
                super::link(&bytes);
            }
        }
    }
}
