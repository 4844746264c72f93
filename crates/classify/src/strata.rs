//! The count from the complex cases: their triangular equations leave a covering of the unknowns little to search.

use ctd::internal::{Above, Case, Cases, Question, Request, cases};
use ctd_cad::internal::{Matrix, Renaming, Rule, Sample};
use ctd_formula::{Formula, RealPiece, Signs};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result, Var};

use crate::problem::{Problem, nonzero};

/// A formula for the solutions, and the order in which its unknowns get their values.
#[derive(Clone, Debug)]
pub(crate) struct Solved {
    formula: Formula,
    unknowns: Vec<Var>,
}

impl Solved {
    /// The relations as they are.
    pub(crate) fn plain(problem: &Problem) -> Self {
        let formula = problem.relations.formula();
        Self { unknowns: Rule::Degrees.sorted(problem.unknowns(), &formula.polynomials()), formula }
    }

    /// The chains, on the zeros of some polynomials or else everywhere.
    pub(crate) fn new(problem: &Problem, on: Option<&[Poly]>, cx: &Context) -> Result<Self> {
        let (assumed, plain) = (nonzero(&problem.domain), Self::plain(problem));
        let system = problem.complex([nonzero(&plain.formula), assumed.clone()].concat())?;
        let within: Option<Vec<Piece>> =
            on.map(|on| on.iter().map(|p| Piece::new(vec![p.clone()], assumed.clone())).collect());
        let request = Request {
            within: within.as_deref(),
            depth: problem.depth,
            reorder: true,
            ..Request::new(Question::Chains)
        };
        let Cases { system: solved, cases, unsolved, .. } = cases(&system, &request, cx)?;
        let names = system.ring().renaming_from(solved.ring())?;
        let formula = |piece: &Piece| Ok(RealPiece::from(piece.map(|p| Ok(p.rename(|v| names[v])))?).formula());
        let union = |pieces: &[Piece]| pieces.iter().map(formula).collect::<Result<Vec<_>>>().map(Formula::any);
        let mut parts = vec![Formula::all([union(&unsolved)?, plain.formula])];
        for case in cases {
            let Above::Chains(chains) = case.above else { continue };
            parts.push(Formula::all([
                union(&case.region)?,
                union(&chains.iter().map(|c| c.to_piece()).collect::<Vec<_>>())?,
            ]));
        }
        let formula = Formula::all(problem.inequalities().map(Formula::from).chain([Formula::any(parts)]));
        Ok(Self { formula, unknowns: names[problem.parameters..].to_vec() })
    }

    pub(crate) fn polynomials(&self) -> Vec<Poly> {
        self.formula.polynomials()
    }

    /// The count, or whether it is positive, as a function of the parameters in this order.
    pub(crate) fn matrix(&self, is_truth: bool, order: &Renaming, cx: &Context) -> Result<Matrix> {
        Matrix::of_solutions(&self.formula, &order.0, &self.unknowns, is_truth, cx)
    }
}

/// The finitely many solutions off a hypersurface, with the unknowns numbered in the order of their chains.
#[derive(Clone, Debug)]
pub(crate) struct Generic {
    region: Formula,
    /// The equations, the lowest first, and the inequations.
    chains: Vec<(Vec<Poly>, Formula)>,
    inequalities: Formula,
}

impl Generic {
    pub(crate) fn new(problem: &Problem, cx: &Context) -> Result<Option<Self>> {
        let system = problem.complex(Vec::new())?;
        let request = Request { depth: Some(0), reorder: true, ..Request::new(Question::Chains) };
        let Cases { system: solved, cases, .. } = cases(&system, &request, cx)?;
        let (names, floor) = (system.ring().renaming_from(solved.ring())?, problem.parameters);
        let own = |p: &Poly| p.rename(|v| if v < floor { names[v] } else { v });
        let is_open = |case: &&Case| case.region.iter().any(|piece| piece.equations.is_empty());
        let Some(Case { region, above: Above::Chains(systems), .. }) = cases.iter().find(is_open) else {
            return Ok(None);
        };
        let formula = |piece: &Piece| Ok(RealPiece::from(piece.map(|p| Ok(own(p)))?).formula());
        let mut chains = Vec::new();
        for system in systems {
            if system.chain().height() + floor < problem.variables {
                return Ok(None);
            }
            let units = system.inequations().iter().map(|p| Formula::atom(&own(p), Signs::NONZERO));
            chains.push((system.chain().equations().rev().map(own).collect(), Formula::all(units)));
        }
        let unknowns = Renaming((0..floor).chain(names[floor..].iter().copied()).collect());
        let inequalities = unknowns.formula(&Formula::all(problem.inequalities().map(Formula::from)))?;
        let region = Formula::any(region.iter().map(formula).collect::<Result<Vec<_>>>()?);
        Ok(Some(Self { region, chains, inequalities }))
    }

    /// The same with the parameters in another order.
    pub(crate) fn renamed(&self, order: &Renaming) -> Result<Self> {
        let chain = |(chain, units): &(Vec<Poly>, Formula)| {
            Ok((chain.iter().map(|p| order.local(p)).collect(), order.formula(units)?))
        };
        let chains = self.chains.iter().map(chain).collect::<Result<_>>()?;
        Ok(Self { region: order.formula(&self.region)?, chains, inequalities: order.formula(&self.inequalities)? })
    }

    /// The number of real solutions at a sample, unless that is special.
    pub(crate) fn count(&self, sample: &mut Sample, cx: &Context) -> Result<Option<usize>> {
        if !self.region.evaluate(|atom| Ok(atom.signs().contains(sample.sign_of(atom.polynomial(), cx)?)))? {
            return Ok(None);
        }
        Ok(Some(crate::fibre::of_chains(&sample.point, &self.chains, &self.inequalities, cx)?.len()))
    }
}
