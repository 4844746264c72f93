//! Runs a solver's process under limits, and reads its report.
//!
//! Every solver reads its input from standard input, and writes `@ready` once it has parsed it. After each run it
//! writes `@run seconds=0.25 parts=3`, with any figures, and it ends with `@done`. Other lines are ignored.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Command;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use super::results::{End, Record};
use super::suites::Solver;
use crate::Outcome;

/// Every solver repeats its work up to `RUNS` times, until a run takes `SHORT` seconds.
pub(super) const RUNS: usize = 7;
pub(super) const SHORT: f64 = 0.05;
/// Starting and parsing have this long, or the time limit if that is longer.
const START: Duration = Duration::from_secs(10);
/// The time between two looks at the memory.
const PERIOD: Duration = Duration::from_millis(20);

#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub(super) time: Duration,
    pub(super) mebibytes: f64,
}

/// The peak of a process's resident memory; `None` except on Linux.
pub(super) fn peak_mebibytes(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? / 1024.0)
}

/// The lower median by time, where no time is the longest.
pub(super) fn median<T>(mut items: Vec<T>, seconds: impl Fn(&T) -> Option<f64>) -> Option<T> {
    let seconds = |item: &T| seconds(item).unwrap_or(f64::INFINITY);
    items.sort_by(|a, b| seconds(a).total_cmp(&seconds(b)));
    let middle = items.len().checked_sub(1)? / 2;
    Some(items.swap_remove(middle))
}

/// The figures of the median run.
pub(super) fn run(solver: Solver, mut command: Command, input: &Path, limits: Limits) -> Outcome<Record> {
    let (reader, writer) = std::io::pipe()?;
    let mut child = command.stdin(File::open(input)?).stdout(writer.try_clone()?).stderr(writer).spawn()?;
    // The pipe ends only once this side's writers are closed.
    drop(command);
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(reader).split(b'\n').map_while(Result::ok).try_for_each(|line| sender.send(line))
    });

    let mut deadline = Instant::now() + limits.time.max(START);
    let (mut runs, mut last) = (Vec::<BTreeMap<String, f64>>::new(), String::new());
    let end = loop {
        match lines.recv_timeout(PERIOD).map(|line| String::from_utf8_lossy(&line).trim().to_string()) {
            Ok(line) if line == "@done" && !runs.is_empty() => break End::Solved,
            Ok(line) if line == "@ready" => deadline = Instant::now() + limits.time,
            Ok(line) if line.starts_with("@run ") => {
                let figure = |word: &str| word.split_once('=').and_then(|(k, x)| Some((k.into(), x.parse().ok()?)));
                runs.push(line.split(' ').filter_map(figure).collect());
                deadline = Instant::now() + limits.time;
            }
            Ok(line) if last.is_empty() || line.to_lowercase().contains("error") => last = line,
            Err(RecvTimeoutError::Disconnected) => break End::Failed(format!("{last} ({})", child.wait()?)),
            Ok(_) | Err(RecvTimeoutError::Timeout) => {}
        }
        if Instant::now() > deadline {
            break End::TimedOut(limits.time.as_secs_f64());
        }
        if peak_mebibytes(child.id()).is_some_and(|peak| peak > limits.mebibytes) {
            break End::OutOfMemory;
        }
    };
    child.kill()?;
    child.wait()?;
    let figures = median(runs, |run| run.get("seconds").copied()).filter(|_| end == End::Solved).unwrap_or_default();
    Ok(Record { solver, end, figures })
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    fn shell(script: &str, milliseconds: u64, mebibytes: f64) -> Record {
        let mut command = Command::new("sh");
        command.args(["-c", script]);
        let limits = Limits { time: Duration::from_millis(milliseconds), mebibytes };
        run(Solver::Ctd, command, &crate::in_workspace("Cargo.toml"), limits).unwrap()
    }

    #[test]
    fn the_median_run_is_kept() {
        let script = "echo @ready; for s in 9 1 2; do echo @run seconds=$s parts=${s}0; done; echo @done";
        let record = shell(script, 10_000, 1e6);
        assert_eq!((record.figure("seconds"), record.figure("parts")), (Some(2.0), Some(20.0)));
    }

    #[test]
    fn limits_and_crashes_leave_no_figure() {
        assert_eq!(shell("echo @ready; exec sleep 60", 100, 1e6).end, End::TimedOut(0.1));
        assert_eq!(shell("exec sleep 60", 10_000, 0.01).end, End::OutOfMemory);
        let crashed = shell("echo @run seconds=1; exit 1", 10_000, 1e6);
        assert!(matches!(crashed.end, End::Failed(_)) && crashed.figures.is_empty());
    }
}
