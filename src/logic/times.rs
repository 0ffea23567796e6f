//! Sets of times, as rising lists of edges: start, end, start, end.

use std::cmp::Ordering;

use crate::model::{TOLERANCE, compare};

/// How times compare. For times that are affine in s, comparing narrows the interval of s to where the answer holds.
pub trait Order {
    type Time: Copy;

    fn compare(&mut self, a: Self::Time, b: Self::Time) -> Ordering;

    fn constant(time: f64) -> Self::Time;

    fn earlier(time: Self::Time, by: f64) -> Self::Time;

    #[inline]
    fn before(&mut self, a: Edge<Self::Time>, b: Edge<Self::Time>) -> bool {
        let order = self.compare(a.time, b.time);
        order.is_lt() || (order.is_eq() && !a.after && b.after)
    }
}

/// Times as numbers.
pub struct Plain;

impl Order for Plain {
    type Time = f64;

    #[inline]
    fn compare(&mut self, a: f64, b: f64) -> Ordering {
        compare(a, b)
    }

    fn constant(time: f64) -> f64 {
        time
    }

    #[inline]
    fn earlier(time: f64, by: f64) -> f64 {
        if (time - by).abs() <= TOLERANCE * by { 0.0 } else { time - by }
    }
}

/// A cut in the time line, just before `time` or just after it. This is what makes an end open or closed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge<T> {
    pub time: T,
    pub after: bool,
}

impl<T> Edge<T> {
    pub fn before(time: T) -> Self {
        Self { time, after: false }
    }

    pub fn after(time: T) -> Self {
        Self { time, after: true }
    }
}

pub(super) type Edges<O> = [Edge<<O as Order>::Time>];

/// Whether `time` is in `set`.
pub fn contains<O: Order>(order: &mut O, set: &Edges<O>, time: f64) -> bool {
    let point = Edge::after(O::constant(time));
    set.partition_point(|&edge| order.before(edge, point)) % 2 == 1
}

/// Adds a span that starts no earlier than those in `set`.
#[inline]
pub(super) fn add<O: Order>(
    order: &mut O,
    set: &mut Vec<Edge<O::Time>>,
    start: Edge<O::Time>,
    end: Edge<O::Time>,
) {
    if !order.before(start, end) {
        return;
    }
    match set.last_mut() {
        Some(last) if !order.before(*last, start) => *last = later(order, *last, end),
        _ => set.extend([start, end]),
    }
}

#[inline]
pub(super) fn later<O: Order>(order: &mut O, a: Edge<O::Time>, b: Edge<O::Time>) -> Edge<O::Time> {
    if order.before(a, b) { b } else { a }
}

#[inline]
pub(super) fn sooner<O: Order>(order: &mut O, a: Edge<O::Time>, b: Edge<O::Time>) -> Edge<O::Time> {
    if order.before(b, a) { b } else { a }
}

pub(super) fn unite<'a, O: Order>(
    order: &mut O,
    mut a: &'a Edges<O>,
    mut b: &'a Edges<O>,
    result: &mut Vec<Edge<O::Time>>,
) {
    while !a.is_empty() || !b.is_empty() {
        if a.is_empty() || (!b.is_empty() && order.before(b[0], a[0])) {
            std::mem::swap(&mut a, &mut b);
        }
        add(order, result, a[0], a[1]);
        a = &a[2..];
    }
}

pub(super) fn intersect<'a, O: Order>(
    order: &mut O,
    mut a: &'a Edges<O>,
    mut b: &'a Edges<O>,
    result: &mut Vec<Edge<O::Time>>,
) {
    while !a.is_empty() && !b.is_empty() {
        if order.before(b[1], a[1]) {
            std::mem::swap(&mut a, &mut b);
        }
        let start = later(order, a[0], b[0]);
        add(order, result, start, a[1]);
        a = &a[2..];
    }
}

/// The times t at which `right` holds at some τ in [t + from, t + to], and `left` on all of [t, τ), for τ > t.
pub(super) fn until<O: Order>(
    order: &mut O,
    left: &Edges<O>,
    [from, to]: [f64; 2],
    mut right: &Edges<O>,
    result: &mut Vec<Edge<O::Time>>,
) {
    for holding in left.chunks_exact(2) {
        // τ may be the very time at which the left side ends.
        let reach = Edge::after(holding[1].time);
        while !right.is_empty() && !order.before(holding[0], right[1]) {
            right = &right[2..];
        }
        for goal in right.chunks_exact(2) {
            if !order.before(goal[0], reach) {
                break;
            }
            let last = sooner(order, goal[1], reach);
            let start = later(order, Edge { time: O::earlier(goal[0].time, to), ..goal[0] }, holding[0]);
            let end = sooner(order, Edge { time: O::earlier(last.time, from), ..last }, holding[1]);
            add(order, result, start, end);
        }
    }
}
