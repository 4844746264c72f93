//! The inner loops of multiplication and exact division.
//!
//! Both read monomials as ordered keys that add ([`keys`]), cut the range of keys into windows that fit the
//! cache, find each product's slot in the window by subtraction or hashing ([`slots`]), and add it up there
//! without allocating ([`sums`]). A row is a term of the first factor, or of the quotient. It meets the
//! columns, the terms of the other operand, in falling order, and keeps its place from window to window.

mod keys;
mod slots;
mod sums;
mod windows;

use keys::{Codec, Native, Radix, Wide};
use slots::{Direct, Hashed, Slots};
use sums::{Boxed, Limbs, Words};
use windows::Outcome;

use crate::layout::Layout;
use crate::{Context, Poly, Result};

/// Direct addressing pays while there are at most this many slots a product (benchmark `arithmetic`).
const SLOTS_PER_PRODUCT: u64 = 4;
/// Below this many products, recoding the monomials costs more than hashing them.
const FEW_PRODUCTS: u64 = 200;

/// What to compute from two polynomials of one field, each with at least one term.
#[derive(Clone, Copy)]
pub(crate) enum Job<'a> {
    Product(&'a Poly, &'a Poly),
    /// The divisor has no greater degree than the dividend in any variable.
    Quotient(&'a Poly, &'a Poly),
}

impl Job<'_> {
    /// The result, or `None` for a division that is not exact. `layout` holds operands and result.
    pub(crate) fn run(self, layout: Layout, cx: &Context) -> Result<Option<Poly>> {
        let products = match self {
            Self::Product(a, b) => a.term_count() as u64 * b.term_count() as u64,
            Self::Quotient(a, b) => a.term_count() as u64 * (b.term_count() as u64).div_ceil(4),
        };
        let radix = (products >= FEW_PRODUCTS || layout.words > 2).then(|| Radix::new(self)).flatten();
        match (radix, layout.words) {
            (Some(radix), _) if radix.span() / SLOTS_PER_PRODUCT <= products => {
                self.with_slots::<_, Direct>(&radix, layout, cx)
            }
            (_, 1) => self.with_slots::<_, Hashed<u64>>(&Native::new(self, layout), layout, cx),
            (Some(radix), _) => self.with_slots::<_, Hashed<u64>>(&radix, layout, cx),
            (_, 2) => self.with_slots::<_, Hashed<u128>>(&Native::new(self, layout), layout, cx),
            _ => self.with_slots::<_, Hashed<Wide>>(&Native::new(self, layout), layout, cx),
        }
    }

    fn with_slots<C, S>(self, codec: &C, layout: Layout, cx: &Context) -> Result<Option<Poly>>
    where
        S: Slots,
        C: Codec<S::Key>,
    {
        let (Self::Product(a, b) | Self::Quotient(a, b)) = self;
        let keys = (codec.encode(a), codec.encode(b));
        let admits = |key: &S::Key| codec.admits(key);
        let mut outcome = Outcome::Overflow;
        if let Some(sums) = Words::new(self) {
            outcome = windows::run::<S, _>(self, &keys, &admits, sums, cx)?;
        }
        if let Outcome::Overflow = outcome
            && let Some(sums) = Limbs::new(self)
        {
            outcome = windows::run::<S, _>(self, &keys, &admits, sums, cx)?;
        }
        if let Outcome::Overflow = outcome {
            outcome = windows::run::<S, _>(self, &keys, &admits, Boxed::new(self), cx)?;
        }
        Ok(match outcome {
            Outcome::Terms(keys, coefficients) => {
                Some(Poly::from_sorted(a.field(), layout, codec.decode(keys, layout), coefficients))
            }
            _ => None,
        })
    }
}
