//! The change of order of Faugère, Gianni, Lazard and Mora (1993), for finitely many points.

use ctd_poly::{Int, Poly};

use crate::engine::Engine;
use crate::matrix::Element;
use crate::meter::{Meter, Run};
use crate::monomials::{Monomial, NONE};
use crate::rows::{Arithmetic, Row};

/// The basis in the order of the empty engine `target`, from that of `source`, which has `degree` standard
/// monomials. The two number their variables alike.
///
/// Monomials are visited in rising order. The row of one holds its remainder, followed by its own column: once
/// the remainders cancel, the rest of the row is an element of the new basis.
pub(crate) fn change_order<A: Arithmetic>(
    mut source: Engine<'_, A>,
    mut target: Engine<'_, A>,
    degree: u32,
    meter: &mut Meter<'_>,
) -> Run<Vec<Poly>> {
    let mut steps = Vec::new();
    for place in 0..source.table.space.variables.len() {
        steps.push((source.table.of_place(Some(place))?, target.table.of_place(Some(place))?));
    }
    let (one, unit) = (source.table.of_place(None)?, source.arithmetic.import(&Int::ONE));
    // Remainders as denominator and numerator; a candidate is one of them times a monomial of the source.
    let mut remainders = vec![(unit.clone(), Element { monomials: vec![one], coefficients: vec![unit] })];
    let mut candidates = vec![(target.table.of_place(None)?, 0, one)];
    let (mut standard, mut leads, mut basis) = (Vec::<Monomial>::new(), Vec::new(), Vec::new());
    let (mut columns, mut seen) = (Vec::new(), 0);
    let mut pivots = vec![None; 2 * degree as usize + 1];
    while let Some((m, parent, factor)) = candidates.pop() {
        if leads.iter().any(|&lead| target.table.divides(lead, m)) {
            continue;
        }
        let (scale, p) = &remainders[parent];
        let lead = source.table.product(p.lead(), factor)?;
        let mut rest = source.remainder(p, lead, scale.clone(), meter)?;
        rest.monomials.remove(0);
        let scale = rest.coefficients.remove(0);
        columns.resize(source.table.len(), NONE);
        let mut entries = vec![(2 * degree - standard.len() as u32, scale.clone())];
        for (&m, c) in rest.monomials.iter().zip(&rest.coefficients) {
            if columns[m as usize] == NONE {
                seen += 1;
                columns[m as usize] = degree - seen;
            }
            entries.push((columns[m as usize], c.clone()));
        }
        entries.sort_by_key(|entry| entry.0);
        let (places, coefficients): (Vec<u32>, Vec<A::Scalar>) = entries.into_iter().unzip();
        let row = Row { columns: places, coefficients: coefficients.into() };
        let row = target.arithmetic.reduce(&row, 0, &pivots, meter)?;
        let first = row.columns[0];
        if first >= degree {
            let monomial = |&column: &u32| standard.get((2 * degree - column) as usize).copied().unwrap_or(m);
            basis.push(target.export(&row.columns.iter().map(monomial).collect::<Vec<_>>(), &row.coefficients));
            leads.push(m);
            continue;
        }
        pivots[first as usize] = Some(row);
        standard.push(m);
        for &(factor, variable) in &steps {
            let next = target.table.product(m, variable)?;
            if let Err(place) = candidates.binary_search_by(|known| target.table.compare(next, known.0)) {
                candidates.insert(place, (next, remainders.len(), factor));
            }
        }
        remainders.push((scale, rest));
    }
    Ok(basis)
}
