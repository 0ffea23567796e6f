//! The guard arcs that ask whether a tank is empty. To hpnmg those of weight 0 do, and to HYPEG none.

use super::{Dialect, comments};
use crate::import::net::Net;
use crate::import::spellings::ASKS_IF_EMPTY;
use crate::import::xml::element::Element;

const AS_STATED: &str = "a guard asks whether a tank is empty, as the comment at the top of the file says";
const AS_HPNMG: &str = "a threshold of 0 on a tank asks whether it is empty, as in hpnmg and unlike HYPEG";
const AS_HYPEG: &str = "a threshold of 0 on a tank is always reached, as in HYPEG; \
    with `--reading hpnmg` it asks whether the tank is empty";

pub fn read(root: Element, dialect: Dialect, net: &mut Net) {
    let [before, after] = ASKS_IF_EMPTY;
    let stated =
        comments(root).find_map(|it| it.strip_prefix(before)?.split_once(after)?.0.parse::<f64>().ok());
    let has_hypegs_sums = || root.descendants().any(|it| it.tag() == "dynamicContinuousTransition");
    let is_hypegs = dialect == Dialect::Hypeg || (dialect == Dialect::Unknown && has_hypegs_sums());
    for transition in &mut net.transitions {
        for guard in transition.guards.iter_mut().filter(|guard| net.places[guard.place].is_tank()) {
            let reading = || root.report.reading(&transition.node.name, ["hypeg", "hpnmg"]);
            let note = match guard.threshold {
                threshold if Some(threshold) == stated => AS_STATED,
                0.0 if reading().map_or(is_hypegs, |word| word == "hypeg") => AS_HYPEG,
                0.0 => AS_HPNMG,
                _ => continue,
            };
            if note != AS_HYPEG {
                (guard.comparison, guard.threshold) =
                    (if guard.comparison == ">=" { ">" } else { "<=" }, 0.0);
            }
            transition.node.note(note);
        }
    }
}
