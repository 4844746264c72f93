//! Reads polynomial systems, constructible sets and lists of triangular sets from text.
//!
//! Equations may be pasted from SymPy, Maple, Mathematica or a paper. A text that could be read in two ways is
//! refused, with its place and with what to write instead. `docs/format.md` in the repository gives the format.
//!
//! ```
//! use ctd_input::{Options, read_system};
//! use ctd_poly::Context;
//!
//! let system = read_system("unknowns: x\n a x² + b x = 1/c", &Options::default(), &Context::new())?;
//! let ring = system.ring();
//! assert_eq!(ring.names().collect::<Vec<_>>(), ["x", "a", "b", "c"]);
//! assert_eq!(system.relations().equations, [ring.parse("a*c*x^2 + b*c*x - 1")?]);
//! assert_eq!(system.relations().inequations, [ring.parse("c")?]);
//! # Ok::<(), ctd_input::Error>(())
//! ```

mod chains;
mod decode;
mod headers;
mod limits;
mod lines;
mod msolve;
mod printout;
mod relations;
mod values;
mod variables;
mod xml;

#[doc(hidden)]
pub use chains::lists_chains;
pub use chains::read_chains;
pub use ctd_poly::{ParseError as Error, Place};
pub use decode::decode;
#[doc(hidden)]
pub use limits::MAX_BYTES;
pub use values::read_values;

use ctd_poly::internal::Lexer;
use ctd_poly::{Context, Piece, Ring, System};

use crate::headers::Headers;
use crate::relations::Goal;
use crate::variables::Variables;

type Result<T, E = Error> = std::result::Result<T, E>;

/// What takes the place of a text's headers.
///
/// If only one list is given, a name that it adds leaves the text's other list, and a name that it drops joins that.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The unknowns, greatest first. An entry may hold several, as a header does: `x,y`.
    pub unknowns: Option<Vec<String>>,
    /// The parameters, likewise.
    pub parameters: Option<Vec<String>>,
    /// 0 or a prime below 2^63.
    pub characteristic: Option<u64>,
}

/// The system in a `.poly` text, an msolve file or a SymbolicData `INTPS` record, told apart by their content.
///
/// Relations keep their order, as `left - right` with denominators cleared. The divisors that hold a variable
/// follow the written inequations. The crate's page has an example.
pub fn read_system(text: &str, options: &Options, cx: &Context) -> Result<System> {
    let (variables, mut pieces) = read(text, options, Goal::System, cx)?;
    Ok(System::new(variables.ring, variables.parameters, pieces.pop().unwrap_or_default())?)
}

/// The ring and the pieces of a union: blocks of relations, with a line `or` between them. A system is one block.
///
/// The ring holds the unknowns and then the parameters. Pieces may be empty, and may overlap.
///
/// ```
/// use ctd_input::{Options, read_set};
///
/// let text = "variables: x > y \n V(x*y) \\ V(x, y) \n or \n x = 1";
/// let (ring, pieces) = read_set(text, &Options::default(), &ctd_poly::Context::new())?;
/// assert_eq!(pieces.len(), 3);
/// assert_eq!(pieces[1].inequations, [ring.parse("y")?]);
/// # Ok::<(), ctd_input::Error>(())
/// ```
pub fn read_set(text: &str, options: &Options, cx: &Context) -> Result<(Ring, Vec<Piece>)> {
    read(text, options, Goal::Set, cx).map(|(variables, pieces)| (variables.ring, pieces))
}

/// As [`read_set`], for a text about the variables of `ring`, such as a claim about a system.
///
/// The text needs no header. Its lists of variables are passed over, and a characteristic must be that of `ring`.
///
/// ```
/// use ctd_poly::{Context, Field, Ring};
///
/// let ring = Ring::new(["x", "y"], Field::new(5)?)?;
/// let pieces = ctd_input::read_set_in("y = 1/2", &ring, &Context::new())?;
/// assert_eq!(pieces[0].equations, [ring.parse("y - 3")?]);
/// # Ok::<(), ctd_input::Error>(())
/// ```
pub fn read_set_in(text: &str, ring: &Ring, cx: &Context) -> Result<Vec<Piece>> {
    let Outline { headers, bodies } = Outline::of(text, cx)?;
    let variables = Variables::given(ring, headers, &bodies, cx)?;
    relations::read(text, bodies, &variables, Goal::Set, cx)
}

/// What a format's reader finds before any expression is read.
struct Outline<'a> {
    headers: Headers<'a>,
    /// The stretches that hold the relations.
    bodies: Vec<Lexer<'a>>,
}

impl<'a> Outline<'a> {
    fn of(text: &'a str, cx: &Context) -> Result<Self> {
        limits::check_size(text.len())?;
        match msolve::outline(text)? {
            Some(outline) => Ok(outline),
            None if xml::is_xml(text) => xml::outline(text, cx),
            None => Ok(Self { headers: Headers::default(), bodies: vec![lines::first_token(text)?] }),
        }
    }
}

fn read(text: &str, options: &Options, goal: Goal, cx: &Context) -> Result<(Variables, Vec<Piece>)> {
    let Outline { headers, bodies } = Outline::of(text, cx)?;
    let variables = Variables::find(headers, &bodies, options, cx)?;
    let pieces = relations::read(text, bodies, &variables, goal, cx)?;
    Ok((variables, pieces))
}
