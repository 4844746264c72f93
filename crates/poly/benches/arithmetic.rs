//! Products, exact quotients, gcds, factorizations and resultants, on dense and on sparse operands.

use std::hint::black_box;

use criterion::Criterion;
use ctd_poly::internal::Random;
use ctd_poly::{Context, Field, Int, Poly};

/// The name, variables, degree in each, terms drawn and 60-bit words of a coefficient.
const SHAPES: [(&str, usize, u32, usize, usize); 5] = [
    ("tiny", 4, 2, 5, 0),
    ("univariate", 1, 100, 300, 2),
    ("bivariate", 2, 20, 1000, 4),
    ("dense", 4, 4, 1000, 0),
    ("sparse", 8, 6, 60, 1),
];

fn random_poly(variables: usize, degree: u32, terms: usize, words: usize, random: &mut Random) -> Poly {
    let term = |_| {
        let exponents: Vec<u32> = (0..variables).map(|_| random.below(u64::from(degree) + 1) as u32).collect();
        let small = Int::from(random.below(200) as i64 - 100);
        (exponents, (0..words).fold(small, |c, _| &c * &Int::from(random.word() >> 4)))
    };
    Poly::from_terms(Field::RATIONALS, (0..terms).map(term)).unwrap()
}

fn main() {
    let (mut criterion, mut random) = (Criterion::default().sample_size(10).configure_from_args(), Random::new(1));
    // A context remembers factorizations, so each run gets a new one.
    let mut measure = |operation: &str, shape: &str, run: &dyn Fn(&Context)| {
        criterion.bench_function(&format!("{operation}/{shape}"), |bencher| bencher.iter(|| run(&Context::new())));
    };
    for (shape, variables, degree, terms, words) in SHAPES {
        let [a, b, g] = [(); 3].map(|()| random_poly(variables, degree, terms, words, &mut random));
        let [ag, bg] = [&a, &b].map(|p| p.mul(&g, &Context::new()).unwrap());
        let other = &bg + &Poly::one(Field::RATIONALS);
        measure("product", shape, &|cx| drop(black_box(a.mul(&g, cx).unwrap())));
        measure("quotient", shape, &|cx| drop(black_box(ag.divide(&g, cx).unwrap())));
        measure("gcd", shape, &|cx| drop(black_box(ag.gcd(&bg, cx).unwrap())));
        measure("coprime", shape, &|cx| drop(black_box(ag.gcd(&other, cx).unwrap())));
        measure("factor", shape, &|cx| drop(black_box(ag.factor(cx).unwrap())));
        measure("irreducible", shape, &|cx| drop(black_box(other.factor(cx).unwrap())));
    }
    for (shape, variables, degree, terms) in [
        ("tiny", 4, 2, 5),
        ("univariate", 1, 100, 300),
        ("bivariate", 2, 10, 200),
        ("dense", 3, 4, 200),
        ("sparse", 6, 3, 8),
    ] {
        let [a, b] = [(); 2].map(|()| random_poly(variables, degree, terms, 0, &mut random));
        measure("resultant", shape, &|cx| drop(black_box(a.resultant(&b, variables - 1, cx).unwrap())));
        measure("subresultants", shape, &|cx| drop(black_box(a.subresultants(&b, variables - 1, cx).unwrap())));
    }
    criterion.final_summary();
}
