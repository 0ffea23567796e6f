//! Sums overlapping pieces, and joins neighbours where one polynomial does for both.

use std::f64::consts::PI;
use std::sync::LazyLock;

use super::piece::Piece;
use crate::engines::classes::effort::Effort;
use crate::engines::classes::grid::Tick;
use crate::error::Result;

/// Coefficients in a simplified piece, at most.
const TERMS: usize = 17;

/// Differences below this share of a function's size are rounding.
const NOISE: f64 = 16.0 * f64::EPSILON;

/// The sum of `pieces` as ascending, disjoint pieces. Each step adds up to `tolerance` to their slack.
pub fn simplify_function(pieces: Vec<Piece>, tolerance: f64, effort: &Effort) -> Result<Vec<Piece>> {
    Simplifier { tolerance, by_area: false, effort }.run(pieces)
}

/// The same for a density. The pieces have no slack: the number bounds the area between them and the truth.
pub fn simplify_density(pieces: Vec<Piece>, effort: &Effort) -> Result<(Vec<Piece>, f64)> {
    let mut pieces = Simplifier { tolerance: effort.tolerance(), by_area: true, effort }.run(pieces)?;
    let error = pieces.iter_mut().map(|piece| std::mem::take(&mut piece.slack) * piece.width()).sum();
    pieces.retain(|piece| !piece.coefficients.is_empty());
    Ok((pieces, error))
}

struct Simplifier<'a> {
    tolerance: f64,
    /// Whether errors count by their area. A joined piece's slack is then its mean error.
    by_area: bool,
    effort: &'a Effort<'a>,
}

impl Simplifier<'_> {
    fn run(&self, pieces: Vec<Piece>) -> Result<Vec<Piece>> {
        let mut cuts: Vec<Tick> = pieces.iter().flat_map(|piece| [piece.lo, piece.hi]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let mut disjoint = Vec::new();
        if !pieces.is_empty() {
            self.sum(&cuts, None, pieces.iter().collect(), &mut disjoint)?;
        }
        self.join_all(disjoint)
    }

    /// The slack that one step may add to a piece of this width and size.
    fn allowed(&self, width: f64, norm: f64) -> f64 {
        // By area, a piece that holds many entries on average may be off by a little for each.
        let allowed = if self.by_area {
            (self.tolerance / width).max(self.effort.finest * norm)
        } else {
            self.tolerance
        };
        allowed.max(NOISE * norm)
    }

    /// Halves the range of `cuts` as a segment tree does, so that a piece is expanded O(log n) times.
    fn sum(
        &self,
        cuts: &[Tick],
        mut total: Option<Piece>,
        mut pieces: Vec<&Piece>,
        out: &mut Vec<Piece>,
    ) -> Result<()> {
        let (lo, hi) = (cuts[0], cuts[cuts.len() - 1]);
        let mut work = 100 + 4 * pieces.len();
        pieces.retain(|piece| {
            let covers = piece.lo <= lo && hi <= piece.hi;
            if covers {
                work += 200 + piece.coefficients.len().pow(2);
                let part = piece.restricted(lo, hi);
                match &mut total {
                    Some(total) => total.add(&part),
                    None => total = Some(part),
                }
            }
            !covers
        });
        self.effort.spend(work)?;
        if pieces.is_empty() {
            total.into_iter().for_each(|piece| self.shorten(piece, out));
            return Ok(());
        }
        let middle = cuts.len() / 2;
        for half in [&cuts[..=middle], &cuts[middle..]] {
            let (lo, hi) = (half[0], half[half.len() - 1]);
            let inside = pieces.iter().copied().filter(|piece| piece.lo < hi && lo < piece.hi).collect();
            self.sum(half, total.as_ref().map(|total| total.restricted(lo, hi)), inside, out)?;
        }
        Ok(())
    }

    /// Brings a piece down to `TERMS` coefficients, by halving it if need be.
    fn shorten(&self, mut piece: Piece, out: &mut Vec<Piece>) {
        piece.economise(self.allowed(piece.width(), piece.norm()) / 16.0);
        if piece.coefficients.len() <= TERMS || piece.hi - piece.lo < 2 {
            return out.push(piece);
        }
        let middle = piece.lo.midpoint(piece.hi);
        self.shorten(piece.restricted(piece.lo, middle), out);
        self.shorten(piece.restricted(middle, piece.hi), out);
    }

    /// Joins in pairs, round after round, so that errors pile up only O(log n) deep. A cut that had to
    /// stay is not tried again.
    fn join_all(&self, pieces: Vec<Piece>) -> Result<Vec<Piece>> {
        let mut row: Vec<(Piece, bool)> = pieces.into_iter().map(|piece| (piece, true)).collect();
        loop {
            let before = row.len();
            let mut rest = std::mem::take(&mut row).into_iter().peekable();
            while let Some((piece, open)) = rest.next() {
                let next = rest.peek().filter(|(next, _)| open && next.lo == piece.hi);
                self.effort.spend(if next.is_some() { 6 * TERMS * TERMS } else { 10 })?;
                match next.and_then(|(next, open)| Some((self.join(&piece, next)?, *open))) {
                    Some(joined) => {
                        rest.next();
                        row.push(joined);
                    }
                    None => row.push((piece, false)),
                }
            }
            if row.len() == before {
                return Ok(row.into_iter().map(|(piece, _)| piece).collect());
            }
        }
    }

    /// Interpolates both pieces, then bounds the difference on each.
    fn join(&self, left: &Piece, right: &Piece) -> Option<Piece> {
        let mut joined = Piece { lo: left.lo, hi: right.hi, coefficients: Vec::new(), slack: 0.0 };
        let (width, shares) = (joined.width(), [left, right].map(|side| side.width() / joined.width()));
        let overall = |a: f64, b: f64| if self.by_area { a * shares[0] + b * shares[1] } else { a.max(b) };
        if left.coefficients.len() <= 1 && left.coefficients == right.coefficients {
            let coefficients = left.coefficients.clone();
            return Some(Piece { coefficients, slack: overall(left.slack, right.slack), ..joined });
        }
        let allowed = self.allowed(width, overall(left.norm(), right.norm()));
        let value = |y: f64| match (y + 1.0) / shares[0] - 1.0 {
            inside if inside < 1.0 => left.at_local(inside),
            _ => right.at_local((y - 1.0) / shares[1] + 1.0),
        };
        joined.coefficients = interpolate(&value, allowed)?;
        let [(a, a_slack), (b, b_slack)] = [left, right].map(|side| {
            let mut difference = joined.restricted(side.lo, side.hi).scaled(-1.0);
            difference.add(side);
            let rounding = difference.slack;
            difference.economise(f64::INFINITY);
            (difference.slack - rounding, difference.slack)
        });
        (overall(a, b) <= allowed).then(|| Piece { slack: overall(a_slack, b_slack), ..joined })
    }
}

/// The Chebyshev polynomial of each degree at each Chebyshev node.
static CHEBYSHEV: LazyLock<[[f64; TERMS]; TERMS]> = LazyLock::new(|| {
    let angle = |k: usize, node: usize| PI * ((k * (2 * node + 1)) % (4 * TERMS)) as f64 / (2 * TERMS) as f64;
    std::array::from_fn(|k| std::array::from_fn(|node| libm::cos(angle(k, node))))
});

/// The coefficients of the Chebyshev interpolant on [-1, 1], where its terms have died down to `allowed`.
fn interpolate(function: &dyn Fn(f64) -> f64, allowed: f64) -> Option<Vec<f64>> {
    let values = CHEBYSHEV[1].map(function);
    let weight = |k: usize| {
        let sum: f64 = CHEBYSHEV[k].iter().zip(&values).map(|(a, b)| a * b).sum();
        sum * if k == 0 { 1.0 } else { 2.0 } / TERMS as f64
    };
    if weight(TERMS - 1).abs() > 8.0 * allowed {
        return None;
    }
    let weights: [f64; TERMS] = std::array::from_fn(weight);
    let terms = weights.iter().rposition(|weight| weight.abs() > allowed / 8.0).map_or(0, |last| last + 1);
    let mut sum = vec![0.0; terms];
    // T(k + 1) = 2y·T(k) − T(k − 1), from T(0) = 1 and T(-1) = y.
    let (mut current, mut previous) = ([0.0; TERMS + 1], [0.0; TERMS + 1]);
    (current[0], previous[1]) = (1.0, 1.0);
    for (k, weight) in weights[..terms].iter().enumerate() {
        sum.iter_mut().zip(&current[..=k]).for_each(|(sum, c)| *sum += weight * c);
        previous[0] = -previous[0];
        for i in 0..=k {
            previous[i + 1] = 2.0 * current[i] - previous[i + 1];
        }
        std::mem::swap(&mut current, &mut previous);
    }
    Some(sum)
}
