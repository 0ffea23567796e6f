//! Polynomials in several variables, each of which runs from -1 to 1.

use super::zone::INSTANTS;
use crate::classes::effort::Effort;
use crate::error::Result;

/// A constant plus a multiple of each variable.
#[derive(Clone, Copy, Debug, Default)]
pub struct Form {
    pub constant: f64,
    pub slopes: [f64; INSTANTS],
}

impl Form {
    /// Its largest size.
    pub fn norm(&self) -> f64 {
        self.constant.abs() + self.slopes.iter().map(|slope| slope.abs()).sum::<f64>()
    }

    /// Writes `input` times this form to `output`. Both are laid out by `strides`, so that multiplying
    /// by a variable is a shift.
    fn multiply(&self, input: &[f64], strides: &Sizes, output: &mut Vec<f64>) {
        output.clear();
        output.extend(input.iter().map(|c| c * self.constant));
        for (&slope, &stride) in self.slopes.iter().zip(strides) {
            if slope != 0.0 && !input.is_empty() {
                add_scaled(output, stride, input, slope);
            }
        }
    }
}

type Sizes = [usize; INSTANTS];

/// A dense array of coefficients, in which the first variable's exponent changes fastest.
#[derive(Clone, Debug)]
pub struct Polynomial {
    /// One more than the degree in each variable.
    sizes: Sizes,
    coefficients: Vec<f64>,
}

impl Polynomial {
    /// A polynomial in one variable.
    pub fn new(variable: usize, mut coefficients: Vec<f64>) -> Self {
        coefficients.resize(coefficients.len().max(1), 0.0);
        let mut sizes = [1; INSTANTS];
        sizes[variable] = coefficients.len();
        Self { sizes, coefficients }
    }

    /// The coefficients of a polynomial in one variable.
    pub fn into_coefficients(self) -> Vec<f64> {
        self.coefficients
    }

    /// A bound on its size.
    pub fn norm(&self) -> f64 {
        self.coefficients.iter().map(|c| c.abs()).sum()
    }

    pub fn scale(&mut self, factor: f64) {
        self.coefficients.iter_mut().for_each(|c| *c *= factor);
    }

    pub fn add(&mut self, other: &Polynomial, factor: f64) {
        self.resize(std::array::from_fn(|v| self.sizes[v].max(other.sizes[v])));
        self.accumulate(other, factor);
    }

    /// Adds a multiple of a polynomial that fits this layout.
    fn accumulate(&mut self, other: &Polynomial, factor: f64) {
        let strides = strides(&self.sizes);
        let step = strides[other.inner()];
        other.rows(|exponents, row| {
            let start = index(exponents, &strides);
            row.iter().enumerate().for_each(|(k, c)| self.coefficients[start + k * step] += factor * c);
        });
    }

    /// Keeps only the `variables`, and numbers them from 0. It must not read the others.
    pub fn renumber(&mut self, variables: impl Iterator<Item = usize>) {
        let old = std::mem::replace(&mut self.sizes, [1; INSTANTS]);
        variables.enumerate().for_each(|(new, variable)| self.sizes[new] = old[variable]);
    }

    /// Drops the coefficients below `threshold`, and returns the sum of their sizes.
    pub fn trim(&mut self, threshold: f64) -> f64 {
        let mut dropped = 0.0;
        for c in &mut self.coefficients {
            if c.abs() < threshold {
                dropped += std::mem::take(c).abs();
            }
        }
        let (mut sizes, inner) = ([1; INSTANTS], self.inner());
        self.rows(|exponents, row| {
            sizes.iter_mut().zip(exponents).for_each(|(size, exponent)| *size = (*size).max(exponent + 1));
            sizes[inner] = sizes[inner].max(row.len());
        });
        self.resize(sizes);
        dropped
    }

    /// An antiderivative in `variable`, times `scale`.
    pub fn antiderivative(&self, variable: usize, scale: f64) -> Self {
        let (stride, size) = (strides(&self.sizes)[variable], self.sizes[variable]);
        let mut coefficients = Vec::with_capacity(self.coefficients.len() / size * (size + 1));
        for block in self.coefficients.chunks(stride * size) {
            coefficients.resize(coefficients.len() + stride, 0.0);
            for (k, slice) in block.chunks(stride).enumerate() {
                let factor = scale / (k + 1) as f64;
                coefficients.extend(slice.iter().map(|c| c * factor));
            }
        }
        let mut sizes = self.sizes;
        sizes[variable] += 1;
        Self { sizes, coefficients }
    }

    /// Multiplies by the polynomial `series` of `form`. Returns a bound on the rounding.
    pub fn multiply(&mut self, series: &[f64], form: &Form, effort: &Effort) -> Result<f64> {
        let (degree, reach) = (series.len() - 1, form.norm());
        let growth = series.iter().enumerate().rfold(0.0, |sum, (k, c)| sum * reach + c.abs() * steps(k));
        let rounding = f64::EPSILON * growth * self.norm();
        let sizes = std::array::from_fn(|v| self.sizes[v] + if form.slopes[v] == 0.0 { 0 } else { degree });
        let length = volume(&sizes);
        effort.spend(length.saturating_mul(2 * series.len()).saturating_add(500))?;
        self.resize(sizes);
        let strides = strides(&sizes);
        let used = self.coefficients.iter().rposition(|&c| c != 0.0).map_or(0, |last| last + 1);
        let (mut sum, mut next) = (Vec::with_capacity(length), Vec::with_capacity(length));
        for &c in series.iter().rev() {
            form.multiply(&sum, &strides, &mut next);
            add_scaled(&mut next, 0, &self.coefficients[..used], c);
            std::mem::swap(&mut sum, &mut next);
        }
        sum.resize(length, 0.0);
        self.coefficients = sum;
        Ok(rounding)
    }

    /// The polynomial with each variable v replaced by `form(v)`, and a bound on the rounding.
    pub fn compose(&self, form: &dyn Fn(usize) -> Form, effort: &Effort) -> Result<(Self, f64)> {
        let old = strides(&self.sizes);
        let levels: Vec<Level> = (0..INSTANTS)
            .filter(|&variable| self.sizes[variable] > 1)
            .map(|variable| {
                let form = form(variable);
                Level { variable, stride: old[variable], reach: form.norm(), form }
            })
            .collect();
        let Some((inner, outer)) = levels.split_first() else { return Ok((self.clone(), 0.0)) };

        let (mut sizes, mut growth) = ([1; INSTANTS], 0.0);
        self.rows(|exponents, row| {
            let (mut power, mut degree) = (1.0, 0);
            let mut needed = inner.form.slopes.map(|slope| if slope == 0.0 { 1 } else { row.len() });
            for level in outer {
                let exponent = exponents[level.variable];
                (power, degree) = (power * level.reach.powi(exponent as i32), degree + exponent);
                for (size, slope) in needed.iter_mut().zip(level.form.slopes) {
                    *size += if slope == 0.0 { 0 } else { exponent };
                }
            }
            sizes.iter_mut().zip(needed).for_each(|(size, needed)| *size = needed.max(*size));
            let terms = row.iter().enumerate();
            growth += power * terms.rfold(0.0, |sum, (k, c)| sum * inner.reach + c.abs() * steps(degree + k));
        });
        let length = volume(&sizes);
        effort.afford(length as u64)?;
        let mut horner = Horner { strides: strides(&sizes), spare: Vec::new(), length, effort };
        let mut coefficients = horner.expand(&self.coefficients, &levels)?;
        coefficients.resize(length, 0.0);
        Ok((Self { sizes, coefficients }, f64::EPSILON * growth))
    }

    /// The first variable that it reads.
    fn inner(&self) -> usize {
        self.sizes.iter().position(|&size| size > 1).unwrap_or(0)
    }

    /// Visits each run of coefficients along the inner variable, without its trailing zeros, unless empty.
    fn rows(&self, mut visit: impl FnMut(&Sizes, &[f64])) {
        let (inner, mut exponents) = (self.inner(), [0; INSTANTS]);
        for row in self.coefficients.chunks(self.sizes[inner]) {
            if let Some(last) = row.iter().rposition(|&c| c != 0.0) {
                visit(&exponents, &row[..=last]);
            }
            for v in inner + 1..INSTANTS {
                exponents[v] += 1;
                if exponents[v] < self.sizes[v] {
                    break;
                }
                exponents[v] = 0;
            }
        }
    }

    /// Changes the layout. Every coefficient that is not 0 must fit.
    fn resize(&mut self, sizes: Sizes) {
        if sizes != self.sizes {
            let old = std::mem::replace(self, Self { sizes, coefficients: vec![0.0; volume(&sizes)] });
            self.accumulate(&old, 1.0);
        }
    }
}

/// A variable that is being replaced.
struct Level {
    variable: usize,
    stride: usize,
    form: Form,
    reach: f64,
}

/// Horner's rule in one variable after another.
struct Horner<'a> {
    strides: Sizes,
    spare: Vec<Vec<f64>>,
    length: usize,
    effort: &'a Effort<'a>,
}

impl Horner<'_> {
    fn buffer(&mut self) -> Vec<f64> {
        let mut buffer = self.spare.pop().unwrap_or_else(|| Vec::with_capacity(self.length));
        buffer.clear();
        buffer
    }

    fn expand(&mut self, block: &[f64], levels: &[Level]) -> Result<Vec<f64>> {
        let (mut sum, mut next) = (self.buffer(), self.buffer());
        let (level, inner) = (&levels[levels.len() - 1], &levels[..levels.len() - 1]);
        let used = block.iter().rposition(|&c| c != 0.0).map_or(0, |last| last + 1);
        let mut work = 0;
        for slice in block[..used].chunks(level.stride).rev() {
            level.form.multiply(&sum, &self.strides, &mut next);
            if inner.is_empty() {
                add_scaled(&mut next, 0, slice, 1.0);
            } else {
                let part = self.expand(slice, inner)?;
                add_scaled(&mut next, 0, &part, 1.0);
                self.spare.push(part);
            }
            work += 100 + 3 * next.len();
            std::mem::swap(&mut sum, &mut next);
        }
        self.spare.push(next);
        self.effort.spend(work)?;
        Ok(sum)
    }
}

/// Roundings, in units of `f64::EPSILON`, that a term of this degree goes through in Horner's rule.
fn steps(degree: usize) -> f64 {
    (4 * degree + 2) as f64
}

fn add_scaled(sum: &mut Vec<f64>, start: usize, terms: &[f64], factor: f64) {
    if sum.len() < start + terms.len() {
        sum.resize(start + terms.len(), 0.0);
    }
    sum[start..].iter_mut().zip(terms).for_each(|(sum, c)| *sum += factor * c);
}

fn strides(sizes: &Sizes) -> Sizes {
    let mut stride = 1;
    sizes.map(|size| {
        stride *= size;
        stride / size
    })
}

fn volume(sizes: &Sizes) -> usize {
    sizes.iter().fold(1, |volume, &size| volume.saturating_mul(size))
}

fn index(exponents: &Sizes, strides: &Sizes) -> usize {
    exponents.iter().zip(strides).map(|(exponent, stride)| exponent * stride).sum()
}
