//! What lowering works with: names, parameter values, and the errors so far.
//!
//! Nothing here fails. An error is noted and NaN or `None` stands in for the result, so that lowering goes on
//! and finds the other errors too.

use super::lower::{Definition, Thresholds};
use super::{Expr, Model, Values, Variable};
use crate::error::{Diagnostic, ErrorKind, Result, Span, closest, list};
use crate::language::{Declaration, Kind, MOST_ERRORS, Name, Node, Term, foreign, quote_name};
use crate::numeric::digits::decimal;

/// How much of the state an expression may read. Each takes in those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reads {
    Constants,
    Tokens,
    /// Tokens, and the gas network that they steer.
    Marking,
    /// Also rates, and conditions on levels: all that stays the same between events.
    Mode,
    /// Also levels as numbers, and a repair model.
    Anything,
}

impl Reads {
    pub(super) fn needed_for(variable: Variable) -> Reads {
        match variable {
            Variable::Tokens(_) => Reads::Tokens,
            Variable::Gas(_) => Reads::Marking,
            Variable::Rate(_) | Variable::Side(_) => Reads::Mode,
            Variable::Level(_) | Variable::Plant(_) => Reads::Anything,
        }
    }
}

/// The numbers that make sense somewhere.
#[derive(Clone, Copy, Debug)]
pub enum Domain {
    Finite,
    NonNegative,
    Positive,
    /// Not negative, and perhaps `inf`.
    Unbounded,
    /// From 0 to 1.
    Fraction,
    /// A whole number from 0 on.
    Count,
    /// A whole number from 1 on.
    PositiveCount,
}

impl Domain {
    /// `value`, with a whole number made exact; or what it must be.
    pub fn admit(self, value: f64) -> std::result::Result<f64, &'static str> {
        let whole = |least: f64| {
            let rounded = value.round();
            (least..=f64::from(u32::MAX)).contains(&rounded) && super::compare(value, rounded).is_eq()
        };
        match self {
            Domain::Finite if !value.is_finite() => Err("be finite"),
            Domain::NonNegative | Domain::Unbounded if value < 0.0 => Err("not be negative"),
            Domain::Positive if value <= 0.0 => Err("be more than 0"),
            Domain::NonNegative | Domain::Positive => Domain::Finite.admit(value),
            Domain::Fraction if !(0.0..=1.0).contains(&value) => Err("lie between 0 and 1"),
            Domain::Count if !whole(0.0) => Err("be a whole number from 0 to 4294967295"),
            Domain::PositiveCount if !whole(1.0) => Err("be a whole number from 1 to 4294967295"),
            Domain::Count | Domain::PositiveCount => Ok(value.round()),
            _ => Ok(value),
        }
    }
}

/// What something was lowered from, as bits: the parameters that it read, and the table of thresholds.
pub type Inputs = u64;

pub(super) const THRESHOLDS: Inputs = 1 << 63;

/// Parameters that share a bit only cause some lowering that is not needed.
pub(super) fn input_of(parameter: usize) -> Inputs {
    1 << (parameter % 63)
}

pub struct Scope<'a> {
    pub model: &'a Model,
    pub(super) values: Values,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) kind: ErrorKind,
    /// The parameters, then the named expressions, each with the edition of `values` that it was lowered for.
    pub(super) definitions: Vec<(usize, Inputs, Definition)>,
    pub(super) edition: usize,
    /// The parameters in which the editions differ.
    pub(super) exchanged: Inputs,
    /// Of what is being lowered.
    pub(super) inputs: Inputs,
    pub(super) thresholds: Thresholds,
    /// Inside an expolynomial's density, where `x` is the delay.
    pub(super) in_density: bool,
    pub(super) depth: usize,
    /// Nodes made by copying, which could otherwise grow exponentially.
    pub(super) copied: usize,
    /// Nodes of the text that were lowered, each as often as it was.
    pub(super) lowered: usize,
    /// The model is being read, and only the errors are wanted of its checks.
    pub(super) is_reading: bool,
}

impl<'a> Scope<'a> {
    pub(super) fn new(model: &'a Model, values: &Values) -> Self {
        let definitions = model.family(Kind::Param).len() + model.family(Kind::Let).len();
        Self {
            model,
            values: values.clone(),
            diagnostics: Vec::new(),
            kind: ErrorKind::Input,
            definitions: vec![(0, 0, Definition::Unread); definitions],
            edition: 0,
            exchanged: 0,
            inputs: 0,
            thresholds: Thresholds::default(),
            in_density: false,
            depth: 0,
            copied: 0,
            lowered: 0,
            is_reading: false,
        }
    }

    pub(super) fn finish(self) -> Result<()> {
        if self.diagnostics.is_empty() { Ok(()) } else { Err(self.model.error(self.kind, self.diagnostics)) }
    }

    /// The declarations of a family with their numbers. Skip the errors of those that are `broken`.
    pub fn declarations(
        &self,
        kind: Kind,
    ) -> impl ExactSizeIterator<Item = (usize, &'a Declaration)> + use<'a> {
        let model = self.model;
        model.family(kind).iter().map(move |&number| (number, &model.declarations()[number]))
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        if self.diagnostics.len() < MOST_ERRORS && !self.diagnostics.contains(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports an error in place of a result.
    pub fn refuse<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.report(diagnostic);
        None
    }

    pub(super) fn exceed(&mut self, limit: &str, what: &str, unit: &str, span: Span) {
        if self.kind != ErrorKind::Limit {
            self.kind = ErrorKind::Limit;
            let error = self.model.0.limits.exceeded(limit, what, unit);
            self.diagnostics.extend(error.diagnostics.into_iter().map(|diagnostic| diagnostic.at(span)));
        }
    }

    /// The kind of what is called `name`, and its number within its family.
    pub fn lookup(&self, name: &Name) -> Option<(Kind, usize)> {
        let declaration = self.model.0.declared[name.symbol]?;
        Some((self.model.declarations()[declaration].kind, self.model.index(declaration)))
    }

    /// The same for a name that must be of one of `kinds`.
    #[inline]
    pub fn resolve(&mut self, name: &Name, kinds: &[Kind]) -> Option<(Kind, usize)> {
        let found = self.lookup(name).filter(|(kind, _)| kinds.contains(kind));
        if found.is_none() {
            self.misfit(name, kinds);
        }
        found
    }

    #[cold]
    fn misfit(&mut self, name: &Name, kinds: &[Kind]) {
        let wanted = kinds.iter().map(|kind| kind.noun()).collect::<Vec<_>>().join(" or ");
        match self.lookup(name) {
            Some((kind, _)) => {
                let message = format!("`{}` is {}, and no {wanted}", name.text, kind.a_noun());
                self.report(Diagnostic::error(message).at(name.span));
            }
            None => self.unknown(name, &wanted, kinds),
        }
    }

    /// Whether an error at `span` may look through `candidates` for its hint: in a large model only the first
    /// few do. `None` where the error would not be shown.
    pub(super) fn may_search(&self, span: Span, candidates: usize) -> Option<bool> {
        const SEARCHED: usize = 50_000;
        let errors = &self.diagnostics;
        let is_news = errors.len() < MOST_ERRORS && errors.iter().all(|it| it.span != Some(span));
        is_news.then_some(errors.len() * candidates < SEARCHED)
    }

    pub(super) fn unknown(&mut self, name: &Name, wanted: &str, kinds: &[Kind]) {
        let declarations = self.model.declarations();
        let Some(searches) = self.may_search(name.span, declarations.len()) else { return };
        let foreign = foreign::for_name(&name.text).filter(|_| kinds.contains(&Kind::Let));
        let candidates = declarations.iter().take_while(|_| searches).filter(|it| kinds.contains(&it.kind));
        let meant = closest(&name.text, candidates.map(|it| &*it.name.text))
            .filter(|it| foreign.is_none() || it.eq_ignore_ascii_case(&name.text))
            .and_then(|it| Some(&declarations[self.model.find(it)?]));
        let noun = meant.map_or(wanted, |meant| meant.kind.noun());
        let error = Diagnostic::error(format!("no {noun} `{}`", name.text)).at(name.span);
        self.report(match (meant, foreign) {
            (Some(meant), _) => error.suggest(name.span, &quote_name(&meant.name.text)),
            (None, Some(hint)) => error.hint(hint),
            _ => error.hint(format!("declare it, as in `{} {}`", kinds[0].word(), quote_name(&name.text))),
        });
    }

    /// The word that `name` stands for: a parameter's current choice, or else itself.
    pub fn chosen(&mut self, name: &'a Name) -> Option<&'a str> {
        match self.lookup(name) {
            Some((Kind::Param, index)) if !self.model.parameters()[index].choices.is_empty() => {
                let choice = self.parameter(index);
                self.model.parameters()[index]
                    .choices
                    .get(choice as usize)
                    .filter(|_| !choice.is_nan())
                    .map(|it| &**it)
            }
            _ => Some(&name.text),
        }
    }

    /// Which of `words` a node says, by itself or through a parameter's choice.
    pub fn word(&mut self, node: &'a Node, what: &str, words: &[&str]) -> Option<usize> {
        let word = match &node.term {
            Term::Name(name) => self.chosen(name)?,
            _ => self.model.source(node.span),
        };
        words.iter().position(|&known| known == word).or_else(|| {
            let error = Diagnostic::error(format!("no {what} `{word}`")).at(node.span);
            let hint = format!("choose {}", list(words.iter().copied(), "or"));
            self.refuse(error.misspelt(word, words.iter().copied(), hint))
        })
    }

    /// A constant within `domain`. `what` names it in an error: "a capacity".
    pub fn number(&mut self, node: &'a Node, what: &str, domain: Domain) -> f64 {
        let value = match node.term {
            Term::Number(value) => value,
            _ => self.expression(node, what, Reads::Constants).constant().unwrap_or(f64::NAN),
        };
        match domain.admit(value) {
            Ok(value) => value,
            Err(_) if value.is_nan() => value,
            Err(rule) => {
                self.report(
                    Diagnostic::error(format!("{what} must {rule}, but is {}", decimal(value))).at(node.span),
                );
                f64::NAN
            }
        }
    }

    /// The same for what may be left out.
    #[inline]
    pub fn number_or(&mut self, node: Option<&'a Node>, default: f64, what: &str, domain: Domain) -> f64 {
        node.map_or(default, |node| self.number(node, what, domain))
    }

    /// The value of an option that must be there.
    pub fn required(&mut self, declaration: &'a Declaration, word: &str) -> Option<&'a Node> {
        let value = declaration.option(word);
        if value.is_none() && !declaration.broken {
            let message =
                format!("the {} `{}` has no `{word}`", declaration.kind.noun(), declaration.name.text);
            self.report(
                Diagnostic::error(message).at(declaration.name.span).hint(format!("add `{{ {word} … }}`")),
            );
        }
        value
    }

    /// A declaration's `when`, which holds where it is not 0.
    #[inline]
    pub fn guard(&mut self, declaration: &'a Declaration, reads: Reads) -> Expr {
        let Some(when) = declaration.option("when") else { return Expr::TRUE };
        self.condition(when, "this guard", reads)
    }
}
