//! Short generators for finitely many points that their smallest coordinate tells apart.
//!
//! With `f` the equation of that coordinate, the lexicographic basis gives each other one as a polynomial in it.
//! Kronecker's form gives it as a polynomial over `f'`, whose coefficients are about as short as those of `f`, and
//! shorter than in the basis by a factor near the number of points (Dahan and Schost, 2004).

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Int, Poly, Result};

use crate::engine::Engine;
use crate::fglm::{self, Goal, Walk};
use crate::relations::{common_denominator, over_integers};
use crate::rows::Arithmetic;
use crate::space::Space;
use crate::{Ideal, MonomialOrder};

/// Generators that are triangular or nearly so: Kronecker's form where it exists and pays, and else the
/// lexicographic basis. `None` unless the variables that occur take finitely many values, and not too many.
pub fn triangular_generators(ideal: &Ideal, cx: &Context) -> Result<Option<Vec<Poly>>> {
    if ideal.is_unit() || ideal.is_zero() {
        return Ok(Some(ideal.basis().to_vec()));
    }
    let target = Space::new(ideal.field(), [ideal.basis(), &[]], &MonomialOrder::Lex)?;
    fglm::change_order(ideal.basis(), &target, Goal::Generators, cx)
}

impl<A: Arithmetic> Walk<A> {
    /// Kronecker's form, if the powers of the smallest variable are the standard monomials and `f` is square-free.
    ///
    /// It lies in the ideal, and has as many zeros since `f'` is invertible modulo `f`. So it generates the ideal.
    pub(crate) fn kronecker(&mut self, source: &mut Engine<'_, A>, cx: &Context) -> Result<Option<Vec<Poly>>> {
        let space = source.table.space;
        if !A::SWELLS || self.standard.vectors.len() < cx.policy().many_points || !self.is_in_shape {
            return Ok(None);
        }
        let (field, z) = (space.field, space.variables[0]);
        let in_z = |c: &[Int]| {
            Poly::from_dense(field, z, &c.iter().map(|c| Poly::constant(field, c.clone())).collect::<Vec<_>>())
        };
        let weights = over_integers::<A>(&self.standard.vectors, &self.leading.vectors[..1], cx)?.swap_remove(0);
        let f = in_z(&weights);
        let slope = f.derivative(z);
        if !f.gcd(&slope, cx)?.is_constant() {
            return Ok(None);
        }
        let (denominator, scales) = common_denominator(self.standard.vectors.iter(), cx)?;
        let mut rest = Poly::zero(field);
        for (k, (power, scale)) in (1..).zip(self.remainders.iter().zip(scales)) {
            cx.check()?;
            let factor = &(&weights[k] * &Int::from(k as u64)) * &scale;
            rest = &rest + &source.export(&power.monomials, &power.coefficients).scale(&factor);
        }
        let (rest, mut products) = (source.import(&rest, cx)?, Vec::new());
        for place in 1..space.variables.len() {
            let variable = source.table.of_place(Some(place))?;
            let lead = source.table.product(rest.lead(), variable)?;
            let (denominator, product) = source.remainder(&rest, lead, source.arithmetic.import(&denominator), cx)?;
            products.push(self.columns.vector::<A>(&product, &denominator));
        }
        let mut generators = vec![f.normalized()];
        for (&x, weights) in space.variables[1..].iter().zip(over_integers::<A>(&self.standard.vectors, &products, cx)?)
        {
            let (numerator, own) = weights.split_at(weights.len() - 1);
            generators
                .push((&Poly::variable(field, x).mul(&slope, cx)?.scale(&own[0]) + &in_z(numerator)).normalized());
        }
        Ok(Some(generators))
    }
}
