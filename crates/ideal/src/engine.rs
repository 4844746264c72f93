//! One run of Faugère's F4 (1999), which can be stopped between two matrices and resumed.

use std::cmp::Reverse;

use ctd_poly::internal::Terms;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Int, Poly, Result};

use crate::matrix::{Element, Matrix};
use crate::monomials::{Monomial, Monomials};
use crate::pairs::Pairs;
use crate::rows::Arithmetic;
use crate::space::Space;
use crate::staircase::Staircase;
use crate::work::spend;

pub(crate) struct Engine<'a, A: Arithmetic> {
    pub(crate) arithmetic: A,
    pub(crate) table: Monomials<'a>,
    /// Each is an exact combination of the generators.
    elements: Vec<Element<A::Scalar>>,
    pairs: Pairs,
    /// The generators still to enter, with their degrees.
    waiting: Vec<(u64, Element<A::Scalar>)>,
    /// New elements that a stop kept from entering, smallest first, with their sugar.
    found: Vec<(u64, Element<A::Scalar>)>,
    /// Whether a row was dropped on the word of a prime.
    pub(crate) skipped: bool,
    /// Whether some element has a lower degree than the matrix that it came from.
    pub(crate) degree_fell: bool,
    /// What the turns so far have cost.
    pub(crate) work: u64,
}

impl<'a, A: Arithmetic> Engine<'a, A> {
    /// An empty basis. A homogeneous engine homogenizes what it receives, and undoes that in what it returns.
    pub(crate) fn new(arithmetic: A, space: &'a Space, homogeneous: bool) -> Self {
        let (table, pairs) = (Monomials::new(space, homogeneous), Pairs::default());
        let (elements, waiting, found) = Default::default();
        Self { arithmetic, table, elements, pairs, waiting, found, skipped: false, degree_fell: false, work: 0 }
    }

    /// An affine engine that holds `basis`.
    pub(crate) fn of_basis(arithmetic: A, space: &'a Space, basis: &[Poly], cx: &Context) -> Result<Self> {
        let mut engine = Self::new(arithmetic, space, false);
        engine.adopt(basis, cx)?;
        Ok(engine)
    }

    /// `p`, which is not 0.
    pub(crate) fn import(&mut self, p: &Poly, cx: &Context) -> Result<Element<A::Scalar>> {
        spend(4 * p.term_count() * self.table.cost(), cx)?;
        let degree = p.total_degree();
        let mut terms = Vec::with_capacity(p.term_count());
        for term in p.terms() {
            terms.push((self.table.of_term(term, degree)?, term.coefficient()));
        }
        terms.sort_by(|a, b| self.table.compare(b.0, a.0));
        let (monomials, coefficients) = terms.into_iter().map(|(m, c)| (m, self.arithmetic.import(c))).unzip();
        Ok(Element { monomials, coefficients })
    }

    pub(crate) fn export(&self, monomials: &[Monomial], coefficients: &[A::Scalar]) -> Poly {
        let degree = monomials.iter().flat_map(|&m| self.table.exponents(m)).copied().max().unwrap_or(0);
        let mut builder = Terms::new(self.table.space.field, self.table.space.places.len(), degree);
        monomials.iter().zip(coefficients).for_each(|(&m, c)| builder.push(self.table.powers(m), A::export(c)));
        builder.finish()
    }

    /// The non-zero polynomials, normalized and with their degrees, smallest first.
    fn import_all(&mut self, polys: &[Poly], cx: &Context) -> Result<Vec<(u64, Element<A::Scalar>)>> {
        let mut all = Vec::with_capacity(polys.len());
        for p in polys.iter().filter(|p| !p.is_zero()) {
            let mut element = self.import(p, cx)?;
            self.arithmetic.normalize(&mut element.coefficients, cx)?;
            all.push((p.total_degree(), element));
        }
        all.sort_by(|a, b| self.table.compare(a.1.lead(), b.1.lead()));
        Ok(all)
    }

    /// Starts from polynomials whose pairs need no reduction.
    pub(crate) fn adopt(&mut self, basis: &[Poly], cx: &Context) -> Result<()> {
        for (sugar, element) in self.import_all(basis, cx)?.into_iter().rev() {
            spend(self.elements.len(), cx)?;
            self.pairs.push(element.lead(), self.excess(sugar, element.lead()), &self.table);
            self.elements.push(element);
        }
        Ok(())
    }

    /// Starts from polynomials that are thought to be a basis.
    pub(crate) fn propose(&mut self, basis: &[Poly], cx: &Context) -> Result<()> {
        self.found = self.import_all(basis, cx)?;
        Ok(())
    }

    pub(crate) fn enqueue(&mut self, generators: &[Poly], cx: &Context) -> Result<()> {
        self.waiting = self.import_all(generators, cx)?;
        Ok(())
    }

    /// Graded orders take pairs by their true degree, which follows a fall in degree at once; others by sugar.
    fn excess(&self, sugar: u64, lead: Monomial) -> u64 {
        if self.table.space.is_graded() { 0 } else { sugar.saturating_sub(self.table.degree(lead).into()) }
    }

    /// Goes on until no pair is left. After a stop, only the unfinished matrix is lost.
    pub(crate) fn run(&mut self, may_skip: bool, cx: &Context) -> Result<()> {
        let start = cx.work();
        let result = self.run_from(start, may_skip, cx);
        self.work += cx.work().saturating_sub(start);
        result
    }

    fn run_from(&mut self, start: u64, may_skip: bool, cx: &Context) -> Result<()> {
        loop {
            while let Some(&(sugar, ref element)) = self.found.last() {
                let lead = element.lead();
                self.pairs.update(lead, self.excess(sugar, lead), &mut self.table, cx)?;
                self.elements.extend(self.found.pop().map(|(_, element)| element));
            }
            let degrees = self.pairs.open.iter().map(|pair| pair.degree).chain(self.waiting.iter().map(|w| w.0));
            let Some(degree) = degrees.min().filter(|_| !self.is_unit()) else { return Ok(()) };
            let found = self.step(
                degree,
                may_skip && A::SWELLS && self.work + cx.work().saturating_sub(start) > cx.policy().worth_skipping,
                cx,
            )?;
            self.pairs.open.retain(|pair| pair.degree != degree);
            self.waiting.retain(|waiting| waiting.0 != degree);
            self.degree_fell |= found.iter().any(|g| u64::from(self.table.degree(g.lead())) != degree);
            self.found = found.into_iter().rev().map(|element| (degree, element)).collect();
        }
    }

    /// Reduces the pairs and generators of one degree.
    fn step(&mut self, degree: u64, skip: bool, cx: &Context) -> Result<Vec<Element<A::Scalar>>> {
        let pairs = self.pairs.open.iter().filter(|pair| pair.degree == degree);
        let mut halves: Vec<_> = pairs.flat_map(|pair| pair.elements.map(|index| (pair.lcm, index))).collect();
        halves.sort_unstable_by_key(|&(lcm, index)| (lcm, self.elements[index].monomials.len(), index));
        halves.dedup();
        let mut matrix = Matrix::new();
        for (lcm, index) in halves {
            let row = matrix.multiple(&self.elements[index], lcm, &mut self.table, cx)?;
            matrix.offer(row);
        }
        for (_, generator) in self.waiting.iter().filter(|waiting| waiting.0 == degree) {
            let row = matrix.multiple(generator, generator.lead(), &mut self.table, cx)?;
            matrix.rows.push(row);
        }
        matrix.complete(&reducers(&self.elements, &self.pairs), &mut self.table, cx)?;
        if skip {
            matrix.rows.sort_by_key(|row| (Reverse(row.columns[0]), row.columns.len()));
            self.skipped |= matrix.drop_idle_rows::<A>(cx)?;
        }
        matrix.echelon(&mut self.arithmetic, cx)
    }

    pub(crate) fn leads(&self) -> impl Iterator<Item = Monomial> {
        self.pairs.active.iter().map(|&index| self.elements[index].lead())
    }

    /// Whether a constant has been found.
    pub(crate) fn is_unit(&self) -> bool {
        self.leads().any(|lead| self.table.powers(lead).next().is_none())
    }

    pub(crate) fn staircase(&self) -> Staircase {
        let powers = |m| self.table.exponents(m).iter().copied().enumerate().filter(|power| power.1 > 0).collect();
        Staircase::new(self.leads().map(powers).collect())
    }

    /// The active elements as they are.
    pub(crate) fn unreduced(&self) -> Vec<Poly> {
        let active = self.pairs.active.iter().map(|&index| &self.elements[index]);
        active.map(|g| self.export(&g.monomials, &g.coefficients)).collect()
    }

    /// The active elements in the first `places` variables, with reduced tails, smallest first.
    pub(crate) fn reduced(&mut self, places: usize, cx: &Context) -> Result<Vec<Poly>> {
        let mut basis = reducers(&self.elements, &self.pairs);
        basis.retain(|g| self.table.exponents(g.lead())[places..].iter().all(|&e| e == 0));
        let mut matrix = Matrix::new();
        for g in &basis {
            let row = matrix.multiple(g, g.lead(), &mut self.table, cx)?;
            matrix.rows.push(row);
        }
        matrix.complete(&basis, &mut self.table, cx)?;
        matrix.rows.sort_by_key(|row| Reverse(row.columns[0]));
        let reduced = matrix.reduce_tails(&mut self.arithmetic, cx)?;
        Ok(reduced.iter().map(|g| self.export(&g.monomials, &g.coefficients)).collect())
    }

    /// The denominator and the numerator of the remainder of `p / scale`, moved to start with `lead`.
    pub(crate) fn remainder(
        &mut self,
        p: &Element<A::Scalar>,
        lead: Monomial,
        scale: A::Scalar,
        cx: &Context,
    ) -> Result<(A::Scalar, Element<A::Scalar>)> {
        let mut matrix = Matrix::new();
        let mut row = matrix.multiple(p, lead, &mut self.table, cx)?;
        row.columns.insert(0, 0);
        row.coefficients.to_mut().insert(0, scale);
        matrix.rows.push(row);
        matrix.complete(&reducers(&self.elements, &self.pairs), &mut self.table, cx)?;
        let mut rest = matrix.reduce_tails(&mut self.arithmetic, cx)?.swap_remove(0);
        rest.monomials.remove(0);
        Ok((rest.coefficients.remove(0), rest))
    }

    /// The remainder of `p`, and its denominator.
    pub(crate) fn normal_form(&mut self, p: &Poly, cx: &Context) -> Result<(Poly, Int)> {
        if p.is_zero() {
            return Ok((p.clone(), Int::ONE));
        }
        let p = self.import(p, cx)?;
        let (denominator, rest) = self.remainder(&p, p.lead(), self.arithmetic.import(&Int::ONE), cx)?;
        Ok((self.export(&rest.monomials, &rest.coefficients), A::export(&denominator)))
    }
}

/// The active elements, in the order in which they are tried as reducers.
fn reducers<'a, C>(elements: &'a [Element<C>], pairs: &Pairs) -> Vec<&'a Element<C>> {
    let mut reducers: Vec<_> = pairs.active.iter().map(|&index| &elements[index]).collect();
    reducers.sort_by_key(|g| g.monomials.len());
    reducers
}
