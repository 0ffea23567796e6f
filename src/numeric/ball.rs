//! Ball arithmetic: a number that is only known to lie near another, and what operations make of that.

use std::ops::{Add, Mul, Neg};

/// All numbers within `radius` of `middle`. An operation's result holds every value that it can take on them,
/// whatever its rounding. A radius that is not finite says nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Ball {
    pub middle: f64,
    pub radius: f64,
    /// Whether a kink or a root may lie inside. If none does, the result also holds for the complex numbers
    /// within the radius, and that bounds all derivatives.
    pub is_rough: bool,
}

impl Ball {
    pub const ANY: Self = Self { middle: 0.0, radius: f64::INFINITY, is_rough: true };

    pub fn new(middle: f64, radius: f64) -> Self {
        Self { middle, radius, is_rough: false }
    }

    pub fn exact(value: f64) -> Self {
        Self::new(value, 0.0)
    }

    pub fn low(self) -> f64 {
        if self.is_finite() { self.middle - self.radius } else { f64::NEG_INFINITY }
    }

    pub fn high(self) -> f64 {
        -(-self).low()
    }

    /// The largest absolute value.
    pub fn size(self) -> f64 {
        self.high().max(-self.low())
    }

    pub fn is_finite(self) -> bool {
        (self.middle + self.radius).is_finite()
    }

    /// For a number that is negative only by rounding.
    pub fn above_zero(self) -> Self {
        if self.middle < 0.0 { Self { middle: 0.0, radius: self.radius - self.middle, ..self } } else { self }
    }

    pub fn widened(self, by: f64) -> Self {
        Self { radius: self.radius + by, ..self }
    }

    fn rounded(self, middle: f64, radius: f64) -> Self {
        Self { middle, radius: radius + f64::EPSILON * (middle.abs() + 4.0 * radius), ..self }
    }

    fn with(self, other: Self) -> Self {
        Self { is_rough: self.is_rough || other.is_rough, ..self }
    }

    pub fn exp(self) -> Self {
        let radius = (self.middle + self.radius).exp() * -libm::expm1(-self.radius);
        self.rounded(self.middle.exp(), radius * (1.0 + f64::EPSILON * self.size()))
    }

    pub fn reciprocal(self) -> Self {
        let least = self.middle.abs() - self.radius;
        let radius = if least > 0.0 { self.radius / self.middle.abs() / least } else { f64::INFINITY };
        self.rounded(1.0 / self.middle, radius)
    }

    pub fn power(self, exponent: Self) -> Self {
        let (middle, power) = (self.middle.powf(exponent.middle), exponent.middle);
        let share = self.radius / self.middle.abs();
        if exponent.radius == 0.0 && power.fract() == 0.0 {
            // The binomial series has its largest terms where the radius adds to the size.
            let radius = match libm::expm1(power * libm::log1p(share.copysign(power))) {
                _ if self.radius == 0.0 || power == 0.0 => 0.0,
                growth if share < 1.0 => middle.abs() * growth,
                _ if power > 0.0 => self.size().powf(power),
                _ => f64::INFINITY,
            };
            self.rounded(middle, radius)
        } else if self.low() > 0.0 {
            let logarithm = self.rounded(self.middle.ln(), -libm::log1p(-share));
            (logarithm * exponent).exp()
        } else if exponent.low() > 0.0 {
            // A negative base has no such power, so it is rounding.
            let most = self.high().powf(exponent.low()).max(self.high().powf(exponent.high()));
            Self::ANY.rounded(middle, most)
        } else {
            Self { middle, ..Self::ANY }
        }
    }

    pub fn max(self, other: Self) -> Self {
        if self.low() >= other.high() || other.low() >= self.high() {
            return if self.middle > other.middle { self } else { other };
        }
        Self::ANY.rounded(self.middle.max(other.middle), (self + other).radius)
    }
}

impl Add for Ball {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.with(other).rounded(self.middle + other.middle, self.radius + other.radius)
    }
}

impl Mul for Ball {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let radius = self.middle.abs() * other.radius + self.radius * (other.middle.abs() + other.radius);
        self.with(other).rounded(self.middle * other.middle, radius)
    }
}

impl Neg for Ball {
    type Output = Self;

    fn neg(self) -> Self {
        Self { middle: -self.middle, ..self }
    }
}
