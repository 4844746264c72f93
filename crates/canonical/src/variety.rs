//! Closed sets as lists of their irreducible components.

use ctd_ideal::Ideal;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Poly, Result};

/// A number of variables that holds the basis.
pub(crate) fn width(ideal: &Ideal) -> usize {
    ideal.basis().iter().filter_map(Poly::main_variable).max().map_or(0, |v| v + 1)
}

/// The least codimension of a component; `None` for the unit ideal.
pub(crate) fn height(ideal: &Ideal, cx: &Context) -> Result<Option<usize>> {
    let width = width(ideal);
    Ok(ideal.dimension(width, cx)?.map(|dimension| width - dimension))
}

/// An ideal that is proven prime. The order is by falling dimension first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Prime {
    pub(crate) height: usize,
    pub(crate) ideal: Ideal,
}

impl Prime {
    /// The prime of the whole space.
    pub(crate) fn zero() -> Self {
        Self { height: 0, ideal: Ideal::zero(Field::RATIONALS) }
    }

    /// Whether the zeros of this prime lie among those of `other`.
    fn lies_in(&self, other: &Self, cx: &Context) -> Result<bool> {
        Ok(self == other || other.height < self.height && self.ideal.contains_ideal(&other.ideal, cx)?)
    }

    /// Whether the zeros of this prime lie in the union of those of the `others`.
    pub(crate) fn lies_in_any(&self, others: &[Self], cx: &Context) -> Result<bool> {
        any(others, |other| self.lies_in(other, cx))
    }
}

/// [`Iterator::any`] for a test that can fail.
pub(crate) fn any<T>(items: impl IntoIterator<Item = T>, mut test: impl FnMut(T) -> Result<bool>) -> Result<bool> {
    items.into_iter().map(&mut test).find(|verdict| *verdict != Ok(false)).unwrap_or(Ok(false))
}

/// A closed set: its components, in rising order, and its radical ideal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Variety {
    pub(crate) primes: Vec<Prime>,
    pub(crate) ideal: Ideal,
}

impl Variety {
    /// The union of components of which none holds another, in rising order.
    pub(crate) fn new(primes: Vec<Prime>, cx: &Context) -> Result<Self> {
        let ideal = cx.stage("intersect primes", || intersection(&primes, cx))?;
        Ok(Self { primes, ideal })
    }
}

/// The primes that contain no other, in rising order.
pub(crate) fn minimal(mut primes: Vec<Prime>, cx: &Context) -> Result<Vec<Prime>> {
    primes.sort();
    let mut kept = Vec::new();
    for prime in primes {
        cx.check()?;
        if !prime.lies_in_any(&kept, cx)? {
            kept.push(prime);
        }
    }
    Ok(kept)
}

/// The ideals alone.
pub(crate) fn ideals(primes: Vec<Prime>) -> Vec<Ideal> {
    primes.into_iter().map(|prime| prime.ideal).collect()
}

fn intersection(primes: &[Prime], cx: &Context) -> Result<Ideal> {
    if let [prime] = primes {
        return Ok(prime.ideal.clone());
    }
    let (hypersurfaces, rest) = primes.split_at(primes.partition_point(|prime| prime.height == 1));
    let mut common = Ideal::unit(Field::RATIONALS);
    for prime in rest {
        common = common.intersection(&prime.ideal, cx)?;
    }
    if hypersurfaces.is_empty() {
        return Ok(common);
    }
    // The equation of a hypersurface lies in none of the other primes, so intersecting with it is multiplying.
    let product = Poly::product(Field::RATIONALS, hypersurfaces.iter().flat_map(|prime| prime.ideal.basis()), cx)?;
    let multiples = common.basis().iter().map(|g| g.mul(&product, cx)).collect::<Result<Vec<_>>>()?;
    Ideal::new(Field::RATIONALS, &multiples, cx)
}
