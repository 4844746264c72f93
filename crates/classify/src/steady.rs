//! Systems whose number of solutions cannot change, as the signs of their coefficients often show.
//!
//! If the solutions are bounded, regular and never on the edge of an inequality, each moves on with the parameters and
//! none appears. That needs no elimination, and so settles reaction networks with many rates.

use std::cmp::Ordering;

use ctd::internal::Matrix;
use ctd_cad::internal::{Facts, signs_by_terms};
use ctd_formula::Signs;
use ctd_poly::{Context, Field, Poly, Result};

use crate::problem::Problem;

/// Whether the count is proven to be locally constant in the domain, by refutations of this much work each.
pub(crate) fn is_steady(problem: &Problem, work: u64, cx: &Context) -> Result<bool> {
    let (equations, first) = (&problem.relations.equations, problem.parameters);
    if equations.len() != problem.variables - first || !is_bounded(problem) {
        return Ok(false);
    }
    let jacobian = Matrix::new(equations.len(), |i, j| equations[i].derivative(first + j)).determinant(cx)?;
    for p in jacobian.into_iter().chain(problem.inequalities().map(|atom| atom.polynomial().clone())) {
        if !problem.avoids(&p, work, cx)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the solutions are seen to stay bounded near each value of the domain.
///
/// A relation bounds a sum of terms from above if its other terms are bounded. If none of them is negative, it bounds
/// each, and so any unknown of which one is a power.
fn is_bounded(problem: &Problem) -> bool {
    let facts = Facts::of(&problem.closure());
    let signs: Vec<Signs> = (0..problem.variables).map(|v| facts.signs(&Poly::variable(Field::RATIONALS, v))).collect();
    let mut bounded: Vec<bool> = (0..problem.variables).map(|v| v < problem.parameters).collect();
    let mut sums = Vec::new();
    for atom in problem.relations.atoms() {
        let (p, is_equation) = (atom.polynomial(), atom.signs() == Signs::ZERO);
        sums.extend((!atom.signs().contains(Ordering::Greater)).then(|| (p.clone(), is_equation)));
        sums.extend((!atom.signs().contains(Ordering::Less)).then(|| (-p, is_equation)));
    }
    loop {
        let mut new = Vec::new();
        for (sum, is_equation) in &sums {
            let open: Vec<_> = sum.terms().filter(|term| term.exponents().any(|(v, _)| !bounded[v])).collect();
            let monomial = |term: &ctd_poly::Term<'_>| {
                let exponents: Vec<u32> = (0..problem.variables).map(|v| term.exponent(v)).collect();
                Poly::from_terms(Field::RATIONALS, [(exponents, term.coefficient().clone())]).ok()
            };
            let is_nonnegative = |p: Poly| signs_by_terms(&p, |v| signs[v]).is_within(Signs::NONNEGATIVE);
            if *is_equation && open.len() == 1 || open.iter().all(|term| monomial(term).is_some_and(is_nonnegative)) {
                for term in open {
                    let is_unit = |v: usize| v < problem.parameters && !signs[v].contains(Ordering::Equal);
                    if let [v] = term.exponents().map(|(v, _)| v).filter(|&v| !is_unit(v)).collect::<Vec<_>>()[..] {
                        new.push(v);
                    }
                }
            }
        }
        if new.is_empty() {
            return bounded.iter().all(|&is_bounded| is_bounded);
        }
        new.into_iter().for_each(|v| bounded[v] = true);
    }
}
