//! A system to ask about.

use std::fmt;

use ctd_formula::RealSystem;
use ctd_poly::{Ring, System};

use crate::error::{Error, ErrorKind, Result};
use crate::piece::Piece;

/// Equations and inequations in unknowns and parameters, and over the reals inequalities too.
///
/// Parse one from a text in the `.poly` format, build one with [`new`](Self::new), or
/// [read](crate::Solver::read_problem) one from an [`Input`](crate::Input). It displays as such a text.
#[derive(Clone, PartialEq, Eq)]
pub struct Problem {
    pub(crate) domain: Domain,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Domain {
    Complex(System),
    Real(RealSystem),
}

impl Problem {
    /// The unknowns, greatest first.
    pub fn unknowns(&self) -> Vec<&str> {
        self.ring().names().take(self.unknown_count()).collect()
    }

    /// The parameters, greatest first.
    pub fn parameters(&self) -> Vec<&str> {
        self.ring().names().skip(self.unknown_count()).collect()
    }

    /// 0, or the prime of the coefficient field.
    pub fn characteristic(&self) -> u64 {
        self.ring().field().characteristic()
    }

    /// Whether the unknowns and the parameters are real numbers, by an inequality, a header or
    /// [`Input::with_real`](crate::Input::with_real).
    pub fn is_real(&self) -> bool {
        matches!(self.domain, Domain::Real(_))
    }

    /// The same relations between real numbers. Fails over a prime field.
    pub fn over_the_reals(&self) -> Result<Self> {
        self.real_system().map(Self::from)
    }

    /// The relations as they were written, with denominators cleared and kept as inequations.
    pub fn relations(&self) -> Piece {
        match &self.domain {
            Domain::Complex(system) => Piece::new(system.ring(), system.parameter_count(), system.relations()),
            Domain::Real(system) => Piece::real(system.ring(), system.parameter_count(), system.relations()),
        }
    }

    /// The system, for a question that is not asked over the reals.
    pub(crate) fn system(&self) -> Result<&System> {
        let Domain::Complex(system) = &self.domain else {
            let error =
                Error::new(ErrorKind::Unsupported, "this system is real, and this question is about complex solutions");
            return Err(error.advise("ask `solve`, `count` or `project`, or leave out what makes it real"));
        };
        Ok(system)
    }

    pub(crate) fn real_system(&self) -> Result<RealSystem> {
        match &self.domain {
            Domain::Real(system) => Ok(system.clone()),
            _ if self.characteristic() > 0 => Err(Error::input("real solutions need the characteristic 0")),
            Domain::Complex(own) => {
                Ok(RealSystem::new(own.ring().clone(), own.parameter_count(), own.relations().clone().into())?)
            }
        }
    }

    pub(crate) fn ring(&self) -> &Ring {
        match &self.domain {
            Domain::Complex(system) => system.ring(),
            Domain::Real(system) => system.ring(),
        }
    }

    fn unknown_count(&self) -> usize {
        self.ring().variable_count()
            - match &self.domain {
                Domain::Complex(system) => system.parameter_count(),
                Domain::Real(system) => system.parameter_count(),
            }
    }
}

/// A system that was built with the `ctd-poly` crate.
impl From<System> for Problem {
    fn from(system: System) -> Self {
        Self { domain: Domain::Complex(system) }
    }
}

/// A system that was built with the `ctd-formula` crate.
impl From<RealSystem> for Problem {
    fn from(system: RealSystem) -> Self {
        Self { domain: Domain::Real(system) }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let header = |key: &str, names: Vec<&str>| format!("{key}: {}", names.join(" > ")).trim_end().to_owned();
        write!(f, "{}\n{}", header("unknowns", self.unknowns()), header("parameters", self.parameters()))?;
        if self.characteristic() > 0 {
            write!(f, "\ncharacteristic: {}", self.characteristic())?;
        }
        if self.is_real() {
            write!(f, "\ndomain: real")?;
        }
        self.relations().plain().iter().try_for_each(|line| write!(f, "\n{line}"))
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Problem").field(&self.to_string()).finish()
    }
}
