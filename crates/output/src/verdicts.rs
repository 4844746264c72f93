//! Answers that are yes or no, and answers taken as claims.

use ctd::ConstructibleSet;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Result, Ring, System};
use ctd_verify::{Cell, Method, Verdict};

use crate::answer::{Answer, Body, Witness};

impl Answer {
    /// The verdict of a check of polynomials in `ring`.
    pub fn verdict(ring: &Ring, verdict: &Verdict) -> Result<Self> {
        let Some(found) = verdict.refutation() else { return Ok(Self::plain(ring, Body::Verdict(None))) };
        if *found.ring() != ring.smallest(found.ring().variable_count()) {
            return Err(Error::Invalid("the verdict is about another ring".into()));
        }
        let witness = Witness {
            reason: Some(found.reason().into()),
            missing: found.missing().to_vec(),
            extra: found.extra().to_vec(),
            point: found.point().map(|point| (point.to_vec(), found.point_is_missing())),
        };
        Ok(Self::plain(ring, Body::Verdict(Some(witness))))
    }

    /// The verdict yes if both sets are empty, and otherwise no, with `reason` and the sets as its witness.
    pub fn comparison(
        missing: &ConstructibleSet,
        extra: &ConstructibleSet,
        reason: &str,
        cx: &Context,
    ) -> Result<Self> {
        let (ring, reason) = (missing.ring(), Some(reason.into()));
        let (missing, extra) = (missing.pieces(cx)?, extra.in_ring(ring, cx)?.pieces(cx)?);
        let differ = !missing.is_empty() || !extra.is_empty();
        Ok(Self::plain(ring, Body::Verdict(differ.then_some(Witness { reason, missing, extra, point: None }))))
    }

    /// Whether a verdict is yes; `None` for any other kind.
    pub fn holds(&self) -> Option<bool> {
        match &self.body {
            Body::Verdict(witness) => Some(witness.is_none()),
            _ => None,
        }
    }

    /// The verdict on this answer as a claim about `system`, whose variables may come in another order.
    ///
    /// A decomposition and a count are checked whole, apart from what [`at`](Self::at) has added. Any other kind is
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
        let verdict = match &self.body {
            Body::Ctd { chains, cells } => {
                let cells =
                    cells.iter().map(|(r, fibre)| Cell::new(r.pieces.clone(), fibre.chains.clone(), fibre.dimension));
                ctd_verify::verify_ctd(&self.in_own_order(system)?, chains, &cells.collect::<Vec<_>>(), method, cx)?
            }
            Body::Count(cells) => {
                let cells: Vec<_> = cells.iter().map(|(region, number)| (*number, region.pieces.clone())).collect();
                ctd_verify::verify_count(&self.in_own_order(system)?, &cells, method, cx)?
            }
            _ => return self.verify_set(system.ring(), std::slice::from_ref(system.relations()), method, cx),
        };
        if verdict.holds() { self.verify_levels(method, cx) } else { Self::verdict(&self.ring, &verdict) }
    }

    /// The verdict on whether the [`pieces`](Self::pieces) of this answer make up the union of `solutions` in `ring`.
    ///
    /// An answer of [`kalkbrener`](Self::kalkbrener) claims only the same closure, and is judged by that. Fails as
    /// [`Error::Invalid`] if the answer is no set, or if the rings differ in more than the order of their variables.
    pub fn verify_set(&self, ring: &Ring, solutions: &[Piece], method: Method, cx: &Context) -> Result<Self> {
        let (claim, solutions) = (self.pieces()?, self.renamed(ring, solutions)?);
        let compare = match self.body {
            Body::Triangular { kalkbrener: true, .. } => ctd_verify::verify_closure,
            _ => ctd_verify::verify_set,
        };
        let verdict = compare(&self.ring, &solutions, &claim, method, cx)?;
        if verdict.holds() { self.verify_levels(method, cx) } else { Self::verdict(&self.ring, &verdict) }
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
        let lists = [system.ring().smallest(system.parameter_count()), self.region_ring()];
        if lists[0].renaming_from(&lists[1]).is_err() {
            let [given, claimed] = lists.map(|ring| ring.names().collect::<Vec<_>>().join(", "));
            return Err(Error::Invalid(format!("the parameters are [{claimed}], and the system's are [{given}]")));
        }
        System::new(self.ring.clone(), self.parameters, relations)
    }

    /// Text shows the levels in place of the pieces, so they are part of the claim.
    fn verify_levels(&self, method: Method, cx: &Context) -> Result<Self> {
        let ring = self.region_ring();
        for (place, region) in self.body.regions().into_iter().enumerate() {
            let Some(levels) = &region.levels else { continue };
            let verdict = ctd_verify::verify_set(&ring, &region.pieces, &crate::levels::pieces(levels), method, cx)?;
            let mut answer = Self::verdict(&self.ring, &verdict)?;
            if let Body::Verdict(Some(witness)) = &mut answer.body {
                witness.reason = Some(format!("the levels of region {} differ from its pieces", place + 1));
                return Ok(answer);
            }
        }
        Self::verdict(&self.ring, &Verdict::Holds)
    }
}
