//! The matrices of the generic quotient algebra, from which questions over the reals are answered.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Field, Poly, Result, System};
use ctd_reschain::internal::Chart;

use super::Basis;
use super::determinant::{blocks, determinant};
use super::element::Element;
use super::quotient::{Fractions, Quotient};
use crate::problem::{Problem, Question};

/// The greatest dimension of an algebra.
const LARGEST: usize = 96;

/// A square matrix of functions of the parameters.
#[derive(Clone, Debug)]
pub struct Matrix(Vec<Vec<Fractions>>);

/// The algebra of a system with finitely many solutions at generic values. Off the exceptions it is free.
#[derive(Clone, Debug)]
pub struct Algebra {
    /// Irreducible polynomials in the parameters. Every denominator is a product of them.
    pub exceptions: Vec<Poly>,
    /// The traces of the products of two standard monomials.
    pub hermite: Matrix,
    /// For each given polynomial, the matrix of multiplication by it.
    pub products: Vec<Matrix>,
}

impl Algebra {
    /// `None` if the solutions are infinitely many.
    pub fn new(system: &System, factors: &[Poly], cx: &Context) -> Result<Option<Self>> {
        system.ring().check(factors)?;
        let basis = Basis::above(&Chart::default(), Problem::new(system, Question::Number), cx)?;
        let (exceptions, space) = (basis.exceptions.clone(), &basis.space);
        if basis.is_unit() {
            let hermite = Matrix(Vec::new());
            return Ok(Some(Self { exceptions, products: vec![hermite.clone(); factors.len()], hermite }));
        } else if !basis.is_finite() {
            return Ok(None);
        }
        let mut quotient = Quotient::new(&basis, LARGEST, cx)?;
        let (monomials, one) = (quotient.monomials.clone(), Poly::one(space.field));
        let mut distinct: Vec<_> = monomials.iter().flat_map(|a| monomials.iter().map(|b| a.times(b))).collect();
        distinct.sort();
        distinct.dedup();
        let traces = cx.map(&distinct, |m, cx| quotient.trace(m, cx))?;
        let trace = |m| traces[distinct.partition_point(|other| *other < m)].clone();
        let hermite = Matrix(monomials.iter().map(|a| monomials.iter().map(|b| trace(a.times(b))).collect()).collect());
        let mut products = Vec::new();
        for factor in factors {
            let (factor, mut rows) = (Element::of(factor, space, cx)?, Vec::new());
            for b in &monomials {
                let forms = factor.0.iter().map(|(m, _)| quotient.form(&m.times(b), cx)).collect::<Result<Vec<_>>>()?;
                let terms: Vec<_> = factor.0.iter().map(|(_, c)| c).zip(&forms).collect();
                let Fractions { numerators, denominator } = Fractions::sum(&terms, monomials.len(), &one, cx)?;
                rows.push(numerators.into_iter().map(|p| number(p, denominator.clone())).collect());
            }
            products.push(Matrix(rows));
        }
        Ok(Some(Self { exceptions, hermite, products }))
    }
}

fn number(numerator: Poly, denominator: Poly) -> Fractions {
    Fractions { numerators: vec![numerator], denominator }
}

impl Matrix {
    /// The matrix whose entry in each row and column is this polynomial.
    pub fn new(size: usize, entry: impl Fn(usize, usize) -> Poly) -> Self {
        let entry = |i, j| number(entry(i, j), Poly::one(Field::RATIONALS));
        Self((0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect())
    }

    /// The number of rows.
    pub fn size(&self) -> usize {
        self.0.len()
    }

    /// The numerator and the denominator of an entry, if there is one.
    pub fn entry(&self, row: usize, column: usize) -> Option<[&Poly; 2]> {
        let entry = self.0.get(row)?.get(column)?;
        Some([&entry.numerators[0], &entry.denominator])
    }

    /// The matrix with `p` added on the diagonal.
    pub fn shifted(&self, p: &Poly, cx: &Context) -> Result<Self> {
        let mut rows = self.0.clone();
        for (place, row) in rows.iter_mut().enumerate() {
            row[place].numerators[0] = &row[place].numerators[0] + &p.mul(&row[place].denominator, cx)?;
        }
        Ok(Self(rows))
    }

    /// The classes of rows that no entry links to others.
    pub fn blocks(&self) -> Vec<Vec<usize>> {
        let occurs = |i: usize, j: usize| !self.0[i][j].numerators[0].is_zero();
        blocks(&(0..self.size()).collect::<Vec<_>>(), |i, j| occurs(i, j) || occurs(j, i))
    }

    /// Polynomials whose product is the determinant, up to a sign and factors of the denominators.
    pub fn determinant(&self, cx: &Context) -> Result<Vec<Poly>> {
        cx.map(self.blocks(), |places, cx| {
            let rows: Vec<Vec<_>> = places.iter().map(|&i| places.iter().map(|&j| &self.0[i][j]).collect()).collect();
            determinant(&rows, rows[0][0].denominator.field(), cx)
        })
    }
}
