//! The mixed volume of the supports with the origin, which bounds the degree of the map that the equations define
//! (Bernstein, 1975). It is found by a tropical homotopy from simplices (Jensen, 2016), in exact arithmetic.
//!
//! A mixed cell is an edge from each support, all lowest in one direction when each point has a height. The given
//! points sink from far above those of the simplices to far below. Where a third point joins an edge of a cell, the
//! cell gives way to those with that point. The cells that last, and have only given points, make up the volume.

use ctd_poly::internal::Random;
use ctd_poly::internal::prelude::*;
use ctd_poly::{Context, Poly, Result};
use hashbrown::HashSet;

/// Heights are below this.
const HEIGHTS: u64 = 1 << 31;
/// Entries of an inverse stay below this, so that no sum or product overflows.
const ENTRIES: i64 = 1 << 28;

struct Point {
    exponents: Vec<(usize, i64)>,
    /// The height, and how fast it changes.
    height: [i64; 2],
}

/// The two ends of each edge, and the inverse of the matrix of the edges as rows: its columns times the volume.
struct Cell {
    ends: Vec<[u32; 2]>,
    columns: Vec<Vec<i64>>,
    volume: i64,
}

/// The mixed volume of as many equations as variables, of degrees below 2^15. `None` if numbers grow too long, or the
/// heights are not general.
pub(crate) fn mixed_volume(equations: &[Poly], cx: &Context) -> Result<Option<u64>> {
    let (n, mut random) = (equations.len(), Random::new(0));
    let degrees: Vec<i64> = equations.iter().map(|p| p.total_degree() as i64).collect();
    let volume = degrees.iter().fold(1_i64, |product, &degree| product.saturating_mul(degree));
    if !(1..ENTRIES).contains(&volume) || n > 1 << 10 {
        return Ok(None);
    }
    let support = |(i, p): (usize, &Poly)| {
        let corners = (0..=n).map(|v| (Vec::from_iter((v < n).then_some((v, degrees[i]))), v != i && v < n, 0));
        let terms = p.terms().map(|term| term.exponents().map(|(v, e)| (v, e.into())).collect::<Vec<_>>());
        let given = terms.filter(|exponents| !exponents.is_empty()).chain([Vec::new()]).map(|own| (own, true, -1));
        let height =
            |is_raised: bool, random: &mut Random| if is_raised { 1 + random.below(HEIGHTS) as i64 } else { 0 };
        let point =
            |(exponents, is_raised, speed)| Point { exponents, height: [height(is_raised, &mut random), speed] };
        corners.chain(given).map(point).collect()
    };
    let supports: Vec<Vec<Point>> = equations.iter().enumerate().map(support).collect();
    let work = 10 * n * n + 20 * supports.iter().flatten().map(|point| 1 + point.exponents.len()).sum::<usize>();
    let columns = (0..n).map(|i| (0..n).map(|v| if v == i { volume / degrees[i] } else { 0 }).collect()).collect();
    let mut pending = vec![Cell { ends: (0..n).map(|i| [n as u32, i as u32]).collect(), columns, volume }];
    let (mut seen, mut total) = (HashSet::new(), 0);
    while let Some(cell) = pending.pop() {
        cx.charge(work)?;
        let Some(exit) = cell.exit(&supports) else { return Ok(None) };
        let Some((i, third)) = exit else {
            total += if cell.ends.iter().flatten().all(|&end| end as usize > n) { cell.volume as u64 } else { 0 };
            continue;
        };
        let [first, second] = cell.ends[i];
        for edge in [[first, third], [third, second]] {
            let [from, to] = edge.map(|end| &supports[i][end as usize]);
            let image: Vec<i64> = cell.columns.iter().map(|column| to.dot(column) - from.dot(column)).collect();
            let mut ends = cell.ends.clone();
            ends[i] = edge;
            if image[i] > 0 && seen.insert(ends.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect::<Vec<_>>()) {
                let Some(next) = cell.exchanged(i, &image, ends) else { return Ok(None) };
                pending.push(next);
            }
        }
    }
    Ok(Some(total))
}

impl Point {
    fn dot(&self, vector: &[i64]) -> i64 {
        self.exponents.iter().map(|&(v, e)| e * vector[v]).sum()
    }
}

impl Cell {
    /// The support and the point that first joins its edge, if any does. `None` on a tie or an overflow.
    fn exit(&self, supports: &[Vec<Point>]) -> Option<Option<(usize, u32)>> {
        // The direction in which both ends of each edge are equally low, times the volume, and how fast it changes.
        let mut normal = vec![[0_i128; 2]; supports.len()];
        for ((support, ends), column) in supports.iter().zip(&self.ends).zip(&self.columns) {
            let [a, b] = ends.map(|end| support[end as usize].height);
            for (entry, &c) in normal.iter_mut().zip(column) {
                *entry = [0, 1].map(|k| entry[k] + i128::from(c * (a[k] - b[k])));
            }
        }
        let level = |point: &Point, k: usize| {
            let slope: i128 = point.exponents.iter().map(|&(v, e)| i128::from(e) * normal[v][k]).sum();
            slope + i128::from(self.volume * point.height[k])
        };
        let (mut first, mut is_tied) = (None, false);
        for (i, (support, ends)) in supports.iter().zip(&self.ends).enumerate() {
            let floor = [0, 1].map(|k| level(&support[ends[0] as usize], k));
            for (point, place) in support.iter().zip(0..) {
                let speed = floor[1] - level(point, 1);
                if speed > 0 {
                    let gap = level(point, 0) - floor[0];
                    let order = match first {
                        Some((own_gap, own_speed, _)) => gap.checked_mul(own_speed)?.cmp(&speed.checked_mul(own_gap)?),
                        None => std::cmp::Ordering::Less,
                    };
                    if order.is_le() {
                        (first, is_tied) = (Some((gap, speed, (i, place))), order.is_eq());
                    }
                }
            }
        }
        (!is_tied).then(|| first.map(|(_, _, exit)| exit))
    }

    /// The cell with another edge at the place `i`, whose products with the columns are `image`.
    fn exchanged(&self, i: usize, image: &[i64], ends: Vec<[u32; 2]>) -> Option<Self> {
        let short = |n: i64| (n.abs() < ENTRIES).then_some(n);
        let volume = short(image[i])?;
        let column = |(j, column): (usize, &Vec<i64>)| {
            let factor = short(image[j])?;
            let entry = |(&c, &pivot): (&i64, &i64)| {
                short(if j == i { c } else { (volume * c - factor * pivot) / self.volume })
            };
            column.iter().zip(&self.columns[i]).map(entry).collect()
        };
        Some(Self { ends, columns: self.columns.iter().enumerate().map(column).collect::<Option<_>>()?, volume })
    }
}

#[cfg(test)]
mod tests {
    use ctd_poly::{Field, Int};

    use super::*;
    use crate::f4::Learner;
    use crate::word::Primes;

    #[test]
    fn the_volume_counts_the_solutions_for_random_coefficients() {
        let (cx, mut random, prime) = (Context::new(), Random::new(1), Primes::default().next().unwrap());
        for case in 0..300 {
            let n = 1 + case % 4;
            let mut equation = |_| {
                let monomials: Vec<Vec<u32>> = (0..1 + random.below(4))
                    .map(|_| {
                        (0..n).map(|_| random.below(6 - n as u64).saturating_sub(random.below(2)) as u32).collect()
                    })
                    .collect();
                let terms = monomials.into_iter().chain([vec![]]).map(|m| (m, Int::from(1 + random.below(1 << 27))));
                Poly::from_terms(Field::RATIONALS, terms).unwrap()
            };
            let equations: Vec<Poly> = (0..n).map(&mut equation).collect();
            let count = Learner::new(&equations, n, prime, &cx).unwrap().staircase(9999, &cx).unwrap().unwrap().len();
            let expected = equations.iter().all(|p| !p.is_constant()).then_some(count as u64);
            assert_eq!(mixed_volume(&equations, &cx).unwrap(), expected, "{equations:?}");
        }
    }
}
