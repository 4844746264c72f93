//! The oracle of the real cases: the truth of a formula in one variable on each cell of the line.
//!
//! It has its own arithmetic, and takes every sign by the theorem of Sturm and Tarski. So it shares no root isolation,
//! projection or lifting with the solver.

use std::cmp::Ordering;

use ctd::{Context, Poly, Result};
use ctd_formula::Formula;
use ctd_poly::BigRational;

/// The coefficients, lowest first. The last is not 0.
#[derive(Clone)]
struct Dense(Vec<BigRational>);

fn number(n: i64) -> BigRational {
    BigRational::from_integer(n.into())
}

impl Dense {
    /// Of a polynomial with one variable at most.
    fn of(p: &Poly) -> Self {
        let mut coefficients = vec![number(0); p.total_degree() as usize + 1];
        for term in p.terms() {
            coefficients[term.total_degree() as usize] = term.coefficient().to_bigint().into();
        }
        Self(coefficients).trimmed()
    }

    fn trimmed(mut self) -> Self {
        while self.0.pop_if(|last| *last == number(0)).is_some() {}
        self
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = vec![number(0); self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate() {
            other.0.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
        }
        Self(product).trimmed()
    }

    fn derivative(&self) -> Self {
        Self((0..).zip(&self.0).skip(1).map(|(power, c)| c * number(power)).collect())
    }

    /// The remainder with its sign changed, scaled so that its leading coefficient is 1 or -1.
    fn next_in_sequence(mut self, divisor: &Self) -> Self {
        while let (Some(shift), Some(top), Some(lead)) =
            (self.0.len().checked_sub(divisor.0.len()), self.0.last(), divisor.0.last())
        {
            let factor = top / lead;
            self.0[shift..].iter_mut().zip(&divisor.0).for_each(|(own, c)| *own -= &factor * c);
            self = self.trimmed();
        }
        let scale = self.0.last().map_or(number(1), |lead| lead.clone().min(-lead));
        Self(self.0.iter().map(|c| c / &scale).collect())
    }

    fn sign_at(&self, x: &BigRational) -> Ordering {
        self.0.iter().rev().fold(number(0), |sum, c| sum * x + c).cmp(&number(0))
    }
}

/// The signed remainders of `p` and `p' q`.
struct Sequence(Vec<Dense>);

impl Sequence {
    fn new(p: &Dense, q: &Dense, cx: &Context) -> Result<Self> {
        let mut all = vec![p.clone(), p.derivative().times(q)];
        while let [.., before, last] = &all[..]
            && !last.0.is_empty()
        {
            cx.check()?;
            all.push(before.clone().next_in_sequence(last));
        }
        Ok(Self(all))
    }

    /// The sum of the signs of `q` at the distinct roots of `p` between two numbers that are no roots.
    fn query(&self, ends: &[BigRational; 2]) -> i64 {
        let [low, high] = ends.each_ref().map(|x| {
            let signs: Vec<Ordering> = self.0.iter().map(|p| p.sign_at(x)).filter(|sign| sign.is_ne()).collect();
            signs.windows(2).filter(|pair| pair[0] != pair[1]).count() as i64
        });
        low - high
    }
}

/// The points at which a formula in one variable holds.
pub(super) struct Points {
    /// Whether they fill an interval.
    pub(super) are_infinite: bool,
    /// The number of those that are a root of one of its polynomials.
    pub(super) roots: u64,
}

impl Points {
    pub(super) fn of(formula: &Formula, cx: &Context) -> Result<Self> {
        let (polys, one) = (formula.polynomials(), Dense(vec![number(1)]));
        let dense: Vec<Dense> = polys.iter().map(Dense::of).collect();
        let truth = |signs: &[Ordering]| {
            let sign = |p: &Poly| polys.iter().zip(signs).find_map(|(own, &sign)| (own == p).then_some(sign));
            formula.evaluate(|atom| Ok(sign(atom.polynomial()).is_some_and(|sign| atom.signs().contains(sign))))
        };
        let counters = dense.iter().map(|p| Sequence::new(p, &one, cx)).collect::<Result<Vec<_>>>()?;
        // Cauchy's bound, for integer coefficients.
        let bound = dense.iter().flat_map(|p| &p.0).fold(number(0), |most, c| most.max(c.clone().max(-c))) + number(2);
        let (mut found, mut pending) = (Self { are_infinite: false, roots: 0 }, vec![[-&bound, bound]]);
        while let Some(ends) = pending.pop() {
            cx.check()?;
            let counts: Vec<i64> = counters.iter().map(|own| own.query(&ends)).collect();
            let vanishing: Vec<usize> = (0..dense.len()).filter(|&i| counts[i] > 0).collect();
            let is_shared = |&i: &usize| Ok(Sequence::new(&dense[vanishing[0]], &dense[i], cx)?.query(&ends) == 0);
            if counts.iter().all(|&count| count < 2)
                && vanishing.iter().skip(1).map(is_shared).collect::<Result<Vec<_>>>()?.iter().all(|&own| own)
            {
                let mut sides = ends.each_ref().map(|x| dense.iter().map(|p| p.sign_at(x)).collect::<Vec<_>>());
                found.are_infinite |= truth(&sides[0])? || truth(&sides[1])?;
                vanishing.iter().for_each(|&i| sides[0][i] = Ordering::Equal);
                found.roots += u64::from(!vanishing.is_empty() && truth(&sides[0])?);
                continue;
            }
            let [low, high] = ends;
            let mut cuts = (2..).map(|part| &low + (&high - &low) / number(part));
            let middle = cuts.find(|x| dense.iter().all(|p| p.sign_at(x).is_ne())).unwrap_or_default();
            pending.extend([[low, middle.clone()], [middle, high]]);
        }
        Ok(found)
    }

    pub(super) fn exist(&self) -> bool {
        self.are_infinite || self.roots > 0
    }
}
