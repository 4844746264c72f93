//! Between a [`Poly`] in one variable and its list of coefficients.

use crate::builder::Builder;
use crate::modulus::Modulus;
use crate::{Field, Int, Poly, Var};

/// The coefficients of a polynomial in one variable, lowest first.
pub(crate) fn to_scalars(f: &Poly, x: Var) -> Vec<Int> {
    let mut scalars = vec![Int::ZERO; f.degree(x) as usize + 1];
    f.terms().for_each(|term| scalars[term.exponent(x) as usize] = term.coefficient().clone());
    scalars
}

pub(crate) fn from_scalars(field: Field, x: Var, scalars: Vec<impl Into<Int>>) -> Poly {
    let mut builder = Builder::new(field, x + 1, scalars.len() as u32);
    let terms = scalars.into_iter().map(Into::<Int>::into).enumerate().rev().filter(|(_, c)| !c.is_zero());
    terms.for_each(|(exponent, c)| builder.push([(x, exponent as u32)], c));
    builder.finish()
}

pub(crate) fn residues(scalars: &[Int], prime: Modulus) -> Vec<u64> {
    scalars.iter().map(|c| c.residue(prime)).collect()
}
