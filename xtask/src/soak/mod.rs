//! The soak test: random cases one after another, with a tally and a file for each failure.

mod case;
mod checks;
mod generate;
mod judge;
mod points;
mod real;
mod shrink;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use ctd::Context;
use ctd_poly::internal::{Policy, Runtime};

use self::case::Command;
use self::judge::{Checked, Fault};
use crate::Outcome;

/// How long past its deadline a case may run before it counts as a hang. It allows for a busy machine.
const GRACE: Duration = Duration::from_secs(10);
/// The time between two tallies.
const PERIOD: Duration = Duration::from_secs(15);

/// One seed in so many gives a real case. It is odd, so that those take their commands in turn.
const REAL_PERIOD: u64 = 9;

/// A case of any kind.
trait Soaked: Clone + Send + 'static {
    /// Asks the solver, and judges its answer.
    fn check(&self, cx: &Context) -> Checked;

    /// The cases that are one step smaller.
    fn smaller(&self) -> Vec<Self>;

    /// Writes its input after the comments, to a file whose name starts with `stem`.
    fn save(&self, stem: &Path, comments: &str) -> Outcome<PathBuf>;
}

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The number of cases
    #[arg(long, default_value_t = 100_000)]
    cases: u64,
    /// The seed of the first case; each case has the next
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Only the cases of this command. A real one gets every seed.
    #[arg(long)]
    only: Option<Command>,
    /// The seconds for one case and its check
    #[arg(long, default_value = "2", value_parser = crate::seconds)]
    timeout: Duration,
    /// The threads for one case
    #[arg(long, default_value_t = 1)]
    threads: u16,
    /// Lower every threshold, so that these small inputs take the paths for large ones
    #[arg(long)]
    lowered: bool,
    /// The folder for the inputs that fail or run out of time [default: target/soak]
    #[arg(long)]
    failures: Option<PathBuf>,
}

/// Fails after a wrong answer, a panic or a hang. A case that stops at its time limit is only reported.
pub(crate) fn run(options: &Options) -> Outcome<()> {
    let folder = options.failures.clone().unwrap_or_else(|| crate::in_workspace("target/soak"));
    let (start, mut reported) = (Instant::now(), Instant::now());
    let (mut tally, mut failures) = (BTreeMap::<&str, u64>::new(), 0);
    let seeds = options.seed..options.seed.saturating_add(options.cases);
    for seed in seeds.clone() {
        let turn = seed.is_multiple_of(REAL_PERIOD).then(|| Command::REAL[seed as usize % Command::REAL.len()]);
        let result = match (options.only.filter(|only| Command::REAL.contains(only)).or(turn), generate::case(seed)?) {
            (Some(command), _) => judge(real::case(command, seed), command, seed, &folder, options)?,
            (None, case) => judge(case.clone(), case.command, seed, &folder, options)?,
        };
        if let Some(result) = &result {
            *tally.entry(result.as_ref().map_or_else(Fault::kind, |()| "right")).or_default() += 1;
            failures += u64::from(result.as_ref().is_err_and(Fault::is_failure));
        }
        let hung = result == Some(Err(Fault::Hang));
        if hung || seed + 1 == seeds.end || reported.elapsed() > PERIOD {
            reported = Instant::now();
            let counts: Vec<_> = tally.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
            println!("{:.0} s: {}; resume with --seed {}", start.elapsed().as_secs_f64(), counts.join(", "), seed + 1);
        }
        // Its thread cannot be stopped, and would slow every later case.
        if hung {
            break;
        }
    }
    if failures == 0 { Ok(()) } else { Err(format!("{failures} failed; see {}", folder.display()).into()) }
}

/// The result of a case, unless it is not wanted. One with a fault is shrunk, saved and reported.
fn judge(case: impl Soaked, command: Command, seed: u64, folder: &Path, options: &Options) -> Outcome<Option<Checked>> {
    if options.only.is_some_and(|only| only != command) {
        return Ok(None);
    }
    let result = attempt(&case, options);
    if let Some(fault) = result.clone().err().filter(|fault| *fault != Fault::Refused) {
        let (case, fault) = shrink::shrink(case, fault, |case| attempt(case, options));
        let only = if Command::REAL.contains(&command) { format!(" --only {command}") } else { String::new() };
        let lines = format!("cargo xtask soak --seed {seed} --cases 1{only}\n{fault}");
        let comments: String = lines.lines().map(|line| format!("# {line}\n")).collect();
        std::fs::create_dir_all(folder)?;
        let file =
            case.save(&folder.join(format!("{}-{command}-{seed}", fault.kind().replace(' ', "-"))), &comments)?;
        println!("seed {seed}, {command}: {fault}\n    {}", file.display());
    }
    Ok(Some(result))
}

fn attempt(case: &impl Soaked, options: &Options) -> Checked {
    let (limit, policy) = (options.timeout, if options.lowered { Policy::lowered() } else { Policy::default() });
    let cx = Context::of_policy(policy).with_threads(options.threads.into()).with_timeout(limit);
    let (case, (sender, receiver)) = (case.clone(), mpsc::channel());
    std::thread::spawn(move || {
        let result = catch_unwind(AssertUnwindSafe(|| case.check(&cx)));
        let _ = sender.send(result.unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Fault::Panic(text.unwrap_or_default().into()))
        }));
    });
    receiver.recv_timeout(limit + GRACE).unwrap_or(Err(Fault::Hang))
}
