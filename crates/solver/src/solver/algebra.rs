//! The questions about single polynomials.

use std::collections::HashSet;

use ctd_output::internal;
use ctd_poly::Ring;
use ctd_poly::internal::prelude::*;

use super::options::Solver;
use crate::answers::{Factorization, Resultant};
use crate::error::{Error, Result};
use crate::polynomial::{Polynomial, power};

impl Solver {
    /// The irreducible factors over the coefficient field.
    ///
    /// ```
    /// let found = ctd_solver::Solver::new().factor(&"x^3/2 - x^2 + x/2".parse()?)?;
    /// assert_eq!(found.to_string(), "x*(x - 1)^2/2");
    /// # Ok::<(), ctd_solver::Error>(())
    /// ```
    pub fn factor(&self, p: &Polynomial) -> Result<Factorization> {
        self.answer(|cx| {
            Ok(cx
                .stage("factor", || internal::factorization(&p.ring, p.parameters, &p.numerator, &p.denominator, cx))?)
        })
    }

    /// The determinant of the Sylvester matrix in `variable`; 0 if either polynomial is 0.
    ///
    /// The two may list different variables. A name is a parameter if it is one in either.
    ///
    /// ```
    /// let (f, g) = ("x^2 + y^2 - 1".parse()?, "x - t*y".parse()?);
    /// assert_eq!(ctd_solver::Solver::new().resultant(&f, &g, "x")?.to_string(), "y^2*t^2 + y^2 - 1");
    /// # Ok::<(), ctd_solver::Error>(())
    /// ```
    pub fn resultant(&self, f: &Polynomial, g: &Polynomial, variable: &str) -> Result<Resultant> {
        self.answer(|cx| {
            if [f, g].iter().all(|p| p.ring.variable(variable).is_none()) {
                return Err(Error::input(format!("there is no variable `{variable}` to eliminate")));
            }
            let mut seen = HashSet::from([variable]);
            let [parameters, unknowns] = [Polynomial::parameters, Polynomial::unknowns]
                .map(|list| [f, g].into_iter().flat_map(list).filter(|name| seen.insert(name)).collect::<Vec<_>>());
            let ring = Ring::new([&[variable], &unknowns[..], &parameters[..]].concat(), f.ring.field())?;
            let (p, q) = (ring.convert(&f.numerator, &f.ring)?, ring.convert(&g.numerator, &g.ring)?);
            let v = ring.variable_count() - 1;
            let value = cx.stage("resultant", || p.resultant(&q, v, cx))?;
            let scale =
                &power(f.denominator.clone(), q.degree(v), cx)? * &power(g.denominator.clone(), p.degree(v), cx)?;
            let value = Polynomial::integral(&ring.smallest(v), parameters.len(), &value).over(&scale, cx)?;
            Ok(internal::resultant(&value.ring, value.parameters, &value.numerator, &value.denominator)?)
        })
    }
}
