//! Two equations in `y > z` that are quadratic in `y`, by the subresultants of their minors.
//!
//! Let `A`, `B` and `C` be the minors of their coefficients in `y`, so that `A*y + B` is in the ideal and the resultant
//! is `B^2 - A*C`. At a value where the two leading coefficients have no common root, the gcd `G` of `A` and `B`
//! divides `C` too. Above a root of `G` the two equations are proportional, and two solutions share their `z`. The
//! others are the zeros of `A/G*y + B/G` and of the resultant over `G^2`, and these are a regular chain. The cofactors
//! of a subresultant give `A/G` and `B/G` without a division. So a case is a degree of the resultant and one of `G`, and
//! the long hypersurface on which `G` is not 1 is never decomposed.

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result, Var};
use ctd_reschain::internal::Remainders;

use super::tree::Tree;
use crate::cells::{Cell, Cells};
use crate::problem::Problem;
use crate::region::zeros;
use crate::strata::{Descent, Method};

struct Pair<'a> {
    tree: &'a Tree<'a>,
    y: Var,
    /// A combination of the two whose leading coefficient is in the parameters alone.
    monic: Poly,
}

/// A polynomial of a remainder sequence, and its multiples of the first two.
type Combination = [Poly; 3];

fn refusal() -> Error {
    Error::Unsupported("the system is not two quadratic equations".into())
}

/// Fails as unsupported unless two such equations are left once the unknowns that are given outright are put in.
pub(super) fn cells(problem: Problem<'_>, cx: &Context) -> Result<Cells> {
    let tree = Tree::new(problem, 2, cx)?;
    let (&[y, z], [f, g]) = (&tree.unknowns[..], &tree.equations[..]) else { return Err(refusal()) };
    if f.degree(y) != 2 || g.degree(y) != 2 {
        return Err(refusal());
    }
    let [f2, g2] = [f, g].map(|p| p.coefficient(y, 2));
    let Some([_, u, v]) = sequence(&f2, &g2, z, cx)?.into_iter().find(|[p, ..]| !p.is_zero() && p.degree(z) == 0)
    else {
        return Err(refusal());
    };
    let monic = &u.mul(f, cx)? + &v.mul(g, cx)?;
    let minor = |i, j| {
        Ok(&f.coefficient(y, i).mul(&g.coefficient(y, j), cx)? - &f.coefficient(y, j).mul(&g.coefficient(y, i), cx)?)
    };
    let [a, b, c]: [Result<Poly>; 3] = [minor(2, 1), minor(2, 0), minor(1, 0)];
    let (a, b, c, lead) = (a?, b?, c?, monic.initial());
    let resultant = &b.mul(&b, cx)? - &a.mul(&c, cx)?;

    let pair = Pair { tree: &tree, y, monic };
    let degrees = tree.degrees(&resultant, Piece::new(Vec::new(), vec![lead.clone()]), cx)?;
    let cases =
        |(region, resultant): (Piece, Poly), cx: &Context| pair.by_gcd(region, &resultant, [a.clone(), b.clone()], cx);
    let mut cells = Cells::whole(cx.stage("subresultants", || cx.map(degrees, cases))?.concat());
    let rest = [zeros(&lead)];
    cells.extend(Descent::default().cells(
        Method::Chains,
        Problem { within: Some(&rest), depth: None, watch: None, ..problem },
        cx,
    )?);
    Ok(cells)
}

/// The [`Remainders`] in `z` of two polynomials, from these two down to a 0.
fn sequence(p: &Poly, q: &Poly, z: Var, cx: &Context) -> Result<Vec<Combination>> {
    let (one, zero) = (Poly::one(p.field()), Poly::zero(p.field()));
    let mut all = vec![[p.clone(), one.clone(), zero.clone()], [q.clone(), zero, one]];
    all.sort_by_key(|[p, ..]| std::cmp::Reverse(p.degree(z)));
    let mut rows = Remainders::new(all[0].clone(), all[1].clone(), z);
    while !rows.current()[0].is_zero() {
        rows.advance(cx)?;
        all.push(rows.current().clone());
    }
    Ok(all)
}

impl Pair<'_> {
    /// The cells of a region on which the resultant keeps its degree, by the degree of the gcd of the two `minors`.
    fn by_gcd(&self, region: Piece, resultant: &Poly, minors: [Poly; 2], cx: &Context) -> Result<Vec<Cell>> {
        let (z, mut cells) = (self.tree.z, Vec::new());
        let high = usize::from(minors[0].is_zero() || minors[1].degree(z) > minors[0].degree(z));
        let (p, q) = (&minors[high], &minors[1 - high]);
        if p.is_zero() {
            return Ok(self.tree.cell(&region, vec![vec![self.monic.clone()]], cx)?.into_iter().collect());
        }
        let [mut rest, lower] = self.tree.sides(&region, p, cx)?;
        let candidates = if rest.is_some() { self.tree.candidates(p, q, cx)? } else { Vec::new() };
        let remainders = if candidates.is_empty() { Vec::new() } else { sequence(&minors[0], &minors[1], z, cx)? };
        for gcd in candidates.iter().map(Some).chain([None]) {
            let degree = gcd.unwrap_or(p).degree(z);
            // The square of the gcd divides the resultant.
            let Some(region) = rest.take().filter(|_| resultant.is_zero() || 2 * degree <= resultant.degree(z)) else {
                break;
            };
            let (own, quotients) = match gcd {
                None => (Some(region), minors.clone().map(|minor| minor.coefficient(z, degree))),
                Some(gcd) => {
                    let [off, on] = self.tree.sides(&region, gcd, cx)?;
                    let place = remainders.iter().rposition(|[s, ..]| !s.is_zero() && s.degree(z) == degree);
                    let [_, u, v] = place
                        .and_then(|place| remainders.get(place + 1))
                        .ok_or(Error::Internal("a gcd has no cofactors"))?;
                    rest = on;
                    (off, if degree == 0 { minors.clone() } else { [-v, u.clone()] })
                }
            };
            if let Some(own) = own {
                cells.extend(self.tree.cell(&own, self.chains(resultant, gcd.unwrap_or(p), quotients, cx)?, cx)?);
            }
        }
        if let Some(region) = lower {
            let mut shorter = minors.clone();
            shorter[high] = self.tree.truncated(p, p.degree(z))?;
            cells.extend(ctd_poly::internal::deep(|| self.by_gcd(region, resultant, shorter, cx))?);
        }
        Ok(cells)
    }

    /// The chains where this is the gcd of the minors, and `a` and `b` are the same multiple of their quotients by it.
    fn chains(&self, resultant: &Poly, gcd: &Poly, [a, b]: [Poly; 2], cx: &Context) -> Result<Vec<Vec<Poly>>> {
        let (y, degree) = (self.y, gcd.degree(self.tree.z));
        let line = &a.mul(&Poly::variable(a.field(), y), cx)? + &b;
        let mut chains = Vec::new();
        if resultant.is_zero() {
            chains.push(vec![line]);
        } else if degree == 0 && resultant.degree(self.tree.z) > 0 {
            chains.push(vec![line, resultant.clone()]);
        } else if resultant.degree(self.tree.z) > 2 * degree {
            let whole = self.monic.substitute_fraction(y, &-&b, &a, cx)?;
            chains.push(vec![line, self.tree.truncated(&whole, resultant.degree(self.tree.z) - 2 * degree + 1)?]);
        }
        chains.extend((degree > 0).then(|| vec![self.monic.clone(), gcd.clone()]));
        Ok(chains)
    }
}
