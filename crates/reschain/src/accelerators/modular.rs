//! Factors and normal forms over a chain, found modulo primes.
//!
//! Pseudo-division swells algebraic numbers and functions far beyond the size of the result. So the result is
//! sampled modulo several primes, guessed by rational reconstruction, and then proven by one reduction.

use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Lifting, word_primes};
use ctd_poly::{Context, Error, Int, Poly, Result, Var};

use crate::RegularChain;
use crate::accelerators::bounds::within_bounds;
use crate::accelerators::image::LARGEST_TOWER;
use crate::accelerators::sampler::{MOST_FREE_VARIABLES, Question, Sample, Sampler, Verdict};
use crate::values::chain::size;

/// A smaller prime field has too few points to interpolate at.
const SMALLEST_FIELD: u64 = 1 << 28;
/// The sampler is dense in the free variables and in that of a normal form, and so takes no higher degree in them.
const HIGHEST_DEGREE: u32 = 1 << 16;
/// Over finitely many points a normal form may always take this many primes, for numbers of 150 digits,
const FEW_PRIMES: usize = 16;
/// or else this many for each word of a coefficient, which makes it about twice as large as what it is made from.
const PRIMES_PER_WORD: usize = 4;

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

impl RegularChain {
    /// The equations that the variables of `p` less than `bound` depend on, and the free variables among all those;
    /// `None` if they have too many zeros for a tower.
    pub(crate) fn support(&self, p: &Poly, bound: Var) -> Option<(Vec<&Poly>, Vec<Var>)> {
        let mut needed: Vec<Var> = p.degrees().map(|(v, _)| v).take_while(|&v| v < bound).collect();
        let (mut equations, mut free, mut zeros) = (Vec::new(), Vec::new(), 1);
        while let Some(v) = needed.pop() {
            let Some(equation) = self.equation(v) else {
                free.push(v);
                continue;
            };
            zeros = Some(zeros * equation.degree(v) as usize).filter(|&zeros| zeros <= LARGEST_TOWER)?;
            needed.extend(equation.degrees().map(|(w, _)| w).filter(|&w| w < v));
            needed.sort_unstable();
            needed.dedup();
            equations.push(equation);
        }
        Some((equations, free))
    }

    /// Whether the variables of `p` less than `bound` are seen to depend on no free variable less than `floor`.
    pub(crate) fn is_finite_below(&self, p: &Poly, bound: Var, floor: Var) -> bool {
        self.support(p, bound).is_some_and(|(_, free)| free.iter().all(|&v| v >= floor))
    }

    /// Whether the variables of `p` less than `bound` are seen to take finitely many values.
    pub(crate) fn is_finite(&self, p: &Poly, bound: Var) -> bool {
        self.is_finite_below(p, bound, Var::MAX)
    }

    /// The answer for `p`; `None` if it takes more than `budget` evaluations, or the method does not apply.
    ///
    /// For [`Question::Monic`], the main variable of `p` is above the chain and its initial is regular. Over
    /// finitely many points, a normal form that would be much larger than `p` is not found.
    pub(crate) fn answer(&self, question: Question, p: &Poly, budget: usize, cx: &Context) -> Result<Option<Answer>> {
        let bound = p.main_variable().filter(|_| question == Question::Monic).unwrap_or(Var::MAX);
        let Some((equations, free)) = self.support(p, bound) else { return Ok(None) };
        let mut chain = Self::default();
        equations.into_iter().rev().for_each(|t| chain.push(t.clone()));
        let small_field = p.field().modulus().is_some_and(|prime| prime.get() < SMALLEST_FIELD);
        let top = p.main_variable().filter(|&v| question == Question::Monic || chain.equation(v).is_some());
        let is_high = |&v: &Var| chain.equations().chain([p]).any(|t| t.degree(v) > HIGHEST_DEGREE);
        let is_large = free.len() > MOST_FREE_VARIABLES || free.iter().chain([&bound]).any(is_high);
        if is_large || small_field && !free.is_empty() || top.is_none() {
            return Ok(None);
        }
        let is_capped = question == Question::Monic && free.is_empty();
        let budget = if is_capped { budget.min(chain.affordable_primes(p)) } else { budget };
        cx.cached((chain.equations().cloned().collect::<Vec<_>>(), p.clone(), bound, budget), |cx| {
            let mut sampler = Sampler::new(&chain, p, &free, question, budget);
            Ok((within_bounds(chain.reconstruct(&mut sampler, p, cx))?, 4 * p.term_count()))
        })
    }

    /// The primes within which the normal form of `p` is not much larger than `p`, for the chain of its support.
    fn affordable_primes(&self, p: &Poly) -> usize {
        let given: usize = self.equations().chain([p]).map(size).sum();
        FEW_PRIMES.max(PRIMES_PER_WORD * given / (self.degree() * p.main_degree() as usize).max(1))
    }

    /// Samples one prime after another, until the answer is proven.
    ///
    /// All but finitely many primes follow the computation over the rationals, so after a change of course
    /// only the later ones are kept.
    fn reconstruct(&self, sampler: &mut Sampler, p: &Poly, cx: &Context) -> Result<Answer> {
        let (field, mut course) = (p.field(), None::<Sample>);
        let (mut lifting, mut count, mut next_attempt) = (Lifting::new(0), 0, 1);
        // Over a prime field with nothing to interpolate, the sample is the answer itself.
        let is_exact = field.modulus().is_some() && sampler.is_single_point();
        for prime in word_primes().map(|prime| field.modulus().unwrap_or(prime)) {
            let sample = sampler.sample(prime, cx)?;
            let guess = match sample.verdict {
                Verdict::Unit => return Ok(Answer::Unit),
                Verdict::Zero if is_exact || self.reduce(p, cx)?.is_zero() => return Ok(Answer::Zero),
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
                    cx.charge(10 * count * sample.values.len())?;
                    lifting.add(prime, &sample.values);
                    count += 1;
                    let is_due = count >= next_attempt;
                    next_attempt = if is_due { count + 1 + count / 4 } else { next_attempt };
                    is_due.then(|| lifting.fractions(cx)).transpose()?.flatten().map(|numerators| (v, numerators))
                }
            };
            if let Some((v, coefficients)) = guess {
                let (guess, equation) = (sampler.poly(self, &sample, v, field, coefficients), self.equation(v));
                let mut divisor = self.below(v);
                divisor.push(guess.clone());
                if guess.main_variable() == Some(v)
                    && (is_exact || divisor.saturation_contains(equation.unwrap_or(p), cx)?)
                {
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
