//! The `ctd` binary, as its users run it.

mod answers;
mod claims;
mod compatibility;
#[cfg(unix)]
mod interrupts;
mod limits;
#[cfg(unix)]
mod manual;
mod maps;
mod polynomials;
mod refusals;
mod schema;
mod shell;
mod substitution;
