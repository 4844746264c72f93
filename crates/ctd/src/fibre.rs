//! The solutions above the generic point of a stratum, and the loci where they stop telling the truth.
//!
//! A stratum is a regular system in the parameters. A system of solutions above it is dominant if it has no more
//! equations in the parameters than the stratum, and vertical otherwise.

use ctd_constructible::internal::{obstructions, subtract};
use ctd_poly::{Context, Error, Piece, Poly, Result, System};
use ctd_reschain::RegularSystem;
use ctd_reschain::internal::{Branch, Chart, Search, irredundant, is_covered};

use crate::simplest::simplest;

/// What has to be the same throughout a cell. The less is asked, the fewer loci are needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    /// Whether there is a solution.
    Existence,
    /// Whether there is none, finitely many or infinitely many.
    Finiteness,
    /// The number of solutions.
    Number,
    /// The chains.
    Chains,
}

#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub(crate) system: &'a System,
    pub(crate) question: Question,
    /// The bound on terms, if any.
    pub(crate) search: Search,
}

pub(crate) enum Generic {
    Fibre(Fibre),
    /// The components of the stratum behave differently: these parts are to be solved in its place.
    Split(Vec<Chart>),
}

pub(crate) struct Fibre {
    pub(crate) base: Chart,
    /// The dominant chains, each with the equations of `base` below it.
    pub(crate) chains: Vec<Chart>,
    /// All the solutions that the chains may lack.
    rest: Vec<Branch>,
}

/// The loci that a cell must avoid.
#[derive(Default)]
pub(crate) struct Loci {
    /// Where a chain does not specialize well.
    pub(crate) degenerate: Vec<Vec<Poly>>,
    /// Where there may be other solutions, or solutions may meet.
    pub(crate) other: Vec<Vec<Poly>>,
}

impl<'a> Problem<'a> {
    pub(crate) fn new(system: &'a System, question: Question) -> Self {
        Self { system, question, search: Search { reorder_below: system.parameter_count(), ..Search::default() } }
    }

    fn floor(&self) -> usize {
        self.system.parameter_count()
    }

    fn unknowns(&self) -> usize {
        self.system.ring().variable_count() - self.floor()
    }

    /// The dimension of a chain's solutions at one parameter value.
    pub(crate) fn dimension(&self, chain: &RegularSystem) -> usize {
        self.unknowns() + chain.chain().height_below(self.floor()) - chain.chain().height()
    }

    /// By Krull's theorem, no component above `base` has a greater codimension; nor has any dominant system.
    fn height_bound(&self, base: &Chart) -> usize {
        base.height() + self.system.relations().equations.len().max(self.unknowns())
    }

    /// Solves the system above the generic point of `base`.
    pub(crate) fn generic(&self, base: &Chart, cx: &Context) -> Result<Generic> {
        let (relations, floor) = (self.system.relations(), self.floor());
        tracing::trace!(base = ?shape(base.system().chain().equations()), "solving");
        let dominant = Search { base_height: Some((base.height(), floor)), ..self.search };
        let search = Search { height: Some(self.height_bound(base)), ..dominant };
        let found = search.solve(base, relations, cx)?;
        for chart in &found.charts {
            if let Some(parts) = self.split_below(base, chart, cx)? {
                return Ok(Generic::Split(parts));
            }
        }
        let covered = |part: &Chart, cover: &[&Piece], proof: &Search| {
            is_covered(part, cover, &Search { terms: proof.terms, ..dominant }, cx)
        };
        let chains = irredundant(found.charts.clone(), &relations.inequations, covered, cx)?;
        let is_dropped = |part: &&Chart| chains.iter().all(|kept| kept.system().chain() != part.system().chain());
        let rest =
            found.deferred.into_iter().chain(found.charts.iter().filter(is_dropped).map(Chart::branch)).collect();
        Ok(Generic::Fibre(Fibre { base: base.clone(), chains, rest }))
    }

    /// A partition of `base`, if a dominant chart lies above only some of its components.
    fn split_below(&self, base: &Chart, chart: &Chart, cx: &Context) -> Result<Option<Vec<Chart>>> {
        let mut pairs = chart.system().chain().equations().rev().zip(base.system().chain().equations().rev());
        let Some((factor, _)) = pairs.find(|(own, given)| own.main_degree() != given.main_degree()) else {
            return Ok(None);
        };
        let factor = chart.global(factor);
        let sides = [base.branch().with_equation(&factor), base.branch().with_inequation(&factor, cx)?];
        Ok(Some(self.search.run(sides, cx)?.charts))
    }

    /// The loci in the stratum off which the answer to the question is the generic one.
    pub(crate) fn loci(&self, fibre: &mut Fibre, cx: &Context) -> Result<Loci> {
        let infinite = fibre.chains.first().is_some_and(|chain| self.dimension(chain.system()) > 0);
        let one_suffices = match self.question {
            Question::Existence => !fibre.chains.is_empty(),
            Question::Finiteness | Question::Number => infinite,
            Question::Chains => false,
        };
        if one_suffices {
            fibre.chains.truncate(1);
            fibre.rest.clear();
        }
        for chain in fibre.chains.iter_mut().filter(|_| !infinite) {
            *chain = simplest(chain, &self.system.relations().inequations, self.floor(), cx)?;
        }
        let (mut loci, chains) = (Loci::default(), fibre.chains.iter().map(Chart::system).collect::<Vec<_>>());
        for chain in &chains {
            let is_new = |h: &&Poly| fibre.base.system().inequations().binary_search(h).is_err();
            let inequations: Vec<Poly> = chain.inequations().iter().filter(is_new).cloned().collect();
            loci.degenerate.extend(self.obstructions(chain, &inequations, cx)?);
        }
        if self.question == Question::Number && !infinite {
            loci.other = self.meeting_loci(&chains, cx)?;
        }
        tracing::debug!(base = ?shape(fibre.base.system().chain().equations()), chains = ?chains.iter().map(|c| shape(c.chain().equations().take(c.chain().height() - fibre.base.height()))).collect::<Vec<_>>(), loci = ?loci.iter().map(|l| shape(l.iter())).collect::<Vec<_>>());
        for list in [&mut loci.degenerate, &mut loci.other] {
            list.iter_mut().flatten().for_each(|p| *p = fibre.base.global(p));
            list.sort_by_cached_key(|locus| (locus.iter().map(Poly::term_count).sum::<usize>(), locus.clone()));
            list.dedup();
        }
        self.add_vertical_loci(fibre, infinite, &mut loci, cx)?;
        if !loci.other.is_empty() {
            tracing::debug!(other = ?loci.other.iter().map(|l| shape(l.iter())).collect::<Vec<_>>());
        }
        Ok(loci)
    }

    fn obstructions(&self, chain: &RegularSystem, polys: &[Poly], cx: &Context) -> Result<Vec<Vec<Poly>>> {
        polys.iter().chain(chain.chain().equations()).try_for_each(|p| self.search.admit(p))?;
        obstructions(chain, polys, self.floor(), cx)
    }

    /// Where a chain has a multiple solution, or two chains share one.
    fn meeting_loci(&self, chains: &[&RegularSystem], cx: &Context) -> Result<Vec<Vec<Poly>>> {
        let (floor, mut loci) = (self.floor(), Vec::new());
        for (i, system) in chains.iter().enumerate() {
            let mut polys = Vec::new();
            for t in system.chain().equations().filter(|t| t.main_degree() > 1) {
                let Some(v) = t.main_variable().filter(|&v| v >= floor) else { continue };
                if !system.chain().is_regular(&t.derivative(v), cx)? {
                    return Err(Error::Unsupported(format!(
                        "solutions cannot be counted here: in characteristic {}, an equation for `{}` is inseparable",
                        t.field().characteristic(),
                        self.system.ring().name(v)
                    )));
                }
                polys.push(t.derivative(v));
            }
            for other in &chains[..i] {
                polys.push(separator(system, other, cx)?);
            }
            loci.extend(self.obstructions(system, &polys, cx)?);
        }
        Ok(loci)
    }

    /// Adds loci that hold the projection of every solution that the chains lack, the largest first.
    ///
    /// Above values where chains with finitely many solutions specialize well, they hold their whole closures.
    /// Then only other components can be lacking, and Krull's bound applies.
    fn add_vertical_loci(&self, fibre: &mut Fibre, infinite: bool, loci: &mut Loci, cx: &Context) -> Result<()> {
        let (floor, height) = (self.floor(), (!infinite).then(|| self.height_bound(&fibre.base)));
        let cover: Vec<&Piece> = fibre.chains.iter().map(Chart::piece).collect();
        let (mut pending, mut lacking) = (std::mem::take(&mut fibre.rest), Vec::<Chart>::new());
        for base_height in fibre.base.height() + 1..=floor {
            let mut branches = Vec::new();
            for branch in pending {
                if !loci.hold(&branch.outline(), cx)? {
                    let mut hypersurfaces = loci.iter().filter(|locus| locus.len() == 1).flatten();
                    branches.push(hypersurfaces.try_fold(branch, |b, h| b.with_inequation(h, cx))?);
                }
            }
            let found = Search { height, base_height: Some((base_height, floor)), ..self.search }.run(branches, cx)?;
            pending = found.deferred;
            for chart in found.charts {
                if !loci.hold(&chart, cx)? {
                    lacking.extend(subtract(&chart, &cover, &self.search, cx)?);
                }
            }
            for chart in lacking.extract_if(.., |chart| chart.system().chain().height_below(floor) <= base_height) {
                if !loci.hold(&chart, cx)? {
                    let mut locus = Vec::new();
                    for p in chart.piece().equations.iter().rev().take(chart.system().chain().height_below(floor)) {
                        if !fibre.base.vanishes(p, cx)? {
                            locus.push(p.clone());
                        }
                    }
                    loci.other.push(locus);
                }
            }
        }
        Ok(())
    }
}

impl Loci {
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Vec<Poly>> {
        self.degenerate.iter().chain(&self.other)
    }

    /// Whether one of the loci holds the chart.
    fn hold(&self, chart: &Chart, cx: &Context) -> Result<bool> {
        for locus in self.iter() {
            if chart.lies_on(locus, cx)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// A polynomial that vanishes on `other` and is regular modulo `system`. The two have no component in common.
fn separator(system: &RegularSystem, other: &RegularSystem, cx: &Context) -> Result<Poly> {
    for t in other.chain().equations().rev() {
        if !system.chain().saturation_contains(t, cx)? && system.chain().is_regular(t, cx)? {
            return Ok(t.clone());
        }
    }
    // On each component, only finitely many weights make the combination vanish.
    for weight in 1..1000 {
        let weight = ctd_poly::Int::from(weight);
        let sum = other.chain().equations().cloned().reduce(|sum, t| &sum.scale(&weight) + &t);
        if let Some(sum) = sum.filter(|sum| !sum.is_zero())
            && system.chain().is_regular(&sum, cx)?
        {
            return Ok(sum);
        }
    }
    Err(Error::Unsupported("solutions cannot be counted here: the field is too small to tell two chains apart".into()))
}

struct Sh(String);
impl std::fmt::Debug for Sh {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}
fn shape<'a>(polys: impl Iterator<Item = &'a Poly>) -> Sh {
    Sh(polys
        .map(|p| {
            if p.term_count() < 4 && p.coefficient_bits() < 20 {
                format!("({p:?})").replace(" ", "")
            } else {
                format!(
                    "v{}^{}:d{}t{}b{}",
                    p.main_variable().unwrap_or(0),
                    p.main_degree(),
                    p.total_degree(),
                    p.term_count(),
                    p.coefficient_bits()
                )
            }
        })
        .collect::<Vec<_>>()
        .join(" "))
}
