//! What names a mode: its marking's number, then two bits for each threshold's side and each tank's status.

use super::Side;
use crate::model::Net;

/// The bits of a tank's status. A junction has both.
pub const EMPTY: u8 = 1;
pub const FULL: u8 = 2;

/// The first bit after the marking's number.
const SIDES: usize = 32;

/// The first bit of a tank's status.
#[inline]
pub fn status_bit(net: &Net, tank: usize) -> usize {
    SIDES + 2 * (net.thresholds.len() + tank)
}

/// The number of words.
pub fn width(net: &Net) -> usize {
    status_bit(net, net.tanks.len()).div_ceil(64)
}

#[inline]
fn get(key: &[u64], bit: usize) -> u8 {
    (key[bit / 64] >> (bit % 64)) as u8 & 3
}

#[inline]
fn set(key: &mut [u64], bit: usize, value: u8) {
    key[bit / 64] ^= u64::from(get(key, bit) ^ value) << (bit % 64);
}

#[inline]
pub fn set_marking(key: &mut [u64], marking: usize) {
    key[0] = key[0] >> SIDES << SIDES | marking as u64;
}

#[inline]
pub fn side(key: &[u64], threshold: usize) -> Side {
    match get(key, SIDES + 2 * threshold) {
        0 => Side::Below,
        1 => Side::On,
        _ => Side::Above,
    }
}

#[inline]
pub fn set_side(key: &mut [u64], threshold: usize, side: Side) {
    set(key, SIDES + 2 * threshold, side as u8);
}

#[inline]
pub fn status(key: &[u64], net: &Net, tank: usize) -> u8 {
    get(key, status_bit(net, tank))
}

#[inline]
pub fn set_status(key: &mut [u64], net: &Net, tank: usize, status: u8) {
    set(key, status_bit(net, tank), status);
}
