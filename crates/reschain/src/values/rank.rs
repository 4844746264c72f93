//! Ranks and Ritt's order.

use std::cmp::Ordering;

use ctd_poly::{Poly, Var};

/// The main variable and main degree of a polynomial, ordered by variable first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rank {
    /// The greatest variable that occurs.
    pub variable: Var,
    /// The degree in it.
    pub degree: u32,
}

impl Rank {
    /// The rank of `p`; a constant has none.
    pub fn of(p: &Poly) -> Option<Self> {
        p.main_variable().map(|variable| Self { variable, degree: p.degree(variable) })
    }
}

/// The ranks of a chain, in Ritt's order: the lesser of two is the one with the least rank that the other lacks.
///
/// No sequence falls for ever in this order, which is why the algorithms on chains end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ChainRank(pub(crate) Vec<Rank>);

impl Ord for ChainRank {
    fn cmp(&self, other: &Self) -> Ordering {
        let differing = self.0.iter().zip(&other.0).map(|(a, b)| a.cmp(b)).find(|order| order.is_ne());
        differing.unwrap_or_else(|| other.0.len().cmp(&self.0.len()))
    }
}

impl PartialOrd for ChainRank {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
