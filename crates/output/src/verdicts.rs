//! Answers that are yes or no, and answers taken as claims.

use ctd::ConstructibleSet;
use ctd_poly::{Context, Error, Result, Ring, System};
use ctd_verify::{Cell, Method, Verdict};

use crate::answer::{Answer, Body, Witness};

impl Answer {
    /// The verdict of a check of polynomials in `ring`.
    pub fn verdict(ring: &Ring, verdict: &Verdict) -> Self {
        let witness = verdict.refutation().map(|found| Witness {
            reason: Some(found.reason().into()),
            missing: found.missing().to_vec(),
            extra: found.extra().to_vec(),
            point: found.point().map(|point| (point.to_vec(), found.point_is_missing())),
        });
        Self::plain(ring, Body::Verdict(witness))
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
    /// A decomposition and a count are checked whole. Of any other kind, the [`pieces`](Self::pieces) must be the
    /// solutions. If `closures`, only the closure of the pieces is compared, for every kind.
    /// Fails as [`Error::Invalid`] if the two differ in their variables, their parameters or their field.
    pub fn verify(&self, system: &System, closures: bool, method: Method, cx: &Context) -> Result<Self> {
        let (ring, own) = (&self.ring, system.ring());
        // This way round, a message calls the system the first.
        own.renaming_from(ring)?;
        let places = ring.renaming_from(own)?;
        let solutions = system.relations().map(|p| Ok(p.rename(|v| places[v])))?;
        let parametric = || {
            let lists = [own.smallest(system.parameter_count()), self.region_ring()];
            if lists[0].renaming_from(&lists[1]).is_err() {
                let [given, claimed] = lists.map(|ring| ring.names().collect::<Vec<_>>().join(", "));
                return Err(Error::Invalid(format!("the parameters are [{claimed}], and the system's are [{given}]")));
            }
            System::new(ring.clone(), self.parameters, solutions.clone())
        };
        let verdict = match &self.body {
            _ if closures => ctd_verify::verify_closure(ring, &[solutions], &self.pieces()?, method, cx)?,
            Body::Ctd { chains, cells } => {
                let cells =
                    cells.iter().map(|(r, fibre)| Cell::new(r.pieces.clone(), fibre.chains.clone(), fibre.dimension));
                ctd_verify::verify_ctd(&parametric()?, chains, &cells.collect::<Vec<_>>(), method, cx)?
            }
            Body::Count(cells) => {
                let cells: Vec<_> = cells.iter().map(|(region, number)| (*number, region.pieces.clone())).collect();
                ctd_verify::verify_count(&parametric()?, &cells, method, cx)?
            }
            _ => ctd_verify::verify_set(ring, &[solutions], &self.pieces()?, method, cx)?,
        };
        if verdict.holds() { self.verify_levels(method, cx) } else { Ok(Self::verdict(ring, &verdict)) }
    }

    /// Text shows the levels in place of the pieces, so they are part of the claim.
    fn verify_levels(&self, method: Method, cx: &Context) -> Result<Self> {
        let ring = self.region_ring();
        for (place, region) in self.body.regions().into_iter().enumerate() {
            let Some(levels) = &region.levels else { continue };
            let verdict = ctd_verify::verify_set(&ring, &region.pieces, &crate::levels::pieces(levels), method, cx)?;
            let mut answer = Self::verdict(&self.ring, &verdict);
            if let Body::Verdict(Some(witness)) = &mut answer.body {
                witness.reason = Some(format!("the levels of region {} differ from its pieces", place + 1));
                return Ok(answer);
            }
        }
        Ok(Self::verdict(&self.ring, &Verdict::Holds))
    }
}
