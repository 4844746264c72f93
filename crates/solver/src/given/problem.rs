//! A system to ask about.

use std::fmt;

use ctd_poly::System;

use crate::piece::Piece;
use crate::polynomial::Polynomial;

/// Equations and inequations in unknowns and parameters.
///
/// Parse one from a text in the `.poly` format, build one with [`new`](Self::new), or
/// [read](crate::Solver::read_problem) one from an [`Input`](crate::Input). It displays as such a text.
#[derive(Clone, PartialEq, Eq)]
pub struct Problem {
    pub(crate) system: System,
}

impl Problem {
    /// The unknowns, greatest first.
    pub fn unknowns(&self) -> Vec<&str> {
        self.system.ring().names().take(self.unknown_count()).collect()
    }

    /// The parameters, greatest first.
    pub fn parameters(&self) -> Vec<&str> {
        self.system.ring().names().skip(self.unknown_count()).collect()
    }

    /// 0, or the prime of the coefficient field.
    pub fn characteristic(&self) -> u64 {
        self.system.ring().field().characteristic()
    }

    /// The relations as they were written, with denominators cleared and kept as inequations.
    pub fn relations(&self) -> Piece {
        Piece::new(self.system.ring(), self.system.parameter_count(), self.system.relations())
    }

    fn unknown_count(&self) -> usize {
        self.system.ring().variable_count() - self.system.parameter_count()
    }
}

/// A system that was built with the `ctd-poly` crate.
impl From<System> for Problem {
    fn from(system: System) -> Self {
        Self { system }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let header = |key: &str, names: Vec<&str>| format!("{key}: {}", names.join(" > ")).trim_end().to_owned();
        write!(f, "{}\n{}", header("unknowns", self.unknowns()), header("parameters", self.parameters()))?;
        if self.characteristic() > 0 {
            write!(f, "\ncharacteristic: {}", self.characteristic())?;
        }
        let mut lines = |polys: Vec<Polynomial>, sign| polys.iter().try_for_each(|p| write!(f, "\n{p} {sign} 0"));
        lines(self.relations().equations(), "=")?;
        lines(self.relations().inequations(), "!=")
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Problem").field(&self.to_string()).finish()
    }
}
