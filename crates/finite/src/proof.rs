//! The proof that no solution is missing.
//!
//! Let the equations modulo `p` leave a quotient of dimension at most `D`, as they do wherever the trace replays.
//! Then at most `D` solutions, with their multiplicities, are integral at `p`, and none of those lies on a curve. So
//! once solutions of total multiplicity `D` are known, a further one would make some solution infinite modulo every
//! such prime. That is ruled out in one of these ways:
//!
//! - The forms of highest degree have no common zero modulo one such prime.
//! - Each of the primes would add its logarithm to the total height, and together they exceed the bound on that.
//! - The equations are as many as the variables, and `D` is their mixed volume. A map has no further point, isolated or
//!   not, in a fibre whose isolated points reach its degree. This needs some known points, which are integral at such a
//!   prime and so isolated: a map of degree 0 has no isolated point, and may have curves in any fibre.
//! - A Gröbner basis over the rationals has the degree `D`.

use ctd_ideal::Ideal;
use ctd_poly::internal::Terms;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Int, Poly, Result};

use crate::component::Component;
use crate::f4::{Learner, Trace};
use crate::height::{self, length};
use crate::image::Image;
use crate::volume::mixed_volume;
use crate::word::{Primes, Residues};

/// The primes between two looks at whether they agree with the trace.
const BATCH: usize = 256;

/// The claim that a system has no more solutions than its image.
pub(crate) struct Count<'a> {
    image: &'a Image,
    /// The bits of the primes for which the trace has been replayed.
    covered: f64,
    /// The bound on the total height.
    pub(crate) height: f64,
}

impl<'a> Count<'a> {
    pub(crate) fn new(image: &'a Image, covered: f64, cx: &Context) -> Result<Self> {
        Ok(Self { image, covered, height: height::bound(&image.equations, image.basis.variables, cx)? })
    }

    /// Whether the claim holds, given the `known` solutions. `false` may also mean that the trace is of a special prime.
    pub(crate) fn is_proven(&self, known: Option<&Component>, primes: &mut Primes, cx: &Context) -> Result<bool> {
        let Image { equations, basis, staircase } = self.image;
        if self.covered > self.height || !basis.has_fallen || self.lacks_infinity(cx)? {
            return Ok(true);
        }
        let cost = (self.height - self.covered) / Primes::BITS * (basis.trace.cost() + 3000) as f64;
        tracing::debug!(self.height, self.covered, cost, "counting");
        if let Some(known) = known
            && equations.len() == basis.variables
            && known.point(basis.prime, cx)?.is_some()
            && cx.attempt((cost / 2.0) as u64, |cx| mixed_volume(equations, cx))? == Some(Some(staircase.len() as u64))
        {
            return Ok(true);
        }
        let share = if self.height < Primes::MOST_BITS { cx.policy().exact_share } else { u64::MAX };
        let degree = |cx: &Context| Ideal::new(Field::RATIONALS, equations, cx)?.degree(basis.variables, cx);
        if let Some(degree) = cx.attempt((cost / 100.0 * share as f64) as u64, degree)? {
            return Ok(degree == Some(Int::from(staircase.len() as u64)));
        }
        let mut covered = self.covered;
        while covered <= self.height {
            let batch = primes.covering(self.height - covered, BATCH)?;
            let bits = cx.map_if(false, &batch, |&prime, cx| {
                Ok(basis.trace.replay(Trace::start(equations, prime), prime, cx)?.map(|_| prime.bits()))
            })?;
            if 2 * bits.iter().flatten().count() < bits.len() {
                return Ok(false);
            }
            covered += bits.iter().flatten().sum::<f64>();
        }
        Ok(true)
    }

    /// Whether the forms of highest degree have no common zero. A run in which no degree falls shows the same.
    fn lacks_infinity(&self, cx: &Context) -> Result<bool> {
        let Image { equations, basis, staircase } = self.image;
        let bezout = || equations.iter().map(|p| p.total_degree() as f64).product::<f64>();
        if equations.len() == basis.variables {
            // Bézout's theorem counts those at infinity too.
            return Ok(bezout() == staircase.len() as f64);
        }
        let top = |p: &Poly| {
            let degree = p.total_degree();
            let mut form = Terms::new(p.field(), basis.variables, degree as u32);
            p.terms()
                .filter(|t| t.total_degree() == degree)
                .for_each(|t| form.push(t.exponents(), t.coefficient().clone()));
            form.finish()
        };
        Ok(Learner::new(&equations.iter().map(top).collect::<Vec<_>>(), basis.variables, basis.prime, cx)?.is_finite())
    }

    /// The bits of images that prove a candidate without a substitution, if any do.
    ///
    /// With as many equations as variables and no fall of degree, every image has Bézout's number of solutions and is
    /// that of the true form. Its numbers are derivatives of the Chow form, and so bounded by the height. Two rows of
    /// fractions that agree modulo more than their cross products are equal.
    pub(crate) fn determining_bits(&self, candidate: &Component) -> Option<f64> {
        let Image { equations, basis, staircase } = self.image;
        let bezout = equations.iter().map(|p| p.total_degree() as f64).product::<f64>();
        let (degree, form) = (candidate.degree() as f64, candidate.form.iter().map(|c| c.unsigned_abs() as f64));
        let is_general = equations.len() == basis.variables
            && !basis.has_fallen
            && staircase.len() as f64 == bezout
            && degree == bezout;
        let truth = self.height + degree * (1.0 + form.sum::<f64>()).log2() + degree.log2();
        let own = candidate.numerators.iter().map(length).fold(length(&candidate.scaled), f64::max);
        // Each row times the denominator of the other.
        is_general.then(|| (self.height + own).max(truth + length(candidate.scaled.last())) + 2.0)
    }

    /// Whether the candidate is the image modulo further primes with so many bits, where it has Bézout's number of
    /// points. At a prime that replays, so many distinct solutions are all, and need not be found again.
    pub(crate) fn confirms(
        &self,
        candidate: &Component,
        mut bits: f64,
        primes: &mut Primes,
        cx: &Context,
    ) -> Result<bool> {
        let Image { equations, basis, .. } = self.image;
        while bits > 0.0 {
            let batch = primes.covering(bits, BATCH)?;
            let agreeing = cx.map_if(false, &batch, |&prime, cx| {
                let Some(mut point) = candidate.point(prime, cx)? else { return Ok(None) };
                let replays = basis.trace.replay(Trace::start(equations, prime), prime, cx)?.is_some();
                Ok((replays && point.satisfies(equations, cx)?).then(|| prime.bits()))
            })?;
            if 2 * agreeing.iter().flatten().count() < agreeing.len() {
                return Ok(false);
            }
            bits -= agreeing.iter().flatten().sum::<f64>();
        }
        candidate.is_faithful(cx)
    }

    /// The nanoseconds of one prime in [`confirms`](Self::confirms), about.
    pub(crate) fn confirming_cost(&self, candidate: &Component) -> f64 {
        self.image.basis.trace.cost() as f64
            + self.image.equations.iter().map(|p| value_cost(p, candidate)).sum::<f64>()
    }

    /// The nanoseconds of a substitution for each bit of a prime, about.
    pub(crate) fn substitution_cost(&self, candidate: &Component) -> f64 {
        self.image.equations.iter().map(|p| candidate.proof_bits(p) * value_cost(p, candidate)).sum()
    }
}

/// The nanoseconds of the value of `p` at the points modulo a prime, about.
fn value_cost(p: &Poly, points: &Component) -> f64 {
    let products = 4.0 + (p.term_count() as f64).sqrt() + p.total_degree() as f64;
    products * 2.0 * Residues::cost(points.degree()) as f64
}
