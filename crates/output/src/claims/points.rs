//! Checks a real answer without parameters or inequalities point by point,
//! against chains that are proven to hold the complex solutions.

use ctd_poly::{Context, Error, Piece, Result, System};
use ctd_real::Point;

use super::judge::{Finding, Judge};
use crate::body::Witness;
use crate::real::finite_chains;

/// The `claimed` chains must have the real solutions, and `number` of them. Fails as [`Error::Unsupported`] on
/// infinitely many complex solutions.
pub(super) fn wrong_solutions(claimed: &[Piece], number: u64, system: &System, judge: Judge) -> Finding {
    let (relations, variables, cx) = (system.relations(), system.ring().variable_count(), judge.cx);
    let chains = finite_chains(relations, variables, cx)?;
    if judge.compare(std::slice::from_ref(relations), &chains, "")?.is_some() {
        return Err(Error::Internal("the complex solutions failed their check"));
    }
    let fault = |reason: &str, missing: &[Piece], extra: &[Piece]| {
        Ok(Some(Witness { missing: missing.to_vec(), extra: extra.to_vec(), ..Witness::saying(reason) }))
    };
    let mut count = 0;
    for (place, chain) in chains.iter().enumerate() {
        let is_claimed = claimed.iter().any(|own| own.equations == chain.equations && own.inequations.is_empty());
        for mut point in points(chain, cx)? {
            if !is_claimed && !lies_in(&mut point, claimed, cx)? {
                return fault("a real solution lies on no chain", &chains[place..=place], &[]);
            }
            count += u64::from(!lies_in(&mut point, &chains[..place], cx)?);
        }
    }
    for (place, chain) in claimed.iter().enumerate() {
        if chains.iter().all(|own| own.equations != chain.equations) {
            for mut point in points(chain, cx)? {
                if !lies_in(&mut point, std::slice::from_ref(relations), cx)? {
                    return fault("a real point of a chain is no solution", &[], &claimed[place..=place]);
                }
            }
        }
    }
    if count == number {
        Ok(None)
    } else {
        fault(&format!("the number of real solutions is {count}, not {number}"), &[], &[])
    }
}

/// The real points of a chain that has an equation for each variable.
fn points(chain: &Piece, cx: &Context) -> Result<Vec<Point>> {
    let (mut kept, open) = (Vec::new(), [Piece::new(Vec::new(), chain.inequations.clone())]);
    for mut point in ctd_real::points(&chain.equations, cx)? {
        kept.extend(lies_in(&mut point, &open, cx)?.then_some(point));
    }
    Ok(kept)
}

fn lies_in(point: &mut Point, union: &[Piece], cx: &Context) -> Result<bool> {
    'union: for piece in union {
        let equations = piece.equations.iter().rev().map(|p| (p, true));
        for (p, vanishes) in equations.chain(piece.inequations.iter().map(|h| (h, false))) {
            if point.sign_of(p, cx)?.is_eq() != vanishes {
                continue 'union;
            }
        }
        return Ok(true);
    }
    Ok(false)
}
