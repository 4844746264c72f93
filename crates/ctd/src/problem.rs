//! A system, with the question that is asked of it.

use std::collections::BTreeMap;

use ctd_ideal::MonomialOrder;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result, Ring, System, Var};
use ctd_reschain::RegularSystem;
use ctd_reschain::internal::{ChainExt, Chart, Search};

use crate::internal::Snapshot;

/// A region may be left in doubt after this share of the work of a proof.
const PATIENCE: u64 = 8;

/// What has to be the same throughout a cell. The less is asked, the fewer loci are needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// Whether there is a solution.
    Existence,
    /// Whether there is none, finitely many or infinitely many.
    Finiteness,
    /// The number of solutions.
    Number,
    /// The chains.
    Chains,
    /// A Gröbner basis: lexicographic if this is true, and else in graded reverse lexicographic order.
    Basis(bool),
}

impl Question {
    pub(crate) fn depends_on_order(self) -> bool {
        matches!(self, Self::Chains | Self::Basis(_))
    }
}

pub(crate) type Watch<'a> = &'a (dyn Fn(Snapshot) + Sync);

/// How many solutions there are at one value, roughly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    Empty,
    Finite,
    Infinite,
}

#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub(crate) system: &'a System,
    pub(crate) question: Question,
    /// The bound on terms, if any.
    pub(crate) search: Search,
    /// The greatest codimension that is wanted.
    pub(crate) depth: Option<usize>,
    /// The values that are wanted, if not all.
    pub(crate) within: Option<&'a [Piece]>,
    /// Whether an answer for all values will do in their place.
    pub(crate) may_replace: bool,
    /// Whether a region may stay without a proof that it has a point.
    pub(crate) may_doubt: bool,
    /// Whether the system came from a change of parameters, and needs no other.
    pub(crate) is_inner: bool,
    pub(crate) watch: Option<Watch<'a>>,
}

impl<'a> Problem<'a> {
    /// For the whole answer.
    pub(crate) fn new(system: &'a System, question: Question) -> Self {
        let search = Search { reorder_below: system.parameter_count(), ..Search::default() };
        Self {
            system,
            question,
            search,
            depth: None,
            within: None,
            may_replace: false,
            may_doubt: false,
            is_inner: false,
            watch: None,
        }
    }

    /// The same question about a system with other parameters.
    pub(crate) fn inner<'b>(&self, system: &'b System) -> Problem<'b> {
        Problem { may_doubt: self.may_doubt, is_inner: true, ..Problem::new(system, self.question) }
    }

    /// The problem that fails as [`TooLarge`](ctd_poly::Error::TooLarge) on a polynomial with more terms.
    pub(crate) fn within_terms(self, terms: usize) -> Self {
        Self { search: self.search.within(terms), ..self }
    }

    /// Whether only the generic case is wanted.
    pub(crate) fn is_generic(&self) -> bool {
        self.depth == Some(0) && self.within.is_none() && self.floor() > 0
    }

    /// The search that defers the strata that are not wanted.
    pub(crate) fn down_to_depth(&self) -> Search {
        Search { height: self.depth, ..self.search }
    }

    /// The work after which a region is left in doubt, if it may be.
    pub(crate) fn patience(&self, cx: &Context) -> Option<u64> {
        self.may_doubt.then(|| cx.policy().proof_work / PATIENCE)
    }

    /// The equations, and for each inequation one that makes a further variable its inverse.
    pub(crate) fn generators(&self, cx: &Context) -> Result<Vec<Poly>> {
        let (ring, relations) = (self.system.ring(), self.system.relations());
        let inverse = |(v, h)| Ok(&Poly::variable(ring.field(), v).mul(h, cx)? - &Poly::one(ring.field()));
        let inverses = (ring.variable_count()..).zip(&relations.inequations).map(inverse);
        relations.equations.iter().cloned().map(Ok).chain(inverses).collect()
    }

    /// The number of variables of the [`generators`](Self::generators).
    pub(crate) fn variables(&self) -> usize {
        self.system.ring().variable_count() + self.system.relations().inequations.len()
    }

    /// Where the blocks of a monomial order start, above the parameters. A basis needs the inverses eliminated.
    pub(crate) fn block_starts(&self) -> Vec<Var> {
        let (floor, top) = (self.floor(), self.system.ring().variable_count());
        match self.question {
            Question::Basis(true) => (floor..=top).collect(),
            Question::Basis(false) => vec![floor, top],
            _ => vec![floor],
        }
    }

    pub(crate) fn monomial_order(&self) -> MonomialOrder {
        MonomialOrder::Blocks(self.block_starts())
    }

    /// The distinct factors of the inequations that hold an unknown.
    pub(crate) fn upper_inequations(&self, cx: &Context) -> Result<Vec<Poly>> {
        upper_factors(&self.system.relations().inequations, self.floor(), cx)
    }

    /// The ring of the parameters.
    pub(crate) fn parameters(&self) -> Ring {
        self.system.ring().smallest(self.floor())
    }

    /// The least unknown: the variables below it are the parameters.
    pub(crate) fn floor(&self) -> usize {
        self.system.parameter_count()
    }

    pub(crate) fn unknowns(&self) -> usize {
        self.system.ring().variable_count() - self.floor()
    }

    /// The dimension of a chain's solutions at one parameter value.
    pub(crate) fn dimension(&self, chain: &RegularSystem) -> usize {
        self.unknowns() + chain.chain().height_below(self.floor()) - chain.chain().height()
    }

    /// The size of the solutions of chains that come with the greatest dimension first.
    pub(crate) fn size(&self, chains: &[Chart]) -> Size {
        match chains.first().map(|chain| self.dimension(chain.system())) {
            None => Size::Empty,
            Some(0) => Size::Finite,
            Some(_) => Size::Infinite,
        }
    }

    /// By Krull's theorem, no component above `base` has a greater codimension; nor has any dominant system.
    pub(crate) fn height_bound(&self, base: &Chart) -> usize {
        base.height() + self.system.relations().equations.len().max(self.unknowns())
    }
}

/// The coefficients of `p` in the variables from `floor` up, by their monomials.
pub(crate) fn coefficients(p: &Poly, floor: Var, cx: &Context) -> Result<BTreeMap<Poly, Poly>> {
    let (mut pending, mut found) = (vec![(Poly::one(p.field()), p.clone())], BTreeMap::new());
    pending.retain(|(_, p)| !p.is_zero());
    while let Some((monomial, p)) = pending.pop() {
        let Some(v) = p.main_variable().filter(|&v| v >= floor) else {
            found.insert(monomial, p);
            continue;
        };
        cx.charge(30 * p.term_count())?;
        for (exponent, c) in p.coefficients(v) {
            pending.push((monomial.mul(&Poly::variable(p.field(), v).pow(exponent, cx)?, cx)?, c));
        }
    }
    Ok(found)
}

/// The distinct factors of the polynomials that hold an unknown, sorted.
pub(crate) fn upper_factors(polys: &[Poly], floor: Var, cx: &Context) -> Result<Vec<Poly>> {
    let mut factors = Vec::new();
    for p in polys {
        factors.extend(p.split(cx)?.distinct().filter(|f| f.main_variable() >= Some(floor)).cloned());
    }
    factors.sort();
    factors.dedup();
    Ok(factors)
}
