//! What a mean's expression comes to in one region, as a function of s.

use std::cell::Cell;

use super::rounded::Rounded;
use super::visitor::RegionView;
use crate::model::{Expr, Variable};
use crate::numeric::Ball;
use crate::numeric::quadrature::enclosed;

const TOLERANCE: f64 = 1e-11;

/// Strips into which a region is cut to bound a function of several levels on it.
const STRIPS: u32 = 8;

pub struct Integrand<'r, 'w, 'a> {
    pub region: &'r RegionView<'w, 'a>,
    pub expr: &'r Expr,
    /// The time from the region's bottom to where the expression is read, or up to which it is integrated.
    pub length: Rounded,
    pub reading: Reading,
    /// How many more times the expression may be evaluated.
    pub allowance: Cell<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    At { entering: bool },
    Integral,
}

impl Integrand<'_, '_, '_> {
    /// Holds its value for all these s.
    pub fn over(&self, s: Ball) -> Ball {
        match self.reading {
            Reading::At { .. } => self.along(1.0, s),
            Reading::Integral if self.expr.is_linear() => self.length.enclose(s) * self.along(0.5, s),
            Reading::Integral if s.radius == 0.0 => self.integral(s),
            Reading::Integral => self.between_edges(s).unwrap_or_else(|| self.by_strips(s)),
        }
    }

    /// Whether it is the same for all s.
    pub fn is_constant(&self) -> bool {
        let varies = |tank: usize| self.level(tank, 1.0).value.slope != 0.0;
        let lengthens = self.reading == Reading::Integral && self.length.value.slope != 0.0;
        !lengthens && !self.tanks().into_iter().any(varies)
    }

    /// A level when this `share` of the length has passed.
    pub fn level(&self, tank: usize, share: f64) -> Rounded {
        self.region.values[tank].with(share * self.drift(tank), self.length)
    }

    fn drift(&self, tank: usize) -> f64 {
        self.region.automaton.drifts(self.region.mode)[tank]
    }

    fn tanks(&self) -> Vec<usize> {
        let mut tanks = Vec::new();
        self.expr.variables(&mut |variable| {
            if let Variable::Level(tank) = variable
                && !tanks.contains(&tank)
            {
                tanks.push(tank);
            }
        });
        tanks
    }

    fn enclose(&self, level: &dyn Fn(usize) -> Ball) -> Ball {
        let Some(left) = self.allowance.get().checked_sub(1) else { return Ball::ANY };
        self.allowance.set(left);
        let entering = self.reading == Reading::At { entering: true };
        self.region.automaton.enclose(self.expr, self.region.mode, entering, level)
    }

    /// The expression on the line at which this `share` of the length has passed.
    fn along(&self, share: f64, s: Ball) -> Ball {
        self.enclose(&|tank| self.level(tank, share).enclose(s))
    }

    fn integral(&self, s: Ball) -> Ball {
        let (length, roughness) = (self.length.enclose(s), self.region.automaton.roughness());
        let at = |since: Ball| {
            let drift = |tank: usize| Ball::new(self.drift(tank), roughness * self.drift(tank).abs());
            self.enclose(&|tank| self.region.values[tank].enclose(s) + drift(tank) * since)
        };
        if length.middle <= 0.0 {
            return Ball::default();
        }
        let last = at(Ball::exact(length.middle * (1.0 - 1e-9))).middle.abs();
        enclosed(0.0, length.middle, TOLERANCE, &at).widened(length.radius * last)
    }

    /// For a function of one level that moves, the integral changes with s only by what passes the two edges.
    fn between_edges(&self, s: Ball) -> Option<Ball> {
        let &[tank] = &self.tanks()[..] else { return None };
        let pace = Some(1.0 / self.drift(tank)).filter(|pace| pace.is_finite())?;
        let edge = |share: f64| match self.level(tank, share).value.slope {
            0.0 => Ball::default(),
            slope => self.along(share, s) * Ball::new(0.0, (slope * pace).abs() * s.radius),
        };
        Some(self.integral(Ball::exact(s.middle)) + edge(0.0) + edge(1.0))
    }

    fn by_strips(&self, s: Ball) -> Ball {
        let (length, width) = (self.length.enclose(s), 1.0 / f64::from(STRIPS));
        let strip = |number: u32| {
            let reach = |tank: usize| 0.5 * width * length.size() * self.drift(tank).abs();
            let share = width * (f64::from(number) + 0.5);
            self.enclose(&|tank| self.level(tank, share).enclose(s).widened(reach(tank))) * Ball::exact(width)
        };
        length * (0..STRIPS).map(strip).fold(Ball::default(), |sum, strip| sum + strip)
    }
}
