//! The generic fibre of an ideal over independent variables: a finite algebra over their rational functions.

use ctd_ideal::{Ideal, MonomialOrder, groebner_basis};
use ctd_poly::internal::Random;
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Error, Field, Int, Poly, Result, Var};

use crate::minimal_polynomial::minimal_polynomial;
use crate::variety::{any, width};

const Q: Field = Field::RATIONALS;

/// Coordinates of trial points start below this bound. Smaller ones are too often special.
const POINT_RANGE: u64 = 64;

/// A renumbering of the variables that occur, in which the independent ones come first.
#[derive(Clone)]
struct Frame {
    /// The old number of each variable.
    old: Vec<Var>,
    /// The new number of each variable.
    new: Vec<Var>,
    free: usize,
}

impl Frame {
    fn new(ideal: &Ideal, cx: &Context) -> Result<Self> {
        let free = ideal.independent_variables(width(ideal), cx)?.unwrap_or_default();
        let mut old: Vec<Var> = ideal.basis().iter().flat_map(Poly::degrees).map(|(v, _)| v).collect();
        old.sort_by_key(|v| (free.binary_search(v).is_err(), *v));
        old.dedup();
        let mut new = vec![0; width(ideal)];
        for (place, &v) in old.iter().enumerate() {
            new[v] = place;
        }
        Ok(Self { free: old.partition_point(|v| free.contains(v)), old, new })
    }

    fn basis_of(&self, ideal: &Ideal) -> Vec<Poly> {
        ideal.basis().iter().map(|g| g.rename(|v| self.new[v])).collect()
    }
}

/// The extension of an ideal to the rational functions in a largest set of independent variables.
pub(crate) struct Fibre {
    frame: Frame,
    /// Elements of the ideal, in the frame's numbers, that are a minimal Gröbner basis of the extension.
    basis: Vec<Poly>,
    /// Their leading coefficients, which are polynomials in the independent variables.
    initials: Vec<Poly>,
    /// Whether the dimension of the algebra is 1.
    is_rational: bool,
}

/// What the minimal polynomial of an element tells of an algebra.
enum Verdict {
    Field,
    /// The product of the factors, none of them 0, is nilpotent.
    Splits {
        factors: Vec<Poly>,
        /// Whether the product is 0.
        is_square_free: bool,
        /// Whether the element generates the algebra.
        is_primitive: bool,
    },
}

impl Fibre {
    /// The fibre of an ideal that is not the unit ideal.
    pub(crate) fn of(ideal: &Ideal, cx: &Context) -> Result<Self> {
        Self::in_frame(ideal, Frame::new(ideal, cx)?, cx)
    }

    fn in_frame(ideal: &Ideal, frame: Frame, cx: &Context) -> Result<Self> {
        let order = MonomialOrder::Blocks(vec![frame.free]);
        let mut elements = frame.basis_of(ideal);
        if frame.free > 0 {
            elements = groebner_basis(&elements, &order, cx)?;
        }
        // The leading monomials rise, so a divisor comes before its multiples, and with the least coefficient.
        let (mut basis, mut initials, mut leads) = (Vec::new(), Vec::new(), Vec::<Vec<(Var, u32)>>::new());
        for g in &elements {
            let Some(lead) = order.leading_term(g) else { continue };
            if !leads.iter().any(|known| known.iter().all(|&(v, e)| e <= lead.exponent(v))) {
                let bound = frame.free..frame.old.len();
                initials.push(bound.fold(g.clone(), |c, v| c.coefficient(v, lead.exponent(v))));
                leads.push(lead.exponents().filter(|&(v, _)| v >= frame.free).collect());
                basis.push(g.clone());
            }
        }
        let is_rational = leads.iter().all(|lead| matches!(lead[..], [(_, 1)]));
        Ok(Self { frame, basis, initials, is_rational })
    }

    /// Irreducible polynomials such that saturating the ideal by them gives the contraction of the fibre.
    pub(crate) fn denominators(&self, cx: &Context) -> Result<Vec<Poly>> {
        let mut factors = Vec::new();
        for initial in &self.initials {
            factors.extend(initial.factor(cx)?.distinct().map(|f| f.rename(|v| self.frame.old[v])));
        }
        factors.sort_by_cached_key(|f| (f.total_degree(), f.term_count(), f.clone()));
        factors.dedup();
        Ok(factors)
    }

    /// The minimal primes of `contraction`, the ideal saturated by the [`denominators`](Self::denominators).
    pub(crate) fn primes(self, contraction: Ideal, cx: &Context) -> Result<Vec<Ideal>> {
        let (mut pending, mut primes) = (vec![(self, contraction)], Vec::new());
        while let Some((fibre, ideal)) = pending.pop() {
            let Verdict::Splits { factors, is_square_free, is_primitive } = fibre.examine(&ideal, cx)? else {
                primes.push(ideal);
                continue;
            };
            for i in 0..factors.len() {
                let part = match fibre.frame.free {
                    // Adding the factor would bring in the points where it meets the other components.
                    1.. if is_square_free => ideal.saturate(&[&factors[..i], &factors[i + 1..]].concat(), cx)?,
                    _ => ideal.extend(&factors[i..=i], cx)?,
                };
                if is_square_free && is_primitive {
                    primes.push(part);
                    continue;
                }
                let fibre = Self::in_frame(&part, fibre.frame.clone(), cx)?;
                let contraction = if is_square_free { part } else { part.saturate(&fibre.denominators(cx)?, cx)? };
                pending.push((fibre, contraction));
            }
        }
        Ok(primes)
    }

    /// Proves that the algebra is a field, or splits it.
    ///
    /// Where no initial vanishes the algebra is a free module, so characteristic polynomials specialize, and one
    /// that is irreducible at a point is irreducible. For a field, most points and linear forms show this, by
    /// Hilbert's irreducibility theorem. For any other algebra, most forms have a reducible minimal polynomial.
    fn examine(&self, contraction: &Ideal, cx: &Context) -> Result<Verdict> {
        if self.is_rational {
            return Ok(Verdict::Field);
        }
        let (free, count) = (self.frame.free, self.frame.old.len());
        // A variable that leads an element is a combination of the others.
        let order = MonomialOrder::Blocks(vec![free]);
        let leads = self.basis.iter().filter_map(|g| order.leading_term(g));
        let occurring: Vec<Var> = leads
            .filter(|lead| (free..count).map(|v| u64::from(lead.exponent(v))).sum::<u64>() > 1)
            .flat_map(|lead| lead.exponents().map(|(v, _)| v))
            .collect();
        let generators: Vec<Poly> = (free..count).filter(|v| occurring.contains(v)).map(variable).collect();
        let (mut random, mut round) = (Random::new(0), 0);
        loop {
            let special = self.specialize(&mut random, cx)?;
            let degree = special.degree(count, cx)?.ok_or(Error::Internal("a special fibre is infinite"))?;
            let generates = |minimal: &Poly| Int::from(u64::from(minimal.main_degree())) == degree;
            // Single variables have the smallest minimal polynomials.
            let forms =
                if round == 0 { generators.clone() } else { vec![combination(&generators, round, &mut random)] };
            for form in &forms {
                let minimal = minimal_polynomial(&special, form, cx)?;
                let factorization = minimal.factor(cx)?;
                if let [(_, 1)] = factorization.factors() {
                    if generates(&minimal) {
                        return Ok(Verdict::Field);
                    }
                    continue;
                }
                let eliminant = if free == 0 { minimal } else { self.eliminant(contraction, form, cx)? };
                let factorization = eliminant.factor(cx)?;
                if !matches!(factorization.factors(), [(_, 1)]) {
                    let at_form =
                        |(f, _): &(Poly, u32)| Ok(f.substitute(free, form, cx)?.rename(|v| self.frame.old[v]));
                    return Ok(Verdict::Splits {
                        factors: factorization.factors().iter().map(at_form).collect::<Result<_>>()?,
                        is_square_free: factorization.factors().iter().all(|&(_, multiplicity)| multiplicity == 1),
                        is_primitive: generates(&eliminant),
                    });
                }
            }
            round += 1;
        }
    }

    /// The fibre above a random point at which no initial vanishes, moved above the origin.
    fn specialize(&self, random: &mut Random, cx: &Context) -> Result<Ideal> {
        let mut range = POINT_RANGE;
        loop {
            // The range is drawn too, so that no finite set of bad points can hold the search for ever.
            range = range.saturating_mul(1 + u64::from(random.word().trailing_zeros()));
            let values: Vec<u64> = (0..self.frame.free).map(|_| 2 + random.below(range)).collect();
            let point: Vec<_> = values.iter().map(|&c| BigRational::from_integer(c.into())).enumerate().collect();
            if !any(&self.initials, |h| Ok(h.specialize(&point, cx)?.is_zero()))? {
                let origin = (0..self.frame.free).map(|v| Ok(variable(v)));
                let equations = self.basis.iter().map(|g| g.specialize(&point, cx)).chain(origin);
                return Ideal::new(Q, &equations.collect::<Result<Vec<_>>>()?, cx);
            }
        }
    }

    /// The minimal polynomial of `form`, in the variable after the independent ones.
    ///
    /// All components of the contraction project to hypersurfaces that dominate the independent variables, so the
    /// elimination ideal is principal, and its generator has no content.
    fn eliminant(&self, contraction: &Ideal, form: &Poly, cx: &Context) -> Result<Poly> {
        let z = self.frame.free;
        let shift = |p: &Poly| p.rename(|v| v + usize::from(v >= z));
        let mut graph: Vec<Poly> = self.frame.basis_of(contraction).iter().map(shift).collect();
        graph.push(&shift(form) - &variable(z));
        let first = groebner_basis(&graph, &MonomialOrder::Blocks(vec![z + 1]), cx)?.into_iter().next();
        first.filter(|g| g.main_variable() == Some(z)).ok_or(Error::Internal("an element is not algebraic"))
    }
}

fn variable(v: Var) -> Poly {
    Poly::variable(Q, v)
}

/// A linear form whose coefficients grow with the `round`.
fn combination(generators: &[Poly], round: u64, random: &mut Random) -> Poly {
    let terms = generators.iter().map(|g| g.scale(&Int::from(1 + random.below(4 * round))));
    terms.fold(Poly::zero(Q), |sum, term| &sum + &term)
}
