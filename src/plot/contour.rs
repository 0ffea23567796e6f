//! Contours by marching squares.

use super::picture::Point;

/// A closed contour with the higher values on its left, where y points up.
pub struct Ring {
    /// Each corner, and whether it is a true crossing rather than a stretch along the grid's rim.
    pub corners: Vec<(Point, bool)>,
}

impl Ring {
    /// Positive round a hill and negative round a hollow.
    pub fn area(&self) -> f64 {
        let next = self.corners.iter().cycle().skip(1);
        self.corners.iter().zip(next).map(|((a, _), (b, _))| a.0 * b.1 - b.0 * a.1).sum::<f64>() / 2.0
    }
}

/// The rings that enclose `value(i, j) >= level` on the grid `xs` × `ys`.
///
/// Values are linear along each edge. A saddle goes by the mean of its corners, so rings of different levels
/// never cross. All outside the grid counts as lower, as does NaN, so every ring closes.
pub fn rings(xs: &[f64], ys: &[f64], value: &dyn Fn(usize, usize) -> f64, level: f64) -> Vec<Ring> {
    // Nodes are numbered on a grid with one more on each side. Node n starts edge 2n across and 2n + 1 up.
    let stride = ys.len() + 2;
    let mut heights = vec![f64::NAN; (xs.len() + 2) * stride];
    for i in 0..xs.len() {
        for j in 0..ys.len() {
            heights[(i + 1) * stride + j + 1] = value(i, j);
        }
    }
    let mut next = vec![None; 2 * heights.len()];
    for node in (0..(xs.len() + 1) * stride).filter(|node| node % stride <= ys.len()) {
        let corners = [node, node + stride, node + stride + 1, node + 1].map(|corner| heights[corner]);
        let edges = [2 * node, 2 * (node + stride) + 1, 2 * (node + 1), 2 * node + 1];
        let high = |side: usize| corners[side % 4] >= level;
        for side in (0..4).filter(|&side| high(side) && !high(side + 1)) {
            let turns = if corners.iter().sum::<f64>() / 4.0 >= level { [1, 2, 3] } else { [3, 2, 1] };
            let exit = turns.into_iter().find(|turn| !high(side + turn) && high(side + turn + 1));
            next[edges[side]] = exit.map(|turn| edges[(side + turn) % 4]);
        }
    }
    let place = |node: usize| (xs[node / stride - 1], ys[node % stride - 1]);
    let crossing = |edge: usize| {
        let (a, b) = (edge / 2, edge / 2 + if edge.is_multiple_of(2) { stride } else { 1 });
        let (high, low) = if heights[a] >= level { (a, b) } else { (b, a) };
        let share = (heights[high] - level) / (heights[high] - heights[low]);
        if share.is_nan() {
            return (place(high), false);
        }
        let (from, to) = (place(high), place(low));
        ((from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1)), true)
    };
    let mut rings = Vec::new();
    for first in 0..next.len() {
        let (mut edge, mut corners) = (first, Vec::new());
        while let Some(following) = next[edge].take() {
            corners.push(crossing(edge));
            edge = following;
        }
        if !corners.is_empty() {
            rings.push(Ring { corners });
        }
    }
    rings
}
