//! The commands and their own options. The comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::options::{Asking, Method, MonomialOrder, Output, Point, Reading, Running};

const EXAMPLES: &str = "Examples:
  ctd solve -e 'a*x^2 + b*x + c' --unknowns x
  ctd count system.poly
  ctd count system.poly --real -o map.svg
  ctd eliminate -e 'forall x: x^2 + p*x + q > 0'
  ctd solve system.poly --generic
  ctd solve system.poly -o saved.json
  ctd show saved.json --at a=1,b=-2/3
  ctd verify system.poly saved.json

A system is one relation a line:
  unknowns: x > y
  parameters: a > b
  x^2 + y^2 = a
  x - b*y != 0

Exit status: 0 done, or yes; 1 no; 2 bad input or usage; 3 time or memory limit reached.";

/// Solves polynomial systems with parameters exactly, for every value of the parameters
#[derive(Parser)]
#[command(name = "ctd", version, after_help = EXAMPLES, args_override_self = true)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) output: Output,
    #[command(flatten)]
    pub(crate) running: Running,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Split parameter space into cases, and give the solutions in each
    #[command(after_help = "Examples:
  ctd solve -e 'a*x^2 + b*x + c' --unknowns x
  ctd solve system.poly --at a=1,b=-2/3 --digits 30
  ctd solve system.poly --let a=1
  ctd solve system.poly --generic
  ctd solve -e 'x^5 - 3*x + 1' --real
  ctd solve -e 'x^2 + b*x + c = 0' -e 'x > 0' --unknowns x
  ctd solve system.poly --order auto --timeout 60 -o saved.json")]
    Solve(Cases),
    /// Give regular systems whose union is the solution set, in all variables
    #[command(after_help = "Example:\n  ctd triangularize -e 'x^2 + y^2 = 1' -e 'x*y = 0'")]
    Triangularize {
        #[command(flatten)]
        input: OneFile,
        /// Give only systems whose closures cover the solutions, which is faster
        #[arg(long)]
        kalkbrener: bool,
        /// Check the answer before printing it
        #[arg(long)]
        verify: bool,
    },
    /// For each number of distinct solutions, give the parameter values that have it
    #[command(after_help = "Examples:
  ctd count -e 'x^3 + p*x + q' --unknowns x
  ctd count -e 'x^3 + p*x + q' --unknowns x --real -o map.svg")]
    Count(Cases),
    /// Give the parameter values with a solution
    #[command(after_help = "Example:\n  ctd project -e 'a*x^2 + b*x + c' --unknowns x")]
    Project(Values),
    /// Give the parameter values with no solution or infinitely many
    #[command(after_help = "Example:\n  ctd discriminant -e 'x^2 + y^2 = 1' -e 'u*y = v*x' --parameters u,v")]
    Discriminant(Values),
    /// Split parameter space into cases, and give a Gröbner basis in each
    #[command(after_help = "Examples:
  ctd groebner -e 'a*x^2 + y' -e 'x*y - b' --unknowns x,y
  ctd groebner system.poly --monomial-order lex")]
    Groebner {
        #[command(flatten)]
        cases: Cases,
        /// The order of the monomials in the unknowns
        #[arg(long, value_enum, default_value = "grevlex")]
        monomial_order: MonomialOrder,
    },
    /// Go on from a partial answer, to --depth or to the end
    #[command(after_help = "Example:
  ctd solve system.poly --generic -o saved.json
  ctd resume system.poly saved.json --depth 1 -o saved.json")]
    Resume {
        /// The system, unless -e gives it, and then its partial answer; - is standard input
        #[arg(value_names = ["FILE", "ANSWER.json"], num_args = 0..=2)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        asking: Asking,
        #[command(flatten)]
        point: Point,
    },
    /// Give a formula without its quantifiers, or the truth of a sentence
    #[command(
        after_help = "A formula joins relations with and, or, not, implies and brackets, under `exists x, y:` and `forall x:`.
It is about complex numbers unless it has an inequality. The input may be an SMT-LIB script too.

Examples:
  ctd eliminate -e 'forall x: x^2 + p*x + q > 0'
  ctd eliminate -e 'exists x: a*x^2 + b*x + c = 0' --real
  ctd eliminate problem.smt2"
    )]
    Eliminate(OneFile),
    /// Run an SMT-LIB 2 script in real arithmetic (QF_NRA or NRA)
    #[command(
        after_help = "Each reply is written as soon as its command is read. The limits hold for each check-sat, which then replies unknown.

Examples:
  ctd smt problem.smt2 --timeout 5
  echo '(declare-const x Real) (assert (= (* x x) 2)) (check-sat) (get-model)' | ctd smt"
    )]
    Smt {
        /// The script [default: standard input]
        file: Option<PathBuf>,
    },
    /// Combine and compare constructible sets, or real ones
    #[command(
        subcommand,
        after_help = "A set is a .poly file, with a line `or` between blocks, or a JSON answer.

Examples:
  ctd set difference a.poly b.poly
  ctd project system.poly | ctd set complement -
  ctd set equal saved.json expected.poly
  ctd set image -e 'x = t^2' -e 'y = t^3'"
    )]
    Set(SetCommand),
    /// Give the canonical form of a set: equal sets print the same bytes
    #[command(after_help = "Example:\n  ctd canonical -e 'V(x*y) \\ V(x, y)' --prime")]
    Canonical {
        #[command(flatten)]
        input: OneFile,
        /// Give the prime components of each level too
        #[arg(long)]
        prime: bool,
    },
    /// Prove or refute that a claim describes the solutions of a system
    #[command(after_help = "A claim is a JSON answer, a .poly set, or a list of triangular sets such as [[p, q], [r]].

Examples:
  ctd verify system.poly claim.json --method groebner
  ctd verify a.poly b.poly refinement.json")]
    Verify {
        /// The system, unless -e gives it, and then the claim; or all the sets that were refined. - is standard input
        #[arg(value_names = ["FILE", "CLAIM"], num_args = 0..)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        reading: Reading,
        /// How to compare: by regular chains, or by Gröbner bases, which use no regular chain
        #[arg(long, value_enum, default_value = "difference")]
        method: Method,
        /// Compare only the closures, as is done anyway for a JSON answer of `triangularize --kalkbrener`
        #[arg(long)]
        kalkbrener: bool,
    },
    /// Give the irreducible factors of a polynomial
    #[command(after_help = "Examples:\n  ctd factor -e 'x^4 - y^4'\n  ctd factor -e 'x^4 + 1' --characteristic 5")]
    Factor(OneFile),
    /// Eliminate a variable from two polynomials
    #[command(after_help = "Examples:
  ctd resultant -e 'x^3 + p*x + q' -e '3*x^2 + p' --unknowns x
  ctd resultant -e 'x^2 + y^2 - 1' -e 'x - y^2' --eliminate x | ctd factor -")]
    Resultant {
        #[command(flatten)]
        input: OneFile,
        /// The variable to eliminate [default: the only unknown]
        #[arg(long, value_name = "x")]
        eliminate: Option<String>,
    },
    /// Print a saved answer again, in any format, without solving
    #[command(after_help = "Examples:\n  ctd show saved.json --format latex\n  ctd show saved.json --at a=1,b=-2/3")]
    Show {
        /// A JSON answer; - is standard input
        #[arg(value_name = "ANSWER.json")]
        file: PathBuf,
        #[command(flatten)]
        point: Point,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(ctd completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Subcommand)]
pub(crate) enum SetCommand {
    /// The points in A or in B
    Union(TwoFiles),
    /// The points in A and in B
    Intersection(TwoFiles),
    /// The points in A and not in B
    Difference(TwoFiles),
    /// The points not in the set
    Complement(OneFile),
    /// The Zariski closure of the set
    Closure(OneFile),
    /// The set as pairwise disjoint regular systems (MPD)
    Disjoint(OneFile),
    /// Disjoint parts, each with the inputs that hold it (SMPD)
    Refine {
        /// The sets; - is standard input
        #[arg(value_name = "SET")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        reading: Reading,
    },
    /// The values of a map on A, or on its whole domain
    #[command(after_help = "Examples:
  ctd set image -e 'x = (1 - t^2)/(1 + t^2)' -e 'y = 2*t/(1 + t^2)'
  ctd set image map.poly a.poly")]
    Image(MapAndSet),
    /// The points that a map takes into A
    #[command(after_help = "Example:\n  ctd set preimage -e 'p = -s - t' -e 'q = s*t' a.poly")]
    Preimage(MapAndSet),
    /// Whether A and B have the same points; if not, a witness
    Equal(TwoFiles),
    /// Whether every point of A is in B; if not, a witness
    Subset(TwoFiles),
    /// Whether the set has no point; if it has, a witness
    Empty(OneFile),
}

#[derive(Args)]
pub(crate) struct OneFile {
    /// The input; - is standard input
    pub(crate) file: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Args)]
pub(crate) struct TwoFiles {
    /// The two sets; -e may give the first, and - is standard input
    #[arg(value_names = ["A", "B"], num_args = 0..=2)]
    pub(crate) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Args)]
pub(crate) struct MapAndSet {
    /// The map, as lines `x = f` unless -e gives them, and then the set; - is standard input
    #[arg(value_names = ["MAP", "A"], num_args = 0..=2)]
    pub(crate) files: Vec<PathBuf>,
    #[command(flatten)]
    pub(crate) reading: Reading,
}

#[derive(Args)]
pub(crate) struct Values {
    #[command(flatten)]
    pub(crate) asking: Asking,
    #[command(flatten)]
    pub(crate) input: OneFile,
}

#[derive(Args)]
pub(crate) struct Cases {
    #[command(flatten)]
    pub(crate) values: Values,
    #[command(flatten)]
    pub(crate) point: Point,
}

impl Command {
    fn cases(&self) -> Option<&Cases> {
        match self {
            Self::Solve(cases) | Self::Count(cases) | Self::Groebner { cases, .. } => Some(cases),
            _ => None,
        }
    }

    fn values(&self) -> Option<&Values> {
        match self {
            Self::Project(values) | Self::Discriminant(values) => Some(values),
            _ => self.cases().map(|cases| &cases.values),
        }
    }

    /// How the system is read, for the commands that solve one.
    pub(crate) fn solved_input(&self) -> Option<&Reading> {
        match self {
            Self::Triangularize { input, .. } => Some(&input.reading),
            Self::Resume { reading, .. } => Some(reading),
            _ => self.values().map(|values| &values.input.reading),
        }
    }

    /// The options of a question about the parameters.
    pub(crate) fn asking(&self) -> Option<&Asking> {
        match self {
            Self::Resume { asking, .. } => Some(asking),
            _ => self.values().map(|values| &values.asking),
        }
    }

    /// The values at which the answer is wanted.
    pub(crate) fn point(&self) -> Option<&Point> {
        match self {
            Self::Resume { point, .. } | Self::Show { point, .. } => Some(point),
            _ => self.cases().map(|cases| &cases.point),
        }
    }

    /// Whether `--at` waits for the whole answer, which plain JSON and a picture hold.
    pub(crate) fn waits(&self, format: ctd_solver::Format) -> bool {
        matches!(format, ctd_solver::Format::Json | ctd_solver::Format::Svg)
            && self.asking().is_some_and(|asking| !asking.partial && asking.depth().is_none())
    }
}
