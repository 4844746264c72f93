//! One evaluation modulo a prime, which proves most polynomials regular.
//!
//! The free variables take fixed values modulo a prime. If every initial stays invertible, the chain becomes a
//! tower of monic equations, and the iterated resultant of `p` specializes to the norm of its image, up to a
//! unit. So an invertible image proves `p` regular, and a non-zero image proves it outside the saturated ideal.
//! A zero image proves nothing.

use std::borrow::Borrow;
use std::ops::Range;

use ctd_poly::internal::{Builder, Modulus, Random};
use ctd_poly::{Context, Field, Int, Poly, Result, Var};

use crate::RegularChain;
use crate::tower::{Element, Obstacle, Tower};

pub(crate) const PRIME: Modulus = Modulus::new((1 << 62) - 57);
/// Products in a tower take quadratic time: beyond this dimension, exact resultants decide.
pub(crate) const LARGEST_TOWER: usize = 1500;

/// The tower up to one equation, and the value of that equation's main variable in it.
pub(crate) struct Image {
    variable: Var,
    pub(crate) tower: Tower,
    value: Element,
}

/// What the image of a polynomial shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Evidence {
    Regular,
    /// The image is 0, which suggests but does not prove that the polynomial is.
    Vanishes,
    Unknown,
}

impl RegularChain {
    pub(crate) fn evidence(&self, p: &Poly, cx: &Context) -> Result<Evidence> {
        if self.is_free(p) {
            return Ok(if p.is_zero() { Evidence::Vanishes } else { Evidence::Regular });
        }
        Ok(match self.image(p, cx)? {
            Some((_, image)) if image.is_empty() => Evidence::Vanishes,
            Some((tower, image)) if tower.check_unit(&image).is_ok() => Evidence::Regular,
            _ => Evidence::Unknown,
        })
    }

    /// Whether the image proves that `p` is outside the saturated ideal.
    #[doc(hidden)]
    pub fn is_seen_nonzero(&self, p: &Poly, cx: &Context) -> Result<bool> {
        Ok(self.image(p, cx)?.is_some_and(|(_, image)| !image.is_empty()))
    }

    fn image(&self, p: &Poly, cx: &Context) -> Result<Option<(Tower, Element)>> {
        let levels = &self.levels[..p.main_variable().map_or(0, |v| self.height_below(v + 1))];
        let (mut tower, mut images) =
            (&Tower::new(p.field().modulus().unwrap_or(PRIME)), Vec::with_capacity(levels.len()));
        for level in levels {
            if level.image.get().is_none() {
                let fits = tower.dimension() * level.degree as usize <= LARGEST_TOWER;
                let equation = if fits { monic(&level.poly, tower, &images, cx)?.ok() } else { None };
                level.image.get_or_init(|| equation.map(|equation| Image::new(tower, level.variable, equation)));
            }
            let Some(Some(image)) = level.image.get() else { return Ok(None) };
            tower = &image.tower;
            images.push(image);
        }
        Ok(Some((tower.clone(), evaluate(p, tower, &images, cx)?)))
    }
}

impl Image {
    pub(crate) fn new(below: &Tower, variable: Var, equation: Vec<Element>) -> Self {
        let (tower, value) = below.adjoin(variable, equation);
        Self { variable, tower, value }
    }
}

/// The coefficients of the monic image of `p` in its main variable, without the leading 1.
pub(crate) fn monic(
    p: &Poly,
    tower: &Tower,
    below: &[impl Borrow<Image>],
    cx: &Context,
) -> Result<Result<Vec<Element>, Obstacle>> {
    let mut equation = vec![Vec::new(); p.main_degree() as usize + 1];
    for (exponent, coefficient) in p.coefficients(p.main_variable().unwrap_or(0)) {
        equation[exponent as usize] = evaluate(&coefficient, tower, below, cx)?;
    }
    let scale = tower.inverse(&equation.pop().unwrap_or_default());
    Ok(scale.map(|scale| equation.iter().map(|c| tower.mul(c, &scale)).collect()))
}

/// The image of `p`, given those of the main variables, smallest first.
pub(crate) fn evaluate(p: &Poly, tower: &Tower, images: &[impl Borrow<Image>], cx: &Context) -> Result<Element> {
    let (m, variables) = (tower.modulus, p.main_variable().map_or(0, |v| v + 1));
    let (mut scalars, mut algebraic, mut degree) = (vec![None; variables], Vec::new(), 0);
    for (v, own_degree) in p.degrees() {
        let place = images.binary_search_by_key(&v, |image| image.borrow().variable).ok();
        match place.map(|i| &images[i].borrow().value[..]) {
            None => scalars[v] = Some(Random::new(v as u64).below(m.get())),
            Some(value @ ([] | [_])) => scalars[v] = Some(value.first().copied().unwrap_or(0)),
            Some(value) => {
                algebraic.push((v, value));
                degree = degree.max(own_degree);
            }
        }
    }
    let scalar_part = |term: ctd_poly::Term<'_>| {
        let powers =
            term.exponents().filter_map(|(v, e)| Some(if e == 1 { scalars[v]? } else { m.pow(scalars[v]?, e.into()) }));
        powers.fold(term.coefficient().residue(m), |product, power| m.mul(product, power))
    };
    if algebraic.is_empty() {
        let sum = p.terms().fold(0, |sum, term| m.add(sum, scalar_part(term)));
        return Ok(if sum == 0 { Vec::new() } else { vec![sum] });
    }
    let mut rest = Builder::new(Field::of_prime(m), variables, degree);
    for term in p.terms() {
        rest.push(algebraic.iter().map(|&(v, _)| (v, term.exponent(v))), Int::from(scalar_part(term)));
    }
    let rest = rest.finish();
    horner(&rest, 0..rest.term_count(), &algebraic, tower, cx)
}

/// The sum of some terms of `p`, counting only the variables that have `values`, which come smallest first.
fn horner(p: &Poly, terms: Range<usize>, values: &[(Var, &[u64])], tower: &Tower, cx: &Context) -> Result<Element> {
    let Some((&(v, value), lower)) = values.split_last() else {
        return Ok(terms.map(|i| p.term(i).coefficient().residue(tower.modulus)).collect());
    };
    let (mut sum, mut start) = (Vec::new(), terms.start);
    while start < terms.end {
        if !lower.is_empty() {
            cx.check()?;
        }
        let exponent = p.term(start).exponent(v);
        let end = (start..terms.end).find(|&i| p.term(i).exponent(v) != exponent).unwrap_or(terms.end);
        tower.add_scaled(&mut sum, &horner(p, start..end, lower, tower, cx)?, 1);
        match exponent - if end < terms.end { p.term(end).exponent(v) } else { 0 } {
            0 => {}
            1 => sum = tower.mul(&sum, value),
            gap => sum = tower.mul(&sum, &tower.pow(value, gap)),
        }
        start = end;
    }
    Ok(sum)
}
