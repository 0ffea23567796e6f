//! The rules of rate adaptation as a test of given rates, written apart from the solver that finds them.

use crate::model::{Flow, FluidArc, Net, Variable};

const SLACK: f64 = 1e-8;

/// What flows into a tank, and out of it.
pub fn balance(net: &Net, rates: &[f64], tank: usize) -> (f64, f64) {
    let total = |side: fn(&Flow) -> &[FluidArc]| {
        let moved = |(flow, rate): (&Flow, &f64)| {
            side(flow).iter().filter(|arc| arc.tank == tank).map(|arc| arc.weight * rate).sum::<f64>()
        };
        net.flows.iter().zip(rates).map(moved).sum()
    };
    (total(|flow| &flow.outputs), total(|flow| &flow.inputs))
}

/// Each flow runs at its nominal rate, or some tank at a bound gives no sibling more than is due to it.
pub fn assert_adapted(net: &Net, tokens: &[u32], level: &dyn Fn(usize) -> f64, rates: &[f64]) {
    let state =
        |variable| if let Variable::Tokens(place) = variable { f64::from(tokens[place]) } else { f64::NAN };
    let nominal =
        |flow: &Flow| flow.rate.as_ref().map(|rate| flow.guard.eval(&state).min(1.0) * rate.eval(&state));
    for (flow, &rate) in net.flows.iter().zip(rates) {
        let Some(own) = nominal(flow) else {
            let source = flow.inputs[0].tank;
            assert!(
                rate < SLACK || level(source) > net.tanks[source].capacity - SLACK,
                "an overflow runs early"
            );
            continue;
        };
        assert!((0.0..=own + SLACK).contains(&rate));
        let holds_back = |arc: &FluidArc, side: fn(&Flow) -> &[FluidArc], bound: f64| {
            let (gain, loss) = balance(net, rates, arc.tank);
            let is_fair = |(other, &theirs): (&Flow, &f64)| {
                side(other).iter().filter(|it| it.tank == arc.tank && it.priority <= arc.priority).all(|it| {
                    match nominal(other) {
                        _ if it.priority < arc.priority => theirs < SLACK,
                        Some(nominal) => theirs * arc.share * own <= rate * it.share * nominal + SLACK,
                        None => true,
                    }
                })
            };
            (level(arc.tank) - bound).abs() < SLACK
                && (gain - loss).abs() < SLACK
                && net.flows.iter().zip(rates).all(is_fair)
        };
        let starved = flow.inputs.iter().any(|arc| holds_back(arc, |it| &it.inputs, 0.0));
        let blocked =
            flow.outputs.iter().any(|arc| holds_back(arc, |it| &it.outputs, net.tanks[arc.tank].capacity));
        assert!(
            rate > own - SLACK || starved || blocked,
            "a flow is cut without cause: {rates:?} in {tokens:?}"
        );
    }
}
