//! A horizon and a first question for a net whose file has neither.

use super::net::{Arc, Content, Kind, Net, Transition};
use super::text::number;
use crate::language::quote_name;

/// Long enough to see the longest fixed delay pass and a typical random one after it, with time to spare.
pub fn horizon(net: &Net) -> f64 {
    let (mut fixed, mut random, mut slowest) = (0.0_f64, Vec::new(), f64::INFINITY);
    for transition in &net.transitions {
        match &transition.kind {
            Kind::Timed { delay, .. } => fixed = fixed.max(*delay),
            Kind::Random(delay, _) => random.push(delay),
            Kind::Flow(rate) if rate.constant > 0.0 => slowest = slowest.min(rate.constant),
            _ => {}
        }
    }
    // Quantiles take time, and a few show the scale.
    let mut random: Vec<f64> =
        random.iter().take(25).map(|delay| delay.quantile(0.75)).filter(|it| it.is_finite()).collect();
    random.sort_unstable_by(f64::total_cmp);
    let delays = 1.5 * (fixed + random.get(random.len() / 2).unwrap_or(&0.0));
    let largest = net.places.iter().map(|place| match place.content {
        Content::Fluid { level, capacity, .. } => capacity.unwrap_or(level),
        Content::Tokens(_) => 0.0,
    });
    let filling = 1.5 * largest.fold(0.0, f64::max) / slowest;
    let rounds = if random.is_empty() { 10.0 * fixed } else { 0.0 };
    let has_tanks = net.places.iter().any(|place| place.is_tank());
    let candidates = [if has_tanks { 0.0 } else { rounds }, delays, filling];
    candidates.into_iter().find(|time| (1e-100..1e100).contains(time)).map_or(10.0, round_up)
}

fn round_up(time: f64) -> f64 {
    let exponent = time.log10().floor() as i32 - 1;
    // Read from its decimal spelling, so that it prints as short as that.
    let steps = [10, 15, 20, 30, 40, 50, 60, 80, 100]
        .map(|step| format!("{step}e{exponent}").parse().unwrap_or(time));
    steps.into_iter().find(|&step| step >= time).unwrap_or(time)
}

/// A name and a query about the place that chance most directly acts on.
pub fn check(net: &Net, horizon: f64) -> Option<(&'static str, String)> {
    let [mut by_chance, mut filled, mut drained] = [(); 3].map(|()| vec![false; net.places.len()]);
    let mark = |marks: &mut [bool], arcs: &[Arc]| arcs.iter().for_each(|arc| marks[arc.place] = true);
    for Transition { kind, inputs, outputs, .. } in &net.transitions {
        mark(&mut drained, inputs);
        mark(&mut filled, outputs);
        if matches!(kind, Kind::Random(..)) {
            [inputs, outputs].into_iter().for_each(|arcs| mark(&mut by_chance, arcs));
        }
    }
    for flow @ Transition { inputs, outputs, guards, .. } in &net.transitions {
        if !flow.fires() && guards.iter().any(|guard| by_chance[guard.place]) {
            [inputs, outputs].into_iter().for_each(|arcs| mark(&mut by_chance, arcs));
        }
    }
    let interest = |&index: &usize| {
        let is_store =
            matches!(net.places[index].content, Content::Fluid { capacity, .. } if capacity != Some(0.0));
        let (filled, drained) = (filled[index], drained[index]);
        (is_store && (filled || drained), filled && drained, by_chance[index], filled)
    };
    let index = (0..net.places.len()).rev().max_by_key(interest)?;
    let (name, end) = (quote_name(&net.places[index].node.name), number(horizon));
    let halfway = |condition| format!("P=? [ {condition} ] {{ at {} }}", number(horizon / 2.0));
    Some(match net.places[index].content {
        Content::Fluid { level, .. } if level > 0.0 && drained[index] => {
            ("runs_dry", format!("P=? [ F[0, {end}] {name} <= 0 ]"))
        }
        Content::Fluid { capacity: Some(capacity), .. } if filled[index] => {
            ("fills_up", format!("P=? [ F[0, {end}] {name} >= {} ]", number(capacity)))
        }
        Content::Fluid { .. } => ("holds_fluid", halfway(format!("{name} > 0"))),
        Content::Tokens(_) => ("holds_a_token", halfway(format!("{name} >= 1"))),
    })
}
