//! The multiplication by a linear form in the quotient by a basis, and the sparse change of order that it gives.
//!
//! For the smallest variable, most products with a standard monomial are standard, and the others mostly lead the
//! basis. Wiedemann's sequence then costs little (Faugère and Mou, 2011).

use ctd_poly::internal::Random;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Result};
use hashbrown::HashMap;

use crate::f4::{Learner, Matrix, Monomial, Values};
use crate::shape::Shape;
use crate::word::Prime;
use crate::word::univariate::{numerator, recurrence};

/// A row with fewer than one entry in so many is kept by its entries.
const SPARSE: usize = 12;

/// An element of the quotient.
#[derive(Clone, Copy)]
enum Element {
    /// The standard monomial at this place.
    Standard(usize),
    /// The remainder of this row of the matrix.
    Remainder(usize),
}

/// What is the same for all primes.
pub(crate) struct Quotient {
    matrix: Matrix,
    /// The place of each free column among the standard monomials.
    places: Vec<usize>,
    /// The form times the monomial at each place.
    products: Vec<Element>,
    variables: Vec<Element>,
    one: usize,
}

/// The coefficients of an element, by place.
enum Row {
    Run(usize, Vec<u32>),
    Entries(Vec<(u32, u32)>),
}

impl Quotient {
    /// For the form with these coefficients, which serves only the prime of the basis, or for the smallest variable.
    pub(crate) fn new(basis: &mut Learner, staircase: &[Monomial], form: Option<&[u32]>, cx: &Context) -> Result<Self> {
        let index: HashMap<Monomial, usize> = staircase.iter().copied().zip(0..).collect();
        let variables: Vec<Monomial> = (0..basis.variables).map(|v| basis.monomial([(v, 1)])).collect();
        let form = form.map(|form| basis.adjoin(variables.clone(), form.to_vec()));
        let mut rows = Vec::new();
        let mut element = |m: Monomial, poly: u32| match index.get(&m) {
            Some(&place) if poly == Learner::ONE => Element::Standard(place),
            _ => {
                rows.push((m, poly));
                Element::Remainder(rows.len() - 1)
            }
        };
        let product = |&m: &Monomial| match form {
            Some(form) => element(m, form),
            None => element(basis.product(m, variables[0]), Learner::ONE),
        };
        let products = staircase.iter().map(product).collect();
        let variables = variables.iter().map(|&m| element(m, Learner::ONE)).collect();
        let (matrix, monomials) = basis.matrix(&rows, &[], cx)?;
        let mut this =
            Self { matrix, places: monomials.iter().map(|m| index[m]).collect(), products, variables, one: 0 };
        if form.is_none() {
            this.gather(&this.matrix.remainders(basis.prime, &basis.values, cx)?);
        }
        Ok(this)
    }

    /// Puts next to each other the monomials that share rows. Under a grading, each row is then one short run.
    fn gather(&mut self, remainders: &[Vec<u32>]) {
        let mut classes: Vec<usize> = (0..self.products.len()).collect();
        fn root(classes: &mut [usize], mut i: usize) -> usize {
            while classes[i] != i {
                (classes[i], i) = (classes[classes[i]], classes[i]);
            }
            i
        }
        for row in remainders {
            let mut places = self.places.iter().zip(row).filter(|(_, c)| **c != 0).map(|(&place, _)| place);
            let Some(first) = places.next().map(|place| root(&mut classes, place)) else { continue };
            for place in places {
                let class = root(&mut classes, place);
                classes[class] = first;
            }
        }
        let mut order: Vec<usize> = (0..classes.len()).collect();
        order.sort_by_cached_key(|&place| root(&mut classes, place));
        let mut moved = classes;
        order.iter().enumerate().for_each(|(new, &old)| moved[old] = new);
        self.products = order.iter().map(|&old| self.products[old]).collect();
        for element in self.products.iter_mut().chain(&mut self.variables) {
            if let Element::Standard(place) = element {
                *place = moved[*place];
            }
        }
        self.places.iter_mut().chain([&mut self.one]).for_each(|place| *place = moved[*place]);
    }

    /// The nanoseconds of a [`shape`](Self::shape), about.
    pub(crate) fn cost(&self) -> usize {
        let size = self.products.len();
        self.matrix.cost() + size * size * (self.matrix.len() / 6 + 4)
    }

    /// What a random functional sees of the quotient for these values of the trace.
    pub(crate) fn shape(&self, prime: Prime, values: &Values, random: &mut Random, cx: &Context) -> Result<Shape> {
        let size = self.products.len();
        let rows: Vec<Row> = self.matrix.remainders(prime, values, cx)?.iter().map(|row| self.row(row)).collect();
        let work = size / 2 + rows.iter().map(Row::cost).sum::<usize>();
        let mut functional: Vec<u32> = (0..size + 16).map(|_| random.below(prime.get().into()) as u32).collect();
        let (mut next, mut sequence) = (vec![0; size + 16], Vec::with_capacity(2 * size));
        let mut others = vec![Vec::with_capacity(size); self.variables.len()];
        let (mut standard, mut dense, mut runs) = (Vec::new(), Vec::new(), Vec::new());
        for (place, element) in self.products.iter().enumerate() {
            match *element {
                Element::Standard(other) => match standard.last_mut() {
                    Some((start, from, length)) if (*start + *length, *from + *length) == (place, other) => {
                        *length += 1
                    }
                    _ => standard.push((place, other, 1)),
                },
                Element::Remainder(row) => match &rows[row] {
                    Row::Run(first, run) => runs.push((*first, run.len(), place, row)),
                    entries => dense.push((place, entries)),
                },
            }
        }
        // Runs over the same places go four at a time.
        runs.sort_unstable();
        let mut fours = Vec::new();
        for like in runs.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (whole, rest) = like.as_chunks::<4>();
            fours.extend(whole.iter().map(|four| {
                (like[0].0..like[0].0 + like[0].1, four.map(|own| own.2), four.map(|own| rows[own.3].run()))
            }));
            dense.extend(rest.iter().map(|own| (own.2, &rows[own.3])));
        }
        for step in 0..2 * size {
            cx.charge(work)?;
            sequence.push(functional[self.one]);
            for (own, element) in others.iter_mut().zip(&self.variables).filter(|_| step < size) {
                own.push(match *element {
                    Element::Standard(place) => functional[place],
                    Element::Remainder(row) => rows[row].dot(&functional, prime),
                });
            }
            for &(start, from, length) in &standard {
                match length {
                    1 => next[start] = functional[from],
                    _ => next[start..start + length].copy_from_slice(&functional[from..from + length]),
                }
            }
            dense.iter().for_each(|&(place, row)| next[place] = row.dot(&functional, prime));
            for (span, places, runs) in &fours {
                places.iter().zip(prime.dots(*runs, &functional[span.clone()])).for_each(|(&place, c)| next[place] = c);
            }
            std::mem::swap(&mut functional, &mut next);
        }
        let minimal = recurrence(prime, &sequence, cx)?;
        let numerators = others.iter().map(|own| numerator(prime, &minimal, own)).collect();
        Ok(Shape { prime, denominator: numerator(prime, &minimal, &sequence), minimal, numerators })
    }

    fn row(&self, remainder: &[u32]) -> Row {
        let entries = self.places.iter().zip(remainder).filter(|(_, c)| **c != 0);
        let entries: Vec<(u32, u32)> = entries.map(|(&place, &c)| (place as u32, c)).collect();
        let (first, last) = entries.iter().fold((u32::MAX, 0), |(a, b), &(place, _)| (a.min(place), b.max(place)));
        let (first, length) = (first as usize, (last + 1).saturating_sub(first) as usize);
        if entries.len() <= 4 || entries.len() * SPARSE < length {
            return Row::Entries(entries);
        }
        // Whole vectors are quicker than single products, and runs with the same ends are quicker still.
        let (first, end) = (first / 16 * 16, (first + length).next_multiple_of(16));
        let mut run = vec![0; end - first];
        entries.iter().for_each(|&(place, c)| run[place as usize - first] = c);
        Row::Run(first, run)
    }
}

impl Row {
    fn run(&self) -> &[u32] {
        if let Self::Run(_, run) = self { run } else { &[] }
    }

    fn cost(&self) -> usize {
        5 + match self {
            Self::Run(_, run) => run.len() / 12,
            Self::Entries(entries) => entries.len(),
        }
    }

    #[inline]
    fn dot(&self, vector: &[u32], prime: Prime) -> u32 {
        match self {
            Self::Run(first, run) => prime.dot(run, &vector[*first..]),
            Self::Entries(entries) => prime.sparse_dot(entries, vector),
        }
    }
}
