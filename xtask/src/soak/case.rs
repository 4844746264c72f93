//! One input of the soak test, and its text.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use clap::ValueEnum;
use ctd::{Piece, Poly, Ring};

use super::Soaked;
use super::judge::Checked;
use crate::Outcome;

/// What is asked of a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Command {
    Solve,
    Count,
    Project,
    Discriminant,
    Groebner,
    Triangularize,
    Kalkbrener,
    Verify,
    Boolean,
    Compare,
    Refine,
    Map,
    Canonical,
    RealSolve,
    RealCount,
    RealProject,
    Eliminate,
}

impl Command {
    /// Those that take a [`RealCase`](super::real::RealCase). They come last.
    pub(super) const REAL: [Self; 4] = [Self::RealSolve, Self::RealCount, Self::RealProject, Self::Eliminate];

    /// The number of sets that it takes; `None` if it takes a system.
    pub(super) fn sets(self) -> Option<usize> {
        match self {
            Self::Canonical => Some(1),
            Self::Boolean | Self::Compare | Self::Map => Some(2),
            Self::Refine => Some(3),
            _ => None,
        }
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_possible_value().as_ref().map_or("", |value| value.get_name()))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Case {
    pub(super) command: Command,
    pub(super) ring: Ring,
    pub(super) parameters: usize,
    /// Unions of one piece or more. A system is one union of one piece.
    pub(super) sets: Vec<Vec<Piece>>,
    /// The seed of any choice that the check makes.
    pub(super) choice: u64,
}

impl Soaked for Case {
    fn check(&self, cx: &ctd::Context) -> Checked {
        super::checks::check(self, cx)
    }

    fn smaller(&self) -> Vec<Self> {
        super::shrink::smaller(self)
    }

    /// Each set has a file of its own.
    fn save(&self, stem: &Path, comments: &str) -> Outcome<PathBuf> {
        let file = |place: usize| PathBuf::from(format!("{}-{}.poly", stem.display(), place + 1));
        for (place, set) in self.sets.iter().enumerate() {
            fs::write(file(place), [comments, &self.text(set)].concat())?;
        }
        Ok(file(0))
    }
}

impl Case {
    pub(super) fn text(&self, set: &[Piece]) -> String {
        let names: Vec<_> = self.ring.names().collect();
        let (unknowns, parameters) = names.split_at(names.len() - self.parameters);
        let lines = |polys: &[Poly], sign: &str| -> String {
            polys.iter().map(|p| format!("{} {sign} 0\n", self.ring.display(p))).collect()
        };
        let block = |piece: &Piece| match lines(&piece.equations, "=") + &lines(&piece.inequations, "!=") {
            text if text.is_empty() => "0 = 0\n".into(),
            text => text,
        };
        format!(
            "unknowns: {}\nparameters: {}\ncharacteristic: {}\n{}",
            unknowns.join(" > "),
            parameters.join(" > "),
            self.ring.field().characteristic(),
            set.iter().map(block).collect::<Vec<_>>().join("or\n")
        )
    }
}
