//! The water-treatment facility of Haverkort et al.

use super::unlumped::{Chain, Component, Plant, State, Unit};
use super::{answer, assert_exact};
use crate::support::{assert_cases, assert_close};

fn water_treatment() -> &'static str {
    polder::example("water-treatment").unwrap()
}

#[test]
fn reference_cases() {
    assert_cases("water-treatment.json", "markov");
}

#[test]
fn lumping_changes_nothing_on_the_papers_chains() {
    let component = |copies, need, mttf, mttr| Component {
        copies,
        need,
        mttf,
        mttr,
        standby: 1.0,
        priority: 0.0,
        cost: 3.0,
        unit: Some(0),
    };
    for (line, filters, pumps, states) in [("line_1", 3, 4, 111_809), ("line_2", 2, 3, 8129)] {
        let components = vec![
            component(3, 3, 2000.0, 5.0),
            component(filters, filters, 1000.0, 100.0),
            component(1, 1, 6000.0, 12.0),
            component(pumps, pumps - 1, 500.0, 1.0),
        ];
        let plant = Plant { components, units: vec![Unit { strategy: "fastest_repair", crews: 1 }] };
        let chain = Chain::new(&plant, State::default());
        assert_eq!(chain.states.len(), states);
        let available = chain.long_run(&|state| (0..4).all(|index| plant.level(state, index) == 1.0));
        assert_exact(water_treatment(), &format!("S=? [ {line} >= 1 ]"), available, 1e-10);
    }
}

#[test]
fn dedicated_repair_gives_the_published_row() {
    for (condition, published) in
        [("line_1 >= 1", 0.7442018), ("line_2 >= 1", 0.8186317), ("line_1 >= 1 | line_2 >= 1", 0.9536063)]
    {
        let check = format!("S=? [ {condition} ] {{ with policy = dedicated }}");
        assert_close(answer(water_treatment(), &check).value, published, 5e-8);
    }
}

/// The whole plant has billions of states under first come. Within four hours few are likely, and the
/// order of the queue hardly shows, since all pumps are ahead of whatever fails later.
#[test]
fn the_whole_plant_recovers_under_first_come() {
    let found =
        answer(water_treatment(), "P=? [ F[0, 4] plant >= 1 ] { from all_pumps, with policy = first_come }");
    assert_eq!(found.method, polder::Method::Markov);
    assert!(found.high - found.low < 1e-7, "{found:?}");
    assert!(found.notes[0].contains("likeliest states"), "{found:?}");
    assert_close(found.value, 0.677, 0.005);
}
