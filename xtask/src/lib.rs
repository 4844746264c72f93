//! Runs the examples of the library's page in the manual as doctests. The chores themselves are in `main.rs`.

#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct Library;
