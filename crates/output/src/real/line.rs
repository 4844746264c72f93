//! The real line, cut at the roots of polynomials in one variable.

use std::cmp::Ordering;

use ctd_formula::Formula;
use ctd_numeric::internal::{Radical, real_radical, real_value};
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Error, Poly, Result};
use ctd_real::Algebraic;

use crate::body::Coordinate;

/// The cells are numbered from the left: the even ones are open intervals, and the odd ones are the roots.
pub(crate) struct Line {
    /// Rising, each with the places of the polynomials that vanish there.
    pub(crate) roots: Vec<(Algebraic, Vec<usize>)>,
    /// For each open interval, the sign of each polynomial.
    signs: Vec<Vec<Ordering>>,
}

impl Line {
    /// Each polynomial has one variable at most.
    pub(crate) fn new(polys: &[Poly], cx: &Context) -> Result<Self> {
        let mut roots: Vec<(Algebraic, Vec<usize>)> = Vec::new();
        for (place, p) in polys.iter().enumerate().filter(|(_, p)| !p.is_constant()) {
            let mut next = 0;
            for mut root in ctd_real::roots(p, cx)? {
                let mut order = Ordering::Less;
                while order.is_lt() && next < roots.len() {
                    order = roots[next].0.compare(&mut root, cx)?;
                    next += usize::from(order.is_lt());
                }
                if order.is_eq() {
                    roots[next].1.push(place);
                } else {
                    roots.insert(next, (root, vec![place]));
                }
                next += 1;
            }
        }
        let (one, mut samples) = (BigRational::from_integer(1.into()), Vec::new());
        samples.push(roots.first().map_or(one.clone(), |(root, _)| root.interval()[0].floor() - &one));
        for next in 1..roots.len() {
            let (before, after) = roots.split_at_mut(next);
            let between = before[next - 1].0.between(&mut after[0].0, cx)?;
            samples.push(between.ok_or(Error::Internal("two roots of a line are equal"))?);
        }
        samples.extend(roots.last().map(|(root, _)| root.interval()[1].ceil() + &one));
        let sign = |p: &Poly, x: &BigRational| {
            let value = p.specialize(&[(p.main_variable().unwrap_or(0), x.clone())], cx)?;
            Ok(value.leading_coefficient().cmp(&0.into()))
        };
        let signs = samples.iter().map(|x| polys.iter().map(|p| sign(p, x)).collect()).collect::<Result<_>>()?;
        Ok(Self { roots, signs })
    }

    pub(crate) fn cell_count(&self) -> usize {
        2 * self.roots.len() + 1
    }

    /// The sign of each polynomial on a cell.
    pub(crate) fn signs(&self, cell: usize) -> Vec<Ordering> {
        let mut signs = self.signs[cell / 2].clone();
        if cell % 2 == 1 {
            self.roots[cell / 2].1.iter().for_each(|&place| signs[place] = Ordering::Equal);
        }
        signs
    }
}

/// A set of real numbers, by the ends of its intervals.
pub(crate) struct Intervals {
    /// Rising.
    pub(crate) ends: Vec<Algebraic>,
    /// Whether the set holds each cell, numbered as on a [`Line`].
    pub(crate) inside: Vec<bool>,
}

impl Intervals {
    /// The numbers that satisfy two formulas in the same one variable; `None` if the second implies the first.
    pub(crate) fn of(formula: &Formula, assumed: &Formula, cx: &Context) -> Result<Option<Self>> {
        let mut polys = [formula.polynomials(), assumed.polynomials()].concat();
        polys.sort();
        polys.dedup();
        let line = Line::new(&polys, cx)?;
        let (mut truths, mut is_implied) = (Vec::new(), true);
        for signs in (0..line.cell_count()).map(|cell| line.signs(cell)) {
            let sign = |p: &Poly| signs[polys.partition_point(|own| own < p)];
            let holds = |formula: &Formula| formula.evaluate(|atom| Ok(atom.signs().contains(sign(atom.polynomial()))));
            let (is_true, is_assumed) = (holds(formula)?, holds(assumed)?);
            is_implied &= is_true || !is_assumed;
            truths.push(is_true && is_assumed);
        }
        let mut found = Self { ends: Vec::new(), inside: vec![truths[0]] };
        for ((root, _), around) in line.roots.into_iter().zip(truths.windows(3).step_by(2)) {
            if around[0] != around[1] || around[1] != around[2] {
                found.ends.push(root);
                found.inside.extend(&around[1..]);
            }
        }
        Ok((!is_implied).then_some(found))
    }

    /// The first and the last cell of each maximal interval.
    pub(crate) fn runs(&self) -> Vec<(usize, usize)> {
        let (mut runs, mut start) = (Vec::new(), 0);
        for run in self.inside.chunk_by(|a, b| a == b) {
            runs.extend(run[0].then_some((start, start + run.len() - 1)));
            start += run.len();
        }
        runs
    }
}

/// A real algebraic number in the terms in which it is printed.
pub(crate) struct Root {
    /// Irreducible, in the variable 0.
    pub(crate) minimal: Poly,
    /// Its place among the real roots of that, from 0, and their number.
    pub(crate) rank: (usize, usize),
    pub(crate) value: Coordinate,
    pub(crate) radical: Option<Radical>,
}

impl Root {
    pub(crate) fn of(number: &mut Algebraic, digits: usize, cx: &Context) -> Result<Self> {
        let own =
            number.to_rational(cx)?.map_or(number.polynomial().clone(), |x| Algebraic::from(x).polynomial().clone());
        for minimal in own.factor(cx)?.distinct() {
            let mut roots = ctd_real::roots(minimal, cx)?;
            let count = roots.len();
            for (place, root) in roots.iter_mut().enumerate() {
                if root.compare(number, cx)?.is_eq() {
                    let (value, radical) = (real_value(root, digits, cx)?, real_radical(minimal, place));
                    return Ok(Self {
                        minimal: minimal.clone(),
                        rank: (place, count),
                        value: (&value).into(),
                        radical,
                    });
                }
            }
        }
        Err(Error::Internal("a number is no root of its polynomial"))
    }
}
