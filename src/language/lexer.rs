//! Cuts text into tokens. It cannot fail: what it does not know becomes an `Invalid` token.

use std::borrow::Cow;

use crate::error::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme {
    Word,
    /// A name in backticks.
    Quoted,
    Number,
    Text,
    /// An operator or a bracket, in its plain spelling.
    Symbol(&'static str),
    Comment,
    LineEnd,
    /// A character with no meaning, or a quotation that is not closed.
    Invalid,
    End,
}

impl Lexeme {
    pub fn is_name(self) -> bool {
        matches!(self, Lexeme::Word | Lexeme::Quoted)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub lexeme: Lexeme,
    pub span: Span,
}

/// Hyphens, dashes and minus signs as word processors write them.
const MINUS: [char; 9] = ['-', '−', '–', '—', '‐', '‑', '‒', '﹣', '－'];
pub(super) const QUOTES: [char; 7] = ['"', '“', '”', '„', '‟', '«', '»'];
const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' | '\u{1a}')
}

fn starts_word(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

fn continues_word(c: char) -> bool {
    // The range holds the combining marks of the alphabetic scripts.
    c.is_alphanumeric() || c == '_' || (('\u{300}'..'\u{2000}').contains(&c) && !c.is_whitespace())
}

/// All tokens of `text`, comments included, and an `End` after them.
pub fn lex(text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let (lexeme, length) = match first {
            c if LINE_ENDS.contains(&c) => (Lexeme::LineEnd, c.len_utf8()),
            c if c.is_whitespace() || is_invisible(c) => {
                start += c.len_utf8();
                continue;
            }
            '#' => (Lexeme::Comment, line(rest).len()),
            '`' => quoted(rest),
            c if QUOTES.contains(&c) => quotation(rest, c),
            c if starts_word(c) => (Lexeme::Word, rest.find(|c| !continues_word(c)).unwrap_or(rest.len())),
            c if c.is_ascii_digit() || (c == '.' && digits(&rest[1..]) > 0) => (Lexeme::Number, number(rest)),
            c => symbol(c, rest[c.len_utf8()..].chars().next()),
        };
        tokens.push(Token { lexeme, span: Span::new(start, start + length) });
        start += length;
    }
    tokens.push(Token { lexeme: Lexeme::End, span: Span::new(start, start) });
    tokens
}

fn line(text: &str) -> &str {
    &text[..text.find(LINE_ENDS).unwrap_or(text.len())]
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

fn number(text: &str) -> usize {
    let mut end = digits(text);
    if text[end..].starts_with('.') && !text[end..].starts_with("..") {
        end += 1 + digits(&text[end + 1..]);
    }
    let Some(signed) = text[end..].strip_prefix(['e', 'E']) else { return end };
    let exponent = signed.strip_prefix('+').or(signed.strip_prefix(MINUS)).unwrap_or(signed);
    if digits(exponent) == 0 { end } else { text.len() - exponent.len() + digits(exponent) }
}

fn quoted(text: &str) -> (Lexeme, usize) {
    let mut characters = text.char_indices().skip(1).peekable();
    while let Some((i, c)) = characters.next().filter(|(_, c)| !LINE_ENDS.contains(c)) {
        if c == '`' && characters.next_if(|&(_, c)| c == '`').is_none() {
            return (Lexeme::Quoted, i + 1);
        }
    }
    (Lexeme::Invalid, line(text).len())
}

fn quotation(text: &str, opening: char) -> (Lexeme, usize) {
    let mut characters = text.char_indices().skip(1);
    let mut depth = 0;
    while let Some((i, c)) = characters.next().filter(|(_, c)| !LINE_ENDS.contains(c)) {
        if c == '\\' && text[i + 1..].starts_with(|c| c == '\\' || QUOTES.contains(&c)) {
            characters.next();
        } else if opening == '“' && c == '“' && text[..i].ends_with(' ') {
            depth += 1;
        } else if c == '"' || (opening != '"' && QUOTES.contains(&c)) {
            if depth == 0 {
                return (Lexeme::Text, i + c.len_utf8());
            }
            depth -= 1;
        }
    }
    // Quotes that do not pair up: a word processor may close a straight one with a curly one.
    let closed =
        line(text).char_indices().rev().take_while(|&(i, _)| i > 0).find(|(_, c)| QUOTES.contains(c));
    closed.map_or((Lexeme::Invalid, line(text).len()), |(i, c)| (Lexeme::Text, i + c.len_utf8()))
}

fn symbol(first: char, second: Option<char>) -> (Lexeme, usize) {
    let plain = if MINUS.contains(&first) { '-' } else { first };
    let double = match (plain, second.unwrap_or(' ')) {
        ('-', '>') => "->",
        ('=', '>') => "=>",
        ('<', '=') => "<=",
        ('>', '=') => ">=",
        ('!', '=') => "!=",
        ('=', '=') => "=",
        ('&', '&') => "&",
        ('|', '|') => "|",
        ('.', '.') => "..",
        _ => "",
    };
    if !double.is_empty() {
        return (Lexeme::Symbol(double), first.len_utf8() + 1);
    }
    const SINGLES: &str = "+-*/^()[]{},:=<>!&|?";
    let single = match plain {
        '→' => "->",
        '⇒' => "=>",
        '≤' | '⩽' => "<=",
        '≥' | '⩾' => ">=",
        '≠' => "!=",
        '¬' => "!",
        '∧' => "&",
        '∨' => "|",
        '×' | '·' | '⋅' => "*",
        '…' => "..",
        _ => match SINGLES.find(plain) {
            Some(i) => &SINGLES[i..=i],
            None => return (Lexeme::Invalid, first.len_utf8()),
        },
    };
    (Lexeme::Symbol(single), first.len_utf8())
}

/// The value of a `Number` token.
pub fn number_value(text: &str) -> f64 {
    text.parse().or_else(|_| text.replace(MINUS, "-").parse()).unwrap_or(f64::NAN)
}

/// What a `Text` or a `Quoted` token says, with every sort of space made plain.
pub fn unquote(token: &str) -> String {
    let mut characters = token.chars();
    let is_name = characters.next() == Some('`');
    characters.next_back();
    let mut characters = characters.peekable();
    let mut content = String::with_capacity(token.len());
    while let Some(c) = characters.next() {
        let escaped = match c {
            '`' if is_name => characters.next(),
            '\\' if !is_name => characters.next_if(|&c| c == '\\' || QUOTES.contains(&c)),
            _ => None,
        };
        content.push(escaped.unwrap_or(if c.is_whitespace() { ' ' } else { c }));
    }
    content
}

/// `name` as it must be written to be read as that name.
pub fn quote_name(name: &str) -> Cow<'_, str> {
    let plain = name.starts_with(starts_word) && name.chars().all(continues_word);
    if plain && !matches!(name, "true" | "false" | "not" | "and" | "or" | "inf") {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(format!("`{}`", name.replace('`', "``").replace(LINE_ENDS, " ")))
    }
}

/// `text` as it must be written to be read as a title or a label.
pub fn quote_text(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace(LINE_ENDS, " "))
}
