//! Where in a declaration each token stands, judged only by the tokens before it.

use crate::language::lexer::{Lexeme, Token, lex};
use crate::language::{ARC_OPTIONS, Kind, Shape};

/// What is expected at a place in the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected<'a> {
    /// A kind or a header.
    Keyword,
    /// The name that is being declared.
    NewName,
    /// One of these option words.
    Option(&'static [&'static str]),
    /// The start of a query.
    Query,
    /// The name of an arc's end.
    Arc,
    /// The start of this option's value.
    ValueOf(&'a str),
    /// The start of an argument of this function.
    ArgumentOf(&'a str),
    /// Any other part of an expression.
    Operand,
}

#[derive(Clone, Copy)]
enum Bracket<'a> {
    Options(&'static [&'static str]),
    Call(&'a str),
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Position<'a> {
    pub token: Token,
    pub source: &'a str,
    /// The kind of the declaration that the token is in.
    pub kind: Option<Kind>,
    pub expected: Expected<'a>,
}

struct Walk<'a> {
    kind: Option<Kind>,
    expected: Expected<'a>,
    brackets: Vec<Bracket<'a>>,
    previous: &'a str,
}

/// Every token of `text` with what was expected there.
pub fn positions(text: &str) -> Vec<Position<'_>> {
    let tokens = lex(text);
    let source = |token: &Token| &text[token.span.start..token.span.end];
    let mut walk = Walk { kind: None, expected: Expected::Keyword, brackets: Vec::new(), previous: "" };
    let mut positions = Vec::with_capacity(tokens.len());
    for (i, token) in tokens.iter().enumerate() {
        let starts_line = i == 0 || tokens[i - 1].lexeme == Lexeme::LineEnd;
        let before_name = tokens.get(i + 1).is_some_and(|next| next.lexeme.is_name());
        // A bracket that was left open should not spoil the declarations after it.
        if starts_line && before_name && Kind::from_word(source(token)).is_some() {
            walk.end_declaration();
        }
        let expected = walk.expected;
        walk.pass(token.lexeme, source(token));
        positions.push(Position { token: *token, source: source(token), kind: walk.kind, expected });
    }
    positions
}

impl<'a> Walk<'a> {
    fn end_declaration(&mut self) {
        (self.kind, self.expected) = (None, Expected::Keyword);
        self.brackets.clear();
    }

    fn pass(&mut self, lexeme: Lexeme, source: &'a str) {
        let shape = self.kind.map(Kind::shape);
        let among_arcs = self.brackets.is_empty() && matches!(shape, Some(Shape::Arrow | Shape::List));
        self.expected = match (lexeme, self.expected, self.brackets.last().copied()) {
            (Lexeme::Comment | Lexeme::End, ..) => return,
            (Lexeme::LineEnd, _, None) => return self.end_declaration(),
            (Lexeme::LineEnd | Lexeme::Symbol(","), _, Some(Bracket::Options(words))) => {
                Expected::Option(words)
            }
            (Lexeme::LineEnd, ..) => return,
            (Lexeme::Symbol(","), _, Some(Bracket::Call(function))) => Expected::ArgumentOf(function),
            (Lexeme::Word, Expected::Keyword, _) => {
                self.kind = Kind::from_word(source);
                if self.kind.is_some() { Expected::NewName } else { Expected::Operand }
            }
            (Lexeme::Word, Expected::Option(_), _) => Expected::ValueOf(source),
            (Lexeme::Symbol("{"), ..) => self.open(Bracket::Options(self.kind.map_or(&[], Kind::options))),
            (Lexeme::Symbol("["), ..) if among_arcs => self.open(Bracket::Options(&ARC_OPTIONS)),
            (Lexeme::Symbol("["), ..) => self.open(Bracket::Other),
            (Lexeme::Symbol("("), ..) => self.open(Bracket::Call(self.previous)),
            (Lexeme::Symbol(")" | "]" | "}"), ..) => {
                self.brackets.pop();
                Expected::Operand
            }
            (Lexeme::Symbol(":"), ..) if shape == Some(Shape::Question) => Expected::Query,
            (Lexeme::Symbol(":" | "->" | "+" | "*"), ..) if among_arcs => Expected::Arc,
            _ => Expected::Operand,
        };
        self.previous = source;
    }

    fn open(&mut self, bracket: Bracket<'a>) -> Expected<'a> {
        self.brackets.push(bracket);
        match bracket {
            Bracket::Options(words) => Expected::Option(words),
            Bracket::Call(function) => Expected::ArgumentOf(function),
            Bracket::Other => Expected::Operand,
        }
    }
}
