//! The record of a run, and its replay for other coefficients.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Poly, Result};

use super::learn::Learner;
use super::matrix::Matrix;
use super::monomials::Monomial;
use crate::word::{Echelon, Prime};

/// The coefficients of each polynomial, by its number.
pub(crate) type Values = Vec<Vec<u32>>;

/// A matrix of independent rows, and the free columns in which each row of its echelon form has terms.
pub(super) struct Step {
    pub(super) matrix: Matrix,
    pub(super) results: Vec<Vec<u32>>,
}

#[derive(Default)]
pub(crate) struct Trace {
    pub(super) steps: Vec<Step>,
}

impl Trace {
    /// The values of 1 and of the generators.
    pub(crate) fn start(generators: &[Poly], prime: Prime) -> Values {
        let images = generators.iter().map(|p| prime.residues(p.terms().map(|term| term.coefficient())));
        [vec![1]].into_iter().chain(images).collect()
    }

    /// The nanoseconds of a replay, about.
    pub(crate) fn cost(&self) -> usize {
        let echelon = |step: &Step| step.results.len() * (step.results.len() / 8 + 4) * step.matrix.free;
        self.steps.iter().map(|step| step.matrix.cost() + echelon(step) + 1000).sum()
    }

    /// The values of all polynomials from those at the [`start`](Self::start), unless one has another shape.
    pub(crate) fn replay(&self, mut values: Values, prime: Prime, cx: &Context) -> Result<Option<Values>> {
        for Step { matrix, results } in &self.steps {
            let mut echelon = Echelon::new(prime, matrix.free);
            for mut row in matrix.remainders(prime, &values, cx)? {
                if !echelon.insert(&mut row) {
                    return Ok(None);
                }
            }
            for ((pivot, row), columns) in echelon.reduced().into_iter().zip(results) {
                if pivot != columns[0] as usize {
                    return Ok(None);
                }
                let kept: Vec<u32> = columns.iter().map(|&column| row[column as usize - pivot]).collect();
                let terms = |row: &[u32]| row.iter().filter(|&&c| c != 0).count();
                if terms(&kept) != terms(&row) {
                    return Ok(None);
                }
                values.push(kept);
            }
            cx.charge(echelon.work / 8)?;
        }
        Ok(Some(values))
    }
}

/// A reduced Gröbner basis modulo a prime below 2^31, which gives those of other images of its generators.
pub struct TracedBasis {
    learner: Learner,
    generators: Vec<Poly>,
    leads: Vec<Monomial>,
    /// Gives the normal form of each leading monomial, in these monomials.
    tails: (Matrix, Vec<Monomial>),
}

fn prime_of(field: Field) -> Result<Prime> {
    Prime::of(field).ok_or_else(|| Error::Unsupported("a traced basis needs a prime field below 2^31".into()))
}

impl TracedBasis {
    /// The basis in graded reverse lexicographic order of the images of `generators` in `field`.
    ///
    /// Fails as [`Error::Unsupported`] in another field, and as [`Error::TooLarge`] on a degree of 2^15.
    pub fn learn(generators: &[Poly], field: Field, cx: &Context) -> Result<Self> {
        let variables = generators.iter().filter_map(Poly::main_variable).max().map_or(0, |v| v + 1);
        let mut learner = Learner::new(generators, variables, prime_of(field)?, cx)?;
        let leads = learner.leads();
        let tails = learner.matrix(&leads.iter().map(|&lead| (lead, Learner::ONE)).collect::<Vec<_>>(), &[], cx)?;
        Ok(Self { learner, generators: generators.to_vec(), leads, tails })
    }

    /// The basis that was learned: monic in its order, by rising leading monomial.
    pub fn basis(&self, cx: &Context) -> Result<Vec<Poly>> {
        self.reduced(&self.learner.values, self.learner.prime, cx)
    }

    /// The same polynomials for the images in `field` of other generators, with no monomial that the first lack.
    /// `None` if those take another course.
    ///
    /// They lie in the new ideal. They are its Gröbner basis unless the image that was learned is special.
    pub fn replay(&self, generators: &[Poly], field: Field, cx: &Context) -> Result<Option<Vec<Poly>>> {
        let (prime, mut values) = (prime_of(field)?, vec![vec![1]]);
        if generators.len() != self.generators.len() {
            return Ok(None);
        }
        for (p, model) in generators.iter().zip(&self.generators) {
            let mut terms = p.terms().peekable();
            let own = model.terms().map(|slot| terms.next_if(|term| term.exponents().eq(slot.exponents())));
            values.push(own.map(|term| term.map_or(0, |term| prime.residue(term.coefficient()))).collect());
            if terms.next().is_some() {
                return Ok(None);
            }
        }
        self.learner.trace.replay(values, prime, cx)?.map(|values| self.reduced(&values, prime, cx)).transpose()
    }

    fn reduced(&self, values: &Values, prime: Prime, cx: &Context) -> Result<Vec<Poly>> {
        let (matrix, monomials) = &self.tails;
        let element = |(&lead, form): (&Monomial, Vec<u32>)| {
            let tail = monomials.iter().zip(form).map(|(&m, c)| (m, prime.neg(c)));
            self.learner.export([(lead, 1)].into_iter().chain(tail), prime)
        };
        Ok(self.leads.iter().zip(matrix.remainders(prime, values, cx)?).map(element).collect())
    }
}
