//! The regular chain of a component, in the order of its variables.
//!
//! Modulo a prime, the equation of each variable is the first linear relation among its powers and the monomials
//! below. Times the derivatives of the equations below it, it has coefficients about as short as Kronecker's form
//! (Dahan and Schost, 2004). A lifted equation vanishes on the component modulo every prime that was used, so enough
//! primes prove it. The degrees multiply to the number of points, so the chain has no other.

use ctd_poly::internal::Terms;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Int, Poly, Result};

use crate::component::{Component, univariate};
use crate::height::length;
use crate::lifting::Images;
use crate::storey::Storey;
use crate::word::univariate::{add_shifted, padded, reversed};
use crate::word::{Echelon, Point, Prime, Primes};

/// An equation with a number as its initial is preferred if this many primes give it.
const READABLE_PRIMES: usize = 8;

/// The equation of one variable. Monomials have places in the mixed radix of the degrees, the smallest variable last.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Level {
    pub(crate) degree: usize,
    /// The coefficients of the monic equation, from its leading 1 down.
    pub(crate) monic: Vec<u32>,
    /// Those of its multiple by the derivatives.
    short: Vec<u32>,
}

/// The monomials so far as elements of the ring of a point.
struct Span<'a> {
    elements: Vec<Vec<u32>>,
    echelon: Echelon,
    size: usize,
    /// Once it is there, it spans the whole ring and stands for the others.
    storey: Option<Storey<'a>>,
}

impl Span<'_> {
    fn len(&self) -> usize {
        if self.storey.is_some() { self.size } else { self.elements.len() }
    }

    /// Takes in the element if it is independent.
    fn insert(&mut self, element: &[u32]) -> bool {
        let mut row = padded(element.to_vec(), 2 * self.size + 1);
        row[self.size + self.elements.len()] = 1;
        let is_new = self.echelon.insert(&mut row);
        self.elements.extend(is_new.then(|| element.to_vec()));
        is_new
    }

    /// The combination of the monomials that cancels the element, from the last down, if there is one.
    fn cancel(&mut self, element: &[u32], cx: &Context) -> Result<Option<Vec<u32>>> {
        if let Some(storey) = &self.storey {
            return storey.cancel(element, cx).map(Some);
        }
        let mut row = padded(element.to_vec(), 2 * self.size + 1);
        self.echelon.reduce(&mut row, 0);
        let combination: Vec<u32> = row.drain(self.size..self.size + self.elements.len()).rev().collect();
        Ok(row.iter().all(|&c| c == 0).then_some(combination))
    }

    /// The element with these coefficients, from the first monomial up.
    fn element(&self, coefficients: &[u32], prime: Prime, cx: &Context) -> Result<Vec<u32>> {
        if let Some(storey) = &self.storey {
            return storey.element(coefficients, cx);
        }
        let mut sum = Vec::new();
        coefficients.iter().zip(&self.elements).for_each(|(&c, own)| add_shifted(prime, &mut sum, c, 0, own));
        Ok(sum)
    }
}

/// The triangular set of the solutions of a point, unless some have more conjugates above them than others.
pub(crate) fn levels(point: &Point, cx: &Context) -> Result<Option<Vec<Level>>> {
    levels_by(point, point.ring.degree() >= cx.policy().many_points, cx)
}

/// The same, and if `by_storey` then with a [`Storey`] where there is one.
fn levels_by(point: &Point, by_storey: bool, cx: &Context) -> Result<Option<Vec<Level>>> {
    let (ring, prime, size) = (&point.ring, point.ring.prime, point.ring.degree());
    let mut span = Span { elements: Vec::new(), echelon: Echelon::new(prime, size), size, storey: None };
    span.insert(&[1]);
    let (mut levels, mut slopes, mut initial) = (Vec::<Level>::new(), vec![1], vec![1]);
    for x in point.coordinates() {
        let (below, mut power, mut matrix) = (span.len(), x.to_vec(), Vec::new());
        if by_storey
            && (2..size).contains(&below)
            && let Some(ground) = levels.iter().find(|level| level.degree == below)
            && let Some(storey) = Storey::new(ring, &span.elements, &reversed(&ground.monic), x, cx)?
        {
            (power, span.storey) = (storey.power().to_vec(), Some(storey));
        }
        while span.storey.is_none() && span.insert(&power) {
            if matrix.is_empty() {
                matrix = ring.matrix(x);
            }
            for i in 1..=below {
                cx.charge(std::mem::take(&mut span.echelon.work) / 8)?;
                power = ring.apply(&matrix, &span.elements[span.elements.len() - below], cx)?;
                if i < below && !span.insert(&power) {
                    return Ok(None);
                }
            }
        }
        let count = span.len();
        let tails = span.cancel(&power, cx)?.zip(span.cancel(&ring.mul(&slopes, &power, cx)?, cx)?);
        let Some((tail, short)) = tails else { return Ok(None) };
        let level =
            Level { degree: count / below, monic: [&[1], &tail[..]].concat(), short: [&initial[..], &short].concat() };
        if count > below {
            let terms = level.monic.iter().rev().enumerate().skip(below);
            let slope: Vec<u32> = terms.map(|(place, &c)| prime.mul(c, prime.reduce((place / below) as u64))).collect();
            slopes = ring.mul(&slopes, &span.element(&slope, prime, cx)?, cx)?;
            let Some(negated) = span.cancel(&slopes, cx)? else { return Ok(None) };
            initial = negated.into_iter().map(|c| prime.neg(c)).collect();
        }
        levels.push(level);
    }
    Ok((span.len() == size).then_some(levels))
}

/// The equation with these coefficients, from the last place down, whose main variable has the last of these degrees.
pub(crate) fn equation(field: Field, degrees: &[usize], coefficients: Vec<Int>) -> Poly {
    let mut builder = Terms::new(field, degrees.len(), degrees.iter().copied().max().unwrap_or(0) as u32);
    for (mut place, c) in (0..coefficients.len()).rev().zip(coefficients).filter(|(_, c)| !c.is_zero()) {
        let exponent = |(v, &degree): (usize, &usize)| {
            let exponent = if v + 1 < degrees.len() { place % degree } else { place };
            place /= degree;
            (v, exponent as u32)
        };
        builder.push(degrees.iter().enumerate().map(exponent), c);
    }
    builder.finish().normalized()
}

impl Component {
    /// The square-free regular chain with exactly these points, greatest main variable first.
    pub fn chain(&self, cx: &Context) -> Result<Vec<Poly>> {
        let is_own = self.form.iter().enumerate().all(|(v, &c)| c == i64::from(v == 0));
        let mut chain = if is_own || self.degree() == 1 { self.own_chain(cx)? } else { self.lifted_chain(cx)? };
        chain.reverse();
        Ok(chain)
    }

    /// Where `t` is the smallest variable or a number, Kronecker's form is a chain. A polynomial in `t` takes the place
    /// of a quotient if it is shorter.
    fn own_chain(&self, cx: &Context) -> Result<Vec<Poly>> {
        let (field, f, denominator, numerators) =
            (Field::RATIONALS, self.eliminant(), self.denominator(), self.numerators());
        let mut images: Vec<Images> = numerators.iter().map(|_| Images::default()).collect();
        let bits = length(&self.scaled) / 2.0 + READABLE_PRIMES as f64 * Primes::BITS;
        let primes = if self.degree() > 1 { Primes::default().covering(bits, usize::MAX)? } else { Vec::new() };
        for point in cx.map_if(false, &primes, |&prime, cx| self.point(prime, cx))?.iter().flatten() {
            for (images, x) in images.iter_mut().zip(point.coordinates()) {
                images.push(
                    point.ring.prime,
                    [&[1], x].concat().into_iter().chain(std::iter::repeat(0)).take(self.degree() + 1).collect(),
                );
            }
        }
        let equation = |v: usize, cx: &Context| {
            if v == 0 && self.degree() > 1 {
                return Ok(f.clone());
            }
            let x = Poly::variable(field, v);
            if let Some(row) = images[v].lift(cx)? {
                let value = univariate(field, 0, row[1..].iter().cloned());
                let error = &value.mul(&denominator, cx)? - &numerators[v].scale(&row[0]);
                if !row[0].is_zero() && error.divide(&f, cx)?.is_some() {
                    return Ok((&x.scale(&row[0]) - &value).normalized());
                }
            }
            Ok((&x.mul(&denominator, cx)? - &numerators[v]).normalized())
        };
        cx.map_if(false, 0..numerators.len(), equation)
    }

    fn lifted_chain(&self, cx: &Context) -> Result<Vec<Poly>> {
        let (mut primes, mut degrees, mut images) = (Primes::default(), Vec::new(), Vec::<[Images; 2]>::new());
        let mut batch = primes.take(READABLE_PRIMES)?;
        loop {
            let image = |&prime: &_, cx: &Context| self.point(prime, cx)?.map_or(Ok(None), |point| levels(&point, cx));
            for (&prime, levels) in batch.iter().zip(cx.map_if(false, &batch, image)?) {
                let Some(levels) = levels else { continue };
                // At a special prime, values of the first variables meet.
                let own: Vec<usize> = levels.iter().map(|level| level.degree).collect();
                if own > degrees {
                    (images, degrees) = (own.iter().map(|_| Default::default()).collect(), own.clone());
                }
                for ([monic, short], level) in images.iter_mut().zip(levels).filter(|_| own == degrees) {
                    monic.push(prime, level.monic);
                    short.push(prime, level.short);
                }
            }
            let mut chain = Vec::new();
            for (v, [monic, short]) in images.iter().enumerate() {
                let row = monic.lift(cx)?.map_or_else(|| short.lift(cx), |row| Ok(Some(row)))?;
                let equation = row.map(|row| (length(&row), equation(Field::RATIONALS, &degrees[..=v], row)));
                let Some(found) = equation.filter(|(_, p)| p.degree(v) as usize == degrees[v]) else { break };
                chain.push(found);
            }
            let (covered, growth) = images.first().map_or((0.0, 2), |[own, _]| (own.bits(), own.growth()));
            // The primes divide the value of the row as it was lifted, with its content.
            let needed = chain.iter().map(|(length, p)| length + p.total_degree() as f64 * self.height + 1.0);
            let needed = needed.fold(0.0, f64::max);
            batch = match chain.len() == self.form.len() {
                true if covered > needed => return Ok(chain.into_iter().map(|(_, p)| p).collect()),
                true => primes.covering(needed - covered + 1.0, usize::MAX)?,
                false => primes.take(2 * growth)?,
            };
        }
    }
}

#[cfg(test)]
mod tests {
    use ctd_poly::internal::Random;

    use super::*;
    use crate::word::Residues;
    use crate::word::univariate::product;

    /// The roots are `0, 1, 2, ...`, and a coordinate is constant on each run of so many of them.
    #[test]
    fn a_storey_gives_the_levels_that_elimination_does() {
        let (cx, mut random, prime) = (Context::new(), Random::new(1), Primes::default().next().unwrap());
        for (size, runs) in
            [(4, [2, 1, 1]), (12, [3, 1, 1]), (12, [12, 2, 1]), (24, [4, 2, 1]), (30, [5, 5, 1]), (14, [4, 1, 2])]
        {
            let without =
                |root| (0..size).filter(|&r| r != root).fold(vec![1], |f, r| product(prime, &f, &[prime.neg(r), 1]));
            let mut combination = |run: u32, is_random: bool| {
                let (mut sum, mut value) = (Vec::new(), 1);
                for root in 0..size {
                    value = if is_random && root % run == 0 { random.below(prime.get().into()) as u32 } else { value };
                    add_shifted(prime, &mut sum, value, 0, &without(root));
                }
                sum
            };
            let (numerators, denominator) = (runs.map(|run| combination(run, true)), combination(1, false));
            let point = Residues::new(prime, &without(size)).point(&numerators, &denominator, &cx).unwrap().unwrap();
            let expected = levels_by(&point, false, &cx).unwrap();
            assert_eq!(expected.is_some(), size != 14);
            assert_eq!(levels_by(&point, true, &cx).unwrap(), expected);
        }
    }
}
