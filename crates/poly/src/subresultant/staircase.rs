//! Interpolation on a set of exponents that holds, with each point, all the points below it.
//!
//! Such a set needs no more values than it has monomials: take divided differences along every axis, and then
//! leave Newton's basis along every axis (Werner, 1980). A simplex in `k` variables is `k!` times smaller than its box.

use crate::dense::univariate::invert_all;
use crate::vector::Lanes;
use crate::{Context, Result};

/// Lines are interpolated in blocks of this many values, which stay in the first-level cache.
const BLOCK: usize = 1 << 10;

/// The sides of a family of staircases, and the keys that number their points.
pub(super) struct Frame {
    /// No weight is negative, and the first rows are the unit vectors.
    pub(super) weights: Vec<Vec<i64>>,
    /// A coordinate is a digit of the key. These are the values of the digits, and last the number of keys.
    places: Vec<u64>,
}

impl Frame {
    /// For staircases within these limits; `None` if the keys do not fit a word.
    pub(super) fn new(weights: Vec<Vec<i64>>, axes: usize, limits: &[i64]) -> Option<Self> {
        let mut places = vec![1_u64];
        for &limit in &limits[..axes] {
            // One digit stays unused, so that a step along an axis never carries.
            places.push(places[places.len() - 1].checked_mul(limit as u64 + 2)?);
        }
        Some(Self { weights, places })
    }

    pub(super) fn axes(&self) -> usize {
        self.places.len() - 1
    }

    #[inline]
    pub(super) fn coordinate(&self, key: u64, axis: usize) -> usize {
        (key % self.places[axis + 1] / self.places[axis]) as usize
    }

    /// Visits the first key and the length of each line along the first axis, rising, until `visit` says `false`.
    ///
    /// The staircase has the points whose weights are within `limits`, none of which is negative.
    pub(super) fn lines(&self, limits: &[i64], visit: &mut dyn FnMut(u64, usize) -> bool) -> bool {
        if self.axes() == 0 { visit(0, 1) } else { self.walk(self.axes() - 1, 0, &mut limits.to_vec(), visit) }
    }

    fn walk(&self, axis: usize, key: u64, slack: &mut [i64], visit: &mut dyn FnMut(u64, usize) -> bool) -> bool {
        let room = self.weights.iter().zip(&*slack).filter(|(w, _)| w[axis] > 0);
        let length = 1 + room.map(|(w, &slack)| if w[axis] == 1 { slack } else { slack / w[axis] }).min().unwrap_or(0);
        if axis == 0 {
            return visit(key, length as usize);
        }
        for step in 0..length as u64 {
            if !self.walk(axis - 1, key + step * self.places[axis], slack, visit) {
                return false;
            }
            self.weights.iter().zip(&mut *slack).for_each(|(w, slack)| *slack -= w[axis]);
        }
        self.weights.iter().zip(slack).for_each(|(w, slack)| *slack += length * w[axis]);
        true
    }

    /// The keys of a staircase, rising.
    pub(super) fn keys(&self, limits: &[i64]) -> Vec<u64> {
        let mut keys = Vec::new();
        self.lines(limits, &mut |key, length| (keys.extend(key..key + length as u64), true).1);
        keys
    }
}

/// The coordinate `i` along an axis stands for the value `start + i` of its variable, which is never 0.
pub(super) struct Nodes {
    pub(super) f: Lanes,
    pub(super) starts: Vec<u64>,
    /// `1 / (i + 1)`.
    reciprocals: Vec<f64>,
}

impl Nodes {
    /// For coordinates below `length`, which is less than half the prime.
    pub(super) fn new(f: Lanes, axes: usize, length: usize, random: &mut crate::random::Random) -> Self {
        let starts = (0..axes).map(|_| 1 + random.below(f.modulus().get() - 1 - length as u64)).collect();
        let mut reciprocals: Vec<u64> = (1..length as u64).collect();
        invert_all(f.modulus(), &mut reciprocals);
        Self { f, starts, reciprocals: reciprocals.into_iter().map(|r| f.lane(r)).collect() }
    }

    #[inline]
    pub(super) fn at(&self, axis: usize, coordinate: usize) -> f64 {
        self.f.lane(self.starts[axis] + coordinate as u64)
    }
}

/// A staircase, prepared for interpolation.
pub(super) struct Staircase {
    /// For each axis and each length, the places of the points of the lines, one line after the other.
    lines: Vec<Vec<Vec<u32>>>,
}

impl Staircase {
    /// The values at `keys[i]`, which rise, will be found at `places[i]`.
    pub(super) fn new(frame: &Frame, keys: &[u64], places: &[u32], cx: &Context) -> Result<Self> {
        cx.check()?;
        let (mut lines, mut line) = (Vec::new(), Vec::new());
        for &step in &frame.places[..frame.axes()] {
            let (mut next, mut is_first, mut ahead) = (vec![0; keys.len()], vec![true; keys.len()], 0);
            for (i, &key) in keys.iter().enumerate() {
                ahead += keys[ahead..].iter().take_while(|&&other| other < key + step).count();
                if keys.get(ahead) == Some(&(key + step)) {
                    (next[i], is_first[ahead]) = (ahead as u32, false);
                }
            }
            let mut by_length = Vec::new();
            for first in (0..keys.len()).filter(|&i| is_first[i]) {
                let points = std::iter::successors(Some(first), |&i| Some(next[i] as usize).filter(|&next| next != 0));
                line.extend(points.map(|i| places[i]));
                cx.charge(4 * line.len())?;
                by_length.resize(by_length.len().max(line.len() + 1), Vec::new());
                by_length[line.len()].append(&mut line);
            }
            lines.push(by_length);
        }
        Ok(Self { lines })
    }

    /// Turns the values of `width` polynomials, side by side at each place, into their coefficients.
    ///
    /// The polynomials are first divided by the monomial with the exponents `least`.
    pub(super) fn interpolate(
        &self,
        values: &mut [f64],
        width: usize,
        least: &[i64],
        nodes: &Nodes,
        cx: &Context,
    ) -> Result<()> {
        let f = &nodes.f;
        let live: Vec<usize> = (0..width).filter(|&i| values[i..].iter().step_by(width).any(|&c| c != 0.0)).collect();
        for (axis, lines) in self.lines.iter().enumerate() {
            let mut scales = Vec::new();
            if least[axis] > 0 {
                let bases: Vec<f64> = (0..lines.len() - 1).map(|i| nodes.at(axis, i)).collect();
                scales.resize(bases.len(), 1.0);
                f.mul_power(&mut scales, &bases, least[axis] as usize);
                f.invert(&mut scales, &mut Lanes::scratch(bases.len()));
            }
            blocks(lines, values, width, &live, &mut |old, new, row| {
                old.chunks_exact_mut(row).zip(&scales).for_each(|(old, &scale)| f.scale(old, scale));
                let mut buffers = [&mut *old, &mut *new];
                for k in 1..buffers[0].len() / row {
                    let [old, new] = buffers;
                    let (upper, lower) = (&old[k * row..], &old[(k - 1) * row..]);
                    f.set_difference(&mut new[k * row..], upper, lower, nodes.reciprocals[k - 1]);
                    cx.charge(old.len())?;
                    buffers = [new, old];
                }
                let odd = old.chunks_exact_mut(row).zip(new.chunks_exact(row)).skip(1).step_by(2);
                odd.for_each(|(old, new)| old.copy_from_slice(new));
                Ok(())
            })?;
        }
        for (axis, lines) in self.lines.iter().enumerate() {
            blocks(lines, values, width, &live, &mut |old, new, row| {
                new.copy_from_slice(old);
                let length = old.len() / row;
                // The last pass must write to `old`.
                let mut buffers = if length % 2 == 1 { [old, new] } else { [new, old] };
                for k in (0..length - 1).rev() {
                    let [old, new] = buffers;
                    f.set_sum(&mut new[k * row..], &old[k * row..], -nodes.at(axis, k), &old[(k + 1) * row..]);
                    cx.charge(old.len())?;
                    buffers = [new, old];
                }
                Ok(())
            })?;
        }
        Ok(())
    }
}

/// Changes a block in place, given as much spare room and the length of its rows.
type Pass<'a> = dyn FnMut(&mut [f64], &mut [f64], usize) -> Result<()> + 'a;

/// Applies a pass to blocks whose columns are lines of one length, of the polynomials `live`.
fn blocks(lines: &[Vec<u32>], values: &mut [f64], width: usize, live: &[usize], pass: &mut Pass<'_>) -> Result<()> {
    let (mut block, mut spare, mut places) = (Vec::new(), Vec::new(), Vec::new());
    for (length, lines) in lines.iter().enumerate().filter(|(_, lines)| !lines.is_empty()) {
        let columns = (BLOCK / length).max(1);
        for live in live.chunks(columns) {
            for lines in lines.chunks(columns / live.len() * length) {
                let (size, row) = (lines.len() * live.len(), lines.len() / length * live.len());
                block.resize(block.len().max(size), 0.0);
                spare.resize(block.len(), 0.0);
                places.resize(block.len(), 0);
                let columns = lines.chunks_exact(length).flat_map(|line| live.iter().map(move |&i| (line, i)));
                for (column, (line, i)) in columns.enumerate() {
                    line.iter()
                        .enumerate()
                        .for_each(|(k, &at)| places[k * row + column] = at * width as u32 + i as u32);
                }
                block.iter_mut().zip(&places[..size]).for_each(|(value, &place)| *value = values[place as usize]);
                pass(&mut block[..size], &mut spare[..size], row)?;
                // Reading several places before the first write keeps each from waiting for the write before it.
                let (groups, rest) = places[..size].as_chunks::<8>();
                for (&group, results) in groups.iter().zip(block.as_chunks::<8>().0) {
                    group.into_iter().zip(*results).for_each(|(place, value)| values[place as usize] = value);
                }
                rest.iter()
                    .zip(&block[size - rest.len()..])
                    .for_each(|(&place, &value)| values[place as usize] = value);
            }
        }
    }
    Ok(())
}
