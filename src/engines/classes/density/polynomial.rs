//! Sparse polynomials in several variables, each of which runs from -1 to 1.

use smallvec::SmallVec;

use super::zone::INSTANTS;
use crate::engines::classes::effort::Effort;
use crate::error::Result;

/// Terms of a higher degree are dropped, so that the product with any factor still fits a `Monomial`.
const HIGHEST: usize = 120;

/// Byte v is the exponent of variable v, from 1 on, and byte 0 is their sum. Adding two multiplies them.
type Monomial = u64;

type Term = (Monomial, f64);

fn variable(index: usize) -> Monomial {
    (1 << (8 * index)) + 1
}

fn exponent(monomial: Monomial, index: usize) -> usize {
    usize::from((monomial >> (8 * index)) as u8)
}

fn degree(monomial: Monomial) -> usize {
    exponent(monomial, 0)
}

/// A constant plus multiples of variables.
#[derive(Clone, Debug)]
pub struct LinearForm(SmallVec<[Term; 4]>);

impl LinearForm {
    /// The constant is the first of `weights`, and the others go with the variables.
    pub fn new(weights: impl Iterator<Item = f64>) -> Self {
        let terms = weights.enumerate().filter(|&(_, weight)| weight != 0.0);
        Self(terms.map(|(index, weight)| (if index == 0 { 0 } else { variable(index) }, weight)).collect())
    }

    /// Its largest size.
    pub fn norm(&self) -> f64 {
        norm(&self.0)
    }
}

/// Its terms by ascending monomial.
#[derive(Clone, Debug)]
pub struct Polynomial(Vec<Term>);

impl Polynomial {
    /// A polynomial in variable 1.
    pub fn new(coefficients: &[f64]) -> Self {
        Self(coefficients.iter().zip(0..).map(|(&c, power)| (power * variable(1), c)).collect())
    }

    pub fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<Term>()
    }

    /// The coefficients of a polynomial in one variable.
    pub fn coefficients(&self) -> Vec<f64> {
        let mut coefficients = vec![0.0; self.0.last().map_or(0, |term| degree(term.0) + 1)];
        self.0.iter().for_each(|&(monomial, c)| coefficients[degree(monomial)] = c);
        coefficients
    }

    /// A bound on its size.
    pub fn norm(&self) -> f64 {
        norm(&self.0)
    }

    pub fn scale(&mut self, factor: f64) {
        self.0.iter_mut().for_each(|term| term.1 *= factor);
    }

    pub fn add(&mut self, other: &Polynomial, factor: f64) {
        let mut sum = Vec::new();
        merge(&self.0, &other.0, (0, factor), &mut sum);
        self.0 = sum;
    }

    /// Keeps only the ascending `variables`, and numbers them from 0. It must not read the others.
    pub fn renumber(&mut self, variables: impl Iterator<Item = usize> + Clone) {
        for (monomial, _) in &mut self.0 {
            let bytes = variables.clone().enumerate();
            *monomial = bytes.map(|(new, old)| (exponent(*monomial, old) as Monomial) << (8 * new)).sum();
        }
    }

    /// Drops the terms below `threshold`, and returns the sum of their sizes.
    pub fn trim(&mut self, threshold: f64) -> f64 {
        let mut dropped = 0.0;
        self.0.retain(|&(monomial, c)| {
            let is_small = c.abs() <= threshold || degree(monomial) > HIGHEST;
            dropped += if is_small { c.abs() } else { 0.0 };
            !is_small
        });
        dropped
    }

    /// An antiderivative in the variable `index`, times `scale`.
    pub fn antiderivative(&self, index: usize, scale: f64) -> Self {
        let raised = |&(monomial, c): &Term| {
            (monomial + variable(index), c * scale / (exponent(monomial, index) + 1) as f64)
        };
        Self(self.0.iter().map(raised).collect())
    }

    /// Multiplies by the polynomial `series` of `form`. Returns a bound on the rounding.
    pub fn multiply(&mut self, series: &[f64], form: &LinearForm, effort: &Effort) -> Result<f64> {
        let reach = form.norm();
        let growth = series.iter().enumerate().rfold(0.0, |sum, (k, c)| sum * reach + c.abs() * steps(k));
        let rounding = f64::EPSILON * growth * self.norm();
        let (mut horner, mut sum) = (Horner::new(effort), Vec::new());
        for &c in series.iter().rev() {
            let part = self.0.iter().map(|term| (term.0, term.1 * c)).collect();
            sum = horner.step(sum, form, part)?;
        }
        self.0 = sum;
        Ok(rounding)
    }

    /// The polynomial with each variable v replaced by `form(v)`, and a bound on the rounding.
    pub fn compose(&self, form: &dyn Fn(usize) -> LinearForm, effort: &Effort) -> Result<(Self, f64)> {
        let read = self.0.iter().fold(0, |all, term| all | term.0);
        let used = (1..INSTANTS).filter(|&index| exponent(read, index) > 0);
        let forms: Vec<(usize, LinearForm)> = used.map(|index| (index, form(index))).collect();
        let (terms, growth) = Horner::new(effort).expand(&self.0, &forms)?;
        Ok((Self(terms), f64::EPSILON * growth))
    }
}

/// Horner's rule on lists of terms, with buffers to use again.
struct Horner<'a> {
    spare: Vec<Vec<Term>>,
    effort: &'a Effort<'a>,
}

impl<'a> Horner<'a> {
    fn new(effort: &'a Effort<'a>) -> Self {
        Self { spare: Vec::new(), effort }
    }

    fn buffer(&mut self) -> Vec<Term> {
        let mut buffer = self.spare.pop().unwrap_or_else(|| Vec::with_capacity(32));
        buffer.clear();
        buffer
    }

    /// sum × form + part.
    fn step(&mut self, sum: Vec<Term>, form: &LinearForm, mut part: Vec<Term>) -> Result<Vec<Term>> {
        if !sum.is_empty() {
            let mut next = self.buffer();
            for &factor in &form.0 {
                merge(&part, &sum, factor, &mut next);
                std::mem::swap(&mut part, &mut next);
            }
            self.spare.push(next);
            self.effort.spend((50 + 8 * part.len()) * form.0.len())?;
        }
        self.spare.push(sum);
        Ok(part)
    }

    /// Replaces the variables of `forms` in `terms`, which agree in all later ones. The number is what
    /// their sizes can grow to, each weighted by its roundings.
    fn expand(&mut self, mut terms: &[Term], forms: &[(usize, LinearForm)]) -> Result<(Vec<Term>, f64)> {
        let (mut sum, mut growth) = (self.buffer(), 0.0);
        let Some(&(last, c)) = terms.last() else { return Ok((sum, growth)) };
        let Some(((index, form), inner)) = forms.split_last() else {
            sum.push((0, c));
            return Ok((sum, c.abs() * steps(degree(last))));
        };
        let reach = form.norm();
        for power in (0..=exponent(last, *index)).rev() {
            let lower = terms.iter().rposition(|term| exponent(term.0, *index) < power);
            let (rest, group) = terms.split_at(lower.map_or(0, |position| position + 1));
            let (part, size) = self.expand(group, inner)?;
            (terms, sum, growth) = (rest, self.step(sum, form, part)?, growth * reach + size);
        }
        Ok((sum, growth))
    }
}

/// Writes a + b × factor to `sum`.
fn merge(a: &[Term], b: &[Term], factor: Term, sum: &mut Vec<Term>) {
    sum.clear();
    sum.reserve(a.len() + b.len());
    let mut rest = a;
    for &(monomial, c) in b {
        let mut term = (monomial + factor.0, c * factor.1);
        while let [first, later @ ..] = rest
            && first.0 <= term.0
        {
            rest = later;
            if first.0 == term.0 {
                term.1 += first.1;
                break;
            }
            sum.push(*first);
        }
        sum.push(term);
    }
    sum.extend_from_slice(rest);
}

fn norm(terms: &[Term]) -> f64 {
    terms.iter().map(|term| term.1.abs()).sum()
}

/// Roundings, in units of `f64::EPSILON`, that a term of this degree goes through in Horner's rule.
fn steps(degree: usize) -> f64 {
    (4 * degree + 2) as f64
}
