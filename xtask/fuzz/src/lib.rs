//! What the fuzz targets share.

use ctd_poly::{ParseError, Poly};

/// Whether printing `p` is quick enough to do for every input.
pub fn is_small(p: &Poly) -> bool {
    p.term_count() < 1000 && p.coefficient_bits() < 10_000
}

/// Asserts that a refusal is short, and blames the text.
pub fn check_report(error: &ParseError) {
    assert!(error.render("input").chars().count() < 1000, "{error}");
    assert!(error.interruption().is_none() && !error.message().contains("internal error"), "{error}");
}
