//! The inputs that are generated, as `.poly` texts.

use ctd_poly::BigInt;
use ctd_poly::internal::Random;

use super::inputs::{Input, operation_on};
use super::measure::Job;

fn joined<T>(items: impl IntoIterator<Item = T>, separator: &str, show: impl FnMut(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(separator)
}

fn unknowns(range: impl Iterator<Item = i32>) -> String {
    format!("unknowns: {}\n", joined(range, ", ", |i| format!("x{i}")))
}

/// A sum of random terms with coefficients of up to six digits, and a degree up to `degree` in each variable.
fn sparse(variables: &str, terms: usize, degree: u64, random: &mut Random) -> String {
    joined(0..terms, " + ", |_| {
        let monomial = joined(variables.chars(), "*", |v| format!("{v}^{}", random.below(degree + 1)));
        format!("{}*{monomial}", 1 + random.below(999_999))
    })
}

/// Cyclic-6, and Katsura's system in 9 variables.
pub(super) fn ideals() -> Vec<Input> {
    let product = |start: i32, length| joined(0..length, "*", |i| format!("x{}", (start + i) % 6));
    let sums = joined(1..6, "\n", |length| joined(0..6, " + ", |start| product(start, length)));
    let products = |m: i32| joined(m - 8..=8, " + ", |i| format!("x{}*x{}", i.abs(), (m - i).abs()));
    let quadrics = joined(0..8, "\n", |m| format!("{} = x{m}", products(m)));
    let linear = joined(-8..=8_i32, " + ", |i| format!("x{}", i.abs()));
    vec![
        Input::new("cyclic-6", Job::Groebner, format!("{}{sums}\n{} = 1", unknowns(0..6), product(0, 6))),
        Input::new("katsura-8", Job::Groebner, format!("{}{quadrics}\n{linear} = 1", unknowns(0..9))),
    ]
}

/// Dense systems with random coefficients of two digits.
pub(super) fn dense() -> Vec<Input> {
    let system = |(n, degree): (i32, u32)| {
        let (mut random, mut monomials) = (Random::new(6), vec![(String::new(), 0)]);
        for i in 0..n {
            let raised = |(m, own): (String, u32)| (0..=degree - own).map(move |e| (format!("{m}*x{i}^{e}"), own + e));
            monomials = monomials.into_iter().flat_map(raised).collect();
        }
        let mut term = |(m, _): &(String, u32)| format!("({}){m}", random.below(199) as i64 - 99);
        let equations = joined(0..n, "\n", |_| joined(&monomials, " + ", &mut term));
        Input::new(format!("random-{n}-{degree}"), Job::SolveReal, unknowns(0..n) + &equations)
    };
    [(2, 24), (3, 6), (4, 4), (5, 3), (8, 2)].map(system).into()
}

/// Wilkinson's polynomial and one near it, Chebyshev's, Mignotte's with two very close roots, and random ones.
pub(super) fn roots() -> Vec<Input> {
    let wilkinson = |n: i32| joined(1..=n, "*", |k| format!("(x - {k})"));
    let chebyshev = |n: i32| {
        let mut c = BigInt::from(2).pow(n as u32 - 1);
        joined(0..=n / 2, " + ", |k| {
            let next = -&c * ((n - 2 * k) * (n - 2 * k - 1)) / (4 * (k + 1) * (n - k - 1));
            format!("({})*x^{}", std::mem::replace(&mut c, next), n - 2 * k)
        })
    };
    let random = |n: i32| {
        let mut random = Random::new(7);
        joined(0..=n, " + ", |e| format!("({})*x^{e}", random.word() as i64))
    };
    let family = |name: &str, degrees: [i32; 2], text: &dyn Fn(i32) -> String| {
        degrees.map(|n| Input::new(format!("{name}-{n}"), Job::Roots, text(n)))
    };
    [
        family("wilkinson", [200, 1000], &wilkinson),
        family("wilkinson-moved", [200, 1000], &|n| wilkinson(n) + " + 1"),
        family("chebyshev", [200, 1000], &chebyshev),
        family("mignotte", [100, 1000], &|n| format!("x^{n} - 2*(101*x - 1)^2")),
        family("random", [1000, 4000], &random),
    ]
    .concat()
}

/// The dense product is Fateman's, and the sparse one is Monagan and Pearce's.
pub(super) fn arithmetic() -> Vec<Input> {
    let random = &mut Random::new(1);
    let [f, g, h] = [(); 3].map(|()| sparse("xyztu", 40, 8, random));
    let [p, q] = [(); 2].map(|()| sparse("xyzt", 9, 4, random));
    let [a, b, c] = ["(1 + x + y + z)^10 + 2", "(2 - x + 3*y + z)^10 + x", "(3 + 2*x - y + 5*z)^10 - y"];
    [
        ("dense", Job::Product, "(1 + x + y + z + t)^15\n(1 + x + y + z + t)^15 + 1".into()),
        ("sparse", Job::Product, "(1 + x + y + 2*z^2 + 3*t^3 + 5*u^5)^8\n(1 + u + t + 2*z^2 + 3*y^3 + 5*x^5)^8".into()),
        ("dense", Job::Gcd, format!("({a})*({b})\n({a})*({c})")),
        ("sparse", Job::Gcd, format!("({f})*({g})\n({f})*({h})")),
        ("dense", Job::Factor, format!("({a})*({b})")),
        ("sparse", Job::Factor, format!("({f})*({g})")),
        ("dense", Job::Resultant, "(1 + x + y + z)^7 + x*y\n(2 - x + 3*y + 5*z)^6 + x^2*z".into()),
        ("sparse", Job::Resultant, format!("{p}\n{q}")),
    ]
    .iter()
    .flat_map(|(name, job, text): &(_, _, String)| operation_on(name, *job, text))
    .collect()
}

pub(super) fn growth() -> Vec<Input> {
    let linear = |n: i32| {
        let row = |i| format!("{} = b{i}", joined(1..=n, " + ", |j| format!("a{i}_{j}*x{j}")));
        unknowns(1..=n) + &joined(1..=n, "\n", row)
    };
    let quadratics = |n: i32| {
        let link = |i: i32| format!("a{i}*x{i}^2 + x{i} = x{}", i - 1);
        format!("{}a1*x1^2 + x1 = 1\n{}", unknowns((1..=n).rev()), joined(2..=n, "\n", link))
    };
    let middle = |more: &str, n: i32| {
        format!("unknowns: x\na*x^2 + ({more}{})*x + 1", sparse("bcde", n as usize, 30, &mut Random::new(2)))
    };
    let digits = |n: i32| {
        let mut random = Random::new(3);
        let [p, q, r] = [(); 3].map(|()| joined(0..n, "", |_| (1 + random.below(9)).to_string()));
        format!("unknowns: x, y\na*x^2 + {p}*y^2 = {q}\nx*y + {r}*x = b")
    };
    let family = |name: &str, sizes: &[i32], text: &dyn Fn(i32) -> String| {
        sizes.iter().map(|&n| Input::new(format!("{name}-{n}"), Job::Solve, text(n))).collect::<Vec<_>>()
    };
    [
        family("linear", &[1, 2, 3, 4, 5], &linear),
        family("quadratics", &[2, 4, 6, 8, 10], &quadratics),
        family("terms", &[100, 1000, 10_000], &|n| middle("f + ", n)),
        family("initials", &[10, 100], &|n| middle("", n)),
        family("digits", &[100, 1000, 10_000], &digits),
    ]
    .concat()
}

/// The families of [`growth`], and surfaces in space to refine: every fourth a quadric, the rest planes.
pub(super) fn refinements() -> Vec<Input> {
    let arrangement = |n: i32| {
        let mut random = Random::new(4);
        let surfaces = joined(0..n, "\nor\n", |i| {
            let monomials = &["1", "x", "y", "z", "x*y", "z^2"][..if i % 4 == 3 { 6 } else { 4 }];
            joined(monomials, " + ", |monomial| format!("{}*{monomial}", 1 + random.below(20)))
        });
        Input::new(format!("refine-{n}"), Job::Refine, format!("variables: x, y, z\n{surfaces}"))
    };
    growth().into_iter().chain([24, 32].map(arrangement)).collect()
}

pub(super) fn start_up() -> Vec<Input> {
    let (mut text, mut random) = (String::new(), Random::new(5));
    while text.len() < 10_000_000 {
        text += &(sparse("xyztu", 50, 9, &mut random) + "\n");
    }
    vec![Input::new("start-up", Job::StartUp, String::new()), Input::new("parse-10-mb", Job::Parse, text)]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ideals_have_their_known_numbers_of_solutions() {
        let cx = ctd::Context::new();
        let mut options = ctd_input::Options::default();
        options.characteristic = Some(65_521);
        for (input, solutions) in ideals().iter().zip([156_i64, 256]) {
            let system = ctd_input::read_system(&input.text, &options, &cx).unwrap();
            let ideal = ctd_ideal::Ideal::new(system.ring().field(), &system.relations().equations, &cx).unwrap();
            assert_eq!(ideal.degree(system.ring().variable_count(), &cx).unwrap(), Some(solutions.into()));
        }
    }
}
