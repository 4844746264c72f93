//! Proofs of irreducibility from the degrees that Newton polygons and univariate images allow a factor.

use smallvec::SmallVec;

use super::polygon;
use crate::dense::factor::degrees;
use crate::dense::univariate::lead;
use crate::modular::images::image;
use crate::modulus::{Modulus, is_prime};
use crate::random::Random;
use crate::{Context, Poly, Result, Var};

/// One evaluation modulo their product serves all of these.
const PRIMES: [u64; 8] = [101, 103, 107, 109, 113, 127, 131, 137];
const PRODUCT: Modulus = Modulus::new(101 * 103 * 107 * 109 * 113 * 127 * 131 * 137);
/// Images tried over a prime field, and for the test of [`may_be_power`].
const TRIALS: usize = 8;

/// The degrees that a factor can have: in every image, a sum of degrees of its factors.
pub(super) struct Possible(SmallVec<[bool; 16]>);

impl Possible {
    pub(super) fn new(degree: usize) -> Self {
        Self(smallvec::smallvec![true; degree + 1])
    }

    /// Takes in numbers some of which add up to the degree of any factor.
    pub(super) fn restrict(&mut self, degrees: &[usize]) {
        let mut sums: SmallVec<[bool; 16]> = smallvec::smallvec![false; self.0.len()];
        sums[0] = true;
        for &degree in degrees {
            (degree..sums.len()).rev().for_each(|sum| sums[sum] |= sums[sum - degree]);
        }
        self.0.iter_mut().zip(sums).for_each(|(possible, sum)| *possible &= sum);
    }

    pub(super) fn allows(&self, degree: usize) -> bool {
        self.0[degree]
    }

    /// How many degrees of proper factors are left.
    pub(super) fn count(&self) -> usize {
        self.0.iter().filter(|&&possible| possible).count() - 2
    }
}

/// What images prove about a polynomial.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Proven {
    Nothing,
    /// It is coprime to its derivative.
    Separable,
    Irreducible,
}

/// What the polygons for the total degree and for each variable allow.
fn by_polygons(f: &Poly, x: Var, cx: &Context) -> Result<Possible> {
    let mut possible = Possible::new(f.degree(x) as usize);
    for (v, _) in f.degrees() {
        cx.charge(50 * f.term_count())?;
        let sides = polygon::steps(f, x, |term| if v == x { term.total_degree() } else { term.exponent(v).into() });
        sides.iter().filter(|steps| steps.iter().any(|&step| step > 1)).for_each(|steps| possible.restrict(steps));
        if possible.count() == 0 {
            break;
        }
    }
    Ok(possible)
}

/// What polygons and a few images prove about `f`, which is primitive in `x` and has a derivative other than 0.
pub(super) fn examine(f: &Poly, x: Var, cx: &Context) -> Result<Proven> {
    let (n, mut random) = (f.degree(x) as usize, Random::new(0));
    let modulus = f.field().modulus().unwrap_or(PRODUCT);
    let (mut possible, mut proven, mut joint) = (by_polygons(f, x, cx)?, Proven::Nothing, Vec::new());
    if possible.count() == 0 {
        return Ok(Proven::Irreducible);
    }
    // Small images cost little beside the search that follows a failure here, and often split by chance.
    let is_cheap = n == 2 || n <= 4 && modulus == PRODUCT;
    let (patience, mut idle, mut repeated) = (if is_cheap { 10 } else { 4 }, 0, 0);
    for trial in 0..2 * TRIALS {
        if trial % PRIMES.len() == 0 || modulus != PRODUCT {
            let point: SmallVec<[u64; 32]> = (0..f.variable_bound()).map(|_| random.below(modulus.get())).collect();
            joint = image(modulus, f, &point, x, cx)?;
        }
        let prime = if modulus == PRODUCT { PRIMES[trial % PRIMES.len()] } else { modulus.get() };
        let residues: SmallVec<[u64; 16]> = joint.iter().map(|c| c % prime).collect();
        let before = possible.count();
        match if lead(&residues) == 0 { None } else { degrees(prime, &residues, cx)? } {
            Some(degrees) => {
                proven = Proven::Separable;
                possible.restrict(&degrees);
            }
            None => repeated += 1,
        }
        if possible.count() == 0 {
            return Ok(Proven::Irreducible);
        }
        idle = if possible.count() < before { 0 } else { idle + 1 };
        if idle == patience || proven == Proven::Nothing && repeated > 1 && prime >= PRIMES[0] {
            break;
        }
    }
    Ok(proven)
}

/// False if the product of the roots of `g` in `x` is proven not to be a `q`-th power, for a prime `q`.
///
/// Then no root is one, and by Capelli's theorem an irreducible `g` stays so with `x^q` in the place of `x`.
pub(super) fn may_be_power(g: &Poly, x: Var, q: u32, cx: &Context) -> Result<bool> {
    let (n, q, mut random) = (g.degree(x), u64::from(q), Random::new(0));
    let ends = [g.coefficient(x, 0), g.coefficient(x, n)];
    let mut primes = (1 + 1000 / q..).map(|k| k * q + 1).filter(|&p| is_prime(p)).map(Modulus::new);
    for _ in 0..TRIALS {
        let Some(prime) = g.field().modulus().or_else(|| primes.next()).filter(|p| p.get() % q == 1) else { break };
        let point: Vec<u64> = (0..g.variable_bound()).map(|_| random.below(prime.get())).collect();
        let (last, first) = (image(prime, &ends[0], &point, x, cx)?[0], image(prime, &ends[1], &point, x, cx)?[0]);
        let norm = prime.mul(if n % 2 == 0 { last } else { prime.neg(last) }, prime.pow(first, q - 1));
        if prime.pow(norm, prime.get() / q) > 1 {
            return Ok(false);
        }
    }
    Ok(true)
}
