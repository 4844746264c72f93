//! Bivariate images of a gcd and its cofactors, by evaluation and interpolation (Brown, 1971).

use crate::Context;
use crate::dense::euclid::{any_gcd, divide, gcd};
use crate::dense::univariate::{invert_all, lead, mul, quotient, scaled};
use crate::dense::{Grid, Plane, Wide, plane};
use crate::modular::zippel::{Part, Source};
use crate::modular::{Attempt, Failure, require};
use crate::random::Random;

/// The label of the gcd. Those of the cofactors are the places of their inputs.
pub(super) const GCD: usize = 2;
/// From this degree on, images may be sparse enough for division to skip their zeros.
const LONG: usize = 1 << 10;

/// Any one of the gcd and the two cofactors gives the others by division, so only the cheapest is finished.
pub(super) struct Gcds<'a, F> {
    f: F,
    /// For each column, the degree of each part by label.
    degrees: &'a [[u32; 3]],
    labels: &'a [usize],
    column: usize,
    grid: Option<Grid<F>>,
    random: Random,
    cx: &'a Context,
}

impl<'a, F: Wide> Gcds<'a, F> {
    pub(super) fn new(f: F, degrees: &'a [[u32; 3]], labels: &'a [usize], cx: &'a Context) -> Self {
        Self { f, degrees, labels, column: 0, grid: None, random: Random::new(0), cx }
    }

    /// A gcd of univariate images, of the expected degree.
    fn gcd_of(&self, inputs: &[Vec<u64>]) -> Attempt<Vec<u64>> {
        require(inputs.iter().all(|input| lead(input) != 0))?;
        let gcd = any_gcd(self.f, inputs[0].clone(), inputs[1].clone(), self.cx)?;
        require(gcd.len() == self.degrees[0][GCD] as usize + 1)?;
        Ok(gcd)
    }

    fn cofactor(&self, mut input: Vec<u64>, gcd: &[u64]) -> Attempt<Vec<u64>> {
        Ok(if input.len() < LONG { quotient(self.f, input, gcd) } else { divide(self.f, &mut input, gcd, self.cx)? })
    }

    /// Enough points for the parts, each times a polynomial in `y` of degree up to `excess`.
    fn prepare_grid(&mut self, parts: &[Part], excess: usize) -> Attempt<()> {
        let [a, b, gcd] = self.degrees[self.column].map(|degree| degree as usize);
        let needed =
            |part: &Part| 1 + [a + excess.min(gcd), b + excess.min(gcd), gcd + excess.min(a).min(b)][part.label];
        let count = parts.iter().map(needed).max().unwrap_or(1);
        if self.grid.as_ref().is_none_or(|grid| grid.len() < count) {
            self.grid = Grid::new(self.f, count, a.max(b) + gcd + 1, &mut self.random, self.cx)?;
        }
        Ok(())
    }
}

impl<F: Wide> Source for Gcds<'_, F> {
    fn start(&mut self, inputs: Vec<Vec<u64>>) -> Attempt<Vec<Part>> {
        let gcd = self.gcd_of(&inputs)?;
        let image =
            |label: usize| if label == GCD { Ok(gcd.clone()) } else { self.cofactor(inputs[label].clone(), &gcd) };
        self.labels.iter().map(|&label| Ok(Part::new(label, &image(label)?))).collect()
    }

    fn open(&mut self, column: usize, _: u64, parts: &mut Vec<Part>, random: &mut Random) -> Attempt<()> {
        (self.column, self.grid, self.random) = (column, None, Random::new(random.word()));
        let cost = |part: &Part| {
            let [now, x] = [column, 0].map(|column| self.degrees[column][part.label] as usize + 1);
            (part.images_needed() * now, x)
        };
        parts.sort_by_cached_key(cost);
        let least = cost(&parts[0]).0;
        parts.retain(|part| cost(part).0 <= 2 * least);
        if column + 1 == self.degrees.len() {
            parts.truncate(1);
        }
        Ok(())
    }

    fn images(&mut self, inputs: Vec<Plane>, parts: &[Part], _: &[Vec<u64>]) -> Attempt<Vec<Plane>> {
        let (f, cx) = (self.f, self.cx);
        let [left, right] = [0, 1].map(|i| inputs[i][inputs[i].len() - 1].clone());
        require(!left.is_empty() && !right.is_empty())?;
        let scale = gcd(f, left, right, cx)?;
        self.prepare_grid(parts, scale.len() - 1)?;
        let grid = self.grid.as_ref().ok_or(Failure::Unlucky)?;
        let (mut images, mut gcds) = (Vec::new(), Vec::new());
        for point in 0..grid.len() {
            let at_point = |input: &Plane| input.iter().map(|row| grid.evaluate(row, point)).collect::<Vec<_>>();
            let pair = [at_point(&inputs[0]), at_point(&inputs[1])];
            cx.charge(2 * pair[0].len() * grid.len())?;
            gcds.push(self.gcd_of(&pair)?);
            images.push(pair);
        }
        let mut inverses: Vec<u64> = gcds.iter().map(|gcd| lead(gcd)).collect();
        invert_all(f, &mut inverses);
        let gcds: Plane = gcds.into_iter().zip(inverses).map(|(gcd, inverse)| scaled(f, gcd, inverse)).collect();
        let contents = [plane::content(f, &inputs[0], cx)?, plane::content(f, &inputs[1], cx)?];
        let common = gcd(f, contents[0].clone(), contents[1].clone(), cx)?;
        let image = |&Part { label, .. }: &Part| {
            let value = |(point, gcd): (usize, &Vec<u64>)| match label {
                GCD => Ok(scaled(f, gcd.clone(), grid.evaluate(&scale, point))),
                _ => self.cofactor(std::mem::take(&mut images[point][label]), gcd),
            };
            let values = gcds.iter().enumerate().map(value).collect::<Attempt<Plane>>()?;
            let multiple = plane::map_rows(plane::transposed(&values), cx, |row| grid.interpolate(&row))?;
            let primitive = plane::primitive(f, multiple, cx)?;
            let content = if label == GCD { common.clone() } else { quotient(f, contents[label].clone(), &common) };
            Ok(if content.len() == 1 {
                primitive
            } else {
                plane::map_rows(primitive, cx, |row| mul(f, &row, &content))?
            })
        };
        parts.iter().map(image).collect()
    }
}
