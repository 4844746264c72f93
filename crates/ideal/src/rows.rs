//! Sparse rows, and what a kind of coefficient must offer to reduce them.

use std::borrow::Cow;

use ctd_poly::internal::Modulus;
use ctd_poly::{Context, Int, Result};

/// Non-zero coefficients in rising columns. The multiples of a polynomial borrow its coefficients.
#[derive(Clone)]
pub(crate) struct Row<'a, C: Clone> {
    pub(crate) columns: Vec<u32>,
    pub(crate) coefficients: Cow<'a, [C]>,
}

/// For each column, the normalized row that starts there, if any.
pub(crate) type Pivots<'a, C> = [Option<Row<'a, C>>];

/// A kind of coefficient, with the working memory to reduce rows of it.
pub(crate) trait Arithmetic: Clone {
    type Scalar: Clone + 'static;
    /// Whether coefficients can grow.
    const SWELLS: bool;

    fn import(&self, c: &Int) -> Self::Scalar;

    fn export(c: &Self::Scalar) -> Int;

    fn residue(c: &Self::Scalar, modulus: Modulus) -> u64;

    /// Scales to be monic, or primitive with a positive first coefficient.
    fn normalize(&self, coefficients: &mut [Self::Scalar], cx: &Context) -> Result<()>;

    /// The normalized multiple of `row` plus pivots that has no entry in a pivot's column from `start` on.
    fn reduce(
        &mut self,
        row: &Row<'_, Self::Scalar>,
        start: u32,
        pivots: &Pivots<'_, Self::Scalar>,
        cx: &Context,
    ) -> Result<Row<'static, Self::Scalar>>;
}

/// Evaluates `$body` with `$arithmetic` bound to the arithmetic of `$field`.
macro_rules! with_arithmetic {
    ($field:expr, |$arithmetic:ident| $body:expr) => {
        match ctd_poly::internal::FieldExt::modulus($field).map($crate::residues::Residues::new) {
            Some($arithmetic) => $body,
            None => {
                let $arithmetic = $crate::fraction_free::Integers::default();
                $body
            }
        }
    };
}
pub(crate) use with_arithmetic;
