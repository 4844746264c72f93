//! Factoring in several variables: factor a univariate image, lift its factors, and divide by them.
//!
//! The polynomial is primitive in `x`, and the image keeps its degree. So a divisor whose image is one
//! irreducible factor of the image, or one group that no true factor splits, is irreducible.

use super::integer;
use super::line;
use super::series::Lifts;
use crate::dense::convert::{from_scalars, residues, to_scalars};
use crate::dense::euclid::is_square_free;
use crate::dense::univariate::{lead, monic};
use crate::dense::{self, Wide, with_field};
use crate::modular::images::image;
use crate::modular::remainders::Remainders;
use crate::modular::{Attempt, Failure, Table, field_size, persist, primes, require, zippel};
use crate::random::Random;
use crate::{Context, Poly, Result, Var, sort};

/// The length of the first integer values. Short ones keep the image small, but more often cancel a term.
const POINT_BITS: u32 = 8;

/// The irreducible factors of a normalized polynomial that is primitive and separable in `x`, and that `x`
/// does not divide.
pub(super) fn irreducibles(a: &Poly, x: Var, cx: &Context) -> Result<Vec<Poly>> {
    // The last column takes the most images, and fewer if it is the one of highest degree.
    let mut order: Vec<Var> = a.degrees().map(|(v, _)| v).collect();
    sort::by_key(&mut order, |&v| if v == x { 0 } else { 1 + u64::from(a.degree(v)) });
    let problem = Problem { a, order: &order, table: Table::new(a, &order), cx };
    persist(|failures, random| match a.field().modulus() {
        None => problem.over_integers(failures, random),
        Some(prime) => {
            let size = field_size(a.term_count(), a.greatest_degree(), failures);
            with_field!(prime, size, cx, |f| problem.over_finite(f, failures, random))
        }
    })
}

struct Problem<'a> {
    a: &'a Poly,
    order: &'a [Var],
    table: Table<'a>,
    cx: &'a Context,
}

impl Problem<'_> {
    fn precisions(&self) -> Vec<(usize, Option<usize>)> {
        self.order.iter().map(|&v| (self.a.degree(v) as usize, None)).collect()
    }

    /// A point by variable, from one by column.
    fn by_variable(&self, point: &[u64]) -> Vec<u64> {
        let mut values = vec![0; self.a.variable_bound()];
        self.order.iter().zip(point).for_each(|(&v, &value)| values[v] = value);
        values
    }

    fn over_integers(&self, failures: u32, random: &mut Random) -> Attempt<Vec<Poly>> {
        let (a, x, cx) = (self.a, self.order[0], self.cx);
        let half = 1 << (POINT_BITS + self.order.len().ilog2() + 3 * failures).min(60);
        let point: Vec<u64> = self.order.iter().map(|_| half + random.below(half)).collect();
        let scalars = self.table.integer_image(&point, cx)?;
        let mut primes = primes(failures, random).filter(|&p| a.leading_coefficient().residue(p) != 0).peekable();
        let first = *primes.peek().ok_or(Failure::Unlucky)?;
        let reduced = residues(&scalars, first);
        require(lead(&reduced) != 0 && reduced[0] != 0 && is_square_free(first, &reduced, cx)?)?;
        let local = integer::irreducibles(&from_scalars(a.field(), 0, scalars).normalized(), 0, cx)?;
        if local.len() == 1 {
            return Ok(vec![a.clone()]);
        }
        let local: Vec<_> = local.iter().map(|g| to_scalars(g, 0)).collect();
        let mut remainders: Vec<_> =
            local.iter().map(|_| Remainders::new(a.leading_coefficient().clone(), a)).collect();
        let (mut labels, mut precisions): (Vec<usize>, _) = ((0..local.len()).collect(), self.precisions());
        let (mut rest, mut factors) = (a.clone(), Vec::new());
        for prime in primes {
            require(local.iter().all(|g| g[g.len() - 1].residue(prime) != 0))?;
            let wanted = labels.drain(..).map(|label| (label, residues(&local[label], prime))).collect();
            let mut source = Lifts::new(prime, wanted, &mut precisions, random, cx)?;
            for part in zippel::recover(prime, std::slice::from_ref(&self.table), &point, &mut source, random, cx)? {
                let own = monic(prime, residues(&local[part.label], prime));
                if let Some(guess) = remainders[part.label].add(&part.descend(prime, self.order, 1, cx)?, prime, cx)?
                    && monic(prime, image(prime, &guess, &self.by_variable(&point), x, cx)?) == own
                    && let Some(quotient) = rest.divide(&guess, cx)?
                {
                    factors.push(guess);
                    rest = quotient;
                } else {
                    labels.push(part.label);
                }
            }
            if labels.is_empty() {
                break;
            }
        }
        factors.push(rest);
        Ok(factors)
    }

    fn over_finite<F: Wide>(&self, f: F, failures: u32, random: &mut Random) -> Attempt<Vec<Poly>> {
        let (a, x, cx) = (self.a, self.order[0], self.cx);
        let point: Vec<u64> = self.order.iter().map(|_| f.pick(random)).collect();
        let values = self.by_variable(&point);
        let origin = image(f, a, &values, x, cx)?;
        require(lead(&origin) != 0 && is_square_free(f, &origin, cx)?)?;
        let mut local = dense::factor::irreducibles(f, &origin, cx)?;
        if local.len() > 1 {
            local = line::combine(f, &line::restrict(f, a, x, &values, random, cx)?, &local, failures, random, cx)?;
        }
        if local.len() == 1 {
            return Ok(vec![a.clone()]);
        }
        let (mut rest, mut factors, mut precisions) = (a.clone(), Vec::new(), self.precisions());
        let mut source = Lifts::new(f, local.iter().cloned().enumerate().collect(), &mut precisions, random, cx)?;
        for part in zippel::recover(f, std::slice::from_ref(&self.table), &point, &mut source, random, cx)? {
            // Conjugate factors over an extension have equal degrees, and give the same factor over the prime field.
            let conjugates = local.iter().filter(|g| g.len() == local[part.label].len()).count();
            let factor = part.descend(f, self.order, conjugates, cx)?;
            if !factors.contains(&factor) {
                rest = rest.divide(&factor, cx)?.ok_or(Failure::Unlucky)?;
                factors.push(factor);
            }
        }
        factors.extend((!rest.is_constant()).then_some(rest));
        Ok(factors)
    }
}
