//! Gröbner bases with parameters, in the order of their terms.

use ctd_ideal::MonomialOrder;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result, Term, Var};

/// A monomial order on the unknowns.
#[derive(Clone, Copy)]
pub(crate) struct TermOrder {
    pub(crate) lex: bool,
    /// The least unknown: the variables below it are the parameters.
    pub(crate) floor: Var,
}

impl TermOrder {
    /// The same order on all variables, with ties broken by the parameters.
    pub(crate) fn whole(self) -> MonomialOrder {
        if self.lex { MonomialOrder::Lex } else { MonomialOrder::Blocks(vec![self.floor]) }
    }

    /// The terms with each monomial in the unknowns, the leading one first.
    pub(crate) fn groups(self, p: &Poly) -> Vec<Vec<Term<'_>>> {
        let (mut groups, mut last) = (Vec::<Vec<Term>>::new(), Vec::new());
        // The unknowns are the greatest variables, so these terms are next to each other.
        for term in p.terms() {
            let monomial = || term.exponents().filter(|&(v, _)| v >= self.floor);
            match groups.last_mut().filter(|_| monomial().eq(last.iter().copied())) {
                Some(group) => group.push(term),
                None => {
                    last = monomial().collect();
                    groups.push(vec![term]);
                }
            }
        }
        let order = self.whole();
        groups.sort_by(|a, b| order.compare(b[0], a[0]));
        groups
    }

    /// By rising leading monomial, each with a first coefficient that is positive, or 1 over a prime field.
    pub(crate) fn arranged(self, basis: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
        let mut led: Vec<(Term, &Poly)> = basis.iter().filter_map(|g| Some((self.groups(g).first()?[0], g))).collect();
        let order = self.whole();
        led.sort_by(|a, b| order.compare(a.0, b.0));
        let scaled = |(lead, g): (Term, &Poly)| match g.field().characteristic() {
            0 => Ok(if lead.coefficient().is_negative() { -g } else { g.clone() }),
            _ => g.divide_exactly(&Poly::constant(g.field(), lead.coefficient().clone()), cx),
        };
        led.into_iter().map(scaled).collect()
    }
}
