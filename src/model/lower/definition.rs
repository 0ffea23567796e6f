//! Parameters and named expressions: each is lowered once, when it is first read.

use super::FAILED;
use crate::error::{Diagnostic, Span};
use crate::language::{Declaration, Kind, Node, Term};
use crate::model::scope::input_of;
use crate::model::{Domain, Expr, Model, Parameter, Reads, Scope, Values};

#[derive(Clone)]
pub enum Definition {
    Unread,
    /// Being lowered: reading it now is circular.
    Open,
    Number(f64),
    Expression {
        expr: Expr,
        size: usize,
        depth: usize,
    },
}

/// An ordinary declaration has about this many nodes.
pub(in crate::model) const NODES_PER_ELEMENT: usize = 10;

/// The number of nodes, and of levels.
pub(super) fn measure(expr: &Expr) -> (usize, usize) {
    let operands = expr.operands().iter().map(measure);
    operands.fold((1, 1), |(size, depth), operand| (size + operand.0, depth.max(operand.1 + 1)))
}

impl<'a> Scope<'a> {
    /// A scope in which the `with` options of `check` have been applied. Its `inputs` are what they set.
    pub(in crate::model) fn for_check(model: &'a Model, values: &Values, check: Option<usize>) -> Self {
        let mut scope = Scope::new(model, values);
        if let Some(check) = check {
            scope.inputs = scope.apply(check).iter().fold(0, |inputs, change| inputs | input_of(change.0));
        }
        scope
    }

    /// Applies the `with` options of `check`, and gives the values that they replace.
    pub(in crate::model) fn apply(&mut self, check: usize) -> Vec<(usize, Option<f64>)> {
        let options = self.declared(Kind::Check, check).options.iter();
        let mut changes = Vec::new();
        for (name, value) in options.filter_map(|it| Some((it.target.as_ref()?, it.value.as_ref()?))) {
            if let Some((_, index)) = self.resolve(name, &[Kind::Param]) {
                changes.push((index, Some(self.parameter_value(index, value))));
            }
        }
        self.exchange(&mut changes);
        changes
    }

    /// Swaps parameter values in. Doing it again with what it leaves in `changes` swaps them back.
    pub(in crate::model) fn exchange(&mut self, changes: &mut [(usize, Option<f64>)]) {
        changes.iter_mut().for_each(|(index, value)| std::mem::swap(&mut self.values.0[*index], value));
        changes.reverse();
        self.edition += usize::from(!changes.is_empty());
        self.exchanged = changes.iter().fold(self.exchanged, |inputs, change| inputs | input_of(change.0));
    }

    pub(super) fn declared(&self, kind: Kind, index: usize) -> &'a Declaration {
        &self.model.declarations()[self.model.family(kind)[index]]
    }

    /// A parameter's number, or the index of its choice.
    pub(in crate::model) fn parameter(&mut self, index: usize) -> f64 {
        self.inputs |= input_of(index);
        if let Some(value) = self.values.0[index] {
            return value;
        }
        let lower = |scope: &mut Self, node| Expr::Constant(scope.parameter_value(index, node));
        self.definition(index, self.declared(Kind::Param, index), lower).constant().unwrap_or(f64::NAN)
    }

    fn parameter_value(&mut self, index: usize, node: &'a Node) -> f64 {
        let parameter = &self.model.parameters()[index];
        if parameter.choices.is_empty() {
            if self.declared(Kind::Param, index).has("among") {
                return f64::NAN;
            }
            return self.expression(node, "a parameter", Reads::Constants).constant().unwrap_or(f64::NAN);
        }
        let word = match &node.term {
            Term::Name(name) if parameter.choice(&name.text).is_some() => Some(name.text.to_string()),
            Term::Name(name) => self.chosen(name).map(str::to_owned),
            _ => Some(self.number(node, "a choice", Domain::Finite))
                .filter(|it| !it.is_nan())
                .map(|it| it.to_string()),
        };
        word.and_then(|word| self.choice(parameter, &word, node.span))
            .map_or(f64::NAN, |choice| choice as f64)
    }

    /// The index of the choice `word`, which is written at `span`.
    pub(super) fn choice(&mut self, parameter: &Parameter, word: &str, span: Span) -> Option<usize> {
        let choice = parameter.choice(word);
        if choice.is_none() {
            self.report(parameter.no_choice(word, self.may_search(span, parameter.choices.len())?).at(span));
        }
        choice
    }

    pub(super) fn named_expression(&mut self, index: usize) -> Expr {
        let slot = self.model.parameters().len() + index;
        let in_density = std::mem::take(&mut self.in_density);
        let expr = self.definition(slot, self.declared(Kind::Let, index), |scope, node| scope.lower(node));
        self.in_density = in_density;
        expr
    }

    /// Lowers a named expression that nothing may read, for its errors.
    pub(in crate::model) fn validate_definition(&mut self, index: usize) {
        match &self.declared(Kind::Let, index).value {
            Some(value) if self.is_temporal(value) => drop(self.formula(value, &mut Vec::new())),
            _ => drop(self.named_expression(index)),
        }
    }

    fn definition(
        &mut self,
        slot: usize,
        written: &'a Declaration,
        lower: impl FnOnce(&mut Self, &'a Node) -> Expr,
    ) -> Expr {
        let (edition, inputs, known) = &self.definitions[slot];
        self.inputs |= inputs;
        match if *edition == self.edition || inputs & self.exchanged == 0 {
            known
        } else {
            &Definition::Unread
        } {
            Definition::Number(value) => Expr::Constant(*value),
            &Definition::Expression { ref expr, size, depth } => {
                let copy = (self.kind != crate::ErrorKind::Limit).then(|| expr.clone());
                copy.filter(|_| self.admit_copy(size, depth, written.name.span)).unwrap_or(FAILED)
            }
            Definition::Open => {
                let message = format!("`{}` is defined in terms of itself", written.name.text);
                self.report(Diagnostic::error(message).at(written.name.span));
                FAILED
            }
            Definition::Unread => {
                self.definitions[slot] = (self.edition, 0, Definition::Open);
                let outer = std::mem::take(&mut self.inputs);
                let expr = written.value.as_ref().map_or(FAILED, |value| lower(self, value));
                (self.definitions[slot].1, self.inputs) = (self.inputs, self.inputs | outer);
                self.definitions[slot].2 = expr.constant().map(Definition::Number).unwrap_or_else(|| {
                    let (size, depth) = measure(&expr);
                    Definition::Expression { expr: expr.clone(), size, depth }
                });
                expr
            }
        }
    }

    /// Every node of the text a few times over, and as many again as may be copied.
    pub(super) fn most_lowered(&self) -> usize {
        let content = &self.model.0;
        content
            .limits
            .elements
            .saturating_mul(NODES_PER_ELEMENT)
            .saturating_add(content.text.len().saturating_mul(4))
    }

    /// A copy of `expr`, if there is room for it.
    pub(in crate::model) fn copy(&mut self, expr: &Expr, span: Span) -> Expr {
        let fits = self.kind != crate::ErrorKind::Limit && self.admit_copy(measure(expr).0, 0, span);
        if fits { expr.clone() } else { FAILED }
    }

    /// Whether there is room for one more copy of an expression of `size` nodes and `depth` levels.
    pub(super) fn admit_copy(&mut self, size: usize, depth: usize, span: Span) -> bool {
        self.copied += size;
        if self.copied / NODES_PER_ELEMENT > self.model.0.limits.elements
            || self.lowered > self.most_lowered()
        {
            self.exceed("elements", "written out in full, this is as large as", "declarations", span);
        }
        self.admit_depth(depth, span)
    }

    /// Whether `depth` more levels fit below the current one.
    pub(super) fn admit_depth(&mut self, depth: usize, span: Span) -> bool {
        /// One pair of brackets can hold an operator of each of several bindings.
        const NODES_PER_LEVEL: usize = 3;
        if self.depth + depth > NODES_PER_LEVEL * self.model.0.limits.nesting {
            self.exceed("nesting", "written out in full, this expression has", "levels", span);
        }
        self.kind != crate::ErrorKind::Limit
    }
}
