//! Lowers a transition's `after`: a fixed delay, or a distribution.

use smallvec::SmallVec;

use crate::distribution::{self, Distribution, FAMILIES};
use crate::error::{Diagnostic, Span, closest, list};
use crate::language::syntax::Argument;
use crate::language::{Declaration, Kind, Node, Term};
use crate::model::{Delay, Domain, Expr, Reads, Scope, Variable};

/// Stands for the `x` of a density.
pub(super) const DELAY: Variable = Variable::Level(usize::MAX);

impl<'a> Scope<'a> {
    pub(in crate::model) fn delay(&mut self, transition: &'a Declaration) -> Delay {
        if transition.kind == Kind::Immediate {
            return Delay::Immediate;
        }
        let delay = self.required(transition, "after").and_then(|after| match transition.kind {
            Kind::Timed => Some(Delay::Timed(self.number(after, "a delay", Domain::NonNegative))),
            _ => self.distribution(after).map(Delay::Random),
        });
        delay.unwrap_or(Delay::Immediate)
    }

    fn distribution(&mut self, node: &'a Node) -> Option<Distribution> {
        let error = |message: String| Diagnostic::error(message).at(node.span);
        let Term::Call(name, arguments) = &node.term else {
            let hint =
                "write one such as `exponential(mean = 3)`; a fixed delay belongs to a `timed` transition";
            return self.refuse(error("a random transition needs a distribution".to_owned()).hint(hint));
        };
        let Some(family) = FAMILIES.iter().find(|family| *family.name == *name.text) else {
            let unknown = Diagnostic::error(format!("no distribution `{}`", name.text)).at(name.span);
            let names = || FAMILIES.iter().map(|family| family.name);
            return self.refuse(
                match closest(&name.text, names()).or(names().find(|it| it.starts_with(&*name.text))) {
                    Some(meant) => unknown.suggest(name.span, meant),
                    None => unknown.hint(format!("there are {}", list(names(), "and"))),
                },
            );
        };
        if let Some(error) = self.misnamed(family.name, family.arguments, arguments, node.span) {
            return self.refuse(error);
        }
        let made = if family.name == "expolynomial" {
            self.expolynomial(arguments, node.span)?
        } else {
            let named = arguments.iter().filter_map(|it| Some((&*it.name.as_ref()?.text, &it.value)));
            let values: SmallVec<[(&str, f64); 3]> = named
                .map(|(name, value)| (name, self.number(value, "an argument", Domain::Finite)))
                .collect();
            values
                .iter()
                .all(|(_, value)| !value.is_nan())
                .then(|| Distribution::new(family.name, &values))?
        };
        made.map_err(|message| self.report(error(message))).ok()
    }

    /// The error for an argument that has no name, or one that `family` does not know. It shows the call to write.
    fn misnamed(
        &self,
        family: &str,
        slots: &[&[&str]],
        arguments: &[Argument],
        span: Span,
    ) -> Option<Diagnostic> {
        let fills =
            |names: &[&str], it: &Argument| it.name.as_ref().is_some_and(|it| names.contains(&&*it.text));
        let odd = arguments.iter().find(|it| !slots.iter().any(|names| fills(names, it)))?;
        let source = |it: &Argument| self.model.source(it.value.span);
        let mut unnamed = arguments.iter().filter(|it| it.name.is_none());
        let (mut calls, mut whole) = ([String::new(), String::new()], arguments.len() == slots.len());
        for (i, names) in slots.iter().enumerate() {
            let given = arguments.iter().find(|it| fills(names, it));
            let value = given.or_else(|| unnamed.next().filter(|_| whole)).map(source);
            whole &= value.is_some();
            // Where an argument has two names, only the writer knows which is meant.
            for (call, name) in calls.iter_mut().zip([names[0], names[names.len() - 1]]) {
                let name = given.and_then(|it| it.name.as_ref()).map_or(name, |it| &it.text);
                *call += &format!("{}{name} = {}", if i == 0 { "" } else { ", " }, value.unwrap_or("…"));
            }
        }
        let calls = calls.map(|call| format!("{family}({call})"));
        let calls = &calls[..if calls[0] == calls[1] { 1 } else { 2 }];
        let hint = format!("write {}", list(calls.iter().map(String::as_str), "or"));
        if let Some(name) = &odd.name {
            let error = Diagnostic::error(format!("`{family}` has no argument `{}`", name.text));
            let known = slots.iter().flat_map(|names| names.iter().copied());
            return Some(error.at(name.span).misspelt(&name.text, known, hint));
        }
        let error = Diagnostic::error(format!("`{family}` takes named arguments")).at(span).hint(hint);
        Some(
            calls
                .iter()
                .filter(|_| whole)
                .fold(error, |error, call| error.fix(format!("Write {call}"), span, call)),
        )
    }

    fn expolynomial(
        &mut self,
        arguments: &'a [Argument],
        span: Span,
    ) -> Option<Result<Distribution, String>> {
        let argument =
            |word: &str| arguments.iter().find(|it| it.name.as_ref().is_some_and(|it| &*it.text == word));
        let ([Some(density), Some(min), Some(max)], 3) =
            (["density", "min", "max"].map(argument), arguments.len())
        else {
            return self
                .refuse(Diagnostic::error("`expolynomial` takes `density`, `min` and `max`").at(span));
        };
        let min = self.number(&min.value, "the shortest delay", Domain::NonNegative);
        let max = self.number(&max.value, "the longest delay", Domain::Unbounded);
        self.in_density = true;
        let expr = self.expression(&density.value, "a density", Reads::Anything);
        self.in_density = false;
        if super::has_failed(&expr) || min.is_nan() || max.is_nan() {
            return None;
        }
        let Some(terms) = expand(&expr) else {
            let error = Diagnostic::error("this density is not an expolynomial").at(density.value.span);
            return self
                .refuse(error.hint("it must multiply out to terms c * x^k * exp(r * x), with k up to 64"));
        };
        Some(Distribution::expolynomial(terms, min, max))
    }
}

type Terms = Vec<distribution::Term>;

fn single(coefficient: f64, power: u32, rate: f64) -> Option<Terms> {
    coefficient.is_finite().then(|| vec![distribution::Term { coefficient, power, rate }])
}

/// Multiplies a density out.
fn expand(expr: &Expr) -> Option<Terms> {
    match expr {
        Expr::Constant(value) => single(*value, 0, 0.0),
        Expr::Variable(DELAY) => single(1.0, 1, 0.0),
        Expr::Sum(terms) => terms.iter().try_fold(Vec::new(), |sum, term| add(sum, expand(term)?)),
        Expr::Product(factors) => {
            factors.iter().try_fold(single(1.0, 0, 0.0)?, |a, b| multiply(&a, &expand(b)?))
        }
        Expr::Quotient(pair) => match &expand(&pair[1])?[..] {
            [below] if below.power == 0 => {
                multiply(&expand(&pair[0])?, &single(1.0 / below.coefficient, 0, -below.rate)?)
            }
            _ => None,
        },
        Expr::Exp(exponent) => exponential(exponent, 1.0),
        Expr::Power(pair) => match &**pair {
            [Expr::Constant(base), exponent] => exponential(exponent, base.ln()),
            [base, Expr::Constant(power)] if (0.0..=64.0).contains(power) && power.fract() == 0.0 => {
                let base = expand(base)?;
                (0..*power as u32).try_fold(single(1.0, 0, 0.0)?, |product, _| multiply(&product, &base))
            }
            _ => None,
        },
        _ => None,
    }
}

/// exp(scale × exponent), for an exponent that is linear in x.
fn exponential(exponent: &Expr, scale: f64) -> Option<Terms> {
    let mut line = [0.0; 2];
    for term in expand(exponent)? {
        *line.get_mut(term.power as usize).filter(|_| term.rate == 0.0)? += scale * term.coefficient;
    }
    single(line[0].exp(), 0, line[1])
}

fn add(mut sum: Terms, terms: impl IntoIterator<Item = distribution::Term>) -> Option<Terms> {
    const MOST_TERMS: usize = 256;
    for term in terms {
        match sum.iter_mut().find(|known| (known.power, known.rate) == (term.power, term.rate)) {
            Some(known) => known.coefficient += term.coefficient,
            None if term.power > 64 => return None,
            None => sum.push(term),
        }
    }
    (sum.len() <= MOST_TERMS).then_some(sum)
}

fn multiply(left: &Terms, right: &Terms) -> Option<Terms> {
    left.iter().try_fold(Vec::new(), |sum, a| {
        let times = |b: &distribution::Term| distribution::Term {
            coefficient: a.coefficient * b.coefficient,
            power: a.power + b.power,
            rate: a.rate + b.rate,
        };
        add(sum, right.iter().map(times))
    })
}
