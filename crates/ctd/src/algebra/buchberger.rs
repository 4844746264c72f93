//! Buchberger's algorithm over the functions on a stratum, without fractions.
//!
//! Each element is a combination of the generators, divided by polynomials in the parameters. So it stays in their
//! ideal where none of those vanishes. The generators and the pairs reduce to 0 with no other denominators than the
//! final leading coefficients. So where these do not vanish either, the basis specializes to a basis.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result};
use ctd_reschain::internal::Chart;

use super::element::{Element, Monomial, Space};

struct Run<'a> {
    space: &'a Space,
    base: &'a Chart,
    elements: Vec<Element>,
    /// The elements whose leading monomials are minimal.
    active: Vec<usize>,
    /// Each with the lcm of its leading monomials.
    pairs: Vec<(Monomial, [usize; 2])>,
    /// The factors that were divided out.
    divisors: Vec<Poly>,
}

/// The reduced basis by rising leading monomial, and the factors off whose zeros in `base` it specializes to one.
pub(super) fn basis(
    generators: &[Poly],
    space: &Space,
    base: &Chart,
    cx: &Context,
) -> Result<(Vec<Element>, Vec<Poly>)> {
    let (elements, active, pairs, divisors) = Default::default();
    let mut run = Run { space, base, elements, active, pairs, divisors };
    let mut waiting = generators.iter().map(|p| run.on_base(p, cx)).collect::<Result<Vec<_>>>()?;
    waiting.retain(|g| !g.0.is_empty());
    // Of equal leading monomials the simplest coefficient goes first, since it will divide the others.
    waiting
        .sort_by_cached_key(|g| std::cmp::Reverse((g.lead().clone(), g.0[0].1.term_count(), g.0[0].1.total_degree())));
    while !run.active.iter().any(|&g| run.elements[g].lead().is_one()) {
        let pair = (0..run.pairs.len()).min_by_key(|&i| (run.pairs[i].0.degree(), &run.pairs[i].0));
        let generator = waiting.pop_if(|g| pair.is_none_or(|i| g.lead().degree() <= run.pairs[i].0.degree()));
        let next = match (generator, pair) {
            (Some(generator), _) => generator,
            (None, Some(pair)) => run.s_polynomial(pair, cx)?,
            (None, None) => break,
        };
        let rest = run.remainder(next, 0, cx)?;
        if !rest.0.is_empty() {
            run.insert(rest, cx)?;
            run.reduce_tails(cx)?;
        }
    }
    run.finish(cx)
}

impl Run<'_> {
    /// `p`, reduced by the equations of the stratum. That scales it by their initials, which do not vanish.
    fn on_base(&self, p: &Poly, cx: &Context) -> Result<Element> {
        Element::of(&self.base.system().chain().reduce(p, cx)?, self.space, cx)
    }

    fn s_polynomial(&mut self, pair: usize, cx: &Context) -> Result<Element> {
        let (lcm, [i, j]) = self.pairs.swap_remove(pair);
        self.elements[i].times(&lcm.over(self.elements[i].lead())).cancel(0, &self.elements[j], cx)
    }

    /// Reduces the terms from `place` on, and divides out the content.
    fn remainder(&mut self, mut p: Element, mut place: usize, cx: &Context) -> Result<Element> {
        while let Some((m, _)) = p.0.get(place) {
            cx.charge(20 * self.active.len())?;
            let divisors = self.active.iter().map(|&g| &self.elements[g]).filter(|g| g.lead().divides(m));
            match divisors.min_by_key(|g| (g.0[0].1.term_count(), g.0.len())) {
                Some(divisor) => p = p.cancel(place, divisor, cx)?,
                None => place += 1,
            }
        }
        if self.base.height() > 0 {
            p = self.on_base(&p.to_poly(self.space, cx)?, cx)?;
        }
        if let Some(content) = p.make_primitive(cx)? {
            self.divisors.extend(content.split(cx)?.distinct().cloned());
        }
        Ok(p)
    }

    /// Takes in an element, with the criteria of Gebauer and Möller.
    fn insert(&mut self, new: Element, cx: &Context) -> Result<()> {
        // On a component of the stratum where a leading coefficient vanishes, a reduction by it would say nothing.
        if !self.base.system().chain().is_regular(&new.0[0].1, cx)? {
            self.divisors.extend(new.0[0].1.split(cx)?.distinct().cloned());
        }
        let (place, lead, elements) = (self.elements.len(), new.lead(), &self.elements);
        cx.charge(100 * (self.pairs.len() + self.active.len().pow(2)))?;
        let lcm = |g: usize| self.space.lcm(elements[g].lead(), lead);
        self.pairs.retain(|(own, pair)| !lead.divides(own) || pair.iter().any(|&g| lcm(g) == *own));
        let is_coprime = |g: usize| lcm(g) == elements[g].lead().times(lead);
        let mut fresh: Vec<_> = self.active.iter().map(|&g| (lcm(g), !is_coprime(g), g)).collect();
        fresh.sort();
        let mut minimal: Vec<Monomial> = Vec::new();
        for (lcm, is_needed, g) in fresh {
            if !minimal.iter().any(|earlier| earlier.divides(&lcm)) {
                minimal.push(lcm.clone());
                self.pairs.extend(is_needed.then_some((lcm, [g, place])));
            }
        }
        self.active.retain(|&g| !lead.divides(elements[g].lead()));
        self.active.push(place);
        self.elements.push(new);
        Ok(())
    }

    /// Keeps the basis reduced, since only then are its coefficients as short as the ideal allows.
    fn reduce_tails(&mut self, cx: &Context) -> Result<()> {
        self.active.sort_by(|&a, &b| self.elements[a].lead().cmp(self.elements[b].lead()));
        let newest = self.elements[self.elements.len() - 1].lead().clone();
        for g in self.active.clone() {
            let before = self.elements[g].clone();
            if before.0[1..].iter().any(|(m, _)| newest.divides(m)) {
                // A product of leading coefficients is 0 only if one is a zero divisor, whose zeros are left out.
                let reduced = self.remainder(before.clone(), 1, cx)?;
                if reduced.0.first().is_some_and(|(m, _)| m == before.lead()) {
                    self.elements[g] = reduced;
                }
            }
        }
        Ok(())
    }

    fn finish(mut self, cx: &Context) -> Result<(Vec<Element>, Vec<Poly>)> {
        let rising = std::mem::take(&mut self.active);
        for &g in &rising {
            self.divisors.extend(self.elements[g].0[0].1.split(cx)?.distinct().cloned());
        }
        self.divisors.retain(|f| !self.base.system().inequations().contains(f));
        self.divisors.sort_by_cached_key(|f| (f.term_count(), f.clone()));
        self.divisors.dedup();
        Ok((rising.iter().map(|&g| self.elements[g].clone()).collect(), self.divisors))
    }
}
