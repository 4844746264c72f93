//! The record of a run, and its replay for other coefficients.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result};

use super::matrix::Matrix;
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

#[cfg(test)]
mod tests {
    use ctd_ideal::{MonomialOrder, groebner_basis};
    use ctd_poly::internal::Random;
    use ctd_poly::{Field, Int};

    use super::*;
    use crate::f4::Learner;

    #[test]
    fn a_replay_gives_a_basis_of_the_other_image() {
        let (cx, mut random, order) = (Context::new(), Random::new(1), MonomialOrder::Grevlex);
        let [first, second] = [(1 << 31) - 1, 1_000_003].map(|p| Prime::of(Field::new(p).unwrap()).unwrap());
        for case in 0..200 {
            let n = 2 + case % 2;
            let mut term = |_| {
                let exponents: Vec<u32> = (0..n).map(|_| random.below(8 - 2 * n as u64) as u32).collect();
                (exponents, Int::from(1 + random.below(3)))
            };
            let mut equation = |_| Poly::from_terms(Field::RATIONALS, (0..2 + case % 3).map(&mut term)).unwrap();
            let equations: Vec<Poly> = (0..n + case / 150).map(&mut equation).collect();
            let learner = Learner::new(&equations, n, first, &cx).unwrap();
            let values = learner.trace.replay(Trace::start(&equations, second), second, &cx).unwrap().unwrap();
            let element = |number: usize| {
                let exponents = |&m| (0..n).map(|v| learner.table.exponent(m, v)).collect::<Vec<_>>();
                let coefficients = values[number].iter().map(|&c| Int::from(c));
                Poly::from_terms(second.field(), learner.supports[number].iter().map(exponents).zip(coefficients))
            };
            let found: Vec<Poly> = learner.pairs.basis.iter().map(|g| element(g.poly as usize).unwrap()).collect();
            let images: Vec<Poly> = equations.iter().map(|p| p.in_field(second.field())).collect();
            let expected = groebner_basis(&images, &order, &cx).unwrap();
            let lead = |g: &Poly| order.leading_term(g).unwrap().exponents().collect::<Vec<_>>();
            assert_eq!(groebner_basis(&found, &order, &cx).unwrap(), expected);
            assert!(expected.iter().all(|g| found.iter().any(|own| lead(own) == lead(g))));
        }
    }
}
