//! Rational numbers of a fixed size, whose signs need no tolerance.
//!
//! A number is kept to 32 digits, and also exactly, modulo a large prime. It is 0 where that residue is. So what
//! cancels on paper leaves nothing, and a small flow beside large ones is not taken for rounding.

use std::ops::{Add, Mul, Neg, Sub};

const PRIME: u64 = (1 << 62) - 57;

/// What is left of a sum after this share of its terms has no sure sign, and becomes NaN.
const BLURRED: f64 = 1e-28;

#[derive(Clone, Copy)]
pub struct Number {
    /// The nearest float. It has the number's sign.
    pub value: f64,
    rest: f64,
    residue: u64,
}

fn times(a: u64, b: u64) -> u64 {
    let fold = |x: u128| (x >> 62) * 57 + (x & ((1 << 62) - 1));
    fold(fold(u128::from(a) * u128::from(b))) as u64 % PRIME
}

fn power(mut base: u64, mut exponent: u64) -> u64 {
    let mut result = 1;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = times(result, base);
        }
        (base, exponent) = (times(base, base), exponent >> 1);
    }
    result
}

/// Two floats of 26 bits that add up to `x`, so that their products are exact (Dekker).
fn halves(x: f64) -> (f64, f64) {
    let scaled = 134_217_729.0 * x;
    let high = scaled - (scaled - x);
    (high, x - high)
}

impl Number {
    pub const ZERO: Self = Self { value: 0.0, rest: 0.0, residue: 0 };
    pub const ONE: Self = Self { value: 1.0, rest: 0.0, residue: 1 };

    /// The simple fraction or short decimal that `x` stands for, and otherwise `x` itself.
    pub fn new(x: f64) -> Self {
        if x < 0.0 {
            return -Self::new(-x);
        }
        if x.fract() == 0.0 && x < 1e15 {
            return Self::whole(x);
        }
        if !(1e-100..1e100).contains(&x) {
            return Self { value: f64::NAN, ..Self::ONE };
        }
        let (ten, mut up, mut down) = (Self::whole(10.0), Self::ONE, Self::ONE);
        while x * down.value < 1.0 {
            down = down * ten;
        }
        while x >= 10.0 * up.value {
            up = up * ten;
        }
        let digits = x * down.value / up.value;
        let fits = |denominator: f64| {
            ((digits * denominator).round() / denominator - digits).abs() <= 7e-16 * digits
        };
        // The denominators of its continued fraction.
        let (mut tail, mut before, mut denominator) = (digits, 0.0, 1.0);
        while denominator < 1e5 && !fits(denominator) {
            tail = 1.0 / tail.fract();
            (before, denominator) = (denominator, tail.floor() * denominator + before);
        }
        let denominator = if denominator < 1e5 { denominator } else { 1e12 };
        if fits(denominator) {
            return Self::whole((digits * denominator).round())
                * up
                * (Self::whole(denominator) * down).inverse();
        }
        let (mantissa, exponent) =
            (x.to_bits() & ((1 << 52) - 1) | 1 << 52, (x.to_bits() >> 52) as i64 - 1075);
        let scale = power(2, exponent.rem_euclid(PRIME as i64 - 1) as u64);
        Self { value: x, rest: 0.0, residue: times(mantissa, scale) }
    }

    fn whole(x: f64) -> Self {
        Self { value: x, rest: 0.0, residue: x as u64 }
    }

    fn joined(high: f64, low: f64, residue: u64) -> Self {
        let value = high + low;
        Self { value, rest: low - (value - high), residue }
    }

    pub fn is_zero(self) -> bool {
        self.residue == 0
    }

    pub fn inverse(self) -> Self {
        let first = 1.0 / self.value;
        let product = self * Self { value: first, ..Self::ONE };
        Self::joined(first, first * (1.0 - product.value - product.rest), power(self.residue, PRIME - 2))
    }
}

impl Add for Number {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let residue = (self.residue + other.residue) % PRIME;
        if residue == 0 {
            return Self::ZERO;
        }
        let high = self.value + other.value;
        let part = high - self.value;
        let low = (self.value - (high - part)) + (other.value - part) + self.rest + other.rest;
        let sum = Self::joined(high, low, residue);
        if sum.value.abs() > BLURRED * self.value.abs() { sum } else { Self { value: f64::NAN, ..sum } }
    }
}

impl Mul for Number {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let (high, (a, b), (c, d)) = (self.value * other.value, halves(self.value), halves(other.value));
        let low =
            (a * c - high) + a * d + b * c + b * d + (self.value * other.rest + self.rest * other.value);
        Self::joined(high, low, times(self.residue, other.residue))
    }
}

impl Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        Self { value: -self.value, rest: -self.rest, residue: (PRIME - self.residue) % PRIME }
    }
}

impl Sub for Number {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

#[cfg(test)]
mod tests {
    use super::Number;

    #[test]
    fn what_cancels_on_paper_is_zero() {
        for scale in [1.0, 1e-20, 1e30] {
            let [a, b, c] = [0.1234567, 0.2, 0.3234567].map(|it| Number::new(it * scale));
            assert!((a + b - c).is_zero());
        }
        assert!((Number::new(1.0 / 7.0) * Number::new(0.7) - Number::new(0.3 - 0.2)).is_zero());
        let pi = Number::new(std::f64::consts::PI);
        assert!((pi * pi.inverse() - Number::ONE).is_zero());
    }

    #[test]
    fn a_small_term_survives_or_is_known_to_be_lost() {
        let third = Number::new(1.0 / 3.0);
        let left = |small: f64| (third + Number::new(small) - third).value;
        assert!((left(1e-15) / 1e-15 - 1.0).abs() < 1e-15);
        assert!(left(1e-40).is_nan());
    }
}
