//! The line above a sample, with the roots of some polynomials and some other numbers marked on it in order.

use std::cmp::Ordering;
use std::collections::HashMap;

use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Poly, Result, Var};
use ctd_real::internal::Root;

use crate::sample::Sample;

/// A number on a line. It stays the same when others are added.
pub(crate) type Mark = usize;

pub(crate) struct Line {
    pub(crate) base: Sample,
    roots: Vec<Root>,
    /// For each mark, the polynomials of which it is a root.
    owners: Vec<Vec<Poly>>,
    ranks: Vec<usize>,
    rising: Vec<Mark>,
    known: HashMap<Poly, Known>,
}

struct Known {
    marks: Vec<Mark>,
    /// If the polynomial vanishes on the whole line, the derivative whose roots count in its place.
    residue: Option<Poly>,
}

/// The greatest interval around a mark on which some polynomials have no root, or the mark alone if it is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Span {
    Section(Mark),
    /// An open interval. A missing end is infinite.
    Sector(Option<Mark>, Option<Mark>),
}

impl Line {
    pub(crate) fn new(base: Sample) -> Self {
        let (roots, owners, ranks, rising, known) = Default::default();
        Self { base, roots, owners, ranks, rising, known }
    }

    pub(crate) fn variable(&self) -> Var {
        self.base.dimension()
    }

    /// Marks the roots of polynomials whose main variable is that of the line.
    pub(crate) fn add<'a>(&mut self, polys: impl IntoIterator<Item = &'a Poly>, cx: &Context) -> Result<()> {
        let new: Vec<&Poly> = polys.into_iter().filter(|p| !self.known.contains_key(*p)).collect();
        // An algebraic base is worth refining once for all.
        let found = if new.len() > 1 && self.base.fractions().is_some() {
            cx.map_if(false, &new, |p, cx| lazard_roots(&mut self.base.clone(), p, cx))?
        } else {
            new.iter().map(|p| lazard_roots(&mut self.base, p, cx)).collect::<Result<_>>()?
        };
        for (p, (roots, residue)) in new.into_iter().zip(found) {
            let mut marks: Vec<Mark> = Vec::new();
            for root in roots {
                let mark = self.insert(root, marks.last().map_or(0, |&last| self.ranks[last] + 1), cx)?;
                self.owners[mark].push(p.clone());
                marks.push(mark);
            }
            self.known.insert(p.clone(), Known { marks, residue });
        }
        Ok(())
    }

    /// The mark of a number that has at least the rank `low`.
    pub(crate) fn insert(&mut self, mut root: Root, mut low: usize, cx: &Context) -> Result<Mark> {
        let mut high = self.rising.len();
        while low < high {
            let middle = (low + high) / 2;
            match root.compare(&mut self.roots[self.rising[middle]], &mut self.base.point, cx)? {
                Ordering::Less => high = middle,
                Ordering::Greater => low = middle + 1,
                Ordering::Equal => return Ok(self.rising[middle]),
            }
        }
        cx.charge(200 + self.rising.len() - low)?;
        let mark = self.roots.len();
        self.rising[low..].iter().for_each(|&later| self.ranks[later] += 1);
        self.rising.insert(low, mark);
        self.roots.push(root);
        self.owners.push(Vec::new());
        self.ranks.push(low);
        Ok(mark)
    }

    /// Marks a short fraction between two marks.
    pub(crate) fn between(&mut self, low: Option<Mark>, high: Option<Mark>, cx: &Context) -> Result<Mark> {
        let base = &mut self.base.point;
        let root = match (low, high) {
            (Some(low), Some(high)) => {
                let ends = self.roots.get_disjoint_mut([low, high]);
                let [low, high] = ends.map_err(|_| Error::Internal("an interval has equal ends"))?;
                Root::between(Some(low), Some(high), base, cx)?
            }
            (Some(low), None) => Root::between(Some(&mut self.roots[low]), None, base, cx)?,
            (None, high) => Root::between(None, high.map(|high| &mut self.roots[high]), base, cx)?,
        };
        self.insert(root, low.map_or(0, |low| self.ranks[low] + 1), cx)
    }

    pub(crate) fn sample(&mut self, mark: Mark, cx: &Context) -> Result<Sample> {
        self.base.above(&mut self.roots[mark], &self.owners[mark], cx)
    }

    pub(crate) fn root(&self, mark: Mark) -> &Root {
        &self.roots[mark]
    }

    pub(crate) fn owners(&self, mark: Mark) -> &[Poly] {
        &self.owners[mark]
    }

    /// The roots of a polynomial that was added, rising.
    pub(crate) fn marks(&self, p: &Poly) -> &[Mark] {
        self.known.get(p).map_or(&[], |known| &known.marks)
    }

    /// Whether any polynomial vanishes at a mark.
    pub(crate) fn vanishes(&mut self, p: &Poly, mark: Mark, cx: &Context) -> Result<bool> {
        match self.known.get(p) {
            Some(known) => Ok(known.residue.is_some() || known.marks.contains(&mark)),
            None => Ok(self.sample(mark, cx)?.sign_of(p, cx)?.is_eq()),
        }
    }

    pub(crate) fn residue(&self, p: &Poly) -> Option<&Poly> {
        self.known.get(p)?.residue.as_ref()
    }

    /// The marks have the odd places, and the intervals beside them the even ones.
    pub(crate) fn place(&self, mark: Mark) -> usize {
        2 * self.ranks[mark] + 1
    }

    /// Twice the number of roots of these polynomials below a mark, and their number on it.
    pub(crate) fn rank(&self, mark: Mark, polys: &[Poly]) -> usize {
        let weight = |&other: &Mark| (self.ranks[mark].cmp(&self.ranks[other]) as isize + 1) as usize;
        polys.iter().flat_map(|p| self.marks(p)).map(weight).sum()
    }

    /// The first and the last place.
    pub(crate) fn places(&self, span: Span) -> (usize, usize) {
        match span {
            Span::Section(mark) => (self.place(mark), self.place(mark)),
            Span::Sector(low, high) => {
                (low.map_or(0, |low| self.place(low) + 1), high.map_or(self.last_place(), |high| self.place(high) - 1))
            }
        }
    }

    pub(crate) fn last_place(&self) -> usize {
        2 * self.rising.len()
    }

    /// The mark at an odd place, if that is on the line.
    pub(crate) fn mark_at(&self, place: usize) -> Option<Mark> {
        self.rising.get(place / 2).copied()
    }

    /// The span around a mark of polynomials that were added.
    pub(crate) fn span<'a>(&self, mark: Mark, polys: impl IntoIterator<Item = &'a Poly>) -> Span {
        let (mut low, mut high) = (None, None::<Mark>);
        for &other in polys.into_iter().flat_map(|p| self.marks(p)) {
            match self.ranks[other].cmp(&self.ranks[mark]) {
                Ordering::Equal => return Span::Section(mark),
                Ordering::Less if low.is_none_or(|low: Mark| self.ranks[low] < self.ranks[other]) => low = Some(other),
                Ordering::Greater if high.is_none_or(|high| self.ranks[other] < self.ranks[high]) => high = Some(other),
                _ => {}
            }
        }
        Span::Sector(low, high)
    }
}

/// The roots of Lazard's evaluation: where `p` vanishes on the whole line, those of its first derivative, in
/// lexicographic order, that does not.
fn lazard_roots(base: &mut Sample, p: &Poly, cx: &Context) -> Result<(Vec<Root>, Option<Poly>)> {
    if let Some(roots) = Root::all(&mut base.point, p, cx)? {
        return Ok((roots, None));
    }
    let mut residue = p.clone();
    for v in 0..base.dimension() {
        while vanishes_above(base, &residue, v, cx)? {
            residue = residue.derivative(v);
        }
    }
    let roots = Root::all(&mut base.point, &residue, cx)?.ok_or(Error::Internal("a residue vanishes"))?;
    Ok((roots, Some(residue)))
}

/// Whether `p` vanishes identically once the variables up to `last` have their values.
fn vanishes_above(base: &mut Sample, p: &Poly, last: Var, cx: &Context) -> Result<bool> {
    let mut pending = vec![p.clone()];
    while let Some(p) = pending.pop() {
        cx.charge(100 + 20 * p.term_count())?;
        match p.main_variable() {
            Some(v) if v > last => pending.extend(p.coefficients(v).into_iter().map(|(_, c)| c)),
            _ if base.sign_of(&p, cx)?.is_ne() => return Ok(false),
            _ => {}
        }
    }
    Ok(true)
}
