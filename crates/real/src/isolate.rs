//! Root isolation by Descartes' rule of signs, on rounded Bernstein coefficients.
//!
//! Each interval keeps only the places that its signs are likely to need, and is expanded anew if those run out. Two
//! leaps save the long descents of plain bisection: to the next scale at which no single term rules, and by Newton's
//! step to a cluster of roots (Sagraloff and Mehlhorn, 2016).

use std::cmp::Ordering;

use ctd_poly::{BigInt, Context, Result};
use num_traits::{Signed, Zero};

use crate::bernstein::Bernstein;
use crate::dense::Function;
use crate::dyadic::{Dyadic, Place};
use crate::refine::accurate;

/// The bits that are kept below the smaller value at an end of an interval,
const SPARE_BITS: i64 = 40;
/// and at first so many more for each root, since values dip between roots.
const ROOT_BITS: i64 = 4;
/// A leap over fewer bits is left to bisection.
const LEAST_LEAP: u64 = 6;
/// Down to this depth, an interval is reached sooner by halving than by a Taylor expansion.
const SHALLOW: u64 = 10;

struct Node {
    interval: Dyadic,
    coefficients: Bernstein,
    /// The sign at each end whose coefficient is too small to show it, as that of a root is.
    ends: [Option<Ordering>; 2],
    /// The bits to add when the places run out.
    refill: i64,
    /// The greatest number of changes of sign in the interval that this one came from.
    before: usize,
}

/// The search for the positive roots of `f(x)`, or of `f(-x)`.
struct Search<'a, F> {
    f: &'a mut F,
    is_mirrored: bool,
    /// For each coefficient, its sign if that is known, and an exponent of 2 above its size and at most 3 too high.
    terms: Vec<(Option<Ordering>, f64)>,
    root_bits: i64,
    cx: &'a Context,
}

/// The real roots, rising, of a square-free polynomial whose constant term is not 0.
pub(crate) fn isolate(f: &mut impl Function, cx: &Context) -> Result<Vec<Place>> {
    let (n, mut accuracy) = (f.degree(), 16);
    let terms = loop {
        let dense = f.coefficients(accuracy, cx)?;
        let term = |c: &BigInt| match dense.accuracy {
            None if c.is_zero() => (None, f64::NEG_INFINITY),
            None => (Some(c.cmp(&BigInt::ZERO)), c.bits() as f64),
            Some(unit) => ((c.bits() > 2).then(|| c.cmp(&BigInt::ZERO)), (c.bits() as i64 + 1 - unit) as f64),
        };
        let terms: Vec<_> = dense.coefficients.iter().map(term).collect();
        if terms[0].0.is_some() && terms[n].0.is_some() {
            break terms;
        }
        accuracy *= 2;
    };
    let mirrored = |(i, &(sign, size)): (usize, &(Option<Ordering>, f64))| {
        (sign.map(|s| if i % 2 == 1 { s.reverse() } else { s }), size)
    };
    let opposite = terms.iter().enumerate().map(mirrored).collect();
    let negative = Search { f, is_mirrored: true, terms: opposite, root_bits: ROOT_BITS, cx }.run()?;
    let positive = Search { f, is_mirrored: false, terms, root_bits: ROOT_BITS, cx }.run()?;
    Ok(negative.into_iter().rev().map(Place::mirrored).chain(positive).collect())
}

impl<F: Function> Search<'_, F> {
    fn run(mut self) -> Result<Vec<Place>> {
        let n = self.f.degree();
        if self.terms.iter().all(|&(sign, size)| sign == self.terms[n].0 || size == f64::NEG_INFINITY) {
            return Ok(Vec::new());
        }
        let bound = (0..n).map(|i| (self.terms[i].1 - self.terms[n].1 + 3.0) / (n - i) as f64).fold(f64::MIN, f64::max);
        let Some(scale) = self.lowest_ruled(n, bound.ceil() as i64 + 2) else { return Ok(Vec::new()) };
        let (mut pending, mut roots) = (vec![Ok(self.at_zero(scale)?)], Vec::new());
        while let Some(next) = pending.pop() {
            match next {
                Ok(node) => self.visit(node, &mut pending)?,
                Err(root) => roots.push(root),
            }
        }
        Ok(roots)
    }

    /// Whether the term `j` outweighs all those of another sign at `2^scale`. Where it does is an interval.
    fn rules(&self, j: usize, scale: i64) -> bool {
        let (sign, size) = self.terms[j];
        let others = self.terms.iter().enumerate().filter(|(_, term)| term.0 != sign);
        let weight: f64 = others.map(|(i, term)| (term.1 - size + (i as f64 - j as f64) * scale as f64).exp2()).sum();
        sign.is_some() && weight < 0.12
    }

    /// The lowest scale down to which a term rules, given that no root lies above `scale`. `None` if there is none.
    fn lowest_ruled(&self, j: usize, mut scale: i64) -> Option<i64> {
        if !self.rules(j, scale) {
            return Some(scale);
        }
        if self.terms[..j].iter().all(|term| term.0 == self.terms[j].0 || term.1 == f64::NEG_INFINITY) {
            return None;
        }
        let mut step = 1;
        while self.rules(j, scale - step) {
            (scale, step) = (scale - step, 2 * step);
        }
        while step > 1 {
            step /= 2;
            scale -= if self.rules(j, scale - step) { step } else { 0 };
        }
        Some(scale)
    }

    /// The greatest term at `2^scale`, and its size.
    fn greatest(&self, scale: i64) -> (usize, f64) {
        let sizes = self.terms.iter().enumerate().map(|(i, term)| (i, term.1 + i as f64 * scale as f64));
        sizes.fold((0, f64::MIN), |best, own| if own.1 > best.1 { own } else { best })
    }

    /// The interval from 0 to `2^scale`, which is no root.
    fn at_zero(&mut self, scale: i64) -> Result<Node> {
        let (n, interval) = (self.f.degree() as i64, Dyadic::new(0, scale));
        let floor = (self.terms[0].1 as i64).max(self.greatest(scale).1 as i64 - 16 * n - 256) - 2 * n - SPARE_BITS;
        let coefficients = self.expand(&interval, floor)?;
        Ok(Node { interval, coefficients, ends: [None; 2], refill: n + 2 * SPARE_BITS, before: usize::MAX })
    }

    fn expand(&mut self, interval: &Dyadic, floor: i64) -> Result<Bernstein> {
        let depth =
            Some(interval.mantissa.bits()).filter(|&depth| depth <= SHALLOW && self.f.degree() > 32).unwrap_or(0);
        let start = Dyadic::new(&interval.mantissa >> depth, interval.exponent + depth as i64);
        let mut coefficients = Bernstein::new(self.f, self.is_mirrored, &start, floor, self.cx)?;
        for bit in (0..depth).rev() {
            let [left, right] = coefficients.halves(self.cx)?;
            coefficients = if interval.mantissa.bit(bit) { right } else { left };
        }
        Ok(coefficients)
    }

    /// Replaces an interval by its root or its parts, the lowest last.
    fn visit(&mut self, mut node: Node, pending: &mut Vec<Result<Node, Place>>) -> Result<()> {
        let n = self.f.degree();
        let is_at_zero = node.interval.mantissa.is_zero();
        if is_at_zero && node.ends[1].is_none() {
            let scale = node.interval.exponent;
            match self.lowest_ruled(self.greatest(scale).0, scale) {
                None => return Ok(()),
                Some(lower) if scale - lower >= LEAST_LEAP as i64 => node = self.at_zero(lower)?,
                Some(_) => {}
            }
        }
        let (first, last) = (usize::from(node.ends[0].is_some()), n - usize::from(node.ends[1].is_some()));
        // The value at 0 may lie far below the others, and is not needed before the interval is small.
        let is_needed = |i: usize| i > 0 || !is_at_zero;
        while [first, last].iter().any(|&i| is_needed(i) && node.coefficients.sign(i).is_none()) {
            node.coefficients = self.expand(&node.interval, node.coefficients.floor - node.refill)?;
            (node.refill, self.root_bits) = (2 * node.refill, self.root_bits + ROOT_BITS);
        }
        let sizes = node.coefficients.size(first).zip(node.coefficients.size(last));
        let [low, high] = node.ends.map(|sign| sign.filter(|sign| sign.is_ne()));
        let change = |end: Option<Ordering>, i: usize| usize::from(end.is_some() && end != node.coefficients.sign(i));
        let changes = || node.coefficients.variations(first, last)[1] + change(low, first) + change(high, last);
        let most = if sizes.is_some() { changes() } else { usize::MAX };
        if most <= 1 {
            let is_rising = low.or(node.coefficients.sign(first)) == Some(Ordering::Less);
            pending.extend((most == 1).then(|| Err(Place::inside(node.interval, is_rising))));
            return Ok(());
        }
        if let Some((a, b)) = sizes {
            if most == node.before
                && node.coefficients.sign(0).and(node.coefficients.sign(n)).is_some()
                && let Some(cluster) = self.leap(&node, most, a.min(b))?
            {
                pending.push(Ok(cluster));
                return Ok(());
            }
            node.coefficients.round(a.min(b) - SPARE_BITS - self.root_bits * (most as i64 + 8));
        }
        let Node { interval, coefficients, ends, refill, .. } = node;
        let ([left, right], middle) = (coefficients.halves(self.cx)?, interval.part(1, 1));
        let signed =
            Dyadic::new(if self.is_mirrored { -&middle.mantissa } else { middle.mantissa.clone() }, middle.exponent);
        // A root very near the middle would otherwise ask for many places in all coefficients on both sides.
        let sign = match right.sign(0) {
            None => Some(accurate(self.f, &signed, 1, right.floor, self.cx)?.re.cmp(&BigInt::ZERO)),
            Some(_) => None,
        };
        let child = |interval, coefficients, ends| Ok(Node { interval, coefficients, ends, refill, before: most });
        pending.push(child(middle.clone(), right, [sign, ends[1]]));
        pending.extend((sign == Some(Ordering::Equal)).then_some(Err(Place::At(middle))));
        pending.push(child(interval.part(1, 0), left, [ends[0], sign]));
        Ok(())
    }

    /// A far smaller interval with all the changes of sign. They add up over parts, so no root lies outside it.
    ///
    /// Newton's steps for a root of that multiplicity, from both ends, propose it as far as they agree.
    fn leap(&mut self, node: &Node, count: usize, size: i64) -> Result<Option<Node>> {
        let (n, known) = (self.f.degree(), (size - node.coefficients.floor).max(0) as u64);
        let step = |end: usize, next: usize| {
            let (value, other) = (node.coefficients.coefficient(end), node.coefficients.coefficient(next));
            ((&value * count) << known).checked_div(&((value - other) * n)).filter(Signed::is_positive)
        };
        let Some((forward, backward)) = step(0, 1).zip(step(n, n - 1)) else { return Ok(None) };
        let disagreement = &forward + backward - (BigInt::from(1) << known);
        let mut bits = known.saturating_sub(disagreement.bits().max(16) + 3);
        while bits >= LEAST_LEAP {
            let place = &forward >> (known - bits);
            if place.bits() <= bits {
                let interval = node.interval.part(bits, place);
                let refill = node.refill.max(2 * interval.mantissa.bits() as i64);
                let floor = size - count as i64 * (bits as i64 + 8) - 4 * bits as i64 - 2 * SPARE_BITS;
                let coefficients = self.expand(&interval, floor)?;
                if coefficients.sign(0).and(coefficients.sign(n)).is_some() && coefficients.variations(0, n)[0] >= count
                {
                    return Ok(Some(Node { interval, coefficients, ends: [None; 2], refill, before: count }));
                }
            }
            bits /= 2;
        }
        Ok(None)
    }
}
