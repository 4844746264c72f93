//! Products of dense polynomials, by transforms modulo primes.
//!
//! Remaindering is quadratic in the number of primes. So long coefficients are cut into pieces, which are
//! the coefficients of one more variable.

use super::kronecker::Kronecker;
use super::transform::Transform;
use super::{Lanes, MOST_RESIDUES, Primes};
use crate::kernel::Job;
use crate::layout::Layout;
use crate::modular::Limbs;
use crate::{Context, Int, Poly, Result};

/// The words of a piece. Three fill nine primes well.
const PIECE: usize = 3;

/// How to multiply two polynomials.
pub(crate) struct Product<'a> {
    factors: [&'a Poly; 2],
    substitution: Kronecker,
    /// The words of a piece, and the pieces in a coefficient of the product.
    words: usize,
    pieces: usize,
    length: usize,
    primes: usize,
    cost: f64,
}

impl<'a> Product<'a> {
    /// A way that is quicker than going term by term, if there is one.
    pub(crate) fn worthwhile(a: &'a Poly, b: &'a Poly) -> Option<Self> {
        let budget = Job::Product(a, b).cost();
        // Reading and writing the terms alone costs this much.
        let least = 3000.0 + 30.0 * (a.term_count() + b.term_count()) as f64;
        (budget > least && Lanes::are_quick()).then(|| Self::new(a, b))?.filter(|product| product.cost < budget)
    }

    fn new(a: &'a Poly, b: &'a Poly) -> Option<Self> {
        let substitution = Kronecker::new(Job::Product(a, b))?;
        let span = substitution.keys(a, 0).next()? + substitution.keys(b, 1).next()? + 1;
        let (factors, bits) = ([a, b], [a.coefficient_bits(), b.coefficient_bits()]);
        let plan = |words: usize| {
            let counts = bits.map(|bits| (bits as usize).div_ceil(64 * words));
            let pieces = counts[0] + counts[1] - 1;
            let length = span.checked_mul(pieces).filter(|&length| length as u64 <= Transform::LONGEST)?;
            let inputs = [0, 1].map(|i| (factors[i].term_count() * counts[i]) as f64);
            let own = bits.map(|bits| bits.min(64 * words as u64));
            let primes = Primes::needed((own[0] + own[1]) as f64 + inputs[0].min(inputs[1]).log2())?;
            let reading: f64 = (0..2).map(|i| inputs[i] * Limbs::cost(own[i])).sum();
            let outputs = (length as f64).min((a.term_count() * b.term_count()) as f64 * pieces as f64);
            let cost = primes as f64 * (reading + 3.0 * Transform::cost(length))
                + outputs * Primes::combining_cost(primes, outputs);
            ((length * primes) as f64 <= MOST_RESIDUES).then_some((cost, words, pieces, length, primes))
        };
        let plans = [bits[0].max(bits[1]).div_ceil(64) as usize, PIECE].into_iter().filter_map(plan);
        let (cost, words, pieces, length, primes) = plans.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Self { factors, substitution, words, pieces, length, primes, cost })
    }

    /// The product, which `layout` holds.
    pub(crate) fn run(&self, layout: Layout, cx: &Context) -> Result<Poly> {
        let primes = Primes::first(self.primes, cx)?;
        let inputs = [0, 1].map(|i| {
            let p = self.factors[i];
            let counts = p.scalars().iter().map(|c| (c.bits() as usize).div_ceil(64 * self.words));
            let places = self.substitution.keys(p, i).zip(counts).flat_map(|(key, n)| (key * self.pieces..).take(n));
            (places.collect::<Vec<_>>(), Limbs::new(p.scalars()).in_pieces(self.words))
        });
        let squaring = self.factors[0] == self.factors[1];
        let images = cx.each(self.primes, self.cost, &|i, cx| {
            let (f, transform) = (primes.get(i).lanes, Transform::new(primes.get(i), self.length));
            let values = |(places, limbs): &(Vec<usize>, Limbs)| {
                let mut dense = transform.zeros();
                places.iter().zip(limbs.modulo(f.modulus(), cx)?).for_each(|(&place, c)| dense[place] = f.lane(c));
                transform.forward(dense, cx)
            };
            let mut product = values(&inputs[0])?;
            let other = if squaring { product.clone() } else { values(&inputs[1])? };
            f.mul(&mut product, &other);
            transform.backward(product, cx)
        })?;
        let rows: Vec<&[f64]> = images.iter().map(|image| &image[..self.length]).collect();
        let coefficients = if self.pieces == 1 { primes.integers(&rows, cx)? } else { self.join(&primes, &rows, cx)? };
        self.substitution.decode(coefficients, self.factors[0].field(), layout, cx)
    }

    /// The coefficients whose pieces have these residues.
    fn join(&self, primes: &Primes, rows: &[&[f64]], cx: &Context) -> Result<Vec<Int>> {
        let mut coefficients = vec![Int::ZERO; self.length / self.pieces];
        let (mut sums, mut key) = (vec![0_i128; self.pieces * self.words + self.primes + 1], 0);
        primes.combine(rows, cx, &mut |place, negative, limbs| {
            if place / self.pieces != key {
                coefficients[key] = carried(&mut sums);
                key = place / self.pieces;
            }
            for (sum, &limb) in sums[place % self.pieces * self.words..].iter_mut().zip(limbs) {
                *sum += if negative { -i128::from(limb) } else { i128::from(limb) };
            }
        })?;
        coefficients[key] = carried(&mut sums);
        Ok(coefficients)
    }
}

/// The integer with these signed digits to the base 2^64, which are cleared. The last one is 0.
fn carried(sums: &mut [i128]) -> Int {
    let negative = sums.iter().fold(0, |carry, sum| (carry + sum) >> 64) < 0;
    let mut carry = 0;
    let limb = |sum: &mut i128| {
        let total = carry + if negative { -std::mem::take(sum) } else { std::mem::take(sum) };
        carry = total >> 64;
        total as u64
    };
    Int::from_limbs(negative, &sums.iter_mut().map(limb).collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Field, Ring};

    #[test]
    fn transforms_agree_with_products_of_terms() {
        let cx = Context::new();
        let pairs = [
            ("(x - y + 1)^5", "(x + 2*y - 3)^4"),
            ("x^3*y*(x^4 - 2^70*y^6 + 1)^3", "y^2*(x^2 + y^3 - 3^50)^2"),
            ("(2^3000*x - 3^2000*y - 1)^3", "(2^3072 - 1)*x^2 - 5^4000*y + 2^192*x"),
            ("(2^6400 - 1)*(x^2 + x + 1)", "(2^6400 - 1)*(1 - x)"),
            ("-7^30000", "11^20000"),
        ];
        for p in [0, 13, (1 << 63) - 25] {
            let ring = Ring::new(["x", "y"], Field::new(p).unwrap()).unwrap();
            for (a, b) in pairs.map(|(a, b)| (ring.parse(a).unwrap(), ring.parse(b).unwrap())) {
                let layout = a.layout().join(b.layout());
                for b in [&a, &b] {
                    let product = Product::new(&a, b).unwrap().run(layout, &cx).unwrap();
                    assert!(Some(product) == Job::Product(&a, b).run(layout, &cx).unwrap());
                }
            }
        }
    }
}
