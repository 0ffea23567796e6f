//! The built-in examples.

pub struct Example {
    /// Its file's stem.
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! examples {
    ($($name:literal),* $(,)?) => {
        &[$(Example { name: $name, text: include_str!(concat!("../models/", $name, ".polder")) }),*]
    };
}

pub const ALL: &[Example] = examples![
    "sewage-rain",
    "sewage-failure",
    "sewage-rain-and-failure",
    "reservoir",
    "level-control",
    "water-tower",
    "pressure-reservoir",
    "water-treatment",
    "two-pumps",
    "gas-maintenance",
    "timeout",
    "cycle",
    "slanted-boundary",
    "rate-adaptation",
    "guard",
    "nested-formula",
];

pub fn find(name: &str) -> Option<&'static Example> {
    ALL.iter().find(|example| example.name == name)
}

/// The text of the built-in example called `name`, such as `sewage-rain`.
pub fn example(name: &str) -> Option<&'static str> {
    find(name).map(|example| example.text)
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_model_file_is_built_in() {
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/models")).unwrap();
        for path in folder.map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap();
            assert!(super::find(name).is_some(), "src/examples.rs lacks {name}");
        }
    }
}
