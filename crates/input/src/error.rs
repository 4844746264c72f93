//! Why a text is not read.

pub use ctd_poly::ParseError as Error;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;
