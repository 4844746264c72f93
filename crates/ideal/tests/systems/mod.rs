//! The classical families, for the tests and the benchmark.

use ctd_poly::{Field, Poly, Ring};

fn parse(variables: i32, field: Field, texts: impl Iterator<Item = String>) -> Vec<Poly> {
    let ring = Ring::new((0..variables).map(|i| format!("x{i}")), field).unwrap();
    texts.map(|text| ring.parse(&text).unwrap()).collect()
}

/// The cyclic `n`-roots.
pub(crate) fn cyclic(n: i32, field: Field) -> Vec<Poly> {
    let product =
        |start: i32, length| (0..length).map(|i| format!("x{}", (start + i) % n)).collect::<Vec<_>>().join("*");
    let sums = (1..n).map(|length| (0..n).map(|start| product(start, length)).collect::<Vec<_>>().join(" + "));
    parse(n, field, sums.chain([product(0, n) + " - 1"]))
}

/// Katsura's system in `n + 1` variables, which has `2^n` solutions.
pub(crate) fn katsura(n: i32, field: Field) -> Vec<Poly> {
    let linear = (-n..=n).map(|i| format!(" + x{}", i.abs())).collect::<String>();
    let products = |m: i32| (m - n..=n).map(|i| format!(" + x{}*x{}", i.abs(), (m - i).abs())).collect::<String>();
    parse(n + 1, field, (0..n).map(|m| format!("-x{m}{}", products(m))).chain([format!("-1{linear}")]))
}
