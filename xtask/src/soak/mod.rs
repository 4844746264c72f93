//! The soak test: random cases one after another, with a tally and a file for each failure.

mod case;
mod checks;
mod generate;
mod judge;
mod points;
mod shrink;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use ctd::Context;
use ctd_poly::internal::{Policy, Runtime};

use self::case::{Case, Command};
use self::judge::Fault;
use crate::Outcome;

/// How long past its deadline a case may run before it counts as a hang. It allows for a busy machine.
const GRACE: Duration = Duration::from_secs(10);
/// The time between two tallies.
const PERIOD: Duration = Duration::from_secs(15);

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The number of cases
    #[arg(long, default_value_t = 100_000)]
    cases: u64,
    /// The seed of the first case; each case has the next
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Only the cases of this command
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
    let attempt = |case: &Case| attempt(case, options);
    let (start, mut reported) = (Instant::now(), Instant::now());
    let (mut tally, mut failures) = (BTreeMap::<&str, u64>::new(), 0);
    let seeds = options.seed..options.seed.saturating_add(options.cases);
    for seed in seeds.clone() {
        let case = generate::case(seed)?;
        let mut hung = false;
        if options.only.is_none_or(|only| only == case.command) {
            let result = attempt(&case);
            *tally.entry(result.as_ref().map_or_else(Fault::kind, |()| "right")).or_default() += 1;
            if let Some(fault) = result.err().filter(|fault| *fault != Fault::Refused) {
                failures += u64::from(fault.is_failure());
                hung = fault == Fault::Hang;
                let (case, fault) = shrink::shrink(case, fault, attempt);
                let file = case.save(&folder, seed, &fault)?;
                println!("seed {seed}, {}: {fault}\n    {}", case.command, file.display());
            }
        }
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

fn attempt(case: &Case, options: &Options) -> Result<(), Fault> {
    let (limit, policy) = (options.timeout, if options.lowered { Policy::lowered() } else { Policy::default() });
    let cx = Context::of_policy(policy).with_threads(options.threads.into()).with_timeout(limit);
    let (case, (sender, receiver)) = (case.clone(), mpsc::channel());
    std::thread::spawn(move || {
        let result = catch_unwind(AssertUnwindSafe(|| checks::check(&case, &cx)));
        let _ = sender.send(result.unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Fault::Panic(text.unwrap_or_default().into()))
        }));
    });
    receiver.recv_timeout(limit + GRACE).unwrap_or(Err(Fault::Hang))
}
