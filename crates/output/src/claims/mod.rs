//! Answers taken as claims: all that an answer prints is checked.

mod at;
mod classified;
mod decimals;
mod judge;
mod levels;
mod parts;
mod points;
mod real;

use ctd::Solutions;
use ctd::internal::Question;
use ctd_formula::RealSystem;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Result, Ring, System};
use ctd_verify::internal::{BasisCell, verify_bases, verify_count_in_part, verify_ctd_in_part, verify_values};
use ctd_verify::{Cell, Method};

use self::judge::Judge;
pub use self::real::{real_in_order_of, seems_right_at_samples, verify_real};
use crate::answer::Answer;
use crate::body::{Body, Witness};

impl Answer {
    /// The verdict on this answer as a claim about `system`, whose variables may come in another order.
    ///
    /// An answer with cells is checked whole, with what [`at`](Self::at) has added. A partial answer must be right
    /// in all that it says, and leave just the other values unsolved. Any other kind is
    /// checked as by [`verify_set`](Self::verify_set). Fails as [`Error::Invalid`] if the two differ in their
    /// variables, their parameters or their field.
    ///
    /// ```
    /// let cx = ctd::Context::new();
    /// let system = ctd_input::read_system("unknowns: x \n a*x = 1", &Default::default(), &cx)?;
    /// let answer = ctd_output::Answer::count(&system, &ctd::count(&system, &cx)?, &cx)?;
    /// assert_eq!(answer.verify(&system, Default::default(), &cx)?.holds(), Some(true));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn verify(&self, system: &System, method: Method, cx: &Context) -> Result<Self> {
        self.verify_as(self.rest.question, system, method, cx)
    }

    /// A set is one of parameter values if it answers a `question`.
    fn verify_as(&self, question: Option<Question>, system: &System, method: Method, cx: &Context) -> Result<Self> {
        let (unsolved, judge) = (&self.rest.unsolved, Judge { ring: &self.ring, method, cx });
        let verdict = match &self.body {
            Body::Ctd { chains, cells } => {
                let cells =
                    cells.iter().map(|(r, fibre)| Cell::new(r.pieces.clone(), fibre.chains.clone(), fibre.dimension));
                verify_ctd_in_part(
                    &self.in_own_order(system)?,
                    chains,
                    &cells.collect::<Vec<_>>(),
                    unsolved,
                    method,
                    cx,
                )?
            }
            Body::Count(cells) => {
                let cells: Vec<_> = cells.iter().map(|(region, number)| (*number, region.pieces.clone())).collect();
                verify_count_in_part(&self.in_own_order(system)?, &cells, unsolved, method, cx)?
            }
            Body::Groebner { lex, cells } => {
                let cells = cells.iter().map(|(r, own)| BasisCell {
                    region: &r.pieces,
                    basis: &own.basis,
                    dimension: own.dimension,
                });
                verify_bases(&self.in_own_order(system)?, *lex, &cells.collect::<Vec<_>>(), unsolved, method, cx)?
            }
            Body::Set(region) if question.is_some() => {
                let wanted: fn(Solutions) -> bool = match question {
                    Some(Question::Existence) => |number| number != Solutions::Finite(0),
                    _ => |number| !matches!(number, Solutions::Finite(1..)),
                };
                verify_values(&in_order_of(self, system)?, wanted, &region.pieces, unsolved, method, cx)?
            }
            Body::RealCases(_) | Body::RealSet(_) => {
                let real = RealSystem::new(
                    system.ring().clone(),
                    system.parameter_count(),
                    system.relations().clone().into(),
                )?;
                return verify_real(self, &real, method, cx);
            }
            _ => return self.verify_set(system.ring(), std::slice::from_ref(system.relations()), method, cx),
        };
        self.judged_with_the_rest(Witness::of(&verdict), system, judge)
    }

    /// The verdict once the cells are judged, with their levels and with what is said at given values.
    fn judged_with_the_rest(&self, mut fault: Option<Witness>, system: &System, judge: Judge) -> Result<Self> {
        if fault.is_none() {
            fault = levels::wrong_levels(self, judge)?;
        }
        if let Some(claimed) = self.at.as_ref().filter(|_| fault.is_none()) {
            fault = at::wrong_values(self, claimed, &self.in_own_order(system)?, judge)?;
        }
        Ok(self.judged(fault))
    }

    /// The verdict on whether the [`pieces`](Self::pieces) of this answer make up the union of `solutions` in `ring`.
    ///
    /// An answer of [`kalkbrener`](Self::kalkbrener) claims only the same closure, and is judged by that. Levels
    /// and their prime components are checked too, and so are the parts of a refinement. Fails as
    /// [`Error::Invalid`] if the answer is no set, or if the rings differ in more than the order of their variables.
    pub fn verify_set(&self, ring: &Ring, solutions: &[Piece], method: Method, cx: &Context) -> Result<Self> {
        let (claim, solutions) = (self.pieces()?, self.renamed(ring, solutions)?);
        let compare = match self.body {
            Body::Triangular { kalkbrener: true, .. } => ctd_verify::verify_closure,
            _ => ctd_verify::verify_set,
        };
        let judge = Judge { ring: &self.ring, method, cx };
        Ok(self.judged(match (Witness::of(&compare(&self.ring, &solutions, &claim, method, cx)?), &self.body) {
            (None, Body::Refinement { parts, sets }) => parts::wrong_parts(parts, sets.as_deref(), judge)?,
            (None, _) => levels::wrong_levels(self, judge)?,
            (fault, _) => fault,
        }))
    }

    /// Pieces in `ring`, as pieces in the answer's ring: its chains are triangular only in its own order.
    fn renamed(&self, ring: &Ring, pieces: &[Piece]) -> Result<Vec<Piece>> {
        ring.check(pieces.iter().flat_map(Piece::polynomials))?;
        // This way round, a message calls the solutions the first.
        ring.renaming_from(&self.ring)?;
        let places = self.ring.renaming_from(ring)?;
        pieces.iter().map(|piece| piece.map(|p| Ok(p.rename(|v| places[v])))).collect()
    }

    fn in_own_order(&self, system: &System) -> Result<System> {
        let relations = self.renamed(system.ring(), std::slice::from_ref(system.relations()))?.remove(0);
        self.check_parameters(system)?;
        System::new(self.ring.clone(), self.parameters, relations)
    }

    fn check_parameters(&self, system: &System) -> Result<()> {
        let lists = [system.ring().smallest(system.parameter_count()), self.region_ring()];
        if lists[0].field() != lists[1].field() {
            return Err(Error::Invalid("the answer and the system have different characteristics".into()));
        }
        if lists[0].renaming_from(&lists[1]).is_err() {
            let [given, claimed] = lists.map(|ring| ring.names().collect::<Vec<_>>().join(", "));
            return Err(Error::Invalid(format!("the parameters are [{claimed}], and the system's are [{given}]")));
        }
        Ok(())
    }

    /// The verdict yes, unless there is a fault.
    fn judged(&self, fault: Option<Witness>) -> Self {
        Self::plain(&self.ring, Body::Verdict(fault))
    }
}

/// As [`Answer::verify`], for an answer that is known to be to this question, which a whole set does not record.
pub fn verify_as(
    claim: &Answer,
    question: Option<Question>,
    system: &System,
    method: Method,
    cx: &Context,
) -> Result<Answer> {
    claim.verify_as(question, system, method, cx)
}

/// The system in the order of an answer with cells, or of a set of its parameter values.
///
/// Fails as [`Error::Invalid`] if the two differ in their variables, their parameters or their field.
pub fn in_order_of(answer: &Answer, system: &System) -> Result<System> {
    if answer.body.is_parametric() {
        return answer.in_own_order(system);
    }
    answer.check_parameters(system)?;
    let (given, floor) = (system.ring(), system.parameter_count());
    let ring = Ring::new(given.names().take(given.variable_count() - floor).chain(answer.ring.names()), given.field())?;
    let places = ring.renaming_from(given)?;
    System::new(ring, floor, system.relations().map(|p| Ok(p.rename(|v| places[v])))?)
}

/// The verdict on whether `claim` is the refinement of `sets`, which are unions in `ring`.
///
/// Fails as [`Error::Invalid`] if it is of another kind, or as [`Answer::verify_set`] does.
pub fn verify_refinement(
    claim: &Answer,
    ring: &Ring,
    sets: &[Vec<Piece>],
    method: Method,
    cx: &Context,
) -> Result<Answer> {
    let Body::Refinement { parts, .. } = &claim.body else {
        return Err(Error::Invalid(format!("an answer of kind `{}` is not a refinement", claim.body.kind())));
    };
    let own = sets.iter().map(|set| claim.renamed(ring, set)).collect::<Result<Vec<_>>>()?;
    match parts::wrong_inputs(parts, &own, Judge { ring: &claim.ring, method, cx })? {
        None => claim.verify_set(ring, &sets.concat(), method, cx),
        fault => Ok(claim.judged(fault)),
    }
}
