//! Prime decomposition over the rationals, and the canonical form of constructible sets.
//!
//! The closure of a constructible set is a disjoint union of locally closed [`Level`]s of falling dimension, which
//! lie in turn inside and outside the set (Brunat and Montes, "Computing the Canonical Representation of
//! Constructible Sets", 2016). They depend on the set alone, so two descriptions of one set give equal ideals.
//!
//! Prime means prime over the rationals, and is always proven. Over a prime field every operation fails as
//! [`Error::Unsupported`](ctd_poly::Error::Unsupported). A proof that needs a minimal polynomial of degree above
//! 4,096 fails as [`Error::TooLarge`](ctd_poly::Error::TooLarge).
//!
//! ```
//! use ctd_poly::{Context, Field, Piece, Ring};
//!
//! // The plane without a line, but with one point of that line.
//! let (ring, cx) = (Ring::new(["x", "y"], Field::RATIONALS)?, Context::new());
//! let (x, y) = (ring.parse("x")?, ring.parse("y")?);
//! let pieces = [Piece::new(vec![], vec![x.clone()]), Piece::new(vec![x.clone(), y.clone()], vec![])];
//! let levels = ctd_canonical::levels(&ring, &pieces, &cx)?;
//! assert!(levels[0].top().is_zero() && levels[0].in_set());
//! assert_eq!(levels[1].top().basis(), [x.clone()]);
//! assert_eq!(levels[2].top().basis(), [y, x]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod fibre;
mod levels;
mod locally_closed;
mod minimal_polynomial;
mod primes;
mod segment;
mod triangular;
mod variety;
mod walk;

pub use ctd_ideal::Ideal;
pub use levels::{Level, closure, closure_of_set, levels, levels_of_set};
pub use locally_closed::{Component, LocallyClosed};
pub use primes::{minimal_primes, radical};
