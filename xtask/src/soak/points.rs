//! Every point over a field of p^2 elements, by arithmetic that shares nothing with the solver's.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::OnceLock;

use ctd::{Piece, Poly, Ring};

const PRIMES: [usize; 4] = [2, 3, 5, 7];

/// The tables of a field whose element `a + b*t` has the number `a + b*p`. The prime field comes first.
struct Tables {
    p: usize,
    sums: Vec<Vec<u8>>,
    products: Vec<Vec<u8>>,
}

impl Tables {
    fn new(p: usize) -> Self {
        // t^2 = t + c, with c such that the prime field has no such t.
        let c = (1..p).find(|c| (0..p).all(|t| (t * t) % p != (t + c) % p)).expect("t^2 - t takes 0 twice");
        let table = |rule: &dyn Fn([usize; 4]) -> (usize, usize)| {
            let entry = |x: usize, y: usize| {
                let (low, high) = rule([x % p, x / p, y % p, y / p]);
                (low % p + high % p * p) as u8
            };
            (0..p * p).map(|x| (0..p * p).map(|y| entry(x, y)).collect()).collect()
        };
        let sums = table(&|[a, b, u, v]| (a + u, b + v));
        Self { p, sums, products: table(&|[a, b, u, v]| (a * u + b * v * c, a * v + b * u + b * v)) }
    }

    /// The values of a sum of terms at all points. The greatest variable is the highest digit of a point's number.
    fn values(&self, terms: &[(Vec<u32>, u8)], variables: usize) -> Vec<u8> {
        let Some(v) = variables.checked_sub(1) else {
            return vec![terms.iter().fold(0, |sum, &(_, c)| self.sums[usize::from(sum)][usize::from(c)])];
        };
        let block = (self.p * self.p).pow(v as u32);
        let mut values = vec![0; block * self.p * self.p];
        for group in terms.chunk_by(|a, b| a.0[v] == b.0[v]) {
            let coefficient = self.values(group, v);
            for (x, values) in values.chunks_mut(block).enumerate() {
                let times_power = &self.products[(0..group[0].0[v]).fold(1, |power, _| self.products[x][power].into())];
                for (value, &c) in values.iter_mut().zip(&coefficient) {
                    *value = self.sums[usize::from(*value)][usize::from(times_power[usize::from(c)])];
                }
            }
        }
        values
    }
}

/// The points of a ring's space. A set of them is a flag for each.
pub(super) struct Space<'a> {
    ring: &'a Ring,
    tables: &'static Tables,
    values: RefCell<HashMap<Poly, Rc<[u8]>>>,
}

impl<'a> Space<'a> {
    /// `None` unless the field is small.
    pub(super) fn new(ring: &'a Ring) -> Option<Self> {
        static TABLES: OnceLock<[Tables; 4]> = OnceLock::new();
        let mut all = TABLES.get_or_init(|| PRIMES.map(Tables::new)).iter();
        let tables = all.find(|tables| tables.p as u64 == ring.field().characteristic())?;
        Some(Self { ring, tables, values: RefCell::default() })
    }

    /// The number of points in so many variables.
    pub(super) fn size(&self, variables: usize) -> usize {
        self.tables.sums.len().pow(variables as u32)
    }

    pub(super) fn members(&self, union: &[Piece]) -> Vec<bool> {
        let mut members = vec![false; self.size(self.ring.variable_count())];
        for piece in union {
            let mut inside = vec![true; members.len()];
            for (polys, vanish) in [(&piece.equations, true), (&piece.inequations, false)] {
                for p in polys {
                    inside.iter_mut().zip(&*self.values(p)).for_each(|(flag, &value)| *flag &= (value == 0) == vanish);
                }
            }
            members.iter_mut().zip(inside).for_each(|(flag, inside)| *flag |= inside);
        }
        members
    }

    /// The coordinates of the point with this number.
    pub(super) fn describe(&self, point: usize) -> String {
        let coordinate = |v: usize| {
            let value = point / self.size(v) % self.size(1);
            format!("{} = {} + {}t", self.ring.name(v), value % self.tables.p, value / self.tables.p)
        };
        (0..self.ring.variable_count()).rev().map(coordinate).collect::<Vec<_>>().join(", ")
    }

    fn values(&self, p: &Poly) -> Rc<[u8]> {
        let evaluate = || {
            let variables = self.ring.variable_count();
            let terms = p.terms().map(|term| {
                let c = term.coefficient().to_i64().expect("a residue is small").rem_euclid(self.tables.p as i64);
                ((0..variables).map(|v| term.exponent(v)).collect(), c as u8)
            });
            self.tables.values(&terms.collect::<Vec<_>>(), variables).into()
        };
        self.values.borrow_mut().entry(p.clone()).or_insert_with(evaluate).clone()
    }
}

#[cfg(test)]
mod tests {
    use ctd::Field;

    use super::*;

    #[test]
    fn curves_have_their_known_numbers_of_points() {
        for p in PRIMES {
            let (ring, q) = (Ring::new(["x", "y"], Field::new(p as u64).unwrap()).unwrap(), p * p);
            let zeros = |text: &str| {
                let piece = Piece::new(vec![ring.parse(text).unwrap()], vec![]);
                Space::new(&ring).unwrap().members(&[piece]).into_iter().filter(|&inside| inside).count()
            };
            assert_eq!(zeros("x*y"), 2 * q - 1);
            assert_eq!(zeros("x*y - 1"), q - 1);
            assert_eq!(zeros(&format!("x^{q} - x")), q * q);
            assert_eq!(zeros(&format!("x^{p} + x - y^{}", p + 1)), p * q); // Hermite's curve
        }
    }
}
