//! Normal forms and traces in a finite quotient algebra. Their denominators divide powers of leading coefficients.

use std::collections::{BTreeSet, HashMap};

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Field, Poly, Result};

use super::Basis;
use super::element::Monomial;

/// Polynomials over one denominator, in lowest terms.
#[derive(Clone, Debug)]
pub(super) struct Fractions {
    pub(super) numerators: Vec<Poly>,
    pub(super) denominator: Poly,
}

impl Fractions {
    pub(super) fn whole(field: Field, numerators: Vec<Poly>) -> Self {
        Self { numerators, denominator: Poly::one(field) }
    }

    /// The sum of multiples of lists of this length, over `divisor`.
    pub(super) fn sum(terms: &[(&Poly, &Self)], length: usize, divisor: &Poly, cx: &Context) -> Result<Self> {
        let terms: Vec<_> = terms
            .iter()
            .filter(|(weight, own)| !weight.is_zero() && own.numerators.iter().any(|p| !p.is_zero()))
            .collect();
        let mut common = Poly::one(divisor.field());
        for (_, own) in &terms {
            if common.divide(&own.denominator, cx)?.is_none() {
                common = common.mul(&own.denominator.divide_exactly(&common.gcd(&own.denominator, cx)?, cx)?, cx)?;
            }
        }
        let scaled = |(weight, own): &&(&Poly, &Self)| weight.mul(&common.divide_exactly(&own.denominator, cx)?, cx);
        let weights = terms.iter().map(scaled).collect::<Result<Vec<_>>>()?;
        let numerators = cx.map_if(false, 0..length, |place, cx| {
            let mut products =
                terms.iter().zip(&weights).map(|((_, own), weight)| own.numerators[place].mul(weight, cx));
            products.try_fold(Poly::zero(divisor.field()), |sum, product| {
                let product = product?;
                cx.charge(30 * (sum.term_count() + product.term_count())).map(|()| &sum + &product)
            })
        })?;
        Self { numerators, denominator: common.mul(divisor, cx)? }.in_lowest_terms(cx)
    }

    /// Numbers that are lists of one, as one list.
    pub(super) fn join(numbers: &[Self], field: Field, cx: &Context) -> Result<Self> {
        let spread = |(place, number): (usize, &Self)| {
            let mut numerators = vec![Poly::zero(field); numbers.len()];
            numerators[place] = number.numerators[0].clone();
            Self { numerators, denominator: number.denominator.clone() }
        };
        let (lists, one): (Vec<Self>, _) = (numbers.iter().enumerate().map(spread).collect(), Poly::one(field));
        Self::sum(&lists.iter().map(|list| (&one, list)).collect::<Vec<_>>(), numbers.len(), &one, cx)
    }

    /// The sum of the products with as many numbers.
    pub(super) fn dot(&self, numbers: &[Self], cx: &Context) -> Result<Self> {
        Self::sum(&self.numerators.iter().zip(numbers).collect::<Vec<_>>(), 1, &self.denominator, cx)
    }

    fn in_lowest_terms(mut self, cx: &Context) -> Result<Self> {
        let mut gcd = self.denominator.clone();
        let mut rising: Vec<&Poly> = self.numerators.iter().collect();
        rising.sort_by_key(|p| p.term_count());
        for p in rising {
            if !gcd.is_one() && p.divide(&gcd, cx)?.is_none() {
                gcd = gcd.gcd(p, cx)?;
            }
        }
        if !gcd.is_one() {
            let all = self.numerators.iter_mut().chain([&mut self.denominator]);
            cx.map_if(false, all, |p, cx| p.divide_exactly(&gcd, cx).map(|quotient| *p = quotient))?;
        }
        Ok(self)
    }
}

pub(super) struct Quotient<'a> {
    pub(super) basis: &'a Basis,
    /// The standard monomials, rising.
    pub(super) monomials: Vec<Monomial>,
    forms: HashMap<Monomial, Fractions>,
    /// The trace of each standard monomial.
    traces: Vec<Fractions>,
}

impl<'a> Quotient<'a> {
    /// For a basis with some zeros, and up to the `largest` number of them. Traces tell nothing in a characteristic up
    /// to their number.
    pub(super) fn without_traces(basis: &'a Basis, largest: usize) -> Result<Self> {
        let space = &basis.space;
        let (mut standard, mut pending) = (BTreeSet::new(), vec![space.monomial(|_| 0)]);
        while let Some(m) = pending.pop() {
            if !basis.elements.iter().any(|g| g.lead().divides(&m)) && standard.insert(m.clone()) {
                pending.extend(space.variables().map(|v| m.times(&space.variable(v))));
            }
            if standard.len() > largest || (1..=standard.len() as u64).contains(&space.field.characteristic()) {
                return Err(Error::Unsupported("there are too many solutions for traces".into()));
            }
        }
        let monomials: Vec<Monomial> = standard.into_iter().collect();
        let mut own = Self { basis, monomials: monomials.clone(), forms: HashMap::new(), traces: Vec::new() };
        for (place, m) in monomials.iter().enumerate() {
            let entry = |other| if other == place { Poly::one(space.field) } else { Poly::zero(space.field) };
            own.forms.insert(m.clone(), Fractions::whole(space.field, (0..monomials.len()).map(entry).collect()));
        }
        Ok(own)
    }

    /// The same with the products of two standard monomials, and the traces.
    pub(super) fn new(basis: &'a Basis, largest: usize, cx: &Context) -> Result<Self> {
        let mut own = Self::without_traces(basis, largest)?;
        let (space, monomials) = (&basis.space, own.monomials.clone());
        let products: BTreeSet<Monomial> =
            monomials.iter().flat_map(|a| monomials.iter().map(|b| a.times(b))).collect();
        products.iter().try_for_each(|m| own.learn(m, cx))?;
        let one = Poly::one(space.field);
        own.traces = cx.map(&monomials, |m, cx| {
            let entry = |(place, b): (usize, &Monomial)| {
                let form = &own.forms[&m.times(b)];
                Fractions { numerators: vec![form.numerators[place].clone()], denominator: form.denominator.clone() }
            };
            let diagonal: Vec<Fractions> = monomials.iter().enumerate().map(entry).collect();
            Fractions::sum(&diagonal.iter().map(|entry| (&one, entry)).collect::<Vec<_>>(), 1, &one, cx)
        })?;
        Ok(own)
    }

    /// The normal form of any monomial.
    pub(super) fn form(&mut self, m: &Monomial, cx: &Context) -> Result<Fractions> {
        self.learn(m, cx)?;
        Ok(self.forms[m].clone())
    }

    /// Finds the normal form of `m`, from those of smaller monomials.
    fn learn(&mut self, m: &Monomial, cx: &Context) -> Result<()> {
        if self.forms.contains_key(m) {
            return Ok(());
        }
        let (basis, space) = (self.basis, &self.basis.space);
        let (terms, divisor): (Vec<(Monomial, Poly)>, Poly) = match basis.elements.iter().find(|g| g.lead() == m) {
            Some(g) => (g.0[1..].to_vec(), -&g.0[0].1),
            None => {
                let mut factors: Vec<Monomial> = space.exponents(m).map(|(v, _)| space.variable(v)).collect();
                factors.sort();
                let factor = factors.into_iter().find(|x| self.monomials.binary_search(&m.over(x)).is_err());
                let factor = factor.ok_or(Error::Internal("a basis is not reduced"))?;
                ctd_poly::internal::deep(|| self.learn(&m.over(&factor), cx))?;
                let form = &self.forms[&m.over(&factor)];
                let terms = self.monomials.iter().map(|b| b.times(&factor)).zip(form.numerators.iter().cloned());
                (terms.filter(|(_, c)| !c.is_zero()).collect(), form.denominator.clone())
            }
        };
        terms.iter().try_for_each(|(m, _)| ctd_poly::internal::deep(|| self.learn(m, cx)))?;
        let terms: Vec<_> = terms.iter().map(|(m, c)| (c, &self.forms[m])).collect();
        let form = Fractions::sum(&terms, self.monomials.len(), &divisor, cx)?;
        self.forms.insert(m.clone(), form);
        Ok(())
    }

    /// The sum of the values of a product of two standard monomials at the solutions, with multiplicity.
    pub(super) fn trace(&self, m: &Monomial, cx: &Context) -> Result<Fractions> {
        self.forms.get(m).ok_or(Error::Internal("a normal form is missing"))?.dot(&self.traces, cx)
    }

    /// The falling coefficients of the characteristic polynomial of `z`, and for each of its Horner polynomials
    /// `1, z + c_1, z^2 + c_1 z + c_2, ...` the traces of the products with the `factors`.
    ///
    /// The trace of the product with `z` gives the next coefficient, as in the method of Faddeev and LeVerrier. Unlike
    /// those of the powers of `z`, the denominators of these traces do not grow.
    pub(super) fn characteristic(
        &mut self,
        z: &Monomial,
        factors: &[Monomial],
        cx: &Context,
    ) -> Result<(Fractions, Vec<Vec<Fractions>>)> {
        let multiples: Vec<Monomial> = self.monomials.iter().map(|b| b.times(z)).collect();
        multiples.iter().chain(factors).chain([z]).try_for_each(|m| self.learn(m, cx))?;
        let field = self.basis.space.field;
        // The linear form that takes a monomial to the trace of its product with the Horner polynomial.
        let (mut form, mut all) = (self.traces.clone(), Vec::new());
        let mut falling = vec![Fractions::whole(field, vec![Poly::one(field)])];
        for k in 1..=multiples.len() {
            all.push(cx.map_if(false, factors, |m, cx| self.forms[m].dot(&form, cx))?);
            let own = &self.forms[z];
            let c = Fractions { denominator: own.denominator.scale(&(-(k as i64)).into()), ..own.clone() }
                .dot(&form, cx)?;
            let next = |(m, trace): (&Monomial, &Fractions), cx: &Context| {
                let Fractions { numerators, denominator } = &self.forms[m];
                let added = Fractions { denominator: c.denominator.mul(&trace.denominator, cx)?, ..c.clone() };
                let weight = denominator.mul(&trace.numerators[0], cx)?;
                let terms: Vec<_> = numerators.iter().zip(&form).chain([(&weight, &added)]).collect();
                Fractions::sum(&terms, 1, denominator, cx)
            };
            if k < multiples.len() {
                form = cx.map_if(false, multiples.iter().zip(&self.traces), next)?;
            }
            falling.push(c);
        }
        Ok((Fractions::join(&falling, field, cx)?, all))
    }
}
