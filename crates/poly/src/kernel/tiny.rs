//! Products of a few terms with short coefficients, which allocate nothing but the result.

use crate::layout::Layout;
use crate::poly::{Monomials, Scalars};
use crate::{Int, Poly};

/// Up to this many products of terms, sorting them is quicker than hashing.
const MOST_PRODUCTS: usize = 48;
/// The sums of so many products of this length fit a double word.
const MOST_BITS: u64 = 60;

/// The product, if the factors are tiny. `layout` holds it.
pub(crate) fn product(a: &Poly, b: &Poly, layout: Layout) -> Option<Poly> {
    if a.term_count() * b.term_count() > MOST_PRODUCTS
        || (a.layout(), b.layout(), 1) != (layout, layout, layout.words)
        || a.coefficient_bits().max(b.coefficient_bits()) > MOST_BITS
    {
        return None;
    }
    let (mut keys, mut sums, mut count) = ([0; MOST_PRODUCTS], [0_i128; MOST_PRODUCTS], 0);
    for (x, c) in a.monomials().iter().zip(a.scalars()) {
        // The products of one term fall, so each search starts where the last one ended.
        let (c, mut place) = (i128::from(c.to_i64()?), 0);
        for (y, d) in b.monomials().iter().zip(b.scalars()) {
            while place < count && keys[place] > x + y {
                place += 1;
            }
            let (mut key, mut sum) = (x + y, c * i128::from(d.to_i64()?));
            if place < count && keys[place] == key {
                sums[place] += sum;
                continue;
            }
            count += 1;
            for later in place..count {
                std::mem::swap(&mut keys[later], &mut key);
                std::mem::swap(&mut sums[later], &mut sum);
            }
        }
    }
    let (mut monomials, mut scalars) = (Monomials::with_capacity(count + 1), Scalars::with_capacity(count));
    for (&key, &sum) in keys.iter().zip(&sums[..count]) {
        let sum: Int = a.field().reduce_double(sum);
        if !sum.is_zero() {
            monomials.push(key);
            scalars.push(sum);
        }
    }
    Some(Poly::from_sorted(a.field(), layout, monomials, scalars))
}
