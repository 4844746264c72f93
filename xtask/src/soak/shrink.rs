//! Makes a failing case small, by single steps that keep it failing.

use ctd::{Piece, Poly};

use super::Soaked;
use super::case::Case;
use super::judge::{Checked, Fault};

/// A case with a fault of the same kind, from which no step leads to another. Slow cases stay as they are.
pub(super) fn shrink<C: Soaked>(mut case: C, mut fault: Fault, attempt: impl Fn(&C) -> Checked) -> (C, Fault) {
    while matches!(fault, Fault::Wrong(_) | Fault::Panic(_)) {
        let mut results = case.smaller().into_iter().filter_map(|case| attempt(&case).err().map(|fault| (case, fault)));
        let Some(next) = results.find(|(_, found)| found.kind() == fault.kind() || *found == Fault::Hang) else {
            break;
        };
        (case, fault) = next;
    }
    (case, fault)
}

pub(super) fn smaller(case: &Case) -> Vec<Case> {
    let unions = |union: &Vec<Piece>| {
        let shorter = without_one(union).into_iter().filter(|rest| !rest.is_empty());
        shorter.chain(with_one_changed(union, smaller_pieces)).collect()
    };
    with_one_changed(&case.sets, unions).into_iter().map(|sets| Case { sets, ..case.clone() }).collect()
}

fn smaller_pieces(piece: &Piece) -> Vec<Piece> {
    let lists = |polys: &[Poly]| without_one(polys).into_iter().chain(with_one_changed(polys, smaller_polys));
    let equations = lists(&piece.equations).map(|list| Piece::new(list, piece.inequations.clone()));
    equations.chain(lists(&piece.inequations).map(|list| Piece::new(piece.equations.clone(), list))).collect()
}

/// With a term less, a lower exponent, or a coefficient made 1.
fn smaller_polys(p: &Poly) -> Vec<Poly> {
    type Term = (Vec<u32>, ctd_poly::Int);
    let variables = p.main_variable().map_or(0, |v| v + 1);
    let terms: Vec<Term> = p
        .terms()
        .map(|term| ((0..variables).map(|v| term.exponent(v)).collect(), term.coefficient().clone()))
        .collect();
    let simpler = |(exponents, c): &Term| {
        let lower = with_one_changed(exponents, |e| e.checked_sub(1).into_iter().collect());
        let monic = (!c.is_one()).then(|| (exponents.clone(), 1_i64.into()));
        lower.into_iter().map(|exponents| (exponents, c.clone())).chain(monic).collect()
    };
    let lists = without_one(&terms).into_iter().chain(with_one_changed(&terms, simpler));
    lists.filter_map(|terms| Poly::from_terms(p.field(), terms).ok()).collect()
}

pub(super) fn without_one<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    (0..items.len()).map(|i| [&items[..i], &items[i + 1..]].concat()).collect()
}

fn with_one_changed<T: Clone>(items: &[T], changes: impl Fn(&T) -> Vec<T>) -> Vec<Vec<T>> {
    let at = |i: usize| changes(&items[i]).into_iter().map(move |new| [&items[..i], &[new], &items[i + 1..]].concat());
    (0..items.len()).flat_map(at).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::soak::generate;

    #[test]
    fn a_planted_fault_shrinks_to_its_cause_and_the_file_reads_back() {
        let relations = |case: &Case| case.sets.iter().flatten().flat_map(Piece::polynomials).cloned().collect();
        let attempt = |case: &Case| {
            let polys: Vec<Poly> = relations(case);
            if polys.iter().any(|p| p.degree(0) >= 2) { Err(Fault::Wrong("a square".into())) } else { Ok(()) }
        };
        let cases = (0..60).map(|seed| generate::case(seed).unwrap());
        let failing: Vec<_> = cases.filter_map(|case| attempt(&case).err().map(|fault| (case, fault))).collect();
        assert!(failing.len() > 10);
        for (case, fault) in failing {
            let text = case.text(&case.sets[0]);
            let read = ctd_input::read_set(&text, &Default::default(), &ctd::Context::new()).unwrap();
            assert_eq!((&read.0, read.1.len()), (&case.ring, case.sets[0].len()));
            let (small, _) = shrink(case, fault, attempt);
            assert_eq!(relations(&small), [small.ring.parse(&format!("{}^2", small.ring.name(0))).unwrap()]);
        }
    }
}
