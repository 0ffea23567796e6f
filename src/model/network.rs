//! A gas network.

use super::Scope;

#[derive(Clone, Debug)]
pub struct Network;

pub(super) fn lower(_scope: &mut Scope) -> Option<Network> {
    None
}
