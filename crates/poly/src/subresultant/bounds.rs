//! Proven bounds on the monomials and the coefficients of subresultants.
//!
//! The coefficient of `x^i` in the subresultant of index `j` is a minor of the Sylvester matrix, with `n - j`
//! rows of the first polynomial and `m - j` of the second, where `m` and `n` are their degrees in `x`. Give all
//! variables weights, `t` for `x`. If the terms of the two weigh at most `A` and `B`, each product in the minor
//! weighs at most `(n - j) A + (m - j) B - t shift(j, i)`, and exactly that if both are homogeneous.

use crate::progression::Progression;
use crate::{Int, Poly, Var, sort};

/// With more variables, a grid of points is never dense enough.
const MOST_VARIABLES: usize = 10;
/// The same, for the variables that are left to interpolate.
const MOST_AXES: usize = 6;
/// The greatest degree, and the greatest weight, that keep all sums here within their words.
const LARGEST: i64 = 1 << 17;

/// A term of one of the two polynomials.
pub(super) struct Entry {
    pub(super) operand: usize,
    /// The exponent of `x`.
    pub(super) power: usize,
    /// The other exponents, as steps of their progressions.
    pub(super) steps: [u32; MOST_VARIABLES],
    pub(super) coefficient: Int,
}

/// The terms of two polynomials, in as few variables as their homogeneity allows.
pub(super) struct Support {
    pub(super) degrees: [usize; 2],
    pub(super) entries: Vec<Entry>,
    variables: Vec<Progression>,
    /// The places among `variables` of those that are interpolated.
    pub(super) axes: Vec<usize>,
    gradings: Vec<Grading>,
}

/// Weights for which both polynomials are homogeneous. They tell the exponent of one variable from the axes.
struct Grading {
    place: usize,
    /// That of `x` comes last.
    weights: Vec<i64>,
    totals: [i64; 2],
}

impl Entry {
    fn weight(&self, weights: &[i64]) -> i64 {
        let (main, others) = (weights[weights.len() - 1], &weights[..weights.len() - 1]);
        main * self.power as i64 + others.iter().zip(self.steps).map(|(w, e)| w * i64::from(e)).sum::<i64>()
    }
}

impl Support {
    /// `None` if the variables are too many or the degrees too high.
    pub(super) fn new(operands: [&Poly; 2], x: Var) -> Option<Self> {
        let variables: Vec<_> = Progression::of(operands[0], operands[1]).filter(|p| p.variable != x).collect();
        let degrees = operands.map(|p| p.degree(x));
        let mut sizes = variables.iter().flat_map(|v| v.steps).chain(degrees);
        if variables.len() > MOST_VARIABLES || sizes.any(|size| i64::from(size) > LARGEST) {
            return None;
        }
        let mut entries = Vec::new();
        for (operand, p) in operands.into_iter().enumerate() {
            entries.extend(p.terms().map(|term| {
                let steps = std::array::from_fn(|place| variables.get(place).map_or(0, |v| v.step(term, operand)));
                Entry { operand, power: term.exponent(x) as usize, steps, coefficient: term.coefficient().clone() }
            }));
        }
        let gradings = gradings(&entries, [0, operands[0].term_count()], &variables)?;
        let axes: Vec<_> = (0..variables.len()).filter(|&place| gradings.iter().all(|g| g.place != place)).collect();
        let degrees = degrees.map(|degree| degree as usize);
        (axes.len() <= MOST_AXES).then_some(Self { degrees, entries, variables, axes, gradings })
    }

    /// The greatest number of steps along an axis.
    pub(super) fn steps(&self, axis: usize) -> usize {
        let [first, second] = self.variables[self.axes[axis]].steps;
        first.max(second) as usize
    }

    /// The numbers of rows of the two polynomials in the minors of index `j`.
    fn rows(&self, j: usize) -> [i128; 2] {
        [(self.degrees[1] - j) as i128, (self.degrees[0] - j) as i128]
    }

    /// The sum of the powers of `x` that stand for the columns of a minor, less those by which its rows are shifted.
    fn shift(&self, j: usize, i: usize) -> i128 {
        let [first, second] = self.rows(j);
        first * second + j as i128 * (first + second - 1) + i as i128
    }

    /// For each index below `count`, a bound on the weight of the subresultant's terms, with these for the axes.
    pub(super) fn greatest_weights(&self, weights: &[i64], count: usize) -> Vec<i64> {
        let hulls = [0, 1].map(|operand| {
            let mut heights = vec![None; self.degrees[operand] + 1];
            for entry in self.entries.iter().filter(|entry| entry.operand == operand) {
                let weight: i64 = self.axes.iter().zip(weights).map(|(&a, w)| w * i64::from(entry.steps[a])).sum();
                heights[entry.power] = heights[entry.power].max(Some(weight));
            }
            upper_hull(heights.into_iter().zip(0..).filter_map(|(height, i)| Some((i, i128::from(height?)))))
        });
        // The bound is convex in the weight `t / scale` of `x`, with its corners at the slopes of the hulls.
        let slopes = hulls.iter().flat_map(|hull| hull.windows(2)).map(|e| (e[0].1 - e[1].1, e[1].0 - e[0].0));
        let mut bounds = vec![i64::MAX; count];
        for (t, scale) in slopes.chain([(0, 1)]) {
            let [a, b] = [0, 1].map(|k| hulls[k].iter().map(|&(i, height)| scale * height + t * i).max().unwrap_or(0));
            for (j, bound) in bounds.iter_mut().enumerate() {
                let total = self.rows(j)[0] * a + self.rows(j)[1] * b - t * self.shift(j, if t < 0 { j } else { 0 });
                *bound = (*bound).min(total.div_euclid(scale).clamp(-1 << 60, 1 << 60) as i64);
            }
        }
        bounds
    }

    /// For each index below `count`, a bound on the bits of the subresultant's coefficients.
    ///
    /// This is Hadamard's inequality on the unit torus (Goldstein and Graham, 1974). One bit covers all rounding.
    pub(super) fn coefficient_bits(&self, count: usize) -> Vec<f64> {
        let norms = [0, 1].map(|operand| {
            let own = || self.entries.iter().filter(|entry| entry.operand == operand);
            let scale = own().map(|entry| entry.coefficient.bits()).max().unwrap_or(0);
            let mut sums = vec![0.0; self.degrees[operand] + 1];
            own().for_each(|entry| sums[entry.power] += entry.coefficient.scaled_size(scale));
            scale as f64 + sums.iter().map(|sum| sum * sum).sum::<f64>().log2() / 2.0
        });
        (0..count).map(|j| 1.0 + self.rows(j)[0] as f64 * norms[0] + self.rows(j)[1] as f64 * norms[1]).collect()
    }

    /// A bound on the variables, and on the exponents in the subresultants.
    pub(super) fn room(&self) -> (usize, u64) {
        let [first, second] = self.rows(0).map(|rows| rows as u64);
        let greatest = |v: &Progression, k: usize| u64::from(v.least[k] + v.steps[k] * v.stride);
        let degree = self.variables.iter().map(|v| first * greatest(v, 0) + second * greatest(v, 1)).max();
        (self.variables.last().map_or(0, |v| v.variable + 1), degree.unwrap_or(0))
    }

    /// The monomial with these steps along the axes, in the coefficient of `x^i` of the subresultant `j`.
    pub(super) fn monomial(&self, j: usize, i: usize, along: &[i64]) -> impl Iterator<Item = (Var, u32)> {
        let ([first, second], mut steps) = (self.rows(j), [0; MOST_VARIABLES]);
        self.axes.iter().zip(along).for_each(|(&place, &step)| steps[place] = step);
        for Grading { place, weights, totals } in &self.gradings {
            let total = first * i128::from(totals[0]) + second * i128::from(totals[1]);
            let main = i128::from(weights[weights.len() - 1]) * self.shift(j, i);
            let known: i64 = self.axes.iter().map(|&axis| weights[axis] * steps[axis]).sum();
            steps[*place] = ((total - main) as i64 - known) / weights[*place];
        }
        self.variables.iter().zip(steps).map(move |(v, step)| {
            (v.variable, first as u32 * v.least[0] + second as u32 * v.least[1] + step as u32 * v.stride)
        })
    }
}

/// A basis of the gradings, which prefers to tell the variables of high degree. `None` if a weight is too large.
///
/// The two polynomials start at the entries `starts`.
fn gradings(entries: &[Entry], starts: [usize; 2], variables: &[Progression]) -> Option<Vec<Grading>> {
    let mut order: Vec<usize> = (0..=variables.len()).collect();
    sort::by_key(&mut order, |&place| variables.get(place).map_or(0, |v| 1 + v.steps[0] + v.steps[1]).into());
    let unit = |place: usize| (place, (0..=variables.len()).map(|other| i64::from(other == place)).collect());
    let mut basis: Vec<(usize, Vec<i64>)> = order.into_iter().map(unit).collect();
    for entry in entries {
        let excess = |weights: &[i64]| entry.weight(weights) - entries[starts[entry.operand]].weight(weights);
        let Some(first) = basis.iter().position(|(_, weights)| excess(weights) != 0) else { continue };
        let (_, pivot) = basis.remove(first);
        for (_, weights) in &mut basis {
            let (own, other) = (excess(weights), excess(&pivot));
            weights.iter_mut().zip(&pivot).for_each(|(w, p)| *w = *w * other - p * own);
            let gcd = weights.iter().fold(0, |gcd, &w| num_integer::gcd(gcd, w));
            weights.iter_mut().for_each(|w| *w /= gcd);
            if weights.iter().any(|w| w.abs() > LARGEST) {
                return None;
            }
        }
    }
    let grading = |(place, weights): (usize, Vec<i64>)| Grading {
        place,
        totals: starts.map(|start| entries[start].weight(&weights)),
        weights,
    };
    Some(basis.into_iter().filter(|&(place, _)| place < variables.len()).map(grading).collect())
}

/// The corners of the upper convex hull of points that are sorted from left to right.
fn upper_hull(points: impl Iterator<Item = (i128, i128)>) -> Vec<(i128, i128)> {
    let mut hull: Vec<(i128, i128)> = Vec::new();
    for (x, y) in points {
        while let [.., a, b] = hull[..]
            && (b.1 - a.1) * (x - a.0) <= (y - a.1) * (b.0 - a.0)
        {
            hull.pop();
        }
        hull.push((x, y));
    }
    hull
}
