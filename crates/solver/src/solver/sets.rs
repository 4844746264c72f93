//! The questions about sets.

use ctd::ConstructibleSet;
use ctd_output::Answer as Output;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Ring, System};

use super::options::Solver;
use crate::answers::{Answer, Set, Verdict};
use crate::error::{Error, Result};
use crate::given::Values;

/// Two sets must have the same variables and the same field. The result has the order of the first.
impl Solver {
    /// The points in either set.
    pub fn union(&self, a: &Set, b: &Set) -> Result<Set> {
        self.on_two(a, b, |a, b, cx| Output::set(&a.union(b, cx)?, cx))
    }

    /// The points in both sets.
    pub fn intersection(&self, a: &Set, b: &Set) -> Result<Set> {
        self.on_two(a, b, |a, b, cx| Output::set(&a.intersection(b, cx)?, cx))
    }

    /// The points in `a` and not in `b`.
    pub fn difference(&self, a: &Set, b: &Set) -> Result<Set> {
        self.on_two(a, b, |a, b, cx| Output::set(&a.difference(b, cx)?, cx))
    }

    /// The points not in the set.
    pub fn complement(&self, set: &Set) -> Result<Set> {
        self.on_one(set, |set, cx| Output::set(&set.complement(cx)?, cx))
    }

    /// The Zariski closure, by the reduced Gröbner basis of its radical ideal. This needs characteristic 0.
    pub fn closure(&self, set: &Set) -> Result<Set> {
        self.aligned(&[set], |ring, unions, cx| Output::closure(ring, &unions[0], cx))
    }

    /// The same set, as pairwise disjoint regular systems.
    pub fn disjoint(&self, set: &Set) -> Result<Set> {
        self.on_one(set, |set, cx| Output::systems(set.ring(), &set.disjoint(cx)?))
    }

    /// The union of one set or more, in the fewest [`parts`](Set::parts) of which each of them is a union.
    pub fn refine<'a>(&self, sets: impl IntoIterator<Item = &'a Set>) -> Result<Set> {
        let sets: Vec<&Set> = sets.into_iter().collect();
        self.aligned(&sets, ctd_output::internal::refinement)
    }

    /// The same set by its canonical [`levels`](Set::levels), which needs characteristic 0. Equal sets in the same
    /// order of variables give equal answers.
    pub fn canonical(&self, set: &Set) -> Result<Set> {
        self.answer(|cx| Ok(Output::canonical(set.ring(), set.whole()?, false, cx)?))
    }

    /// As [`canonical`](Self::canonical), with the prime components of each level.
    pub fn components(&self, set: &Set) -> Result<Set> {
        self.answer(|cx| Ok(Output::canonical(set.ring(), set.whole()?, true, cx)?))
    }

    /// Whether the sets have the same points. What is missing is in `a` alone, and what is extra in `b` alone.
    pub fn equal(&self, a: &Set, b: &Set) -> Result<Verdict> {
        self.on_two(a, b, |a, b, cx| {
            let (missing, extra) = (a.difference(b, cx)?, b.difference(a, cx)?);
            Output::comparison(&missing, &extra, "the second set differs from the first", cx)
        })
    }

    /// Whether every point of `a` is in `b`. What is missing is in `a` alone.
    pub fn subset(&self, a: &Set, b: &Set) -> Result<Verdict> {
        self.on_two(a, b, |a, b, cx| {
            let nothing = ConstructibleSet::empty(a.ring());
            Output::comparison(&a.difference(b, cx)?, &nothing, "the second set lacks points of the first", cx)
        })
    }

    /// Whether the set has no point. If it has, they are extra.
    pub fn empty(&self, set: &Set) -> Result<Verdict> {
        self.on_one(set, |set, cx| {
            Output::comparison(&ConstructibleSet::empty(set.ring()), set, "the set has points", cx)
        })
    }

    /// Whether the set holds the point that gives a value to each of its variables.
    pub fn contains(&self, set: &Set, point: impl Into<Values>) -> Result<Verdict> {
        let point = point.into();
        self.answer(|cx| {
            let point = point.of_all(set.ring(), cx)?;
            Ok(cx.stage("values", || set.inner.clone().at(&point, self.digits, cx))?)
        })
    }

    fn on_one<T: TryFrom<Answer, Error = Error>>(
        &self,
        set: &Set,
        operation: fn(&ConstructibleSet, &Context) -> ctd::Result<Output>,
    ) -> Result<T> {
        self.aligned(&[set], |ring, unions, cx| operation(&ConstructibleSet::new(ring, &unions[0], cx)?, cx))
    }

    fn on_two<T: TryFrom<Answer, Error = Error>>(
        &self,
        a: &Set,
        b: &Set,
        operation: fn(&ConstructibleSet, &ConstructibleSet, &Context) -> ctd::Result<Output>,
    ) -> Result<T> {
        self.aligned(&[a, b], |ring, unions, cx| {
            let set = |i: usize| ConstructibleSet::new(ring, &unions[i], cx);
            operation(&set(0)?, &set(1)?, cx)
        })
    }

    /// The answer of `work` on the pieces of each set, in one ring: that of the first, unless orders race.
    fn aligned<T: TryFrom<Answer, Error = Error>>(
        &self,
        sets: &[&Set],
        work: impl Fn(&Ring, Vec<Vec<Piece>>, &Context) -> ctd::Result<Output> + Sync,
    ) -> Result<T> {
        self.answer(|cx| {
            let ring = common_ring(sets)?;
            let unions = sets.iter().map(|set| moved(set, ring)).collect::<Result<Vec<_>>>()?;
            // The orders that are tried come from all the polynomials, as if they were one system.
            let all = Piece::new(unions.iter().flatten().flat_map(Piece::polynomials).cloned().collect(), Vec::new());
            let renamed = |system: &System, cx: &Context| {
                let places = system.ring().renaming_from(ring)?;
                let union = |pieces: &Vec<Piece>| {
                    pieces.iter().map(|piece| piece.map(|p| Ok(p.rename(|v| places[v])))).collect()
                };
                work(system.ring(), unions.iter().map(union).collect::<ctd::Result<_>>()?, cx)
            };
            self.in_order(&System::new(ring.clone(), 0, all)?, renamed, cx)
        })
    }
}

/// The ring of the first set, if those of the others differ from it only in their order.
pub(super) fn common_ring<'a>(sets: &[&'a Set]) -> Result<&'a Ring> {
    let first = sets.first().ok_or_else(|| Error::input("this takes one set or more, and was given 0"))?.ring();
    for set in sets {
        first.renaming_from(set.ring()).map_err(|error| {
            let error = set.blame(error);
            if set.ring().field() == first.field() {
                error.advise("list all the variables for each, with `variables:` or --variables")
            } else {
                error
            }
        })?;
    }
    Ok(first)
}

/// The pieces of a set, as pieces in `ring`, which has at least the same variables.
pub(super) fn moved(set: &Set, ring: &Ring) -> Result<Vec<Piece>> {
    let refusal = |message| set.blame(Error::input(message));
    let (found, wanted) = (set.characteristic(), ring.field().characteristic());
    if found != wanted {
        return Err(refusal(format!("the characteristic is {found}, not {wanted}")));
    }
    let place = |name| ring.variable(name).ok_or_else(|| refusal(format!("`{name}` is not declared")));
    let places = set.ring().names().rev().map(place).collect::<Result<Vec<_>>>()?;
    Ok(set.whole()?.iter().map(|piece| piece.map(|p| Ok(p.rename(|v| places[v])))).collect::<Result<_, _>>()?)
}
