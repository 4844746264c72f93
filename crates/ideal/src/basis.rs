//! From generators to a proven, reduced basis.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result};

use crate::MonomialOrder;
use crate::engine::Engine;
use crate::fglm::{self, Goal};
use crate::rows::{Arithmetic, with_arithmetic};
use crate::space::Space;

/// The reduced Gröbner basis of the ideal of `generators`.
///
/// Its elements are primitive with a positive leading coefficient in `order` (monic over a prime field), and
/// sorted by rising leading monomial. The zero ideal has the empty basis. Fails as [`Invalid`](ctd_poly::Error::Invalid) if the
/// generators have different fields, and as [`TooLarge`](ctd_poly::Error::TooLarge) if a total degree reaches 2^31.
///
/// ```
/// use ctd_ideal::{MonomialOrder, groebner_basis};
/// use ctd_poly::{Context, Field, Ring};
///
/// let ring = Ring::new(["x", "y"], Field::RATIONALS)?;
/// let generators = [ring.parse("x^2 + y^2 - 1")?, ring.parse("x - y")?];
/// let basis = groebner_basis(&generators, &MonomialOrder::Lex, &Context::new())?;
/// assert_eq!(basis, [ring.parse("2*y^2 - 1")?, ring.parse("x - y")?]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn groebner_basis(generators: &[Poly], order: &MonomialOrder, cx: &Context) -> Result<Vec<Poly>> {
    let Some(first) = generators.first() else { return Ok(Vec::new()) };
    in_space(&Space::new(first.field(), [&[], generators], order)?, generators, cx)
}

fn in_space(space: &Space, generators: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
    let direct = Task::whole(space, &[], generators);
    if !space.is_graded() && generators.len() >= space.variables.len() {
        // There may be finitely many zeros, and then all but easy bases come faster by way of grevlex.
        if let Some(basis) = cx.attempt(cx.policy().first_work, |cx| direct.solve(cx))? {
            return Ok(basis);
        }
        let graded = Space::new(space.field, [&[], generators], &MonomialOrder::Grevlex)?;
        let basis = Task::whole(&graded, &[], generators).solve(cx)?;
        if basis.iter().all(Poly::is_constant) {
            return Ok(basis);
        }
        if let Some(basis) = fglm::change_order(&basis, space, Goal::Basis, cx)? {
            return Ok(basis);
        }
    }
    direct.solve(cx)
}

/// A basis to compute.
pub(crate) struct Task<'a> {
    pub(crate) space: &'a Space,
    /// Generators that are a grevlex basis, in variables that the space orders by grevlex.
    pub(crate) known: &'a [Poly],
    pub(crate) generators: &'a [Poly],
    /// Only the elements in this many of the smallest variables are wanted; a block ends there.
    pub(crate) places: usize,
}

impl<'a> Task<'a> {
    pub(crate) fn whole(space: &'a Space, known: &'a [Poly], generators: &'a [Poly]) -> Self {
        Self { space, known, generators, places: space.variables.len() }
    }

    pub(crate) fn solve(&self, cx: &Context) -> Result<Vec<Poly>> {
        with_arithmetic!(self.space.field, |arithmetic| {
            let winner = self.race(&arithmetic, cx)?;
            self.conclude(winner, cx)
        })
    }

    fn start<A: Arithmetic>(&self, arithmetic: &A, homogeneous: bool, cx: &Context) -> Result<Engine<'a, A>> {
        let mut engine = Engine::new(arithmetic.clone(), self.space, homogeneous);
        engine.adopt(self.known, cx)?;
        engine.enqueue(self.generators, cx)?;
        Ok(engine)
    }

    /// The first of two runs to finish, taking turns of growing length.
    ///
    /// The affine run profits from every fall in degree, but its coefficients, and in an elimination order its
    /// degrees, can explode on the way. The homogeneous run is steady, but also describes what lies at infinity.
    fn race<A: Arithmetic>(&self, arithmetic: &A, cx: &Context) -> Result<Engine<'a, A>> {
        let mut affine = self.start(arithmetic, false, cx)?;
        if self.space.is_graded() && !A::SWELLS {
            return affine.run(true, cx).map(|()| affine);
        }
        let mut rival = None;
        let winner = cx.take_turns(|turn| {
            if cx.attempt(turn, |cx| affine.run(true, cx))?.is_some() {
                return Ok(Some(None));
            }
            // Until a degree falls, the two runs in a graded order are the same.
            if self.space.is_graded() && !affine.degree_fell {
                return Ok(None);
            }
            let homogeneous = rival.take().map_or_else(|| self.start(arithmetic, true, cx), Ok)?;
            let homogeneous = rival.insert(homogeneous);
            Ok(cx.attempt(turn, |cx| homogeneous.run(true, cx))?.map(|()| rival.take()))
        })?;
        Ok(winner.unwrap_or(affine))
    }

    /// The reduced basis from a finished run, with a proof for whatever that run skipped.
    fn conclude<A: Arithmetic>(&self, mut engine: Engine<'a, A>, cx: &Context) -> Result<Vec<Poly>> {
        if engine.is_unit() {
            return Ok(vec![Poly::one(self.space.field)]);
        }
        let proven = !engine.skipped || self.is_complete_intersection(&engine, cx)?;
        let arithmetic = engine.arithmetic.clone();
        if engine.table.is_homogeneous() {
            engine = Engine::of_basis(arithmetic.clone(), self.space, &engine.unreduced(), cx)?;
        }
        if !proven {
            // The candidate lies in the ideal. If its pairs and the generators reduce to zero it is the basis,
            // and if not, this run completes it.
            let candidate = engine.reduced(self.space.variables.len(), cx)?;
            engine = Engine::new(arithmetic, self.space, false);
            engine.propose(&candidate, cx)?;
            engine.enqueue(&[self.known, self.generators].concat(), cx)?;
            engine.run(false, cx)?;
        }
        engine.reduced(self.places, cx)
    }

    /// Whether the leading monomials have the Hilbert series of a regular sequence of the generators' degrees.
    ///
    /// They are leading monomials of the ideal of the homogenized generators, whose codimension is then at least
    /// the number of generators. So these are a regular sequence, the two series agree, and no leading monomial
    /// is missing. An affine run in a graded order in which no degree fell is a homogeneous run.
    fn is_complete_intersection<A: Arithmetic>(&self, engine: &Engine<'a, A>, cx: &Context) -> Result<bool> {
        let generators = self.known.iter().chain(self.generators).filter(|p| !p.is_zero());
        let degrees: Vec<u64> = generators.map(Poly::total_degree).collect();
        let is_homogeneous = engine.table.is_homogeneous() || self.space.is_graded() && !engine.degree_fell;
        if !is_homogeneous || degrees.len() > self.space.variables.len() {
            return Ok(false);
        }
        let verdict = cx.attempt(engine.work / 4, |cx| engine.staircase().has_series_of(&degrees, cx))?;
        Ok(verdict == Some(true))
    }
}
