//! Hands systems with finitely many solutions to the multi-modular solver.

use ctd_finite::internal::Survey;
use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Round, variables_of};
use ctd_poly::{Context, Piece, Poly, Result, Var};

use crate::triade::search::Found;
use crate::{Branch, Chart, RegularChain, RegularSystem, Search};

/// The first basis may take this many turns of a round, and this many if the system looks general.
const SURVEY_TURNS: [u64; 2] = [4, 256];
/// The rest waits for a round of which it takes at most this many turns, since other ways may see a structure.
const SOLVING_TURNS: u64 = 1024;
/// And it is given up for that round at this many times the work that was expected.
const OVERRUN: u64 = 32;

/// Below this product of degrees, a sparse system is often solved sooner by chains.
const SPARSE_DEGREE: f64 = 128.0;
/// Above this degree, factoring would take far longer than the substitution that gave the polynomial.
const FACTORED_DEGREE: u32 = 512;

/// The way through primes into the part of a chart in which some relations hold.
pub(super) struct Finite<'a> {
    base: &'a Chart,
    relations: &'a Piece,
    /// The variables that occur, rising, in the order of the chart.
    variables: Vec<Var>,
    /// In the places of those variables.
    equations: Vec<Poly>,
    survey: Option<Survey>,
    is_refused: bool,
}

impl<'a> Finite<'a> {
    /// `None` if the equations are too small, plainly not finite or already triangular, or if `search` would defer their points.
    pub(super) fn new(base: &'a Chart, relations: &'a Piece, search: &Search, cx: &Context) -> Option<Self> {
        let given = base.piece().equations.iter().chain(&relations.equations).filter(|p| !p.is_zero());
        let degree = given.clone().fold(1_u64, |product, p| product.saturating_mul(p.total_degree()));
        if degree < cx.policy().worth_lifting.max(1) || search.terms.is_some() || base.system().chain().degree() > 1 {
            return None;
        }
        let equations: Vec<Poly> = given.map(|p| base.local(p)).collect();
        let distinct = |mut variables: Vec<Var>| {
            variables.sort_unstable();
            variables.dedup();
            variables
        };
        let variables = variables_of(&equations);
        let is_triangular =
            distinct(equations.iter().filter_map(Poly::main_variable).collect()).len() == equations.len();
        let is_vertical = |(height, floor): (usize, Var)| variables.partition_point(|&v| v < floor) > height;
        // An axis lies among the solutions unless some term holds no other variable.
        let plain = equations.iter().flat_map(Poly::terms).filter(|term| term.exponents().nth(1).is_none());
        let stops = distinct(plain.map(|term| term.exponents().next().map_or(Var::MAX, |(v, _)| v)).collect());
        if equations.len() < variables.len()
            || stops.last() != Some(&Var::MAX) && stops.len() < variables.len()
            || variables.len() < 2
            || is_triangular
            || search.base_height.is_some_and(is_vertical)
            || search.height.is_some_and(|height| height < variables.len())
        {
            return None;
        }
        let equations = equations.iter().map(|p| p.rename(|v| variables.partition_point(|&w| w < v))).collect();
        Some(Self { base, relations, variables, equations, survey: None, is_refused: false })
    }

    /// Whether no other way is worth a first try: each equation has a constant term and ties the variables together.
    fn is_general(&self) -> bool {
        let is_full = |p: &Poly| {
            p.terms().next_back().is_some_and(|term| term.total_degree() == 0)
                && p.degrees().count() == self.variables.len()
        };
        let count = self.variables.len();
        let is_dense = self.equations.iter().all(|p| p.term_count() > 2 * count);
        let degree: f64 = self.equations.iter().map(|p| p.total_degree() as f64).product();
        self.equations.len() == count && self.equations.iter().all(is_full) && (is_dense || degree >= SPARSE_DEGREE)
    }

    /// Whether this way goes before all others.
    pub(super) fn is_first(&self) -> bool {
        self.is_general() || self.explicit().is_some()
    }

    /// If all equations but one give the variables in turn as polynomials in the smallest: those, rising, and the last.
    fn explicit(&self) -> Option<(Vec<&Poly>, &Poly)> {
        let gives = |v: Var| {
            self.equations
                .iter()
                .position(|p| p.main_variable() == Some(v) && p.main_degree() == 1 && p.initial().is_constant())
        };
        let places = (1..self.variables.len()).map(gives).collect::<Option<Vec<usize>>>()?;
        let mut others = self.equations.iter().enumerate().filter(|(place, _)| !places.contains(place));
        let last = others.next().filter(|_| others.next().is_none())?.1;
        Some((places.iter().map(|&place| &self.equations[place]).collect(), last))
    }

    /// The chains of such a system, by substitution. `None` unless its solutions are finitely many.
    fn substituted(given: &[&Poly], last: &Poly, cx: &Context) -> Result<Option<Vec<Vec<Poly>>>> {
        let mut solved: Vec<Poly> = Vec::new();
        for p in given.iter().copied().chain([last]) {
            let rest = solved.iter().rev().try_fold(p.clone(), |p, t| p.sparse_remainder(t, cx))?;
            solved.push(rest.normalized());
        }
        let Some(f) = solved.pop().filter(|f| !f.is_zero()) else { return Ok(None) };
        let factors = if f.main_degree() <= FACTORED_DEGREE { f.split(cx)? } else { f.square_free(cx)? };
        let chain = |f: &Poly| {
            let reduced = solved.iter().rev().map(|p| Ok(p.sparse_remainder(f, cx)?.normalized()));
            reduced.chain([Ok(f.clone())]).collect()
        };
        factors.distinct().map(chain).collect::<Result<_>>().map(Some)
    }

    /// One turn. It has the parts, or else has found out more about the system.
    pub(super) fn turn(&mut self, search: &Search, round: &Round, cx: &Context) -> Result<Option<Found>> {
        // Far more equations than variables mostly come from comparing coefficients, and leave whole families.
        if self.equations.len() > 2 * self.variables.len() && round.number() < 2 && cx.policy().worth_lifting > 0 {
            return Ok(None);
        }
        if let Some((given, last)) = self.explicit().filter(|_| !self.is_refused) {
            let chains =
                cx.attempt(round.work().saturating_mul(SURVEY_TURNS[1]), |cx| Self::substituted(&given, last, cx))?;
            self.is_refused = matches!(chains, Some(None));
            return chains.flatten().map(|chains| self.parts(&chains, search, cx)).transpose();
        }
        if self.survey.is_none() && !self.is_refused {
            let work = round.work().saturating_mul(SURVEY_TURNS[usize::from(self.is_general())]);
            let survey = cx.attempt(work, |cx| Survey::new(&self.equations, self.variables.len(), cx))?;
            self.is_refused = matches!(survey, Some(None));
            self.survey = survey.flatten();
        }
        let Some(survey) = self.survey.take_if(|survey| survey.work() / SOLVING_TURNS <= round.work()) else {
            return Ok(None);
        };
        let work = survey.work().max(round.work().saturating_mul(SURVEY_TURNS[0])).saturating_mul(OVERRUN);
        let chains = cx.attempt(work, |cx| survey.chains(cx))?;
        self.is_refused = matches!(chains, Some(None));
        chains.flatten().map(|chains| self.parts(&chains, search, cx)).transpose()
    }

    /// The parts of the chart on these chains that the inequations leave.
    fn parts(&self, chains: &[Vec<Poly>], search: &Search, cx: &Context) -> Result<Found> {
        let start = |equations: &Vec<Poly>, cx: &Context| {
            let mut chain = RegularChain::default();
            equations.iter().rev().for_each(|p| chain.push(p.rename(|v| self.variables[v])));
            if self.base.piece().polynomials().next().is_some() {
                let equations = chain.equations().map(|p| self.base.global(p)).collect();
                return self.base.branch().with_piece(&Piece::new(equations, self.relations.inequations.clone()), cx);
            }
            let branch: Branch = self.base.with_system(RegularSystem::from_regular(chain, &[], cx)?).branch();
            self.relations.inequations.iter().try_fold(branch, |branch, h| branch.with_inequation(h, cx))
        };
        search.run(cx.map(chains, start)?, cx)
    }
}
