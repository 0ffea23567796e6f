//! Parses declarations. After an error it goes on with the next one, so that all errors show at once.

use super::cursor::{Cursor, Lines, Parsed};
use super::expression::Binding;
use super::lexer::{Lexeme, unquote};
use super::syntax::{Arc, File, Operator, Question, Setting};
use super::{ARC_OPTIONS, ASSIGNMENTS, Declaration, FLAGS, HEADERS, Kind, MOST_ERRORS, Name, Node};
use super::{Shape, Symbols, Term};
use crate::error::{Diagnostic, Error, ErrorKind, Result, Span, closest, list};
use crate::limits::Limits;

/// The newest format version that this reads.
const VERSION: f64 = 1.0;

/// All that could be read of a text, and the errors in the rest.
pub struct Syntax {
    pub file: File,
    pub symbols: Symbols,
    pub diagnostics: Vec<Diagnostic>,
}

/// Fails only past a limit, or for a newer format.
pub fn parse(text: &str, limits: &Limits) -> Result<Syntax> {
    if text.len() > limits.file_size {
        return Err(limits.exceeded("file_size", "the model has", "bytes"));
    }
    let mut symbols = Symbols::default();
    let mut cursor = Cursor::new(text, 0, &mut symbols, limits);
    cursor.declare_names()?;
    let mut file = File::default();
    while cursor.diagnostics.len() < MOST_ERRORS {
        cursor.skip_line_end();
        if cursor.peek().lexeme == Lexeme::End {
            break;
        }
        let start = cursor.position;
        if let Err(diagnostic) = cursor.line(&mut file) {
            if cursor.too_deep {
                return Err(Error::new(ErrorKind::Limit, *diagnostic));
            }
            cursor.diagnostics.push(*diagnostic);
            cursor.recover(start);
        }
    }
    let diagnostics = cursor.diagnostics;
    Ok(Syntax { file, symbols, diagnostics })
}

/// Parses `text` from the byte `start` on as a check called `name`: a whole query, or a formula f for `P=? [ f ]`.
pub fn parse_check(
    text: &str,
    start: usize,
    name: &str,
    symbols: &mut Symbols,
    limits: &Limits,
) -> Result<Declaration> {
    let span = Span::new(start, text.len());
    let mut check = Declaration::new(Kind::Check, symbols.name(name, span), span);
    let mut cursor = Cursor::new(text, start, symbols, limits);
    cursor.lines = Lines::Ignore;
    let question = if cursor.at_question() {
        cursor.question()
    } else {
        let plain = |operand: Node| Question { operator: Operator::Probability, bound: None, span, operand };
        cursor.expression().map(plain)
    };
    check.question = Some(Box::new(question.map_err(|diagnostic| *diagnostic)?));
    if !cursor.at_line_end() {
        return Err((*cursor.unexpected("the end of the formula")).into());
    }
    Ok(check)
}

impl Declaration {
    fn new(kind: Kind, name: Name, span: Span) -> Self {
        let (inputs, outputs, options) = (Vec::new(), Vec::new(), Vec::new());
        Self { kind, name, span, value: None, inputs, outputs, question: None, options, broken: false }
    }
}

impl Cursor<'_> {
    /// Finds the declared names and the version first: both decide how the rest is read.
    fn declare_names(&mut self) -> Result<()> {
        let mut count = 0;
        while self.peek().lexeme != Lexeme::End {
            let word = if self.starts_line(self.position) { self.spelling(self.position) } else { "" };
            self.next();
            let next = self.peek();
            if word == "polder" && self.source(next.span).parse().is_ok_and(|version: f64| version > VERSION)
            {
                let message = format!("this model is in format {}, which is newer", self.source(next.span));
                return Err(Diagnostic::error(message).at(next.span).hint("update Polder to open it").into());
            }
            if let Some(Ok(name)) = Kind::from_word(word).map(|_| self.name()) {
                self.symbols.declare(&name);
                count += 1;
            }
        }
        self.position = 0;
        if count > self.limits.elements {
            return Err(self.limits.exceeded("elements", "the model has", "declarations"));
        }
        Ok(())
    }

    /// Moves to the first line after `start` that is outside all brackets or that starts a declaration.
    fn recover(&mut self, start: usize) {
        (self.position, self.lines, self.depth, self.in_arc) = (start, Lines::Close, 0, false);
        let mut open = 0;
        loop {
            match self.next().lexeme {
                Lexeme::Symbol("(" | "[" | "{") => open += 1,
                Lexeme::Symbol(")" | "]" | "}") => open -= 1,
                Lexeme::LineEnd if open <= 0 && !self.at("{") => return,
                Lexeme::LineEnd if self.starts_declaration(self.position) => return,
                Lexeme::End => return,
                _ => {}
            }
        }
    }

    fn line(&mut self, file: &mut File) -> Parsed<()> {
        let (span, word) = (self.peek().span, self.spelling(self.position));
        if HEADERS.contains(&word) {
            self.next();
            self.header(word, span, file)?;
            return self.line_end();
        }
        let Some(kind) = Kind::from_word(word) else { return Err(self.unknown_kind(file)) };
        self.next();
        let mut declaration = Declaration::new(kind, self.name()?, span);
        let errors = self.diagnostics.len();
        let parsed = self.body(&mut declaration);
        declaration.span = span.to(self.previous());
        declaration.broken = parsed.is_err() || self.diagnostics.len() > errors;
        file.declarations.push(declaration);
        parsed
    }

    fn line_end(&mut self) -> Parsed<()> {
        if self.at_line_end() { Ok(()) } else { Err(self.unexpected("the end of the line")) }
    }

    fn unknown_kind(&mut self, file: &mut File) -> Box<Diagnostic> {
        let (token, word) = (self.peek(), self.spelling(self.position));
        if token.lexeme != Lexeme::Word {
            let slashes = word == "/";
            let error = self.unexpected("a declaration, such as `tank sewer`");
            return if slashes { Box::new(error.hint("comments start with `#`")) } else { error };
        }
        let error = Diagnostic::error(format!("no kind of declaration `{word}`")).at(token.span);
        let Some(meant) = closest(word, Kind::all().map(Kind::word).chain(HEADERS)) else {
            return Box::new(
                error.hint("a line starts with a kind, such as `place`, `tank`, `flow` or `check`"),
            );
        };
        self.next();
        if let (Some(kind), Ok(name)) = (Kind::from_word(meant), self.name()) {
            file.declarations.push(Declaration { broken: true, ..Declaration::new(kind, name, token.span) });
        }
        Box::new(error.suggest(token.span, meant))
    }

    fn header(&mut self, word: &str, span: Span, file: &mut File) -> Parsed<()> {
        let repeated = match word {
            "title" => file.title.replace(self.text()?).is_some(),
            "about" => file.about.replace(self.text()?).is_some(),
            "horizon" => file.horizon.replace(self.expression()?).is_some(),
            _ => {
                let version = self.peek().span;
                if self.source(version).parse() != Ok(VERSION) {
                    return Err(self.unexpected("the format version, `1`"));
                }
                self.next();
                false
            }
        };
        if repeated {
            return Err(Box::new(Diagnostic::error(format!("a second `{word}`")).at(span).hint("keep one")));
        }
        Ok(())
    }

    fn text(&mut self) -> Parsed<String> {
        if self.peek().lexeme != Lexeme::Text {
            return Err(self.unexpected("a text in double quotes"));
        }
        let span = self.next().span;
        Ok(unquote(self.source(span)))
    }

    fn body(&mut self, declaration: &mut Declaration) -> Parsed<()> {
        let kind = declaration.kind;
        match kind.shape() {
            Shape::Bare => {}
            Shape::OptionalValue if !self.at("=") => {}
            Shape::Value | Shape::OptionalValue => {
                self.expect("=")?;
                declaration.value = Some(self.expression()?);
            }
            Shape::Question => {
                self.expect(":")?;
                declaration.question = Some(Box::new(self.question()?));
            }
            Shape::Arrow | Shape::List => {
                self.expect(":")?;
                declaration.inputs = self.arcs(kind)?;
                if kind.shape() == Shape::Arrow {
                    self.expect("->")?;
                    declaration.outputs = self.arcs(kind)?;
                }
            }
        }
        if self.spelling(self.position + 1) == "{" {
            self.skip_line_end();
        }
        if self.at("{") {
            declaration.options = self.options(["{", "}"], kind.options(), &kind.a_noun())?;
        }
        self.line_end()
    }

    fn arcs(&mut self, kind: Kind) -> Parsed<Vec<Arc>> {
        let mut arcs = Vec::new();
        if self.at_line_end() || self.at("->") || self.at("{") {
            return Ok(arcs);
        }
        loop {
            let (weight, name) = self.weighted_name()?;
            let fluid = kind.family() == Kind::Flow;
            let (known, owner) = if fluid { (&ARC_OPTIONS[..], "an arc") } else { (&[][..], "this arc") };
            let options = if self.at("[") { self.options(["[", "]"], known, owner)? } else { Vec::new() };
            arcs.push(Arc { weight, name, options });
            if !self.eat("+") {
                return Ok(arcs);
            }
        }
    }

    fn weighted_name(&mut self) -> Parsed<(Option<Node>, Name)> {
        self.in_arc = true;
        let Node { term, span } = self.climb(Binding::Product)?;
        self.in_arc = false;
        match term {
            Term::Name(name) => return Ok((None, name)),
            Term::Product(mut factors) => {
                if let Some((Node { term: Term::Name(name), .. }, false)) = factors.pop() {
                    let span = factors.last().map_or(span, |(last, _)| span.to(last.span));
                    return Ok((Some(Node { term: Term::Product(factors), span }), name));
                }
            }
            Term::Number(_) => return Err(self.unexpected("`*` and a name")),
            _ => {}
        }
        Err(Box::new(Diagnostic::error("this is not an arc").at(span).hint("write `name` or `2*name`")))
    }

    fn options(&mut self, brackets: [&str; 2], known: &[&'static str], owner: &str) -> Parsed<Vec<Setting>> {
        self.enclosed(brackets, Lines::Separate, |this| {
            let mut options: Vec<Setting> = Vec::new();
            loop {
                while this.eat(",") || this.peek().lexeme == Lexeme::LineEnd {
                    this.skip_line_end();
                }
                if this.at(brackets[1]) || this.at_line_end() || this.starts_declaration(this.position) {
                    return Ok(options);
                }
                let Some(setting) = this.setting(known, owner, brackets[1])? else { continue };
                if setting.target.is_none() && options.iter().any(|other| other.word == setting.word) {
                    let repeated = Diagnostic::error(format!("a second `{}`", setting.word)).at(setting.span);
                    let hint =
                        if setting.word == "when" { "join the conditions with `&`" } else { "keep one" };
                    return Err(Box::new(repeated.hint(hint)));
                }
                options.push(setting);
            }
        })
    }

    /// An unknown option is reported, and read past.
    fn setting(&mut self, known: &[&'static str], owner: &str, close: &str) -> Parsed<Option<Setting>> {
        let (token, written) = (self.peek(), self.spelling(self.position));
        if token.lexeme != Lexeme::Word {
            return Err(self.unexpected("an option"));
        }
        self.next();
        let word = known.iter().copied().find(|&word| word == written);
        if word.is_none() && self.diagnostics.len() < MOST_ERRORS {
            self.diagnostics.push(unknown_option(written, token.span, known, owner));
        }
        let target = if ASSIGNMENTS.contains(&written) { Some(self.name()?) } else { None };
        if target.is_some() {
            self.expect("=")?;
        } else if self.at("=") || self.at(":") {
            let span = self.peek().span;
            let error =
                self.unexpected("a value").hint(format!("an option's value follows its word: `{written} …`"));
            return Err(Box::new(error.fix("Remove it", span, "")));
        }
        let ends = |this: &mut Self| this.at(",") || this.at(close) || this.at_line_end();
        let bare = FLAGS.contains(&written) || (word.is_none() && ends(self));
        let value = if bare { None } else { Some(self.value()?) };
        if !ends(self) {
            return Err(self.unexpected(&format!("`,` or `{close}`")));
        }
        Ok(word.map(|word| Setting { word, span: token.span.to(self.previous()), target, value }))
    }

    fn value(&mut self) -> Parsed<Node> {
        let low = self.expression()?;
        if !self.eat("..") {
            return Ok(low);
        }
        let high = self.expression()?;
        Ok(Node { span: low.span.to(high.span), term: Term::Range(Box::new([low, high])) })
    }
}

fn unknown_option(word: &str, span: Span, known: &[&str], owner: &str) -> Diagnostic {
    let error = Diagnostic::error(format!("{owner} has no option `{word}`")).at(span);
    match closest(word, known.iter().copied()) {
        Some(meant) => error.suggest(span, meant),
        None if known.is_empty() => error.hint("it has no options at all"),
        None => error.hint(format!("it takes {}", list(known.iter().copied(), "and"))),
    }
}
