//! Gas networks.

mod hydraulics;
