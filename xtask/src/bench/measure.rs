//! One measurement of our own libraries, made in a child process that reports as [`super::process`] asks.

use std::collections::HashSet;
use std::io::read_to_string;
use std::process::Command;
use std::slice::from_ref;
use std::time::Instant;

use clap::ValueEnum;
use ctd::internal::{Above, Question, Request, cases};
use ctd::{ConstructibleSet, Context, Poly, RegularSystem, System};
use ctd_input::{Options, read_set, read_system};
use ctd_output::Answer;
use ctd_output::internal::{at, real_solutions};
use ctd_poly::internal::prelude::*;
use ctd_solver::{Input, Problem, Set, Solver};
use ctd_verify::Method;

use super::process::{RUNS, SHORT, peak_mebibytes};
use crate::Outcome;

/// The work up to which an answer is found again, for its size.
const SOLVED_AGAIN: u64 = 2_000_000_000;
/// The characteristic of [`Job::SolveModular`].
const PRIME: u64 = (1 << 31) - 1;
/// Those of [`Job::SolveReal`].
const DIGITS: usize = 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Job {
    Solve,
    SolveModular,
    /// With 15 digits of each solution.
    SolveReal,
    /// Isolation alone.
    Roots,
    Count,
    /// These five let the orders of the variables race.
    Generic,
    SolveAuto,
    GroebnerSystem,
    Project,
    Discriminant,
    /// These three are over the reals.
    RealGeneric,
    RealCount,
    RealProject,
    /// These two take an SMT-LIB script. The second includes reading it.
    Eliminate,
    Smt,
    Triangularize,
    VerifyDifference,
    VerifyGroebner,
    Canonical,
    /// Each piece of the input is one set.
    Refine,
    Groebner,
    Product,
    /// The product of the two operands, by the second.
    Division,
    Gcd,
    Factor,
    /// In the greatest variable.
    Resultant,
    Parse,
    /// The input is the path of the binary.
    StartUp,
}

impl Job {
    pub(super) fn name(self) -> String {
        self.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
    }
}

/// A job for the text on standard input.
#[derive(clap::Args)]
pub(crate) struct Measurement {
    pub(super) job: Job,
    #[arg(skip)]
    pub(super) threads: u16,
}

type Sizes = Vec<(&'static str, usize)>;

impl Measurement {
    pub(super) fn command(&self) -> Outcome<Command> {
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["measure", &self.job.name()]).env("RAYON_NUM_THREADS", self.threads.to_string());
        Ok(command)
    }

    pub(crate) fn run(&self) -> Outcome<()> {
        let text = read_to_string(std::io::stdin())?;
        measure(self.job, &text)
    }
}

/// Times `work`, each time in a fresh context. The sizes of its result are taken off the clock.
fn repeat<T: Send>(work: impl Fn(&Context) -> Outcome<T> + Sync, sizes: impl Fn(&T) -> Outcome<Sizes>) -> Outcome<()> {
    println!("@ready");
    let mut memory = None;
    for _ in 0..RUNS {
        let cx = Context::new();
        let (result, seconds) = cx.run(|cx| {
            let start = Instant::now();
            Ok((work(cx), start.elapsed().as_secs_f64()))
        })?;
        let result = result?;
        memory = memory.or_else(|| peak_mebibytes(std::process::id()));
        let stages = cx.stage_times().into_iter().map(|(name, time)| (name, time.as_secs_f64()));
        let sizes = sizes(&result)?.into_iter().map(|(name, size)| (name, size as f64));
        let width = |(work, path): (u64, u64)| work as f64 / path.max(1) as f64;
        let work = [("width", width((cx.work(), cx.longest_path())))].into_iter();
        let work = work.chain(cx.stage_work("smpd").map(|smpd| ("smpd-width", width(smpd))));
        let figures = stages.chain(sizes).chain(work).chain(memory.map(|memory| ("memory", memory)));
        println!("@run seconds={seconds}{}", figures.map(|(name, x)| format!(" {name}={x}")).collect::<String>());
        if seconds >= SHORT {
            // Freeing the caches piece by piece can take long.
            std::mem::forget(cx);
            break;
        }
    }
    println!("@done");
    Ok(())
}

fn parts(count: usize) -> Outcome<Sizes> {
    Ok(vec![("parts", count)])
}

fn measure(job: Job, text: &str) -> Outcome<()> {
    let (mut options, reading) = (Options::default(), &Context::new());
    options.characteristic = (job == Job::SolveModular).then_some(PRIME);
    match job {
        Job::StartUp => repeat(|_| start_up(text), |output| Ok(vec![("bytes", output.len())])),
        Job::Parse => repeat(|cx| Ok(read_system(text, &options, cx)?), |_| Ok(vec![("bytes", text.len())])),
        Job::Canonical => {
            let (ring, pieces) = read_set(text, &options, reading)?;
            repeat(|cx| Ok(ctd_canonical::levels(&ring, &pieces, cx)?), |levels| parts(levels.len()))
        }
        Job::Refine => {
            let (ring, pieces) = read_set(text, &options, reading)?;
            let sets = pieces.iter().map(|piece| ConstructibleSet::new(&ring, from_ref(piece), reading));
            let sets = sets.collect::<Result<Vec<_>, _>>()?;
            repeat(|cx| Ok(ConstructibleSet::refine(&sets, cx)?), |found| parts(found.len()))
        }
        Job::RealGeneric | Job::RealCount | Job::RealProject | Job::Eliminate => over_the_reals(job, text),
        Job::Smt => repeat(|cx| decide(text, cx), |&is_sat| Ok(vec![("sat", is_sat.into())])),
        _ => on_system(job, &read_system(text, &options, reading)?),
    }
}

fn over_the_reals(job: Job, text: &str) -> Outcome<()> {
    let (input, solver) = (Input::new(text).with_real(true), |cx: &Context| Solver::new().with_context(cx.clone()));
    let atoms = |set: &Set| {
        let lists = set
            .pieces()
            .into_iter()
            .flat_map(|own| [own.equations(), own.inequations(), own.positive(), own.nonnegative()]);
        parts(lists.map(|list| list.len()).sum())
    };
    if job == Job::Eliminate {
        let formula = Solver::new().read_formula(&input)?;
        return repeat(|cx| Ok(solver(cx).eliminate(&formula)?), atoms);
    }
    let (problem, depth) = (Solver::new().read_problem(&input)?, (job == Job::RealGeneric).then_some(0));
    match job {
        Job::RealProject => repeat(|cx| Ok(solver(cx).project(&problem)?), atoms),
        _ => repeat(|cx| Ok(solver(cx).with_depth(depth).count(&problem)?), |found| parts(found.cases().len())),
    }
}

/// Whether the first reply to a script that is a decision is `sat`.
fn decide(script: &str, cx: &Context) -> Outcome<bool> {
    let mut replies = Vec::new();
    ctd_solver::run_smt(script.as_bytes(), &mut replies, || cx.clone())?;
    let replies = String::from_utf8(replies)?;
    let decision = replies.lines().find(|&line| line == "sat" || line == "unsat");
    Ok(decision.ok_or_else(|| format!("the replies are {}", replies.replace('\n', " ")))? == "sat")
}

fn on_system(job: Job, system: &System) -> Outcome<()> {
    let (ring, relations) = (system.ring(), system.relations());
    let bytes = |answer: &Answer| answer.to_json(&Context::new()).map(|json| ("bytes", json.len()));
    match job {
        Job::SolveReal => repeat(
            |cx| Ok(real_solutions(system, true, DIGITS, cx)?.at(&[], DIGITS, cx)?),
            |answer| parts(at(answer).and_then(|at| at.points.as_ref()).map_or(0, Vec::len)),
        ),
        Job::Solve | Job::SolveModular => ask(system, Request::new(Question::Chains), Some(Solver::solve)),
        Job::Count => ask(system, Request::new(Question::Number), Some(Solver::count)),
        Job::Generic => ask(system, Request { depth: Some(0), ..auto(Question::Chains) }, None),
        Job::SolveAuto => ask(system, auto(Question::Chains), None),
        Job::GroebnerSystem => ask(system, auto(Question::Basis(false)), None),
        Job::Project => ask(system, auto(Question::Existence), None),
        Job::Discriminant => ask(system, auto(Question::Finiteness), None),
        Job::Triangularize => repeat(
            |cx| Ok(ctd::triangularize(relations, cx)?),
            |chains| Ok(vec![("parts", chains.len()), bytes(&Answer::triangular(ring, chains)?)?]),
        ),
        Job::VerifyDifference | Job::VerifyGroebner => {
            let method = if job == Job::VerifyGroebner { Method::Groebner } else { Method::Difference };
            let claim: Vec<_> =
                ctd::triangularize(relations, &Context::new())?.iter().map(RegularSystem::to_piece).collect();
            let verify = |cx: &Context| match ctd_verify::verify_set(ring, from_ref(relations), &claim, method, cx)?
                .refutation()
            {
                Some(refutation) => Err(format!("the decomposition is wrong: {}", refutation.reason()).into()),
                None => Ok(()),
            };
            repeat(verify, |()| parts(claim.len()))
        }
        Job::Groebner => repeat(
            |cx| Ok(ctd_ideal::groebner_basis(&relations.equations, &Default::default(), cx)?),
            |basis| parts(basis.len()),
        ),
        _ => arithmetic(job, &relations.equations, ring.variable_count().saturating_sub(1)),
    }
}

fn auto(question: Question) -> Request<'static> {
    Request { reorder: true, ..Request::new(question) }
}

/// The front door's method for a question.
type Door = fn(&Solver, &Problem) -> ctd_solver::Result<ctd_solver::Cases>;

/// The size of the JSON takes a second solve, off the clock, and only where the first was short.
fn ask(system: &System, request: Request<'_>, door: Option<Door>) -> Outcome<()> {
    let bytes = std::sync::OnceLock::new();
    let work = |cx: &Context| Ok((cases(system, &request, cx)?, cx.work()));
    repeat(work, |(found, work)| {
        let above = || found.cases.iter().map(|case| &case.above);
        let chains: HashSet<_> =
            above().flat_map(|above| if let Above::Chains(own) = above { &own[..] } else { &[] }).collect();
        let cells = above().filter(|above| **above != Above::Chains(Vec::new())).count();
        let mut sizes =
            vec![("parts", cells), ("doubtful", found.cases.iter().filter(|case| case.may_be_empty).count())];
        sizes.extend((request.question == Question::Chains).then_some(("chains", chains.len())));
        if let Some(door) = door.filter(|_| bytes.get().is_none() && *work < SOLVED_AGAIN) {
            let length = door(&Solver::new(), &system.clone().into())?.to_json()?.len();
            bytes.get_or_init(|| length);
        }
        Ok(sizes.into_iter().chain(bytes.get().map(|&length| ("bytes", length))).collect())
    })
}

fn arithmetic(job: Job, operands: &[Poly], top: usize) -> Outcome<()> {
    let terms = |p: &Poly| parts(p.term_count());
    match (job, operands) {
        (Job::Product, [f, g]) => repeat(|cx| Ok(f.mul(g, cx)?), terms),
        (Job::Division, [f, g]) => {
            let product = f.mul(g, &Context::new())?;
            repeat(|cx| Ok(product.divide(g, cx)?.ok_or("a factor does not divide its product")?), terms)
        }
        (Job::Gcd, [f, g]) => repeat(|cx| Ok(f.gcd(g, cx)?), terms),
        (Job::Resultant, [f, g]) => repeat(|cx| Ok(f.resultant(g, top, cx)?), terms),
        (Job::Roots, [f]) => repeat(|cx| Ok(ctd_real::roots(f, cx)?), |found| parts(found.len())),
        (Job::Factor, [f]) => repeat(|cx| Ok(f.factor(cx)?), |found| parts(found.factors().len())),
        _ => Err(format!("{} does not take {} polynomials", job.name(), operands.len()).into()),
    }
}

fn start_up(binary: &str) -> Outcome<Vec<u8>> {
    let output = Command::new(binary).args(["solve", "-e", "a*x^2+b*x+c", "--unknowns", "x"]).output()?;
    if output.status.success() { Ok(output.stdout) } else { Err(format!("{binary}: {}", output.status).into()) }
}
