//! A set of parameter values, as regular systems where that is cheap and as plain conditions where it is not.

use ctd_constructible::ConstructibleSet;
use ctd_constructible::internal::{has_point, lazy_set, set_of_charts, small_charts};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result, Ring};
use ctd_reschain::internal::Chart;

/// Conditions are factored up to this many times the terms of a proof.
const FACTORED: usize = 10;

#[derive(Clone, Debug, Default)]
pub(crate) struct Region {
    charts: Vec<Chart>,
    /// Conditions that are proven to have a point.
    pieces: Vec<Piece>,
    /// Conditions that may have none.
    doubtful: Vec<Piece>,
}

impl Region {
    pub(crate) fn of_charts(charts: Vec<Chart>) -> Self {
        Self { charts, ..Self::default() }
    }

    /// A piece that has a point.
    pub(crate) fn of_piece(piece: Piece) -> Self {
        Self { pieces: vec![piece], ..Self::default() }
    }

    /// The union of those pieces that have a point. With `patience`, a piece is left in doubt after that much work.
    pub(crate) fn of_conditions(pieces: &[Piece], patience: Option<u64>, cx: &Context) -> Result<Self> {
        let parts = cx.map(pieces, |piece, cx| {
            let Some(piece) = tidy(piece, cx)? else { return Ok(Self::default()) };
            if let Some(charts) = small_charts(&piece, cx)? {
                return Ok(Self::of_charts(charts));
            }
            Ok(match cx.attempt(patience.unwrap_or(u64::MAX), |cx| has_point(&piece, cx))? {
                Some(true) => Self::of_piece(piece),
                Some(false) => Self::default(),
                None => Self { doubtful: vec![piece], ..Self::default() },
            })
        })?;
        Ok(parts.into_iter().fold(Self::default(), |mut union, part| {
            union.join(part);
            union
        }))
    }

    pub(crate) fn join(&mut self, other: Self) {
        self.charts.extend(other.charts);
        self.pieces.extend(other.pieces);
        self.doubtful.extend(other.doubtful);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.may_be_empty() && self.doubtful.is_empty()
    }

    pub(crate) fn may_be_empty(&self) -> bool {
        self.charts.is_empty() && self.pieces.is_empty()
    }

    /// The pieces as they are.
    pub(crate) fn stored(&self) -> Vec<Piece> {
        self.charts.iter().map(Chart::piece).chain(&self.pieces).chain(&self.doubtful).cloned().collect()
    }

    /// Those of its most generic piece.
    pub(crate) fn fewest_equations(&self) -> Option<usize> {
        self.stored().iter().map(|piece| piece.equations.len()).min()
    }

    /// Fewer and shorter pieces, those with the fewest equations first.
    pub(crate) fn simplified(&self, ring: &Ring, cx: &Context) -> Result<Vec<Piece>> {
        let mut pieces = set_of_charts(ring, self.charts.clone())?.pieces(cx)?;
        pieces.extend(self.pieces.iter().chain(&self.doubtful).cloned());
        pieces.sort_by_key(|piece| piece.equations.len());
        Ok(pieces)
    }

    /// The region after a `change` of its pieces, which gives a point to those that had one.
    pub(crate) fn changed(&self, ring: &Ring, change: impl Fn(&Piece) -> Result<Piece>, cx: &Context) -> Result<Self> {
        let proven = Self { doubtful: Vec::new(), ..self.clone() }.simplified(ring, cx)?;
        let all = |pieces: &[Piece]| {
            pieces.iter().filter_map(|p| change(p).and_then(|p| tidy(&p, cx)).transpose()).collect::<Result<_>>()
        };
        Ok(Self { charts: Vec::new(), pieces: all(&proven)?, doubtful: all(&self.doubtful)? })
    }

    pub(crate) fn into_set(self, ring: &Ring, cx: &Context) -> Result<ConstructibleSet> {
        let settled = Self::of_conditions(&self.doubtful, None, cx)?;
        let charts = set_of_charts(ring, [self.charts, settled.charts].concat())?;
        charts.union(&lazy_set(ring, &[self.pieces, settled.pieces].concat(), cx)?, cx)
    }
}

/// The distinct factors of `p`, which is not 0, or only its variables and the rest if it is long.
pub(crate) fn factors(p: &Poly, cx: &Context) -> Result<Vec<Poly>> {
    if p.term_count() > FACTORED * cx.policy().proof_terms {
        let (mut factors, mut rest) = (Vec::new(), p.normalized());
        for (v, _) in p.degrees() {
            let (variable, least) =
                (Poly::variable(p.field(), v), p.terms().map(|term| term.exponent(v)).min().unwrap_or(0));
            rest = rest.divide_exactly(&variable.pow(least, cx)?, cx)?;
            factors.extend((least > 0).then_some(variable));
        }
        factors.push(rest);
        return Ok(factors);
    }
    Ok(p.split(cx)?.distinct().cloned().collect())
}

/// The same set without constants, repeats, and factors that cannot vanish; `None` if it is plainly empty.
pub(crate) fn tidy(piece: &Piece, cx: &Context) -> Result<Option<Piece>> {
    let mut tidy = Piece::default();
    for h in &piece.inequations {
        if h.is_zero() {
            return Ok(None);
        }
        tidy.inequations.extend(factors(h, cx)?);
    }
    tidy.inequations.sort();
    tidy.inequations.dedup();
    for p in piece.equations.iter().filter(|p| !p.is_zero()) {
        let mut open = factors(p, cx)?;
        open.retain(|f| tidy.inequations.binary_search(f).is_err());
        if open.is_empty() {
            return Ok(None);
        }
        if !open.iter().any(|f| tidy.equations.contains(f)) {
            let p = Poly::product(p.field(), &open, cx)?;
            tidy.equations.extend(Some(p).filter(|p| !tidy.equations.contains(p)));
        }
    }
    Ok(Some(tidy))
}

/// The points where `p` vanishes.
pub(crate) fn zeros(p: &Poly) -> Piece {
    Piece::new(vec![p.clone()], Vec::new())
}
