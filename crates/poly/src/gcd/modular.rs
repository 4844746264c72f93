//! The modular gcd: degree bounds from univariate images, then interpolation, then trial division.
//!
//! An image that keeps the degree of an input bounds the degree of the gcd. A common divisor that meets
//! the bound in every variable is therefore the gcd.

use super::planes::{GCD, Gcds};
use super::{Common, of_high_degree, with_cofactors, within};
use crate::dense::convert::{from_scalars, residues, to_scalars};
use crate::dense::euclid::{self, any_gcd};
use crate::dense::univariate::{lead, trimmed};
use crate::dense::{Tiny, Wide, with_field};
use crate::modular::remainders::Remainders;
use crate::modular::{
    Attempt, Failure, INTERPOLATED_DEGREE, Table, field_size, images, persist, primes, require, zippel,
};
use crate::random::Random;
use crate::{Context, Poly, Result, Var};

/// The most coefficients in a bivariate image.
const PLANE_SIZE: u64 = 1 << 25;

/// The gcd of two polynomials that share a variable, and that no variable divides.
pub(super) fn gcd(a: &Poly, b: &Poly, cx: &Context) -> Result<Common> {
    let degree = a.greatest_degree().max(b.greatest_degree());
    if degree > images::DENSE_DEGREE {
        return of_high_degree(a, b, cx);
    }
    if let Some(prime) = a.field().modulus()
        && let Some(x) = a.main_variable().filter(|_| a.degrees().count() + b.degrees().count() == 2)
    {
        let [left, right] = [a, b].map(|p| residues(&to_scalars(p, x), prime));
        let gcd = match Tiny::new(prime.get()) {
            Some(tiny) => euclid::gcd(tiny, left, right, cx)?,
            None => euclid::gcd(prime, left, right, cx)?,
        };
        return Ok(from_scalars(a.field(), x, gcd).into());
    }
    persist(|failures, random| {
        let mut primes = primes(failures, random);
        let prime = a.field().modulus().or_else(|| primes.next()).ok_or(Failure::Unlucky)?;
        let size = field_size(0, degree.min(1 << 8), failures);
        let bounds = with_field!(prime, size, cx, |f| degree_bounds(f, a, b, random, cx))?;
        if let Some(common) = from_bounds(a, b, &bounds, cx)? {
            return Ok(common);
        }
        if let Some(v) = b.homogenizing_variable().and(a.homogenizing_variable()) {
            let [gcd, a, b] = with_cofactors(&a.dehomogenized(v), &b.dehomogenized(v), cx)?.map(|p| p.homogenized(v));
            return Ok(Common { gcd: gcd.normalized(), cofactors: Some([a, b].map(|p| p.scale(&gcd.unit()))) });
        }
        // The variable of highest degree is never interpolated, and the next highest needs the fewest images last.
        let mut order: Vec<Var> = a.degrees().map(|(v, _)| v).collect();
        let own = |v: Var| a.degree(v).max(b.degree(v));
        order.sort_by_key(|&v| own(v));
        if let [.., y, x] = order[..]
            && (own(y) > INTERPOLATED_DEGREE || u64::from(own(x)) * u64::from(own(y)) > PLANE_SIZE)
        {
            return Ok(of_high_degree(a, b, cx)?);
        }
        order.rotate_right(1);
        let degrees = order.iter().map(|&v| [a.degree(v) - bounds[v], b.degree(v) - bounds[v], bounds[v]]).collect();
        let problem =
            Problem { inputs: [a, b], tables: [a, b].map(|p| Table::new(p, &order)), order: &order, degrees, cx };
        if a.field().modulus().is_none() {
            return problem.over_integers([prime].into_iter().chain(primes), random);
        }
        let size = field_size(a.term_count() + b.term_count(), degree.min(1 << 12), failures);
        let (label, part) = with_field!(prime, size, cx, |f| problem.image(f, &[GCD, 0, 1], random))?;
        problem.verify(label, &part)?.ok_or(Failure::Unlucky)
    })
}

/// For each variable, a number that the degree of the gcd does not exceed, and almost surely equals.
fn degree_bounds<F: Wide>(f: F, a: &Poly, b: &Poly, random: &mut Random, cx: &Context) -> Attempt<Vec<u32>> {
    let shared: Vec<Var> = a.degrees().map(|(v, _)| v).filter(|&v| b.degree(v) > 0).collect();
    let point: Vec<u64> = (0..a.variable_bound().max(b.variable_bound())).map(|_| f.pick(random)).collect();
    let (left, right) = (images::scaled(f, a, &point, &shared, cx)?, images::scaled(f, b, &point, &shared, cx)?);
    let mut bounds = vec![0; point.len()];
    for ((left, right), v) in left.into_iter().zip(right).zip(shared) {
        require(lead(&left) != 0 && lead(&right) != 0)?;
        bounds[v] = any_gcd(f, trimmed(left), trimmed(right), cx)?.len() as u32 - 1;
    }
    Ok(bounds)
}

/// The gcd, if the bounds show that it is an input or lacks a variable.
fn from_bounds(a: &Poly, b: &Poly, bounds: &[u32], cx: &Context) -> Result<Option<Common>> {
    if bounds.iter().all(|&bound| bound == 0) {
        return Ok(Some(Poly::one(a.field()).into()));
    }
    for (divisor, multiple, swapped) in [(a, b, false), (b, a, true)] {
        if divisor.degrees().all(|(v, degree)| bounds[v] == degree) {
            let gcd = divisor.normalized();
            if let Some(quotient) = multiple.divide(&gcd, cx)? {
                let unit = Poly::constant(a.field(), divisor.unit());
                return Ok(Some(Common {
                    gcd,
                    cofactors: Some(if swapped { [quotient, unit] } else { [unit, quotient] }),
                }));
            }
        }
    }
    if a.degrees().chain(b.degrees()).any(|(v, _)| bounds[v] == 0) {
        return within(a, b, |v| bounds[v] > 0, cx).map(Some);
    }
    Ok(None)
}

/// Two polynomials whose gcd is expected to hold all their variables.
struct Problem<'a> {
    inputs: [&'a Poly; 2],
    tables: [Table<'a>; 2],
    order: &'a [Var],
    /// For each column, the expected degrees of the cofactors and the gcd.
    degrees: Vec<[u32; 3]>,
    cx: &'a Context,
}

impl Problem<'_> {
    /// The cheapest of the parts with these labels, over the prime field of `f`.
    fn image<F: Wide>(&self, f: F, labels: &[usize], random: &mut Random) -> Attempt<(usize, Poly)> {
        let point: Vec<u64> = self.order.iter().map(|_| f.pick(random)).collect();
        let mut source = Gcds::new(f, &self.degrees, labels, self.cx);
        let parts = zippel::recover(f, &self.tables, &point, &mut source, random, self.cx)?;
        let part = parts.iter().min_by_key(|part| self.degrees[0][part.label]).ok_or(Failure::Unlucky)?;
        Ok((part.label, part.descend(f, self.order, 1, self.cx)?))
    }

    fn over_integers(
        &self,
        primes: impl Iterator<Item = crate::modulus::Modulus>,
        random: &mut Random,
    ) -> Attempt<Common> {
        let leads = self.inputs.map(Poly::leading_coefficient);
        let mut chosen: Option<([usize; 1], Remainders)> = None;
        for prime in primes.filter(|&prime| leads.iter().all(|lead| lead.residue(prime) != 0)) {
            let (label, image) = self.image(prime, chosen.as_ref().map_or(&[GCD, 0, 1], |(label, _)| label), random)?;
            let (_, remainders) = chosen.get_or_insert_with(|| match label {
                GCD => ([label], Remainders::new(leads[0].gcd(leads[1]), self.inputs[0])),
                _ => ([label], Remainders::new(leads[label].clone(), self.inputs[label])),
            });
            if let Some(guess) = remainders.add(&image, prime, self.cx)?
                && let Some(common) = self.verify(label, &guess)?
            {
                return Ok(common);
            }
        }
        Err(Failure::Unlucky)
    }

    /// The gcd, if `guess` is the part with this label.
    fn verify(&self, label: usize, guess: &Poly) -> Result<Option<Common>> {
        if self.order.iter().zip(&self.degrees).any(|(&v, degrees)| guess.degree(v) != degrees[label]) {
            return Ok(None);
        }
        let first = label % GCD;
        let Some(quotient) = self.inputs[first].divide(guess, self.cx)? else { return Ok(None) };
        let (gcd, own) = if label == GCD {
            (guess.clone(), quotient)
        } else {
            (quotient.normalized(), guess.scale(&quotient.unit()))
        };
        let Some(other) = self.inputs[1 - first].divide(&gcd, self.cx)? else { return Ok(None) };
        Ok(Some(Common { gcd, cofactors: Some(if first == 0 { [own, other] } else { [other, own] }) }))
    }
}
