//! Tests through the public API and the command, in one binary to keep linking quick.

mod bounds;
mod classes;
mod command;
mod contract;
mod gas;
mod import;
mod language;
mod loops;
mod regions;
mod released;
mod repair;
mod semantics;
mod simulation;
mod study;
mod support;
