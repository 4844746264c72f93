//! The Bernstein coefficients of a polynomial on an interval, in fixed point with one bound on their error.
//!
//! De Casteljau's rule only adds and halves. So numbers are cut into signed digits of 31 bits, each kept in a word:
//! 31 levels then need no carry, all digits of one place form a row of plain sums, and halving drops the lowest row.

use std::cmp::Ordering;

use ctd_poly::internal::prelude::*;
use ctd_poly::{BigInt, Context, Result};
use num_traits::{One, Signed, Zero};

use crate::dense::Function;
use crate::dyadic::{Dyadic, shifted};

const DIGIT: usize = 31;
const HALF: i64 = 1 << (DIGIT - 1);

/// For each place, the lowest first, the digit of every number. Carried digits are at most `2^30` in size.
type Planes = Vec<Vec<i64>>;

pub(crate) struct Bernstein {
    planes: Planes,
    /// The exponent of the last place.
    pub(crate) floor: i64,
    /// In last places. It grows by little with each halving, and stays far below a digit.
    error: i64,
}

impl Bernstein {
    /// The coefficients of `f(x)`, or of `f(-x)`, on an interval that is not negative, with this last place.
    pub(crate) fn new(
        f: &mut impl Function,
        is_mirrored: bool,
        interval: &Dyadic,
        floor: i64,
        cx: &Context,
    ) -> Result<Self> {
        let (n, depth) = (f.degree(), interval.mantissa.bits());
        let (scale, guard) = (interval.exponent + depth as i64, 2 * (n as i64 + 2).ilog2() as i64 + 4);
        let dense = f.coefficients(scale.max(0) * n as i64 - floor + guard, cx)?;
        let unit = floor - guard + dense.accuracy.unwrap_or(0);
        let scaled = dense.coefficients.iter().enumerate().map(|(i, c)| {
            let c = shifted(c, scale * i as i64 - unit);
            if is_mirrored && i % 2 == 1 { -c } else { c }
        });
        let taylor = if depth == 0 { scaled.collect() } else { expand(scaled, &interval.mantissa, cx)? };
        // The coefficient `i` is the sum of `binomial(i, j) * taylor[j] / binomial(n, j)`.
        let mut binomials = vec![BigInt::one()];
        (1..taylor.len()).for_each(|j| binomials.push(&binomials[j - 1] * (n + 1 - j) / j));
        let extra = (binomials.iter().map(BigInt::bits).max().unwrap_or(0) as i64 + guard) as usize / DIGIT + 1;
        let shift = (extra * DIGIT) as i64 - guard;
        let length = taylor.iter().map(BigInt::bits).max().unwrap_or(0) as usize / DIGIT + extra + 2;
        let mut planes = Vec::new();
        for _ in 0..length {
            cx.charge((n + 1) * (2 + extra / 8))?;
            planes.push(vec![0; n + 1]);
        }
        for (j, (t, binomial)) in taylor.iter().zip(&binomials).enumerate() {
            write(&mut planes, j, &((t << shift) / binomial));
        }
        carry(&mut planes, 0);
        let [mut planes, _] = sweep(planes, false, cx)?;
        carry(&mut planes, extra);
        Ok(Self { planes, floor, error: 2 })
    }

    fn len(&self) -> usize {
        self.planes[0].len()
    }

    /// The coefficients on the two halves of the interval.
    pub(crate) fn halves(self, cx: &Context) -> Result<[Self; 2]> {
        let (floor, error) = (self.floor, self.error + (self.len() / DIGIT) as i64 + 2);
        // So many halvings without a drop of places would let the error reach the next digit.
        let dropped = usize::from(error > HALF / 4);
        Ok(sweep(self.planes, true, cx)?.map(|mut planes| {
            carry(&mut planes, 1 + dropped);
            Self { planes, floor: floor + (dropped * DIGIT) as i64, error: if dropped > 0 { 2 } else { error } }
        }))
    }

    /// Drops the places below this exponent.
    pub(crate) fn round(&mut self, floor: i64) {
        let dropped = ((floor - self.floor).max(0) as usize / DIGIT).min(self.planes.len() - 1);
        if dropped > 0 {
            self.planes.drain(..dropped);
            (self.floor, self.error) = (self.floor + (dropped * DIGIT) as i64, 2);
        }
    }

    /// The highest digit of a coefficient and its place, unless the error may hide its sign.
    fn head(&self, i: usize) -> Option<(i64, usize)> {
        let place = self.planes.iter().rposition(|plane| plane[i] != 0)?;
        (place > 0 || self.planes[0][i].abs() > self.error).then(|| (self.planes[place][i], place))
    }

    pub(crate) fn sign(&self, i: usize) -> Option<Ordering> {
        self.head(i).map(|(digit, _)| digit.cmp(&0))
    }

    /// About the binary logarithm of a coefficient whose sign is known.
    pub(crate) fn size(&self, i: usize) -> Option<i64> {
        self.head(i).map(|(digit, place)| self.floor + (place * DIGIT) as i64 + i64::from(digit.abs().ilog2()))
    }

    /// A coefficient, in last places.
    pub(crate) fn coefficient(&self, i: usize) -> BigInt {
        self.planes.iter().rfold(BigInt::ZERO, |sum, plane| (sum << DIGIT) + plane[i])
    }

    /// The least and the greatest number of changes of sign between two coefficients whose signs are known.
    pub(crate) fn variations(&self, first: usize, last: usize) -> [usize; 2] {
        let (mut counts, mut before) = ([0; 2], (first, self.sign(first)));
        for (i, sign) in (first + 1..=last).map(|i| (i, self.sign(i))).filter(|(_, sign)| sign.is_some()) {
            let (steps, change) = (i - before.0, usize::from(sign != before.1));
            (counts, before) = ([counts[0] + change, counts[1] + steps - (steps + change) % 2], (i, sign));
        }
        counts
    }
}

/// The polynomial with these coefficients at `(start + y) / 2^d`, where `start` has `d` bits, without its zeros on top.
///
/// Horner's rule does not magnify errors here, so they add up to less than the square of the length.
fn expand(coefficients: impl DoubleEndedIterator<Item = BigInt>, start: &BigInt, cx: &Context) -> Result<Vec<BigInt>> {
    let (mut sum, depth) = (Vec::<BigInt>::new(), start.bits());
    for c in coefficients.rev() {
        cx.charge(sum.iter().map(|t| 100 + (t.bits() * (depth + 128) / 4096) as usize).sum())?;
        sum.push(BigInt::ZERO);
        let mut lower = BigInt::ZERO;
        for t in &mut sum {
            let (sign, size) = (&*t * start + lower).into_parts();
            lower = std::mem::replace(t, BigInt::from_biguint(sign, size >> depth));
        }
        sum[0] += c;
        sum.truncate(sum.iter().rposition(|t| !t.is_zero()).map_or(0, |top| top + 1));
    }
    Ok(sum)
}

/// Sets the digits of the number `j`, not yet carried.
fn write(planes: &mut Planes, j: usize, n: &BigInt) {
    let (mut halves, mut pending, mut held) = (n.iter_u32_digits(), 0, 0);
    for plane in planes.iter_mut().take((n.bits() as usize).div_ceil(DIGIT)) {
        if held < DIGIT {
            (pending, held) = (pending | i64::from(halves.next().unwrap_or(0)) << held, held + 32);
        }
        plane[j] = if n.is_negative() { -(pending % (1 << DIGIT)) } else { pending % (1 << DIGIT) };
        (pending, held) = (pending >> DIGIT, held - DIGIT);
    }
}

/// Carries digits of up to `2^61`, and then drops so many places and the empty ones on top.
fn carry(planes: &mut Planes, dropped: usize) {
    let mut carries = vec![0; planes[0].len()];
    for place in 0.. {
        if place == planes.len() {
            if place > dropped && carries.iter().all(|&c| c == 0) {
                break;
            }
            planes.push(vec![0; carries.len()]);
        }
        for (digit, carry) in planes[place].iter_mut().zip(&mut carries) {
            // The offset makes the sum positive, since no vector instruction shifts signed words.
            let sum = (*digit + *carry + HALF + (1 << 62)) as u64;
            (*digit, *carry) = ((sum % (1 << DIGIT)) as i64 - HALF, (sum >> DIGIT) as i64 - (1 << (62 - DIGIT)));
        }
    }
    planes.drain(..dropped);
    planes.truncate(planes.iter().rposition(|plane| plane.iter().any(|&digit| digit != 0)).map_or(1, |top| top + 1));
}

/// The two edges of the triangle in which each number is the sum of the two above it, not yet carried.
///
/// With `halves`, each is their mean instead, and the edges have one more place at the end.
fn sweep(mut planes: Planes, halves: bool, cx: &Context) -> Result<[Planes; 2]> {
    let (count, mut edges) = (planes[0].len(), [Planes::new(), Planes::new()]);
    for level in (0..count).step_by(DIGIT) {
        cx.charge(planes.len() * (count - level + 50) * 5)?;
        let [left, right] = &mut edges;
        left.resize_with(left.len().max(planes.len()), || vec![0; count]);
        right.resize_with(left.len(), || vec![0; count]);
        for ((plane, left), right) in planes.iter_mut().zip(left).zip(right) {
            for step in 0..DIGIT.min(plane.len()) {
                let shift = if halves { DIGIT - step } else { 0 };
                (left[level + step], right[plane.len() - 1]) = (plane[0] << shift, plane[plane.len() - 1] << shift);
                add_neighbours(plane);
                plane.pop();
            }
        }
        carry(&mut planes, halves.into());
    }
    Ok(edges)
}

#[inline(always)]
fn add_neighbours_plainly(row: &mut [i64]) {
    for i in 1..row.len() {
        row[i - 1] += row[i];
    }
}

/// Adds to each number the next one. Nearly all the time of an isolation goes here.
#[inline]
#[allow(unsafe_code)]
fn add_neighbours(row: &mut [i64]) {
    #[cfg(target_arch = "x86_64")]
    if row.len() > 16 && is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn wide(row: &mut [i64]) {
            add_neighbours_plainly(row);
        }
        // SAFETY: the function is safe code, and its one feature has just been detected.
        return unsafe { wide(row) };
    }
    add_neighbours_plainly(row);
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use ctd_poly::BigRational;
    use ctd_poly::internal::Random;

    use super::*;
    use crate::dense::Dense;

    #[test]
    fn both_twins_add_neighbours() {
        let row: Vec<i64> = (0..99).map(|i| i * i - 500).collect();
        for kernel in [add_neighbours, add_neighbours_plainly] {
            let mut sums = row.clone();
            kernel(&mut sums);
            assert!(sums.into_iter().eq(row.windows(2).map(|pair| pair[0] + pair[1]).chain([row[98]])));
        }
    }

    /// The blossom of the polynomial at `i` right ends and otherwise left ones.
    fn exact(coefficients: &[BigInt], interval: &Dyadic, i: usize) -> BigRational {
        let (n, mut symmetric) = (coefficients.len() - 1, vec![BigInt::one()]);
        for k in 0..n {
            symmetric.push(BigInt::ZERO);
            let end = &interval.mantissa + usize::from(k < i);
            (0..=k).rev().for_each(|j| symmetric[j + 1] = &symmetric[j + 1] + &symmetric[j] * &end);
        }
        let term = |j: usize| {
            let binomial = (0..j).fold(BigInt::one(), |b, k| b * (n - k) / (k + 1));
            Dyadic::new(&coefficients[j] * &symmetric[j], interval.exponent * j as i64).rational() / binomial
        };
        (0..=n).map(term).sum()
    }

    #[test]
    fn coefficients_and_those_of_the_halves_are_within_their_error() {
        let (cx, mut random) = (Context::new(), Random::new(1));
        for n in [1, 2, 3, 7, 12, 30, 31, 32, 65].into_iter().chain([4; 40]) {
            let mut draw = |_| BigInt::from(random.word() as i64) << random.below(90);
            let mut f = Arc::new(Dense { coefficients: (0..=n).map(&mut draw).collect(), accuracy: None });
            let interval = Dyadic::new(random.word() >> 24 >> random.below(50), random.below(40) as i64 - 36);
            let whole = Bernstein::new(&mut f, false, &interval, random.below(300) as i64 - 150, &cx).unwrap();
            let check = |own: &Bernstein, interval: &Dyadic| {
                for i in [0, 1, n / 2, n] {
                    let error =
                        Dyadic::new(own.coefficient(i), own.floor).rational() - exact(&f.coefficients, interval, i);
                    assert!(error.abs() <= Dyadic::new(own.error, own.floor).rational());
                }
            };
            check(&whole, &interval);
            for (mut half, side) in whole.halves(&cx).unwrap().into_iter().zip(0..) {
                check(&half, &interval.part(1, side));
                half.round(half.floor + 70);
                check(&half, &interval.part(1, side));
            }
        }
    }
}
