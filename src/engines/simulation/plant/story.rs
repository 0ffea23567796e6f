//! A run on which a formula fails, in words.

use super::{Propositions, Runs};
use crate::engines::simulation::Streams;
use crate::error::Result;
use crate::limits::Limits;
use crate::logic::{Plain, contains};
use crate::model::Instance;
use crate::repair::{self, Run};

/// The search ends after this many runs, or sooner with the budget.
const MOST_RUNS: u64 = 1_000_000;

/// The first sampled run on which the query's formula is false, as times and what happens at them, until
/// the formula is decided. `None` if there is no formula, or no such run turns up.
pub fn failing_run(instance: &Instance, seed: u64, limits: &Limits) -> Result<Option<Vec<(f64, String)>>> {
    let (plant, times) = (repair::plant(instance)?, [instance.query()?.at]);
    let Runs { dynamics, start, mut program, follower: Some(mut follower), price, .. } =
        Runs::new(instance, &times, limits)?
    else {
        return Ok(None);
    };
    let run = |number: u64| Run::new(&dynamics, start.clone(), Streams::new(seed, number).stream(0), limits);
    let (mut number, mut events) = (0, 0);
    loop {
        let mut run = run(number);
        if !contains(&mut Plain, follower.follow(&mut Propositions::on(&mut run, &mut program))?, times[0]) {
            break;
        }
        (number, events) = (number + 1, events + run.events as u64);
        if number >= price.affordable(number, events).min(MOST_RUNS) {
            return Ok(None);
        }
    }
    let (mut decided, mut told) = (run(number), run(number));
    follower.is_prompt = true;
    follower.follow(&mut Propositions::on(&mut decided, &mut program))?;
    let (mut story, mut before) = (Vec::new(), dynamics.start(None));
    loop {
        let (time, state, mut starts) = (told.since, &told.state, Vec::new());
        for ((index, failed, served), (_, failed_before, served_before)) in
            dynamics.counts(state).zip(dynamics.counts(&before))
        {
            let component = &plant.components[index];
            let name = instance.name(component.declaration);
            let copies = |count: u16| match count {
                _ if component.copies == 1 => format!("`{name}`"),
                1 => format!("one `{name}`"),
                _ => format!("{count} copies of `{name}`"),
            };
            let left = match component.copies {
                1 => String::new(),
                all => format!(" ({} of {all} working)", all - failed),
            };
            if failed > failed_before {
                let verb = if failed - failed_before == 1 { "fails" } else { "fail" };
                story.push((time, format!("{} {verb}{left}", copies(failed - failed_before))));
            } else if failed < failed_before {
                story.push((time, format!("{} is repaired{left}", copies(1))));
            }
            let begun = served + u16::from(failed < failed_before) - served_before;
            if let Some(unit) = component.unit.filter(|_| begun > 0) {
                let unit = instance.name(plant.units[unit].declaration);
                starts.push((time, format!("`{unit}` starts to repair {}", copies(begun))));
            }
        }
        story.append(&mut starts);
        state.clone_into(&mut before);
        if told.events == decided.events {
            return Ok(Some(story));
        }
        told.step()?;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Model;

    fn story(check: &str) -> Option<Vec<(f64, String)>> {
        let text = format!(
            "component a = 2 {{ mttf 1e9, mttr 1 }}\ncomponent b {{ mttf 1e9, mttr 1e9 }}
             repair r: a + b\ndisaster d: 2*a + b\ncheck it: {check}"
        );
        let model = Model::parse(&text).unwrap();
        failing_run(&model.instantiate(&model.values(), Some(0)).unwrap(), 1, &Limits::default()).unwrap()
    }

    #[test]
    fn a_failing_run_is_told_until_it_is_decided() {
        let told = story("P=? [ G[0, 1000] a < 1 ] { from d }").unwrap();
        let sentences: Vec<&str> = told.iter().map(|(_, sentence)| &sentence[..]).collect();
        let expected = [
            "2 copies of `a` fail (0 of 2 working)",
            "`b` fails",
            "`r` starts to repair one `a`",
            "one `a` is repaired (1 of 2 working)",
            "`r` starts to repair one `a`",
            "one `a` is repaired (2 of 2 working)",
            "`r` starts to repair `b`",
        ];
        assert_eq!(sentences, expected);
        assert!(told[2].0 == 0.0 && told[3].0 > 0.0 && told[5].0 > told[4].0);
        assert_eq!(story("S=? [ a = 1 ]"), None);
    }
}
