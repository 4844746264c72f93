//! The signs that a polynomial can have, as far as those of its terms show.

use ctd_formula::Signs;
use ctd_poly::{Poly, Var};

/// A set with all signs of `p` where each variable has one of its own.
pub fn signs_by_terms(p: &Poly, of_variable: impl Fn(Var) -> Signs) -> Signs {
    let mut sum = Signs::ZERO;
    for term in p.terms() {
        let first = if term.coefficient().is_negative() { Signs::NEGATIVE } else { Signs::POSITIVE };
        sum = plus(sum, term.exponents().fold(first, |product, (v, e)| product * power(of_variable(v), e)));
        if sum == Signs::ANY {
            break;
        }
    }
    sum
}

/// The signs of a positive power.
pub(crate) fn power(signs: Signs, exponent: u32) -> Signs {
    if exponent % 2 == 1 { signs } else { (signs | -signs) & Signs::NONNEGATIVE }
}

fn plus(a: Signs, b: Signs) -> Signs {
    let sides = (a | b) & Signs::NONZERO;
    if a & -b & Signs::NONZERO != Signs::NONE { Signs::ANY } else { sides | a & b & Signs::ZERO }
}
