//! Vectors of rational functions in one variable over a prime field, from their values.

use ctd_poly::internal::Modulus;

/// Coefficients, the constant one first and the last not 0.
type Dense = Vec<u64>;

fn trim(p: &mut Dense) {
    while p.pop_if(|top| *top == 0).is_some() {}
}

fn value(m: Modulus, p: &[u64], x: u64) -> u64 {
    p.iter().rfold(0, |sum, &c| m.add(m.mul(sum, x), c))
}

/// `sum -= factor * x^shift * p`.
fn subtract(m: Modulus, sum: &mut Dense, p: &[u64], factor: u64, shift: usize) {
    sum.resize(sum.len().max(shift + p.len()), 0);
    sum[shift..].iter_mut().zip(p).for_each(|(s, &c)| *s = m.sub(*s, m.mul(c, factor)));
    trim(sum);
}

/// Distinct points, with the polynomial that vanishes on them and Lagrange's basis.
pub(crate) struct Nodes {
    modulus: Modulus,
    points: Vec<u64>,
    vanishing: Dense,
    /// For each degree, that coefficient of every basis polynomial.
    basis: Vec<Vec<u64>>,
}

impl Nodes {
    /// `None` if two points are equal.
    pub(crate) fn new(m: Modulus, points: &[u64]) -> Option<Self> {
        let mut vanishing = vec![1];
        for &x in points {
            let factor = vanishing.clone();
            vanishing.insert(0, 0);
            subtract(m, &mut vanishing, &factor, x, 0);
        }
        let mut basis = vec![Vec::with_capacity(points.len()); points.len()];
        for &x in points {
            let mut quotient = vanishing[1..].to_vec();
            (1..quotient.len()).rev().for_each(|i| quotient[i - 1] = m.add(quotient[i - 1], m.mul(quotient[i], x)));
            let scale = m.inverse(value(m, &quotient, x))?;
            basis.iter_mut().zip(quotient).for_each(|(row, c)| row.push(m.mul(c, scale)));
        }
        Some(Self { modulus: m, points: points.to_vec(), vanishing, basis })
    }

    pub(crate) fn points(&self) -> &[u64] {
        &self.points
    }

    /// The first `length` coefficients of the polynomial with these values.
    pub(crate) fn interpolate(&self, values: &[u64], length: usize) -> impl Iterator<Item = u64> {
        let m = self.modulus;
        // Four products of residues below 2^63 fit a double word.
        let dot =
            |(a, b): (&[u64], &[u64])| a.iter().zip(b).map(|(&x, &y)| u128::from(x) * u128::from(y)).sum::<u128>();
        let rows = self.basis[..length].iter();
        rows.map(move |row| row.chunks(4).zip(values.chunks(4)).fold(0, |sum, pair| m.add(sum, m.reduce(dot(pair)))))
    }

    /// A fraction with these values that fewer points would have fixed, by Monagan's largest quotient (2004):
    /// the values of its denominator, and the numbers of coefficients of its numerator and its denominator.
    pub(crate) fn fraction(&self, values: &[u64]) -> Option<(Vec<u64>, usize, usize)> {
        let m = self.modulus;
        let (mut r0, mut r1) = (self.vanishing.clone(), self.interpolate(values, values.len()).collect::<Dense>());
        let (mut t0, mut t1, mut best) = (Vec::new(), vec![1], None);
        let mut widest = 1;
        trim(&mut r1);
        while let Some(scale) = r1.last().and_then(|&lead| m.inverse(lead)) {
            if r0.len() - r1.len() > widest {
                (widest, best) = (r0.len() - r1.len(), Some((r1.len(), t1.clone())));
            }
            while let Some(shift) = r0.len().checked_sub(r1.len()) {
                let factor = m.mul(r0[r0.len() - 1], scale);
                subtract(m, &mut r0, &r1, factor, shift);
                subtract(m, &mut t0, &t1, factor, shift);
            }
            (r0, r1, t0, t1) = (r1, r0, t1, t0);
        }
        let (numerator, denominator) = best?;
        Some((self.points.iter().map(|&x| value(m, &denominator, x)).collect(), numerator, denominator.len()))
    }
}
