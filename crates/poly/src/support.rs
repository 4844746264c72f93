//! Changes to the monomials alone, which make a polynomial smaller before a gcd or a factorization.

use crate::builder::Builder;
use crate::poly::Monomials;
use crate::{Int, Poly, Var, int_gcd, layout};

impl Poly {
    /// The greatest monomial that divides this non-zero polynomial, unless that is 1, and the quotient.
    pub(crate) fn without_monomial(&self) -> (Option<Self>, Self) {
        let layout = self.layout();
        let least = |word: usize| {
            let mut column = self.monomials().rchunks_exact(layout.words).map(|monomial| &monomial[word]);
            let smaller = |a: u64, &b: &u64| Some(a ^ b ^ layout.max(a, b)).filter(|&word| word != 0);
            column.try_fold(self.bound()[word], smaller).unwrap_or(0)
        };
        if (0..layout.words).all(|word| least(word) == 0) {
            return (None, self.clone());
        }
        let shift: Monomials = (0..layout.words).map(least).collect();
        let mut monomials = Monomials::with_capacity(self.monomials().len() + layout.words);
        monomials.extend(self.monomials().iter().zip(shift.iter().cycle()).map(|(a, b)| a - b));
        let quotient = Self::from_sorted(self.field(), layout, monomials, self.scalars().into());
        (Some(Self::from_sorted(self.field(), layout, shift, smallvec::smallvec![Int::ONE])), quotient)
    }

    /// The gcd of `start` and the exponents of `v`, each less `least`.
    pub(crate) fn stride(&self, v: Var, least: u32, start: u32) -> u32 {
        let step = |gcd: u64, e: u32| Some(int_gcd::words(gcd, e.into())).filter(|&gcd| gcd != 1);
        self.terms().rev().map(|term| term.exponent(v) - least).try_fold(start.into(), step).map_or(1, |gcd| gcd as u32)
    }

    /// The polynomial with each non-zero exponent changed, to at most `degree`.
    pub(crate) fn map_exponents(&self, degree: u32, change: impl Fn(Var, u32) -> u32) -> Self {
        let mut builder = Builder::new(self.field(), self.variable_bound(), degree);
        for term in self.terms() {
            builder.push(term.exponents().map(|(v, e)| (v, change(v, e))), term.coefficient().clone());
        }
        builder.finish()
    }

    /// If this polynomial is homogeneous in several variables, the one of highest degree.
    pub(crate) fn homogenizing_variable(&self) -> Option<Var> {
        let degree = self.terms().next()?.total_degree();
        let homogeneous = self.term_count() > 1 && self.terms().rev().all(|term| term.total_degree() == degree);
        self.degrees().max_by_key(|&(_, degree)| degree).map(|(v, _)| v).filter(|_| homogeneous)
    }

    /// The polynomial at `v = 1`.
    pub(crate) fn dehomogenized(&self, v: Var) -> Self {
        self.map_exponents(self.greatest_degree(), |w, e| if w == v { 0 } else { e })
    }

    /// The inverse of [`dehomogenized`](Self::dehomogenized), for a homogeneous polynomial that `v` does not divide.
    pub(crate) fn homogenized(&self, v: Var) -> Self {
        let degree = self.total_degree();
        let greatest = degree.min(layout::MAX_DEGREE.into()) as u32;
        let mut builder = Builder::new(self.field(), self.variable_bound().max(v + 1), greatest);
        for term in self.terms() {
            let missing = (v, (degree - term.total_degree()) as u32);
            builder.push(term.exponents().chain([missing]), term.coefficient().clone());
        }
        builder.finish()
    }

    /// One more than the main variable; 0 for a constant.
    pub(crate) fn variable_bound(&self) -> usize {
        self.main_variable().map_or(0, |v| v + 1)
    }

    /// The greatest degree in one variable.
    pub(crate) fn greatest_degree(&self) -> u32 {
        self.degrees().map(|(_, degree)| degree).max().unwrap_or(0)
    }

    /// The non-zero coefficients, as a polynomial in the variables that `outer` accepts.
    pub(crate) fn coefficients_in(&self, outer: impl Fn(Var) -> bool) -> Vec<Self> {
        let (layout, words) = (self.layout(), self.layout().words);
        let mut mask = vec![0; words];
        let full = (1 << layout.guards().trailing_zeros()) - 1;
        self.degrees().filter(|&(v, _)| outer(v)).for_each(|(v, _)| layout.set(&mut mask, v, full));
        let keys: Vec<u64> = self.monomials().iter().zip(mask.iter().cycle()).map(|(a, b)| a & b).collect();
        let key = |i: usize| &keys[i * words..][..words];
        let mut order: Vec<usize> = (0..self.term_count()).collect();
        order.sort_by(|&i, &j| layout::compare(key(j), key(i)));
        let gather = |group: &[usize]| {
            let mut monomials = Monomials::with_capacity((group.len() + 1) * words);
            for &i in group {
                monomials.extend(self.monomials()[i * words..].iter().zip(key(i)).map(|(a, b)| a ^ b));
            }
            let coefficients = group.iter().map(|&i| self.scalars()[i].clone()).collect();
            Self::from_sorted(self.field(), layout, monomials, coefficients)
        };
        order.chunk_by(|&i, &j| key(i) == key(j)).map(gather).collect()
    }
}

/// The substitution of `v` for `v^k`, with the greatest `k` that some polynomials allow for each variable.
pub(crate) struct Deflation {
    strides: Vec<u32>,
    degree: u32,
}

impl Deflation {
    /// `None` if nothing would change.
    pub(crate) fn of(polys: &[&Poly]) -> Option<Self> {
        let mut strides = vec![0; polys.iter().map(|p| p.variable_bound()).max()?];
        for p in polys {
            p.degrees().for_each(|(v, _)| strides[v] = p.stride(v, 0, strides[v]));
        }
        let degree = polys.iter().map(|p| p.greatest_degree()).max()?;
        strides.iter().any(|&stride| stride > 1).then_some(Self { strides, degree })
    }

    /// One that takes the irreducible factors of `f`, which is primitive and separable in `x`, to irreducibles.
    ///
    /// With `v^k` for `v`, roots of unity permute the pieces of an absolutely irreducible polynomial transitively.
    /// So their number `d` divides both `k` and the degree in `x`, and each is a polynomial in `v^(k / d)`.
    pub(crate) fn keeping_factors(f: &Poly, x: Var) -> Option<Self> {
        let Self { mut strides, degree } = Self::of(&[f])?;
        strides[x] = 1;
        for stride in strides.iter_mut().filter(|stride| **stride > 1) {
            let divisors = (1..=stride.isqrt()).filter(|&d| stride.is_multiple_of(d)).flat_map(|d| [d, *stride / d]);
            *stride /= divisors.filter(|&d| d <= f.degree(x)).fold(1, num_integer::lcm);
        }
        strides.iter().any(|&stride| stride > 1).then_some(Self { strides, degree })
    }

    pub(crate) fn apply(&self, p: &Poly) -> Poly {
        p.map_exponents(self.degree, |v, e| e / self.strides[v])
    }

    /// The inverse of [`apply`](Self::apply), for a divisor of a deflated polynomial.
    pub(crate) fn undo(&self, p: &Poly) -> Poly {
        p.map_exponents(self.degree, |v, e| e * self.strides[v])
    }
}

/// A new variable for `v^k`, where the exponents of `v` cluster just above the multiples of a large `k`.
///
/// Divisors of the new polynomial give divisors of the old one, though perhaps not all of them.
pub(crate) struct Gaps {
    /// For each old variable, its `k` or 0. Its new variable follows the old ones at the same place.
    bases: Vec<u32>,
    degree: u32,
}

impl Gaps {
    /// No degree exceeds this afterwards, so that the attempt is cheap.
    const LOW: u32 = 256;

    /// `None` unless some degree is high and all become low.
    pub(crate) fn of(polys: &[&Poly]) -> Option<Self> {
        let base = |v: Var| {
            let mut exponents = polys.iter().flat_map(|p| p.terms().map(move |term| term.exponent(v)));
            let Some(k) = exponents.clone().filter(|&e| e > Self::LOW).min() else { return Some(0) };
            exponents.all(|e| (e / k).max(e % k) <= Self::LOW).then_some(k)
        };
        let bases: Vec<u32> = (0..polys.iter().map(|p| p.variable_bound()).max()?).map(base).collect::<Option<_>>()?;
        let degree = polys.iter().map(|p| p.greatest_degree()).max()?;
        (degree > Self::LOW).then_some(Self { bases, degree })
    }

    pub(crate) fn close(&self, p: &Poly) -> Poly {
        let count = self.bases.len();
        let mut builder = Builder::new(p.field(), 2 * count, Self::LOW);
        let split = |(v, e): (Var, u32)| {
            let quotient = e.checked_div(self.bases[v]).unwrap_or(0);
            [(v, e - quotient * self.bases[v]), (count + v, quotient)]
        };
        p.terms().for_each(|term| builder.push(term.exponents().flat_map(split), term.coefficient().clone()));
        builder.finish()
    }

    /// The inverse of [`close`](Self::close), for a divisor of a closed polynomial.
    pub(crate) fn open(&self, p: &Poly) -> Poly {
        let count = self.bases.len();
        let mut builder = Builder::new(p.field(), count, self.degree);
        for term in p.terms() {
            let joined = (0..count).map(|v| (v, term.exponent(v) + self.bases[v] * term.exponent(count + v)));
            builder.push(joined, term.coefficient().clone());
        }
        builder.finish()
    }
}
