//! Whether a polynomial is zero or regular modulo a chain, or else a place where the chain splits.

use ctd_poly::{Context, Poly, Result};

use crate::image::Evidence;
use crate::{RegularChain, Search};

pub(crate) enum Probe {
    Zero,
    Regular,
    /// A proper factor, with a regular initial, of the chain's equation in the same main variable. It divides
    /// that equation at every zero of the equations below where its own initial does not vanish.
    Split(Poly),
}

impl RegularChain {
    pub(crate) fn probe(&self, p: &Poly, search: &Search, cx: &Context) -> Result<Probe> {
        if self.evidence(p, cx)? == Evidence::Regular {
            return Ok(Probe::Regular);
        }
        search.admit(p)?;
        let p = self.reduce(p, cx)?;
        if self.is_free(&p) {
            return Ok(if p.is_zero() { Probe::Zero } else { Probe::Regular });
        }
        // From here on `p` is reduced and not 0, so that neither it nor its initial is in the saturated ideal.
        let Some((v, equation)) = p.main_variable().and_then(|v| Some((v, self.equation(v)?))) else {
            return self.probe(&p.initial(), search, cx);
        };
        search.admit(&p)?;
        search.admit(equation)?;
        for gcd in equation.subresultants(&p, v, cx)?.regular().iter().chain([&p]) {
            match self.probe(&gcd.coefficient(v, gcd.degree(v)), search, cx)? {
                Probe::Zero => {}
                Probe::Regular if gcd.degree(v) > 0 => return Ok(Probe::Split(gcd.clone())),
                other => return Ok(other),
            }
        }
        Err(ctd_poly::Error::Internal("a reduced initial lies in the saturated ideal"))
    }
}
