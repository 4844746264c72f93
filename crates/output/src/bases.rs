//! Gröbner bases with parameters, in the order of their terms.

use ctd_ideal::MonomialOrder;
use ctd_poly::{Poly, Term, Var};

/// The order on the unknowns `floor..top`, with ties broken by the parameters.
pub(crate) fn order(lex: bool, floor: Var, top: Var) -> MonomialOrder {
    MonomialOrder::Blocks(if lex { (floor..top).collect() } else { vec![floor] })
}

/// By rising leading monomial, and over the rationals with positive leading coefficients.
pub(crate) fn arranged(basis: Vec<Poly>, order: &MonomialOrder) -> Vec<Poly> {
    let mut led: Vec<(Term, &Poly)> = basis.iter().filter_map(|g| Some((order.leading_term(g)?, g))).collect();
    led.sort_by(|a, b| order.compare(a.0, b.0));
    led.into_iter().map(|(lead, g)| if lead.coefficient().is_negative() { -g } else { g.clone() }).collect()
}

/// The terms, the leading one first.
pub(crate) fn falling<'a>(p: &'a Poly, order: &MonomialOrder) -> Vec<Term<'a>> {
    let mut terms: Vec<Term> = p.terms().collect();
    terms.sort_by(|&a, &b| order.compare(b, a));
    terms
}
