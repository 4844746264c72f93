//! New ideals from old.

use std::slice::from_ref;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Poly, Result, Var};

use crate::Ideal;
use crate::MonomialOrder::Grevlex;
use crate::basis::Task;
use crate::space::{Space, check_field};

/// A variable above all that occur.
pub(crate) fn unused_variable<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Var {
    polys.into_iter().filter_map(Poly::main_variable).max().map_or(0, |v| v + 1)
}

/// Rabinowitsch's `t * h - 1` for each polynomial `h`, with new variables `t` from `first` up.
pub(crate) fn inverses(polys: &[Poly], first: Var, cx: &Context) -> Result<Vec<Poly>> {
    let inverse = |(h, t): (&Poly, Var)| Ok(&h.mul(&Poly::variable(h.field(), t), cx)? - &Poly::one(h.field()));
    polys.iter().zip(first..).map(inverse).collect()
}

/// What is free of the variables to `drop` in the ideal of `generators` and of the basis `known`, which has none.
fn eliminate(
    field: Field,
    known: &[Poly],
    generators: &[Poly],
    drop: impl Fn(Var) -> bool,
    cx: &Context,
) -> Result<Ideal> {
    let space = Space::with_blocks(field, [known, generators], |v| usize::from(drop(v)))?;
    let places = space.variables.partition_point(|&v| !drop(v));
    Ok(Ideal::of_basis(field, Task { space: &space, known, generators, places }.solve(cx)?))
}

impl Ideal {
    /// The ideal of this one and `generators`.
    pub fn extend(&self, generators: &[Poly], cx: &Context) -> Result<Self> {
        let space = Space::new(self.field(), [self.basis(), generators], &Grevlex)?;
        Ok(Self::of_basis(self.field(), Task::whole(&space, self.basis(), generators).solve(cx)?))
    }

    /// The sum, whose zeros are those common to both.
    pub fn sum(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.check_peer(other)?;
        let (large, small) = if self.basis().len() < other.basis().len() { (other, self) } else { (self, other) };
        if small.is_zero() || large == small { Ok(large.clone()) } else { large.extend(small.basis(), cx) }
    }

    /// The intersection, whose zeros are those of either.
    pub fn intersection(&self, other: &Self, cx: &Context) -> Result<Self> {
        for (large, small) in [(self, other), (other, self)] {
            if large.contains_ideal(small, cx)? {
                return Ok(small.clone());
            }
        }
        let (field, t) = (self.field(), unused_variable(self.basis().iter().chain(other.basis())));
        let weights = [Poly::variable(field, t), &Poly::variable(field, t) - &Poly::one(field)];
        let parts = [self, other].into_iter().zip(&weights);
        let generators = parts.flat_map(|(ideal, weight)| ideal.basis().iter().map(|g| g.mul(weight, cx)));
        let generators = generators.collect::<Result<Vec<_>>>()?;
        eliminate(field, &[], &generators, |v| v == t, cx)
    }

    /// The elements in which none of `variables` occurs. The other variables keep their numbers.
    pub fn eliminate(&self, variables: &[Var], cx: &Context) -> Result<Self> {
        if self.basis().iter().all(|g| variables.iter().all(|&v| g.degree(v) == 0)) {
            return Ok(self.clone());
        }
        eliminate(self.field(), &[], self.basis(), |v| variables.contains(&v), cx)
    }

    /// `I : h^∞` for the product `h` of `factors`: the polynomials that a power of `h` multiplies into the ideal.
    ///
    /// Its zeros are the closure of the zeros of the ideal where `h` is not 0. Small factors are faster than
    /// their product.
    pub fn saturate(&self, factors: &[Poly], cx: &Context) -> Result<Self> {
        check_field(self.field(), factors)?;
        let mut ideal = self.clone();
        for factor in factors {
            let rest = ideal.normal_form(factor, cx)?.0;
            if rest.is_zero() {
                return Ok(Self::unit(self.field()));
            }
            if !rest.is_constant() && !ideal.is_zero() {
                let h = if rest.term_count() <= factor.term_count() { &rest } else { factor };
                let t = unused_variable(ideal.basis().iter().chain([h]));
                let inverse = inverses(from_ref(h), t, cx)?;
                ideal = eliminate(self.field(), ideal.basis(), &inverse, |v| v == t, cx)?;
            }
        }
        Ok(ideal)
    }

    /// `I : J^∞`, whose zeros are the closure of the zeros of this ideal outside those of `other`.
    pub fn saturate_by_ideal(&self, other: &Self, cx: &Context) -> Result<Self> {
        self.intersect_over(other, |g| self.saturate(from_ref(g), cx), cx)
    }

    /// `I : J`: the polynomials that multiply all of `other` into this ideal.
    pub fn quotient(&self, other: &Self, cx: &Context) -> Result<Self> {
        let by_element = |g: &Poly| {
            // The saturation is cheaper, contains the quotient, and is often equal to it.
            let saturation = self.saturate(from_ref(g), cx)?;
            let products: Result<Vec<Poly>> = saturation.basis().iter().map(|p| p.mul(g, cx)).collect();
            if saturation == *self || self.contains_all(&products?, cx)? {
                return Ok(saturation);
            }
            let multiples = self.intersection(&Self::of_basis(self.field(), vec![g.clone()]), cx)?;
            let quotients: Result<Vec<Poly>> = multiples.basis().iter().map(|p| p.divide_exactly(g, cx)).collect();
            Self::new(self.field(), &quotients?, cx)
        };
        self.intersect_over(other, by_element, cx)
    }

    /// The intersection of `part(g)` over the basis of `other`, where each part contains this ideal.
    fn intersect_over(&self, other: &Self, part: impl Fn(&Poly) -> Result<Self>, cx: &Context) -> Result<Self> {
        self.check_peer(other)?;
        let mut common = Self::unit(self.field());
        for g in other.basis() {
            if common != *self {
                common = common.intersection(&part(g)?, cx)?;
            }
        }
        Ok(common)
    }
}
