//! Euclid's algorithm on long integers, for gcds and for fractions. num-bigint's own takes one or two bits a pass.
//!
//! The steps are found on the leading bits alone: by the word (Lehmer, 1938), and on very long numbers by recursion
//! (Möller, 2008). Suppose that steps on two heads below `2^n` leave both at least `2^s`, where `2s >= n + 2`. Then
//! their matrix has entries below `2^(s - 2)`, so the `k` bits cut off cannot take a whole number below `2^(k + s - 1)`.
//! Steps that leave both numbers positive are those of Euclid's algorithm, but that the last may fall short.

use std::convert::Infallible;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;

use crate::natural::{self, to_big};
use crate::{Context, Result, layout};

/// From this gain in bits on, recursion is quicker than going by the word.
const LEAP: u64 = 1 << 14;

/// `[p, q, r, s]` takes `(a, b)` to `(p a - q b, s b - r a)`. Its determinant is 1.
type Steps<T> = [T; 4];

/// The gcd of two words.
pub(crate) fn words(a: u64, b: u64) -> u64 {
    let (small, large) = (a.min(b), a.max(b));
    if small == 0 { large } else { num_integer::gcd(small, large % small) }
}

/// The gcd of two numbers of any length.
pub(crate) fn long(a: &BigUint, b: &BigUint) -> BigUint {
    let (large, small) = if a < b { (b, a) } else { (a, b) };
    if small.is_zero() {
        return large.clone();
    }
    let rest = large % small;
    if rest.is_zero() {
        return small.clone();
    }
    let mut euclid = Euclid { pair: Pair::new([small, &rest]), columns: Vec::new() };
    let Ok(()) = euclid.descend(0, &|| Ok::<_, Infallible>(()));
    match &euclid.pair.0 {
        [a, b] if a.len() == 1 => words(a[0], b[0]).into(),
        numbers => to_big(&numbers[euclid.pair.smaller()]),
    }
}

/// A fraction with this residue: the first remainder with at most `bits` bits, over its cofactor, which is positive.
pub fn fraction(residue: &BigUint, modulus: &BigUint, bits: u64, cx: &Context) -> Result<(BigInt, BigInt)> {
    let mut euclid = Euclid { pair: Pair::new([modulus, residue]), columns: vec![Pair([vec![0], vec![1]])] };
    euclid.descend(bits, &|| cx.check())?;
    while euclid.pair.bits()[0] > bits {
        euclid.divide(0);
    }
    let place = euclid.pair.smaller();
    let [top, bottom] = [&euclid.pair, &euclid.columns[0]].map(|pair| BigInt::from(to_big(&pair.0[place])));
    Ok((if place == 0 { -top } else { top }, bottom))
}

/// Two numbers, not both 0, in as many words as the greater needs.
struct Pair([Vec<u64>; 2]);

impl Pair {
    fn new(numbers: [&BigUint; 2]) -> Self {
        let mut pair = Self(numbers.map(BigUint::to_u64_digits));
        pair.fit();
        pair
    }

    fn fit(&mut self) {
        let length = natural::length(&self.0[0]).max(natural::length(&self.0[1]));
        self.0.iter_mut().for_each(|words| words.resize(length, 0));
    }

    fn numbers(&self) -> [BigUint; 2] {
        self.0.each_ref().map(|words| to_big(words))
    }

    fn smaller(&self) -> usize {
        usize::from(layout::compare(&self.0[0], &self.0[1]).is_ge())
    }

    /// The lengths of the shorter and of the longer.
    fn bits(&self) -> [u64; 2] {
        let [a, b] = self.0.each_ref().map(|words| match natural::length(words) {
            0 => 0,
            length => 64 * length as u64 - u64::from(words[length - 1].leading_zeros()),
        });
        [a.min(b), a.max(b)]
    }

    /// The numbers, of two words or more, scaled and cut so that the greater has 128 bits.
    fn heads(&self) -> [u128; 2] {
        let top = self.0[0].len() - 1;
        let shift = (self.0[0][top] | self.0[1][top]).leading_zeros();
        self.0.each_ref().map(|words| {
            let third = u128::from(if top > 1 { words[top - 2] } else { 0 });
            (u128::from(words[top]) << 64 | u128::from(words[top - 1])) << shift | third << shift >> 64
        })
    }

    /// Replaces `(a, b)` by `(p a + SIGN q b, s b + SIGN r a)`, which are not negative. The entries are below 2^62.
    fn combine<const SIGN: i128>(&mut self, [p, q, r, s]: Steps<u64>) {
        let product = |a: u64, b: u64| (u128::from(a) * u128::from(b)) as i128;
        let ([a, b], mut first, mut second) = (&mut self.0, 0, 0);
        for (x, y) in a.iter_mut().zip(b.iter_mut()) {
            first += product(p, *x) + SIGN * product(q, *y);
            second += product(s, *y) + SIGN * product(r, *x);
            (*x, *y) = (first as u64, second as u64);
            (first, second) = (first >> 64, second >> 64);
        }
        if first | second != 0 {
            a.push(first as u64);
            b.push(second as u64);
        }
        self.fit();
    }
}

/// The algorithm under way.
struct Euclid {
    pair: Pair,
    /// Those columns of the matrix of all steps so far that are wanted.
    columns: Vec<Pair>,
}

impl Euclid {
    /// Takes the steps that leave both numbers more than `floor` bits, until both fit a word.
    fn descend<E>(&mut self, floor: u64, check: &dyn Fn() -> Result<(), E>) -> Result<(), E> {
        loop {
            let [least, length] = self.pair.bits();
            if least <= floor || length <= 64 {
                return Ok(());
            }
            check()?;
            let gain = (length - floor).min(length / 4);
            let has_moved = if gain >= LEAP { self.leap(length, gain, check)? } else { self.stride(length, floor) };
            if !has_moved && !self.divide(floor + 1) {
                return Ok(());
            }
        }
    }

    /// One whole division, unless the remainder has fewer bits than `least`.
    fn divide(&mut self, least: u64) -> bool {
        let (small, numbers) = (self.pair.smaller(), self.pair.numbers());
        let (quotient, rest) = numbers[1 - small].div_rem(&numbers[small]);
        if rest.bits() < least {
            return false;
        }
        self.pair.0[1 - small] = rest.to_u64_digits();
        self.pair.fit();
        for column in &mut self.columns {
            let numbers = column.numbers();
            column.0[1 - small] = (&quotient * &numbers[small] + &numbers[1 - small]).to_u64_digits();
            column.fit();
        }
        true
    }

    /// The steps that two words of each number show, if any, as far as they leave more than `floor` bits.
    fn stride(&mut self, length: u64, floor: u64) -> bool {
        let ([mut x, mut y], mut all) = (self.pair.heads(), [1, 0, 0, 1]);
        let head_floor = (floor + 129).saturating_sub(length).max(65);
        for _ in 0..2 {
            let shift = 64_u32.saturating_sub((x | y).leading_zeros());
            let word_floor = (head_floor + 1).saturating_sub(shift.into()).max(33);
            let [p, q, r, s] = word_steps((x >> shift) as u64, (y >> shift) as u64, word_floor);
            let times = |entry: u64, head: u128| head.wrapping_mul(entry.into());
            (x, y) = (times(p, x).wrapping_sub(times(q, y)), times(s, y).wrapping_sub(times(r, x)));
            let [a, b, c, d] = all;
            all = [p * a + q * c, p * b + q * d, r * a + s * c, r * b + s * d];
        }
        if all == [1, 0, 0, 1] {
            return false;
        }
        self.pair.combine::<-1>(all);
        self.columns.iter_mut().for_each(|column| column.combine::<1>(all));
        true
    }

    /// The steps that the leading `2 * gain` bits show, if any. They take off fewer than `gain` bits.
    fn leap<E>(&mut self, length: u64, gain: u64, check: &dyn Fn() -> Result<(), E>) -> Result<bool, E> {
        let (cut, [a, b]) = (length - 2 * gain, self.pair.numbers());
        let (x, y) = (&a >> cut, &b >> cut);
        let identity = vec![Pair([vec![1], vec![0]]), Pair([vec![0], vec![1]])];
        let mut heads = Self { pair: Pair::new([&x, &y]), columns: identity };
        heads.descend(gain + 1, check)?;
        let ([p, r], [q, s]) = (heads.columns[0].numbers(), heads.columns[1].numbers());
        if q.is_zero() && r.is_zero() {
            return Ok(false);
        }
        let (a, b, [x, y]) = (a - (x << cut), b - (y << cut), heads.pair.numbers());
        self.pair = Pair::new([&((x << cut) + &p * &a - &q * &b), &((y << cut) + &s * &b - &r * &a)]);
        for column in &mut self.columns {
            check()?;
            let [a, b] = column.numbers();
            *column = Pair::new([&(&p * &a + &q * &b), &(&s * &b + &r * &a)]);
        }
        Ok(true)
    }
}

/// The steps that leave two words more than `floor` bits.
fn word_steps(mut x: u64, mut y: u64, floor: u64) -> Steps<u64> {
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    let is_long = |n: u64| u64::from(64 - n.leading_zeros()) > floor;
    while is_long(x.min(y)) && is_long(x.max(y) % x.min(y)) {
        let (quotient, rest) = x.max(y).div_rem(&x.min(y));
        if x > y {
            (x, p, q) = (rest, p + quotient * r, q + quotient * s);
        } else {
            (y, r, s) = (rest, r + quotient * p, s + quotient * q);
        }
    }
    [p, q, r, s]
}

#[cfg(test)]
mod tests {
    use num_traits::{One, Signed};

    use super::*;
    use crate::random::Random;

    /// Coprime numbers of about this length, from quotients of which one in `odds` is long and often `2^k - 1`.
    fn coprime(bits: u64, odds: u64, random: &mut Random) -> [BigUint; 2] {
        let (mut a, mut b) = (BigUint::one(), BigUint::zero());
        while a.bits() < bits {
            let length = if random.below(odds) == 0 { bits >> random.below(12) >> 1 } else { random.below(5) };
            let quotient = (BigUint::from(2 + random.below(3)) << length) - 1_u32;
            (a, b) = (quotient * &a + b, a);
        }
        [a, b]
    }

    fn naive_fraction(residue: &BigUint, modulus: &BigUint, bits: u64) -> (BigInt, BigInt) {
        let ([mut r0, mut r1], mut t0, mut t1) =
            ([modulus, residue].map(|n| BigInt::from(n.clone())), BigInt::ZERO, BigInt::one());
        while r1.bits() > bits {
            let (quotient, rest) = r0.div_rem(&r1);
            let next = t0 - quotient * &t1;
            (r0, r1, t0, t1) = (r1, rest, t1, next);
        }
        (r1 * t1.signum(), t1.abs())
    }

    #[test]
    fn gcds_are_those_planted_and_fractions_those_of_single_steps() {
        let (cx, mut random) = (Context::new(), Random::new(1));
        let short = (0..3000).map(|case| (2 + case % 700, [3, 40, u64::MAX][case as usize % 3]));
        for (bits, odds) in short.chain([10, 1000, u64::MAX].map(|odds| (9 * LEAP, odds))) {
            let ([a, b], [common, _]) = (coprime(bits, odds, &mut random), coprime(random.below(300), 9, &mut random));
            assert!(long(&(&a * &common), &(&b * &common)) == common);
            let floor = if bits > LEAP { bits / 2 } else { random.below(bits) };
            assert!(a == b || fraction(&b, &a, floor, &cx).unwrap() == naive_fraction(&b, &a, floor));
        }
    }
}
