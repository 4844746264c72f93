//! Orders of variables, by how large the projections look.

use std::cmp::Reverse;

use ctd_formula::{Atom, Formula, RealPiece};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Poly, Result, Var};

/// A rule of thumb. None is always good, so they race.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// The variable with the least sum of degrees is projected first.
    Degrees,
    /// That with the least greatest degree is, then that in the lowest terms, then in the fewest (Brown, 2004).
    Brown,
    /// That in the fewest polynomials is.
    Rarest,
}

impl Rule {
    /// All rules, the likeliest first.
    pub const ALL: [Self; 3] = [Self::Degrees, Self::Brown, Self::Rarest];

    /// The variables in the order in which they get their values.
    pub fn sorted(self, variables: impl IntoIterator<Item = Var>, polys: &[Poly]) -> Vec<Var> {
        let mut variables: Vec<Var> = variables.into_iter().collect();
        variables.sort_by_cached_key(|&v| {
            let own = || polys.iter().filter(|p| p.degree(v) > 0 && p.degrees().count() > 1);
            let terms = || own().flat_map(Poly::terms).filter(|term| term.exponent(v) > 0);
            let degrees = || own().map(|p| u64::from(p.degree(v)));
            let (sum, greatest) = (degrees().sum(), degrees().max().unwrap_or(0));
            let (highest, count) = (terms().map(|term| term.total_degree()).max().unwrap_or(0), terms().count() as u64);
            Reverse(match self {
                Self::Degrees => [sum, greatest, highest, count],
                Self::Brown => [greatest, highest, count, sum],
                Self::Rarest => [own().count() as u64, count, sum, highest],
            })
        });
        variables
    }
}

/// Some variables under the numbers 0, 1, ... Those past the greatest of them keep theirs, and no others may occur.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Renaming(pub Vec<Var>);

impl Renaming {
    /// The polynomial in the new numbers.
    pub fn local(&self, p: &Poly) -> Poly {
        p.rename(|v| self.0.iter().position(|&w| w == v).unwrap_or(v))
    }

    /// A formula without quantifiers in the new numbers.
    pub fn formula(&self, formula: &Formula) -> Result<Formula> {
        formula.map_atoms(|atom| Ok(Formula::atom(&self.local(atom.polynomial()), atom.signs())))
    }

    /// The polynomial in the old numbers.
    pub fn global(&self, p: &Poly) -> Poly {
        p.rename(|v| self.0.get(v).copied().unwrap_or(v))
    }

    /// Pieces in the old numbers.
    pub fn pieces(&self, pieces: &[RealPiece]) -> Vec<RealPiece> {
        let piece = |piece: &RealPiece| {
            let mut atoms: Vec<_> = piece.conditions().map(|(p, signs)| Atom::new(&self.global(p), signs)).collect();
            atoms.sort();
            atoms.into_iter().collect()
        };
        pieces.iter().map(piece).collect()
    }
}
