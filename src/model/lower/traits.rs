//! Which expressions hold a temporal operator or an integral, also behind the names that they read.

use crate::language::{Declaration, Kind, Node, Term};

/// What an expression may hold, as bits.
pub type Traits = u8;

pub const TEMPORAL: Traits = 1;
pub const INTEGRAL: Traits = 2;

/// For each of the `symbols`, the traits of the expression of that name.
pub fn of_names(declarations: &[Declaration], symbols: usize) -> Vec<Traits> {
    let (mut traits, mut readers, mut pending) = (vec![0; symbols], vec![Vec::new(); symbols], Vec::new());
    for named in declarations.iter().filter(|it| it.kind == Kind::Let) {
        let (Some(value), symbol) = (&named.value, named.name.symbol) else { continue };
        value.names(&mut |name| readers[name.symbol].push(symbol));
        for wanted in [TEMPORAL, INTEGRAL] {
            traits[symbol] |= if has(value, wanted, &[]) { wanted } else { 0 };
        }
        pending.extend((traits[symbol] != 0).then_some(symbol));
    }
    while let Some(symbol) = pending.pop() {
        for &reader in &readers[symbol] {
            if traits[symbol] & !traits[reader] != 0 {
                traits[reader] |= traits[symbol];
                pending.push(reader);
            }
        }
    }
    traits
}

/// Whether `node` has the trait `wanted`, given those of the `names`.
pub fn has(node: &Node, wanted: Traits, names: &[Traits]) -> bool {
    let own = match &node.term {
        Term::Until(_) | Term::Eventually(_) | Term::Always(_) => TEMPORAL,
        Term::Call(name, _) if &*name.text == "integral" => INTEGRAL,
        Term::Name(name) => names.get(name.symbol).copied().unwrap_or(0),
        _ => 0,
    };
    let mut found = own & wanted != 0;
    node.children(&mut |child| found = found || has(child, wanted, names));
    found
}
