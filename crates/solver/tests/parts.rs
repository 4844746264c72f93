//! Answers in part, and Gröbner systems, through the front door.

use std::sync::{Arc, Mutex};

use ctd_solver::{Cases, Context, ErrorKind, MonomialOrder, Problem, Result, Set, Solutions, Solver};

fn quadratic() -> Problem {
    Problem::new(["a*x^2 + b*x + c"], ["x"]).unwrap()
}

/// The generic case is easy, and those at `t = 0` are far out of reach.
fn lopsided() -> Problem {
    let relations = ["t", "(a*x + b*y + 1)^4 + (c*x - y)^3 + d*x", "(e*x + f*y + 1)^4 + (x - g*y)^3 + h*y"];
    Problem::new(relations, ["x", "y"]).unwrap()
}

#[test]
fn a_count_resumes_to_one_case_for_each_number() -> Result<()> {
    let (problem, solver) = (quadratic(), Solver::new().with_check(true));
    let generic = solver.clone().with_depth(0).count(&problem)?;
    assert_eq!(generic.cases()[0].count(), Some(Solutions::Finite(2)));
    let whole = Cases::try_from(solver.resume(&problem, &generic)?)?;
    let numbers: Vec<_> = whole.cases().iter().filter_map(|case| case.count()).collect();
    assert_eq!(numbers, [Solutions::Finite(2), Solutions::Finite(1), Solutions::Finite(0), Solutions::Infinite]);
    assert!(whole.unsolved().is_empty() && !whole.cases().iter().any(|case| case.may_be_empty()));
    Ok(())
}

#[test]
fn a_partial_set_answers_only_where_it_is_solved() -> Result<()> {
    let (solver, set) = (Solver::new(), Solver::new().with_depth(0).project(&quadratic())?);
    assert!(set.is_partial() && set.contains("a=1, b=0, c=0")?);
    assert_eq!(set.contains("a=0, b=1, c=0").unwrap_err().kind(), ErrorKind::Input);
    assert_eq!(solver.complement(&set).unwrap_err().kind(), ErrorKind::Input);
    assert!(Set::try_from(solver.resume(&quadratic(), &set)?)?.contains("a=0, b=1, c=0")?);
    Ok(())
}

#[test]
fn a_limit_gives_the_answer_so_far() -> Result<()> {
    for partial in [false, true] {
        let (cx, seen) = (Context::new(), Arc::new(Mutex::new(Vec::new())));
        let (solver, kept) = (Solver::new().with_context(cx.clone()).with_partial(partial), seen.clone());
        let solver = solver.with_watcher(move |snapshot| {
            kept.lock().unwrap().push(snapshot);
            cx.cancel();
        });
        let error = solver.solve(&lopsided()).unwrap_err();
        let first = seen.lock().unwrap()[0].answer(&Context::new())?;
        assert_eq!(first.unsolved()[0].to_string(), "t = 0");
        assert_eq!((error.kind(), error.partial()), (ErrorKind::Cancelled, partial.then_some(first)));
    }
    Ok(())
}

#[test]
fn one_value_costs_little_more_than_its_own_system() -> Result<()> {
    let (problem, values) = (lopsided(), "t=0, a=0, b=0, c=1, d=1, e=0, f=0, g=0, h=0");
    let limited = || Solver::new().with_context(Context::new().with_budget(70_000_000));
    assert_eq!(limited().solve_at(&problem, values)?.count(), Some(Solutions::Finite(7)));
    assert_eq!(limited().with_waiting(true).solve_at(&problem, values).unwrap_err().kind(), ErrorKind::OverBudget);
    Ok(())
}

#[test]
fn each_case_has_a_basis() -> Result<()> {
    let (problem, solver) = (quadratic(), Solver::new().with_check(true));
    let answer = solver.groebner(&problem, MonomialOrder::Lex)?;
    assert_eq!(answer.cases()[0].basis().unwrap()[0].to_string(), "a*x^2 + b*x + c");
    let at = solver.groebner_at(&problem, MonomialOrder::Grevlex, "a=0, b=4, c=6")?;
    assert_eq!(at.basis().unwrap()[0].to_string(), "2*x + 3");
    assert!(problem.solve()?.cases()[0].basis().is_none());
    Ok(())
}
