//! The `ctd` binary, as its users run it.

mod answers;
mod compatibility;
mod limits;
#[cfg(unix)]
mod manual;
mod refusals;
mod schema;
mod shell;
