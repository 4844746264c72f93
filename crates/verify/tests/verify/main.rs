//! Both verifiers on worked examples, and on random answers that are right or mutated.

mod examples;
mod laws;

use ctd_poly::{Context, Piece, Result};
use ctd_verify::{Method, Verdict};

/// The verdicts of the two methods, which must agree and have true witnesses.
fn by_both(check: impl Fn(Method, &Context) -> Result<Verdict>) -> [Verdict; 2] {
    let cx = Context::new();
    let verdicts = [Method::Difference, Method::Groebner].map(|method| check(method, &cx).unwrap());
    assert_eq!(verdicts[0].holds(), verdicts[1].holds(), "{verdicts:?}");
    for refutation in verdicts.iter().filter_map(Verdict::refutation) {
        let pieces = [refutation.missing(), refutation.extra()].concat();
        assert!(!pieces.is_empty() && pieces.iter().all(|piece| ctd_ideal::has_solution(piece, &cx).unwrap()));
        if let Some(point) = refutation.point() {
            assert!(holds(
                if refutation.point_is_missing() { refutation.missing() } else { refutation.extra() },
                point
            ));
        }
    }
    verdicts
}

/// Whether a piece holds the point, given greatest variable first.
fn holds(pieces: &[Piece], point: &[ctd_poly::BigRational]) -> bool {
    let point: Vec<_> = point.iter().rev().cloned().collect();
    pieces.iter().any(|piece| piece.contains(&point, &Context::new()).unwrap())
}
