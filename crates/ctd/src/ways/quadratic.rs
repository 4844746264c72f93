//! Two equations in `y > z` that are quadratic in `y`, by the subresultants of their minors.
//!
//! Let `A`, `B` and `C` be the minors of their coefficients in `y`, so that `A*y + B` is in the ideal and the resultant
//! is `B^2 - A*C`. At a value where the two leading coefficients have no common root, the gcd `G` of `A` and `B`
//! divides `C` too. Above a root of `G` the two equations are proportional, and two solutions share their `z`. The
//! others are the zeros of `A/G*y + B/G` and of the resultant over `G^2`, and these are a regular chain. The cofactors
//! of a subresultant give `A/G` and `B/G` without a division. So a case is a degree of the resultant and one of `G`, and
//! the long hypersurface on which `G` is not 1 is never decomposed.

use ctd_constructible::internal::has_point;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result, Var};
use ctd_reschain::{RegularChain, RegularSystem};

use crate::cells::{Above, Cell, Cells};
use crate::problem::Problem;
use crate::region::{Region, tidy, zeros};
use crate::strata::{Descent, Method};

struct Pair<'a> {
    problem: Problem<'a>,
    y: Var,
    z: Var,
    /// The equations that give the other unknowns.
    solved: Vec<Poly>,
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
    let (mut equations, mut solved) = (problem.system.relations().equations.clone(), Vec::new());
    let is_solved =
        |p: &Poly| p.main_variable() >= Some(problem.floor()) && p.main_degree() == 1 && p.initial().is_constant();
    while let Some(place) = equations.iter().position(is_solved) {
        let own = equations.remove(place);
        equations = equations.iter().map(|p| p.sparse_remainder(&own, cx)).collect::<Result<_>>()?;
        solved.push(own);
    }
    let unknowns = problem.floor()..problem.system.ring().variable_count();
    let left: Vec<Var> = unknowns.filter(|&v| solved.iter().all(|p| p.main_variable() != Some(v))).collect();
    let (&[z, y], [f, g]) = (&left[..], &equations[..]) else { return Err(refusal()) };
    if f.degree(y) != 2 || g.degree(y) != 2 || !problem.system.relations().inequations.is_empty() {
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

    let pair = Pair { problem, y, z, solved, monic };
    let degrees = pair.degrees(&resultant, Piece::new(Vec::new(), vec![lead.clone()]), cx)?;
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

/// Collins's subresultant sequence in `z` of two polynomials that are not 0, from these two down to a 0.
///
/// The one after an element of degree `k` is the subresultant of index `k - 1`, and its multiples are determinants too.
fn sequence(p: &Poly, q: &Poly, z: Var, cx: &Context) -> Result<Vec<Combination>> {
    let (one, zero) = (Poly::one(p.field()), Poly::zero(p.field()));
    let mut all = vec![[p.clone(), one.clone(), zero.clone()], [q.clone(), zero, one.clone()]];
    all.sort_by_key(|[p, ..]| std::cmp::Reverse(p.degree(z)));
    let (mut lead, mut principal) = (one.clone(), one);
    while let [.., previous, current] = &all[..]
        && !current[0].is_zero()
    {
        let (gap, pivot) =
            (previous[0].degree(z) - current[0].degree(z), current[0].coefficient(z, current[0].degree(z)));
        let (quotient, scale) = (previous[0].pseudo_divide(&current[0], z, cx)?.0, pivot.pow(gap + 1, cx)?);
        let divisor = lead.mul(&principal.pow(gap, cx)?, cx)?;
        let next = cx.map(0..3, |i, cx| {
            (&previous[i].mul(&scale, cx)? - &quotient.mul(&current[i], cx)?).divide_exactly(&divisor, cx)
        })?;
        all.push(next.try_into().map_err(|_| Error::Internal("a combination lost a part"))?);
        if gap > 0 {
            principal = pivot.pow(gap, cx)?.divide_exactly(&principal.pow(gap - 1, cx)?, cx)?;
        }
        lead = pivot;
    }
    Ok(all)
}

impl Pair<'_> {
    /// The region, unless it is proven empty.
    fn possible(&self, region: &Piece, cx: &Context) -> Result<Option<Piece>> {
        let Some(region) = tidy(region, cx)? else { return Ok(None) };
        let patience = self.problem.patience(cx).unwrap_or(u64::MAX);
        Ok((cx.attempt(patience, |cx| has_point(&region, cx))? != Some(false)).then_some(region))
    }

    /// The parts of a region where `c` does not vanish, and where it does.
    fn sides(&self, region: &Piece, c: &Poly, cx: &Context) -> Result<[Option<Piece>; 2]> {
        let off = region.meet(&Piece::new(Vec::new(), vec![c.clone()]));
        Ok([self.possible(&off, cx)?, self.possible(&region.meet(&zeros(c)), cx)?])
    }

    /// `p` without its powers of `z` from `length` on.
    fn truncated(&self, p: &Poly, length: u32) -> Result<Poly> {
        let dense = p.to_dense(self.z)?;
        Ok(Poly::from_dense(p.field(), self.z, &dense[..dense.len().min(length as usize)]))
    }

    /// A partition of a region by the degree of `p`, each part with `p` up to that degree.
    fn degrees(&self, p: &Poly, region: Piece, cx: &Context) -> Result<Vec<(Piece, Poly)>> {
        let (mut parts, mut rest, mut p) = (Vec::new(), Some(region), p.clone());
        while let Some(region) = rest.take() {
            if p.is_zero() {
                parts.push((region, p));
                break;
            }
            let [off, on] = self.sides(&region, &p.coefficient(self.z, p.degree(self.z)), cx)?;
            parts.extend(off.map(|off| (off, p.clone())));
            (rest, p) = (on, self.truncated(&p, p.degree(self.z))?);
        }
        Ok(parts)
    }

    /// The cells of a region on which the resultant keeps its degree, by the degree of the gcd of the two `minors`.
    fn by_gcd(&self, region: Piece, resultant: &Poly, minors: [Poly; 2], cx: &Context) -> Result<Vec<Cell>> {
        let (z, mut cells) = (self.z, Vec::new());
        let high = usize::from(minors[0].is_zero() || minors[1].degree(z) > minors[0].degree(z));
        let (p, q) = (&minors[high], &minors[1 - high]);
        if p.is_zero() {
            return Ok(self.cell(&region, vec![vec![self.monic.clone()]], cx)?.into_iter().collect());
        }
        let [mut rest, lower] = self.sides(&region, &p.coefficient(z, p.degree(z)), cx)?;
        // Each candidate is the gcd where its principal coefficient is the first that does not vanish.
        let mut candidates = Vec::new();
        if rest.is_some() && !q.is_zero() && p.degree(z) > 0 {
            candidates.extend(if q.degree(z) > 0 { p.subresultants(q, z, cx)?.regular().to_vec() } else { Vec::new() });
            candidates.extend((q.degree(z) < p.degree(z)).then(|| q.clone()));
        }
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
                    let [off, on] = self.sides(&region, &gcd.coefficient(z, degree), cx)?;
                    let place = remainders.iter().rposition(|[s, ..]| !s.is_zero() && s.degree(z) == degree);
                    let [_, u, v] = place
                        .and_then(|place| remainders.get(place + 1))
                        .ok_or(Error::Internal("a gcd has no cofactors"))?;
                    rest = on;
                    (off, if degree == 0 { minors.clone() } else { [-v, u.clone()] })
                }
            };
            if let Some(own) = own {
                cells.extend(self.cell(&own, self.chains(resultant, gcd.unwrap_or(p), quotients, cx)?, cx)?);
            }
        }
        if let Some(region) = lower {
            let mut shorter = minors.clone();
            shorter[high] = self.truncated(p, p.degree(z))?;
            cells.extend(ctd_poly::internal::deep(|| self.by_gcd(region, resultant, shorter, cx))?);
        }
        Ok(cells)
    }

    /// The chains where this is the gcd of the minors, and `a` and `b` are the same multiple of their quotients by it.
    fn chains(&self, resultant: &Poly, gcd: &Poly, [a, b]: [Poly; 2], cx: &Context) -> Result<Vec<Vec<Poly>>> {
        let (y, degree) = (self.y, gcd.degree(self.z));
        let line = &a.mul(&Poly::variable(a.field(), y), cx)? + &b;
        let mut chains = Vec::new();
        if resultant.is_zero() {
            chains.push(vec![line]);
        } else if degree == 0 && resultant.degree(self.z) > 0 {
            chains.push(vec![line, resultant.clone()]);
        } else if resultant.degree(self.z) > 2 * degree {
            let whole = self.monic.substitute_fraction(y, &-&b, &a, cx)?;
            chains.push(vec![line, self.truncated(&whole, resultant.degree(self.z) - 2 * degree + 1)?]);
        }
        chains.extend((degree > 0).then(|| vec![self.monic.clone(), gcd.clone()]));
        Ok(chains)
    }

    /// `None` if the region is empty, as it is if one of these is a regular chain nowhere.
    fn cell(&self, region: &Piece, chains: Vec<Vec<Poly>>, cx: &Context) -> Result<Option<Cell>> {
        let mut systems = Vec::new();
        for chain in chains {
            let ranks =
                chain.iter().map(Poly::main_variable).eq([Some(self.y), Some(self.z)].into_iter().take(chain.len()));
            let own =
                chain.iter().filter(|_| ranks).map(|t| self.problem.primitive(t, cx)).collect::<Result<Vec<_>>>()?;
            let equations = own.into_iter().chain(self.solved.iter().map(Poly::normalized));
            match RegularChain::new(equations, cx).and_then(|chain| RegularSystem::new(chain, &[], cx)) {
                Ok(system) if ranks => systems.push(system),
                Ok(_) | Err(Error::Invalid(_)) => return Ok(None),
                Err(error) => return Err(error),
            }
        }
        let region = Region::of_conditions(std::slice::from_ref(region), self.problem.patience(cx), cx)?;
        Ok(Some(Cell { region, above: Above::Chains(systems) }))
    }
}
