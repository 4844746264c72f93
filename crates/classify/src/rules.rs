//! The generic count by the signs of Hermite's minors, with no decomposition (Le and Safey El Din, 2022).
//!
//! The number of real solutions is the signature of Hermite's matrix. By Jacobi's rule, that is its size less twice the
//! changes of sign among its leading principal minors. Which patterns of signs occur is not known, so a region has a
//! piece for each that would give its number.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;

use ctd_cad::internal::{Facts, Sample};
use ctd_formula::{Atom, Formula, RealPiece, Signs};
use ctd_poly::internal::Random;
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Poly, Result};

use crate::Cell;
use crate::answer::Answer;
use crate::border::Border;
use crate::problem::Problem;

/// With more terms in all its pieces, an answer is of no use.
const MOST_TERMS: usize = 3_000_000;
/// The points that are tried in search of samples.
const TRIES: usize = 3000;

/// A sign, times those of some of the factors.
type Product = (bool, Vec<usize>);

pub(crate) fn generic(problem: &Problem, border: &Border, cx: &Context) -> Result<Option<Answer>> {
    let Some(hermite) = &border.hermite else { return Ok(None) };
    let (mut factors, mut blocks) = (Vec::<Poly>::new(), Vec::new());
    let facts = Facts::of(&problem.domain);
    for minors in hermite.minors(cx)? {
        let mut block: Vec<Product> = Vec::new();
        for minor in minors {
            let found = minor.factor(cx)?;
            let mut product = (found.unit().is_negative(), Vec::new());
            for (p, exponent) in found.factors() {
                match facts.signs(p) & Signs::NONZERO {
                    _ if exponent % 2 == 0 => {}
                    Signs::NONZERO => product.1.push(factors.iter().position(|own| own == p).unwrap_or_else(|| {
                        factors.push(p.clone());
                        factors.len() - 1
                    })),
                    sign => product.0 ^= sign == Signs::NEGATIVE,
                }
            }
            block.push(product);
        }
        blocks.push(block);
    }
    tracing::debug!(factors = ?factors.iter().map(Poly::term_count).collect::<Vec<_>>());
    let terms: usize = factors.iter().map(Poly::term_count).sum();
    if factors.len() >= 24 || terms << factors.len() > MOST_TERMS {
        return Ok(None);
    }
    // A pattern has a bit for each factor that is negative.
    let count = |pattern: usize| {
        let is_negative =
            |(sign, places): &Product| places.iter().fold(*sign, |own, place| own ^ (pattern >> place & 1 == 1));
        let signature = |block: &Vec<Product>| {
            let signs: Vec<bool> = [false].into_iter().chain(block.iter().map(is_negative)).collect();
            signs.windows(2).map(|pair| if pair[0] == pair[1] { 1 } else { -1 }).sum::<i64>()
        };
        let count = u64::try_from(blocks.iter().map(signature).sum::<i64>()).ok()?;
        Some(if problem.is_truth { count.min(1) } else { count })
    };
    let counts: Vec<Option<u64>> = (0..1 << factors.len()).map(count).collect();
    let mut cells = BTreeMap::<Reverse<u64>, Cell>::new();
    for (fixed, pattern, count) in cubes(&counts, factors.len(), cx)? {
        let sign = |place: usize| if pattern >> place & 1 == 1 { Signs::NEGATIVE } else { Signs::POSITIVE };
        let atoms = (0..factors.len())
            .filter(|place| fixed >> place & 1 == 1)
            .map(|place| Atom::new(&factors[place], sign(place)));
        let new = || Cell { may_be_empty: true, ..Cell::new(Vec::new(), count) };
        cells.entry(Reverse(count)).or_insert_with(new).region.push(atoms.collect::<RealPiece>());
    }
    cells.retain(|count, _| count.0 > 0 || !problem.is_truth);
    let mut answer = Answer { cells: cells.into_values().collect(), unsolved: Vec::new() };
    answer.avoid(border.polynomials(), problem, cx)?;
    sample(&mut answer.cells, problem, cx)?;
    Ok(Some(answer))
}

/// Cubes that cover the patterns with a count, each with its fixed bits, their values and its one count.
fn cubes(counts: &[Option<u64>], bits: usize, cx: &Context) -> Result<Vec<(usize, usize, u64)>> {
    let mut cubes: Vec<(usize, usize, u64)> = Vec::new();
    for (pattern, &count) in counts.iter().enumerate() {
        let Some(count) = count.filter(|_| !cubes.iter().any(|&(fixed, own, _)| pattern & fixed == own)) else {
            continue;
        };
        let mut fixed = counts.len() - 1;
        for bit in (0..bits).rev() {
            cx.charge(counts.len())?;
            let wider = fixed ^ 1 << bit;
            let mut inside = counts.iter().enumerate().filter(|&(other, _)| (other ^ pattern) & wider == 0);
            if inside.all(|(_, other)| other.is_none_or(|other| other == count)) {
                fixed = wider;
            }
        }
        cubes.push((fixed, pattern & fixed, count));
    }
    Ok(cubes)
}

/// Gives samples to the cells that seeded points of many sizes fall in.
fn sample(cells: &mut [Cell], problem: &Problem, cx: &Context) -> Result<()> {
    let mut random = Random::new(1);
    let regions: Vec<Formula> = cells.iter().map(|cell| Formula::union(&cell.region)).collect();
    for round in 0..TRIES {
        let (bits, shift) = (2 + (round + 1).ilog2() / 2, random.below(6));
        let mut coordinate = |_| {
            let count = random.below(2 << bits) as i64 - (1 << bits);
            BigRational::new(count.into(), (1_i64 << (u64::from(bits) + shift).saturating_sub(3)).into())
        };
        let point: Vec<BigRational> = (0..problem.parameters).map(&mut coordinate).collect();
        if !problem.domain.holds(&point, cx)? {
            continue;
        }
        let (mut at, mut known) = (Sample::of_fractions(&point, cx)?, BTreeMap::<Poly, Ordering>::new());
        for (cell, region) in cells.iter_mut().zip(&regions).filter(|(cell, _)| cell.may_be_empty) {
            let holds = region.evaluate(|atom| {
                if !known.contains_key(atom.polynomial()) {
                    known.insert(atom.polynomial().clone(), at.sign_of(atom.polynomial(), cx)?);
                }
                Ok(atom.signs().contains(known[atom.polynomial()]))
            })?;
            if holds {
                (cell.sample, cell.may_be_empty) = (Some(point.clone()), false);
            }
        }
    }
    Ok(())
}
