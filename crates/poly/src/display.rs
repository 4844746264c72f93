//! Prints a polynomial.

use std::fmt;

use crate::{Poly, Ring, Var};

impl Ring {
    /// The polynomial with explicit `*` and `^`, as [`parse`](Self::parse) reads it.
    ///
    /// Over a prime field, each coefficient is shown as the integer of least absolute value.
    pub fn display<'a>(&'a self, p: &'a Poly) -> impl fmt::Display + 'a {
        Shown(self, p)
    }
}

struct Shown<'a>(&'a Ring, &'a Poly);

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_poly(f, self.1, |f, v| f.write_str(self.0.name(v)))
    }
}

impl fmt::Debug for Poly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_poly(f, self, |f, v| write!(f, "v{v}"))
    }
}

fn write_poly(
    f: &mut fmt::Formatter<'_>,
    p: &Poly,
    name: impl Fn(&mut fmt::Formatter<'_>, Var) -> fmt::Result,
) -> fmt::Result {
    if p.is_undefined() {
        return f.write_str("undefined");
    }
    if p.is_zero() {
        return f.write_str("0");
    }
    let mut powers = Vec::new();
    for (place, term) in p.terms().enumerate() {
        let coefficient = p.field().balanced(term.coefficient());
        f.write_str([["", "-"], [" + ", " - "]][place.min(1)][usize::from(coefficient.is_negative())])?;
        powers.extend(term.exponents());
        let (magnitude, mut separator) = (coefficient.abs(), "");
        if powers.is_empty() || !magnitude.is_one() {
            write!(f, "{magnitude}")?;
            separator = "*";
        }
        while let Some((v, exponent)) = powers.pop() {
            f.write_str(std::mem::replace(&mut separator, "*"))?;
            name(f, v)?;
            if exponent > 1 {
                write!(f, "^{exponent}")?;
            }
        }
    }
    Ok(())
}
