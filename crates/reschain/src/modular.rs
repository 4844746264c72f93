//! Factors and normal forms over a chain, found modulo primes.
//!
//! Pseudo-division swells algebraic numbers and functions far beyond the size of the result. So the result is
//! sampled modulo several primes, guessed by rational reconstruction, and then proven by one reduction.

use std::sync::OnceLock;

use ctd_poly::internal::{Lifting, Modulus, primes_below};
use ctd_poly::{Context, Error, Int, Poly, Result, Var};

use crate::RegularChain;
use crate::image::{LARGEST_TOWER, PRIME};
use crate::sampler::{MOST_FREE_VARIABLES, Question, Sample, Sampler, Verdict};
use crate::search::within_bounds;

/// A smaller prime field has too few points to interpolate at.
const SMALLEST_FIELD: u64 = 1 << 28;

/// The proven answer to a [`Question`].
#[derive(Clone)]
pub(crate) enum Answer {
    Unit,
    Zero,
    /// The normal form that was asked for.
    Normal(Poly),
    /// A proper factor of one of the equations, in normal form.
    Factor(Poly),
}

/// The primes of all reconstructions. The first few hundred are found only once.
fn primes() -> impl Iterator<Item = Modulus> {
    static BATCHES: [OnceLock<Vec<Modulus>>; 64] = [const { OnceLock::new() }; 64];
    let batch = |i: usize| primes_below(PRIME.get() + 1 - ((i as u64) << 20)).take(4 + 4 * i);
    let kept = (0..BATCHES.len()).flat_map(move |i| BATCHES[i].get_or_init(|| batch(i).collect()).iter().copied());
    kept.chain(primes_below(PRIME.get() - ((BATCHES.len() as u64) << 20)))
}

impl RegularChain {
    /// The equations that the variables of `p` less than `bound` depend on, and the free variables among all those.
    #[doc(hidden)]
    pub fn support(&self, p: &Poly, bound: Var) -> (Self, Vec<Var>) {
        let mut needed: Vec<Var> = p.degrees().map(|(v, _)| v).take_while(|&v| v < bound).collect();
        let (mut equations, mut free) = (Vec::new(), Vec::new());
        while let Some(v) = needed.pop() {
            let Some(equation) = self.equation(v) else {
                free.push(v);
                continue;
            };
            needed.extend(equation.degrees().map(|(w, _)| w).filter(|&w| w < v));
            needed.sort_unstable();
            needed.dedup();
            equations.push(equation);
        }
        let mut part = Self::default();
        equations.into_iter().rev().for_each(|t| part.push(t.clone()));
        (part, free)
    }

    /// The answer for `p`; `None` if it takes more than `budget` evaluations, or the method does not apply.
    ///
    /// For [`Question::Monic`], the main variable of `p` is above the chain and its initial is regular.
    pub(crate) fn answer(&self, question: Question, p: &Poly, budget: usize, cx: &Context) -> Result<Option<Answer>> {
        let bound = p.main_variable().filter(|_| question == Question::Monic).unwrap_or(Var::MAX);
        let (chain, free) = self.support(p, bound);
        let zeros = chain.levels.iter().fold(1_usize, |zeros, level| zeros.saturating_mul(level.degree as usize));
        let small_field = p.field().modulus().is_some_and(|prime| prime.get() < SMALLEST_FIELD);
        let top = p.main_variable().filter(|&v| question == Question::Monic || chain.equation(v).is_some());
        if zeros > LARGEST_TOWER || free.len() > MOST_FREE_VARIABLES || small_field && !free.is_empty() || top.is_none()
        {
            return Ok(None);
        }
        let known =
            within_bounds(cx.cached((chain.equations().cloned().collect::<Vec<_>>(), p.clone(), bound), || {
                let mut sampler = Sampler::new(&chain, p, &free, question, budget, cx);
                Ok(((chain.reconstruct(&mut sampler, p, cx)?, sampler.demand), 4 * p.term_count()))
            }))?;
        // What another branch found with a larger budget must not count, or the threads would decide the result.
        Ok(known.filter(|&(_, demand)| demand <= budget).map(|(answer, _)| answer))
    }

    /// Samples one prime after another, until the answer is proven.
    ///
    /// All but finitely many primes follow the computation over the rationals, so after a change of course
    /// only the later ones are kept.
    fn reconstruct(&self, sampler: &mut Sampler<'_>, p: &Poly, cx: &Context) -> Result<Answer> {
        let (field, mut course) = (p.field(), None::<Sample>);
        let (mut lifting, mut count, mut next_attempt) = (Lifting::new(0), 0, 1);
        for prime in primes().map(|prime| field.modulus().unwrap_or(prime)) {
            let sample = sampler.sample(prime)?;
            let guess = match sample.verdict {
                Verdict::Unit => return Ok(Answer::Unit),
                Verdict::Zero if self.reduce(p, cx)?.is_zero() => return Ok(Answer::Zero),
                Verdict::Zero | Verdict::Unlucky => None,
                Verdict::Monic(v) if field.modulus().is_some() => {
                    Some((v, sample.values.iter().map(|&c| Int::from(c)).collect()))
                }
                Verdict::Monic(v) => {
                    if course
                        .as_ref()
                        .is_none_or(|known| (known.verdict, &known.keys) != (sample.verdict, &sample.keys))
                    {
                        (lifting, count, next_attempt) = (Lifting::new(sample.keys.len()), 0, 1);
                    }
                    lifting.add(prime, &sample.values);
                    count += 1;
                    let is_due = count >= next_attempt;
                    next_attempt = if is_due { count + 1 + count / 4 } else { next_attempt };
                    is_due.then(|| lifting.fractions(cx)).transpose()?.flatten().map(|numerators| (v, numerators))
                }
            };
            if let Some((v, coefficients)) = guess {
                let (guess, equation) = (sampler.poly(self, &sample, v, field, coefficients), self.equation(v));
                tracing::trace!(count, terms = guess.term_count(), "guess");
                let mut divisor = self.below(v);
                divisor.push(guess.clone());
                if guess.main_variable() == Some(v) && divisor.saturation_contains(equation.unwrap_or(p), cx)? {
                    return Ok(if equation.is_some() { Answer::Factor(guess) } else { Answer::Normal(guess) });
                }
            }
            if field.modulus().is_some() {
                break;
            }
            course = Some(sample);
        }
        Err(Error::TooLarge)
    }
}
