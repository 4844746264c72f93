//! Subresultants by evaluation and interpolation modulo primes (Collins, 1971).
//!
//! Points and primes are as many as the proven [`bounds`](super::bounds) ask for. The remainders must have the same
//! degrees at all of them. Then the other principal coefficients vanish at all of them, and so are 0.

use super::bounds::Support;
use super::grid::{self, Grid};
use super::staircase::{Frame, Nodes, Staircase};
use crate::builder::Builder;
use crate::layout::MAX_DEGREE;
use crate::modular::Limbs;
use crate::random::Random;
use crate::vector::{Lanes, MOST_RESIDUES, Primes};
use crate::{Context, Field, Int, Poly, Result, Var, sort};

/// A prime field must have this many elements for each leading coefficient met, to make bad luck rare.
const ELEMENTS_PER_LEAD: f64 = 8.0;
/// Choices of points to try before giving up.
const ATTEMPTS: u64 = 3;
/// The most points of a grid. Their keys and lines take some hundred megabytes.
const MOST_POINTS: f64 = (1 << 22) as f64;

/// How to find the subresultants of the first few indices.
pub(super) struct Plan {
    field: Field,
    support: Support,
    frame: Frame,
    /// The limits of a staircase that holds those of all targets.
    limits: Vec<i64>,
    targets: Vec<Target>,
}

/// What is proven of one subresultant.
struct Target {
    /// The least steps along the axes. Counted from there, the monomials lie in the staircase of `limits`.
    least: Vec<i64>,
    limits: Vec<i64>,
    primes: usize,
}

/// The points of a target.
struct Points {
    keys: Vec<u64>,
    /// The place of each key among the positions.
    places: Vec<u32>,
    /// When the grid evaluates them, rising.
    positions: Vec<u32>,
    staircase: Staircase,
}

/// The degrees of the remainders modulo a prime, and the coefficients of each target that needs this prime.
type Image = Option<(Vec<usize>, Vec<Vec<f64>>)>;

/// The weights that bound a staircase: the sum over each set of axes, and one that evens out the degrees.
fn sides(support: &Support) -> Vec<Vec<i64>> {
    let axes = support.axes.len();
    let mut sets: Vec<u32> = (1..1 << axes).collect();
    sort::by_key(&mut sets, |set| set.count_ones().into());
    let mut sides: Vec<Vec<i64>> =
        sets.iter().map(|set| (0..axes).map(|a| i64::from(set >> a & 1)).collect()).collect();
    let greatest = (0..axes).map(|axis| support.steps(axis)).max().unwrap_or(0);
    let even: Vec<i64> = (0..axes).map(|axis| (4 * greatest / support.steps(axis).max(1)).min(64) as i64).collect();
    if even.iter().any(|&weight| weight != 4) {
        sides.push(even);
    }
    sides
}

impl Plan {
    /// For the indices below `count`, where `q` has no greater degree in `x` than `p`, and none less than `count`.
    pub(super) fn new(p: &Poly, q: &Poly, x: Var, count: usize, cx: &Context) -> Result<Option<Self>> {
        let field = p.field();
        let support = (field.characteristic() < Lanes::BOUND).then(|| Support::new([p, q], x)).flatten();
        let Some(support) = support.filter(|support| support.room().1 <= MAX_DEGREE.into()) else { return Ok(None) };
        let (weights, axes) = (sides(&support), support.axes.len());
        let bounds = |weights: &[i64]| cx.check().map(|()| support.greatest_weights(weights, count));
        let upper: Vec<_> = weights.iter().map(|w| bounds(w)).collect::<Result<_>>()?;
        let negated = |w: &Vec<i64>| bounds(&w.iter().map(|w| -w).collect::<Vec<_>>());
        let lower: Vec<_> = weights[..axes].iter().map(negated).collect::<Result<_>>()?;
        let target = |(j, bits): (usize, f64)| {
            let least: Vec<i64> = lower.iter().map(|lower| (-lower[j]).clamp(0, MAX_DEGREE.into())).collect();
            let start = |w: &[i64]| w.iter().zip(&least).map(|(w, least)| w * least).sum::<i64>();
            let limits = weights.iter().zip(&upper).map(|(w, upper)| (upper[j] - start(w)).max(0)).collect();
            Some(Target { least, limits, primes: if field.modulus().is_some() { 1 } else { Primes::needed(bits)? } })
        };
        let targets: Option<Vec<_>> = support.coefficient_bits(count).into_iter().enumerate().map(target).collect();
        let Some(targets) = targets else { return Ok(None) };
        let limits: Vec<i64> =
            (0..weights.len()).map(|side| targets.iter().map(|t| t.limits[side]).max().unwrap_or(0)).collect();
        Ok(Frame::new(weights, axes, &limits).map(|frame| Self { field, support, frame, limits, targets }))
    }

    /// The most coordinates along one axis.
    fn node_count(&self) -> usize {
        self.limits[..self.frame.axes()].iter().max().map_or(1, |&limit| limit as usize + 1)
    }

    /// The nanoseconds for the indices below `count`, if they are within the budget, memory suffices, and
    /// the context has not stopped.
    pub(super) fn cost(&self, count: usize, budget: f64, cx: &Context) -> Option<f64> {
        let (support, axes, primes) = (&self.support, self.frame.axes(), self.targets[0].primes as f64);
        let [m, n] = support.degrees.map(|degree| degree as f64);
        let terms = support.entries.len() as f64;
        let horner = if axes > 1 { (m + n + 2.0) * (support.steps(0) + 1) as f64 } else { terms };
        let per_point = primes * Lanes::STEP * (horner + (m + 10.0) * n);
        let per_line = if axes > 1 { primes * Lanes::STEP * 2.0 * terms } else { 0.0 };
        let size = |limits: &[i64], most: f64| {
            let (mut points, mut lines) = (0.0, 0.0);
            let within = self.frame.lines(limits, &mut |_, length| {
                (points, lines) = (points + length as f64, lines + 1.0);
                points <= most && cx.charge(20 + 6 * self.frame.weights.len()).is_ok()
            });
            within.then_some((points, lines))
        };
        let elements = self.field.modulus().map_or(f64::INFINITY, |p| p.get() as f64);
        let most = (budget / (per_point + 50.0)).min(MOST_POINTS).min(elements / (ELEMENTS_PER_LEAD * n));
        // The other sides may cut a staircase short of its limit along an axis, but the nodes go all the way.
        let (points, lines) = size(&self.limits, most).filter(|_| self.node_count() as f64 <= most)?;
        let reading: f64 = support.entries.iter().map(|entry| 10.0 + Limbs::cost(entry.coefficient.bits())).sum();
        let batches = (points / grid::batch(support) as f64).ceil();
        let mut cost = 20_000.0 + points * per_point + lines * per_line + primes * (3000.0 + reading);
        cost += primes * batches * (400.0 * n + 20.0 * m);
        let mut residues = 256.0 * (horner + (0..axes).map(|axis| support.steps(axis)).sum::<usize>() as f64);
        for (j, target) in self.targets[..count].iter().enumerate() {
            let own = size(&target.limits, most)?.0;
            let values = own * (j + 1) as f64;
            let length = 2.0 * target.limits[..axes].iter().sum::<i64>() as f64 / (axes + 1) as f64;
            cost += target.primes as f64 * (500.0 + values * (3.0 + 3.0 * axes as f64 + Lanes::STEP * length));
            cost += values * (30.0 + Primes::combining_cost(target.primes, values)) + 15.0 * own * axes as f64 + points;
            residues += values * (target.primes + 2) as f64;
            if cost > budget || residues > MOST_RESIDUES {
                return None;
            }
        }
        Some(cost)
    }

    /// The regular subresultants of index below `count`, by falling degree; `None` after bad luck.
    pub(super) fn run(&self, count: usize, cost: f64, cx: &Context) -> Result<Option<Vec<Vec<Poly>>>> {
        let grid = Grid::new(&self.support, &self.frame, &self.limits);
        cx.check()?;
        let (all, order) = (self.frame.keys(&self.limits), grid.order());
        let points = cx.each(count, cost / 8.0, &|j, cx| self.points(j, &all, &order, cx))?;
        let limbs = Limbs::new(grid.terms.iter().map(|term| &term.coefficient));
        let needed = self.targets[0].primes;
        let primes = Primes::first(if self.field.modulus().is_some() { 0 } else { needed }, cx)?;
        for attempt in 0..ATTEMPTS {
            let images = cx.each(needed, cost, &|i, cx| {
                let f = self.field.modulus().map_or_else(|| primes.get(i).lanes, Lanes::new);
                let random = &mut Random::new(attempt << 32 | i as u64);
                let nodes = Nodes::new(f, self.frame.axes(), self.node_count(), random);
                let residues: Vec<f64> = limbs.modulo(f.modulus(), cx)?.into_iter().map(|c| f.lane(c)).collect();
                let wanted = self.targets[..count].partition_point(|target| target.primes > i);
                self.image(&grid, &points[..wanted], &residues, &nodes, cost / needed as f64, cx)
            })?;
            let Some(images) = images.into_iter().collect::<Option<Vec<_>>>() else { continue };
            if images.iter().any(|image| image.0 != images[0].0) {
                continue;
            }
            let regular: Vec<usize> = images[0].0[2..].iter().copied().filter(|&j| j < count).collect();
            let chain = cx.each(regular.len(), cost / 4.0, &|place, cx| {
                let j = regular[place];
                let rows: Vec<&[f64]> = images[..self.targets[j].primes].iter().map(|image| &image.1[j][..]).collect();
                let integers = match self.field.modulus() {
                    Some(_) => rows[0].iter().map(|&c| Int::from(c as i64)).collect(),
                    None => primes.integers(&rows, cx)?,
                };
                self.assemble(j, &points[j], integers, cx)
            })?;
            return Ok(Some(chain));
        }
        Ok(None)
    }

    /// The points of a target, given the rising keys of the grid and the order in which it takes them.
    fn points(&self, j: usize, all: &[u64], order: &[u32], cx: &Context) -> Result<Points> {
        cx.check()?;
        let keys = self.frame.keys(&self.targets[j].limits);
        let mut own = keys.iter().zip(0_u32..).peekable();
        let ranks: Vec<Option<u32>> = all.iter().map(|key| Some(own.next_if(|own| own.0 == key)?.1)).collect();
        let (mut places, mut positions) = (vec![0; keys.len()], Vec::with_capacity(keys.len()));
        for (position, &point) in order.iter().enumerate() {
            if let Some(rank) = ranks[point as usize] {
                places[rank as usize] = positions.len() as u32;
                positions.push(position as u32);
            }
        }
        Ok(Points { staircase: Staircase::new(&self.frame, &keys, &places, cx)?, keys, places, positions })
    }

    fn image(
        &self,
        grid: &Grid<'_>,
        points: &[Points],
        residues: &[f64],
        nodes: &Nodes,
        cost: f64,
        cx: &Context,
    ) -> Result<Image> {
        let wanted: Vec<&[u32]> = points.iter().map(|points| &points.positions[..]).collect();
        let bundles = cx.each(grid.bundle_count(), cost, &|b, cx| grid.values(b, residues, &wanted, nodes, cx))?;
        let Some(bundles) = bundles.into_iter().collect::<Option<Vec<_>>>() else { return Ok(None) };
        if bundles.iter().any(|bundle| bundle.0 != bundles[0].0) {
            return Ok(None);
        }
        let coefficients = cx.each(points.len(), cost, &|j, cx| {
            let mut values = bundles.iter().map(|bundle| &bundle.1[j][..]).collect::<Vec<_>>().concat();
            if !values.is_empty() {
                points[j].staircase.interpolate(&mut values, j + 1, &self.targets[j].least, nodes, cx)?;
            }
            Ok(values)
        })?;
        Ok(Some((bundles[0].0.clone(), coefficients)))
    }

    /// The coefficients in `x` of the subresultant of index `j`, from the integers at its points.
    fn assemble(&self, j: usize, points: &Points, mut integers: Vec<Int>, cx: &Context) -> Result<Vec<Poly>> {
        let ((variables, degree), least) = (self.support.room(), &self.targets[j].least);
        let mut builders: Vec<_> = (0..=j).map(|_| Builder::new(self.field, variables, degree as u32)).collect();
        let mut steps = least.clone();
        for (&key, &place) in points.keys.iter().zip(&points.places).rev() {
            let own = &mut integers[place as usize * (j + 1)..][..=j];
            if own.iter().all(Int::is_zero) {
                continue;
            }
            for (axis, step) in steps.iter_mut().enumerate() {
                *step = least[axis] + self.frame.coordinate(key, axis) as i64;
            }
            for (i, c) in own.iter_mut().enumerate().filter(|(_, c)| !c.is_zero()) {
                builders[i].push(self.support.monomial(j, i, &steps), std::mem::replace(c, Int::ZERO));
            }
            cx.charge(2 * (16 * (j + 1)))?;
        }
        builders.into_iter().map(|builder| cx.check().map(|()| builder.finish())).collect()
    }
}
