//! Generates nets with loops, joins, junctions, overflows and ties, and formulas about them.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::limits::Limits;
use crate::model::{Instance, Model};

pub const HORIZON: f64 = 12.0;

/// Times carry the factor `T` and volumes `V`, so that setting these restates the net in other units.
#[derive(Clone, Debug)]
pub struct Case {
    pub lines: Vec<String>,
    pub formula: String,
    pub at: f64,
    pub has_tie: bool,
}

impl Case {
    pub fn text(&self) -> String {
        format!("{}\ncheck it: P=? [ {} ] {{ at {} * T }}\n", self.lines.join("\n"), self.formula, self.at)
    }

    pub fn instance(&self) -> Instance {
        self.in_units(1.0, 1.0)
    }

    pub fn in_units(&self, time: f64, volume: f64) -> Instance {
        let model = Model::parse(&format!("param T = {time}\nparam V = {volume}\n{}", self.text())).unwrap();
        model.instantiate(&model.values(), Some(0)).unwrap()
    }
}

pub fn limits() -> Limits {
    Limits { regions: 5_000, ..Limits::default() }
}

fn arcs(tanks: usize) -> impl Strategy<Value = Vec<String>> {
    let arc = (
        0..tanks,
        select(&["", "", "", "", "2*", "0.5*"][..]),
        select(&[0, 0, 0, 1, 2][..]),
        select(&[1, 1, 2, 3][..]),
    );
    let arc = arc.prop_map(|(tank, weight, priority, share)| {
        format!("{weight}x{tank}[priority {priority}, share {share}]")
    });
    select(&[0, 0, 1, 1, 1, 1, 1, 2][..])
        .prop_flat_map(move |count| prop::collection::vec(arc.clone(), count))
}

fn flow(tanks: usize) -> impl Strategy<Value = (&'static str, String)> {
    let guard = select(&["true", "true", "true", "day", "night", "up", "down", "open", "shut"][..]);
    let rate = select(&[0.1, 0.2, 0.3, 0.5, 1.0, 1.5, 2.0, 3.0][..]);
    let plain = (arcs(tanks), arcs(tanks), rate, guard).prop_map(|(from, to, rate, guard)| {
        (
            "flow",
            format!("{} -> {} {{ rate {rate} * V / T, when {guard} }}", from.join(" + "), to.join(" + ")),
        )
    });
    let overflow = (0..tanks, 1..=tanks).prop_map(move |(from, step)| {
        (
            "overflow",
            format!(
                "x{from} -> {}",
                if from + step < tanks { format!("x{}", from + step) } else { String::new() }
            ),
        )
    });
    prop_oneof![6 => plain, 1 => overflow]
}

fn formula(tanks: usize) -> impl Strategy<Value = String> {
    let comparison = select(&["<", "<=", ">", ">=", "="][..]);
    let level = (0..tanks, comparison.clone(), select(&[0.0, 0.3, 0.5, 1.0, 1.2, 2.0][..]));
    let atom = prop_oneof![
        4 => level.prop_map(|(tank, comparison, bound)| format!("x{tank} {comparison} {bound} * V")),
        1 => (0..tanks, comparison, 0..tanks).prop_map(|(a, comparison, b)| format!("x{a} {comparison} 2 * x{b}")),
        3 => select(&["up", "down", "shut", "day"][..]).prop_map(str::to_owned),
    ];
    let window = (select(&[0.0, 0.0, 0.5, 1.0][..]), select(&[0.0, 1.0, 2.5][..]));
    let window = window.prop_map(|(from, length)| format!("[{from} * T, {} * T]", from + length));
    atom.prop_recursive(3, 8, 2, move |inner| {
        let operands = (inner.clone(), inner, window.clone(), 0..6);
        operands.prop_map(|(a, b, window, operator)| match operator {
            0 => format!("({a}) & ({b})"),
            1 => format!("!({a}) | ({b})"),
            2 => format!("F{window} {a}"),
            3 => format!("G{window} {a}"),
            _ => format!("({a}) U{window} ({b})"),
        })
    })
}

fn skeleton() -> impl Strategy<Value = (String, bool)> {
    let delay = || select(&[0.3, 0.7, 1.0, 1.5, 3.0][..]);
    let random = select(
        &[
            "random fail: up -> down { after exponential(mean = 3 * T) }",
            "random fail: up -> down { after uniform(min = 0, max = 14 * T), when day }",
            "timed fail: up -> down { after T, once }\nrandom mend: down -> up { after normal(mean = 3 * T, sd = 2 * T) }",
            "random fail: up -> down { after weibull(shape = 2, scale = 3 * T), when x0 > 0.5 * V }",
        ][..],
    );
    let switch = select(&["immediate", "timed", "restart"][..]);
    (delay(), delay(), random, switch, prop::bool::weighted(0.2)).prop_map(|(dusk, dawn, random, switch, has_tie)| {
        let (kind, options) = match switch {
            "immediate" => (switch, ""),
            "timed" => (switch, ", after 0.5 * T"),
            _ => ("timed", ", after 0.2 * T, restart"),
        };
        let mut text = format!(
            "place day = 1\nplace night\nplace up = 1\nplace down\nplace open = 1\nplace shut\n{random}\n\
             timed dusk: day -> night {{ after {dusk} * T }}\ntimed dawn: night -> day {{ after {dawn} * T }}\n\
             {kind} close: open -> shut {{ when x0 >= V{options} }}\n\
             {kind} reopen: shut -> open {{ when x0 < 0.3 * V{options} }}"
        );
        if has_tie {
            text += "\nplace coin = 1\nimmediate heads: coin + day -> { when down, weight 3 }\nimmediate tails: coin -> { when down }";
        }
        (text, has_tie)
    })
}

fn case() -> impl Strategy<Value = Case> {
    (1..=5usize).prop_flat_map(|tanks| {
        let tank = (select(&[0.0, 1.0, 1.2, 2.0, 2.4, 5.0][..]), select(&[0.0, 0.0, 0.5, 1.0][..]));
        let parts =
            (prop::collection::vec(tank, tanks), prop::collection::vec(flow(tanks), 2..10), skeleton());
        (parts, formula(tanks), select(&[0.0, 1.0, 3.0, 4.1][..])).prop_map(
            |((tanks, flows, skeleton), formula, at)| {
                let mut lines: Vec<String> = skeleton.0.lines().map(str::to_owned).collect();
                let tank = |(i, (capacity, fill))| {
                    format!("tank x{i} = {fill} * {capacity} * V {{ capacity {capacity} * V }}")
                };
                lines.extend(tanks.into_iter().enumerate().map(tank));
                lines.extend(
                    flows.into_iter().enumerate().map(|(i, (kind, rest))| format!("{kind} f{i}: {rest}")),
                );
                Case { lines, formula, at, has_tie: skeleton.1 }
            },
        )
    })
}

/// Runs `property` on the same generated cases each time. It says whether the net had a meaning: most must.
pub fn for_all(property: impl Fn(&Case) -> bool) {
    let count = std::env::var("POLDER_CASES").map_or(300, |count| count.parse().unwrap());
    let (mut runner, strategy) = (TestRunner::deterministic(), case());
    let mut meaningful = 0;
    for _ in 0..count {
        let case = strategy.new_tree(&mut runner).unwrap().current();
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| property(&case)));
        meaningful += usize::from(outcome.unwrap_or_else(|_| panic!("on this net:\n{}", case.text())));
    }
    assert!(meaningful > count * 4 / 5, "only {meaningful} of {count} nets had a meaning");
}
