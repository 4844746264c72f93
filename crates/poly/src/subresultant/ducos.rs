//! The algorithm of Ducos, "Optimizations of the subresultant algorithm" (2000), one step at a time.

use crate::kernel::pair_cost;
use crate::pseudo::{dense_remainder, is_lacunary, trim};
use crate::{Context, Poly, Result};

/// The nanoseconds of the operations on one coefficient, however small.
const OVERHEAD: f64 = 400.0;

/// A chain under way. Polynomials are the lists of their coefficients.
pub(super) struct Ducos {
    /// The regular subresultants so far, by falling degree.
    pub(super) chain: Vec<Vec<Poly>>,
    /// The last two members of the remainder sequence. The first is regular.
    previous: Vec<Poly>,
    last: Vec<Poly>,
    /// The principal coefficient that belongs to `previous`; `None` at the start.
    principal: Option<Poly>,
}

impl Ducos {
    /// For `q` of no greater degree than `p`.
    pub(super) fn new(p: Vec<Poly>, q: Vec<Poly>) -> Self {
        Self { chain: Vec::new(), previous: p, last: q, principal: None }
    }

    /// The subresultants that are still unknown have an index below this.
    pub(super) fn unknown(&self) -> usize {
        self.last.len().saturating_sub(1)
    }

    /// The nanoseconds of the next step and of all that are left, roughly.
    pub(super) fn costs(&self) -> (f64, f64) {
        let size = |dense: &[Poly]| {
            let bits = dense.iter().map(|c| c.leading_coefficient().bits()).max().unwrap_or(0);
            let count = dense.iter().filter(|c| !c.is_zero()).count() as f64;
            (dense.iter().map(Poly::term_count).sum::<usize>() as f64 / count, count, bits)
        };
        let ((first, _, short), (second, count, long)) = (size(&self.previous), size(&self.last));
        let (gap, others) = (self.previous.len() - self.last.len(), (count - 1.0).max(1.0));
        let (pairs, bits) = match self.principal {
            None if second == 1.0 => (2.0 * first, short + long * gap as u64 / 2),
            None => ((gap + 2) as f64 * first.max(second) * second, short + long * gap as u64 / 2),
            Some(_) => (1.5 * (2.0 * first + second) * second, short.max(long) * 3 / 2),
        };
        let step = others * (gap + 1) as f64 * (pairs * (1.0 + pair_cost(bits, long)) + OVERHEAD);
        // Later steps have fewer coefficients, but larger ones.
        (step, step * others * others.sqrt())
    }

    /// Finds the next regular subresultant, or that there is none.
    pub(super) fn step(&mut self, cost: f64, cx: &Context) -> Result<()> {
        let (previous, last) = (std::mem::take(&mut self.previous), std::mem::take(&mut self.last));
        let (next, principal);
        if let Some(old) = &self.principal {
            let regular = &self.chain[self.chain.len() - 1];
            next = reduce(&previous, &last, regular, old, cost, cx)?;
            (principal, self.previous) = (lead(regular).clone(), regular.clone());
        } else {
            let gap = previous.len() - last.len();
            let rest = dense_remainder(previous, &last, cx)?;
            next = if gap % 2 == 0 { negated(&rest) } else { rest };
            if last.len() == 2 || next.is_empty() {
                self.chain.extend(Some(next).filter(|next| !next.is_empty()));
                return Ok(());
            }
            (principal, self.previous) = (lead(&last).pow(gap as u32, cx)?, last);
        }
        if !next.is_empty() {
            self.chain.push(lazard(&next, &principal, (self.previous.len() - next.len() - 1) as u32, cx)?);
        }
        (self.last, self.principal) = (next, Some(principal));
        Ok(())
    }
}

fn lead(dense: &[Poly]) -> &Poly {
    &dense[dense.len() - 1]
}

fn negated(dense: &[Poly]) -> Vec<Poly> {
    dense.iter().map(|c| if c.is_zero() { c.clone() } else { -c }).collect()
}

/// `(lc(defective) / principal)^gap * defective`, with every partial power a polynomial.
fn lazard(defective: &[Poly], principal: &Poly, gap: u32, cx: &Context) -> Result<Vec<Poly>> {
    if gap == 0 {
        return Ok(defective.to_vec());
    }
    let step = |a: &Poly, b: &Poly| a.mul(b, cx)?.divide_exactly(principal, cx);
    let mut power = lead(defective).clone();
    for bit in (0..gap.ilog2()).rev() {
        power = step(&power, &power)?;
        if gap >> bit & 1 == 1 {
            power = step(&power, lead(defective))?;
        }
    }
    defective.iter().map(|c| cx.check().and_then(|()| step(c, &power))).collect()
}

/// The subresultant after `regular`, which is the multiple of `defective` that follows `previous`.
fn reduce(
    previous: &[Poly],
    defective: &[Poly],
    regular: &[Poly],
    principal: &Poly,
    cost: f64,
    cx: &Context,
) -> Result<Vec<Poly>> {
    let (d, e) = (previous.len() - 1, defective.len() - 1);
    if e == 1 && is_lacunary(previous) {
        // The formula of Collins and Brown. Its numbers are longer, but its steps are few.
        let divisor = principal.pow(d as u32 - 1, cx)?.mul(lead(previous), cx)?;
        let rest = dense_remainder(previous.to_vec(), &negated(defective), cx)?;
        return rest.iter().map(|c| c.divide_exactly(&divisor, cx)).collect();
    }
    let (zero, pivot) = (Poly::zero(principal.field()), lead(defective));
    let cost = cost / (d - e + 3) as f64;
    let each = |entry: &(dyn Fn(usize, &Context) -> Result<Poly> + Sync)| {
        cx.each(e, cost, &|i, cx| cx.charge(50).and_then(|()| entry(i, cx)))
    };
    let shifted = |row: &[Poly], i: usize| if i == 0 { zero.clone() } else { row[i - 1].clone() };
    // `row` is lc(regular) * v^j modulo `regular`, for j from e on; `sum` collects `previous` modulo it.
    let mut row = negated(&regular[..e]);
    let mut sum = each(&|i, cx| Ok(&previous[i].mul(lead(regular), cx)? + &previous[e].mul(&row[i], cx)?))?;
    for coefficient in &previous[e + 1..d] {
        if row[e - 1].is_zero() {
            cx.check()?;
            row.rotate_right(1);
        } else {
            row =
                each(&|i, cx| Ok(&shifted(&row, i) - &row[e - 1].mul(&defective[i], cx)?.divide_exactly(pivot, cx)?))?;
        }
        if !coefficient.is_zero() {
            sum = each(&|i, cx| Ok(&sum[i] + &coefficient.mul(&row[i], cx)?))?;
        }
    }
    let mut next = each(&|i, cx| {
        let low = &shifted(&row, i) + &sum[i].divide_exactly(lead(previous), cx)?;
        let (first, second) = (low.mul(pivot, cx)?, row[e - 1].mul(&defective[i], cx)?);
        (if (d - e) % 2 == 1 { &first - &second } else { &second - &first }).divide_exactly(principal, cx)
    })?;
    trim(&mut next);
    Ok(next)
}
