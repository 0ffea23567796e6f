//! The Rust programs of the library's documentation, as they stood in this release.

#[test]
fn checks_sweeps_and_solves() -> Result<(), polder::Error> {
    use polder::{Model, Over, Study};

    let model = Model::parse(polder::example("reservoir").unwrap())?;
    let mut study = Study::new(&model);
    study.set("lifetime", 5)?;

    let answer = study.check("has_water")?;
    assert!((answer.value - (-0.5f64).exp()).abs() < 1e-9);

    let sweep = study.sweep("has_water", &[Over::parameter("lifetime").points(30)], &[])?;
    assert_eq!(sweep.points.len(), 30);

    let needed = study.solve("has_water", "lifetime", 0.9, None)?;
    assert!((needed.crossings[0].value - 23.728).abs() < 1e-3);
    Ok(())
}

#[test]
fn reads_a_foreign_file() -> Result<(), polder::Error> {
    use polder::{Limits, Model, ReadOptions, Study};

    let bytes = b"1\n1 basin 0 3 10\n1\n2 drain 0 0 0 1 na\n1\n2 arc basin drain 1 1 0\n"; // FST's format
    let imported = polder::read(bytes, &ReadOptions::default(), &Limits::default())?;
    let mut study = Study::new(&Model::parse(&imported.text)?);
    let check = study.add_check("E=? [ basin ]", 2.0)?;
    assert_eq!(study.check(&check)?.value, 1.0);
    Ok(())
}
