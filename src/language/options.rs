//! Parses the arcs and the options of a declaration.

use super::cursor::{Cursor, Lines, Parsed, refusal, repeated};
use super::expression::Binding;
use super::lexer::Lexeme;
use super::syntax::{Arc, Setting};
use super::{ARC_OPTIONS, ASSIGNMENTS, FLAGS, Kind, MOST_ERRORS, Name, Node, Term};
use crate::error::{Diagnostic, Span, list};

impl Cursor<'_> {
    pub fn arcs(&mut self, kind: Kind) -> Parsed<Vec<Arc>> {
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
        let Node { term, span } = self.before_bracket(Binding::Product)?;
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
        Err(refusal(span, "this is not an arc", "write `name` or `2*name`"))
    }

    pub fn options(
        &mut self,
        brackets: [&str; 2],
        known: &[&'static str],
        owner: &str,
    ) -> Parsed<Vec<Setting>> {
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
                    return Err(repeated(setting.word, setting.span));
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
    let takes = format!("it takes {}", list(known.iter().copied(), "and"));
    let hint = if known.is_empty() { "it has no options at all".to_owned() } else { takes };
    Diagnostic::error(format!("{owner} has no option `{word}`")).at(span).misspelt(
        word,
        known.iter().copied(),
        hint,
    )
}
