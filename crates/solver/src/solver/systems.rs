//! The questions about a system.

use ctd::ConstructibleSet;
use ctd_output::{Answer as Output, Style};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, System};

use super::options::Solver;
use crate::answers::{Answer, Cases, Evaluation, Set};
use crate::error::{Error, ErrorKind, Result};
use crate::given::{Problem, Substitution, Values};

type Question<T> = fn(&System, &Context) -> ctd::Result<T>;

impl Solver {
    /// The cases of parameter space, with the solutions in each: a comprehensive triangular decomposition.
    pub fn solve(&self, problem: &Problem) -> Result<Cases> {
        self.cases(problem, |system, cx| Output::decomposition(system, &ctd::solve(system, cx)?, cx))
    }

    /// For each number of distinct solutions, the values of the parameters that give it.
    ///
    /// Over a prime field an inseparable equation, such as `x^p - a`, is [`Unsupported`](ErrorKind::Unsupported).
    pub fn count(&self, problem: &Problem) -> Result<Cases> {
        self.cases(problem, |system, cx| Output::count(system, &ctd::count(system, cx)?, cx))
    }

    /// The values of the parameters with a solution.
    pub fn project(&self, problem: &Problem) -> Result<Set> {
        self.parameter_values(problem, ctd::project)
    }

    /// The values of the parameters with no solution or infinitely many.
    pub fn discriminant(&self, problem: &Problem) -> Result<Set> {
        self.parameter_values(problem, ctd::discriminant)
    }

    /// The solutions as a union of regular chains, in which the parameters are the smallest variables.
    pub fn triangularize(&self, problem: &Problem) -> Result<Set> {
        self.chains(problem, |system, cx| {
            Output::triangular(system.ring(), &ctd::triangularize(system.relations(), cx)?)
        })
    }

    /// Regular chains whose closures cover the solutions, which is faster. The set lacks their limit points.
    pub fn triangularize_kalkbrener(&self, problem: &Problem) -> Result<Set> {
        self.chains(problem, |system, cx| {
            Output::kalkbrener(system.ring(), &ctd::triangularize_kalkbrener(system.relations(), cx)?)
        })
    }

    /// What the answer says at a value of every parameter: the case, and the solutions if they are finitely many.
    pub fn at(&self, answer: &Cases, values: impl Into<Values>) -> Result<Evaluation> {
        let values = values.into();
        let inner = self.run(|cx| {
            let point = values.of_all(&answer.ring().smallest(answer.parameter_count()), cx)?;
            Ok(cx.stage("values", || answer.inner.clone().at(&point, self.digits, cx))?)
        })?;
        Answer { is_reordered: answer.is_reordered, ..Answer::new(inner) }.try_into()
    }

    /// [`solve`](Self::solve) and then [`at`](Self::at), but wrong values are refused before any long work.
    pub fn solve_at(&self, problem: &Problem, values: impl Into<Values>) -> Result<Evaluation> {
        self.ask_at(problem, values.into(), Self::solve)
    }

    /// Likewise for [`count`](Self::count).
    pub fn count_at(&self, problem: &Problem, values: impl Into<Values>) -> Result<Evaluation> {
        self.ask_at(problem, values.into(), Self::count)
    }

    /// The problem with numbers in place of some unknowns or parameters, which leave its lists.
    pub fn substitute(&self, problem: &Problem, values: impl Into<Values>) -> Result<Problem> {
        let (values, system) = (values.into(), &problem.system);
        self.run(|cx| Ok(Substitution::new(&values, system.ring(), cx)?.system(system, cx)?.into()))
    }

    fn ask_at(
        &self,
        problem: &Problem,
        values: Values,
        ask: fn(&Self, &Problem) -> Result<Cases>,
    ) -> Result<Evaluation> {
        self.run(|cx| values.of_all(&problem.system.ring().smallest(problem.system.parameter_count()), cx))?;
        self.at(&ask(self, problem)?, values)
    }

    fn cases(&self, problem: &Problem, question: Question<Output>) -> Result<Cases> {
        self.answer(|cx| {
            let system = self.parametric(problem, cx)?;
            self.confirmed(self.in_form(question(&system, cx)?, cx)?, &system, cx)
        })
    }

    fn parameter_values(&self, problem: &Problem, question: Question<ConstructibleSet>) -> Result<Set> {
        self.answer(|cx| self.in_form(Output::set(&question(&self.parametric(problem, cx)?, cx)?, cx)?, cx))
    }

    fn chains(&self, problem: &Problem, question: Question<Output>) -> Result<Set> {
        self.answer(|cx| {
            let system = self.ordered(&problem.system, cx)?;
            self.confirmed(question(&system, cx)?, &system, cx)
        })
    }

    /// The system in its order. A field that has no canonical form is refused now, and not after solving.
    fn parametric(&self, problem: &Problem, cx: &Context) -> Result<System> {
        if self.canonical {
            Output::canonical(problem.system.ring(), &[], false, cx)?;
        }
        self.ordered(&problem.system, cx)
    }

    fn in_form(&self, answer: Output, cx: &Context) -> Result<Output> {
        Ok(if self.canonical { answer.with_levels(cx)? } else { answer })
    }

    /// The solver's own answer, unless a check is asked for and refutes it.
    fn confirmed(&self, answer: Output, system: &System, cx: &Context) -> Result<Output> {
        if !self.check {
            return Ok(answer);
        }
        let verdict = cx.stage("verify", || answer.verify(system, self.method, cx))?;
        if verdict.holds() == Some(true) {
            return Ok(answer);
        }
        let witness = verdict.to_text(&Style::default(), cx)?;
        Err(Error::new(ErrorKind::FailedCheck, format!("the answer failed its check\n{}", witness.trim_end())))
    }
}
