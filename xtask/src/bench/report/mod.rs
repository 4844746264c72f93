//! The page: its prose, and the order of its parts.

mod comparison;
mod plot;
mod tables;

use std::fs;
use std::process::Command;

use clap::ValueEnum;

pub(super) use self::plot::plot;
pub(super) use self::tables::time;
use super::Options;
use super::peers::Peer;
use super::results::Results;
use super::suites::{Solver, Suite};

pub(super) fn page(results: &Results) -> String {
    let setups: String = results.setups.iter().map(|setup| format!("- {setup}\n")).collect();
    let sections: String = Suite::value_variants().iter().map(|&suite| section(suite, results)).collect();
    format!("{}\n{setups}\n{sections}{}", include_str!("method.md"), notes(results))
}

/// The hardware, the versions and the limits.
pub(super) fn setup(options: &Options, peers: &[(Peer, String)]) -> String {
    let entry = |file: &str, key: &str| {
        let text = fs::read_to_string(file).ok()?;
        Some(text.lines().find(|line| line.starts_with(key))?.split_once(':')?.1.trim().to_string())
    };
    let processor = entry("/proc/cpuinfo", "model name").unwrap_or_else(|| std::env::consts::ARCH.into());
    let kibibytes = entry("/proc/meminfo", "MemTotal").and_then(|text| text.strip_suffix(" kB")?.parse::<f64>().ok());
    let memory = kibibytes.map(|k| format!(", {:.0} GiB", k / f64::from(1 << 20))).unwrap_or_default();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let rustc = Command::new("rustc").arg("--version").output().map(|output| output.stdout).unwrap_or_default();
    let mut versions = vec![String::from_utf8_lossy(&rustc).split(' ').take(2).collect::<Vec<_>>().join(" ")];
    versions.extend(peers.iter().map(|(_, version)| version.clone()));
    versions.dedup();
    let Options { threads, limit, short_limit, peer_limit, memory: mebibytes, .. } = options;
    format!(
        "{processor}, {cores} cores{memory}, {}; {}. {threads} threads. Limits: {limit:?} for `solve`, `triangularize` \
         and `smpd`, {short_limit:?} for the other suites, {peer_limit:?} for peers, and {mebibytes} MiB.",
        std::env::consts::OS,
        versions.join(", ")
    )
}

/// Nothing if the suite has no row.
pub(super) fn section(suite: Suite, results: &Results) -> String {
    let rows = results.of(suite);
    if rows.is_empty() {
        return String::new();
    }
    let (title, prose) = introduction(suite);
    let solvers = suite.solvers();
    let peers = solvers.iter().filter(|solver| matches!(solver, Solver::Peer(_)));
    let summary: String = peers.filter_map(|&peer| comparison::summary(&rows, solvers[0], peer)).collect();
    let gap = if summary.is_empty() { "" } else { "\n" };
    format!("## {title}\n\n{prose}\n\n{summary}{gap}{}", tables::tables(suite, results))
}

fn introduction(suite: Suite) -> (&'static str, &'static str) {
    match suite {
        Suite::Solve => (
            "`solve`: comprehensive triangular decomposition",
            "The columns are those of Table 1 of the CTD paper. Ours count the cells that have solutions, and the paper's\n\
             cells are single regular systems. `cgsdr` and `grobcov` run in a degree order, and give an answer of a\n\
             different kind: Gröbner bases on segments, and no triangular sets.",
        ),
        Suite::Count => ("`count`: numbers of solutions", "There is one cell for each number that occurs."),
        Suite::Modular => ("`modular`: solving modulo 2^31 - 1", "The systems of `solve`, over a prime field."),
        Suite::Triangularize => (
            "`triangularize`: triangular decomposition",
            "In Lazard's sense, beside Table 2 of the verification paper. FriCAS runs `zeroSetSplit` in the same sense and\n\
             order. Its chains are of a different kind, as they carry no inequations, and they are not checked here.",
        ),
        Suite::Verify => (
            "`verify`: the two verifiers",
            "Each proves our decomposition equal to its system. In Table 3 of the verification paper, the GB-verifier does\n\
             so for Maple's decomposition, and the Diff-verifier compares Maple's with Aldor's. Its limit was 12 hours.",
        ),
        Suite::Canonical => (
            "`canonical`: levels of constructible sets",
            "Unions of random segments; a name gives their number and that of the variables. Singular's `ConsLevels` stops\n\
             at an empty segment, so those are dropped for it before the clock starts.",
        ),
        Suite::Groebner => (
            "`groebner`: Gröbner bases",
            "In grevlex over the rationals. Ours are reduced; Singular's `std` runs with its default options.",
        ),
        Suite::Arithmetic => (
            "`arithmetic`: polynomials over the integers",
            "On one thread. The `dense` and `sparse` cases are generated, and the others are in `benches-data/operands`.\n\
             A size is a number of terms, or of factors. FLINT's times include one call from Python.",
        ),
        Suite::Growth => (
            "`growth`: families of rising size",
            "| Family | System to solve |\n|---|---|\n\
             | `linear-n` | n linear equations in n unknowns, with every coefficient a parameter |\n\
             | `quadratics-n` | `a_i*x_i^2 + x_i = x_(i-1)` for i from 1 to n, with `x_0 = 1` |\n\
             | `terms-n` | `a*x^2 + (f + p)*x + 1`, where p has n terms in four more parameters |\n\
             | `initials-n` | the same without f, so that every initial within p can vanish |\n\
             | `digits-n` | two conics with two parameters, and three coefficients of n digits |",
        ),
        Suite::Smpd => (
            "`smpd`: refinement on one thread and on two",
            "The SMPD stage, for every system of `solve` and `growth` that finishes and spends over 0.1 s in it on two threads.\n\
             `refine-n` is `ConstructibleSet::refine` on n random planes and quadrics in space.",
        ),
        Suite::StartUp => (
            "`start-up`: the binary and the parser",
            "`start-up` is the whole process of `ctd solve -e 'a*x^2+b*x+c' --unknowns x`. `parse-10-mb` reads sums of 50 terms.",
        ),
    }
}

/// The doubts about the papers' systems, each said once.
fn notes(results: &Results) -> String {
    let mut text = String::from(
        "## Uncertain systems\n\nThe papers give only the names of their systems. A row marked † may differ from the \
         paper's, in its equations,\nits order or its parameters. Those that are recalled are reconstructions, not checked \
         against a source.\n\n| Folder | Systems | Note |\n|---|---|---|\n",
    );
    for (suite, folder) in [(Suite::Solve, "ctd2007"), (Suite::Triangularize, "verify2007")] {
        let rows = results.of(suite);
        let notes: Vec<_> = rows.iter().flat_map(|row| &row.notes).collect();
        for (_, note) in notes.iter().enumerate().filter(|(place, note)| !notes[..*place].contains(note)) {
            let names: Vec<_> = rows.iter().filter(|row| row.notes.contains(note)).map(|row| &*row.name).collect();
            text += &format!("| {folder} | {} | {} |\n", names.join(", "), note.replace('*', "\\*"));
        }
    }
    text
}
