//! What happens to XML before its parser sees it: pasted quotes are mended, and its size is bounded.

use crate::error::{Result, Span};
use crate::import::report::{Report, fatal};

/// The parser takes time quadratic in these two. No format here comes near them.
const MOST_ATTRIBUTES: usize = 64;
const MOST_NAMESPACES: usize = 32;

const DOUBLE_QUOTES: [char; 6] = ['“', '”', '„', '«', '»', '″'];
const SINGLE_QUOTES: [char; 4] = ['‘', '’', '‚', '′'];

/// The length of the comment, CDATA section or processing instruction that `text` starts with.
fn verbatim(text: &str) -> Option<usize> {
    let pairs = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];
    let (open, close) = pairs.into_iter().find(|(open, _)| text.starts_with(open))?;
    Some(text[open.len()..].find(close).map_or(text.len(), |end| open.len() + end + close.len()))
}

/// Straightens the typographic quotes around attribute values. Those within a value or a text stay.
pub fn straighten(source: &str) -> String {
    let mut straight = String::with_capacity(source.len());
    let mut rest = source;
    while let Some(start) = rest.find('<') {
        let kept = start + verbatim(&rest[start..]).unwrap_or(0);
        straight.push_str(&rest[..kept]);
        rest = if kept > start { &rest[kept..] } else { straighten_tag(&rest[start..], &mut straight) };
    }
    straight + rest
}

/// Copies the tag that `text` starts with, and gives what follows it.
fn straighten_tag<'a>(text: &'a str, straight: &mut String) -> &'a str {
    // The plain quote of the open value, and the typographic ones that may close it too.
    let mut open: Option<(char, &[char])> = None;
    for (i, character) in text.char_indices() {
        let rest = &text[i + character.len_utf8()..];
        let (shown, next) = match open {
            None if character == '>' => {
                straight.push('>');
                return rest;
            }
            None if matches!(character, '"' | '\'') => (character, Some((character, &[][..]))),
            None if DOUBLE_QUOTES.contains(&character) => ('"', Some(('"', &DOUBLE_QUOTES[..]))),
            None if SINGLE_QUOTES.contains(&character) => ('\'', Some(('\'', &SINGLE_QUOTES[..]))),
            Some((plain, _)) if character == plain => (plain, None),
            Some((plain, others))
                if others.contains(&character) && rest.starts_with([' ', '\t', '\n', '/', '>']) =>
            {
                (plain, None)
            }
            _ => (character, open),
        };
        straight.push(shown);
        open = next;
    }
    ""
}

/// The text for the parser, at the same offsets, which it reads in linear time and bounded depth.
///
/// The XML declaration and the DOCTYPE become blanks: the text is decoded already, and nothing is fetched.
pub fn prepare(source: &str, report: &Report) -> Result<String> {
    let mut text = String::with_capacity(source.len());
    // For each open element, the namespaces that it and its ancestors declare.
    let mut open: Vec<usize> = Vec::new();
    let (mut elements, mut end) = (0, 0);
    while let Some(offset) = source[end..].find('<') {
        let start = end + offset;
        let tag = Tag::new(&source[start..]);
        end = start + tag.length;
        let (markup, at) = (&source[start..end], Span::new(start, end));
        if elements == 0 && (markup.starts_with("<?xml") || markup.starts_with("<!DOCTYPE")) {
            if markup.starts_with("<!") && markup.contains('[') {
                let message =
                    "this DOCTYPE declares entities or defaults, which Polder neither fetches nor expands";
                return Err(fatal(at, message, "remove it, and write their text where they are used"));
            }
            text.push_str(&source[text.len()..start]);
            text.extend(markup.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        } else if markup.starts_with("</") {
            open.pop();
        } else if !markup.starts_with("<!") && !markup.starts_with("<?") {
            elements += 1;
            let namespaces = open.last().unwrap_or(&0) + tag.namespaces;
            admit([elements, open.len() + 1, tag.attributes, namespaces], at, report)?;
            if !markup.ends_with("/>") {
                open.push(namespaces);
            }
        }
    }
    text.push_str(&source[text.len()..]);
    Ok(text)
}

fn admit([elements, depth, attributes, namespaces]: [usize; 4], at: Span, report: &Report) -> Result<()> {
    if elements > report.limits.elements {
        Err(report.exceeded("elements", "XML elements", at))
    } else if depth > report.limits.nesting {
        Err(report.exceeded("nesting", "levels of XML elements", at))
    } else if attributes > MOST_ATTRIBUTES || namespaces > MOST_NAMESPACES {
        let message = format!(
            "this element has more than {MOST_ATTRIBUTES} attributes or {MOST_NAMESPACES} namespaces"
        );
        Err(fatal(at, message, "no format that Polder reads has that many"))
    } else {
        Ok(())
    }
}

#[derive(Default)]
struct Tag {
    length: usize,
    attributes: usize,
    namespaces: usize,
}

impl Tag {
    /// Measures the markup that `text` starts with.
    fn new(text: &str) -> Self {
        if let Some(length) = verbatim(text) {
            return Tag { length, ..Tag::default() };
        }
        let mut tag = Tag { length: text.len(), ..Tag::default() };
        let mut quote = None;
        for (i, byte) in text.bytes().enumerate().skip(1) {
            match (quote, byte) {
                // Even between quotes: an unclosed value must not hide the elements after it.
                (_, b'<') => return Tag { length: i, ..tag },
                (None, b'>') => return Tag { length: i + 1, ..tag },
                (None, b'"' | b'\'') => quote = Some(byte),
                (None, b'=') => tag.attributes += 1,
                (None, b'x') => tag.namespaces += usize::from(text[i..].starts_with("xmlns")),
                _ if quote == Some(byte) => quote = None,
                _ => {}
            }
        }
        tag
    }
}
