//! Regular systems: a regular chain with inequations.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result, Var};

use crate::RegularChain;

/// The points where a regular chain vanishes and no inequation does. There always are some.
///
/// Every inequation is regular modulo the chain, and the inequations alone keep each initial from vanishing.
/// The default is the whole space.
#[derive(Clone, Debug, Default)]
pub struct RegularSystem {
    pub(crate) chain: RegularChain,
    /// Sorted, distinct, normalized and not constant.
    pub(crate) inequations: Vec<Poly>,
    /// The number of parameters, if this came from a parametric system. It is no part of the set, or of equality.
    pub(crate) parameters: Option<usize>,
}

impl PartialEq for RegularSystem {
    fn eq(&self, other: &Self) -> bool {
        self.chain == other.chain && self.inequations == other.inequations
    }
}

impl Eq for RegularSystem {}

impl std::hash::Hash for RegularSystem {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (&self.chain, &self.inequations).hash(state);
    }
}

impl RegularSystem {
    /// The points of the chain where neither an initial nor one of the `inequations` vanishes.
    ///
    /// Fails as [`Error::Invalid`] unless every inequation is regular modulo the chain.
    pub fn new(chain: RegularChain, inequations: &[Poly], cx: &Context) -> Result<Self> {
        check_field(chain.equations().chain(inequations))?;
        for h in inequations {
            if !chain.is_regular(h, cx)? {
                return Err(Error::Invalid("an inequation is a zero divisor modulo the chain".into()));
            }
        }
        Self::from_regular(chain, inequations, cx)
    }

    /// As [`new`](Self::new), for inequations that are known to be regular.
    pub(crate) fn from_regular(chain: RegularChain, inequations: &[Poly], cx: &Context) -> Result<Self> {
        let mut factors = Vec::new();
        for h in chain.equations().map(Poly::initial).chain(inequations.iter().cloned()) {
            factors.extend(h.split(cx)?.distinct().cloned());
        }
        factors.sort();
        factors.dedup();
        Ok(Self { chain, inequations: factors, parameters: None })
    }

    /// The equations.
    pub fn chain(&self) -> &RegularChain {
        &self.chain
    }

    /// The polynomials that do not vanish, smallest first.
    pub fn inequations(&self) -> &[Poly] {
        &self.inequations
    }

    /// The equations and the inequations.
    pub(crate) fn polynomials(&self) -> impl Iterator<Item = &Poly> {
        self.chain.equations().chain(&self.inequations)
    }

    /// The relations in the variables less than `v`.
    pub fn below(&self, v: Var) -> Self {
        let inequations = self.inequations.iter().take_while(|h| h.main_variable() < Some(v)).cloned().collect();
        Self { chain: self.chain.below(v), inequations, parameters: None }
    }

    /// The equations, greatest main variable first, and the inequations.
    pub fn to_piece(&self) -> Piece {
        Piece::new(self.chain.equations().cloned().collect(), self.inequations.clone())
    }
}

/// Fails as [`Error::Invalid`] unless the polynomials have one field.
pub fn check_field<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Result<()> {
    let mut fields = polys.into_iter().map(Poly::field);
    let first = fields.next();
    if fields.all(|field| Some(field) == first) && !first.is_some_and(|field| Poly::one(field).is_undefined()) {
        Ok(())
    } else {
        Err(Error::Invalid("the polynomials have different fields".into()))
    }
}
