//! The leading monomials of a basis and its critical pairs, by the criteria of Gebauer and Möller.

use super::monomials::{Monomial, Table, degree, divides, lcm};

/// A polynomial, by its number and its leading monomial.
#[derive(Clone, Copy)]
pub(super) struct Element {
    pub(super) poly: u32,
    pub(super) lead: Monomial,
}

pub(super) struct Pair {
    pub(super) lcm: Monomial,
    pub(super) halves: [Element; 2],
}

#[derive(Default)]
pub(super) struct Pairs {
    /// No leading monomial of these divides another.
    pub(super) basis: Vec<Element>,
    pub(super) pending: Vec<Pair>,
}

impl Pairs {
    /// Takes in a polynomial whose leading monomial no other divides.
    pub(super) fn add(&mut self, new: Element, table: &mut Table) {
        let lead = table.words(new.lead).to_vec();
        self.pending.retain(|pair| {
            let whole = table.words(pair.lcm);
            let is_same = |half: &Element| lcm(table.words(half.lead), &lead).eq(whole.iter().copied());
            !divides(&lead, whole) || pair.halves.iter().any(is_same)
        });
        let lcms: Vec<u64> = self.basis.iter().flat_map(|old| lcm(table.words(old.lead), &lead)).collect();
        let candidate = |(words, &old): (_, &Element)| {
            let degree = degree(words);
            (degree, degree < table.degree(old.lead) + table.degree(new.lead), words, old)
        };
        let mut candidates: Vec<_> = lcms.chunks_exact(lead.len()).zip(&self.basis).map(candidate).collect();
        // A coprime pair comes before those with its multiple, so that it rules them out.
        candidates.sort_by_key(|&(degree, is_needed, _, old)| (degree, is_needed, !old.poly));
        let mut minimal: Vec<&[u64]> = Vec::new();
        for (_, is_needed, words, old) in candidates {
            if !minimal.iter().any(|smaller| divides(smaller, words)) {
                minimal.push(words);
                if is_needed {
                    self.pending.push(Pair { lcm: table.of_words(words), halves: [old, new] });
                }
            }
        }
        self.basis.retain(|old| !divides(&lead, table.words(old.lead)));
        self.basis.push(new);
    }

    /// A polynomial whose leading monomial divides `m`. The latest have the most reduced tails.
    pub(super) fn divisor(&self, m: Monomial, table: &Table) -> Option<Element> {
        let words = table.words(m);
        self.basis.iter().rev().find(|element| divides(table.words(element.lead), words)).copied()
    }
}
