//! Which local factors belong together, by lattice reduction (van Hoeij, 2002; Hart, van Hoeij and Novocin, 2011).
//!
//! For a true factor `g`, the coefficients of `f * g' / g` are small, and they are sums over its local factors.
//! So the 0-1 vector of `g`, followed by those sums, is a short vector of a lattice. The sums enter a few bits
//! at a time, which keeps every entry a small integer.

use hashbrown::HashMap;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::integer::{FEW_FACTORS, convolution};
use super::lattice::Lattice;
use super::padic::Lifted;
use crate::{Context, Int, Poly, Result};

/// Bits that enter between two reductions. More would outrun floating point.
const STEP: u64 = 20;
/// Bits kept below the last that can enter, so that rounding errs by less than 0.51.
const GUARD: u64 = 8;

/// The first answer of `search` to groups of local factors, each within a true factor.
///
/// `None` if the modulus is too small to tell.
pub(super) fn solve(
    f: &[Int],
    lifted: &Lifted,
    search: impl Fn(Vec<Vec<usize>>) -> Result<Option<Vec<Poly>>>,
    cx: &Context,
) -> Result<Option<Vec<Poly>>> {
    let r = lifted.factors.len();
    let (weight, noise) = ((r / 4) as f64, 0.51 * r as f64 + 1.0);
    let mut lattice = Lattice::diagonal(r, weight);
    let mut derivatives: Vec<_> = lifted.factors.iter().map(|g| Derivative::new(f, g, &lifted.modulus)).collect();
    let (mut squared_bound, mut tried) = (weight * weight * r as f64, r + 1);
    for (room, power) in columns(f, lifted.modulus.bits() - 1, cx)? {
        let fraction = |derivative: &mut Derivative<'_>| {
            Ok((derivative.coefficient(power, cx)? << (room + GUARD)) / &lifted.modulus)
        };
        let fractions = derivatives.iter_mut().map(fraction).collect::<Result<Vec<BigInt>>>()?;
        let rounded = |i: usize, bits: u64| ((&fractions[i] >> (room + GUARD - 1 - bits)) + 1_u8) >> 1_u8;
        let mut bits = 0;
        while bits < room {
            let step = STEP.min(room - bits);
            let digit = |i| (rounded(i, bits + step) - (rounded(i, bits) << step)).to_f64().unwrap_or(0.0);
            let digits: Vec<f64> = (0..r).map(digit).collect();
            let sum = |row: &[f64]| row.iter().zip(&digits).map(|(v, digit)| v / weight * digit).sum::<f64>();
            let scale = f64::from(1 << step);
            // A column that every row already passes has nothing to teach.
            let passes = |row: &Vec<f64>| {
                let entry = if bits == 0 {
                    sum(row) - scale * (sum(row) / scale).round()
                } else {
                    sum(row) + scale * row[row.len() - 1]
                };
                entry.abs() <= 1.0 + row[..r].iter().map(|v| v.abs() / weight).sum::<f64>()
            };
            if lattice.rows().iter().all(passes) {
                break;
            }
            if bits == 0 {
                lattice.extend();
                squared_bound += noise * noise;
            }
            bits += step;
            if !(lattice.refine(scale, sum) && lattice.reduce(squared_bound, cx)?) {
                return Ok(None);
            }
            let groups = equal_columns(lattice.rows(), r);
            if groups.len() < tried && groups.len() <= lattice.rows().len().max(FEW_FACTORS) {
                tried = groups.len();
                if let Some(factors) = search(groups)? {
                    return Ok(Some(factors));
                }
            }
        }
    }
    search(equal_columns(lattice.rows(), r))
}

/// The first `count` places, grouped by equal entries in every row, and so in every vector of the lattice.
fn equal_columns(rows: &[Vec<f64>], count: usize) -> Vec<Vec<usize>> {
    let (mut groups, mut places) = (Vec::<Vec<usize>>::new(), HashMap::new());
    for i in 0..count {
        let place = *places.entry(rows.iter().map(|row| row[i] as i64).collect::<Vec<_>>()).or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(i);
    }
    groups
}

/// The powers of `x`, each after the number of bits by which its coefficient in `f * g' / g` is shorter
/// than `bits`; the most first.
///
/// That coefficient is a sum over roots `z` of `g` of the terms of `f(z) / z^(power + 1)` above `power`, and of
/// minus the others. For any radius, the first form bounds the roots inside it and the second those outside.
fn columns(f: &[Int], bits: u64, cx: &Context) -> Result<Vec<(u64, usize)>> {
    let terms: Vec<(f64, f64)> =
        f.iter().zip(0..).filter(|(c, _)| !c.is_zero()).map(|(c, i)| (f64::from(i), c.bits() as f64)).collect();
    let (longest, mut columns) = (terms.iter().map(|term| term.1).fold(0.0, f64::max), Vec::new());
    for power in 0..f.len() - 2 {
        cx.check()?;
        let (below, above) = terms.split_at(terms.partition_point(|term| term.0 <= power as f64));
        let size = |terms: &[(f64, f64)], radius: f64| {
            terms.iter().map(|(i, bits)| bits + (i - 1.0 - power as f64) * radius).fold(0.0, f64::max)
        };
        let (mut low, mut high, mut best) = (-longest, longest, f64::MAX);
        while high - low > 1.0 / f.len() as f64 {
            let radius = (low + high) / 2.0;
            let (inside, outside) = (size(above, radius), size(below, radius));
            best = best.min(inside.max(outside));
            *(if inside > outside { &mut high } else { &mut low }) = radius;
        }
        let bound = (best + 2.0 * (f.len() as f64).log2()) as u64 + 2;
        columns.extend(bits.checked_sub(bound).filter(|&room| room >= STEP).map(|room| (room, power)));
    }
    columns.sort_by_key(|&(room, _)| std::cmp::Reverse(room));
    Ok(columns)
}

/// The polynomial `f * g' / g` for a local factor `g`, computed from both ends as far as it is asked for.
struct Derivative<'a> {
    f: &'a [Int],
    g: &'a [BigInt],
    modulus: &'a BigInt,
    /// `g'` and the coefficients of `f / g`, from the top; then the same from the bottom.
    ends: [(Vec<BigInt>, Vec<BigInt>); 2],
    /// The inverse of `g(0)`, once looked for.
    inverse: Option<Option<BigInt>>,
}

impl<'a> Derivative<'a> {
    fn new(f: &'a [Int], g: &'a [BigInt], modulus: &'a BigInt) -> Self {
        let slope: Vec<BigInt> = g.iter().enumerate().skip(1).map(|(i, c)| c * i).collect();
        Self {
            f,
            g,
            modulus,
            ends: [(slope.iter().rev().cloned().collect(), Vec::new()), (slope, Vec::new())],
            inverse: None,
        }
    }

    fn coefficient(&mut self, power: usize, cx: &Context) -> Result<BigInt> {
        let (f, g, n) = (self.f, self.g, self.f.len() - 1);
        let inverse =
            if 2 * power < n { self.inverse.get_or_insert_with(|| g[0].modinv(self.modulus)).as_ref() } else { None };
        let (slope, quotient) = &mut self.ends[usize::from(inverse.is_some())];
        let place = |k: usize, top: usize| if inverse.is_some() { k } else { top - k };
        for k in quotient.len()..=place(power, n - 1).min(f.len() - g.len()) {
            cx.check()?;
            let known: BigInt = (1..g.len().min(k + 1)).map(|i| &g[place(i, g.len() - 1)] * &quotient[k - i]).sum();
            let rest = (&*f[place(k, n)].big() - known) % self.modulus;
            quotient.push(inverse.map_or_else(|| rest.clone(), |inverse| &rest * inverse % self.modulus));
        }
        Ok(convolution(slope, quotient, place(power, n - 1)).mod_floor(self.modulus))
    }
}
