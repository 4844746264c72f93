//! Proves or refutes the answer of any polynomial system solver, with a witness.
//!
//! [`verify_set`] and [`verify_closure`] judge a decomposition, [`verify_ctd`] a comprehensive one, and
//! [`verify_count`] numbers of solutions. Each works by either [`Method`] of Chen, Moreno Maza, Pan and Xie,
//! "On the Verification of Polynomial System Solvers" (2007), over the algebraic closure of the rationals or of
//! any prime field. A [`Verdict`] is a proof: a check that is stopped gives an error in its place. [`Method`] says
//! what each shares with this workspace's solver.
//!
//! ```
//! use ctd_poly::{Context, Field, Piece, Ring};
//! use ctd_verify::{Method, quasi_component, verify_set};
//!
//! let ring = Ring::new(["x", "y"], Field::RATIONALS)?;
//! let system = Piece::new(vec![ring.parse("x*y - y^2")?], vec![]);
//! let claim = quasi_component(vec![ring.parse("x - y")?]);
//! let verdict = verify_set(&ring, &[system], &[claim], Method::Groebner, &Context::new())?;
//! assert_eq!(verdict.refutation().unwrap().missing()[0].equations, [ring.parse("y")?]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bases;
mod cells;
mod chains;
mod count;
mod engine;
mod fibres;
mod groebner;
#[doc(hidden)]
pub mod internal;
mod pieces;
mod point;
mod sets;
mod specialization;
mod verdict;

pub use cells::{Cell, verify_ctd};
pub use count::verify_count;
pub use ctd::Solutions;
pub use engine::Method;
pub use pieces::quasi_component;
pub use sets::{verify_closure, verify_set};
pub use verdict::{Refutation, Verdict};
