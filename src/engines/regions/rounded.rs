//! Levels, clocks and times, each with what rounding may have done to it.
//!
//! Adding up the sizes of errors would make them grow with every cycle of a net, also where it damps them. So each
//! value carries a *shadow*: a signed error that moves as the net moves it, and to which each rounding is added in
//! the direction that makes it larger. The error is the largest that the shadow has been.

use super::Affine;
use crate::model::ROUNDING;
use crate::numeric::Ball;

#[derive(Clone, Copy, Debug, Default)]
pub struct Rounded {
    pub value: Affine,
    pub error: Affine,
    shadow: Affine,
}

/// A stretch of time.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wait {
    pub value: Affine,
    pub error: Affine,
    /// What it inherits from the level or the clock that ends it.
    shadow: Affine,
    /// The rounding that is new in it.
    fresh: Affine,
}

impl Rounded {
    pub fn exact(value: Affine) -> Self {
        Self { value, ..Self::default() }
    }

    /// After `wait` at this `drift`.
    #[inline(always)]
    pub fn after(self, wait: &Wait, drift: f64) -> Self {
        let value = self.value + wait.value * drift;
        let rounding = wait.fresh * drift.abs() + value.abs() * f64::EPSILON;
        let shadow = self.shadow + wait.shadow * drift;
        let shadow = shadow + rounding.zip(shadow, f64::copysign);
        let error = self.error.max(shadow.abs());
        Self { value: value.cleared(error), error, shadow }
    }

    /// Adds `weight` times another value.
    pub fn with(self, weight: f64, other: Self) -> Self {
        let part = other.value * weight;
        let error = self.error + other.error * weight.abs() + part.abs() * ROUNDING;
        Self { value: (self.value + part).cleared(error), error, shadow: self.shadow + other.shadow * weight }
    }

    /// How long it takes to `target` at this `drift`. `roughness` is the share by which any drift may be off.
    #[inline(always)]
    pub fn until(&self, target: f64, drift: f64, roughness: f64) -> Wait {
        let (pace, own) = (1.0 / drift, Affine::flat(target.abs() * ROUNDING));
        let value = (Affine::flat(target) - self.value).cleared(self.error + own) * pace;
        let fresh = own * pace.abs() + value.abs() * roughness;
        Wait { value, error: self.error * pace.abs() + fresh, shadow: self.shadow * -pace, fresh }
    }

    /// Its values for these s.
    pub fn enclose(self, s: Ball) -> Ball {
        let noise = (self.error + self.value.abs() * ROUNDING).at(s.size());
        Ball::new(self.value.at(s.middle), self.value.slope.abs() * s.radius + noise)
    }
}

impl Wait {
    /// As a value to reckon with.
    pub fn length(&self) -> Rounded {
        Rounded { value: self.value, error: self.error, shadow: self.shadow }
    }

    /// The same wait, where no later one depends on what it inherits.
    pub fn last(self) -> Self {
        Self { shadow: Affine::default(), fresh: self.error, ..self }
    }
}
