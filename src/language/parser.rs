//! Parses declarations. After an error it goes on with the next one, so that all errors show at once.

use super::cursor::{Cursor, Lines, Parsed, repeated};
use super::lexer::{Lexeme, unquote};
use super::syntax::{File, Operator, Question};
use super::{Declaration, HEADERS, Kind, MOST_ERRORS, Name, Node, Shape, Symbols};
use crate::error::{Diagnostic, Error, ErrorKind, Result, Span, closest};
use crate::limits::Limits;

/// The newest format version that this reads.
const VERSION: f64 = 1.0;

/// All that could be read of a text, and the errors in the rest.
pub struct Syntax {
    pub file: File,
    pub symbols: Symbols,
    pub diagnostics: Vec<Diagnostic>,
}

/// Fails only past a limit, for a newer format, or for a text that is plainly something else.
pub fn parse(text: &str, limits: &Limits) -> Result<Syntax> {
    if text.len() > limits.file_size {
        return Err(limits.exceeded("file_size", "the model has", "bytes"));
    }
    let mut symbols = Symbols::default();
    let mut cursor = Cursor::new(text, 0, &mut symbols, limits);
    cursor.declare_names()?;
    let (mut file, mut strays) = (File::default(), 0);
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
            strays += usize::from(!cursor.declares(start));
            cursor.diagnostics.push(*diagnostic);
            cursor.recover(start);
        }
    }
    if strays > 0 && cursor.is_no_model(&file, strays) {
        let first = cursor.diagnostics.swap_remove(0);
        let error = Diagnostic { span: first.span, ..Diagnostic::error("this is not a model") };
        return Err(error
            .hint("a model's lines are declarations, such as `tank sewer`; comments start with `#`")
            .into());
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

    /// Whether a declaration starts here, and not a table's row such as `pipe A,100`.
    fn declares(&self, position: usize) -> bool {
        self.starts_declaration(position) && !matches!(self.source(self.token(position + 2).span), "," | ";")
    }

    /// Whether the `strays`, the lines that declare nothing, are too many to be slips in a model.
    fn is_no_model(&self, file: &File, strays: usize) -> bool {
        let (mut lines, mut declarations) = (0, 0);
        for position in (0..).take_while(|&i| self.token(i).lexeme != Lexeme::End) {
            lines +=
                usize::from(self.starts_line(position) && self.token(position).lexeme != Lexeme::LineEnd);
            declarations += usize::from(self.declares(position));
        }
        let sound = file.declarations.iter().filter(|it| !it.broken).count();
        // One whose kind is misspelt ends before its name.
        let misspelt = file.declarations.iter().filter(|it| it.span.end <= it.name.span.start).count();
        strays > 4 * sound && lines > (2 * (declarations + misspelt)).max(1)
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
        if self.at_question() {
            return Box::new(error.hint("a query stands in a check, as in `check name: P=? [ formula ]`"));
        }
        // In `time = 3` or `time,level` no kind is misspelt.
        let goes_on = !matches!(self.token(self.position + 1).lexeme, Lexeme::Symbol(_) | Lexeme::Invalid);
        let Some(meant) = closest(word, Kind::all().map(Kind::word).chain(HEADERS)).filter(|_| goes_on)
        else {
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
        let is_second = match word {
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
        if is_second { Err(repeated(word, span)) } else { Ok(()) }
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
        } else if !self.at_line_end() {
            // It is only the start of what was meant, and its errors would mislead.
            declaration.value = None;
        }
        self.line_end()
    }
}
