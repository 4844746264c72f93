//! The answer to each question, from chains, from leading monomials, or from another answer.

use ctd_ideal::Ideal;
use ctd_poly::internal::gcd_of_all;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Poly, Result};
use ctd_reschain::internal::Chart;
use ctd_reschain::{RegularChain, RegularSystem};

use crate::Solutions;
use crate::cells::Above;
use crate::problem::{Problem, Question, Size, coefficients};

/// Each of these is `None` for values outside the set that is asked for.
impl Problem<'_> {
    /// Where there is no solution.
    pub(crate) fn nothing(&self) -> Option<Above> {
        match self.question {
            Question::Chains => Some(Above::Chains(Vec::new())),
            Question::Basis(_) => Some(Above::Basis(vec![Poly::one(self.system.ring().field())], None)),
            Question::Number => Some(Above::Number(Solutions::Finite(0))),
            Question::Existence | Question::Finiteness => self.listed(Size::Empty),
        }
    }

    fn listed(&self, size: Size) -> Option<Above> {
        let unwanted = if self.question == Question::Existence { Size::Empty } else { Size::Finite };
        (size != unwanted).then_some(Above::Listed)
    }

    /// Where these chains hold. For a number, they are square-free and disjoint.
    pub(crate) fn above_chains(&self, chains: &[Chart], cx: &Context) -> Result<Option<Above>> {
        match (self.question, self.size(chains)) {
            (Question::Chains, _) => {
                let upper = |chain: &Chart| chain.above(self.floor(), &self.system.relations().inequations, cx);
                Ok(Some(Above::Chains(chains.iter().map(upper).collect::<Result<_>>()?)))
            }
            (Question::Number, Size::Infinite) => Ok(Some(Above::Number(Solutions::Infinite))),
            (Question::Number, _) => {
                let total = chains.iter().try_fold(0_u64, |sum, chain| {
                    let mut upper =
                        chain.system().chain().equations().filter(|t| t.main_variable() >= Some(self.floor()));
                    sum.checked_add(upper.try_fold(1_u64, |product, t| product.checked_mul(t.main_degree().into()))?)
                });
                let total = total.ok_or_else(|| Error::Unsupported("there are 2^64 solutions or more".into()))?;
                Ok(Some(Above::Number(Solutions::Finite(total))))
            }
            (Question::Basis(_), _) => Err(Error::Internal("chains give no basis")),
            (_, size) => Ok(self.listed(size)),
        }
    }

    /// Where a basis of the [`generators`](Self::generators) has these leading monomials, none of them 1. For a number,
    /// the solutions are infinitely many.
    pub(crate) fn above_leads(
        &self,
        leads: &[Poly],
        basis: impl FnOnce() -> Result<Vec<Poly>>,
        cx: &Context,
    ) -> Result<Option<Above>> {
        let is_bounded = |v| leads.iter().any(|lead| lead.degrees().all(|(w, _)| w == v));
        let size = if (self.floor()..self.variables()).all(is_bounded) { Size::Finite } else { Size::Infinite };
        match (self.question, size) {
            (Question::Basis(_), _) => {
                let dimension = match size {
                    Size::Finite => Some(0),
                    _ => Ideal::new(self.system.ring().field(), leads, cx)?
                        .dimension(self.variables(), cx)?
                        .map(|d| d - self.floor()),
                };
                let mut basis = basis()?;
                basis.retain(|g| g.main_variable() < Some(self.system.ring().variable_count()));
                Ok(Some(Above::Basis(basis, dimension)))
            }
            (Question::Number, Size::Infinite) => Ok(Some(Above::Number(Solutions::Infinite))),
            (Question::Number | Question::Chains, _) => Err(Error::Internal("leading monomials do not tell that")),
            _ => Ok(self.listed(size)),
        }
    }

    /// Where so many linear equations in reduced echelon form give the solutions.
    pub(crate) fn above_echelon(
        &self,
        equations: impl FnOnce() -> Result<Vec<Poly>>,
        rank: usize,
        cx: &Context,
    ) -> Result<Option<Above>> {
        let dimension = self.unknowns() - rank;
        Ok(match self.question {
            Question::Chains => {
                Some(Above::Chains(vec![RegularSystem::new(RegularChain::new(equations()?, cx)?, &[], cx)?]))
            }
            Question::Basis(_) => Some(Above::Basis(equations()?, Some(dimension))),
            Question::Number => {
                Some(Above::Number(if dimension == 0 { Solutions::Finite(1) } else { Solutions::Infinite }))
            }
            _ => self.listed(if dimension == 0 { Size::Finite } else { Size::Infinite }),
        })
    }

    /// An answer with polynomials put in for its parameters. It is also `None` if a chain then is regular nowhere, so
    /// that no value leads into its region.
    pub(crate) fn substituted(
        &self,
        above: &Above,
        change: impl Fn(&Poly) -> Result<Poly>,
        cx: &Context,
    ) -> Result<Option<Above>> {
        let mut changed = above.clone();
        match &mut changed {
            Above::Chains(chains) => {
                for system in chains {
                    let piece = system.to_piece().map(&change)?;
                    if piece.polynomials().any(Poly::is_zero) {
                        return Ok(None);
                    }
                    // A factor in the parameters divides the initial, and so does not vanish on the region.
                    let equations =
                        piece.equations.iter().map(|t| self.primitive(t, cx)).collect::<Result<Vec<_>>>()?;
                    let upper = piece.inequations.iter().filter(|h| h.main_variable() >= Some(self.floor()));
                    let upper = upper.map(|h| self.primitive(h, cx)).collect::<Result<Vec<_>>>()?;
                    match RegularChain::new(equations, cx).and_then(|chain| RegularSystem::new(chain, &upper, cx)) {
                        Err(Error::Invalid(_)) => return Ok(None),
                        other => *system = other?,
                    }
                }
            }
            Above::Basis(basis, _) => {
                *basis = basis.iter().map(|g| Ok(change(g)?.normalized())).collect::<Result<_>>()?;
                basis.retain(|g| !g.is_zero());
            }
            Above::Number(_) | Above::Listed => {}
        }
        Ok(Some(changed))
    }

    /// `p`, which is not 0, without its factors in the parameters alone.
    pub(crate) fn primitive(&self, p: &Poly, cx: &Context) -> Result<Poly> {
        let content = gcd_of_all(coefficients(p, self.floor(), cx)?.values(), cx)?;
        Ok(content.map_or_else(|| Ok(p.clone()), |content| p.divide_exactly(&content, cx))?.normalized())
    }
}
