//! Polder's distributions beside their names in HPnG XML, for reading and for writing it.

pub struct Law {
    pub cdf: &'static str,
    pub family: &'static str,
    /// Each parameter's name there and here, as hpnmg reads them.
    pub arguments: &'static [(&'static str, &'static str)],
}

const fn law(
    cdf: &'static str,
    family: &'static str,
    arguments: &'static [(&'static str, &'static str)],
) -> Law {
    Law { cdf, family, arguments }
}

pub const LAWS: &[Law] = &[
    law("uniform", "uniform", &[("a", "min"), ("b", "max")]),
    law("exp", "exponential", &[("lambda", "rate")]),
    law("exp", "exponential", &[("mean", "mean")]),
    law("normal", "normal", &[("mu", "mean"), ("sigma", "sd")]),
    law("foldednormal", "folded_normal", &[("mu", "mean"), ("sigma", "sd")]),
    law("lognormal", "lognormal", &[("mu", "mu"), ("sigma", "sigma")]),
    law("inversenormal", "inverse_gaussian", &[("mu", "mean"), ("lambda", "shape")]),
    law("gamma", "gamma", &[("alpha", "shape"), ("beta", "rate")]),
    law("inversegamma", "inverse_gamma", &[("alpha", "shape"), ("beta", "scale")]),
    law("weibull", "weibull", &[("alpha", "shape"), ("beta", "scale")]),
    law("pareto", "pareto", &[("beta", "shape"), ("alpha", "min")]),
    law("beta", "beta", &[("alpha", "alpha"), ("beta", "beta")]),
    law("rayleigh", "rayleigh", &[("beta", "scale")]),
    law("chisquare", "chi_squared", &[("n", "degrees")]),
    law("student", "student", &[("n", "degrees")]),
    law("fisherf", "fisher", &[("n", "numerator"), ("m", "denominator")]),
    law("cauchy", "cauchy", &[("alpha", "location"), ("beta", "scale")]),
    law("laplace", "laplace", &[("mu", "location"), ("beta", "scale")]),
    law("logistic", "logistic", &[("mu", "location"), ("s", "scale")]),
];

impl Law {
    /// Whether it has negative values there, which Polder cuts off.
    pub fn is_truncated(&self) -> bool {
        matches!(self.cdf, "normal" | "student" | "cauchy" | "laplace" | "logistic")
    }

    /// Turns the values of `arguments` as one tool means them into those of the other, either way.
    pub fn between_dialects(&self, values: Vec<f64>) -> Vec<f64> {
        match (self.cdf, &values[..]) {
            ("weibull", &[shape, scale]) => vec![shape, 1.0 / scale],
            ("pareto", &[shape, min]) => vec![min, shape],
            _ => values,
        }
    }
}
