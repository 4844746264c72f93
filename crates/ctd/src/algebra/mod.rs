//! The quotient algebra of a system above the generic point of a stratum, and the answers that it holds.
//!
//! A Gröbner basis over the functions on the stratum stays one wherever a few coefficients do not vanish. There the
//! algebra has one basis of monomials, and traces in it count the solutions and give them, with no further case.

mod buchberger;
mod determinant;
mod element;
mod hermite;
mod kronecker;
mod matrices;
mod quotient;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Poly, Result};
use ctd_reschain::internal::Chart;

use self::element::{Element, Space};
pub use self::matrices::{Algebra, Matrix};
use self::quotient::Quotient;
use crate::Solutions;
use crate::cells::{Above, Cell, Cells};
use crate::problem::{Problem, Question};
use crate::region::Region;

/// Traces in an algebra of a greater dimension would take more memory than they could be worth,
const LARGEST: usize = 32;
/// and past this one there are too many minors of Hermite's matrix.
const LARGEST_FOR_MINORS: usize = 12;

/// A reduced Gröbner basis above a stratum, in the stratum's own order of the parameters.
pub(crate) struct Basis {
    space: Space,
    elements: Vec<Element>,
    exceptions: Vec<Poly>,
}

/// The generic case.
pub(crate) fn generic(problem: Problem<'_>, cx: &Context) -> Result<Cells> {
    let basis = cx.stage("bases", || Basis::above(&Chart::default(), problem, cx))?;
    let mut hypersurfaces = basis.exceptions.clone();
    let above = match problem.question {
        Question::Chains | Question::Number if basis.is_unit() => problem.nothing(),
        Question::Chains => {
            let (chain, discriminant) = cx.stage("traces", || kronecker::chain(&basis, problem, cx))?;
            hypersurfaces.extend(discriminant);
            Some(Above::Chains(vec![chain]))
        }
        Question::Number if basis.is_finite() => {
            let (number, minor) = cx.stage("traces", || hermite::generic(&Quotient::new(&basis, LARGEST, cx)?, cx))?;
            hypersurfaces.extend(minor);
            Some(Above::Number(Solutions::Finite(number as u64)))
        }
        _ => basis.answer(&Chart::default(), problem, cx)?,
    };
    Cells::off(&hypersurfaces, above, cx)
}

impl Basis {
    pub(crate) fn above(base: &Chart, problem: Problem<'_>, cx: &Context) -> Result<Self> {
        let generators: Vec<Poly> = problem.generators(cx)?.iter().map(|p| base.local(p)).collect();
        let space = Space::new(problem);
        let (elements, exceptions) = buchberger::basis(&generators, &space, base, cx)?;
        Ok(Self { space, elements, exceptions })
    }

    /// At every value of the stratum where none of these vanishes, the basis specializes to one of the system.
    pub(crate) fn exceptions(&self) -> &[Poly] {
        &self.exceptions
    }

    fn is_unit(&self) -> bool {
        self.elements.iter().any(|g| g.lead().is_one())
    }

    fn is_finite(&self) -> bool {
        let bounds = |v| self.elements.iter().any(|g| self.space.exponents(g.lead()).all(|(w, _)| w == v));
        self.space.variables().all(bounds)
    }

    /// The answer to a question that needs no traces.
    fn answer(&self, base: &Chart, problem: Problem<'_>, cx: &Context) -> Result<Option<Above>> {
        if self.is_unit() {
            return Ok(problem.nothing());
        }
        let leads = self.elements.iter().map(|g| self.space.poly(g.lead(), cx)).collect::<Result<Vec<_>>>()?;
        let basis = || self.elements.iter().map(|g| Ok(base.global(&g.to_poly(&self.space, cx)?))).collect();
        problem.above_leads(&leads, basis, cx)
    }

    /// The cells of the `open` part of the stratum, where no exception vanishes.
    pub(crate) fn cells(&self, base: &Chart, open: Vec<Chart>, problem: Problem<'_>, cx: &Context) -> Result<Cells> {
        match problem.question {
            _ if open.is_empty() => Ok(Cells::default()),
            Question::Chains => Err(Error::Unsupported("a basis gives no chains on special values".into())),
            Question::Number if !self.is_unit() && self.is_finite() => {
                hermite::cells(&Quotient::new(self, LARGEST_FOR_MINORS, cx)?, base, open, problem, cx)
            }
            _ => {
                let cell = self.answer(base, problem, cx)?.map(|above| Cell { region: Region::of_charts(open), above });
                Ok(Cells::whole(cell.into_iter().collect()))
            }
        }
    }
}
