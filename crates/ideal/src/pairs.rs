//! The critical pairs that the criteria of Gebauer and Möller (1988) leave.

use ctd_poly::{Context, Result};

use crate::monomials::{Monomial, Monomials};
use crate::work::spend;

#[derive(Clone, Copy)]
pub(crate) struct Pair {
    pub(crate) elements: [usize; 2],
    pub(crate) lcm: Monomial,
    /// Pairs are taken in rising order of this.
    pub(crate) degree: u64,
}

/// The leading monomials of a growing basis, and the pairs still to reduce.
#[derive(Default)]
pub(crate) struct Pairs {
    /// For each element, its leading monomial and by how much its sugar exceeds that monomial's degree.
    leads: Vec<(Monomial, u64)>,
    /// The elements whose leading monomial no later one divides.
    pub(crate) active: Vec<usize>,
    pub(crate) open: Vec<Pair>,
}

impl Pairs {
    /// Records the next element, forming no pair.
    pub(crate) fn push(&mut self, lead: Monomial, excess: u64, table: &Monomials<'_>) {
        self.active.retain(|&old| !table.divides(lead, self.leads[old].0));
        self.active.push(self.leads.len());
        self.leads.push((lead, excess));
    }

    /// Records the next element with its pairs.
    pub(crate) fn update(
        &mut self,
        lead: Monomial,
        excess: u64,
        table: &mut Monomials<'_>,
        cx: &Context,
    ) -> Result<()> {
        spend(self.open.len() + 2 * self.active.len() * table.cost(), cx)?;
        let leads = &self.leads;
        self.open.retain(|pair| {
            let is_proper = |i: usize| table.lcm_degree(leads[i].0, lead) < table.degree(pair.lcm);
            !(table.divides(lead, pair.lcm) && pair.elements.into_iter().all(is_proper))
        });
        let partners = self.active.iter().filter(|&&old| !table.are_coprime(leads[old].0, lead));
        let mut partners: Vec<(u32, usize)> =
            partners.map(|&old| (table.lcm_degree(leads[old].0, lead), old)).collect();
        partners.sort_unstable();
        let first_new = self.open.len();
        for (degree, old) in partners {
            let lcm = table.lcm(leads[old].0, lead)?;
            if !self.open[first_new..].iter().any(|pair| table.divides(pair.lcm, lcm)) {
                let degree = u64::from(degree) + excess.max(leads[old].1);
                self.open.push(Pair { elements: [old, leads.len()], lcm, degree });
            }
        }
        self.push(lead, excess, table);
        Ok(())
    }
}
