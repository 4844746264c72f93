//! Conjunctions of sign conditions.

use std::cmp::Ordering;

use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Error, Field, Piece, Poly, Result, Ring};

use crate::{Atom, Formula, Signs};

/// The real points at which all these conditions hold. The default is the whole space.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct RealPiece {
    /// These are 0.
    pub equations: Vec<Poly>,
    /// These are not 0.
    pub inequations: Vec<Poly>,
    /// These are above 0.
    pub positive: Vec<Poly>,
    /// These are not below 0.
    pub nonnegative: Vec<Poly>,
}

impl RealPiece {
    /// Each polynomial with its signs, in the order of the fields.
    pub fn conditions(&self) -> impl Iterator<Item = (&Poly, Signs)> {
        let lists = [&self.equations, &self.inequations, &self.positive, &self.nonnegative];
        let signs = [Signs::ZERO, Signs::NONZERO, Signs::POSITIVE, Signs::NONNEGATIVE];
        lists.into_iter().zip(signs).flat_map(|(list, signs)| list.iter().map(move |p| (p, signs)))
    }

    /// The polynomials, in the order of the fields.
    pub fn polynomials(&self) -> impl Iterator<Item = &Poly> {
        self.conditions().map(|(p, _)| p)
    }

    /// The conditions as atoms.
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.conditions().map(|(p, signs)| Atom::new(p, signs))
    }

    /// Adds the condition that `p` has one of the signs.
    pub fn push(&mut self, p: &Poly, signs: Signs) {
        match signs {
            Signs::ANY => {}
            Signs::NONE => self.equations.push(Poly::one(p.field())),
            Signs::ZERO => self.equations.push(p.clone()),
            Signs::NONZERO => self.inequations.push(p.clone()),
            _ => {
                let list = if signs.contains(Ordering::Equal) { &mut self.nonnegative } else { &mut self.positive };
                list.push(if signs.contains(Ordering::Less) { -p } else { p.clone() });
            }
        }
    }

    /// The points in both pieces.
    #[must_use]
    pub fn meet(&self, other: &Self) -> Self {
        let mut both = self.clone();
        let new = other.conditions().filter(|condition| !self.conditions().any(|own| own == *condition));
        new.for_each(|(p, signs)| both.push(p, signs));
        both
    }

    /// The piece with `change` applied to every polynomial.
    pub fn map(&self, mut change: impl FnMut(&Poly) -> Result<Poly>) -> Result<Self> {
        let mut changed = Self::default();
        for (p, signs) in self.conditions() {
            changed.push(&change(p)?, signs);
        }
        Ok(changed)
    }

    /// The conjunction.
    pub fn formula(&self) -> Formula {
        Formula::all(self.atoms().map(Formula::from))
    }

    /// Whether the piece has the point whose variable `v` is `point[v]`. Fails as [`Atom::holds`] does.
    pub fn contains(&self, point: &[BigRational], cx: &Context) -> Result<bool> {
        self.formula().holds(point, cx)
    }
}

impl From<Piece> for RealPiece {
    fn from(Piece { equations, inequations }: Piece) -> Self {
        Self { equations, inequations, ..Self::default() }
    }
}

impl FromIterator<Atom> for RealPiece {
    fn from_iter<I: IntoIterator<Item = Atom>>(atoms: I) -> Self {
        let mut piece = Self::default();
        atoms.into_iter().for_each(|atom| piece.push(atom.polynomial(), atom.signs()));
        piece
    }
}

/// Relations between real unknowns and real parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RealSystem {
    ring: Ring,
    parameters: usize,
    relations: RealPiece,
}

impl RealSystem {
    /// The system whose parameters are the `parameters` smallest variables of `ring`.
    ///
    /// Fails as [`Error::Invalid`] if the ring is over a prime field, has too few variables or does not hold the
    /// relations.
    pub fn new(ring: Ring, parameters: usize, relations: RealPiece) -> Result<Self> {
        if ring.field() != Field::RATIONALS {
            return Err(Error::Invalid("a real system needs rational coefficients".into()));
        }
        if parameters > ring.variable_count() {
            return Err(Error::Invalid("there are more parameters than variables".into()));
        }
        ring.check(relations.polynomials())?;
        Ok(Self { ring, parameters, relations })
    }

    /// The ring of the unknowns and the parameters.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The number of parameters: they are the variables below it.
    pub fn parameter_count(&self) -> usize {
        self.parameters
    }

    /// All relations, the assumptions too.
    pub fn relations(&self) -> &RealPiece {
        &self.relations
    }

    /// The relations in the parameters alone, but for those between numbers.
    pub fn assumptions(&self) -> RealPiece {
        let mut assumptions = RealPiece::default();
        let is_assumed = |p: &Poly| p.main_variable().is_some_and(|v| v < self.parameters);
        self.relations.conditions().filter(|(p, _)| is_assumed(p)).for_each(|(p, signs)| assumptions.push(p, signs));
        assumptions
    }
}
