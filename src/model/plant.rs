//! A repair model.

use super::Scope;

#[derive(Clone, Debug)]
pub struct Plant;

pub(super) fn lower(_scope: &mut Scope) -> Option<Plant> {
    None
}
