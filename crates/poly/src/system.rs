//! A parametric system as given, before any solving.

use crate::{Error, Piece, Result, Ring};

/// Equations and inequations in unknowns and parameters. The parameters are the smallest variables.
///
/// ```
/// use ctd_poly::{Field, Piece, Ring, System};
///
/// let ring = Ring::new(["x", "a", "b"], Field::RATIONALS)?;
/// let relations = Piece::new(vec![ring.parse("a*x - b")?], vec![ring.parse("x")?]);
/// let system = System::new(ring, 2, relations)?;
/// assert!(system.ring().smallest(system.parameter_count()).names().eq(["a", "b"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct System {
    ring: Ring,
    parameters: usize,
    relations: Piece,
}

impl System {
    /// The system whose parameters are the `parameters` smallest variables of `ring`.
    ///
    /// Fails as [`Error::Invalid`] if the ring has too few variables or does not hold the relations.
    pub fn new(ring: Ring, parameters: usize, relations: Piece) -> Result<Self> {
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

    /// The equations and inequations.
    pub fn relations(&self) -> &Piece {
        &self.relations
    }
}
