//! The minimal polynomial of an element of a finite algebra over the rationals.
//!
//! The first relation among its powers is found modulo primes and then checked exactly. Powers that are
//! independent modulo a prime are independent, so a relation that passes the check is the least.

use ctd_ideal::Ideal;
use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Lifting, Modulus, word_primes};
use ctd_poly::{Context, Error, Field, Int, Poly, Result, Var};
use hashbrown::HashMap;

/// The greatest degree that is tried: the elimination keeps twice its square in words, a quarter of a gigabyte.
const MAX_DEGREE: usize = 1 << 12;

/// The minimal polynomial of `element` modulo an ideal with finitely many zeros, in the variable 0.
pub(crate) fn minimal_polynomial(points: &Ideal, element: &Poly, cx: &Context) -> Result<Poly> {
    let mut powers = Powers { points, element, known: Vec::new(), columns: HashMap::new() };
    let (mut lifting, mut length, mut count) = (Lifting::new(0), 0, 0u32);
    for prime in word_primes() {
        let Some(image) = powers.relation(prime, cx)?.filter(|image| image.len() >= length) else { continue };
        if image.len() > length {
            (lifting, length, count) = (Lifting::new(image.len()), image.len(), 0);
        }
        lifting.add(prime, &image);
        count += 1;
        if count.is_power_of_two()
            && let Some(candidate) = lifting.fractions(cx)?
            && powers.satisfy(&candidate, cx)?
        {
            return Poly::from_terms(Field::RATIONALS, (0..).zip(candidate).map(|(e, c)| ([e], c)));
        }
    }
    Err(Error::TooLarge)
}

/// The normal forms of the powers of an element, as far as they were needed.
struct Powers<'a> {
    points: &'a Ideal,
    element: &'a Poly,
    known: Vec<Power>,
    /// A number for each monomial that was met.
    columns: HashMap<Vec<(Var, u32)>, usize>,
}

struct Power {
    numerator: Poly,
    denominator: Int,
    /// The column of each term.
    columns: Vec<usize>,
}

impl Powers<'_> {
    fn extend(&mut self, cx: &Context) -> Result<()> {
        let (numerator, denominator) = match self.known.last() {
            None => (Poly::one(Field::RATIONALS), Int::ONE),
            Some(last) => {
                let (numerator, scale) = self.points.normal_form(&last.numerator.mul(self.element, cx)?, cx)?;
                let denominator = &last.denominator * &scale;
                let common = numerator.terms().fold(denominator.clone(), |gcd, term| gcd.gcd(term.coefficient()));
                let numerator = numerator.divide_exactly(&Poly::constant(Field::RATIONALS, common.clone()), cx)?;
                (numerator, quotient(&denominator, &common)?)
            }
        };
        let columns = numerator.terms().map(|term| {
            let next = self.columns.len();
            *self.columns.entry(term.exponents().collect()).or_insert(next)
        });
        let columns = columns.collect();
        self.known.push(Power { numerator, denominator, columns });
        Ok(())
    }

    /// The monic relation of least degree modulo `prime`, constant first; `None` if that divides a denominator.
    fn relation(&mut self, prime: Modulus, cx: &Context) -> Result<Option<Vec<u64>>> {
        // Each row has a pivot equal to 1, and the combination of powers that it is.
        let mut rows: Vec<(usize, Vec<u64>, Vec<u64>)> = Vec::new();
        loop {
            cx.check()?;
            if rows.len() > MAX_DEGREE {
                return Err(Error::TooLarge);
            }
            if rows.len() == self.known.len() {
                self.extend(cx)?;
            }
            let power = &self.known[rows.len()];
            let Some(inverse) = prime.inverse(power.denominator.residue(prime)) else { return Ok(None) };
            let (mut row, mut combination) = (vec![0; self.columns.len()], vec![0; rows.len()]);
            combination.push(1);
            for (term, &column) in power.numerator.terms().zip(&power.columns) {
                row[column] = prime.mul(term.coefficient().residue(prime), inverse);
            }
            for (pivot, known_row, known_combination) in &rows {
                let factor = row[*pivot];
                if factor != 0 {
                    for (a, &b) in row.iter_mut().zip(known_row).chain(combination.iter_mut().zip(known_combination)) {
                        *a = prime.sub(*a, prime.mul(factor, b));
                    }
                }
            }
            let Some((pivot, inverse)) = row.iter().enumerate().find_map(|(i, &c)| Some((i, prime.inverse(c)?))) else {
                return Ok(Some(combination));
            };
            row.iter_mut().chain(&mut combination).for_each(|c| *c = prime.mul(*c, inverse));
            rows.push((pivot, row, combination));
        }
    }

    /// Whether the combination of the powers with these coefficients is 0.
    fn satisfy(&self, coefficients: &[Int], cx: &Context) -> Result<bool> {
        let (mut sum, mut denominator) = (Poly::zero(Field::RATIONALS), Int::ONE);
        for (power, c) in self.known.iter().zip(coefficients) {
            cx.check()?;
            let common = denominator.gcd(&power.denominator);
            let (raise_sum, raise_power) = (quotient(&power.denominator, &common)?, quotient(&denominator, &common)?);
            sum = &sum.scale(&raise_sum) + &power.numerator.scale(&(c * &raise_power));
            denominator = &denominator * &raise_sum;
        }
        Ok(sum.is_zero())
    }
}

fn quotient(a: &Int, b: &Int) -> Result<Int> {
    a.divide(b).ok_or(Error::Internal("a gcd did not divide"))
}

#[cfg(test)]
mod tests {
    use ctd_ideal::MonomialOrder;
    use ctd_poly::Ring;

    use super::*;

    #[test]
    fn agrees_with_elimination_even_where_the_first_prime_is_bad() -> Result<(), Box<dyn std::error::Error>> {
        let (ring, cx) = (Ring::new(["x", "y", "z"], Field::RATIONALS)?, Context::new());
        let first_prime = word_primes().next().ok_or("no prime")?.get();
        for generators in [["x^3 - 7*y + 1", "5*y^2 - x*y - 3"], ["x^2", "y^3"], ["P*x^2 - y", "y^2 - 10^90"]] {
            let parse = |g: &str| ring.parse(&g.replace('P', &first_prime.to_string()));
            let points = Ideal::new(ring.field(), &[parse(generators[0])?, parse(generators[1])?], &cx)?;
            for element in ["y", "x - 3*y", "y + P*x"] {
                let graph = points.extend(&[parse(&format!("{element} - z"))?], &cx)?;
                let found = minimal_polynomial(&points, &parse(element)?, &cx)?;
                assert_eq!(found.normalized(), graph.basis_in(&MonomialOrder::Lex, &cx)?[0]);
            }
        }
        Ok(())
    }
}
