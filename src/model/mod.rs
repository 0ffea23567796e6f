//! A model with its names resolved, and its instances for given parameter values.

#[cfg(any(test, target_arch = "wasm32"))]
mod constants;
mod elements;
mod expr;
mod instance;
mod lower;
pub mod network;
mod parameter;
pub mod plant;
mod query;
mod scope;

use std::sync::Arc;

#[cfg(any(test, target_arch = "wasm32"))]
pub use constants::Constants;
pub use elements::*;
pub use expr::*;
pub use instance::Instance;
pub use parameter::{Parameter, Values};
pub use query::*;
pub use scope::{Domain, Reads, Scope};

use self::scope::Inputs;
use crate::error::{Diagnostic, Error, ErrorKind, Location, Result, Span, list};
use crate::language::syntax::File;
use crate::language::{self, Declaration, Kind, MOST_ERRORS, Symbols};
use crate::limits::Limits;
use crate::numeric::Sort;

/// A model that has been read and found free of errors. Cloning it is cheap.
#[derive(Clone, Debug)]
pub struct Model(Arc<Content>);

/// Aligned so that it shares no cache line with the count of references, which a sweep's threads keep writing.
#[derive(Clone, Debug, Default)]
#[repr(align(128))]
struct Content {
    /// The file, and after it the formulas that were added.
    text: String,
    /// Where each added formula starts in `text`.
    formulas: Vec<usize>,
    file: File,
    symbols: Symbols,
    /// For each symbol, the declaration of that name.
    declared: Vec<Option<usize>>,
    /// For each symbol, the check of that name. Nothing reads a check, so it may share its name with what it asks about.
    checks: Vec<Option<usize>>,
    /// For each symbol, what the expression of that name holds.
    traits: Vec<lower::traits::Traits>,
    /// For each family of kinds, its declarations.
    families: [Vec<usize>; Kind::COUNT],
    /// For each declaration, its number within its family.
    indices: Vec<usize>,
    parameters: Vec<Parameter>,
    /// The net without its thresholds. Each instance lowers anew the elements that are listed in `varying`.
    net: Net,
    /// The declarations of the elements that read a parameter or compare levels, and what they read.
    varying: Vec<(usize, Inputs)>,
    limits: Limits,
}

impl Model {
    /// Reads a model in Polder's language. The error lists all that is wrong with it.
    pub fn parse(text: &str) -> Result<Model> {
        Self::parse_with(text, &Limits::default())
    }

    /// The same, within other limits.
    pub fn parse_with(text: &str, limits: &Limits) -> Result<Model> {
        let locate = |error: Error| Error {
            diagnostics: error.diagnostics.into_iter().map(|diagnostic| diagnostic.locate(text)).collect(),
            ..error
        };
        let syntax = language::parse(text, limits).map_err(locate)?;
        let mut diagnostics = syntax.diagnostics;
        let (text, file, symbols) = (text.to_owned(), syntax.file, syntax.symbols);
        let mut model =
            Model(Arc::new(Content { text, file, symbols, limits: *limits, ..Content::default() }));
        model.edit().index(&mut diagnostics);
        // The choices come first, since the defaults and ranges are read with their help.
        model.edit().parameters = parameter::declare(&model, &mut diagnostics)?;
        let values = model.values();
        let mut scope = Scope::new(&model, &values);
        (scope.diagnostics, scope.is_reading) = (diagnostics, true);
        let parameters = parameter::describe(&mut scope);
        let (net, varying) = scope.net();
        instance::validate(&mut scope);
        scope.finish()?;
        let content = model.edit();
        (content.parameters, content.net, content.varying) = (parameters, net, varying);
        Ok(model)
    }

    fn edit(&mut self) -> &mut Content {
        Arc::make_mut(&mut self.0)
    }

    /// The text that the model was read from.
    pub fn text(&self) -> &str {
        &self.0.text[..self.0.formulas.first().copied().unwrap_or(self.0.text.len())]
    }

    /// The model's `title`.
    pub fn title(&self) -> Option<&str> {
        self.0.file.title.as_deref()
    }

    /// The model's `about`.
    pub fn about(&self) -> Option<&str> {
        self.0.file.about.as_deref()
    }

    /// The names of the checks, in the order of the file.
    pub fn checks(&self) -> impl Iterator<Item = &str> {
        self.family(Kind::Check).iter().map(|&declaration| self.name(declaration))
    }

    /// The number of the check called `name`.
    pub(crate) fn check(&self, name: &str) -> Result<usize> {
        let found = self.0.symbols.find(name).and_then(|symbol| self.0.checks[symbol]);
        found.map(|check| self.index(check)).ok_or_else(|| self.missing(&[Kind::Check], name))
    }

    /// The error for a request that names something which the model lacks.
    pub(crate) fn missing(&self, kinds: &[Kind], name: &str) -> Error {
        let names = || kinds.iter().flat_map(|&kind| self.family(kind)).map(|&it| self.name(it));
        let all = if names().next().is_some() { list(names(), "and") } else { "none".to_owned() };
        let error = Diagnostic::error(format!("no {} `{name}`", kinds[0].noun()));
        error.misspelt(name, names(), format!("the model has {all}")).into()
    }

    /// This model with one more check, called `formula`, and that check's number.
    ///
    /// `formula` is a whole query, or a formula f that stands for `P=? [ f ]`.
    pub(crate) fn with_formula(&self, formula: &str, at: f64) -> Result<(Model, usize)> {
        let mut model = self.clone();
        let content = model.edit();
        let start = content.text.len();
        content.text.push_str(formula);
        content.formulas.push(start);
        let parsed =
            language::parse_check(&content.text, start, "formula", &mut content.symbols, &content.limits);
        let mut check = parsed.map_err(|error| model.error(error.kind, error.diagnostics))?;
        let value = Some(language::Node { term: language::Term::Number(at), span: check.span });
        check.options.push(language::syntax::Setting { word: "at", span: check.span, target: None, value });
        let content = model.edit();
        let checks = &mut content.families[Kind::Check as usize];
        let index = checks.len();
        checks.push(content.file.declarations.len());
        content.indices.push(index);
        content.declared.resize(content.symbols.count(), None);
        content.checks.resize(content.symbols.count(), None);
        // It wins over an earlier check of the same name.
        content.checks[check.name.symbol] = Some(content.file.declarations.len());
        content.file.declarations.push(check);
        model.instantiate(&model.values(), Some(index))?;
        Ok((model, index))
    }

    pub(crate) fn declarations(&self) -> &[Declaration] {
        &self.0.file.declarations
    }

    /// The declarations of `kind` and of the kinds that share its list, in the order of the file.
    pub(crate) fn family(&self, kind: Kind) -> &[usize] {
        &self.0.families[kind.family() as usize]
    }

    #[inline]
    fn declares(&self, kinds: &[Kind]) -> bool {
        kinds.iter().any(|&kind| !self.family(kind).is_empty())
    }

    /// A declaration's number within its family: for a tank, its index in `Net::tanks`.
    pub(crate) fn index(&self, declaration: usize) -> usize {
        self.0.indices[declaration]
    }

    pub(crate) fn name(&self, declaration: usize) -> &str {
        &self.declarations()[declaration].name.text
    }

    /// The declaration called `name`.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.0.declared[self.0.symbols.find(name)?]
    }

    /// What is written at `span`, in the file or in an added formula.
    pub(crate) fn source(&self, span: Span) -> &str {
        &self.0.text[span.start..span.end]
    }

    /// An error of these diagnostics, each with its line and column.
    pub(crate) fn error(&self, kind: ErrorKind, mut diagnostics: Vec<Diagnostic>) -> Error {
        diagnostics.truncate(MOST_ERRORS);
        diagnostics.order_by_key(|diagnostic| diagnostic.span.map(|span| span.start));
        for diagnostic in &mut diagnostics {
            diagnostic.location = diagnostic.span.map(|span| self.locate(span));
        }
        Error { kind, diagnostics, reason: None }
    }

    fn locate(&self, span: Span) -> Location {
        let Some(&start) = self.0.formulas.iter().rfind(|&&start| start <= span.start) else {
            return Location::find(self.text(), span);
        };
        let mut location =
            Location::find(&self.0.text[start..], Span::new(span.start - start, span.end - start));
        location.origin = Some("--formula".to_owned());
        location
    }
}

impl Content {
    fn index(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        self.declared = vec![None; self.symbols.count()];
        self.checks = self.declared.clone();
        self.traits = lower::traits::of_names(&self.file.declarations, self.symbols.count());
        for (i, declaration) in self.file.declarations.iter().enumerate() {
            let family = &mut self.families[declaration.kind.family() as usize];
            self.indices.push(family.len());
            family.push(i);
            let names = if declaration.kind == Kind::Check { &mut self.checks } else { &mut self.declared };
            let first = &self.file.declarations[*names[declaration.name.symbol].get_or_insert(i)];
            if first.span != declaration.span && diagnostics.len() < MOST_ERRORS {
                let line = Location::find(&self.text, first.span).line;
                let message = format!("`{}` is declared twice", declaration.name.text);
                let hint = format!("line {line} has {} of that name; rename one", first.kind.a_noun());
                diagnostics.push(Diagnostic::error(message).at(declaration.name.span).hint(hint));
            }
        }
    }
}
