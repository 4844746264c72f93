//! The columns of each suite, as Markdown tables.

use crate::bench::peers::Peer;
use crate::bench::results::{End, Record, Results, Row};
use crate::bench::suites::{Solver, Suite};

/// The CTD paper finished its rows up to this one.
const FINISHED_ROWS: usize = 27;

/// Of more scripts than this, only those are listed that take some solver a second.
const LISTED_SCRIPTS: usize = 40;

/// What a column shows.
#[derive(Clone, Copy)]
enum Column {
    Time(Solver),
    Stage(Solver, &'static str),
    Size(Solver, &'static str),
    Figure(Solver, &'static str),
    Memory(Solver),
    /// A figure of the first solver over that of the second.
    Ratio(Solver, Solver, &'static str),
    Paper(&'static str),
}

type Columns = Vec<(&'static str, Column)>;

fn layout(suite: Suite) -> Vec<Columns> {
    use {Column::*, Solver::Ctd};
    let ours = suite.solvers()[0];
    let (time, memory) = (("Time", Time(ours)), ("MiB", Memory(ours)));
    let [parts, chains, bytes] = ["parts", "chains", "bytes"].map(|name| Size(ours, name));
    let against = |peer: Peer, size: &'static str| {
        let peer = Solver::Peer(peer);
        vec![(peer.title(), Time(peer)), (size, Size(peer, "parts")), ("Ratio", Ratio(peer, ours, "seconds"))]
    };
    let stages = [("Triangularize", "triangularize"), ("PCTD", "pctd"), ("SMPD", "smpd")];
    let sizes = vec![time, memory, ("Cells", parts), ("Chains", chains), ("Output bytes", bytes)];
    match suite {
        Suite::Solve => {
            let own =
                stages.into_iter().chain([("Simplify", "simplify")]).map(|(title, name)| (title, Stage(Ctd, name)));
            let paper = [
                ("Paper: Triangularize", Paper("triangularize")),
                ("PCTD", Paper("pctd")),
                ("SMPD", Paper("smpd")),
                ("Time", Paper("seconds")),
                ("Cells", Paper("cells")),
            ];
            let peers = [against(Peer::Cgsdr, "Segments"), against(Peer::Grobcov, "Segments")].concat();
            vec![own.chain(sizes).chain(paper).collect(), [vec![("ctd", Time(Ctd)), ("Cells", parts)], peers].concat()]
        }
        Suite::Count | Suite::Growth => vec![sizes],
        Suite::Everyday => vec![vec![
            ("Generic", Time(Solver::Generic)),
            ("Solve", Time(Ctd)),
            memory,
            ("Cells", parts),
            ("In doubt", Size(Ctd, "doubtful")),
            ("Width", Figure(Ctd, "width")),
            ("Count", Time(Solver::Count)),
            ("Cells", Size(Solver::Count, "parts")),
            ("In doubt", Size(Solver::Count, "doubtful")),
        ]],
        Suite::Systems => {
            let sets = vec![("Project", Time(Solver::Project)), ("Discriminant", Time(Solver::Discriminant))];
            vec![[vec![time, memory, ("Cells", parts)], against(Peer::Cgsdr, "Segments"), sets].concat()]
        }
        Suite::Modular => vec![[sizes, vec![("Time over Q", Time(Ctd))]].concat()],
        Suite::Triangularize => {
            let paper =
                vec![("Paper: Maple", Paper("maple")), ("Chains", Paper("maple_chains")), ("Aldor", Paper("aldor"))];
            vec![
                [
                    vec![time, memory, ("Chains", parts), ("Output bytes", bytes)],
                    against(Peer::Fricas, "Chains"),
                    paper,
                ]
                .concat(),
            ]
        }
        Suite::Finite => {
            let own = vec![time, memory, ("Real solutions", parts)];
            let chains = vec![("Triangularize", Time(Solver::Chains)), ("Chains", Size(Solver::Chains, "parts"))];
            vec![[own, against(Peer::Msolve, "Real solutions"), chains].concat()]
        }
        Suite::Roots => {
            vec![[vec![time, ("Roots", parts)], against(Peer::Msolve, "Roots"), against(Peer::Flint, "Roots")].concat()]
        }
        Suite::Real => {
            let counts = vec![
                ("Generic", Time(Solver::Generic)),
                ("Count", Time(Solver::Count)),
                ("MiB", Memory(Solver::Count)),
                ("Cells", Size(Solver::Count, "parts")),
            ];
            vec![[counts, vec![("Project", Time(Ctd)), ("Atoms", parts)], against(Peer::Qepcad, "Atoms")].concat()]
        }
        Suite::Qe => vec![[vec![time, memory, ("Atoms", parts)], against(Peer::Qepcad, "Atoms")].concat()],
        Suite::Smt => vec![suite.solvers().into_iter().map(|solver| (solver.title(), Time(solver))).collect()],
        Suite::Verify => vec![vec![
            ("GB-verifier", Time(Solver::GbVerifier)),
            ("MiB", Memory(Solver::GbVerifier)),
            ("Diff-verifier", Time(Ctd)),
            memory,
            ("Paper: GB-verifier", Paper("gb_verifier")),
            ("Diff-verifier", Paper("diff_verifier")),
        ]],
        Suite::Canonical => vec![[vec![time, memory, ("Levels", parts)], against(Peer::ConsLevels, "Levels")].concat()],
        Suite::Groebner => vec![[vec![time, memory, ("Elements", parts)], against(Peer::Std, "Elements")].concat()],
        Suite::Arithmetic => vec![[vec![time, ("Size", parts)], against(Peer::Flint, "Size")].concat()],
        Suite::Smpd => vec![vec![
            ("1 thread", Stage(ours, "smpd")),
            ("2 threads", Stage(Solver::TwoThreads, "smpd")),
            ("Speed-up", Ratio(ours, Solver::TwoThreads, "smpd")),
            ("Width of SMPD", Figure(ours, "smpd-width")),
            ("Width of all", Figure(ours, "width")),
        ]],
        Suite::StartUp => vec![vec![time, memory]],
    }
}

/// Three significant digits, and no exponent.
pub(super) fn number(x: f64) -> String {
    let decimals = if x > 0.0 { (2.0 - x.log10().floor()).clamp(0.0, 9.0) as usize } else { 0 };
    format!("{x:.decimals$}")
}

/// The time, or why there is none.
pub(in crate::bench) fn time(record: &Record) -> String {
    match &record.end {
        End::Solved => record.figure("seconds").map(number).unwrap_or_default(),
        End::TimedOut(limit) => format!("> {limit}"),
        End::OutOfMemory => "memory".into(),
        End::Failed(_) => "failed".into(),
    }
}

impl Column {
    fn record(self, row: &Row) -> Option<&Record> {
        match self {
            Self::Time(s)
            | Self::Stage(s, _)
            | Self::Size(s, _)
            | Self::Figure(s, _)
            | Self::Memory(s)
            | Self::Ratio(s, ..) => row.record(s),
            Self::Paper(_) => None,
        }
    }

    fn value(self, row: &Row) -> Option<f64> {
        let figure = |name| self.record(row)?.figure(name);
        match self {
            Self::Time(_) => figure("seconds"),
            Self::Stage(_, name) => figure(name).or(figure("seconds").map(|_| 0.0)),
            Self::Size(_, name) | Self::Figure(_, name) => figure(name),
            // The start-up is that of another process than the one that reports.
            Self::Memory(_) => figure("memory").filter(|_| row.name != "start-up"),
            Self::Ratio(_, other, name) => Some(figure(name)? / row.record(other)?.figure(name)?),
            Self::Paper(name) => row.paper.get(name)?.parse().ok(),
        }
    }

    fn show(self, value: f64) -> String {
        match self {
            Self::Size(..) | Self::Memory(_) => format!("{value:.0}"),
            Self::Paper(_) => ((value * 1e3).round() / 1e3).to_string(),
            _ => number(value),
        }
    }

    /// `None` if nothing was tried.
    fn cell(self, row: &Row) -> Option<String> {
        let shows_end = matches!(self, Self::Time(_)) || (row.suite == Suite::Smpd && matches!(self, Self::Stage(..)));
        let end = || self.record(row).filter(|_| shows_end).map(time);
        self.value(row).map(|value| self.show(value)).or_else(end)
    }

    /// The sum, or the greatest memory; `None` unless every row has a figure.
    fn total(self, rows: &[&Row]) -> Option<String> {
        let values = rows.iter().map(|row| self.value(row)).collect::<Option<Vec<_>>>()?.into_iter();
        match self {
            Self::Ratio(..) => None,
            Self::Memory(_) => Some(self.show(values.fold(0.0, f64::max))),
            _ => Some(self.show(values.sum())),
        }
    }
}

pub(super) fn tables(suite: Suite, results: &Results) -> String {
    let (mut rows, mut text) = (results.of(suite), String::new());
    if suite == Suite::Smt && rows.len() > LISTED_SCRIPTS {
        rows.retain(|row| {
            row.records.iter().any(|record| record.figure("seconds").is_none_or(|seconds| seconds >= 1.0))
        });
    }
    let place = |row: &Row| row.paper.get("row")?.parse::<usize>().ok();
    let finished: Vec<_> = rows.iter().copied().filter(|row| place(row).is_some_and(|n| n <= FINISHED_ROWS)).collect();
    let has_total = finished.len() == FINISHED_ROWS && matches!(suite, Suite::Solve | Suite::Count | Suite::Modular);
    for (index, mut columns) in layout(suite).into_iter().enumerate() {
        columns.retain(|(_, column)| rows.iter().any(|row| column.cell(row).is_some()));
        // A second table is there only for the peers.
        if columns.is_empty()
            || index > 0 && !columns.iter().any(|(_, column)| matches!(column, Column::Time(Solver::Peer(_))))
        {
            continue;
        }
        let line = |name: &str, cell: &dyn Fn(&str, Column) -> Option<String>| {
            let cells = columns.iter().map(|&(title, column)| cell(title, column).unwrap_or_else(|| "-".into()));
            format!("| {name} | {} |\n", cells.collect::<Vec<_>>().join(" | "))
        };
        text += &line("Input", &|title, _| Some(title.into()));
        text += &format!("|---|{}\n", "--:|".repeat(columns.len()));
        for row in &rows {
            let mark = if row.notes.is_empty() { "" } else { " †" };
            let name = place(row).map_or(row.name.clone(), |n| format!("{n} {}{mark}", row.name));
            text += &line(&name, &|_, column| column.cell(row));
        }
        if has_total {
            text += &line(&format!("**Rows 1 to {FINISHED_ROWS}**"), &|_, column| column.total(&finished));
        }
        text += "\n";
    }
    text
}
