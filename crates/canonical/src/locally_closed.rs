//! The two canonical representations of a locally closed set.

use ctd_ideal::Ideal;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result};

use crate::primes::{check_field, primes_of, section};
use crate::variety::{Prime, Variety, ideals, minimal};

/// A difference of two closed sets, held as its C-representation (CREP). `==` is equality of sets.
///
/// ```
/// use ctd_canonical::{Ideal, LocallyClosed};
/// use ctd_poly::{Context, Field, Ring};
///
/// let (ring, cx) = (Ring::new(["x", "y"], Field::RATIONALS)?, Context::new());
/// let (x, y) = (ring.parse("x")?, ring.parse("y")?);
/// let axes = Ideal::new(ring.field(), &[ring.parse("x^2*y")?], &cx)?;
/// let set = LocallyClosed::new(&axes, &Ideal::new(ring.field(), &[y.clone()], &cx)?, &cx)?;
/// assert_eq!(set.top().basis(), [x.clone()]);
/// assert_eq!(set.components(&cx)?[0].holes()[0].basis(), [y, x]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LocallyClosed {
    pub(crate) top: Variety,
    pub(crate) hole: Variety,
}

/// An irreducible variety without some of its irreducible subvarieties: one entry of a P-representation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Component {
    top: Ideal,
    holes: Vec<Ideal>,
}

impl LocallyClosed {
    /// The zeros of `top` that are not zeros of `hole`: the algorithm CPrep.
    ///
    /// Fails as [`Error::Unsupported`](ctd_poly::Error::Unsupported) over a prime field.
    pub fn new(top: &Ideal, hole: &Ideal, cx: &Context) -> Result<Self> {
        check_field(hole.field())?;
        let (mut tops, mut holes) = (Vec::new(), Vec::new());
        for prime in primes_of(top, cx)? {
            if !prime.ideal.contains_ideal(hole, cx)? {
                holes.extend(section(&prime, hole.basis(), &[], cx)?);
                tops.push(prime);
            }
        }
        Ok(Self { top: Variety::new(tops, cx)?, hole: Variety::new(minimal(holes, cx)?, cx)? })
    }

    /// The radical ideal of the closure; the unit ideal for the empty set.
    pub fn top(&self) -> &Ideal {
        &self.top.ideal
    }

    /// The radical ideal of the rest of the closure; the unit ideal for a closed set.
    pub fn hole(&self) -> &Ideal {
        &self.hole.ideal
    }

    /// The P-representation (PREP), in the order of [`minimal_primes`](crate::minimal_primes).
    ///
    /// The empty set has no component.
    pub fn components(&self, cx: &Context) -> Result<Vec<Component>> {
        cx.stage("components", || self.top.primes.iter().map(|top| self.component(top, cx)).collect())
    }

    fn component(&self, top: &Prime, cx: &Context) -> Result<Component> {
        let mut holes = Vec::new();
        for hole in &self.hole.primes {
            if hole.ideal.contains_ideal(&top.ideal, cx)? {
                holes.push(hole.clone());
            } else {
                holes.extend(section(hole, top.ideal.basis(), &[], cx)?);
            }
        }
        Ok(Component { top: top.ideal.clone(), holes: ideals(minimal(holes, cx)?) })
    }
}

impl Component {
    /// The prime ideal of the variety.
    pub fn top(&self) -> &Ideal {
        &self.top
    }

    /// The minimal primes of what is left out; none if nothing is.
    pub fn holes(&self) -> &[Ideal] {
        &self.holes
    }
}
