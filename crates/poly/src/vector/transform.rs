//! The truncated number-theoretic transform (van der Hoeven, 2004) on [`Lanes`].
//!
//! Block `b` of a level is the polynomial modulo `x^(2h) - roots[b]^2`. Its halves become the blocks `2b` and
//! `2b + 1` of the next level. Roots are at most `0.55 p`, and the butterflies keep their numbers below `2p`.

use super::Lanes;
use super::lanes::kernels;
use super::primes::{Prime, TWOS};
use crate::{Context, Result};

/// A block of this length stays in the first-level cache.
const LEAF: usize = 1 << 10;

/// Evaluation at some roots of unity, and interpolation there.
pub(super) struct Transform {
    f: Lanes,
    points: usize,
    roots: Vec<f64>,
    inverses: Vec<f64>,
}

impl Transform {
    /// The most points of a transform.
    pub(super) const LONGEST: u64 = 1 << TWOS;

    /// The number of points that serves polynomials of this length.
    pub(super) fn points(length: usize) -> usize {
        length.next_multiple_of((length.next_power_of_two() / 16).max(16))
    }

    /// The nanoseconds of one transform.
    pub(super) fn cost(length: usize) -> f64 {
        let points = Self::points(length) as f64;
        500.0 + points * (2.0 + 0.7 * Lanes::STEP * points.log2())
    }

    pub(super) fn new(prime: Prime, length: usize) -> Self {
        let (f, points, p) = (prime.lanes, Self::points(length), prime.lanes.modulus());
        let table = |root: u64| {
            let squares: Vec<u64> = (0..TWOS).scan(root, |w, _| Some(std::mem::replace(w, p.mul(*w, *w)))).collect();
            let mut table = Vec::with_capacity(points / 2);
            table.push(1.0);
            while table.len() < points / 2 {
                let known = table.len();
                table.extend_from_within(..known.min(points / 2 - known));
                f.scale(&mut table[known..], f.lane(squares[(TWOS - 2 - known.ilog2()) as usize]));
            }
            table
        };
        Self { f, points, roots: table(prime.root), inverses: table(p.inverse(prime.root).unwrap_or(0)) }
    }

    /// The polynomial 0, with room for a transform.
    pub(super) fn zeros(&self) -> Vec<f64> {
        vec![0.0; self.points.next_power_of_two()]
    }

    /// The values of a polynomial that was written over [`zeros`](Self::zeros).
    pub(super) fn forward(&self, mut a: Vec<f64>, cx: &Context) -> Result<Vec<f64>> {
        self.split(&mut a, 0, self.points, cx)?;
        a.truncate(self.points);
        Ok(a)
    }

    /// The polynomial with these values.
    pub(super) fn backward(&self, mut a: Vec<f64>, cx: &Context) -> Result<Vec<f64>> {
        a.resize(self.points.next_power_of_two(), 0.0);
        self.join_partly(&mut a, 0, self.points, cx)?;
        a.truncate(self.points);
        Ok(a)
    }

    fn split(&self, a: &mut [f64], block: usize, wanted: usize, cx: &Context) -> Result<()> {
        let length = a.len();
        if wanted < length || length.ilog2() % 2 == 1 {
            let (low, high) = a.split_at_mut(length / 2);
            self.f.split_in_two(low, high, self.roots[block]);
            self.split(low, 2 * block, wanted, cx)?;
            if wanted > length / 2 {
                self.split(high, 2 * block + 1, wanted - length / 2, cx)?;
            }
        } else if length > LEAF {
            cx.charge(length)?;
            self.f.split_in_four(a, length / 4, &self.roots, block);
            for (i, quarter) in a.chunks_exact_mut(length / 4).enumerate() {
                self.split(quarter, 4 * block + i, length, cx)?;
            }
        } else {
            cx.charge(length * length.ilog2() as usize / 2)?;
            for level in (0..length.ilog2()).step_by(2) {
                self.f.split_in_four(a, length >> (level + 2), &self.roots, block << level);
            }
        }
        Ok(())
    }

    /// Undoes [`split`](Self::split) on a whole block, but for a factor of its length.
    fn join(&self, a: &mut [f64], block: usize, cx: &Context) -> Result<()> {
        let length = a.len();
        if length.ilog2() % 2 == 1 {
            let (low, high) = a.split_at_mut(length / 2);
            self.join(low, 2 * block, cx)?;
            self.join(high, 2 * block + 1, cx)?;
            self.f.join_two(low, high, self.inverses[block]);
        } else if length > LEAF {
            for (i, quarter) in a.chunks_exact_mut(length / 4).enumerate() {
                self.join(quarter, 4 * block + i, cx)?;
            }
            cx.charge(length)?;
            self.f.join_four(a, length / 4, &self.inverses, block);
        } else {
            cx.charge(length * length.ilog2() as usize / 2)?;
            for level in (0..length.ilog2()).step_by(2).rev() {
                self.f.join_four(a, length >> (level + 2), &self.inverses, block << level);
            }
        }
        Ok(())
    }

    /// The coefficients of a block, from its first `values` values and its coefficients after those.
    fn join_partly(&self, a: &mut [f64], block: usize, values: usize, cx: &Context) -> Result<()> {
        let (f, half) = (&self.f, a.len() / 2);
        let reciprocal = |n: usize| -((f.modulus().get() / n as u64) as f64);
        if values == a.len() {
            self.join(a, block, cx)?;
            f.scale(a, reciprocal(values));
            return Ok(());
        }
        cx.check()?;
        let ((low, high), root) = (a.split_at_mut(half), self.roots[block]);
        if values > half {
            self.join_partly(low, 2 * block, half, cx)?;
            f.scale_add(&mut high[values - half..], -2.0 * root, &low[values - half..]);
            self.join_partly(high, 2 * block + 1, values - half, cx)?;
            f.join_two(low, high, self.inverses[block]);
            f.scale(a, reciprocal(2));
        } else {
            f.add_scaled(&mut low[values..], root, &high[values..]);
            self.join_partly(low, 2 * block, values, cx)?;
            f.add_scaled(low, -root, high);
        }
        Ok(())
    }
}

/// Applies a butterfly to the four quarters of each block, with its root and those of its halves.
macro_rules! butterflies {
    ($a:ident, $quarter:ident, $roots:ident, $first:ident, $butterfly:expr, $last:expr) => {
        let roots = $roots[$first..].iter().zip($roots[2 * $first..].chunks_exact(2));
        if $quarter == 1 {
            for (x, (&w, halves)) in $a.chunks_exact_mut(4).zip(roots) {
                let y = $butterfly([x[0], x[1], x[2], x[3]], [w, halves[0], halves[1]]);
                [x[0], x[1], x[2], x[3]] = [$last(y[0]), $last(y[1]), $last(y[2]), $last(y[3])];
            }
            return;
        }
        for (block, (&w, halves)) in $a.chunks_exact_mut(4 * $quarter).zip(roots) {
            let ((low, high), w) = (block.split_at_mut(2 * $quarter), [w, halves[0], halves[1]]);
            let ((a, b), (c, d)) = (low.split_at_mut($quarter), high.split_at_mut($quarter));
            // Four at a time, which is one vector even in the shortest quarters.
            for i in 0..$quarter / 4 {
                let [a, b, c, d] =
                    [&mut a[4 * i..][..4], &mut b[4 * i..][..4], &mut c[4 * i..][..4], &mut d[4 * i..][..4]];
                let mut y = [[0.0; 4]; 4];
                for l in 0..4 {
                    [y[0][l], y[1][l], y[2][l], y[3][l]] = $butterfly([a[l], b[l], c[l], d[l]], w);
                }
                a.copy_from_slice(&y[0]);
                b.copy_from_slice(&y[1]);
                c.copy_from_slice(&y[2]);
                d.copy_from_slice(&y[3]);
            }
        }
    };
}

#[inline(always)]
fn split(f: Lanes, [a, b, c, d]: [f64; 4], [w, left, right]: [f64; 3]) -> [f64; 4] {
    let (a, c, d) = (f.reduced(a), f.times(c, w), f.times(d, w));
    let (u, v) = (f.times(b + d, left), f.times(b - d, right));
    [a + c + u, a + c - u, a - c + v, a - c - v]
}

/// Keeps its numbers below `1.5 p`.
#[inline(always)]
fn join(f: Lanes, [a, b, c, d]: [f64; 4], [w, left, right]: [f64; 3]) -> [f64; 4] {
    let (s, t, u, v) = (a + b, c + d, f.times(a - b, left), f.times(c - d, right));
    [f.reduced(s + t), u + v, f.times(s - t, w), f.times(u - v, w)]
}

kernels! {
    fn split_in_two(f, low: &mut [f64], high: &mut [f64], root: f64) {
        for (a, b) in low.iter_mut().zip(high) {
            let (u, v) = (f.reduced(*a), f.times(*b, root));
            (*a, *b) = (u + v, u - v);
        }
    }

    fn join_two(f, low: &mut [f64], high: &mut [f64], inverse: f64) {
        for (a, b) in low.iter_mut().zip(high) {
            (*a, *b) = (f.reduced(*a + *b), f.times(*a - *b, inverse));
        }
    }

    fn split_in_four(f, a: &mut [f64], quarter: usize, roots: &[f64], first: usize) {
        butterflies!(a, quarter, roots, first, |x, w| split(f, x, w), |y| f.reduced(y));
    }

    fn join_four(f, a: &mut [f64], quarter: usize, inverses: &[f64], first: usize) {
        butterflies!(a, quarter, inverses, first, |x, w| join(f, x, w), |y| y);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use crate::vector::Primes;

    #[test]
    fn both_twins_evaluate_and_interpolate_at_every_truncation() {
        let (cx, mut random) = (Context::new(), Random::new(1));
        let prime = Primes::first(1, &cx).unwrap().get(0);
        let (f, p) = (prime.lanes, prime.lanes.modulus());
        for length in (1..300).step_by(16).chain((2000..9000).step_by(500)) {
            let coefficients: Vec<u64> = (0..length).map(|_| random.below(p.get())).collect();
            for lanes in [f, f.plain()] {
                let transform = Transform::new(Prime { lanes, ..prime }, length);
                let mut a = transform.zeros();
                a.iter_mut().zip(&coefficients).for_each(|(a, &c)| *a = f.lane(c));
                let values = transform.forward(a, &cx).unwrap();
                let block = random.below(values.len() as u64 / 2) as usize;
                let expected = crate::dense::univariate::evaluate(p, &coefficients, f.residue(transform.roots[block]));
                assert_eq!(f.residue(values[2 * block]), expected);
                let back = transform.backward(values, &cx).unwrap();
                assert!(back.iter().map(|&c| f.residue(c)).take(length).eq(coefficients.iter().copied()));
            }
        }
    }
}
