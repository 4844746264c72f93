//! The algorithm: incremental triangular decomposition, one operation a file.
//!
//! [`triangularize`] starts a [`branch`], and [`search`] repeats its [`step`] until it is a regular system. A step is
//! one of [`intersect`], [`gcd`], and [`regularize`] for the [`inequations`]. [`operations`] offers each by itself.

pub(crate) mod branch;
mod gcd;
mod inequations;
mod intersect;
pub(crate) mod operations;
pub(crate) mod redundancy;
mod regularize;
pub(crate) mod search;
mod step;
pub(crate) mod triangularize;
