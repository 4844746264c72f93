//! Tries several ways into a system, under rising bounds.
//!
//! The order in which equations are taken can change the time a thousandfold, and no rule foretells the best.
//! The bounds are on sizes rather than on time, so that the same way wins in every run.

use ctd_ideal::{Ideal, MonomialOrder, groebner_basis_within};
use ctd_poly::{Context, Piece, Poly, Result};

use crate::schedule::Schedule;
use crate::search::{Found, within_bounds};
use crate::{Branch, Chart, Search};

/// The bounds on terms, in multiples of the input's size, before a last attempt without any. Set on the
/// benchmark systems with their variables shuffled.
const BOUNDS: [usize; 3] = [1, 6, 36];
const SMALLEST_BOUND: usize = 300;
/// The work allowed to a Gröbner basis under the first bound, a few milliseconds. It grows as the bound squared.
const BASIS_WORK: u64 = 2_000_000;

impl Search {
    /// Partitions the part of `base` in which the relations hold.
    pub fn solve(&self, base: &Chart, relations: &Piece, cx: &Context) -> Result<Found> {
        let start = base.branch().with_piece(relations, cx)?;
        let given = relations.polynomials().chain(base.piece().polynomials());
        let unit = given.fold(SMALLEST_BOUND, |unit, p| unit.max(2 * Self::weight(p)));
        let multiples = BOUNDS.into_iter().filter(|_| relations.equations.len() > 1);
        let mut orders = vec![MonomialOrder::Grevlex];
        orders.extend(
            self.base_height.filter(|&(_, floor)| floor > 0).map(|(_, floor)| MonomialOrder::Blocks(vec![floor])),
        );
        // The equations of a swollen chart are poor generators.
        orders.retain(|_| base.piece().equations.iter().all(|t| Self::weight(t) <= SMALLEST_BOUND / 3));
        let mut starts: Vec<Branch> = Schedule::ALL.map(|schedule| start.clone().with_schedule(schedule)).into();
        for multiple in multiples.take_while(|multiple| self.terms.is_none_or(|limit| multiple * unit < limit)) {
            let (terms, mut next) = (multiple * unit, 0);
            while let Some(branch) = starts.get(next) {
                if let Some(found) = within_bounds(Self { terms: Some(terms), ..*self }.run([branch.clone()], cx))? {
                    return Ok(found);
                }
                tracing::debug!(terms, attempt = next, "outgrown");
                next += 1;
                if next > 1 {
                    continue;
                }
                // A Gröbner basis holds consequences of low degree that resultants would reach only by swelling.
                for order in std::mem::take(&mut orders) {
                    let Some(basis) = basis(base, relations, &order, multiple, cx)? else {
                        orders.push(order);
                        continue;
                    };
                    if order == MonomialOrder::Grevlex
                        && let Some(lexicographic) = lexicographic(&basis, cx)?
                    {
                        let equations = lexicographic.iter().map(|p| base.global(p)).collect();
                        return self.run(
                            [base.branch().with_piece(&Piece::new(equations, relations.inequations.clone()), cx)?],
                            cx,
                        );
                    }
                    starts
                        .insert(1, basis.iter().fold(start.clone(), |branch, p| branch.with_equation(&base.global(p))));
                }
            }
        }
        self.run([start], cx)
    }
}

/// The Gröbner basis of the equations of both, in the order of the chart, if it is within reach.
fn basis(
    base: &Chart,
    relations: &Piece,
    order: &MonomialOrder,
    multiple: usize,
    cx: &Context,
) -> Result<Option<Vec<Poly>>> {
    let equations: Vec<Poly> =
        base.piece().equations.iter().chain(&relations.equations).map(|p| base.local(p)).collect();
    groebner_basis_within(&equations, order, BASIS_WORK * (multiple as u64).pow(2), cx)
}

/// The lexicographic basis for a grevlex basis with finitely many zeros, which is triangular or nearly so.
fn lexicographic(basis: &[Poly], cx: &Context) -> Result<Option<Vec<Poly>>> {
    let Some(first) = basis.first() else { return Ok(None) };
    let variables = basis.iter().filter_map(Poly::main_variable).max().map_or(0, |v| v + 1);
    let ideal = Ideal::of_basis(first.field(), basis.to_vec());
    match ideal.dimension(variables, cx)? {
        None | Some(0) => ideal.basis_in(&MonomialOrder::Lex, cx).map(Some),
        Some(_) => Ok(None),
    }
}
