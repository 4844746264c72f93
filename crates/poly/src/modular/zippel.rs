//! Recovers divisors of a polynomial one variable at a time, from bivariate images (Zippel, 1979).
//!
//! Suppose that a divisor is known with `y` and all later variables at a point. Almost surely its monomials
//! include those of each coefficient of `y`, so a few images in `x` and `y` determine it with `y` set free.
//! The known divisor also fixes the scale of each image, so leading coefficients need no care (Chen and
//! Monagan, 2023). A [`Source`] computes the images: as gcds, or by Hensel lifting.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::images::Powers;
use super::table::{Geometric, advance};
use super::{Attempt, Failure, Table, require};
use crate::builder::Builder;
use crate::dense::univariate::{invert_all, lead, monic, scaled, trimmed};
use crate::dense::{Lagrange, Plane, Wide, plane};
use crate::random::Random;
use crate::{Context, Field, Int, Poly, Var};

/// A divisor, up to a constant, in the columns recovered so far.
#[derive(Clone)]
pub(crate) struct Part {
    /// Tells the source which divisor this is.
    pub(crate) label: usize,
    /// The exponents of each term, sorted by the first.
    exponents: Vec<u32>,
    columns: usize,
    coefficients: Vec<u64>,
    /// The value of each monomial, without `x`, at the point whose powers give the images.
    ratios: Vec<u64>,
}

/// Computes the bivariate images of the parts.
pub(crate) trait Source {
    /// The univariate image of each part, from those of the inputs.
    fn start(&mut self, inputs: Vec<Vec<u64>>) -> Attempt<Vec<Part>>;

    /// Prepares for `column`, whose value was `value`, and drops the parts not worth the effort.
    fn open(&mut self, column: usize, value: u64, parts: &mut Vec<Part>, random: &mut Random) -> Attempt<()>;

    /// A constant multiple of each part's image. `known` has these images at the column's old value.
    fn images(&mut self, inputs: Vec<Plane>, parts: &[Part], known: &[Vec<u64>]) -> Attempt<Vec<Plane>>;
}

impl Part {
    pub(crate) fn new(label: usize, image: &[u64]) -> Self {
        let (exponents, coefficients): (Vec<u32>, _) = (0..).zip(image).filter(|&(_, &c)| c != 0).unzip();
        Self { label, ratios: vec![1; exponents.len()], exponents, columns: 1, coefficients }
    }

    fn terms(&self) -> impl Iterator<Item = (&[u32], u64)> {
        self.exponents.chunks_exact(self.columns).zip(self.coefficients.iter().copied())
    }

    /// The number of images that the next column takes: the most terms with one power of `x`.
    pub(crate) fn images_needed(&self) -> usize {
        let powers: Vec<u32> = self.terms().map(|(exponents, _)| exponents[0]).collect();
        powers.chunk_by(|a, b| a == b).map(<[u32]>::len).max().unwrap_or(0)
    }

    /// The least monic multiple over the prime field: the product of the conjugates, of which `limit` are expected.
    pub(crate) fn descend<F: Wide>(&self, f: F, order: &[Var], limit: usize, cx: &Context) -> Attempt<Poly> {
        let mut product = Cow::Borrowed(self);
        let p = f.prime().get();
        if f.order() > p {
            let mut orbit = vec![Self { coefficients: monic(f, self.coefficients.clone()), ..self.clone() }];
            loop {
                let coefficients: Vec<u64> = orbit[orbit.len() - 1].coefficients.iter().map(|&c| f.pow(c, p)).collect();
                if coefficients == orbit[0].coefficients {
                    break;
                }
                require(orbit.len() < limit)?;
                orbit.push(Self { coefficients, ..self.clone() });
            }
            let first = orbit.swap_remove(0);
            product = Cow::Owned(orbit.iter().try_fold(first, |product, conjugate| product.mul(f, conjugate, cx))?);
        }
        let degree = product.exponents.iter().copied().max().unwrap_or(0);
        let mut builder = Builder::new(Field::of_prime(f.prime()), order.iter().max().map_or(0, |v| v + 1), degree);
        for (exponents, c) in product.terms() {
            builder.push(order.iter().copied().zip(exponents.iter().copied()), Int::from(c));
        }
        Ok(builder.finish().normalized())
    }

    /// The product, with its terms in any order.
    fn mul<F: Wide>(&self, f: F, other: &Self, cx: &Context) -> Attempt<Self> {
        let mut sums: HashMap<Vec<u32>, u64> = HashMap::new();
        for (left, a) in self.terms() {
            cx.check()?;
            for (right, b) in other.terms() {
                let sum = sums.entry(left.iter().zip(right).map(|(a, b)| a + b).collect()).or_default();
                *sum = f.add(*sum, f.mul(a, b));
            }
        }
        let (exponents, coefficients) = (sums.keys().flatten().copied().collect(), sums.values().copied().collect());
        Ok(Self { exponents, coefficients, ratios: Vec::new(), ..*self })
    }
}

/// The parts in all columns of the inputs. `point` has the starting value of each column but the first.
pub(crate) fn recover<F: Wide>(
    f: F,
    inputs: &[Table<'_>],
    point: &[u64],
    source: &mut impl Source,
    random: &mut Random,
    cx: &Context,
) -> Attempt<Vec<Part>> {
    let mut levels = inputs.iter().map(|table| table.levels(f, point, cx)).collect::<Result<Vec<_>, _>>()?;
    let mut next_levels = || levels.iter_mut().filter_map(Vec::pop).collect::<Vec<_>>();
    let images: Vec<_> = inputs.iter().zip(next_levels()).map(|(table, level)| table.dense(level, 0)).collect();
    require(images.iter().all(|image| lead(image) != 0))?;
    let mut parts = source.start(images)?;
    let degree = |column| inputs.iter().map(|table| table.degree(column)).max().unwrap_or(0);
    let mut ratios: Vec<Vec<u64>> = inputs.iter().map(|table| vec![1; table.degree(0) as usize + 1]).collect();
    for (column, &value) in point.iter().enumerate().skip(1) {
        source.open(column, value, &mut parts, random)?;
        let base = Powers::new(f, f.pick(random), degree(column), usize::MAX);
        let tables = inputs.iter().zip(next_levels()).zip(&mut ratios);
        let mut planes: Vec<_> =
            tables.map(|((table, level), ratios)| table.planes(f, level, column, ratios, &base)).collect();
        let mut stages: Vec<_> = parts.iter().map(|part| Stage::new(f, part)).collect();
        let powers: Vec<u64> = f.powers(value).take(degree(column) as usize + 1).collect();
        for _ in 0..parts.iter().map(Part::images_needed).max().unwrap_or(0) {
            cx.check()?;
            let known: Vec<_> = stages.iter_mut().map(|stage| advance(f, &mut stage.terms, stage.rows.len())).collect();
            require(known.iter().all(|image| lead(image) != 0))?;
            let images = source.images(planes.iter_mut().map(|planes| planes.advance()).collect(), &parts, &known)?;
            for ((stage, image), known) in stages.iter_mut().zip(images).zip(&known) {
                stage.record(f, image, known, &powers)?;
            }
        }
        parts = stages
            .into_iter()
            .zip(&parts)
            .map(|(stage, part)| stage.solve(f, part, &base, cx))
            .collect::<Attempt<_>>()?;
    }
    Ok(parts)
}

/// The images of one part while a column is set free.
struct Stage {
    terms: Vec<Geometric>,
    /// For each power of `x`: its number of terms, and its coefficient in that many images.
    rows: Vec<(usize, Plane)>,
}

impl Stage {
    fn new<F: Wide>(f: F, part: &Part) -> Self {
        let mut rows = vec![(0, Vec::new()); part.terms().last().map_or(0, |(e, _)| e[0] as usize + 1)];
        let terms = part.terms().zip(&part.ratios).map(|((exponents, value), &ratio)| {
            let slot = exponents[0] as usize;
            rows[slot].0 += 1;
            Geometric { value, ratio, prepared: f.prepare(ratio), slot }
        });
        Self { terms: terms.collect(), rows }
    }

    /// Keeps the multiple of `image` that equals `known` where `y` has these powers.
    fn record<F: Wide>(&mut self, f: F, image: Plane, known: &[u64], powers: &[u64]) -> Attempt<()> {
        require(image.len() == known.len() && image.iter().all(|row| row.len() <= powers.len()))?;
        let scale = f.mul(lead(known), f.invert(f.dot(&image[image.len() - 1], powers)));
        for ((row, &known), (count, values)) in image.into_iter().zip(known).zip(&mut self.rows) {
            require(f.mul(scale, f.dot(&row, powers)) == known && (*count > 0 || row.is_empty()))?;
            if values.len() < *count {
                values.push(scaled(f, row, scale));
            }
        }
        Ok(())
    }

    /// Solves a transposed Vandermonde system for each power of `x` and of `y`.
    fn solve<F: Wide>(self, f: F, part: &Part, base: &Powers<F>, cx: &Context) -> Attempt<Part> {
        let (mut next, ratios) = (Part { columns: part.columns + 1, ..Part::new(part.label, &[]) }, &part.ratios);
        let mut inverses = ratios.clone();
        invert_all(f, &mut inverses);
        let (mut terms, mut first) = (part.terms().zip(inverses), 0);
        for (count, values) in self.rows.into_iter().filter(|&(count, _)| count > 0) {
            let lagrange = Lagrange::new(f, &ratios[first..first + count], cx)?.ok_or(Failure::Unlucky)?;
            let (sequences, mut basis) = (plane::transposed(&values), vec![0; count]);
            for (index, ((exponents, _), inverse)) in terms.by_ref().take(count).enumerate() {
                lagrange.without(index, &mut basis);
                let weight = f.mul(lagrange.weights[index], inverse);
                let solution = trimmed(sequences.iter().map(|sequence| f.dot(sequence, &basis)).collect());
                for (power, c) in (0..).zip(solution).filter(|&(_, c)| c != 0) {
                    next.exponents.extend(exponents.iter().chain([&power]));
                    next.coefficients.push(f.mul(c, weight));
                    next.ratios.push(f.mul(ratios[first + index], base.get(power)));
                }
                cx.charge(2 * count * sequences.len())?;
            }
            first += count;
        }
        Ok(next)
    }
}
