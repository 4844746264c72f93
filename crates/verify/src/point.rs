//! A short search for a point with coordinates in the field.

use ctd_ideal::{MonomialOrder, groebner_basis};
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Piece, Poly, Result, Ring, Var};

/// The values tried for a variable that no equation binds.
const SMALL_VALUES: [i8; 9] = [0, 1, -1, 2, -2, 3, -3, 4, 5];
/// How many of them have powers that do not grow.
const BOUNDED_VALUES: usize = 3;
/// The coordinates tried beyond one for each variable, enough to try every small value of two free variables.
const RETRIES: usize = 200;
/// The work allowed for making equations triangular: some tens of milliseconds.
const BASIS_WORK: u64 = 50_000_000;
/// Above this degree no root is sought and only the bounded values are tried, so that coordinates stay short.
const MAX_DEGREE: u32 = 1 << 8;
/// No coordinate is longer than this.
const MAX_BITS: u64 = 1 << 12;

/// A point of the piece, greatest variable first. `None` proves nothing.
pub(crate) fn rational_point(piece: &Piece, ring: &Ring, cx: &Context) -> Result<Option<Vec<BigRational>>> {
    let mut relations = piece.clone();
    let mut variables: Vec<_> = piece.equations.iter().map(Poly::main_variable).collect();
    variables.sort_unstable();
    if variables.windows(2).any(|pair| pair[0] == pair[1]) {
        relations.equations.extend(lexicographic_basis(&piece.equations, cx)?.unwrap_or_default());
    }
    let mut pending = vec![Vec::new()];
    for _ in 0..=ring.variable_count() + RETRIES {
        cx.check()?;
        let Some(start) = pending.pop() else { break };
        if start.len() == ring.variable_count() {
            return Ok(piece.contains(&start, cx)?.then(|| start.into_iter().rev().collect()));
        }
        let longer = |value| start.iter().cloned().chain([value]).collect();
        pending.extend(next_values(&relations, &start, cx)?.into_iter().rev().map(longer));
    }
    Ok(None)
}

/// The lexicographic basis, if it is quick to find.
pub(crate) fn lexicographic_basis(equations: &[Poly], cx: &Context) -> Result<Option<Vec<Poly>>> {
    cx.attempt(BASIS_WORK, |cx| groebner_basis(equations, &MonomialOrder::Lex, cx))
}

/// Values of the next variable that satisfy its relations, given those of the smaller ones.
fn next_values(piece: &Piece, start: &[BigRational], cx: &Context) -> Result<Vec<BigRational>> {
    let v = start.len();
    let at_start = |polys: &[Poly]| -> Result<Vec<Poly>> {
        let values = |p: &Poly| p.degrees().filter_map(|(w, _)| Some((w, start.get(w)?.clone()))).collect::<Vec<_>>();
        polys.iter().filter(|p| p.main_variable() == Some(v)).map(|p| p.specialize(&values(p), cx)).collect()
    };
    let line = Piece::new(at_start(&piece.equations)?, at_start(&piece.inequations)?);
    let mut candidates: Vec<_> = SMALL_VALUES.map(|n| BigRational::from_integer(n.into())).into();
    let degree = piece.polynomials().map(|p| p.degree(v)).max().unwrap_or(0);
    if degree > MAX_DEGREE {
        candidates.truncate(BOUNDED_VALUES);
    } else if let Some(p) = line.equations.iter().filter(|p| !p.is_zero()).min() {
        let small = std::mem::replace(&mut candidates, roots(p, v, cx)?);
        candidates.extend(small.into_iter().filter(|_| p.main_degree() > 1));
    }
    // Over a prime field, each residue is tried once.
    let prime = piece.polynomials().next().map_or(0, |p| p.field().characteristic());
    let residue = |x: &BigRational| if prime == 0 { x.clone() } else { ((x.numer() % prime + prime) % prime).into() };
    let (line, mut values) = (line.map(|p| Ok(p.rename(|_| 0)))?, Vec::new());
    for value in candidates {
        if values.iter().all(|x| residue(x) != residue(&value)) && line.contains(std::slice::from_ref(&value), cx)? {
            values.push(value);
        }
    }
    Ok(values)
}

/// The short roots in the field of a polynomial in `v` alone.
fn roots(p: &Poly, v: Var, cx: &Context) -> Result<Vec<BigRational>> {
    let found = p.split(cx)?;
    let linear = found.distinct().filter(|f| f.degree(v) == 1 && f.coefficient_bits() < MAX_BITS);
    let coefficient = |f: &Poly, exponent| f.coefficient(v, exponent).leading_coefficient().to_bigint();
    Ok(linear.map(|f| BigRational::new(coefficient(&-f, 0), coefficient(f, 1))).collect())
}
