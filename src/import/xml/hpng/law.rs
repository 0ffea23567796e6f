//! The distributions of HYPEG and hpnmg: a `cdf` with `<parameter>` children.

use super::Dialect;
use crate::distribution::Distribution;
use crate::error::list;
use crate::import::laws::{LAWS, Law};
use crate::import::net::Node;
use crate::import::report::{Reading, Report, excerpt};
use crate::import::text::call;
use crate::import::xml::element::Element;

/// In hpnmg's schema, but no program says what their parameters mean.
const UNDEFINED: [&str; 4] = ["chi", "frechet", "gumbel", "loglogistic"];

pub fn read(
    element: Element,
    dialect: Dialect,
    node: &mut Node,
    report: &mut Report,
) -> Option<Distribution> {
    let cdf = element.require("cdf", report)?.to_ascii_lowercase().replace("chauchy", "cauchy");
    let mut given = parameters(element, report);
    let law = match cdf.as_str() {
        "halfnormal" => {
            given.push(("mu", 0.0));
            LAWS.iter().find(|law| law.cdf == "foldednormal")
        }
        "exp" => Some(exponential(&given, dialect, node)),
        _ => LAWS.iter().find(|law| law.cdf == cdf),
    };
    let Some(law) = law else {
        let why = if UNDEFINED.contains(&cdf.as_str()) {
            "which neither HYPEG nor hpnmg defines"
        } else {
            "which is unknown"
        };
        let message = format!("{} has the distribution `{}`, {why}", element.label(), excerpt(&cdf));
        report.hinted(
            &element.at_value("cdf"),
            message,
            "the usual ones are `uniform`, `exp`, `normal` and `foldednormal`",
        );
        return None;
    };

    let value = |name| given.iter().rfind(|(known, _)| *known == name).map(|&(_, value)| value);
    let arguments = law.arguments.iter().map(|&(foreign, own)| Some((own, value(foreign)?)));
    let Some(mut arguments) = arguments.collect::<Option<Vec<_>>>() else {
        let missing =
            list(law.arguments.iter().map(|argument| argument.0).filter(|name| value(name).is_none()), "and");
        let has = if given.is_empty() {
            "no parameter".into()
        } else {
            list(given.iter().map(|pair| pair.0), "and")
        };
        report.problem(
            &element.at(),
            format!("{} is `{cdf}`, which needs {missing}, but it has {has}", element.label()),
        );
        return None;
    };
    let unused = given
        .iter()
        .map(|pair| pair.0)
        .filter(|&name| law.arguments.iter().all(|argument| argument.0 != name));
    if let unused @ [_, ..] = &unused.collect::<Vec<_>>()[..] {
        node.note(format!("`{cdf}` makes no use of {}", list(unused.iter().copied(), "and")));
    }
    if matches!(law.cdf, "weibull" | "pareto") {
        arguments = disputed(element, law, arguments, dialect, node, report)?;
    }
    if law.is_truncated() {
        node.note("the delay is truncated at 0 and renormalised; HYPEG turns a negative one into 0, and hpnmg loses it");
    }
    report.distribution(&element.at(), &node.name, law.family, &arguments)
}

fn parameters<'a>(element: Element<'a>, report: &mut Report) -> Vec<(&'a str, f64)> {
    let parameter = |child: Element<'a>| {
        if child.tag() != "parameter" {
            child.unknown(&["parameter"], report);
            return None;
        }
        Some((child.require("name", report)?, child.required("value", Report::number, report)))
    };
    element.children().filter_map(parameter).collect()
}

/// Given both a rate and a mean, HYPEG takes the later and hpnmg the rate.
fn exponential(given: &[(&str, f64)], dialect: Dialect, node: &mut Node) -> &'static Law {
    let last = |wanted| given.iter().rposition(|&(name, _)| name == wanted);
    let name = match (last("lambda"), last("mean")) {
        (Some(rate), Some(mean)) if mean > rate && dialect != Dialect::Hpnmg => {
            node.note("of `lambda` and `mean` the later counts, as in HYPEG, whereas hpnmg takes `lambda`");
            "mean"
        }
        (None, Some(_)) => "mean",
        _ => "lambda",
    };
    LAWS.iter().find(|law| law.cdf == "exp" && law.arguments[0].0 == name).expect("both spellings are listed")
}

/// The arguments of a law whose parameters the two tools read differently, from those of hpnmg.
fn disputed(
    element: Element,
    law: &Law,
    hpnmg: Vec<(&'static str, f64)>,
    dialect: Dialect,
    node: &mut Node,
    report: &mut Report,
) -> Option<Vec<(&'static str, f64)>> {
    let values = law.between_dialects(hpnmg.iter().map(|argument| argument.1).collect());
    let hypeg: Vec<_> = hpnmg.iter().map(|argument| argument.0).zip(values).collect();
    let word = match dialect {
        Dialect::Hypeg => "hypeg",
        Dialect::Hpnmg => "hpnmg",
        _ if hypeg == hpnmg => return Some(hpnmg),
        _ => {
            let root = element.0.document().root_element().range().start;
            let readings =
                [("hypeg", "HYPEG", &hypeg), ("hpnmg", "hpnmg", &hpnmg)].map(|(word, tool, arguments)| {
                    Reading {
                        word,
                        label: format!("As {tool}: {}", call(law.family, arguments)),
                        edit: (root..root, format!("<!-- dialect: {word} -->")),
                    }
                });
            let question = format!(
                "{} is `{}`, whose parameters HYPEG and hpnmg read differently",
                element.label(),
                law.cdf
            );
            report.choose(&element.at(), &node.name, question, readings)?
        }
    };
    let (tool, other, arguments) =
        if word == "hypeg" { ("HYPEG", "hpnmg", hypeg) } else { ("hpnmg", "HYPEG", hpnmg) };
    node.note(format!("the parameters of `{}` are read as in {tool}, which differs from {other}", law.cdf));
    Some(arguments)
}
