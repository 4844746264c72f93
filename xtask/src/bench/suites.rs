//! The suites: their inputs, and who solves them.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::families;
use super::inputs::{Input, folder, operands};
use super::measure::{Job, Measurement};
use super::peers::Peer;
use crate::{Outcome, in_workspace};

/// In the order in which they run and are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Suite {
    Solve,
    Count,
    Everyday,
    Systems,
    Modular,
    Triangularize,
    Finite,
    Roots,
    Real,
    Qe,
    Smt,
    Verify,
    Canonical,
    Groebner,
    Arithmetic,
    Growth,
    Smpd,
    StartUp,
}

/// Who makes a measurement, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Solver {
    Ctd,
    OneThread,
    TwoThreads,
    Modular,
    GbVerifier,
    Chains,
    Generic,
    Count,
    Project,
    Discriminant,
    #[serde(untagged)]
    Peer(Peer),
}

impl Solver {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Ctd => "ctd",
            Self::OneThread => "ctd, 1 thread",
            Self::TwoThreads => "ctd, 2 threads",
            Self::Modular => "ctd modulo p",
            Self::GbVerifier => "GB-verifier",
            Self::Chains => "ctd triangularize",
            Self::Generic => "ctd --generic",
            Self::Count => "ctd count",
            Self::Project => "ctd project",
            Self::Discriminant => "ctd discriminant",
            Self::Peer(peer) => peer.title(),
        }
    }

    pub(super) fn measurement(self, job: Job, threads: u16) -> Measurement {
        let (job, threads) = match self {
            Self::OneThread => (job, 1),
            Self::TwoThreads => (job, 2),
            Self::Modular => (Job::SolveModular, threads),
            Self::GbVerifier => (Job::VerifyGroebner, threads),
            Self::Chains => (Job::Triangularize, threads),
            Self::Generic if job == Job::RealProject => (Job::RealGeneric, threads),
            Self::Count if job == Job::RealProject => (Job::RealCount, threads),
            Self::Generic => (Job::Generic, threads),
            Self::Count => (Job::Count, threads),
            Self::Project => (Job::Project, threads),
            Self::Discriminant => (Job::Discriminant, threads),
            Self::Ctd | Self::Peer(_) => (job, threads),
        };
        Measurement { job, threads }
    }
}

impl Suite {
    /// The first is the one with which peers are compared.
    pub(super) fn solvers(self) -> Vec<Solver> {
        use Solver::*;
        match self {
            Self::Solve => vec![Ctd, Peer(self::Peer::Cgsdr), Peer(self::Peer::Grobcov)],
            Self::Everyday => vec![Ctd, Generic, Count],
            Self::Systems => vec![Ctd, Project, Discriminant, Peer(self::Peer::Cgsdr)],
            Self::Modular => vec![Modular, Ctd],
            Self::Triangularize => vec![Ctd, Peer(self::Peer::Fricas)],
            Self::Finite => vec![Ctd, Chains, Peer(self::Peer::Msolve)],
            Self::Roots => vec![OneThread, Peer(self::Peer::Msolve), Peer(self::Peer::Flint)],
            Self::Real => vec![Ctd, Generic, Count, Peer(self::Peer::Qepcad)],
            Self::Qe => vec![Ctd, Peer(self::Peer::Qepcad)],
            Self::Smt => vec![Ctd, Peer(self::Peer::Z3), Peer(self::Peer::Cvc5)],
            Self::Verify => vec![Ctd, GbVerifier],
            Self::Canonical => vec![Ctd, Peer(self::Peer::ConsLevels)],
            Self::Groebner => vec![Ctd, Peer(self::Peer::Std)],
            Self::Arithmetic => vec![OneThread, Peer(self::Peer::Flint)],
            Self::Smpd => vec![OneThread, TwoThreads],
            Self::Count | Self::Growth | Self::StartUp => vec![Ctd],
        }
    }

    /// Its name on the command line.
    pub(super) fn name(self) -> String {
        clap::ValueEnum::to_possible_value(&self).map(|value| value.get_name().into()).unwrap_or_default()
    }

    /// How often the solvers take turns on one input. Times that are close need several.
    pub(super) fn turns(self) -> usize {
        if self == Self::Modular { 7 } else { 1 }
    }

    /// The files of an `outside` folder take the place of all others.
    pub(super) fn inputs(self, outside: Option<&Path>) -> Outcome<Vec<Input>> {
        let (job, own, generated): (_, _, fn() -> Vec<Input>) = match self {
            Self::Solve | Self::Modular => (Job::Solve, Some("ctd2007"), Vec::new),
            Self::Count => (Job::Count, Some("ctd2007"), Vec::new),
            Self::Everyday => (Job::SolveAuto, Some("everyday"), Vec::new),
            Self::Systems => (Job::GroebnerSystem, Some("everyday"), Vec::new),
            Self::Triangularize => (Job::Triangularize, Some("verify2007"), Vec::new),
            Self::Finite => (Job::SolveReal, Some("finite"), families::dense),
            Self::Roots => (Job::Roots, None, families::roots),
            Self::Real => (Job::RealProject, Some("real"), Vec::new),
            Self::Qe => (Job::Eliminate, Some("qe"), Vec::new),
            Self::Smt => (Job::Smt, None, Vec::new),
            Self::Verify => (Job::VerifyDifference, Some("verify2007"), Vec::new),
            Self::Canonical => (Job::Canonical, Some("sets"), Vec::new),
            Self::Groebner => (Job::Groebner, None, families::ideals),
            Self::Arithmetic => (Job::Product, Some("operands"), families::arithmetic),
            Self::Growth => (Job::Solve, None, families::growth),
            Self::Smpd => (Job::Solve, Some("ctd2007"), families::refinements),
            Self::StartUp => (Job::Parse, None, families::start_up),
        };
        let read = |path: &Path| if self == Self::Arithmetic { operands(path) } else { folder(path, job) };
        if let Some(path) = outside {
            return read(path);
        }
        let own = own.map(|name| in_workspace("benches-data").join(name)).filter(|path| path.exists());
        let mut inputs = own.map_or(Ok(Vec::new()), |path| read(&path))?;
        inputs.extend(generated());
        Ok(inputs)
    }
}
