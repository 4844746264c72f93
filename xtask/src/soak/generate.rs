//! Random cases. All relations of a case are built from a few shared polynomials, which puts them in special position.

use clap::ValueEnum;
use ctd::{Context, Field, Piece, Poly, Result, Ring};
use ctd_poly::internal::Random;

use super::case::{Case, Command};

const LARGE_PRIMES: [u64; 3] = [101, (1 << 31) - 1, (1 << 63) - 25];

pub(super) fn case(seed: u64) -> Result<Case> {
    let mut random = Random::new(Random::new(seed).word());
    let commands = Command::value_variants();
    let command = *pick(&commands[..commands.len() - Command::REAL.len()], &mut random);
    let characteristic = match random.below(16) {
        _ if command == Command::Canonical => 0,
        0 => *pick(&LARGE_PRIMES, &mut random),
        1..6 => 0,
        _ => *pick(&[2, 2, 3, 3, 5, 7], &mut random),
    };
    // There are p^(2n) points to try.
    let counts: &[usize] = match characteristic {
        7 => &[1, 2, 2, 2, 2, 2, 3],
        _ if characteristic == 5 || command.sets().is_some() => &[1, 2, 2, 3, 3, 3],
        _ => &[1, 2, 2, 3, 3, 3, 3, 4, 4],
    };
    let variables = *pick(counts, &mut random);
    let parameters = match command {
        Command::Solve | Command::Count | Command::Project | Command::Discriminant | Command::Groebner => {
            match random.below(10) {
                0 => *pick(&[0, variables], &mut random),
                _ => 1 + random.below(variables as u64 - 1) as usize,
            }
        }
        _ => 0,
    };
    let names = ["x", "y", "z", "w"][..variables - parameters].iter().chain(&["a", "b", "c", "d"][..parameters]);
    let ring = Ring::new(names.copied(), Field::new(characteristic)?)?;
    let mut source = Source { random, field: ring.field(), variables, shared: Vec::new(), cx: Context::new() };
    for _ in 0..3 + source.random.below(3) {
        let p = source.sparse(variables)?;
        source.shared.push(p);
    }
    let sets = match command.sets() {
        None => vec![vec![source.piece(&[0, 1, 1, 1, 2, 2, 2, 2, 2, 2, 3, 3, 3])?]],
        Some(count) => (0..count).map(|_| source.union()).collect::<Result<_>>()?,
    };
    Ok(Case { command, ring, parameters, sets, choice: source.random.word() })
}

fn pick<'a, T>(items: &'a [T], random: &mut Random) -> &'a T {
    &items[random.below(items.len() as u64) as usize]
}

struct Source {
    random: Random,
    field: Field,
    variables: usize,
    shared: Vec<Poly>,
    cx: Context,
}

impl Source {
    fn union(&mut self) -> Result<Vec<Piece>> {
        (0..*pick(&[1, 1, 2, 2, 3], &mut self.random)).map(|_| self.piece(&[0, 1, 1, 1, 2, 2])).collect()
    }

    fn piece(&mut self, equation_counts: &[usize]) -> Result<Piece> {
        let counts = [equation_counts, &[0, 0, 0, 1, 1, 2]].map(|counts| *pick(counts, &mut self.random));
        let [equations, inequations] = counts.map(|count| (0..count).map(|_| self.relation()).collect::<Result<_>>());
        Ok(Piece::new(equations?, inequations?))
    }

    /// One to three terms of degree at most 2, in the smallest variables.
    fn sparse(&mut self, variables: usize) -> Result<Poly> {
        let mut sum = Poly::zero(self.field);
        for place in 0..*pick(&[1, 2, 2, 3, 3], &mut self.random) {
            let mut term = Poly::constant(self.field, *pick(&[1_i64, 1, 1, -1, -1, 2, -2, 3], &mut self.random));
            let degree = *pick(&[0, 0, 1, 1, 1, 2], &mut self.random);
            for _ in 0..if variables == 0 { 0 } else { degree.max(u32::from(place == 0)) } {
                term = term.mul(&Poly::variable(self.field, self.random.below(variables as u64) as usize), &self.cx)?;
            }
            sum = &sum + &term;
        }
        Ok(sum)
    }

    fn relation(&mut self) -> Result<Poly> {
        let [f, g, h] = [(); 3].map(|()| pick(&self.shared, &mut self.random).clone());
        let v = self.random.below(self.variables as u64) as usize;
        let (x, cx) = (Poly::variable(self.field, v), &self.cx.clone());
        Ok(match self.random.below(32) {
            0 => Poly::constant(self.field, self.random.below(2) as i64),
            // Components of mixed dimension, and repeated factors.
            1..7 => f.mul(&g, cx)?,
            7 => f.pow(2, cx)?,
            // Tangency, and equations that follow from others.
            8..10 => &f.pow(2, cx)? - &g,
            10..13 => &f.mul(&x, cx)? + &g,
            13 => &f.mul(&g, cx)? - &h,
            14 => f.mul(&g, cx)?.derivative(v),
            // An initial that can vanish, alone or with the other coefficients.
            15..20 => &self.sparse(v)?.mul(&x, cx)? + &self.sparse(v)?,
            20..23 => &(&self.sparse(v)?.mul(&x, cx)? + &self.sparse(v)?).mul(&x, cx)? + &self.sparse(v)?,
            // Inseparable in a small characteristic, and otherwise with roots that need an extension.
            23..25 => {
                let p = self.field.characteristic();
                let exponent = if (2..=7).contains(&p) { p } else { 2 + self.random.below(2) };
                &x.pow(exponent as u32, cx)? - &self.sparse(v)?
            }
            25..27 => self.sparse(self.variables)?,
            _ => f,
        })
    }
}
