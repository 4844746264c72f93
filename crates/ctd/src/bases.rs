//! Whether there are solutions, and whether finitely many, from Gröbner bases (Kapur, Sun and Wang, 2010).
//!
//! Take a basis in an order that eliminates the unknowns. Off the zeros of its elements in the parameters there is
//! no solution. On them it stays a basis wherever each minimal leading monomial keeps an element whose coefficient
//! does not vanish. Unlike chains, it does not notice when two solutions share a coordinate.

use ctd_constructible::internal::cut;
use ctd_ideal::{MonomialOrder, groebner_basis};
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Piece, Poly, Result, Var};
use ctd_reschain::internal::Chart;

use crate::coefficients::coefficients;
use crate::problem::{Problem, Size};

/// Disjoint regions, each with the size of the solutions above it.
type Sizes = Vec<(Size, Chart)>;

/// A region, with polynomials that have the system's solutions above it.
struct Node {
    region: Chart,
    generators: Vec<Poly>,
}

/// A partition of parameter space by the size of the solutions.
pub(crate) fn sizes(problem: Problem<'_>, cx: &Context) -> Result<Sizes> {
    let (ring, relations) = (problem.system.ring(), problem.system.relations());
    let (mut generators, mut variables) = (relations.equations.clone(), ring.variable_count());
    for h in &relations.inequations {
        generators.push(&Poly::variable(ring.field(), variables).mul(h, cx)? - &Poly::one(ring.field()));
        variables += 1;
    }
    let (mut sizes, mut nodes) = (Vec::new(), vec![Node { region: Chart::default(), generators }]);
    while !nodes.is_empty() {
        let settled = cx.stage("bases", || cx.map(&nodes, |node, cx| node.settle(problem, variables, cx)))?;
        nodes.clear();
        for (found, special) in settled {
            sizes.extend(found);
            nodes.extend(special);
        }
    }
    Ok(sizes)
}

impl Node {
    /// The parts of the region that one basis settles, and the others, each with a greater ideal.
    fn settle(&self, problem: Problem<'_>, variables: Var, cx: &Context) -> Result<(Sizes, Vec<Self>)> {
        let (floor, search) = (problem.floor(), &problem.search);
        let basis = groebner_basis(&self.generators, &MonomialOrder::Blocks(vec![floor]), cx)?;
        let (lower, upper) = basis.split_at(basis.partition_point(|g| g.main_variable() < Some(floor)));
        let split = |chart: &Chart, locus: &[Poly]| -> Result<_> {
            let sides = cut(chart, &Piece::new(locus.iter().rev().cloned().collect(), Vec::new()), search, cx)?;
            Ok((search.run(sides.inside, cx)?.charts, sides.outside))
        };
        let (mut open, empty) = split(&self.region, lower)?;
        let (leads, mut special) = (minimal_leads(upper, floor, cx)?, Vec::new());
        for (_, locus) in leads.iter().filter(|(_, locus)| !locus.iter().any(Poly::is_constant)) {
            for chart in std::mem::take(&mut open) {
                let (inside, outside) = split(&chart, locus)?;
                open.extend(outside);
                special.extend(inside.into_iter().map(|region| {
                    let generators = [&basis[..], locus, &region.piece().equations].concat();
                    Self { region, generators }
                }));
            }
        }
        let is_bounded = |v| leads.iter().any(|(lead, _)| lead.degrees().all(|(w, _)| w == v));
        let size = if (floor..variables).all(is_bounded) { Size::Finite } else { Size::Infinite };
        let found =
            open.into_iter().map(|chart| (size, chart)).chain(empty.into_iter().map(|chart| (Size::Empty, chart)));
        Ok((found.collect(), special))
    }
}

/// The minimal leading monomials in the unknowns, for a rising basis, each with its coefficients in the elements.
fn minimal_leads(basis: &[Poly], floor: Var, cx: &Context) -> Result<Vec<(Poly, Vec<Poly>)>> {
    let mut leads: Vec<(Poly, Vec<Poly>)> = Vec::new();
    for g in basis {
        let parts = coefficients(g, floor, cx)?.into_iter();
        let Some((lead, c)) = parts.max_by(|a, b| MonomialOrder::Grevlex.compare(a.0.term(0), b.0.term(0))) else {
            continue;
        };
        match leads.iter_mut().find(|(known, _)| known.degrees().all(|(v, degree)| degree <= lead.degree(v))) {
            Some((known, locus)) if *known == lead => locus.push(c.normalized()),
            Some(_) => {}
            None => leads.push((lead, vec![c.normalized()])),
        }
    }
    Ok(leads)
}
