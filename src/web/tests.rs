//! Writes the TypeScript types of the page's calls, from the Rust types that serde converts.

use std::collections::BTreeMap;
use std::path::Path;

use serde::de::DeserializeOwned;
use ts_rs::{Config, TS, TypeVisitor};

use crate::explain::page;

#[derive(Default)]
pub struct Types {
    /// By name, each with the Rust type that it comes from.
    declarations: BTreeMap<String, (&'static str, String)>,
    calls: String,
}

fn config() -> Config {
    Config::new().with_large_int("number")
}

impl TypeVisitor for Types {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        T::visit_generics(self);
        if T::output_path().is_some() {
            let (name, origin) = (T::ident(&config()), std::any::type_name::<T::WithoutGenerics>());
            let text = format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&config()));
            if let Some((known, _)) = self.declarations.get(&name) {
                return assert_eq!(*known, origin, "two types are called {name}: give one `ts(rename)`");
            }
            self.declarations.insert(name, (origin, text));
            T::visit_dependencies(self);
        }
    }
}

impl Types {
    pub fn argument<T: TS + 'static>(&mut self, name: &str) -> String {
        self.visit::<T>();
        format!("{name}: {}", T::name(&config()))
    }

    pub fn call<Reply: TS + 'static>(&mut self, name: &str, arguments: &[String]) {
        let call = self.argument::<Reply>(&format!("{name}({})", arguments.join(", ")));
        self.calls += &format!("  {call};\n");
    }

    /// Lets the page leave out any field, as `serde(default)` does.
    fn with_defaults<T: TS + DeserializeOwned + 'static>(&mut self) {
        self.visit::<T>();
        let name = T::ident(&config());
        assert!(serde_json::from_str::<T>("{}").is_ok(), "{name} has no defaults");
        let (_, text) = self.declarations.get_mut(&name).unwrap();
        *text = text.replace(&format!("export type {name} ="), &format!("type Whole{name} ="));
        *text += &format!("export type {name} = Partial<Whole{name}>;\n");
    }
}

#[test]
fn typescript_types() {
    let mut types = Types::default();
    super::first::declare(&mut types);
    super::whole::declare(&mut types);
    // What the exports that take bytes or a canvas convert.
    types.visit::<(super::whole::Reading, page::Colouring, page::Key)>();
    types.visit::<(page::Summary, page::Details, page::Step, page::Entry)>();
    types.with_defaults::<crate::Options>();
    types.with_defaults::<crate::Limits>();
    types.with_defaults::<page::Choice>();
    types.with_defaults::<page::Which>();
    types.with_defaults::<crate::study::strategies::overview::Choice>();

    let declarations: String = types.declarations.into_values().map(|(_, text)| text + "\n").collect();
    let text = format!(
        "// Written by `npm run types`.\n\n{declarations}export interface Calls {{\n{}}}\n",
        types.calls
    );
    assert!(text.contains("  check(request: Request): Noted<Answer>;"), "{text}");
    if let Some(path) = std::env::var_os("POLDER_TYPES") {
        std::fs::create_dir_all(Path::new(&path).parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
}
