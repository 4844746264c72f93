//! The change of order of Faugère, Gianni, Lazard and Mora (1993), for finitely many points.

use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Modulus, primes_below};
use ctd_poly::{Context, Error, Int, Poly, Result};

use crate::MonomialOrder::Grevlex;
use crate::engine::Engine;
use crate::matrix::Element;
use crate::monomials::{Monomial, NONE};
use crate::relations::{self, Span, Vector};
use crate::rows::{Arithmetic, Row, with_arithmetic};
use crate::space::Space;
use crate::staircase::Staircase;
use crate::work::spend;

/// The most standard monomials: the matrix has their square as its size.
const MAX_DEGREE: i64 = 1 << 13;

/// What is wanted of a change of order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Basis,
    /// Kronecker's form of a lexicographic basis does as well.
    Generators,
}

/// The reduced basis in the order of `target` from that in grevlex; `None` if it has too many points, or none.
///
/// `target` must have the variables of the basis and no others, in their usual order.
pub(crate) fn change_order(basis: &[Poly], target: &Space, goal: Goal, cx: &Context) -> Result<Option<Vec<Poly>>> {
    let degree = Staircase::of_basis(basis).count(target.variables.len(), cx)?;
    let Some(degree @ 1..=MAX_DEGREE) = degree.and_then(|degree| degree.to_i64()) else { return Ok(None) };
    let (field, source) = (target.field, Space::new(target.field, [basis, &[]], &Grevlex)?);
    with_arithmetic!(field, |arithmetic| {
        let mut target = Engine::new(arithmetic.clone(), target, false);
        let mut source = Engine::of_basis(arithmetic, &source, basis, cx)?;
        for prime in field.modulus().into_iter().chain(primes_below(1 << 31)) {
            let mut walk = Walk::new(&mut source, &mut target, degree as u32, prime, cx)?;
            if walk.standard.monomials.len() < degree as usize {
                continue;
            }
            if goal == Goal::Generators
                && let Some(generators) = walk.kronecker(&mut source, cx)?
            {
                return Ok(Some(generators));
            }
            if let Some(basis) = walk.into_basis(&target, cx)? {
                return Ok(Some(basis));
            }
        }
        Err(Error::Internal("no prime shows the standard monomials"))
    })
}

/// Monomials of the target in rising order, each with its exact remainder.
pub(crate) struct Remainders<C: Clone + 'static> {
    monomials: Vec<Monomial>,
    pub(crate) vectors: Vec<Vector<C>>,
}

/// The places in a vector of the source's standard monomials, given out from the last as these are met.
pub(crate) struct Columns {
    places: Vec<u32>,
    unseen: u32,
}

impl Columns {
    pub(crate) fn vector<A: Arithmetic>(
        &mut self,
        rest: &Element<A::Scalar>,
        denominator: &A::Scalar,
    ) -> Vector<A::Scalar> {
        let mut entries = Vec::new();
        for (&m, c) in rest.monomials.iter().zip(&rest.coefficients) {
            self.places.resize(self.places.len().max(m as usize + 1), NONE);
            if self.places[m as usize] == NONE {
                self.unseen -= 1;
                self.places[m as usize] = self.unseen;
            }
            entries.push((self.places[m as usize], c.clone()));
        }
        entries.sort_by_key(|entry| entry.0);
        let (columns, coefficients): (Vec<u32>, Vec<A::Scalar>) = entries.into_iter().unzip();
        Vector { row: Row { columns, coefficients: coefficients.into() }, denominator: A::export(denominator) }
    }
}

/// The standard and the leading monomials in the new order, as one prime shows them.
pub(crate) struct Walk<A: Arithmetic> {
    pub(crate) standard: Remainders<A::Scalar>,
    pub(crate) leading: Remainders<A::Scalar>,
    /// The numerators of the standard vectors, as polynomials of the source.
    pub(crate) remainders: Vec<Element<A::Scalar>>,
    pub(crate) columns: Columns,
    /// Whether no standard monomial comes after a leading one.
    pub(crate) is_in_shape: bool,
    /// For each leading monomial, weights modulo the prime: of the standard rows, then of its own. Over a prime field
    /// every denominator is 1, so these are the relations themselves.
    relations: Vec<Vec<Int>>,
}

impl<A: Arithmetic> Walk<A> {
    fn new(
        source: &mut Engine<'_, A>,
        target: &mut Engine<'_, A>,
        degree: u32,
        prime: Modulus,
        cx: &Context,
    ) -> Result<Self> {
        let mut steps = Vec::new();
        for place in 0..source.table.space.variables.len() {
            steps.push((source.table.of_place(Some(place))?, target.table.of_place(Some(place))?));
        }
        let (one, unit) = (source.table.of_place(None)?, source.arithmetic.import(&Int::ONE));
        // The remainder of a candidate is that of one of these fractions times a monomial of the source.
        let mut parents = vec![(unit.clone(), Element { monomials: vec![one], coefficients: vec![unit] })];
        let mut candidates = vec![(target.table.of_place(None)?, 0, one)];
        let empty = || Remainders { monomials: Vec::new(), vectors: Vec::new() };
        let (standard, leading, columns) = (empty(), empty(), Columns { places: Vec::new(), unseen: degree });
        let mut walk =
            Self { standard, leading, remainders: Vec::new(), columns, is_in_shape: true, relations: Vec::new() };
        let mut span = Span::new(prime, degree);
        while let Some((m, parent, factor)) = candidates.pop() {
            spend(walk.leading.monomials.len(), cx)?;
            if walk.leading.monomials.iter().any(|&lead| target.table.divides(lead, m)) {
                continue;
            }
            let (denominator, p) = &parents[parent];
            let lead = source.table.product(p.lead(), factor)?;
            let (denominator, rest) = source.remainder(p, lead, denominator.clone(), cx)?;
            let vector = walk.columns.vector::<A>(&rest, &denominator);
            let relation = span.insert::<A>(&vector.row, cx)?;
            let kind = if relation.is_some() { &mut walk.leading } else { &mut walk.standard };
            kind.monomials.push(m);
            kind.vectors.push(vector);
            if let Some(weights) = relation {
                walk.relations.push(weights.into_iter().chain([1]).map(Int::from).collect());
                continue;
            }
            for &(factor, variable) in &steps {
                spend(8 * target.table.cost(), cx)?;
                let next = target.table.product(m, variable)?;
                if let Err(place) = candidates.binary_search_by(|known| target.table.compare(next, known.0)) {
                    candidates.insert(place, (next, parents.len(), factor));
                }
            }
            walk.is_in_shape &= walk.leading.monomials.is_empty();
            parents.push((denominator, rest));
        }
        walk.remainders = parents.into_iter().skip(1).map(|(_, rest)| rest).collect();
        Ok(walk)
    }

    /// The basis; `None` if the prime was unlucky.
    ///
    /// The exact relations are in the ideal. If they start with the monomials foreseen, these leave no more
    /// standard monomials than the ideal has, so they are all its leading monomials.
    fn into_basis(self, target: &Engine<'_, A>, cx: &Context) -> Result<Option<Vec<Poly>>> {
        let Self { standard, leading, mut relations, .. } = self;
        if A::SWELLS {
            relations = relations::over_integers::<A>(&standard.vectors, &leading.vectors, cx)?;
        }
        let mut basis = Vec::new();
        for (&lead, weights) in leading.monomials.iter().zip(relations) {
            let (mut monomials, mut coefficients) = (Vec::new(), Vec::new());
            for (&m, weight) in standard.monomials.iter().chain([&lead]).zip(weights).filter(|(_, w)| !w.is_zero()) {
                monomials.push(m);
                coefficients.push(target.arithmetic.import(&weight));
            }
            if monomials.iter().any(|&m| target.table.compare(m, lead).is_gt()) {
                return Ok(None);
            }
            monomials.reverse();
            coefficients.reverse();
            target.arithmetic.normalize(&mut coefficients, cx)?;
            basis.push(target.export(&monomials, &coefficients));
        }
        Ok(Some(basis))
    }
}
