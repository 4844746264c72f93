//! Whether a piece has a point. One is usually found long before the piece could be decomposed.

use ctd_poly::internal::prelude::*;
use ctd_poly::internal::{Random, WORD_FIELD, variables_of};
use ctd_poly::{BigInt, BigRational, Context, Error, Field, Piece, Poly, Result, Var};
use ctd_reschain::internal::{Branch, Chart, Search, check_field};

/// Points with small coordinates that are tried, where very special values tend to lie.
const SMALL_POINTS: usize = 40;
const SMALL_VALUES: [i64; 8] = [0, 0, 0, 1, 1, -1, 2, -2];
/// Slices of each kind that are tried.
const SLICES: u64 = 3;
/// The values of a slice over the rationals are up to this.
const SLICE_VALUES: u64 = 12;
const PRIME: u64 = (1 << 31) - 1;
/// Each way gets this share of a turn.
const SHARE: u64 = 8;

/// A way finds a point, or shows that there is none, or ends with neither.
type Way = fn(&Piece, u64, &Context) -> Result<Option<bool>>;

/// Whether some point over the algebraic closure satisfies the relations.
pub fn has_point(piece: &Piece, cx: &Context) -> Result<bool> {
    check_field(piece.polynomials())?;
    let piece =
        Piece::new(piece.equations.iter().filter(|p| !p.is_zero()).cloned().collect(), piece.inequations.clone());
    if piece.equations.iter().any(Poly::is_constant) || piece.inequations.iter().any(Poly::is_zero) {
        return Ok(false);
    }
    if piece.equations.is_empty() || has_small_point(&piece, cx)? {
        return Ok(true);
    }
    let mut ways: Vec<(Way, u64)> = vec![(off_inequations, 0), (on_modular_slice, 0), (by_chains, 0), (by_bases, 0)];
    ways.extend((1..SLICES).flat_map(|seed| [(on_modular_slice as Way, seed), (on_rational_slice, seed)]));
    cx.take_turns(|turn| {
        for (way, seed) in std::mem::take(&mut ways) {
            match cx.attempt(turn / SHARE, |cx| way(&piece, seed, cx)) {
                Ok(Some(Some(found))) => return Ok(Some(found)),
                Ok(None) => ways.push((way, seed)),
                Ok(Some(None)) | Err(Error::TooLarge) => {}
                Err(error) => return Err(error),
            }
        }
        if ways.is_empty() { Err(Error::TooLarge) } else { Ok(None) }
    })
}

/// A point is tried modulo a prime first, which refuses nearly all.
fn has_small_point(piece: &Piece, cx: &Context) -> Result<bool> {
    let field = piece.equations[0].field();
    let Some(m) = field.modulus().or(WORD_FIELD.modulus()) else { return Ok(false) };
    let (mut random, count) = (Random::new(0), variables_of(piece.polynomials()).last().map_or(0, |v| v + 1));
    let mut equations: Vec<&Poly> = piece.equations.iter().collect();
    equations.sort_by_key(|p| p.term_count());
    'points: for attempt in 0..SMALL_POINTS {
        let point: Vec<i64> = if attempt % 4 == 0 {
            sparse_point(piece, count, &mut random, cx)?
        } else {
            (0..count).map(|_| SMALL_VALUES[random.below(SMALL_VALUES.len() as u64) as usize]).collect()
        };
        let residues: Vec<u64> = point.iter().map(|&x| x.rem_euclid(m.get() as i64) as u64).collect();
        for (p, vanishes) in equations.iter().map(|&p| (p, true)).chain(piece.inequations.iter().map(|h| (h, false))) {
            cx.charge(50 + 30 * p.term_count())?;
            let terms = p.terms().filter(|term| term.exponents().all(|(v, _)| point[v] != 0));
            let value = terms.fold(0, |sum, term| {
                let powers = term.exponents().map(|(v, e)| m.pow(residues[v], e.into()));
                m.add(sum, powers.fold(term.coefficient().residue(m), |product, power| m.mul(product, power)))
            });
            if (value == 0) != vanishes {
                continue 'points;
            }
        }
        // The inequations hold, as they do modulo the prime.
        let mut is_zero = true;
        for p in equations.iter().filter(|_| field == Field::RATIONALS) {
            cx.charge(30 * p.term_count())?;
            let terms = p.terms().filter(|term| term.exponents().all(|(v, _)| point[v] != 0));
            let value = |term: ctd_poly::Term<'_>| {
                term.exponents()
                    .fold(term.coefficient().to_bigint(), |product, (v, e)| product * BigInt::from(point[v]).pow(e))
            };
            is_zero &= terms.map(value).sum::<BigInt>() == BigInt::ZERO;
        }
        if is_zero {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A point that is 0 but in the variables of one term of each inequation, as few as may be.
fn sparse_point(piece: &Piece, count: usize, random: &mut Random, cx: &Context) -> Result<Vec<i64>> {
    let mut point = vec![0; count];
    for h in &piece.inequations {
        cx.charge(30 * h.term_count())?;
        let new = |term: ctd_poly::Term<'_>| term.exponents().filter(|&(v, _)| point[v] == 0).count();
        let best = h.terms().map(|term| ((new(term), random.word()), term)).min_by_key(|&(key, _)| key);
        for (v, _) in best.into_iter().flat_map(|(_, term)| term.exponents()) {
            point[v] = point[v].max(1 + random.below(3) as i64);
        }
    }
    Ok(point)
}

fn slice(piece: &Piece, field: Field, fixed: &[Var], bound: u64, random: &mut Random, cx: &Context) -> Result<Piece> {
    let values: Vec<_> =
        fixed.iter().rev().map(|&v| (v, BigRational::from_integer((1 + random.below(bound)).into()))).collect();
    piece.map(|p| p.in_field(field).specialize(&values, cx))
}

fn found_in(slice: &Piece, cx: &Context) -> Result<Option<bool>> {
    Ok(by_chains(slice, 0, cx)?.filter(|&found| found))
}

/// With numbers for the variables of the inequations, what is left is often linear.
fn off_inequations(piece: &Piece, seed: u64, cx: &Context) -> Result<Option<bool>> {
    let (fixed, field) = (variables_of(&piece.inequations), piece.equations[0].field());
    if fixed.is_empty() || piece.equations.iter().any(|p| p.degrees().all(|(v, _)| fixed.contains(&v))) {
        return Ok(None);
    }
    found_in(&slice(piece, field, &fixed, SLICE_VALUES * SLICE_VALUES, &mut Random::new(seed), cx)?, cx)
}

/// All variables but one for each of the first so many equations.
fn spare_variables(piece: &Piece, equations: usize, random: &mut Random) -> Vec<Var> {
    let mut fixed = variables_of(piece.polynomials());
    for p in &piece.equations[..equations] {
        let own: Vec<Var> = fixed.iter().copied().filter(|&v| p.degree(v) > 0).collect();
        let kept = own.get(random.below(own.len().max(1) as u64) as usize);
        fixed.retain(|v| Some(v) != kept);
    }
    fixed
}

/// A piece may have a lower codimension than it has equations. This tries that of one more than the seed.
fn on_rational_slice(piece: &Piece, seed: u64, cx: &Context) -> Result<Option<bool>> {
    let mut random = Random::new(seed);
    let fixed = spare_variables(piece, piece.equations.len().min(seed as usize + 1), &mut random);
    if fixed.is_empty() || piece.equations.len() <= seed as usize + 1 {
        return Ok(None);
    }
    found_in(&slice(piece, piece.equations[0].field(), &fixed, SLICE_VALUES, &mut random, cx)?, cx)
}

/// An isolated zero of n equations in n variables modulo a prime lifts to characteristic 0, since by Krull's theorem
/// it lies on a curve over the integers.
fn on_modular_slice(piece: &Piece, seed: u64, cx: &Context) -> Result<Option<bool>> {
    let (own, equations, mut random) = (piece.equations[0].field(), piece.equations.len(), Random::new(seed));
    let (fixed, field) = (
        spare_variables(piece, equations, &mut random),
        if own == Field::RATIONALS { Field::new(PRIME)? } else { own },
    );
    if fixed.len() + equations != variables_of(piece.polynomials()).len() {
        return Ok(None);
    }
    let slice = slice(piece, field, &fixed, PRIME - 1, &mut random, cx)?;
    let charts = Search::any_order().run([Branch::default().with_piece(&slice, cx)?], cx)?.charts;
    let lifts = field == own || charts.iter().all(|chart| chart.height() == equations);
    Ok((!charts.is_empty() && lifts).then_some(true))
}

fn by_chains(piece: &Piece, _: u64, cx: &Context) -> Result<Option<bool>> {
    if piece.equations.len() >= variables_of(piece.polynomials()).len() {
        return Ok(Some(!Search::any_order().solve(&Chart::default(), piece, cx)?.charts.is_empty()));
    }
    Ok(Some(!Search::any_order().is_empty(Branch::default().with_piece(piece, cx)?, cx)?))
}

fn by_bases(piece: &Piece, _: u64, cx: &Context) -> Result<Option<bool>> {
    ctd_ideal::has_solution(piece, cx).map(Some)
}
