//! Word arithmetic modulo a number below 2^63, and primes of that size.

/// A modulus from 2 to 2^63 - 1, with its reciprocal (Möller and Granlund, 2011). Residues lie in `0..n`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Modulus {
    n: u64,
    reciprocal: u64,
}

impl Modulus {
    /// The arithmetic modulo `n`, for `2 <= n < 2^63`.
    pub const fn new(n: u64) -> Self {
        Self { n, reciprocal: (u128::MAX / (n << n.leading_zeros()) as u128) as u64 }
    }

    /// The modulus itself.
    #[inline]
    pub const fn get(self) -> u64 {
        self.n
    }

    /// `a + b`.
    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        let sum = a + b;
        sum.min(sum.wrapping_sub(self.n))
    }

    /// `a - b`.
    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.n))
    }

    /// `-a`.
    #[inline]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// `a * b`.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        let shift = self.n.leading_zeros();
        self.reduce_shifted(u128::from(a << shift) * u128::from(b), shift)
    }

    /// Shoup's scaled quotient, for a factor that is used many times.
    #[inline]
    pub fn prepare(self, factor: u64) -> u64 {
        ((u128::from(factor) << 64) / u128::from(self.n)) as u64
    }

    /// `a * factor`, with what [`prepare`](Self::prepare) gave for the factor. The quotient is at most one short.
    #[inline]
    pub fn mul_prepared(self, a: u64, factor: u64, prepared: u64) -> u64 {
        let quotient = ((u128::from(a) * u128::from(prepared)) >> 64) as u64;
        let rest = a.wrapping_mul(factor).wrapping_sub(quotient.wrapping_mul(self.n));
        rest.min(rest.wrapping_sub(self.n))
    }

    /// The residue of any double word.
    #[inline]
    pub fn reduce(self, x: u128) -> u64 {
        let shift = self.n.leading_zeros();
        let mut high = (x >> 64) as u64;
        if high >= self.n {
            high = self.reduce_shifted(u128::from(high) << shift, shift);
        }
        self.reduce_shifted((u128::from(high) << 64 | u128::from(x as u64)) << shift, shift)
    }

    /// The residue of a signed double word.
    #[inline]
    pub(crate) fn reduce_signed(self, x: i128) -> u64 {
        let residue = self.reduce(x.unsigned_abs());
        if x < 0 { self.neg(residue) } else { residue }
    }

    #[inline]
    fn reduce_shifted(self, x: u128, shift: u32) -> u64 {
        let divisor = self.n << shift;
        let estimate = (u128::from(self.reciprocal) * (x >> 64)).wrapping_add(x);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut rest = (x as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        if rest > estimate as u64 {
            rest = rest.wrapping_add(divisor);
        }
        rest.min(rest.wrapping_sub(divisor)) >> shift
    }

    /// `base^exponent`.
    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        loop {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            exponent >>= 1;
            if exponent == 0 {
                return power;
            }
            base = self.mul(base, base);
        }
    }

    /// `1 / a`, if `a` is coprime to the modulus.
    pub fn inverse(self, a: u64) -> Option<u64> {
        let (mut r0, mut r1, mut t0, mut t1) = (self.n, a, 0_i64, 1_i64);
        while r1 != 0 {
            let q = r0 / r1;
            (r0, r1, t0, t1) = (r1, r0 - q * r1, t1, t0 - q as i64 * t1);
        }
        (r0 == 1).then(|| if t0 < 0 { (t0 + self.n as i64) as u64 } else { t0 as u64 })
    }
}

/// Whether `n` is a prime below 2^63. The first twelve primes as Miller-Rabin bases decide this exactly.
pub(crate) fn is_prime(n: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if !(2..1 << 63).contains(&n) {
        return false;
    }
    if let Some(&base) = BASES.iter().find(|&&base| n.is_multiple_of(base)) {
        return n == base;
    }
    if n < 41 * 41 {
        return true;
    }
    let (modulus, twos) = (Modulus::new(n), (n - 1).trailing_zeros());
    BASES.iter().all(|&base| {
        let first = modulus.pow(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(first), |&x| Some(modulus.mul(x, x)));
        first == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

/// The primes below `bound`, greatest first.
pub fn primes_below(bound: u64) -> impl Iterator<Item = Modulus> {
    (2..bound.min(1 << 63)).rev().filter(|&n| is_prime(n)).map(Modulus::new)
}
