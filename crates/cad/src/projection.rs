//! Lazard's projection, for just the roots that bound the cells in hand.
//!
//! If the leading coefficient, the trailing one and the discriminant of a polynomial keep their Lazard valuations on a
//! connected cell, the roots of its Lazard evaluation are continuous functions there that never meet, and it keeps its
//! own valuation on and between them (McCallum, Parusiński and Paunescu, 2019). That holds too where it vanishes on a
//! whole line. Two such roots keep their order if the resultant keeps its valuation.
//!
//! Two savings follow from the local nature of that theorem. Any coefficient that does not vanish on the cell can stand
//! in for the trailing one, since a shift of the variable then makes that one a unit. And on a root of `b`, another
//! polynomial keeps its sign by its resultant with `b` alone: that splits into analytic factors for the roots, whose
//! valuations can only rise at special points and have a constant sum.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use ctd_formula::Signs;
use ctd_poly::internal::prelude::*;
use ctd_poly::{BigRational, Context, Field, Poly, Result, Var};

use crate::estimate::signs_by_terms;
use crate::line::{Line, Mark, Span};

/// What a polynomial must keep on a cell. Where it does not vanish, the two are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keep {
    /// Its sign.
    Sign,
    /// Its Lazard valuation, and so its sign too.
    Valuation,
}

/// Irreducible, normalized polynomials. Some value is the same on every connected cell around a sample on which they
/// keep what they must.
#[derive(Clone, Debug, Default)]
pub struct Needs(BTreeMap<Poly, Keep>);

impl Needs {
    /// Adds a polynomial that is irreducible and normalized.
    pub fn insert(&mut self, p: &Poly, keep: Keep) {
        let own = self.0.entry(p.clone()).or_insert(keep);
        *own = keep.max(*own);
    }

    /// Adds all the others.
    pub fn extend(&mut self, other: &Self) {
        other.0.iter().for_each(|(p, &keep)| self.insert(p, keep));
    }

    /// The polynomials, rising.
    pub fn polynomials(&self) -> impl Iterator<Item = &Poly> + Clone {
        self.0.keys()
    }

    pub(crate) fn contains(&self, p: &Poly) -> bool {
        self.0.contains_key(p)
    }

    pub(crate) fn without(&self, others: &Self) -> Self {
        Self(self.0.iter().filter(|(p, _)| !others.contains(p)).map(|(p, &keep)| (p.clone(), keep)).collect())
    }

    /// Takes out those with the main variable `v`.
    pub(crate) fn take(&mut self, v: Var) -> Self {
        Self(self.0.extract_if(.., |p, _| p.main_variable() == Some(v)).collect())
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Source {
    Itself(Poly),
    Discriminant(Poly),
    Resultant(Poly, Poly),
}

/// What one decomposition has found so far.
///
/// The context's cache charges a hit in full, which would count one resultant for every cell. A parallel task sees
/// what was known when it began, so the work does not depend on the threads.
#[derive(Default)]
pub struct Memo<'a> {
    earlier: Option<&'a Memo<'a>>,
    own: Learnt,
}

#[derive(Default)]
pub(crate) struct Learnt {
    factors: HashMap<Source, Arc<[Poly]>>,
    verdicts: HashMap<Vec<BigRational>, (u64, Needs)>,
}

impl<'a> Memo<'a> {
    pub(crate) fn after(earlier: &'a Memo<'a>) -> Self {
        Self { earlier: Some(earlier), own: Learnt::default() }
    }

    pub(crate) fn finish(self) -> Learnt {
        self.own
    }

    pub(crate) fn learn(&mut self, learnt: Learnt) {
        self.own.factors.extend(learnt.factors);
        self.own.verdicts.extend(learnt.verdicts);
    }

    fn layers(&self) -> impl Iterator<Item = &Learnt> {
        std::iter::successors(Some(self), |memo| memo.earlier).map(|memo| &memo.own)
    }

    pub(crate) fn verdict(&self, point: &[BigRational]) -> Option<&(u64, Needs)> {
        self.layers().find_map(|layer| layer.verdicts.get(point))
    }

    pub(crate) fn remember(&mut self, point: Vec<BigRational>, verdict: (u64, Needs)) {
        self.own.verdicts.insert(point, verdict);
    }

    fn known(&self, source: &Source) -> Option<&Arc<[Poly]>> {
        self.layers().find_map(|layer| layer.factors.get(source))
    }
}

impl Source {
    fn factors(&self, cx: &Context) -> Result<Arc<[Poly]>> {
        Ok(match self {
            Self::Itself(p) => p.factor(cx)?.distinct().cloned().collect(),
            Self::Discriminant(p) => crate::resultant::factors(p, None, cx)?.into(),
            Self::Resultant(p, q) => crate::resultant::factors(p, Some(q), cx)?.into(),
        })
    }
}

/// The polynomials in the variables below a line under which its cells stay as they are.
#[derive(Default)]
pub(crate) struct Projection {
    sources: Vec<Source>,
}

impl Projection {
    /// The roots of `p` neither appear, vanish nor meet.
    pub(crate) fn delineate(&mut self, p: &Poly, line: &mut Line, cx: &Context) -> Result<()> {
        let v = line.variable();
        if v == 0 {
            return Ok(());
        }
        cx.charge(200 + 10 * p.term_count())?;
        self.sources.extend((p.degree(v) > 1).then(|| Source::Discriminant(p.clone())));
        let lead = p.initial();
        if lead.is_constant() {
            return Ok(());
        }
        self.sources.push(Source::Itself(lead.clone()));
        if line.base.sign_of(&lead.normalized(), cx)?.is_ne() {
            return Ok(());
        }
        let mut others: Vec<Poly> = p.coefficients(v).into_iter().skip(1).map(|(_, c)| c).collect();
        let mut witness = others.last().cloned();
        others.sort_by_key(|c| (c.total_degree(), c.term_count()));
        for c in others {
            if line.base.sign_of(&c, cx)?.is_ne() {
                witness = Some(c);
                break;
            }
        }
        self.sources.extend(witness.map(Source::Itself));
        Ok(())
    }

    /// The roots of two polynomials that are delineated keep their order.
    pub(crate) fn order(&mut self, p: &Poly, q: &Poly) {
        if p != q && p.degrees().chain(q.degrees()).any(|(v, _)| Some(v) != p.main_variable()) {
            self.sources.push(Source::Resultant(p.max(q).clone(), p.min(q).clone()));
        }
    }

    /// The polynomials keep what they must on a span of theirs, whose ends are the roots of the given `bound`.
    pub(crate) fn keep(
        &mut self,
        needs: &Needs,
        span: Span,
        bound: &impl Fn(Mark) -> Poly,
        line: &mut Line,
        cx: &Context,
    ) -> Result<()> {
        match span {
            Span::Section(mark) => self.keep_on(needs, &bound(mark), line, mark, cx)?,
            Span::Sector(low, high) => {
                let (ends, (first, last)) = ([low, high].map(|end| end.map(bound)), line.places(span));
                for p in needs.polynomials().chain(ends.iter().flatten()) {
                    self.delineate(p, line, cx)?;
                    let places = || line.marks(p).iter().map(|&mark| line.place(mark));
                    let sides = [places().any(|place| place < first), places().any(|place| place > last)];
                    for (end, _) in ends.iter().zip(sides).filter(|&(_, has_root)| has_root) {
                        end.iter().for_each(|end| self.order(p, end));
                    }
                }
                if let [Some(low), Some(high)] = &ends {
                    self.order(low, high);
                }
            }
        }
        Ok(())
    }

    /// The polynomials keep what they must on a root of `own`. They need not be on the line.
    pub(crate) fn keep_on(
        &mut self,
        needs: &Needs,
        own: &Poly,
        line: &mut Line,
        mark: Mark,
        cx: &Context,
    ) -> Result<()> {
        self.delineate(own, line, cx)?;
        for (p, &keep) in needs.0.iter().filter(|(p, _)| *p != own) {
            if line.residue(own).is_some() || keep == Keep::Valuation && line.vanishes(p, mark, cx)? {
                self.delineate(p, line, cx)?;
            }
            self.order(p, own);
        }
        Ok(())
    }

    /// Adds the factors to `needs`. One whose terms have one sign at the base gives way to its variables.
    pub(crate) fn finish(self, needs: &mut Needs, line: &Line, memo: &mut Memo<'_>, cx: &Context) -> Result<()> {
        let mut seen = std::collections::HashSet::new();
        let sources: Vec<&Source> = self.sources.iter().filter(|source| seen.insert(*source)).collect();
        let new: Vec<&Source> = sources.iter().copied().filter(|source| memo.known(source).is_none()).collect();
        let found = cx.map_if(false, new, |source, cx| Ok((source.clone(), source.factors(cx)?)))?;
        memo.own.factors.extend(found);
        for p in sources.into_iter().filter_map(|source| memo.known(source)).flat_map(|factors| factors.iter()) {
            cx.charge(300)?;
            let is_definite = |signs: Signs| signs == Signs::POSITIVE || signs == Signs::NEGATIVE;
            if p.total_degree() == 1 || !is_definite(signs_by_terms(p, |v| line.base.orthant[v])) {
                needs.insert(p, Keep::Valuation);
            } else if !is_definite(signs_by_terms(p, |_| Signs::ANY)) {
                p.degrees().for_each(|(v, _)| needs.insert(&Poly::variable(Field::RATIONALS, v), Keep::Sign));
            }
        }
        Ok(())
    }
}

/// The polynomial that stands for a mark: of those that are `used`, the cheapest that does not vanish everywhere.
pub(crate) fn bound(line: &Line, mark: Mark, is_used: impl Fn(&Poly) -> bool) -> Option<Poly> {
    let cost = |p: &&Poly| (line.residue(p).is_some(), p.main_degree(), p.total_degree(), p.term_count());
    line.owners(mark).iter().filter(|p| is_used(p)).min_by_key(cost).cloned()
}
