//! The two methods, and the operations on sets from which every check is built.

use ctd_poly::{Context, Piece, Poly, Result, Ring, Var};

use crate::chains::Chains;
use crate::groebner::Groebner;

/// How sets are compared. Both methods reach the same verdict, with witnesses that may be spelled differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Differences of regular systems. This is the faster, and relies on the solver's own regular chains.
    #[default]
    Difference,
    /// Gröbner bases. This uses no regular chain. It shares with the solver the polynomial arithmetic, with its gcds
    /// and factoring, and the F4 of `ctd-ideal`, from which the solver takes bases too: a fault there could escape it.
    Groebner,
}

impl Method {
    pub(crate) fn engine<'a>(self, ring: &'a Ring, cx: &'a Context) -> Box<dyn Engine + 'a> {
        match self {
            Self::Difference => Box::new(Chains { ring, cx }),
            Self::Groebner => Box::new(Groebner { field: ring.field(), cx }),
        }
    }
}

/// A piece, seen from its greatest variable.
pub(crate) struct Layer {
    /// The relations in the smaller variables.
    pub(crate) base: Piece,
    /// The one equation for the variable, if any. Its initial vanishes nowhere on the base.
    pub(crate) equation: Option<Poly>,
    /// The inequations that hold the variable.
    pub(crate) inequations: Vec<Poly>,
}

/// Exact operations on unions of pieces.
pub(crate) trait Engine: Sync {
    fn context(&self) -> &Context;

    /// The same engine, for a parallel task with this context.
    fn on<'a>(&'a self, cx: &'a Context) -> Box<dyn Engine + 'a>;

    /// Whether the piece has no point.
    fn is_empty(&self, piece: &Piece) -> Result<bool>;

    /// Pieces, none empty, whose union is that of `left` without that of `right`.
    fn difference(&self, left: &[Piece], right: &[Piece]) -> Result<Vec<Piece>>;

    /// Pieces, none empty, whose union is dense in that of `left` without the closure of `right`.
    fn outside_closure(&self, left: &[Piece], right: &[Piece]) -> Result<Vec<Piece>>;

    /// A partition of a piece with no variable above `v`. A layer may be empty.
    fn layers(&self, piece: &Piece, v: Var) -> Result<Vec<Layer>>;

    /// A partition of `base`, on which the initial of `p` does not vanish, with the gcd of `p` and `q` in the main
    /// variable `v` of `p`. Each gcd keeps its degree on its part.
    fn gcd(&self, base: &Piece, p: &Poly, q: &Poly, v: Var) -> Result<Vec<(Piece, Poly)>>;

    /// The values in `region` of the variables less than `floor` at which `h` is not regular modulo `chain`, as
    /// pieces that may be empty. The chain, smallest equation first, is regular at every value in the region.
    fn irregular(&self, region: &Piece, chain: &[Poly], h: &Poly, floor: Var) -> Result<Vec<Piece>>;

    /// The same set, written for people.
    fn describe(&self, pieces: Vec<Piece>) -> Result<Vec<Piece>>;

    /// The pieces that have a point.
    fn inhabited(&self, pieces: Vec<Piece>) -> Result<Vec<Piece>> {
        let keep = |piece: Piece| self.is_empty(&piece).map(|empty| (!empty).then_some(piece)).transpose();
        pieces.into_iter().filter_map(keep).collect()
    }
}
