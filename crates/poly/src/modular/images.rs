//! Univariate images of a polynomial, for any number of its variables in one pass.

use smallvec::SmallVec;

use crate::dense::{Finite, Wide};
use crate::{Context, Error, Poly, Result, Var};

/// The greatest degree of a dense image: 128 MB.
pub(crate) const DENSE_DEGREE: u32 = 1 << 24;

/// The powers of one element: from a table, unless they are too few to pay for it.
pub(crate) struct Powers<F> {
    f: F,
    base: u64,
    table: SmallVec<[u64; 6]>,
}

impl<F: Finite> Powers<F> {
    /// For `uses` exponents up to `degree`.
    pub(crate) fn new(f: F, base: u64, degree: u32, uses: usize) -> Self {
        let mut table = SmallVec::from_slice(&[1, base]);
        (1..(degree as usize).min(uses.saturating_mul(8))).for_each(|e| table.push(f.mul(table[e], base)));
        Self { f, base, table }
    }

    #[inline]
    pub(crate) fn get(&self, exponent: u32) -> u64 {
        self.table.get(exponent as usize).copied().unwrap_or_else(|| self.f.pow(self.base, exponent.into()))
    }
}

/// For each `x` of `kept`, `p` at `point` but with `point[x] * x` in the place of `x`.
///
/// Each image has a coefficient for every power up to the degree of `p`, so the last may be 0.
pub(crate) fn scaled<F: Wide>(f: F, p: &Poly, point: &[u64], kept: &[Var], cx: &Context) -> Result<Vec<Vec<u64>>> {
    if kept.iter().any(|&x| p.degree(x) > DENSE_DEGREE) {
        return Err(Error::TooLarge);
    }
    let mut images: Vec<Vec<u64>> = kept.iter().map(|&x| vec![0; p.degree(x) as usize + 1]).collect();
    let (layout, words) = (p.layout(), p.layout().words);
    let powers: Vec<_> = (0..p.variable_bound().max(1))
        .map(|v| Powers::new(f, point.get(v).copied().unwrap_or(1), p.degree(v), p.term_count()))
        .collect();
    // Neighbouring terms that differ only in the least variable share the value of the rest.
    let least = p.degrees().next().map_or(0, |(v, _)| v);
    let own = kept.iter().position(|&x| x == least);
    let mut mask: SmallVec<[u64; 8]> = smallvec::smallvec![u64::MAX; words];
    layout.set(&mut mask, least, 0);
    let mut terms = p.monomials().chunks_exact(words).zip(p.scalars()).peekable();
    while let Some(&(head, _)) = terms.peek() {
        let others = layout.exponents(head).filter(|&(v, _)| v != least);
        let shared = others.map(|(v, e)| powers[v].get(e)).reduce(|a, b| f.mul(a, b)).unwrap_or(1);
        let in_run = |monomial: &[u64]| (0..words).all(|i| (monomial[i] ^ head[i]) & mask[i] == 0);
        let mut sum = 0;
        while let Some((monomial, c)) = terms.next_if(|(monomial, _)| in_run(monomial)) {
            let exponent = layout.get(monomial, least);
            let value = f.mul(c.residue(f.prime()), f.mul(shared, powers[least].get(exponent)));
            sum = f.add(sum, value);
            if let Some(own) = own {
                let slot = &mut images[own][exponent as usize];
                *slot = f.add(*slot, value);
            }
            cx.charge(8)?;
        }
        for (image, &x) in images.iter_mut().zip(kept).filter(|&(_, &x)| x != least) {
            let slot = &mut image[layout.get(head, x) as usize];
            *slot = f.add(*slot, sum);
        }
    }
    Ok(images)
}

/// `p` with every variable but `x` at `point`. The last coefficient may be 0.
pub(crate) fn image<F: Wide>(f: F, p: &Poly, point: &[u64], x: Var, cx: &Context) -> Result<Vec<u64>> {
    let mut point = SmallVec::<[u64; 32]>::from_slice(point);
    point[x] = 1;
    Ok(scaled(f, p, &point, &[x], cx)?.swap_remove(0))
}
