//! The questions over the real numbers.

use ctd_output::internal::real_solutions;

use super::options::Solver;
use crate::answers::{Cases, Evaluation};
use crate::error::{Error, ErrorKind, Result};
use crate::given::{Problem, Values};

impl Solver {
    /// The real solutions: their number, and chains whose real points they are. No other solution is approximated,
    /// and the order of the unknowns is kept.
    ///
    /// Parameters are [`Unsupported`](ErrorKind::Unsupported), and so are infinitely many complex solutions, or more
    /// than 8192 that no factor splits.
    ///
    /// ```
    /// use ctd_solver::{Problem, Solutions, Solver};
    ///
    /// let (solver, problem) = (Solver::new(), Problem::new(["x^2 + y^2 = 4", "y = x^2"], ["x", "y"])?);
    /// let answer = solver.solve_real(&problem)?;
    /// assert_eq!(answer.cases()[0].count(), Some(Solutions::Finite(2)));
    /// let listed = solver.at(&answer, "")?;
    /// assert_eq!(listed.points().unwrap()[1].to_string(), "x ~ 1.24962106768765, y ~ 1.56155281280883");
    /// # Ok::<(), ctd_solver::Error>(())
    /// ```
    pub fn solve_real(&self, problem: &Problem) -> Result<Cases> {
        let system = &problem.system;
        if self.finish().canonical {
            return Err(Error::new(ErrorKind::Unsupported, "a real answer has no canonical form"));
        }
        let advised = |error: Error| match error.kind() {
            ErrorKind::Unsupported if system.parameter_count() > 0 => {
                error.advise("put in a number for each parameter, as with --let a=1")
            }
            ErrorKind::Unsupported => error.advise("solving over the complex numbers describes them all"),
            _ => error,
        };
        self.answer(|cx| {
            let answer = real_solutions(system, self.digits, cx).map_err(|error| advised(error.into()))?;
            self.finish().apply(answer, None, system, cx)
        })
    }

    /// [`solve_real`](Self::solve_real) and then [`at`](Self::at), but wrong values are refused before any long work.
    pub fn solve_real_at(&self, problem: &Problem, values: impl Into<Values>) -> Result<Evaluation> {
        let (values, system) = (values.into(), &problem.system);
        self.run(|cx| values.of_all(&system.ring().smallest(system.parameter_count()), cx))?;
        self.at(&self.solve_real(problem)?, values)
    }
}
