//! Rational arithmetic, and seeded decimals that a model and the arithmetic read alike.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use polder::Answer;

pub type Exact = BigRational;

pub fn whole(number: i64) -> Exact {
    Exact::from_integer(number.into())
}

pub fn float(number: &Exact) -> f64 {
    number.to_f64().unwrap()
}

/// digits × 10^power
pub fn decimal(digits: i64, power: i32) -> Exact {
    whole(digits) * whole(10).pow(power)
}

/// A decimal with all its digits.
pub fn written(number: &Exact) -> String {
    let places = (0..).find(|&places| (number * decimal(1, places)).is_integer()).unwrap();
    format!("{}e-{places}", (number * decimal(1, places)).to_integer())
}

/// exp(−x) for x ≥ 0, to 200 decimal places.
pub fn decay(x: &Exact) -> Exact {
    let unit: BigInt = BigInt::one() << 800;
    let halvings = 8 + x.ceil().to_integer().bits();
    let small: BigInt = (x * &unit).to_integer() >> halvings;
    let (mut sum, mut term): (BigInt, BigInt) = (BigInt::zero(), unit.clone());
    for k in 1..100 {
        sum += &term;
        term = -(term * &small) / (&unit * k);
    }
    Exact::new((0..halvings).fold(sum, |it, _| (&it * &it) >> 800), unit)
}

#[track_caller]
pub fn assert_holds(answer: &Answer, truth: &Exact, case: &str) {
    let [low, high] = [answer.low, answer.high].map(|end| Exact::from_float(end).unwrap());
    assert!(low <= *truth && *truth <= high, "{answer:?} misses {:e} on\n{case}", float(truth));
}

/// SplitMix64.
pub struct Dice(pub u64);

impl Dice {
    /// From `least` to `most`.
    pub fn roll(&mut self, least: i64, most: i64) -> i64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        least + ((z ^ (z >> 31)) % (most - least + 1) as u64) as i64
    }

    /// So many tenths, from `least` to `most`.
    pub fn tenths(&mut self, least: i64, most: i64) -> Exact {
        decimal(self.roll(least, most), -1)
    }

    /// A power of ten.
    pub fn scale(&mut self, least: i64, most: i64) -> Exact {
        decimal(1, self.roll(least, most) as i32)
    }
}

/// `POLDER_CASES`, or else the `usual` number.
pub fn cases(usual: u64) -> u64 {
    std::env::var("POLDER_CASES").map_or(usual, |count| count.parse().unwrap())
}
