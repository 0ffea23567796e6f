//! Gas networks.

mod errors;
mod reference;
mod report;
mod steering;
mod troubles;

use std::f64::consts::PI;

use polder::{Answer, Error, Model, Study};

const GAS: &str = "gas natural { density 0.68, viscosity 1.1e-5 }\n";
const AMBIENT: f64 = 1013.25;

/// A pipe of 100 m and 100 mm, with room for more options.
fn pipe(name: &str, ends: &str, more: &str) -> String {
    format!("pipe {name}: {ends} {{ length 100, diameter 0.1, roughness 1e-5\n{more} }}\n")
}

fn mean_at(text: &str, expression: &str, at: f64) -> Result<Answer, Error> {
    let mut study = Study::new(&Model::parse(text)?);
    let name = study.add_check(&format!("E=? [ {expression} ]"), at)?;
    study.check(&name)
}

#[track_caller]
fn read(text: &str, expression: &str) -> f64 {
    mean_at(text, expression, 0.0).unwrap_or_else(|error| panic!("{error}")).value
}

/// The pressure after the square of the absolute one has fallen by `loss` mbar².
fn after(pressure: f64, loss: f64) -> f64 {
    ((AMBIENT + pressure).powi(2) - loss).sqrt() - AMBIENT
}

/// The rate at a Reynolds number in the pipe of [`pipe`].
fn rate_at(reynolds: f64) -> f64 {
    reynolds * 1.1e-5 * PI * 0.1 / 4.0 / 0.68 * 3600.0
}

/// Darcy and Weisbach's loss in that pipe, in mbar².
fn loss(friction: f64, rate: f64) -> f64 {
    let flux = 0.68 * rate / 3600.0 / (PI * 0.01 / 4.0);
    friction * 1000.0 * 101_325.0 / 0.68 * flux * flux / 1e4
}

/// Hagen and Poiseuille's loss in it.
fn laminar_loss(rate: f64) -> f64 {
    256.0 * 1.1e-5 * 100.0 * 101_325.0 * rate / 3600.0 / (PI * 1e-4) / 1e4
}

/// A turbulent rate in it and its loss. Colebrook's equation is explicit once Re·√f is given.
fn turbulent(karman: f64) -> (f64, f64) {
    let root = -2.0 * (1e-4 / 3.71 + 2.51 / karman).log10();
    let rate = rate_at(karman * root);
    (rate, loss(1.0 / (root * root), rate))
}
