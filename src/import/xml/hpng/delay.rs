//! The distributions of HYPEG and hpnmg: a `cdf` with `<parameter>` children.

use super::Dialect;
use crate::distribution::Distribution;
use crate::error::{Diagnostic, Fix, Span, list};
use crate::import::net::Node;
use crate::import::report::{Domain, excerpt};
use crate::import::spellings::{SPELLINGS, Spelling};
use crate::import::text::call;
use crate::import::xml::element::Element;

/// In hpnmg's schema, but no program says what their parameters mean.
const UNDEFINED: [&str; 4] = ["chi", "frechet", "gumbel", "loglogistic"];

pub fn read(element: Element, dialect: Dialect, node: &mut Node) -> Option<Distribution> {
    let cdf = element.require("cdf")?.to_ascii_lowercase().replace("chauchy", "cauchy");
    let mut given: Vec<_> = element.children().filter_map(parameter).collect();
    let half = cdf == "halfnormal";
    given.extend(half.then_some(("mu", 0.0)));
    let mut rows = SPELLINGS.iter().filter(|it| it.cdf == if half { "foldednormal" } else { &cdf });
    let by_mean = cdf == "exp" && takes_mean(&given, dialect, node);
    let Some(spelling) = rows.find(|it| !by_mean || it.parameters[0].0 == "mean") else {
        let why = if UNDEFINED.contains(&&*cdf) { "neither HYPEG nor hpnmg defines" } else { "is unknown" };
        let message = format!("{} has the distribution `{}`, which {why}", element.label(), excerpt(&cdf));
        let hint = "the usual ones are `uniform`, `exp`, `normal` and `foldednormal`";
        return element.report.refuse(element.at_value("cdf"), message, hint);
    };

    let (needed, has) = (spelling.parameters.iter().map(|it| it.0), given.iter().map(|it| it.0));
    let value = |name| given.iter().rfind(|(known, _)| *known == name).map(|&(_, value)| value);
    let Some(mut values) = needed.clone().map(value).collect::<Option<Vec<_>>>() else {
        let missing = list(needed.filter(|name| value(name).is_none()), "and");
        let has = if given.is_empty() { "no parameter".into() } else { list(has, "and") };
        let message = format!("{} is `{cdf}`, which needs {missing}, but it has {has}", element.label());
        element.report.problem(element.at(), message);
        return None;
    };
    let unused = list(has.filter(|&name| needed.clone().all(|other| other != name)), "and");
    if !unused.is_empty() {
        node.note(format!("`{cdf}` makes no use of {unused}"));
    }
    if let Some(translate) = spelling.disputed {
        let mut hypeg = values.clone();
        translate(&mut hypeg);
        values = settle(element, spelling, [hypeg, values], dialect, node)?;
    }
    if spelling.truncated {
        node.note("the delay is truncated at 0 and renormalised; HYPEG turns a negative one into 0, and hpnmg loses it");
    }
    element.report.delay(element.at(), &node.name, spelling.family, &spelling.arguments(&values))
}

fn parameter(child: Element<'_>) -> Option<(&str, f64)> {
    if child.tag() != "parameter" {
        return child.unknown(&["parameter"]);
    }
    Some((child.require("name")?, child.required("value", Domain::Real)))
}

/// Given both a rate and a mean, HYPEG takes the later and hpnmg the rate.
fn takes_mean(given: &[(&str, f64)], dialect: Dialect, node: &mut Node) -> bool {
    let [rate, mean] = ["lambda", "mean"].map(|wanted| given.iter().rposition(|&(name, _)| name == wanted));
    let takes_mean = mean > rate && (rate.is_none() || dialect != Dialect::Hpnmg);
    if takes_mean && rate.is_some() {
        node.note("of `lambda` and `mean` the later counts, as in HYPEG, whereas hpnmg takes `lambda`");
    }
    takes_mean
}

/// Picks between the values that the two tools read from the same parameters.
fn settle(
    element: Element,
    spelling: &Spelling,
    [hypeg, hpnmg]: [Vec<f64>; 2],
    dialect: Dialect,
    node: &mut Node,
) -> Option<Vec<f64>> {
    let cdf = spelling.cdf;
    let sides = |word| if word == "hypeg" { ("HYPEG", "hpnmg", &hypeg) } else { ("hpnmg", "HYPEG", &hpnmg) };
    let word = match dialect {
        Dialect::Hypeg => "hypeg",
        Dialect::Hpnmg => "hpnmg",
        _ if hypeg == hpnmg => return Some(hpnmg),
        _ => {
            let root = element.xml.document().root_element().range().start;
            let state = |word| {
                let (tool, _, values) = sides(word);
                let label = format!("As {tool}: {}", call(spelling.family, &spelling.arguments(values)));
                Fix { label, span: Span::new(root, root), replacement: format!("<!-- dialect: {word} -->") }
            };
            let question =
                format!("{} is `{cdf}`, whose parameters HYPEG and hpnmg read differently", element.label());
            let question = Diagnostic::error(question).at(element.at());
            element.report.choose(&node.name, question, ["hypeg", "hpnmg"], &state)?
        }
    };
    let (tool, other, values) = sides(word);
    node.note(format!("the parameters of `{cdf}` are read as in {tool}, which differs from {other}"));
    Some(values.clone())
}
