//! Parameters, and the values that a user gives them.

use rustc_hash::FxHashMap;

use super::lower::NODES_PER_ELEMENT;
use super::{Domain, Model, Scope};
use crate::error::{Diagnostic, Result, list};
use crate::language::lexer::number_value;
use crate::language::{Declaration, Kind, Node, Term};

#[derive(Clone, Debug, Default)]
pub struct Parameter {
    pub declaration: usize,
    pub name: String,
    pub label: Option<String>,
    pub range: Option<(f64, f64)>,
    pub step: Option<f64>,
    /// The words after `among`. The value of such a parameter is the index of one.
    pub choices: Vec<String>,
    /// Of the choices, by their `plain` spelling.
    indices: FxHashMap<Box<str>, usize>,
    /// Not all choices are numbers.
    pub(super) has_words: bool,
    pub default: f64,
    /// Only the distributions of random delays read it, so it moves no region.
    pub shapes_only_distributions: bool,
}

/// One spelling for all that mean the same number.
fn plain(word: &str) -> Box<str> {
    let number = number_value(word);
    if number.is_nan() { word.into() } else { (number + 0.0).to_string().into() }
}

impl Parameter {
    /// The index of the choice `word`. A number matches however it is written.
    pub(super) fn choice(&self, word: &str) -> Option<usize> {
        self.indices.get(&plain(word)).copied()
    }

    pub(super) fn no_choice(&self, word: &str, with_hint: bool) -> Diagnostic {
        let choices = || self.choices.iter().map(String::as_str);
        let error = Diagnostic::error(format!("`{}` has no choice `{word}`", self.name));
        if with_hint {
            error.misspelt(word, choices(), format!("choose {}", list(choices(), "or")))
        } else {
            error
        }
    }
}

/// The parameters that were set. The others have their defaults, which may read those that were set.
#[derive(Clone, Debug, PartialEq)]
pub struct Values(pub(super) Vec<Option<f64>>);

impl Values {
    /// For a choice, `value` is its index.
    pub fn set_number(&mut self, parameter: usize, value: f64) {
        self.0[parameter] = Some(value);
    }
}

impl Model {
    pub(crate) fn parameters(&self) -> &[Parameter] {
        &self.0.parameters
    }

    /// The number of the parameter called `name`.
    pub(crate) fn parameter(&self, name: &str) -> Result<usize> {
        let declaration = self.find(name).filter(|&found| self.declarations()[found].kind == Kind::Param);
        declaration.map(|found| self.index(found)).ok_or_else(|| self.missing(&[Kind::Param], name))
    }

    /// Every parameter at its default.
    pub(crate) fn values(&self) -> Values {
        Values(vec![None; self.family(Kind::Param).len()])
    }

    /// Sets a parameter to a number or a choice, as a user writes it.
    pub(crate) fn set(&self, values: &mut Values, name: &str, text: &str) -> Result<()> {
        let index = self.parameter(name)?;
        let (parameter, text) = (&self.parameters()[index], text.trim());
        let value = if parameter.choices.is_empty() {
            number_value(text)
        } else {
            parameter.choice(text).ok_or_else(|| parameter.no_choice(text, true))? as f64
        };
        if value.is_nan() {
            let error = Diagnostic::error(format!("`{name}` needs a number, not `{text}`"));
            let comma = number_value(&text.replace(',', ".")).is_finite();
            return Err(if comma {
                error.hint("write a point in place of the decimal comma")
            } else {
                error
            }
            .into());
        }
        values.set_number(index, value);
        Ok(())
    }

    /// The value that a parameter has under `values`: a number, or the index of a choice.
    pub(crate) fn value(&self, values: &Values, parameter: usize) -> f64 {
        Scope::new(self, values).parameter(parameter)
    }
}

/// The parameters with all that needs no evaluation.
pub(super) fn declare(model: &Model, diagnostics: &mut Vec<Diagnostic>) -> Result<Vec<Parameter>> {
    let (structural, mut listed) = (structural(model), 0);
    let mut parameters = Vec::new();
    for &declaration in model.family(Kind::Param) {
        let written = &model.declarations()[declaration];
        let choices = written.option("among").map_or(Ok(Vec::new()), |among| choices(model, among));
        let choices = choices.map_err(|diagnostic| diagnostics.push(*diagnostic)).unwrap_or_default();
        // Each `pipes()` lists them all.
        listed += choices.len();
        if listed / NODES_PER_ELEMENT > model.0.limits.elements {
            return Err(model.0.limits.exceeded(
                "elements",
                "written out in full, the choices are as large as",
                "declarations",
            ));
        }
        let mut indices = FxHashMap::default();
        for (index, word) in choices.iter().enumerate().rev() {
            indices.insert(plain(word), index);
        }
        parameters.push(Parameter {
            declaration,
            name: written.name.text.to_string(),
            has_words: choices.iter().any(|choice| choice.parse::<f64>().is_err()),
            choices,
            indices,
            shapes_only_distributions: !structural[declaration],
            ..Parameter::default()
        });
    }
    Ok(parameters)
}

fn choices(model: &Model, among: &Node) -> std::result::Result<Vec<String>, Box<Diagnostic>> {
    let wrong = |node: &Node, message: &str| {
        Box::new(Diagnostic::error(message).at(node.span).hint("write `among x | y` or `among pipes()`"))
    };
    let word = |node: &Node| match &node.term {
        Term::Name(name) => Ok(name.text.to_string()),
        Term::Number(number) => Ok(number.to_string()),
        _ => Err(wrong(node, "a choice is a word or a number")),
    };
    match &among.term {
        Term::Call(name, arguments) if &*name.text == "pipes" && arguments.is_empty() => {
            let pipes: Vec<String> =
                model.family(Kind::Pipe).iter().map(|&pipe| model.name(pipe).into()).collect();
            if pipes.is_empty() { Err(wrong(among, "there is no pipe to choose")) } else { Ok(pipes) }
        }
        Term::Or(words) => words.iter().map(word).collect(),
        _ => Ok(vec![word(among)?]),
    }
}

/// For each declaration, whether anything but a random delay's distribution reads it.
fn structural(model: &Model) -> Vec<bool> {
    let mut pending: Vec<&Node> = model.0.file.horizon.iter().collect();
    for declaration in model.declarations().iter().filter(|it| !matches!(it.kind, Kind::Param | Kind::Let)) {
        let is_distribution = |word: &str| declaration.kind == Kind::Random && word == "after";
        let options = declaration.options.iter().filter(|setting| !is_distribution(setting.word));
        let arcs = || declaration.inputs.iter().chain(&declaration.outputs);
        pending.extend(options.chain(arcs().flat_map(|arc| &arc.options)).filter_map(|it| it.value.as_ref()));
        pending.extend(arcs().filter_map(|arc| arc.weight.as_ref()).chain(&declaration.value));
        if let Some(question) = &declaration.question {
            pending.extend(question.bound.iter().map(|(_, bound)| bound).chain([&question.operand]));
        }
    }
    let mut read = vec![false; model.declarations().len()];
    while let Some(node) = pending.pop() {
        node.names(&mut |name| {
            if let Some(found) = model.0.declared[name.symbol].filter(|&found| !read[found]) {
                read[found] = true;
                pending.extend(&model.declarations()[found].value);
            }
        });
    }
    for arc in model.declarations().iter().flat_map(|declaration| &declaration.inputs) {
        model.0.declared[arc.name.symbol].into_iter().for_each(|found| read[found] = true);
    }
    read
}

impl Model {
    /// Whether changing `parameter` leaves all regions and the query of `check` as they are.
    pub(crate) fn shapes_only_distributions(&self, parameter: usize) -> bool {
        // An added formula may read what the file's own checks do not.
        let read = || structural(self)[self.parameters()[parameter].declaration];
        self.parameters()[parameter].shapes_only_distributions && (self.0.formulas.is_empty() || !read())
    }
}

/// The parameters with their defaults, ranges and labels.
pub(super) fn describe(scope: &mut Scope) -> Vec<Parameter> {
    let model = scope.model;
    let mut parameters = model.parameters().to_vec();
    for (index, parameter) in parameters.iter_mut().enumerate() {
        let written = &model.declarations()[parameter.declaration];
        parameter.default = scope.parameter(index);
        parameter.range = range(scope, written);
        parameter.step = written.option("step").map(|step| scope.number(step, "a step", Domain::Positive));
        parameter.label = written.option("label").and_then(|label| match &label.term {
            Term::Text(text) => Some(text.to_string()),
            _ => scope.refuse(Diagnostic::error("a label is a text in double quotes").at(label.span)),
        });
    }
    parameters
}

fn range<'a>(scope: &mut Scope<'a>, parameter: &'a Declaration) -> Option<(f64, f64)> {
    let node = parameter.option("range")?;
    let error = |message: &str| Diagnostic::error(message).at(node.span);
    let Term::Range(ends) = &node.term else {
        return scope.refuse(error("a range has two ends").hint("write `range 1..10`"));
    };
    let [low, high] = [&ends[0], &ends[1]].map(|end| scope.number(end, "the end of a range", Domain::Finite));
    if low > high {
        return scope.refuse(error("this range is empty").hint("write the lower end first"));
    }
    if parameter.has("among") {
        return scope.refuse(error("a parameter has a `range` or choices, not both"));
    }
    Some((low, high))
}
