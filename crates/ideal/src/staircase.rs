//! Monomial ideals: Hilbert series, number of standard monomials, and independent variables.

use std::collections::BTreeMap;

use ctd_poly::{Context, Int, Poly, Result, Var};

use crate::MonomialOrder::Grevlex;
use crate::work::spend;

/// The variables of a monomial, smallest first, with their exponents.
type Powers = Vec<(Var, u32)>;

/// The work of looking at one generator.
const VISIT_COST: usize = 16;

/// A monomial ideal, by its minimal generators.
pub(crate) struct Staircase(Vec<Powers>);

fn exponent(m: &Powers, v: Var) -> u32 {
    m.iter().find(|power| power.0 == v).map_or(0, |power| power.1)
}

fn degree(m: &Powers) -> u64 {
    m.iter().map(|power| u64::from(power.1)).sum()
}

/// Adds `sign * t^shift * prod (1 - t^d)` to `series`.
fn add_product(series: &mut BTreeMap<u64, Int>, sign: i64, shift: u64, degrees: &[u64], cx: &Context) -> Result<()> {
    let mut product = BTreeMap::from([(shift, Int::from(sign))]);
    for d in degrees {
        spend(4 * VISIT_COST * product.len(), cx)?;
        for (power, c) in product.clone() {
            let entry = product.entry(power + d).or_insert(Int::ZERO);
            *entry = &*entry - &c;
        }
    }
    for (power, c) in product {
        let entry = series.entry(power).or_insert(Int::ZERO);
        *entry = &*entry + &c;
    }
    Ok(())
}

impl Staircase {
    pub(crate) fn new(generators: Vec<Powers>) -> Self {
        Self(generators)
    }

    /// The leading monomials of a reduced grevlex basis.
    pub(crate) fn of_basis(basis: &[Poly]) -> Self {
        Self(basis.iter().filter_map(|g| Grevlex.leading_term(g)).map(|lead| lead.exponents().collect()).collect())
    }

    /// Splits the standard monomials into shifted copies of those of ideals with coprime generators, and gives
    /// `visit` the degree of each shift and of those generators. The pivots are those of Bigatti (1997).
    fn split(self, cx: &Context, mut visit: impl FnMut(u64, &[u64], &Context) -> Result<()>) -> Result<()> {
        let mut stack = vec![(0, self.0)];
        while let Some((shift, mut generators)) = stack.pop() {
            spend(VISIT_COST * generators.len(), cx)?;
            let mut occurrences: Vec<Var> = generators.iter().flatten().map(|power| power.0).collect();
            occurrences.sort_unstable();
            let Some(&[v, _, ..]) = occurrences.chunk_by(|v, w| v == w).max_by_key(|run| run.len()) else {
                visit(shift, &generators.iter().map(degree).collect::<Vec<_>>(), cx)?;
                continue;
            };
            let mixed = generators.iter().filter(|m| m.len() > 1);
            let mut exponents: Vec<u32> = mixed.map(|m| exponent(m, v)).filter(|&e| e > 0).collect();
            exponents.sort_unstable();
            let pivot = exponents[exponents.len() / 2];
            let lower =
                |&(w, e): &(Var, u32)| Some((w, if w == v { e.saturating_sub(pivot) } else { e })).filter(|p| p.1 > 0);
            let mut lowered: Vec<Powers> = generators.iter().map(|m| m.iter().filter_map(lower).collect()).collect();
            lowered.sort_by_key(degree);
            let mut quotient: Vec<Powers> = Vec::new();
            for m in lowered {
                spend(VISIT_COST + 4 * quotient.len(), cx)?;
                if !quotient.iter().any(|divisor| divisor.iter().all(|&(w, e)| e <= exponent(&m, w))) {
                    quotient.push(m);
                }
            }
            generators.retain(|m| exponent(m, v) < pivot);
            generators.push(vec![(v, pivot)]);
            stack.extend([(shift, generators), (shift + u64::from(pivot), quotient)]);
        }
        Ok(())
    }

    /// The number of standard monomials in this many variables, which include all that occur; `None` if infinite.
    pub(crate) fn count(self, variables: usize, cx: &Context) -> Result<Option<Int>> {
        if !self.0.iter().any(Vec::is_empty) && self.0.iter().filter(|m| m.len() == 1).count() < variables {
            return Ok(None);
        }
        let mut count = Int::ZERO;
        self.split(cx, |_, degrees, _| {
            count = &count + &degrees.iter().fold(Int::ONE, |product, &d| &product * &Int::from(d));
            Ok(())
        })?;
        Ok(Some(count))
    }

    /// Whether the Hilbert series is that of a regular sequence of these degrees.
    pub(crate) fn has_series_of(self, degrees: &[u64], cx: &Context) -> Result<bool> {
        let mut difference = BTreeMap::new();
        add_product(&mut difference, -1, 0, degrees, cx)?;
        self.split(cx, |shift, degrees, cx| add_product(&mut difference, 1, shift, degrees, cx))?;
        Ok(difference.values().all(Int::is_zero))
    }

    /// A smallest set of variables that meets every generator, by branch and bound; `None` for the unit ideal.
    ///
    /// Greater variables are tried first.
    pub(crate) fn cover(&self, cx: &Context) -> Result<Option<Vec<Var>>> {
        let supports: Vec<Vec<Var>> = self.0.iter().map(|m| m.iter().map(|power| power.0).collect()).collect();
        let end = supports.iter().flatten().max().map_or(0, |v| v + 1);
        let (mut best, mut stack) = (None::<Vec<Var>>, vec![(Vec::new(), supports)]);
        while let Some((mut chosen, mut supports)) = stack.pop() {
            spend(end + VISIT_COST * supports.len(), cx)?;
            supports.sort_by_key(Vec::len);
            // Disjoint supports need a variable each.
            let (mut used, mut needed) = (vec![false; end], chosen.len());
            for support in &supports {
                if support.iter().all(|&v| !used[v]) {
                    support.iter().for_each(|&v| used[v] = true);
                    needed += 1;
                }
            }
            if best.as_ref().is_some_and(|best| best.len() <= needed) {
                continue;
            }
            let Some(shortest) = supports.first() else {
                best = Some(chosen);
                continue;
            };
            let Some(&v) = shortest.last() else { continue };
            if shortest.len() > 1 {
                let without = supports.iter().map(|support| support.iter().copied().filter(|&w| w != v).collect());
                stack.push((chosen.clone(), without.collect()));
            }
            chosen.push(v);
            supports.retain(|support| !support.contains(&v));
            stack.push((chosen, supports));
        }
        Ok(best)
    }
}
