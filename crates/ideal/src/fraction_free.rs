//! Row reduction over the integers, without fractions.

use ctd_poly::internal::Modulus;
use ctd_poly::{Context, Int, Result};

use crate::integer::Integer;
use crate::monomials::NONE;
use crate::rows::{Arithmetic, Pivots, Row};
use crate::work::spend;

/// The work of a product beyond its multiplications of words.
const PRODUCT_COST: usize = 10;

/// A row may double its length and grow by this many words before it is made primitive. Set by cyclic-7.
const SLACK: usize = 16;

/// The work of a gcd or a division of numbers of these lengths.
fn gcd_cost(a: usize, b: usize) -> usize {
    if a.max(b) == 1 { PRODUCT_COST } else { 3 * (a + 8) * (b + 8) }
}

/// Integers, standing for rationals up to a factor common to the row.
#[derive(Clone, Default)]
pub(crate) struct Integers {
    /// For each column, its place in `sums`. Places are used again, so memory follows the live entries only.
    places: Vec<u32>,
    sums: Vec<Integer>,
    free: Vec<u32>,
    spare: Integer,
    /// The words by which the row may still be scaled before its content is taken out.
    slack: usize,
}

impl Integers {
    #[inline]
    fn entry(&mut self, column: u32) -> &mut Integer {
        let place = &mut self.places[column as usize];
        if *place == NONE {
            *place = self.free.pop().unwrap_or_else(|| {
                self.sums.push(Integer::default());
                self.sums.len() as u32 - 1
            });
        }
        &mut self.sums[*place as usize]
    }

    fn scale(&mut self, factor: &Integer, cx: &Context) -> Result<()> {
        for sum in self.sums.iter_mut().filter(|sum| sum.len() > 0) {
            spend(PRODUCT_COST + sum.len() * factor.len(), cx)?;
            self.spare.clear();
            self.spare.add_product(sum, factor);
            std::mem::swap(sum, &mut self.spare);
        }
        self.slack = self.slack.saturating_sub(factor.len());
        Ok(())
    }

    /// Takes out the content, without which a chain of pivots would multiply up all their first entries.
    fn shrink(&mut self, cx: &Context) -> Result<()> {
        let places: Vec<usize> = (0..self.sums.len()).filter(|&place| self.sums[place].len() > 0).collect();
        let mut entries: Vec<Integer> = places.iter().map(|&place| std::mem::take(&mut self.sums[place])).collect();
        self.normalize(&mut entries, cx)?;
        self.slack = SLACK + entries.first().map_or(0, Integer::len);
        places.into_iter().zip(entries).for_each(|(place, entry)| self.sums[place] = entry);
        Ok(())
    }

    /// Cancels the entry `c`, already taken out of the row, with the first entry of `pivot`.
    fn cancel(&mut self, mut c: Integer, pivot: &Row<'_, Integer>, cx: &Context) -> Result<()> {
        let lead = &pivot.coefficients[0];
        if !lead.is_one() && pivot.columns.len() > 1 {
            spend(gcd_cost(c.len(), lead.len()), cx)?;
            let (entry, lead) = (c.to_int(), lead.to_int());
            let gcd = entry.gcd(&lead);
            c = exact_quotient(&entry, &gcd);
            if gcd != lead {
                self.scale(&exact_quotient(&lead, &gcd), cx)?;
            }
        }
        c.negate();
        for (&column, other) in pivot.columns[1..].iter().zip(&pivot.coefficients[1..]) {
            spend(PRODUCT_COST + c.len() * other.len(), cx)?;
            self.entry(column).add_product(&c, other);
        }
        if self.slack == 0 { self.shrink(cx) } else { Ok(()) }
    }
}

fn exact_quotient(n: &Int, divisor: &Int) -> Integer {
    Integer::new(&n.divide(divisor).unwrap_or(Int::ZERO))
}

impl Arithmetic for Integers {
    type Scalar = Integer;
    const SWELLS: bool = true;

    fn import(&self, c: &Int) -> Integer {
        Integer::new(c)
    }

    fn export(c: &Integer) -> Int {
        c.to_int()
    }

    fn residue(c: &Integer, modulus: Modulus) -> u64 {
        c.residue(modulus)
    }

    fn normalize(&self, coefficients: &mut [Integer], cx: &Context) -> Result<()> {
        let Some(first) = coefficients.first().map(Integer::to_int) else { return Ok(()) };
        // The content of the entries so far only shrinks, and seldom: each entry is divided once, and the few
        // quotients taken too early are multiplied up.
        let mut content = first.abs();
        for done in 0..coefficients.len() {
            if content.is_one() {
                break;
            }
            let (c, length) = (coefficients[done].to_int(), coefficients[done].len());
            spend(gcd_cost(length, content.bits().div_ceil(64) as usize) / 3, cx)?;
            coefficients[done] = match c.divide(&content) {
                Some(quotient) => Integer::new(&quotient),
                None => {
                    let smaller = content.gcd(&c);
                    let lost = exact_quotient(&content, &smaller);
                    spend(gcd_cost(length, lost.len()), cx)?;
                    for early in &mut coefficients[..done] {
                        spend(PRODUCT_COST + early.len() * lost.len(), cx)?;
                        let quotient = std::mem::take(early);
                        early.add_product(&quotient, &lost);
                    }
                    content = smaller;
                    exact_quotient(&c, &content)
                }
            };
        }
        if first.is_negative() {
            coefficients.iter_mut().for_each(Integer::negate);
        }
        Ok(())
    }

    fn reduce(
        &mut self,
        row: &Row<'_, Integer>,
        start: u32,
        pivots: &Pivots<'_, Integer>,
        cx: &Context,
    ) -> Result<Row<'static, Integer>> {
        // A run that stops early drops the working memory, so what is kept is clean.
        let mut work = std::mem::take(self);
        work.places.resize(pivots.len(), NONE);
        work.slack = SLACK + row.coefficients[0].len();
        row.columns.iter().zip(row.coefficients.iter()).for_each(|(&column, c)| *work.entry(column) = c.clone());
        let (mut next, mut kept) = (row.columns[0] as usize, Vec::new());
        while kept.len() + work.free.len() < work.sums.len() {
            next += work.places[next..].iter().take_while(|&&place| place == NONE).count();
            let place = std::mem::replace(&mut work.places[next], NONE);
            let sum = &mut work.sums[place as usize];
            match &pivots[next] {
                _ if sum.len() == 0 => work.free.push(place),
                Some(pivot) if next >= start as usize => {
                    let c = std::mem::take(sum);
                    work.free.push(place);
                    work.cancel(c, pivot, cx)?;
                }
                _ => kept.push((next as u32, place)),
            }
        }
        work.free.extend(kept.iter().map(|&(_, place)| place));
        let entries = kept.into_iter().map(|(column, place)| (column, std::mem::take(&mut work.sums[place as usize])));
        let (columns, mut coefficients): (Vec<u32>, Vec<Integer>) = entries.unzip();
        *self = work;
        self.normalize(&mut coefficients, cx)?;
        Ok(Row { columns, coefficients: coefficients.into() })
    }
}
