//! Runs SMT-LIB 2 scripts in real arithmetic, with or without quantifiers, and reads their formulas.
//!
//! ```
//! let script = "(declare-const x Real) (assert (= (* x x) 2)) (assert (> x 0)) (check-sat) (get-value (x))";
//! let mut replies = Vec::new();
//! ctd_smt::run(script.as_bytes(), &mut replies, ctd_poly::Context::new)?;
//! assert_eq!(replies, b"sat\n((x (root-obj (+ (^ x 2) (- 2)) 2)))\n");
//! # Ok::<(), std::io::Error>(())
//! ```

mod fault;
mod model;
mod options;
mod scope;
mod script;
mod session;
mod syntax;
mod terms;
mod values;

pub use script::{Assertions, is_script, read_assertions};
pub use session::{Outcome, run};
