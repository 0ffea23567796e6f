//! The families that a model may name, and the checks on their arguments.

use super::kind::Kind;
use super::symmetric::{Bell, Truncated};

/// A family of distributions, as the language spells it.
#[derive(Debug)]
pub struct Family {
    pub name: &'static str,
    /// One entry for each argument, with the names of which exactly one must be given.
    pub arguments: &'static [&'static [&'static str]],
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page's editor shows it"))]
    pub summary: &'static str,
}

const fn family(
    name: &'static str,
    arguments: &'static [&'static [&'static str]],
    summary: &'static str,
) -> Family {
    Family { name, arguments, summary }
}

/// Every family, the common ones first.
pub const FAMILIES: &[Family] = &[
    family("exponential", &[&["rate", "mean"]], "A delay without memory: as likely to end now as ever."),
    family("uniform", &[&["min"], &["max"]], "Every delay between min and max is equally likely."),
    family("normal", &[&["mean"], &["sd"]], "A bell curve, cut off at 0 and renormalised."),
    family("folded_normal", &[&["mean"], &["sd"]], "The absolute value of a normal variable."),
    family("lognormal", &[&["mu"], &["sigma"]], "Its logarithm is normal with mean mu and deviation sigma."),
    family("gamma", &[&["shape"], &["scale", "rate"]], "A skewed delay with mean shape × scale."),
    family("erlang", &[&["k"], &["rate"]], "The sum of k exponential stages, each at this rate."),
    family("weibull", &[&["shape"], &["scale"]], "A lifetime that wears out if shape > 1, and in if below."),
    family("triangular", &[&["min"], &["mode"], &["max"]], "A shortest, a likeliest and a longest delay."),
    family("expolynomial", &[&["density"], &["min"], &["max"]], "Your own density in x, normalised for you."),
    family(
        "inverse_gaussian",
        &[&["mean"], &["shape"]],
        "When a drifting random walk first reaches a level.",
    ),
    family("inverse_gamma", &[&["shape"], &["scale"]], "The scale divided by a gamma variable of rate 1."),
    family("pareto", &[&["shape"], &["min"]], "A heavy tail: above x with probability (min / x)^shape."),
    family("beta", &[&["alpha"], &["beta"]], "A delay between 0 and 1 with two shapes."),
    family("rayleigh", &[&["scale"]], "A Weibull delay of shape 2 whose mode is the scale."),
    family("chi_squared", &[&["degrees"]], "The sum of that many squared standard normal variables."),
    family("student", &[&["degrees"]], "Student's t, cut off at 0 and renormalised."),
    family("fisher", &[&["numerator"], &["denominator"]], "Fisher's F with these degrees of freedom."),
    family("cauchy", &[&["location"], &["scale"]], "A bell with no mean, cut off at 0 and renormalised."),
    family("laplace", &[&["location"], &["scale"]], "Two exponential flanks, cut off at 0 and renormalised."),
    family("logistic", &[&["location"], &["scale"]], "A logistic bell, cut off at 0 and renormalised."),
];

impl Family {
    /// How to call it, such as `gamma(shape, scale | rate)`.
    pub fn signature(&self) -> String {
        let arguments: Vec<String> = self.arguments.iter().map(|names| names.join(" | ")).collect();
        format!("{}({})", self.name, arguments.join(", "))
    }

    /// The given arguments in this family's order, if each is there exactly once.
    pub(super) fn arrange(&self, given: &[(&str, f64)]) -> Result<super::Arguments, String> {
        let family = self.name;
        let known = |name: &str| self.arguments.iter().any(|names| names.contains(&name));
        if let Some((name, _)) = given.iter().find(|(name, _)| !known(name)) {
            return Err(format!("`{family}` has no argument `{name}`; write {}", self.signature()));
        }
        let pick = |names: &&'static [&'static str]| {
            let spelled = |&(name, value): &(&str, f64)| Some((*names.iter().find(|n| **n == name)?, value));
            let mut found = given.iter().filter_map(spelled);
            match (found.next(), found.next()) {
                (Some(argument), None) => Ok(argument),
                (None, _) => Err(format!("`{family}` needs `{}`", names.join("` or `"))),
                (Some((a, _)), Some((b, _))) if a == b => Err(format!("`{a}` is given twice")),
                (Some((a, _)), Some((b, _))) => Err(format!("`{family}` takes `{a}` or `{b}`, not both")),
            }
        };
        self.arguments.iter().map(pick).collect()
    }
}

struct Reader<'a> {
    family: &'a str,
    given: &'a [(&'a str, f64)],
}

impl Reader<'_> {
    fn find(&self, name: &str) -> Option<f64> {
        // Adding 0 turns −0 into 0.
        self.given.iter().find(|(given, _)| *given == name).map(|(_, value)| value + 0.0)
    }

    fn such(&self, name: &str, demand: &str, valid: impl Fn(f64) -> bool) -> Result<f64, String> {
        let value = self.find(name).unwrap_or(f64::NAN);
        if value.is_finite() && valid(value) {
            return Ok(value);
        }
        let demand = if value.is_finite() { demand } else { "a finite number" };
        Err(format!("`{name}` of `{}` must be {demand}, but it is {value}", self.family))
    }

    fn any(&self, name: &str) -> Result<f64, String> {
        self.such(name, "", |_| true)
    }

    fn positive(&self, name: &str) -> Result<f64, String> {
        self.such(name, "above 0", |value| value >= f64::MIN_POSITIVE)
    }

    fn shape(&self, name: &str) -> Result<f64, String> {
        self.positive(name)?;
        self.such(name, "between 1e-12 and 1000000", |value| (1e-12..=1e6).contains(&value))
    }

    /// The rate, given as such or by its reciprocal.
    fn rate(&self, reciprocal: &str) -> Result<f64, String> {
        if self.find("rate").is_some() { self.positive("rate") } else { Ok(1.0 / self.positive(reciprocal)?) }
    }

    fn ends(&self) -> Result<(f64, f64), String> {
        let (min, max) = (self.such("min", "at least 0", |min| min >= 0.0)?, self.any("max")?);
        if max > min {
            return Ok((min, max));
        }
        let hint = if max == min { "; a fixed delay is a `timed` transition" } else { "" };
        Err(format!("`max` of `{}` must be above `min` ({min}), but it is {max}{hint}", self.family))
    }
}

fn truncated(bell: Bell, location: f64, scale: f64) -> Result<Kind, String> {
    let refusal = "this `normal` has no delays above 0: its `mean` is below -1e15 times its `sd`";
    Truncated::new(bell, location, scale).map(Kind::Truncated).ok_or_else(|| refusal.into())
}

pub fn build(family: &str, given: &[(&str, f64)]) -> Result<Kind, String> {
    let a = Reader { family, given };
    let gamma =
        |shape, rate| if shape == 1.0 { Kind::Exponential { rate } } else { Kind::Gamma { shape, rate } };
    Ok(match family {
        "exponential" => Kind::Exponential { rate: a.rate("mean")? },
        "uniform" => a.ends().map(|(min, max)| Kind::Uniform { min, max })?,
        "normal" => truncated(Bell::Normal, a.any("mean")?, a.positive("sd")?)?,
        "folded_normal" => Kind::FoldedNormal { mean: a.any("mean")?.abs(), sd: a.positive("sd")? },
        "lognormal" => {
            let mu = a.such("mu", "between -700 and 700, as it is a logarithm", |mu| mu.abs() <= 700.0)?;
            Kind::Lognormal { mu, sigma: a.positive("sigma")? }
        }
        "gamma" => gamma(a.shape("shape")?, a.rate("scale")?),
        "erlang" => {
            a.such("k", "a whole number of at least 1", |k| k >= 1.0 && k.fract() == 0.0)?;
            gamma(a.shape("k")?, a.positive("rate")?)
        }
        "weibull" => match (a.shape("shape")?, a.positive("scale")?) {
            (1.0, scale) => Kind::Exponential { rate: 1.0 / scale },
            (shape, scale) => Kind::Weibull { shape, scale },
        },
        "triangular" => {
            let (min, max) = a.ends()?;
            let mode = a.such("mode", "between `min` and `max`", |mode| min <= mode && mode <= max)?;
            Kind::Triangular { min, mode, max }
        }
        "inverse_gaussian" => {
            Kind::InverseGaussian { mean: a.positive("mean")?, shape: a.positive("shape")? }
        }
        "inverse_gamma" => Kind::InverseGamma { shape: a.shape("shape")?, scale: a.positive("scale")? },
        "pareto" => Kind::Pareto { shape: a.shape("shape")?, min: a.positive("min")? },
        "beta" => Kind::Beta { alpha: a.shape("alpha")?, beta: a.shape("beta")? },
        "rayleigh" => {
            a.such("scale", "at most 1e308", |scale| scale <= 1e308)?;
            Kind::Weibull { shape: 2.0, scale: a.positive("scale")? * std::f64::consts::SQRT_2 }
        }
        "chi_squared" => gamma(a.shape("degrees")? / 2.0, 0.5),
        "student" => Kind::Student { degrees: a.shape("degrees")? },
        "fisher" => Kind::Fisher { numerator: a.shape("numerator")?, denominator: a.shape("denominator")? },
        "cauchy" => truncated(Bell::Cauchy, a.any("location")?, a.positive("scale")?)?,
        "laplace" => truncated(Bell::Laplace, a.any("location")?, a.positive("scale")?)?,
        "logistic" => truncated(Bell::Logistic, a.any("location")?, a.positive("scale")?)?,
        _ => return Err(format!("the density of `{family}` must be an expression in x")),
    })
}
