//! The values of many constants, for the price of working out once what they share.

use std::cell::RefCell;

use super::{Model, Reads, Scope, Values};
use crate::language::Node;

pub struct Constants<'a>(RefCell<Scope<'a>>);

impl<'a> Constants<'a> {
    pub fn new(model: &'a Model, values: &Values) -> Self {
        Self(RefCell::new(Scope::new(model, values)))
    }

    /// A parameter's number, or the index of its choice.
    pub fn parameter(&self, index: usize) -> f64 {
        self.0.borrow_mut().parameter(index)
    }

    /// The value of a node that reads no state.
    pub fn value(&self, node: &'a Node) -> Option<f64> {
        let value = self.0.borrow_mut().expression(node, "", Reads::Constants).constant();
        value.filter(|value| !value.is_nan())
    }

    /// Does `work` with the `with` options of `check` applied.
    pub fn within<T>(&self, check: usize, work: impl FnOnce() -> T) -> T {
        let mut replaced = self.0.borrow_mut().apply(check);
        let result = work();
        self.0.borrow_mut().exchange(&mut replaced);
        result
    }
}
