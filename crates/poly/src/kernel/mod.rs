//! The inner loops of multiplication and exact division.
//!
//! Both read monomials as ordered keys that add ([`keys`]), cut the range of keys into windows that fit the
//! cache, find each product's slot in the window by subtraction or hashing ([`slots`]), and add it up there
//! without allocating ([`sums`]). A row is a term of the first factor, or of the quotient. It meets the
//! columns, the terms of the other operand, in falling order, and keeps its place from window to window. A long
//! product is first cut into bands of windows, for the threads.

mod keys;
mod slots;
mod sums;
mod windows;

use keys::{Codec, Native, Radix, Wide};
use slots::{Direct, Hashed, Slots};
use sums::{Boxed, Limbs, Words};
use windows::{Band, Outcome};

use crate::layout::Layout;
use crate::{Context, Poly, Result};

/// Direct addressing pays while there are at most this many slots a product (benchmark `arithmetic`).
const SLOTS_PER_PRODUCT: u64 = 4;
/// Below this many products, recoding the monomials costs more than hashing them.
const FEW_PRODUCTS: u64 = 200;

/// The work of a job before its first term.
const SETTING_UP: usize = 500;

/// What to compute from two polynomials of one field, each with at least one term.
#[derive(Clone, Copy)]
pub(crate) enum Job<'a> {
    Product(&'a Poly, &'a Poly),
    /// The divisor has no greater degree than the dividend in any variable.
    Quotient(&'a Poly, &'a Poly),
}

/// The nanoseconds of one product of terms with coefficients of these lengths (benchmark `arithmetic`).
pub(crate) fn pair_cost(first: u64, second: u64) -> f64 {
    if first.max(second) < 64 && first + second < 120 {
        return 1.0;
    }
    let [short, long] = [first.min(second), first.max(second)].map(|bits| (1 + bits / 64) as f64);
    // Karatsuba's product takes over from the schoolbook's.
    8.0 + 1.2 * long * if short > 48.0 { 48.0 * (short / 48.0).powf(0.585) } else { short }
}

impl<'a> Job<'a> {
    pub(crate) fn operands(self) -> (&'a Poly, &'a Poly) {
        let (Self::Product(a, b) | Self::Quotient(a, b)) = self;
        (a, b)
    }

    /// The nanoseconds that this takes term by term, roughly.
    pub(crate) fn cost(self) -> f64 {
        let (a, b) = self.operands();
        let (mut rows, mut bits, other) = (a.term_count() as f64, a.coefficient_bits(), b.coefficient_bits());
        if let Self::Quotient(..) = self {
            let share = |(v, degree): (_, u32)| f64::from(degree - b.degree(v) + 1) / f64::from(degree + 1);
            (rows, bits) = (rows * a.degrees().map(share).product::<f64>(), bits.saturating_sub(other));
        }
        rows * b.term_count() as f64 * pair_cost(bits, other)
    }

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
        let (a, b) = self.operands();
        cx.charge(SETTING_UP + 20 * (a.term_count() + b.term_count()))?;
        let keys = (codec.encode(a), codec.encode(b));
        let run = |band: &Band<S::Key>, cx: &Context| {
            let (admits, mut outcome) = (|key: &S::Key| codec.admits(key), Outcome::Overflow);
            if let Some(sums) = Words::new(self) {
                outcome = windows::run::<S, _>(self, &keys, band, &admits, sums, cx)?;
            }
            if let Outcome::Overflow = outcome
                && let Some(sums) = Limbs::new(self)
            {
                outcome = windows::run::<S, _>(self, &keys, band, &admits, sums, cx)?;
            }
            if let Outcome::Overflow = outcome {
                outcome = windows::run::<S, _>(self, &keys, band, &admits, Boxed::new(self, cx), cx)?;
                cx.check()?;
            }
            Ok(if let Outcome::Terms(keys, coefficients) = outcome { Some((keys, coefficients)) } else { None })
        };
        let bands = windows::bands(self, &keys, cx);
        let terms = if bands.is_empty() {
            run(&Band::default(), cx)?
        } else {
            let parts = cx.each(bands.len(), f64::INFINITY, &|place, cx| run(&bands[place], cx))?;
            parts.into_iter().try_fold((Vec::new(), Vec::new()), |(mut keys, mut coefficients), part| {
                let part = part?;
                keys.extend(part.0);
                coefficients.extend(part.1);
                Some((keys, coefficients))
            })
        };
        Ok(terms.map(|(keys, coefficients)| {
            Poly::from_sorted(a.field(), layout, codec.decode(keys, layout).into(), coefficients.into())
        }))
    }
}
