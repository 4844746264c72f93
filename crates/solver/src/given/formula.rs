//! A formula to eliminate the quantifiers of.

use ctd_input::Statement;

/// Relations joined by `and`, `or`, `not` and `implies`, under `exists x:` and `forall x:`.
///
/// Parse one from a `.poly` text or an SMT-LIB script, or [read](crate::Solver::read_formula) one from an
/// [`Input`](crate::Input).
///
/// ```
/// use ctd_solver::{Formula, Solver};
///
/// let formula: Formula = "forall x: x^2 + p*x + q > 0".parse()?;
/// assert_eq!(Solver::new().eliminate(&formula)?.pieces()[0].to_string(), "p^2 < 4*q");
/// # Ok::<(), ctd_solver::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    pub(crate) statement: Statement,
    /// If a script leaves a division by zero open: the formula that holds wherever the script's may.
    pub(crate) possible: Option<Statement>,
    pub(crate) origin: Option<String>,
}

impl Formula {
    /// The free variables, greatest first.
    pub fn variables(&self) -> Vec<&str> {
        self.statement.ring().names().collect()
    }

    /// Whether the variables are real numbers. If not, they range over the algebraic closure of the field.
    pub fn is_real(&self) -> bool {
        self.statement.is_real()
    }
}
