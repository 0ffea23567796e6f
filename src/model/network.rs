//! A gas network, with every parameter filled in.
//!
//! What reads tokens is gathered in [`Network::inputs`]. Their values are the boundary conditions.

mod lower;

pub(super) use lower::lower;

use super::{Domain, Expr};
use crate::error::{Diagnostic, Span};
use crate::numeric::digits::decimal;

#[derive(Clone, Debug)]
pub struct Network {
    pub gas: Gas,
    /// The `node` declarations in the order of the file, and after them the supplies.
    pub nodes: Vec<Node>,
    /// Where the supplies start among `nodes`.
    pub first_supply: usize,
    pub pipes: Vec<Pipe>,
    pub inputs: Vec<Input>,
}

/// An option's value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quantity {
    Fixed(f64),
    /// One of [`Network::inputs`].
    Input(usize),
}

impl Quantity {
    pub fn value(self, inputs: &[f64]) -> f64 {
        match self {
            Quantity::Fixed(value) => value,
            Quantity::Input(index) => inputs[index],
        }
    }
}

/// An option that reads tokens.
#[derive(Clone, Debug)]
pub struct Input {
    pub value: Expr,
    pub span: Span,
    /// What an error calls it.
    what: &'static str,
    domain: Domain,
}

impl Input {
    /// `value`, if it makes sense for this option.
    pub fn admit(&self, value: f64) -> Result<f64, Box<Diagnostic>> {
        let error = |message: String| Box::new(Diagnostic::error(message).at(self.span));
        if value.is_nan() {
            return Err(error(format!("{} is undefined", self.what)));
        }
        let refusal = |rule| error(format!("{} must {rule}, but is {}", self.what, decimal(value)));
        // Adding 0 makes -0 the same boundary condition as 0.
        self.domain.admit(value + 0.0).map_err(refusal)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Gas {
    pub density: Quantity,
    pub viscosity: Quantity,
    pub temperature: Quantity,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub declaration: usize,
    /// The pressure, where this is a supply.
    pub supply: Option<Quantity>,
    /// `None` for a supply or a junction.
    pub demand: Option<Quantity>,
    pub needs: Option<Quantity>,
    pub tolerates: Option<Quantity>,
}

#[derive(Clone, Copy, Debug)]
pub struct Pipe {
    pub declaration: usize,
    /// Two different ones of [`Network::nodes`].
    pub from: usize,
    pub to: usize,
    pub length: Quantity,
    pub diameter: Quantity,
    pub roughness: Quantity,
    /// 1 where its own `when` holds and no outage shuts it, else 0.
    pub open: Quantity,
}

/// The error for a wall that would fill its pipe, which as a rule is one given in mm.
pub fn too_rough(diameter: f64, roughness: f64) -> Option<Diagnostic> {
    (roughness >= diameter).then(|| {
        let (roughness, diameter) = (decimal(roughness), decimal(diameter));
        Diagnostic::error(format!("a roughness of {roughness} is not below the diameter, {diameter}"))
            .hint("both are in metres, so 0.1 mm is `1e-4`")
    })
}
