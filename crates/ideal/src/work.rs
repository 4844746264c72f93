//! The unit in which this crate counts its work.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result};

/// The context's units for one multiplication of coefficient words.
const PRODUCT: usize = 3;

/// Charges so many multiplications, or other work of about their cost.
#[inline]
pub(crate) fn spend(products: usize, cx: &Context) -> Result<()> {
    cx.charge(products.saturating_mul(PRODUCT))
}
