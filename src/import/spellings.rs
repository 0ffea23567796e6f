//! Polder's distributions and guards as the other tools spell them, for reading and for writing.

/// Around a weight, the comment by which an export for HYPEG says what that tool has no arc for.
pub const ASKS_IF_EMPTY: [&str; 2] = ["A guard arc of weight ", " asks here whether a tank is empty"];

/// Each parameter's name in HPnG XML and in Polder, in the order of the family's arguments.
type Parameters = &'static [(&'static str, &'static str)];

pub struct Spelling {
    pub family: &'static str,
    /// Its name in HPnG XML.
    pub cdf: &'static str,
    /// As hpnmg reads them.
    pub parameters: Parameters,
    /// Its name in FST, which lists the values between braces.
    pub fst: Option<&'static str>,
    /// Whether it has negative values there, which Polder cuts off.
    pub truncated: bool,
    /// Whether its parameters are whole degrees of freedom there.
    pub whole: bool,
    /// Why the tools' schemas reject it.
    pub rejected: Option<&'static str>,
    /// Where HYPEG and hpnmg disagree: turns the values as one means them into those of the other, either way.
    pub disputed: Option<fn(&mut [f64])>,
}

const fn row(family: &'static str, cdf: &'static str, parameters: Parameters) -> Spelling {
    Spelling {
        family,
        cdf,
        parameters,
        fst: None,
        truncated: false,
        whole: false,
        rejected: None,
        disputed: None,
    }
}

const MEAN_AND_SD: Parameters = &[("mu", "mean"), ("sigma", "sd")];
const SHAPE_AND_SCALE: Parameters = &[("alpha", "shape"), ("beta", "scale")];

/// Of a family's rows, the first is the one that is written.
#[rustfmt::skip]
pub const SPELLINGS: &[Spelling] = &[
    Spelling { fst: Some("uni"), ..row("uniform", "uniform", &[("a", "min"), ("b", "max")]) },
    Spelling { fst: Some("exp"), ..row("exponential", "exp", &[("lambda", "rate")]) },
    row("exponential", "exp", &[("mean", "mean")]),
    Spelling { fst: Some("norm"), truncated: true, ..row("normal", "normal", MEAN_AND_SD) },
    Spelling { fst: Some("foldednorm"), ..row("folded_normal", "foldednormal", MEAN_AND_SD) },
    row("lognormal", "lognormal", &[("mu", "mu"), ("sigma", "sigma")]),
    row("inverse_gaussian", "inversenormal", &[("mu", "mean"), ("lambda", "shape")]),
    row("gamma", "gamma", &[("alpha", "shape"), ("beta", "rate")]),
    row("inverse_gamma", "inversegamma", SHAPE_AND_SCALE),
    Spelling { disputed: Some(|it| it[1] = 1.0 / it[1]), ..row("weibull", "weibull", SHAPE_AND_SCALE) },
    Spelling { disputed: Some(<[f64]>::reverse), ..row("pareto", "pareto", &[("beta", "shape"), ("alpha", "min")]) },
    row("beta", "beta", &[("alpha", "alpha"), ("beta", "beta")]),
    row("rayleigh", "rayleigh", &[("beta", "scale")]),
    Spelling { whole: true, ..row("chi_squared", "chisquare", &[("n", "degrees")]) },
    Spelling { whole: true, truncated: true, ..row("student", "student", &[("n", "degrees")]) },
    Spelling { whole: true, ..row("fisher", "fisherf", &[("n", "numerator"), ("m", "denominator")]) },
    Spelling { truncated: true, rejected: Some("it spells the name `chauchy`, which the program does not know"),
        ..row("cauchy", "cauchy", &[("alpha", "location"), ("beta", "scale")]) },
    Spelling { truncated: true, ..row("laplace", "laplace", &[("mu", "location"), ("beta", "scale")]) },
    Spelling { truncated: true, rejected: Some("it lacks the parameter `s`, which the program needs"),
        ..row("logistic", "logistic", &[("mu", "location"), ("s", "scale")]) },
];

impl Spelling {
    /// The values under Polder's names.
    pub fn arguments(&self, values: &[f64]) -> Vec<(&'static str, f64)> {
        self.parameters.iter().zip(values).map(|(&(_, own), &value)| (own, value)).collect()
    }
}
