//! Factoring in one variable over the integers (Zassenhaus, 1969).

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::degrees::Possible;
use super::knapsack;
use super::padic::{Lifted, lift};
use crate::dense::convert::{from_scalars, residues, to_scalars};
use crate::dense::factor::{degrees, irreducibles_modulo};
use crate::dense::univariate::lead;
use crate::modular::remainders::centred;
use crate::modulus::{Modulus, is_prime};
use crate::{Context, Field, Int, Poly, Result, Var, sort};

/// Up to this many local factors, trying their subsets is quicker than reducing a lattice.
pub(super) const FEW_FACTORS: usize = 14;
/// The first prime tried. Smaller ones divide too many discriminants.
const FIRST_PRIME: u64 = 11;
/// From this degree on, a modulus below the bound on factors is tried first.
const HIGH_DEGREE: usize = 100;
/// The modulus exceeds the trace of a true factor by this many bits.
const TRACE_MARGIN: u64 = 24;

/// The irreducible factors of a normalized square-free polynomial in `x` with a constant term.
pub(super) fn irreducibles(f: &Poly, x: Var, cx: &Context) -> Result<Vec<Poly>> {
    let scalars = to_scalars(f, x);
    let (n, mut possible) = (scalars.len() - 1, Possible::new(scalars.len() - 1));
    let Some(prime) = best_prime(&scalars, &mut possible, cx)? else { return Ok(vec![f.clone()]) };
    let mut local = irreducibles_modulo(prime, &residues(&scalars, prime), cx)?;
    sort::by_key(&mut local, |factor| factor.len() as u64);
    // Scaled to the leading coefficient of `f`, a factor has coefficients below `2^n` times the Euclidean
    // norm of `f`, and a second coefficient below `n` times that norm (Mignotte, 1974).
    let norm = f.coefficient_bits() + u64::from(n.ilog2() / 2 + 1);
    let least = norm + u64::from(n.ilog2()) + 1 + TRACE_MARGIN;
    let enough = least.max(norm + n as u64 + 1);
    // The tests of the outer coefficients hold from the least modulus on, and factors seldom need a greater one.
    let mut bits = if n >= HIGH_DEGREE { least + n as u64 / 16 } else { enough };
    loop {
        let lifted = lift(&scalars, prime, &local, bits, cx)?;
        let search = Search { f, x, lifted: &lifted, possible: &possible, is_enough: bits >= enough, cx };
        let found = if local.len() <= FEW_FACTORS {
            search.run((0..local.len()).map(|i| vec![i]).collect())?
        } else {
            knapsack::solve(&scalars, &lifted, |groups| search.run(groups), cx)?
        };
        if let Some(factors) = found {
            return Ok(factors);
        }
        bits = if bits < enough { enough } else { 2 * bits };
    }
}

/// Of a few primes that keep `f` square-free, one with the fewest factors; `None` if they prove `f` irreducible.
fn best_prime(f: &[Int], possible: &mut Possible, cx: &Context) -> Result<Option<Modulus>> {
    let (mut best, mut idle) = (None, 0);
    for prime in (FIRST_PRIME..).filter(|&p| is_prime(p)).map(Modulus::new) {
        cx.charge(20 * f.len())?;
        let image = residues(f, prime);
        let Some(degrees) = (if lead(&image) == 0 { None } else { degrees(prime.get(), &image, cx)? }) else {
            continue;
        };
        let before = possible.count();
        possible.restrict(&degrees);
        if possible.count() == 0 {
            return Ok(None);
        }
        if best.is_none_or(|(count, _)| degrees.len() <= count) {
            best = Some((degrees.len(), prime));
        }
        idle += usize::from(possible.count() == before || possible.count() > 8 || possible.count() <= 2);
        // So many degrees are left only by many true factors, and then no prime has far fewer.
        idle += usize::from(f.len() > HIGH_DEGREE && 2 * possible.count() > f.len());
        if idle >= 4 {
            break;
        }
    }
    Ok(best.map(|(_, prime)| prime))
}

/// The search for the products of local factors that divide `f`.
struct Search<'a> {
    f: &'a Poly,
    x: Var,
    lifted: &'a Lifted,
    possible: &'a Possible,
    /// Whether the modulus is so large that a candidate which does not divide stands for no factor.
    is_enough: bool,
    cx: &'a Context,
}

/// Local factors that belong to the same true factor.
struct Group {
    members: Vec<usize>,
    degree: usize,
    /// The second coefficient of their scaled product, as a fraction of the modulus.
    trace: u64,
}

impl Search<'_> {
    /// The irreducible factors; `None` if that takes a greater modulus, or unions of too many groups.
    fn run(&self, groups: Vec<Vec<usize>>) -> Result<Option<Vec<Poly>>> {
        let mut groups: Vec<Group> = groups.into_iter().map(|members| self.group(members)).collect();
        sort::by_key(&mut groups, |group| group.degree as u64);
        let (mut rest, mut factors, mut chosen) = (self.f.clone(), Vec::new(), vec![0]);
        while 2 * chosen.len() <= groups.len() {
            if chosen.len() > 1 && groups.len() > FEW_FACTORS {
                return Ok(None);
            }
            if let Some(factor) = self.candidate(chosen.iter().map(|&i| &groups[i]))? {
                if let Some(quotient) = rest.divide(&factor, self.cx)? {
                    factors.push(factor);
                    rest = quotient;
                    chosen.iter().rev().for_each(|&i| drop(groups.remove(i)));
                    chosen = (0..chosen.len()).collect();
                    continue;
                } else if !self.is_enough {
                    return Ok(None);
                }
            }
            // The next subset of this size, or the first of the next.
            let size = chosen.len();
            match (0..size).rfind(|&k| chosen[k] + size - k < groups.len()) {
                Some(k) => (k..size).rev().for_each(|later| chosen[later] = chosen[k] + 1 + later - k),
                None => chosen = (0..=size).collect(),
            }
        }
        factors.push(rest);
        Ok(Some(factors))
    }

    fn group(&self, members: Vec<usize>) -> Group {
        let Lifted { modulus, factors } = self.lifted;
        let sum: BigInt = members.iter().map(|&i| &factors[i][factors[i].len() - 2]).sum();
        let trace = ((sum * &*self.f.leading_coefficient().big()).mod_floor(modulus) << 64_u8) / modulus;
        Group {
            degree: members.iter().map(|&i| factors[i].len() - 1).sum(),
            trace: trace.to_u64().unwrap_or(0),
            members,
        }
    }

    /// The normalized product of the groups, unless its degree or its outer coefficients rule it out.
    fn candidate<'g>(&self, groups: impl Iterator<Item = &'g Group> + Clone) -> Result<Option<Poly>> {
        let trace = groups.clone().fold(0_u64, |sum, group| sum.wrapping_add(group.trace)) as i64;
        if trace.unsigned_abs() >> (65 - TRACE_MARGIN) != 0
            || !self.possible.allows(groups.clone().map(|g| g.degree).sum())
        {
            return Ok(None);
        }
        self.cx.charge(200)?;
        let Lifted { modulus, factors } = self.lifted;
        let (lead, last) = (self.f.leading_coefficient().big(), self.f.scalars()[self.f.term_count() - 1].big());
        let mut members = groups.flat_map(|group| &group.members).map(|&i| &factors[i]);
        let constant = members.clone().fold(lead.clone().into_owned(), |c, g| centred(c * &g[0], modulus));
        if constant.is_zero() || !(&*lead * &*last).is_multiple_of(&constant) {
            return Ok(None);
        }
        let product = members.try_fold(vec![lead.into_owned()], |product, g| mul(&product, g, modulus, self.cx))?;
        Ok(Some(from_scalars(Field::RATIONALS, self.x, product).normalized()))
    }
}

/// One coefficient of a product.
pub(super) fn convolution(a: &[BigInt], b: &[BigInt], k: usize) -> BigInt {
    ((k + 1).saturating_sub(b.len())..a.len().min(k + 1)).map(|i| &a[i] * &b[k - i]).sum()
}

fn mul(a: &[BigInt], b: &[BigInt], modulus: &BigInt, cx: &Context) -> Result<Vec<BigInt>> {
    (0..a.len() + b.len() - 1)
        .map(|k| {
            cx.charge(a.len().min(b.len()) * (20 + (modulus.bits() as usize / 64).pow(2)))
                .map(|()| centred(convolution(a, b, k), modulus))
        })
        .collect()
}
