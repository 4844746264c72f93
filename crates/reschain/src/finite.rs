//! Chains with finitely many zeros, computed modulo primes.
//!
//! Pseudo-division swells the coefficients of algebraic numbers far beyond those of the result. So the result is
//! found modulo several primes, guessed by rational reconstruction, and then proven by one reduction.

use std::sync::OnceLock;

use ctd_poly::internal::{Builder, Lifting, Modulus, primes_below};
use ctd_poly::{Context, Error, Field, Int, Poly, Result, Var};

use crate::image::{Image, LARGEST_TOWER, PRIME, evaluate, monic};
use crate::probe::Probe;
use crate::tower::{Element, Obstacle, Tower};
use crate::{RegularChain, Search};

/// Modulo one prime, a monic polynomial in `variable` over the storeys of a tower below it.
struct Residues {
    variable: Var,
    storeys: Vec<(Var, usize)>,
    coefficients: Vec<Element>,
}

/// What a question about a finite chain comes to.
enum Outcome<T> {
    Unit,
    Zero,
    /// The polynomial that was asked for.
    Monic(T),
    /// A factor of one of the equations.
    Factor(T),
}

/// The primes of all reconstructions. The first few hundred are found only once.
fn primes() -> impl Iterator<Item = Modulus> {
    static BATCHES: [OnceLock<Vec<Modulus>>; 64] = [const { OnceLock::new() }; 64];
    let batch = |i: usize| primes_below(PRIME.get() + 1 - ((i as u64) << 20)).take(4 + 4 * i);
    let kept = (0..BATCHES.len()).flat_map(move |i| BATCHES[i].get_or_init(|| batch(i).collect()).iter().copied());
    kept.chain(primes_below(PRIME.get() - ((BATCHES.len() as u64) << 20)))
}

impl RegularChain {
    /// The equations that the variables of `p` less than `bound` depend on, if none of those variables is free.
    pub(crate) fn finite_part(&self, p: &Poly, bound: Var) -> Option<Self> {
        let mut needed: Vec<Var> = p.degrees().map(|(v, _)| v).take_while(|&v| v < bound).collect();
        let mut equations = Vec::new();
        while let Some(v) = needed.pop() {
            let equation = self.equation(v)?;
            needed.extend(equation.degrees().map(|(w, _)| w).filter(|&w| w < v));
            needed.sort_unstable();
            needed.dedup();
            equations.push(equation);
        }
        let mut part = Self::default();
        equations.into_iter().rev().for_each(|t| part.push(t.clone()));
        Some(part)
    }

    /// Whether a chain without free variables has few enough zeros for the methods here.
    pub(crate) fn fits_tower(&self) -> bool {
        self.levels.iter().fold(1_usize, |zeros, level| zeros.saturating_mul(level.degree as usize)) <= LARGEST_TOWER
    }

    /// [`probe`](Self::probe) for a chain without free variables.
    pub(crate) fn probe_finite(&self, p: &Poly, search: &Search, cx: &Context) -> Result<Probe> {
        let question =
            |tower: &Tower, images: &[Image]| Ok(tower.check_unit(&evaluate(p, tower, images, cx)?).map(|()| None));
        Ok(match self.reconstruct(p, &question, search, cx)? {
            Outcome::Zero => Probe::Zero,
            Outcome::Factor(factor) => Probe::Split(factor),
            Outcome::Unit | Outcome::Monic(_) => Probe::Regular,
        })
    }

    /// The reduced multiple of `p` whose initial is a number, or else a factor at which the chain splits first.
    ///
    /// The chain has no free variables and holds all but the main variable of `p`, whose initial is regular.
    pub(crate) fn normalize(&self, p: &Poly, search: &Search, cx: &Context) -> Result<Result<Poly, Poly>> {
        let question = |tower: &Tower, images: &[Image]| Ok(monic(p, tower, images, cx)?.map(Some));
        match self.reconstruct(p, &question, search, cx)? {
            Outcome::Monic(normal) => Ok(Ok(normal)),
            Outcome::Factor(factor) => Ok(Err(factor)),
            Outcome::Unit | Outcome::Zero => Err(Error::Internal("an initial is not regular")),
        }
    }

    /// Puts a question about `p` to one prime after another, until the answer is proven.
    ///
    /// All but finitely many primes follow the computation over the rationals, so after a change of course
    /// only the later ones are kept.
    fn reconstruct(&self, p: &Poly, question: &Question<'_>, search: &Search, cx: &Context) -> Result<Outcome<Poly>> {
        let field = p.field();
        let (mut course, mut lifting, mut count, mut next_attempt) = (None, Lifting::new(0), 0, 1);
        for prime in field.modulus().into_iter().chain(primes()) {
            cx.check()?;
            let (is_factor, residues) = match self.ask(p, prime, question, cx)? {
                Some(Outcome::Unit) => return Ok(Outcome::Unit),
                Some(Outcome::Zero) if field.modulus().is_some() || self.reduce(p, cx)?.is_zero() => {
                    return Ok(Outcome::Zero);
                }
                None if field.modulus().is_some() => break,
                Some(Outcome::Zero) | None => continue,
                Some(Outcome::Monic(residues)) => (false, residues),
                Some(Outcome::Factor(residues)) => (true, residues),
            };
            let (flat, outcome) = (residues.flat(), if is_factor { Outcome::Factor } else { Outcome::Monic });
            if field.modulus().is_some() {
                return Ok(outcome(residues.poly(field, flat.into_iter().map(Int::from).collect(), Int::ONE)));
            }
            if course.replace((is_factor, residues.variable, flat.len())) != course {
                (lifting, count, next_attempt) = (Lifting::new(flat.len()), 0, 1);
            }
            lifting.add(prime, &flat);
            count += 1;
            if search.terms.is_some_and(|terms| count * flat.len() > 8 * terms) {
                return Err(Error::TooLarge);
            }
            if count < next_attempt {
                continue;
            }
            next_attempt = count + 1 + count / 4;
            let Some((numerators, denominator)) = lifting.fractions(cx)? else { continue };
            let guess = residues.poly(field, numerators, denominator);
            let multiple = if is_factor { self.equation(residues.variable).unwrap_or(p) } else { p };
            if self.below(residues.variable).reduce(&multiple.sparse_remainder(&guess, cx)?, cx)?.is_zero() {
                return Ok(outcome(guess));
            }
        }
        Err(Error::Internal("an initial is not regular"))
    }

    /// The answer modulo one prime; `None` if the prime divides an initial.
    fn ask(
        &self,
        p: &Poly,
        prime: Modulus,
        question: &Question<'_>,
        cx: &Context,
    ) -> Result<Option<Outcome<Residues>>> {
        let (mut tower, mut images) = (Tower::new(prime), Vec::new());
        let residues = |tower: &Tower, variable, coefficients| {
            let storeys = tower.storeys().into_iter().take_while(|&(v, _)| v < variable).collect();
            Residues { variable, storeys, coefficients }
        };
        for level in &self.levels {
            match monic(&level.poly, &tower, &images, cx)? {
                Ok(equation) => images.push(Image::new(&tower, level.variable, equation)),
                Err(Obstacle::Zero) => return Ok(None),
                Err(Obstacle::Factor(v, factor)) => return Ok(Some(Outcome::Factor(residues(&tower, v, factor)))),
            }
            tower = images[images.len() - 1].tower.clone();
        }
        Ok(Some(match question(&tower, &images)? {
            Ok(None) => Outcome::Unit,
            Ok(Some(normal)) => Outcome::Monic(residues(&tower, p.main_variable().unwrap_or(0), normal)),
            Err(Obstacle::Zero) => Outcome::Zero,
            Err(Obstacle::Factor(v, factor)) => Outcome::Factor(residues(&tower, v, factor)),
        }))
    }
}

/// Gives the coefficients of a monic polynomial, or none for a unit, from the images of a chain.
type Question<'a> = dyn Fn(&Tower, &[Image]) -> Result<Result<Option<Vec<Element>>, Obstacle>> + 'a;

impl Residues {
    fn width(&self) -> usize {
        self.storeys.iter().map(|&(_, degree)| degree).product()
    }

    fn flat(&self) -> Vec<u64> {
        let width = self.width();
        self.coefficients.iter().flat_map(|c| (0..width).map(|i| c.get(i).copied().unwrap_or(0))).collect()
    }

    /// The polynomial with these coefficients in the place of the residues.
    fn poly(&self, field: Field, flat: Vec<Int>, lead: Int) -> Poly {
        let mut builder = Builder::new(field, self.variable + 1, flat.len() as u32);
        for (place, coefficient) in flat.into_iter().chain([lead]).enumerate() {
            let mut rest = place;
            let exponents = self.storeys.iter().copied().chain([(self.variable, usize::MAX)]).map(|(v, degree)| {
                let exponent = rest % degree;
                rest /= degree;
                (v, exponent as u32)
            });
            builder.push(exponents, coefficient);
        }
        builder.finish().normalized()
    }
}
