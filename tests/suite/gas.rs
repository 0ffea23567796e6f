//! Tests of gas.
