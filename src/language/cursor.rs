//! Walks over tokens for the parser, and words the errors for tokens that it did not expect.

use super::lexer::{Lexeme, QUOTES, Token, lex, unquote};
use super::{HEADERS, Kind, Name, Symbols, foreign};
use crate::error::{Diagnostic, Span};
use crate::limits::Limits;

/// Boxed, since results pass through every level of the recursion.
pub type Parsed<T> = Result<T, Box<Diagnostic>>;

/// What a line end means at this point.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lines {
    Close,
    /// Among options it separates, unless an operator stands next to it.
    Separate,
    Ignore,
}

pub struct Cursor<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    pub position: usize,
    pub lines: Lines,
    pub symbols: &'a mut Symbols,
    pub limits: &'a Limits,
    pub depth: usize,
    pub too_deep: bool,
    /// In an arc, `F[priority 1]` is a tank.
    pub in_arc: bool,
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Cursor<'a> {
    /// Reads `text` from the byte `start` on.
    pub fn new(text: &'a str, start: usize, symbols: &'a mut Symbols, limits: &'a Limits) -> Self {
        let mut tokens = lex(&text[start..]);
        tokens.retain_mut(|token| {
            token.span = Span::new(token.span.start + start, token.span.end + start);
            token.lexeme != Lexeme::Comment
        });
        tokens.dedup_by(|a, b| a.lexeme == Lexeme::LineEnd && b.lexeme == Lexeme::LineEnd);
        let (lines, diagnostics) = (Lines::Close, Vec::new());
        Self {
            text,
            tokens,
            position: 0,
            lines,
            symbols,
            limits,
            depth: 0,
            too_deep: false,
            in_arc: false,
            diagnostics,
        }
    }

    pub fn token(&self, position: usize) -> Token {
        self.tokens[position.min(self.tokens.len() - 1)]
    }

    pub fn source(&self, span: Span) -> &'a str {
        &self.text[span.start..span.end]
    }

    pub fn peek(&mut self) -> Token {
        if self.lines == Lines::Ignore {
            self.skip_line_end();
        }
        self.token(self.position)
    }

    pub fn skip_line_end(&mut self) {
        self.position += usize::from(self.token(self.position).lexeme == Lexeme::LineEnd);
    }

    pub fn next(&mut self) -> Token {
        let token = self.peek();
        self.position += usize::from(token.lexeme != Lexeme::End);
        token
    }

    /// The span of the last token taken.
    pub fn previous(&self) -> Span {
        let taken = self.tokens[..self.position].iter().rfind(|token| token.lexeme != Lexeme::LineEnd);
        taken.unwrap_or(&self.tokens[0]).span
    }

    /// The token's text where it is a symbol or a bare word.
    pub fn spelling(&self, position: usize) -> &'a str {
        match self.token(position) {
            Token { lexeme: Lexeme::Symbol(symbol), .. } => symbol,
            Token { lexeme: Lexeme::Word, span } => self.source(span),
            _ => "",
        }
    }

    /// The spelling of the next token.
    pub fn upcoming(&mut self) -> &'a str {
        self.peek();
        self.spelling(self.position)
    }

    pub fn at(&mut self, spelling: &str) -> bool {
        self.upcoming() == spelling
    }

    pub fn eat(&mut self, spelling: &str) -> bool {
        let found = self.at(spelling);
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, spelling: &str) -> Parsed<()> {
        if self.eat(spelling) { Ok(()) } else { Err(self.unexpected(&format!("`{spelling}`"))) }
    }

    pub fn at_line_end(&mut self) -> bool {
        matches!(self.peek().lexeme, Lexeme::LineEnd | Lexeme::End)
    }

    pub fn name(&mut self) -> Parsed<Name> {
        let Token { lexeme, span } = self.peek();
        let name = match lexeme {
            Lexeme::Word => self.symbols.name(self.source(span), span),
            Lexeme::Quoted if span.end - span.start > 2 => {
                self.symbols.name(&unquote(self.source(span)), span)
            }
            _ => return Err(self.unexpected("a name")),
        };
        self.position += 1;
        Ok(name)
    }

    /// Parses what stands between `open` and `close`.
    pub fn enclosed<T>(
        &mut self,
        [open, close]: [&str; 2],
        lines: Lines,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.expect(open)?;
        let opening = self.previous();
        let outside = (self.lines, self.in_arc);
        (self.lines, self.in_arc) = (lines, false);
        let (start, content) = (self.position, inside(self));
        if content.is_ok() && self.eat(close) {
            (self.lines, self.in_arc) = outside;
            return content;
        }
        if self.too_deep || self.is_closed(start, [open, close]) {
            return content.and_then(|_| Err(self.unexpected(&format!("`{close}`"))));
        }
        Err(refusal(opening, &format!("this `{open}` is never closed"), &format!("add `{close}`")))
    }

    /// Whether the bracket before `start` is closed before the next declaration.
    fn is_closed(&self, start: usize, [open, close]: [&str; 2]) -> bool {
        let mut depth = 1;
        (start..self.tokens.len()).take_while(|&i| !self.starts_declaration(i)).any(|i| {
            depth += i32::from(self.spelling(i) == open) - i32::from(self.spelling(i) == close);
            depth == 0
        })
    }

    pub fn starts_line(&self, position: usize) -> bool {
        position == 0 || self.token(position - 1).lexeme == Lexeme::LineEnd
    }

    pub fn starts_declaration(&self, position: usize) -> bool {
        let (word, next) = (self.spelling(position), self.token(position + 1).lexeme);
        let continues = matches!(self.spelling(position + 1), "and" | "or")
            || (self.spelling(position + 1) == "U" && matches!(self.spelling(position + 2), "[" | "<="));
        let named = next.is_name() && !continues;
        let header = HEADERS.contains(&word) && (named || matches!(next, Lexeme::Number | Lexeme::Text));
        self.starts_line(position) && (header || (named && Kind::from_word(word).is_some()))
    }

    /// The error for the next token, where `expected` should stand.
    pub fn unexpected(&mut self, expected: &str) -> Box<Diagnostic> {
        let Token { lexeme, span } = self.peek();
        let text = self.source(span);
        let found = || {
            let shown: String = text.chars().take(40).collect();
            Diagnostic::error(format!("expected {expected}, found `{shown}`")).at(span)
        };
        let after_number = self.position > 0 && self.token(self.position - 1).lexeme == Lexeme::Number;
        // In `3 W`, the letter is more likely a unit.
        let is_unit = after_number && lexeme == Lexeme::Word && text.len() == 1;
        let foreign = || Some(found().hint(self.foreign_operator(text).filter(|_| !is_unit)?));
        Box::new(self.decimal_comma().or_else(foreign).unwrap_or_else(|| match lexeme {
            Lexeme::Invalid => invalid(text).at(span),
            Lexeme::LineEnd | Lexeme::End => {
                let end = self.previous().end;
                Diagnostic::error(format!("expected {expected}, but the line ends")).at(Span::new(end, end))
            }
            Lexeme::Word if after_number => {
                found().hint("numbers have no units, and a product is written with `*`")
            }
            Lexeme::Number if after_number => found().hint("write a number without spaces or separators"),
            _ => found(),
        }))
    }

    /// The hint for another language's operator at, or just before, the token `text` that does not fit.
    fn foreign_operator(&self, text: &str) -> Option<&'static str> {
        let before = self.spelling(self.position.checked_sub(1)?);
        let both = format!("{before}{text}");
        // The `?` of `P=?` has been taken for what it is.
        [&both, text, before].into_iter().find_map(|it| {
            foreign::for_operator(it).filter(|_| before != "?" && !self.symbols.is_declared(it))
        })
    }

    /// Two numbers joined by a bare comma at, or just before, a token that does not fit.
    pub fn decimal_comma(&self) -> Option<Diagnostic> {
        let near = self.position.saturating_sub(3).max(1)..=self.position;
        near.rev().find_map(|comma| {
            let [before, this, after] = [comma - 1, comma, comma + 1].map(|i| self.token(i));
            let numbers = before.lexeme == Lexeme::Number && after.lexeme == Lexeme::Number;
            let tight = before.span.end == this.span.start && this.span.end == after.span.start;
            (numbers && tight && self.spelling(comma) == ",").then(|| {
                let span = before.span.to(after.span);
                let pointed = self.source(span).replace(',', ".");
                Diagnostic::error(format!("`{}` has a decimal comma", self.source(span)))
                    .at(span)
                    .hint(format!("write `{pointed}`, and thousands without a separator"))
                    .fix(format!("Write {pointed}"), span, pointed)
            })
        })
    }
}

pub fn refusal(at: Span, message: &str, hint: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(message).at(at).hint(hint))
}

/// The error for a header or an option that stands twice.
pub fn repeated(word: &str, at: Span) -> Box<Diagnostic> {
    let hint = if word == "when" { "join the conditions with `&`" } else { "keep one" };
    refusal(at, &format!("a second `{word}`"), hint)
}

fn invalid(text: &str) -> Diagnostic {
    let first = text.chars().next().unwrap_or(' ');
    match first {
        '`' => Diagnostic::error("this name is never closed").hint("add a backtick on the same line"),
        c if QUOTES.contains(&c) => {
            Diagnostic::error("this text is never closed").hint("add `\"` on the same line")
        }
        '\'' | '‘' | '’' => Diagnostic::error("unexpected single quote")
            .hint("texts stand in double quotes, and unusual names in backticks"),
        ';' => {
            Diagnostic::error("unexpected `;`").hint("commas separate options, and line ends declarations")
        }
        '%' => Diagnostic::error("unexpected `%`")
            .hint("there is no remainder, 99% is written 0.99, and comments start with `#`"),
        c if c.is_control() => Diagnostic::error(format!("unexpected character U+{:04X}", u32::from(c))),
        c => Diagnostic::error(format!("unexpected character `{c}`"))
            .hint("put a name that holds it in backticks"),
    }
}
