//! Products and remainders of a few short terms, worked out on the stack. Most calls of a solver are of this size.
//!
//! Each function gives `None` once its operands outgrow that, and leaves them to the general routine.

use smallvec::SmallVec;

use crate::layout::Layout;
use crate::poly::{Monomials, Scalars};
use crate::{Field, Int, Poly, Var};

/// Up to this many products of terms, inserting them in order is quicker than hashing.
const MOST_PRODUCTS: usize = 96;
/// The sums of so many products of numbers of this length fit a double word.
const MOST_BITS: u32 = 58;
/// The top bit of every exponent, in the narrowest layout.
const GUARDS: u128 = u128::MAX / 255 * 128;

/// Monomials in up to sixteen variables and their coefficients, falling.
type Terms = SmallVec<[(u128, i128); 12]>;

/// Fills `terms`, which is empty, with those of `p`.
fn read(p: &Poly, terms: &mut Terms) -> Option<()> {
    let words = p.layout().words;
    if p.layout().guards() != GUARDS as u64 || words > 2 || p.term_count() > MOST_PRODUCTS {
        return None;
    }
    for (monomial, c) in p.monomials().chunks_exact(words).zip(p.scalars()) {
        let key = u128::from(monomial[0]) | u128::from(monomial.get(1).copied().unwrap_or(0)) << 64;
        terms.push((key, c.to_i64().filter(|c| c.unsigned_abs() >> MOST_BITS == 0)?.into()));
    }
    Some(())
}

fn write(field: Field, terms: &[(u128, i128)]) -> Poly {
    let is_wide = terms.first().is_some_and(|&(key, _)| key >> 64 != 0);
    let layout = Layout::fitting(if is_wide { 16 } else { 8 }, 0);
    let mut monomials = Monomials::with_capacity((terms.len() + 1) * layout.words);
    for &(key, _) in terms {
        monomials.push(key as u64);
        if is_wide {
            monomials.push((key >> 64) as u64);
        }
    }
    Poly::from_sorted(field, layout, monomials, terms.iter().map(|&(_, c)| Int::from(c)).collect::<Scalars>())
}

/// `sum += sign * a * b`, reduced and without zeros.
fn add_product(field: Field, sum: &mut Terms, sign: i64, a: &[(u128, i128)], b: &[(u128, i128)]) -> Option<()> {
    if a.len() * b.len() > MOST_PRODUCTS || sum.len() > MOST_PRODUCTS {
        return None;
    }
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    for &(x, c) in short {
        // The products of one term fall, so each search starts where the last one ended.
        let (c, mut place) = (i128::from(sign * c as i64), 0);
        for &(y, d) in long {
            let (key, product) = (x + y, c * i128::from(d as i64));
            place += sum[place..].iter().take_while(|term| term.0 > key).count();
            match sum.get_mut(place) {
                Some(term) if term.0 == key => term.1 += product,
                Some(_) => sum.insert(place, (key, product)),
                None => sum.push((key, product)),
            }
        }
    }
    let (terms, mut kept, mut excess) = (&mut sum[..], 0, 0);
    for i in 0..terms.len() {
        let (key, c) = terms[i];
        let c = field.modulus().map_or(c, |modulus| modulus.reduce_signed(c).into());
        excess |= key & GUARDS | c.unsigned_abs() >> MOST_BITS;
        terms[kept] = (key, c);
        kept += usize::from(c != 0);
    }
    sum.truncate(kept);
    (excess == 0).then_some(())
}

/// The product.
pub(crate) fn product(a: &Poly, b: &Poly) -> Option<Poly> {
    if a.term_count() * b.term_count() > MOST_PRODUCTS / 2 {
        return None;
    }
    let (mut left, mut right, mut sum) = (Terms::new(), Terms::new(), Terms::new());
    read(a, &mut left).and_then(|()| read(b, &mut right))?;
    add_product(a.field(), &mut sum, 1, &left, &right).map(|()| write(a.field(), &sum))
}

/// Whether `b` divides `a`. If so, `quotient`, which is empty, gets the quotient.
fn divides(field: Field, a: &[(u128, i128)], b: &[(u128, i128)], quotient: &mut Terms) -> Option<bool> {
    let over = |x: u128, y: u128| Some(x.wrapping_sub(y)).filter(|difference| difference & GUARDS == 0);
    if over(a[0].0, b[0].0).and(over(a[a.len() - 1].0, b[b.len() - 1].0)).is_none() {
        return Some(false);
    }
    let lead = Int::from(b[0].1);
    let divide = field.divider(&lead);
    let term = |&(key, c): &(u128, i128)| Some((over(key, b[0].0)?, divide(&c.into())?.to_i64()?.into()));
    if b.len() == 1 {
        return Some(a.iter().all(|own| term(own).map(|term| quotient.push(term)).is_some()));
    }
    let mut rest = Terms::from_slice(a);
    while let Some(first) = rest.first() {
        let Some(next) = term(first) else { return Some(false) };
        quotient.push(next);
        add_product(field, &mut rest, -1, &[next], b).filter(|()| quotient.len() < MOST_PRODUCTS)?;
    }
    Some(true)
}

/// The same as [`Poly::sparse_remainder`], for a divisor of the same field whose main variable is `v`.
pub(crate) fn sparse_remainder(a: &Poly, b: &Poly, v: Var) -> Option<Poly> {
    let (field, mut rest, mut divisor) = (a.field(), Terms::new(), Terms::new());
    (field.characteristic() >> MOST_BITS == 0).then_some(())?;
    read(a, &mut rest).and_then(|()| read(b, &mut divisor))?;
    let exponent = |&(key, _): &(u128, i128)| u32::from((key >> (8 * v)) as u8);
    let (degree, head) = (b.degree(v), u128::from(b.degree(v)) << (8 * v));
    let count = divisor.iter().take_while(|term| exponent(term) == degree).count();
    let (lead, low) = divisor.split_at_mut(count);
    lead.iter_mut().for_each(|term| term.0 -= head);
    let (mut top, mut others, mut quotient) = (Terms::new(), Terms::new(), Terms::new());
    for power in (degree..=a.degree(v)).rev() {
        [&mut top, &mut others, &mut quotient].into_iter().for_each(Terms::clear);
        for term in &rest {
            if exponent(term) == power { top.push((term.0 - head, term.1)) } else { others.push(*term) }
        }
        if top.is_empty() {
            continue;
        }
        rest.clear();
        let is_exact = divides(field, &top, lead, &mut quotient)?;
        if is_exact {
            rest.extend_from_slice(&others);
        } else {
            add_product(field, &mut rest, 1, &others, lead)?;
        }
        add_product(field, &mut rest, -1, if is_exact { &quotient } else { &top }, low)?;
    }
    Some(write(field, &rest))
}
