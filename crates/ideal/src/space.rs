//! The variables of one computation, numbered without gaps, and their order.

use std::ops::Range;

use ctd_poly::internal::variables_of;
use ctd_poly::{Error, Field, Poly, Result, Var};

use crate::MonomialOrder;

#[derive(Clone)]
pub(crate) struct Space {
    pub(crate) field: Field,
    /// The variable at each place, smallest first.
    pub(crate) variables: Vec<Var>,
    /// The place of each variable that occurs.
    pub(crate) places: Vec<usize>,
    /// Ranges of places, greatest first.
    pub(crate) blocks: Vec<Range<usize>>,
}

/// Fails as [`Error::Invalid`] unless all the polynomials are over `field`.
pub(crate) fn check_field<'a>(field: Field, polys: impl IntoIterator<Item = &'a Poly>) -> Result<()> {
    if polys.into_iter().all(|p| p.field() == field) {
        Ok(())
    } else {
        Err(Error::Invalid("the polynomials of an ideal must have one field".into()))
    }
}

impl Space {
    pub(crate) fn new(field: Field, polys: [&[Poly]; 2], order: &MonomialOrder) -> Result<Self> {
        Self::with_blocks(field, polys, |v| order.block(v))
    }

    /// The variables of `polys`, in blocks that rise with `block`.
    pub(crate) fn with_blocks(field: Field, polys: [&[Poly]; 2], block: impl Fn(Var) -> usize) -> Result<Self> {
        check_field(field, polys.into_iter().flatten())?;
        let mut variables = variables_of(polys.into_iter().flatten());
        let mut places = vec![0; variables.last().map_or(0, |v| v + 1)];
        variables.sort_by_key(|&v| block(v));
        variables.iter().enumerate().for_each(|(place, &v)| places[v] = place);
        let chunks = variables.chunk_by(|&v, &w| block(v) == block(w));
        let blocks = chunks.rev().map(|chunk| places[chunk[0]]..places[chunk[0]] + chunk.len()).collect();
        Ok(Self { field, variables, places, blocks })
    }

    /// Whether the order compares total degrees first.
    pub(crate) fn is_graded(&self) -> bool {
        self.blocks.len() <= 1
    }
}
