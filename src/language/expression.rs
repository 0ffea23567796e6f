//! Parses expressions, formulas and queries by precedence climbing.

use super::cursor::{Cursor, Lines, Parsed, refusal};
use super::lexer::{Lexeme, number_value, unquote};
use super::syntax::{Argument, Operator, Question};
use super::{Comparison, Node, Term, foreign};
use crate::error::{Diagnostic, Span};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Binding {
    Until,
    Implies,
    Or,
    And,
    Compare,
    Sum,
    Product,
    Power,
}

fn binding(spelling: &str) -> Option<Binding> {
    Some(match spelling {
        "U" => Binding::Until,
        "=>" => Binding::Implies,
        "|" | "or" => Binding::Or,
        "&" | "and" => Binding::And,
        "+" | "-" => Binding::Sum,
        "*" | "/" => Binding::Product,
        "^" => Binding::Power,
        _ => return Comparison::from_symbol(spelling).map(|_| Binding::Compare),
    })
}

impl<'a> Cursor<'a> {
    pub fn expression(&mut self) -> Parsed<Node> {
        self.climb(Binding::Until)
    }

    /// An expression whose operators bind at least as tightly as `loosest`.
    pub fn climb(&mut self, loosest: Binding) -> Parsed<Node> {
        self.depth += 1;
        if self.depth > self.limits.nesting {
            self.too_deep = true;
            let mut error = self.limits.exceeded("nesting", "this expression has", "levels");
            return Err(Box::new(error.diagnostics.remove(0).at(self.peek().span)));
        }
        let mut left = self.operand()?;
        while let Some(binding) = self.operator().filter(|&binding| binding >= loosest) {
            let start = left.span;
            let term = self.operation(binding, left)?;
            left = Node { term, span: start.to(self.previous()) };
        }
        self.depth -= 1;
        Ok(left)
    }

    /// The same, where a `[` after a name is no window of time.
    pub fn before_bracket(&mut self, loosest: Binding) -> Parsed<Node> {
        self.in_arc = true;
        self.climb(loosest).inspect(|_| self.in_arc = false)
    }

    fn operator(&mut self) -> Option<Binding> {
        if self.lines == Lines::Separate && binding(self.spelling(self.position + 1)).is_some() {
            self.skip_line_end();
        }
        binding(self.upcoming())
    }

    /// Takes an operator, and gives its spelling.
    fn take_operator(&mut self) -> &'a str {
        let spelling = self.spelling(self.position);
        self.position += 1;
        if self.lines == Lines::Separate {
            self.skip_line_end();
        }
        spelling
    }

    fn operation(&mut self, binding: Binding, left: Node) -> Parsed<Term> {
        match binding {
            Binding::Or => self.chain(left, binding, Binding::And, |node, _| node).map(Term::Or),
            Binding::And => self.chain(left, binding, Binding::Compare, |node, _| node).map(Term::And),
            Binding::Sum => self.chain(left, binding, Binding::Product, signed).map(Term::Sum),
            Binding::Product => {
                self.chain(left, binding, Binding::Power, |node, by| (node, by == "/")).map(Term::Product)
            }
            Binding::Compare => self.compare(left),
            Binding::Until => self.until(left),
            Binding::Implies | Binding::Power => {
                self.take_operator();
                let pair = Box::new([left, self.climb(binding)?]);
                Ok(if binding == Binding::Power { Term::Power(pair) } else { Term::Implies(pair) })
            }
        }
    }

    /// A row of operators of one binding. It is flat, so that its length is no depth.
    fn chain<T>(
        &mut self,
        first: Node,
        row: Binding,
        tighter: Binding,
        item: fn(Node, &str) -> T,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(first, "")];
        while self.operator() == Some(row) {
            let operator = self.take_operator();
            items.push(item(self.climb(tighter)?, operator));
        }
        Ok(items)
    }

    fn compare(&mut self, left: Node) -> Parsed<Term> {
        let comparison = Comparison::from_symbol(self.take_operator()).unwrap_or(Comparison::Equal);
        let right = self.climb(Binding::Sum)?;
        if self.operator() == Some(Binding::Compare) {
            return Err(refusal(self.peek().span, "comparisons cannot be chained", "write `a < b & b < c`"));
        }
        Ok(Term::Compare(comparison, Box::new([left, right])))
    }

    fn until(&mut self, left: Node) -> Parsed<Term> {
        let [from, to] = self.window()?;
        Ok(Term::Until(Box::new([left, from, to, self.expression()?])))
    }

    /// Takes `U`, `F` or `G` with its `[a, b]` or `<=b`.
    fn window(&mut self) -> Parsed<[Node; 2]> {
        let span = self.peek().span;
        let operator = self.take_operator();
        if let Some(comparison) = Comparison::from_symbol(self.upcoming()) {
            self.next();
            let bound = self.climb(Binding::Sum)?;
            let (whole, time) = (span.to(bound.span), self.source(bound.span));
            let error =
                || Diagnostic::error(format!("`{}` is no window of time", self.source(whole))).at(whole);
            return Err(Box::new(match comparison {
                Comparison::AtMost => return Ok([Node { term: Term::Number(0.0), span }, bound]),
                Comparison::Less => error().suggest(whole, &format!("{operator}<={time}")),
                Comparison::Equal => error().suggest(whole, &format!("{operator}[{time}, {time}]")),
                _ => error().hint(format!("a window has an end: write `{operator}[{time}, END]`")),
            }));
        }
        if !self.at("[") {
            let bare = Diagnostic::error(format!("`{operator}` needs a window of time")).at(span);
            return Err(Box::new(bare.hint(format!("write `{operator}[0, 10]` or `{operator}<=10`"))));
        }
        self.enclosed(["[", "]"], Lines::Ignore, |this| {
            let from = this.expression()?;
            this.expect(",")?;
            Ok([from, this.expression()?])
        })
    }

    fn operand(&mut self) -> Parsed<Node> {
        let token = self.peek();
        let spelling = self.spelling(self.position);
        let undeclared = |this: &Self| !this.in_arc && !this.symbols.is_declared(spelling);
        let windowed = !self.in_arc && self.spelling(self.position + 1) == "[";
        let term = match (token.lexeme, spelling) {
            (Lexeme::Number, _) => self.number(token.span)?,
            (Lexeme::Text, _) => {
                self.next();
                Term::Text(unquote(self.source(token.span)).into())
            }
            (_, "(") => self.enclosed(["(", ")"], Lines::Ignore, Self::expression)?.term,
            (_, "+") => self.prefixed(Binding::Power)?.term,
            (_, "-") => Term::Negate(self.prefixed(Binding::Power)?),
            (_, "!") => Term::Not(self.prefixed(Binding::Compare)?),
            (_, "not") if undeclared(self) => Term::Not(self.prefixed(Binding::Compare)?),
            (_, "F" | "G") if windowed || (undeclared(self) && self.opens_formula()) => self.temporal()?,
            (Lexeme::Word | Lexeme::Quoted, _) if !self.starts_declaration(self.position) => {
                self.name_or_call()?
            }
            _ => return Err(self.unexpected("a number or a name")),
        };
        Ok(Node { term, span: token.span.to(self.previous()) })
    }

    /// Whether what follows a bare `F` or `G` shows that it is meant as the operator.
    fn opens_formula(&self) -> bool {
        let starts_operand = |ahead: usize| {
            let lexeme = self.token(self.position + ahead).lexeme;
            lexeme.is_name() || matches!(lexeme, Lexeme::Number | Lexeme::Text | Lexeme::Symbol("(" | "!"))
        };
        match [1, 2, 3].map(|ahead| self.spelling(self.position + ahead)) {
            ["<=", ..] => true,
            // `F = 3 done` has an operand after its bound, and `F = policy` compares a choice.
            [">=" | ">" | "<", "(", _] => true,
            [">=" | ">" | "<" | "=", bound, after] if bound != "(" => {
                binding(after).map_or(starts_operand(3), |binding| binding > Binding::Compare)
            }
            _ => starts_operand(1),
        }
    }

    fn number(&mut self, span: Span) -> Parsed<Term> {
        self.next();
        let value = number_value(self.source(span));
        if !value.is_finite() {
            return Err(Box::new(Diagnostic::error("this number is too large").at(span)));
        }
        Ok(Term::Number(value))
    }

    fn prefixed(&mut self, binding: Binding) -> Parsed<Box<Node>> {
        self.take_operator();
        self.climb(binding).map(Box::new)
    }

    fn temporal(&mut self) -> Parsed<Term> {
        let eventually = self.at("F");
        let [from, to] = self.window()?;
        let parts = Box::new([from, to, self.expression()?]);
        Ok(if eventually { Term::Eventually(parts) } else { Term::Always(parts) })
    }

    fn name_or_call(&mut self) -> Parsed<Term> {
        let name = self.name()?;
        // In `F<=limit (a | b)` the bracket opens the operand.
        let apart = self.peek().span.start != name.span.end;
        if !self.at("(") || (apart && self.symbols.is_declared(&name.text)) {
            return Ok(Term::Name(name));
        }
        Ok(Term::Call(name, self.enclosed(["(", ")"], Lines::Ignore, Self::arguments)?))
    }

    fn arguments(&mut self) -> Parsed<Vec<Argument>> {
        const POSITIONAL: [&str; 4] = ["min", "max", "exp", "integral"];
        // `integral(up = 1)` holds a comparison, `uniform(min = 1, …)` a named argument.
        let positional = POSITIONAL.contains(&self.spelling(self.position - 2));
        let mut arguments: Vec<Argument> = Vec::new();
        while !self.at(")") {
            let named = self.peek().lexeme == Lexeme::Word && self.spelling(self.position + 1) == "=";
            let name = if named && !positional { Some(self.name()?) } else { None };
            if name.is_some() {
                self.next();
            } else if arguments.last().is_some_and(|last| last.name.is_some())
                && let Some(error) = self.decimal_comma()
            {
                return Err(Box::new(error));
            }
            arguments.push(Argument { name, value: self.expression()? });
            if !self.eat(",") {
                break;
            }
        }
        Ok(arguments)
    }

    /// Whether a whole query starts here, and not a formula about something called `P`.
    pub fn at_question(&mut self) -> bool {
        self.peek();
        let [operator, second, third] = [0, 1, 2].map(|i| self.spelling(self.position + i));
        let bounded = || {
            let mut later = (self.position + 3..).take_while(|&i| self.token(i).lexeme != Lexeme::End);
            let bracket = later.find(|&i| self.spelling(i) == "[");
            bracket.is_some_and(|i| !matches!(self.spelling(i - 1), "U" | "F" | "G"))
        };
        // PRISM's operators count too, so that they get their hint.
        let is_operator = matches!(operator, "P" | "E" | "S" | "Pmax" | "Pmin" | "R" | "Rmax" | "Rmin");
        (second, third) == ("=", "?")
            || (operator, second) == ("R", "{")
            || (is_operator && Comparison::from_symbol(second).is_some() && (third == "?" || bounded()))
    }

    pub fn question(&mut self) -> Parsed<Question> {
        let start = self.peek().span;
        let operator = match self.spelling(self.position) {
            "P" => Operator::Probability,
            "E" => Operator::Mean,
            "S" => Operator::LongRun,
            other => return Err(Box::new(self.unexpected("a query").hint(foreign::for_query(other)))),
        };
        self.next();
        let bound = match Comparison::from_symbol(self.upcoming()) {
            Some(Comparison::Equal) => {
                self.next();
                self.expect("?")?;
                None
            }
            None | Some(Comparison::Unequal) => {
                return Err(self.unexpected("`=?` or a bound such as `>=0.9`"));
            }
            Some(comparison) => {
                self.next();
                Some((comparison, self.before_bracket(Binding::Sum)?))
            }
        };
        let operand = self.enclosed(["[", "]"], Lines::Ignore, Self::expression)?;
        Ok(Question { operator, bound, operand, span: start.to(self.previous()) })
    }
}

fn signed(node: Node, operator: &str) -> Node {
    if operator == "-" { Node { span: node.span, term: Term::Negate(Box::new(node)) } } else { node }
}
