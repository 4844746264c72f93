//! Comprehensive Gröbner systems (Kapur, Sun and Wang, 2010), and the size of the solutions from them.
//!
//! Take a basis in an order that eliminates the unknowns. Off the zeros of its elements in the parameters there is
//! no solution. On them it stays a basis wherever each minimal leading monomial keeps an element whose coefficient
//! does not vanish. Unlike chains, it does not notice when two solutions share a coordinate.

use ctd_constructible::internal::cut;
use ctd_ideal::groebner_basis;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Error, Piece, Poly, Result};
use ctd_reschain::internal::Chart;

use crate::cells::{Above, Cell, Cells};
use crate::problem::{Problem, coefficients};
use crate::region::Region;

/// A region, with polynomials that have the system's solutions above it.
struct Node {
    region: Chart,
    generators: Vec<Poly>,
}

/// A partition of parameter space by the leading monomials of a basis.
pub(super) fn cells(problem: Problem<'_>, cx: &Context) -> Result<Cells> {
    let (mut cells, mut nodes) =
        (Vec::new(), vec![Node { region: Chart::default(), generators: problem.generators(cx)? }]);
    while !nodes.is_empty() {
        let settled = cx.stage("bases", || cx.map(std::mem::take(&mut nodes), |node, cx| node.settle(problem, cx)))?;
        for (found, special) in settled {
            cells.extend(found);
            nodes.extend(special);
        }
    }
    Ok(Cells::whole(cells))
}

impl Node {
    /// The parts of the region that one basis settles, and the others, each with a greater ideal.
    fn settle(&self, problem: Problem<'_>, cx: &Context) -> Result<(Vec<Cell>, Vec<Self>)> {
        let (floor, search) = (problem.floor(), &problem.search);
        let basis = groebner_basis(&self.generators, &problem.monomial_order(), cx)?;
        let (lower, upper) = basis.split_at(basis.partition_point(|g| g.main_variable() < Some(floor)));
        let split = |chart: &Chart, locus: &[Poly]| -> Result<_> {
            let sides = cut(chart, &Piece::new(locus.iter().rev().cloned().collect(), Vec::new()), search, cx)?;
            Ok((search.run(sides.inside, cx)?.charts, sides.outside))
        };
        let (mut open, empty) = split(&self.region, lower)?;
        let (mut leads, mut special) = (Leads::of(upper, problem, cx)?, Vec::new());
        for lead in leads.0.iter().filter(|lead| !lead.elements.iter().any(|(c, _)| c.is_constant())) {
            let locus: Vec<Poly> = lead.elements.iter().map(|(c, _)| c.clone()).collect();
            for chart in std::mem::take(&mut open) {
                let (inside, outside) = split(&chart, &locus)?;
                open.extend(outside);
                special.extend(inside.into_iter().map(|region| {
                    let generators = [&basis[..], &locus, &region.piece().equations].concat();
                    Self { region, generators }
                }));
            }
        }
        leads.drop_needless(&open, cx)?;
        let cell = |charts, above: Option<Above>| above.map(|above| Cell { region: Region::of_charts(charts), above });
        let cells = [cell(open, leads.above(problem, cx)?), cell(empty, problem.nothing())];
        Ok((cells.into_iter().flatten().collect(), special))
    }
}

/// A minimal leading monomial in the unknowns, and the elements that have it, each after its coefficient.
struct Lead {
    monomial: Poly,
    elements: Vec<(Poly, Poly)>,
}

pub(super) struct Leads(Vec<Lead>);

impl Leads {
    /// Those of a rising basis.
    pub(super) fn of(basis: &[Poly], problem: Problem<'_>, cx: &Context) -> Result<Self> {
        let (order, mut leads) = (problem.monomial_order(), Vec::<Lead>::new());
        for g in basis {
            let parts = coefficients(g, problem.floor(), cx)?.into_iter();
            let (monomial, c) =
                parts.max_by(|a, b| order.compare(a.0.term(0), b.0.term(0))).ok_or(Error::Internal("a basis has 0"))?;
            let element = (c.normalized(), g.clone());
            match leads.iter_mut().find(|known| known.monomial.degrees().all(|(v, e)| e <= monomial.degree(v))) {
                Some(known) if known.monomial == monomial => known.elements.push(element),
                Some(_) => {}
                None => leads.push(Lead { monomial, elements: vec![element] }),
            }
        }
        Ok(Self(leads))
    }

    /// Keeps one element for each monomial, whose coefficient has the fewest new zeros, and gives those coefficients.
    pub(super) fn keep_simplest(&mut self, nonzero: &[Poly], cx: &Context) -> Result<Vec<Poly>> {
        for lead in self.0.iter_mut().filter(|lead| lead.elements.len() > 1) {
            let mut costs = Vec::new();
            for (place, (c, _)) in lead.elements.iter().enumerate() {
                let factors = c.split(cx)?;
                let new = factors.distinct().filter(|f| !nonzero.contains(f));
                costs.push((new.map(|f| f.total_degree() + f.term_count() as u64).sum::<u64>(), place));
            }
            lead.elements = costs.into_iter().min().map(|(_, best)| lead.elements[best].clone()).into_iter().collect();
        }
        Ok(self.0.iter().flat_map(|lead| &lead.elements).map(|(c, _)| c.clone()).collect())
    }

    /// Keeps only one element for a monomial, if its coefficient is seen to vanish nowhere on the charts.
    fn drop_needless(&mut self, charts: &[Chart], cx: &Context) -> Result<()> {
        for lead in self.0.iter_mut().filter(|lead| lead.elements.len() > 1) {
            for element in lead.elements.clone() {
                let is_excluded = |f| charts.iter().all(|chart| chart.piece().inequations.contains(f));
                if element.0.split(cx)?.distinct().all(is_excluded) {
                    lead.elements = vec![element];
                    break;
                }
            }
        }
        Ok(())
    }

    /// The answer where these are the leading monomials.
    pub(super) fn above(&self, problem: Problem<'_>, cx: &Context) -> Result<Option<Above>> {
        let monomials: Vec<Poly> = self.0.iter().map(|lead| lead.monomial.clone()).collect();
        let basis = || {
            let sole = |lead: &Lead| lead.elements.len() == 1;
            let elements = self.0.iter().flat_map(|lead| lead.elements.iter().map(move |(_, g)| (g, sole(lead))));
            // A factor in the parameters divides the leading coefficient, which does not vanish if it is the only one.
            elements.map(|(g, sole)| if sole { problem.primitive(g, cx) } else { Ok(g.clone()) }).collect()
        };
        problem.above_leads(&monomials, basis, cx)
    }
}
